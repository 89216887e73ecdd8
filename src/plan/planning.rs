//! From a scenario to a plan: poses the problem, solves it, and has the evaluator fly the answer.

use std::sync::Arc;
use std::time::Duration;

use rayon::prelude::*;

use super::flight::{Itinerary, fly};
use super::{Flight, Plan, Status, unserved};
use crate::error::{Diagnostic, Error, Result};
use crate::flight::Network;
use crate::model::Scenario;
use crate::solve::{Budget, Demand, Depots, Method, Outcome, Pick, Problem};

/// Routes kept for all visits together. More would pass the memory limit at 5,000 visits and 100 caches.
const MOST_ROUTES: usize = 600_000;
/// Fewer routes than this are quicker to list than to share between threads.
const WORTH_THREADS: usize = 50_000;

/// How to plan. The default is [`Method::Optimal`] over all routes, for up to 10 seconds.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) method: Method,
    one_cache: bool,
    pub(crate) time_limit: Duration,
}

impl Default for Options {
    fn default() -> Self {
        Self { method: Method::default(), one_cache: false, time_limit: Duration::from_secs(10) }
    }
}

impl Options {
    /// Chooses the method.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Allows each flight only one cache, as the paper's methods do.
    #[must_use]
    pub fn one_cache(self, one_cache: bool) -> Self {
        Self { one_cache, ..self }
    }

    /// Stops the search after this long, set-up included, with the best plan so far.
    #[must_use]
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }

    pub(crate) fn two_caches(&self) -> bool {
        self.method == Method::Optimal && !self.one_cache
    }
}

/// Plans a season: as many visits as can be served, for the least fuel.
///
/// A point out of reach is not an error: see [`Plan::unserved`].
///
/// # Errors
/// If the scenario has over 5,000 visits, or over 100 caches in use.
pub fn solve(scenario: &Scenario, options: &Options) -> Result<Plan, Error> {
    let budget = Budget::default().within(options.time_limit);
    scenario.check_size()?;
    solve_network(&Network::new(scenario), options, &budget)
}

pub(crate) fn solve_network(network: &Network, options: &Options, budget: &Budget) -> Result<Plan> {
    assemble(network, options, &pose(network, options.two_caches(), budget).solve(options.method, budget))
}

pub(super) fn depots(network: &Network) -> Depots {
    let settings = &network.scenario.settings;
    let supplies = network.stops.iter().map(|stop| stop.supply).collect();
    Depots { supplies, drum_fuel: settings.drum.fuel, margin: settings.cache_margin }
}

/// Lists and filters the routes to every point. Once `budget` is spent, only one-cache routes are listed.
pub(crate) fn pose(network: &Network, two_caches: bool, budget: &Budget) -> Problem {
    let (depots, points) = (depots(network), &network.scenario.points);
    let most = MOST_ROUTES / network.scenario.visits().max(1) as usize;
    let is_large = points.len() * network.stops.len().pow(2) >= WORTH_THREADS;
    let demand = |point: usize| {
        let hurried = two_caches && is_large && budget.is_spent();
        let mut routes = Vec::new();
        network.for_each_route(point, two_caches && !hurried, |route| {
            if !route.stops.iter().any(|stop| depots.supplies[stop].is_dry()) {
                routes.push(route);
            }
        });
        let demand = Demand::new(&depots, points[point].visits, routes, most);
        if hurried { demand.partial() } else { demand }
    };
    let all = 0..points.len();
    let demands = if is_large { all.into_par_iter().map(demand).collect() } else { all.map(demand).collect() };
    Problem { depots, demands }
}

pub(super) fn fly_pick(network: &Network, point: usize, pick: &Pick) -> Flight {
    let site = |stop: Option<usize>| stop.map(|stop| Arc::clone(&network.stops[stop].site));
    let itinerary = Itinerary {
        point: Arc::clone(&network.scenario.points[point]),
        outbound: site(pick.route.stops.outbound),
        inbound: site(pick.route.stops.inbound),
        outbound_draw: Some(pick.outbound_draw),
    };
    fly(&network.scenario, itinerary)
}

/// Flies a solver's answer, and refuses it unless the evaluator agrees with it in every figure.
pub(crate) fn assemble(network: &Network, options: &Options, outcome: &Outcome) -> Result<Plan> {
    let flights = outcome.picks.iter().map(|pick| fly_pick(network, pick.demand, pick)).collect();
    let mut plan = Plan::of(&network.scenario, flights);
    if plan.status == Status::Infeasible || plan.rank() != outcome.rank {
        let fault = Diagnostic::new("the solver's plan failed the leg-by-leg check, so it is withheld");
        return Err(fault
            .fix("this is a bug in fuelcache: report it with the scenario, and try another --method")
            .into());
    }
    plan.unserved = unserved::explain(network, &plan, options.two_caches());
    Ok(Plan {
        method: Some(options.method),
        one_cache: !options.two_caches(),
        status: if outcome.is_proven() { Status::Optimal } else { Status::Feasible },
        lower_bound: outcome.lower_bound(),
        ..plan
    })
}

impl Plan {
    /// Takes the flights of `other` if they are better and use only this plan's caches. Searches that
    /// stop early could otherwise show one more cache as doing harm.
    pub(crate) fn borrow_from(&mut self, other: &Self) {
        let is_usable = || other.flights.iter().flat_map(Flight::stops).all(|(stop, _)| self.scenario.is_open(stop));
        if other.rank() < self.rank() && is_usable() {
            let mut plan = Self::of(&self.scenario, other.flights.clone());
            plan.unserved = unserved::explain(&Network::new(&self.scenario), &plan, !self.one_cache);
            let lower_bound = self.lower_bound.filter(|_| plan.flights.len() == self.flights.len());
            *self = Self { method: self.method, one_cache: self.one_cache, status: self.status, lower_bound, ..plan };
        }
    }
}
