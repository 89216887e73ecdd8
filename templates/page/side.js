// Beside the map: the totals, the cautions, what is picked, and the switches.
import { button, byId, cardBody, field, fill, make, showFault, svg, warnings } from "./dom.js";
import { editFigures } from "./figures.js";
import { act, ask, inWords } from "./server.js";

/** @typedef {import("./server.js").Season} Season */
/** @typedef {import("./server.js").View} View */
/** @typedef {(pick: import("./map.js").Pick) => void} OnPick */

/** The facts that stay in view. The rest are a click away. */
const MAIN_FACTS = ["Visits served", "Proof", "Drums to load at home", "Flying days"];
/** @type {Record<string, string[][]>} */
const CELLS = {
  research: [["payload_lb", "Payload (lb)"], ["return_payload_lb", "Payload back (lb)"], ["visits", "Visits"]],
  cache: [["stock_drums", "Drums on hand"]],
  candidate: [["stock_drums", "Drums on hand"]],
};

/**
 * A part that folds away, and stays as the planner left it.
 * @param {string} id
 * @param {string} summary
 * @param {Node[]} content
 */
function folding(id, summary, content) {
  const open = document.getElementById(id)?.hasAttribute("open") ?? false;
  return make("details", { id, open }, make("summary", { id: `${id}-summary` }, summary), ...content);
}

/**
 * @param {View} view
 * @param {Season} season
 */
export function showTotals({ totals, total, total_fuel_lb, change, cautions }, season) {
  const figure = make("p", { className: "total" }, total, make("small", {}, " of fuel in all"));
  figure.dataset.totalFuelLb = String(total_fuel_lb);
  /** @param {boolean} isMain */
  const facts = (isMain) => totals.facts.filter(({ name }) => MAIN_FACTS.includes(name) === isMain);
  const rest = folding("more", "More", cardBody({ ...totals, facts: facts(false), warnings: [], notes: [] }));
  fill(byId("total"), figure, change && make("p", { className: "change" }, change));
  fill(byId("totals"), ...cardBody({ ...totals, facts: facts(true) }), rest);
  const lines = cautions.rows.map(([site, text]) => make("p", { className: "warning" }, make("b", {}, site), " ", text));
  const [first, more] = [lines.slice(0, 2), lines.slice(2)];
  fill(
    byId("cautions"),
    lines.length > 0 && make("h2", {}, cautions.title),
    ...first,
    more.length > 0 && folding("caution-list", `${more.length} more`, more),
    season.warnings.length > 0 && folding("warning-list", `Warnings about the sites (${season.warnings.length})`, warnings(season.warnings)),
  );
}

/** @param {Pick<import("./server.js").State, "is_searching" | "progress">} state */
export function showWork({ is_searching, progress }) {
  const bar = make("progress", progress ? { value: progress.done, max: progress.total } : {});
  const cancel = Object.assign(button(progress ? "Cancel" : "Stop", () => act({ do: "cancel" })), { id: "cancel" });
  const parts = [make("span", {}, progress?.stage ?? "looking for a better plan"), bar];
  // The button stays the same element, or a click could fall between two ticks.
  const work = byId("work");
  if (!is_searching && !progress) fill(work);
  else if (work.lastElementChild?.textContent === cancel.textContent) parts.forEach((part, at) => work.children[at].replaceWith(part));
  else fill(work, ...parts, cancel);
}

/** @param {import("./server.js").Suggestion | null} suggestion */
export function showSuggestion(suggestion) {
  if (!suggestion) return fill(byId("suggestion"));
  const { best, legend, notes } = suggestion;
  const add = best && button("Put a cache there", () => act({ do: "add", position: best.position }), "main");
  fill(
    byId("suggestion"),
    make("h2", {}, best ? `The best place found: ${best.shown}` : "Suggest a site"),
    best && make("p", { className: "change" }, best.effect),
    make("div", { className: "buttons" }, add, button("Close", () => act({ do: "cancel" }))),
    ...legend.map((key) => make("p", { className: "key" }, svg(key.svg), key.text)),
    ...cardBody({ title: "", subtitle: "", facts: [], tables: [], warnings: suggestion.warnings, notes }),
  );
}

/**
 * @param {Season} season
 * @param {OnPick} onPick
 */
export function showSwitches({ sites, fleet }, onPick) {
  /** @type {(id: string, name: string, checked: boolean, action: object, ...rest: Node[]) => HTMLElement} */
  const line = (id, name, checked, action, ...rest) => {
    const box = make("input", { id, type: "checkbox", checked, ariaLabel: `Use ${name}` });
    box.onchange = () => act({ ...action, on: box.checked });
    return make("div", { className: "switch" }, box, ...rest);
  };
  const caches = sites.filter(({ role }) => role !== "home" && role !== "research").sort((a, b) => a.name.localeCompare(b.name));
  fill(
    byId("switches"),
    make("h2", {}, "Caches in use"),
    ...caches.map(({ name, role }, at) =>
      line(`cache-${at}`, name, role !== "candidate", { do: "switch", site: name }, button(name, () => onPick({ site: name }), "link"), make("small", {}, role))),
    make("h2", {}, "Aircraft"),
    ...fleet.map(({ name, on, form }, aircraft) =>
      line(`aircraft-${aircraft}`, name, on, { do: "switch_aircraft", aircraft }, button(name, () => editFigures(form, aircraft), "link"))),
  );
}

/**
 * @param {import("./map.js").Pick} pick
 * @param {Season} season
 * @param {View} view
 * @param {OnPick} onPick
 */
export function showPicked(pick, season, view, onPick) {
  const site = season.sites.find(({ name }) => name === pick.site);
  const card = site ? view.places.find(({ title }) => title === site.name) : view.flights.find((it) => it.number === pick.flight)?.card;
  if (!card) return fill(byId("picked"));
  /** @type {(cell: string, label: string, value: string) => HTMLElement} */
  const cellField = (cell, label, value) => {
    const input = make("input", { id: `cell-${cell}`, value, defaultValue: value, autocomplete: "off" });
    input.onchange = async () => {
      const faults = await ask({ do: "set", site: site?.name, cell, text: input.value });
      showFault(byId(input.id) ?? input, inWords(faults));
      if (faults.length === 0 && cell === "name") onPick({ site: input.value.trim() });
    };
    // A plan that comes while the planner types must not take the text away.
    const old = document.getElementById(input.id);
    const isInUse = old instanceof HTMLInputElement && old.dataset.of === site?.name && old.value !== old.defaultValue && old.defaultValue === value;
    input.dataset.of = site?.name;
    return isInUse && old.parentElement ? old.parentElement : field(label, input);
  };
  const fields = site && [
    cellField("name", "Name", site.name),
    cellField("position", "Latitude, longitude", `${site.lat}, ${site.lon}`),
    ...(CELLS[site.role] ?? []).map(([cell, label]) => cellField(cell, label, site[cell] ?? "")),
  ];
  const grid = fields && make("div", { className: "fields" });
  const focused = document.activeElement?.id;
  grid?.append(...(fields ?? []));
  const heading = make("h2", {}, card.title, button("Close", () => onPick({}), "link"));
  fill(byId("picked"), heading, make("p", { className: "note" }, card.subtitle), grid, ...cardBody({ ...card, tables: card.tables.slice(0, 1) }));
  if (focused?.startsWith("cell-")) document.getElementById(focused)?.focus({ preventScroll: true });
}
