//! Runs of annealing that grow, two at a time. Their work is counted, so the plan depends on the clock only when the time limit ends the search.

use std::sync::Arc;

use super::DatedProblem;
use super::placing::{Aim, Planner};
use super::timetable::{Score, Timetable, Trip};
use super::urgency::most_urgent_first;
use crate::chance::Draw;
use crate::measure::Cost;
use crate::model::{Call, Itinerary, Span};
use crate::solve::{Budget, Progress, Rank};
use crate::units::Mass;

/// The steps of the first run, for each site to serve. Each later run has twice as many as the last.
const FIRST_STEPS: usize = 6;
/// The search gives up once the runs since its last gain have this many steps, for each pair of sites.
const PATIENCE: usize = 250;
/// A run cools between these shares of a usual flight's cost.
const HOT: f64 = 0.15;
const COLD: f64 = 0.002;
/// An hour of overtime costs this share of a usual flight. A squeeze starts again after so many steps, for each site.
const OVERTIME_PRICE: f64 = 0.08;
const SQUEEZE_STEPS: usize = 15;
/// Beside those that it took out, a step tries so many of the sites that were left out before.
const MOST_RETRIED: usize = 3;
/// A try that fails is slow. So with more sites than this, only a share of the steps make one.
const MOST_SITES_TO_RETRY_ALWAYS: f64 = 30.0;
/// The chance of a try for a point that is out of range alone. In company it may be in range.
const RETRY_OUT_OF_RANGE: f64 = 0.01;
/// The steps that bring flights forward, for each flight and at most.
const SETTLING_STEPS: usize = 25;
const MOST_SETTLING_STEPS: usize = 4000;

#[derive(Clone, Copy, PartialEq)]
enum Manner {
    Cold,
    Hot,
    /// Where the days are too few, it fits one more visit in by overtime, and then works the overtime off.
    Squeezing {
        left_out: u32,
    },
}

impl Manner {
    /// As a share of a usual flight's cost. `progress` is from 0 to 1.
    fn heat(self, progress: f64) -> f64 {
        let cooled = |first: f64| first * (COLD / first).powf(progress);
        match self {
            Self::Cold => cooled(HOT / 3.0),
            Self::Hot => cooled(HOT),
            Self::Squeezing { .. } => HOT,
        }
    }
}

#[derive(Clone)]
struct Scored {
    table: Timetable,
    score: Score,
}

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

