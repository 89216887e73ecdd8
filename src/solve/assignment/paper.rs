//! The three methods of Dietz and Shekhar. Each gives a visit one cache, used once or both ways.

use super::{Budget, Demand, Outcome, Pick, Problem, Progress, Rank};
use crate::flight::Route;
use crate::measure::Cost;
use crate::units::Mass;

/// Combinations tried between looks at the clock.
const STEPS_PER_CHECK: u64 = 1 << 14;

/// Section 3.1: the cache with the least route fuel.
pub(super) fn research_only(problem: &Problem) -> Vec<Pick> {
    by_rule(problem, |_, route| route.fuel)
}

/// Section 3.2: the least route fuel plus the stocking flights that this point alone would need.
pub(super) fn independent(problem: &Problem) -> Vec<Pick> {
    by_rule(problem, |demand, route| {
        let visits = u64::from(demand.visits);
        let stocking = cache_of(route)
            .and_then(|cache| problem.depots.stocking_fuel(cache, route.draw * visits));
        route.fuel * visits + stocking.unwrap_or(Mass::ZERO)
    })
}

fn cache_of(route: &Route) -> Option<usize> {
    route.stops.iter().next()
}

/// Gives each visit its cheapest route that still has fuel.
///
/// Stock that cannot be topped up goes first to visits with no other way, smallest draw first.
fn by_rule(problem: &Problem, cost: impl Fn(&Demand, &Route) -> Mass) -> Vec<Pick> {
    let depots = &problem.depots;
    let is_scarce =
        |route: &Route| cache_of(route).is_some_and(|cache| depots.supplies[cache].is_stock_only());
    let mut order: Vec<usize> = (0..problem.demands.len()).collect();
    order.sort_by_cached_key(|&index| {
        let routes = &problem.demands[index].one_cache;
        (
            !routes.iter().all(is_scarce),
            routes.iter().map(|route| route.draw).min(),
        )
    });
    let mut drawn = vec![Mass::ZERO; depots.supplies.len()];
    let mut picks = Vec::new();
    for index in order {
        let demand = &problem.demands[index];
        for _ in 0..demand.visits {
            let has_fuel = |route: &&Route| {
                !is_scarce(route)
                    || cache_of(route)
                        .is_some_and(|at| depots.flights(at, drawn[at] + route.draw).is_some())
            };
            let Some(route) = demand
                .one_cache
                .iter()
                .filter(has_fuel)
                .min_by_key(|route| cost(demand, route))
            else {
                break;
            };
            if let Some(cache) = cache_of(route) {
                drawn[cache] += route.draw;
            }
            picks.push(Pick {
                demand: index,
                route: *route,
            });
        }
    }
    picks
}

/// Section 3.3: every combination of the routes that pass the filter, like the wheels of an odometer.
pub(super) fn exhaustive(problem: &Problem, mut best: Outcome, budget: &Budget) -> Outcome {
    let mut odometer = Odometer::new(problem);
    best.bound = problem.price_bound();
    for step in 1_u64.. {
        if odometer.rank().is_some_and(|rank| rank < best.rank) {
            best = Outcome {
                bound: best.bound,
                ..problem.unproven(odometer.picks())
            };
        }
        if !odometer.advance() {
            best.bound = Some(best.rank);
            break;
        }
        if step % STEPS_PER_CHECK == 0 {
            budget.report(Progress {
                fuel: best.rank.cost.in_fuel(),
                lower_bound: best
                    .claim()
                    .unwrap_or_default()
                    .lower_bound
                    .map(Cost::in_fuel),
            });
            if budget.is_spent() {
                break;
            }
        }
    }
    best
}

/// One visit's routes. The position past the last leaves the visit out.
struct Wheel<'a> {
    demand: usize,
    routes: &'a [Route],
    positions: usize,
    at: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Entry {
    Add,
    Remove,
}

struct Odometer<'a> {
    problem: &'a Problem,
    wheels: Vec<Wheel<'a>>,
    draws: Vec<Mass>,
    route_fuel: Mass,
    unserved: u64,
}

impl<'a> Odometer<'a> {
    fn new(problem: &'a Problem) -> Self {
        let mut wheels = Vec::new();
        for (index, demand) in problem.demands.iter().enumerate() {
            let routes = &demand.shortlist[..];
            let positions = routes.len() + usize::from(demand.may_go_without(&problem.depots));
            wheels.extend((0..demand.visits).map(|_| Wheel {
                demand: index,
                routes,
                positions,
                at: 0,
            }));
        }
        // Wheels that cannot turn go last, where the carry seldom reaches.
        wheels.sort_by_key(|wheel| wheel.positions == 1);
        let draws = vec![Mass::ZERO; problem.depots.supplies.len()];
        let mut odometer = Self {
            problem,
            wheels,
            draws,
            route_fuel: Mass::ZERO,
            unserved: problem.visits(),
        };
        for wheel in 0..odometer.wheels.len() {
            odometer.count(wheel, Entry::Add);
        }
        odometer
    }

    /// Adds a wheel's route to the totals, or takes it off.
    fn count(&mut self, wheel: usize, entry: Entry) {
        let add = entry == Entry::Add;
        let Some(route) = self.wheels[wheel].routes.get(self.wheels[wheel].at) else {
            return;
        };
        let signed = |mass: Mass| if add { mass } else { Mass::ZERO - mass };
        self.route_fuel += signed(route.fuel);
        self.unserved = if add {
            self.unserved - 1
        } else {
            self.unserved + 1
        };
        if let Some(cache) = cache_of(route) {
            self.draws[cache] += signed(route.draw);
        }
    }

    /// Moves to the next combination. False once all have been seen.
    fn advance(&mut self) -> bool {
        (0..self.wheels.len()).any(|index| {
            self.count(index, Entry::Remove);
            let wheel = &mut self.wheels[index];
            wheel.at = (wheel.at + 1) % wheel.positions;
            self.count(index, Entry::Add);
            self.wheels[index].at > 0
        })
    }

    fn rank(&self) -> Option<Rank> {
        let stocking = self
            .draws
            .iter()
            .enumerate()
            .map(|(depot, &draw)| self.problem.depots.stocking_fuel(depot, draw));
        Some(Rank {
            by_priority: 0,
            unserved: self.unserved,
            cost: Cost::of_burning(self.route_fuel + stocking.sum::<Option<Mass>>()?),
        })
    }

    fn picks(&self) -> Vec<Pick> {
        self.wheels
            .iter()
            .filter_map(|wheel| {
                Some(Pick {
                    demand: wheel.demand,
                    route: *wheel.routes.get(wheel.at)?,
                })
            })
            .collect()
    }
}
