//! Flies drums to a cache when a flight needs them, and takes off those that none needs.

use std::sync::Arc;

use super::placing::{Aim, Offer, Planner};
use super::routes::Route;
use super::stocks::{Shortfall, TOLERANCE_LB};
use super::timetable::{Timetable, Trip};
use crate::chance::Draw;
use crate::model::{Call, Span};

/// Of the offers for one flight, so many are tried before it is given up.
const MOST_TRIED: usize = 3;
/// The most stocking flights that are added for one need.
const MOST_ADDED: usize = 500;

impl Planner<'_> {
    /// Adds the cheapest of `offers` that can be stocked. Returns its trip.
    pub fn accept(&mut self, table: &mut Timetable, mut offers: Vec<Offer>) -> Option<Arc<Trip>> {
        let problem = self.problem;
        for offer in &mut offers {
            offer.cost += offer.cost.abs() * self.bias.noise * self.random.f64();
        }
        offers.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        // Those that need no drums cannot fail, so the best of them is always tried in the end.
        let mut tries_left = MOST_TRIED;
        for Offer { trip, replaces, .. } in offers {
            let was_there = replaces.as_ref().filter(|old| table.remove(problem, old));
            let trip = table.add(problem, trip);
            if trip
                .sources(problem)
                .all(|cache| table.stocks.shortfall(problem, cache).is_none())
            {
                return Some(trip);
            }
            if tries_left > 0 {
                tries_left -= 1;
                let mut stocked = table.clone();
                if trip
                    .sources(problem)
                    .all(|cache| self.cover(&mut stocked, cache))
                {
                    *table = stocked;
                    return Some(trip);
                }
            }
            table.remove(problem, &trip);
            if let Some(old) = was_there {
                table.add(problem, Arc::clone(old));
            }
        }
        None
    }

    /// Makes up all that `cache` lacks. If that fails, what was added stays.
    pub fn cover(&mut self, table: &mut Timetable, cache: usize) -> bool {
        self.draw_elsewhere(table, cache);
        for _ in 0..MOST_ADDED {
            let Some(shortfall) = table.stocks.shortfall(self.problem, cache) else {
                return true;
            };
            let offers = self.stocking_offers(table, cache, shortfall);
            if self.accept(table, offers).is_none() {
                return false;
            }
        }
        false
    }

    /// Has flights that could take their fuel at another cache do so, as far as that cache has it.
    fn draw_elsewhere(&mut self, table: &mut Timetable, cache: usize) {
        let problem = self.problem;
        for trip in table.select(|trip| {
            trip.route.sortie.loadings.len() > 1
                && trip.sources(problem).any(|source| source == cache)
        }) {
            if table.stocks.shortfall(problem, cache).is_none() {
                return;
            }
            table.remove(problem, &trip);
            let rooms = self.rooms(table, &trip.route);
            let (_, draws, _) = self.best_loading(&trip.route, &rooms, trip.day);
            let fits = |&(other, pounds): &(usize, crate::measure::Pounds)| {
                other == cache
                    || rooms.iter().any(|(at, room)| {
                        *at == other && pounds.0 <= room.on(trip.day) + TOLERANCE_LB
                    })
            };
            if draws.iter().all(fits) && draws != trip.draws {
                table.add(
                    problem,
                    Trip {
                        draws,
                        ..Trip::clone(&trip)
                    },
                );
            } else {
                table.add(problem, trip);
            }
        }
    }

    fn stocking_offers(
        &mut self,
        table: &Timetable,
        cache: usize,
        shortfall: Shortfall,
    ) -> Vec<Offer> {
        let (problem, data) = (self.problem, self.problem.data());
        let scenario = &problem.scenario;
        let drums_for = |pounds: f64| {
            ((pounds - TOLERANCE_LB) / scenario.settings.drum.fuel.pounds())
                .ceil()
                .max(1.0) as u64
        };
        let wanted = drums_for(shortfall.whole_lb.max(shortfall.first_lb));
        let mut offers = Vec::new();
        for vehicle in self.round_trips(table) {
            let base = scenario.site_of(data.refuel_call(vehicle.start));
            if !vehicle.can_land(data.place_of_depot(cache))
                || !scenario.may_supply(base, &scenario.caches[cache])
            {
                continue;
            }
            let in_place = table.in_place(problem, vehicle.stays);
            let mut loads = self
                .book
                .full_loads(vehicle, Call::Deliver { cache, drums: 0 })
                .to_vec();
            loads.extend(
                loads
                    .first()
                    .filter(|&&most| wanted < most && !loads.contains(&wanted))
                    .map(|_| wanted),
            );
            for drums in loads {
                for route in self
                    .book
                    .routes(vehicle, vec![Call::Deliver { cache, drums }])
                    .iter()
                {
                    let in_time = shortfall.day.map_or(Span::ALWAYS, |day| {
                        table
                            .stocks
                            .in_time(cache, day, vehicle.aircraft, route.turn)
                    });
                    let aim = if self.bias.aim == Aim::Late {
                        Aim::Anywhere
                    } else {
                        self.bias.aim
                    };
                    let Some(mut offer) = self.offer(table, route, in_place.and(in_time), aim)
                    else {
                        continue;
                    };
                    // Drums beyond the need may yet be of use, and break a tie.
                    let flights = if self.bias.counts_flights {
                        wanted.div_ceil(drums) as f64
                    } else {
                        wanted as f64 / drums as f64
                    };
                    offer.cost *= flights * (1.0 - 1e-9 * drums as f64);
                    offers.push(offer);
                }
            }
        }
        offers
    }

    /// Makes up what every cache lacks, or else takes out flights that draw there. False if neither is enough.
    pub fn restock(&mut self, table: &mut Timetable, may_add: bool) -> bool {
        let problem = self.problem;
        while let Some(&cache) = problem
            .tables
            .nearest_first
            .iter()
            .rfind(|&&cache| table.stocks.shortfall(problem, cache).is_some())
        {
            let drawing = |table: &Timetable| {
                let day = table
                    .stocks
                    .shortfall(problem, cache)
                    .and_then(|shortfall| shortfall.day);
                table.select(|trip| {
                    trip.is_optional()
                        && day.is_none_or(|day| trip.day <= day)
                        && trip.sources(problem).any(|source| source == cache)
                })
            };
            if may_add || drawing(table).is_empty() {
                let mut stocked = table.clone();
                if self.cover(&mut stocked, cache) {
                    *table = stocked;
                    continue;
                }
            }
            let Some(trip) = self.random.pick(&drawing(table)).cloned() else {
                return false;
            };
            table.remove(problem, &trip);
        }
        true
    }

    /// Takes out each stocking flight that the season can do without, the farthest cache first.
    pub fn drop_needless_stocking(&mut self, table: &mut Timetable) {
        let problem = self.problem;
        let mut stocking = table.select(|trip| trip.is_stocking() && trip.lock.is_none());
        self.random.shuffle_evenly(&mut stocking);
        stocking.sort_by_key(|trip| {
            std::cmp::Reverse(trip.route.turn % super::routes::TURNS_IN_A_STAY)
        });
        for trip in stocking {
            let Some((cache, drums)) = trip.flight().delivery() else {
                continue;
            };
            // Most are needed, and the room shows that without a change to the stocks.
            let spare_afterwards = table.stocks.room(problem, cache).on(trip.day + 1);
            if spare_afterwards + 2.0 * TOLERANCE_LB < problem.data().drum.0 * drums as f64 {
                continue;
            }
            table.stocks.cancel(problem, &trip);
            let is_needed = table.stocks.shortfall(problem, cache).is_some();
            table.stocks.enter(problem, &trip);
            if !is_needed {
                table.remove(problem, &trip);
            }
        }
    }

    /// Takes off every drum that the season can do without. A lighter flight can take the same fuel.
    pub fn lighten_stocking(&mut self, table: &mut Timetable) {
        let problem = self.problem;
        for &cache in problem.tables.nearest_first.iter().rev() {
            let mut stocking = table.select(|trip| trip.lock.is_none() && trip.stocks(cache));
            stocking.sort_by_key(|trip| std::cmp::Reverse(trip.day));
            for mut trip in stocking {
                while let drums @ 2.. = trip.route.sortie.drums() {
                    let vehicle = &problem.data().vehicles[trip.route.sortie.vehicle];
                    let route = Arc::new(Route::new(
                        problem,
                        vehicle,
                        trip.flight().clone().carrying(drums - 1).calls,
                    ));
                    table.remove(problem, &trip);
                    let lighter = table.add(
                        problem,
                        Trip {
                            route,
                            ..Trip::clone(&trip)
                        },
                    );
                    if table.stocks.shortfall(problem, cache).is_some() {
                        table.remove(problem, &lighter);
                        table.add(problem, trip);
                        break;
                    }
                    trip = lighter;
                }
            }
        }
    }
}
