//! The optimum by brute force, straight from the formulas of docs/model.md.
//!
//! It shares no route, filter, search or rounding code with the product.

use geo::{Distance, Geodesic, Point};

use crate::model::{Role, Scenario, Site};

/// Visits left out, then pounds burned.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Optimum {
    pub unserved: u64,
    pub fuel: f64,
}

impl Optimum {
    /// Equal, but for the product's rounding and the least saving that it looks for.
    pub fn matches(self, rank: crate::solve::Rank) -> bool {
        self.unserved == rank.unserved && (self.fuel - rank.cost.0).abs() < 0.1
    }

    pub fn is_bounded_by(self, bound: crate::solve::Rank) -> bool {
        (bound.unserved, bound.cost.0) <= (self.unserved, self.fuel + 0.01)
    }
}

pub fn brute_force(scenario: &Scenario, two_caches: bool) -> Optimum {
    let visits = scenario.points.iter().flat_map(|point| {
        std::iter::repeat_n(routes(scenario, point, two_caches), point.visits as usize)
    });
    let mut search = Enumeration {
        caches: scenario
            .caches
            .iter()
            .map(|site| Cache::new(scenario, site))
            .collect(),
        visits: visits.collect(),
        best: Optimum {
            unserved: u64::MAX,
            fuel: 0.0,
        },
    };
    search.descend(
        0,
        Optimum {
            unserved: 0,
            fuel: 0.0,
        },
        &vec![0.0; 1 << scenario.caches.len()],
    );
    search.best
}

#[derive(Clone)]
struct Route {
    fuel: f64,
    /// For each set of caches, as a bit mask: the least that the route must draw from it.
    forced: Vec<f64>,
}

pub(super) fn miles(from: &Site, to: &Site) -> f64 {
    let [from, to] = [from, to].map(|site| Point::new(site.position.lon(), site.position.lat()));
    Geodesic.distance(from, to) / 1852.0
}

fn routes(scenario: &Scenario, point: &Site, two_caches: bool) -> Vec<Route> {
    let (plane, home) = (&scenario.settings.fleet[0], &*scenario.home);
    let usable = |payload: f64| {
        plane
            .fuel_capacity
            .pounds()
            .min(plane.max_weight.pounds() - plane.base_weight.pounds() - payload)
            - plane.reserve.pounds()
    };
    let payload = point.payload.unwrap_or(scenario.settings.payload);
    let (going, coming) = (
        usable(payload.pounds()),
        usable(point.return_payload.unwrap_or(payload).pounds()),
    );
    let stops = || std::iter::once(None).chain((0..scenario.caches.len()).map(Some));
    let mut routes = Vec::new();
    for (a, b) in stops().flat_map(|a| stops().map(move |b| (a, b))) {
        let [first, second] = [a, b].map(|stop| stop.map(|stop| &*scenario.caches[stop]));
        let legs = [
            first.map(|stop| miles(home, stop)),
            Some(miles(first.unwrap_or(home), point)),
            Some(miles(point, second.unwrap_or(home))),
            second.map(|stop| miles(stop, home)),
        ];
        let burn = |miles: f64| plane.burn_lb_per_nmi * miles + plane.takeoff_fuel.pounds();
        let [l1, l2, l3, l4] = legs.map(|leg| leg.map_or(0.0, burn));
        let hours = legs.iter().flatten().sum::<f64>() / plane.cruise_knots;
        let most = going.min(coming + l2);
        let can_fly = l1 <= going
            && l2 + l3 <= most
            && l4 <= coming
            && hours <= plane.max_flight_hours.unwrap_or(hours);
        if !can_fly || (!two_caches && a.zip(b).is_some_and(|(a, b)| a != b)) {
            continue;
        }
        let fuel = l1 + l2 + l3 + l4;
        let start = going.min(most + l1).min(fuel);
        let draw = fuel - start;
        let (least_at_a, most_at_a) =
            ((l1 + l2 + l3 - start).max(0.0), draw.min(most - start + l1));
        let forced = (0..1 << scenario.caches.len()).map(|set: usize| {
            match [a.or(b), b.or(a)].map(|stop| stop.is_some_and(|stop| set >> stop & 1 == 1)) {
                [true, true] => draw,
                [true, false] => least_at_a,
                [false, true] => draw - most_at_a,
                [false, false] => 0.0,
            }
        });
        routes.push(Route {
            fuel,
            forced: forced.collect(),
        });
        if (a, b) == (None, None) {
            break;
        }
    }
    routes
}

