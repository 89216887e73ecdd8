//! Slow work, which the page hands to its host.

/// A change that a job makes to the state `S`.
pub(crate) type Update<S> = Box<dyn FnOnce(&mut S) + Send>;

/// Where a job sends its results.
pub(crate) struct Post<'a, S>(&'a (dyn Fn(Update<S>) + Sync));

impl<S> Post<'_, S> {
    pub fn send(&self, update: impl FnOnce(&mut S) + Send + 'static) {
        self.0(Box::new(update));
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
    pub fn run(self, deliver: &(dyn Fn(Update<S>) + Sync)) {
        self.0(&Post(deliver));
    }
}
