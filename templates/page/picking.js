// What is picked, on the map, in the timeline or in a table, and its card.
import { act, redraw } from "./core.js";
import { box, button, cardBody, make, note } from "./dom.js";
import { fieldsOf } from "./form.js";
import { formFor } from "./typed.js";
/** @import {Plan, Season} from "./types.js" */

/** A site is held by its form, which follows a new name, and a flight by its key. @type {{site?: import("./typed.js").Form, flight?: string, day?: number}} */
export let picked = {};
/** @type {Plan["flights"]} */
let shownFlights = [];

/** @param {string} name */
export const formOfSite = (name) => formFor("site", name, (site, values) => ({ do: "site", site, values }));

/** @param {{site?: string, flight?: string, day?: number}} next */
export function pick(next) {
  picked = { ...next, site: next.site ? formOfSite(next.site) : undefined };
  redraw();
}

/** @param {number} wanted its number in the plan that is shown */
export const pickFlight = (wanted) => pick({ flight: shownFlights.find(({ number }) => number === wanted)?.key });

/**
 * The flights and sites that go with what is picked.
 * @param {Plan | null | undefined} plan
 */
export function lit(plan) {
  const chosen = picked.site?.name ?? "";
  shownFlights = plan?.flights ?? [];
  const flights = shownFlights.filter(
    ({ key, day, sites }) => key === picked.flight || day === picked.day || sites.includes(chosen),
  );
  return {
    flights: new Set(flights.map(({ number }) => number)),
    sites: new Set([...flights.flatMap(({ sites }) => sites), chosen]),
    chosen,
  };
}

/** @type {(title: string, ...buttons: import("./dom.js").Child[]) => HTMLElement} */
const heading = (title, ...buttons) =>
  box(
    "line heading",
    make("h2", { className: "grow" }, title),
    ...buttons,
    button("Close", () => pick({})),
  );

/**
 * @param {Season} season
 * @param {Plan | null | undefined} plan
 */
export function pickedCard(season, plan) {
  const flight = plan?.flights.find(({ key }) => key === picked.flight);
  if (flight?.card)
    return [heading(flight.card.title), box("scroll", note(flight.card.subtitle), cardBody(flight.card))];
  const form = picked.site;
  const site = season.sites.find(({ name }) => name === form?.name);
  if (!form || !site) {
    // Another site may take its name later.
    picked.site = undefined;
    return [];
  }
  const fields = season.fields.site.filter(({ roles }) => roles.length === 0 || roles.includes(site.role));
  const card = plan?.places.find(({ title }) => title === site.name);
  const content = [
    card && cardBody({ ...card, facts: [], tables: [], notes: [] }),
    fieldsOf(form, fields, site),
    card && cardBody({ ...card, warnings: [] }),
  ];
  return [
    heading(
      site.name,
      button("Delete site", () => act({ do: "delete_site", site: site.name })),
    ),
    make("div", { className: "scroll", id: `card-${form.id}` }, ...content),
  ];
}
