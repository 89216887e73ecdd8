//! Chooses a camp's cargo flights one at a time, each the cheapest for the load that it carries.

use std::sync::Arc;

use crate::flight::routing::{Sortie, cost_of};
use crate::measure::{Cost, Pounds};
use crate::solve::routing::problem::RoutingProblem;
use crate::solve::routing::solution::{LoadedSortie, ResidualCapacity, TOLERANCE};
use crate::solve::routing::tour::Tour;

impl RoutingProblem {
    /// For each camp that `residual` still wants and that can be served: its serving and its cargo flights.
    ///
    /// The first priority has the first claim on hours and stock.
    pub(super) fn haul_camps(
        &self,
        tour: &Tour,
        mut residual: ResidualCapacity,
    ) -> Vec<Vec<LoadedSortie>> {
        let mut camps = self.data.camps.clone();
        camps.retain(|&camp| residual.visits[camp] > 0);
        camps.sort_by_key(|&camp| self.data.points[camp].class);
        let cost = |flights: &[LoadedSortie]| {
            flights
                .iter()
                .map(|flight| tour.cost_of(flight))
                .sum::<Cost>()
        };
        let mut hauls = Vec::new();
        for camp in camps {
            let servings = self.servings[camp]
                .iter()
                .filter(|serving| tour.has(&self.data.vehicles[serving.vehicle]));
            let ways = servings.filter_map(|serving| self.haul(tour, serving, residual.clone()));
            if let Some((flights, left)) = ways.min_by(|a, b| cost(&a.0).total_cmp(&cost(&b.0))) {
                hauls.push(flights);
                residual = left;
            }
        }
        hauls
    }

    /// `serving` with flights that carry both its loads, and what those leave.
    fn haul(
        &self,
        tour: &Tour,
        serving: &Arc<Sortie>,
        mut residual: ResidualCapacity,
    ) -> Option<(Vec<LoadedSortie>, ResidualCapacity)> {
        let data = &self.data;
        let mut flights = vec![tour.loaded(serving)];
        residual.take(data, &flights[0]);
        for &(store, _) in &serving.loadings[0] {
            let account = data.account(store, serving.stage());
            while residual.fuel[account] < -TOLERANCE {
                let mut best: Option<(f64, LoadedSortie)> = None;
                for sortie in self.flights_in_time(tour, store, account) {
                    for draws in &sortie.loadings {
                        let carried = draws.last().map_or(Pounds::ZERO, |&(_, pounds)| -pounds);
                        let cost =
                            sortie.cost + cost_of(draws, &tour.prices[sortie.stage()].depots);
                        let cost_of_a_pound = cost.0 / carried.min(-residual.fuel[account]).0;
                        if best
                            .as_ref()
                            .is_none_or(|&(least, _)| cost_of_a_pound < least)
                        {
                            let flight = LoadedSortie {
                                sortie: Arc::clone(sortie),
                                draws: draws.clone(),
                            };
                            if self.fits(tour, &flight, &residual) {
                                best = Some((cost_of_a_pound, flight));
                            }
                        }
                    }
                }
                let (_, flight) = best?;
                residual.take(data, &flight);
                flights.push(flight);
            }
        }
        Some((flights, residual))
    }
}
