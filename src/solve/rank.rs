//! How plans are ranked, and what a search can claim for one.

use std::cmp::Ordering;

use crate::measure::Cost;
use crate::units::Mass;

/// A plan is `optimal` when nothing can be more than this many pounds cheaper.
pub(crate) const PROOF_TOLERANCE_LB: f64 = 1.0;

/// A search ends once its bound is this close. If it went on, a longer limit could swap one proven plan for another.
pub(crate) const SETTLED_LB: f64 = 0.9 * PROOF_TOLERANCE_LB;
/// Bounds are sums in floating point, so one that is exact may come out this much over its plan.
const ROUNDING_LB: f64 = 0.01;

/// The percentage of a plan's `fuel` that lies above its lower `bound`.
pub(crate) fn gap_percent(fuel: Mass, bound: Mass) -> f64 {
    (fuel - bound).pounds().max(0.0) / fuel.pounds().max(1.0) * 100.0
}

/// How good a plan is. The lesser is better: most visits of each priority in turn, then least cost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rank {
    /// The visits left out of each priority, as the digits of one number. Zero where all points have the same.
    pub by_priority: u128,
    pub unserved: u64,
    pub cost: Cost,
}

impl Eq for Rank {}

impl Ord for Rank {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_visits = (self.by_priority, self.unserved).cmp(&(other.by_priority, other.unserved));
        by_visits.then(self.cost.total_cmp(&other.cost))
    }
}

impl PartialOrd for Rank {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Rank {
    /// `wanted` is each priority with its visits, and `missed` the visits that are left out of each.
    pub fn of(wanted: &[(u32, u64)], missed: impl Iterator<Item = u64>, cost: Cost) -> Self {
        let mut rank = Self {
            by_priority: 0,
            unserved: 0,
            cost,
        };
        for (&(_, visits), missed) in wanted.iter().zip(missed) {
            rank.unserved += missed;
            if wanted.len() > 1 {
                rank.by_priority = rank
                    .by_priority
                    .saturating_mul(u128::from(visits + 1))
                    .saturating_add(missed.into());
            }
        }
        rank
    }

    /// Whether it serves more visits than `other`, or as many for over 1 lb less.
    pub fn is_clearly_before(self, other: Self) -> bool {
        Self {
            cost: self.cost + Cost::new(PROOF_TOLERANCE_LB),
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

/// What a lower bound says of a plan.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Claim {
    /// No plan that serves as many visits costs less than this.
    pub lower_bound: Option<Cost>,
    pub is_proven: bool,
}

/// A plan ranks before a bound that no plan should. So the search that gave the bound has a fault.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BoundAbovePlan;

impl Claim {
    /// `bound` is a rank that no plan is before.
    pub fn of(plan: Rank, bound: Option<Rank>) -> Result<Self, BoundAbovePlan> {
        let Some(bound) = bound else {
            return Ok(Self::default());
        };
        let with_rounding = Rank {
            cost: plan.cost + Cost::new(ROUNDING_LB),
            ..plan
        };
        if bound > with_rounding {
            return Err(BoundAbovePlan);
        }
        let lower_bound = bound.serves_as(plan).then_some(bound.cost.min(plan.cost));
        Ok(Self {
            lower_bound,
            is_proven: plan.is_proven_by(bound),
        })
    }
}

/// Plans that were found on the way, and that show what a choice costs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Yardsticks {
    /// Ranked by fuel: the best with no dates, and the best with them.
    pub dates: Option<[Rank; 2]>,
    /// Where the cost is minimised: the plan with least fuel, ranked by cost, and its fuel.
    pub least_fuel: Option<(Rank, Mass)>,
}

/// What a method found, and what it proved.
#[derive(Clone, Debug)]
pub(crate) struct Outcome<Plan> {
    pub best: Plan,
    pub rank: Rank,
    /// No plan ranks before this.
    pub bound: Option<Rank>,
    /// Plans that were the best on the way, the latest last. One stands in if the evaluator refuses `best`.
    pub earlier: Vec<Plan>,
    pub yardsticks: Yardsticks,
}

impl<Plan> Outcome<Plan> {
    pub fn claim(&self) -> Result<Claim, BoundAbovePlan> {
        Claim::of(self.rank, self.bound)
    }

    /// Takes over from `start`, unless that is as good.
    pub fn or_keep(mut self, start: Self) -> Self {
        if start.rank <= self.rank {
            return start;
        }
        self.earlier.insert(0, start.best);
        self
    }
}
