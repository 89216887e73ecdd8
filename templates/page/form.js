// Fields, as the server describes them. Each is sent as soon as it is changed, and shows its own fault.
import { box, button, controlOf, make } from "./dom.js";
import { act, ask, inWords, redraw } from "./server.js";

/** @import {Field, Values} from "./types.js" */
/** @typedef {Record<string, unknown>} Action */
/** @typedef {(values: Values) => Action} ActionFor */

/** By the id of a control or a form. @type {Map<string, string>} */
const faults = new Map();
/** What each form has had refused. It is sent again with the next field, since two figures may be right only together. @type {Map<string, Values>} */
const refused = new Map();

export function forgetFaults() {
  faults.clear();
  refused.clear();
}

/** @param {string} id */
export const faultOf = (id) => make("p", { className: "fault", role: "alert" }, faults.get(id));

/** @type {(form: string, key: string) => string} */
export const idOf = (form, key) => encodeURIComponent(`${form}-${key}`);

/**
 * Shows any fault beside the control with that `id`, and returns whether there was none.
 * @param {string} id
 * @param {Action} action
 */
export async function send(id, action) {
  const found = await ask(action);
  faults.set(id, inWords(found));
  redraw();
  return found.length === 0;
}

/**
 * @param {string} id
 * @param {string[][]} options each a value and perhaps its label
 * @param {string} value
 * @param {(value: string) => unknown} choose
 * @param {Partial<HTMLSelectElement>} [properties]
 */
export function select(id, options, value, choose, properties = {}) {
  const all = options.some(([own]) => own === value) ? options : [[value], ...options];
  const items = all.map(([own, label]) => make("option", { value: own }, label ?? own));
  /** @param {Event} event */
  const onchange = (event) => void choose(controlOf(event).value);
  return make("select", { id, value, onchange, ...properties }, ...items);
}

/**
 * @param {string} id
 * @param {string} value
 * @param {(value: string) => unknown} change
 * @param {Partial<HTMLInputElement>} [properties]
 */
export function input(id, value, change, properties = {}) {
  /** @param {Event} event */
  const onchange = (event) => void change(controlOf(event).value);
  return make("input", {
    id,
    value,
    onchange,
    autocomplete: "off",
    ariaInvalid: String(Boolean(faults.get(id))),
    ...properties,
  });
}

/** @type {(label: string, checked: boolean, change: (isOn: boolean) => unknown) => HTMLElement} */
export const tick = (label, checked, change) =>
  make("input", {
    type: "checkbox",
    checked,
    ariaLabel: label,
    title: label,
    onchange: (event) => void change(controlOf(event).checked),
  });

/** @type {(label: string, control: HTMLElement, id?: string) => HTMLElement} */
export const labelled = (label, control, id = control.id) =>
  box("field", make("label", { htmlFor: id }, label), control, faultOf(id));

/**
 * Several choices, in order.
 * @param {string} id
 * @param {Field} field
 * @param {string} value a line for each
 * @param {(value: string) => unknown} change
 */
function orderedList(id, field, value, change) {
  const items = value ? value.split("\n") : [];
  const chips = items.map((item, index) => {
    const others = items.filter((_, other) => other !== index);
    const swapped = [...others.slice(0, index - 1), item, ...others.slice(index - 1)];
    const earlier = index > 0 && button("←", () => change(swapped.join("\n")), { ariaLabel: `Move ${item} earlier` });
    return box(
      "chip",
      earlier,
      item,
      button("×", () => change(others.join("\n")), { ariaLabel: `Take out ${item}` }),
    );
  });
  const add = select(id, [["", field.hint], ...field.options], "", (item) => change([...items, item].join("\n")));
  return box("list", box("chips", ...chips), add);
}

/**
 * @param {string} form a name that no other form on the page has
 * @param {Field} field
 * @param {Values} values
 * @param {ActionFor} actionFor
 */
export function control(form, field, values, actionFor) {
  const id = idOf(form, field.key);
  const value = refused.get(form)?.[field.key] ?? values[field.key] ?? "";
  /** @param {string} text */
  async function change(text) {
    const isTyped = field.control !== "choice" && field.control !== "list";
    const earlier = refused.get(form) ?? {};
    const changes = { ...earlier, [field.key]: text };
    refused.set(form, changes);
    const isTaken = await send(id, actionFor(changes));
    if (isTaken) for (const key of Object.keys(changes)) faults.delete(idOf(form, key));
    if (refused.get(form) === changes) refused.set(form, isTaken ? {} : isTyped ? changes : earlier);
    redraw();
  }
  if (field.control === "choice") return select(id, field.options, value, change, { ariaLabel: field.label });
  if (field.control === "list") return orderedList(id, field, value, change);
  const type = field.control === "date" ? "date" : "text";
  return input(id, value, change, { type, placeholder: field.hint, className: field.control, ariaLabel: field.label });
}

/**
 * @param {string} name
 * @param {Field[]} fields
 * @param {Values} values
 * @param {ActionFor} actionFor
 */
export function form(name, fields, values, actionFor) {
  const parts = fields.flatMap((field) => [
    field.group && make("h3", {}, field.group),
    labelled(field.label, control(name, field, values, actionFor), idOf(name, field.key)),
  ]);
  return box("fields", ...parts);
}

/**
 * A form that is sent by its button, and emptied if that works.
 * @param {string} name
 * @param {Partial<Field>[]} fields
 * @param {string} verb
 * @param {ActionFor} actionFor
 */
export function entryForm(name, fields, verb, actionFor) {
  const parts = fields.map(({ key = "", label = "", hint = "", options = [], control }) => {
    const id = idOf(name, key);
    const items = options.map(([value, text]) => make("option", { value }, text));
    const typed = make("input", { id, name: key, type: control === "date" ? "date" : "text", placeholder: hint, autocomplete: "off" });
    return labelled(label, items.length > 0 ? make("select", { id, name: key }, ...items) : typed);
  });
  /** @param {Event} event */
  async function onsubmit(event) {
    event.preventDefault();
    const element = /** @type {HTMLFormElement} */ (event.currentTarget);
    const values = /** @type {Values} */ (Object.fromEntries(new FormData(element)));
    // A double click sends the same key twice, and so makes one entry.
    if (await send(name, { key: (element.dataset.key ??= `page-${crypto.randomUUID().slice(0, 13)}`), ...actionFor(values) })) {
      delete element.dataset.key;
      element.reset();
    }
  }
  return make("form", { id: name, onsubmit }, box("line", ...parts, make("button", {}, verb)), faultOf(name));
}

/** The browser's date, like 2026-12-14. */
export const today = () => new Date().toLocaleDateString("sv");

/** @param {string | null} date nothing where the season has no dates */
export const todayField = (date) => date !== null && labelled("Today", input("today", date, (date) => act({ do: "today", date: date || null }), { type: "date" }));

/**
 * A button that asks for a file. main.js sends it.
 * @param {string} label
 * @param {string} purpose `area` or `merge`, or nothing to let the server find out
 */
export function fileButton(label, purpose) {
  return make("label", { className: "button" }, label, make("input", { type: "file", name: purpose }));
}
