// Fields, as the core describes them. Each is sent when it is complete, and shows its own fault.
import { ask, inWords, redraw } from "./core.js";
import { box, button, controlOf, make, typing } from "./dom.js";
import { commit, discard, formFor, refusedForms } from "./typed.js";
/** @import {Field, Values} from "./types.js" */
/** @import {Form} from "./typed.js" */
/** @import {Action} from "./core.js" */

/** @type {(form: Form, key: string) => string} */
export const idOf = (form, key) => encodeURIComponent(`${form.id}-${key}`);

/** @param {string | undefined} text */
export const fault = (text) => make("p", { className: "fault", role: "alert" }, text);

/** @type {(form: Form, key: string) => HTMLElement} */
export function faultOf(form, key) {
  const text = form.faults[key];
  const drop = text && button("Discard", () => discard(form, key), { className: "link" });
  return make("p", { className: "fault", role: "alert" }, text && `${text} `, drop);
}

/** The refusals whose fields are not in view. */
export function refusalsElsewhere() {
  return refusedForms().flatMap((form) =>
    Object.keys(form.faults)
      .filter((key) => !document.querySelector(`[id$="${idOf(form, key)}"]`))
      .map((key) => {
        const what = [form.title ?? form.name, form.labels[key]].filter(Boolean).join(", ");
        return box("", make("b", {}, `Not taken: ${what}, ${form.values[key]}`), faultOf(form, key));
      }),
  );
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

/** The date fields in which a key has been pressed since they were last sent. @type {WeakSet<Element>} */
const keyed = new WeakSet();

/**
 * @param {string} id
 * @param {string} value
 * @param {(value: string | undefined) => unknown} change it is given nothing for a date that is half typed
 * @param {Partial<HTMLInputElement>} [properties]
 */
export function input(id, value, change, properties = {}) {
  /** @param {Event} event */
  function finish(event) {
    const control = controlOf(event);
    const wasTyped = typing.delete(control) || event.type === "change";
    if (keyed.delete(control) && control.validity.badInput) change(undefined);
    else if (wasTyped) change(control.value);
  }
  return make("input", {
    id,
    value,
    autocomplete: "off",
    oninput: (event) => void typing.add(controlOf(event)),
    // A date changes at each key, through dates that nobody meant. So a typed one waits for Enter, or for the next field.
    onchange: (event) => void (keyed.has(controlOf(event)) || finish(event)),
    onkeydown(event) {
      if (controlOf(event).type !== "date") return;
      if (event.key === "Enter") finish(event);
      else keyed.add(controlOf(event));
    },
    onpointerdown: (event) => void (typing.has(controlOf(event)) || keyed.delete(controlOf(event))),
    onblur: finish,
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

/** @type {(label: string, control: HTMLElement, id?: string, below?: HTMLElement) => HTMLElement} */
export const labelled = (label, control, id = control.id, below = undefined) =>
  box("field", make("label", { htmlFor: id }, label), control, below);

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

/** `place` tells apart two controls for one field. @type {(form: Form, field: Field, values: Values, place?: string) => HTMLElement} */
export function control(form, field, values, place = "") {
  const { key, label } = field;
  const id = place + idOf(form, key);
  const value = form.values[key] ?? values[key] ?? "";
  form.labels[key] = label;
  /** @param {string | undefined} text */
  const change = (text) => commit(form, key, text);
  if (field.control === "choice") return select(id, field.options, value, change, { ariaLabel: label });
  if (field.control === "list") return orderedList(id, field, value, change);
  return input(id, value, change, {
    type: field.control === "date" ? "date" : "text",
    placeholder: field.hint,
    className: field.control,
    size: Math.min(40, Math.max(4, value.length + 1)),
    title: value,
    ariaLabel: label,
    ariaInvalid: String(key in form.faults),
  });
}

/** @type {(form: Form, fields: Field[], values: Values) => HTMLElement} */
export function fieldsOf(form, fields, values) {
  const parts = fields.flatMap((field) => [
    field.group && make("h3", {}, field.group),
    labelled(field.label, control(form, field, values), idOf(form, field.key), faultOf(form, field.key)),
  ]);
  return box("fields", ...parts);
}

/** What each form that has a button holds, by its id. @type {Map<string, {values: Values, key: string, fault: string, isSent: boolean}>} */
const entries = new Map();
const newKey = () => `page-${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;

/**
 * A form that is sent whole by its button, and emptied if that works.
 * @param {string} name
 * @param {Partial<Field>[]} fields
 * @param {string} verb
 * @param {(values: Values) => Action} actionFor
 * @param {{values?: Values, onTaken?: () => void}} [start]
 */
export function entryForm(name, fields, verb, actionFor, { values = {}, onTaken } = {}) {
  const entry = entries.get(name) ?? { values: { ...values }, key: newKey(), fault: "", isSent: false };
  entries.set(name, entry);
  const parts = fields.map(({ key = "", label = "", hint = "", options = [], control }) => {
    const id = encodeURIComponent(`${name}-${key}`);
    const value = entry.values[key] ?? options[0]?.[0] ?? "";
    /** @param {string} text */
    const hold = (text) => (entry.values[key] = text);
    if (options.length > 0) return labelled(label, select(id, options, value, hold, { name: key }));
    const type = control === "date" ? "date" : "text";
    const properties = { id, name: key, type, value, placeholder: hint, autocomplete: /** @type {const} */ ("off") };
    /** @param {Event} event */
    function oninput(event) {
      typing.add(controlOf(event));
      hold(controlOf(event).value);
    }
    return labelled(label, make("input", { ...properties, oninput }));
  });
  /** @param {Event} event */
  async function onsubmit(event) {
    event.preventDefault();
    if (entry.isSent) return;
    entry.isSent = true;
    const element = /** @type {HTMLFormElement} */ (event.currentTarget);
    const faults = await ask({
      key: entry.key,
      ...actionFor(/** @type {Values} */ (Object.fromEntries(new FormData(element)))),
    });
    Object.assign(entry, { fault: inWords(faults), isSent: false });
    if (faults.length === 0) {
      entries.delete(name);
      element.reset();
      onTaken?.();
    }
    redraw();
  }
  return make("form", { id: name, onsubmit }, box("line", ...parts, make("button", {}, verb)), fault(entry.fault));
}

/** The browser's date, like 2026-12-14. */
export const today = () => new Date().toLocaleDateString("sv");

const TODAY = { key: "date", label: "Today", control: "date", group: "", hint: "", options: [], roles: [] };

/** @param {string | null} date nothing where the season has no dates */
export const todayField = (date) =>
  date !== null &&
  fieldsOf(
    formFor("today", "", (_, { date }) => ({ do: "today", date: date || null })),
    [TODAY],
    { date },
  );

/**
 * A button that asks for a file. files.js sends it.
 * @param {string} label
 * @param {string} purpose `area` or `merge`, or nothing to let the core find out
 */
export function fileButton(label, purpose) {
  return make("label", { className: "button" }, label, make("input", { type: "file", name: purpose }));
}
