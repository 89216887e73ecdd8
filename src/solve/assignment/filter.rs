//! Drops routes that no best plan needs: the paper's Lemmas 3.3.1 and 3.3.2, extended to stock on
//! hand, stations and two-cache routes.

use super::{Coverage, Demand, Depots};
use crate::flight::{Route, Supply};
use crate::units::Mass;

/// Nudges a count of flights to the safe side of a rounding error.
const ROUNDING: f64 = 1e-9;

impl Demand {
    /// Filters `routes`, and keeps at most `most` of those that pass.
    pub fn new(depots: &Depots, visits: u32, routes: Vec<Route>, most: usize) -> Self {
        let one_cache: Vec<Route> = routes
            .iter()
            .filter(|route| !route.stops.is_two_cache())
            .copied()
            .collect();
        let safest = routes
            .iter()
            .map(|route| (depots.most_added(route), route))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let ceiling = safest.map_or(f64::INFINITY, |(added, _)| added);
        // Swapping a dropped route for the safest one saves more than it adds, whatever the other visits do.
        let worth_keeping = |route: &&Route| {
            depots.least_saved(route) <= ceiling && !is_dominated(route, &one_cache)
        };
        let mut shortlist: Vec<Route> = routes.iter().filter(worth_keeping).copied().collect();
        let mut coverage = Coverage::Whole;
        if shortlist.len() > most {
            shortlist.sort_by_cached_key(|route| Mass::from_pounds(depots.priced(route)));
            shortlist.truncate(most);
            shortlist.extend(
                safest
                    .map(|(_, route)| *route)
                    .filter(|route| !shortlist.contains(route)),
            );
            shortlist.shrink_to_fit();
            coverage = Coverage::Cheapest;
        }
        Self {
            visits,
            one_cache,
            shortlist,
            coverage,
        }
    }

    /// Whether every route needs stock that cannot be topped up, so that a best plan may leave a visit out.
    pub(super) fn may_go_without(&self, depots: &Depots) -> bool {
        self.shortlist
            .iter()
            .all(|route| depots.most_added(route).is_infinite())
    }

    /// Marks a demand whose routes were not all offered.
    pub fn partial(self) -> Self {
        Self {
            coverage: Coverage::Partial,
            ..self
        }
    }
}

/// Whether a route through one of the same caches burns no more and draws no more there.
/// Of two equal routes the first stands, so a single stop is outbound. `one_cache` is in order of stop.
fn is_dominated(route: &Route, one_cache: &[Route]) -> bool {
    let through = |stop: usize| {
        let first = one_cache.partition_point(|other| other.stops.iter().next() < Some(stop));
        one_cache[first..]
            .iter()
            .take_while(move |other| other.stops.iter().next() == Some(stop))
    };
    route.least_draws().any(|(stop, least)| {
        let order = |route: &Route| {
            (
                route.fuel,
                route.draw,
                route.stops.outbound.is_none(),
                route.stops,
            )
        };
        through(stop).any(|other| {
            other.fuel <= route.fuel && other.draw <= least && order(other) < order(route)
        })
    })
}

impl Depots {
    /// Lemma 3.3.1: taking this route adds at most its fuel and the flights for its draw alone.
    /// Stock is not counted on, since others may have taken it.
    pub(super) fn most_added(&self, route: &Route) -> f64 {
        self.at_best_split(route, |depot, draw| match self.supplies[depot] {
            Supply::Drums { per_flight: 0, .. } if draw > Mass::ZERO => f64::INFINITY,
            Supply::Drums {
                per_flight: load @ 1..,
                trip,
                ..
            } => trip.pounds() * (self.drums(draw) / load as f64 * (1.0 + ROUNDING)).ceil(),
            _ => 0.0,
        })
    }

    /// Lemma 3.3.2: giving this route up saves its fuel, and at each cache all but one of the flights
    /// for its least draw there. Stock is counted in full, since it may have had it all.
    fn least_saved(&self, route: &Route) -> f64 {
        let saved = route
            .least_draws()
            .map(|(depot, draw)| match self.supplies[depot] {
                Supply::Drums {
                    stock,
                    per_flight: load @ 1..,
                    trip,
                } => {
                    let flights =
                        ((self.drums(draw) - stock as f64) / load as f64 - ROUNDING).ceil();
                    trip.pounds() * (flights - 1.0).max(0.0)
                }
                _ => 0.0,
            });
        route.fuel.pounds() + saved.sum::<f64>()
    }

    /// A route's fuel, with its draw at the price of a full stocking flight. In pounds.
    pub(super) fn priced(&self, route: &Route) -> f64 {
        self.at_best_split(route, |depot, draw| {
            self.drum_price(depot) * self.drums(draw)
        })
    }

    /// No split makes a route cost more than this at those prices.
    pub(super) fn most_cost(&self, route: &Route) -> f64 {
        let dearest = route
            .stops
            .iter()
            .map(|depot| self.drum_price(depot))
            .fold(0.0, f64::max);
        route.fuel.pounds() + dearest * self.drums(route.draw)
    }

    /// What the drums on hand would cost to fly in, in pounds.
    pub(super) fn stock_value(&self) -> f64 {
        self.supplies
            .iter()
            .enumerate()
            .map(|(depot, supply)| self.drum_price(depot) * supply.stock() as f64)
            .sum()
    }

    fn drum_price(&self, depot: usize) -> f64 {
        match self.supplies[depot] {
            Supply::Drums {
                per_flight: load @ 1..,
                trip,
                ..
            } => trip.pounds() / load as f64,
            _ => 0.0,
        }
    }

    fn at_best_split(&self, route: &Route, cost: impl Fn(usize, Mass) -> f64) -> f64 {
        let with = |outbound: Mass| {
            route
                .draws(outbound)
                .map(|(depot, draw)| cost(depot, draw))
                .sum::<f64>()
        };
        route.fuel.pounds() + with(route.outbound_draw.0).min(with(route.outbound_draw.1))
    }
}
