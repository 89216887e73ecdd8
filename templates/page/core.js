// Talks to the page's core, which holds the season. Actions go one at a time, in the order in which they were made.
import { STOPPED, carry } from "./carrier.js";
/** @import {Fault, State} from "./types.js" */
/** @typedef {Record<string, unknown>} Action */

const RETRY_MS = 1500;

/** How many actions await an answer, the version that the last one made, and what went wrong. */
export const link = { waiting: 0, version: 0, stopped: "", alert: "" };
/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/** Asks for the page to be drawn again. */
export const redraw = () => void dispatchEvent(new Event("redraw"));

/** @param {string} text nothing clears it */
export function alert(text) {
  link.alert = text;
  redraw();
}

/** @type {(path: string, body: BodyInit) => Promise<Fault[]>} */
async function send(path, body) {
  try {
    const response = await carry(path, body);
    if (!response.ok) return [{ field: null, text: await response.text() }];
    const { faults, version } = await response.json();
    link.version = version;
    return faults;
  } catch {
    return [{ field: null, text: STOPPED }];
  }
}

/**
 * Runs `work` after all that was asked for before it.
 * @template T
 * @param {(post: typeof send) => Promise<T>} work
 */
export function inTurn(work) {
  link.waiting += 1;
  const done = queue.then(() => work(send)).finally(() => (link.waiting -= 1));
  queue = done.catch(() => undefined);
  return done;
}

/** @param {Fault[]} faults */
export const inWords = (faults) => [...new Set(faults.map(({ text }) => text))].join(" ");

/** The caller shows the faults, and asks for a redraw. @param {Action} action */
export const ask = (action) => inTurn((post) => post("act", JSON.stringify(action)));

/** For an action that has no field to show a fault beside. Returns whether it worked. @param {Action} action */
export async function act(action) {
  const faults = await ask(action);
  alert(inWords(faults));
  return faults.length === 0;
}

/** It does not wait for its turn. */
export const stop = () => send("act", JSON.stringify({ do: "cancel" }));

/** The answer, or nothing if the core has stopped. @param {string} path */
export const get = (path) =>
  carry(path)
    .then((response) => response.json())
    .catch(() => undefined);

/**
 * The core answers once the search has ended. Returns whether it worked.
 * @param {string} format the name of a download
 * @param {string} [team]
 */
export async function download(format, team = "") {
  await queue;
  const response = await carry(`download?format=${format}&team=${encodeURIComponent(team)}`).catch(() => undefined);
  if (!response?.ok) return Boolean(alert(response ? await response.text() : STOPPED));
  const href = URL.createObjectURL(new Blob([await response.blob()], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: team ? `${team}.txt` : format }).click();
  setTimeout(() => URL.revokeObjectURL(href), RETRY_MS);
  return true;
}

/**
 * Gives `show` each new state, with the parts that have not changed put back.
 * @param {(state: State | undefined) => void} show
 */
export async function follow(show) {
  /** @type {State | undefined} */
  let last;
  for (;;) {
    /** @type {State | undefined} */
    const state = await get(`state?after=${last?.revision}`);
    const fate = last?.is_at_risk ? " Your last edits were not saved." : last ? " Your edits were saved." : "";
    link.stopped = state ? "" : STOPPED + fate;
    if (state) last = { ...state, parts: { ...last?.parts, ...state.parts } };
    show(last);
    if (!state) await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}
