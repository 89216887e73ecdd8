// Builds elements. Text only ever becomes a text node; markup comes only from the server's own SVG.

/** @typedef {{title: string, columns: {heading: string, is_number: boolean}[], rows: string[][]}} Table */
/** @typedef {{title: string, subtitle: string, warnings: string[], facts: {name: string, value: string}[], tables: Table[], notes: string[]}} Card */
/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {NoInfer<Partial<HTMLElementTagNameMap[Tag]>>} properties
 * @param {...Child} children
 * @returns {NoInfer<HTMLElementTagNameMap[Tag]>}
 */
export function make(tag, properties, ...children) {
  const element = document.createElement(tag);
  fill(element, ...children);
  return Object.assign(element, properties);
}

/**
 * Replaces what is in an element. The focus stays on the control with the same id.
 * @param {Element} element
 * @param {...Child} children
 */
export function fill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement?.id;
  element.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement & HTMLInputElement} */ (document.getElementById(id));
}

/** @param {string} markup */
export function svg(markup) {
  return make("template", { innerHTML: markup }).content;
}

/**
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {string} [className]
 */
export function button(label, onclick, className = "") {
  return make("button", { type: "button", onclick, className }, label);
}

/**
 * A labelled control, with room for a fault under it.
 * @param {string} label
 * @param {HTMLInputElement | HTMLSelectElement} control
 */
export function field(label, control) {
  return make("div", {}, make("label", { htmlFor: control.id }, label), control, make("p", { className: "fault" }));
}

/**
 * @param {Element} control
 * @param {string} text nothing clears the fault
 */
export function showFault(control, text) {
  control.setAttribute("aria-invalid", String(text !== ""));
  control.parentElement?.querySelector(".fault")?.replaceChildren(text);
}

/**
 * @param {Table} content
 * @param {(row: HTMLTableRowElement, index: number) => void} [prepare]
 */
export function table({ title, columns, rows }, prepare) {
  /** @param {number} column */
  const align = (column) => ({ className: columns[column].is_number ? "number" : "" });
  const lines = rows.map((cells) => make("tr", {}, ...cells.map((cell, at) => make("td", align(at), cell))));
  if (prepare) lines.forEach(prepare);
  const head = make("tr", {}, ...columns.map(({ heading }, at) => make("th", align(at), heading)));
  return make("table", {}, title && make("caption", {}, title), make("thead", {}, head), make("tbody", {}, ...lines));
}

/** @param {string[]} texts */
export function warnings(texts) {
  return texts.map((text) => make("p", { className: "warning" }, text));
}

/**
 * All of a card but its title.
 * @param {Card} card
 */
export function cardBody(card) {
  const facts = card.facts.flatMap(({ name, value }) => [make("dt", {}, name), make("dd", {}, value)]);
  const notes = card.notes.map((text) => make("p", { className: "note" }, text));
  return [...warnings(card.warnings), make("dl", {}, ...facts), ...card.tables.map((it) => table(it)), ...notes];
}
