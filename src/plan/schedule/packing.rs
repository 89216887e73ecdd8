//! Packs flights into flying days: bin packing in which a flight must also find its fuel.

use std::cmp::min_by_key;

use fastrand::Rng;

use super::day::{Crew, Day};
use super::exact;
use super::precedence::Precedence;
use super::task::Task;
use crate::flight::Ledger;
use crate::model::Aircraft;

/// Orders tried beyond the first, and the most that they may take in flights looked at.
const MOST_TRIES: usize = 150;
const MOST_WORK: usize = 300_000;
/// One other order is tried even past that, unless it alone would take more than this.
const MOST_WORK_OF_ONE_TRY: usize = 10_000_000;
/// A day that has a flight looks no further down the waiting flights than this, so the longest seasons pack quickly.
const LOOK_AHEAD: usize = 1_000;
/// Keeps a share of a day that is exactly a half or a whole from counting as more.
const ROUNDING: f64 = 1e-9;

/// The tasks of each day, in order.
type Days = Vec<Vec<usize>>;

pub(super) struct Packing<'a> {
    tasks: &'a [Task],
    stock: Ledger,
    crews: Vec<Crew>,
    precedence: Precedence,
    has_moves: bool,
}

impl<'a> Packing<'a> {
    pub fn new(
        tasks: &'a [Task],
        fleet: &[Aircraft],
        stock: Ledger,
        precedence: Precedence,
    ) -> Self {
        Self {
            precedence,
            has_moves: tasks.iter().any(|task| task.is_move),
            tasks,
            stock,
            crews: fleet.iter().map(Crew::of).collect(),
        }
    }

