// What is picked, on the map or in a table, and its card.
import { box, button, cardBody, make, note } from "./dom.js";
import { forgetFaults, form } from "./form.js";
import { act, redraw } from "./server.js";

/** @import {Plan, Season, Values} from "./types.js" */
/** @typedef {{site?: string, flight?: number, day?: number}} Pick */

/** @type {Pick} */
export let picked = {};

/** @param {Pick} next */
export function pick(next) {
  picked = next;
  forgetFaults();
  redraw();
}

/**
 * The flights and sites that go with what is picked.
 * @param {Plan | null | undefined} plan
 */
export function lit(plan) {
  const flights = (plan?.flights ?? []).filter(
    ({ number, day, sites }) => number === picked.flight || day === picked.day || sites.includes(picked.site ?? ""),
  );
  return {
    flights: new Set(flights.map(({ number }) => number)),
    sites: new Set([...flights.flatMap(({ sites }) => sites), picked.site ?? ""]),
    chosen: picked.site,
  };
}

/** The name that the picked site is being given. */
let newName = "";

/** @param {string} site */
export const editOf = (site) => (/** @type {Values} */ values) => {
  if (site === picked.site) newName = values.name?.trim() ?? "";
  return { do: "site", site, values };
};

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
  const flight = plan?.flights.find(({ number }) => number === picked.flight);
  if (flight?.card)
    return [heading(flight.card.title), box("scroll", note(flight.card.subtitle), cardBody(flight.card))];

  /** @param {string | undefined} wanted */
  const named = (wanted) => season.sites.find(({ name }) => name === wanted);
  const site = picked.site && (named(picked.site) ?? named(newName));
  if (!site) return [];
  picked.site = site.name;
  const fields = season.fields.site.filter(({ roles }) => roles.length === 0 || roles.includes(site.role));
  const card = plan?.places.find(({ title }) => title === site.name);
  const remove = button("Delete site", async () => (await act({ do: "delete_site", site: site.name })) && pick({}));
  const content = [
    card && note(card.subtitle),
    card && cardBody({ ...card, facts: [], tables: [], notes: [] }),
    form(`picked ${site.name}`, fields, site, editOf(site.name)),
    card && cardBody({ ...card, warnings: [] }),
  ];
  return [
    heading(site.name, remove),
    make("div", { className: "scroll", id: encodeURIComponent(`card ${site.name}`) }, ...content),
  ];
}
