//! A plan as the dated search holds it, and how good it is.

use std::cmp::Ordering;
use std::sync::Arc;

use super::DatedProblem;
use super::routes::Route;
use super::stocks::Stocks;
use crate::flight::Profile;
use crate::flight::routing::Draws;
use crate::model::{CampLoads, Day, Diary, Event, Haul, Itinerary, Prerequisite, Span};
use crate::solve::tree::LEAST_SAVING_LB;

/// The evaluator allows twice this.
const TOLERANCE_HOURS: f64 = 5e-7;

/// A flight on its day.
#[derive(Clone, Debug)]
pub(super) struct Trip {
    pub route: Arc<Route>,
    pub day: Day,
    pub draws: Draws,
    /// The index of the lock that it keeps.
    pub lock: Option<usize>,
}

impl Trip {
    pub fn flight(&self) -> &Itinerary {
        self.route.flight()
    }

    pub fn aircraft(&self) -> usize {
        self.flight().aircraft
    }

    pub fn is_move(&self) -> bool {
        self.flight().is_move()
    }

    /// Whether the search may take it out and leave nothing in its place.
    pub fn is_optional(&self) -> bool {
        self.lock.is_none() && !self.is_move()
    }

    pub fn is_stocking(&self) -> bool {
        self.route.sortie.supply.is_some()
    }

    pub fn stocks(&self, cache: usize) -> bool {
        self.flight().delivery().is_some_and(|(to, _)| to == cache)
    }

    pub fn calls_at(&self, point: usize) -> bool {
        self.flight()
            .calls
            .iter()
            .any(|call| call.point_or_camp() == Some(point))
    }

    /// The caches whose fuel or drums it takes.
    pub fn sources(&self, problem: &DatedProblem) -> impl Iterator<Item = usize> + Clone {
        self.draws
            .iter()
            .map(|&(cache, _)| cache)
            .chain(self.route.sortie.drum_source(problem.data()))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Timetable {
    pub trips: Vec<Arc<Trip>>,
    pub diary: Diary,
    pub stocks: Stocks,
    /// For each point, by the flights that are not locked.
    pub visits: Vec<u32>,
    pub hauled: Vec<CampLoads>,
    air_hours: Vec<f64>,
}

/// The lesser is better.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Score {
    /// The locks that are not kept, and then the visits that are left out, for each priority.
    pub missed: Vec<u32>,
    pub cost: f64,
    /// The days that camps are out, and the sum of all flights' days.
    pub days: (i64, i64),
    /// Hours past the limits on duty. Only a step on the way to a plan may have any.
    pub overtime: f64,
}

impl Score {
    pub fn left_out(&self) -> u32 {
        self.missed.iter().sum()
    }

    pub fn is_clearly_better_than(&self, other: &Self) -> bool {
        (&self.missed, self.cost + LEAST_SAVING_LB) < (&other.missed, other.cost)
    }

    pub fn is_better_than(&self, other: &Self) -> bool {
        let by_cost = if (self.cost - other.cost).abs() < LEAST_SAVING_LB {
            Ordering::Equal
        } else {
            self.cost.total_cmp(&other.cost)
        };
        (self.overtime > 0.0)
            .cmp(&(other.overtime > 0.0))
            .then(self.missed.cmp(&other.missed))
            .then(by_cost)
            .then(self.days.cmp(&other.days))
            .is_lt()
    }
}

impl Timetable {
    pub fn empty(problem: &DatedProblem) -> Self {
        Self {
            trips: Vec::new(),
            diary: Diary::opening(&problem.scenario, &problem.rules),
            stocks: Stocks::opening(problem),
            visits: vec![0; problem.visits.len()],
            hauled: vec![CampLoads::default(); problem.visits.len()],
            air_hours: vec![0.0; problem.rules.crews.len()],
        }
    }

