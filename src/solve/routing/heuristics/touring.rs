//! Chooses the bases to stay at: a local search that adds or drops one stay, with a short annealing for each tour.

use std::collections::HashSet;

use super::annealing::{Annealing, Start};
use super::visits::Visits;
use crate::model::Itinerary;
use crate::solve::routing::problem::RoutingProblem;
use crate::solve::routing::solution::Solution;
use crate::solve::routing::tour::Tour;
use crate::solve::{Budget, Effort};

/// It stops after so many tours, though another might be better.
const MOST_TOURS: usize = 80;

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
    pub fn improve(&self, best: &mut Solution) {
        if self.optional_stays().next().is_none() {
            return;
        }
        let mut tried = HashSet::new();
        self.climb(best, &mut tried);
        let longest = self
            .longest_tour(self.stays_of(best))
            .filter(|tour| tried.insert(tour.is_used.clone()));
        if let Some(mut other) = longest.and_then(|tour| self.plan(&tour, &[], self.budget)) {
            self.climb(&mut other, &mut tried);
            best.improve_to(Some(other));
        }
    }

    fn optional_stays(&self) -> impl DoubleEndedIterator<Item = usize> {
        let stays = &self.problem.data.stays;
        (0..stays.len()).filter(|&stay| stays[stay].is_optional)
    }

    fn stays_of(&self, plan: &Solution) -> Vec<bool> {
        self.problem
            .stays_of(plan.flights.iter().map(|flight| &flight.sortie.itinerary))
    }

    /// With every stay, or else with as many as can be added to `is_used` one at a time.
    fn longest_tour(&self, mut is_used: Vec<bool>) -> Option<Tour> {
        self.problem.tour(vec![true; is_used.len()]).or_else(|| {
            for stay in self.optional_stays().chain(self.optional_stays().rev()) {
                let was_used = std::mem::replace(&mut is_used[stay], true);
                is_used[stay] = was_used || self.problem.tour(is_used.clone()).is_some();
            }
            self.problem.tour(is_used)
        })
    }

    fn climb(&self, best: &mut Solution, tried: &mut HashSet<Vec<bool>>) {
        let mut has_improved = true;
        while std::mem::take(&mut has_improved) {
            for stay in self.optional_stays() {
                if self.budget.is_spent() || tried.len() >= MOST_TOURS {
                    return;
                }
                let mut is_used = self.stays_of(best);
                tried.insert(is_used.clone());
                is_used[stay] = !is_used[stay];
                if let Some(tour) = tried
                    .insert(is_used.clone())
                    .then(|| self.problem.tour(is_used))
                    .flatten()
                {
                    has_improved |= best.improve_to(self.plan(&tour, &[], self.budget));
                }
            }
        }
    }
}
