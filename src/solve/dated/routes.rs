//! The ways to fly some calls. Each is found once and remembered, since the search asks for the same calls again and again.

use std::sync::Arc;

use foldhash::HashMap;

use super::DatedProblem;
use crate::flight::Profile;
use crate::flight::routing::{
    Breadth, Prices, RouteRequest, Router, Sortie, VehicleType, is_within,
};
use crate::measure::Cost;
use crate::model::{Call, Cargo, Haul, Itinerary, Outing, Span, TimeLimits, whole_pounds};
use crate::units::Mass;

/// Past this many sets of calls, the book starts again. It then takes about 50 MB.
const MOST_REMEMBERED: usize = 60_000;
/// With no more stops than this to choose from, every route is listed.
const FEW_STOPS: usize = 3;
/// For one set of calls: the searches, each without some stop that an earlier one used, and the routes that are kept.
const MOST_SEARCHES: usize = 5;
const MOST_ROUTES: usize = 8;
/// The most drums or cargo loads that are tried for one aircraft and place.
const MOST_LOADS: usize = 12;
/// Within a day an aircraft stocks the nearest cache first, then flies its other round trips, and then moves.
pub(super) const TURNS_IN_A_STAY: u32 = 1000;

#[derive(Debug)]
pub(super) struct Route {
    pub sortie: Sortie,
    pub stays: [usize; 2],
    pub duty_hours: f64,
    /// What it adds to a plan's cost, on whatever day.
    pub cost: f64,
    /// When its aircraft and its places allow it.
    pub span: Span,
    /// Its place among its aircraft's flights of one day.
    pub turn: u32,
}

impl Route {
    pub fn new(problem: &DatedProblem, vehicle: &VehicleType, calls: Vec<Call>) -> Self {
        Self::of(
            problem,
            vehicle,
            Sortie::new(problem.data(), vehicle, calls),
        )
    }

    /// The same calls by a `vehicle` that is like its own.
    pub fn flown_by(&self, problem: &DatedProblem, vehicle: &VehicleType) -> Self {
        let sortie = Sortie {
            itinerary: vehicle.itinerary(self.flight().calls.clone()),
            vehicle: vehicle.index,
            ..self.sortie.clone()
        };
        Self::of(problem, vehicle, sortie)
    }

    fn of(problem: &DatedProblem, vehicle: &VehicleType, sortie: Sortie) -> Self {
        let ground_hours = problem
            .data()
            .ground_hours(vehicle, &sortie.itinerary.calls);
        let flight = &sortie.itinerary;
        let in_stay = match flight.delivery() {
            Some((cache, _)) => problem
                .tables
                .nearest_first
                .iter()
                .position(|&other| other == cache)
                .unwrap_or(0) as u32,
            None => TURNS_IN_A_STAY - 2 + u32::from(flight.is_move()),
        };
        Self {
            stays: vehicle.stays,
            duty_hours: TimeLimits::duty_hours(sortie.hours, ground_hours).0,
            cost: problem.cost_of_flying(
                flight.aircraft,
                sortie.hours.0,
                flight.calls.len() + 1,
                sortie.burn.0,
            ),
            span: problem.rules.span_of(flight),
            turn: vehicle.stays[0] as u32 * TURNS_IN_A_STAY + in_stay,
            sortie,
        }
    }

    pub fn flight(&self) -> &Itinerary {
        &self.sortie.itinerary
    }

    pub fn outing(&self) -> Outing<'_> {
        Outing {
            flight: self.flight(),
            air_hours: self.sortie.hours.0,
            duty_hours: self.duty_hours,
        }
    }

    /// Whether it could stand in for `other` on any day.
    fn dominates(&self, other: &Self) -> bool {
        const SAME: f64 = 1e-7;
        let draws_no_more = |theirs| {
            self.sortie
                .loadings
                .iter()
                .any(|own| is_within(own, theirs))
        };
        self.cost <= other.cost + SAME
            && self.duty_hours <= other.duty_hours + SAME
            && self.span.and(other.span) == other.span
            && other.sortie.loadings.iter().all(draws_no_more)
    }
}

/// The cheapest first.
pub(super) type Routes = Arc<[Arc<Route>]>;

