// The map: pan, zoom, picking, and moving a cache by pointer or by keys. The server draws it, and turns spots into positions.
import { byId, fill, svg } from "./dom.js";
import { act } from "./server.js";

/** @typedef {{site?: string, flight?: number, day?: number}} Pick */

const MOST_ZOOM = 16;
/** A press that moves fewer pixels than this is a click. */
const DRAG_PIXELS = 4;
/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const holder = byId("map");
const view = { x: 0, y: 0, zoom: 1 };
/** @type {{start: PointerEvent, from: DOMPoint, name?: string, hasMoved: boolean} | undefined} */
let press;

const picture = () => /** @type {SVGSVGElement} */ (holder.querySelector("svg"));
const world = () => /** @type {SVGGElement} */ (holder.querySelector(".world"));
const parts = () => [...holder.querySelectorAll(".world > g")].filter((it) => it instanceof SVGGElement);

/** @param {string} name */
const markOf = (name) => parts().find((it) => it.matches(".site") && it.dataset.of === name);

/** @param {MouseEvent} event */
const spotOf = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(world().getScreenCTM()?.inverse());

export const isDragging = () => Boolean(press?.hasMoved && press.name);

function showView() {
  const { width, height } = picture().viewBox.baseVal;
  view.x = Math.min(0, Math.max(width * (1 - view.zoom), view.x));
  view.y = Math.min(0, Math.max(height * (1 - view.zoom), view.y));
  world().setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.zoom})`);
  holder.style.setProperty("--mark", String(1 / view.zoom));
  holder.classList.toggle("zoomed", view.zoom > 1);
  const scale = /** @type {SVGElement} */ (holder.querySelector(".scale"));
  scale.textContent = `${Number((Number(scale.dataset.length) / view.zoom).toPrecision(3))} ${scale.dataset.unit}`;
}

/**
 * @param {number} factor 0 shows the whole map
 * @param {DOMPoint} [still] the spot that does not move; without one, the middle
 */
export function zoomBy(factor, still) {
  const { width, height } = picture().viewBox.baseVal;
  const { x, y } = still ?? { x: (width / 2 - view.x) / view.zoom, y: (height / 2 - view.y) / view.zoom };
  const zoom = Math.min(MOST_ZOOM, Math.max(1, view.zoom * factor));
  Object.assign(view, { x: view.x + x * (view.zoom - zoom), y: view.y + y * (view.zoom - zoom), zoom });
  showView();
}

/**
 * @param {string} markup
 * @param {string[]} movable the sites that may be dragged
 * @param {import("./server.js").Suggestion | null} suggestion
 */
export function draw(markup, movable, suggestion) {
  const focused = document.activeElement?.getAttribute("data-site");
  fill(holder, svg(markup));
  holder.classList.remove("stale");
  for (const mark of parts()) mark.classList.toggle("movable", movable.includes(mark.dataset.of ?? ""));
  const shades = suggestion ? svg(suggestion.svg).querySelectorAll(".world > path") : [];
  shades.forEach((shade) => shade.classList.add("savings"));
  world().firstElementChild?.after(...shades);
  if (suggestion?.best) {
    const [x, y] = suggestion.best.spot.map(Number);
    const star = `<path class="mark best" d="M0-13 4-4 13-4 6 3 8 12 0 7-8 12-6 3-13-4-4-4z"/>`;
    world().append(...svg(`<svg><g class="savings" transform="translate(${x} ${y})">${star}</g></svg>`).querySelectorAll("g"));
  }
  if (focused) /** @type {SVGElement | null | undefined} */ (markOf(focused)?.querySelector("[data-site]"))?.focus({ preventScroll: true });
  showView();
}

/**
 * @param {Set<number>} flights
 * @param {Set<string>} sites
 * @param {string | undefined} chosen
 */
export function light(flights, sites, chosen) {
  holder.classList.toggle("picking", flights.size > 0);
  for (const part of parts()) {
    const isFlown = (part.dataset.flights ?? "").split(" ").some((number) => flights.has(Number(number)));
    part.classList.toggle("lit", part.matches(".site") ? sites.has(part.dataset.of ?? "") : isFlown);
    part.classList.toggle("chosen", part.dataset.of === chosen);
  }
}

/**
 * Moves a site's marker and circle at once, as far as the edge of the map, and returns where it now is.
 * @param {string} name
 * @param {number} across
 * @param {number} down
 */
function shift(name, across, down) {
  const [{ width, height }, mark] = [picture().viewBox.baseVal, markOf(name)];
  /** @param {SVGGElement | undefined} part */
  const placeOf = (part) => part?.transform.baseVal.consolidate()?.matrix ?? new DOMMatrix();
  const { e: x, f: y } = placeOf(mark);
  const [dx, dy] = [Math.min(width - 1, Math.max(1, x + across)) - x, Math.min(height - 1, Math.max(1, y + down)) - y];
  for (const part of parts().filter((it) => it.dataset.of === name && it.matches(".site, .range, .stocking_range"))) {
    part.setAttribute("transform", `translate(${placeOf(part).e + dx} ${placeOf(part).f + dy})`);
  }
  if (dx || dy) holder.classList.add("stale");
  return [x + dx, y + dy];
}

/** @param {boolean} isOn */
export function setAdding(isOn) {
  holder.classList.toggle("adding", isOn);
  byId("add").setAttribute("aria-pressed", String(isOn));
  fill(byId("hint"), isOn ? "Click where the new cache goes" : "Drag a cache, or pick it and use the arrow keys");
}

/** @param {(pick: Pick) => void} onPick */
export function listen(onPick) {
  /** @param {Event} event */
  const partAt = ({ target }) => parts().find((part) => target instanceof Node && part.contains(target));
  holder.addEventListener("pointerdown", (start) => {
    const part = partAt(start);
    if (start.button === 0) press = { start, from: spotOf(start), name: part?.matches(".site.movable") ? part.dataset.of : undefined, hasMoved: false };
  });
  window.addEventListener("pointermove", (event) => {
    if (!press) return;
    press.hasMoved ||= Math.hypot(event.clientX - press.start.clientX, event.clientY - press.start.clientY) > DRAG_PIXELS;
    if (!press.hasMoved) return;
    const to = spotOf(event);
    const [across, down] = [to.x - press.from.x, to.y - press.from.y];
    if (press.name) {
      shift(press.name, across, down);
      press.from = to;
    } else {
      Object.assign(view, { x: view.x + across * view.zoom, y: view.y + down * view.zoom });
      showView();
    }
  });
  window.addEventListener("pointerup", (event) => {
    if (!press) return;
    const { name, hasMoved, from } = press;
    const part = partAt(event);
    press = undefined;
    if (hasMoved) {
      if (name) act({ do: "move", site: name, spot: shift(name, 0, 0) });
    } else if (holder.matches(".adding")) {
      setAdding(false);
      act({ do: "add_at", spot: [from.x, from.y] });
    } else {
      onPick(part?.matches(".site") ? { site: part.dataset.of } : { flight: Number.parseInt(part?.dataset.flights ?? "") || undefined });
    }
  });
  window.addEventListener("pointercancel", () => (press = undefined));
  holder.addEventListener("wheel", (event) => {
    // The wheel scrolls the page once the whole map shows.
    if (view.zoom === 1 && event.deltaY > 0) return;
    event.preventDefault();
    zoomBy(event.deltaY < 0 ? 1.2 : 1 / 1.2, spotOf(event));
  }, { passive: false });
  holder.addEventListener("keydown", (event) => {
    const [part, arrow] = [partAt(event), ARROWS[event.key]];
    const name = part?.dataset.of ?? "";
    if (arrow && part?.matches(".movable")) {
      const step = (event.shiftKey ? 20 : 4) / view.zoom;
      act({ do: "move", site: name, spot: shift(name, arrow[0] * step, arrow[1] * step) });
    } else if (arrow) {
      Object.assign(view, { x: view.x - arrow[0] * 40, y: view.y - arrow[1] * 40 });
      showView();
    } else if (event.key === "Enter" || event.key === " ") {
      onPick({ site: name });
    } else {
      return;
    }
    event.preventDefault();
  });
}
