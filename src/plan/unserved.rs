//! Why a plan leaves a visit out.

use std::sync::Arc;

use super::Plan;
use crate::flight::{Network, OutOfRange, Route, Stops, drums_for};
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
    Range(OutOfRange),
    /// It is in range, and these further drums would serve one more visit.
    Stock(Vec<(Arc<Site>, u64)>),
    /// It could be flown, but the plan has no flight for it.
    NotPlanned,
    /// It could be flown only through two caches, which the method does not try.
    NeedsTwoCaches,
}

pub(super) fn explain(network: &Network, plan: &Plan, two_caches: bool) -> Vec<Unserved> {
    let mut committed = None;
    let mut unserved = Vec::new();
    for (index, point) in network.scenario.points.iter().enumerate() {
        let visits = point.visits - plan.flights_to(point).len() as u32;
        if visits == 0 {
            continue;
        }
        let committed = committed.get_or_insert_with(|| committed_stock(network, plan, two_caches));
        let drawn: Vec<Mass> = plan.caches.iter().map(|cache| cache.draw).collect();
        let cause = match fewest_drums(network, index, two_caches, committed) {
            Some(drums) if !drums.is_empty() => Cause::Stock(drums),
            // A better plan would find it the stock. Say what this one lacks.
            Some(_) => (fewest_drums(network, index, two_caches, &drawn).filter(|drums| !drums.is_empty()))
                .map_or(Cause::NotPlanned, Cause::Stock),
            None if !two_caches && fewest_drums(network, index, true, &drawn).is_some() => Cause::NeedsTwoCaches,
            None => Cause::Range(network.out_of_range(index, two_caches)),
        };
        unserved.push(Unserved { point: Arc::clone(point), visits, cause });
    }
    unserved
}

/// The draw at each stop that the plan's visits could not take from a cache that can be restocked.
fn committed_stock(network: &Network, plan: &Plan, two_caches: bool) -> Vec<Mass> {
    let is_scarce = |stop: usize| network.stops[stop].supply.is_stock_only();
    let mut committed = vec![Mass::ZERO; network.stops.len()];
    for (index, point) in network.scenario.points.iter().enumerate() {
        for flight in plan.flights_to(point) {
            let [outbound, inbound] = flight.stop_names().map(|name| network.stop_called(name?));
            let stops = Stops { outbound, inbound };
            let Some(route) = network.route(index, stops).filter(|_| stops.iter().any(is_scarce)) else { continue };
            let mut has_other_way = false;
            network.for_each_route(index, two_caches, |other| has_other_way |= !other.stops.iter().any(is_scarce));
            let draws = if stops.iter().all(is_scarce) { route.draws(flight.draws()[0]) } else { route.least_draws() };
            draws.filter(|_| !has_other_way).for_each(|(stop, draw)| committed[stop] += draw);
        }
    }
    committed
}

/// The fewest further drums that would let a visit be flown on top of `drawn`. `None` if it is out of range.
fn fewest_drums(network: &Network, point: usize, two_caches: bool, drawn: &[Mass]) -> Option<Vec<(Arc<Site>, u64)>> {
    let lacking = |route: &Route, outbound: Mass| {
        route.draws(outbound).filter_map(|(stop, draw)| {
            let supply = network.stops[stop].supply;
            let drums = drums_for(&network.scenario, drawn[stop] + draw).saturating_sub(supply.stock());
            (supply.is_stock_only() && drums > 0).then_some((stop, drums))
        })
    };
    let mut best: Option<((u64, Mass), Route, Mass)> = None;
    network.for_each_route(point, two_caches, |route| {
        for outbound in [route.outbound_draw.0, route.outbound_draw.1] {
            let cost = (lacking(&route, outbound).map(|(_, drums)| drums).sum(), route.fuel);
            if best.is_none_or(|best| cost < best.0) {
                best = Some((cost, route, outbound));
            }
        }
    });
    let (_, route, outbound) = best?;
    Some(lacking(&route, outbound).map(|(stop, drums)| (Arc::clone(&network.stops[stop].site), drums)).collect())
}
