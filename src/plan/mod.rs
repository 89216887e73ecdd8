//! Turns chosen routes into a [`Plan`]. Every plan, from any method or made by hand, passes through
//! the one evaluator in [`flight`] before anyone sees it.

mod booking;
mod cache;
mod camp;
mod caution;
mod change;
mod check;
mod date_faults;
mod date_fix;
mod dated;
mod diversion;
mod evaluation;
mod fault;
mod flight;
mod flown;
mod headwind;
mod holding;
mod ledger;
mod locks;
mod night_away;
mod options;
mod paper;
mod planning;
mod prepared;
mod recovery;
mod schedule;
mod scope;
#[cfg(test)]
mod tests;
mod totals;
mod unserved;
mod whereabouts;

use std::sync::{Arc, OnceLock};

pub(crate) use booking::Revision;
pub use cache::CacheTally;
pub(crate) use caution::{Caution, CautionKind, LITTLE_HEADWIND_KNOTS, Risks};
pub(crate) use change::changes;
pub(crate) use check::{Checked, check, fly_again};
pub(crate) use date_faults::DateFault;
pub(crate) use date_fix::{DateFix, DateKey};
use evaluation::Keep;
pub(crate) use fault::{Fault, FaultKind, SolverFault};
pub use flight::Flight;
pub(crate) use flight::Leg;
pub(crate) use flown::{Doubt, rest_of_season};
pub(crate) use holding::{as_booked, held_to_current_plan};
pub(crate) use ledger::Entry;
pub(crate) use locks::Unlocked;
pub use options::Options;
pub(crate) use paper::list_routes;
pub(crate) use recovery::{settle_aircraft, solve_rest};

pub(crate) use planning::{assemble, solve_network};
pub(crate) use prepared::PreparedProblem;
pub(crate) use schedule::{Deadline, Outlook};
pub(crate) use scope::Scope;
pub(crate) use totals::Totals;
pub(crate) use unserved::Cause;
pub use unserved::Unserved;
pub(crate) use whereabouts::Sojourn;

use crate::flight::Ledger;
use crate::measure::Cost;
use crate::model::{FlightKind, Scenario, Site};
use crate::solve::{Method, Rank, Yardsticks};
use crate::units::Mass;

/// What is known about a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// No plan serves more visits, and none that serves as many burns over 1 lb less.
    Optimal,
    /// It can be flown, but a better one may exist.
    Feasible,
    /// It was made by hand and has faults. [`solve`](crate::solve()) never returns one.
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
    pub(crate) scope: Scope,
    /// Whether it was made by hand, and a better plan has been found.
    pub(crate) is_beaten: bool,
    /// Whether the time limit ended its search.
    was_cut_short: bool,
    /// Set if it was planned around locked flights.
    pub(crate) unlocked: Option<Unlocked>,
    /// How a plan ranks that does not keep to the current one, where this does, and its fuel.
    pub(crate) fresh: Option<(Rank, Mass)>,
    pub(crate) yardsticks: Yardsticks,
    /// The camps whose put-in is cut short so that they can be pulled out, and the load that is not flown in.
    pub(crate) given_up: Vec<(Arc<Site>, Mass)>,
    status: Status,
    lower_bound: Option<Cost>,
    pub(crate) solver_faults: Vec<SolverFault>,
    /// By kind, and then in order of where they go.
    flights: Vec<Flight>,
    /// Indices of the flights: in the order of flying, and for each of the scenario's points.
    order: Vec<usize>,
    by_point: Vec<Vec<usize>>,
    /// For each point, its visits that are served.
    visits: Vec<u32>,
    camp_advice: OnceLock<camp::CampAdvice>,
    rank: Rank,
    caches: Vec<CacheTally>,
    /// For each cache.
    pub(crate) ledgers: Vec<Vec<Entry>>,
    /// The stock when the season ends.
    closing: Ledger,
    unserved: Vec<Unserved>,
    risks: OnceLock<Risks>,
    outlook: OnceLock<Option<Outlook>>,
}

impl Plan {
    /// Whether it is proven to burn least.
    pub fn status(&self) -> Status {
        self.status
    }

    /// All fuel burned, by flights of every kind.
    pub fn total_fuel(&self) -> Mass {
        self.flights.iter().map(Flight::fuel).sum()
    }

    /// Fuel burned by the research flights.
    pub fn research_fuel(&self) -> Mass {
        self.fuel_of(FlightKind::Research)
    }

    /// Fuel burned in flying drums to the caches.
    pub fn stocking_fuel(&self) -> Mass {
        self.fuel_of(FlightKind::Stocking)
    }

    /// Fuel burned by the ferry flights.
    pub fn ferry_fuel(&self) -> Mass {
        self.fuel_of(FlightKind::Ferry)
    }

    /// Fuel burned in putting camps in and pulling them out.
    pub fn cargo_fuel(&self) -> Mass {
        self.fuel_of(FlightKind::Cargo)
    }

    /// No plan that serves as many visits burns less than this, where the method can tell.
    pub fn lower_bound(&self) -> Option<Mass> {
        self.lower_bound.map(Cost::in_fuel)
    }

