//! The ways in which one step takes a part of a timetable out, or gives it other days.

use std::sync::Arc;

use super::arranging::Fuel;
use super::placing::{Aim, Planner};
use super::timetable::{Timetable, Trip};
use crate::chance::Draw;
use crate::model::{Call, Haul, Span};

/// The most points that are taken out for being near one another, and the most flights for any other reason.
const MOST_POINTS: usize = 8;
const MOST_FLIGHTS: usize = 4;

impl Planner<'_> {
    /// False if the timetable is then of no use.
    pub fn ruin(&mut self, table: &mut Timetable) -> bool {
        let problem = self.problem;
        let movers: Vec<usize> = (0..problem.rules.crews.len())
            .filter(|&aircraft| problem.tables.stays[aircraft].len() > 1)
            .collect();
        let mut may_add_stocking = true;
        match self.random.index(23) {
            0..=2 if !movers.is_empty() => {
                let aircraft = movers[self.random.index(movers.len())];
                if !self.change_tour(table, aircraft, true) {
                    return false;
                }
                if self.random.chance(0.5) {
                    self.take_out_near_points(table);
                }
            }
            3..=4 => may_add_stocking = self.take_out_stocking(table),
            5..=7 => self.take_out_days(table),
            8..=9 => {
                for trip in self.some_trips(table, MOST_FLIGHTS, |_| true) {
                    self.empty(table, &trip);
                }
            }
            10..=11 => {
                self.take_out_near_points(table);
                self.redate(table);
            }
            12 if problem.minimises_cost() => return self.close_up(table),
            13..=15 if problem.minimises_cost() => self.shorten_hire(table),
            20.. => self.take_out_run_of_days(table),
            _ => self.take_out_near_points(table),
        }
        if self.random.chance(0.5) {
            self.drop_needless_stocking(table);
        }
        self.restock(table, may_add_stocking)
    }

    /// The changes that leave every flight as it is, but for its day.
    pub fn shuffle_days(&mut self, table: &mut Timetable) -> bool {
        let moves = table.select(Trip::is_move);
        let shifted = self.random.pick(&moves).filter(|_| self.random.chance(0.3));
        if shifted.is_some_and(|trip| !self.change_tour(table, trip.aircraft(), false)) {
            return false;
        }
        self.redate(table);
        self.restock(table, true)
    }

    fn some_trips(
        &mut self,
        table: &Timetable,
        most: usize,
        is_wanted: impl Fn(&Trip) -> bool,
    ) -> Vec<Arc<Trip>> {
        let mut trips = table.select(is_wanted);
        let count = trips.len().min(1 + self.random.index(most));
        (0..count)
            .map(|_| trips.swap_remove(self.random.index(trips.len())))
            .collect()
    }

    /// Flies `trip` with only the points that are kept. A round trip that cannot be flown so goes, and a move then stays as it is.
    fn reduce(
        &mut self,
        table: &mut Timetable,
        trip: &Arc<Trip>,
        is_kept: impl Fn(usize) -> bool,
    ) -> bool {
        let problem = self.problem;
        if !table.remove(problem, trip) {
            return true;
        }
        let calls: Vec<Call> = trip
            .flight()
            .points()
            .filter(|&point| is_kept(point))
            .map(Call::Point)
            .collect();
        if calls.is_empty() && !trip.is_move() {
            return true;
        }
        let offers = self.offers(
            table,
            &problem.data().vehicles[trip.route.sortie.vehicle],
            calls,
            Aim::Near(trip.day),
            f64::INFINITY,
        );
        match offers.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost)) {
            Some(best) => _ = table.add(problem, best.trip),
            None if trip.is_move() => {
                table.add(problem, Arc::clone(trip));
                return false;
            }
            None => {}
        }
        true
    }

    fn empty(&mut self, table: &mut Timetable, trip: &Arc<Trip>) {
        if trip.lock.is_none() || !trip.is_move() {
            self.reduce(table, trip, |_| false);
        }
    }

    /// Every flight to a point or camp that is not locked. False if one must stay.
    pub fn take_out(&mut self, table: &mut Timetable, point: usize) -> bool {
        let trips = table.select(|trip| trip.lock.is_none() && trip.calls_at(point));
        trips
            .iter()
            .all(|trip| self.reduce(table, trip, |other| other != point))
    }

    fn take_out_near_points(&mut self, table: &mut Timetable) {
        let data = self.problem.data();
        if data.points.is_empty() {
            return;
        }
        let centre = self.random.index(data.points.len());
        let blur = if self.random.chance(0.3) { 20.0 } else { 0.5 };
        let mut nearest: Vec<(f64, usize)> = (0..data.points.len())
            .map(|point| {
                (
                    data.miles(centre, point) * (1.0 + blur * self.random.f64()),
                    point,
                )
            })
            .collect();
        nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
        nearest.truncate(
            1 + self
                .random
                .index(MOST_POINTS.min(2 + data.points.len() / 2)),
        );
        let is_taken = |point: usize| nearest.iter().any(|&(_, other)| other == point);
        // A camp is many flights, so one is often left alone, or only one of its loads is taken.
        let hauls = [None, None, Some(Haul::PutIn), Some(Haul::PullOut)][self.random.index(4)];
        let takes_other_camps = self.random.chance(0.3);
        let is_touched = |trip: &Trip| match trip.flight().cargo() {
            Some(cargo) => {
                (cargo.camp == centre || (takes_other_camps && is_taken(cargo.camp)))
                    && hauls.is_none_or(|haul| haul == cargo.haul)
            }
            None => trip.flight().points().any(is_taken),
        };
        for trip in table.select(|trip| trip.lock.is_none() && is_touched(trip)) {
            self.reduce(table, &trip, |point| !is_taken(point));
        }
    }

    /// Some of one cache's stocking. Returns whether the flights that draw there are to stay.
    fn take_out_stocking(&mut self, table: &mut Timetable) -> bool {
        let problem = self.problem;
        let Some(&cache) = self.random.pick(&problem.tables.nearest_first) else {
            return true;
        };
        let stocks_it = |trip: &Trip| trip.lock.is_none() && trip.stocks(cache);
        let draws_there = |trip: &Trip| {
            trip.lock.is_none() && trip.sources(problem).any(|source| source == cache)
        };
        let drawing = if self.random.chance(0.5) {
            self.some_trips(table, 2 * MOST_FLIGHTS, draws_there)
        } else {
            Vec::new()
        };
        for trip in self
            .some_trips(table, MOST_FLIGHTS, stocks_it)
            .iter()
            .chain(&drawing)
        {
            self.empty(table, trip);
        }
        self.random.chance(0.4)
    }

    /// The flights of one or two days of an aircraft.
    fn days_work(&mut self, table: &Timetable) -> Vec<Arc<Trip>> {
        let chosen = self.some_trips(table, 2, |_| true);
        table.select(|trip| {
            chosen
                .iter()
                .any(|other| (other.day, other.aircraft()) == (trip.day, trip.aircraft()))
        })
    }

    fn take_out_days(&mut self, table: &mut Timetable) {
        for trip in self.days_work(table) {
            self.empty(table, &trip);
        }
    }

    /// One aircraft's flights of a few days in a row.
    fn take_out_run_of_days(&mut self, table: &mut Timetable) {
        let Some(first) = self.some_trips(table, 1, |_| true).pop() else {
            return;
        };
        let days = Span {
            first: first.day - self.random.i32(0..=2),
            last: first.day + self.random.i32(0..=3),
        };
        let keeps_stocking = self.random.chance(0.5);
        for trip in table.select(|trip| {
            trip.aircraft() == first.aircraft()
                && days.has(trip.day)
                && !(keeps_stocking && trip.is_stocking())
        }) {
            self.empty(table, &trip);
        }
    }

    /// Gives some flights other days, in another order.
    fn redate(&mut self, table: &mut Timetable) {
        let mut trips = self.days_work(table);
        if let Some(cargo) = self
            .some_trips(table, 1, |trip| trip.flight().cargo().is_some())
            .pop()
            .and_then(|trip| trip.flight().cargo())
        {
            trips.extend(
                table
                    .select(|trip| trip.calls_at(cargo.camp))
                    .into_iter()
                    .filter(|_| self.random.chance(0.7)),
            );
        }
        trips.retain(|trip| !trip.is_move() && table.remove(self.problem, trip));
        self.random.shuffle_evenly(&mut trips);
        trips.sort_by_key(|trip| {
            (
                !trip.is_stocking(),
                trip.flight()
                    .cargo()
                    .is_some_and(|cargo| cargo.haul == Haul::PullOut)
                    && self.bias.aim != Aim::Early,
            )
        });
        for trip in trips {
            let is_put_in = trip
                .flight()
                .cargo()
                .is_some_and(|cargo| cargo.haul == Haul::PutIn);
            let aim = if is_put_in && self.random.chance(0.3) {
                Aim::Late
            } else {
                self.bias.aim
            };
            self.place_round_trip(table, &trip, Span::ALWAYS, aim, Fuel::MustBeThere);
        }
    }

    /// The first or the last days of one aircraft's hire, or all of it.
    fn shorten_hire(&mut self, table: &mut Timetable) {
        let aircraft = self.random.index(self.problem.rules.crews.len());
        let Some(hire) = table.diary.hire(aircraft) else {
            return;
        };
        let cut = self.random.i32(0..=(hire.last - hire.first) / 3);
        let span = [
            Span::until(hire.first + cut),
            Span::since(hire.last - cut),
            Span::ALWAYS,
        ][self.random.index(3)];
        for trip in table.select(|trip| trip.aircraft() == aircraft && span.has(trip.day)) {
            self.empty(table, &trip);
        }
    }

    /// Flies all in the same order with no day wasted, from some other first day.
    fn close_up(&mut self, table: &mut Timetable) -> bool {
        let left = self.problem.rules.left;
        let span = Span::since(
            self.random
                .i32(left.first..=self.problem.last_stated_day.max(table.last_day())),
        );
        self.arrange(&table.in_order(), span, |_| Aim::Early)
            .map(|arranged| *table = arranged)
            .is_some()
    }
}
