//! A flight and its reverse burn the same, so a search leaves the choice between them to chance. This makes it.

use super::{LoadedFlight, Loading};
use crate::model::{Call, Itinerary};
use crate::units::Mass;

/// Draws that differ by less are the same.
const SAME_DRAW_LB: f64 = 0.01;

impl Loading<'_> {
    /// Turns each research flight that is better flown the other way, wherever the drums still cover it.
    pub fn choose_directions(&mut self) {
        for index in 0..self.flights.len() {
            let itinerary = &self.flights[index].itinerary;
            let mut reverse = Itinerary {
                loads: Vec::new(),
                ..itinerary.clone()
            };
            reverse.calls.reverse();
            if self.is_preferred(&reverse, itinerary) {
                self.try_in_place_of(index, self.loaded(self.flights[index].period, reverse));
            }
        }
    }

    /// The flight that meets a cache sooner learns that it is buried while it can still turn back.
    ///
    /// Where the payload changes on the way, the search has both directions, and rounding would choose between them.
    /// There the order of the names decides, so that the units of a scenario never change its plan.
    fn is_preferred(&self, reverse: &Itinerary, flight: &Itinerary) -> bool {
        if flight.is_locked || flight.is_move() || flight.points().next().is_none() {
            return false;
        }
        let first_cache =
            |flight: &Itinerary| flight.legs().position(|(from, _)| self.is_drum_cache(from));
        let changes_payload = flight
            .calls
            .iter()
            .map(|&call| self.scenario.exchange_at(call))
            .any(|cargo| cargo.off != cargo.on);
        match first_cache(reverse).cmp(&first_cache(flight)) {
            std::cmp::Ordering::Equal => changes_payload && reverse.calls < flight.calls,
            order => order.is_lt(),
        }
    }

    fn is_drum_cache(&self, call: Call) -> bool {
        call.depot()
            .is_some_and(|depot| !self.scenario.depot(depot).has_bulk_fuel())
    }

    /// Keeps `flight` only if it can be flown, needs no more fuel from drums, and overdraws no cache.
    fn try_in_place_of(&mut self, index: usize, flight: LoadedFlight) {
        let from_drums = |flight: &LoadedFlight| -> Mass {
            let draws = flight.profile.draws();
            draws
                .filter(|&(cache, _)| !self.scenario.caches[cache].has_bulk_fuel())
                .map(|(_, draw)| draw)
                .sum()
        };
        let more_from_drums = from_drums(&flight) - from_drums(&self.flights[index]);
        if !flight.profile.can_be_fuelled()
            || more_from_drums.pounds() > SAME_DRAW_LB
            || !self.is_small()
        {
            return;
        }
        self.try_changes(vec![(index, flight)]);
    }
}
