//! Makes research flights into a plan: adds the camps, stocks the caches, the farthest first, and drops what cannot be afforded.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::flight::routing::Sortie;
use crate::measure::{Cost, Hours, Pounds};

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

/// Flights that stand or fall together: one research flight, or a camp's serving and then its cargo flights.
type Job = Vec<LoadedSortie>;

/// Why some jobs cannot all be flown.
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
        let costed = self
            .flights_in_time(tour, cache, account)
            .map(|sortie| tour.loaded(sortie))
            .filter(|flight| self.fits(tour, flight, residual))
            .map(|flight| {
                let drums_of_use = needed.min(flight.sortie.drums() as f64);
                (tour.cost(data, &flight.sortie).0 / drums_of_use, flight)
            });
        costed
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, flight)| flight)
    }

    /// The flights of `tour` that fill `store` and count towards its `account`.
    pub(super) fn flights_in_time(
        &self,
        tour: &Tour,
        store: usize,
        account: usize,
    ) -> impl Iterator<Item = &Arc<Sortie>> {
        self.deliveries.options[store].iter().filter(move |sortie| {
            tour.has(&self.data.vehicles[sortie.vehicle])
                && self.data.accounts(store, sortie.stage()).contains(&account)
        })
    }

    /// Whether `flight` finds the hours, and the stock at each cache that cannot be restocked.
    pub(super) fn fits(
        &self,
        tour: &Tour,
        flight: &LoadedSortie,
        residual: &ResidualCapacity,
    ) -> bool {
        let takes = flight.takes(&self.data);
        let taken_at = |cache: usize| -> Pounds {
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

    /// As many of `flights` and of the other camps as can be stocked and flown. The last priority is dropped first, and
    /// within it the job that takes most for each visit.
    ///
    /// `None` if even the flights that are obligatory cannot be stocked in this way.
    pub(crate) fn make_feasible(
        &self,
        tour: &Tour,
        flights: Vec<LoadedSortie>,
    ) -> Option<Solution> {
        let mut research: Vec<Job> = Vec::new();
        let mut camps: BTreeMap<usize, Job> = BTreeMap::new();
        for flight in flights {
            match flight.sortie.camp(&self.data) {
                Some(camp) => camps.entry(camp).or_default().push(flight),
                None => research.push(vec![flight]),
            }
        }
        let others = self.haul_camps(
            tour,
            self.left_by(camps.values().flatten().chain(&tour.obligatory)),
        );
        let mut jobs: Vec<Job> = research
            .into_iter()
            .chain(camps.into_values())
            .chain(others)
            .collect();
        let dispensability = |job: &Job| {
            let points = job.iter().flat_map(LoadedSortie::points);
            let class = points
                .clone()
                .map(|point| self.data.points[point].class)
                .min();
            let cost: Cost = job
                .iter()
                .map(|flight| tour.cost(&self.data, &flight.sortie))
                .sum();
            (class, (cost.0 / points.count() as f64).to_bits())
        };
        jobs.sort_by_cached_key(|job| std::cmp::Reverse(dispensability(job)));
        self.stock_or_drop(tour, jobs)
    }

    /// Drops the first of `jobs` until the rest can be stocked.
    pub(crate) fn stock_or_drop(&self, tour: &Tour, mut jobs: Vec<Job>) -> Option<Solution> {
        loop {
            let mut is_flown = vec![false; self.data.vehicles.len()];
            for flight in jobs.iter().flatten() {
                is_flown[flight.sortie.vehicle] = true;
            }
            let is_ferried = |ferry: &&LoadedSortie| !is_flown[ferry.sortie.vehicle];
            let others: Vec<LoadedSortie> = tour
                .ferries
                .iter()
                .filter(is_ferried)
                .chain(&tour.obligatory)
                .cloned()
                .collect();
            match self.stocking_for(tour, jobs.iter().flatten().chain(&others)) {
                Ok(stocking) => return self.solution([jobs.concat(), others, stocking].concat()),
                Err(shortage) if self.drop_some(tour, &mut jobs, shortage) => {}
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
        if let Some(aircraft) = residual.hours.iter().position(|&hours| hours < Hours::ZERO) {
            return Err(Shortage::Hours { aircraft });
        }
        let stocking = self.stock_greedily(tour, residual);
        stocking.short.map_or(Ok(stocking.flights), Err)
    }

    /// Drops the first few jobs that have a part in `shortage`. Returns whether there was any.
    fn drop_some(&self, tour: &Tour, jobs: &mut Vec<Job>, shortage: Shortage) -> bool {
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
        let mut culprits: Vec<usize> = (0..jobs.len())
            .filter(|&index| {
                jobs[index]
                    .iter()
                    .filter(|flight| flight.sortie.is_flown)
                    .any(is_at_fault)
            })
            .collect();
        culprits.truncate(1 + culprits.len() / DROPPED_AT_ONCE);
        if culprits.is_empty() {
            // A cache that only stocking flights overdraw is short because of some other cache's users.
            culprits.extend(
                jobs.iter()
                    .position(|job| job.iter().any(|flight| !flight.draws.is_empty())),
            );
        }
        for &index in culprits.iter().rev() {
            jobs.remove(index);
        }
        !culprits.is_empty()
    }
}
