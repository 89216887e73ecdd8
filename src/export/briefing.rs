//! The briefing: one web page that needs no network.

use serde::Serialize;

use super::map::Folder;
use super::report::{Card, LOADS_NOTE, Table, destinations, in_brief, night_after};
use super::svg::{Canvas, route_map, stock_chart, timeline_chart};
use super::{Edition, Made, Subject};
use crate::model::Aircraft;
use crate::plan::{Flight, Plan};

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
    /// What a crew reads first, and what a manager does.
    opening: Card,
    overview: Card,
    /// SVG.
    timeline: String,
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
    /// If the season has dates.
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
        summary: match edition.subject {
            Subject::Comparison(_) | Subject::Siting(_) => edition.summary(),
            _ if edition.team.is_some() => Card {
                tables: Vec::new(),
                ..reporter.opening(plan, edition.team.as_ref())
            },
            _ => reporter.totals_for_crews(plan),
        },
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
        Subject::Comparison(comparison) => comparison
            .distinct()
            .into_iter()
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
    let (reporter, team) = (edition.reporter, edition.team.as_ref());
    let flights: Vec<&Flight> = plan
        .in_order()
        .filter(|flight| team.is_none_or(|team| team.has_flight(flight.number)))
        .collect();
    let caches = (0..plan.caches().len())
        .filter(|&cache| team.is_none_or(|team| team.has_site(&plan.caches()[cache].site.name)));
    let mut tables: Vec<Table> = reporter
        .tables(plan)
        .into_iter()
        .filter(|table| !table.rows.is_empty())
        .collect();
    tables.sort_by_key(|table| table.title != "Faults");
    let mut order = Table {
        title: String::new(),
        ..reporter.flights(plan)
    };
    if team.is_some() {
        tables = reporter.sheet(plan, team).tables;
        order = tables
            .first()
            .filter(|_| !flights.is_empty())
            .cloned()
            .unwrap_or_default();
        tables.retain(|table| table.title == "Not served");
    }
    let flies = |aircraft: &&Aircraft| {
        flights
            .iter()
            .any(|flight| flight.aircraft_name() == aircraft.name)
    };
    Ok(Details {
        opening: reporter.opening(plan, team),
        overview: if team.is_some() {
            Card::default()
        } else {
            reporter.overview(plan)
        },
        timeline: timeline_chart(&edition.timeline())?,
        totals: reporter.totals_for_crews(plan),
        tables,
        caches: caches
            .map(|cache| cache_sheet(edition, canvas, cache))
            .collect::<Made<_>>()?,
        flights: flights
            .iter()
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
        order,
        days: calendar(plan, &flights),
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

fn calendar(plan: &Plan, flights: &[&Flight]) -> Vec<Day> {
    let entry = |flight: &&Flight| {
        let aircraft = (plan.scenario.settings.fleet.len() > 1).then(|| flight.aircraft_name());
        let who: Vec<&str> = aircraft.into_iter().chain(flight.team()).collect();
        Card::new(
            format!("{}. {}", flight.id, destinations(flight)),
            who.join(", "),
        )
    };
    let day = |flights: &[&Flight]| {
        let number = flights[0].day?;
        Some(Day {
            number,
            date: flights[0].date.map(in_brief),
            flights: flights.iter().map(entry).collect(),
            night: night_after(plan, number),
            numbers: flights.iter().map(|flight| flight.id).collect(),
        })
    };
    flights
        .chunk_by(|a, b| a.day == b.day)
        .filter_map(day)
        .collect()
}
