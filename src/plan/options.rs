//! How to plan.

use std::sync::Arc;
use std::time::Duration;

use super::{Plan, Scope};
use crate::model::{Call, FlightKind, Itinerary, Scenario};
use crate::solve::Method;

/// How to plan. The default is [`Method::Optimal`] over all routes, for up to 10 seconds.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) method: Method,
    pub(super) one_cache: bool,
    pub(crate) time_limit: Duration,
    pub(crate) is_fresh: bool,
    /// The scenario of a like plan, and its flights in order, for a search to start from.
    pub(super) start: Option<Arc<(Scenario, Vec<Itinerary>)>>,
    /// Flights that the plan must have, in the terms of the scenario that is being solved.
    pub(super) locks: Arc<[Itinerary]>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::default(),
            one_cache: false,
            time_limit: Duration::from_secs(10),
            is_fresh: false,
            start: None,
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

    /// Plans the rest of a saved season from nothing, rather than keep to its current plan.
    #[must_use]
    pub fn fresh(self, is_fresh: bool) -> Self {
        Self { is_fresh, ..self }
    }

    pub(crate) fn starting_from(self, plan: &Plan) -> Self {
        let flights = plan
            .in_order()
            .map(|flight| flight.itinerary.clone())
            .collect();
        Self {
            start: Some(Arc::new((plan.scenario.clone(), flights))),
            ..self
        }
    }

    /// Those of the flights to start from whose aircraft and sites `scenario` has.
    pub(super) fn flights_to_start_in(&self, scenario: &Scenario) -> Vec<Itinerary> {
        let Some((other, flights)) = self.start.as_deref() else {
            return Vec::new();
        };
        flights
            .iter()
            .filter_map(|flight| scenario.same_flight(other, flight))
            .collect()
    }

    /// The research and ferry flights to start from, each with its aircraft and those of its points that `scenario` has.
    pub(super) fn start_in(&self, scenario: &Scenario) -> Vec<Itinerary> {
        let Some((other, flights)) = self.start.as_deref() else {
            return Vec::new();
        };
        let points_only = |flight: &Itinerary| {
            let points = flight.points().map(Call::Point);
            Some(Itinerary {
                calls: points
                    .filter_map(|call| scenario.same_call(other, call))
                    .collect(),
                ..scenario.same_bases(other, flight)?
            })
        };
        let of_kind = |kind| flights.iter().filter(move |flight| flight.kind() == kind);
        of_kind(FlightKind::Research)
            .chain(of_kind(FlightKind::Ferry))
            .filter_map(points_only)
            .collect()
    }

    pub(crate) fn scope(&self, scenario: &Scenario) -> Scope {
        Scope::of(scenario, self.two_caches())
    }

    pub(crate) fn two_caches(&self) -> bool {
        self.method == Method::Optimal && !self.one_cache
    }
}
