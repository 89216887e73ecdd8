//! The `optimal` method: a proof that raises the lower bound, beside searches that lower the best plan.
//!
//! They take turns in rounds of counted work, on two threads, and compare notes only between rounds.
//! So the plan never depends on the number of threads or the speed of the machine.

#[cfg(test)]
mod tests;

use super::bounds::lagrangian::Lagrangian;
use super::bounds::relaxation::Relaxation;
use super::bounds::relaxation::Rule;
use super::bounds::simplex::Solved;
use super::heuristics::selection::Selector;
use super::instance::Solution;
use super::portfolio::{Portfolio, Prover, Round};
use super::translation::Translation;
use crate::solve::proof::Proof;
use crate::solve::tree::{Expansion, LEAST_SAVING_LB, Node};
use crate::solve::{Effort, SETTLED_LB};

use super::{Budget, Coverage, Outcome, Problem, Progress};

pub(super) fn optimal(problem: &Problem, start: Outcome, budget: &Budget) -> Outcome {
    let translation = Translation::new(problem);
    let best = translation.solution(&start.best.picks);
    let mut search = Search {
        translation: &translation,
        budget,
        best,
        bound: f64::NEG_INFINITY,
    };
    search.run();
    let found = translation.outcome(&search.best);
    let searched = (problem.coverage() == Coverage::Whole).then(|| translation.rank(search.bound));
    Outcome {
        bound: searched.max(problem.price_bound()),
        ..found.or_keep(start)
    }
}

struct Search<'a> {
    translation: &'a Translation<'a>,
    budget: &'a Budget,
    best: Solution,
    bound: f64,
}

impl Search<'_> {
    fn run(&mut self) {
        let instance = &self.translation.instance;
        let effort = &mut Effort::new(self.budget);
        let mut root = Relaxation::root(instance);
        self.offer(Some(instance.cheapest_at(&root.prices)));
        let solved = root.solve(self.cutoff(), effort);
        self.bound = if solved == Solved::CutOff {
            self.cutoff()
        } else {
            root.bound
        };
        if solved != Solved::Optimal {
            return;
        }
        self.offer(Some(instance.solution(root.rounded())));
        let prices = root.prices.clone();
        let root_bound = root.bound;
        // Where only one side of a branch can beat the best plan, that side is the root.
        while let Expansion::Children(mut children) =
            root.clone().expand(instance, self.cutoff(), effort)
            && children.len() == 1
        {
            root = children.remove(0);
        }
        // Most seasons end in this first round, before any thread is started.
        let mut first = Prover::Linear(Box::new(Proof::new(root.clone())));
        let found = first.advance(&self.round(), 1);
        self.offer(found);
        self.bound = self.bound.max(first.bound());
        let rounds = self.budget.rounds.unwrap_or(u64::MAX);
        if first.is_over() || rounds <= 1 || self.is_done() {
            return;
        }
        root.rule = Rule::Mixed;
        let knapsack = Lagrangian::root(instance, self.cutoff(), effort)
            .map(|root| Prover::Knapsack(Box::new(Proof::new(root))));
        let provers = [first, Prover::Linear(Box::new(Proof::new(root)))]
            .into_iter()
            .chain(knapsack)
            .collect();
        self.race(
            Portfolio::new(
                provers,
                Selector::new(instance, &prices, root_bound),
                &self.best,
            ),
            rounds - 1,
        );
    }

    fn race(&mut self, mut portfolio: Portfolio, rounds: u64) {
        for _ in 0..rounds {
            for found in portfolio.advance(&self.round()) {
                self.offer(found);
            }
            // A round that the clock cut short must not prove a plan that a whole round would have replaced.
            if self.budget.is_spent() {
                break;
            }
            self.bound = self.bound.max(portfolio.bound());
            if portfolio.is_over() || self.is_done() {
                break;
            }
            let [best, bound] =
                [self.best.fuel, self.bound].map(|score| self.translation.rank(score));
            let lower_bound = (bound.unserved == best.unserved).then_some(bound.cost.in_fuel());
            self.budget.report(Progress {
                fuel: best.cost.in_fuel(),
                lower_bound,
            });
        }
    }

    fn round(&self) -> Round<'_> {
        let instance = &self.translation.instance;
        let to_beat = self.cutoff() + LEAST_SAVING_LB;
        Round {
            instance,
            budget: self.budget,
            best: &self.best,
            to_beat,
        }
    }

    fn is_done(&self) -> bool {
        self.bound >= self.cutoff().min(self.best.fuel - SETTLED_LB) || self.budget.is_spent()
    }

    /// Only plans under this are of use.
    fn cutoff(&self) -> f64 {
        let worth = self
            .budget
            .worth_under
            .map_or(f64::INFINITY, |rank| self.translation.score(rank));
        self.best.fuel.min(worth) - LEAST_SAVING_LB
    }

    fn offer(&mut self, solution: Option<Solution>) {
        if let Some(better) =
            solution.filter(|solution| solution.fuel < self.best.fuel - LEAST_SAVING_LB / 2.0)
        {
            self.best = better;
        }
    }
}
