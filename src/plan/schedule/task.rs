//! A flight as the schedule sees it.

use crate::model::{Haul, Scenario};
use crate::plan::{Flight, ledger};
use crate::units::Mass;

/// What a flight takes from one cache.
#[derive(Clone, Copy)]
pub(super) struct Take {
    pub cache: usize,
    /// Into its tanks, and in drums for another cache.
    pub drawn: Mass,
    pub sent_on: Mass,
}

impl Take {
    pub fn total(&self) -> Mass {
        self.drawn + self.sent_on
    }
}

/// Caches are indexed as the scenario's are, and stations are left out.
pub(super) struct Task {
    pub aircraft: usize,
    pub stage: usize,
    pub is_move: bool,
    /// How many moves its aircraft makes before it.
    pub moves_before: usize,
    pub duty_hours: f64,
    pub takes: Vec<Take>,
    /// The cache that it stocks, and the fuel in those drums.
    pub brings: Option<(usize, Mass)>,
    /// The camp that it puts in, and the camp that it pulls out.
    pub puts_in: Option<usize>,
    pub pulls_out: Option<usize>,
}

impl Task {
    pub fn new(scenario: &Scenario, flight: &Flight) -> Self {
        let drum = scenario.settings.drum.fuel;
        let camp = |haul: Haul| Some(flight.cargo().filter(|cargo| cargo.haul == haul)?.camp);
        let mut task = Self {
            puts_in: camp(Haul::PutIn),
            pulls_out: camp(Haul::PullOut),
            aircraft: flight.aircraft_index(),
            stage: flight.itinerary.stages[0],
            is_move: flight.is_move(),
            moves_before: 0,
            duty_hours: flight.duty_hours,
            takes: Vec::new(),
            brings: None,
        };
        for (cache, entry) in ledger::entries(scenario, flight) {
            if entry.drums_in > 0 {
                task.brings = Some((cache, drum * entry.drums_in));
            } else {
                task.takes.push(Take {
                    cache,
                    drawn: entry.fuel_out,
                    sent_on: drum * entry.drums_out,
                });
            }
        }
        task
    }

    /// Whether it must be flown before `other`, whatever the caches hold.
    pub fn must_precede(&self, other: &Self) -> bool {
        self.aircraft == other.aircraft
            && (self.moves_before, self.is_move) < (other.moves_before, other.is_move)
    }

    /// Sorts the put-ins first and the pull-outs last, so that camps stay as long as they can.
    pub fn part_of_season(&self) -> (bool, bool) {
        (self.pulls_out.is_some(), self.puts_in.is_none())
    }
}
