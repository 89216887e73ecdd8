//! Makes research flights into a plan: stocks the caches, the farthest first, and drops what cannot be afforded.

use crate::solve::routing::problem::RoutingProblem;
use crate::solve::routing::solution::{LoadedSortie, ResidualCapacity, Solution, TOLERANCE};
use crate::solve::routing::tour::Tour;

/// Of the flights at fault, one in so many is dropped before the caches are stocked again.
const DROPPED_AT_ONCE: usize = 40;

pub(crate) struct Stocking {
    pub flights: Vec<LoadedSortie>,
    /// A cache that is still short, if any is.
    short: Option<Shortage>,
}

/// Why some research flights cannot all be flown.
#[derive(Clone, Copy)]
enum Shortage {
    Hours { aircraft: usize },
    Fuel { cache: usize, account: usize },
}

impl RoutingProblem {
    /// Stocking flights of `tour` that make good what `residual` lacks.
    pub(crate) fn stock_greedily(&self, tour: &Tour, mut residual: ResidualCapacity) -> Stocking {
        let mut stocking = Stocking {
            flights: Vec::new(),
            short: None,
        };
        for &cache in self.deliveries.nearest_first.iter().rev() {
            for account in self.data.accounts(cache, 0) {
                while residual.fuel[account] < -TOLERANCE {
                    let Some(flight) = self.cheapest_delivery(tour, cache, account, &residual)
                    else {
                        stocking
                            .short
                            .get_or_insert(Shortage::Fuel { cache, account });
                        break;
                    };
                    residual.take(&self.data, &flight);
                    stocking.flights.push(flight);
                }
            }
        }
        stocking
    }

    /// Of the flights that fit and come in time, the one that costs least for each drum that `account` still needs.
    fn cheapest_delivery(
        &self,
        tour: &Tour,
        cache: usize,
        account: usize,
        residual: &ResidualCapacity,
    ) -> Option<LoadedSortie> {
        let data = &self.data;
        let needed = ((-residual.fuel[account] - TOLERANCE) / data.drum).ceil();
        let in_time = self.deliveries.options[cache].iter().filter(|sortie| {
            tour.has(&data.vehicles[sortie.vehicle])
                && data.accounts(cache, sortie.stage()).contains(&account)
        });
        let costed = in_time
            .map(|sortie| tour.loaded(sortie))
            .filter(|flight| self.fits(tour, flight, residual))
            .map(|flight| {
                let drums_of_use = needed.min(flight.sortie.drums() as f64);
                (tour.cost(data, &flight.sortie) / drums_of_use, flight)
            });
        costed
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, flight)| flight)
    }

    /// Whether `flight` finds the hours, and the stock at each cache that cannot be restocked.
    fn fits(&self, tour: &Tour, flight: &LoadedSortie, residual: &ResidualCapacity) -> bool {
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
                let mut accounts = self.data.accounts(cache, flight.sortie.stage());
                accounts.all(|account| {
                    tour.can_restock[account] || taken_at(cache) <= residual.fuel[account]
                })
            })
    }

    /// As many of `research` as can be stocked and flown. The last priority is dropped first, and within it the
    /// flight that takes most for each visit.
    ///
    /// `None` if even the flights that are obligatory cannot be stocked in this way.
    pub(crate) fn make_feasible(
        &self,
        tour: &Tour,
        mut research: Vec<LoadedSortie>,
    ) -> Option<Solution> {
        let dispensability = |flight: &LoadedSortie| {
            let class = flight
                .points()
                .map(|point| self.data.points[point].class)
                .min();
            let cost_per_visit =
                tour.cost(&self.data, &flight.sortie) / flight.points().count() as f64;
            (class, cost_per_visit.to_bits())
        };
        research.sort_by_cached_key(|flight| std::cmp::Reverse(dispensability(flight)));
        loop {
            let is_ferried = |ferry: &&LoadedSortie| {
                research
                    .iter()
                    .all(|flight| flight.sortie.vehicle != ferry.sortie.vehicle)
            };
            let others: Vec<LoadedSortie> = tour
                .ferries
                .iter()
                .filter(is_ferried)
                .chain(&tour.obligatory)
                .cloned()
                .collect();
            match self.stocking_for(tour, research.iter().chain(&others)) {
                Ok(stocking) => return self.solution([research, others, stocking].concat()),
                Err(shortage) if self.drop_some(tour, &mut research, shortage) => {}
                Err(_) => return None,
            }
        }
    }

    fn stocking_for<'a>(
        &self,
        tour: &Tour,
        flights: impl Iterator<Item = &'a LoadedSortie>,
    ) -> Result<Vec<LoadedSortie>, Shortage> {
        let residual = self.left_by(flights);
        if let Some(aircraft) = residual.hours.iter().position(|&hours| hours < 0.0) {
            return Err(Shortage::Hours { aircraft });
        }
        let stocking = self.stock_greedily(tour, residual);
        stocking.short.map_or(Ok(stocking.flights), Err)
    }

    /// Drops the first few flights that have a part in `shortage`. Returns whether there was any.
    fn drop_some(&self, tour: &Tour, research: &mut Vec<LoadedSortie>, shortage: Shortage) -> bool {
        let is_at_fault = |flight: &LoadedSortie| {
            let own_aircraft = flight.sortie.itinerary.aircraft;
            match shortage {
                Shortage::Hours { aircraft } => own_aircraft == aircraft,
                // A cache that can be restocked is short only for want of hours.
                Shortage::Fuel { cache, account } => {
                    flight.draws.iter().any(|&(at, _)| at == cache)
                        || (tour.can_restock[account]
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
