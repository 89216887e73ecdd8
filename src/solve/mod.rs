//! Picks the flights. It sees costs, draws and loads: no geography, names or files.
//!
//! docs/solver.md explains the methods and why each bound is sound.

pub(crate) mod assignment;
mod budget;
pub(crate) mod dated;
mod proof;
mod rank;
pub(crate) mod routing;
mod tree;

use budget::Effort;
pub(crate) use budget::{Budget, Interrupt, Progress};
pub(crate) use rank::{
    Claim, Outcome, PROOF_TOLERANCE_LB, Rank, SETTLED_LB, Yardsticks, gap_percent,
};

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
    pub(crate) const ALL: [Self; 4] = [
        Self::Optimal,
        Self::Exhaustive,
        Self::ResearchOnly,
        Self::Independent,
    ];

    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Exhaustive => "exhaustive",
            Self::ResearchOnly => "research-only",
            Self::Independent => "independent",
        }
    }
}
