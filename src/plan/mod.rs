//! Turns chosen routes into a [`Plan`]. Every plan, from any method or made by hand, passes through
//! the one evaluator in [`flight`] before anyone sees it.

mod cache;
mod caution;
mod change;
mod check;
mod fault;
mod flight;
mod flown;
mod paper;
mod planning;
mod schedule;
#[cfg(test)]
mod tests;
mod totals;
mod unserved;

use std::sync::{Arc, OnceLock};

pub use cache::CacheTally;
pub(crate) use cache::Entry;
pub(crate) use caution::{Caution, CautionKind, Risks};
pub(crate) use change::changes;
pub(crate) use check::{Checked, check};
pub(crate) use fault::{Fault, FaultKind};
pub use flight::Flight;
pub(crate) use flight::Leg;
pub(crate) use flown::rest_of_season;
pub(crate) use paper::list_routes;
pub use planning::{Options, solve};
pub(crate) use planning::{PreparedProblem, assemble, solve_network};
use schedule::Keep;
pub(crate) use schedule::Outlook;
pub(crate) use totals::Totals;
pub(crate) use unserved::Cause;
pub use unserved::Unserved;

use crate::flight::{Loading, Network, Periods};
use crate::model::{Itinerary, Scenario, Site, name_order, within};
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
    /// Whether it was made by hand, and a better plan has been found.
    pub(crate) is_beaten: bool,
    status: Status,
    lower_bound: Option<Mass>,
    /// The research flights, and then the stocking flights, each in order of where they go.
    flights: Vec<Flight>,
    research_count: usize,
    /// Indices of the flights: in the order of flying, and for each of the scenario's points.
    order: Vec<usize>,
    by_point: Vec<Vec<usize>>,
    rank: Rank,
    caches: Vec<CacheTally>,
    /// For each cache.
    pub(crate) ledgers: Vec<Vec<Entry>>,
    unserved: Vec<Unserved>,
    risks: OnceLock<Risks>,
}

/// How a plan that serves these visits for `fuel` ranks.
fn rank_of<'a>(scenario: &Scenario, served: impl Iterator<Item = &'a Site>, fuel: Mass) -> Rank {
    let wanted = scenario.priorities();
    let mut missed: Vec<u64> = wanted.iter().map(|&(_, visits)| visits).collect();
    for class in served.filter_map(|point| wanted.binary_search_by_key(&point.urgency(), |it| it.0).ok()) {
        missed[class] = missed[class].saturating_sub(1);
    }
    let digits = wanted.iter().zip(&missed).filter(|_| wanted.len() > 1);
    let by_priority = digits.fold(0_u128, |number, (&(_, visits), &missed)| {
        number.saturating_mul(u128::from(visits + 1)).saturating_add(missed.into())
    });
    Rank { by_priority, unserved: missed.iter().sum(), fuel }
}

impl Plan {
    /// Fuels, flies, orders and totals the flights, and claims nothing about them but whether they can be flown.
    fn of(scenario: &Scenario, mut itineraries: Vec<Itinerary>, keep: Keep) -> Self {
        if keep == Keep::Nothing {
            itineraries.sort_by_cached_key(|it| (it.points().next(), it.clone()));
        }
        let mut loading = Loading::new(scenario, itineraries, Periods::WholeSeason);
        loading.fit();
        if keep != Keep::Everything {
            loading.deliver_only_what_is_needed();
            loading.even_out();
        }
        let mut flights: Vec<Flight> =
            loading.finish().map(|loaded| flight::fly(scenario, &loaded.itinerary, &loaded.profile)).collect();
        schedule::number(scenario, &mut flights, keep);
        flights.sort_by(|a, b| {
            let by_place = a
                .delivery
                .is_some()
                .cmp(&b.delivery.is_some())
                .then_with(|| name_order(&a.point().name, &b.point().name));
            by_place.then_with(|| (a.stop_names(), a.number).cmp(&(b.stop_names(), b.number)))
        });

        let (mut order, mut by_point) = (vec![0; flights.len()], vec![Vec::new(); scenario.points.len()]);
        for (index, flight) in flights.iter().enumerate() {
            order[flight.number - 1] = index;
            flight
                .points()
                .filter_map(|point| scenario.point_called(&point.name))
                .for_each(|point| by_point[point].push(index));
        }
        let mut plan = Self {
            scenario: scenario.clone(),
            method: None,
            one_cache: false,
            is_beaten: false,
            status: Status::Feasible,
            lower_bound: None,
            research_count: flights.partition_point(|flight| flight.delivery.is_none()),
            rank: rank_of(scenario, flights.iter().flat_map(Flight::points), flights.iter().map(Flight::fuel).sum()),
            caches: cache::tally(scenario, flights.iter()),
            ledgers: cache::ledgers(scenario, order.iter().map(|&index| &flights[index])),
            flights,
            order,
            by_point,
            unserved: Vec::new(),
            risks: OnceLock::new(),
        };
        plan.fault_empty_caches();
        if !plan.faults().is_empty() {
            plan.status = Status::Infeasible;
        }
        plan
    }

