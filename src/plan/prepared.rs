//! A scenario, ready for the search that suits it.

use super::evaluation::rank_of;
use super::{Flight, Options, paper};
use crate::flight::{Network, Profile};
use crate::model::{Call, Itinerary, Scenario};
use crate::solve::assignment::Problem;
use crate::solve::routing::RoutingProblem;
use crate::solve::{Budget, Method, Outcome, Rank};
use crate::units::Mass;

pub(crate) struct PreparedProblem {
    scenario: Scenario,
    method: Method,
    solver: Solver,
}

enum Solver {
    /// With the index of its one aircraft in the whole fleet.
    Assignment {
        problem: Problem,
        network: Network,
        aircraft: usize,
    },
    Routing {
        problem: RoutingProblem,
        start: Vec<Itinerary>,
    },
}

impl PreparedProblem {
    pub fn new(network: &Network, options: &Options, budget: &Budget) -> Self {
        let scenario = &network.scenario;
        let solver = match scenario
            .home_aircraft()
            .filter(|_| options.keeps_to_paper(scenario))
        {
            Some(aircraft) => {
                let network = if scenario.is_paper_model() {
                    network.clone()
                } else {
                    Network::new(&paper::narrowed(scenario, aircraft))
                };
                let problem = paper::list_routes(&network, options.two_caches(), budget);
                Solver::Assignment {
                    problem,
                    network,
                    aircraft,
                }
            }
            None => {
                let start = options
                    .start
                    .iter()
                    .filter_map(|flight| points_only(flight, scenario));
                Solver::Routing {
                    problem: RoutingProblem::new(scenario),
                    start: start.collect(),
                }
            }
        };
        Self {
            scenario: scenario.clone(),
            method: options.method,
            solver,
        }
    }

    /// A bound that needs no search, where there is one.
    pub fn quick_bound(&self) -> Option<Rank> {
        match &self.solver {
            Solver::Assignment {
                problem, network, ..
            } if network.scenario.is_paper_model() => problem.price_bound(),
            _ => None,
        }
    }

    pub fn solve(&self, budget: &Budget) -> Outcome<Vec<Itinerary>> {
        match &self.solver {
            Solver::Assignment {
                problem,
                network,
                aircraft,
            } => {
                let Outcome {
                    best,
                    rank,
                    bound,
                    earlier,
                } = problem.solve(self.method, budget);
                let flights = paper::itineraries(network, 0, &best);
                if self.scenario.is_paper_model() {
                    let earlier = earlier
                        .iter()
                        .map(|plan| paper::itineraries(network, 0, plan))
                        .collect();
                    return Outcome {
                        best: flights,
                        rank,
                        bound,
                        earlier,
                    };
                }
                // The paper's search knows nothing of a season's hours, so what does not fit is dropped.
                let flights = RoutingProblem::new(&network.scenario)
                    .within_limits(&flights[..best.picks.len()]);
                self.outcome(
                    flights
                        .into_iter()
                        .map(|flight| Itinerary {
                            aircraft: *aircraft,
                            ..flight
                        })
                        .collect(),
                    None,
                )
            }
            Solver::Routing { problem, start } => {
                let routed = problem.solve(start, budget);
                Outcome {
                    earlier: routed.earlier,
                    ..self.outcome(routed.flights, routed.bound)
                }
            }
        }
    }

    fn outcome(&self, picks: Vec<Itinerary>, bound: Option<Mass>) -> Outcome<Vec<Itinerary>> {
        let fuel = picks
            .iter()
            .map(|flight| Profile::of(&self.scenario, flight).burn())
            .sum();
        let served = picks
            .iter()
            .flat_map(Itinerary::points)
            .map(|point| &*self.scenario.points[point]);
        let rank = rank_of(&self.scenario, served, fuel);
        Outcome {
            best: picks,
            earlier: Vec::new(),
            rank,
            bound: bound.map(|fuel| Rank { fuel, ..rank }),
        }
    }
}

/// A flight of a like plan, with its aircraft and those of its points that `scenario` has.
fn points_only(flight: &Flight, scenario: &Scenario) -> Option<Itinerary> {
    let points = flight
        .points()
        .filter_map(|point| scenario.point_called(&point.name));
    Some(Itinerary {
        calls: points.map(Call::Point).collect(),
        ..flight.blank_in(scenario)?
    })
}
