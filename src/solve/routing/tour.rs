//! One choice of the bases that each aircraft stays at. The heuristics work on one tour at a time.

use std::sync::Arc;

use super::RoutingProblem;
use super::solution::{LoadedSortie, Solution};
use crate::flight::routing::{Prices, ProblemData, Sortie, VehicleType, cost_of};
use crate::measure::Cost;
use crate::model::Itinerary;
use crate::solve::Budget;

/// With more stays to choose from, a tour is large: its first plan has all that it can.
const MOST_STAYS_TO_CHOOSE: usize = 16;

#[derive(Clone)]
pub(crate) struct Tour {
    /// For each stay.
    pub is_used: Vec<bool>,
    /// For each stage: each cache at the price of its best stocking flight so far. One that cannot be restocked is dearer than any.
    pub prices: Vec<Prices>,
    /// For each account, whether a stocking flight of this tour counts towards it.
    pub can_restock: Vec<bool>,
    /// The locked flights, and each change of stay that is not flown.
    pub obligatory: Vec<LoadedSortie>,
    /// One for each move that is not locked. A flight that calls at points may take its place.
    pub ferries: Vec<LoadedSortie>,
}

impl Tour {
    /// Whether `vehicle` flies from one of its stays to the same or the next.
    pub fn has(&self, vehicle: &VehicleType) -> bool {
        let [from, to] = vehicle.stays;
        !vehicle.is_grounded
            && self.is_used[from]
            && self.is_used[to]
            && !(from + 1..to).any(|stay| self.is_used[stay])
    }

    /// With the cheapest loading at its stage's prices.
    pub fn loaded(&self, sortie: &Arc<Sortie>) -> LoadedSortie {
        LoadedSortie::cheapest(Arc::clone(sortie), &self.prices[sortie.stage()])
    }

    /// Its cost, and its own draws at its stage's prices.
    pub fn cost_of(&self, flight: &LoadedSortie) -> Cost {
        flight.sortie.cost + cost_of(&flight.draws, &self.prices[flight.sortie.stage()].depots)
    }

    pub fn cost(&self, data: &ProblemData, sortie: &Sortie) -> Cost {
        sortie.cost_at(data, &self.prices[sortie.stage()].depots)
    }
}

impl RoutingProblem {
    pub(super) fn optional_stays(&self) -> impl Iterator<Item = usize> {
        let stays = &self.data.stays;
        (0..stays.len()).filter(|&stay| stays[stay].is_optional)
    }

    /// Whether the bases are too many to find by adding one at a time.
    pub(super) fn has_large_tour(&self) -> bool {
        self.optional_stays().count() > MOST_STAYS_TO_CHOOSE
    }

    /// Whether there are a few bases to choose from, and `budget` is for more than a sketch.
    pub(super) fn chooses_bases(&self, budget: &Budget) -> bool {
        (1..=MOST_STAYS_TO_CHOOSE).contains(&self.optional_stays().count())
            && !budget.is_for_a_sketch()
    }

    /// For each stay, whether every plan has it or one of `flights` does.
    pub(super) fn stays_of<'a>(
        &self,
        flights: impl IntoIterator<Item = &'a Itinerary>,
    ) -> Vec<bool> {
        let mut is_used: Vec<bool> = self
            .data
            .stays
            .iter()
            .map(|stay| !stay.is_optional)
            .collect();
        if is_used.contains(&false) {
            for stay in flights
                .into_iter()
                .filter_map(|flight| self.data.vehicle_of(flight))
                .flat_map(|vehicle| vehicle.stays)
            {
                is_used[stay] = true;
            }
        }
        is_used
    }

    pub(super) fn stays_in(&self, plan: &Solution) -> Vec<bool> {
        self.stays_of(plan.flights.iter().map(|flight| &flight.sortie.itinerary))
    }

    pub(super) fn tour_of(&self, flights: &[LoadedSortie]) -> Option<Tour> {
        self.tour(
            self.stays_of(
                flights
                    .iter()
                    .chain(&self.fixed)
                    .map(|flight| &flight.sortie.itinerary),
            ),
        )
    }

    /// `None` if it has no place for some locked flight, or if no ferry flight can make one of its moves.
    pub(super) fn tour(&self, is_used: Vec<bool>) -> Option<Tour> {
        let data = &self.data;
        let mut tour = self.priced(is_used);
        for lock in &self.locks {
            let sortie = lock
                .options
                .iter()
                .rfind(|sortie| tour.has(&data.vehicles[sortie.vehicle]))?;
            tour.obligatory
                .extend(vec![tour.loaded(sortie); lock.count as usize]);
        }
        let locked: Vec<usize> = tour
            .obligatory
            .iter()
            .chain(&self.fixed)
            .map(|flight| flight.sortie.vehicle)
            .collect();
        for vehicle in data
            .vehicles
            .iter()
            .filter(|vehicle| !vehicle.is_round_trip() && !locked.contains(&vehicle.index))
        {
            let [from, to] = vehicle.stays;
            if tour.is_used[from] && (from + 1..).find(|&stay| tour.is_used[stay]) == Some(to) {
                let ways = self.deliveries.ferries[vehicle.index].iter();
                let cheapest = tour
                    .loaded(ways.min_by(|a, b| tour.cost(data, a).total_cmp(&tour.cost(data, b)))?);
                if vehicle.is_move() {
                    &mut tour.ferries
                } else {
                    &mut tour.obligatory
                }
                .push(cheapest);
            }
        }
        Some(tour)
    }

    /// A tour with its prices, and no flight yet.
    pub(super) fn priced(&self, is_used: Vec<bool>) -> Tour {
        let data = &self.data;
        let unpriced = (0..data.stores()).map(|store| {
            if self.deliveries.nearest_first.contains(&store) {
                f64::INFINITY
            } else {
                0.0
            }
        });
        let mut tour = Tour {
            is_used,
            prices: vec![Prices::of_fuel(unpriced.collect(), data.season_hours.len()); data.stages],
            can_restock: Vec::new(),
            obligatory: Vec::new(),
            ferries: Vec::new(),
        };
        for &cache in &self.deliveries.nearest_first {
            for sortie in &self.deliveries.options[cache] {
                if tour.has(&data.vehicles[sortie.vehicle]) {
                    let price = tour.cost(data, sortie).0 / (data.drum * sortie.drums() as f64).0;
                    for prices in &mut tour.prices[sortie.stage()..] {
                        prices.depots[cache] = prices.depots[cache].min(price);
                    }
                }
            }
        }

        let by_account = (0..data.stores())
            .flat_map(|store| tour.prices.iter().map(move |prices| prices.depots[store]));
        let dearest = by_account
            .clone()
            .filter(|price| price.is_finite())
            .fold(0.0, f64::max);
        tour.can_restock = by_account.map(f64::is_finite).collect();
        for price in tour.prices.iter_mut().flat_map(|prices| &mut prices.depots) {
            *price = price.min(1.0 + 2.0 * dearest);
        }
        tour
    }
}
