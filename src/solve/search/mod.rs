//! The `optimal` method: a proof that raises the lower bound, beside walks that lower the best plan.
//!
//! They take turns in rounds of counted work, on two lanes, and compare notes only between rounds.
//! So the plan never depends on the number of threads or the speed of the machine.

mod branching;
mod instance;
mod knapsack;
mod lagrangian;
mod neighbourhood;
mod proof;
mod relaxation;
mod simplex;
mod translation;
mod tree;
mod walk;

use instance::Solution;
use proof::Proof;
use relaxation::Relaxation;
use simplex::Solved;
use translation::Translation;
pub(super) use translation::unserved_penalty;
use tree::{Effort, Expansion, LEAST_SAVING_LB, Node};
use walk::{Guide, Walk};

use super::{Budget, Coverage, Outcome, Problem, Progress};

pub(crate) fn knob(name: &'static str, default: f64) -> f64 {
    thread_local!(static K: std::cell::RefCell<Vec<(&'static str, Option<f64>)>> = Default::default());
    K.with_borrow_mut(|k| {
        if let Some(v) = k.iter().find(|v| v.0.as_ptr() == name.as_ptr()) {
            return v.1.unwrap_or(default);
        }
        let v = std::env::var(name).ok().and_then(|v| v.parse().ok());
        k.push((name, v));
        v.unwrap_or(default)
    })
}

/// Work for each lane in one round: a few milliseconds.
const ROUND_WORK: u64 = 2_000_000;

pub(super) fn optimal(problem: &Problem, start: Outcome, budget: &Budget) -> Outcome {
    let translation = Translation::new(problem);
    let best = translation.solution(&start.picks);
    let mut search = Search { translation: &translation, budget, best, bound: f64::NEG_INFINITY };
    search.run();
    let found = translation.outcome(&search.best);
    let searched = (problem.coverage() == Coverage::Whole).then(|| translation.rank(search.bound));
    Outcome { bound: searched.max(problem.price_bound()), ..if found.rank < start.rank { found } else { start } }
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
        self.bound = if solved == Solved::CutOff { self.cutoff() } else { root.bound };
        if solved != Solved::Optimal {
            return;
        }
        self.offer(Some(instance.solution(root.rounded())));
        let guide = Guide::new(instance, &root);
        if knob("LOG", 0.0) > 0.0 {
            eprintln!("root {} ways {} best {}", root.bound, instance.ways.len(), self.best.fuel);
        }
        // Where only one side of a branch can beat the best plan, that side is the root.
        while let Expansion::Children(mut children) = root.clone().expand(instance, self.cutoff(), effort)
            && children.len() == 1
        {
            root = children.remove(0);
        }
        if let Some(root) = lagrangian::Lagrangian::root(instance, self.cutoff(), effort) {
            if knob("LOG", 0.0) > 0.0 {
                eprintln!("lag {}", root.bound());
            }
            return self.alternate(Proof::new(root), &guide);
        }
        self.alternate(Proof::new(root), &guide);
    }

    /// Only plans under this are of use.
    fn cutoff(&self) -> f64 {
        let worth = self.budget.worth_under.map_or(f64::INFINITY, |rank| self.translation.score(rank));
        self.best.fuel.min(worth) - LEAST_SAVING_LB
    }

    fn offer(&mut self, solution: Option<Solution>) {
        if let Some(better) = solution.filter(|solution| solution.fuel < self.best.fuel - LEAST_SAVING_LB / 2.0) {
            self.best = better;
        }
    }

    fn alternate<N: Node>(&mut self, mut proof: Proof<N>, guide: &Guide) {
        let (instance, budget) = (&self.translation.instance, self.budget);
        let mut walks = [1, 2].map(|seed| Walk::new(self.best.clone(), seed + knob("SEED", 0.0) as u64 * 2));
        let t = std::time::Instant::now();
        let mut last = (0.0, 0.0);
        for round in 0..budget.rounds.unwrap_or(u64::MAX) {
            let best = self.cutoff() + LEAST_SAVING_LB;
            let stroll = |walk: &mut Walk| walk.advance(instance, guide, &mut Effort::new(budget), ROUND_WORK);
            let [first, second] = &mut walks;
            let mode = knob("MODE", 0.0);
            let found = if round == 0 {
                proof.advance(instance, best, budget, ROUND_WORK, 1)
            } else if mode == 2.0 {
                proof.advance(instance, best, budget, ROUND_WORK, 2)
            } else if mode == 0.0 {
                rayon::join(|| proof.advance(instance, best, budget, ROUND_WORK, 1), || stroll(first)).0
            } else {
                rayon::join(|| stroll(first), || stroll(second));
                None
            };
            self.offer(found);
            walks.iter().for_each(|walk| self.offer(Some(walk.best.clone())));
            let _ = Walk::restart_from;
            self.bound = self.bound.max(proof.bound);
            if knob("LOG", 0.0) > 0.0 && (last.0 != self.best.fuel || last.1 + 20.0 < self.bound) {
                last = (self.best.fuel, self.bound);
                eprintln!(
                    "{round} {:?} best {:.1} bound {:.1} steps {} size {:.1}",
                    t.elapsed(),
                    self.best.fuel,
                    self.bound,
                    walks[0].steps,
                    walks[0].size()
                );
            }
            if proof.is_over || self.bound >= self.cutoff() || budget.is_spent() {
                break;
            }
            let [best, bound] = [self.best.fuel, self.bound].map(|score| self.translation.rank(score));
            budget.report(Progress {
                fuel: best.fuel,
                lower_bound: (bound.unserved == best.unserved).then_some(bound.fuel),
            });
        }
    }
}
