// Runs the page's core off the page's thread. It follows wasm-bindgen's script, and src/browser.rs is its other half.
"use strict";

/** The address of an empty script, which the page revokes when it sends a request. */
let signal = "";
/** @type {() => boolean | Promise<boolean>} */
let work = () => false;
let isWorking = false;

/** Resolves after the messages that are waiting. A timer would be slowed in a tab that is not in view. */
function nextTurn() {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}

/** @param {string} address */
function isRevoked(address) {
  try {
    importScripts(address);
    return false;
  } catch {
    return true;
  }
}

/** @type {(kind: string, ...values: unknown[]) => void} */
const tell = (kind, ...values) => postMessage({ kind, values });

const host = {
  answer: tell.bind(null, "answer"),
  show: tell.bind(null, "show"),
  store: tell.bind(null, "store"),
  // A busy worker gets no message and shares no memory, but it can find that an address is gone.
  is_called_away: () => signal !== "" && isRevoked(signal),
};

/**
 * Where the browser can suspend WebAssembly, a job pauses for each turn and is never called away.
 * wasm-bindgen has no option for that which also runs elsewhere, so its import is changed as the instance is made.
 * @param {WebAssembly.Module} module
 */
function startWithPauses(module) {
  const wasm = /** @type {any} */ (WebAssembly);
  const { Instance } = wasm;
  wasm.Instance = function (/** @type {WebAssembly.Module} */ module, /** @type {WebAssembly.Imports} */ imports) {
    for (const functions of Object.values(imports)) {
      for (const name of Object.keys(functions).filter((name) => name.includes("is_called_away"))) {
        functions[name] = new wasm.Suspending(() => nextTurn().then(() => 0));
      }
    }
    return new Instance(module, imports);
  };
  work = wasm.promising(wasm_bindgen.initSync({ module }).work);
}

/** @param {{module: WebAssembly.Module, canPause: boolean, probe: string}} start */
function start({ module, canPause, probe }) {
  if (canPause) {
    startWithPauses(module);
  } else {
    wasm_bindgen.initSync({ module });
    work = wasm_bindgen.work;
    // Some browsers let a worker see none of its page's addresses. A request then waits for the job.
    if (isRevoked(probe)) host.is_called_away = () => false;
  }
  wasm_bindgen.open();
}

async function keepWorking() {
  if (isWorking) return;
  isWorking = true;
  try {
    do await nextTurn();
    while (await work());
  } catch {
    return tell("fail", true);
  }
  isWorking = false;
}

onmessage = ({ data }) => {
  signal = data.signal;
  try {
    if (data.start) start(data.start);
    else if (data.ask) wasm_bindgen.ask(...data.ask);
    else wasm_bindgen.note_stored(data.failure);
    keepWorking();
  } catch {
    tell("fail", false);
  }
};
