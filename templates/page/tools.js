// The buttons on the map: adding a site, the ruler, the layers, zoom, and the position under the pointer.
import { byId, fill } from "./dom.js";
import { holder, shape, zoomBy } from "./map.js";
import { act, get } from "./core.js";

/** @type {Record<string, string>} */
const HINTS = {
  "": "",
  cache: "Click where the new cache goes.",
  research: "Click where the new point goes.",
  ruler: "Click both ends of the distance.",
};

let tool = "";
/** The ends of the ruler that have been clicked. @type {DOMPoint[]} */
let ends = [];
/** The newest spot to ask about, and whether a question is on its way. @type {{spot?: DOMPoint, isAsking: boolean}} */
const pointer = { isAsking: false };

export const hasTool = () => tool !== "";

const toolButtons = () => /** @type {HTMLElement[]} */ ([...document.querySelectorAll("[data-tool]")]);

/** @param {string} name nothing puts the tool away */
export function chooseTool(name) {
  tool = name;
  ends = [];
  byId("ruler-line").replaceChildren();
  holder.classList.toggle("aiming", tool !== "");
  for (const button of toolButtons()) button.ariaPressed = String(button.dataset.tool === tool);
  fill(byId("hint"), HINTS[tool]);
}

/** Shows the position of a spot, or how far it is along the ruler. @param {DOMPoint} spot */
export async function hover(spot) {
  const [from, to = spot] = ends;
  if (from) byId("ruler-line").replaceChildren(shape("path", { d: `M${from.x} ${from.y}L${to.x} ${to.y}` }));
  pointer.spot = to;
  if (pointer.isAsking) return;
  pointer.isAsking = true;
  while (pointer.spot) {
    const { x, y } = pointer.spot;
    pointer.spot = undefined;
    const start = ends[0] ? `&from_x=${ends[0].x}&from_y=${ends[0].y}` : "";
    const answer = await get(`measure?x=${x}&y=${y}${start}`);
    fill(byId("readout"), answer?.text);
  }
  pointer.isAsking = false;
}

/** Returns whether a tool took the click. @param {DOMPoint} spot */
export function useTool(spot) {
  if (tool === "") return false;
  if (tool === "ruler") {
    ends = ends.length === 1 ? [ends[0], spot] : [spot];
    hover(spot);
  } else {
    act({ do: "add_at", role: tool, spot: [spot.x, spot.y] });
    chooseTool("");
  }
  return true;
}

export function listenToTools() {
  for (const button of toolButtons()) {
    const own = button.dataset.tool ?? "";
    button.onclick = () => chooseTool(own === tool ? "" : own);
  }
  for (const button of document.querySelectorAll("[data-zoom]")) {
    button.addEventListener("click", () => zoomBy(Number(button.getAttribute("data-zoom"))));
  }
  for (const layer of byId("layers").querySelectorAll("input")) {
    layer.onchange = () => holder.classList.toggle(`no-${layer.name}`, !layer.checked);
  }
  chooseTool("");
}
