// The shapes of what the server sends. src/serve/view.rs and src/export/page.rs write them.

/**
 * @typedef {object} Table
 * @property {string} title
 * @property {{heading: string, is_number: boolean}[]} columns
 * @property {string[][]} rows
 *
 * @typedef {object} Card
 * @property {string} title
 * @property {string} subtitle
 * @property {string[]} warnings
 * @property {{name: string, value: string}[]} facts
 * @property {Table[]} tables
 * @property {string[]} notes
 *
 * @typedef {{svg: string, text: string}} Key
 * @typedef {{field: string | null, text: string}} Fault
 * @typedef {Record<string, string>} Values
 *
 * @typedef {object} Field
 * @property {string} key
 * @property {string} label
 * @property {string} group the heading that it starts, if any
 * @property {string} hint
 * @property {"text" | "figure" | "choice" | "list" | "date"} control
 * @property {string[][]} options each a value and its label
 * @property {string[]} roles the sites that have it, or none for all
 *
 * @typedef {object} Season
 * @property {string} name
 * @property {Record<"aircraft" | "settings" | "site" | "flight" | "count", Field[]>} fields
 * @property {Values} settings
 * @property {{name: string, on: boolean, values: Values}[]} fleet
 * @property {Values[]} sites
 * @property {{is_count: boolean, values: Values}[]} log
 * @property {string[]} locks
 * @property {{name: string, is_avoided: boolean}[]} areas
 * @property {string[]} warnings
 *
 * @typedef {object} Flight
 * @property {number} number
 * @property {number | null} day
 * @property {string | null} aircraft
 * @property {string} calls
 * @property {string} time
 * @property {string} fuel
 * @property {boolean} is_locked
 * @property {string[]} sites
 * @property {Card | null} card
 *
 * @typedef {object} Plan
 * @property {string} svg
 * @property {Key[]} legend
 * @property {string} credit
 * @property {string} notice
 * @property {string} fingerprint
 * @property {number} total_fuel_lb
 * @property {string} total
 * @property {string | null} change
 * @property {Card} totals
 * @property {Table} cautions
 * @property {Table[]} tables
 * @property {Flight[]} flights
 * @property {string[]} nights where the aircraft are after each day
 * @property {Card[]} places
 *
 * @typedef {object} Suggestion
 * @property {string} svg
 * @property {Key[]} legend
 * @property {string[]} warnings
 * @property {string[]} notes
 * @property {{position: string, shown: string, spot: number[], effect: string} | null} best
 *
 * @typedef {object} Choices
 * @property {string} sheet
 * @property {string} crs
 * @property {Values} columns
 * @property {Values} words
 * @property {Values} roles
 * @property {string} role
 * @property {string} home
 * @property {string} home_position
 * @property {Record<string, string[]>} mends
 * @property {boolean} merge
 * @property {string} starter
 *
 * @typedef {object} Import
 * @property {string} name
 * @property {Choices} choices
 * @property {boolean} can_merge
 * @property {string[]} sheets
 * @property {string[]} titles
 * @property {string[][]} fields
 * @property {string[]} roles
 * @property {string[]} words
 * @property {string} summary
 * @property {string[]} faults
 * @property {{number: number, faults: string[], cells: string[]}[]} bad_rows
 * @property {number[]} bad_row_numbers
 * @property {string[]} warnings
 * @property {{name: string, role: string, position: string}[]} sites
 * @property {string | null} svg
 *
 * @typedef {object} Parts each is sent only when it changes
 * @property {Season | null} [season]
 * @property {Plan | null} [plan]
 * @property {string} [ground]
 * @property {{path: string, is_avoided: boolean}[]} [areas]
 * @property {Suggestion | null} [suggestion]
 * @property {Card | null} [comparison]
 * @property {{cards: Card[], svg: string, row?: number, warnings?: string[]} | null} [preview]
 * @property {{card: Card, svg: string}[] | null} [kept]
 * @property {Import | null} [import]
 *
 * @typedef {object} Menus
 * @property {string[][]} samples
 * @property {{name: string, seconds: number}[]} earlier
 * @property {string[][]} starters
 * @property {string[][]} downloads
 * @property {number} most_bytes
 *
 * @typedef {object} State
 * @property {number} revision
 * @property {number} version
 * @property {number} seasons_opened
 * @property {Parts} parts
 * @property {number | null} planned_version
 * @property {boolean} is_searching
 * @property {{stage: string, done: number, total: number} | null} progress
 * @property {string[]} alerts
 * @property {boolean} can_undo
 * @property {boolean} can_redo
 * @property {boolean} input_changed
 * @property {Menus} menus
 */

export {};
