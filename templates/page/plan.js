// The Plan tab, with the aircraft, the caches and the totals, and the Settings tab.
import { box, button, cardBody, folded, legend, make, note, pickable, section, table, warnings } from "./dom.js";
import { fieldsOf, select, tick } from "./form.js";
import { formFor } from "./typed.js";
import { pick, picked } from "./picking.js";
import { act, redraw } from "./core.js";

/** @import {Plan, Season, Table} from "./types.js" */

const CAUTIONS_IN_VIEW = 2;

/** The form that is open, and the starter for the next aircraft. @type {{open?: import("./typed.js").Form, starter: string}} */
const fleet = { starter: "" };

/** @param {string} name */
const formOfAircraft = (name) =>
  formFor("aircraft", name, (aircraft, values) => ({ do: "aircraft", aircraft, values }));

/** @param {string} [name] */
function openAircraft(name) {
  fleet.open = name === undefined ? undefined : formOfAircraft(name);
  redraw();
}

/** @param {Season} season */
function aircraftList({ fleet: all, fields, starters }) {
  const lines = all.map(({ name: aircraft, name_of_copy, on, values }) => {
    const form = formOfAircraft(aircraft);
    const isOpen = form === fleet.open;
    const line = box(
      "line",
      tick(`Use ${aircraft}`, on, (isOn) => act({ do: "switch_aircraft", aircraft, on: isOn })),
      make("b", { className: "grow" }, aircraft),
      button(isOpen ? "Done" : "Edit", () => openAircraft(isOpen ? undefined : aircraft), {
        className: "link",
        ariaExpanded: String(isOpen),
      }),
      button("Copy", () => act({ do: "copy_aircraft", aircraft, name: name_of_copy }), { className: "link" }),
      button("Remove", () => act({ do: "remove_aircraft", aircraft }), { className: "link" }),
    );
    const caution = isOpen && note("Enter your operator's own figures. Those that come with fuelcache are rough.");
    return make(
      "div",
      { id: form.id, className: isOpen ? "item open" : "item" },
      line,
      caution,
      isOpen && fieldsOf(form, fields.aircraft, values),
    );
  });
  const chosen = () => starters.find(([word]) => word === fleet.starter) ?? starters[0];
  const kinds = select("kind", starters, chosen()[0], (word) => (fleet.starter = word), {
    ariaLabel: "Kind of aircraft to add",
  });
  async function add() {
    const [starter, , name] = chosen();
    if (await act({ do: "add_aircraft", starter, name })) openAircraft(name);
  }
  return section("Aircraft", box("", ...lines), box("line", kinds, button("Add aircraft", add)));
}

/** @param {Season} season */
function cacheList({ sites }) {
  const caches = sites.filter(({ role }) => role !== "home" && role !== "research");
  const lines = caches.map(({ name, role }) =>
    box(
      "line",
      tick(`Use ${name}`, role !== "candidate", (on) => act({ do: "switch", site: name, on })),
      button(name, () => pick({ site: name }), { className: "link" }),
      make("small", {}, role),
    ),
  );
  return lines.length > 0 && section("Caches and stations in use", box("columns", ...lines));
}

/** @param {Table} cautions */
function cautionList({ title, rows }) {
  const lines = rows.map(([site, text]) => make("p", { className: "warning" }, make("b", {}, site), " ", text));
  const more = lines.splice(CAUTIONS_IN_VIEW);
  return rows.length > 0 && section(title, ...lines, more.length > 0 && folded(`${more.length} more`, ...more));
}

/** A row that starts with a site's name, and perhaps a remark, picks that site. @type {(content: Table, season: Season) => HTMLElement | false} */
function tableOfSites(content, season) {
  /** @param {number} row */
  const propertiesOf = (row) => {
    const cell = content.rows[row][0];
    const site =
      season.sites.find(({ name }) => name === cell) ?? season.sites.find(({ name }) => cell.startsWith(`${name} (`));
    return site ? pickable(() => pick({ site: site.name }), site.name === picked.site?.name) : {};
  };
  return content.rows.length > 0 && section(content.title, table({ ...content, title: "" }, propertiesOf));
}

/** @type {(season: Season, plan: Plan | null | undefined) => import("./dom.js").Child[]} */
export function planTab(season, plan) {
  const results = plan && [
    cautionList(plan.cautions),
    plan.overruns && button("Make the season's end a limit", () => act({ do: "hold_to_end" })),
    section("Totals", cardBody({ ...plan.totals, warnings: [] })),
    ...plan.tables.map((content) => tableOfSites(content, season)),
    section(
      "Map key",
      legend(plan.legend),
      note(plan.credit),
      make("p", { id: "notice", className: "note" }, plan.notice),
    ),
  ];
  return [
    warnings(plan?.totals.warnings ?? []),
    season.warnings.length > 0 &&
      folded(`Warnings about your figures (${season.warnings.length})`, warnings(season.warnings)),
    aircraftList(season),
    cacheList(season),
    ...(results ?? []),
  ];
}

/** @param {Season} season */
export function settingsTab({ fields, settings }) {
  return [
    section(
      "The season",
      fieldsOf(
        formFor("settings", "", (_, values) => ({ do: "settings", values })),
        fields.settings,
        settings,
      ),
    ),
  ];
}
