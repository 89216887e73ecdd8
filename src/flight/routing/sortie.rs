//! A flight that can be flown, with what it takes from the season.

use super::tank::{MOST_LOTS, Tank};
use super::{ProblemData, VehicleType};
use crate::measure::{Cost, Hours, Pounds};
use crate::model::{Call, FlightKind, Itinerary};

/// Pounds taken from each store that gives any, in order of the store. A cargo flight gives to its camp's, so that is below zero.
pub(crate) type Draws = Vec<(usize, Pounds)>;

/// Burns, draws and hours that differ by less are the same.
const TOLERANCE: f64 = 1e-7;
/// The tank holds these and bulk fuel at once.
const MOST_CACHES_TO_PERMUTE: usize = MOST_LOTS - 1;

#[derive(Clone, Debug)]
pub(crate) struct Sortie {
    pub itinerary: Itinerary,
    /// The index of its vehicle type.
    pub vehicle: usize,
    pub burn: Pounds,
    /// What the search charges for the flying alone.
    pub cost: Cost,
    /// In the air.
    pub hours: Hours,
    /// One for each order of preference among its caches, and never none. Any loading worth using is a mix of them.
    pub loadings: Vec<Draws>,
    /// Whether it calls at so many caches that some orders were left out.
    pub is_partial: bool,
    /// The store that it fills, and the most drums or pounds that it brings.
    pub supply: Option<(usize, u64)>,
    /// The index of the lock that it keeps, if that lock leaves a choice.
    pub lock: Option<usize>,
    /// False for an entry that only changes the books, such as going on to the next stage at the same base.
    pub is_flown: bool,
}

impl Sortie {
    pub fn new(data: &ProblemData, vehicle: &VehicleType, calls: Vec<Call>) -> Self {
        let itinerary = vehicle.itinerary(calls);
        let (orders, is_partial) = orders_of_preference(data, &itinerary);

        let mut loadings: Vec<Draws> = Vec::new();
        for order in orders {
            let draws = draws_preferring(data, vehicle, &itinerary, &order);
            if !loadings.iter().any(|other| is_within(other, &draws)) {
                loadings.push(draws);
            }
        }
        let legs = data.legs(vehicle, &itinerary);

        Self {
            supply: itinerary.delivery(),
            itinerary,
            vehicle: vehicle.index,
            burn: legs.burn,
            cost: Cost::of_burning(legs.burn),
            hours: legs.hours,
            loadings,
            is_partial,
            lock: None,
            is_flown: true,
        }
    }

    /// An entry that burns nothing, and takes `draws`.
    pub fn unflown(vehicle: &VehicleType, calls: Vec<Call>, draws: Draws) -> Self {
        Self {
            itinerary: vehicle.itinerary(calls),
            vehicle: vehicle.index,
            burn: Pounds::ZERO,
            cost: Cost::ZERO,
            hours: Hours::ZERO,
            loadings: vec![draws],
            is_partial: false,
            supply: None,
            lock: None,
            is_flown: false,
        }
    }

    pub fn stage(&self) -> usize {
        self.itinerary.stages[0]
    }

    /// The visits that it counts for. Those of a locked flight are no longer wanted.
    pub fn points(&self) -> impl Iterator<Item = usize> + Clone {
        self.itinerary
            .points()
            .filter(|_| !self.itinerary.is_locked)
    }

    /// The camp that it hauls for or marks as served, unless it is locked.
    pub fn camp(&self, data: &ProblemData) -> Option<usize> {
        let served = self.points().next().filter(|_| !self.is_flown);
        served.or_else(|| Some(data.haul_of(self.supply?.0)?.0))
    }

    /// Zero unless it is a stocking flight.
    pub fn drums(&self) -> u64 {
        self.itinerary.delivery().map_or(0, |(_, drums)| drums)
    }

    /// The loading that costs least at `prices` a pound.
    pub fn cheapest_loading(&self, prices: &[f64]) -> &Draws {
        let by_cost = |a: &&Draws, b: &&Draws| cost_of(a, prices).total_cmp(&cost_of(b, prices));
        self.loadings
            .iter()
            .min_by(by_cost)
            .unwrap_or(&self.loadings[0])
    }

    /// Its cost, with the fuel and the drums that it takes from caches at `prices` a pound.
    pub fn cost_at(&self, data: &ProblemData, prices: &[f64]) -> Cost {
        let drums = self.drum_source(data).map_or(Cost::ZERO, |base| {
            (data.drum * self.drums() as f64).at(prices[base])
        });
        self.cost + cost_of(self.cheapest_loading(prices), prices) + drums
    }

    /// The cache whose drums it takes, if it is a stocking flight from a base that has only so many.
    pub fn drum_source(&self, data: &ProblemData) -> Option<usize> {
        let base = data.vehicles[self.vehicle].start;
        (!data.is_bulk(base) && self.drums() > 0).then_some(base)
    }

    /// The drums that it takes from each cache. At the one that it stocks, they are below zero.
    pub fn drums_taken(&self, data: &ProblemData) -> impl Iterator<Item = (usize, f64)> + use<> {
        let drums = self.drums() as f64;
        let delivered = self.itinerary.delivery().map(|(cache, _)| (cache, -drums));
        delivered
            .into_iter()
            .chain(self.drum_source(data).map(|base| (base, drums)))
    }

