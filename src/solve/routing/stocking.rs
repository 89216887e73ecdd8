//! The stocking for flights that are given.

use super::RoutingProblem;
use super::bounds::goal::Goal;
use super::bounds::master::Master;
use super::bounds::simplex::Solved;
use super::solution::{LoadedSortie, ResidualCapacity, Solution};
use crate::model::Itinerary;
use crate::solve::tree::Tree;
use crate::solve::{Budget, Effort};
use crate::units::Mass;

/// About five seconds.
const MOST_WORK: u64 = 1_000_000_000;

impl RoutingProblem {
    /// The stocking that burns least for the locked flights. Where drums or hours fall short, it stocks what it can.
    ///
    /// `other_draws` are those of flights that cannot be flown: each a stage, a cache and the fuel.
    pub fn least_stocking(
        &self,
        other_draws: &[(usize, usize, Mass)],
        budget: &Budget,
    ) -> Vec<Itinerary> {
        let left_by = |flights: &[LoadedSortie]| {
            let mut residual = self.left_by(flights);
            for &(stage, cache, draw) in other_draws {
                residual.draw(&self.data, cache, stage, draw.into());
            }
            residual
        };
        let flights = self
            .least_obligatory(left_by(&[]), Goal::least_stocking(), budget)
            .unwrap_or_else(|| {
                let tour = self.priced(self.stays_of([]));
                let locks = self.locks.iter().flat_map(|lock| {
                    std::iter::repeat_n(lock.options.first(), lock.count as usize)
                });
                let locked: Vec<LoadedSortie> =
                    locks.flatten().map(|sortie| tour.loaded(sortie)).collect();
                let stocking = self.stock_greedily(&tour, left_by(&locked)).flights;
                [locked, stocking].concat()
            });
        self.itineraries(&flights)
    }

    /// Whether any plan has all that is obligatory.
    pub fn has_a_plan(&self, budget: &Budget) -> bool {
        self.least_plan(budget).is_some()
    }

    /// A plan with only the flights that every plan must have. `None` if there is no such plan.
    pub(super) fn least_plan(&self, budget: &Budget) -> Option<Solution> {
        self.tour_of(&[])
            .and_then(|tour| self.stock_or_drop(&tour, Vec::new()))
            .or_else(|| {
                let goal = Goal::less_fuel(Vec::new(), f64::INFINITY);
                self.solution(self.least_obligatory(self.left_by([]), goal, budget)?)
            })
    }

    /// The master's best solution with no visit wanted.
    fn least_obligatory(
        &self,
        mut residual: ResidualCapacity,
        goal: Goal,
        budget: &Budget,
    ) -> Option<Vec<LoadedSortie>> {
        residual.visits.fill(0);
        let effort = &mut Effort::new(budget);
        let master = Master::new(self, &residual, goal);
        let mut root = master.programme(self);
        if root.solve(f64::INFINITY, effort) != Solved::Optimal {
            return None;
        }
        let mut tree = Tree::new(root, f64::INFINITY);
        tree.explore(&master, effort, MOST_WORK);
        tree.found.map(|selection| selection.flights)
    }

    /// As much of a plan as fits the season's hours and stock.
    pub fn within_limits(&self, flights: &[Itinerary]) -> Vec<Itinerary> {
        self.adopt(flights)
            .map_or(Vec::new(), |plan| self.itineraries(&plan.flights))
    }

    /// The better of a plan as it is, if it fits, and its research flights stocked afresh.
    pub(super) fn adopt(&self, flights: &[Itinerary]) -> Option<Solution> {
        let tour = self.tour_of(&[])?;
        let research = flights.iter().filter(|flight| flight.delivery().is_none());
        let unloaded = research.map(|flight| Itinerary {
            loads: Vec::new(),
            ..flight.clone()
        });
        let mut solution = self.make_feasible(
            &tour,
            unloaded
                .filter_map(|flight| self.loaded(&flight, &tour))
                .collect(),
        )?;
        solution.improve_to(
            self.solution(
                flights
                    .iter()
                    .filter_map(|flight| self.loaded(flight, &tour))
                    .collect(),
            ),
        );
        Some(solution)
    }
}