    /// The research flights, in order of their first point's name. With one point a flight, there is one for each visit.
    pub fn flights(&self) -> &[Flight] {
        self.flights_of(FlightKind::Research)
    }

    /// The flights that bring drums, in order of the cache's name.
    pub fn stocking_flights(&self) -> &[Flight] {
        self.flights_of(FlightKind::Stocking)
    }

    /// The flights that move an aircraft to another base and call at no research point, in order of that base's name.
    pub fn ferry_flights(&self) -> &[Flight] {
        self.flights_of(FlightKind::Ferry)
    }

    /// The flights that put a camp in or pull it out, in order of the camp's name.
    pub fn cargo_flights(&self) -> &[Flight] {
        self.flights_of(FlightKind::Cargo)
    }

    pub(crate) fn flights_of(&self, kind: FlightKind) -> &[Flight] {
        let start = self.flights.partition_point(|flight| flight.kind() < kind);
        let end = self.flights.partition_point(|flight| flight.kind() <= kind);
        &self.flights[start..end]
    }

    pub(crate) fn fuel_of(&self, kind: FlightKind) -> Mass {
        self.flights_of(kind).iter().map(Flight::fuel).sum()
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
        self.rank
    }

    pub(crate) fn served(&self) -> u64 {
        self.scenario.visits() - self.rank.unserved
    }

    /// Flights of every kind.
    pub(crate) fn in_order(&self) -> impl Iterator<Item = &Flight> + Clone {
        self.order.iter().map(|&index| &self.flights[index])
    }

    pub(crate) fn locked_flights(&self) -> usize {
        self.flights
            .iter()
            .filter(|flight| flight.is_locked())
            .count()
    }

    /// Whether it has locked flights like those of `other`, and no more.
    fn has_locks_of(&self, other: &Self) -> bool {
        let locked = |plan: &'_ Self| {
            let places =
                |flight: &Flight| Vec::from_iter(flight.waypoints().map(|site| site.name.clone()));
            let mut locked: Vec<_> = plan
                .flights
                .iter()
                .filter(|flight| flight.is_locked())
                .map(places)
                .collect();
            locked.sort_unstable();
            locked
        };
        locked(self) == locked(other)
    }

    /// Whether it keeps to the flights that were sent out, though a fresh plan would be better.
    pub(crate) fn is_held_back(&self) -> bool {
        self.fresh
            .is_some_and(|(fresh, _)| fresh.is_clearly_before(self.rank))
    }

    /// The id of the flight with that `number`.
    pub(crate) fn id_of(&self, number: usize) -> usize {
        self.flights[self.order[number - 1]].id
    }

    /// The flights of each flying day. None where the scenario does not say how long a day is.
    pub(crate) fn days(&self) -> Vec<Vec<&Flight>> {
        let flights: Vec<&Flight> = self
            .in_order()
            .filter(|flight| flight.day.is_some())
            .collect();
        flights
            .chunk_by(|a, b| a.day == b.day)
            .map(<[_]>::to_vec)
            .collect()
    }

    pub(crate) fn last_date(&self) -> Option<jiff::civil::Date> {
        self.flights.iter().filter_map(|flight| flight.date).max()
    }

    pub(crate) fn outlook(&self) -> Option<&Outlook> {
        self.outlook.get_or_init(|| Outlook::of(self)).as_ref()
    }

    pub(crate) fn risks(&self) -> &Risks {
        self.risks.get_or_init(|| Risks::of(self))
    }

    /// A camp has one once all of its load is flown in and out.
    pub(crate) fn visits_to(&self, point: &Site) -> u32 {
        self.scenario
            .point_called(&point.name)
            .map_or(0, |point| self.visits[point])
    }

    /// Its research flights, or a camp's cargo flights.
    pub(crate) fn flights_to(&self, point: &Site) -> Vec<&Flight> {
        let indices = self
            .scenario
            .point_called(&point.name)
            .into_iter()
            .flat_map(|point| &self.by_point[point]);
        indices.map(|&index| &self.flights[index]).collect()
    }

    pub(crate) fn faults(&self) -> Vec<Fault> {
        // The search keeps hours to within its own tolerance, a few thousandths of a second.
        const SEARCH_TOLERANCE_HOURS: f64 = 1e-6;
        let mut faults: Vec<Fault> = self
            .flights
            .iter()
            .flat_map(|flight| &flight.faults)
            .cloned()
            .collect();
        faults.extend(self.caches.iter().filter_map(CacheTally::fault));
        faults.extend(self.wrong_ends());
        for (index, aircraft, base) in self.scenario.fleet() {
            let Some(limit) = aircraft.season_hours else {
                continue;
            };
            let hours = self.totals_of(Some(index)).hours();
            if hours > limit + SEARCH_TOLERANCE_HOURS {
                let kind = FaultKind::OverSeason {
                    aircraft: aircraft.name.clone(),
                    hours,
                    limit,
                };
                faults.push(Fault {
                    site: Arc::clone(self.scenario.depot(base)),
                    kind,
                });
            }
        }
        faults
    }
}