    /// Where a cache has enough for the season, but not yet when a flight comes.
    fn fault_empty_caches(&mut self) {
        for (cache, ledger) in self.caches.iter().zip(&self.ledgers).filter(|(cache, _)| cache.fault().is_none()) {
            for entry in ledger.iter().filter(|entry| entry.left < Mass::ZERO && entry.drums_in == 0) {
                let flight = &mut self.flights[self.order[entry.flight - 1]];
                let kind = FaultKind::FindsEmpty {
                    flight: entry.flight,
                    cache: Arc::clone(&cache.site),
                    lacking: entry.left.abs(),
                };
                flight.faults.push(Fault { site: Arc::clone(flight.destination()), kind });
            }
        }
    }

    /// Whether it is proven to burn least.
    pub fn status(&self) -> Status {
        self.status
    }

    /// All fuel burned, by research and stocking flights.
    pub fn total_fuel(&self) -> Mass {
        self.rank.fuel
    }

    /// Fuel burned by the research flights.
    pub fn research_fuel(&self) -> Mass {
        self.flights().iter().map(Flight::fuel).sum()
    }

    /// Fuel burned in flying drums to the caches.
    pub fn stocking_fuel(&self) -> Mass {
        self.stocking_flights().iter().map(Flight::fuel).sum()
    }

    /// No plan that serves as many visits burns less than this, where the method can tell.
    pub fn lower_bound(&self) -> Option<Mass> {
        self.lower_bound
    }

    /// The research flights, in order of their first point's name. With one point a flight, there is one for each visit.
    pub fn flights(&self) -> &[Flight] {
        &self.flights[..self.research_count]
    }

    /// The flights that bring drums, in order of the cache's name.
    pub fn stocking_flights(&self) -> &[Flight] {
        &self.flights[self.research_count..]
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

    /// Research and stocking flights alike.
    pub(crate) fn in_order(&self) -> impl Iterator<Item = &Flight> + Clone {
        self.order.iter().map(|&index| &self.flights[index])
    }

    /// The flights of each flying day. None where the scenario does not say how long a day is.
    pub(crate) fn days(&self) -> Vec<Vec<&Flight>> {
        let flights: Vec<&Flight> = self.in_order().filter(|flight| flight.day.is_some()).collect();
        flights.chunk_by(|a, b| a.day == b.day).map(<[_]>::to_vec).collect()
    }

    pub(crate) fn outlook(&self) -> Option<Outlook> {
        Some(Outlook::new(self.scenario.settings.window.as_ref()?, self.days().len()))
    }

    pub(crate) fn risks(&self) -> &Risks {
        self.risks.get_or_init(|| Risks::of(self))
    }

    pub(crate) fn flights_to(&self, point: &Site) -> Vec<&Flight> {
        let indices = self.scenario.point_called(&point.name).into_iter().flat_map(|point| &self.by_point[point]);
        indices.map(|&index| &self.flights[index]).collect()
    }

    /// The same flights, with the `optional` caches that they never touch out of use.
    pub(crate) fn without_idle(self, optional: impl Fn(&Site) -> bool) -> Self {
        let is_idle =
            |site: &Site| optional(site) && self.caches.iter().any(|cache| *cache.site == *site && !cache.is_used());
        let scenario = self.scenario.opening(|site, is_open| is_open && !is_idle(site));
        let mut plan = Self::of(
            &scenario,
            self.in_order().filter_map(|flight| flight.itinerary_in(&scenario)).collect(),
            Keep::Nothing,
        );
        plan.unserved = unserved::explain(&Network::new(&scenario), &plan, !self.one_cache);
        Self {
            method: self.method,
            one_cache: self.one_cache,
            status: self.status,
            lower_bound: self.lower_bound,
            ..plan
        }
    }

    pub(crate) fn faults(&self) -> Vec<Fault> {
        let overworked = self.scenario.fleet().filter_map(|(index, aircraft, base)| {
            let (limit, hours) = (aircraft.season_hours?, self.totals_of(Some(index)).hours());
            // The search keeps hours to within its own tolerance, a few thousandths of a second.
            let kind = FaultKind::OverSeason { aircraft: aircraft.name.clone(), hours, limit };
            (!within(hours - 1e-6, Some(limit))).then(|| Fault { site: Arc::clone(self.scenario.depot(base)), kind })
        });
        let of_flights = self.flights.iter().flat_map(|flight| flight.faults.iter().cloned());
        of_flights.chain(self.caches.iter().filter_map(CacheTally::fault)).chain(overworked).collect()
    }
}
