//! Flies a plan made by hand, and sets it beside the optimum.

use super::dated::days_for;
use super::flight::can_be_flown;
use super::paper::{depots, itineraries};
use super::{Cause, Keep, Options, Plan, Status, solve_network, unserved};
use crate::error::Result;
use crate::flight::{Network, Profile, Stops, Supply};
use crate::model::{BaseName, Call, FlightKind, HandPlan, Itinerary, Scenario};
use crate::solve::assignment::{Demand, Problem};
use crate::solve::routing::{RoutingProblem, Stages};
use crate::solve::{Budget, Method, Rank};
use crate::units::Mass;

#[derive(Clone, Debug)]
pub(crate) struct Checked {
    pub hand: Plan,
    pub optimum: Plan,
}

/// No point may have more flights than visits. A plan with no stocking flight is given the least that it needs.
pub(crate) fn check(
    network: &Network,
    plan: &HandPlan,
    options: &Options,
    budget: &Budget,
) -> Result<Checked> {
    let scenario = &network.scenario;
    let mut flights = plan.flights.clone();
    let keep = if flights.iter().any(|flight| flight.delivery().is_some()) {
        Keep::Everything
    } else {
        let stocking = budget.share(0.5);
        let by_paper = options
            .scope(scenario)
            .is_paper_model()
            .then(|| by_paper_search(network, &flights, &stocking));
        flights = by_paper
            .flatten()
            .unwrap_or_else(|| by_routing(network, flights, &stocking));
        if plan.has_borrowed_dates && flights.len() > plan.flights.len() {
            flights = flights.iter().map(Itinerary::undated).collect();
        }
        if plan.is_ordered {
            Keep::Research
        } else {
            Keep::Calls
        }
    };
    let mut hand = Plan::of(scenario, flights.clone(), keep);
    // Where the days are ours to choose, the first that are free may not do.
    let has_dates = plan.flights.iter().all(|flight| flight.date.is_some());
    let may_choose_days = keep == Keep::Calls || (keep == Keep::Research && has_dates);
    if hand.status == Status::Infeasible
        && hand.has_chosen_dates()
        && may_choose_days
        && flights.iter().all(|flight| can_be_flown(scenario, flight))
    {
        let dated = days_for(scenario, &flights, &budget.share(0.3))
            .map(|flights| Plan::of(scenario, flights, Keep::Everything));
        hand = dated
            .filter(|plan| plan.status != Status::Infeasible)
            .unwrap_or(hand);
    }
    let mut optimum = solve_network(network, &options.clone().starting_from(&hand), budget)?;
    if optimum.scope.has_two_caches() && hand.status != Status::Infeasible {
        optimum.borrow_from(&hand);
    }
    hand.unserved = unserved::explain(network, &hand);
    for left_out in &mut hand.unserved {
        if optimum.visits_to(&left_out.point) == left_out.point.visits {
            left_out.cause = Cause::NotPlanned;
        }
    }
    if hand.status != Status::Infeasible {
        hand.is_beaten = optimum.rank().is_clearly_before(hand.rank());
        // A plan made by hand need not keep to the stages, so it may pass the bound.
        let is_bounded = |&bound: &Rank| {
            optimum.scope.bounds_every_plan(scenario)
                || (optimum.scope.has_two_caches() && bound <= hand.rank())
        };
        hand.claim(optimum.bound().filter(is_bounded));
    }
    Ok(Checked { hand, optimum })
}

/// Flights that a plan once had, in their order, with nothing added and no search.
pub(crate) fn fly_again(network: &Network, flights: Vec<Itinerary>) -> Plan {
    let mut plan = Plan::of(&network.scenario, flights, Keep::Everything);
    plan.unserved = unserved::explain(network, &plan);
    plan
}

/// With one route for each visit, the paper's search has only the splits left to choose.
/// `None` unless every flight is one of the paper's, and can be flown.
fn by_paper_search(
    network: &Network,
    flights: &[Itinerary],
    budget: &Budget,
) -> Option<Vec<Itinerary>> {
    let mut problem = Problem {
        depots: depots(network),
        demands: Vec::new(),
    };

    // Lending a drum where none can be flown costs more than any split could save, so the plan is
    // flown whole, and the evaluator reports the fewest drums that it lacks.
    let loan = problem
        .depots
        .supplies
        .iter()
        .map(|supply| supply.trip())
        .sum::<Mass>()
        * (flights.len() as u64 + 1);
    for supply in problem
        .depots
        .supplies
        .iter_mut()
        .filter(|supply| supply.is_stock_only())
    {
        *supply = Supply::Drums {
            stock: supply.stock(),
            per_flight: 1,
            trip: loan,
        };
    }
    for flight in flights {
        let stop = |call: Option<&Call>| {
            if let Some(Call::Refuel(stop)) = call {
                *stop
            } else {
                None
            }
        };
        let outbound = stop(flight.calls.first());
        let point = flight.points().next()?;
        let inbound = stop(flight.calls.last());
        (flight.calls == Itinerary::of_paper(0, outbound, point, inbound).calls).then_some(())?;
        problem.demands.push(Demand::new(
            &problem.depots,
            1,
            vec![network.route(point, Stops { outbound, inbound })?],
            1,
        ));
    }
    let mut plan = problem.solve(Method::Optimal, budget).best;
    plan.picks.clear();
    Some([flights, &itineraries(network, 0, &plan)].concat())
}

fn by_routing(network: &Network, mut flights: Vec<Itinerary>, budget: &Budget) -> Vec<Itinerary> {
    let scenario = &staged_as_flown(&network.scenario, &mut flights);
    let mut sound = Vec::new();
    let mut draws = Vec::new();
    for flight in &flights {
        let profile = Profile::of(scenario, flight);
        let is_in_place = scenario.stages_for(flight) == Some(flight.stages);
        if is_in_place && can_be_flown(scenario, flight) {
            sound.push(flight.undated());
        } else {
            draws.extend(
                profile
                    .draws()
                    .map(|(cache, draw)| (flight.stages[0], cache, draw)),
            );
        }
    }
    let mut added = RoutingProblem::new(scenario)
        .with_locks(&sound, Stages::Given)
        .least_stocking(&draws, budget);
    added.retain(|flight| !flight.is_locked && flight.kind() == FlightKind::Stocking);
    [flights, added].concat()
}

/// Ends a stage at each move of `flights`, and lists where every aircraft is in each. The stages are then their order.
fn staged_as_flown(scenario: &Scenario, flights: &mut [Itinerary]) -> Scenario {
    let mut bases: Vec<BaseName> = scenario
        .settings
        .fleet
        .iter()
        .map(|aircraft| aircraft.base.clone())
        .collect();
    let mut later_stages: Vec<Vec<BaseName>> = Vec::new();
    for flight in flights {
        let stage = later_stages.len();
        if flight.is_move() {
            bases[flight.aircraft] = flight.to.map(|cache| scenario.caches[cache].name.clone());
            later_stages.push(bases.clone());
        }
        flight.stages = [stage, later_stages.len()];
    }
    scenario.changing(|settings| {
        for (index, aircraft) in settings.fleet.iter_mut().enumerate() {
            aircraft.moves_to = later_stages
                .iter()
                .map(|bases| bases[index].clone())
                .collect();
            aircraft.ends_at = aircraft.moves_to.pop();
            aircraft.stays_at_every_base = true;
        }
    })
}
