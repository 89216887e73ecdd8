//! Puts flights on days as they are: those of another plan, those that are locked, and those that a step has taken out.

use std::sync::Arc;

use super::placing::{Aim, Planner};
use super::routes::Route;
use super::stocks::TOLERANCE_LB;
use super::timetable::{Timetable, Trip};
use crate::flight::routing::{Draws, VehicleType};
use crate::model::{Day, Itinerary, Span};
use crate::units::Mass;

/// Whether a flight must find its fuel, or may leave that to [`Planner::restock`].
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fuel {
    MustBeThere,
    MayBeBrought,
}

impl Planner<'_> {
    /// A flight of another plan, on its own date or else the first. `None` if its aircraft cannot fly between its bases.
    pub fn trip_for(&self, flight: &Itinerary, lock: Option<usize>) -> Option<Trip> {
        let (problem, data) = (self.problem, self.problem.data());
        let vehicle = data.fleet().find(|vehicle| vehicle.could_fly(flight))?;
        let route = Arc::new(Route::new(problem, vehicle, flight.calls.clone()));
        let mut draws = Draws::new();
        for ((from, _), &load) in flight.legs().zip(&flight.loads) {
            let Some(cache) = from
                .depot()
                .flatten()
                .filter(|&cache| !data.is_bulk(cache) && load > Mass::ZERO)
            else {
                continue;
            };
            match draws.binary_search_by_key(&cache, |&(at, _)| at) {
                Ok(index) => draws[index].1 += load.into(),
                Err(index) => draws.insert(index, (cache, load.into())),
            }
        }
        if flight.loads.is_empty() {
            let prices: Vec<f64> = self.bias.prices.iter().map(|[there, _]| *there).collect();
            draws = route.sortie.cheapest_loading(&prices).clone();
        }
        let day = flight
            .date
            .map_or(problem.rules.left.first, |date| problem.rules.day(date));
        Some(Trip {
            route,
            day,
            draws,
            lock,
        })
    }

    /// The same trip between other `stays` at its bases.
    pub fn restaged(&self, trip: &Trip, stays: [usize; 2]) -> Option<Trip> {
        if trip.route.stays == stays {
            return Some(trip.clone());
        }
        let vehicle = self
            .problem
            .tables
            .vehicle(stays)
            .filter(|vehicle| vehicle.could_fly(trip.flight()))?;
        Some(Trip {
            route: Arc::new(Route::new(
                self.problem,
                vehicle,
                trip.flight().calls.clone(),
            )),
            ..trip.clone()
        })
    }

    fn locked_day(&self, trip: &Trip) -> Option<Day> {
        Some(self.problem.rules.day(self.problem.locks[trip.lock?].date?))
    }

    /// Gives `trip` the day in `span` that is nearest to `aim`, between the stays that it has.
    pub fn place(
        &mut self,
        table: &mut Timetable,
        trip: &Trip,
        span: Span,
        aim: Aim,
        fuel: Fuel,
    ) -> Option<Arc<Trip>> {
        let (problem, route) = (self.problem, &trip.route);
        let locked_day = self.locked_day(trip);
        let span = locked_day
            .map_or(span.and(route.span), Span::only)
            .and(table.in_place(problem, route.stays));
        if span.is_empty() || !table.has_hours_for(problem, route) {
            return None;
        }
        let overdraft = |table: &Timetable| {
            trip.sources(problem)
                .map(|cache| table.stocks.overdraft(cache))
                .sum::<f64>()
        };
        let before = overdraft(table);
        let quiet_from = table.last_day().max(problem.last_stated_day);
        for day in self.days(table, span, aim) {
            let is_its_day = locked_day.is_some() || problem.rules.is_day_for(route.flight(), day);
            if !is_its_day || !self.may_fly(table, route, day) {
                continue;
            }
            let placed = table.add(
                problem,
                Trip {
                    day,
                    ..trip.clone()
                },
            );
            if fuel == Fuel::MayBeBrought || overdraft(table) <= before + TOLERANCE_LB {
                return Some(placed);
            }
            table.remove(problem, &placed);
            if day > quiet_from && aim == Aim::Early {
                break;
            }
        }
        None
    }

    /// The same for a round trip, at any stay of its aircraft's tour that is at its base.
    pub fn place_round_trip(
        &mut self,
        table: &mut Timetable,
        trip: &Trip,
        span: Span,
        aim: Aim,
        fuel: Fuel,
    ) -> bool {
        let problem = self.problem;
        let is_wanted = trip.lock.is_some() || {
            let has_load = trip.flight().cargo().is_none_or(|cargo| {
                cargo.load
                    <= problem.loads[cargo.camp][cargo.haul] - table.hauled[cargo.camp][cargo.haul]
            });
            has_load
                && trip
                    .flight()
                    .points()
                    .all(|point| table.lacking(problem, point) > 0)
        };
        let mut stays = table.tour(problem, trip.aircraft());
        stays.retain(|&stay| is_wanted && problem.tables.is_same_base(stay, trip.route.stays[0]));
        if let Aim::Near(day) = aim {
            stays.sort_by_key(|&stay| !table.in_place(problem, [stay; 2]).has(day));
        }
        stays.into_iter().any(|stay| {
            self.restaged(trip, [stay; 2])
                .is_some_and(|trip| self.place(table, &trip, span, aim, fuel).is_some())
        })
    }

    /// Gives a round trip a day on which its fuel is there. An early one goes to whichever like aircraft is free first.
    ///
    /// A plan without dates has no cause to share its flights among like aircraft, and may give them all to one.
    fn place_in_fleet(&mut self, table: &mut Timetable, trip: &Trip, span: Span, aim: Aim) -> bool {
        let problem = self.problem;
        let mut choices = vec![trip.clone()];
        if aim == Aim::Early && trip.lock.is_none() && !problem.minimises_cost() {
            let own = &problem.data().vehicles[trip.route.sortie.vehicle];
            let could_take_it = |other: &&VehicleType| {
                let never_moves = problem.tables.stays[other.aircraft].len() == 1;
                other.aircraft != own.aircraft
                    && never_moves
                    && problem.tables.are_alike(own, other)
            };
            choices.extend(
                problem
                    .data()
                    .fleet()
                    .filter(could_take_it)
                    .map(|other| Trip {
                        route: Arc::new(trip.route.flown_by(problem, other)),
                        ..trip.clone()
                    }),
            );
            choices.sort_by_cached_key(|Trip { route, .. }| {
                let Span { first, last } = span.and(route.span);
                let is_free = |&day: &Day| {
                    problem.rules.is_day_for(route.flight(), day) && self.may_fly(table, route, day)
                };
                (first..=last).find(is_free).unwrap_or(Day::MAX)
            });
        }
        choices
            .iter()
            .any(|trip| self.place_round_trip(table, trip, span, aim, Fuel::MustBeThere))
    }

    /// Puts `trips` on days in their order, each as near to its `aim` as it can be. What finds no day is left out.
    ///
    /// `None` if an aircraft cannot get to its last base.
    pub fn arrange(
        &mut self,
        trips: &[Arc<Trip>],
        span: Span,
        aim: impl Fn(&Trip) -> Aim,
    ) -> Option<Timetable> {
        let mut table = Timetable::empty(self.problem);
        let mut waiting: Vec<&Trip> = Vec::new();
        let place_waiting =
            |planner: &mut Self, table: &mut Timetable, waiting: &mut Vec<&Trip>| loop {
                let count = waiting.len();
                waiting.retain(|trip| !planner.place_in_fleet(table, trip, span, aim(trip)));
                if waiting.len() == count {
                    break;
                }
            };
        for trip in trips {
            if trip.is_move() {
                place_waiting(self, &mut table, &mut waiting);
                self.append_move(&mut table, trip, span, aim(trip));
            } else if !self.place_in_fleet(&mut table, trip, span, aim(trip)) {
                waiting.push(trip);
            }
        }
        place_waiting(self, &mut table, &mut waiting);
        let ends_well = (0..self.problem.rules.crews.len())
            .all(|aircraft| self.finish_tour(&mut table, aircraft));
        (ends_well && self.restock(&mut table, true)).then_some(table)
    }

    /// Adds each lock that is not kept, in the place of other flights if need be.
    pub fn insert_locks(&mut self, table: &mut Timetable) {
        let problem = self.problem;
        let mut is_kept = vec![false; problem.locks.len()];
        table
            .trips
            .iter()
            .filter_map(|trip| trip.lock)
            .for_each(|lock| is_kept[lock] = true);
        for lock in (0..is_kept.len()).filter(|&lock| !is_kept[lock]) {
            let Some(trip) = self.trip_for(&problem.locks[lock], Some(lock)) else {
                continue;
            };
            for makes_room in [false, true] {
                let mut trial = table.clone();
                if makes_room {
                    let week = self.locked_day(&trip).map_or(Span::ALWAYS, |day| Span {
                        first: day - 6,
                        last: day + 6,
                    });
                    let shares_site = |other: &Trip| {
                        trip.flight()
                            .calls
                            .iter()
                            .filter_map(|call| call.point_or_camp())
                            .any(|point| other.calls_at(point))
                    };
                    trial.remove_all(problem, |other| {
                        other.is_optional()
                            && (shares_site(other)
                                || (other.aircraft() == trip.aircraft() && week.has(other.day)))
                    });
                }
                if self.place_lock(&mut trial, &trip) && self.restock(&mut trial, true) {
                    *table = trial;
                    break;
                }
            }
        }
    }

    fn place_lock(&mut self, table: &mut Timetable, trip: &Trip) -> bool {
        let aim = self.bias.aim;
        if !trip.is_move() {
            return self.place_round_trip(table, trip, Span::ALWAYS, aim, Fuel::MustBeThere)
                || self.place_round_trip(table, trip, Span::ALWAYS, aim, Fuel::MayBeBrought);
        }
        let bases = |trip: &Trip| (trip.aircraft(), trip.flight().from, trip.flight().to);
        let Some(like) = table
            .trips
            .iter()
            .find(|other| other.lock.is_none() && bases(other) == bases(trip))
            .cloned()
        else {
            return false;
        };
        table.remove(self.problem, &like);
        let locked = self.restaged(trip, like.route.stays);
        locked.is_some_and(|locked| {
            self.place(
                table,
                &locked,
                Span::ALWAYS,
                Aim::Near(like.day),
                Fuel::MayBeBrought,
            )
            .is_some()
        })
    }
}
