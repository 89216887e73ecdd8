// The Flights tab: the order of flying, by day, where flights are ticked off and locked.
import { deliveryList } from "./deliveries.js";
import { box, button, grid, make, note, pickable, section } from "./dom.js";
import { fileButton, tick, today, todayField } from "./form.js";
import { lit, pick, picked } from "./picking.js";
import { act, redraw } from "./core.js";

/** @import {Flight, Plan, Season} from "./types.js" */

const HEADINGS = ["Flown", "No.", "Calls", "Time", "Fuel", "Lock"];

/** The flights that are ticked. They are sent together. @type {Set<string>} */
const ticked = new Set();
/** A tick outlasts a new plan that has the same flight. @param {Flight} flight */
const nameOf = ({ id, who, calls }) => `${id} ${who} ${calls}`;
/** @param {Flight} flight */
const isTicked = (flight) => ticked.has(nameOf(flight));

/** @type {(flights: Flight[], isOn: boolean) => void} */
function tickOff(flights, isOn) {
  for (const name of flights.map(nameOf)) {
    if (isOn) ticked.add(name);
    else ticked.delete(name);
  }
  redraw();
}

/** @type {(flight: Flight, isLit: boolean) => HTMLElement} */
function flightRow(flight, isLit) {
  const { id, key, who, calls } = flight;
  return make(
    "tr",
    pickable(() => pick({ flight: key }), isLit),
    make(
      "td",
      {},
      tick(`Flight ${id} was flown`, isTicked(flight), (isOn) => tickOff([flight], isOn)),
    ),
    make("td", { className: "number" }, String(id)),
    make("td", {}, who && make("small", {}, who, make("br", {})), calls),
    make("td", { className: "number" }, flight.time),
    make("td", { className: "number" }, flight.fuel),
    make(
      "td",
      {},
      tick(`Lock flight ${id}`, flight.is_locked, (isOn) => act({ do: isOn ? "lock" : "unlock", flight: key })),
    ),
  );
}

/** @type {(plan: Plan, day: number) => HTMLElement} */
function dayRow(plan, day) {
  const flights = plan.flights.filter((flight) => flight.day === day);
  const isFlown = flights.every(isTicked);
  return make(
    "tr",
    { ...pickable(() => pick({ day }), false), className: day === picked.day ? "day lit" : "day" },
    make(
      "td",
      {},
      tick(`Day ${day} was flown`, isFlown, (isOn) => tickOff(flights, isOn)),
    ),
    make(
      "td",
      { colSpan: HEADINGS.length - 1 },
      make("b", {}, [`Day ${day}`, flights[0].date].filter(Boolean).join(", ") + " "),
      make("small", {}, plan.nights[day - 1]),
    ),
  );
}

/** @type {(season: Season, plan: Plan | null | undefined) => import("./dom.js").Child[]} */
export function flightsTab(season, plan) {
  const locks = season.locks.map(([flight, calls]) =>
    box(
      "line",
      box("grow", calls),
      button("Unlock", () => act({ do: "unlock", flight }), { className: "link" }),
    ),
  );
  const lockList = locks.length > 0 && section("Locked flights", ...locks);
  if (!plan) return [todayField(season.today), lockList, deliveryList(season)];
  const flights = plan.flights.filter(isTicked).map(({ key }) => key);
  const litFlights = lit(plan).flights;
  const rows = plan.flights.flatMap((flight, index) => {
    const row = flightRow(flight, litFlights.has(flight.number));
    return flight.day && flight.day !== plan.flights[index - 1]?.day ? [dayRow(plan, flight.day), row] : [row];
  });
  async function log() {
    if (!(await act({ do: "flown", flights, today: today() }))) return;
    ticked.clear();
    pick({});
  }
  return [
    box(
      "line sticky",
      box("grow", todayField(season.today)),
      plan.has_fresh_plan && button("Plan afresh", () => act({ do: "fresh" })),
      button("Log as flown", log, { className: "main", disabled: flights.length === 0 }),
    ),
    rows.length > 0 ? grid(HEADINGS, rows) : note("There is nothing left to fly."),
    lockList,
    deliveryList(season),
    section("Check a plan made by hand", fileButton("Choose a plan…", "")),
  ];
}
