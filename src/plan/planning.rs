//! From a scenario to a plan: solves it, and has the evaluator fly the answer.

use super::{Keep, Options, Plan, PreparedProblem, Scope, SolverFault, Status, unserved};
use crate::error::{Diagnostic, Error, Result, quoted};
use crate::flight::Network;
use crate::keys::{ENDS_AT, MOVES_TO, SEASON_HOURS, UNTIL};
use crate::model::{Itinerary, Scenario, Site};
use crate::solve::{Budget, Claim, Outcome, Rank};
use crate::wording::naming;

pub(crate) fn solve_network(network: &Network, options: &Options, budget: &Budget) -> Result<Plan> {
    Scope::checked(&network.scenario, options.two_caches(), false)?;
    let plan = assemble(
        network,
        options,
        &PreparedProblem::new(network, options, budget).solve(budget),
        budget,
    );
    if plan.status == Status::Infeasible {
        return Err(unreachable_ends(&network.scenario));
    }
    Ok(plan)
}

/// Names each aircraft that cannot get to its `ends_at` even alone, or else all that must move.
fn unreachable_ends(scenario: &Scenario) -> Error {
    let fleet = &scenario.settings.fleet;
    let fault = |&index: &usize| {
        let aircraft = &fleet[index];
        let [from, to] =
            [&aircraft.base, aircraft.last_base()].map(|base| quoted(scenario.base_name(base)));
        let name = quoted(&aircraft.name);
        let fault = Diagnostic::new(naming!(
            "{name} cannot get from {from} to its {}, {to}, with the fuel, the hours and the days that it has",
            ENDS_AT
        ));
        let fault = fault.at(format!("ends_at of {name}")).fix(naming!(
            "list a cache or station on the way in {}, check its stock, {} and {}, or change {}",
            MOVES_TO,
            SEASON_HOURS,
            UNTIL,
            ENDS_AT
        ));
        scenario
            .sources
            .iter()
            .fold(fault, |fault, file| fault.in_file(file))
    };
    super::recovery::stuck_aircraft(scenario)
        .iter()
        .map(fault)
        .collect()
}

/// Flies a solver's answer. If the evaluator refuses that, the best earlier plan that it accepts stands in.
pub(crate) fn assemble(
    network: &Network,
    options: &Options,
    outcome: &Outcome<Vec<Itinerary>>,
    budget: &Budget,
) -> Plan {
    let was_cut_short = budget.is_spent() && outcome.bound.is_none();
    let fly = |flights: &[Itinerary]| Plan::of(&network.scenario, flights.to_vec(), Keep::Nothing);
    let mut plan = fly(&outcome.best);
    if plan.status == Status::Infeasible {
        let no_flights = (!options.has_locks()).then_some(&[][..]);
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
    plan.yardsticks = outcome.yardsticks;
    plan.was_cut_short = was_cut_short && options.two_caches();
    plan.scope = options.scope(&network.scenario);
    plan.unserved = unserved::explain(network, &plan);
    if plan.status != Status::Infeasible {
        // A plan with dates need not keep to the stages, so it may pass the bound.
        let may_pass =
            network.scenario.is_dated() && !network.scenario.without_dates().suits_papers_flights();
        plan.claim(
            outcome
                .bound
                .filter(|&bound| !may_pass || Claim::of(plan.rank, Some(bound)).is_ok()),
        );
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
            cost: self.lower_bound?,
            ..self.rank()
        })
    }

    /// Takes the flights of `other` if they are better and use only this plan's caches and aircraft. Searches that
    /// stop early could otherwise show one more cache as doing harm.
    pub(crate) fn borrow_from(&mut self, other: &Self) {
        // The ranks of plans for different visits cannot be compared until the flights are in one scenario.
        let is_worse =
            other.scenario.visits() == self.scenario.visits() && other.rank() >= self.rank();
        if is_worse || !other.has_locks_of(self) || !other.keeps_to_flying_days() {
            return;
        }
        let Some(flights) = other.itineraries_in(&self.scenario) else {
            return;
        };
        if let Some(plan) = self.with_flights(&self.scenario, flights)
            && plan.rank() < self.rank()
        {
            *self = plan;
        }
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
        let flights = self.itineraries_in(&scenario);
        flights
            .and_then(|flights| self.with_flights(&scenario, flights))
            .unwrap_or(self)
    }

    /// In the order of flying. `None` if `scenario` lacks one of their aircraft or sites.
    pub(super) fn itineraries_in(&self, scenario: &Scenario) -> Option<Vec<Itinerary>> {
        self.in_order()
            .map(|flight| scenario.same_flight(&self.scenario, &flight.itinerary))
            .map(|flight| {
                flight.map(|flight| {
                    if scenario.is_dated() {
                        flight
                    } else {
                        flight.undated()
                    }
                })
            })
            .collect()
    }

    /// A plan of other flights, by the same method and under the same bound. `None` if it has a fault.
    fn with_flights(&self, scenario: &Scenario, flights: Vec<Itinerary>) -> Option<Self> {
        let mut plan = Self::of(scenario, flights, Keep::Nothing);
        if plan.status == Status::Infeasible {
            return None;
        }
        plan.scope = Scope::of(scenario, self.scope.has_two_caches());
        plan.unserved = unserved::explain(&Network::new(scenario), &plan);
        (plan.method, plan.yardsticks) = (self.method, self.yardsticks);
        plan.unlocked = self
            .unlocked
            .filter(|unlocked| unlocked.rank <= plan.rank());

        plan.solver_faults.clone_from(&self.solver_faults);
        let is_bounded = plan.scope.bounds_every_plan(scenario);
        plan.claim(
            self.bound()
                .filter(|&bound| is_bounded || bound <= plan.rank()),
        );
        Some(plan)
    }
}
