// The drums that come by traverse, ship or airdrop.
import { act, redraw } from "./core.js";
import { box, button, grid, make, section } from "./dom.js";
import { entryForm } from "./form.js";
/** @import {Delivery, Season} from "./types.js" */

/** The key of the one whose form is open. */
let changing = "";

/** @param {string} key */
function change(key) {
  changing = key;
  redraw();
}

/** @param {Delivery} delivery */
function row({ key: delivery, values: { site, date, drums }, has_come, is_in_doubt }) {
  /** @type {(label: string, onclick: () => unknown) => HTMLElement} */
  const link = (label, onclick) => button(label, onclick, { className: "link" });
  const buttons = [
    link("Arrived", () => act({ do: "arrived", delivery, has_come: true })),
    is_in_doubt && link("Not yet", () => act({ do: "arrived", delivery, has_come: false })),
    link("Change", () => change(delivery === changing ? "" : delivery)),
    link("Remove", () => act({ do: "remove_delivery", delivery })),
  ];
  return make(
    "tr",
    {},
    ...[site, date, drums, has_come ? "In the log" : box("line", ...buttons)].map((cell) => make("td", {}, cell)),
  );
}

/** @param {Season} season */
export function deliveryList({ deliveries, fields, today }) {
  if (today === null || fields.delivery[0].options.length === 0) return false;
  const open = deliveries.find(({ key }) => key === changing);
  const form = open
    ? entryForm(
        encodeURIComponent(open.key),
        fields.delivery,
        "Change delivery",
        (values) => ({ do: "delivery", delivery: open.key, values }),
        { values: open.values, onTaken: () => change("") },
      )
    : entryForm("new-delivery", fields.delivery, "Add delivery", (values) => ({ do: "delivery", values }));
  return section("Deliveries", deliveries.length > 0 && grid(["Cache", "Due", "Drums", ""], deliveries.map(row)), form);
}
