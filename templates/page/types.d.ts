// Generated from the page's replies by `UPDATE=1 cargo test`.
export type Values = Record<string, string>;
export type State = { revision: number, version: number, seasons_opened: number, parts: Parts, planned_version: number | null, is_searching: boolean, is_stopping: boolean,
/**
 * Whether there are edits that are neither stored nor downloaded.
 */
is_at_risk: boolean, progress: Progress | null, alerts: Array<string>, can_undo: boolean, can_redo: boolean, input_changed: boolean, menus: Menus, };
export type Parts = { season?: Season | null, plan?: Plan | null, ground?: string, areas?: Array<Outline>, suggestion?: Suggestion | null, comparison?: Card | null, preview?: Preview | null, kept?: Array<Kept> | null, import?: Import | null, incoming?: Incoming | null, };
export type Progress = { stage: string, done: number, total: number, };
export type Menus = { samples: Array<[string, string]>, version: string, downloads: Array<[string, string]>, most_bytes: number, };
export type Delivery = { key: string, values: { [key in string]: string }, has_come: boolean,
/**
 * Whether a count may have its drums in it.
 */
is_in_doubt: boolean, };
export type Merge = { summary: string,
/**
 * Each has a site, a field, and its text before and after.
 */
changes: Array<[string, string, string, string]>, };
export type Timeline = { steps: Array<Step>, today: number | null, rows: Array<Row>, };
export type Step = { label: string,
/**
 * A day off, or one that is held back for weather.
 */
is_spare: boolean, };
export type Row = { kind: RowKind, name: string, colour: string | null, spells: Array<Spell>, marks: Array<Mark>, };
export type RowKind = "Aircraft" | "Camp" | "Point" | "Cache";
export type Spell = { kind: SpellKind, first: number, last: number,
/**
 * For a base.
 */
site: string,
/**
 * For a stock: those with any fuel in them.
 */
drums: number, };
export type SpellKind = "Closed" | "Base" | "Stay" | "Stock";
export type Mark = { kind: MarkKind, step: number,
/**
 * The number of a planned flight.
 */
flight: number | null, text: string, };
export type MarkKind = "Planned" | "Flown" | "Delivery";
export type Outcome = { faults: Array<Fault>, version: number, };
export type Fault = {
/**
 * The key of a field that was not taken. With none, nothing was.
 */
field: string | null, text: string, };
export type ZoomedMap = { svg: string, };
export type Measurement = { text: string, };
export type Season = { name: string, fields: Forms, settings: { [key in string]: string }, fleet: Array<Aircraft>,
/**
 * Each has its word, its label, and the name that one more would have.
 */
starters: Array<[string, string, string]>, deliveries: Array<Delivery>, sites: Array<{ [key in string]: string }>, log: Array<Entry>,
/**
 * Each has its key and its calls.
 */
locks: Array<[string, string]>,
/**
 * The first day that is left, where the season has dates.
 */
today: string | null, areas: Array<Area>, warnings: Array<string>, };
export type Forms = { aircraft: Array<Field>, settings: Array<Field>, site: Array<Field>, flight: Array<Field>, count: Array<Field>, arrival: Array<Field>, delivery: Array<Field>, };
export type Field = { key: string, label: string,
/**
 * The heading that it starts, if any.
 */
group: string, hint: string, control: string,
/**
 * Each is a value and its label.
 */
options: Array<[string, string]>,
/**
 * The sites that have it. Empty for all.
 */
roles: Array<string>, };
export type Aircraft = { name: string, name_of_copy: string, on: boolean, values: { [key in string]: string }, };
export type Entry = { key: string, text: string, form: "flight" | "count" | "arrival", values: { [key in string]: string }, };
export type Area = { name: string, is_avoided: boolean, };
export type Outline = { path: string, is_avoided: boolean, };
export type Import = { name: string, choices: Choices, can_merge: boolean,
/**
 * How many more lists are waiting.
 */
waiting: number, starters: Array<[string, string]>,
/**
 * The fields for the season's dates, where the list has dates and the season has none.
 */
date_fields: Array<Field>, merge: Merge | null, sheets: Array<string>, titles: Array<string>, fields: Array<[string, string]>, roles: Array<string>, words: Array<string>, summary: string, faults: Array<string>, bad_rows: Array<BadRow>, bad_row_numbers: Array<number>, warnings: Array<string>, sites: Array<ListedSite>, svg: string | null, };
export type BadRow = { number: number, faults: Array<string>, cells: Array<string>, };
export type ListedSite = { name: string, role: string, position: string, };
export type Choices = { sheet: string, crs: string, columns: { [key in string]: string },
/**
 * The role for each of the list's own words, for single sites by name, and for those that have none.
 */
words: { [key in string]: string }, roles: { [key in string]: string }, role: string,
/**
 * The name of a site, or else a position.
 */
home: string, home_position: string,
/**
 * By the number of a row, the cells that were typed for it. With none, it is skipped.
 */
mends: { [key in string]: Array<string> },
/**
 * Whether its sites join the open season. If not, a new season starts with this aircraft.
 */
merge: boolean, starter: string, dates: { [key in string]: string }, };
export type Incoming = { name: string, added: Array<string>, changed: Array<Correction>, known: number, warnings: Array<string>, };
export type Correction = { key: string, before: string, after: string,
/**
 * The log had changed it too, so the planner must choose.
 */
is_disputed: boolean, };
export type Plan = { svg: string, legend: Array<LegendKey>, credit: string, notice: string, fingerprint: string, total_fuel_lb: number, total: string,
/**
 * Whether a plan that does not keep to the current one would be better.
 */
has_fresh_plan: boolean,
/**
 * Whether it runs past the season's end, which is not yet every aircraft's limit.
 */
overruns: boolean, served: string,
/**
 * The bill, and whether the season fits, where those are known.
 */
cost: string | null, fit: string | null, timeline: Timeline, timeline_svg: string, teams: Array<string>,
/**
 * For a download, by its name: what a device or a program will not take of it.
 */
limits: Array<[string, string]>, change: string | null, totals: Card, cautions: Table, tables: Array<Table>, flights: Array<Flight>,
/**
 * Where the aircraft are after each day.
 */
nights: Array<string>, places: Array<Card>, };
export type Flight = { number: number, id: number,
/**
 * The label that it was issued with, by which a request names it.
 */
key: string, date: string | null, day: number | null,
/**
 * Its aircraft in a fleet, and its team.
 */
who: string, calls: string, time: string, fuel: string, is_locked: boolean, sites: Array<string>, card: Card | null, };
export type LegendKey = { svg: string, text: string, };
export type Suggestion = { svg: string, legend: Array<LegendKey>, warnings: Array<string>, notes: Array<string>, best: BestSite | null, };
export type BestSite = { name: string, position: string, shown: string, spot: [number, number], effect: string, };
export type Preview = { cards: Array<Card>, svg: string,
/**
 * The label of its alternative in a comparison.
 */
alternative: string | null, warnings: Array<string>, };
export type Kept = { card: Card, svg: string, };
export type Card = { title: string, subtitle: string, warnings: Array<string>, facts: Array<Fact>, tables: Array<Table>, notes: Array<string>, };
export type Fact = { name: string, value: string, };
export type Table = { title: string, columns: Array<Column>, rows: Array<Array<string>>, };
export type Column = { heading: string, is_number: boolean, };
