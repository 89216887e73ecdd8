//! Adds the visits, camps and locks that a timetable lacks, each where it costs least.

use std::sync::Arc;

use super::placing::{Aim, Offer, Planner};
use super::timetable::{Timetable, Trip};
use crate::chance::Draw;
use crate::flight::routing::VehicleType;
use crate::model::{Call, Cargo, FlightKind, Haul, Prerequisite, whole_pounds};
use crate::units::Mass;

/// A visit is tried in so many places on flights that there are, by the least detour.
const MOST_JOINS: usize = 6;
/// The chance that such a place is passed over, so that the search does not always make the same choice.
const BLINK: f64 = 0.03;
/// For one load and one aircraft.
const MOST_SPLITS: usize = 5;

impl<'a> Planner<'a> {
    /// Serves as much of `points` as it can, in that order. `may_go_on` is asked before each.
    pub fn recreate(
        &mut self,
        table: &mut Timetable,
        points: &[usize],
        may_go_on: &dyn Fn(&Timetable) -> bool,
    ) {
        let problem = self.problem;
        self.insert_locks(table);
        for &point in points {
            if !may_go_on(table) {
                break;
            }
            // A site is served only after the one that it waits for, whatever their priorities.
            let before = |&point: &usize| match problem.rules.prerequisites[point] {
                Prerequisite::Point(before) if table.lacking(problem, before) > 0 => Some(before),
                _ => None,
            };
            let chain: Vec<usize> = std::iter::successors(Some(point), before).collect();
            for &point in chain.iter().rev() {
                if !table.is_waiting(problem, point) {
                    self.serve(table, point);
                }
            }
        }
    }

    fn serve(&mut self, table: &mut Timetable, point: usize) {
        let problem = self.problem;
        let aim = self.bias.aim;
        // What must be followed by something else needs days after it.
        let is_followed = problem.rules.leads_anything(point);
        if problem.scenario.points[point].is_camp() {
            for aim in [aim, Aim::Early]
                .into_iter()
                .take(if aim == Aim::Early { 1 } else { 2 })
            {
                let mut trial = table.clone();
                let pull_out_aim = if self.random.chance(0.5) {
                    Aim::Early
                } else {
                    aim
                };
                if self.haul(&mut trial, point, Haul::PutIn, aim)
                    && self.haul(&mut trial, point, Haul::PullOut, pull_out_aim)
                {
                    *table = trial;
                    return;
                }
            }
            return;
        }
        while table.lacking(problem, point) > 0 {
            let aim = if is_followed && self.random.chance(0.5) {
                Aim::Early
            } else {
                aim
            };
            if !self.try_aims(table, aim, |planner, table, aim| {
                planner.visit_offers(table, point, aim)
            }) {
                return;
            }
        }
    }

    /// A flight that could not be stocked in time is tried again, as late as it can be.
    fn try_aims(
        &mut self,
        table: &mut Timetable,
        aim: Aim,
        offers: impl Fn(&mut Self, &mut Timetable, Aim) -> Vec<Offer>,
    ) -> bool {
        let first = offers(self, table, aim);
        if first.is_empty() {
            return false;
        }
        self.accept(table, first).is_some()
            || (aim != Aim::Late && {
                let later = offers(self, table, Aim::Late);
                self.accept(table, later).is_some()
            })
    }

    /// Whether no aircraft could serve `point` on a flight of its own, from any base and on any day.
    pub fn is_out_of_range(&mut self, point: usize) -> bool {
        let data = self.problem.data();
        let mut vehicles = data
            .fleet()
            .filter(|vehicle| data.may_serve(vehicle, point));
        data.points[point].camp.is_none()
            && vehicles.all(|vehicle| {
                self.book
                    .routes(vehicle, vec![Call::Point(point)])
                    .is_empty()
            })
    }

