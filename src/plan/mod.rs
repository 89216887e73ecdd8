//! Turns chosen routes into a [`Plan`]. Every plan, from any method or made by hand, passes through
//! the one evaluator in [`flight`] before anyone sees it.

mod cache;
mod change;
mod check;
mod flight;
mod planning;
#[cfg(test)]
mod tests;
mod unserved;

pub use cache::CacheTally;
pub(crate) use change::changes;
pub(crate) use check::{Checked, check};
pub use flight::Flight;
pub(crate) use flight::{Fault, FaultKind, Leg};
pub use planning::{Options, solve};
pub(crate) use planning::{assemble, pose, solve_network};
pub(crate) use unserved::Cause;
pub use unserved::Unserved;

use crate::flight::Network;
use crate::model::{Scenario, Site, name_order};
use crate::solve::{Method, Rank};
use crate::units::Mass;

/// What is known about a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// No plan serves more visits, and none that serves as many burns over 1 lb less.
    Optimal,
    /// It can be flown, but a better one may exist.
    Feasible,
    /// It was made by hand and has faults. [`solve`] never returns one.
    Infeasible,
}

impl Status {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
        }
    }
}

/// A season's flights, and the drums that they need.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(crate) scenario: Scenario,
    /// `None` for a plan made by hand.
    pub(crate) method: Option<Method>,
    /// Whether only routes through one cache were considered.
    pub(crate) one_cache: bool,
    status: Status,
    lower_bound: Option<Mass>,
    flights: Vec<Flight>,
    caches: Vec<CacheTally>,
    unserved: Vec<Unserved>,
}

impl Plan {
    /// Totals `flights`, and claims nothing about them but whether they can be flown.
    fn of(scenario: &Scenario, mut flights: Vec<Flight>) -> Self {
        flights
            .sort_by(|a, b| name_order(&a.point.name, &b.point.name).then_with(|| a.stop_names().cmp(&b.stop_names())));
        let caches = cache::tally(scenario, &flights);
        let (scenario, unserved) = (scenario.clone(), Vec::new());
        let status = Status::Feasible;
        let mut plan =
            Self { scenario, method: None, one_cache: false, status, lower_bound: None, flights, caches, unserved };
        if !plan.faults().is_empty() {
            plan.status = Status::Infeasible;
        }
        plan
    }

    /// Whether it is proven to burn least.
    pub fn status(&self) -> Status {
        self.status
    }

    /// All fuel burned, by research and stocking flights.
    pub fn total_fuel(&self) -> Mass {
        self.research_fuel() + self.stocking_fuel()
    }

    /// Fuel burned by the research flights.
    pub fn research_fuel(&self) -> Mass {
        self.flights.iter().map(Flight::fuel).sum()
    }

    /// Fuel burned in flying drums to the caches.
    pub fn stocking_fuel(&self) -> Mass {
        self.caches.iter().map(CacheTally::stocking_fuel).sum()
    }

    /// No plan that serves as many visits burns less than this, where the method can tell.
    pub fn lower_bound(&self) -> Option<Mass> {
        self.lower_bound
    }

    /// One flight for each visit that is served, in order of the point's name.
    pub fn flights(&self) -> &[Flight] {
        &self.flights
    }

    /// Each cache and station in use, in order of name.
    pub fn caches(&self) -> &[CacheTally] {
        &self.caches
    }

    /// The points with visits that are left out.
    pub fn unserved(&self) -> &[Unserved] {
        &self.unserved
    }

    pub(crate) fn rank(&self) -> Rank {
        Rank { unserved: self.scenario.visits() - self.flights.len() as u64, fuel: self.total_fuel() }
    }

    /// The flights to each point that has any.
    pub(crate) fn flights_by_point(&self) -> impl Iterator<Item = &[Flight]> {
        self.flights.chunk_by(|a, b| a.point.name == b.point.name)
    }

    pub(crate) fn flights_to(&self, point: &Site) -> &[Flight] {
        let first = self.flights.partition_point(|flight| name_order(&flight.point.name, &point.name).is_lt());
        let count = self.flights[first..].iter().take_while(|flight| flight.point.name == point.name).count();
        &self.flights[first..first + count]
    }

    /// The same flights, with the `optional` caches that they never stop at out of use.
    pub(crate) fn without_idle(mut self, optional: impl Fn(&Site) -> bool) -> Self {
        self.caches.retain(|cache| !(cache.users.is_empty() && optional(&cache.site)));
        self.scenario = self.scenario.opening(|site, _| self.caches.iter().any(|cache| *cache.site == *site));
        self.unserved = unserved::explain(&Network::new(&self.scenario), &self, !self.one_cache);
        self
    }

    pub(crate) fn faults(&self) -> Vec<Fault> {
        let of_flights = self.flights.iter().flat_map(|flight| flight.faults.iter().cloned());
        of_flights.chain(self.caches.iter().filter_map(CacheTally::fault)).collect()
    }

    /// The figures that planners book by.
    pub(crate) fn totals(&self) -> Totals {
        let aircraft = self.scenario.aircraft();
        let sum = |figure: fn(&CacheTally) -> u64| self.caches.iter().map(figure).sum();
        let research_hours = aircraft.hours(self.flights.iter().map(Flight::distance).sum());
        let stocking_hours = aircraft.hours(self.caches.iter().map(CacheTally::stocking_distance).sum());
        Totals {
            research_hours,
            stocking_hours,
            stocking_flights: sum(|cache| cache.stocking_flights),
            drums_to_load: sum(|cache| cache.drums_to_fly),
            drums_left: sum(|cache| cache.drums_left),
            empties: sum(|cache| cache.empties),
            cost: self
                .scenario
                .settings
                .hourly_cost
                .as_ref()
                .map(|rate| rate.amount * (research_hours + stocking_hours)),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Totals {
    pub research_hours: f64,
    pub stocking_hours: f64,
    pub stocking_flights: u64,
    pub drums_to_load: u64,
    pub drums_left: u64,
    pub empties: u64,
    /// In the currency of the scenario's hourly cost.
    pub cost: Option<f64>,
}
