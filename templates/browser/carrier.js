// Carries the page's requests to its core in a worker. In the one HTML file, it stands in for the page's own carrier.js.
import * as store from "./store.js";

/** @typedef {{isOk: boolean, bytes: Uint8Array<ArrayBuffer>}} Answer */

const NO_STORAGE = "this browser gives the page no storage, or its storage is full";
const FAILED =
  "That could not be done: the file may be damaged, or too large for this browser's memory. Your edits are safe.";
export const STOPPED = "The planner could not start in this browser. Use a recent Chrome, Edge, Firefox or Safari.";

/** Those that need not end a search. */
const PATIENT = ["map", "measure"];

/** @param {string} text */
const addressOf = (text) => URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
/** @param {string} id */
const textOf = (id) => document.getElementById(id)?.textContent ?? "";
const randomName = () => [...crypto.getRandomValues(new Uint32Array(3))].map((part) => part.toString(16)).join("");

async function compiled() {
  const letters = atob(textOf("core"));
  const zipped = new Uint8Array(letters.length);
  for (let index = 0; index < letters.length; index += 1) zipped[index] = letters.charCodeAt(index);
  const unzipped = new Blob([zipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(new Response(unzipped, { headers: { "content-type": "application/wasm" } }));
}

const core = { module: compiled(), script: addressOf(textOf("worker")), signal: addressOf(""), requests: 0 };
/** @type {Map<number, (answer: Answer) => void>} */
const unanswered = new Map();
/** The states that the page has not asked for yet. @type {{bytes: Uint8Array<ArrayBuffer>[], wake?: (value: unknown) => void}} */
const states = { bytes: [] };
/** The open season: its count in the core, its key in the store, and its last snapshot. @type {{count?: number, key: string, isEdited: boolean, zip?: Uint8Array<ArrayBuffer>}} */
let season = { key: "", isEdited: false };
/** @type {Promise<unknown>} */
let storing = Promise.resolve();
let worker = started();

/** @param {Promise<unknown>} attempt */
function noteStored(attempt) {
  storing = attempt
    .then(
      () => undefined,
      () => NO_STORAGE,
    )
    .then(async (failure) => (await worker).postMessage({ failure, signal: core.signal }));
}

/** What the core says, by its kind. @type {Record<string, (...values: any[]) => unknown>} */
const HEARD = {
  // An edit is stored before it is answered.
  async answer(id, isOk, bytes) {
    await storing;
    unanswered.get(id)?.({ isOk, bytes });
    unanswered.delete(id);
  },
  show(bytes) {
    states.bytes.push(bytes);
    states.wake?.(0);
  },
  store(count, lineage, name, isEdited, zip) {
    const key = count === season.count ? season.key : [lineage, randomName()].filter(Boolean).join("-");
    season = { count, key, isEdited, zip };
    if (isEdited) noteStored(store.put({ key, name, seconds: Date.now() / 1000, zip }));
  },
  // A core that has failed cannot go on, so a new one is given the last snapshot.
  async fail(wasSearching) {
    const { zip, key, isEdited } = season;
    const failed = worker;
    const lost = [...unanswered.values()];
    unanswered.clear();
    (await failed).terminate();
    if (core.requests === 0) return HEARD.show(new Uint8Array());
    season = { key: "", isEdited: false };
    worker = started();
    const lineage = isEdited ? key.split("-")[0] : "";
    if (zip) await ask(`upload?name=${lineage}&for=${wasSearching ? "recovered-idle" : "recovered"}`, zip);
    for (const answer of lost) answer({ isOk: false, bytes: new TextEncoder().encode(FAILED) });
  },
};

async function started() {
  const start = { module: await core.module, canPause: "Suspending" in WebAssembly, probe: addressOf("") };
  const own = new Worker(core.script);
  own.onmessage = ({ data }) => HEARD[data.kind](...data.values);
  own.postMessage({ start, signal: core.signal });
  noteStored(store.find(""));
  return own;
}

/** @type {(path: string, body: Uint8Array) => Promise<Answer>} */
async function ask(path, body) {
  const [name, query = ""] = path.split("?");
  const own = await worker;
  const id = (core.requests += 1);
  if (!PATIENT.includes(name)) {
    URL.revokeObjectURL(core.signal);
    core.signal = addressOf("");
  }
  own.postMessage({ ask: [id, name, query, body], signal: core.signal });
  return new Promise((resolve) => unanswered.set(id, resolve));
}

/** @type {(path: string, body?: BodyInit) => Promise<Response>} */
export async function carry(path, body) {
  const [name, query] = path.split("?");
  if (name === "seasons") return Response.json(await store.list().catch(() => []));
  if (name === "state") {
    await worker;
    while (states.bytes.length === 0) await new Promise((resolve) => (states.wake = resolve));
    return new Response(states.bytes.shift());
  }
  if (name === "continue") {
    const stored = await store.find(new URLSearchParams(query).get("season") ?? "");
    return carry(`upload?name=${stored?.key.split("-")[0]}&for=stored`, stored?.zip);
  }
  const { isOk, bytes } = await ask(path, new Uint8Array(await new Response(body).arrayBuffer()));
  return new Response(bytes, { status: isOk ? 200 : 409 });
}
