//! Chooses a day and a loading for one route, and estimates what it adds to a plan.

use std::sync::Arc;

use fastrand::Rng;

use super::DatedProblem;
use super::routes::{Route, RouteBook};
use super::stocks::{Room, TOLERANCE_LB};
use super::timetable::{Timetable, Trip};
use crate::chance::Draw;
use crate::flight::routing::Draws;
use crate::measure::Pounds;
use crate::model::{Day, Span};

/// A week after the last flight and the last stated date, one day is like the next.
const QUIET_DAYS: Day = 8;

/// The day that a flight is put nearest to, of those that cost the same.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Aim {
    Early,
    Late,
    Anywhere,
    Near(Day),
}

/// What one step of the search prefers. It is drawn afresh for each, since no one choice suits every plan.
pub(super) struct Bias {
    pub aim: Aim,
    /// For each depot: what a pound costs that is there, and one that must be brought.
    pub prices: Vec<[f64; 2]>,
    /// Whether fuel that must be brought is charged in whole stocking flights.
    pub counts_flights: bool,
    /// For each aircraft, what its flying is multiplied by.
    pub aircraft: Vec<f64>,
    /// The share by which each estimate is blurred.
    pub noise: f64,
}

/// A flight that could join a plan, and about what that would cost.
pub(super) struct Offer {
    pub cost: f64,
    pub trip: Trip,
    pub replaces: Option<Arc<Trip>>,
    /// Whether drums must be brought for it, which may fail.
    pub is_short: bool,
}

/// Makes the changes to a timetable. Each thread has one.
pub(super) struct Planner<'a> {
    pub problem: &'a DatedProblem,
    pub book: RouteBook<'a>,
    pub random: Rng,
    pub bias: Bias,
    /// What an hour of overtime costs, while that is allowed.
    pub overtime_price: Option<f64>,
}

impl<'a> Planner<'a> {
    pub fn new(problem: &'a DatedProblem, seed: u64) -> Self {
        Self {
            problem,
            book: RouteBook::new(problem),
            random: Rng::with_seed(seed),
            bias: Self::plain_bias(problem),
            overtime_price: None,
        }
    }

    pub fn may_fly(&self, table: &Timetable, route: &Route, day: Day) -> bool {
        let rules = if self.overtime_price.is_some() {
            &self.problem.eased_rules
        } else {
            &self.problem.rules
        };
        table.diary.allows(rules, route.outing(), day)
    }

    pub fn plain_bias(problem: &DatedProblem) -> Bias {
        let pound = problem.cost_of_a_pound();
        let prices = problem
            .tables
            .restocking
            .iter()
            .map(|&(price, _)| [0.01 * price.min(1.0) * pound, price * pound]);
        Bias {
            aim: Aim::Early,
            prices: prices.collect(),
            counts_flights: false,
            aircraft: vec![1.0; problem.rules.crews.len()],
            noise: 0.0,
        }
    }

    pub fn draw_bias(&mut self) {
        let random = &mut self.random;
        let mut bias = Self::plain_bias(self.problem);
        bias.aim = [
            Aim::Early,
            Aim::Early,
            Aim::Anywhere,
            Aim::Anywhere,
            Aim::Late,
        ][random.index(5)];
        bias.counts_flights = random.chance(0.4);
        bias.noise = [0.0, 0.0, 0.1, 0.5][random.index(4)];
        let (saves_stock, blurs_prices) = (random.chance(0.5), random.chance(0.5));
        for [there, brought] in &mut bias.prices {
            *there *= if saves_stock {
                100.0 * random.f64()
            } else {
                1.0
            };
            *brought *= if blurs_prices {
                0.05 + 2.0 * random.f64()
            } else {
                1.0
            };
        }
        if bias.aircraft.len() > 1 && random.chance(0.25) {
            let shunned = random.index(bias.aircraft.len());
            bias.aircraft[shunned] = 1.0 + 4.0 * random.f64();
        }
        self.bias = bias;
    }