/// In pounds that may be drawn, after the margin.
struct Cache {
    stock: f64,
    per_flight: f64,
    trip: f64,
}

impl Cache {
    fn new(scenario: &Scenario, site: &Site) -> Self {
        let (settings, plane) = (&scenario.settings, &scenario.settings.fleet[0]);
        let distance = 2.0 * miles(&scenario.home, site);
        let trip = plane.burn_lb_per_nmi * distance + 2.0 * plane.takeoff_fuel.pounds();
        let fits = trip <= (plane.fuel_capacity - plane.reserve).pounds()
            && plane
                .max_flight_hours
                .is_none_or(|limit| distance / plane.cruise_knots <= limit);
        let room = (plane.max_weight - plane.base_weight - plane.reserve).pounds() - trip;
        let drums = (room / settings.drum.weight.pounds())
            .floor()
            .clamp(0.0, plane.max_drums.unwrap_or(99) as f64);
        let drum = settings.drum.fuel.pounds() / (1.0 + settings.cache_margin.percent() / 100.0);
        let stock = if site.role == Role::Station {
            1e12
        } else {
            site.stock_drums as f64 * drum
        };
        Self {
            stock,
            per_flight: if fits { drums * drum } else { 0.0 },
            trip,
        }
    }
}

struct Enumeration {
    caches: Vec<Cache>,
    visits: Vec<Vec<Route>>,
    best: Optimum,
}

impl Enumeration {
    fn descend(&mut self, visit: usize, so_far: Optimum, forced: &[f64]) {
        let fuel = so_far.fuel + self.stocking(&mut Vec::new(), forced);
        // Further visits only add to both figures.
        if fuel.is_infinite() || (Optimum { fuel, ..so_far }) >= self.best {
            return;
        }
        let Some(routes) = self.visits.get(visit).cloned() else {
            self.best = Optimum { fuel, ..so_far };
            return;
        };
        for route in routes {
            let forced: Vec<f64> = forced
                .iter()
                .zip(&route.forced)
                .map(|(a, b)| a + b)
                .collect();
            self.descend(
                visit + 1,
                Optimum {
                    fuel: so_far.fuel + route.fuel,
                    ..so_far
                },
                &forced,
            );
        }
        self.descend(
            visit + 1,
            Optimum {
                unserved: so_far.unserved + 1,
                ..so_far
            },
            forced,
        );
    }

    /// The least stocking fuel, given what the first caches hold.
    /// By Hall's theorem, some split of the draws fits if every set of caches holds what is forced on it.
    fn stocking(&self, held: &mut Vec<f64>, forced: &[f64]) -> f64 {
        let Some(cache) = self.caches.get(held.len()) else {
            return 0.0;
        };
        let (own, everything) = (1 << held.len(), forced.len() - 1);
        let in_set = |set: usize| {
            (0..held.len())
                .filter(|at| set >> at & 1 == 1)
                .map(|at| held[at])
                .sum::<f64>()
        };
        let least = (0..own)
            .map(|set| forced[set | own] - in_set(set))
            .fold(0.0, f64::max);
        let most = forced[everything] - forced[everything - own];
        let flights_for =
            |draw: f64| ((draw - cache.stock - 1e-6).max(0.0) / cache.per_flight.max(1e-9)).ceil();
        if cache.per_flight == 0.0 && flights_for(least) > 0.0 {
            return f64::INFINITY;
        }
        let last = if cache.per_flight == 0.0 {
            0
        } else {
            flights_for(most.max(least)) as u32
        };
        let cost = |flights: u32| {
            held.push(cache.stock + f64::from(flights) * cache.per_flight);
            let rest = self.stocking(held, forced);
            held.pop();
            f64::from(flights) * cache.trip + rest
        };
        (flights_for(least) as u32..=last)
            .map(cost)
            .fold(f64::INFINITY, f64::min)
    }
}
