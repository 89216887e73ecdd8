//! A scenario as plain numbers, for a search that tries millions of flights.
//!
//! Places are numbered: the points, then the caches and stations, then home. Depots are numbered from the first cache.

use rayon::prelude::*;

use crate::model::{Call, CallLimits, Depot, Scenario, Site};
use crate::units::Mass;

/// Added to each leg's burn, so that what fits in floating point also fits in exact units.
const ROUNDING_LB: f64 = 3e-6;
/// With more points, the geodesics to them take too long, and a close upper bound stands in.
const MOST_MEASURED_POINTS: usize = 700;
/// Fewer places than this are quicker to measure than to share between threads.
const WORTH_THREADS: usize = 32;

/// One aircraft, in pounds, nautical miles and hours. A limit that is not set is infinite.
#[derive(Clone, Debug)]
pub(crate) struct Craft {
    /// Its index in the scenario's fleet, and in the atlas.
    pub index: usize,
    /// `None` if it is grounded.
    pub base: Option<usize>,
    pub burn_per_mile: f64,
    pub takeoff: f64,
    pub knots: f64,
    tanks: f64,
    lift: f64,
    pub calls: CallLimits,
    pub refuel_hours: f64,
    flight_hours: f64,
    duty_hours: f64,
    pub season_hours: f64,
    /// For each place.
    pub lands: Vec<bool>,
    /// The depots that it may refuel at on the way.
    pub stops: Vec<usize>,
}

impl Craft {
    pub fn usable(&self, payload: f64) -> f64 {
        self.tanks.min(self.lift - payload)
    }

    pub fn burn(&self, miles: f64, legs: usize) -> f64 {
        self.burn_per_mile * miles + self.takeoff * legs as f64
    }

    /// The longest flight that leaves so many hours for the ground.
    pub fn most_miles(&self, ground_hours: f64) -> f64 {
        self.flight_hours.min(self.duty_hours - ground_hours) * self.knots
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    /// Cargo beyond the team's payload, in pounds.
    pub out: f64,
    pub back: f64,
    pub ground_hours: f64,
    pub team: usize,
    pub visits: u32,
    /// The place of its priority among those in use, from 0.
    pub class: usize,
}

pub(crate) struct Atlas {
    pub points: Vec<Point>,
    pub crafts: Vec<Craft>,
    pub team_payload: f64,
    /// For each depot, the pounds that may be drawn from its stock. Infinite for bulk fuel.
    pub stock: Vec<f64>,
    /// The pounds that may be drawn from one drum.
    pub drum: f64,
    pub drum_weight: f64,
    pub classes: usize,
    /// Whether every distance is the geodesic's, as a lower bound needs.
    pub is_exact: bool,
    places: usize,
    miles: Vec<f64>,
}

impl Atlas {
    pub fn new(scenario: &Scenario) -> Self {
        let settings = &scenario.settings;
        let depots = || scenario.caches.iter().chain([&scenario.home]).map(AsRef::as_ref);
        let sites: Vec<&Site> = scenario.points.iter().map(AsRef::as_ref).chain(depots()).collect();
        let priorities = scenario.priorities();
        let mut teams: Vec<&str> = scenario.points.iter().map(|point| point.team.as_str()).collect();
        teams.sort_unstable();
        let point = |site: &Site| {
            let payloads = scenario.payloads(site);
            let [out, back] = [payloads.out, payloads.back].map(|mass| (mass - settings.team_payload).pounds());
            let class = priorities.partition_point(|&(urgency, _)| urgency < site.urgency());
            let team = teams.partition_point(|&team| team < site.team.as_str());
            Point { out, back, ground_hours: scenario.ground_hours(site), team, visits: site.visits, class }
        };
        let craft = |index: usize| {
            let aircraft = scenario.aircraft(index);
            let base = scenario.base(index).map(|base| base.unwrap_or(scenario.caches.len()));
            let lands: Vec<bool> = sites.iter().map(|site| scenario.can_land(aircraft, site)).collect();
            let stops = (0..=scenario.caches.len())
                .filter(|&depot| Some(depot) != base && lands[scenario.points.len() + depot])
                .collect();
            let [flight_hours, duty_hours, season_hours] =
                [aircraft.max_flight_hours, aircraft.max_duty_hours, aircraft.season_hours]
                    .map(|limit| limit.unwrap_or(f64::INFINITY));
            Craft {
                index,
                base,
                burn_per_mile: aircraft.burn_per_mile(),
                takeoff: aircraft.takeoff_fuel.pounds() + ROUNDING_LB,
                knots: aircraft.ground_knots(),
                tanks: (aircraft.fuel_capacity - aircraft.reserve).pounds(),
                lift: (aircraft.max_weight - aircraft.base_weight - aircraft.reserve).pounds(),
                calls: aircraft.calls,
                refuel_hours: aircraft.refuel_hours,
                flight_hours,
                duty_hours,
                season_hours,
                lands,
                stops,
            }
        };
        let drawable = |fuel: Mass| fuel.pounds() / (1.0 + settings.cache_margin.percent() / 100.0);
        let is_exact = scenario.points.len() <= MOST_MEASURED_POINTS;
        Self {
            points: scenario.points.iter().map(|site| point(site)).collect(),
            crafts: (0..settings.fleet.len()).map(craft).collect(),
            team_payload: settings.team_payload.pounds(),
            stock: depots()
                .map(|site| if site.has_bulk_fuel() { f64::INFINITY } else { drawable(scenario.stock(site)) })
                .collect(),
            drum: drawable(settings.drum.fuel),
            drum_weight: settings.drum.weight.pounds(),
            classes: priorities.len(),
            is_exact,
            places: sites.len(),
            miles: measure(&sites, if is_exact { 0 } else { scenario.points.len() }),
        }
    }

