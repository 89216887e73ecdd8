//! The briefing: one web page that needs no network.

use serde::Serialize;

use super::map::Folder;
use super::report::{Card, Table};
use super::svg::Canvas;
use super::{Edition, Made, Subject};
use crate::plan::Plan;

/// What `templates/briefing.html` is given. Only the fields that say so hold markup.
#[derive(Serialize)]
struct Page {
    notice: String,
    summary: Card,
    /// A hand plan beside the optimum.
    verdict: Option<Card>,
    /// SVG.
    map: String,
    legend: Vec<Key>,
    credit: String,
    alternatives: Vec<Alternative>,
    /// Absent from a comparison, which has no one plan.
    plan: Option<Details>,
    assumptions: Card,
}

#[derive(Serialize)]
struct Key {
    /// SVG.
    swatch: String,
    text: String,
}

#[derive(Serialize)]
struct Alternative {
    card: Card,
    /// SVG.
    map: String,
}

#[derive(Serialize)]
struct Details {
    totals: Card,
    tables: Vec<Table>,
    caches: Vec<Sheet>,
    flights: Vec<Sheet>,
}

/// The cards of one cache or flight.
#[derive(Serialize)]
struct Sheet {
    /// The map's number for its site, and for every site that it concerns.
    site: String,
    sites: String,
    cards: Vec<Card>,
}

pub(super) fn write(edition: &Edition) -> Made<Vec<u8>> {
    let (map, reporter, plan) = (edition.map(), edition.reporter, edition.subject.plan());
    let canvas = Canvas::new(map, edition.templates, reporter.units)?;
    let small = |(card, layers): (Card, Folder)| {
        Ok(Alternative { map: canvas.inline(layers.shown(), &card.title, true)?, card })
    };

    let page = Page {
        notice: edition.notice(),
        summary: edition.summary(),
        verdict: if let Subject::Check(checked) = edition.subject {
            Some(reporter.beside_optimum(checked))
        } else {
            None
        },
        map: canvas.inline(map.layers.shown(), "Map", false)?,
        legend: canvas.keys(map)?.into_iter().map(|(swatch, text)| Key { swatch, text }).collect(),
        credit: canvas.credit(),
        alternatives: alternatives(edition).into_iter().map(small).collect::<Made<_>>()?,
        plan: (!matches!(edition.subject, Subject::Comparison(_))).then(|| details(edition, plan, &canvas)),
        assumptions: reporter.assumptions(plan),
    };
    Ok(edition.templates.render("briefing.html", page)?.into_bytes())
}

fn alternatives(edition: &Edition) -> Vec<(Card, Folder)> {
    let cartographer = edition.cartographer();
    match edition.subject {
        Subject::Comparison(comparison) => (comparison.alternatives())
            .map(|each| {
                (cartographer.alternative_card(comparison, each), cartographer.alternative_layers(comparison, each))
            })
            .collect(),
        Subject::Siting(siting) => (0..=siting.suggestions.len())
            .map(|count| (cartographer.step_card(siting, count), cartographer.step(siting, count)))
            .collect(),
        _ => Vec::new(),
    }
}

fn details(edition: &Edition, plan: &Plan, canvas: &Canvas) -> Details {
    let (reporter, scenario) = (edition.reporter, &plan.scenario);
    let caches = plan.caches().iter().map(|cache| {
        let stocking = (cache.stocking_flights > 0).then(|| reporter.stocking_flight(scenario, cache));
        let site = canvas.numbers([cache.site.name.as_str()]);
        Sheet {
            sites: site.clone(),
            site,
            cards: [reporter.cache(scenario, cache)].into_iter().chain(stocking).collect(),
        }
    });
    let visits = plan.flights_by_point().flat_map(|visits| visits.iter().zip(1..));
    let flights = visits.map(|(flight, number)| Sheet {
        site: canvas.numbers([flight.point.name.as_str()]),
        sites: canvas.numbers([&*flight.point.name].into_iter().chain(flight.stop_names().into_iter().flatten())),
        cards: vec![reporter.flight(scenario, flight, number)],
    });
    let tables = [reporter.faults(plan), reporter.caches(plan), reporter.left_out(plan)];
    let tables = tables.into_iter().filter(|table| !table.rows.is_empty()).collect();
    Details { totals: reporter.totals(plan), tables, caches: caches.collect(), flights: flights.collect() }
}