    /// The days of `span`, the nearest to `aim` first.
    pub fn days(
        &mut self,
        table: &Timetable,
        span: Span,
        aim: Aim,
    ) -> impl Iterator<Item = Day> + use<> {
        let latest = span
            .last
            .min(table.last_day().max(self.problem.last_stated_day))
            .max(span.first);
        let centre = match aim {
            Aim::Early => span.first,
            Aim::Late => latest,
            Aim::Anywhere => self.random.i32(span.first..=latest),
            Aim::Near(day) => day.min(span.last).max(span.first),
        };
        let farthest = if span.is_empty() {
            -1
        } else {
            (span.last - centre).max(centre - span.first)
        };
        let both_ways = (0..=farthest)
            .flat_map(move |away| [Some(centre + away), (away > 0).then_some(centre - away)]);
        both_ways.flatten().filter(move |&day| span.has(day))
    }

    /// The cheapest day in `span` for `route`.
    pub fn offer(
        &mut self,
        table: &Timetable,
        route: &Arc<Route>,
        span: Span,
        aim: Aim,
    ) -> Option<Offer> {
        let problem = self.problem;
        let span = span.and(route.span);
        if span.is_empty() || !table.has_hours_for(problem, route) {
            return None;
        }
        let rooms = self.rooms(table, route);
        let quiet_from = table
            .last_day()
            .max(problem.last_stated_day)
            .max(span.first)
            + QUIET_DAYS;
        let mut best: Option<(f64, Day, Draws, bool)> = None;
        let mut tried: Vec<Day> = Vec::new();
        let is_by_the_day = problem.minimises_cost()
            && problem
                .scenario
                .aircraft(route.flight().aircraft)
                .tariff
                .is_by_the_day();
        let reach = 2 * (quiet_from - span.first) as usize;
        for (count, day) in self.days(table, span, aim).enumerate() {
            if count > reach && (best.is_some() || !tried.is_empty()) {
                break;
            }
            if !problem.rules.is_day_for(route.flight(), day) {
                continue;
            }
            let has_same_room =
                |&other: &Day| rooms.iter().all(|(_, room)| room.on(other) == room.on(day));
            if (!is_by_the_day && tried.iter().rev().any(has_same_room))
                || !self.may_fly(table, route, day)
            {
                continue;
            }
            let (of_fuel, draws, is_short) = self.best_loading(route, &rooms, day);
            let of_overtime = self.overtime_price.map_or(0.0, |price| {
                price
                    * table
                        .diary
                        .overtime_with(&problem.rules, route.outing(), day)
            });
            let cost = of_fuel
                + of_overtime
                + if is_by_the_day {
                    self.cost_of_day(table, route, day)
                } else {
                    0.0
                };
            if cost < best.as_ref().map_or(f64::INFINITY, |best| best.0 - 1e-9) {
                best = Some((cost, day, draws, is_short));
            }
            if of_overtime > 0.0 {
                continue;
            }
            if !is_short && !is_by_the_day {
                break;
            }
            tried.push(day);
        }
        let (extra, day, draws, is_short) = best?;
        let cost = route.cost * self.bias.aircraft[route.flight().aircraft] + extra;
        Some(Offer {
            cost,
            trip: Trip {
                route: Arc::clone(route),
                day,
                draws,
                lock: None,
            },
            replaces: None,
            is_short,
        })
    }

    /// The estimate for a trip that has just been taken out of `table`.
    pub fn worth(&self, table: &Timetable, trip: &Trip) -> f64 {
        let of_fuel: f64 = trip
            .draws
            .iter()
            .map(|&(cache, pounds)| pounds.0 * self.bias.prices[cache][0])
            .sum();
        let of_day = if self.problem.minimises_cost() {
            self.cost_of_day(table, &trip.route, trip.day)
        } else {
            0.0
        };
        trip.route.cost * self.bias.aircraft[trip.aircraft()] + of_fuel + of_day
    }

