//! What a flight to some points costs at fixed prices, with its stops. Most are direct, and the rest are remembered.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hasher};
use std::rc::Rc;

use crate::flight::routing::{
    Breadth, Draws, Prices, ProblemData, RouteRequest, Router, VehicleType, cheapest_draws,
    stops_on_the_way,
};
use crate::measure::{Cost, Hours, Pounds};
use crate::model::{Call, LegCost};
use crate::solve::routing::heuristics::visits::Visits;
use crate::solve::routing::solution::LoadedSortie;

/// With more stops than this to choose from, a flight tries only those that suit its points.
const MOST_STOPS: usize = 14;
/// The steps that it takes to cost a direct flight beside one for each visit, to look one up, and to rate a stop.
const STEPS_PER_TRIP: usize = 6;
const STEPS_PER_LOOKUP: usize = 12;
const STEPS_PER_STOP: usize = 8;

/// A research flight or a move, as the annealing holds it. The default is no flight.
#[derive(Clone, Default)]
pub(super) struct Trip {
    pub is_flown: bool,
    pub vehicle: usize,
    pub visits: Vec<usize>,
    /// Its legs if it made no stop.
    pub direct: LegCost,
    pub ground_hours: Hours,
    /// On the first leg.
    pub payload: Pounds,
    pub cost: Cost,
    pub hours: Hours,
    /// `None` for a direct flight from bulk fuel.
    pub refuelling: Option<Rc<Refuelling>>,
}

impl Trip {
    pub fn draws(&self) -> &[(usize, Pounds)] {
        self.refuelling
            .as_ref()
            .map_or(&[], |refuelling| &refuelling.draws)
    }
}

/// The stops that the router chose for a trip.
pub(super) struct Refuelling {
    calls: Vec<Call>,
    draws: Draws,
    cost: Cost,
    hours: Hours,
}

/// The router's answer for some calls.
#[derive(Clone)]
enum Answer {
    Found(Rc<Refuelling>),
    NoneUnder(Cost),
}

pub(super) struct Costing<'a> {
    data: &'a ProblemData,
    visits: &'a Visits,
    /// For each stage.
    pub prices: &'a [Prices],
    /// For each vehicle, the least price at a stop.
    pub cheapest_stop: Vec<f64>,
    router: Router,
    /// Answers with the hashes of their questions. A new one takes the place of any that has its slot.
    memos: Vec<(u64, Answer)>,
    /// For each vehicle and point, once they are needed.
    likely_stops: HashMap<(usize, usize), Vec<usize>>,
}

impl<'a> Costing<'a> {
    pub fn new(
        data: &'a ProblemData,
        visits: &'a Visits,
        prices: &'a [Prices],
        memo_count: usize,
    ) -> Self {
        Self {
            data,
            visits,
            prices,
            cheapest_stop: data
                .vehicles
                .iter()
                .map(|vehicle| prices[vehicle.stage].cheapest_of(vehicle.research_stops()))
                .collect(),
            router: Router::default(),
            memos: vec![(0, Answer::NoneUnder(Cost::ZERO)); memo_count],
            likely_stops: HashMap::new(),
        }
    }

    /// Counts steps along with the router's own.
    pub fn add_work(&mut self, steps: usize) {
        self.router.work += steps;
    }