pub(super) struct RouteBook<'a> {
    problem: &'a DatedProblem,
    router: Router,
    prices: Prices,
    /// For each vehicle type, any earlier one whose routes are the same, so that they are searched for only once.
    twins: Vec<Option<&'a VehicleType>>,
    /// By vehicle type, and the calls that are not stops.
    routes: HashMap<(usize, Vec<Call>), Routes>,
    /// By vehicle type, and a call with no load.
    loads: HashMap<(usize, Call), Arc<[u64]>>,
}

impl<'a> RouteBook<'a> {
    pub fn new(problem: &'a DatedProblem) -> Self {
        /// For a cache that cannot be restocked: dear, but it may be drawn on.
        const MOST_PRICE: f64 = 3.0;
        let depots = problem
            .tables
            .restocking
            .iter()
            .map(|&(price, _)| price.min(MOST_PRICE));
        Self {
            problem,
            router: Router::default(),
            twins: problem
                .data()
                .vehicles
                .iter()
                .map(|vehicle| twin_of(problem, vehicle))
                .collect(),
            prices: Prices::of_fuel(depots.collect(), problem.rules.crews.len()),
            routes: HashMap::default(),
            loads: HashMap::default(),
        }
    }

    /// Those that make `calls` in that order, with any stops between.
    pub fn routes(&mut self, vehicle: &VehicleType, calls: Vec<Call>) -> Routes {
        let key = (vehicle.index, calls);
        if let Some(known) = self.routes.get(&key) {
            return Arc::clone(known);
        }
        if self.routes.len() >= MOST_REMEMBERED {
            self.routes.clear();
        }
        let found = match self.twins[vehicle.index] {
            Some(twin) => {
                let problem = self.problem;
                let same = |route: &Arc<Route>| Arc::new(route.flown_by(problem, vehicle));
                self.routes(twin, key.1.clone()).iter().map(same).collect()
            }
            None => self.find(vehicle, &key.1),
        };
        self.routes.insert(key, Arc::clone(&found));
        found
    }

    /// The drums or pounds at which each route for `call` is full, the most first.
    pub fn full_loads(&mut self, vehicle: &VehicleType, call: Call) -> Arc<[u64]> {
        if let Some(known) = self.loads.get(&(vehicle.index, call)) {
            return Arc::clone(known);
        }
        let mut loads = match call {
            Call::Cargo(cargo) => self.heaviest_cargo(vehicle, cargo.camp, cargo.haul),
            Call::Deliver { cache, .. } => self.most_drums(vehicle, cache),
            Call::Point(_) | Call::Refuel(_) => Vec::new(),
        };
        loads.sort_unstable_by(|a, b| b.cmp(a));
        loads.dedup();
        Arc::clone(
            self.loads
                .entry((vehicle.index, call))
                .or_insert(loads.into()),
        )
    }

    fn heaviest_cargo(&mut self, vehicle: &VehicleType, camp: usize, haul: Haul) -> Vec<u64> {
        let scenario = &self.problem.scenario;
        let mut limits = Vec::new();
        let mut load = scenario.points[camp].least_useful_load();
        for _ in 0..MOST_LOADS {
            let routes = self.routes(vehicle, vec![Call::Cargo(Cargo { camp, haul, load })]);
            let own = routes.iter().map(|route| {
                Profile::heaviest_load(scenario, route.flight()).count_within(whole_pounds(1))
            });
            let own: Vec<u64> = own.collect();
            let Some(&lightest) = own.iter().min() else {
                break;
            };
            limits.extend(own);
            load = load.max(whole_pounds(lightest)) + whole_pounds(1);
        }
        limits
    }

    /// With a stop or from drums, a lighter load draws less. So a few of those are tried too.
    fn most_drums(&mut self, vehicle: &VehicleType, cache: usize) -> Vec<u64> {
        let scenario = &self.problem.scenario;
        let base = scenario.site_of(self.problem.data().refuel_call(vehicle.start));
        let most = scenario.aircraft(vehicle.aircraft).drums_with(
            base,
            Mass::ZERO,
            scenario.settings.drum,
        );
        let step = most.div_ceil(4 * MOST_LOADS as u64).max(1);
        let mut loads = Vec::new();
        let mut least_cost = f64::INFINITY;
        for drums in (1..=most).rev().step_by(step as usize) {
            let Some(cheapest) = self
                .routes(vehicle, vec![Call::Deliver { cache, drums }])
                .first()
                .cloned()
            else {
                continue;
            };
            if cheapest.cost < least_cost || loads.len() < 3 {
                loads.push(drums);
            }
            least_cost = least_cost.min(cheapest.cost);
            if cheapest.flight().calls.len() == 1 {
                break;
            }
        }
        loads
    }

