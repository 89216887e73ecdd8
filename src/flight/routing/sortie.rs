//! A flight that can be flown, with what it takes from the season.

use super::Atlas;
use super::tank::{MOST_PRICES, Tank};
use crate::model::{Call, Itinerary};

/// Pounds drawn at each cache that gives any, in order of the cache.
pub(crate) type Draws = Vec<(usize, f64)>;

const SAME_LB: f64 = 1e-7;

#[derive(Clone, Debug)]
pub(crate) struct Sortie {
    pub itinerary: Itinerary,
    /// In pounds.
    pub burn: f64,
    /// In the air.
    pub hours: f64,
    /// One for each order of preference among its caches. Any loading worth using is a mix of them.
    pub loadings: Vec<Draws>,
    /// Whether it calls at so many caches that some orders were left out.
    pub is_partial: bool,
}

impl Sortie {
    pub fn new(atlas: &Atlas, itinerary: Itinerary) -> Self {
        let craft = &atlas.crafts[itinerary.aircraft];
        let miles = atlas.length(&itinerary);
        let stops =
            legs(atlas, &itinerary).filter_map(|(from, _)| if let Call::Refuel(depot) = from { depot } else { None });
        let mut caches: Vec<usize> = stops.filter(|&depot| !atlas.is_bulk(depot)).collect();
        caches.sort_unstable();
        caches.dedup();
        let has_bulk = legs(atlas, &itinerary)
            .any(|(from, _)| matches!(from, Call::Refuel(it) if atlas.is_bulk(atlas.depot_number(it))));
        let is_partial = caches.len() > MOST_PRICES;
        let mut loadings: Vec<Draws> = Vec::new();
        for order in if is_partial { vec![caches.clone()] } else { permutations(&caches) } {
            let mut prices = vec![0.0; if order.is_empty() { 0 } else { atlas.stock.len() }];
            order.iter().zip(1..).for_each(|(&cache, rank)| prices[cache] = f64::from(rank));
            let draws = if order.is_empty() { Draws::new() } else { cheapest_draws(atlas, &itinerary, &prices) };
            if !loadings.iter().any(|other| is_within(other, &draws)) {
                loadings.push(draws);
            }
        }
        let is_partial = is_partial || (has_bulk && caches.len() == MOST_PRICES);
        Self {
            burn: craft.burn(miles, itinerary.calls.len() + 1),
            hours: miles / craft.knots,
            itinerary,
            loadings,
            is_partial,
        }
    }

    /// The loading that costs least at `prices` a pound, and that cost.
    pub fn cheapest_loading(&self, prices: &[f64]) -> (f64, Draws) {
        let cost = |draws: &Draws| draws.iter().map(|&(cache, pounds)| pounds * prices[cache]).sum::<f64>();
        let cheapest = self.loadings.iter().min_by(|a, b| cost(a).total_cmp(&cost(b))).cloned().unwrap_or_default();
        (cost(&cheapest), cheapest)
    }

    /// The cache whose drums it takes, if it is a stocking flight from a base that has only so many.
    pub fn source(&self, atlas: &Atlas) -> Option<(usize, u64)> {
        let base = atlas.crafts[self.itinerary.aircraft].base.filter(|&base| !atlas.is_bulk(base))?;
        Some((base, self.itinerary.delivery()?.1))
    }

    /// Whether it could stand in for `other`, which is to the same places, in any plan.
    fn dominates(&self, other: &Self, atlas: &Atlas) -> bool {
        let aircraft = self.itinerary.aircraft;
        let drums = |sortie: &Self| sortie.itinerary.delivery().map(|(_, drums)| drums);
        self.burn <= other.burn + SAME_LB
            && (atlas.crafts[aircraft].season_hours.is_infinite()
                || (aircraft == other.itinerary.aircraft && self.hours <= other.hours + SAME_LB))
            && drums(self) >= drums(other)
            && self.source(atlas).is_none_or(|source| Some(source) == other.source(atlas))
            && other.loadings.iter().all(|theirs| self.loadings.iter().any(|own| is_within(own, theirs)))
    }

    /// Adds it to sorties for the same places, unless one dominates it, and drops those that it dominates.
    pub fn join<T>(self, tag: T, rivals: &mut Vec<(Self, T)>, atlas: &Atlas) {
        if !rivals.iter().any(|(rival, _)| rival.dominates(&self, atlas)) {
            rivals.retain(|(rival, _)| !self.dominates(rival, atlas));
            rivals.push((self, tag));
        }
    }
}

impl Atlas {
    /// In nautical miles.
    pub fn length(&self, itinerary: &Itinerary) -> f64 {
        legs(self, itinerary).map(|(_, miles)| miles).sum()
    }
}

/// The start and the length of each leg.
fn legs(atlas: &Atlas, itinerary: &Itinerary) -> impl Iterator<Item = (Call, f64)> {
    let base = atlas.refuel_call(atlas.crafts[itinerary.aircraft].base.unwrap_or_default());
    let calls = itinerary.calls.iter().copied();
    let ends = std::iter::once(base).chain(calls.clone()).zip(calls.chain([base]));
    ends.map(|(from, to)| (from, atlas.miles(atlas.place_of(from), atlas.place_of(to))))
}

/// What a flight draws from caches when it loads as cheaply as it can.
pub(crate) fn cheapest_draws(atlas: &Atlas, itinerary: &Itinerary, prices: &[f64]) -> Draws {
    let (craft, mut tank, mut draws) = (&atlas.crafts[itinerary.aircraft], Tank::default(), Draws::new());
    for ((from, miles), ceiling) in legs(atlas, itinerary).zip(atlas.ceilings(craft, &itinerary.calls)) {
        match from {
            Call::Refuel(depot) => tank.fill(atlas.depot_number(depot), prices, ceiling),
            _ => tank.cut_to(ceiling),
        }
        tank.burn(craft.burn(miles, 1), |depot, pounds| {
            match draws.binary_search_by_key(&depot, |&(cache, _)| cache) {
                Ok(at) => draws[at].1 += pounds,
                Err(at) if pounds > 0.0 && !atlas.is_bulk(depot) => draws.insert(at, (depot, pounds)),
                Err(_) => {}
            }
        });
    }
    draws
}

fn is_within(draws: &Draws, limits: &Draws) -> bool {
    draws
        .iter()
        .all(|&(cache, pounds)| pounds <= SAME_LB + limits.iter().find(|it| it.0 == cache).map_or(0.0, |it| it.1))
}

fn permutations(items: &[usize]) -> Vec<Vec<usize>> {
    items.iter().fold(vec![Vec::new()], |orders, &item| {
        let insertions =
            |order: Vec<usize>| (0..=order.len()).map(move |at| [&order[..at], &[item], &order[at..]].concat());
        orders.into_iter().flat_map(insertions).collect()
    })
}
