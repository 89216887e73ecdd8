//! Chooses the bases to stay at: a local search that adds or drops one stay, with a short annealing for each tour.

use std::collections::{BTreeMap, BTreeSet};

use super::annealing::{Annealing, Start};
use super::visits::Visits;
use crate::model::Itinerary;
use crate::solve::routing::problem::RoutingProblem;
use crate::solve::routing::solution::Solution;
use crate::solve::routing::tour::Tour;
use crate::solve::{Budget, Effort};

/// It stops after so many tours, though another might be better.
const MOST_TOURS: usize = 80;

/// For each choice of stays that was tried, its plan if it has one.
type Tried = BTreeMap<Vec<bool>, Option<Solution>>;

pub(crate) struct Touring<'a> {
    pub problem: &'a RoutingProblem,
    pub visits: &'a Visits,
    pub budget: &'a Budget,
    /// For the annealing of one tour.
    pub work: u64,
    pub seed: u64,
}

impl Touring<'_> {
    /// A plan for `tour`, from the points of `flights`. Only the annealing's first insertions may use `grace`.
    pub fn plan(&self, tour: &Tour, flights: &[Itinerary], grace: &Budget) -> Option<Solution> {
        let start = Start {
            flights,
            residual: self.problem.left_by(&tour.obligatory),
            seed: self.seed,
        };
        let annealing = Annealing::new(
            self.problem,
            self.visits,
            tour,
            start,
            &mut Effort::new(grace),
        );
        let annealed = annealing.run(
            &mut Effort::new(self.budget),
            |effort| effort.work as f64 / self.work as f64,
            false,
        );
        self.problem.make_feasible(tour, annealed.best)
    }

    /// Climbs from `best`, and from the tour with every stay, since a far base may be worth it only with those on the way.
    ///
    /// Returns the plans of other tours that it met. A short annealing may well misjudge a tour by a stocking flight.
    pub fn improve(&self, best: &mut Solution) -> Vec<Solution> {
        if self.problem.optional_stays().next().is_none() {
            return Vec::new();
        }
        let mut tried = Tried::from([(self.problem.stays_in(best), Some(best.clone()))]);
        self.climb(best, &mut tried);
        if self.budget.is_spent() {
            return Vec::new();
        }
        let longest = self.longest_tour(self.problem.stays_in(best), self.budget);
        if let Some(mut other) = self.try_tour(longest, &mut tried) {
            self.climb(&mut other, &mut tried);
            best.improve_to(Some(other));
        }
        tried.into_values().flatten().collect()
    }

    fn try_tour(&self, is_used: Vec<bool>, tried: &mut Tried) -> Option<Solution> {
        let plan = || self.plan(&self.problem.tour(is_used.clone())?, &[], self.budget);
        tried.entry(is_used.clone()).or_insert_with(plan).clone()
    }

    /// Plans each rival's tour again from the flights of `best`, whose gains would otherwise pass it by.
    pub fn refresh(&self, rivals: &mut [Solution], best: &Solution) {
        let flights = self.problem.itineraries(&best.flights);
        for rival in rivals {
            let tour = self.problem.tour_of(&rival.flights);
            rival.improve_to(tour.and_then(|tour| self.plan(&tour, &flights, self.budget)));
        }
    }

    /// Every stay, or else as many as can be added to `is_used` one at a time, with their moves stocked.
    pub fn longest_tour(&self, mut is_used: Vec<bool>, budget: &Budget) -> Vec<bool> {
        let problem = self.problem;
        let is_tour = |is_used: &[bool]| {
            problem
                .tour(is_used.to_vec())
                .and_then(|tour| problem.stock_or_drop(&tour, Vec::new()))
                .is_some()
        };
        let all = vec![true; is_used.len()];
        if is_tour(&all) {
            return all;
        }
        // A later stage can count on the drums of the earlier ones.
        let mut by_stage: Vec<usize> = self.problem.optional_stays().collect();
        by_stage.sort_by_key(|&stay| problem.data.stays[stay].stay.stage);
        for &stay in by_stage.iter().chain(by_stage.iter().rev()) {
            if !is_used[stay] && !budget.is_spent() {
                is_used[stay] = true;
                is_used[stay] = is_tour(&is_used);
            }
        }
        is_used
    }

    fn climb(&self, best: &mut Solution, tried: &mut Tried) {
        let mut has_improved = true;
        while std::mem::take(&mut has_improved) {
            for stay in self.problem.optional_stays() {
                if self.budget.is_spent() || tried.len() >= MOST_TOURS {
                    return;
                }
                let mut is_used = self.problem.stays_in(best);
                is_used[stay] = !is_used[stay];
                has_improved |= best.improve_to(self.try_tour(is_used, tried));
            }
        }
    }
}

/// Keeps the best `count` of `rivals` that each have a tour of their own, which is not that of `best`.
pub(crate) fn keep_best_rivals(
    problem: &RoutingProblem,
    best: &Solution,
    rivals: &mut Vec<Solution>,
    count: usize,
) {
    rivals.sort_by(|a, b| a.missed.cmp(&b.missed).then(a.cost.total_cmp(&b.cost)));
    let mut tours = BTreeSet::from([problem.stays_in(best)]);
    rivals.retain(|rival| tours.insert(problem.stays_in(rival)));
    rivals.truncate(count);
}
