//! The best set of at most so many candidates.
//!
//! One more cache never makes the optimum worse, so only full sets need trying. Each gets a quick lower
//! bound, and is searched only while that bound is under the best plan found.

use std::sync::Arc;

use rayon::prelude::*;

use crate::flight::{Network, Stop};
use crate::measure::Cost;
use crate::model::Itinerary;
use crate::plan::{Options, Plan, PreparedProblem, assemble};
use crate::solve::{Budget, Method, Outcome, Rank};
use crate::study::{Observer, Phase};

/// With more sets than this, only those one swap from the best are tried, and nothing is proven.
const MOST_SETS: usize = 50_000;
/// Sets searched between updates of the best. It is fixed, so the thread count changes no result.
const BATCH: usize = 8;
/// What any bound is at least as good as.
const NO_BOUND: Rank = Rank {
    by_priority: 0,
    unserved: 0,
    cost: Cost::ZERO,
};

/// Indices of candidates, in rising order.
type Set = Vec<usize>;

pub(super) struct SetSearch<'a> {
    today: &'a Network,
    candidates: &'a [Arc<Stop>],
    options: &'a Options,
    budget: &'a Budget,
    observer: Observer<'a>,
    /// The sets that may still beat the best, each with its lower bound.
    open: Vec<(Rank, Set)>,
    best: Option<(Set, Outcome<Vec<Itinerary>>)>,
    /// Whether `open` began with every set.
    is_complete: bool,
}

impl<'a> SetSearch<'a> {
    pub fn new(
        today: &'a Network,
        candidates: &'a [Arc<Stop>],
        size: usize,
        options: &'a Options,
        budget: &'a Budget,
        observer: Observer<'a>,
    ) -> Self {
        let sets = all_sets(candidates.len(), size);
        let is_complete = sets.is_some();
        let mut search = Self {
            today,
            candidates,
            options,
            budget,
            observer,
            open: vec![],
            best: None,
            is_complete,
        };
        // Whatever happens to the time, a greedy set is there to fall back on.
        let greedy = (size < candidates.len()).then(|| search.greedy(size));
        search.open = search
            .bounded(sets.unwrap_or_else(|| search.swaps(greedy.as_deref().unwrap_or_default())));
        if let Some(set) = greedy {
            search.open.retain(|(_, other)| *other != set);
            search.open.insert(0, (NO_BOUND, set));
        }
        search
    }

    pub fn is_done(&self) -> bool {
        self.open.is_empty()
    }

    /// Gives each set that is still open so many rounds of search.
    pub fn advance(&mut self, rounds: u64) {
        let before = self.best.as_ref().map(|(set, _)| set.clone());
        let mut open = std::mem::take(&mut self.open);
        let phase = Phase::new(
            "searching the sets of candidates",
            open.len(),
            self.observer,
        );
        for batch in open.chunks_mut(BATCH) {
            if self.budget.is_spent() && self.best.is_some() {
                break;
            }
            let budget = self.budget.clone().rounds(rounds);
            let budget = self.best.iter().fold(budget, |budget, (_, best)| {
                budget.only_if_better_than(best.rank)
            });
            let first = &batch[0].1;
            let search = |(bound, set): &(Rank, Set)| {
                phase.tick();
                (self.may_win(*bound) && (set == first || !self.budget.is_spent()))
                    .then(|| self.problem(set).solve(&budget))
            };
            let outcomes: Vec<Option<Outcome<Vec<Itinerary>>>> =
                batch.par_iter().map(search).collect();
            for ((bound, set), outcome) in batch.iter_mut().zip(outcomes) {
                let Some(outcome) = outcome else { continue };
                let is_final = self.options.method != Method::Optimal;
                *bound = (*bound).max(if is_final {
                    outcome.rank
                } else {
                    outcome.bound.unwrap_or(NO_BOUND)
                });
                let is_better = |(best_set, best): &(Set, Outcome<Vec<Itinerary>>)| {
                    outcome.rank < best.rank || (best_set == set && outcome.rank == best.rank)
                };
                if self.best.as_ref().is_none_or(is_better) {
                    self.best = Some((set.clone(), outcome));
                }
            }
        }
        if let Some((set, _)) = self
            .best
            .as_ref()
            .filter(|(set, _)| !self.is_complete && before.as_ref() != Some(set))
        {
            open.extend(self.bounded(self.swaps(set)));
        }
        open.retain(|(bound, _)| self.may_win(*bound));
        self.open = open;
    }

