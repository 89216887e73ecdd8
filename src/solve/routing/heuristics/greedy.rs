//! Makes research flights into a plan: stocks the caches, the farthest first, and drops what cannot be afforded.

use std::sync::Arc;

use crate::flight::routing::Prices;
use crate::solve::routing::problem::RoutingProblem;
use crate::solve::routing::solution::{LoadedSortie, ResidualCapacity, Solution, TOLERANCE};

/// Of the flights at fault, one in so many is dropped before the caches are stocked again.
const DROPPED_AT_ONCE: usize = 40;

pub(crate) struct Stocking {
    pub flights: Vec<LoadedSortie>,
    /// A cache that is still short, if any is.
    short: Option<usize>,
}

/// Why some research flights cannot all be flown.
#[derive(Clone, Copy)]
enum Shortage {
    Hours { aircraft: usize },
    Fuel { cache: usize },
}

impl RoutingProblem {
    /// Stocking flights that make good what `residual` lacks.
    pub(crate) fn stock_greedily(&self, mut residual: ResidualCapacity) -> Stocking {
        let prices = self.prices();
        let mut stocking = Stocking {
            flights: Vec::new(),
            short: None,
        };
        for &cache in self.deliveries.nearest_first.iter().rev() {
            while residual.fuel[cache] < -TOLERANCE {
                let Some(flight) = self.cheapest_delivery(cache, &residual, &prices) else {
                    stocking.short.get_or_insert(cache);
                    break;
                };
                residual.take(&self.data, &flight);
                stocking.flights.push(flight);
            }
        }
        stocking
    }

    /// Of the flights that fit, the one that costs least for each drum that `cache` still needs.
    fn cheapest_delivery(
        &self,
        cache: usize,
        residual: &ResidualCapacity,
        prices: &Prices,
    ) -> Option<LoadedSortie> {
        let needed = ((-residual.fuel[cache] - TOLERANCE) / self.data.drum).ceil();
        let options = self.deliveries.options[cache]
            .iter()
            .map(|sortie| LoadedSortie::cheapest(Arc::clone(sortie), prices));
        let costed = options
            .filter(|flight| self.fits(flight, residual))
            .map(|flight| {
                let drums_of_use = needed.min(flight.sortie.drums() as f64);
                (
                    flight.sortie.cost(&self.data, &prices.depots) / drums_of_use,
                    flight,
                )
            });
        costed
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, flight)| flight)
    }

    /// Whether `flight` finds the hours, and the stock at each cache that cannot be restocked.
    fn fits(&self, flight: &LoadedSortie, residual: &ResidualCapacity) -> bool {
        let takes = flight.takes(&self.data);
        let taken_at = |cache: usize| -> f64 {
            takes
                .clone()
                .filter(|&(at, _)| at == cache)
                .map(|(_, pounds)| pounds)
                .sum()
        };
        flight.sortie.hours <= residual.hours[flight.sortie.itinerary.aircraft]
            && takes.clone().all(|(cache, _)| {
                self.can_restock(cache) || taken_at(cache) <= residual.fuel[cache]
            })
    }

    /// As many of `research` as can be stocked and flown. The last priority is dropped first, and within it the
    /// flight that takes most for each visit.
    ///
    /// `None` if even the flights that are obligatory cannot be stocked in this way.
    pub(crate) fn make_feasible(&self, mut research: Vec<LoadedSortie>) -> Option<Solution> {
        let prices = self.prices();
        let dispensability = |flight: &LoadedSortie| {
            let class = flight
                .points()
                .map(|point| self.data.points[point].class)
                .min();
            let cost_per_visit =
                flight.sortie.cost(&self.data, &prices.depots) / flight.points().count() as f64;
            (class, cost_per_visit.to_bits())
        };
        research.sort_by_cached_key(|flight| std::cmp::Reverse(dispensability(flight)));
        let locked = self.locked_flights();
        loop {
            match self.stocking_for(research.iter().chain(&locked)) {
                Ok(stocking) => return self.solution([research, locked, stocking].concat()),
                Err(shortage) if self.drop_some(&mut research, shortage) => {}
                Err(_) => return None,
            }
        }
    }

    fn stocking_for<'a>(
        &self,
        flights: impl Iterator<Item = &'a LoadedSortie>,
    ) -> Result<Vec<LoadedSortie>, Shortage> {
        let residual = self.left_by(flights);
        if let Some(aircraft) = residual.hours.iter().position(|&hours| hours < 0.0) {
            return Err(Shortage::Hours { aircraft });
        }
        let stocking = self.stock_greedily(residual);
        match stocking.short {
            Some(cache) => Err(Shortage::Fuel { cache }),
            None => Ok(stocking.flights),
        }
    }

    /// Drops the first few flights that have a part in `shortage`. Returns whether there was any.
    fn drop_some(&self, research: &mut Vec<LoadedSortie>, shortage: Shortage) -> bool {
        let is_at_fault = |flight: &LoadedSortie| {
            let own_aircraft = flight.sortie.itinerary.aircraft;
            match shortage {
                Shortage::Hours { aircraft } => own_aircraft == aircraft,
                // A cache that can be restocked is short only for want of hours.
                Shortage::Fuel { cache } => {
                    flight.draws.iter().any(|&(at, _)| at == cache)
                        || (self.can_restock(cache)
                            && self.data.season_hours[own_aircraft].is_finite())
                }
            }
        };
        let mut culprits: Vec<usize> = (0..research.len())
            .filter(|&index| is_at_fault(&research[index]))
            .collect();
        culprits.truncate(1 + culprits.len() / DROPPED_AT_ONCE);
        if culprits.is_empty() {
            // A cache that only stocking flights overdraw is short because of some other cache's users.
            culprits.extend(research.iter().position(|flight| !flight.draws.is_empty()));
        }
        for &index in culprits.iter().rev() {
            research.remove(index);
        }
        !culprits.is_empty()
    }
}
