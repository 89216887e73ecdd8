// The map's picture and its view. The core draws it, places its labels, and turns spots into positions.
/* global MapView */
import { byId } from "./dom.js";
import { get } from "./core.js";

/** @import {Parts} from "./types.js" */

const MOST_ZOOM = 24;
/** Labels are placed again once the zoom has rested for this long. */
const REST_MS = 140;
const SVG = "http://www.w3.org/2000/svg";
const STAR = "M0-13 4-4 13-4 6 3 8 12 0 7-8 12-6 3-13-4-4-4z";

export const holder = byId("map");
const picture = /** @type {SVGSVGElement} */ (holder.querySelector("svg"));
const view = new MapView(picture, MOST_ZOOM, fitMarks);
/** The parts that are on the map now, and the zoom that its labels were placed for. @type {Parts & {svg?: string, zoom?: number}} */
let drawn = {};
/** @type {{movable: Set<string>, flights: Set<number>, sites: Set<string>, chosen?: string}} */
const marked = { movable: new Set(), flights: new Set(), sites: new Set() };
/** The pointers that are down, by id. Nothing is drawn under them. @type {Map<number, PointerEvent>} */
export const pointers = new Map();
let timer = 0;

export const features = () => /** @type {SVGGElement[]} */ ([...byId("features").querySelectorAll(":scope > g")]);
export const zoom = () => view.zoom;

/** @param {string} name */
export const markOf = (name) => features().find((feature) => feature.matches(".site") && feature.dataset.of === name);

export const spotOf = view.spotOf.bind(view);
export const zoomBy = view.zoomBy.bind(view);
export const zoomByWheel = view.zoomByWheel.bind(view);
export const panBy = view.panBy.bind(view);

/** @param {string} markup */
const parsed = (markup) =>
  /** @type {SVGSVGElement} */ (
    Object.assign(document.createElement("template"), { innerHTML: markup }).content.firstElementChild
  );

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {...Element} children
 */
export function shape(tag, attributes, ...children) {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function fitMarks() {
  holder.style.setProperty("--mark", String(1 / view.zoom));
  // The scale bar is true only for the zoom that it was drawn for.
  holder.classList.toggle("zooming", view.zoom !== drawn.zoom);
  clearTimeout(timer);
  if (view.zoom !== drawn.zoom) timer = setTimeout(placeLabels, REST_MS);
}

/** The pane seldom has the picture's own shape. */
function cornerScaleBar() {
  const { left, bottom } = holder.getBoundingClientRect();
  const corner = new DOMPoint(left, bottom).matrixTransform(picture.getScreenCTM()?.inverse());
  const down = corner.y - picture.viewBox.baseVal.height;
  if (Number.isFinite(down)) byId("bar").setAttribute("transform", `translate(${corner.x} ${down})`);
}
new ResizeObserver(cornerScaleBar).observe(holder);

async function placeLabels() {
  const wanted = { zoom: view.zoom, svg: drawn.svg };
  const answer = await get(`map?zoom=${wanted.zoom}`);
  if (!answer || wanted.svg !== drawn.svg || wanted.zoom !== view.zoom) return;
  if (pointers.size === 0 && !holder.matches(".stale")) drawFeatures(answer.svg, wanted.zoom);
  view.show();
}

/** @type {(markup: string, placedFor: number) => void} */
function drawFeatures(markup, placedFor) {
  const focused = document.activeElement?.getAttribute("data-site");
  const map = parsed(markup);
  picture.setAttribute("viewBox", map.getAttribute("viewBox") ?? "");
  byId("features").replaceChildren(...map.querySelectorAll(".world > :not(use)"));
  byId("bar").replaceChildren(...map.querySelectorAll(".scale-bar"));
  drawn.zoom = placedFor;
  holder.classList.remove("stale");
  showMarks();
  holder.dispatchEvent(new Event("drawn"));
  const handle = /** @type {SVGElement | undefined} */ (focused && markOf(focused)?.querySelector("[data-site]"));
  if (handle) handle.focus({ preventScroll: true });
}

/** @param {Parts["suggestion"]} suggestion */
function drawSuggestion(suggestion) {
  byId("savings").replaceChildren(...(suggestion ? parsed(suggestion.svg).querySelectorAll(".world > path") : []));
  byId("best").replaceChildren();
  if (!suggestion?.best) return;
  const place = { transform: `translate(${suggestion.best.spot.join(" ")})` };
  byId("best").append(shape("g", place, shape("path", { class: "mark", d: STAR })));
}

/**
 * Draws whatever has changed.
 * @param {Parts} parts
 */
export function draw(parts) {
  const svg = parts.preview?.svg ?? parts.plan?.svg;
  if (!svg || !parts.ground) return;
  const before = drawn;
  drawn = { ...parts, svg, zoom: before.zoom };
  if (parts.ground !== before.ground) {
    byId("base").replaceChildren(...parsed(parts.ground).children);
    byId("ruler-line").replaceChildren();
    view.zoom = 1;
  }
  if (parts.areas !== before.areas) {
    const areas = (parts.areas ?? []).map(({ path, is_avoided }) =>
      shape("path", { d: path, class: is_avoided ? "avoid" : "within" }),
    );
    byId("areas").replaceChildren(...areas);
  }
  if (parts.suggestion !== before.suggestion) drawSuggestion(parts.suggestion);
  if (svg !== before.svg || holder.matches(".stale")) {
    drawFeatures(svg, 1);
    if (!before.svg) cornerScaleBar();
    view.show();
  }
}

function showMarks() {
  holder.classList.toggle("picking", marked.flights.size > 0);
  for (const feature of features()) {
    const name = feature.dataset.of ?? "";
    const isFlown = (feature.dataset.flights ?? "").split(" ").some((number) => marked.flights.has(Number(number)));
    feature.classList.toggle("lit", feature.matches(".site") ? marked.sites.has(name) : isFlown);
    feature.classList.toggle("chosen", name === marked.chosen);
    feature.classList.toggle("movable", marked.movable.has(name));
  }
}

/** @param {typeof marked} marks */
export function mark(marks) {
  Object.assign(marked, marks);
  showMarks();
}

/**
 * Moves a site's marker and circles at once, as far as the edge of the map, and returns where it now is.
 * @param {string} name
 * @param {number} across
 * @param {number} down
 */
export function shift(name, across, down) {
  const { width, height } = picture.viewBox.baseVal;
  /** @param {SVGGElement | undefined} feature */
  const placeOf = (feature) => feature?.transform.baseVal.consolidate()?.matrix ?? new DOMMatrix();
  const { e: fromX, f: fromY } = placeOf(markOf(name));
  const x = Math.min(width - 1, Math.max(1, fromX + across));
  const y = Math.min(height - 1, Math.max(1, fromY + down));
  for (const feature of features()) {
    if (feature.dataset.of !== name || !feature.matches(".site, .range, .stocking_range")) continue;
    const { e, f } = placeOf(feature);
    feature.setAttribute("transform", `translate(${e + x - fromX} ${f + y - fromY})`);
  }
  holder.classList.add("stale");
  return [x, y];
}
