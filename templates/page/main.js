// Keeps the page in step with the server's state, and wires its header, its keys and its files.
import { compareTab } from "./compare.js";
import { button, byId, fill, make } from "./dom.js";
import { flightsTab } from "./flights.js";
import { forgetFaults } from "./form.js";
import { listenToMap } from "./gestures.js";
import { importPage } from "./import.js";
import { logTab } from "./log.js";
import * as map from "./map.js";
import { lit, pick, pickedCard } from "./picking.js";
import { planTab, settingsTab } from "./plan.js";
import { act, alert, download, follow, link, upload } from "./server.js";
import { sitesTab } from "./sites.js";
import { showStart } from "./start.js";
import { summary } from "./summary.js";
import { chooseTool, listenToTools } from "./tools.js";

/** @import {Season, State} from "./types.js" */

/** @type {Record<string, (season: Season, state: State) => import("./dom.js").Child[]>} */
const TABS = {
  Plan: (season, { parts, menus }) => planTab(season, parts.plan, menus.starters),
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
  forgetFaults();
  render();
}

/** @param {boolean} isOn */
function choose(isOn) {
  isChoosing = isOn;
  render();
}

/** @param {State} state */
function showAlerts({ alerts, input_changed }) {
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
  if (map.pointers.size > 0) return;
  if (state.planned_version === state.version) map.draw(parts);
  const caches = season.sites.filter(({ role }) => role === "cache" || role === "candidate");
  const movable = new Set(parts.preview ? [] : caches.map(({ name }) => name));
  map.mark({ movable, ...lit(parts.preview ? null : parts.plan) });
}

function render() {
  if (!state) return;
  const { season, import: file } = state.parts;
  const page = file ? "import" : season && !isChoosing ? "workspace" : "start";
  for (const id of ["start", "import", "workspace"]) byId(id).hidden = id !== page;
  byId("actions").hidden = page !== "workspace";
  byId("back").hidden = !season;
  byId("undo").disabled = !state.can_undo;
  byId("redo").disabled = !state.can_redo;
  const title = (page === "workspace" && season?.name) || "";
  fill(byId("title"), title);
  document.title = title || "fuelcache";
  showAlerts(state);
  const formats = [["", "More…"], ...state.menus.downloads];
  fill(byId("formats"), ...formats.map(([value, label]) => make("option", { value }, label)));
  fill(byId("import"), ...(file ? importPage(file, state.menus.starters) : []));
  if (page === "start") showStart(state.menus);
  if (page === "workspace" && season) showWorkspace(season, state);
}

/** Turns to whatever is new. @param {State} next */
function receive(next) {
  const before = state;
  state = next;
  /** @param {"suggestion" | "preview" | "incoming"} part */
  const isNew = (part) => next.parts[part] && next.parts[part] !== before?.parts[part];
  const [areas, areasBefore] = [next, before].map((it) => it?.parts.season?.areas.length ?? 0);
  if (next.seasons_opened !== before?.seasons_opened) {
    isChoosing = false;
    tab = "Plan";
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

/** @type {(files: Iterable<File>, purpose: string) => void} */
function open(files, purpose) {
  for (const file of files) upload(file, purpose, state?.menus.most_bytes ?? Infinity);
}

/** @param {Event} event */
const isTyping = ({ target }) => target instanceof HTMLInputElement && target.type !== "checkbox";

/** @param {KeyboardEvent} event */
function onKey(event) {
  const letter = event.key?.toLowerCase();
  if (event.key === "Escape") {
    chooseTool("");
    pick({});
  } else if ((event.ctrlKey || event.metaKey) && !isTyping(event) && (letter === "z" || letter === "y")) {
    event.preventDefault();
    act({ do: event.shiftKey || letter === "y" ? "redo" : "undo" });
  }
}

/** Rows from a spreadsheet are a site list, with tabs between their cells. @param {ClipboardEvent} event */
function onPaste(event) {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (!text.trim().includes("\t")) return;
  event.preventDefault();
  open([new File([text], "pasted rows")], state?.parts.season ? "merge" : "");
}

for (const name of ["undo", "redo", "suggest"]) byId(name).onclick = () => act({ do: name });
for (const button of document.querySelectorAll("[data-download]")) {
  button.addEventListener("click", () => download(button.getAttribute("data-download") ?? ""));
}
byId("open").onclick = () => choose(true);
byId("back").onclick = () => choose(false);
byId("formats").onchange = () => {
  download(byId("formats").value);
  byId("formats").value = "";
};
addEventListener("change", ({ target }) => {
  if (!(target instanceof HTMLInputElement && target.files)) return;
  open([...target.files], target.name);
  target.value = "";
});
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  open(event.dataTransfer?.files ?? [], "");
});
addEventListener("keydown", onKey);
addEventListener("paste", onPaste);
addEventListener("redraw", render);
listenToMap();
listenToTools();
follow(receive);
