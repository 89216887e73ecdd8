//! Why a plan leaves a visit out.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Plan, paper};
use crate::flight::{Commitments, Network, Obstacles, Reach, Stops, supplies};
use crate::model::Site;
use crate::units::Mass;

/// A research point with visits that a plan does not make.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unserved {
    pub(crate) point: Arc<Site>,
    /// How many of its visits are left out.
    pub visits: u32,
    pub(crate) cause: Cause,
}

impl Unserved {
    /// The research point.
    pub fn point(&self) -> &Site {
        &self.point
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Cause {
    /// With these lifted, one more visit could be served.
    Blocked(Obstacles),
    /// It could be flown, but the plan has no flight for it.
    NotPlanned,
    /// It could be flown only through two caches, which the method does not try.
    NeedsTwoCaches,
    /// Every aircraft's base is out of use.
    NoAircraft,
}

/// Without `two_caches`, the plan is by one of the paper's methods, and only its flights are tried.
pub(super) fn explain(network: &Network, plan: &Plan, two_caches: bool) -> Vec<Unserved> {
    let left_out =
        |(index, point): (usize, &Arc<Site>)| (index, point.visits.saturating_sub(plan.flights_to(point).len() as u32));
    let left_out: Vec<(usize, u32)> =
        network.scenario.points.iter().enumerate().map(left_out).filter(|&(_, visits)| visits > 0).collect();
    if left_out.is_empty() {
        return Vec::new();
    }
    let only = network.scenario.home_aircraft().filter(|_| !two_caches && !network.scenario.is_paper_model());
    let narrowed = only.map(|aircraft| Network::new(&paper::narrowed(&network.scenario, aircraft)));
    let (network, caches) = (narrowed.as_ref().unwrap_or(network), plan.caches());
    let taken = Commitments {
        supplies: if only.is_some() {
            supplies(&network.scenario)
        } else {
            caches.iter().map(|cache| cache.supply).collect()
        },
        drawn: caches.iter().map(|cache| cache.draw).collect(),
        drums: caches
            .iter()
            .map(|it| (it.site.stock_drums + it.drums_delivered).saturating_sub(it.drums_sent_on))
            .collect(),
        hours: (only.unwrap_or(0)..plan.scenario.settings.fleet.len())
            .map(|aircraft| plan.totals_of(Some(aircraft)).hours())
            .collect(),
    };
    let least = network
        .scenario
        .is_paper_model()
        .then(|| Commitments { drawn: committed_stock(network, plan, two_caches), ..taken.clone() });
    let reach = Reach::new(network);
    let explain = |&(point, visits): &(usize, u32)| {
        // If a better plan would find it the stock, say what this one lacks.
        let found = least
            .iter()
            .chain([&taken])
            .map(|taken| reach.obstacles(point, two_caches, taken))
            .find(|it| it.as_ref().is_none_or(|it| !it.is_empty()));
        let is_in_wider_range = || reach.obstacles(point, true, &taken).is_some_and(|it| !it.is_out_of_range());
        let cause = match found {
            None => Cause::NotPlanned,
            Some(None) => Cause::NoAircraft,
            Some(Some(found)) if !two_caches && found.is_out_of_range() && is_in_wider_range() => Cause::NeedsTwoCaches,
            Some(Some(mut found)) => {
                let aircraft = found.season_hours.iter_mut().map(|(aircraft, _)| aircraft).chain([&mut found.aircraft]);
                aircraft.for_each(|aircraft| *aircraft = only.unwrap_or(*aircraft));
                Cause::Blocked(found)
            }
        };
        Unserved { point: Arc::clone(&network.scenario.points[point]), visits, cause }
    };
    left_out.par_iter().with_min_len(64).map(explain).collect()
}

/// In the paper's model: the draw at each stop that the plan's visits could not take from a cache that can be restocked.
fn committed_stock(network: &Network, plan: &Plan, two_caches: bool) -> Vec<Mass> {
    let is_scarce = |stop: usize| network.stops[stop].supply.is_stock_only();
    let mut committed = vec![Mass::ZERO; network.stops.len()];
    for (index, point) in network.scenario.points.iter().enumerate() {
        for flight in plan.flights_to(point) {
            let [outbound, inbound] = flight.stop_names().map(|name| network.scenario.cache_called(name?));
            let stops = Stops { outbound, inbound };
            let Some(route) = network.route(index, stops).filter(|_| stops.iter().any(is_scarce)) else { continue };
            let mut has_other_way = false;
            network.for_each_route(index, two_caches, |other| has_other_way |= !other.stops.iter().any(is_scarce));
            let outbound = flight.outbound().map_or(Mass::ZERO, |(_, draw)| draw);
            let draws = if stops.iter().all(is_scarce) { route.draws(outbound) } else { route.least_draws() };
            draws.filter(|_| !has_other_way).for_each(|(stop, draw)| committed[stop] += draw);
        }
    }
    committed
}
