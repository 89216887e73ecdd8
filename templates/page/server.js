// Talks to the server, which holds the season. Actions go one at a time, in the order in which they were made.

/** @import {Fault, State} from "./types.js" */

const RETRY_MS = 1500;
const STOPPED = "fuelcache has stopped. Start it again and choose Continue: your edits until now were saved.";

/** How many actions await an answer, the version that the last one made, and what went wrong. */
export const link = { waiting: 0, version: 0, stopped: "", alert: "" };
/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/** @param {string} name */
const address = (name) => new URL(name, import.meta.url);

/** Asks for the page to be drawn again. */
export const redraw = () => void dispatchEvent(new Event("redraw"));

/** @param {string} text nothing clears it */
export function alert(text) {
  link.alert = text;
  redraw();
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
      link.version = version;
      return faults;
    } catch {
      return [{ field: null, text: STOPPED }];
    } finally {
      link.waiting -= 1;
    }
  });
  queue = answer;
  return answer;
}

/** @param {Fault[]} faults */
export const inWords = (faults) => faults.map(({ text }) => text).join(" ");

/** The caller shows the faults, and asks for a redraw. @param {Record<string, unknown>} action */
export const ask = (action) => post("act", JSON.stringify(action));

/**
 * For an action that has no field to show a fault beside. Returns whether it worked.
 * @param {Record<string, unknown>} action
 */
export async function act(action) {
  const faults = await ask(action);
  alert(inWords(faults));
  return faults.length === 0;
}

/**
 * @param {File} file
 * @param {string} purpose `area` or `merge`, or nothing to let the server find out
 * @param {number} mostBytes
 */
export async function upload(file, purpose, mostBytes) {
  if (file.size > mostBytes) {
    return alert(
      `${file.name} is past the limit of ${mostBytes / 1e6} MB. Save only what is needed in a smaller file.`,
    );
  }
  alert(inWords(await post(`upload?name=${encodeURIComponent(file.name)}&for=${purpose}`, file)));
}

/**
 * The answer, or nothing if the server has stopped.
 * @param {string} name
 */
export function get(name) {
  return fetch(address(name))
    .then((response) => response.json())
    .catch(() => undefined);
}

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
 * Gives `show` each new state, with the parts that have not changed put back.
 * @param {(state: State) => void} show
 */
export async function follow(show) {
  /** @type {State | undefined} */
  let last;
  for (;;) {
    /** @type {State | undefined} */
    const state = await get(`state?after=${last?.revision}`);
    link.stopped = state ? "" : STOPPED;
    if (state) last = { ...state, parts: { ...last?.parts, ...state.parts } };
    if (last) show(last);
    if (!state) await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}
