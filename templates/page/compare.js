// The Compare tab: a suggested site, the ranked caches, a checked plan, kept plans, and areas.
import { box, button, cardBody, drawing, legend, make, note, pickable, section, table, warnings } from "./dom.js";
import { entryForm, fileButton, select } from "./form.js";
import { act } from "./core.js";

/** @import {Card, Parts, Season, Suggestion} from "./types.js" */

const AREA_KINDS = [
  ["avoid", "Avoid"],
  ["within", "Stay within"],
];

/** @param {Suggestion} suggestion */
function suggested({ best, ...rest }) {
  const add =
    best &&
    button(
      "Put a cache there",
      () => act({ do: "add_site", values: { name: best.name, role: "cache", position: best.position } }),
      {
        className: "main",
      },
    );
  return section(
    best ? `The best place found: ${best.shown}` : "No place was found",
    best && make("p", { className: "change" }, best.effect),
    warnings(rest.warnings),
    box(
      "line",
      add,
      button("Close", () => act({ do: "cancel" })),
    ),
    legend(rest.legend),
    ...rest.notes.map(note),
  );
}

/** @type {(card: Card, shown: string | null | undefined) => HTMLElement} */
function ranking(card, shown) {
  const [ranked, ...others] = card.tables;
  /** @param {number} row */
  function propertiesOf(row) {
    const alternative = ranked.rows[row][1].replace(/ \*$/, "");
    return pickable(
      () => act({ do: "preview", alternative: alternative === shown ? null : alternative }),
      alternative === shown,
    );
  }
  const rows = box("ranking", table({ ...ranked, title: "" }, propertiesOf));
  rows.style.setProperty("--figures", String(ranked.columns.filter((column) => column.is_number).length));
  return section(
    ranked.title,
    note("Pick a row to see its plan on the map."),
    rows,
    cardBody({ ...card, tables: others }),
  );
}

/** @param {NonNullable<Parts["kept"]>} kept */
function keptPlans(kept) {
  const articles = kept.map(({ card, svg }) =>
    make(
      "article",
      {},
      drawing(svg),
      make("h3", {}, card.title),
      make("p", { className: "change" }, card.subtitle),
      cardBody({ ...card, tables: card.tables.slice(0, 1) }),
      box(
        "line",
        button("Go back to it", () => act({ do: "restore", kept: card.title })),
        button("Discard", () => act({ do: "discard", kept: card.title })),
      ),
    ),
  );
  const keep = entryForm("keep", [{ key: "name", label: "Keep this plan as", hint: "A name" }], "Keep", ({ name }) => ({
    do: "keep",
    name,
  }));
  return section("Kept plans", keep, make("div", { id: "kept" }, ...articles));
}

/** @param {Season} season */
function areaList({ areas }) {
  const lines = areas.map(({ name: area, is_avoided }) =>
    box(
      "line",
      box("grow", area),
      select(
        encodeURIComponent(`area-${area}`),
        AREA_KINDS,
        is_avoided ? "avoid" : "within",
        (kind) => act({ do: "area", area, is_avoided: kind === "avoid" }),
        { ariaLabel: `Use of ${area}` },
      ),
      button("Remove", () => act({ do: "remove_area", area }), { className: "link" }),
    ),
  );
  const about = note("Polygons from Google Earth or a GIS limit where a site is suggested. They do not limit flights.");
  return section("Areas to avoid, or to stay within", about, box("", ...lines), fileButton("Choose areas…", "area"));
}

/** @type {(season: Season, parts: Parts) => import("./dom.js").Child[]} */
export function compareTab(season, { suggestion, comparison, preview, kept }) {
  const cards = (preview?.cards ?? []).map((card) => section(card.title, note(card.subtitle), cardBody(card)));
  return [
    box(
      "line",
      button("Compare caches", () => act({ do: "compare" })),
    ),
    suggestion && suggested(suggestion),
    comparison && ranking(comparison, preview?.alternative),
    box("", warnings(preview?.warnings ?? []), ...cards),
    keptPlans(kept ?? []),
    areaList(season),
  ];
}
