//! Picks a route for each visit. It sees costs, draws and loads: no geography, names or files.
//!
//! docs/solver.md explains the methods and why each bound is sound.

mod budget;
mod filter;
mod linear;
mod paper;
mod problem;
mod search;
mod split;
#[cfg(test)]
mod tests;

pub(crate) use budget::{Budget, Progress};
pub(crate) use linear::{LinearModel, Sense};
pub(crate) use problem::{Coverage, Demand, Depots, Outcome, PROOF_TOLERANCE_LB, Pick, Problem, Rank, gap_percent};

/// How routes are chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The least fuel over the whole model, by branch and bound.
    #[default]
    Optimal,
    /// The paper's exact method: every combination of one cache for each visit, after its filter.
    Exhaustive,
    /// Each point takes the cache with the least route fuel. This is closest to planning by hand.
    ResearchOnly,
    /// Each point takes the least route fuel plus the stocking flights that it alone would need.
    Independent,
}

impl Method {
    pub(crate) const ALL: [Self; 4] = [Self::Optimal, Self::Exhaustive, Self::ResearchOnly, Self::Independent];

    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Exhaustive => "exhaustive",
            Self::ResearchOnly => "research-only",
            Self::Independent => "independent",
        }
    }
}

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
        let [first, second] = [paper::research_only(self), paper::independent(self)].map(|picks| self.unproven(picks));
        if second.rank < first.rank { second } else { first }
    }
}
