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
    /// Whether the locked flights of `start` are locks too, wherever the scenario can fly them.
    pub(super) keeps_start_locked: bool,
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
            keeps_start_locked: false,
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

    /// For a study of changes to `plan`: every search starts from it, and keeps its locked flights.
    pub(crate) fn like(self, plan: &Plan) -> Self {
        Self {
            keeps_start_locked: plan.locked_flights() > 0,
            ..self.starting_from(plan)
        }
    }

    pub(crate) fn without_locks(self) -> Self {
        Self {
            keeps_start_locked: false,
            ..self
        }
    }

    pub(super) fn has_locks(&self) -> bool {
        self.keeps_start_locked || !self.locks.is_empty()
    }

    /// With all its locks in the terms of `scenario`.
    pub(super) fn for_scenario(&self, scenario: &Scenario) -> Self {
        let mut options = self.clone();
        if std::mem::take(&mut options.keeps_start_locked) {
            let locked = self
                .flights_to_start_in(scenario)
                .into_iter()
                .filter(|flight| flight.is_locked);
            options.locks = locked
                .map(|flight| Itinerary {
                    loads: Vec::new(),
                    ..flight
                })
                .collect();
        }
        options
    }

    /// Whether the paper's search will do. It is far quicker, and has a bound that needs no search.
    pub(crate) fn has_quick_search(&self, scenario: &Scenario) -> bool {
        self.scope(scenario) != Scope::Wider && !self.has_locks()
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
