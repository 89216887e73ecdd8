// Files that are chosen or dropped, and rows that are pasted.
import { alert, inTurn, inWords } from "./core.js";

/** @typedef {[path: string, file: File]} Part */

/** A folder with more files than this is no saved season. */
const MOST_PARTS = 500;

/** @type {(path: string, purpose: string) => string} */
const uploadOf = (path, purpose) => `upload?name=${encodeURIComponent(path)}&for=${purpose}`;

/** @type {(entry: FileSystemEntry, parts: Part[]) => Promise<void>} */
async function gather(entry, parts) {
  if (entry.isFile) {
    parts.push([
      entry.fullPath.slice(1),
      await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject)),
    ]);
    return;
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  while (parts.length <= MOST_PARTS) {
    /** @type {FileSystemEntry[]} */
    const some = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return;
    for (const inner of some) await gather(inner, parts);
  }
}

/**
 * @param {Part[]} parts
 * @param {string} purpose `area` or `merge`, or nothing to let the core find out
 * @param {number} mostBytes
 */
async function open(parts, purpose, mostBytes) {
  const large = parts.find(([, file]) => file.size > mostBytes);
  if (large)
    return alert(`${large[0]} is past the limit of ${mostBytes / 1e6} MB. Save only what is needed in a smaller file.`);
  if (parts.length > MOST_PARTS) return alert("That is too many files. Drop only the folder of the saved season.");
  const isSeason = parts.some(([path]) => path.includes("/") || ["page.toml", "pack.toml"].includes(path));
  // A scenario comes last, so that its site lists are there for it.
  const inOrder = parts.toSorted(([one], [other]) => Number(one.endsWith(".toml")) - Number(other.endsWith(".toml")));
  const faults = await inTurn(async (post) => {
    const faults = [];
    for (const [index, [path, file]] of inOrder.entries()) {
      const bytes = await file.arrayBuffer().catch(() => undefined);
      const own = isSeason ? (index === 0 ? "first-part" : "part") : purpose;
      const unread = { field: null, text: `${path} cannot be read. If it is a folder, zip it and drop the zip.` };
      faults.push(...(bytes ? await post(uploadOf(path, own), bytes) : [unread]));
    }
    return isSeason && faults.length === 0 ? post("act", JSON.stringify({ do: "open_folder" })) : faults;
  });
  alert(inWords(faults));
}

/** @param {Iterable<File>} files */
const asParts = (files) => [...files].map((file) => /** @type {Part} */ ([file.name, file]));

/** @param {() => number} mostBytes */
export function listenForFiles(mostBytes) {
  addEventListener("change", ({ target }) => {
    if (!(target instanceof HTMLInputElement && target.files)) return;
    open(asParts(target.files), target.name, mostBytes());
    target.value = "";
  });
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", async (event) => {
    event.preventDefault();
    const files = asParts(event.dataTransfer?.files ?? []);
    const entries = [...(event.dataTransfer?.items ?? [])].flatMap((item) => item.webkitGetAsEntry() ?? []);
    if (!entries.some((entry) => entry.isDirectory)) return open(files, "", mostBytes());
    /** @type {Part[]} */
    const parts = [];
    try {
      for (const entry of entries) await gather(entry, parts);
      open(parts, "", mostBytes());
    } catch {
      alert("This browser does not let the page read a folder. Zip the folder, and drop the zip.");
    }
  });
  // Rows from a spreadsheet are a site list, with tabs between their cells. One row that is pasted into a field is for that field.
  addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!text.trim().includes("\t")) return;
    event.preventDefault();
    if (event.target instanceof HTMLInputElement && !text.trim().includes("\n")) {
      event.target.setRangeText(
        text.trim().replaceAll("\t", ", "),
        event.target.selectionStart ?? 0,
        event.target.selectionEnd ?? 0,
        "end",
      );
      event.target.dispatchEvent(new Event("input"));
    } else {
      open(asParts([new File([text], "the pasted rows")]), "merge", mostBytes());
    }
  });
}
