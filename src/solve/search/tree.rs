//! Depth-first branch and bound under a cutoff, which can be paused and shared out.

use super::instance::{Instance, Solution};
use crate::solve::Budget;

/// A plan must beat the best by this many pounds to be worth finding.
pub(super) const LEAST_SAVING_LB: f64 = 0.02;
/// Work between looks at the clock: about a tenth of a millisecond.
const WORK_PER_CHECK: u64 = 50_000;

/// Counts work in steps, so that a search takes the same course on any machine.
pub(super) struct Effort<'a> {
    pub budget: &'a Budget,
    pub work: u64,
    next_check: u64,
    out_of_time: bool,
}

impl<'a> Effort<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, work: 0, next_check: WORK_PER_CHECK, out_of_time: false }
    }

    /// False once the budget is spent.
    pub fn spend(&mut self, work: usize) -> bool {
        const OVERHEAD: u64 = 40;
        self.work += work as u64 + OVERHEAD;
        if self.work >= self.next_check {
            self.next_check = self.work + WORK_PER_CHECK;
            self.out_of_time |= self.budget.is_spent();
        }
        !self.out_of_time
    }

    pub fn is_under(&self, work: u64) -> bool {
        self.work < work && !self.out_of_time
    }
}

pub(super) enum Expansion<N> {
    /// Between them they hold every plan of the node that is under the cutoff.
    Children(Vec<N>),
    /// The node's only plan, or one that meets its bound.
    Plan(Solution),
    /// It could not be finished, so only its bound speaks for it.
    Abandoned,
}

/// A set of plans with a lower bound on their fuel.
pub(super) trait Node: Clone + Send {
    fn bound(&self) -> f64;
    fn expand(self, instance: &Instance, cutoff: f64, effort: &mut Effort) -> Expansion<Self>;
}

pub(super) struct Tree<N> {
    open: Vec<N>,
    pub cutoff: f64,
    /// The best plan found under the cutoff.
    pub found: Option<Solution>,
    /// The least bound among nodes that were given up without being ruled out.
    doubt: f64,
}

impl<N: Node> Tree<N> {
    pub fn new(root: N, cutoff: f64) -> Self {
        Self { open: vec![root], cutoff, found: None, doubt: f64::INFINITY }
    }

    pub fn is_finished(&self) -> bool {
        self.open.is_empty()
    }

    /// No plan that is yet to be found burns less.
    pub fn bound(&self) -> f64 {
        self.open.iter().map(N::bound).fold(self.cutoff.min(self.doubt), f64::min)
    }

    /// Searches until it is finished or `effort` reaches `work`.
    pub fn explore(&mut self, instance: &Instance, effort: &mut Effort, work: u64) {
        while effort.is_under(work) {
            let Some(node) = self.open.pop() else { return };
            let bound = node.bound();
            if bound >= self.cutoff {
                continue;
            }
            match node.expand(instance, self.cutoff, effort) {
                Expansion::Children(mut children) => {
                    children.sort_by(|a, b| b.bound().total_cmp(&a.bound()));
                    self.open.append(&mut children);
                }
                Expansion::Plan(solution) => self.offer(solution),
                Expansion::Abandoned => self.doubt = self.doubt.min(bound),
            }
        }
    }

    fn offer(&mut self, solution: Solution) {
        if solution.fuel < self.found.as_ref().map_or(self.cutoff, |found| found.fuel) {
            self.cutoff = self.cutoff.min(solution.fuel - LEAST_SAVING_LB);
            self.found = Some(solution);
        }
    }

    /// Hands every other open node to a second tree.
    pub fn split_off(&mut self) -> Self {
        let mut give = true;
        let open = self.open.extract_if(.., |_| (give = !give, give).1).collect();
        Self { open, cutoff: self.cutoff, found: None, doubt: f64::INFINITY }
    }

    pub fn rejoin(&mut self, mut other: Self) {
        self.open.append(&mut other.open);
        self.doubt = self.doubt.min(other.doubt);
        other.found.into_iter().for_each(|solution| self.offer(solution));
    }
}
