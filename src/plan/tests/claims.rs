//! What becomes of a search that is wrong.

use super::*;
use crate::measure::Cost;
use crate::model::Call;
use crate::solve::{Outcome, Rank};

fn solved_ross() -> (Network, Outcome<Vec<Itinerary>>) {
    let network = Network::new(&Scenario::load("samples/ross/scenario.toml").unwrap());
    let budget = Budget::default();
    let outcome = PreparedProblem::new(&network, &Options::default(), &budget).solve(&budget);
    (network, outcome)
}

#[test]
fn a_bound_above_the_plan_is_a_fault_and_no_proof() {
    let (network, mut outcome) = solved_ross();
    outcome.bound = Some(Rank {
        cost: outcome.rank.cost + Cost::new(0.5),
        ..outcome.rank
    });
    let plan = assemble(&network, &Options::default(), &outcome, &Budget::default());
    assert_eq!(plan.solver_faults, [SolverFault::BoundAbovePlan]);
    assert_eq!(
        (plan.status(), plan.lower_bound()),
        (Status::Feasible, None)
    );
}

#[test]
fn a_refused_plan_gives_way_to_the_best_that_passes() {
    let (network, mut outcome) = solved_ross();
    outcome
        .best
        .retain(|flight| !matches!(flight.calls[..], [Call::Deliver { .. }]));
    outcome.earlier.push(outcome.best.clone());
    let plan = assemble(&network, &Options::default(), &outcome, &Budget::default());
    assert_eq!(plan.solver_faults, [SolverFault::PlanRefused]);
    // The search starts from the better of the paper's two heuristics.
    assert_eq!(
        plan.rank(),
        plan_by(&network.scenario, Method::ResearchOnly).rank()
    );
    assert!(plan.faults().is_empty() && plan.status() == Status::Feasible);
}
