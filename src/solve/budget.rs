//! When a search must stop, and who hears how it is going.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use web_time::Instant;

use crate::units::Mass;

/// The state of a running search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Progress {
    pub fuel: Mass,
    pub lower_bound: Option<Mass>,
}

/// Whether to stop now. It is asked often, and must stay true once it is.
pub(crate) type Interrupt = Arc<dyn Fn() -> bool + Send + Sync>;

/// The default has no limit.
#[derive(Clone, Default)]
pub(crate) struct Budget {
    deadline: Option<Instant>,
    interrupts: Vec<Interrupt>,
    observer: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub(super) rounds: Option<u64>,
    pub(super) worth_under: Option<super::Rank>,
}

impl Budget {
    /// Ends no later than `limit` from now.
    pub fn within(mut self, limit: Duration) -> Self {
        self.deadline = self
            .deadline
            .into_iter()
            .chain(Instant::now().checked_add(limit))
            .min();
        self
    }

    /// Ends once that share of the time now left has passed.
    pub fn share(&self, share: f64) -> Self {
        match self.time_left() {
            Some(left) => self.clone().within(left.mul_f64(share)),
            None => self.clone(),
        }
    }

    /// Ends when `flag` is set.
    pub fn interrupted_by(self, flag: Arc<AtomicBool>) -> Self {
        self.interrupted_when(Arc::new(move || flag.load(Ordering::Relaxed)))
    }

    pub fn interrupted_when(mut self, interrupt: Interrupt) -> Self {
        self.interrupts.push(interrupt);
        self
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.deadline
            .map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Ends `extra` later, even after Ctrl-C: for the little work without which there is nothing to show.
    pub fn with_grace(&self, extra: Duration) -> Self {
        let left = if self.is_interrupted() {
            Some(Duration::ZERO)
        } else {
            self.time_left()
        };
        match left.filter(|&left| left < extra) {
            Some(_) => Self::default().within(extra),
            None => self.clone(),
        }
    }

    /// Whether only a first rough plan is wanted.
    pub fn is_for_a_sketch(&self) -> bool {
        self.rounds.is_some_and(|rounds| rounds <= 1)
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupts.iter().any(|interrupt| interrupt())
    }

    /// Ends after so many rounds of the search. Unlike a time limit, this gives the same plan on any machine.
    pub fn rounds(self, rounds: u64) -> Self {
        Self {
            rounds: Some(rounds),
            ..self
        }
    }

    /// For a search within a search: it has at most so many rounds, no rank to beat, and reports nothing.
    pub fn unobserved(&self, rounds: u64) -> Self {
        let rounds = Some(self.rounds.map_or(rounds, |own| own.min(rounds)));
        Self {
            rounds,
            ..self.silent()
        }
    }

    /// It has no rank to beat, and reports nothing.
    pub fn silent(&self) -> Self {
        Self {
            observer: None,
            worth_under: None,
            ..self.clone()
        }
    }

    /// Ends once it is proven that no plan ranks before `rank`.
    pub fn only_if_better_than(self, rank: super::Rank) -> Self {
        Self {
            worth_under: Some(rank),
            ..self
        }
    }

    pub fn observed_by(self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self {
            observer: Some(Arc::new(observer)),
            ..self
        }
    }

    pub fn is_spent(&self) -> bool {
        self.is_interrupted()
            || self
                .deadline
                .is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(super) fn report(&self, progress: Progress) {
        if let Some(observer) = &self.observer {
            observer(progress);
        }
    }
}

/// Work between looks at the clock: about a tenth of a millisecond.
const WORK_PER_CHECK: u64 = 50_000;

/// Counts work in steps, so that a search takes the same course on any machine.
///
/// A step is about what it takes to price one column of a simplex: a few nanoseconds. Each search weighs its parts
/// in steps. The weights only share time out between the searches, and no result's correctness rests on them.
pub(crate) struct Effort<'a> {
    pub budget: &'a Budget,
    pub work: u64,
    next_check: u64,
    out_of_time: bool,
}

impl<'a> Effort<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self {
            budget,
            work: 0,
            next_check: WORK_PER_CHECK,
            out_of_time: false,
        }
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