    /// The steps since this was last asked.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.router.work)
    }

    /// A move with no visit.
    pub fn ferry(&self, ferry: &LoadedSortie) -> Trip {
        let sortie = &ferry.sortie;
        let refuelling = Refuelling {
            calls: sortie.itinerary.calls.clone(),
            draws: ferry.draws.clone(),
            cost: sortie.cost_at(self.data, &self.prices[sortie.stage()].depots),
            hours: sortie.hours,
        };
        let (direct, _) = self.without_stops(&self.data.vehicles[sortie.vehicle], Vec::new());
        Trip {
            cost: refuelling.cost,
            hours: sortie.hours,
            refuelling: Some(Rc::new(refuelling)),
            ..direct
        }
    }

    /// `None` if it cannot be flown for under `limit`. It must have some visit.
    pub fn trip(&mut self, vehicle: &VehicleType, visits: Vec<usize>, limit: Cost) -> Option<Trip> {
        self.add_work(STEPS_PER_TRIP + visits.len());
        let (trip, has_range) = self.without_stops(vehicle, visits);
        if trip.hours > vehicle.time_limits.most_air_hours(trip.ground_hours) || trip.cost >= limit
        {
            return None;
        }
        if has_range && self.data.is_bulk(vehicle.start) {
            return Some(trip);
        }
        let refuelling = self
            .refuelling(vehicle, &trip.visits, limit)
            .filter(|found| found.cost < limit)?;
        Some(Trip {
            cost: refuelling.cost,
            hours: refuelling.hours,
            refuelling: Some(refuelling),
            ..trip
        })
    }

    /// The direct flight, and whether it has the range.
    fn without_stops(&self, vehicle: &VehicleType, visits: Vec<usize>) -> (Trip, bool) {
        let data = self.data;
        let points = visits.iter().map(|&visit| self.visits.point(visit));
        let mut payloads = data.payloads_at(points.clone());
        let payload = payloads.next().unwrap_or_default();
        let [start, end] = data.ends_of(vehicle);

        let mut direct = LegCost::default();
        let mut ground_hours = Hours::ZERO;
        let mut place = start;
        let mut usable = vehicle.usable_fuel(start, payload);
        let mut stretch = direct.need().within(usable);
        for (point, payload) in points.zip(payloads) {
            let leg = data.leg(vehicle, place, point);
            direct = direct + leg;
            stretch = stretch.then(leg.need().within(usable));
            ground_hours += data.points[point].ground_hours;
            usable = vehicle.usable_fuel(point, payload);
            place = point;
        }
        let last_leg = data.leg(vehicle, place, end);
        direct = direct + last_leg;
        stretch = stretch.then(last_leg.need().within(usable));
        let trip = Trip {
            is_flown: true,
            vehicle: vehicle.index,
            visits,
            direct,
            ground_hours,
            payload,
            cost: Cost::of_burning(direct.burn),
            hours: direct.hours,
            refuelling: None,
        };
        (trip, stretch.has_range())
    }

    fn refuelling(
        &mut self,
        vehicle: &VehicleType,
        visits: &[usize],
        limit: Cost,
    ) -> Option<Rc<Refuelling>> {
        let mut hasher = DefaultHasher::new();
        hasher.write_u64(vehicle.index as u64);
        for &visit in visits {
            hasher.write_u16(self.visits.point(visit) as u16);
        }
        let key = hasher.finish();
        let slot = (key % self.memos.len() as u64) as usize;
        self.add_work(STEPS_PER_LOOKUP);
        match &self.memos[slot] {
            (known, Answer::Found(refuelling)) if *known == key => {
                return Some(Rc::clone(refuelling));
            }
            (known, Answer::NoneUnder(least)) if *known == key && limit <= *least => return None,
            _ => {}
        }
        let found = self.route(vehicle, visits, limit);
        self.memos[slot] = (
            key,
            found
                .clone()
                .map_or(Answer::NoneUnder(limit), Answer::Found),
        );
        found
    }

    fn route(
        &mut self,
        vehicle: &VehicleType,
        visits: &[usize],
        limit: Cost,
    ) -> Option<Rc<Refuelling>> {
        let likely = (vehicle.stops.len() > MOST_STOPS).then(|| self.stops_for(vehicle, visits));
        let (data, prices) = (self.data, &self.prices[vehicle.stage]);
        let request = RouteRequest {
            vehicle,
            calls: &self.direct_calls(visits),
            stops: likely.as_ref().unwrap_or(&vehicle.stops),
            prices,
            breadth: Breadth::Quick,
            limit,
        };
        let mut found = None;
        self.router.route(data, request, |cost, calls| {
            let flight = vehicle.itinerary(calls);
            let draws = cheapest_draws(data, vehicle, &flight, &prices.depots);
            let hours = data.legs(vehicle, &flight).hours;
            found = Some(Rc::new(Refuelling {
                calls: flight.calls,
                draws,
                cost,
                hours,
            }));
        });
        found
    }

    fn stops_for(&mut self, vehicle: &VehicleType, visits: &[usize]) -> Vec<usize> {
        let mut stops = Vec::new();
        for point in visits.iter().map(|&visit| self.visits.point(visit)) {
            let (data, prices) = (self.data, &self.prices[vehicle.stage]);
            let known = self
                .likely_stops
                .entry((vehicle.index, point))
                .or_insert_with(|| {
                    self.router.work += STEPS_PER_STOP * vehicle.stops.len();
                    if vehicle.is_move() {
                        data.ends_of(vehicle)
                            .map(|end| stops_on_the_way(data, &vehicle.stops, [end, point], prices))
                            .concat()
                    } else {
                        likely_stops(data, prices, vehicle, point)
                    }
                });
            stops.extend(&*known);
        }
        stops.sort_unstable();
        stops.dedup();
        stops
    }

    fn direct_calls(&self, visits: &[usize]) -> Vec<Call> {
        visits
            .iter()
            .map(|&visit| Call::Point(self.visits.point(visit)))
            .collect()
    }

    pub fn calls(&self, trip: &Trip) -> Vec<Call> {
        match &trip.refuelling {
            Some(refuelling) => refuelling.calls.clone(),
            None => self.direct_calls(&trip.visits),
        }
    }
}

/// The two stops nearest a point, the two that serve it for least, and one for each quarter of the way there.
fn likely_stops(
    data: &ProblemData,
    prices: &Prices,
    vehicle: &VehicleType,
    point: usize,
) -> Vec<usize> {
    let base = data.place_of_depot(vehicle.start);
    let direct = data.leg(vehicle, base, point).burn.0;
    let half_tank = vehicle.best_lift.usable_fuel(data.team_payload).0 / 2.0;
    let from_base = |stop: usize| data.leg(vehicle, base, data.place_of_depot(stop)).burn.0;
    let to_point = |stop: usize| data.leg(vehicle, point, data.place_of_depot(stop)).burn.0;
    let best = |count: usize, cost: &dyn Fn(usize) -> f64| {
        let mut stops: Vec<(f64, usize)> = vehicle
            .stops
            .iter()
            .map(|&stop| (cost(stop), stop))
            .collect();
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        stops.into_iter().take(count).map(|(_, stop)| stop)
    };
    let cost_to_serve = |stop: usize| {
        if to_point(stop) > half_tank {
            f64::MAX
        } else {
            from_base(stop) + to_point(stop) + half_tank * prices.depots[stop]
        }
    };
    let mut stops: Vec<usize> = best(2, &to_point).chain(best(2, &cost_to_serve)).collect();
    for share in [0.25, 0.5, 0.75] {
        stops.extend(best(1, &|stop| {
            (from_base(stop) - share * direct).abs() + from_base(stop) + to_point(stop)
        }));
    }
    stops
}
