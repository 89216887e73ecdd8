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
const WIDTH_GROWTH: (f64, f64) = (1.04, 1.7);
/// Passes shorter than this say little about how the work grows.
const TELLING_WORK: u64 = 20_000;

pub(crate) struct Proof<N: Node> {
    root: N,
    tree: Tree<N>,
    /// How far the pass's cutoff is above the root's bound, and its work so far.
    pass: (f64, u64),
    last_pass: (f64, u64),
    /// No plan burns less, but for those already handed over.
    pub bound: f64,
    pub is_over: bool,
    /// Over all passes.
    pub work: u64,
}

impl<N: Node> Proof<N> {
    pub fn new(root: N) -> Self {
        let (bound, tree) = (root.bound(), Tree::new(root.clone(), root.bound() + FIRST_WIDTH_LB));
        Self { root, tree, pass: (FIRST_WIDTH_LB, 0), last_pass: (0.0, 0), bound, is_over: false, work: 0 }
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
        let (mut found, mut done) = (None, 0);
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
                // Short spells, so that a thread that runs dry is soon given more.
                let mut half = self.tree.split_off();
                let (one, other) = rayon::join(|| explore(&mut self.tree, work / 8), || explore(&mut half, work / 8));
                self.tree.rejoin(half);
                one + other
            };
            (done, self.pass.1) = (done + spent, self.pass.1 + spent);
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
        self.is_over = self.tree.cutoff >= last_cutoff;
        let ((width, work), (last_width, last_work)) = (self.pass, self.last_pass);
        let growth = if work < TELLING_WORK || work <= last_work {
            WIDTH_GROWTH.1
        } else {
            let power = (work as f64 / last_work.max(1) as f64).ln() / (width / last_width.max(1.0)).ln();
            WORK_GROWTH.powf(power.recip()).clamp(WIDTH_GROWTH.0, WIDTH_GROWTH.1)
        };
        // A pass that would fall just short of the best plan may as well reach it.
        let to_best = last_cutoff - self.root.bound();
        let next = if width * growth.powf(1.6) >= to_best { to_best + LEAST_SAVING_LB } else { width * growth };
        (self.last_pass, self.pass) = (self.pass, (next, 0));
        self.tree = Tree::new(self.root.clone(), self.root.bound() + next);
    }
}
