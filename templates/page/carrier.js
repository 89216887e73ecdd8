// Carries the page's requests to the program, over HTTP.

export const STOPPED = "fuelcache has stopped. Start it again, and choose Continue.";

/** @type {(path: string, body?: BodyInit) => Promise<Response>} */
export const carry = (path, body) =>
  fetch(new URL(path, import.meta.url), { method: body === undefined ? "GET" : "POST", body });
