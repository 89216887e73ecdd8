// Pans and zooms the map, and highlights the flights of a picked site. The page is whole without it.
"use strict";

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
  const { width, height } = map.viewBox.baseVal;
  const view = { x: 0, y: 0, zoom: 1 };
  /** @type {Map<number, PointerEvent>} */
  const pointers = new Map();
  let travelled = 0;
  const unitsPerPixel = () => width / map.getBoundingClientRect().width;

  function show() {
    view.x = Math.min(0, Math.max(width * (1 - view.zoom), view.x));
    view.y = Math.min(0, Math.max(height * (1 - view.zoom), view.y));
    map.querySelector(".world")?.setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.zoom})`);
    // On a small screen, labels grow with the map until they can be read.
    map.style.setProperty("--mark", String(Math.min(1, Math.max(1, unitsPerPixel()) / view.zoom)));
    map.classList.toggle("zoomed", view.zoom > 1);
    for (const scale of all("#map .scale")) {
      scale.textContent = `${Number((Number(scale.dataset.length) / view.zoom).toPrecision(3))} ${scale.dataset.unit}`;
    }
  }

  /**
   * @param {number} factor
   * @param {MouseEvent} [about] the place on the screen that stays still
   */
  function zoomBy(factor, about) {
    const box = map.getBoundingClientRect();
    const x = about ? (about.clientX - box.left) * unitsPerPixel() : width / 2;
    const y = about ? (about.clientY - box.top) * unitsPerPixel() : height / 2;
    const zoom = Math.min(MOST_ZOOM, Math.max(1, view.zoom * factor));
    view.x = x - ((x - view.x) * zoom) / view.zoom;
    view.y = y - ((y - view.y) * zoom) / view.zoom;
    view.zoom = zoom;
    show();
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
      zoomBy(spread(event) / spread(last), other);
    } else {
      view.x += across * unitsPerPixel();
      view.y += down * unitsPerPixel();
      show();
    }
  });
  window.addEventListener("pointerup", (event) => pointers.delete(event.pointerId));
  window.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  map.addEventListener("click", (event) => travelled > DRAG_PIXELS && event.stopImmediatePropagation(), true);
  map.addEventListener("dblclick", (event) => zoomBy(2, event));
  map.addEventListener(
    "wheel",
    (event) => {
      // The wheel scrolls the page until the map is zoomed, or Ctrl is held.
      if (view.zoom === 1 && !event.ctrlKey) return;
      event.preventDefault();
      zoomBy(event.deltaY < 0 ? 1.2 : 1 / 1.2, event);
    },
    { passive: false },
  );
  return zoomBy;
}

/**
 * Highlights a site, its flights and their cards.
 * @param {SVGSVGElement} map
 * @param {string | undefined} site its number, or nothing to clear the highlight
 */
function pick(map, site) {
  all(".calendar button").forEach((button) => button.setAttribute("aria-pressed", "false"));
  const touched = new Set(site === undefined ? [] : [site]);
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
  const flights = all(`#map [data-day="${button.dataset.day}"]`);
  const sites = new Set(flights.flatMap((flight) => flight.dataset.sites?.split(" ") ?? []));
  flights.forEach((flight) => flight.classList.add("picked"));
  all("#map .site").forEach((mark) => mark.classList.toggle("picked", sites.has(mark.dataset.site ?? "")));
  map.classList.add("picking");
  document.querySelector("#map [role=status]")?.replaceChildren(`Day ${button.dataset.day}`);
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
  all(".controls").forEach((controls) => controls.removeAttribute("hidden"));
  window.addEventListener("beforeprint", () => {
    zoomBy(0);
    pick(mainMap, undefined);
  });
}
