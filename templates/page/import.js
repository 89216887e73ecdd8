// A site list that was dropped: how to read it, its bad rows, its home, and its sites on a map.
import { act, ask, inWords, redraw } from "./core.js";
import { box, button, drawing, folded, grid, make, note, paged, section, warnings } from "./dom.js";
import { fault, input, labelled, select } from "./form.js";
/** @import {Choices, Import} from "./types.js" */
/** @typedef {(change: Partial<Choices>) => unknown} Read */

/** Why the list was not taken. */
let refusal = "";
const AS_FOUND = ["", "As found"];

/** @type {(file: Import, read: Read) => HTMLElement} */
function badRows({ bad_rows, bad_row_numbers, titles, choices }, read) {
  /** @param {Record<string, string[]>} mends no cells skip the row */
  const mend = (mends) => read({ mends: { ...choices.mends, ...mends } });
  const rows = bad_rows.map(({ number, faults, cells }) => {
    const texts = Array.from({ length: Math.max(cells.length, titles.length) }, (_, column) => cells[column] ?? "");
    const fields = texts.map((text, column) => {
      /** @param {string | undefined} typed */
      const change = (typed) => mend({ [number]: Object.assign(texts, { [column]: typed }) });
      return labelled(titles[column] || `Column ${column + 1}`, input(`mend-${number}-${column}`, text, change));
    });
    const heading = box(
      "line",
      make("h3", { className: "grow" }, `Row ${number}`),
      button("Skip this row", () => mend({ [number]: [] })),
    );
    return make(
      "div",
      { id: `row-${number}`, className: faults.length > 0 ? "bad-row" : "item open" },
      heading,
      ...faults.map((text) => make("p", { className: "fault" }, text)),
      box("fields", ...fields),
    );
  });
  const everyRow = Object.fromEntries(bad_row_numbers.map((number) => [number, []]));
  const skipped = Object.keys(choices.mends).filter((number) => choices.mends[number].length === 0);
  const mendedOnly = Object.fromEntries(Object.entries(choices.mends).filter(([, cells]) => cells.length > 0));
  return box(
    "",
    box("", ...rows),
    bad_row_numbers.length > 1 &&
      button(`Skip all ${bad_row_numbers.length} rows that cannot be read`, () => mend(everyRow)),
    skipped.length > 0 &&
      box(
        "line",
        note(`Skipped rows: ${skipped.join(", ")}.`),
        button("Read them again", () => read({ mends: mendedOnly }), { className: "link" }),
      ),
  );
}

/** @type {(file: Import, read: Read) => HTMLElement} */
function mainChoices(file, read) {
  const { choices, sites, starters } = file;
  const roles = [AS_FOUND, ...file.roles.map((role) => [role])];
  const home = choices.home_position ? "" : (sites.find(({ role }) => role === "home")?.name ?? "");
  const homes = [["", "Choose…"], ...(choices.merge ? [] : sites).map(({ name }) => [name])];
  const uses = [
    ["", "Start a new season"],
    ["merge", "Add to the open season"],
  ];
  const forNewSeason = [
    labelled(
      "Home",
      select("home", homes, home, (home) => read({ home, home_position: "" })),
    ),
    labelled(
      "Or type where home is",
      input("home-position", choices.home_position, (home_position) => read({ home_position, home: "" }), {
        placeholder: "77 51 S, 166 40 E",
      }),
    ),
    labelled(
      "First aircraft",
      select("starter", starters, choices.starter || starters[0][0], (starter) => read({ starter })),
    ),
  ];
  const words = file.words.map((word, index) =>
    labelled(
      `“${word}” means`,
      select(`word-${index}`, roles, choices.words[word] ?? "", (role) =>
        read({ words: { ...choices.words, [word]: role } }),
      ),
    ),
  );
  const sheets = [AS_FOUND, ...file.sheets.map((name) => [name])];
  return box(
    "fields",
    file.can_merge &&
      labelled(
        "Use these sites to",
        select("use", uses, choices.merge ? "merge" : "", (use) => read({ merge: use !== "" })),
      ),
    ...forNewSeason.map((field) => !choices.merge && field),
    labelled(
      "Sites with no role are",
      select("role", roles, choices.role, (role) => read({ role })),
    ),
    file.sheets.length > 1 &&
      labelled(
        "Sheet",
        select("sheet", sheets, choices.sheet, (sheet) => read({ sheet, mends: {} })),
      ),
    ...words,
    file.date_fields.length > 0 && make("h3", {}, "Dates"),
    ...file.date_fields.map(({ key, label, hint, control }) =>
      labelled(
        label,
        input(
          `dates-${key}`,
          choices.dates[key] ?? "",
          (text = "") => read({ dates: { ...choices.dates, [key]: text } }),
          { type: control === "date" ? "date" : "text", placeholder: hint },
        ),
      ),
    ),
  );
}

