// Pan and zoom, for the briefing's map and the page's.
/* exported MapView */
"use strict";

class MapView {
  x = 0;
  y = 0;
  zoom = 1;

  /**
   * @param {SVGSVGElement} picture its `.world` is what moves
   * @param {number} mostZoom
   * @param {() => void} onShown
   */
  constructor(picture, mostZoom, onShown) {
    this.picture = picture;
    this.mostZoom = mostZoom;
    this.onShown = onShown;
  }

  /** No edge of the map comes inside the picture. */
  show() {
    const { width, height } = this.picture.viewBox.baseVal;
    this.x = Math.min(0, Math.max(width * (1 - this.zoom), this.x));
    this.y = Math.min(0, Math.max(height * (1 - this.zoom), this.y));
    const transform = `translate(${this.x} ${this.y}) scale(${this.zoom})`;
    this.picture.querySelector(".world")?.setAttribute("transform", transform);
    this.onShown();
  }

  /** The spot of the map at a place on the screen. @param {Pick<MouseEvent, "clientX" | "clientY">} place */
  spotOf({ clientX, clientY }) {
    const world = /** @type {SVGGElement | null} */ (this.picture.querySelector(".world"));
    return new DOMPoint(clientX, clientY).matrixTransform(world?.getScreenCTM()?.inverse());
  }

  /**
   * @param {number} factor 0 shows the whole map
   * @param {DOMPoint} [still] the spot that does not move; without one, the middle
   */
  zoomBy(factor, still) {
    const { width, height } = this.picture.viewBox.baseVal;
    const { x, y } = still ?? { x: (width / 2 - this.x) / this.zoom, y: (height / 2 - this.y) / this.zoom };
    const next = Math.min(this.mostZoom, Math.max(1, this.zoom * factor));
    this.x += x * (this.zoom - next);
    this.y += y * (this.zoom - next);
    this.zoom = next;
    this.show();
  }

  /** A trackpad sends many small turns, and a wheel a few large ones. @param {WheelEvent} event */
  zoomByWheel(event) {
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : 40) * (event.ctrlKey ? 4 : 1);
    this.zoomBy(Math.exp(-Math.max(-150, Math.min(150, pixels)) / 550), this.spotOf(event));
  }

  /**
   * @param {number} across in the map's units
   * @param {number} down
   */
  panBy(across, down) {
    this.x += across * this.zoom;
    this.y += down * this.zoom;
    this.show();
  }
}
