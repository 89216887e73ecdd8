// The start page: seasons to continue, and samples.
import { act, alert, get, inTurn, inWords } from "./core.js";
import { box, button, byId, fill, folded, make, note, section } from "./dom.js";
/** @import {Menus} from "./types.js" */
/** @typedef {{key: string, name: string, seconds: number}} Stored */

const MOST_SEASONS = 30;

/** @param {Stored} stored */
const lineageOf = ({ key }) => key.split("-")[0];
/** @param {Stored} stored */
const when = ({ seconds }) => new Date(seconds * 1000).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
/** @param {Stored} stored */
const open = async ({ key }) =>
  alert(inWords(await inTurn((post) => post(`continue?season=${encodeURIComponent(key)}`, ""))));

/** One entry for each season, which is its newest. A season that was begun again under one name keeps its older copies there. */
export async function showStored() {
  // The last edit may still be on its way to the store.
  /** @type {Stored[]} */
  const all = (await inTurn(() => get("seasons"))) ?? [];
  const newest = all.filter((stored) => all.find((other) => lineageOf(other) === lineageOf(stored)) === stored);
  const names = [...new Set(newest.map(({ name }) => name))].slice(0, MOST_SEASONS);
  const entries = names.map((name, index) => {
    const [season, ...older] = newest.filter((stored) => stored.name === name);
    const copies = older.map((copy) =>
      box(
        "",
        button(when(copy), () => open(copy), { className: "link" }),
      ),
    );
    return box(
      "line",
      box(
        "grow",
        make("b", {}, name),
        note(`Last changed ${when(season)}`),
        older.length > 0 && folded("Older copies", ...copies),
      ),
      button(index === 0 ? "Continue" : "Open", () => open(season), { className: index === 0 ? "main" : "" }),
    );
  });
  fill(byId("earlier"), entries.length > 0 && section("Your seasons on this computer", ...entries));
}

/** @param {Menus} menus */
export function showSamples({ samples }) {
  const cards = samples.map(([sample, about]) =>
    make(
      "button",
      { type: "button", onclick: () => act({ do: "sample", sample }) },
      make("b", {}, sample),
      note(about),
    ),
  );
  fill(byId("samples"), ...cards);
}
