// Starting a season: a sample, or a dropped site list with how to read it and an aircraft.
import { byId, button, field, fill, make, warnings } from "./dom.js";
import { figuresForm } from "./figures.js";
import { act, ask, alert, inWords } from "./server.js";

/** The table shows this many sites. The rest keep the roles that the file gives them. */
const MOST_ROWS = 300;

const [reading, aircraft] = [make("section", {}), make("section", {})];

/**
 * @param {string} id
 * @param {string[][]} options each a value and its label
 * @param {string} value
 * @param {(value: string) => unknown} choose
 */
function select(id, options, value, choose) {
  const list = make("select", { id }, ...options.map(([own, label]) => make("option", { value: own }, label ?? own)));
  return Object.assign(list, { value, onchange: () => choose(list.value) });
}

/**
 * @param {string[]} samples
 * @param {() => void} done
 */
export function showSamples(samples, done) {
  /** @param {number} sample */
  const open = (sample) => act({ do: "sample", sample }).then(done);
  fill(byId("samples"), ...samples.map((label, sample) => button(label, () => open(sample))));
}

/**
 * @param {import("./server.js").Import | null} file
 * @param {() => void} done
 */
export function showImport(file, done) {
  byId("choose").hidden = Boolean(file);
  byId("import").hidden = !file;
  if (!file) return [aircraft, byId("import")].forEach((part) => fill(part));
  const { choices, sites } = file;
  /** @param {Partial<import("./server.js").Choices>} change */
  const read = async (change) => alert(inWords(await ask({ do: "read", choices: Object.assign(choices, change) })));
  const roles = file.roles.map((role) => [role]);
  const titles = [["", "As found"], ...file.titles.map((title, at) => [String(at + 1), title || `Column ${at + 1}`])];

  const homes = [["", "Choose…"], ...sites.map(({ name }) => [name])];
  const crs = make("input", { id: "crs", value: choices.crs, placeholder: "EPSG:3031", onchange: () => read({ crs: crs.value }) });
  const main = [
    field("Home", select("home", homes, sites.find(({ role }) => role === "home")?.name ?? "", (home) => read({ home }))),
    file.sheets.length > 1 && field("Sheet", select("sheet", [["", "As found"], ...file.sheets.map((it) => [it])], choices.sheet, (sheet) => read({ sheet }))),
    ...file.words.map((word, at) =>
      field(`“${word}” means`, select(`word-${at}`, [["", "As found"], ...roles], choices.words[word] ?? "", (role) => read({ words: { ...choices.words, [word]: role } })))),
  ];
  const columns = file.fields.map(([key, label], at) =>
    field(label, select(`column-${at}`, titles, choices.columns[key] ?? "", (column) => read({ columns: { ...choices.columns, [key]: column } }))));
  const rows = sites.slice(0, MOST_ROWS).map(({ name, role, position }, at) => {
    const choice = role === "home" ? role : select(`role-${at}`, roles, role, (own) => read({ roles: { ...choices.roles, [name]: own } }));
    if (choice !== "home") choice.ariaLabel = `Role of ${name}`;
    return make("tr", {}, ...[name, choice, position].map((cell) => make("td", {}, cell)));
  });
  const isOpen = file.faults.length > 0 || (reading.querySelector("details")?.open ?? false);
  const details = make("details", { open: isOpen }, make("summary", {}, "Columns"), make("div", { className: "fields" }, ...columns, field("Coordinate system", crs)));
  const scrolled = reading.querySelector(".scroll")?.scrollTop ?? 0;
  const list = make("div", { className: "scroll" }, make("table", {}, ...rows));
  const said = warnings([...file.faults, ...file.warnings]);
  fill(reading, make("h2", {}, `1. The sites in ${file.name}`), make("p", {}, file.summary), ...said, make("div", { className: "fields" }, ...main), details, list);
  list.scrollTop = scrolled;

  /** @param {string} word */
  const showAircraft = (word) => {
    const { form } = file.starters.find((it) => it.word === word) ?? file.starters[0];
    const starters = field("Start from rough figures for a", select("starter", file.starters.map((it) => [it.word, it.label]), word, showAircraft));
    const figures = figuresForm(form, { do: "begin", starter: word }, "Plan", done, () => act({ do: "close_import" }));
    fill(aircraft, make("h2", {}, "2. The aircraft"), starters, figures);
  };
  if (!aircraft.hasChildNodes()) showAircraft(file.starters[0].word);
  if (!byId("import").hasChildNodes()) fill(byId("import"), reading, aircraft);
}
