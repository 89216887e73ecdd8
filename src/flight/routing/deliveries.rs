//! Every stocking, cargo and ferry flight worth flying, and what a pound of fuel costs at each cache by the best of them.

use std::sync::Arc;

use super::{
    Breadth, Prices, ProblemData, RouteRequest, Router, Sortie, VehicleType, stops_on_the_way,
};
use crate::measure::{Cost, Pounds};
use crate::model::{Call, Scenario};
use crate::units::Mass;

/// With more routes through the stops than this, or more loads, only the likeliest are tried.
const MOST_ROUTES: f64 = 3000.0;
const MOST_LOADS: u64 = 64;
/// Loads tried for each aircraft and cache in a large network.
const FEW_LOADS: u64 = 12;
/// With more aircraft and bases that could stock a cache, only the likeliest of each stage are tried.
const MOST_VEHICLES: usize = 24;
const VEHICLES_PER_STAGE: usize = 2;
/// Once listing every route has taken this many steps, the farther caches get only the likeliest.
const MOST_WORK: usize = 6_000_000;
/// The steps that it takes to work out a sortie's loadings, and to compare it with one rival.
pub(super) const STEPS_PER_SORTIE: usize = 100;
pub(super) const STEPS_PER_RIVAL: usize = 3;

pub(crate) struct Deliveries {
    /// For each store: the flights that fill it. A quick breadth lists none for a camp.
    pub options: Vec<Vec<Arc<Sortie>>>,
    /// For each vehicle type that changes its stay: its flights with no point. Empty with a quick breadth.
    pub ferries: Vec<Vec<Arc<Sortie>>>,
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
    /// Also strikes the caches that have no fuel and can get none from each vehicle's stops, and grounds those based there.
    ///
    /// For prices alone, a quick `breadth` will do.
    pub fn new(scenario: &Scenario, data: &mut ProblemData, breadth: Breadth) -> Self {
        let depots = data.stock.len();
        let home = data.place_of_depot(data.depot_number(None));
        let from_home: Vec<f64> = (0..depots)
            .map(|depot| data.miles(home, data.place_of_depot(depot)))
            .collect();
        let mut nearest_first: Vec<usize> =
            (0..depots).filter(|&depot| !data.is_bulk(depot)).collect();
        nearest_first.sort_by(|&a, &b| from_home[a].total_cmp(&from_home[b]));

        let mut deliveries = Self {
            options: vec![Vec::new(); data.stores()],
            prices: (0..depots)
                .map(|depot| {
                    if data.is_bulk(depot) {
                        0.0
                    } else {
                        f64::INFINITY
                    }
                })
                .collect(),
            ferries: Vec::new(),
            best: vec![None; depots],
            nearest_first: nearest_first.clone(),
            is_complete: true,
        };
        let mut router = Router::default();
        router.work = if breadth == Breadth::All {
            0
        } else {
            MOST_WORK
        };
        for cache in nearest_first {
            let site = |depot| scenario.site_of(data.refuel_call(depot));
            let may_supply: Vec<bool> = (0..depots)
                .map(|depot| scenario.may_supply(site(depot), site(cache)))
                .collect();
            deliveries.list(scenario, data, cache, &may_supply, &mut router);
            deliveries.set_price(data, cache);
            if data.stock[cache] == Pounds::ZERO && deliveries.options[cache].is_empty() {
                for vehicle in &mut data.vehicles {
                    vehicle.stops.retain(|&stop| stop != cache);
                    // Going on to the next stage takes no fuel.
                    vehicle.is_grounded |=
                        vehicle.start == cache && (vehicle.is_round_trip() || vehicle.is_move());
                }
            }
        }
        if breadth == Breadth::All {
            deliveries.list_cargo(scenario, data);
            deliveries.ferries = data
                .vehicles
                .iter()
                .map(|vehicle| deliveries.list_ferries(data, vehicle))
                .collect();
        }
        deliveries
    }

