//! The searches that take turns on the two lanes.

use super::guide::Guide;
use super::instance::{Instance, Solution};

use super::lagrangian::Lagrangian;
use super::proof::Proof;
use super::relaxation::Relaxation;
use super::tree::Effort;
use super::walk::Walk;
use crate::solve::Budget;

/// Work for each lane in one round: about ten milliseconds.
pub(super) const ROUND_WORK: u64 = 2_000_000;

/// A proof is in sight once under this share of the root's gap is left.
const IN_SIGHT: f64 = 0.6;

/// No one proof is quickest on every problem, so several race.
pub(super) enum Prover {
    Linear(Box<Proof<Relaxation>>),
    Knapsack(Box<Proof<Lagrangian>>),
}

impl Prover {
    /// No plan that is yet to be found burns less.
    pub fn bound(&self) -> f64 {
        match self {
            Self::Linear(proof) => proof.bound,
            Self::Knapsack(proof) => proof.bound,
        }
    }

    pub fn is_over(&self) -> bool {
        match self {
            Self::Linear(proof) => proof.is_over,
            Self::Knapsack(proof) => proof.is_over,
        }
    }

    pub fn advance(&mut self, round: &Round, lanes: u64) -> Option<Solution> {
        match self {
            Self::Linear(proof) => proof.advance(round.instance, round.to_beat, round.budget, ROUND_WORK, lanes),
            Self::Knapsack(proof) => proof.advance(round.instance, round.to_beat, round.budget, ROUND_WORK, lanes),
        }
    }
}

/// What every search knows at the start of a round.
pub(super) struct Round<'a> {
    pub instance: &'a Instance,
    pub budget: &'a Budget,
    pub best: &'a Solution,
    /// Only plans under this are of use.
    pub to_beat: f64,
}

/// Who runs on the two lanes for one round.
#[derive(Clone, Copy)]
enum Turn {
    LeaderOnBoth,
    LeaderAndWalk,
    LeaderAndRival,
    RivalAndWalk,
    Walks,
}

const OPENING: [Turn; 4] = [Turn::LeaderAndRival, Turn::RivalAndWalk, Turn::LeaderAndWalk, Turn::LeaderAndRival];
/// While a proof is in sight, and while none is.
const PROVING: [Turn; 4] = [Turn::LeaderOnBoth, Turn::RivalAndWalk, Turn::LeaderOnBoth, Turn::LeaderAndWalk];
const FINDING: [Turn; 4] = [Turn::Walks, Turn::LeaderAndWalk, Turn::Walks, Turn::RivalAndWalk];

pub(super) struct Lanes {
    /// At least two. The leader, with the highest bound, is first.
    provers: Vec<Prover>,
    walks: [Walk; 2],
    guide: Guide,
    rounds: usize,
}

impl Lanes {
    pub fn new(provers: Vec<Prover>, guide: Guide, start: &Solution) -> Self {
        Self { provers, walks: [1, 2].map(|seed| Walk::new(start, seed)), guide, rounds: 0 }
    }

    pub fn bound(&self) -> f64 {
        self.provers.iter().map(Prover::bound).fold(f64::NEG_INFINITY, f64::max)
    }

    pub fn is_over(&self) -> bool {
        self.provers.iter().any(Prover::is_over)
    }

    /// Runs one round, and returns what each lane found.
    pub fn advance(&mut self, round: &Round) -> [Option<Solution>; 2] {
        let is_in_sight = round.to_beat - self.bound() < IN_SIGHT * self.guide.gap(round.best);
        let cycle = if is_in_sight { PROVING } else { FINDING };
        let turn = OPENING.get(self.rounds).copied().unwrap_or(cycle[self.rounds % cycle.len()]);
        self.rounds += 1;
        self.provers.sort_by(|a, b| b.bound().total_cmp(&a.bound()));
        let [leader, rivals @ ..] = &mut self.provers[..] else { return [None, None] };
        let Some(rival) = rivals.get_mut(self.rounds / cycle.len() % rivals.len().max(1)) else { return [None, None] };

        let guide = &self.guide;
        let stroll = |walk: &mut Walk| {
            walk.advance(round.instance, guide, round.best, &mut Effort::new(round.budget), ROUND_WORK);
            Some(walk.best.clone())
        };
        let [first, second] = &mut self.walks;
        match turn {
            Turn::LeaderOnBoth => (leader.advance(round, 2), None),
            Turn::LeaderAndWalk => rayon::join(|| leader.advance(round, 1), || stroll(first)),
            Turn::LeaderAndRival => rayon::join(|| leader.advance(round, 1), || rival.advance(round, 1)),
            Turn::RivalAndWalk => rayon::join(|| rival.advance(round, 1), || stroll(first)),
            Turn::Walks => rayon::join(|| stroll(first), || stroll(second)),
        }
        .into()
    }
}
