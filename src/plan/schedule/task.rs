//! A flight as the schedule sees it.

use crate::model::Scenario;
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
}

impl Task {
    pub fn new(scenario: &Scenario, flight: &Flight) -> Self {
        let drum = scenario.settings.drum.fuel;
        let mut task = Self {
            aircraft: flight.aircraft_index(),
            stage: flight.stages[0],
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
}
