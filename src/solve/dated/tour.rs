//! The moves of each aircraft: which bases it stays at, and on which days it goes on.

use std::sync::Arc;

use super::arranging::Fuel;
use super::placing::{Aim, Planner};
use super::timetable::{Timetable, Trip};
use crate::chance::Draw;
use crate::model::{Day, Span};

/// A move that is shifted a little goes at most so many days either way.
const NEAR_DAYS: Day = 4;

impl Planner<'_> {
    /// Adds a move between `stays`: `like` it was if that can be, and else with no point.
    fn place_move(
        &mut self,
        table: &mut Timetable,
        stays: [usize; 2],
        like: Option<&Trip>,
        span: Span,
        aim: Aim,
    ) -> Option<Arc<Trip>> {
        let problem = self.problem;
        let is_wanted = |trip: &&Trip| {
            trip.lock.is_some()
                || trip
                    .flight()
                    .points()
                    .all(|point| table.lacking(problem, point) > 0)
        };
        if let Some(trip) = like
            .filter(is_wanted)
            .and_then(|trip| self.restaged(trip, stays))
        {
            let placed = [Fuel::MustBeThere, Fuel::MayBeBrought]
                .into_iter()
                .find_map(|fuel| self.place(table, &trip, span, aim, fuel));
            if placed.is_some() || trip.lock.is_some() {
                return placed;
            }
        }
        let span = span.and(table.in_place(problem, stays));
        let routes = self.book.routes(problem.tables.vehicle(stays)?, Vec::new());
        let offers = routes
            .iter()
            .filter_map(|route| self.offer(table, route, span, aim));
        let best = offers.min_by(|a, b| a.cost.total_cmp(&b.cost))?;
        Some(table.add(problem, best.trip))
    }

    /// Ends the aircraft's last stay with a move to `stay`. If no day is left for that, its last flights make room.
    fn move_on(
        &mut self,
        table: &mut Timetable,
        [from, to]: [usize; 2],
        like: Option<&Trip>,
        span: Span,
        aim: Aim,
    ) -> bool {
        let mut trial = table.clone();
        while self
            .place_move(&mut trial, [from, to], like, span, aim)
            .is_none()
        {
            let at_stay = trial.select(|trip| trip.route.stays == [from; 2]);
            let Some(last) = at_stay
                .iter()
                .max_by_key(|trip| (trip.lock.is_none(), trip.day))
            else {
                return false;
            };
            trial.remove(self.problem, last);
        }
        *table = trial;
        true
    }

    /// It is left out if its aircraft is elsewhere, or has no such base ahead.
    pub fn append_move(&mut self, table: &mut Timetable, trip: &Trip, span: Span, aim: Aim) {
        let tables = &self.problem.tables;
        let Some(&from) = table.tour(self.problem, trip.aircraft()).last() else {
            return;
        };
        let mut ahead = tables.stays[trip.aircraft()]
            .iter()
            .copied()
            .filter(|&stay| stay > from);
        if let Some(to) = ahead
            .find(|&stay| tables.is_same_base(stay, trip.route.stays[1]))
            .filter(|&to| !tables.is_same_base(from, to))
        {
            self.move_on(table, [from, to], Some(trip), span, aim);
        }
    }

    /// Brings an aircraft to its last base, by as few others as it can. Failing that, it gives up its last moves.
    pub fn finish_tour(&mut self, table: &mut Timetable, aircraft: usize) -> bool {
        let problem = self.problem;
        let listed = &problem.tables.stays[aircraft];
        let mut dead_ends = Vec::new();
        loop {
            let tour = table.tour(problem, aircraft);
            let Some((&from, &end)) = tour.last().zip(listed.last()) else {
                return true;
            };
            if problem.tables.is_same_base(from, end) {
                return true;
            }
            let mut ahead = listed.iter().rev().filter(|&&to| {
                to > from && !dead_ends.contains(&to) && !problem.tables.is_same_base(from, to)
            });
            if !ahead.any(|&to| self.move_on(table, [from, to], None, Span::ALWAYS, Aim::Early)) {
                if tour.len() == 1 {
                    return false;
                }
                dead_ends.push(from);
                table.remove_all(problem, |trip| trip.route.stays[1] == from);
            }
        }
    }

    /// One stay more or fewer. A base that follows itself is one stay.
    fn other_tour(&mut self, aircraft: usize, tour: &[usize]) -> Vec<usize> {
        let tables = &self.problem.tables;
        let listed = &tables.stays[aircraft];
        let between = &listed[1..listed.len() - 1];
        let toggled = [
            self.random.pick(between),
            self.random
                .pick(between)
                .filter(|_| self.random.chance(0.3)),
        ];
        let is_made = |stay: &&usize| {
            !between.contains(stay) || (tour.contains(stay) != toggled.contains(&Some(stay)))
        };
        let mut other: Vec<usize> = listed.iter().filter(is_made).copied().collect();
        other.dedup_by(|later, earlier| tables.is_same_base(*later, *earlier));
        other
    }

    /// Changes one aircraft's bases or the days of its moves. Its other flights stay where they can. False if the moves find no days.
    pub fn change_tour(
        &mut self,
        table: &mut Timetable,
        aircraft: usize,
        may_change_bases: bool,
    ) -> bool {
        let problem = self.problem;
        let mut tour = table.tour(problem, aircraft);
        let changes_bases = may_change_bases && (tour.len() == 1 || self.random.chance(0.3));
        if changes_bases {
            tour = self.other_tour(aircraft, &tour);
        }
        let late = table.last_day().max(problem.last_stated_day);
        let mut own = table.remove_all(problem, |trip| trip.aircraft() == aircraft);
        own.sort_by_key(|trip| (trip.lock.is_none(), trip.day, trip.route.turn));

        let moves: Vec<[usize; 2]> = tour.windows(2).map(|pair| [pair[0], pair[1]]).collect();
        let before = |stays: &[usize; 2]| own.iter().find(|trip| trip.route.stays == *stays);
        let shifted = self.random.index(moves.len().max(1));
        let (shift, shifts_later_moves) = (
            self.random.i32(-NEAR_DAYS..=NEAR_DAYS),
            self.random.chance(0.4),
        );
        let mut earliest = problem
            .rules
            .left
            .first
            .max(problem.rules.crews[aircraft].hire.first);
        for (index, stays) in moves.iter().enumerate() {
            let next_day = moves[index + 1..]
                .iter()
                .find_map(before)
                .map_or(late, |trip| trip.day);
            let anywhere = self.random.i32(
                earliest
                    ..=next_day
                        .min(problem.rules.crews[aircraft].hire.last)
                        .max(earliest),
            );
            let like = before(stays).filter(|trip| {
                trip.lock.is_some() || !may_change_bases || !self.random.chance(0.2)
            });
            let day = match before(stays) {
                Some(trip)
                    if changes_bases
                        || index < shifted
                        || (index > shifted && !shifts_later_moves) =>
                {
                    trip.day
                }
                Some(trip) if index > shifted || self.random.chance(0.7) => trip.day + shift,
                _ => anywhere,
            };
            let Some(placed) = self.place_move(
                table,
                *stays,
                like.map(AsRef::as_ref),
                Span::ALWAYS,
                Aim::Near(day),
            ) else {
                return false;
            };
            earliest = placed.day;
        }
        let mut round_trips: Vec<&Arc<Trip>> = own.iter().filter(|trip| !trip.is_move()).collect();
        round_trips.retain(|trip| {
            !self.place_round_trip(
                table,
                trip,
                Span::only(trip.day),
                Aim::Near(trip.day),
                Fuel::MayBeBrought,
            )
        });
        let keeps_flights = !may_change_bases || self.random.chance(0.5);
        for trip in round_trips.into_iter().filter(|_| keeps_flights) {
            self.place_round_trip(
                table,
                trip,
                Span::ALWAYS,
                Aim::Near(trip.day),
                Fuel::MayBeBrought,
            );
        }
        true
    }
}