    pub fn add(&mut self, problem: &DatedProblem, trip: impl Into<Arc<Trip>>) -> Arc<Trip> {
        let trip = trip.into();
        self.diary
            .enter(&problem.rules, trip.route.outing(), trip.day);
        self.stocks.enter(problem, &trip);
        self.air_hours[trip.aircraft()] += trip.route.sortie.hours.0;
        if trip.lock.is_none() {
            trip.flight()
                .points()
                .for_each(|point| self.visits[point] += 1);
            if let Some(cargo) = trip.flight().cargo() {
                self.hauled[cargo.camp][cargo.haul] += cargo.load;
            }
        }
        self.trips.push(Arc::clone(&trip));
        trip
    }

    /// False if it is not there.
    pub fn remove(&mut self, problem: &DatedProblem, trip: &Arc<Trip>) -> bool {
        let Some(index) = self
            .trips
            .iter()
            .rposition(|other| Arc::ptr_eq(other, trip))
        else {
            return false;
        };
        self.trips.swap_remove(index);
        self.diary
            .cancel(&problem.rules, trip.route.outing(), trip.day);
        self.stocks.cancel(problem, trip);
        self.air_hours[trip.aircraft()] -= trip.route.sortie.hours.0;
        if trip.lock.is_none() {
            trip.flight()
                .points()
                .for_each(|point| self.visits[point] -= 1);
            if let Some(cargo) = trip.flight().cargo() {
                self.hauled[cargo.camp][cargo.haul] -= cargo.load;
            }
        }
        true
    }

    pub fn select(&self, is_wanted: impl Fn(&Trip) -> bool) -> Vec<Arc<Trip>> {
        self.trips
            .iter()
            .filter(|trip| is_wanted(trip))
            .cloned()
            .collect()
    }

    /// Returns them.
    pub fn remove_all(
        &mut self,
        problem: &DatedProblem,
        is_unwanted: impl Fn(&Trip) -> bool,
    ) -> Vec<Arc<Trip>> {
        let unwanted = self.select(is_unwanted);
        for trip in &unwanted {
            self.remove(problem, trip);
        }
        unwanted
    }

    /// In the order of flying.
    pub fn in_order(&self) -> Vec<Arc<Trip>> {
        let mut trips = self.trips.clone();
        trips.sort_by(|a, b| {
            (a.day, a.aircraft(), a.route.turn, &a.flight().calls).cmp(&(
                b.day,
                b.aircraft(),
                b.route.turn,
                &b.flight().calls,
            ))
        });
        trips
    }

    /// The stays that `aircraft` makes, in order.
    pub fn tour(&self, problem: &DatedProblem, aircraft: usize) -> Vec<usize> {
        let listed = &problem.tables.stays[aircraft];
        let mut tour = Vec::from_iter(listed.first().copied());
        if listed.len() > 1 {
            let moves = self
                .trips
                .iter()
                .filter(|trip| trip.aircraft() == aircraft && trip.is_move());
            tour.extend(moves.map(|trip| trip.route.stays[1]));
            tour.sort_unstable();
        }
        tour
    }

    /// The days on which the aircraft's other flights leave it in place for a flight between those `stays`.
    pub fn in_place(&self, problem: &DatedProblem, [from, to]: [usize; 2]) -> Span {
        let aircraft = problem.data().stays[from].aircraft;
        let mut span = Span::ALWAYS;
        if problem.tables.stays[aircraft].len() == 1 {
            return span;
        }
        for other in self
            .trips
            .iter()
            .filter(|other| other.aircraft() == aircraft && other.route.stays != [from, to])
        {
            span = span.and(if other.route.stays[1] <= from {
                Span::since(other.day)
            } else {
                Span::until(other.day)
            });
        }
        span
    }

    pub fn has_hours_for(&self, problem: &DatedProblem, route: &Route) -> bool {
        let aircraft = route.flight().aircraft;
        self.air_hours[aircraft] + route.sortie.hours.0
            <= problem.data().season_hours[aircraft].0 + TOLERANCE_HOURS
    }

