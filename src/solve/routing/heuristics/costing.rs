//! What a flight to some points costs at fixed prices, with its stops. Most are direct, and the rest are remembered.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use crate::flight::routing::{Atlas, Breadth, Craft, Draws, Errand, Router, Tariff, cheapest_draws};
use crate::model::{Call, Itinerary};

/// With more stops than this to choose from, a flight tries only those that suit its points.
const MOST_STOPS: usize = 14;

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
    /// For each aircraft and point, once they are needed.
    likely_stops: Vec<Vec<usize>>,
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
            likely_stops: vec![Vec::new(); atlas.crafts.len() * atlas.points.len()],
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
        let mut likely = Vec::new();
        for &visit in visits.iter().filter(|_| craft.stops.len() > MOST_STOPS) {
            let own = &mut self.likely_stops[craft.index * atlas.points.len() + self.points[visit]];
            if own.is_empty() {
                *own = likely_stops(atlas, tariff, craft, self.points[visit]);
                self.router.work += 8 * craft.stops.len();
            }
            likely.extend(&*own);
        }
        likely.sort_unstable();
        likely.dedup();
        let errand =
            Errand { craft, calls: &self.calls, stops: if likely.is_empty() { &craft.stops } else { &likely } };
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

/// The two stops nearest a point, the two that serve it for least, and one for each quarter of the way there.
fn likely_stops(atlas: &Atlas, tariff: &Tariff, craft: &Craft, point: usize) -> Vec<usize> {
    let base = atlas.place_of_depot(craft.base.unwrap_or_default());
    let (direct, reach) = (atlas.miles(base, point), craft.usable(atlas.team_payload) / craft.burn_per_mile / 2.0);
    let miles = |stop: usize| [base, point].map(|place| atlas.miles(place, atlas.place_of_depot(stop)));
    let best = |count: usize, cost: &dyn Fn(usize, [f64; 2]) -> f64| {
        let mut stops: Vec<(f64, usize)> = craft.stops.iter().map(|&stop| (cost(stop, miles(stop)), stop)).collect();
        stops.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
        stops.into_iter().take(count).map(|(_, stop)| stop)
    };
    let serving =
        |stop: usize, [out, on]: [f64; 2]| if on > reach { f64::MAX } else { out + on + reach * tariff.depots[stop] };
    let on_the_way = [0.25, 0.5, 0.75]
        .into_iter()
        .flat_map(|share| best(1, &move |_, [out, on]| (out - share * direct).abs() + out + on));
    best(2, &|_, [_, on]| on).chain(best(2, &serving)).chain(on_the_way).collect()
}
