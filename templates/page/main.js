// Keeps the page in step with the core's state, and wires its header and its keys.
import { compareTab } from "./compare.js";
import { act, alert, download, follow, link } from "./core.js";
import { button, byId, fill, make } from "./dom.js";
import { listenForFiles } from "./files.js";
import { flightsTab } from "./flights.js";
import { refusalsElsewhere } from "./form.js";
import { cancelDrag, listenToMap } from "./gestures.js";
import { importPage } from "./import.js";
import { logTab } from "./log.js";
import * as map from "./map.js";
import { lit, pick, pickedCard } from "./picking.js";
import { planTab, settingsTab } from "./plan.js";
import { sitesTab } from "./sites.js";
import { showSamples, showStored } from "./start.js";
import { summary } from "./summary.js";
import { listenToTimeline, showTimeline, showWholeSeason } from "./timeline.js";
import { chooseTool, listenToTools } from "./tools.js";
import { forgetForms, refusedForms } from "./typed.js";
/** @import {Season, State} from "./types.js" */

/** @type {Record<string, (season: Season, state: State) => import("./dom.js").Child[]>} */
const TABS = {
  Plan: (season, { parts }) => planTab(season, parts.plan),
  Flights: (season, { parts }) => flightsTab(season, parts.plan),
  Log: logTab,
  Sites: sitesTab,
  Settings: settingsTab,
  Compare: (season, { parts }) => compareTab(season, parts),
};

/** @type {State | undefined} */
let state;
let tab = "Plan";
/** Whether the start page is shown over an open season. */
let isChoosing = false;

/** @param {string} name */
function showTab(name) {
  tab = name;

  render();
}

/** @param {boolean} isOn */
function choose(isOn) {
  isChoosing = isOn;
  render();
}

/** @param {Partial<State>} state */
function showAlerts({ alerts = [], input_changed }) {
  const own = link.alert !== link.stopped && link.alert;
  fill(
    byId("alerts"),
    own &&
      make(
        "p",
        {},
        own,
        button("Dismiss", () => alert("")),
      ),
    input_changed &&
      make(
        "p",
        {},
        "A file that this season was opened from has been saved again.",
        button("Reload it", () => act({ do: "reload" })),
      ),
    ...[link.stopped, ...alerts].map((text) => text && make("p", {}, text)),
  );
}

/** @type {(season: Season, state: State) => void} */
function showWorkspace(season, state) {
  const { parts } = state;
  fill(byId("summary"), ...summary(state));
  const tabs = Object.keys(TABS).map((name) =>
    button(name, () => showTab(name), { role: "tab", ariaSelected: String(name === tab) }),
  );
  fill(byId("tabs"), ...tabs);
  byId("workspace").dataset.tab = tab;

  // An answer to an older edit must not take back a newer one.
  if (link.waiting > 0 || state.version < link.version) return;
  fill(
    byId("tab"),
    make("div", { id: `tab-${tab}`, className: "scroll", role: "tabpanel" }, ...TABS[tab](season, state)),
  );
  fill(byId("picked"), ...pickedCard(season, parts.plan));
  fill(byId("refused"), ...refusalsElsewhere());
  if (map.pointers.size > 0) return;
  if (state.planned_version === state.version) map.draw(parts);
  const caches = season.sites.filter(({ role }) => role === "cache" || role === "candidate");
  const movable = new Set(parts.preview ? [] : caches.map(({ name }) => name));
  const plan = parts.preview ? null : parts.plan;
  const marks = lit(plan);
  map.mark({ movable, ...marks });
  showTimeline(plan, marks.flights);
}

