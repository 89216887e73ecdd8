//! What a flight to some points costs at fixed prices, with its stops. Most are direct, and the rest are remembered.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use crate::flight::routing::{Atlas, Breadth, Craft, Draws, Errand, Router, Tariff, cheapest_draws};
use crate::model::{Call, Itinerary};

/// A flight as the annealing holds it.
#[derive(Clone, Default)]
pub(super) struct Tour {
    pub aircraft: usize,
    /// Indices of visits.
    pub visits: Vec<usize>,
    /// With no stop.
    pub miles: f64,
    pub ground_hours: f64,
    pub cargo: f64,
    pub cost: f64,
    pub hours: f64,
    /// `None` for a direct flight from bulk fuel.
    pub way: Option<Rc<Way>>,
}

pub(super) struct Way {
    pub itinerary: Itinerary,
    pub draws: Draws,
    cost: f64,
    hours: f64,
}

/// The router's answer for some calls: the cheapest way, or else a cost that none is under.
type Memo = (u64, Result<Rc<Way>, f64>);

pub(super) struct Costing<'a> {
    atlas: &'a Atlas,
    pub tariff: &'a Tariff,
    /// The point of each visit.
    pub points: &'a [usize],
    /// For each aircraft, the least price at a stop.
    pub cheapest_stop: Vec<f64>,
    pub router: Router,
    calls: Vec<Call>,
    memos: Vec<Memo>,
}

impl<'a> Costing<'a> {
    pub fn new(atlas: &'a Atlas, tariff: &'a Tariff, points: &'a [usize], memos: usize) -> Self {
        let cheapest = |craft: &Craft| {
            craft
                .stops
                .iter()
                .filter(|_| craft.calls.stops > 0)
                .map(|&stop| tariff.depots[stop])
                .fold(f64::INFINITY, f64::min)
        };
        let cheapest_stop = atlas.crafts.iter().map(cheapest).collect();
        Self {
            atlas,
            tariff,
            points,
            cheapest_stop,
            router: Router::default(),
            calls: Vec::new(),
            memos: vec![(0, Err(0.0)); memos],
        }
    }

    /// `None` if it cannot be flown for under `limit`.
    pub fn tour(&mut self, aircraft: usize, visits: Vec<usize>, limit: f64) -> Option<Tour> {
        let (atlas, craft) = (self.atlas, &self.atlas.crafts[aircraft]);
        let base = craft.base?;
        let mut tour = Tour { aircraft, ..Tour::default() };
        if visits.is_empty() {
            return Some(tour);
        }
        // Back from the last landing: the fuel and the payload on board at each take-off.
        let mut payload =
            atlas.team_payload + visits.iter().map(|&visit| atlas.points[self.points[visit]].back).sum::<f64>();
        let (mut next, mut is_direct) = (atlas.place_of_depot(base), true);
        for (point, legs) in visits.iter().rev().map(|&visit| self.points[visit]).zip(1..) {
            let site = &atlas.points[point];
            tour.miles += atlas.miles(point, next);
            is_direct &= craft.burn(tour.miles, legs) <= craft.usable(payload);
            (payload, next) = (payload + site.out - site.back, point);
            tour.ground_hours += site.ground_hours;
        }
        tour.miles += atlas.miles(atlas.place_of_depot(base), next);
        tour.cargo = payload;
        let burn = craft.burn(tour.miles, visits.len() + 1);
        self.router.work += 6 + visits.len();
        if tour.miles > craft.most_miles(tour.ground_hours) || burn >= limit {
            return None;
        }
        if is_direct && burn <= craft.usable(payload) && atlas.is_bulk(base) {
            return Some(Tour { cost: burn, hours: tour.miles / craft.knots, visits, ..tour });
        }
        let way = self.way(craft, &visits, limit).filter(|way| way.cost < limit)?;
        Some(Tour { cost: way.cost, hours: way.hours, way: Some(way), visits, ..tour })
    }

    fn way(&mut self, craft: &Craft, visits: &[usize], limit: f64) -> Option<Rc<Way>> {
        let mut hasher = DefaultHasher::new();
        craft.index.hash(&mut hasher);
        visits.iter().for_each(|&visit| hasher.write_u16(self.points[visit] as u16));
        let (key, slot) = (hasher.finish(), hasher.finish() as usize % self.memos.len());
        self.router.work += 12;
        match &self.memos[slot] {
            (known, Ok(way)) if *known == key => return Some(Rc::clone(way)),
            (known, Err(least)) if *known == key && limit <= *least => return None,
            _ => {}
        }
        self.calls.clear();
        self.calls.extend(visits.iter().map(|&visit| Call::Point(self.points[visit])));
        let (atlas, tariff, mut found) = (self.atlas, self.tariff, None);
        let errand = Errand { craft, calls: &self.calls, stops: &craft.stops };
        self.router.route(atlas, &errand, tariff, Breadth::Quick, limit, |cost, calls| {
            let itinerary = Itinerary::new(craft.index, calls);
            let (draws, hours) =
                (cheapest_draws(atlas, &itinerary, &tariff.depots), atlas.length(&itinerary) / craft.knots);
            found = Some(Rc::new(Way { itinerary, draws, cost, hours }));
        });
        self.memos[slot] = (key, found.clone().ok_or(limit));
        found
    }

    pub fn itinerary(&self, tour: &Tour) -> Itinerary {
        let direct = || {
            Itinerary::new(tour.aircraft, tour.visits.iter().map(|&visit| Call::Point(self.points[visit])).collect())
        };
        tour.way.as_ref().map_or_else(direct, |way| way.itinerary.clone())
    }
}