    fn list_ferries(&mut self, data: &ProblemData, vehicle: &VehicleType) -> Vec<Arc<Sortie>> {
        if vehicle.is_round_trip() || vehicle.is_grounded {
            return Vec::new();
        }
        if !vehicle.is_move() {
            return vec![Arc::new(Sortie::unflown(vehicle, Vec::new(), Vec::new()))];
        }
        let is_small = (vehicle.stops.len() as f64).powi(vehicle.calls.stops as i32) <= MOST_ROUTES;
        let prices = &self.routing_prices(data);
        let likely = stops_on_the_way(data, &vehicle.stops, data.ends_of(vehicle), prices);
        let tries = match is_small {
            true => vec![(&vehicle.stops, Breadth::All)],
            false => vec![
                (&likely, Breadth::Cheapest),
                (&vehicle.stops, Breadth::Quick),
            ],
        };
        let mut router = Router::default();
        let mut found = Vec::new();
        for (stops, breadth) in tries {
            let request = RouteRequest {
                vehicle,
                calls: &[],
                stops,
                prices,
                breadth,
                limit: Cost::INFINITY,
            };
            router.route(data, request, |_, calls| {
                Sortie::new(data, vehicle, calls).join((), &mut found, data)
            });
            if !found.is_empty() {
                break;
            }
        }
        self.is_complete &= is_small
            && !router.has_overflowed
            && !found.iter().any(|(sortie, ())| sortie.is_partial);
        found
            .into_iter()
            .map(|(sortie, ())| Arc::new(sortie))
            .collect()
    }

    /// The prices of the caches so far. One that cannot be restocked is dear, but may be drawn on.
    pub(super) fn routing_prices(&self, data: &ProblemData) -> Prices {
        let dearest = self
            .prices
            .iter()
            .copied()
            .filter(|price| price.is_finite())
            .fold(1.0, f64::max);
        Prices::of_fuel(
            self.prices
                .iter()
                .map(|price| price.min(2.0 * dearest))
                .collect(),
            data.season_hours.len(),
        )
    }

    /// Finds the flights to one cache that no other dominates.
    fn list(
        &mut self,
        scenario: &Scenario,
        data: &ProblemData,
        cache: usize,
        may_supply: &[bool],
        router: &mut Router,
    ) {
        let prices = self.routing_prices(data);
        let mut found = Vec::new();
        let can_stock = |vehicle: &&VehicleType| {
            vehicle.is_round_trip()
                && may_supply[vehicle.start]
                && vehicle.can_land(data.place_of_depot(cache))
        };
        let mut vehicles: Vec<&VehicleType> = data.fleet().filter(can_stock).collect();
        if vehicles.len() > MOST_VEHICLES {
            vehicles = likeliest_to_stock(data, vehicles, cache, &prices);
            self.is_complete = false;
        }
        for vehicle in vehicles {
            let may_stop = |&stop: &usize| vehicle.calls.stocking_stops > 0 && may_supply[stop];
            let stops: Vec<usize> = vehicle.stops.iter().copied().filter(may_stop).collect();
            let loads = Loads::of_drums(scenario, data, vehicle, cache, !stops.is_empty());
            let run = Run {
                vehicle,
                stops: &stops,
                prices: &prices,
                call: &|drums| Call::Deliver { cache, drums },
            };
            let is_exact = run.is_small(router.work < MOST_WORK);
            let (loads, is_every_load) =
                loads.spread(if is_exact { MOST_LOADS } else { FEW_LOADS });
            self.is_complete &= is_every_load;
            for drums in loads {
                for calls in self.routes(data, &run, drums, router, is_exact) {
                    router.work += STEPS_PER_SORTIE + STEPS_PER_RIVAL * found.len();
                    Sortie::new(data, vehicle, calls).join((), &mut found, data);
                }
            }
        }
        self.keep(cache, found, router);
    }

    /// The calls of each route that could be the best with `load`, or unless `is_exact`, of one cheap route.
    pub(super) fn routes(
        &mut self,
        data: &ProblemData,
        run: &Run,
        load: u64,
        router: &mut Router,
        is_exact: bool,
    ) -> Vec<Vec<Call>> {
        self.is_complete &= is_exact;
        let calls = [(run.call)(load)];
        let ends = [
            data.place_of_depot(run.vehicle.start),
            data.place_of(calls[0]),
        ];
        let likely = (!is_exact).then(|| stops_on_the_way(data, run.stops, ends, run.prices));
        let request = RouteRequest {
            vehicle: run.vehicle,
            calls: &calls,
            stops: likely.as_deref().unwrap_or(run.stops),
            prices: run.prices,
            breadth: if is_exact {
                Breadth::All
            } else {
                Breadth::Quick
            },
            limit: Cost::INFINITY,
        };
        let mut routes = Vec::new();
        router.route(data, request, |_, calls| routes.push(calls));
        routes
    }

