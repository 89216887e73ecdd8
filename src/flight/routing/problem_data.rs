//! A scenario as tables of plain numbers, for a search that tries millions of flights. It holds no flight rule.
//!
//! Places are numbered: the points, then the caches and stations, then home. Depots are numbered from the first cache.
//! Each depot is a store of fuel. After those, each camp has a store for its put-in load and one for its pull-out load.
//! A store has an account for each stage, which counts that stage and all before it, or for a pull-out all after it.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::stay::{self, StayData};
use super::vehicle::{PlaceTable, VehicleType};
use crate::measure::{Hours, Pounds};
use crate::model::{
    Call, CampLoads, Cargo, DateRange, Depot, Drum, Exchange, Haul, Itinerary, LegCost, Scenario,
    Site, carries_team, leg_payloads, whole_pounds,
};
use crate::units::Mass;

/// Added to each leg's burn, so that what fits in floating point also fits in exact units.
const ROUNDING: Pounds = Pounds::new(3e-6);
/// With more points, the geodesics to them take too long, and a close upper bound stands in.
const MOST_MEASURED_POINTS: usize = 700;
/// Fewer places than this are quicker to measure than to share between threads.
const WORTH_THREADS: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    /// Beyond the team's payload.
    pub cargo: Exchange<Pounds>,
    pub ground_hours: Hours,
    pub team: usize,
    open: DateRange,
    pub visits: u32,
    /// The place of its priority among those in use, from 0.
    pub class: usize,
    /// The depot that a flight must leave to serve it. One that is out of use has a number that no depot has.
    pub supply_base: Option<usize>,
    /// For a camp: the loads that are still to be planned.
    pub camp: Option<CampLoads>,
}

pub(crate) struct ProblemData {
    pub points: Vec<Point>,
    /// The points that are camps, in rising order.
    pub camps: Vec<usize>,
    pub stays: Vec<StayData>,
    pub stages: usize,
    pub vehicles: Vec<VehicleType>,
    /// For each aircraft. Infinite where there is no limit.
    pub season_hours: Vec<Hours>,
    pub team_payload: Pounds,
    /// For each depot, the pounds that may be drawn from its stock. Infinite for bulk fuel.
    pub stock: Vec<Pounds>,
    /// The pounds that may be drawn from one drum.
    pub drum: Pounds,
    full_drum: Drum,
    pub classes: usize,
    /// Whether every distance is the geodesic's, as a lower bound needs.
    pub is_exact: bool,
    has_windows: bool,
    places: usize,
    /// All aircraft share it. A table of burn and hours for each would take 400 MB at 5,000 points.
    miles: Vec<f64>,
}

impl ProblemData {
    pub fn new(scenario: &Scenario) -> Self {
        let settings = &scenario.settings;
        let depots = || {
            scenario
                .caches
                .iter()
                .chain([&scenario.home])
                .map(AsRef::as_ref)
        };
        let places: Vec<&Site> = scenario
            .points
            .iter()
            .map(AsRef::as_ref)
            .chain(depots())
            .collect();
        let drawable = |fuel: Mass| {
            Pounds::new(fuel.pounds() / (1.0 + settings.cache_margin.percent() / 100.0))
        };
        let stock = |site: &Site| {
            if site.has_bulk_fuel() {
                Pounds::INFINITY
            } else {
                drawable(scenario.stock_with_tanks(site))
            }
        };
        let is_exact = scenario.points.len() <= MOST_MEASURED_POINTS;
        let stays = stay::stays(scenario);
        Self {
            points: points(scenario),
            camps: scenario.camps().collect(),
            vehicles: vehicles(scenario, &stays, &places),
            stays,
            stages: scenario.last_stage() + 1,
            season_hours: settings
                .fleet
                .iter()
                .map(|aircraft| aircraft.season_hours.map_or(Hours::INFINITY, Hours::new))
                .collect(),
            team_payload: settings.team_payload.into(),
            stock: depots().map(stock).collect(),
            drum: drawable(settings.drum.fuel),
            full_drum: settings.drum,
            classes: scenario.priorities().len(),
            has_windows: scenario.has_windows(),
            is_exact,
            places: places.len(),
            miles: measure(&places, if is_exact { 0 } else { scenario.points.len() }),
        }
    }

    /// For telling which places lie near each other. What it takes to fly between them is [`Self::leg`].
    #[inline]
    pub fn miles(&self, from: usize, to: usize) -> f64 {
        self.miles[from * self.places + to]
    }

