// Pans and zooms the map, and highlights the flights of a picked site. The page is whole without it.
/* global MapView */
"use strict";
// {% include "view.js" %}

const MOST_ZOOM = 16;
/** A press that moves fewer pixels than this is a click. */
const DRAG_PIXELS = 5;

/**
 * @param {string} selector
 * @returns {Array<HTMLElement | SVGElement>}
 */
function all(selector) {
  return [...document.querySelectorAll(selector)].filter((it) => it instanceof HTMLElement || it instanceof SVGElement);
}

/**
 * Makes the map movable.
 * @param {SVGSVGElement} map
 * @returns {(factor: number) => void} zooms about the middle; 0 shows the whole map
 */
function makeMovable(map) {
  const view = new MapView(map, MOST_ZOOM, fitMarks);
  /** @type {Map<number, PointerEvent>} */
  const pointers = new Map();
  let travelled = 0;
  const unitsPerPixel = () => map.viewBox.baseVal.width / map.getBoundingClientRect().width;

  function fitMarks() {
    // On a small screen, labels grow with the map until they can be read.
    map.style.setProperty("--mark", String(Math.min(1, Math.max(1, unitsPerPixel()) / view.zoom)));
    map.classList.toggle("zoomed", view.zoom > 1);
    for (const scale of all("#map .scale")) {
      scale.textContent = `${Number((Number(scale.dataset.length) / view.zoom).toPrecision(3))} ${scale.dataset.unit}`;
    }
  }

  map.addEventListener("pointerdown", (event) => {
    pointers.set(event.pointerId, event);
    travelled = 0;
  });
  window.addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    const other = [...pointers.values()].find((it) => it.pointerId !== event.pointerId);
    const [across, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
    pointers.set(event.pointerId, event);
    travelled += Math.hypot(across, down);
    if (other) {
      /** @param {PointerEvent} finger */
      const spread = (finger) => Math.hypot(finger.clientX - other.clientX, finger.clientY - other.clientY) || 1;
      view.zoomBy(spread(event) / spread(last), view.spotOf(other));
    } else {
      const scale = unitsPerPixel() / view.zoom;
      view.panBy(across * scale, down * scale);
    }
  });
  window.addEventListener("pointerup", (event) => pointers.delete(event.pointerId));
  window.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  map.addEventListener("click", (event) => travelled > DRAG_PIXELS && event.stopImmediatePropagation(), true);
  map.addEventListener("dblclick", (event) => view.zoomBy(2, view.spotOf(event)));
  map.addEventListener(
    "wheel",
    (event) => {
      // The wheel scrolls the page until the map is zoomed, or Ctrl is held.
      if (view.zoom === 1 && !event.ctrlKey) return;
      event.preventDefault();
      view.zoomByWheel(event);
    },
    { passive: false },
  );
  return (factor) => view.zoomBy(factor);
}

/**
 * Highlights a site, its flights and their cards.
 * @param {SVGSVGElement} map
 * @param {string | undefined} site its number, or nothing to clear the highlight
 */
function pick(map, site) {
  all(".calendar button").forEach((button) => button.setAttribute("aria-pressed", "false"));
  const touched = new Set(site === undefined ? [] : [site]);
  all("#timeline .picked").forEach((mark) => mark.classList.remove("picked"));
  for (const item of all("#map [data-sites], article[data-sites]")) {
    const sites = item.dataset.sites?.split(" ") ?? [];
    const isPicked = site !== undefined && sites.includes(site);
    item.classList.toggle("picked", isPicked);
    if (isPicked) sites.forEach((other) => touched.add(other));
  }
  for (const mark of all("#map .site")) mark.classList.toggle("picked", touched.has(mark.dataset.site ?? ""));
  map.classList.toggle("picking", site !== undefined);

  const name = map.querySelector(`.site[data-site="${site}"] title`)?.textContent;
  const flights = all(".flight-card.picked").length;
  const link = document.createElement("button");
  const card = document.querySelector(`article[data-site="${site}"]`);
  link.textContent = "Show its card";
  link.addEventListener("click", () => {
    // On a phone a card shows only while the address names it.
    if (card) window.location.hash = card.id;
    card?.scrollIntoView();
  });
  const count = flights ? `, ${flights} ${flights === 1 ? "flight" : "flights"} ` : " ";
  const words = name ? name + count : "Pick a point or a cache to see its flights.";
  document.querySelector("#map [role=status]")?.replaceChildren(words, ...(card ? [link] : []));
}

/**
 * Highlights the flights of a flying day, or of none if it is highlighted already.
 * @param {SVGSVGElement} map
 * @param {HTMLElement | SVGElement} button
 */
function pickDay(map, button) {
  const isOn = button.getAttribute("aria-pressed") !== "true";
  pick(map, undefined);
  if (!isOn) return;
  button.setAttribute("aria-pressed", "true");
  pickLines(map, all(`#map [data-day="${button.dataset.day}"]`), `Day ${button.dataset.day}`);
}

/**
 * Highlights some flights on the map and in the timeline.
 * @param {SVGSVGElement} map
 * @param {Array<HTMLElement | SVGElement>} flights their lines
 * @param {string} words
 */
function pickLines(map, flights, words) {
  const numbers = flights.flatMap((flight) => flight.dataset.flights?.split(" ") ?? []);
  for (const mark of all("#timeline [data-flights]"))
    mark.classList.toggle("picked", numbers.includes(mark.dataset.flights ?? ""));
  const sites = new Set(flights.flatMap((flight) => flight.dataset.sites?.split(" ") ?? []));
  flights.forEach((flight) => flight.classList.add("picked"));
  all("#map .site").forEach((mark) => mark.classList.toggle("picked", sites.has(mark.dataset.site ?? "")));
  map.classList.add("picking");
  document.querySelector("#map [role=status]")?.replaceChildren(words);
  map.scrollIntoView({ block: "nearest" });
}

const mainMap = document.querySelector("#map > svg");
if (mainMap instanceof SVGSVGElement) {
  const zoomBy = makeMovable(mainMap);
  /** @param {Event} event */
  const pickTarget = ({ target }) => {
    pick(mainMap, (target instanceof Element && target.closest(".site")?.getAttribute("data-site")) || undefined);
  };
  mainMap.addEventListener("click", pickTarget);
  mainMap.addEventListener("keydown", (event) => event.key === "Enter" && pickTarget(event));
  all("#map .site").forEach((site) => site.setAttribute("tabindex", "0"));
  all("[data-zoom]").forEach((button) => button.addEventListener("click", () => zoomBy(Number(button.dataset.zoom))));
  all(".calendar button").forEach((button) => button.addEventListener("click", () => pickDay(mainMap, button)));
  for (const mark of all('#timeline [data-flights]:not([data-flights=""])')) {
    mark.addEventListener("click", () => {
      pick(mainMap, undefined);
      pickLines(mainMap, all(`#map [data-flights~="${mark.dataset.flights}"]`), mark.textContent ?? "");
    });
  }
  all(".controls").forEach((controls) => controls.removeAttribute("hidden"));
  window.addEventListener("beforeprint", () => {
    zoomBy(0);
    pick(mainMap, undefined);
  });
}
