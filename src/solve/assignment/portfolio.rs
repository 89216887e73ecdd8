//! The searches that take turns on the two threads.

use super::heuristics::selection::Selector;
use super::instance::{Instance, Solution};

use super::bounds::lagrangian::Lagrangian;
use super::bounds::relaxation::Relaxation;
use super::heuristics::lns::Lns;
use crate::solve::Budget;
use crate::solve::Effort;
use crate::solve::proof::Proof;

/// Work for each thread in one round: about ten milliseconds.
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

    pub fn advance(&mut self, round: &Round, threads: u64) -> Option<Solution> {
        match self {
            Self::Linear(proof) => proof.advance(
                round.instance,
                round.to_beat,
                round.budget,
                ROUND_WORK,
                threads,
            ),
            Self::Knapsack(proof) => proof.advance(
                round.instance,
                round.to_beat,
                round.budget,
                ROUND_WORK,
                threads,
            ),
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

/// Who runs on the two threads for one round.
#[derive(Clone, Copy)]
enum Turn {
    LeaderOnBoth,
    LeaderAndLns,
    LeaderAndRival,
    RivalAndLns,
    LnsOnBoth,
}

const OPENING: [Turn; 4] = [
    Turn::LeaderAndRival,
    Turn::RivalAndLns,
    Turn::LeaderAndLns,
    Turn::LeaderAndRival,
];
/// While a proof is in sight, and while none is.
const PROVING: [Turn; 4] = [
    Turn::LeaderOnBoth,
    Turn::RivalAndLns,
    Turn::LeaderOnBoth,
    Turn::LeaderAndLns,
];
const FINDING: [Turn; 4] = [
    Turn::LnsOnBoth,
    Turn::LeaderAndLns,
    Turn::LnsOnBoth,
    Turn::RivalAndLns,
];

pub(super) struct Portfolio {
    /// At least two. The leader, with the highest bound, is first.
    provers: Vec<Prover>,
    searches: [Lns; 2],
    selector: Selector,
    rounds: usize,
}

impl Portfolio {
    pub fn new(provers: Vec<Prover>, selector: Selector, start: &Solution) -> Self {
        Self {
            provers,
            searches: [1, 2].map(|seed| Lns::new(start, seed)),
            selector,
            rounds: 0,
        }
    }

    pub fn bound(&self) -> f64 {
        self.provers
            .iter()
            .map(Prover::bound)
            .fold(f64::NEG_INFINITY, f64::max)
    }

    pub fn is_over(&self) -> bool {
        self.provers.iter().any(Prover::is_over)
    }

    /// Runs one round, and returns what each thread found.
    pub fn advance(&mut self, round: &Round) -> [Option<Solution>; 2] {
        let is_in_sight = round.to_beat - self.bound() < IN_SIGHT * self.selector.gap(round.best);
        let cycle = if is_in_sight { PROVING } else { FINDING };
        let turn = OPENING
            .get(self.rounds)
            .copied()
            .unwrap_or(cycle[self.rounds % cycle.len()]);
        self.rounds += 1;
        self.provers.sort_by(|a, b| b.bound().total_cmp(&a.bound()));
        let [leader, rivals @ ..] = &mut self.provers[..] else {
            return [None, None];
        };
        let Some(rival) = rivals.get_mut(self.rounds / cycle.len() % rivals.len().max(1)) else {
            return [None, None];
        };

        let selector = &self.selector;
        let improve = |search: &mut Lns| {
            search.advance(
                round.instance,
                selector,
                round.best,
                &mut Effort::new(round.budget),
                ROUND_WORK,
            );
            Some(search.best.clone())
        };
        let [first, second] = &mut self.searches;
        match turn {
            Turn::LeaderOnBoth => (leader.advance(round, 2), None),
            Turn::LeaderAndLns => rayon::join(|| leader.advance(round, 1), || improve(first)),
            Turn::LeaderAndRival => {
                rayon::join(|| leader.advance(round, 1), || rival.advance(round, 1))
            }
            Turn::RivalAndLns => rayon::join(|| rival.advance(round, 1), || improve(first)),
            Turn::LnsOnBoth => rayon::join(|| improve(first), || improve(second)),
        }
        .into()
    }
}