    /// Whether any plan that has `other` has the aircraft in place for this one, at a time that is as good.
    fn is_as_timely(&self, other: &Self, data: &ProblemData) -> bool {
        let [own, theirs] = [self, other].map(|sortie| &data.vehicles[sortie.vehicle]);
        let is_always_there =
            own.is_round_trip() && theirs.is_round_trip() && !data.stays[own.stays[0]].is_optional;
        let takes_nothing = || self.loadings[0].is_empty() && self.drum_source(data).is_none();
        let is_in_time = match self.itinerary.kind() {
            FlightKind::Research => own.stage >= theirs.stage,
            _ => own.stage == theirs.stage || (own.stage < theirs.stage && takes_nothing()),
        };
        own.index == theirs.index || (is_always_there && is_in_time)
    }

    /// Whether it could stand in for `other`, which is to the same places, in any plan.
    fn dominates(&self, other: &Self, data: &ProblemData) -> bool {
        let aircraft = self.itinerary.aircraft;
        let takes_no_more_hours = || {
            !data.season_hours[aircraft].is_finite()
                || (aircraft == other.itinerary.aircraft
                    && self.hours <= other.hours + Hours::new(TOLERANCE))
        };
        let takes_no_more_drums = || {
            self.drum_source(data).is_none_or(|base| {
                Some(base) == other.drum_source(data) && self.drums() == other.drums()
            })
        };
        self.cost <= other.cost + Cost::new(TOLERANCE)
            && self.is_as_timely(other, data)
            && takes_no_more_hours()
            && self.drums() >= other.drums()
            && takes_no_more_drums()
            && other
                .loadings
                .iter()
                .all(|theirs| self.loadings.iter().any(|own| is_within(own, theirs)))
    }

    /// Adds it to sorties for the same places, unless one dominates it, and drops those that it dominates.
    pub fn join<Tag>(self, tag: Tag, rivals: &mut Vec<(Self, Tag)>, data: &ProblemData) {
        if !rivals.iter().any(|(rival, _)| rival.dominates(&self, data)) {
            rivals.retain(|(rival, _)| !self.dominates(rival, data));
            rivals.push((self, tag));
        }
    }
}

/// What a flight draws from caches when it loads as cheaply as it can at `prices` a pound.
pub(crate) fn cheapest_draws(
    data: &ProblemData,
    vehicle: &VehicleType,
    flight: &Itinerary,
    prices: &[f64],
) -> Draws {
    let mut tank = Tank::default();
    let mut draws = Draws::new();
    for ((from, to), payload) in flight.legs().zip(data.payloads(&flight.calls)) {
        let place = data.place_of(from);
        let depot = from.depot().map(|depot| data.depot_number(depot));
        tank.take_on(depot, prices, vehicle.usable_fuel(place, payload));
        tank.fly(
            data.leg(vehicle, place, data.place_of(to)).need(),
            |depot, pounds| match draws.binary_search_by_key(&depot, |&(cache, _)| cache) {
                Ok(index) => draws[index].1 += pounds,
                Err(index) if pounds > Pounds::ZERO && !data.is_bulk(depot) => {
                    draws.insert(index, (depot, pounds))
                }
                Err(_) => {}
            },
        );
    }
    draws
}

/// Every order of the caches that `flight` can draw on, and whether they are so many that only one is given.
pub(super) fn orders_of_preference(
    data: &ProblemData,
    flight: &Itinerary,
) -> (Vec<Vec<usize>>, bool) {
    let depots = flight
        .legs()
        .filter_map(|(from, _)| from.depot())
        .map(|depot| data.depot_number(depot));
    let mut caches: Vec<usize> = depots.filter(|&depot| !data.is_bulk(depot)).collect();
    caches.sort_unstable();
    caches.dedup();
    if caches.len() > MOST_CACHES_TO_PERMUTE {
        (vec![caches], true)
    } else {
        (permutations(&caches), false)
    }
}

/// What it draws when it takes bulk fuel first, and then its caches in `order`.
pub(super) fn draws_preferring(
    data: &ProblemData,
    vehicle: &VehicleType,
    flight: &Itinerary,
    order: &[usize],
) -> Draws {
    if order.is_empty() {
        return Draws::new();
    }
    let mut prices = vec![0.0; data.stock.len()];
    for (&cache, rank) in order.iter().zip(1..) {
        prices[cache] = f64::from(rank);
    }
    cheapest_draws(data, vehicle, flight, &prices)
}

pub(crate) fn cost_of(draws: &Draws, prices: &[f64]) -> Cost {
    draws
        .iter()
        .map(|&(cache, pounds)| pounds.at(prices[cache]))
        .sum()
}

pub(crate) fn is_within(draws: &Draws, limits: &Draws) -> bool {
    let limit_at = |wanted: usize| {
        limits
            .iter()
            .find(|&&(cache, _)| cache == wanted)
            .map_or(Pounds::ZERO, |&(_, pounds)| pounds)
    };
    draws
        .iter()
        .all(|&(cache, pounds)| pounds <= limit_at(cache) + Pounds::new(TOLERANCE))
}

fn permutations(items: &[usize]) -> Vec<Vec<usize>> {
    let mut orders = vec![Vec::new()];
    for &item in items {
        let insertions = |order: Vec<usize>| {
            (0..=order.len()).map(move |at| [&order[..at], &[item], &order[at..]].concat())
        };
        orders = orders.into_iter().flat_map(insertions).collect();
    }
    orders
}
