// The Log tab: flights as they went and counts of drums, in order. Any of them can be corrected.
import { box, button, make, note, section, warnings } from "./dom.js";
import { entryForm, fieldsOf, fileButton, tick, today } from "./form.js";
import { formFor } from "./typed.js";
import { act, download, redraw } from "./core.js";

/** @import {Incoming, Season, State, Values} from "./types.js" */

/** The key of the entry whose form is open. */
let corrected = "";
/** For each entry that both sides changed, whether the log's own figures stay. @type {Map<string, boolean>} */
const keeps = new Map();

/** @param {string} key */
function correct(key) {
  corrected = key;

  redraw();
}

/** What a file from the field would do. @param {Incoming} file */
function incoming({ name, added, changed, known, warnings: doubts }) {
  /** @type {(key: string, keep: boolean, text: string) => HTMLElement} */
  const choice = (key, keep, text) =>
    make(
      "label",
      { className: "line" },
      tick(text, keeps.get(key) === keep, () => (keeps.set(key, keep), redraw())),
      `${keep ? "Keep" : "Take"}: ${text}`,
    );
  const changes = changed.map(({ key, before, after, is_disputed }) =>
    is_disputed
      ? box(
          "item open",
          note("You and the crew both changed this. Choose one."),
          choice(key, true, before),
          choice(key, false, after),
        )
      : box("item", make("p", {}, after), note(`It was: ${before}`)),
  );
  const isOpen = changed.some(({ key, is_disputed }) => is_disputed && !keeps.has(key));
  /** @param {Record<string, unknown>} action */
  const finish = async (action) => (await act(action)) && keeps.clear();
  const kept = [...keeps].filter(([, keep]) => keep).map(([key]) => key);
  return section(
    name,
    make("p", {}, `It adds ${added.length}, changes ${changed.length}, and has ${known} that the log has already.`),
    box(
      "line",
      button("Apply", () => finish({ do: "take_file", kept }), { className: "main", disabled: isOpen }),
      button("Cancel", () => finish({ do: "leave_file" })),
    ),
    box("", ...changes),
    box("", ...added.map((text) => box("item", text))),
    warnings(doubts),
  );
}

/** @type {(season: Season, state: State) => import("./dom.js").Child[]} */
export function logTab({ log, fields, warnings: doubts }, { parts }) {
  if (parts.incoming) return [incoming(parts.incoming)];
  const lines = log.map(({ key, text, form, values }) => {
    const isOpen = key === corrected;
    const line = box(
      "line",
      box("grow", text),
      button(isOpen ? "Done" : "Correct", () => correct(isOpen ? "" : key), { className: "link" }),
      button("Remove", () => act({ do: "remove_entry", key }), { className: "link" }),
    );
    const own = formFor("entry", key, (key, values) => ({ do: "entry", key, values }));
    own.title = text;
    const figures = isOpen && fieldsOf(own, fields[form], values);
    return make("div", { id: encodeURIComponent(key), className: isOpen ? "item open" : "item" }, line, figures);
  });
  /** @param {Values} values */
  const add = (values) => ({ do: "entry", values, today: today() });
  const hasCaches = fields.count[0].options.length > 0;
  return [
    warnings(log.length > 0 ? doubts : []),
    section(
      "What has happened so far",
      box("", ...lines),
      log.length === 0 && note("Nothing yet. Tick off flights on the Flights tab."),
    ),
    hasCaches && section("Enter a count", entryForm("count", fields.count, "Add count", add)),
    section("Enter a flight that was not planned", entryForm("unplanned", fields.flight, "Add flight", add)),
    box(
      "line",
      fileButton("Choose a workbook…", ""),
      log.length > 0 &&
        button("Close season", () => download("next-season.zip"), {
          title: "Next year's season, with the closing stock",
        }),
    ),
  ];
}
