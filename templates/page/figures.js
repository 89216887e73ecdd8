// The form for an aircraft and its season.
import { button, byId, field, fill, make, showFault } from "./dom.js";
import { ask, inWords } from "./server.js";

/**
 * @param {import("./server.js").Form} fields
 * @param {Record<string, unknown>} action sent with the values
 * @param {string} verb
 * @param {() => unknown} done called when the form is taken or given up
 * @param {() => unknown} [cancel]
 */
export function figuresForm(fields, action, verb, done, cancel = done) {
  const inputs = fields.map(({ key, text, example }) => make("input", { id: `${action.do}-${key}`, name: key, value: text, placeholder: `like ${example}` }));
  /** @type {(title: string, isOfAircraft: boolean) => HTMLElement} */
  const group = (title, isOfAircraft) => {
    const own = fields.flatMap((it, at) => (it.is_of_aircraft === isOfAircraft ? [field(it.label, inputs[at])] : []));
    return make("fieldset", {}, make("legend", {}, title), make("div", { className: "fields" }, ...own));
  };
  const general = make("p", { className: "fault", role: "alert" });
  /** @param {Event} event */
  async function onsubmit(event) {
    event.preventDefault();
    const faults = await ask({ ...action, values: Object.fromEntries(inputs.map(({ name, value }) => [name, value])) });
    for (const input of inputs) showFault(input, inWords(faults.filter((fault) => fault.field === input.name)));
    fill(general, inWords(faults.filter((fault) => !fault.field)));
    inputs.find((input) => input.ariaInvalid === "true")?.focus();
    if (faults.length === 0) done();
  }
  const note = make("p", { className: "note" }, "Write each figure with its unit: lb or kg, kt or km/h, h or min.");
  const buttons = make("div", { className: "buttons" }, make("button", { className: "main" }, verb), button("Cancel", cancel));
  return make("form", { onsubmit }, note, group("The aircraft", true), group("The season", false), general, buttons);
}

/**
 * @param {import("./server.js").Form} fields
 * @param {number} aircraft
 */
export function editFigures(fields, aircraft) {
  const dialog = /** @type {HTMLDialogElement} */ (/** @type {HTMLElement} */ (byId("figures")));
  fill(dialog, make("h2", {}, "Figures"), figuresForm(fields, { do: "figures", aircraft }, "Apply", () => dialog.close()));
  dialog.showModal();
}
