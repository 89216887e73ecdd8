// What was typed into a form. It is held until the core takes it or the planner discards it, whatever is closed meanwhile.
import { inTurn, redraw } from "./core.js";
/** @import {Values} from "./types.js" */
/** @import {Action} from "./core.js" */

/**
 * @typedef {object} Form
 * @property {string} id it stays the same when what the form edits is renamed
 * @property {string} name that of what it edits
 * @property {string} [title] what to call that, where its name will not do
 * @property {(name: string, values: Values) => Action} actionFor
 * @property {Values} values those that are not taken yet
 * @property {Values} faults why, by the same keys
 * @property {Values} labels
 */

/** By the kind and the name of what each edits. @type {Map<string, Form>} */
const forms = new Map();
let count = 0;

/** @type {(kind: string, name: string, actionFor: Form["actionFor"]) => Form} */
export function formFor(kind, name, actionFor) {
  const form = forms.get(`${kind} ${name}`) ?? {
    id: `${kind}-${(count += 1)}`,
    name,
    actionFor,
    values: {},
    faults: {},
    labels: {},
  };
  forms.set(`${kind} ${name}`, form);
  return form;
}

export const refusedForms = () => [...forms.values()].filter(({ faults }) => Object.keys(faults).length > 0);
export const forgetForms = () => forms.clear();

/** @type {(form: Form, key: string) => void} */
export function discard(form, key) {
  delete form.values[key];
  delete form.faults[key];
  redraw();
}

/** A site's or an aircraft's form follows its new name. @type {(form: Form, name: string) => void} */
function rename(form, name) {
  const kind = form.id.split("-")[0];
  if (kind === "settings") return;
  forms.delete(`${kind} ${form.name}`);
  forms.set(`${kind} ${name}`, Object.assign(form, { name }));
}

/**
 * Returns whether any field was taken.
 * @param {Form} form
 * @param {Parameters<Parameters<typeof inTurn>[0]>[0]} post
 */
async function offer(form, post) {
  const sent = Object.entries(form.values).filter(([key]) => form.faults[key] !== HALF_A_DATE);
  if (sent.length === 0) return false;
  const faults = await post("act", JSON.stringify(form.actionFor(form.name, Object.fromEntries(sent))));
  let hasTaken = false;
  for (const [key, text] of sent) {
    const fault = faults.find(({ field }) => field === key || field === null);
    hasTaken ||= !fault;
    if (!fault && key === "name" && text.trim()) rename(form, text.trim());
    // It may have been typed over since.
    if (form.values[key] !== text) continue;
    if (fault) form.faults[key] = fault.text;
    else [form.values, form.faults].forEach((held) => delete held[key]);
  }
  return hasTaken;
}

export const HALF_A_DATE = "This date is not complete.";

/**
 * Sends one field, with all that its form still holds. What other forms hold may then be right too, so that is sent again.
 * @param {Form} form
 * @param {string} key
 * @param {string | undefined} text nothing for a date that is half typed
 */
export async function commit(form, key, text) {
  form.values[key] = text ?? "";
  delete form.faults[key];
  if (text === undefined) form.faults[key] = HALF_A_DATE;
  await inTurn(async (post) => {
    for (let hasTaken = await offer(form, post); hasTaken;) {
      hasTaken = false;
      for (const other of refusedForms()) hasTaken = (await offer(other, post)) || hasTaken;
    }
  });
  redraw();
}
