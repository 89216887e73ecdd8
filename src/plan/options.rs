//! How to plan.

use std::sync::Arc;
use std::time::Duration;

use super::{Flight, Plan};
use crate::model::{Itinerary, Scenario};
use crate::solve::Method;

/// How to plan. The default is [`Method::Optimal`] over all routes, for up to 10 seconds.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) method: Method,
    pub(super) one_cache: bool,
    pub(crate) time_limit: Duration,
    /// The research and ferry flights of a like plan, for the wider search to start from.
    pub(super) start: Arc<[Flight]>,
    /// Flights that the plan must have, in the terms of the scenario that is being solved.
    pub(super) locks: Arc<[Itinerary]>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::default(),
            one_cache: false,
            time_limit: Duration::from_secs(10),
            start: Arc::default(),
            locks: Arc::default(),
        }
    }
}

impl Options {
    /// Chooses the method.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Allows each flight only one cache, as the paper's methods do. Like them it flies one point a flight, with the
    /// first aircraft that is based at home.
    #[must_use]
    pub fn one_cache(self, one_cache: bool) -> Self {
        Self { one_cache, ..self }
    }

    /// Stops the search after this long, set-up included, with the best plan so far.
    #[must_use]
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }

    pub(crate) fn starting_from(self, plan: &Plan) -> Self {
        Self {
            start: [plan.flights(), plan.ferry_flights()].concat().into(),
            ..self
        }
    }

    /// Whether the search for the paper's model will do.
    pub(crate) fn keeps_to_paper(&self, scenario: &Scenario) -> bool {
        scenario.is_paper_model() || !self.two_caches()
    }

    pub(crate) fn two_caches(&self) -> bool {
        self.method == Method::Optimal && !self.one_cache
    }
}