    /// The best plan, with only the candidates that it uses, and whether no set is better.
    pub fn finish(self) -> (Plan, bool) {
        let is_proven =
            self.is_complete && self.is_done() && self.options.method == Method::Optimal;
        let Some((set, outcome)) = &self.best else {
            let outcome = self.problem(&[]).solve(self.budget);
            return (
                assemble(self.today, self.options, &outcome, self.budget),
                false,
            );
        };
        let plan = assemble(&self.network(set), self.options, outcome, self.budget);
        (
            plan.without_idle(|site| !self.today.scenario.is_open(site)),
            is_proven,
        )
    }

    fn may_win(&self, bound: Rank) -> bool {
        self.best
            .as_ref()
            .is_none_or(|(_, best)| !best.rank.is_proven_by(bound))
    }

    fn network(&self, set: &[usize]) -> Network {
        self.today
            .with(set.iter().map(|&candidate| &self.candidates[candidate]))
    }

    fn problem(&self, set: &[usize]) -> PreparedProblem {
        PreparedProblem::new(&self.network(set), self.options, self.budget)
    }

    /// `sets` with their bounds, most promising first. Those that time runs out on come last.
    fn bounded(&self, sets: Vec<Set>) -> Vec<(Rank, Set)> {
        let phase = Phase::new("bounding the sets of candidates", sets.len(), self.observer);
        let bound = |set: Set| {
            phase.tick();
            let has_bound =
                self.options.has_quick_search(&self.today.scenario) && !self.budget.is_spent();
            (
                has_bound
                    .then(|| self.problem(&set).quick_bound())
                    .flatten(),
                set,
            )
        };
        let mut bounded: Vec<(Option<Rank>, Set)> = sets.into_par_iter().map(bound).collect();
        bounded.sort_by_key(|&(bound, _)| (bound.is_none(), bound));
        bounded
            .into_iter()
            .map(|(bound, set)| (bound.unwrap_or(NO_BOUND), set))
            .collect()
    }

    /// Adds the most promising candidate, `size` times: by its bound, or in the wider model by a quick plan.
    fn greedy(&self, size: usize) -> Set {
        (0..size).fold(Set::new(), |set, _| {
            let sketch = |(bound, set): (Rank, Set)| {
                let needs_plan = bound == NO_BOUND && !self.budget.is_spent();
                (
                    if needs_plan {
                        self.problem(&set)
                            .solve(&self.budget.clone().rounds(1))
                            .rank
                    } else {
                        bound
                    },
                    set,
                )
            };
            let grown: Vec<_> = self
                .bounded(self.additions(&set).collect())
                .into_par_iter()
                .map(sketch)
                .collect();
            grown
                .into_iter()
                .min_by_key(|&(rank, _)| (rank == NO_BOUND, rank))
                .map_or(set, |(_, grown)| grown)
        })
    }

    fn additions(&self, set: &[usize]) -> impl Iterator<Item = Set> {
        (0..self.candidates.len()).filter_map(move |extra| {
            let place = set.binary_search(&extra).err()?;
            Some([&set[..place], &[extra], &set[place..]].concat())
        })
    }

    fn swaps(&self, set: &[usize]) -> Vec<Set> {
        let rests: Vec<Set> = (0..set.len())
            .map(|out| [&set[..out], &set[out + 1..]].concat())
            .collect();
        rests
            .iter()
            .flat_map(|rest| self.additions(rest))
            .filter(|swapped| swapped != set)
            .collect()
    }
}

/// Every set of `size` out of `count`, unless there are too many.
fn all_sets(count: usize, size: usize) -> Option<Vec<Set>> {
    let mut sets = vec![Set::new()];
    for taken in 0..size {
        let grow = |set: Set| {
            let next = set.last().map_or(0, |last| last + 1)..=count - size + taken;
            next.map(move |extra| [&set[..], &[extra]].concat())
        };
        sets = sets
            .into_iter()
            .flat_map(grow)
            .take(MOST_SETS + 1)
            .collect();
    }
    (sets.len() <= MOST_SETS).then_some(sets)
}
