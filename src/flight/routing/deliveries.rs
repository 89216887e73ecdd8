//! Every stocking flight worth flying, and what a pound of fuel costs at each cache by the best of them.

use std::sync::Arc;

use super::{Atlas, Breadth, Craft, Errand, Router, Sortie, Tariff};
use crate::model::{Call, Itinerary, Scenario};
use crate::units::Mass;

/// With more ways through the stops than this, or more loads, only the likeliest are tried.
const MOST_WAYS: f64 = 3000.0;
const MOST_LOADS: u64 = 64;
/// Once listing every way has taken this many steps, about a tenth of a second, the farther caches get only the likeliest.
const MOST_WORK: usize = 6_000_000;
/// Loads tried for each aircraft and cache in a large network.
const FEW_LOADS: u64 = 12;

pub(crate) struct Deliveries {
    /// For each depot.
    pub options: Vec<Vec<Arc<Sortie>>>,
    /// Pounds burned for each pound drawn at each depot: nothing for bulk fuel, and infinite where it cannot go on being restocked.
    pub prices: Vec<f64>,
    /// The flight that sets each cache's price.
    pub best: Vec<Option<Arc<Sortie>>>,
    /// The caches, in the order in which they can be filled.
    pub nearest_first: Vec<usize>,
    /// Whether no flight that a best plan may need is left out.
    pub is_complete: bool,
}

impl Deliveries {
    /// Also strikes the caches that have no fuel and can get none from each aircraft's stops, and grounds those based there.
    /// For prices alone, a quick `breadth` will do.
    pub fn new(scenario: &Scenario, atlas: &mut Atlas, breadth: Breadth) -> Self {
        let depots = atlas.stock.len();
        let from_home = |depot: usize| atlas.miles(atlas.place_of_depot(depots - 1), atlas.place_of_depot(depot));
        let distances: Vec<f64> = (0..depots).map(from_home).collect();
        let mut nearest_first: Vec<usize> = (0..depots).filter(|&depot| !atlas.is_bulk(depot)).collect();
        nearest_first.sort_by(|&a, &b| distances[a].total_cmp(&distances[b]));
        let prices = (0..depots).map(|depot| if atlas.is_bulk(depot) { 0.0 } else { f64::INFINITY }).collect();
        let mut all = Self {
            options: vec![Vec::new(); depots],
            prices,
            best: vec![None; depots],
            nearest_first,
            is_complete: true,
        };
        let mut router = Router::default();
        router.work = if breadth == Breadth::All { 0 } else { MOST_WORK };
        for cache in all.nearest_first.clone() {
            let may_supply = |depot: usize| atlas.is_bulk(depot) || distances[depot] < distances[cache];
            let mut found = Vec::new();
            for (craft, _) in
                atlas.fleet().filter(|&(craft, base)| may_supply(base) && craft.lands[atlas.place_of_depot(cache)])
            {
                let stops: Vec<usize> = craft.stops.iter().copied().filter(|&stop| may_supply(stop)).collect();
                for calls in all.ways(scenario, atlas, craft, cache, &stops, &mut router) {
                    router.work += 100 + 3 * found.len();
                    Sortie::new(atlas, Itinerary::new(craft.index, calls)).join((), &mut found, atlas);
                }
            }
            all.is_complete &= !router.has_overflowed && !found.iter().any(|(sortie, ())| sortie.is_partial);
            all.options[cache] = found.into_iter().map(|(sortie, ())| Arc::new(sortie)).collect();
            for sortie in &all.options[cache] {
                let drums = sortie.itinerary.delivery().map_or(0, |(_, drums)| drums);
                let price = cost_of(sortie, atlas, &all.prices) / (drums as f64 * atlas.drum);
                if price < all.prices[cache] {
                    (all.prices[cache], all.best[cache]) = (price, Some(Arc::clone(sortie)));
                }
            }
            if atlas.stock[cache] == 0.0 && all.options[cache].is_empty() {
                for craft in &mut atlas.crafts {
                    craft.stops.retain(|&stop| stop != cache);
                    craft.base = craft.base.filter(|&base| base != cache);
                }
            }
        }
        all
    }

    fn ways(
        &mut self,
        scenario: &Scenario,
        atlas: &Atlas,
        craft: &Craft,
        cache: usize,
        stops: &[usize],
        router: &mut Router,
    ) -> Vec<Vec<Call>> {
        let (aircraft, drum, base) =
            (scenario.aircraft(craft.index), scenario.settings.drum, craft.base.unwrap_or_default());
        let stops = if craft.calls.stocking_stops == 0 { &[] } else { stops };
        let direct = aircraft.drums_with(
            Mass::at_least(craft.burn(2.0 * atlas.miles(atlas.place_of_depot(base), atlas.place_of_depot(cache)), 2)),
            drum,
        );
        let most = if stops.is_empty() { direct } else { aircraft.drums_with(Mass::ZERO, drum) };
        let is_small = (stops.len() as f64).powi(2 * craft.calls.stocking_stops as i32) <= MOST_WAYS
            && (stops.is_empty() || router.work < MOST_WORK);
        // From bulk fuel and with no stop, a part load takes just what a full one does.
        let fewest = if stops.is_empty() && atlas.is_bulk(base) { most.max(1) } else { 1 };
        let step = (most + 1 - fewest).div_ceil(if is_small { MOST_LOADS } else { FEW_LOADS }).max(1);
        self.is_complete &= is_small && step == 1;
        let dearest = self.prices.iter().copied().filter(|price| price.is_finite()).fold(1.0, f64::max);
        let tariff = Tariff {
            burn: 1.0,
            depots: self.prices.iter().map(|price| price.min(2.0 * dearest)).collect(),
            hours: vec![0.0; atlas.crafts.len()],
        };
        let mut ways = Vec::new();
        for drums in (fewest..=most).rev().step_by(step as usize).chain((step > 1 && direct > 0).then_some(direct)) {
            let errand = Errand { craft, calls: &[Call::Deliver { cache, drums }], stops };
            router.route(
                atlas,
                &errand,
                &tariff,
                if is_small { Breadth::All } else { Breadth::Quick },
                f64::INFINITY,
                |_, calls| ways.push(calls),
            );
        }
        ways
    }
}

/// What a stocking flight burns, with the fuel and drums that it takes from other caches at `prices` a pound.
pub(crate) fn cost_of(sortie: &Sortie, atlas: &Atlas, prices: &[f64]) -> f64 {
    let drums = sortie.source(atlas).map_or(0.0, |(base, drums)| drums as f64 * atlas.drum * prices[base]);
    sortie.burn + sortie.cheapest_loading(prices).0 + drums
}
