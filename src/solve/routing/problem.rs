//! What the search knows before it starts: the tables, every stocking flight, and which points may be in reach.

use std::collections::HashSet;
use std::sync::Arc;

use super::locks::Lock;
use super::solution::{LoadedSortie, ResidualCapacity, Solution};
use super::tour::Tour;
use crate::flight::routing::{Breadth, Deliveries, ProblemData, Sortie, VehicleType, servings};
use crate::measure::Pounds;
use crate::model::{Itinerary, Scenario};

pub(crate) struct RoutingProblem {
    pub(super) data: ProblemData,
    pub(super) deliveries: Deliveries,
    /// For each point: false if it is sure that no flight can call there.
    pub(super) may_reach: Vec<bool>,
    /// For each point that is a camp, the entries that mark it as served.
    pub(super) servings: Vec<Vec<Arc<Sortie>>>,
    /// Locked flights that leave a choice, and those that leave none. A solution does not hold the second kind.
    pub(super) locks: Vec<Lock>,
    pub(super) fixed: Vec<LoadedSortie>,
}

impl RoutingProblem {
    pub fn new(scenario: &Scenario) -> Self {
        let mut data = ProblemData::new(scenario);
        let deliveries = Deliveries::new(scenario, &mut data, Breadth::All);
        let may_reach = |point| data.fleet().any(|vehicle| may_reach(&data, vehicle, point));
        let may_reach = (0..data.points.len()).map(may_reach).collect();
        let mut problem = Self {
            servings: vec![Vec::new(); data.points.len()],
            data,
            deliveries,
            may_reach,
            locks: Vec::new(),
            fixed: Vec::new(),
        };
        problem.list_servings();
        problem
    }

    pub(super) fn list_servings(&mut self) {
        for &camp in &self.data.camps {
            self.servings[camp] = servings(&self.data, &self.deliveries, camp);
            self.may_reach[camp] = !self.servings[camp].is_empty();
        }
    }

