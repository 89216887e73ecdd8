//! Runs of annealing that grow, two at a time. Their work is counted, so the plan depends on the clock only when the time limit ends the search.

use std::sync::Arc;

use super::DatedProblem;
use super::annealing::{Manner, Scored};
use super::placing::{Aim, Planner};
use super::timetable::{Score, Timetable, Trip};
use super::urgency::most_urgent_first;
use crate::measure::Cost;
use crate::model::{Itinerary, Span};
use crate::solve::{Budget, Progress, Rank};
use crate::units::Mass;

/// The steps of the first run, for each site to serve. Each later run has twice as many as the last.
const FIRST_STEPS: usize = 6;
/// The search gives up once the runs since its last gain have this many steps, for each pair of sites.
const PATIENCE: usize = 250;
/// The steps that bring flights forward, for each flight and at most.
const SETTLING_STEPS: usize = 25;
const MOST_SETTLING_STEPS: usize = 4000;

pub(crate) struct Search<'a> {
    problem: &'a DatedProblem,
    planners: [Planner<'a>; 2],
    best: Option<Scored>,
    /// Where the second thread's last run ended.
    rival: Option<Scored>,
    runs: u32,
    steps_without_gain: usize,
    /// The rank of the best plan without dates, where that is known.
    pub undated: Option<Rank>,
}

impl<'a> Search<'a> {
    pub fn new(problem: &'a DatedProblem) -> Self {
        Self {
            problem,
            planners: [0, 1].map(|seed| Planner::new(problem, seed)),
            best: None,
            rival: None,
            runs: 0,
            steps_without_gain: 0,
            undated: None,
        }
    }

    /// Returns whether it is the best so far by more than its days.
    fn offer(&mut self, found: Option<Scored>) -> bool {
        let Some(found) = found.filter(|found| found.score.overtime == 0.0) else {
            return false;
        };
        let is_gain = self
            .best
            .as_ref()
            .is_none_or(|best| found.score.is_clearly_better_than(&best.score));
        if self
            .best
            .as_ref()
            .is_none_or(|best| found.score.is_better_than(&best.score))
        {
            self.best = Some(found);
        }
        is_gain
    }

    /// Starts from `flights`, in their order and on their dates where they have any. They must be flyable.
    pub fn start_from(&mut self, flights: &[Itinerary], budget: &Budget) {
        let (problem, planner) = (self.problem, &mut self.planners[0]);
        planner.bias = Planner::plain_bias(problem);
        let mut locks: Vec<usize> = (0..problem.locks.len()).collect();
        let mut trips: Vec<Arc<Trip>> = Vec::new();
        for flight in flights {
            let is_it = |&lock: &usize| {
                let lock = &problem.locks[lock];
                lock.calls == flight.calls
                    && (lock.aircraft, lock.from, lock.to)
                        == (flight.aircraft, flight.from, flight.to)
            };
            let lock = locks
                .iter()
                .position(is_it)
                .map(|place| locks.remove(place));
            trips.extend(planner.trip_for(flight, lock).map(Arc::new));
        }
        let first = problem.rules.left.first;
        let aim = |trip: &Trip| {
            if trip.day > first {
                Aim::Near(trip.day)
            } else {
                Aim::Early
            }
        };
        let as_given = planner.arrange(&trips, Span::ALWAYS, aim);
        let by_urgency = match &as_given {
            Some(table) if table.trips.len() >= trips.len() => None,
            _ => planner.arrange(&most_urgent_first(problem, &trips), Span::ALWAYS, aim),
        };
        let missed = |table: &Timetable| table.score(problem, false).missed;
        let Some(mut table) = as_given.into_iter().chain(by_urgency).min_by_key(missed) else {
            return;
        };
        let points = planner.unserved_sites(&table, None);
        planner.recreate(&mut table, &points, &|_| !budget.is_spent());
        let found = planner.scored(table);
        if self.offer(found) {
            self.steps_without_gain = 0;
        }
    }

    /// Whether it has a plan that keeps every lock.
    pub fn has_a_plan(&self) -> bool {
        self.best
            .as_ref()
            .is_some_and(|best| best.score.missed[0] == 0)
    }

    /// Whether its plan serves as much as one of that `rank`, for no more.
    pub fn has_met(&self, rank: Rank) -> bool {
        self.best
            .as_ref()
            .is_some_and(|best| meets(self.problem, &best.score, rank))
    }

