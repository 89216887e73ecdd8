//! Flights that a plan must have. Only where they take their fuel is left to choose.

use std::sync::Arc;

use super::RoutingProblem;

use crate::flight::routing::Sortie;
use crate::model::{CampLoads, Haul, Itinerary};

/// Each lock with a choice is a row of the master. Any more take their fuel where it is cheapest.
const MOST_ROWS: usize = 200;

/// Whether locked flights keep the stages that they have.
#[derive(Clone, Copy)]
pub(crate) enum Stages {
    Given,
    Open,
}

/// Flights that are alike, and the ways to fly one.
pub(super) struct Lock {
    pub count: u32,
    pub options: Vec<Arc<Sortie>>,
}

impl RoutingProblem {
    /// The same problem, in which every plan has `flights`. They must be flyable.
    pub fn with_locks(mut self, flights: &[Itinerary], stages: Stages) -> Self {
        let mut flights: Vec<&Itinerary> = flights.iter().collect();
        flights.sort_unstable();
        for point in flights.iter().flat_map(|flight| flight.points()) {
            let visits = &mut self.data.points[point].visits;
            *visits = visits.saturating_sub(1);
            self.may_reach[point] &= *visits > 0;
        }
        let mut hauled = vec![CampLoads::default(); self.data.points.len()];
        for cargo in flights.iter().filter_map(|flight| flight.cargo()) {
            hauled[cargo.camp][cargo.haul] += cargo.load;
        }
        for (point, hauled) in self.data.points.iter_mut().zip(hauled) {
            point.camp = point.camp.map(|loads| loads.less(hauled));
        }
        self.list_servings();
        let tour = self.priced(vec![true; self.data.stays.len()]);
        for alike in flights.chunk_by(|a, b| a == b) {
            let options = self.ways_to_fly(alike[0], stages);
            let has_choice = !matches!(&options[..], [only] if only.loadings.len() == 1);
            match options.first() {
                Some(first) if !has_choice || self.locks.len() == MOST_ROWS => {
                    self.deliveries.is_complete &= !has_choice;
                    let sortie = Sortie {
                        lock: None,
                        ..Sortie::clone(first)
                    };
                    self.fixed
                        .extend(vec![tour.loaded(&sortie.into()); alike.len()]);
                }
                _ => self.locks.push(Lock {
                    count: alike.len() as u32,
                    options,
                }),
            }
        }
        self
    }

    /// Each is marked as keeping the next lock.
    fn ways_to_fly(&self, flight: &Itinerary, order: Stages) -> Vec<Arc<Sortie>> {
        let vehicles = self.data.vehicles.iter().filter(|vehicle| match order {
            Stages::Given => vehicle.flies(flight),
            Stages::Open => vehicle.could_fly(flight),
        });
        let sortie = |vehicle| {
            let mut sortie = Sortie::new(&self.data, vehicle, flight.calls.clone());
            sortie.itinerary.is_locked = true;
            sortie.lock = Some(self.locks.len());
            Arc::new(sortie)
        };
        let mut ways: Vec<Arc<Sortie>> = vehicles.map(sortie).collect();
        // No account keeps a locked pull-out after the put-ins, so it is flown as late as it can be.
        if flight
            .cargo()
            .is_some_and(|cargo| cargo.haul == Haul::PullOut)
        {
            ways.drain(..ways.len().saturating_sub(1));
        }
        ways
    }
}
