//! Questions that take many plans to answer.

mod compare;
mod difference;
mod experiment;
mod suggest;

use std::sync::atomic::{AtomicU64, Ordering};

pub(crate) use compare::{Alternative, AlternativeKind, Comparison, compare};
pub(crate) use difference::{Difference, Expense};
pub(crate) use experiment::{Experiment, Figure, Row, Score, Synthetic};
pub(crate) use suggest::{Limits, Siting, suggest};

/// For the whole of a comparison or a search for sites, unless another is given.
pub(crate) const STUDY_TIME_LIMIT: std::time::Duration = std::time::Duration::from_secs(25);

/// How far a long study has got.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step<'a> {
    pub phase: &'a str,
    pub done: u64,
    pub total: u64,
}

pub(crate) type Observer<'a> = &'a (dyn Fn(Step) + Sync);

/// Counts the finished jobs of one phase, from any thread.
struct Phase<'a> {
    name: &'a str,
    done: AtomicU64,
    total: u64,
    observer: Observer<'a>,
}

impl<'a> Phase<'a> {
    fn new(name: &'a str, total: usize, observer: Observer<'a>) -> Self {
        Self {
            name,
            done: AtomicU64::new(0),
            total: total as u64,
            observer,
        }
    }

    fn tick(&self) {
        let done = self.done.fetch_add(1, Ordering::Relaxed) + 1;
        (self.observer)(Step {
            phase: self.name,
            done,
            total: self.total,
        });
    }
}
