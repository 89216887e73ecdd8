//! A search leaves a flight to the last stage wherever it can, since the most fuel is there by then. This brings it forward.

use super::Loading;
use crate::model::{FlightKind, Haul, Itinerary};

impl Loading<'_> {
    /// Flies each put-in, and then each day trip, from an aircraft's first base in the first stage, wherever the drums are there in time.
    pub fn fly_early(&mut self) {
        if !self.is_small() {
            return;
        }
        let is_put_in = |flight: &Itinerary| {
            flight
                .cargo()
                .is_some_and(|cargo| cargo.haul == Haul::PutIn)
        };
        let mut put_ins_first: Vec<usize> = (0..self.flights.len())
            .filter(|&index| !self.flights[index].profile.legs.is_empty())
            .collect();
        put_ins_first.sort_by_key(|&index| !is_put_in(&self.flights[index].itinerary));
        for index in put_ins_first {
            let flight = &self.flights[index].itinerary;
            let is_from_first_base =
                !flight.is_move() && self.scenario.base(flight.aircraft) == Some(flight.from);
            if is_from_first_base
                && flight.stages[0] > 0
                && (flight.kind() == FlightKind::Research || is_put_in(flight))
            {
                let sooner = Itinerary {
                    stages: [0, 0],
                    ..self.flights[index].with_loads()
                };
                self.try_changes(vec![(index, self.loaded(0, sooner))]);
            }
        }
    }
}