    #[inline]
    pub fn leg(&self, vehicle: &VehicleType, from: usize, to: usize) -> LegCost {
        let cost = vehicle.leg_rule.cost(self.miles(from, to));
        LegCost {
            burn: cost.burn + ROUNDING,
            ..cost
        }
    }

    /// All the legs of a flight together.
    pub fn legs(&self, vehicle: &VehicleType, flight: &Itinerary) -> LegCost {
        flight
            .legs()
            .map(|(from, to)| self.leg(vehicle, self.place_of(from), self.place_of(to)))
            .sum()
    }

    /// The payload before each of `calls`, and after the last.
    pub fn payloads(&self, calls: &[Call]) -> impl Iterator<Item = Pounds> {
        let exchanges = calls.iter().map(|&call| match call {
            Call::Point(point) => self.points[point].cargo,
            _ => self.full_drum.freight_at(call).in_pounds(),
        });
        leg_payloads(
            if carries_team(calls) {
                self.team_payload
            } else {
                Pounds::ZERO
            },
            exchanges,
        )
    }

    /// The same for a research flight to `points`.
    pub fn payloads_at(
        &self,
        points: impl Iterator<Item = usize> + Clone,
    ) -> impl Iterator<Item = Pounds> {
        leg_payloads(
            self.team_payload,
            points.map(|point| self.points[point].cargo),
        )
    }

    /// The time on the ground at `calls`.
    pub fn ground_hours(&self, vehicle: &VehicleType, calls: &[Call]) -> Hours {
        vehicle
            .time_limits
            .ground_hours(calls.iter().copied(), |point| {
                self.points[point].ground_hours
            })
    }

    /// Whether each flight of `vehicle` to any of `points` is the same as its reverse, in burn, hours and draws.
    pub fn is_reversible(
        &self,
        vehicle: &VehicleType,
        mut points: impl Iterator<Item = usize>,
    ) -> bool {
        vehicle.start == vehicle.end
            && self.is_bulk(vehicle.start)
            && vehicle.has_uniform_lift()
            && points.all(|point| self.points[point].cargo.off == self.points[point].cargo.on)
    }

    /// Whether a research flight of `vehicle` may call at `point`.
    pub fn may_serve(&self, vehicle: &VehicleType, point: usize) -> bool {
        self.points[point].camp.is_none() && self.may_call(vehicle, point)
    }

    pub fn may_call(&self, vehicle: &VehicleType, point: usize) -> bool {
        vehicle.can_land(point)
            && self.points[point]
                .supply_base
                .is_none_or(|base| base == vehicle.start)
    }

    /// Whether `point` may share a flight with `others`, which may all share one: they are of one team, and open on one date.
    #[inline]
    pub fn may_share(&self, point: usize, others: impl IntoIterator<Item = usize>) -> bool {
        let own = &self.points[point];
        let suits = |other: usize| {
            let other = &self.points[other];
            other.team == own.team && other.open.overlaps(own.open)
        };
        // One point tells the team of them all. Ranges that overlap in pairs have a date in common.
        let to_check = if self.has_windows { usize::MAX } else { 1 };
        others.into_iter().take(to_check).all(suits)
    }

    pub fn stores(&self) -> usize {
        self.stock.len() + Haul::BOTH.len() * self.camps.len()
    }

    pub fn store_of(&self, camp: usize, haul: Haul) -> usize {
        self.stock.len()
            + Haul::BOTH.len() * self.camps.partition_point(|&other| other < camp)
            + haul as usize
    }

    /// The camp and the haul that a store is for. `None` for a depot.
    #[inline]
    pub fn haul_of(&self, store: usize) -> Option<(usize, Haul)> {
        let place = store.checked_sub(self.stock.len())?;
        Some((
            self.camps[place / Haul::BOTH.len()],
            Haul::BOTH[place % Haul::BOTH.len()],
        ))
    }

    /// A camp's load, rounded up to the pound.
    pub fn load_pounds(&self, camp: usize, haul: Haul) -> u64 {
        self.points[camp]
            .camp
            .map_or(0, |loads| loads[haul].count_to_cover(whole_pounds(1)))
    }

    pub fn account(&self, store: usize, stage: usize) -> usize {
        store * self.stages + stage
    }

    /// The accounts that count what is taken from `store`, or brought to it, in `stage`.
    #[inline]
    pub fn accounts(&self, store: usize, stage: usize) -> Range<usize> {
        match self.haul_of(store) {
            Some((_, Haul::PullOut)) => self.account(store, 0)..self.account(store, stage + 1),
            _ => self.account(store, stage)..self.account(store + 1, 0),
        }
    }

    pub fn place_of_depot(&self, depot: usize) -> usize {
        self.points.len() + depot
    }

