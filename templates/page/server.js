// Talks to the server, which holds the season. Actions go one at a time, in the order in which they were made.

/** @typedef {import("./dom.js").Card} Card */
/** @typedef {import("./dom.js").Table} Table */
/** @typedef {{field: string | null, text: string}} Fault */
/** @typedef {{svg: string, text: string}} Key */
/** @typedef {{key: string, label: string, example: string, text: string, is_of_aircraft: boolean}[]} Form */
/** @typedef {{number: number, day: number | null, title: string, aircraft: string, sites: string[], card: Card | null}} Flight */
/**
 * @typedef {{svg: string, legend: Key[], credit: string, notice: string, total_fuel_lb: number, total: string,
 *   change: string | null, totals: Card, cautions: Table, order: Table, caches: Table, fleet: Table, left_out: Table,
 *   flights: Flight[], places: Card[]}} View
 * @typedef {{name: string, sites: Record<string, string>[], fleet: {name: string, on: boolean, form: Form}[], warnings: string[]}} Season
 * @typedef {{svg: string, legend: Key[], warnings: string[], notes: string[],
 *   best: {position: string, shown: string, spot: number[], effect: string} | null}} Suggestion
 * @typedef {{sheet: string, crs: string, home: string} & Record<"columns" | "words" | "roles", Record<string, string>>} Choices
 * @typedef {{name: string, choices: Choices, sheets: string[], titles: string[], fields: string[][], roles: string[], words: string[],
 *   starters: {word: string, label: string, form: Form}[], faults: string[], warnings: string[], summary: string,
 *   sites: {name: string, role: string, position: string}[]}} Import
 * @typedef {{revision: number, version: number, season: Season | null, import: Import | null,
 *   planned: {version: number, revision: number, view: View | null} | null, ground: {revision: number, svg: string | null} | null,
 *   is_searching: boolean, progress: {stage: string, done: number, total: number} | null, failure: string | null,
 *   suggestion: Suggestion | null, can_undo: boolean, can_redo: boolean, kept: {card: Card, svg: string}[],
 *   input_changed: boolean, samples: string[], downloads: string[][], most_bytes: number}} State
 */

const RETRY_MS = 1500;
const STOPPED = "fuelcache has stopped, so nothing here can change or be saved. Start it again, and open its new address.";

/** Sends "change" when an action is answered or the server is lost, and "alert" with a fault that has no field. */
export const events = new EventTarget();
export const link = { waiting: 0, version: 0, stopped: "" };
/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/** @param {string} name */
const address = (name) => new URL(name, import.meta.url);

/** @param {string} text */
export function alert(text) {
  events.dispatchEvent(new CustomEvent("alert", { detail: text }));
}

/**
 * @param {string} name
 * @param {BodyInit} body
 * @returns {Promise<Fault[]>}
 */
function post(name, body) {
  link.waiting += 1;
  const answer = queue.then(async () => {
    try {
      const response = await fetch(address(name), { method: "POST", body });
      if (!response.ok) return [{ field: null, text: await response.text() }];
      const { faults, version } = await response.json();
      link.version = version ?? link.version;
      return faults;
    } catch {
      return [{ field: null, text: STOPPED }];
    } finally {
      link.waiting -= 1;
      events.dispatchEvent(new Event("change"));
    }
  });
  queue = answer;
  return answer;
}

/** @param {Fault[]} faults */
export const inWords = (faults) => faults.map(({ text }) => text).join(". ");

/** @param {Record<string, unknown>} action */
export const ask = (action) => post("act", JSON.stringify(action));

/**
 * For an action that has no field to show a fault beside.
 * @param {Record<string, unknown>} action
 */
export const act = async (action) => alert(inWords(await ask(action)));

/** @param {File} file */
export const upload = async (file) => alert(inWords(await post(`upload?name=${encodeURIComponent(file.name)}`, file)));

/**
 * The server answers once the search has ended.
 * @param {string} name
 */
export async function download(name) {
  await queue;
  const response = await fetch(address(`download?format=${name}`)).catch(() => undefined);
  if (!response?.ok) return alert(response ? await response.text() : STOPPED);
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), RETRY_MS);
}

/**
 * Gives `show` each new state. What the server leaves out, since it was sent before, is put back.
 * @param {(state: State) => void} show
 */
export async function follow(show) {
  /** @type {State | undefined} */
  let last;
  for (;;) {
    const query = `after=${last?.revision}&view=${last?.planned?.revision}&ground=${last?.ground?.revision}`;
    /** @type {State | undefined} */
    const state = await fetch(address(`state?${query}`)).then((it) => it.json()).catch(() => undefined);
    link.stopped = state ? "" : STOPPED;
    if (state?.planned) state.planned.view ??= last?.planned?.view ?? null;
    if (state?.ground) state.ground.svg ??= last?.ground?.svg ?? null;
    last = state ?? last;
    if (last) show(last);
    if (!state) await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}