    pub fn last_day(&self) -> Day {
        (0..self.air_hours.len())
            .filter_map(|aircraft| self.diary.hire(aircraft))
            .map(|hire| hire.last)
            .max()
            .unwrap_or(0)
    }

    /// The visits that a point still lacks. A camp lacks one until all of its load is in and out.
    pub fn lacking(&self, problem: &DatedProblem, point: usize) -> u32 {
        let lacks_cargo = !problem.loads[point].less(self.hauled[point]).is_empty();
        problem.visits[point] - self.visits[point] + u32::from(lacks_cargo)
    }

    pub fn all_lacking(&self, problem: &DatedProblem) -> u32 {
        (0..self.visits.len())
            .map(|point| self.lacking(problem, point))
            .sum()
    }

    /// Whether the site that a point comes after is not served.
    pub fn is_waiting(&self, problem: &DatedProblem, point: usize) -> bool {
        match problem.rules.prerequisites[point] {
            Prerequisite::Nothing => false,
            Prerequisite::Point(before) => self.lacking(problem, before) > 0,
            Prerequisite::Missing => true,
        }
    }

    /// The fuel, or the money that is still to be spent, but for a sum that no plan changes.
    fn cost(&self, problem: &DatedProblem) -> f64 {
        let mut cost: f64 = self.trips.iter().map(|trip| trip.route.cost).sum();
        for (index, aircraft, _) in problem
            .scenario
            .fleet()
            .filter(|_| problem.minimises_cost())
        {
            let days = self
                .diary
                .hire(index)
                .into_iter()
                .flat_map(|hire| hire.first..=hire.last);
            cost += days
                .map(|day| {
                    aircraft
                        .tariff
                        .of_day(self.diary.air_hours(index, day))
                        .total()
                })
                .sum::<f64>();
        }
        cost
    }

    pub fn score(&self, problem: &DatedProblem, may_overwork: bool) -> Score {
        let data = problem.data();
        let mut missed = vec![0; 1 + data.classes];
        for (point, figures) in data.points.iter().enumerate() {
            missed[1 + figures.class] += self.lacking(problem, point);
        }
        let is_kept = |trip: &&Arc<Trip>| {
            let mut points = trip
                .flight()
                .calls
                .iter()
                .filter_map(|call| call.point_or_camp());
            trip.lock.is_some() && !points.any(|point| self.is_waiting(problem, point))
        };
        missed[0] = (problem.locks.len() - self.trips.iter().filter(is_kept).count()) as u32;
        let days_out = self.trips.iter().filter_map(|trip| {
            let cargo = trip.flight().cargo()?;
            let put_in = Event {
                point: cargo.camp,
                haul: Some(Haul::PutIn),
            };
            let put_in = self.diary.days_of(put_in).next();
            (cargo.haul == Haul::PullOut).then(|| i64::from(trip.day - put_in.unwrap_or(0)))
        });
        Score {
            missed,
            cost: self.cost(problem),
            overtime: if may_overwork {
                self.diary.overtime_left(&problem.rules)
            } else {
                0.0
            },
            days: (
                days_out.sum(),
                self.trips.iter().map(|trip| i64::from(trip.day)).sum(),
            ),
        }
    }

    /// In the order of flying, each with its date and its loads.
    pub fn itineraries(&self, problem: &DatedProblem) -> Vec<Itinerary> {
        let itinerary = |trip: &Arc<Trip>| {
            let mut profile = Profile::of(&problem.scenario, trip.flight());
            profile.draw_at_most(|depot| {
                let drawn = trip.draws.iter().find(|&&(cache, _)| Some(cache) == depot);
                (!problem.scenario.depot(depot).has_bulk_fuel())
                    .then(|| drawn.map_or(0.0, |&(_, pounds)| pounds.0))
            });
            Itinerary {
                is_locked: trip.lock.is_some(),
                date: Some(problem.rules.date(trip.day)),
                ..profile.loading_of(trip.flight())
            }
        };
        self.in_order().iter().map(itinerary).collect()
    }
}
