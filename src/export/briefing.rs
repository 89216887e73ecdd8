//! The briefing: one web page that needs no network.

use serde::Serialize;

use super::map::Folder;
use super::report::{Card, LOADS_NOTE, Table, destinations, night_after};
use super::svg::{Canvas, route_map, stock_chart};
use super::{Edition, Made, Subject};
use crate::model::Aircraft;
use crate::plan::{Flight, Outlook, Plan};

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
    /// The names of the aircraft that fly.
    aircraft: Vec<String>,
    loads_note: &'static str,
    /// Every flight in one table, and on a calendar if there are flying days.
    order: Table,
    days: Vec<Day>,
}

#[derive(Serialize)]
struct Day {
    number: usize,
    /// The date by which it has been flown with 50% probability, if the season has dates.
    date: Option<String>,
    flights: Vec<Card>,
    /// The numbers of those flights.
    numbers: Vec<usize>,
    /// Where aircraft may move: who spends the night after it at each base.
    night: Vec<String>,
}

/// The cards of one cache or flight.
#[derive(Default, Serialize)]
struct Sheet {
    /// The map's number for its site, and for every site that it concerns.
    site: String,
    sites: String,
    cards: Vec<Card>,
    /// For a cache: its ledger, and its stock through the season as SVG.
    ledger: Option<Table>,
    chart: String,
    /// For a flight: its number, its aircraft, and its route as SVG.
    number: usize,
    aircraft: String,
    map: String,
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
    let mut tables: Vec<Table> = reporter
        .tables(plan)
        .into_iter()
        .filter(|table| !table.rows.is_empty())
        .collect();
    tables.sort_by_key(|table| table.title != "Faults");
    let flies = |aircraft: &&Aircraft| {
        plan.in_order()
            .any(|flight| flight.aircraft_name() == aircraft.name)
    };
    Ok(Details {
        totals: reporter.totals(plan),
        tables,
        caches: (0..plan.caches().len())
            .map(|cache| cache_sheet(edition, canvas, cache))
            .collect::<Made<_>>()?,
        flights: plan
            .in_order()
            .map(|flight| flight_sheet(edition, canvas, flight))
            .collect::<Made<_>>()?,
        aircraft: plan
            .scenario
            .settings
            .fleet
            .iter()
            .filter(flies)
            .map(|aircraft| aircraft.name.clone())
            .collect(),
        loads_note: LOADS_NOTE,
        order: Table {
            title: String::new(),
            ..reporter.flights(plan)
        },
        days: calendar(plan),
    })
}

fn cache_sheet(edition: &Edition, canvas: &Canvas, index: usize) -> Made<Sheet> {
    let plan = edition.subject.plan();
    let cache = &plan.caches()[index];
    let site = canvas.numbers([cache.site.name.as_str()]);
    let ledger = Some(edition.reporter.ledger(plan, &plan.ledgers[index]))
        .filter(|table| !table.rows.is_empty());
    let mut card = edition.reporter.cache(plan, cache);
    // The ledger says more than the balloon's list of draws.
    card.tables.retain(|_| ledger.is_none());
    Ok(Sheet {
        sites: site.clone(),
        site,
        cards: vec![card],
        ledger,
        chart: stock_chart(plan, index)?,
        ..Sheet::default()
    })
}

fn flight_sheet(edition: &Edition, canvas: &Canvas, flight: &Flight) -> Made<Sheet> {
    Ok(Sheet {
        site: canvas.numbers([flight.point().name.as_str()]),
        sites: canvas.numbers(flight.calls().map(|site| site.name.as_str())),
        cards: vec![
            edition
                .reporter
                .flight(edition.subject.plan(), flight, edition.idents()),
        ],
        number: flight.id,
        aircraft: flight.aircraft_name().into(),
        map: route_map(flight, &canvas.frame, edition.idents())?,
        ..Sheet::default()
    })
}

fn calendar(plan: &Plan) -> Vec<Day> {
    let settings = &plan.scenario.settings;
    let days = plan.days();
    let window = settings
        .window
        .as_ref()
        .filter(|_| days.len() <= MOST_DATED_DAYS);
    let entry = |flight: &&Flight| {
        let aircraft = if settings.fleet.len() > 1 {
            flight.aircraft_name()
        } else {
            ""
        };
        Card::new(format!("{}. {}", flight.id, destinations(flight)), aircraft)
    };
    let day = |(flights, number): (&Vec<&Flight>, usize)| Day {
        number,
        date: window.map(|window| {
            Outlook::new(window, number)
                .likely_finish
                .strftime("%-d %b")
                .to_string()
        }),
        flights: flights.iter().map(entry).collect(),
        night: night_after(plan, number),
        numbers: flights.iter().map(|flight| flight.id).collect(),
    };
    days.iter().zip(1..).map(day).collect()
}
