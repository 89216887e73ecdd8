// What a pointer or a key does on the map: pan, zoom, pinch, pick, and move a cache.
import { features, holder, panBy, pointers, shift, spotOf, zoom, zoomBy, zoomByWheel } from "./map.js";
import { pick, pickFlight } from "./picking.js";
import { act, redraw } from "./core.js";
import { hasTool, hover, useTool } from "./tools.js";

/** A press that moves fewer pixels than this is a click. */
const DRAG_PIXELS = 4;
/** How far an arrow key moves a cache, a cache with Shift, and the map, in the picture's units. */
const KEY_STEPS = { cache: 4, far: 20, map: 40 };
/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {{start: PointerEvent, from: DOMPoint, cache?: string, hasMoved: boolean} | undefined} */
let press;

/** @param {Event} event */
const featureAt = ({ target }) => features().find((feature) => target instanceof Node && feature.contains(target));

/** @type {(one: PointerEvent, other: PointerEvent) => number} */
const pixelsBetween = (one, other) => Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);

/** @param {PointerEvent} event */
function onDown(event) {
  if (event.button !== 0) return;
  pointers.set(event.pointerId, event);
  const feature = featureAt(event);
  const cache = !hasTool() && feature?.matches(".site.movable") ? feature.dataset.of : undefined;
  // A second finger makes it a pinch.
  press = pointers.size === 1 ? { start: event, from: spotOf(event), cache, hasMoved: false } : undefined;
}

/** @param {PointerEvent} event */
function onMove(event) {
  const before = pointers.get(event.pointerId);
  if (!before) return;
  pointers.set(event.pointerId, event);
  const other = [...pointers.values()].find((pointer) => pointer !== event);
  if (other) return zoomBy(pixelsBetween(event, other) / Math.max(1, pixelsBetween(before, other)), spotOf(other));
  if (!press) return;
  press.hasMoved ||= pixelsBetween(event, press.start) > DRAG_PIXELS;
  if (!press.hasMoved) return;
  const to = spotOf(event);
  if (press.cache) {
    shift(press.cache, to.x - press.from.x, to.y - press.from.y);
    press.from = to;
  } else {
    panBy(to.x - press.from.x, to.y - press.from.y);
  }
}

/** @param {PointerEvent} event */
function onUp(event) {
  if (!pointers.delete(event.pointerId)) return;
  const ended = event.type === "pointerup" ? press : undefined;
  press = undefined;
  if (ended?.hasMoved && ended.cache) {
    act({ do: "move", site: ended.cache, spot: shift(ended.cache, 0, 0) });
  } else if (ended && !ended.hasMoved && !useTool(ended.from)) {
    const feature = featureAt(event);
    if (feature?.matches(".site")) pick({ site: feature.dataset.of });
    else pickFlight(Number.parseInt(feature?.dataset.flights ?? ""));
  } else {
    redraw();
  }
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const feature = featureAt(event);
  const site = feature?.dataset.of ?? "";
  const arrow = ARROWS[event.key];
  if (arrow && feature?.matches(".movable")) {
    const step = (event.shiftKey ? KEY_STEPS.far : KEY_STEPS.cache) / zoom();
    act({ do: "move", site, spot: shift(site, arrow[0] * step, arrow[1] * step) });
  } else if (arrow) {
    panBy((-arrow[0] * KEY_STEPS.map) / zoom(), (-arrow[1] * KEY_STEPS.map) / zoom());
  } else if (event.key === "Enter" || event.key === " ") {
    pick({ site });
  } else {
    return;
  }
  event.preventDefault();
}

/** @param {WheelEvent} event */
function onWheel(event) {
  event.preventDefault();
  zoomByWheel(event);
}

/** A cache that is being dragged goes back to where it was. */
export function cancelDrag() {
  press = undefined;
  pointers.clear();
}

export function listenToMap() {
  holder.addEventListener("pointerdown", onDown);
  holder.addEventListener("pointermove", (event) => hover(spotOf(event)));
  holder.addEventListener("wheel", onWheel, { passive: false });
  holder.addEventListener("keydown", onKey);
  addEventListener("pointermove", onMove);
  addEventListener("pointerup", onUp);
  addEventListener("pointercancel", onUp);
}
