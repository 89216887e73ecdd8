//! Works overtime off by giving flights other days. Such a change is many times quicker to try than a step of the search.

use std::sync::Arc;

use super::placing::Planner;
use super::timetable::{Timetable, Trip};
use crate::chance::Draw;
use crate::model::Day;

/// For each flight, and at most.
const TRIES: usize = 5;
const MOST_TRIES: usize = 150;

impl Planner<'_> {
    /// Tries some changes: one flight to the day of another, or each to the other's. It keeps those that add no overtime.
    pub fn work_off_overtime(&mut self, table: &mut Timetable) {
        let problem = self.problem;
        let mut overtime = table.diary.overtime_left(&problem.rules);
        for _ in 0..(TRIES * table.trips.len()).min(MOST_TRIES) {
            let [Some(one), Some(other)] =
                [(); 2].map(|()| self.random.pick(&table.trips).cloned())
            else {
                return;
            };
            if overtime == 0.0 {
                return;
            }
            let both = [(one.clone(), other.day), (other, one.day)];
            let changes = &both[..self.random.between(1, 2)];
            let may_change = |(trip, day): &(Arc<Trip>, Day)| {
                trip.is_optional()
                    && trip.day != *day
                    && trip.route.span.has(*day)
                    && problem.rules.is_day_for(trip.flight(), *day)
            };
            if !changes.iter().all(may_change) {
                continue;
            }
            for (trip, _) in changes {
                table.remove(problem, trip);
            }
            let moved: Vec<Arc<Trip>> = changes
                .iter()
                .map_while(|(trip, day)| {
                    let fits = table.in_place(problem, trip.route.stays).has(*day)
                        && self.may_fly(table, &trip.route, *day);
                    fits.then(|| {
                        table.add(
                            problem,
                            Trip {
                                day: *day,
                                ..Trip::clone(trip)
                            },
                        )
                    })
                })
                .collect();
            let after =
                (moved.len() == changes.len()).then(|| table.diary.overtime_left(&problem.rules));
            let is_stocked = || {
                problem
                    .tables
                    .nearest_first
                    .iter()
                    .all(|&cache| table.stocks.shortfall(problem, cache).is_none())
            };
            if let Some(after) = after.filter(|&after| after <= overtime && is_stocked()) {
                overtime = after;
                continue;
            }
            for trip in &moved {
                table.remove(problem, trip);
            }
            for (trip, _) in changes {
                table.add(problem, Arc::clone(trip));
            }
        }
    }
}
