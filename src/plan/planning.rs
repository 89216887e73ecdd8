//! From a scenario to a plan: solves it, and has the evaluator fly the answer.

use super::{Keep, Options, Plan, PreparedProblem, SolverFault, Status, unserved};
use crate::error::{Diagnostic, Error, Result};
use crate::flight::Network;
use crate::model::{Itinerary, Scenario, Site};
use crate::solve::{Budget, Claim, Outcome, Rank};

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
    Ok(assemble(
        network,
        options,
        &PreparedProblem::new(network, options, budget).solve(budget),
    ))
}

/// Flies a solver's answer. If the evaluator refuses that, the best earlier plan that it accepts stands in.
pub(crate) fn assemble(
    network: &Network,
    options: &Options,
    outcome: &Outcome<Vec<Itinerary>>,
) -> Plan {
    let fly = |flights: &[Itinerary]| Plan::of(&network.scenario, flights.to_vec(), Keep::Nothing);
    let mut plan = fly(&outcome.best);
    if plan.status == Status::Infeasible {
        let no_flights = options.locks.is_empty().then_some(&[][..]);
        let earlier = outcome
            .earlier
            .iter()
            .rev()
            .map(Vec::as_slice)
            .chain(no_flights);
        plan = earlier
            .map(fly)
            .find(|plan| plan.status != Status::Infeasible)
            .unwrap_or(plan);
    }
    if plan.rank() > outcome.rank {
        plan.solver_faults.push(SolverFault::PlanRefused);
    }
    plan.method = Some(options.method);
    plan.one_cache = !options.two_caches();
    plan.unserved = unserved::explain(network, &plan, options.two_caches());
    if plan.status != Status::Infeasible {
        plan.claim(outcome.bound);
    }
    plan
}

impl Plan {
    /// Sets the status and the lower bound of a plan that can be flown. No plan should rank before `bound`.
    pub(super) fn claim(&mut self, bound: Option<Rank>) {
        let claim = Claim::of(self.rank(), bound).unwrap_or_else(|_| {
            self.solver_faults.push(SolverFault::BoundAbovePlan);
            Claim::default()
        });
        self.lower_bound = claim.lower_bound;
        self.status = if claim.is_proven {
            Status::Optimal
        } else {
            Status::Feasible
        };
    }

    /// The lower bound as a rank, where there is one.
    pub(super) fn bound(&self) -> Option<Rank> {
        Some(Rank {
            fuel: self.lower_bound?,
            ..self.rank()
        })
    }

    /// Takes the flights of `other` if they are better and use only this plan's caches and aircraft. Searches that
    /// stop early could otherwise show one more cache as doing harm.
    pub(crate) fn borrow_from(&mut self, other: &Self) {
        if other.rank() >= self.rank() {
            return;
        }
        let Some(flights) = other.itineraries_in(&self.scenario) else {
            return;
        };
        *self = self.with_flights(&self.scenario, flights);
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

    /// A plan of other flights, by the same method and under the same bound.
    fn with_flights(&self, scenario: &Scenario, flights: Vec<Itinerary>) -> Self {
        let mut plan = Self::of(scenario, flights, Keep::Nothing);
        plan.unserved = unserved::explain(&Network::new(scenario), &plan, !self.one_cache);
        plan.method = self.method;
        plan.one_cache = self.one_cache;
        plan.solver_faults.clone_from(&self.solver_faults);
        // The paper's methods bound only their own flights, and may borrow others.
        plan.claim(
            self.bound()
                .filter(|&bound| !self.one_cache || bound <= plan.rank()),
        );
        plan
    }
}