    fn stops_for(&self, vehicle: &VehicleType, calls: &[Call]) -> Vec<usize> {
        let (problem, data) = (self.problem, self.problem.data());
        let site = |depot| problem.scenario.site_of(data.refuel_call(depot));
        let span = problem.rules.span_of(&vehicle.itinerary(calls.to_vec()));
        let may_stop = |&stop: &usize| {
            let may_supply = match calls {
                [Call::Deliver { cache, .. }] => {
                    problem.scenario.may_supply(site(stop), site(*cache))
                }
                _ => true,
            };
            may_supply
                && !span
                    .and(problem.rules.span_at(data.refuel_call(stop)))
                    .is_empty()
        };
        vehicle.stops.iter().copied().filter(may_stop).collect()
    }

    fn search(
        &mut self,
        vehicle: &VehicleType,
        calls: &[Call],
        stops: &[usize],
        prices: Option<&Prices>,
    ) -> Vec<Vec<Call>> {
        let breadth = if stops.len() <= FEW_STOPS {
            Breadth::All
        } else {
            Breadth::Cheapest
        };
        let request = RouteRequest {
            vehicle,
            calls,
            stops,
            prices: prices.unwrap_or(&self.prices),
            breadth,
            limit: Cost::INFINITY,
        };
        let mut found = Vec::new();
        self.router
            .route(self.problem.data(), request, |cost, calls| {
                found.push((cost, calls))
            });
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        found
            .into_iter()
            .map(|(_, calls)| calls)
            .take(3 * MOST_ROUTES)
            .collect()
    }

    /// A stop may be closed or dry on the day that is wanted. So the search is made again without each such stop that it uses.
    fn find(&mut self, vehicle: &VehicleType, calls: &[Call]) -> Routes {
        let (problem, data) = (self.problem, self.problem.data());
        let mut found = self.search(vehicle, calls, &[], None);
        let needs_no_stop = !found.is_empty() && data.is_bulk(vehicle.start);
        if !needs_no_stop && vehicle.calls.stops_in_a_row(calls) > 0 {
            let stops = self.stops_for(vehicle, calls);
            if stops.len() > FEW_STOPS {
                // Drums that are there already cost next to nothing.
                let spare = Prices {
                    depots: self
                        .prices
                        .depots
                        .iter()
                        .map(|price| price * 0.01)
                        .collect(),
                    ..self.prices.clone()
                };
                found.extend(self.search(vehicle, calls, &stops, Some(&spare)));
            }
            let mut choices = vec![stops];
            for index in 0..MOST_SEARCHES {
                let Some(stops) = choices.get(index).cloned() else {
                    break;
                };
                let routes = self.search(vehicle, calls, &stops, None);
                let is_doubtful = |&stop: &usize| {
                    let call = data.refuel_call(stop);
                    let may_fail = problem.rules.span_at(call) != Span::ALWAYS
                        || (!data.is_bulk(stop) && stops.len() > FEW_STOPS);
                    may_fail && routes.iter().any(|route| route.contains(&call))
                };
                for barred in stops.iter().copied().filter(is_doubtful) {
                    let others: Vec<usize> = stops
                        .iter()
                        .copied()
                        .filter(|&stop| stop != barred)
                        .collect();
                    if !choices.contains(&others) {
                        choices.push(others);
                    }
                }
                found.extend(routes);
            }
        }
        found.sort_unstable();
        found.dedup();
        let mut routes: Vec<Route> = found
            .into_iter()
            .map(|calls| Route::new(problem, vehicle, calls))
            .collect();
        routes.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let mut kept: Vec<Arc<Route>> = Vec::new();
        for route in routes.into_iter().filter(|route| !route.span.is_empty()) {
            if kept.len() < MOST_ROUTES && !kept.iter().any(|better| better.dominates(&route)) {
                kept.push(Arc::new(route));
            }
        }
        kept.into()
    }
}

fn twin_of<'a>(problem: &'a DatedProblem, vehicle: &VehicleType) -> Option<&'a VehicleType> {
    let hire = |of: &VehicleType| problem.rules.crews[of.aircraft].hire;
    let mut earlier = problem
        .data()
        .fleet()
        .take_while(|other| other.index < vehicle.index);
    earlier.find(|other| problem.tables.are_alike(other, vehicle) && hire(other) == hire(vehicle))
}
