// The start page: seasons to continue, and samples.
import { box, button, byId, fill, make, note, section } from "./dom.js";
import { act } from "./server.js";

/** @import {Menus} from "./types.js" */

/** @param {Menus} menus */
export function showStart({ earlier, samples }) {
  const seasons = earlier.map(({ name, seconds }, season) => {
    const when = new Date(seconds * 1000).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const isNewest = season === 0;
    const open = button(isNewest ? "Continue" : "Open", () => act({ do: "continue", season }), {
      className: isNewest ? "main" : "",
    });
    return box("line", box("grow", make("b", {}, name), note(`Last changed ${when}`)), open);
  });
  fill(byId("earlier"), seasons.length > 0 && section("Your seasons on this computer", ...seasons));
  const cards = samples.map(([label, about], sample) =>
    make("button", { type: "button", onclick: () => act({ do: "sample", sample }) }, make("b", {}, label), note(about)),
  );
  fill(byId("samples"), ...cards);
}
