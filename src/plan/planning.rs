//! From a scenario to a plan: poses the problem, solves it, and has the evaluator fly the answer.

use std::sync::Arc;
use std::time::Duration;

use super::{Flight, Keep, Plan, Status, paper, rank_of, unserved};
use crate::error::{Diagnostic, Error, Result};
use crate::flight::{Network, Profile};
use crate::model::{Call, Itinerary, Role, Scenario, Site};
use crate::solve::assignment::Problem;
use crate::solve::routing::RoutingProblem;
use crate::solve::{Budget, Method, Outcome, Rank};
use crate::units::Mass;

/// How to plan. The default is [`Method::Optimal`] over all routes, for up to 10 seconds.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) method: Method,
    one_cache: bool,
    pub(crate) time_limit: Duration,
    /// The research flights of a like plan, for the wider search to start from.
    start: Arc<[Flight]>,
}

impl Default for Options {
    fn default() -> Self {
        Self { method: Method::default(), one_cache: false, time_limit: Duration::from_secs(10), start: Arc::default() }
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
        Self { start: plan.flights().into(), ..self }
    }

    /// Whether the search for the paper's model will do.
    pub(crate) fn keeps_to_paper(&self, scenario: &Scenario) -> bool {
        scenario.is_paper_model() || !self.two_caches()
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
/// If the scenario has over 5,000 visits, or over 100 caches in use, or if one of the paper's methods is
/// asked for and no aircraft is based at home.
pub fn solve(scenario: &Scenario, options: &Options) -> Result<Plan, Error> {
    let budget = Budget::default().within(options.time_limit);
    scenario.check_size()?;
    solve_network(&Network::new(scenario), options, &budget)
}

pub(crate) fn solve_network(network: &Network, options: &Options, budget: &Budget) -> Result<Plan> {
    if !options.two_caches() && network.scenario.home_aircraft().is_none() {
        let fault = Diagnostic::new("the paper's methods fly from home, and no aircraft is based there");
        return Err(fault.fix("leave out --method and --one-cache").into());
    }
    assemble(network, options, &PreparedProblem::new(network, options, budget).solve(budget))
}

/// A scenario, ready for the search that suits it.
pub(crate) struct PreparedProblem {
    scenario: Scenario,
    method: Method,
    search: Search,
}

enum Search {
    /// With the index of its one aircraft in the whole fleet.
    Assignment {
        problem: Problem,
        network: Network,
        aircraft: usize,
    },
    Routing {
        season: RoutingProblem,
        start: Vec<Itinerary>,
    },
}

impl PreparedProblem {
    pub fn new(network: &Network, options: &Options, budget: &Budget) -> Self {
        let scenario = &network.scenario;
        let search = match scenario.home_aircraft().filter(|_| options.keeps_to_paper(scenario)) {
            Some(aircraft) => {
                let network = if scenario.is_paper_model() {
                    network.clone()
                } else {
                    Network::new(&paper::narrowed(scenario, aircraft))
                };
                Search::Assignment {
                    problem: paper::list_routes(&network, options.two_caches(), budget),
                    network,
                    aircraft,
                }
            }
            None => {
                let points = |flight: &Flight| {
                    flight.calls_in(scenario).flatten().filter(|call| matches!(call, Call::Point(_))).collect()
                };
                let start = options
                    .start
                    .iter()
                    .filter_map(|flight| Some(Itinerary { calls: points(flight), ..flight.blank_in(scenario)? }));
                Search::Routing { season: RoutingProblem::new(scenario), start: start.collect() }
            }
        };
        Self { scenario: scenario.clone(), method: options.method, search }
    }

    /// A bound that needs no search, where there is one.
    pub fn quick_bound(&self) -> Option<Rank> {
        match &self.search {
            Search::Assignment { problem, network, .. } if network.scenario.is_paper_model() => problem.price_bound(),
            _ => None,
        }
    }

    pub fn solve(&self, budget: &Budget) -> Outcome<Itinerary> {
        match &self.search {
            Search::Assignment { problem, network, aircraft } => {
                let Outcome { picks, rank, bound } = problem.solve(self.method, budget);
                if network.scenario.is_paper_model() {
                    return Outcome { picks: paper::with_stocking(network, *aircraft, &picks), rank, bound };
                }
                // The paper's search knows nothing of a season's hours, so what does not fit is dropped.
                let flights = RoutingProblem::new(&network.scenario)
                    .within_limits(&paper::with_stocking(network, 0, &picks)[..picks.len()]);
                self.outcome(
                    flights.into_iter().map(|flight| Itinerary { aircraft: *aircraft, ..flight }).collect(),
                    None,
                )
            }
            Search::Routing { season, start } => {
                let routed = season.solve(start, budget);
                self.outcome(routed.flights.into_iter().map(|flight| self.cache_first(flight)).collect(), routed.bound)
            }
        }
    }

    /// From bulk fuel and with the same payload on every leg, a flight's reverse can take the same draws. Of the two,
    /// the one that meets a cache sooner learns that it is buried while it can still turn back.
    fn cache_first(&self, mut flight: Itinerary) -> Itinerary {
        let scenario = &self.scenario;
        let is_cache = |site: &Site| site.role != Role::Research && !site.has_bulk_fuel();
        let is_reversible = flight.delivery().is_none()
            && flight.points().map(|point| scenario.payloads(&scenario.points[point])).all(|it| it.out == it.back)
            && !is_cache(scenario.depot(scenario.base(flight.aircraft).flatten()));
        let calls = flight.calls.iter().map(|&call| is_cache(scenario.site_of(call)));
        if is_reversible && calls.clone().rev().position(|it| it) < calls.clone().position(|it| it) {
            flight.calls.reverse();
        }
        flight
    }

    fn outcome(&self, picks: Vec<Itinerary>, bound: Option<Mass>) -> Outcome<Itinerary> {
        let fuel = picks.iter().map(|flight| Profile::of(&self.scenario, flight).burn()).sum();
        let served = picks.iter().flat_map(Itinerary::points).map(|point| &*self.scenario.points[point]);
        let rank = rank_of(&self.scenario, served, fuel);
        Outcome { picks, rank, bound: bound.map(|fuel| Rank { fuel, ..rank }) }
    }
}

/// Flies a solver's answer, and refuses it unless the evaluator finds it sound and no dearer.
pub(crate) fn assemble(network: &Network, options: &Options, outcome: &Outcome<Itinerary>) -> Result<Plan> {
    let mut plan = Plan::of(&network.scenario, outcome.picks.clone(), Keep::Nothing);
    if plan.status == Status::Infeasible || plan.rank() > outcome.rank {
        let fault = Diagnostic::new("the solver's plan failed the leg-by-leg check, so it is withheld");
        return Err(fault
            .fix("this is a bug in fuelcache: report it with the scenario, and try another --method")
            .into());
    }
    plan.unserved = unserved::explain(network, &plan, options.two_caches());
    let claim = Outcome::<()> { picks: Vec::new(), rank: plan.rank(), bound: outcome.bound };
    Ok(Plan {
        method: Some(options.method),
        one_cache: !options.two_caches(),
        status: if claim.is_proven() { Status::Optimal } else { Status::Feasible },
        lower_bound: claim.lower_bound(),
        ..plan
    })
}

impl Plan {
    /// Takes the flights of `other` if they are better and use only this plan's caches and aircraft. Searches that
    /// stop early could otherwise show one more cache as doing harm.
    pub(crate) fn borrow_from(&mut self, other: &Self) {
        let flights = || other.in_order().map(|flight| flight.itinerary_in(&self.scenario)).collect::<Option<Vec<_>>>();
        if let Some(flights) = (other.rank() < self.rank()).then(flights).flatten() {
            let mut plan = Self::of(&self.scenario, flights, Keep::Nothing);
            plan.unserved = unserved::explain(&Network::new(&self.scenario), &plan, !self.one_cache);
            let lower_bound = self
                .lower_bound
                .filter(|_| plan.rank().by_priority == self.rank().by_priority && plan.served() == self.served());
            *self = Self { method: self.method, one_cache: self.one_cache, status: self.status, lower_bound, ..plan };
        }
    }
}
