// Keeps seasons in the browser's own storage, as the program keeps them in its data folder.

/** @typedef {{key: string, name: string, seconds: number, zip: Uint8Array<ArrayBuffer>}} Stored */

const SEASONS = "seasons";
/** @type {Promise<IDBDatabase> | undefined} */
let database;

function opened() {
  database ??= new Promise((resolve, reject) => {
    const request = indexedDB.open("fuelcache");
    request.onupgradeneeded = () => request.result.createObjectStore(SEASONS, { keyPath: "key" });
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  return database;
}

/**
 * Resolves once the browser has done all of it.
 * @template T
 * @param {IDBTransactionMode} mode
 * @param {(seasons: IDBObjectStore) => IDBRequest<T>} ask
 * @returns {Promise<T>}
 */
async function transact(mode, ask) {
  const transaction = (await opened()).transaction(SEASONS, mode);
  const request = ask(transaction.objectStore(SEASONS));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

/** @param {Stored} season */
export const put = (season) => transact("readwrite", (seasons) => seasons.put(season));

/** @type {(key: string) => Promise<Stored | undefined>} */
export const find = (key) => transact("readonly", (seasons) => seasons.get(key));

/** The newest first, without their files. */
export async function list() {
  /** @type {Stored[]} */
  const all = await transact("readonly", (seasons) => seasons.getAll());
  return all.map(({ key, name, seconds }) => ({ key, name, seconds })).sort((a, b) => b.seconds - a.seconds);
}
