// Under the map: the kept alternatives, and the days, flights and caches.
import { button, byId, cardBody, fill, make, svg, table } from "./dom.js";
import { act } from "./server.js";

/** @typedef {import("./map.js").Pick} Pick */

/** What each row or day stands for. @type {Map<HTMLElement, Pick>} */
const pickable = new Map();

/** @param {import("./server.js").State["kept"]} kept */
export function showKept(kept) {
  const article = (/** @type {(typeof kept)[0]} */ { card, svg: map }, /** @type {number} */ index) => {
    const buttons = [button("Go back to it", () => act({ do: "restore", kept: index })), button("Discard", () => act({ do: "discard", kept: index }))];
    const words = [make("h3", {}, card.title), make("p", { className: "change" }, card.subtitle), ...cardBody({ ...card, tables: card.tables.slice(0, 1) })];
    return make("article", {}, svg(map), ...words, make("div", { className: "buttons" }, ...buttons));
  };
  if (kept.length === 0) fill(byId("kept"));
  else fill(byId("kept"), make("h2", {}, "Kept alternatives"), make("div", { className: "side-by-side" }, ...kept.map(article)));
}

/**
 * @param {import("./server.js").View} view
 * @param {(pick: Pick) => void} onPick
 */
export function showTables(view, onPick) {
  pickable.clear();
  /** @type {(element: HTMLElement, pick: Pick) => HTMLElement} */
  const picks = (element, pick) => {
    pickable.set(element, pick);
    /** @param {KeyboardEvent} event */
    const onkeydown = (event) => event.key === "Enter" && onPick(pick);
    return Object.assign(element, { tabIndex: 0, onclick: () => onPick(pick), onkeydown });
  };
  /** @type {(content: import("./dom.js").Table, pickOf: (row: number) => Pick | undefined) => HTMLElement | false} */
  const section = (content, pickOf) => {
    const rows = table({ ...content, title: "" }, (row, at) => [pickOf(at)].forEach((pick) => pick && picks(row, pick)));
    return content.rows.length > 0 && make("section", {}, make("h2", {}, content.title), rows);
  };
  /** A row's first cell is a site's name, and perhaps a remark. @param {import("./dom.js").Table} content */
  const bySite = (content) => (/** @type {number} */ row) => {
    const names = view.places.map(({ title }) => title).filter((name) => `${content.rows[row][0]} (`.startsWith(`${name} (`));
    return { site: names.sort((a, b) => b.length - a.length)[0] };
  };
  const days = [...new Set(view.flights.flatMap(({ day }) => (day ? [day] : [])))].map((day) => {
    const flights = view.flights.filter((it) => it.day === day).map(({ number, title }) => make("span", {}, `${number}. ${title}`));
    return picks(make("button", { type: "button" }, make("b", {}, `Day ${day}`), ...flights), { day });
  });
  fill(
    byId("tables"),
    days.length > 0 && make("section", {}, make("h2", {}, "Flying days"), make("div", { className: "days" }, ...days)),
    section(view.caches, bySite(view.caches)),
    section(view.order, (row) => ({ flight: view.flights[row].number })),
    section(view.fleet, () => undefined),
    section(view.left_out, bySite(view.left_out)),
  );
  fill(byId("legend"), ...view.legend.map((key) => make("li", {}, svg(key.svg), key.text)));
  fill(byId("notice"), `${view.notice}. ${view.credit}`);
}

/**
 * @param {import("./server.js").Flight[]} flights
 * @param {Set<string>} sites
 */
export function light(flights, sites) {
  for (const [element, { site, flight, day }] of pickable) {
    element.classList.toggle("lit", site ? sites.has(site) : flights.some((it) => (day ? it.day === day : it.number === flight)));
  }
}
