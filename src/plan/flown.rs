//! What is left of a season after all that its log records.

use std::sync::Arc;

use super::flight::fly;
use super::{Fault, FaultKind};
use crate::error::Diagnostic;
use crate::flight::{Ledger, Movement, Profile, Stock};
use crate::model::{CampLoads, Depot, Event, Haul, Itinerary, Log, Scenario, Site};
use crate::units::counted;

/// Crews write down whole units, so a figure that is off by less than this is no cause for doubt.
const ROUNDING_LB: f64 = 3.0;

/// Something in a log that the model thinks impossible, and the row that says it.
pub(crate) struct Doubt {
    pub place: Diagnostic,
    pub fault: Fault,
}

/// What the entries so far come to.
struct Tally<'a> {
    opening: &'a Scenario,
    ledger: Ledger,
    /// For each point.
    visits: Vec<u32>,
    hauled: Vec<CampLoads>,
    /// For each aircraft.
    hours: Vec<f64>,
    /// Each move's aircraft, and where it went.
    moves: Vec<(usize, Depot)>,
}

/// The visits, stock and hours that `log` leaves, with the caches of `scenario` in use.
pub(crate) fn rest_of_season(scenario: &Scenario, log: Log) -> (Scenario, Vec<Doubt>) {
    let opening = &log.opening;
    let mut tally = Tally {
        opening,
        ledger: Ledger::opening(opening),
        visits: vec![0; opening.points.len()],
        hauled: vec![CampLoads::default(); opening.points.len()],
        hours: vec![0.0; opening.settings.fleet.len()],
        moves: Vec::new(),
    };
    let mut doubts = Vec::new();
    for entry in &log.entries {
        match &entry.event {
            Event::Count { cache, drums } => {
                tally.ledger[*cache] = Stock::holding(opening.settings.drum.fuel * *drums)
            }
            Event::Flight {
                itinerary,
                taken_back,
                back_haul,
            } => {
                if let Some(cargo) = itinerary.cargo() {
                    tally.hauled[cargo.camp][cargo.haul] += cargo.load;
                    tally.hauled[cargo.camp][Haul::PullOut] += *back_haul;
                }
                let faults = tally.add_flight(itinerary, *taken_back);
                doubts.extend(faults.into_iter().map(|fault| Doubt {
                    place: entry.place.clone(),
                    fault,
                }));
            }
        }
    }
    let mut rest = tally
        .rest()
        .opening(|site, _| scenario.cache_called(&site.name).is_some())
        .changing(|settings| {
            settings.name += &format!(", after {}", counted(log.flight_count(), "flight"))
        });
    rest.log = Some(Arc::new(log));
    (rest, doubts)
}

impl Tally<'_> {
    /// Returns what looks impossible about it.
    fn add_flight(
        &mut self,
        itinerary: &Itinerary,
        taken_back: Option<(usize, u64)>,
    ) -> Vec<Fault> {
        let scenario = self.opening;
        let profile = Profile::as_flown(scenario, itinerary);
        let flight = fly(scenario, itinerary, &profile);
        self.hours[itinerary.aircraft] += flight.hours();
        for point in itinerary.points() {
            self.visits[point] += 1;
        }

        self.moves.extend(
            itinerary
                .is_move()
                .then_some((itinerary.aircraft, itinerary.to)),
        );

        let before = self.ledger.clone();
        self.ledger.enter(&flight.movements);
        if let Some((cache, drums)) = taken_back {
            for movement in Movement::carrying(scenario, drums, Some(cache), itinerary.to) {
                self.ledger.enter([&movement]);
            }
        }
        let mut faults = flight.faults;
        faults.retain(|fault| match fault.kind {
            FaultKind::Short {
                shortfall: amount, ..
            }
            | FaultKind::Overloaded { excess: amount, .. } => amount.pounds() > ROUNDING_LB,
            _ => false,
        });
        for (cache, site) in scenario.caches.iter().enumerate() {
            let held = self.ledger[cache].left();
            if !site.has_bulk_fuel() && held < before[cache].left() && held.pounds() < -ROUNDING_LB
            {
                faults.push(Fault {
                    site: Arc::clone(site),
                    kind: FaultKind::Overdrawn {
                        lacking: held.abs(),
                    },
                });
            }
        }
        faults
    }

    fn rest(&self) -> Scenario {
        let mut rest = self.opening.after_moves(&self.moves).changing(|settings| {
            for (aircraft, flown) in settings.fleet.iter_mut().zip(&self.hours) {
                aircraft.season_hours = aircraft.season_hours.map(|hours| (hours - flown).max(0.0));
            }
        });
        let unfinished = |index: usize| {
            let point = &self.opening.points[index];
            let visits = point.visits.saturating_sub(self.visits[index]);
            let camp = point.camp.less(self.hauled[index]);
            let is_done = if point.is_camp() {
                camp.is_empty()
            } else {
                visits == 0
            };
            (!is_done).then(|| {
                Arc::new(Site {
                    visits,
                    camp,
                    ..Site::clone(point)
                })
            })
        };
        rest.points = (0..self.opening.points.len())
            .filter_map(unfinished)
            .collect();

        let drum = rest.settings.drum.fuel;
        for (cache, site) in rest.caches.iter_mut().enumerate() {
            if !site.has_bulk_fuel() {
                let site = Arc::make_mut(site);
                (site.stock_drums, site.open_drum) = self.ledger[cache].in_drums(drum);
            }
        }
        rest
    }
}