function render() {
  if (!state) return showAlerts({});
  const { season, import: file } = state.parts;
  const page = file ? "import" : season && !isChoosing ? "workspace" : "start";
  if (page === "start" && byId("start").hidden) showStored();
  byId("loading").hidden = true;
  fill(byId("version"), state.menus.version);
  for (const id of ["start", "import", "workspace"]) byId(id).hidden = id !== page;
  byId("actions").hidden = page !== "workspace";
  byId("back").hidden = !season;
  byId("undo").disabled = !state.can_undo;
  byId("redo").disabled = !state.can_redo;
  const title = (page === "workspace" && season?.name) || "";
  fill(byId("title"), title);
  document.title = title || "fuelcache";
  showAlerts(state);
  const sheets = (state.parts.plan?.teams ?? []).map((team) => [`sheet.txt ${team}`, `Sheet for team ${team}`]);
  const formats = [["", "More…"], ...sheets, ...state.menus.downloads];
  fill(byId("formats"), ...formats.map(([value, label]) => make("option", { value }, label)));
  fill(byId("import"), ...(file ? importPage(file) : []));
  if (page === "start") showSamples(state.menus);
  if (page === "workspace" && season) showWorkspace(season, state);
}

/** Turns to whatever is new. @param {State | undefined} next */
function receive(next) {
  if (!next) return render();
  const before = state;
  state = next;
  /** @param {"suggestion" | "preview" | "incoming"} part */
  const isNew = (part) => next.parts[part] && next.parts[part] !== before?.parts[part];
  const [areas, areasBefore] = [next, before].map((it) => it?.parts.season?.areas.length ?? 0);
  if (next.seasons_opened !== before?.seasons_opened) {
    isChoosing = false;
    tab = "Plan";
    forgetForms();
    showWholeSeason();
    pick({});
  } else if (isNew("incoming")) {
    isChoosing = false;
    tab = "Log";
  } else if (isNew("suggestion") || isNew("preview") || areas > areasBefore) {
    isChoosing = false;
    tab = "Compare";
  }
  render();
}

/**
 * Says what a device will not take of the file.
 * @param {string} choice the name of a download, and then any team's
 */
async function save(choice) {
  const [format, ...team] = choice.split(" ");
  if (!(await download(format, team.join(" ")))) return;
  const limits = (state?.parts.plan?.limits ?? []).filter(([name]) => name === format);
  alert(limits.map(([, text]) => text).join(" "));
}

/** @param {Event} event */
const isTyping = ({ target }) => target instanceof HTMLInputElement && target.type !== "checkbox";

/** @param {KeyboardEvent} event */
function onKey(event) {
  const letter = event.key?.toLowerCase();
  if (byId("workspace").hidden) return;
  if (event.key === "Escape") {
    // What was typed is sent before its card closes.
    if (isTyping(event)) /** @type {HTMLElement} */ (event.target).blur();
    cancelDrag();
    chooseTool("");
    pick({});
  } else if ((event.ctrlKey || event.metaKey) && !isTyping(event) && (letter === "z" || letter === "y")) {
    event.preventDefault();
    act({ do: event.shiftKey || letter === "y" ? "redo" : "undo" });
  }
}

/** By the second click of two, another row's button may have slid under the pointer. @param {MouseEvent} event */
function ignoreSecondClick(event) {
  if (
    event.detail < 2 ||
    !(event.target instanceof Element && event.target.closest("button:not([data-zoom], #undo, #redo, #play)"))
  )
    return;
  event.preventDefault();
  event.stopPropagation();
}

for (const name of ["undo", "redo", "suggest"]) byId(name).onclick = () => act({ do: name });
for (const button of document.querySelectorAll("[data-download]")) {
  button.addEventListener("click", () => save(button.getAttribute("data-download") ?? ""));
}
byId("open").onclick = () => choose(true);
byId("back").onclick = () => choose(false);
byId("formats").onchange = () => {
  save(byId("formats").value);
  byId("formats").value = "";
};
byId("to-help").onclick = (event) => {
  event.preventDefault();
  document.querySelector("dialog")?.showModal();
};
addEventListener("beforeunload", (event) => (state?.is_at_risk || refusedForms().length > 0) && event.preventDefault());
addEventListener("click", ignoreSecondClick, { capture: true });
addEventListener("keydown", onKey);
addEventListener("redraw", render);
listenForFiles(() => state?.menus.most_bytes ?? Infinity);
listenToMap();
listenToTools();
listenToTimeline();
follow(receive);
