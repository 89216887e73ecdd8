//! When a search must stop, and who hears how it is going.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::units::Mass;

/// The state of a running search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Progress {
    pub fuel: Mass,
    pub lower_bound: Option<Mass>,
}

/// The default has no limit.
#[derive(Clone, Default)]
pub(crate) struct Budget {
    deadline: Option<Instant>,
    interrupt: Option<Arc<AtomicBool>>,
    observer: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub(super) rounds: Option<u64>,
    pub(super) worth_under: Option<super::Rank>,
}

impl Budget {
    /// Ends no later than `limit` from now.
    pub fn within(mut self, limit: Duration) -> Self {
        self.deadline = self.deadline.into_iter().chain(Instant::now().checked_add(limit)).min();
        self
    }

    /// Ends once that share of the time now left has passed.
    pub fn share(&self, share: f64) -> Self {
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        left.into_iter().fold(self.clone(), |budget, left| budget.within(left.mul_f64(share)))
    }

    /// Ends when `flag` is set.
    pub fn interrupted_by(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Ends after so many rounds of the search. Unlike a time limit, this gives the same plan on any machine.
    pub fn rounds(self, rounds: u64) -> Self {
        Self { rounds: Some(rounds), ..self }
    }

    /// Ends once it is proven that no plan ranks before `rank`.
    pub fn only_if_better_than(self, rank: super::Rank) -> Self {
        Self { worth_under: Some(rank), ..self }
    }

    pub fn observed_by(self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    pub fn is_spent(&self) -> bool {
        self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(super) fn report(&self, progress: Progress) {
        if let Some(observer) = &self.observer {
            observer(progress);
        }
    }
}