    /// The round trips that the aircraft's tours allow.
    pub fn round_trips(&self, table: &Timetable) -> Vec<&'a VehicleType> {
        let problem = self.problem;
        let stays =
            (0..problem.rules.crews.len()).flat_map(|aircraft| table.tour(problem, aircraft));
        stays
            .filter_map(|stay| problem.tables.vehicle([stay; 2]))
            .collect()
    }

    /// For each route that makes `calls`, and whose flying alone costs under `ceiling`.
    pub fn offers(
        &mut self,
        table: &Timetable,
        vehicle: &VehicleType,
        calls: Vec<Call>,
        aim: Aim,
        mut ceiling: f64,
    ) -> Vec<Offer> {
        let routes = self.book.routes(vehicle, calls);
        if routes.first().is_none_or(|route| route.cost >= ceiling) {
            return Vec::new();
        }
        let in_place = table.in_place(self.problem, vehicle.stays);
        let mut offers: Vec<Offer> = Vec::new();
        for route in routes.iter() {
            if route.cost >= ceiling {
                break;
            }
            if let Some(offer) = self.offer(table, route, in_place, aim) {
                ceiling = ceiling.min(self.ceiling_set_by(&offer));
                offers.push(offer);
            }
        }
        offers
    }

    /// No offer that costs this much would be taken before `offer`, however the two are blurred.
    ///
    /// A day that is paid for already can make a flight cost less than its flying, so money sets no ceiling.
    fn ceiling_set_by(&self, offer: &Offer) -> f64 {
        if offer.is_short || self.problem.minimises_cost() {
            f64::INFINITY
        } else {
            offer.cost + offer.cost.abs() * self.bias.noise
        }
    }

    fn visit_offers(&mut self, table: &mut Timetable, point: usize, aim: Aim) -> Vec<Offer> {
        let (problem, data) = (self.problem, self.problem.data());
        let mut offers = Vec::new();
        let mut ceiling = f64::INFINITY;
        for (trip, place) in self.joins(table, point) {
            let mut calls: Vec<Call> = trip.flight().points().map(Call::Point).collect();
            calls.insert(place, Call::Point(point));
            let vehicle = &data.vehicles[trip.route.sortie.vehicle];
            let flight = vehicle.itinerary(calls);
            let most = ceiling + self.worth(table, &trip);
            // Stops only add fuel, so this saves a search for them. Where money is minimised, `most` is infinite.
            let with_no_stop = data.legs(vehicle, &flight).burn.0;
            if with_no_stop >= most {
                continue;
            }
            let calls = flight.calls;
            let routes = self.book.routes(vehicle, calls.clone());
            if routes.first().is_none_or(|route| route.cost >= most) {
                continue;
            }
            table.remove(problem, &trip);
            let worth = self.worth(table, &trip);
            let aim = if self.random.chance(0.7) {
                Aim::Near(trip.day)
            } else {
                aim
            };
            for offer in self.offers(table, vehicle, calls, aim, most) {
                let offer = Offer {
                    cost: offer.cost - worth,
                    replaces: Some(Arc::clone(&trip)),
                    ..offer
                };
                ceiling = ceiling.min(self.ceiling_set_by(&offer));
                offers.push(offer);
            }
            table.add(problem, trip);
        }
        for vehicle in self
            .round_trips(table)
            .into_iter()
            .filter(|vehicle| data.may_serve(vehicle, point))
        {
            for offer in self.offers(table, vehicle, vec![Call::Point(point)], aim, ceiling) {
                ceiling = ceiling.min(self.ceiling_set_by(&offer));
                offers.push(offer);
            }
        }
        offers
    }

    /// The flights that `point` could join, each with its place among their points.
    fn joins(&mut self, table: &Timetable, point: usize) -> Vec<(Arc<Trip>, usize)> {
        let data = self.problem.data();
        let mut joins: Vec<(f64, &Arc<Trip>, usize)> = Vec::new();
        for trip in table.trips.iter().filter(|trip| trip.lock.is_none()) {
            let (flight, vehicle) = (trip.flight(), &data.vehicles[trip.route.sortie.vehicle]);
            let takes_points = matches!(flight.kind(), FlightKind::Research | FlightKind::Ferry);
            if !takes_points
                || flight.points().count() >= vehicle.calls.points
                || flight.points().any(|other| other == point)
                || !data.may_share(point, flight.points())
                || !data.may_serve(vehicle, point)
            {
                continue;
            }
            let [start, end] = data.ends_of(vehicle);
            let legs = std::iter::once(start)
                .chain(flight.points())
                .zip(flight.points().chain([end]));
            for (place, (from, to)) in legs.enumerate() {
                let detour = data.miles(from, point) + data.miles(point, to) - data.miles(from, to);
                if !self.random.chance(BLINK) {
                    joins.push((
                        detour * (1.0 + self.bias.noise * self.random.f64()),
                        trip,
                        place,
                    ));
                }
            }
        }
        joins.sort_by(|a, b| a.0.total_cmp(&b.0));
        joins
            .into_iter()
            .take(MOST_JOINS)
            .map(|(_, trip, place)| (Arc::clone(trip), place))
            .collect()
    }

    /// Flies what is left of one of a camp's loads.
    fn haul(&mut self, table: &mut Timetable, camp: usize, haul: Haul, mut aim: Aim) -> bool {
        loop {
            let left = self.problem.loads[camp].less(table.hauled[camp])[haul];
            if left == Mass::ZERO {
                return true;
            }
            if !self.try_aims(table, aim, |planner, table, aim| {
                planner.cargo_offers(
                    table,
                    Cargo {
                        camp,
                        haul,
                        load: left,
                    },
                    aim,
                )
            }) {
                return false;
            }
            let own = table.trips.iter().filter(|trip| {
                trip.flight()
                    .cargo()
                    .is_some_and(|cargo| (cargo.camp, cargo.haul) == (camp, haul))
            });
            aim = own
                .map(|trip| Aim::Near(trip.day))
                .next_back()
                .filter(|_| aim != Aim::Early)
                .unwrap_or(aim);
        }
    }

    /// For the next flight that carries some of the load that is `left`. Each is charged as if the others were like it.
    fn cargo_offers(&mut self, table: &Timetable, left: Cargo, aim: Aim) -> Vec<Offer> {
        let data = self.problem.data();
        let pounds = left.load.count_to_cover(whole_pounds(1));
        let (is_even, is_by_the_pound) = (self.random.chance(0.5), self.random.chance(0.35));
        let mut offers = Vec::new();
        for vehicle in self
            .round_trips(table)
            .into_iter()
            .filter(|vehicle| data.may_call(vehicle, left.camp))
        {
            let full_loads = self.book.full_loads(
                vehicle,
                Call::Cargo(Cargo {
                    load: Mass::ZERO,
                    ..left
                }),
            );
            let split = |&most: &u64| {
                if is_even {
                    pounds.div_ceil(pounds.div_ceil(most.max(1)))
                } else {
                    most.clamp(1, pounds)
                }
            };
            let mut loads: Vec<u64> = full_loads.iter().map(split).collect();
            loads.dedup();
            while loads.len() > MOST_SPLITS {
                loads.remove(1 + self.random.index(loads.len() - 1));
            }
            for load in loads {
                let call = Call::Cargo(Cargo {
                    load: whole_pounds(load).min(left.load),
                    ..left
                });
                let flights = if is_by_the_pound {
                    pounds as f64 / load as f64
                } else {
                    pounds.div_ceil(load) as f64
                };
                let own = self.offers(table, vehicle, vec![call], aim, f64::INFINITY);
                offers.extend(own.into_iter().map(|offer| Offer {
                    cost: offer.cost * flights,
                    ..offer
                }));
            }
        }
        offers
    }

    /// A site that a plan may not have: a camp that is only part flown, or one whose `after_site` is not served.
    pub fn unfinished(&self, table: &Timetable) -> Option<usize> {
        let problem = self.problem;
        (0..table.visits.len()).find(|&point| {
            let has_cargo = !table.hauled[point].is_empty();
            (has_cargo && table.lacking(problem, point) > 0)
                || ((has_cargo || table.visits[point] > 0) && table.is_waiting(problem, point))
        })
    }
}
