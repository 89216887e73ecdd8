//! The paper's model: each visit takes one route of its own, and only the caches tie visits together.

mod bounds;
mod filter;
mod heuristics;
mod instance;
mod linear;
mod paper;
mod portfolio;
mod problem;
mod search;

#[cfg(test)]
mod tests;
mod translation;

pub(crate) use linear::{LinearModel, Sense};
pub(crate) use problem::{Assignment, Coverage, Demand, Depots, Pick, Problem};

use super::{Budget, Method, Progress, Rank};

type Outcome = super::Outcome<Assignment>;

impl Problem {
    /// The best plan that `method` finds within `budget`.
    pub fn solve(&self, method: Method, budget: &Budget) -> Outcome {
        match method {
            Method::ResearchOnly => self.unproven(paper::research_only(self)),
            Method::Independent => self.unproven(paper::independent(self)),
            Method::Exhaustive => paper::exhaustive(self, self.better_heuristic(), budget),
            Method::Optimal => search::optimal(self, self.better_heuristic(), budget),
        }
    }

    /// Both searches start here, so neither is ever worse than a heuristic.
    fn better_heuristic(&self) -> Outcome {
        let [first, second] = [paper::research_only(self), paper::independent(self)]
            .map(|picks| self.unproven(picks));
        if second.rank < first.rank {
            second
        } else {
            first
        }
    }
}
