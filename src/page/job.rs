//! Slow work, which the page hands to its host.

use crate::solve::{Budget, Interrupt};

/// A change that a job makes to the state `S`.
pub(crate) type Update<S> = Box<dyn FnOnce(&mut S) + Send>;

/// Where a job sends its results.
pub(crate) struct Post<'a, S> {
    deliver: &'a (dyn Fn(Update<S>) + Sync),
    is_called_away: Interrupt,
}

impl<S> Post<'_, S> {
    pub fn send(&self, update: impl FnOnce(&mut S) + Send + 'static) {
        (self.deliver)(Box::new(update));
    }

    /// Whether a host that has one thread needs it back. The job must then end soon, and ask to be run again.
    pub fn is_called_away(&self) -> bool {
        (self.is_called_away)()
    }

    /// It ends when the job is called away.
    pub fn budget(&self) -> Budget {
        Budget::default().interrupted_when(self.is_called_away.clone())
    }
}

type Work<S> = Box<dyn FnOnce(&Post<S>) + Send>;

/// It holds all that it needs, so the page can go on answering while it runs.
pub(crate) struct Job<S>(Work<S>);

impl<S> Job<S> {
    pub fn new(work: impl FnOnce(&Post<S>) + Send + 'static) -> Self {
        Self(Box::new(work))
    }

    /// `deliver` must give each update to the page, in order.
    pub fn run(self, deliver: &(dyn Fn(Update<S>) + Sync), is_called_away: Interrupt) {
        self.0(&Post {
            deliver,
            is_called_away,
        });
    }
}
