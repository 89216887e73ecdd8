// The Sites tab: a table of every site, and ways to add more.
import { box, button, controlOf, grid, make, note, paged, pickable, section } from "./dom.js";
import { control, entryForm, faultOf, fileButton } from "./form.js";
import { formOfSite, pick, picked } from "./picking.js";
import { redraw } from "./core.js";

/** @import {Field, Season, Values} from "./types.js" */

/** These columns show even when they are empty. A picked site shows every field. */
const MAIN_KEYS = ["name", "role", "position", "payload_lb", "visits", "stock_drums"];

let filter = "";

/** @type {(site: Values, columns: Field[]) => HTMLElement[]} */
function siteRows(site, columns) {
  const form = formOfSite(site.name);
  const cells = columns.map((field) => {
    const applies = field.roles.length === 0 || field.roles.includes(site.role);
    return make("td", { className: field.key }, applies && control(form, field, site, "row-"));
  });
  const choose = () => pick({ site: site.name });
  const more = make(
    "td",
    {},
    button("⋯", choose, { className: "link", ariaLabel: `Pick ${site.name}`, title: "Every field, and Delete" }),
  );
  const faults = make("td", { colSpan: columns.length + 1 }, ...columns.map(({ key }) => faultOf(form, key)));
  return [
    make("tr", pickable(choose, form === picked.site), more, ...cells),
    make("tr", { className: "faults" }, faults),
  ];
}

/** @param {Season} season */
export function sitesTab({ sites, fields }) {
  const columns = fields.site.filter(({ key }) => MAIN_KEYS.includes(key) || sites.some((site) => site[key]));
  const matching = sites.filter(({ name }) => name.toLowerCase().includes(filter));
  const [shown, more] = paged("sites", matching);
  const rows = shown.flatMap((site) => siteRows(site, columns));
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
      box("grow", note("Ctrl+V adds rows from Excel, with their headings.")),
      fileButton("Merge a list…", "merge"),
    ),
    box("sheet", grid(["", ...columns.map(({ label }) => label)], rows)),
    more,
  ];
}