    /// What `flights` leave for others.
    pub(super) fn left_by<'a>(
        &self,
        flights: impl IntoIterator<Item = &'a LoadedSortie>,
    ) -> ResidualCapacity {
        let mut residual = ResidualCapacity::whole(&self.data);
        residual.locks = self.locks.iter().map(|lock| lock.count).collect();
        for flight in &self.fixed {
            residual.take(&self.data, flight);
        }
        for flight in flights {
            residual.take(&self.data, flight);
        }
        residual
    }

    /// The sum of `visits` over the points of each priority.
    pub(super) fn by_class(&self, visits: &[u32]) -> Vec<u32> {
        let mut sums = vec![0; self.data.classes];
        for (point, visits) in self.data.points.iter().zip(visits) {
            sums[point.class] += visits;
        }
        sums
    }

    /// `None` if the flights overdraw a cache or an aircraft's hours, leave out a lock, or do not take each aircraft along its list.
    pub(super) fn solution(&self, mut flights: Vec<LoadedSortie>) -> Option<Solution> {
        // A tree that is cut short may keep a cargo flight to a camp that it does not serve. Nobody would fly that.
        let served: HashSet<usize> = flights.iter().flat_map(LoadedSortie::points).collect();
        flights.retain(|flight| {
            let camp = flight.sortie.camp(&self.data);
            camp.is_none_or(|camp| served.contains(&camp))
        });
        let residual = self.left_by(&flights);
        let cost = flights.iter().map(|flight| flight.sortie.cost).sum();
        residual.is_feasible().then(|| Solution {
            missed: self.by_class(&residual.visits),
            cost,
            flights,
        })
    }

    /// The sorties that are listed from the start, as against those that pricing finds.
    pub(super) fn listed(&self) -> impl Iterator<Item = &Arc<Sortie>> {
        let locked = self.locks.iter().flat_map(|lock| &lock.options);
        self.deliveries
            .options
            .iter()
            .chain(&self.deliveries.ferries)
            .chain(&self.servings)
            .flatten()
            .chain(locked)
    }

    /// Every flight of a plan that has `flights`.
    pub(super) fn itineraries(&self, flights: &[LoadedSortie]) -> Vec<Itinerary> {
        self.fixed
            .iter()
            .chain(flights)
            .filter(|flight| flight.sortie.is_flown)
            .map(|flight| flight.itinerary(&self.data))
            .collect()
    }

    /// A flight that is known to be flyable, with its own loads or else the cheapest. `None` if its aircraft does not fly so.
    pub(super) fn loaded(&self, flight: &Itinerary, tour: &Tour) -> Option<LoadedSortie> {
        let sortie = Sortie::new(
            &self.data,
            self.data.vehicle_of(flight)?,
            flight.calls.clone(),
        )
        .into();
        if flight.loads.is_empty() {
            return Some(tour.loaded(&sortie));
        }
        let loads = flight
            .legs()
            .zip(&flight.loads)
            .filter_map(|((from, _), load)| Some((from.depot()??, Pounds::from(*load))));
        Some(LoadedSortie {
            sortie,
            draws: loads
                .filter(|&(depot, _)| !self.data.is_bulk(depot))
                .collect(),
        })
    }

    /// Whether any set of flights that can be flown and stocked is a plan.
    pub fn is_unconstrained(&self) -> bool {
        self.locks.is_empty() && self.fixed.is_empty() && self.data.stages == 1
    }

    /// Whether stock, drums, hours, moves or camps tie one flight to another.
    pub(super) fn is_coupled(&self) -> bool {
        !self.deliveries.nearest_first.is_empty()
            || self.data.stages > 1
            || !self.data.camps.is_empty()
            || self.data.has_limited_hours()
    }

    /// Whether a visit may be left out for want of hours or stock, and not only for its range.
    pub(super) fn has_scarcity(&self) -> bool {
        let is_scarce = |&cache: &usize| {
            self.deliveries.prices[cache].is_infinite() && self.data.stock[cache] > Pounds::ZERO
        };
        self.data.has_limited_hours() || self.deliveries.nearest_first.iter().any(is_scarce)
    }

    /// The most points on any flight.
    pub(super) fn most_points(&self) -> usize {
        let most = self
            .data
            .fleet()
            .map(|vehicle| vehicle.calls.points)
            .max()
            .unwrap_or(0);
        most.min(self.data.points.len())
    }
}

/// Any flight to a point goes at least there and on to its base, and at least from the nearest fuel and back to it.
fn may_reach(data: &ProblemData, vehicle: &VehicleType, point: usize) -> bool {
    if !vehicle.takes_points || !data.may_serve(vehicle, point) {
        return false;
    }
    let site = &data.points[point];
    let leg_from = |depot: usize| data.leg(vehicle, data.place_of_depot(depot), point);
    let direct = leg_from(vehicle.start) + leg_from(vehicle.end);
    let depots = vehicle
        .research_stops()
        .iter()
        .chain([&vehicle.start, &vehicle.end]);
    let least_burn = depots
        .map(|&depot| leg_from(depot).burn)
        .fold(Pounds::INFINITY, Pounds::min);
    direct.hours <= vehicle.time_limits.most_air_hours(site.ground_hours)
        && least_burn * 2.0
            <= vehicle
                .best_lift
                .usable_fuel(data.team_payload + site.cargo.off)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cargo_flight_to_a_camp_that_is_not_served_is_dropped() {
        let scenario = Scenario::load("samples/ross-camps/scenario.toml").unwrap();
        let problem = RoutingProblem::new(&scenario);
        let least = problem
            .least_plan(&crate::solve::Budget::default())
            .unwrap();
        let tour = problem.tour_of(&least.flights).unwrap();
        let cargo = problem
            .listed()
            .find(|sortie| sortie.itinerary.cargo().is_some())
            .unwrap();
        let stray = [least.flights.clone(), vec![tour.loaded(cargo)]].concat();
        assert_eq!(problem.solution(stray).unwrap().cost, least.cost);
    }
}
