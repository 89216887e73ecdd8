//! A flight as the schedule sees it.

use crate::flight::{Ledger, Movement};
use crate::model::{Haul, Scenario};
use crate::plan::Flight;

/// Caches are indexed as the scenario's are, and stations are left out.
pub(super) struct Task {
    pub aircraft: usize,
    pub stage: usize,
    pub is_move: bool,
    /// How many moves its aircraft makes before it.
    pub moves_before: usize,
    pub duty_hours: f64,
    /// Where the current plan is held to: its booking, its aircraft's booking before that, and its day, from 1 for the first that is left.
    pub booking: Option<usize>,
    pub booked_after: Option<usize>,
    pub booked_day: Option<usize>,
    /// What it does at the caches that it takes from, and at the one that it stocks.
    pub takes: Vec<Movement>,
    pub brings: Option<Movement>,
    /// The camp that it puts in, and the camp that it pulls out.
    pub puts_in: Option<usize>,
    pub pulls_out: Option<usize>,
}

impl Task {
    pub fn new(scenario: &Scenario, flight: &Flight) -> Self {
        let in_drums = flight
            .movements
            .iter()
            .copied()
            .filter(|movement| !scenario.caches[movement.cache].has_bulk_fuel());
        let camp = |haul: Haul| Some(flight.cargo().filter(|cargo| cargo.haul == haul)?.camp);
        Self {
            puts_in: camp(Haul::PutIn),
            pulls_out: camp(Haul::PullOut),
            aircraft: flight.aircraft_index(),
            stage: flight.itinerary.stages[0],
            is_move: flight.is_move(),
            moves_before: 0,
            booking: None,
            booked_after: None,
            booked_day: None,
            duty_hours: flight.duty_hours,
            takes: in_drums
                .clone()
                .filter(|movement| !movement.is_delivery())
                .collect(),
            brings: in_drums.clone().find(Movement::is_delivery),
        }
    }

    pub fn movements(&self) -> impl Iterator<Item = &Movement> {
        self.takes.iter().chain(&self.brings)
    }

    pub fn finds_its_fuel(&self, ledger: &Ledger) -> bool {
        self.takes.iter().all(|take| ledger.covers(take))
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