    /// Searches until it meets `goal`, has made so many `runs` in all, gains nothing for long, or has spent `budget`.
    pub fn improve(&mut self, runs: u32, goal: Option<Rank>, budget: &Budget) {
        let problem = self.problem;
        let sites = 4
            + problem.locks.len() / 4
            + problem.data().camps.len() * 2
            + problem.visits.iter().sum::<u32>() as usize;
        let is_enough = |score: &Score| goal.is_some_and(|goal| meets(problem, score, goal));
        let most_runs = budget
            .rounds
            .map_or(runs, |rounds| runs.min(1 + rounds.max(1).ilog2()));
        while let Some(best) = self.best.clone().filter(|best| !is_enough(&best.score)) {
            if self.runs >= most_runs
                || budget.is_spent()
                || self.steps_without_gain > PATIENCE * sites * sites
            {
                break;
            }
            let steps = (FIRST_STEPS * sites) << self.runs.min(20);
            // One thread works on the best plan. The other keeps to its own, and runs hotter.
            let is_crowded = self.undated.is_some_and(|undated| {
                !meets(
                    problem,
                    &Score {
                        cost: 0.0,
                        ..best.score.clone()
                    },
                    undated,
                )
            });

            let manner = if is_crowded {
                Manner::Squeezing {
                    left_out: best.score.left_out().saturating_sub(1),
                }
            } else {
                Manner::Hot
            };
            let own = self
                .rival
                .take()
                .filter(|own| {
                    own.score.missed <= best.score.missed
                        && (is_crowded || own.score.overtime == 0.0)
                })
                .unwrap_or_else(|| best.clone());
            let first_manner =
                if is_crowded && self.steps_without_gain > 0 && self.runs.is_multiple_of(2) {
                    manner
                } else {
                    Manner::Cold
                };
            let [one, other] = &mut self.planners;
            let ([found, _], [other_found, ended]) = rayon::join(
                || one.anneal(best, steps, first_manner, budget, &is_enough),
                || other.anneal(own, steps, manner, budget, &is_enough),
            );
            self.rival = Some(ended);
            let has_gained = self.offer(Some(found)) | self.offer(Some(other_found));
            self.steps_without_gain = if has_gained {
                0
            } else {
                self.steps_without_gain + steps
            };
            self.runs += 1;
            if let Some(best) = &self.best {
                let fuel = best
                    .table
                    .trips
                    .iter()
                    .map(|trip| trip.route.sortie.burn.0)
                    .sum();
                budget.report(Progress {
                    fuel: Mass::from_pounds(fuel),
                    lower_bound: None,
                });
            }
        }
    }

    /// For each point, the visits that its plan leaves out.
    pub fn lacking(&self) -> Option<Vec<u32>> {
        let best = self.best.as_ref().filter(|_| self.has_a_plan())?;
        Some(
            (0..self.problem.visits.len())
                .map(|point| best.table.lacking(self.problem, point))
                .collect(),
        )
    }

    /// Brings camps out soon after their stays, and then flights forward, wherever that costs nothing.
    pub fn settle(&mut self, budget: &Budget) {
        let Some(best) = &self.best else { return };
        let planner = &mut self.planners[0];
        planner.bias = Planner::plain_bias(self.problem);
        let steps = if budget.is_for_a_sketch() {
            0
        } else {
            (SETTLING_STEPS * best.table.trips.len()).min(MOST_SETTLING_STEPS)
        };
        for step in (0..=steps).take_while(|&step| step == 0 || !budget.is_spent()) {
            let (Some(best), planner) = (&self.best, &mut self.planners[0]) else {
                return;
            };
            let mut table = Some(best.table.clone());
            if step % (4 * SETTLING_STEPS) == 0 || step == steps {
                table = planner.arrange(&best.table.in_order(), Span::ALWAYS, |_| Aim::Early);
            } else {
                table.take_if(|table| !planner.shuffle_days(table));
            }
            let found = table.and_then(|table| planner.scored(table));
            self.offer(found);
        }
    }

    /// The flights of its best plan, in order and with their dates.
    pub fn flights(&mut self) -> Option<Vec<Itinerary>> {
        let mut table = self
            .best
            .as_ref()
            .filter(|_| self.has_a_plan())?
            .table
            .clone();
        self.planners[0].lighten_stocking(&mut table);
        Some(table.itineraries(self.problem))
    }
}

/// Whether it keeps every lock, and ranks no later than `rank`.
fn meets(problem: &DatedProblem, score: &Score, rank: Rank) -> bool {
    const SAME_LB: f64 = 0.05;
    let missed = score.missed[1..].iter().map(|&missed| u64::from(missed));
    score.missed[0] == 0
        && Rank::of(
            &problem.scenario.priorities(),
            missed,
            Cost::new(score.cost - SAME_LB),
        ) <= rank
}