    pub fn miles(&self, from: usize, to: usize) -> f64 {
        self.miles[from * self.places + to]
    }

    pub fn place_of_depot(&self, depot: usize) -> usize {
        self.points.len() + depot
    }

    pub fn is_bulk(&self, depot: usize) -> bool {
        self.stock[depot].is_infinite()
    }

    pub fn depot_number(&self, depot: Depot) -> usize {
        depot.unwrap_or(self.stock.len() - 1)
    }

    pub fn refuel_call(&self, depot: usize) -> Call {
        Call::Refuel((depot + 1 < self.stock.len()).then_some(depot))
    }

    pub fn place_of(&self, call: Call) -> usize {
        match call {
            Call::Point(point) => point,
            Call::Refuel(depot) => self.place_of_depot(self.depot_number(depot)),
            Call::Deliver { cache, .. } => self.place_of_depot(cache),
        }
    }

    /// Each aircraft that can fly, and the number of its base.
    pub fn fleet(&self) -> impl Iterator<Item = (&Craft, usize)> + Clone {
        self.crafts.iter().filter_map(|craft| Some((craft, craft.base?)))
    }
}

/// The square of distances. Those to the first `estimated` sites are upper bounds.
fn measure(sites: &[&Site], estimated: usize) -> Vec<f64> {
    let count = sites.len();
    let in_space: Vec<_> = sites.iter().map(|site| site.position.in_space()).collect();
    let fill = |(from, row): (usize, &mut [f64])| {
        for (to, miles) in row.iter_mut().enumerate() {
            if from.min(to) < estimated {
                *miles = in_space[from].at_most(in_space[to]).nautical_miles();
            } else if to < from {
                *miles = sites[from].position.distance_to(sites[to].position).nautical_miles();
            }
        }
    };
    let mut miles = vec![0.0; count * count];
    miles.par_chunks_mut(count).enumerate().with_min_len(WORTH_THREADS).for_each(fill);
    for from in estimated..count {
        (estimated..from).for_each(|to| miles[to * count + from] = miles[from * count + to]);
    }
    miles
}
