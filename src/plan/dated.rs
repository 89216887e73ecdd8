//! Plans with dates. The best plan without them gives a start, and a bound that every plan with dates obeys.

use super::evaluation::rank_of_flights;
use super::flight::can_be_flown;
use super::{Keep, Options, Plan, PreparedProblem, Status};
use crate::flight::Network;
use crate::model::{Itinerary, Objective, Scenario};
use crate::solve::dated::{DatedProblem, Search};
use crate::solve::routing::{RoutingProblem, Stages};
use crate::solve::{Budget, Outcome, Rank, Yardsticks};

/// Shares of the time that is left: for a first plan without dates, and for the best one, if the dates fit it and if not.
const SKETCH_TIME: f64 = 0.15;
const UNDATED_TIME: [f64; 2] = [0.85, 0.1];
/// For a plan that knows only the points' windows, where the dates do not fit.
const GROUPING_TIME: f64 = 0.55;
/// With no more visits than this, the search with dates makes better use of that time.
const MOST_VISITS_UNGROUPED: u64 = 60;
/// For the search with dates. The rest settles its days, and finds the dates to change.
const DATED_TIME: f64 = 0.92;
const SETTLING_TIME: f64 = 0.4;
/// Where the cost is minimised, for the plan with least fuel.
const LEAST_FUEL_TIME: f64 = 0.45;

pub(super) struct DatedSolver {
    scenario: Scenario,
    problem: DatedProblem,
    undated_scenario: Scenario,
    undated: PreparedProblem,
    /// Other flights to start from: those of a like plan, and the locks alone.
    starts: Vec<Vec<Itinerary>>,
}

impl DatedSolver {
    pub fn new(network: &Network, options: &Options, budget: &Budget) -> Self {
        let scenario = &network.scenario;
        let mut undated = network.clone();
        undated.scenario = scenario.without_dates();
        let undated_options = Options {
            locks: options.locks.iter().map(Itinerary::undated).collect(),
            ..options.clone()
        };
        let mut like = options.flights_to_start_in(scenario);
        like.retain(|flight| can_be_flown(scenario, flight));
        let mut locks = options.locks.to_vec();
        locks.sort_by_key(|lock| lock.date);
        Self {
            problem: DatedProblem::new(scenario, &options.locks),
            undated: PreparedProblem::new(&undated, &undated_options, budget),
            undated_scenario: undated.scenario,
            scenario: scenario.clone(),
            starts: [like, locks]
                .into_iter()
                .filter(|flights| !flights.is_empty())
                .collect(),
        }
    }

    pub fn solve(&self, budget: &Budget) -> Outcome<Vec<Itinerary>> {
        match self.scenario.settings.objective {
            Objective::Fuel => self.least_fuel(&self.scenario, &self.problem, budget),
            Objective::Cost => self.least_cost(budget),
        }
    }

    /// In the order of flying, with the days that they take where no date binds. Empty if they cannot be flown.
    fn in_order(&self, outcome: &Outcome<Vec<Itinerary>>) -> Vec<Itinerary> {
        let plan = Plan::of(&self.undated_scenario, outcome.best.clone(), Keep::Nothing);
        let keeps_days = !self.scenario.has_date_rules();
        let flights = plan
            .in_order()
            .filter(|_| plan.status != Status::Infeasible);
        flights
            .map(|flight| Itinerary {
                date: flight.date.filter(|_| keeps_days),
                ..flight.itinerary.clone()
            })
            .collect()
    }

    /// `scenario` and `problem` are its own, but that they minimise the fuel.
    fn least_fuel(
        &self,
        scenario: &Scenario,
        problem: &DatedProblem,
        budget: &Budget,
    ) -> Outcome<Vec<Itinerary>> {
        let mut search = Search::new(problem);
        let mut undated = self.undated.solve(&budget.share(SKETCH_TIME).unobserved(1));
        search.start_from(&self.in_order(&undated), budget);
        let do_dates_fit = search.has_met(undated.rank);
        for start in &self.starts {
            search.start_from(start, budget);
        }
        if !is_proven(&undated) && !budget.is_for_a_sketch() {
            let share = budget.share(UNDATED_TIME[usize::from(!do_dates_fit)]);
            let better = self
                .undated
                .solve(&if do_dates_fit { share } else { share.silent() });
            if better.rank <= undated.rank {
                undated = better;
                search.start_from(&self.in_order(&undated), budget);
            }
        }
        let is_large = scenario.visits() > MOST_VISITS_UNGROUPED;
        if is_large && !search.has_met(undated.rank) && !budget.is_for_a_sketch() {
            let share = budget.share(GROUPING_TIME).silent();
            let grouped = self.grouped_by_windows(&undated.best, &share);
            search.start_from(&self.in_order(&grouped), budget);
            if grouped.rank < undated.rank {
                (undated.best, undated.rank) = (grouped.best, grouped.rank);
            }
        }
        if !search.has_a_plan() {
            search.start_from(&[], budget);
        }
        let goal = Some(undated.rank).filter(|_| do_dates_fit || is_proven(&undated));
        search.undated = Some(undated.rank);
        search.improve(u32::MAX, goal, &budget.share(DATED_TIME));
        if scenario.has_date_rules() {
            search.settle(&budget.share(SETTLING_TIME));
        }
        // With no plan, the evaluator shows what the dates break.
        let mut outcome = outcome_of(
            scenario,
            search
                .flights()
                .unwrap_or_else(|| self.with_locked_dates(undated.best)),
        );
        outcome.bound = undated.bound;
        outcome.yardsticks.dates = scenario
            .has_date_rules()
            .then_some([undated.rank.min(outcome.rank), outcome.rank]);
        outcome
    }

