//! One run of annealing: steps of ruin and recreate, and which of them are kept.

use super::placing::Planner;
use super::timetable::{Score, Timetable};
use crate::chance::Draw;
use crate::model::Call;
use crate::solve::Budget;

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

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Manner {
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
pub(super) struct Scored {
    pub table: Timetable,
    pub score: Score,
}

impl Planner<'_> {
    pub fn scored(&mut self, mut table: Timetable) -> Option<Scored> {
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
    pub fn unserved_sites(&mut self, table: &Timetable, before: Option<&Timetable>) -> Vec<usize> {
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
    pub fn anneal(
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