/** @type {(file: Import, read: Read) => HTMLElement} */
function columns({ titles, fields, choices }, read) {
  const options = [AS_FOUND, ...titles.map((title, column) => [String(column + 1), title || `Column ${column + 1}`])];
  const pickers = fields.map(([key, label], index) =>
    labelled(
      label,
      select(`column-${index}`, options, choices.columns[key] ?? "", (column) =>
        read({ columns: { ...choices.columns, [key]: column } }),
      ),
    ),
  );
  const system = input("crs", choices.crs, (crs) => read({ crs }), { placeholder: "EPSG:3031" });
  return folded("Columns", box("fields", ...pickers, labelled("Coordinate system", system)));
}

/** @type {(file: Import, read: Read) => HTMLElement} */
function siteTable({ sites, roles, choices }, read) {
  const options = roles.map((role) => [role]);
  const [shown, more] = paged("import", sites);
  const rows = shown.map(({ name, role, position }, index) => {
    const picker = select(`role-${index}`, options, role, (own) => read({ roles: { ...choices.roles, [name]: own } }), {
      ariaLabel: `Role of ${name}`,
    });
    return make("tr", {}, ...[name, role === "home" ? role : picker, position].map((cell) => make("td", {}, cell)));
  });
  return box("", grid(["Site", "Role", "Position"], rows), more);
}

/** @param {NonNullable<Import["merge"]>} merge */
function mergePreview({ summary, changes }) {
  const [shown, more] = paged("merge", changes);
  const rows = shown.map((cells) => make("tr", {}, ...cells.map((cell) => make("td", {}, cell))));
  return box(
    "",
    make("p", { className: "change" }, summary),
    rows.length > 0 && grid(["Site", "Field", "Now", "New"], rows),
    more,
  );
}

/** @param {import("./core.js").Action} action */
async function send(action) {
  refusal = inWords(await ask(action));
  redraw();
}

/** @param {Import} file */
export function importPage(file) {
  /** @type {Read} */
  const read = (change) => send({ do: "read", choices: Object.assign(file.choices, change) });
  const begin = button(file.choices.merge ? "Apply" : "Plan", () => send({ do: "begin", file: file.name }), {
    className: "main",
  });
  function cancel() {
    refusal = "";
    act({ do: "close_import", file: file.name });
  }
  const reading = section(
    `The sites in ${file.name}`,
    note(file.summary),
    warnings([...file.faults, ...file.warnings]),
    file.merge && mergePreview(file.merge),
    badRows(file, read),
    mainChoices(file, read),
    columns(file, read),
    siteTable(file, read),
  );
  const waiting = file.waiting > 0 && note(`Lists that are waiting: ${file.waiting}`);
  const buttons = box("actions", fault(refusal), box("line", begin, button("Cancel", cancel), waiting));
  return [box("chart", file.svg && drawing(file.svg)), box("panel", box("scroll", reading), buttons)];
}