    fn first_day(&self) -> Day<'_> {
        Day::first(&self.crews, &self.stock, self.precedence.clone())
    }

    /// A new day whenever the next flight does not fit.
    pub fn in_order(&self, order: &[usize]) -> Days {
        let mut day = self.first_day();
        let mut days = Days::new();
        for &task in order {
            match days.last_mut() {
                Some(today) if day.has_room(&self.tasks[task]) => today.push(task),
                _ => {
                    if !days.is_empty() {
                        day.end();
                    }
                    while !day.is_due(&self.tasks[task]) {
                        day.end();
                    }
                    days.push(vec![task]);
                }
            }
            day.fly(&self.tasks[task]);
        }
        days
    }

    /// Of packings with as few days as can be found, one that keeps near to the `preferred` order.
    pub fn fewest_days(&self, preferred: &[usize]) -> Days {
        let mut best = self.first_fit(preferred);
        let days_as_preferred = best.len();
        let fewest = self.lower_bound();
        let work_of_one_try = (preferred.len() * days_as_preferred).max(1);
        let fewest_tries = usize::from(work_of_one_try <= MOST_WORK_OF_ONE_TRY);
        let tries = (MOST_WORK / work_of_one_try).clamp(fewest_tries, MOST_TRIES);
        let mut random = Rng::with_seed(0);
        for attempt in 0..tries {
            if best.len() <= fewest {
                break;
            }
            best = min_by_key(
                best,
                self.first_fit(&self.longest_first(preferred, attempt, &mut random)),
                Vec::len,
            );
        }
        // The exact order knows nothing of camps, and would pull one out as soon as it is in.
        if best.len() > fewest
            && self.tasks.iter().all(|task| task.pulls_out.is_none())
            && let Some(order) = exact::best_order(self.tasks, &self.crews, &self.stock)
        {
            best = min_by_key(best, self.in_order(&order), Vec::len);
        }
        if best.len() < days_as_preferred {
            self.soonest_first(&best, preferred).unwrap_or(best)
        } else {
            best
        }
    }

    /// Puts off each day on which an aircraft only pulls camps out, until it next flies. Fuel that is drawn later is still there.
    pub fn with_late_pull_outs(&self, mut days: Days) -> Days {
        for aircraft in 0..self.crews.len() {
            let is_own = |task: &usize| self.tasks[*task].aircraft == aircraft;
            let mut next_busy_day = days.len();
            for day in (0..days.len()).rev() {
                if !days[day].iter().any(is_own) {
                    continue;
                }
                let only_pulls_out = days[day]
                    .iter()
                    .filter(|task| is_own(task))
                    .all(|&task| self.tasks[task].pulls_out.is_some());
                next_busy_day = if only_pulls_out {
                    next_busy_day - 1
                } else {
                    day
                };
                if next_busy_day > day {
                    let put_off: Vec<usize> =
                        days[day].extract_if(.., |task| is_own(task)).collect();
                    days[next_busy_day].extend(put_off);
                }
            }
        }
        days.retain(|day| !day.is_empty());
        days
    }

    /// As in first fit decreasing. Every other attempt puts the drums before all else, and later ones blur the lengths.
    fn longest_first(&self, tasks: &[usize], attempt: usize, random: &mut Rng) -> Vec<usize> {
        let mut order = tasks.to_vec();
        order.sort_by_cached_key(|&task| {
            let task = &self.tasks[task];
            let waits = attempt.is_multiple_of(2) && task.brings.is_none();
            let blur = if attempt < 2 { 1.0 } else { 1.0 + random.f64() };
            (
                waits,
                task.part_of_season(),
                (-1e3 * task.duty_hours * blur) as i64,
            )
        });
        order
    }

    /// A crew needs a day for each flight that takes over half of one, and enough days for all its hours.
    fn lower_bound(&self) -> usize {
        let days_for = |(aircraft, crew): (usize, &Crew)| {
            let own = self.tasks.iter().filter(|task| task.aircraft == aircraft);
            let shares = own.map(|task| {
                (task.duty_hours + crew.turnaround_hours)
                    / (crew.duty_hours + crew.turnaround_hours)
            });
            let long_flights = shares
                .clone()
                .filter(|&share| share > 0.5 + ROUNDING)
                .count();
            long_flights.max((shares.sum::<f64>() - ROUNDING).ceil() as usize)
        };
        self.crews
            .iter()
            .enumerate()
            .map(days_for)
            .max()
            .unwrap_or(0)
    }

    /// Fills each day with the first flights that fit and find their fuel.
    pub fn first_fit(&self, order: &[usize]) -> Days {
        let mut day = self.first_day();
        let mut days = Days::new();
        let mut waiting = order.to_vec();
        while !waiting.is_empty() {
            let mut today = self.fill(&mut day, &mut waiting);
            // A booked flight may have to go out of its turn. Only a faulty plan has one that never finds its fuel.
            if today.is_empty() && waiting.iter().all(|&task| day.is_due(&self.tasks[task])) {
                let next = waiting
                    .iter()
                    .position(|&task| day.can_fly(&self.tasks[task]));
                today.push(waiting.remove(next.unwrap_or(0)));
                day.fly(&self.tasks[today[0]]);
            }
            day.end();
            days.push(today);
        }
        days
    }

    /// Takes from `waiting` the flights that can be flown today.
    fn fill(&self, day: &mut Day, waiting: &mut Vec<usize>) -> Vec<usize> {
        let mut today = Vec::new();
        // Today's drums serve only the aircraft that brought them. So with no move, each aircraft has its own queue.
        let mut queues = vec![Vec::new(); self.crews.len()];
        let mut looked_at = 0;
        for &newest in waiting.iter() {
            if looked_at >= LOOK_AHEAD && !today.is_empty() {
                break;
            }
            looked_at += 1;
            let aircraft = self.tasks[newest].aircraft;
            if !day.has_hours(&self.tasks[newest]) {
                continue;
            }
            let queue = &mut queues[if self.has_moves { 0 } else { aircraft }];
            let mut next = queue.len();
            queue.push(newest);
            while let Some(skipped) = queue[next..]
                .iter()
                .position(|&task| day.has_room(&self.tasks[task]))
            {
                let task = queue.remove(next + skipped);
                day.fly(&self.tasks[task]);
                today.push(task);
                // Fresh drums, or the last flight from a base, may let a flight go that was passed over.
                next = if self.tasks[task].brings.is_some()
                    || self.tasks[task].booking.is_some()
                    || self.has_moves
                {
                    0
                } else {
                    next + skipped
                };
            }
        }
        let mut flown = today.clone();
        flown.sort_unstable();
        waiting
            .extract_if(..looked_at, |task| flown.binary_search(task).is_ok())
            .for_each(drop);
        today
    }

    /// The same days, each as early as its most urgent flight asks and its fuel allows.
    fn soonest_first(&self, days: &Days, preferred: &[usize]) -> Option<Days> {
        let mut place_of = vec![0; preferred.len()];
        for (place, &task) in preferred.iter().enumerate() {
            place_of[task] = place;
        }
        let mut waiting = days.clone();
        for tasks in &mut waiting {
            tasks.sort_by_key(|&task| place_of[task]);
        }
        waiting.sort_by_key(|tasks| place_of[tasks[0]]);

        let mut day = self.first_day();
        let mut sorted = Days::new();
        while !waiting.is_empty() {
            let (index, filled_day, flown) =
                waiting.iter().enumerate().find_map(|(index, tasks)| {
                    let mut trial = day.clone();
                    let mut left = tasks.clone();
                    let flown = self.fill(&mut trial, &mut left);
                    left.is_empty().then_some((index, trial, flown))
                })?;
            day = filled_day;
            day.end();
            waiting.remove(index);
            sorted.push(flown);
        }
        Some(sorted)
    }
}
