// The Compare tab: a suggested site, the ranked caches, a checked plan, kept plans, and areas.
import { box, button, cardBody, drawing, legend, make, note, pickable, section, table, warnings } from "./dom.js";
import { entryForm, fileButton, select } from "./form.js";
import { act } from "./server.js";

/** @import {Card, Parts, Season, Suggestion} from "./types.js" */

const AREA_KINDS = [
  ["avoid", "Avoid"],
  ["within", "Stay within"],
];

/** @param {Suggestion} suggestion */
function suggested({ best, ...rest }) {
  const add =
    best &&
    button("Put a cache there", () => act({ do: "add_site", values: { role: "cache", position: best.position } }), {
      className: "main",
    });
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

/** @type {(card: Card, shownRow: number | undefined) => HTMLElement} */
function ranking(card, shownRow) {
  const [ranked, ...others] = card.tables;
  /** @param {number} row */
  const propertiesOf = (row) =>
    pickable(() => act({ do: "preview", row: row === shownRow ? null : row }), row === shownRow);
  return section(
    ranked.title,
    note("Pick a row to see its plan on the map."),
    table({ ...ranked, title: "" }, propertiesOf),
    cardBody({ ...card, tables: others }),
  );
}

/** @param {NonNullable<Parts["kept"]>} kept */
function keptPlans(kept) {
  const articles = kept.map(({ card, svg }, index) =>
    make(
      "article",
      {},
      drawing(svg),
      make("h3", {}, card.title),
      make("p", { className: "change" }, card.subtitle),
      cardBody({ ...card, tables: card.tables.slice(0, 1) }),
      box(
        "line",
        button("Go back to it", () => act({ do: "restore", kept: index })),
        button("Discard", () => act({ do: "discard", kept: index })),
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
  const lines = areas.map(({ name, is_avoided }, area) =>
    box(
      "line",
      box("grow", name),
      select(
        `area-${area}`,
        AREA_KINDS,
        is_avoided ? "avoid" : "within",
        (kind) => act({ do: "area", area, is_avoided: kind === "avoid" }),
        { ariaLabel: `Use of ${name}` },
      ),
      button("Remove", () => act({ do: "remove_area", area }), { className: "link" }),
    ),
  );
  const about = note(
    "Drop polygons from Google Earth or a GIS on the page. They limit where a site is suggested, but not where aircraft fly.",
  );
  return section("Areas to avoid, or to stay within", about, box("", ...lines), fileButton("Choose areas…", "area"));
}

/** @type {(season: Season, parts: Parts) => import("./dom.js").Child[]} */
export function compareTab(season, { suggestion, comparison, preview, kept }) {
  const cards = (preview?.cards ?? []).map((card) => section(card.title, note(card.subtitle), cardBody(card)));
  return [
    box(
      "line",
      button("Compare caches", () => act({ do: "compare" })),
      box("grow", note("See what each cache saves, and what a candidate would.")),
    ),
    suggestion && suggested(suggestion),
    comparison && ranking(comparison, preview?.row),
    box("", warnings(preview?.warnings ?? []), ...cards),
    keptPlans(kept ?? []),
    areaList(season),
  ];
}