impl Planner<'_> {
    fn scored(&mut self, mut table: Timetable) -> Option<Scored> {
        // Taking a site out may change what its flights draw, and making that good may take out another.
        loop {
            self.drop_needless_stocking(&mut table);
            let Some(point) = self.unfinished(&table) else {
                return Some(Scored {
                    score: table.score(self.problem, self.overtime_price.is_some()),
                    table,
                });
            };
            (self.take_out(&mut table, point) && self.restock(&mut table, true)).then_some(())?;
        }
    }

    /// The sites that lack something, the first priority first. Of those that `before` lacked too, only a few.
    fn unserved_sites(&mut self, table: &Timetable, before: Option<&Timetable>) -> Vec<usize> {
        let (problem, data) = (self.problem, self.problem.data());
        let mut points: Vec<usize> = (0..data.points.len())
            .filter(|&point| table.lacking(problem, point) > 0)
            .collect();
        self.random.shuffle_evenly(&mut points);
        let is_squeezing = self.overtime_price.is_some();
        let share_of_steps = MOST_SITES_TO_RETRY_ALWAYS / data.points.len() as f64;
        let retries = is_squeezing || self.random.chance(share_of_steps);
        let mut tries_left = if retries { MOST_RETRIED } else { 0 };
        points.retain(|&point| {
            let was_left_out = before.is_some_and(|before| {
                before.lacking(problem, point) >= table.lacking(problem, point)
            });
            let is_retried = was_left_out
                && tries_left > 0
                && (!self.is_out_of_range(point) || self.random.chance(RETRY_OUT_OF_RANGE));
            tries_left -= usize::from(is_retried);
            !was_left_out || is_retried
        });
        let home = data.place_of_depot(data.depot_number(None));
        let from_home = |point: usize| data.miles(home, point) as i64;
        match if before.is_some() {
            self.random.index(6)
        } else {
            0
        } {
            0 => points.sort_by_key(|&point| {
                (
                    problem.rules.span_at(Call::Point(point)).last,
                    !problem.rules.leads_anything(point),
                    -from_home(point),
                )
            }),
            1 => points.sort_by_key(|&point| -from_home(point)),
            2 => points.sort_by_key(|&point| from_home(point)),
            _ => {}
        }
        points.sort_by_key(|&point| data.points[point].class);
        points
    }

    /// It adds no more visits once no more than `goal` are lacking.
    fn step(&mut self, from: &Scored, goal: Option<u32>) -> Option<Scored> {
        self.draw_bias();
        let mut table = from.table.clone();
        self.ruin(&mut table).then_some(())?;
        let points = self.unserved_sites(&table, Some(&from.table));
        let problem = self.problem;
        self.recreate(&mut table, &points, &|table| {
            goal.is_none_or(|goal| table.all_lacking(problem) > goal)
        });
        self.scored(table)
    }

    /// Returns the best that it met, and where it ended. It cools by the clock if that runs out sooner than its `steps`.
    fn anneal(
        &mut self,
        start: Scored,
        steps: usize,
        manner: Manner,
        budget: &Budget,
        is_enough: &(dyn Fn(&Score) -> bool + Sync),
    ) -> [Scored; 2] {
        let usual_flight = start.score.cost / start.table.trips.len().max(1) as f64;
        let time = budget.time_left().map(|left| left.as_secs_f64());
        let goal = if let Manner::Squeezing { left_out } = manner {
            Some(left_out)
        } else {
            None
        };
        self.overtime_price = goal.map(|_| OVERTIME_PRICE * usual_flight);
        let (mut best, mut current) = (start.clone(), start);
        for step in (0..steps).take_while(|_| !budget.is_spent()) {
            let of_time = time
                .zip(budget.time_left())
                .map_or(0.0, |(whole, left)| 1.0 - left.as_secs_f64() / whole);
            let of_steps = step as f64 / steps as f64;
            // A run that is well within its time never looks at the clock's share.
            let progress = if of_time > 0.25 {
                of_steps.max(of_time)
            } else {
                of_steps
            };
            if goal.is_some() && step % (SQUEEZE_STEPS * self.problem.visits.len().max(1)) == 0 {
                current = best.clone();
            }
            let Some(next) = self.step(&current, goal) else {
                continue;
            };
            let allowance = -usual_flight
                * manner.heat(progress)
                * self.random.f64().max(f64::MIN_POSITIVE).ln();
            let Some(next) = self.accepted(next, &current.score, allowance) else {
                continue;
            };
            current = next;
            if current.score.is_better_than(&best.score) {
                best = current.clone();
                let has_squeezed =
                    best.score.overtime == 0.0 && Some(best.score.left_out()) <= goal;
                if has_squeezed || is_enough(&best.score) {
                    break;
                }
            }
        }
        self.overtime_price = None;
        [best, current]
    }

    /// `next`, if it is worse than `current` by no more than `allowance` once its overtime is worked off as far as can be.
    fn accepted(&mut self, mut next: Scored, current: &Score, allowance: f64) -> Option<Scored> {
        let price = self.overtime_price.unwrap_or(0.0);
        let limit = (
            &current.missed,
            current.cost + price * current.overtime + allowance,
        );
        if next.score.overtime > 0.0 && (&next.score.missed, next.score.cost) <= limit {
            self.work_off_overtime(&mut next.table);
            next.score = next.table.score(self.problem, true);
        }
        ((
            &next.score.missed,
            next.score.cost + price * next.score.overtime,
        ) <= limit)
            .then_some(next)
    }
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