    pub(super) fn keep(&mut self, store: usize, found: Vec<(Sortie, ())>, router: &Router) {
        self.is_complete &=
            !router.has_overflowed && !found.iter().any(|(sortie, ())| sortie.is_partial);
        self.options[store] = found
            .into_iter()
            .map(|(sortie, ())| Arc::new(sortie))
            .collect();
    }

    fn set_price(&mut self, data: &ProblemData, cache: usize) {
        for sortie in &self.options[cache] {
            let price =
                sortie.cost_at(data, &self.prices).0 / (data.drum * sortie.drums() as f64).0;
            if price < self.prices[cache] {
                self.prices[cache] = price;
                self.best[cache] = Some(Arc::clone(sortie));
            }
        }
    }
}

/// Of each stage, those that are nearest to `cache` by the price of their fuel. One more is sure to be there.
fn likeliest_to_stock<'a>(
    data: &ProblemData,
    mut vehicles: Vec<&'a VehicleType>,
    cache: usize,
    prices: &Prices,
) -> Vec<&'a VehicleType> {
    let cost = |vehicle: &VehicleType| {
        let miles = data.miles(
            data.place_of_depot(vehicle.start),
            data.place_of_depot(cache),
        );
        miles * (1.0 + prices.depots[vehicle.start])
    };
    vehicles.sort_by(|a, b| a.stage.cmp(&b.stage).then(cost(a).total_cmp(&cost(b))));
    let mut likeliest = Vec::new();
    for stage in vehicles.chunk_by(|a, b| a.stage == b.stage) {
        let (nearest, others) = stage.split_at(VEHICLES_PER_STAGE.min(stage.len()));
        likeliest.extend(nearest);
        if nearest
            .iter()
            .all(|vehicle| data.stays[vehicle.stays[0]].is_optional)
        {
            likeliest.extend(
                others
                    .iter()
                    .find(|vehicle| !data.stays[vehicle.stays[0]].is_optional),
            );
        }
    }
    likeliest
}

/// One vehicle type's flights to one cache or camp.
pub(super) struct Run<'a> {
    pub vehicle: &'a VehicleType,
    pub stops: &'a [usize],
    pub prices: &'a Prices,
    /// The call that leaves or takes so many drums or pounds.
    pub call: &'a dyn Fn(u64) -> Call,
}

impl Run<'_> {
    /// Whether every route can be listed. With no time to spare, that is so only where there is no stop.
    pub fn is_small(&self, has_time: bool) -> bool {
        let in_a_row = self.vehicle.calls.stops_in_a_row(&[(self.call)(1)]);
        let most_routes = (self.stops.len() as f64).powi(2 * in_a_row as i32);
        self.stops.is_empty() || (most_routes <= MOST_ROUTES && has_time)
    }
}

/// The counts of drums that are worth trying on a [`Run`].
struct Loads {
    fewest: u64,
    most: u64,
    /// The most with no stop.
    direct: u64,
}

impl Loads {
    fn of_drums(
        scenario: &Scenario,
        data: &ProblemData,
        vehicle: &VehicleType,
        cache: usize,
        may_stop: bool,
    ) -> Self {
        let base = scenario.site_of(data.refuel_call(vehicle.start));
        let drums_with = |fuel| {
            scenario
                .aircraft(vehicle.aircraft)
                .drums_with(base, fuel, scenario.settings.drum)
        };
        let each_way = data.leg(
            vehicle,
            data.place_of_depot(vehicle.start),
            data.place_of_depot(cache),
        );
        let direct = drums_with(Mass::at_least(
            each_way.need().then(each_way.need()).least.0,
        ));
        let most = if may_stop {
            drums_with(Mass::ZERO)
        } else {
            direct
        };
        // From bulk fuel and with no stop, a part load takes just what a full one does.
        let fewest = if !may_stop && data.is_bulk(vehicle.start) {
            most.max(1)
        } else {
            1
        };
        Self {
            fewest,
            most,
            direct,
        }
    }

    /// About `count` of them, the fullest first, and whether those are all.
    fn spread(&self, count: u64) -> (Vec<u64>, bool) {
        let step = (self.most + 1 - self.fewest).div_ceil(count).max(1);
        let mut loads: Vec<u64> = (self.fewest..=self.most)
            .rev()
            .step_by(step as usize)
            .collect();
        if step > 1 && self.direct > 0 {
            loads.push(self.direct);
        }
        (loads, step == 1)
    }
}
