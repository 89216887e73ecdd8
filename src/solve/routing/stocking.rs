//! The stocking for research flights that are given.

use std::sync::Arc;

use super::RoutingProblem;
use super::bounds::goal::Goal;
use super::bounds::master::Master;
use super::bounds::simplex::Solved;
use super::solution::{LoadedSortie, Solution};
use crate::model::Itinerary;
use crate::solve::tree::Tree;
use crate::solve::{Budget, Effort};
use crate::units::Mass;

/// Each flight with a choice of caches is a row. Any more take their fuel where it is cheapest.
const MOST_ROWS: usize = 200;
/// About five seconds.
const MOST_WORK: u64 = 1_000_000_000;

impl RoutingProblem {
    /// The stocking flights that burn least. Where drums or hours fall short, they stock what they can.
    ///
    /// `other_draws` are those of flights that cannot be flown.
    pub fn least_stocking(
        &self,
        research: &[Itinerary],
        other_draws: &[(usize, Mass)],
        budget: &Budget,
    ) -> Vec<Itinerary> {
        let mut research = self.cheaply_loaded(research);
        research.sort_by(|a, b| a.sortie.itinerary.cmp(&b.sortie.itinerary));
        let mut with_choice = Vec::new();
        let mut fixed = Vec::new();
        for alike in research.chunk_by(|a, b| a.sortie.itinerary == b.sortie.itinerary) {
            if alike[0].sortie.loadings.len() > 1 && with_choice.len() < MOST_ROWS {
                with_choice.push(alike);
            } else {
                fixed.extend(alike);
            }
        }
        let [left_by_all, left_by_fixed] =
            [self.left_by(&research), self.left_by(fixed)].map(|mut residual| {
                for &(cache, draw) in other_draws {
                    residual.fuel[cache] -= draw.pounds();
                }
                residual.visits.fill(0);
                residual
            });

        let mut master = Master::new(self, &left_by_fixed, Goal::least_stocking());
        let flights = fly_each(self, &mut master, &with_choice, &mut Effort::new(budget));
        let flights = flights.unwrap_or_else(|| self.stock_greedily(left_by_all).flights);
        let stocking = flights.into_iter().filter(|flight| !flight.is_research());
        stocking
            .map(|flight| flight.sortie.itinerary.clone())
            .collect()
    }

    /// As much of a plan as fits the season's hours and stock.
    pub fn within_limits(&self, flights: &[Itinerary]) -> Vec<Itinerary> {
        self.adopt(flights).itineraries()
    }

    /// The better of a plan as it is, if it fits, and its research flights stocked afresh.
    pub(super) fn adopt(&self, flights: &[Itinerary]) -> Solution {
        let research = flights.iter().filter(|flight| flight.delivery().is_none());
        let mut solution = self.make_feasible(self.cheaply_loaded(research));
        let prices = self.prices();
        solution.improve_to(
            self.solution(
                flights
                    .iter()
                    .filter_map(|flight| self.loaded(flight, &prices))
                    .collect(),
            ),
        );
        solution
    }

    fn cheaply_loaded<'a>(
        &self,
        flights: impl IntoIterator<Item = &'a Itinerary>,
    ) -> Vec<LoadedSortie> {
        let prices = self.prices();
        let unloaded = flights.into_iter().map(|flight| Itinerary {
            loads: Vec::new(),
            ..flight.clone()
        });
        unloaded
            .filter_map(|flight| self.loaded(&flight, &prices))
            .collect()
    }
}

/// The master's best solution in which every flight of `groups` is flown. The flights of a group are alike.
fn fly_each(
    problem: &RoutingProblem,
    master: &mut Master,
    groups: &[&[LoadedSortie]],
    effort: &mut Effort,
) -> Option<Vec<LoadedSortie>> {
    let first = master.sorties.len();
    master
        .sorties
        .extend(groups.iter().map(|alike| Arc::clone(&alike[0].sortie)));
    let mut root = master.programme(problem);
    for (alike, index) in groups.iter().zip(first..) {
        // Rows are of the form "at most", so "at least" has its signs turned.
        root = root.with_row(
            |sortie| -f64::from(sortie == index),
            -(alike.len() as f64),
            f64::INFINITY,
            effort,
        );
    }
    if root.solve(f64::INFINITY, effort) != Solved::Optimal {
        return None;
    }
    let mut tree = Tree::new(root, f64::INFINITY);
    tree.explore(master, effort, MOST_WORK);
    tree.found.map(|selection| selection.flights)
}
