// Keeps the page in step with the server's state, and wires its controls.
import { button, byId, fill, make, showFault, svg } from "./dom.js";
import * as map from "./map.js";
import { act, alert, ask, download, events, follow, inWords, link, upload } from "./server.js";
import * as side from "./side.js";
import { showImport, showSamples } from "./start.js";
import * as tables from "./tables.js";

/** @type {import("./server.js").State | undefined} */
let state;
/** @type {map.Pick} */
let pick = {};
let [isChoosing, alerted] = [false, ""];
/** What each part of the page was last drawn from. @type {Map<string, string>} */
const drawn = new Map();

/**
 * @param {string} part
 * @param {unknown} source
 * @param {() => unknown} draw called only if `source` has changed
 */
function update(part, source, draw) {
  const text = JSON.stringify(source);
  if (drawn.get(part) === text) return;
  drawn.set(part, text);
  draw();
}

/** @param {map.Pick} picked */
function onPick(picked) {
  pick = picked;
  render();
  if (picked.site || picked.flight) byId("picked").parentElement?.scrollTo({ top: 0 });
}

/** @param {boolean} isOn */
function choose(isOn) {
  isChoosing = isOn;
  render();
}

function render() {
  if (!state) return;
  const { season, ground, planned, failure, input_changed, samples, downloads, kept, suggestion, import: file } = state;
  const isStarting = isChoosing || !season || Boolean(file);
  byId("start").hidden = !isStarting;
  byId("workspace").hidden = byId("tools").hidden = isStarting;
  byId("back").hidden = !season || Boolean(file);
  document.title = byId("title").textContent = isStarting ? "" : (season?.name ?? "");
  document.title ||= "fuelcache";
  [byId("undo").disabled, byId("redo").disabled] = [!state.can_undo, !state.can_redo];
  update("alerts", [link.stopped, alerted, failure, input_changed], () => {
    const texts = [...new Set([link.stopped, alerted, failure])].map((text) => text && make("p", {}, text));
    const reload = button("Reload it", () => act({ do: "reload" }));
    fill(byId("alerts"), ...texts, input_changed && make("p", {}, "A file that this season was opened from has been saved again.", reload));
  });
  update("menus", samples, () => {
    showSamples(samples, () => choose(false));
    fill(byId("formats"), make("option", { value: "" }, "Other formats…"), ...downloads.slice(1).map(([value, label]) => make("option", { value }, label)));
  });
  update("import", file, () => showImport(file, () => choose(false)));
  side.showWork(state);

  // An answer to an older edit must not move a marker back, nor one that comes in the middle of a drag.
  const view = planned?.view;
  if (!season || !view || !ground || link.waiting > 0 || planned.version < Math.max(link.version, state.version) || map.isDragging()) return;
  update("ground", ground.revision, () => fill(byId("definitions"), svg(ground.svg ?? "")));
  update("map", [planned.revision, suggestion], () => {
    const movable = season.sites.filter(({ role }) => role === "cache" || role === "candidate").map(({ name }) => name);
    map.draw(view.svg, movable, suggestion);
    drawn.delete("pick");
  });
  update("plan", planned.revision, () => {
    side.showTotals(view, season);
    tables.showTables(view, onPick);
  });
  update("switches", season, () => side.showSwitches(season, onPick));
  update("suggestion", suggestion, () => side.showSuggestion(suggestion));
  update("kept", kept, () => tables.showKept(kept));
  update("pick", pick, () => {
    const isPicked = (/** @type {import("./server.js").Flight} */ it) => it.number === pick.flight || it.day === pick.day || it.sites.includes(pick.site ?? "");
    const flights = view.flights.filter(isPicked);
    const sites = new Set([...flights.flatMap((it) => it.sites), pick.site ?? ""]);
    map.light(new Set(flights.map((it) => it.number)), sites, pick.site);
    tables.light(flights, sites);
    side.showPicked(pick, season, view, onPick);
  });
}

/** @param {File | undefined} file */
function open(file) {
  const limit = state?.most_bytes ?? Infinity;
  if (file && file.size > limit) alert(`${file.name} is past the limit of ${limit / 1e6} MB: save only what is needed in a smaller file.`);
  else if (file) upload(file);
  byId("file").value = "";
}

/**
 * A form of one field.
 * @param {string} id the field's
 * @param {(text: string) => Record<string, unknown>} action
 */
function onSubmit(id, action) {
  const input = byId(id);
  input.form?.addEventListener("submit", async (event) => {
    event.preventDefault();
    const faults = await ask(action(input.value));
    showFault(input, inWords(faults));
    if (faults.length === 0) input.value = "";
  });
}

for (const name of ["undo", "redo", "suggest"]) byId(name).onclick = () => act({ do: name });
byId("open").onclick = () => choose(true);
byId("back").onclick = () => choose(false);
byId("kmz").onclick = () => download("map.kmz");
byId("save").onclick = () => download("season.zip");
byId("add").onclick = () => map.setAdding(byId("add").ariaPressed !== "true");
byId("file").onchange = () => open(byId("file").files?.[0]);
byId("formats").onchange = () => {
  download(byId("formats").value);
  byId("formats").value = "";
};
onSubmit("position", (position) => ({ do: "add", position }));
onSubmit("alternative", (name) => ({ do: "keep", name }));
for (const zoom of document.querySelectorAll("[data-zoom]")) {
  zoom.addEventListener("click", () => map.zoomBy(Number(zoom.getAttribute("data-zoom"))));
}
window.addEventListener("dragover", (event) => event.preventDefault());
window.addEventListener("drop", (event) => {
  event.preventDefault();
  open(event.dataTransfer?.files[0]);
});
window.addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof HTMLInputElement && event.target.type === "text";
  if (event.key === "Escape") {
    map.setAdding(false);
    onPick({});
  } else if ((event.ctrlKey || event.metaKey) && !isTyping && ["z", "y"].includes(event.key.toLowerCase())) {
    event.preventDefault();
    act({ do: event.shiftKey || event.key === "y" ? "redo" : "undo" });
  }
});
events.addEventListener("change", render);
events.addEventListener("alert", (event) => {
  alerted = /** @type {CustomEvent<string>} */ (event).detail;
  // A refused edit has moved a marker or a switch that must go back.
  if (alerted) ["map", "switches"].forEach((part) => drawn.delete(part));
  render();
});
map.setAdding(false);
map.listen(onPick);
follow((next) => {
  state = next;
  render();
});
