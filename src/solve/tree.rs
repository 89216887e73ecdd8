//! Depth-first branch and bound under a cutoff, which can be paused and shared out.

use super::Effort;

/// A plan must beat the best by this many pounds to be worth finding.
pub(crate) const LEAST_SAVING_LB: f64 = 0.02;
pub(crate) enum Expansion<N: Node> {
    /// Between them they hold every plan of the node that is under the cutoff.
    Children(Vec<N>),
    /// The node's only plan, or one that meets its bound.
    Plan(N::Solution),
    /// It could not be finished, so only its bound speaks for it.
    Abandoned,
}

pub(crate) trait Costed {
    /// In pounds, with any penalty.
    fn cost(&self) -> f64;
}

/// A set of plans with a lower bound on their fuel.
pub(crate) trait Node: Clone + Send {
    type Instance: Sync;
    type Solution: Costed + Send;

    fn bound(&self) -> f64;
    fn expand(self, instance: &Self::Instance, cutoff: f64, effort: &mut Effort)
    -> Expansion<Self>;
}

pub(crate) struct Tree<N: Node> {
    open: Vec<N>,
    pub cutoff: f64,
    /// The best plan found under the cutoff.
    pub found: Option<N::Solution>,
    /// The least bound among nodes that were given up without being ruled out.
    least_abandoned: f64,
}

impl<N: Node> Tree<N> {
    pub fn new(root: N, cutoff: f64) -> Self {
        Self {
            open: vec![root],
            cutoff,
            found: None,
            least_abandoned: f64::INFINITY,
        }
    }

    pub fn is_finished(&self) -> bool {
        self.open.is_empty()
    }

    /// No plan that is yet to be found burns less.
    pub fn bound(&self) -> f64 {
        self.open
            .iter()
            .map(N::bound)
            .fold(self.cutoff.min(self.least_abandoned), f64::min)
    }

    /// Searches until it is finished or `effort` reaches `work`.
    pub fn explore(&mut self, instance: &N::Instance, effort: &mut Effort, work: u64) {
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
                Expansion::Abandoned => self.least_abandoned = self.least_abandoned.min(bound),
            }
        }
    }

    fn offer(&mut self, solution: N::Solution) {
        if solution.cost()
            < self
                .found
                .as_ref()
                .map_or(self.cutoff, |found| found.cost())
        {
            self.cutoff = self.cutoff.min(solution.cost() - LEAST_SAVING_LB);
            self.found = Some(solution);
        }
    }

    /// Hands every other open node to a second tree.
    pub fn split_off(&mut self) -> Self {
        let mut turns = [false, true].into_iter().cycle();
        let open = self
            .open
            .extract_if(.., |_| turns.next() == Some(true))
            .collect();
        Self {
            open,
            cutoff: self.cutoff,
            found: None,
            least_abandoned: f64::INFINITY,
        }
    }

    pub fn rejoin(&mut self, mut other: Self) {
        self.open.append(&mut other.open);
        self.least_abandoned = self.least_abandoned.min(other.least_abandoned);
        if let Some(solution) = other.found {
            self.offer(solution);
        }
    }
}
