//! The sheets that a planner fills in, and that `--flown` and `--lock` read. Their draws are always in pounds.

use super::results::Tables;
use super::{Cell, Sheet};
use crate::export::report::calls;
use crate::model::{Call, Cargo, Event, Haul, Itinerary, LogEntry, Scenario};
use crate::plan::Flight;
use crate::units::{Mass, rounded_up};

/// The decimals of a draw that a person reads, and of one that must give the very same flight again.
pub(super) const READABLE: i32 = 2;
pub(super) const EXACT: i32 = 6;

fn draws(draws: impl Iterator<Item = Mass>, decimals: i32) -> Cell {
    let figures: Vec<String> = draws
        .map(|draw| rounded_up(draw.pounds(), decimals).to_string())
        .collect();
    figures.join("; ").into()
}

/// Every place that it lands at, with its bases.
fn route(scenario: &Scenario, flight: &Itinerary) -> Cell {
    let places = flight
        .legs()
        .map(|(from, _)| from)
        .chain([Call::Refuel(flight.to)]);
    places
        .map(|call| scenario.site_of(call).name.as_str())
        .collect::<Vec<_>>()
        .join(" > ")
        .into()
}

/// The put-in load and the pull-out load.
fn cargo_of(event: &Event) -> [Option<Mass>; 2] {
    let Event::Flight {
        itinerary,
        back_haul,
        ..
    } = event
    else {
        return [None; 2];
    };
    match itinerary.cargo() {
        Some(Cargo {
            haul: Haul::PutIn,
            load,
            ..
        }) => [
            Some(load),
            Some(*back_haul).filter(|&load| load > Mass::ZERO),
        ],
        cargo => [None, cargo.map(|cargo| cargo.load)],
    }
}

impl Tables<'_> {
    /// Every flight in order, to tick off or to lock.
    pub fn days(&self, decimals: i32) -> Sheet {
        let flights_before = self
            .plan
            .scenario
            .log
            .as_ref()
            .map(|log| log.flight_count() as u64);
        let row = |flight: &Flight| {
            vec![
                flight.day.map(|day| day as u64).into(),
                (flight.number as u64).into(),
                Cell::Empty,
                flight.aircraft_name().into(),
                calls(flight).into(),
                flight.delivery().map(|(_, drums)| drums).into(),
                Cell::Figure(flight.hours(), 2),
                Cell::Figure(flight.duty_hours, 2),
                self.fuel(flight.fuel()),
                draws(
                    flight.legs.iter().map(|leg| leg.draw.unwrap_or_default()),
                    decimals,
                ),
                self.reporter
                    .cautions_of(self.plan, flight)
                    .join(" ")
                    .into(),
                flight.is_locked().then_some("x").into(),
                flights_before.into(),
            ]
        };
        let headings = "Day|Flight|Flown|Aircraft|Calls|+Drums|+Time (h)|Duty (h)|+Fuel ({fuel})|Draws (lb)|Cautions|Lock|Flights before";
        let sheet = Sheet {
            later_columns: 2,
            has_filters: true,
            ..self.sheet("Days", headings, self.plan.in_order().map(row))
        };
        sheet.with_cargo(
            self.plan
                .in_order()
                .map(|flight| Haul::BOTH.map(|haul| flight.load(haul))),
        )
    }

    /// A row for each cache, for the drums that a crew counts there.
    pub fn counts(&self) -> Sheet {
        let caches = self
            .plan
            .scenario
            .fuel_sites()
            .filter(|site| !site.has_bulk_fuel());
        let mut rows: Vec<Vec<Cell>> = caches
            .map(|site| {
                vec![
                    site.name.as_str().into(),
                    Cell::Empty,
                    Cell::Empty,
                    Cell::Empty,
                ]
            })
            .collect();
        if let Some(first) = rows.first_mut() {
            first[3] = "Write the full drums that were counted. If flights came after the count, write the number of the last one before it, or 0.".into();
        }
        self.sheet("Counts", "Cache|Counted drums|After flight|Note", rows)
    }

    /// All that happened before this plan.
    pub fn log(&self) -> Sheet {
        log_of(
            self.plan.scenario.as_it_opened(),
            self.plan.scenario.log_entries(),
        )
    }
}

pub(in crate::export) fn log_of(scenario: &Scenario, entries: &[LogEntry]) -> Sheet {
    let row = |entry: &LogEntry| {
        let mut cells = vec![entry.mark.as_str().into()];
        cells.extend(match &entry.event {
            Event::Count { cache, drums } => [
                Cell::Empty,
                scenario.caches[*cache].name.as_str().into(),
                Cell::Empty,
                Cell::Empty,
                (*drums).into(),
            ],
            Event::Flight {
                itinerary,
                taken_back,
                ..
            } => {
                let delivered = itinerary.delivery().map(|(_, drums)| drums as f64);
                let drums = delivered.or(taken_back.map(|(_, drums)| -(drums as f64)));
                [
                    scenario.aircraft(itinerary.aircraft).name.as_str().into(),
                    route(scenario, itinerary),
                    drums.map(|drums| Cell::Figure(drums, 0)).into(),
                    draws(itinerary.loads.iter().copied(), EXACT),
                    Cell::Empty,
                ]
            }
        });
        cells.push(entry.id.as_str().into());
        cells
    };
    let headings = "Flown|Aircraft|Calls|Drums|Draws (lb)|Counted drums|Log id";
    Sheet::new("Log", headings.split('|'), entries.iter().map(row))
        .with_cargo(entries.iter().map(|entry| cargo_of(&entry.event)))
}
