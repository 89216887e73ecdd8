// The Flights tab: the order of flying, by day, where flights are ticked off and locked.
import { box, button, grid, make, note, pickable, section } from "./dom.js";
import { fileButton, tick } from "./form.js";
import { lit, pick, picked } from "./picking.js";
import { act, redraw } from "./server.js";

/** @import {Flight, Plan, Season} from "./types.js" */

const HEADINGS = ["Flown", "No.", "Calls", "Time", "Fuel", "Lock"];

/** Ticks are sent together, since each would change the plan and its numbers. They hold for one plan only. */
const ticked = { fingerprint: "", flights: /** @type {Set<number>} */ (new Set()) };

/** @type {(flights: Flight[], isOn: boolean) => void} */
function tickOff(flights, isOn) {
  for (const { number } of flights) {
    if (isOn) ticked.flights.add(number);
    else ticked.flights.delete(number);
  }
  redraw();
}

/** @type {(flight: Flight, isLit: boolean) => HTMLElement} */
function flightRow(flight, isLit) {
  const { number, aircraft, calls } = flight;
  const { fingerprint } = ticked;
  return make(
    "tr",
    pickable(() => pick({ flight: number }), isLit),
    make(
      "td",
      {},
      tick(`Flight ${number} was flown`, ticked.flights.has(number), (isOn) => tickOff([flight], isOn)),
    ),
    make("td", { className: "number" }, String(number)),
    make("td", {}, aircraft && make("small", {}, aircraft, make("br", {})), calls),
    make("td", { className: "number" }, flight.time),
    make("td", { className: "number" }, flight.fuel),
    make(
      "td",
      {},
      tick(`Lock flight ${number}`, flight.is_locked, (on) => act({ do: "lock", fingerprint, flight: number, on })),
    ),
  );
}

/** @type {(plan: Plan, day: number) => HTMLElement} */
function dayRow(plan, day) {
  const flights = plan.flights.filter((flight) => flight.day === day);
  const isFlown = flights.every(({ number }) => ticked.flights.has(number));
  return make(
    "tr",
    { ...pickable(() => pick({ day }), false), className: day === picked.day ? "day lit" : "day" },
    make(
      "td",
      {},
      tick(`Day ${day} was flown`, isFlown, (isOn) => tickOff(flights, isOn)),
    ),
    make("td", { colSpan: HEADINGS.length - 1 }, make("b", {}, `Day ${day} `), make("small", {}, plan.nights[day - 1])),
  );
}

/** @type {(season: Season, plan: Plan | null | undefined) => import("./dom.js").Child[]} */
export function flightsTab(season, plan) {
  if (!plan) return [];
  if (ticked.fingerprint !== plan.fingerprint)
    Object.assign(ticked, { fingerprint: plan.fingerprint, flights: new Set() });
  const litFlights = lit(plan).flights;
  const rows = plan.flights.flatMap((flight, index) => {
    const row = flightRow(flight, litFlights.has(flight.number));
    return flight.day && flight.day !== plan.flights[index - 1]?.day ? [dayRow(plan, flight.day), row] : [row];
  });
  const log = async () =>
    (await act({ do: "flown", fingerprint: plan.fingerprint, flights: [...ticked.flights] })) && pick({});
  const locks = season.locks.map((calls, lock) =>
    box(
      "line",
      box("grow", calls),
      button("Unlock", () => act({ do: "unlock", lock }), { className: "link" }),
    ),
  );
  return [
    box(
      "line sticky",
      box("grow", note("Tick what was flown. A locked flight stays in every new plan.")),
      button("Log as flown", log, { className: "main", disabled: ticked.flights.size === 0 }),
    ),
    rows.length > 0 ? grid(HEADINGS, rows) : note("There is nothing left to fly."),
    locks.length > 0 && section("Locked flights", ...locks),
    section(
      "Check a plan made by hand",
      note("Drop a table of flights on the page, or choose it here."),
      fileButton("Choose a plan…", ""),
    ),
  ];
}