    /// A plan with no days, in which only points that are open together share a flight. It starts from `start`.
    ///
    /// The routing search makes many times as many steps in a second as the dated one, and a large season needs them.
    fn grouped_by_windows(&self, start: &[Itinerary], budget: &Budget) -> Outcome<Vec<Itinerary>> {
        let mut windowed = self.undated_scenario.clone();
        windowed.points = self.scenario.points.clone();
        let locks: Vec<Itinerary> = self
            .problem
            .locks()
            .iter()
            .map(Itinerary::undated)
            .collect();
        let problem = RoutingProblem::new(&windowed).with_locks(&locks, Stages::Open);
        let routed = problem.solve(start, &|_| None, budget);
        outcome_of(&self.undated_scenario, routed.flights)
    }

    fn with_locked_dates(&self, mut flights: Vec<Itinerary>) -> Vec<Itinerary> {
        for lock in self.problem.locks() {
            let is_it = |flight: &&mut Itinerary| {
                flight.is_locked && flight.date.is_none() && flight.route() == lock.route()
            };
            if let Some(flight) = flights.iter_mut().find(is_it) {
                flight.date = lock.date;
            }
        }
        flights
    }

    /// It starts from the plan with least fuel, so it never costs more than that. No bound on fuel says anything of the cost.
    fn least_cost(&self, budget: &Budget) -> Outcome<Vec<Itinerary>> {
        let by_fuel = self
            .scenario
            .changing(|settings| settings.objective = Objective::Fuel);
        let thrifty = self.least_fuel(
            &by_fuel,
            &self.problem.redated(&by_fuel),
            &budget.share(LEAST_FUEL_TIME).silent(),
        );
        let mut search = Search::new(&self.problem);
        for start in [&thrifty.best].into_iter().chain(&self.starts) {
            search.start_from(start, budget);
        }
        search.undated = thrifty.yardsticks.dates.map(|[undated, _]| undated);
        search.improve(u32::MAX, None, &budget.share(DATED_TIME));
        search.settle(&budget.share(SETTLING_TIME));
        let least_fuel = outcome_of(&self.scenario, thrifty.best);
        let yardsticks = Yardsticks {
            least_fuel: Some((least_fuel.rank, thrifty.rank.cost.in_fuel())),
            ..thrifty.yardsticks
        };
        let cheapest = match search.flights() {
            Some(flights) => outcome_of(&self.scenario, flights).or_keep(least_fuel),
            None => least_fuel,
        };
        Outcome {
            yardsticks,
            ..cheapest
        }
    }
}

fn is_proven(outcome: &Outcome<Vec<Itinerary>>) -> bool {
    outcome.claim().is_ok_and(|claim| claim.is_proven)
}

fn outcome_of(scenario: &Scenario, flights: Vec<Itinerary>) -> Outcome<Vec<Itinerary>> {
    let rank: Rank = rank_of_flights(scenario, &flights);
    Outcome {
        best: flights,
        rank,
        bound: None,
        earlier: Vec::new(),
        yardsticks: Yardsticks::default(),
    }
}

/// Days for `flights`, and the stocking that they need. Those that have dates keep them. `None` if none are found.
pub(super) fn days_for(
    scenario: &Scenario,
    flights: &[Itinerary],
    budget: &Budget,
) -> Option<Vec<Itinerary>> {
    const RUNS: u32 = 6;
    let (stocking, own): (Vec<Itinerary>, Vec<Itinerary>) = flights
        .iter()
        .cloned()
        .partition(|flight| flight.delivery().is_some());
    let problem = DatedProblem::new(scenario, &own).only_locks();
    let mut search = Search::new(&problem);
    search.start_from(&[stocking, own].concat(), budget);
    search.improve(
        if flights.is_empty() { 0 } else { RUNS },
        None,
        &budget.silent(),
    );
    let found = search.flights()?.into_iter();
    Some(
        found
            .map(|flight| Itinerary {
                is_locked: false,
                ..flight
            })
            .collect(),
    )
}
