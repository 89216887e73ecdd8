// The Plan tab, with the aircraft, the caches and the totals, and the Settings tab.
import { box, button, cardBody, folded, legend, make, note, pickable, section, table, warnings } from "./dom.js";
import { forgetFaults, form, select, tick } from "./form.js";
import { pick, picked } from "./picking.js";
import { act, redraw } from "./server.js";

/** @import {Plan, Season, Table} from "./types.js" */

const CAUTIONS_IN_VIEW = 2;

/** The aircraft whose form is open, and the starter for the next one. */
const fleet = { open: -1, starter: "" };

/** @param {number} aircraft */
function openAircraft(aircraft) {
  fleet.open = aircraft;
  forgetFaults();
  redraw();
}

/** @type {(season: Season, starters: string[][]) => HTMLElement} */
function aircraftList(season, starters) {
  const lines = season.fleet.map(({ name, on, values }, aircraft) => {
    const isOpen = aircraft === fleet.open;
    const line = box(
      "line",
      tick(`Use ${name}`, on, (isOn) => act({ do: "switch_aircraft", aircraft, on: isOn })),
      make("b", { className: "grow" }, name),
      button(isOpen ? "Done" : "Edit", () => openAircraft(isOpen ? -1 : aircraft), {
        className: "link",
        ariaExpanded: String(isOpen),
      }),
      button("Copy", () => act({ do: "copy_aircraft", aircraft }), { className: "link" }),
      button("Remove", async () => (await act({ do: "remove_aircraft", aircraft })) && openAircraft(-1), {
        className: "link",
      }),
    );
    const figures =
      isOpen &&
      form(`aircraft ${aircraft}`, season.fields.aircraft, values, (values) => ({ do: "aircraft", aircraft, values }));
    return box(isOpen ? "item open" : "item", line, figures);
  });
  const starter = fleet.starter || starters[0][0];
  const kinds = select("kind", starters, starter, (word) => (fleet.starter = word), {
    ariaLabel: "Kind of aircraft to add",
  });
  const add = async () =>
    (await act({ do: "add_aircraft", starter: fleet.starter || starter })) && openAircraft(season.fleet.length);
  const caution = note("A new aircraft has rough figures. Edit it, and enter your operator's own.");
  return section("Aircraft", box("", ...lines), box("line", kinds, button("Add aircraft", add)), caution);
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
    return site ? pickable(() => pick({ site: site.name }), site.name === picked.site) : {};
  };
  return content.rows.length > 0 && section(content.title, table({ ...content, title: "" }, propertiesOf));
}

/** @type {(season: Season, plan: Plan | null | undefined, starters: string[][]) => import("./dom.js").Child[]} */
export function planTab(season, plan, starters) {
  const results = plan && [
    cautionList(plan.cautions),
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
    aircraftList(season, starters),
    cacheList(season),
    ...(results ?? []),
  ];
}

/** @param {Season} season */
export function settingsTab({ fields, settings }) {
  return [
    section(
      "The season",
      form("settings", fields.settings, settings, (values) => ({ do: "settings", values })),
    ),
  ];
}
