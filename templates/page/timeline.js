// The timeline under the map, and the slider that moves the map through the season.
import { byId, drawing, fill } from "./dom.js";
import { features, holder, markOf, shape } from "./map.js";
import { pickFlight } from "./picking.js";
/** @import {Plan, Row} from "./types.js" */

const STEP_MS = 400;
const slider = byId("when");

/** @type {Plan | null | undefined} */
let plan;
/** The step of each flight, by its number, and that of each research point's last visit. */
const steps = { ofFlight: new Map(), ofPoint: new Map() };
/** What the slider has changed on the map, and what was there. @type {Map<Element, string>} */
const originals = new Map();
let player = 0;

/** @type {(row: Row, kind: string, step: number) => Row["spells"][0] | undefined} */
const spellAt = (row, kind, step) =>
  row.spells.find((spell) => spell.kind === kind && spell.first <= step && step <= spell.last);

/** Changes the words of a label, or the picture of an icon. @type {(element: Element | null | undefined, value: string) => void} */
function put(element, value) {
  if (!element) return;
  if (!originals.has(element)) originals.set(element, element.getAttribute("href") ?? element.textContent ?? "");
  if (element.hasAttribute("href")) element.setAttribute("href", value);
  else element.textContent = value;
}

/** Those at one base stand in a column above it. @type {(rows: Row[], step: number) => Element[]} */
function aircraftAt(rows, step) {
  const counts = new Map();
  return rows.flatMap((row) => {
    const base = !spellAt(row, "Closed", step) && spellAt(row, "Base", step)?.site;
    const transform = base && markOf(base)?.getAttribute("transform");
    if (!transform) return [];
    counts.set(base, (counts.get(base) ?? 0) + 1);
    const up = -4 - 19 * counts.get(base);
    const icon = shape("use", {
      href: "#icon-aircraft",
      color: row.colour ?? "#0a68a8",
      transform: `translate(-10 ${up - 10}) scale(0.32)`,
    });
    const name = Object.assign(shape("text", { x: "13", y: String(up + 4) }), { textContent: row.name });
    return [shape("g", { transform }, shape("g", { class: "mark" }, icon, name))];
  });
}

/** Shows the map as it is at the end of the slider's step. Before the first, it is the whole season. */
function showStep() {
  const step = plan ? slider.valueAsNumber - 1 : -1;
  const rows = step < 0 ? [] : (plan?.timeline.rows ?? []);
  originals.forEach((value, element) => put(element, value));
  originals.clear();
  holder.classList.toggle("timed", step >= 0);
  slider.ariaValueText = plan?.timeline.steps[step]?.label ?? "Whole season";
  fill(byId("date"), slider.ariaValueText);
  const cursor = byId("timeline").querySelector(".cursor");
  cursor?.setAttribute("transform", `translate(${step * Number(cursor.getAttribute("width"))})`);
  cursor?.classList.toggle("shown", step >= 0);
  byId("aircraft").replaceChildren(...aircraftAt(rows, step));
  const byName = new Map(rows.filter(({ kind }) => kind !== "Aircraft").map((row) => [row.name, row]));
  for (const feature of step < 0 ? [] : features()) {
    const name = feature.dataset.of ?? "";
    const own = (feature.dataset.flights ?? "").split(" ").map((number) => steps.ofFlight.get(Number(number)));
    feature.classList.toggle("now", own.includes(step));
    feature.classList.toggle(
      "earlier",
      own.some((other) => other < step),
    );
    if (!feature.matches(".site")) continue;
    const row = byName.get(name);
    const stock = row && spellAt(row, "Stock", step);
    const isIn = row?.kind === "Camp" && Boolean(spellAt(row, "Stay", step));
    feature.classList.toggle("absent", row?.kind === "Camp" && !isIn);
    if (stock) put(feature.querySelector("text"), `${name}: ${stock.drums} here`);
    else if (row?.kind === "Camp") put(feature.querySelector("text"), isIn ? `${name}: in` : name);
    else if (steps.ofPoint.get(name) <= step) put(feature.querySelector('[href="#icon-point"]'), "#icon-done");
  }
}

/** @param {boolean} isOn */
function play(isOn) {
  clearInterval(player);
  fill(byId("play"), isOn ? "Pause" : "Play");
  if (isOn && slider.value === slider.max) slider.value = "0";
  function advance() {
    slider.stepUp();
    showStep();
    if (slider.value === slider.max) play(false);
  }
  player = isOn ? setInterval(advance, STEP_MS) : 0;
}

export function showWholeSeason() {
  play(false);
  slider.value = "0";
  showStep();
}

/**
 * @param {Plan | null | undefined} next nothing while the map shows another plan
 * @param {Set<number>} lit the numbers of the flights that are picked
 */
export function showTimeline(next, lit) {
  if (next !== plan) {
    plan = next;
    byId("time").hidden = !plan?.timeline_svg;
    fill(byId("timeline"), plan && drawing(plan.timeline_svg));
    slider.max = String(plan?.timeline.steps.length ?? 0);
    const marks = (plan?.timeline.rows ?? []).flatMap(({ marks }) => marks);
    steps.ofFlight = new Map(marks.filter(({ flight }) => flight).map(({ flight, step }) => [flight, step]));
    steps.ofPoint = new Map(
      plan?.flights.flatMap(({ number, sites }) => sites.map((site) => [site, steps.ofFlight.get(number)])),
    );
    showStep();
  }
  for (const mark of byId("timeline").querySelectorAll("[data-flights]")) {
    mark.classList.toggle("lit", lit.has(Number(mark.getAttribute("data-flights"))));
  }
}

export function listenToTimeline() {
  slider.oninput = showStep;
  byId("play").onclick = () => play(player === 0);
  byId("fold").onclick = () => {
    byId("timeline").hidden = !byId("timeline").hidden;
    byId("fold").ariaExpanded = String(!byId("timeline").hidden);
  };
  byId("timeline").onclick = ({ target }) => {
    pickFlight(Number(target instanceof Element && target.closest("[data-flights]")?.getAttribute("data-flights")));
  };
  holder.addEventListener("drawn", showStep);
}
