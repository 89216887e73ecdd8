//! A scenario, ready for the search that suits it.

use super::dated::DatedSolver;
use super::evaluation::{rank_of, rank_of_flights};
use super::{Options, Scope, paper};
use crate::flight::{Loading, Network, Periods};
use crate::measure::Cost;
use crate::model::Itinerary;
use crate::solve::assignment::{Assignment, Problem};
use crate::solve::routing::{Depth, RoutingProblem, Stages};
use crate::solve::{Budget, Method, Outcome, Rank, Yardsticks};

/// The most rounds of the paper's search, where its plan is the start of the wider one.
const ROUNDS_FOR_A_START: u64 = 150;

pub(crate) struct PreparedProblem {
    network: Network,
    method: Method,
    solver: Solver,
}

enum Solver {
    /// The scenario is in the paper's model.
    Assignment(Problem),
    /// It is not, but only the paper's flights are wanted, by this aircraft.
    Narrowed {
        problem: Problem,
        network: Box<Network>,
        aircraft: usize,
    },
    Routing {
        problem: Box<RoutingProblem>,
        start: Vec<Itinerary>,
    },
    Dated(Box<DatedSolver>),
}

impl PreparedProblem {
    pub fn new(network: &Network, options: &Options, budget: &Budget) -> Self {
        let scenario = &network.scenario;
        let options = &options.for_scenario(scenario);
        let narrowed = |aircraft| {
            let network = Box::new(network.narrowed(aircraft));
            Solver::Narrowed {
                problem: paper::list_routes(&network, false, budget),
                network,
                aircraft,
            }
        };
        let solver = match options.scope(scenario) {
            Scope::Paper { two_caches }
                if options.locks.is_empty() && !has_priorities_to_weigh(network) =>
            {
                Solver::Assignment(paper::list_routes(network, two_caches, budget))
            }
            Scope::Paper { two_caches: false } => narrowed(0),
            Scope::Narrowed { aircraft } => narrowed(aircraft),
            _ if scenario.is_dated() => {
                Solver::Dated(Box::new(DatedSolver::new(network, options, budget)))
            }
            _ => Solver::Routing {
                problem: Box::new(
                    RoutingProblem::new(scenario).with_locks(&options.locks, Stages::Open),
                ),
                start: options.start_in(scenario),
            },
        };
        Self {
            network: network.clone(),
            method: options.method,
            solver,
        }
    }

    /// A bound that needs no search, where there is one.
    pub fn quick_bound(&self) -> Option<Rank> {
        match &self.solver {
            Solver::Assignment(problem) => problem.price_bound(),
            _ => None,
        }
    }

    pub fn solve(&self, budget: &Budget) -> Outcome<Vec<Itinerary>> {
        match &self.solver {
            Solver::Assignment(problem) => {
                let Outcome {
                    best,
                    rank,
                    bound,
                    earlier,
                    yardsticks,
                } = problem.solve(self.method, budget);
                let flights = |plan: &Assignment| paper::itineraries(&self.network, 0, plan);
                let best = flights(&best);
                // The points that are left out are those out of reach, whatever their priorities.
                let by_priority = rank_of(
                    &self.network.scenario,
                    best.iter().flat_map(Itinerary::points),
                    rank.cost,
                )
                .by_priority;
                let ranked = |other: Rank| Rank {
                    by_priority: if other.serves_as(rank) {
                        by_priority
                    } else {
                        0
                    },
                    ..other
                };
                Outcome {
                    best,
                    rank: ranked(rank),
                    bound: bound.map(ranked),
                    earlier: earlier.iter().map(flights).collect(),
                    yardsticks,
                }
            }
            Solver::Narrowed {
                problem,
                network,
                aircraft,
            } => {
                // The paper's search knows nothing of a season's hours, so what does not fit is dropped.
                let flights = self.fuelled(network, 0, &problem.solve(self.method, budget).best);
                let flights = RoutingProblem::new(&network.scenario).within_limits(&flights);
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
            Solver::Dated(solver) => solver.solve(budget),
            Solver::Routing { problem, start } => {
                let papers_plan = |depth| {
                    problem
                        .is_unconstrained()
                        .then(|| self.papers_plan(depth, budget))?
                };
                let routed = problem.solve(start, &papers_plan, budget);
                Outcome {
                    earlier: routed.earlier,
                    ..self.outcome(routed.flights, routed.bound)
                }
            }
        }
    }

    /// What the paper's search finds with the first aircraft that is based at home, if there is one.
    fn papers_plan(&self, depth: Depth, budget: &Budget) -> Option<Vec<Itinerary>> {
        let scenario = &self.network.scenario;
        let aircraft = scenario
            .home_aircraft()
            .filter(|_| scenario.suits_papers_flights())?;
        let network = self.network.narrowed(aircraft);
        let budget = budget.unobserved(if depth == Depth::Thorough {
            ROUNDS_FOR_A_START
        } else {
            1
        });
        let problem = paper::list_routes(&network, depth == Depth::Thorough, &budget);
        Some(self.fuelled(
            &network,
            aircraft,
            &problem.solve(Method::Optimal, &budget).best,
        ))
    }

    /// The flights of a plan for the `narrowed` network, each with loads that fit the drums.
    fn fuelled(&self, narrowed: &Network, aircraft: usize, plan: &Assignment) -> Vec<Itinerary> {
        let mut loading = Loading::new(
            &narrowed.scenario,
            paper::itineraries(narrowed, 0, plan),
            Periods::Stages,
        );
        loading.fit();
        loading
            .finish()
            .map(|flight| Itinerary {
                aircraft,
                ..flight.with_loads()
            })
            .collect()
    }

    fn outcome(&self, flights: Vec<Itinerary>, bound: Option<Cost>) -> Outcome<Vec<Itinerary>> {
        let rank = rank_of_flights(&self.network.scenario, &flights);
        Outcome {
            best: flights,
            rank,
            bound: bound.map(|cost| Rank { cost, ..rank }),
            earlier: Vec::new(),
            yardsticks: Yardsticks::default(),
        }
    }
}

/// Whether points of different priorities may compete for stock. The paper's search would count them all alike.
fn has_priorities_to_weigh(network: &Network) -> bool {
    network
        .stops
        .iter()
        .any(|stop| stop.supply.is_stock_only() && !stop.supply.is_dry())
        && network.scenario.priorities().len() > 1
}
