// The Sites tab: a table of every site, and ways to add more.
import { box, button, controlOf, grid, make, note, pickable, section } from "./dom.js";
import { control, entryForm, faultOf, fileButton, idOf } from "./form.js";
import { editOf, pick, picked } from "./picking.js";
import { redraw } from "./server.js";

/** @import {Field, Season, Values} from "./types.js" */

const MOST_ROWS = 150;
/** These columns show even when they are empty. A picked site shows every field. */
const MAIN_KEYS = ["name", "role", "position", "payload_lb", "visits", "stock_drums"];

let filter = "";

/** @type {(site: Values, columns: Field[]) => HTMLElement[]} */
function siteRows(site, columns) {
  const name = `row ${site.name}`;
  const cells = columns.map((field) => {
    const applies = field.roles.length === 0 || field.roles.includes(site.role);
    return make("td", { className: field.key }, applies && control(name, field, site, editOf(site.name)));
  });
  const choose = () => pick({ site: site.name });
  const more = make(
    "td",
    {},
    button("⋯", choose, { className: "link", ariaLabel: `Pick ${site.name}`, title: "Every field, and Delete" }),
  );
  const faults = make("td", { colSpan: columns.length + 1 }, ...columns.map(({ key }) => faultOf(idOf(name, key))));
  return [
    make("tr", pickable(choose, site.name === picked.site), more, ...cells),
    make("tr", { className: "faults" }, faults),
  ];
}

/** @param {Season} season */
export function sitesTab({ sites, fields }) {
  const columns = fields.site.filter(({ key }) => MAIN_KEYS.includes(key) || sites.some((site) => site[key]));
  const matching = sites.filter(({ name }) => name.toLowerCase().includes(filter));
  const rows = matching.slice(0, MOST_ROWS).flatMap((site) => siteRows(site, columns));
  /** @param {Event} event */
  function oninput(event) {
    filter = controlOf(event).value.toLowerCase();
    redraw();
  }
  const find = make("input", {
    id: "find",
    type: "search",
    value: filter,
    placeholder: "Find a site",
    ariaLabel: "Find a site",
    oninput,
  });
  const [name, role, position] = fields.site;
  const roles = role.options
    .filter(([word]) => word !== "home")
    .sort(([one], [other]) => Number(other === "research") - Number(one === "research"));
  const newSite = [name, { ...role, options: roles }, { ...position, hint: "80 30 S, 170 15 E" }];
  return [
    section(
      "Add a site",
      entryForm("new-site", newSite, "Add site", (values) => ({ do: "add_site", values })),
    ),
    box(
      "line",
      find,
      box("grow", note("To paste rows from Excel, copy them with their headings and press Ctrl+V.")),
      fileButton("Merge a list…", "merge"),
    ),
    box("sheet", grid(["", ...columns.map(({ label }) => label)], rows)),
    matching.length > MOST_ROWS &&
      note(`These are the first ${MOST_ROWS} of ${matching.length} sites. Find the others by name.`),
  ];
}