    /// What it adds to its aircraft's charges by the day.
    fn cost_of_day(&self, table: &Timetable, route: &Route, day: Day) -> f64 {
        let aircraft = route.flight().aircraft;
        let of_day = |hours| {
            self.problem
                .scenario
                .aircraft(aircraft)
                .tariff
                .of_day(hours)
                .total()
        };
        let hours = table.diary.air_hours(aircraft, day);
        let more_days = table
            .diary
            .hire(aircraft)
            .map_or(1, |hire| (hire.first - day).max(day - hire.last).max(0));
        of_day(hours + route.sortie.hours.0) - of_day(hours) + f64::from(more_days) * of_day(0.0)
    }

    /// At each cache that it could take fuel or drums from.
    pub fn rooms<'t>(&self, table: &'t Timetable, route: &Route) -> Vec<(usize, &'t Room)> {
        let drawn_on = route
            .sortie
            .loadings
            .iter()
            .flatten()
            .map(|&(cache, _)| cache);
        let mut caches: Vec<usize> = drawn_on
            .chain(route.sortie.drum_source(self.problem.data()))
            .collect();
        caches.sort_unstable();
        caches.dedup();
        caches
            .into_iter()
            .map(|cache| (cache, table.stocks.room(self.problem, cache)))
            .collect()
    }

    /// Its cost, its draws, and whether they need more drums than are there. It may be a mix of two loadings.
    pub fn best_loading(
        &self,
        route: &Route,
        rooms: &[(usize, &Room)],
        day: Day,
    ) -> (f64, Draws, bool) {
        let data = self.problem.data();
        let room_at = |cache: usize, room: &Room| {
            let is_source = route.sortie.drum_source(data) == Some(cache);
            room.on(day).max(0.0)
                - if is_source {
                    data.drum.0 * route.sortie.drums() as f64
                } else {
                    0.0
                }
        };
        let rooms: Vec<(usize, f64)> = rooms
            .iter()
            .map(|(cache, room)| (*cache, room_at(*cache, room)))
            .collect();
        let priced = |draws: Draws| {
            let (mut cost, mut is_short) = (0.0, false);
            for &(cache, room) in &rooms {
                let ([there, brought], drawn) = (self.bias.prices[cache], drawn_at(&draws, cache));
                cost += there * drawn;
                if drawn > room + TOLERANCE_LB {
                    let (_, load) = self.problem.tables.restocking[cache];
                    let lacking = drawn - room;
                    let in_flights = self.bias.counts_flights && load > 0.0;
                    cost += brought
                        * if in_flights {
                            (lacking / load).ceil() * load
                        } else {
                            lacking
                        };
                    is_short = true;
                }
            }
            (cost, draws, is_short)
        };
        let by_cost = |a: &(f64, Draws, bool), b: &(f64, Draws, bool)| a.0.total_cmp(&b.0);
        let loadings = &route.sortie.loadings;
        let best = loadings
            .iter()
            .cloned()
            .map(priced)
            .min_by(by_cost)
            .unwrap_or_default();
        if !best.2 {
            return best;
        }
        let mixes = loadings.iter().flat_map(|other| {
            rooms
                .iter()
                .filter_map(|&(cache, room)| mix_drawing(&best.1, other, cache, room))
        });
        let best_mix = mixes.map(priced).min_by(by_cost);
        best_mix.filter(|mix| mix.0 < best.0).unwrap_or(best)
    }
}

fn drawn_at(draws: &Draws, cache: usize) -> f64 {
    draws
        .iter()
        .find(|&&(at, _)| at == cache)
        .map_or(0.0, |&(_, pounds)| pounds.0)
}

/// The mix of two loadings that draws just `wanted` pounds at `cache`, if that lies between them.
fn mix_drawing(one: &Draws, other: &Draws, cache: usize, wanted: f64) -> Option<Draws> {
    let [first, last] = [one, other].map(|draws| drawn_at(draws, cache));
    let share = (wanted - first) / (last - first);
    (share > 0.0 && share < 1.0).then(|| {
        let mut caches: Vec<usize> = one.iter().chain(other).map(|&(cache, _)| cache).collect();
        caches.sort_unstable();
        caches.dedup();
        let mixed = |cache| {
            Pounds::new(drawn_at(one, cache) * (1.0 - share) + drawn_at(other, cache) * share)
        };
        caches
            .into_iter()
            .map(|cache| (cache, mixed(cache)))
            .collect()
    })
}