    /// The places that a vehicle's flights leave and end at.
    pub fn ends_of(&self, vehicle: &VehicleType) -> [usize; 2] {
        [vehicle.start, vehicle.end].map(|depot| self.place_of_depot(depot))
    }

    pub fn is_bulk(&self, depot: usize) -> bool {
        !self.stock[depot].is_finite()
    }

    pub fn depot_number(&self, depot: Depot) -> usize {
        depot.unwrap_or(self.stock.len() - 1)
    }

    pub fn depot_at(&self, number: usize) -> Depot {
        (number + 1 < self.stock.len()).then_some(number)
    }

    pub fn refuel_call(&self, depot: usize) -> Call {
        Call::Refuel(self.depot_at(depot))
    }

    pub fn place_of(&self, call: Call) -> usize {
        match call {
            Call::Point(point) | Call::Cargo(Cargo { camp: point, .. }) => point,
            Call::Refuel(depot) => self.place_of_depot(self.depot_number(depot)),
            Call::Deliver { cache, .. } => self.place_of_depot(cache),
        }
    }

    /// The vehicle types that can fly.
    pub fn fleet(&self) -> impl Iterator<Item = &VehicleType> + Clone {
        self.vehicles.iter().filter(|vehicle| !vehicle.is_grounded)
    }

    pub fn vehicle_of(&self, flight: &Itinerary) -> Option<&VehicleType> {
        self.vehicles.iter().find(|vehicle| vehicle.flies(flight))
    }

    pub fn has_limited_hours(&self) -> bool {
        self.fleet()
            .any(|vehicle| self.season_hours[vehicle.aircraft].is_finite())
    }
}

fn points(scenario: &Scenario) -> Vec<Point> {
    let priorities = scenario.priorities();
    let mut teams: Vec<&str> = scenario
        .points
        .iter()
        .map(|point| point.team.as_str())
        .collect();
    teams.sort_unstable();
    let points = scenario
        .points
        .iter()
        .enumerate()
        .map(|(index, site)| Point {
            cargo: scenario.exchange_at(Call::Point(index)).in_pounds(),
            camp: site.is_camp().then_some(site.camp),
            ground_hours: Hours::new(scenario.ground_hours(site)),
            team: teams.partition_point(|&team| team < site.team.as_str()),
            open: site.dates.open,
            visits: site.visits,
            class: priorities.partition_point(|&(urgency, _)| urgency < site.urgency()),
            supply_base: scenario.supply_base(site).map(|name| {
                let mut depots = scenario.caches.iter().chain([&scenario.home]);
                depots
                    .position(|depot| depot.name == *name)
                    .unwrap_or(usize::MAX)
            }),
        });
    points.collect()
}

fn vehicles(scenario: &Scenario, stays: &[StayData], places: &[&Site]) -> Vec<VehicleType> {
    let mut tables: Vec<Arc<PlaceTable>> = Vec::new();
    for aircraft in &scenario.settings.fleet {
        let own = Arc::new(PlaceTable::new(scenario, aircraft, places));
        tables.push(
            tables
                .iter()
                .find(|&table| *table == own)
                .cloned()
                .unwrap_or(own),
        );
    }
    let vehicle = |(index, pair): (usize, [usize; 2])| {
        VehicleType::new(
            scenario,
            index,
            pair,
            stays,
            Arc::clone(&tables[stays[pair[0]].aircraft]),
        )
    };
    stay::pairs(stays)
        .into_iter()
        .enumerate()
        .map(vehicle)
        .collect()
}

/// The square of distances. Those to the first `estimated` sites are upper bounds.
fn measure(sites: &[&Site], estimated: usize) -> Vec<f64> {
    let count = sites.len();
    let in_space: Vec<_> = sites.iter().map(|site| site.position.in_space()).collect();
    let fill_row = |(from, row): (usize, &mut [f64])| {
        for (to, miles) in row.iter_mut().enumerate() {
            if from.min(to) < estimated {
                *miles = in_space[from].at_most(in_space[to]).nautical_miles();
            } else if to < from {
                *miles = sites[from]
                    .position
                    .distance_to(sites[to].position)
                    .nautical_miles();
            }
        }
    };
    let mut miles = vec![0.0; count * count];
    miles
        .par_chunks_mut(count)
        .enumerate()
        .with_min_len(WORTH_THREADS)
        .for_each(fill_row);
    // Each geodesic was measured one way only.
    for from in estimated..count {
        for to in estimated..from {
            miles[to * count + from] = miles[from * count + to];
        }
    }
    miles
}
