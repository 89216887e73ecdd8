// Builds elements. Text only ever becomes a text node, and markup comes only from the core's own SVG.

/** @import {Card, LegendKey, Table} from "./types.js" */
/** @typedef {Node | string | false | null | undefined} Child */

/** What each element was made with. @type {WeakMap<Node, Record<string, unknown>>} */
const madeWith = new WeakMap();

/** The fields that hold text which has not been sent. @type {WeakSet<Element>} */
export const typing = new WeakSet();

/** A child that is left out keeps its place, so that its neighbours are matched with their old selves. @param {Child} child */
const asNode = (child) => (child instanceof Node ? child : new Text(child || ""));

/**
 * @param {HTMLElement} element
 * @param {Record<string, unknown>} properties
 */
function assign(element, properties) {
  const before = madeWith.get(element);
  madeWith.set(element, properties);
  for (const [name, value] of Object.entries(properties)) {
    // Text that is being typed stays. A refused tick or choice must go back.
    if (name === "value" && typing.has(element) && element === document.activeElement) continue;
    const mustFollow = name === "checked" || (name === "value" && element instanceof HTMLSelectElement);
    if (before && before[name] === value && !mustFollow) continue;
    if (name.startsWith("data-")) element.setAttribute(name, String(value));
    else Reflect.set(element, name, value);
  }
}

/**
 * A handler must find its element through the event, since `fill` may keep an older one.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {NoInfer<Partial<HTMLElementTagNameMap[Tag]>> & Record<`data-${string}`, unknown>} properties
 * @param {...Child} children
 * @returns {NoInfer<HTMLElementTagNameMap[Tag]>}
 */
export function make(tag, properties, ...children) {
  const element = document.createElement(tag);
  element.append(...children.map(asNode));
  assign(element, properties);
  return element;
}

/** Elements of one shape can be changed into each other. @param {Node} node */
function shapeOf(node) {
  const properties = madeWith.get(node) ?? {};
  return [node.nodeName, properties.id, ...Object.keys(properties)].join(" ");
}

/**
 * Makes an element hold `children`. It changes what is there in place, so that a plan
 * which arrives takes away no focus, typed text, open menu or scroll position.
 * @param {Element} element
 * @param {...Child} children
 */
export function fill(element, ...children) {
  const present = [...element.childNodes];
  children.map(asNode).forEach((wanted, index) => {
    const old = present[index];
    const properties = madeWith.get(wanted);
    if (!old) {
      element.append(wanted);
    } else if (shapeOf(old) !== shapeOf(wanted)) {
      old.replaceWith(wanted);
    } else if (old instanceof HTMLElement && properties) {
      if (!("innerHTML" in properties)) fill(old, ...wanted.childNodes);
      assign(old, properties);
    } else if (old.nodeValue !== wanted.nodeValue) {
      old.nodeValue = wanted.nodeValue;
    }
  });
  for (const spare of present.slice(children.length)) spare.remove();
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement & HTMLInputElement} */ (document.getElementById(id));
}

/** @param {Event} event */
export const controlOf = (event) => /** @type {HTMLInputElement} */ (event.currentTarget);

/** @type {(className: string, ...children: Child[]) => HTMLElement} */
export const box = (className, ...children) => make("div", { className }, ...children);

/** @type {(title: string, ...children: Child[]) => HTMLElement} */
export const section = (title, ...children) => make("section", {}, make("h2", {}, title), ...children);

/** @type {(summary: string, ...children: Child[]) => HTMLElement} */
export const folded = (summary, ...children) => make("details", {}, make("summary", {}, summary), ...children);

/** @param {string} text */
export const note = (text) => make("p", { className: "note" }, text);

/** @param {string} markup the core's SVG */
export const drawing = (markup) => make("span", { className: "drawing", innerHTML: markup });

/** @param {LegendKey[]} keys */
export const legend = (keys) => box("legend", ...keys.map((key) => box("key", drawing(key.svg), key.text)));

/** @param {string[]} texts */
export const warnings = (texts) => box("", ...texts.map((text) => make("p", { className: "warning" }, text)));

/**
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {Partial<HTMLButtonElement>} [properties]
 */
export function button(label, onclick, properties = {}) {
  return make("button", { type: "button", onclick, className: "", ...properties }, label);
}

/**
 * The properties of a row that can be picked by pointer or by keyboard.
 * @param {() => unknown} pick
 * @param {boolean} isLit
 * @returns {Partial<HTMLTableRowElement>}
 */
export function pickable(pick, isLit) {
  return {
    tabIndex: 0,
    className: isLit ? "lit" : "",
    onclick: ({ target }) => void (target instanceof Element && !target.matches("input, select, button") && pick()),
    onkeydown: (event) => void (event.key === "Enter" && event.target === event.currentTarget && pick()),
  };
}

/**
 * @param {Child[]} headings
 * @param {HTMLElement[]} rows
 */
export function grid(headings, rows) {
  const cells = headings.map((it) => (it instanceof HTMLTableCellElement ? it : make("th", {}, it)));
  return box("wide", make("table", {}, make("thead", {}, make("tr", {}, ...cells)), make("tbody", {}, ...rows)));
}

/**
 * @param {Table} content
 * @param {(row: number) => Partial<HTMLTableRowElement>} [propertiesOf]
 */
export function table({ title, columns, rows }, propertiesOf = () => ({})) {
  /** @param {number} column */
  const align = (column) => ({ className: columns[column].is_number ? "number" : "" });
  const headings = columns.map(({ heading }, column) => make("th", align(column), heading));
  const lines = rows.map((cells, row) =>
    make("tr", propertiesOf(row), ...cells.map((cell, column) => make("td", align(column), cell))),
  );
  return box("", title && make("h3", {}, title), grid(headings, lines));
}

/** @param {Card["facts"]} pairs */
export function facts(pairs) {
  return make("dl", {}, ...pairs.flatMap(({ name, value }) => [make("dt", {}, name), make("dd", {}, value)]));
}

/**
 * All of a card but its title.
 * @param {Card} card
 */
export function cardBody(card) {
  const tables = card.tables.map((content) => table(content));
  return box("", warnings(card.warnings), facts(card.facts), ...tables, ...card.notes.map(note));
}

/** How many rows each long list shows. @type {Map<string, number>} */
const shownRows = new Map();

/**
 * The first of a long list's items, and a button for more.
 * @template T
 * @param {string} list
 * @param {T[]} items
 * @returns {[T[], Child]}
 */
export function paged(list, items) {
  const PAGE = 100;
  const count = shownRows.get(list) ?? PAGE;
  function more() {
    shownRows.set(list, count * 3);
    dispatchEvent(new Event("redraw"));
  }
  return [items.slice(0, count), items.length > count && button(`Show more (${count} of ${items.length})`, more)];
}
