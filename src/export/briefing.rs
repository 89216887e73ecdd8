//! The briefing: one web page that needs no network.

use serde::Serialize;

use super::map::Folder;
use super::report::{Card, LOADS_NOTE, Table, destinations};
use super::svg::{Canvas, stock_chart};
use super::{Edition, Made, Subject};
use crate::plan::{CacheTally, Flight, Outlook, Plan};

/// A longer calendar shows no dates: each takes a pass over the season.
const MOST_DATED_DAYS: usize = 400;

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
    loads_note: &'static str,
    /// Every flight in one table, and on a calendar if there are flying days.
    order: Table,
    days: Vec<Day>,
}

#[derive(Serialize)]
struct Day {
    number: usize,
    /// The date by which it has been flown five times in ten, if the season has dates.
    date: Option<String>,
    flights: Vec<Card>,
}

/// The cards of one cache or flight.
#[derive(Serialize)]
struct Sheet {
    /// The map's number for its site, and for every site that it concerns.
    site: String,
    sites: String,
    cards: Vec<Card>,
    /// For a cache: its ledger, and its stock through the season as SVG.
    ledger: Option<Table>,
    chart: String,
}

pub(super) fn write(edition: &Edition) -> Made<Vec<u8>> {
    let (map, reporter, plan) = (edition.map(), edition.reporter, edition.subject.plan());
    let canvas = Canvas::new(map, edition.templates, reporter.units)?;
    let small = |(card, layers): (Card, Folder)| {
        Ok(Alternative {
            map: canvas.inline(layers.shown(), &card.title, true)?,
            card,
        })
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
        legend: canvas
            .keys(map)?
            .into_iter()
            .map(|(swatch, text)| Key { swatch, text })
            .collect(),
        credit: canvas.credit(),
        alternatives: alternatives(edition)
            .into_iter()
            .map(small)
            .collect::<Made<_>>()?,
        plan: (!matches!(edition.subject, Subject::Comparison(_)))
            .then(|| details(edition, plan, &canvas))
            .transpose()?,
        assumptions: reporter.assumptions(plan),
    };
    Ok(edition
        .templates
        .render("briefing.html", page)?
        .into_bytes())
}

fn alternatives(edition: &Edition) -> Vec<(Card, Folder)> {
    let cartographer = edition.cartographer();
    match edition.subject {
        Subject::Comparison(comparison) => (comparison.alternatives())
            .map(|each| {
                (
                    cartographer.alternative_card(comparison, each),
                    cartographer.alternative_layers(comparison, each),
                )
            })
            .collect(),
        Subject::Siting(siting) => (0..=siting.suggestions.len())
            .map(|count| {
                (
                    cartographer.step_card(siting, count),
                    cartographer.step(siting, count),
                )
            })
            .collect(),
        _ => Vec::new(),
    }
}

fn details(edition: &Edition, plan: &Plan, canvas: &Canvas) -> Made<Details> {
    let reporter = edition.reporter;
    let cache = |(index, cache): (usize, &CacheTally)| {
        let (site, ledger) = (
            canvas.numbers([cache.site.name.as_str()]),
            Some(reporter.ledger(&plan.ledgers[index])).filter(|it| !it.rows.is_empty()),
        );
        let mut card = reporter.cache(plan, cache);
        // The ledger says more than the balloon's list of draws.
        card.tables.retain(|_| ledger.is_none());
        Ok(Sheet {
            sites: site.clone(),
            site,
            cards: vec![card],
            ledger,
            chart: stock_chart(plan, index)?,
        })
    };
    let flight = |flight: &Flight| Sheet {
        site: canvas.numbers([flight.point().name.as_str()]),
        sites: canvas.numbers(flight.calls().map(|site| site.name.as_str())),
        cards: vec![reporter.flight(plan, flight, edition.idents())],
        ledger: None,
        chart: String::new(),
    };
    let days = plan.days();
    let day = |(flights, number): (&Vec<&Flight>, usize)| {
        let window = plan
            .scenario
            .settings
            .window
            .as_ref()
            .filter(|_| days.len() <= MOST_DATED_DAYS);
        let aircraft = |flight: &Flight| {
            if plan.scenario.settings.fleet.len() > 1 {
                flight.aircraft_name().to_owned()
            } else {
                String::new()
            }
        };
        let flights = flights
            .iter()
            .map(|flight| {
                Card::new(
                    format!("{}. {}", flight.number, destinations(flight)),
                    aircraft(flight),
                )
            })
            .collect();
        Day {
            number,
            date: window.map(|window| {
                Outlook::new(window, number)
                    .likely_finish
                    .strftime("%-d %b")
                    .to_string()
            }),
            flights,
        }
    };
    let mut tables: Vec<Table> = reporter
        .tables(plan)
        .into_iter()
        .filter(|table| !table.rows.is_empty())
        .collect();
    tables.sort_by_key(|table| table.title != "Faults");
    Ok(Details {
        totals: reporter.totals(plan),
        tables,
        caches: plan
            .caches()
            .iter()
            .enumerate()
            .map(cache)
            .collect::<Made<_>>()?,
        flights: plan.in_order().map(flight).collect(),
        loads_note: LOADS_NOTE,
        order: Table {
            title: String::new(),
            ..reporter.flights(plan)
        },
        days: days.iter().zip(1..).map(day).collect(),
    })
}
