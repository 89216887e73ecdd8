//! Makes research flights into a plan: stocks the caches, the farthest first, and drops what cannot be afforded.

use std::sync::Arc;

use crate::flight::routing::cost_of;
use crate::solve::routing::season::{Flown, Room, Season, Solution, TOLERANCE};

/// Of the flights at fault, one in so many is dropped before the caches are stocked again.
const DROPPED_AT_ONCE: usize = 40;

impl Season {
    /// Stocking flights that make good `room`, and a cache that is still short, if any is.
    pub(crate) fn stock_greedily(&self, mut room: Room) -> (Vec<Flown>, Option<usize>) {
        let (atlas, prices, mut flights, mut short) = (&self.atlas, self.tariff().depots, Vec::new(), None);
        for &cache in self.deliveries.nearest_first.iter().rev() {
            while room.fuel[cache] < -TOLERANCE {
                let needed = ((-room.fuel[cache] - TOLERANCE) / atlas.drum).ceil();
                let has = |source: usize, pounds: f64| {
                    self.deliveries.prices[source].is_finite() || room.fuel[source] >= pounds
                };
                let offer = |sortie: &Arc<_>| {
                    let flown = Flown { sortie: Arc::clone(sortie), draws: sortie.cheapest_loading(&prices).1 };
                    let drums = sortie.itinerary.delivery()?.1 as f64;
                    let from_base = |source: usize| {
                        sortie.source(atlas).filter(|it| it.0 == source).map_or(0.0, |it| it.1 as f64 * atlas.drum)
                    };
                    let fits = sortie.hours <= room.hours[sortie.itinerary.aircraft]
                        && flown.draws.iter().all(|&(source, pounds)| has(source, pounds + from_base(source)));
                    fits.then(|| (cost_of(sortie, atlas, &prices) / drums.min(needed), flown))
                };
                let Some((_, flown)) =
                    self.deliveries.options[cache].iter().filter_map(offer).min_by(|a, b| a.0.total_cmp(&b.0))
                else {
                    short = short.or(Some(cache));
                    break;
                };
                room.take(atlas, &flown);
                flights.push(flown);
            }
        }
        (flights, short)
    }

    /// The last priority is dropped first, and within it the flight that takes most for each visit.
    pub(crate) fn afford(&self, mut research: Vec<Flown>) -> Solution {
        let prices = self.tariff().depots;
        let worth = |flight: &Flown| {
            let classes = flight.sortie.itinerary.points().map(|point| self.atlas.points[point].class);
            (classes.clone().min(), cost_of(&flight.sortie, &self.atlas, &prices) / classes.count() as f64)
        };
        research.sort_by(|a, b| worth(b).partial_cmp(&worth(a)).unwrap_or(std::cmp::Ordering::Equal));
        loop {
            let room = self.room(&research);
            let overworked = room.hours.iter().position(|&hours| hours < 0.0);
            let (stocking, short) = if overworked.is_some() { (Vec::new(), None) } else { self.stock_greedily(room) };
            if overworked.or(short).is_none() {
                research.extend(stocking);
                return self.solution(research).unwrap_or_else(|| self.nothing_flown());
            }
            let is_for_hours = short.is_some_and(|cache| self.deliveries.prices[cache].is_finite());
            let is_at_fault = |flight: &Flown| {
                let aircraft = flight.sortie.itinerary.aircraft;
                Some(aircraft) == overworked
                    || flight.draws.iter().any(|it| Some(it.0) == short)
                    || (is_for_hours && self.atlas.crafts[aircraft].season_hours.is_finite())
            };
            // A cache that only stocking flights overdraw is short because of some other cache's users.
            let culprits = research.iter().filter(|flight| is_at_fault(flight)).count();
            let (mut left, before) = (1 + culprits / DROPPED_AT_ONCE, research.len());
            research.retain(|flight| {
                let goes = left > 0 && (is_at_fault(flight) || (culprits == 0 && !flight.draws.is_empty()));
                left -= usize::from(goes);
                !goes
            });
            if research.len() == before {
                return self.nothing_flown();
            }
        }
    }
}
