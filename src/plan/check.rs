//! Flies a plan made by hand, and sets it beside the optimum.

use std::sync::Arc;

use super::flight::{Itinerary, fly};
use super::planning::{depots, fly_pick};
use super::{Cause, Flight, Options, Plan, Status, solve_network, unserved};
use crate::error::Result;
use crate::flight::{Network, Stops, Supply};
use crate::model::HandFlight;
use crate::solve::{Budget, Demand, Method, Outcome, Problem, Rank};
use crate::units::Mass;

#[derive(Clone, Debug)]
pub(crate) struct Checked {
    pub hand: Plan,
    pub optimum: Plan,
}

/// No point may have more `flights` than visits.
pub(crate) fn check(network: &Network, flights: &[HandFlight], options: &Options, budget: &Budget) -> Result<Checked> {
    let mut hand = Plan::of(&network.scenario, fly_with_best_splits(network, flights, options));
    let optimum = solve_network(network, options, budget)?;
    hand.unserved = unserved::explain(network, &hand, true);
    for left_out in &mut hand.unserved {
        if optimum.flights_to(&left_out.point).len() == left_out.point.visits as usize {
            left_out.cause = Cause::NotPlanned;
        }
    }
    if hand.status != Status::Infeasible {
        let bound = optimum.lower_bound.map(|fuel| Rank { fuel, ..optimum.rank() });
        let claim = Outcome { picks: Vec::new(), rank: hand.rank(), bound };
        hand.lower_bound = claim.lower_bound();
        hand.status = if claim.is_proven() { Status::Optimal } else { Status::Feasible };
    }
    Ok(Checked { hand, optimum })
}

/// With one route for each visit, the solver has only the splits left to choose.
fn fly_with_best_splits(network: &Network, flights: &[HandFlight], options: &Options) -> Vec<Flight> {
    let mut problem = Problem { depots: depots(network), demands: Vec::new() };
    // Lending a drum where none can be flown costs more than any split could save, so the plan is
    // flown whole, and the evaluator reports the fewest drums that it lacks.
    let loan = problem.depots.supplies.iter().map(|supply| supply.trip()).sum::<Mass>() * (flights.len() as u64 + 1);
    for supply in problem.depots.supplies.iter_mut().filter(|supply| supply.is_stock_only()) {
        *supply = Supply::Drums { stock: supply.stock(), per_flight: 1, trip: loan };
    }
    let (mut flown, mut points) = (Vec::new(), Vec::new());
    for &HandFlight { point, outbound, inbound } in flights {
        if let Some(route) = network.route(point, Stops { outbound, inbound }) {
            problem.demands.push(Demand::new(&problem.depots, 1, vec![route], 1));
            points.push(point);
        } else {
            let [outbound, inbound] =
                [outbound, inbound].map(|stop| stop.map(|at| Arc::clone(&network.stops[at].site)));
            let point = Arc::clone(&network.scenario.points[point]);
            flown.push(fly(&network.scenario, Itinerary { point, outbound, inbound, outbound_draw: None }));
        }
    }
    let outcome = problem.solve(Method::Optimal, &Budget::default().within(options.time_limit / 2));
    flown.extend(outcome.picks.iter().map(|pick| fly_pick(network, points[pick.demand], pick)));
    flown
}
