//! How plans are ranked, and what a search can claim for one.

use crate::units::Mass;

/// A plan is `optimal` when nothing can be more than this many pounds cheaper.
pub(crate) const PROOF_TOLERANCE_LB: f64 = 1.0;

/// The percentage of a plan's `fuel` that lies above its lower `bound`.
pub(crate) fn gap_percent(fuel: Mass, bound: Mass) -> f64 {
    (fuel - bound).pounds().max(0.0) / fuel.pounds().max(1.0) * 100.0
}

/// How good a plan is. The lesser is better: most visits of each priority in turn, then least fuel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    /// The visits left out of each priority, as the digits of one number. Zero where all points have the same.
    pub by_priority: u128,
    pub unserved: u64,
    pub fuel: Mass,
}

impl Rank {
    /// Whether it serves more visits than `other`, or as many for over 1 lb less.
    pub fn is_clearly_before(self, other: Self) -> bool {
        Self {
            fuel: self.fuel + Mass::from_pounds(PROOF_TOLERANCE_LB),
            ..self
        } < other
    }

    /// Whether the two serve as many visits of every priority.
    pub fn serves_as(self, other: Self) -> bool {
        (self.by_priority, self.unserved) == (other.by_priority, other.unserved)
    }

    /// Whether `bound`, which no plan ranks before, leaves no room for a clearly better plan.
    pub fn is_proven_by(self, bound: Self) -> bool {
        !bound.is_clearly_before(self)
    }
}

/// What a method found, and what it proved.
#[derive(Clone, Debug)]
pub(crate) struct Outcome<Plan> {
    pub best: Plan,
    pub rank: Rank,
    /// No plan ranks before this.
    pub bound: Option<Rank>,
}

impl<Plan> Outcome<Plan> {
    /// No plan that serves as many visits burns less than this.
    pub fn lower_bound(&self) -> Option<Mass> {
        self.bound
            .filter(|bound| {
                (bound.by_priority, bound.unserved) == (self.rank.by_priority, self.rank.unserved)
            })
            .map(|bound| bound.fuel.min(self.rank.fuel))
    }

    pub fn is_proven(&self) -> bool {
        self.bound
            .is_some_and(|bound| self.rank.is_proven_by(bound))
    }
}
