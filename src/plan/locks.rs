//! Plans around flights that have been promised, and finds what they cost.

use super::flight::fly;
use super::planning::assemble;
use super::{Fault, Keep, Options, Plan, PreparedProblem, Status, unserved};
use crate::flight::{Network, Profile};
use crate::model::Itinerary;
use crate::solve::{Budget, Rank};
use crate::units::Mass;

/// The share of the time that goes on the plan with no locks, which is only for comparison.
const UNLOCKED_TIME: f64 = 0.4;

/// The best plan that was found without the locks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unlocked {
    pub rank: Rank,
    pub fuel: Mass,
    pub is_proven: bool,
}

/// `options` must be those of the optimal method. Fails with all that is wrong, if no plan can have `locks`.
pub(crate) fn solve_around(
    network: &Network,
    locks: &[Itinerary],
    options: &Options,
    budget: &Budget,
) -> Result<Plan, Vec<Fault>> {
    let scenario = &network.scenario;
    let lock = |flight: &Itinerary| Itinerary {
        is_locked: true,
        loads: Vec::new(),
        ..flight.clone()
    };
    let locks: Vec<Itinerary> = locks.iter().map(lock).collect();
    let faults: Vec<Fault> = locks
        .iter()
        .flat_map(|lock| fly(scenario, lock, &Profile::of(scenario, lock)).faults)
        .collect();
    if !faults.is_empty() {
        return Err(faults);
    }

    let solve = |options: &Options, budget: &Budget| {
        assemble(
            network,
            options,
            &PreparedProblem::new(network, options, budget).solve(budget),
            budget,
        )
    };
    let unlocked = solve(options, &budget.share(UNLOCKED_TIME));
    let mut plan = solve(
        &Options {
            locks: locks.clone().into(),
            ..options.clone()
        }
        .starting_from(&unlocked),
        budget,
    );
    // Flights in an order of their own need not keep to the stages, as a search does.
    let as_written = Plan::of(scenario, locks, Keep::Everything);
    if as_written.status != Status::Infeasible
        && (plan.status == Status::Infeasible || as_written.rank().is_clearly_before(plan.rank()))
    {
        plan = Plan {
            method: plan.method,
            ..as_written
        };
        plan.unserved = unserved::explain(network, &plan);
    }
    if plan.status == Status::Infeasible {
        return Err(plan.faults());
    }
    let better = std::cmp::min_by_key(&unlocked, &plan, |plan| plan.rank());
    plan.unlocked = Some(Unlocked {
        rank: better.rank(),
        fuel: better.total_fuel(),
        is_proven: [&unlocked, &plan]
            .iter()
            .all(|plan| plan.status == Status::Optimal),
    });
    Ok(plan)
}
