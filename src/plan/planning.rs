//! From a scenario to a plan: solves it, and has the evaluator fly the answer.

use super::{Keep, Options, Plan, PreparedProblem, Status, unserved};
use crate::error::{Diagnostic, Error, Result};
use crate::flight::Network;
use crate::model::{Itinerary, Scenario, Site};
use crate::solve::{Budget, Outcome};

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
        let fault =
            Diagnostic::new("the paper's methods fly from home, and no aircraft is based there");
        return Err(fault.fix("leave out --method and --one-cache").into());
    }
    assemble(
        network,
        options,
        &PreparedProblem::new(network, options, budget).solve(budget),
    )
}

/// Flies a solver's answer, and refuses it unless the evaluator finds it sound and no dearer.
pub(crate) fn assemble(
    network: &Network,
    options: &Options,
    outcome: &Outcome<Vec<Itinerary>>,
) -> Result<Plan> {
    let mut plan = Plan::of(&network.scenario, outcome.best.clone(), Keep::Nothing);
    if plan.status == Status::Infeasible || plan.rank() > outcome.rank {
        let fault =
            Diagnostic::new("the solver's plan failed the leg-by-leg check, so it is withheld");
        return Err(fault
            .fix(
                "this is a bug in fuelcache: report it with the scenario, and try another --method",
            )
            .into());
    }
    plan.unserved = unserved::explain(network, &plan, options.two_caches());
    let claim = Outcome {
        best: (),
        rank: plan.rank(),
        bound: outcome.bound,
    };
    Ok(Plan {
        method: Some(options.method),
        one_cache: !options.two_caches(),
        status: if claim.is_proven() {
            Status::Optimal
        } else {
            Status::Feasible
        },
        lower_bound: claim.lower_bound(),
        ..plan
    })
}

impl Plan {
    /// Takes the flights of `other` if they are better and use only this plan's caches and aircraft. Searches that
    /// stop early could otherwise show one more cache as doing harm.
    pub(crate) fn borrow_from(&mut self, other: &Self) {
        if other.rank() >= self.rank() {
            return;
        }
        let Some(flights) = other.itineraries_in(&self.scenario) else {
            return;
        };
        let better = self.with_flights(&self.scenario, flights);
        let has_same_visits = better.rank().serves_as(self.rank());
        *self = Self {
            lower_bound: self.lower_bound.filter(|_| has_same_visits),
            ..better
        };
    }

    /// The same flights, with the `optional` caches that they never touch out of use.
    pub(crate) fn without_idle(self, optional: impl Fn(&Site) -> bool) -> Self {
        let is_idle = |site: &Site| {
            optional(site)
                && self
                    .caches
                    .iter()
                    .any(|cache| *cache.site == *site && !cache.is_used())
        };
        let scenario = self
            .scenario
            .opening(|site, is_open| is_open && !is_idle(site));
        match self.itineraries_in(&scenario) {
            Some(flights) => self.with_flights(&scenario, flights),
            None => self,
        }
    }

    /// In the order of flying. `None` if `scenario` lacks one of their aircraft or sites.
    pub(super) fn itineraries_in(&self, scenario: &Scenario) -> Option<Vec<Itinerary>> {
        self.in_order()
            .map(|flight| flight.itinerary_in(scenario))
            .collect()
    }

    /// A plan of other flights, with the same claims.
    fn with_flights(&self, scenario: &Scenario, flights: Vec<Itinerary>) -> Self {
        let mut plan = Self::of(scenario, flights, Keep::Nothing);
        plan.unserved = unserved::explain(&Network::new(scenario), &plan, !self.one_cache);
        Self {
            method: self.method,
            one_cache: self.one_cache,
            status: self.status,
            lower_bound: self.lower_bound,
            ..plan
        }
    }
}
