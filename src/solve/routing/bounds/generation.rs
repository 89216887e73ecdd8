//! Column generation: solves the linear master over all flights while listing only a few, then lists those near its bound.

use std::collections::HashSet;
use std::sync::Arc;

use super::master::Master;
use super::pricing::{Wanted, list};
use super::simplex::{Programme, Solved};
use crate::flight::routing::Sortie;
use crate::solve::Effort;
use crate::solve::routing::problem::RoutingProblem;

/// A flight is added only if its reduced cost is below zero by this share of the cost of a pound.
const WORTH_ADDING: f64 = 1e-4;
/// Reduced costs are known no better than this.
const NOISE: f64 = 1e-7;

/// The master's linear optimum over the flights that it has.
pub(crate) struct Generated {
    pub programme: Programme,
    /// Whether no other flight would lower it, which makes it a lower bound.
    pub is_bound: bool,
}

impl Master {
    /// Pricing stops once `effort` reaches `work`. `None` if there is no solution, or the time ran out.
    pub fn generate(
        &mut self,
        problem: &RoutingProblem,
        effort: &mut Effort,
        work: u64,
    ) -> Option<Generated> {
        loop {
            let mut programme = self.programme(problem);
            if programme.solve(f64::INFINITY, effort) != Solved::Optimal {
                return None;
            }
            let duals = self.dual_prices(&problem.data, &programme.duals());
            let threshold = -(WORTH_ADDING * self.goal.cost_of_a_pound()).max(NOISE);
            let listing = list(&problem.data, &duals, Wanted::Best, threshold, effort, work);
            let is_bound = listing.sorties.is_empty() && listing.is_complete;
            let rows = if effort.is_under(work) {
                self.add_broken_rows(problem, &programme)
            } else {
                0
            };
            if self.add_new(listing.sorties) + rows == 0 {
                return Some(Generated {
                    programme,
                    is_bound,
                });
            }
        }
    }

    /// Adds to the solved `programme` up to `most` of the flights that a plan under the goal's cutoff could use.
    ///
    /// Returns the cost under which every plan is now in it, unless the listing was cut short.
    pub fn widen(
        &mut self,
        problem: &RoutingProblem,
        programme: &mut Programme,
        most: usize,
        effort: &mut Effort,
        work: u64,
    ) -> Option<f64> {
        let duals = programme.duals();
        let gap = self.goal.cutoff - programme.objective;
        let listing = list(
            &problem.data,
            &self.dual_prices(&problem.data, &duals),
            Wanted::All(most),
            gap,
            effort,
            work,
        );
        let first_new = self.sorties.len();
        self.add_new(listing.sorties);
        self.add_columns(problem, programme, first_new, &duals);
        let listed_to = if listing.threshold == gap {
            self.goal.cutoff
        } else {
            programme.objective + listing.threshold
        };
        listing.is_complete.then_some(listed_to)
    }

    fn add_broken_rows(&mut self, problem: &RoutingProblem, programme: &Programme) -> usize {
        let flown = programme
            .solution()
            .map(|(variable, count)| (&*self.sorties[variable.sortie as usize], count));
        self.paths.add_broken_links(flown.clone(), &mut self.limits)
            + self
                .roundings
                .add_broken(&problem.data, flown, &mut self.limits)
    }

    /// Adds those that it does not have yet, and returns how many they are.
    fn add_new(&mut self, mut sorties: Vec<Sortie>) -> usize {
        let known: HashSet<_> = self
            .sorties
            .iter()
            .map(|sortie| &sortie.itinerary)
            .collect();
        sorties.retain(|sortie| !known.contains(&sortie.itinerary));
        let count = sorties.len();
        self.sorties.extend(sorties.into_iter().map(Arc::new));
        count
    }
}
