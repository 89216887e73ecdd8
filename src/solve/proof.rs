//! Raises the lower bound by searching the whole tree under a cutoff that widens.
//!
//! A low cutoff prices out most ways, so a pass is quick. A pass that finds nothing proves its cutoff
//! to be a lower bound, and the first that finds a plan finds the best.

use super::Effort;
use super::tree::{Costed, LEAST_SAVING_LB, Node, Tree};
use crate::solve::Budget;

const FIRST_WIDTH_LB: f64 = 60.0;
/// Each pass aims to take this many times the work of the one before.
const WORK_GROWTH: f64 = 4.0;
/// The least and the most by which its width may grow.
const LEAST_GROWTH: f64 = 1.04;
const MOST_GROWTH: f64 = 1.7;
/// A pass goes all the way to the best plan if growing this many times would.
const GROWTHS_TO_FINISH: f64 = 1.6;
/// Two threads share out the tree this many times in one call, so that one that runs dry is soon given more.
const SPELLS: u64 = 8;
/// Passes shorter than this say little about how the work grows.
const TELLING_WORK: u64 = 20_000;
/// The tree and its caller add up the same plan's fuel in different orders. That is no reason for another pass.
const ROUNDING_LB: f64 = 1e-4;

/// One search of the whole tree.
#[derive(Clone, Copy, Default)]
struct Pass {
    /// How far its cutoff is above the root's bound.
    width: f64,
    work: u64,
}

pub(crate) struct Proof<N: Node> {
    root: N,
    tree: Tree<N>,
    pass: Pass,
    last_pass: Pass,
    /// No plan burns less, but for those already handed over.
    pub bound: f64,
    pub is_over: bool,
    /// Over all passes.
    pub work: u64,
}

impl<N: Node> Proof<N> {
    pub fn new(root: N) -> Self {
        let bound = root.bound();
        let tree = Tree::new(root.clone(), root.bound() + FIRST_WIDTH_LB);
        Self {
            root,
            tree,
            pass: Pass {
                width: FIRST_WIDTH_LB,
                work: 0,
            },
            last_pass: Pass::default(),
            bound,
            is_over: false,
            work: 0,
        }
    }

    /// Does about `work` on each of `threads` (1 or 2), looking only for plans under `best`.
    pub fn advance(
        &mut self,
        instance: &N::Instance,
        mut best: f64,
        budget: &Budget,
        work: u64,
        threads: u64,
    ) -> Option<N::Solution> {
        let mut found = None;
        let mut done = 0;
        while done < work * threads && !self.is_over && !(done > 0 && budget.is_spent()) {
            self.tree.cutoff = self.tree.cutoff.min(best - LEAST_SAVING_LB);
            let explore = |tree: &mut Tree<N>, work: u64| {
                let mut effort = Effort::new(budget);
                tree.explore(instance, &mut effort, work);
                effort.work + 1
            };
            let spent = if threads == 1 {
                explore(&mut self.tree, work - done)
            } else {
                let mut half = self.tree.split_off();
                let (one, other) = rayon::join(
                    || explore(&mut self.tree, work / SPELLS),
                    || explore(&mut half, work / SPELLS),
                );
                self.tree.rejoin(half);
                one + other
            };
            done += spent;
            self.pass.work += spent;
            if let Some(solution) = self.tree.found.take() {
                best = solution.cost();
                found = Some(solution);
            }
            self.bound = self.bound.max(self.tree.bound());
            if self.tree.is_finished() {
                self.next_pass(best - LEAST_SAVING_LB);
            }
        }
        self.work += done;
        found
    }

    fn next_pass(&mut self, last_cutoff: f64) {
        self.is_over = self.tree.cutoff >= last_cutoff - ROUNDING_LB;
        let growth = self.width_growth();
        let to_best = last_cutoff - self.root.bound();
        let is_last = self.pass.width * growth.powf(GROWTHS_TO_FINISH) >= to_best;
        let width = if is_last {
            to_best + LEAST_SAVING_LB
        } else {
            self.pass.width * growth
        };
        self.last_pass = std::mem::replace(&mut self.pass, Pass { width, work: 0 });
        self.tree = Tree::new(self.root.clone(), self.root.bound() + width);
    }

    /// Takes the work to grow as a power of the width, and finds that power from the last two passes.
    fn width_growth(&self) -> f64 {
        let Self {
            pass, last_pass, ..
        } = self;
        if pass.work < TELLING_WORK || pass.work <= last_pass.work {
            return MOST_GROWTH;
        }
        let work_ratio = pass.work as f64 / last_pass.work.max(1) as f64;
        let width_ratio = pass.width / last_pass.width.max(1.0);
        let power = work_ratio.ln() / width_ratio.ln();
        WORK_GROWTH
            .powf(power.recip())
            .clamp(LEAST_GROWTH, MOST_GROWTH)
    }
}
