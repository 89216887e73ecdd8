// The Log tab: flights as they went and counts of drums, in order. Any of them can be corrected.
import { box, button, make, note, section, warnings } from "./dom.js";
import { entryForm, fileButton, forgetFaults, form } from "./form.js";
import { act, redraw } from "./server.js";

/** @import {Season} from "./types.js" */

let corrected = -1;

/** @param {number} entry */
function correct(entry) {
  corrected = entry;
  forgetFaults();
  redraw();
}

/** @param {Season} season */
export function logTab({ log, fields, warnings: doubts }) {
  const lines = log.map(({ is_count, values }, entry) => {
    const isOpen = entry === corrected;
    const [cache, drums] = fields.count.map(({ key }) => values[key]);
    const line = box(
      "line",
      make("small", {}, String(entry + 1)),
      box("grow", is_count ? `Count at ${cache}: ${drums}` : values.Calls),
      button(isOpen ? "Done" : "Correct", () => correct(isOpen ? -1 : entry), { className: "link" }),
      button("Remove", async () => (await act({ do: "remove_entry", entry })) && correct(-1), { className: "link" }),
    );
    const own = is_count ? fields.count : fields.flight;
    return box(
      isOpen ? "item open" : "item",
      line,
      isOpen && form(`entry ${entry}`, own, values, (values) => ({ do: "entry", entry, values })),
    );
  });
  /** @param {import("./types.js").Values} values */
  const add = (values) => ({ do: "entry", values });
  const hasCaches = fields.count[0].options.length > 0;
  return [
    warnings(log.length > 0 ? doubts : []),
    section(
      "What has happened so far",
      box("", ...lines),
      log.length === 0 && note("Nothing yet. Tick off flights on the Flights tab."),
    ),
    hasCaches &&
      section(
        "Enter a count",
        note("A count replaces all that the log says of that cache until now."),
        entryForm("count", fields.count, "Add count", add),
      ),
    section("Enter a flight that was not planned", entryForm("unplanned", fields.flight, "Add flight", add)),
    section(
      "From the field",
      note("A workbook with ticks in it is added to this log."),
      fileButton("Choose a workbook…", ""),
    ),
  ];
}
