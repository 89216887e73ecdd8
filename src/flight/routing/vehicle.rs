//! One aircraft on flights from one stay to the same or a later one, as a search sees it.

use std::sync::Arc;

use super::stay::StayData;
use crate::measure::Pounds;
use crate::model::{
    Aircraft, Call, CallLimits, Depot, Itinerary, LegRule, Lift, Scenario, Site, TimeLimits,
};

/// What an aircraft may do at each place. Aircraft with the same figures share one.
#[derive(PartialEq)]
pub(super) struct PlaceTable {
    /// `None` where it may not land.
    lifts: Vec<Option<Lift<Pounds>>>,
    is_uniform: bool,
}

impl PlaceTable {
    pub fn new(scenario: &Scenario, aircraft: &Aircraft, places: &[&Site]) -> Self {
        let lift = |site: &&Site| {
            scenario
                .can_land(aircraft, site)
                .then(|| aircraft.lift_at(site).in_pounds())
        };
        let lifts: Vec<Option<Lift<Pounds>>> = places.iter().map(lift).collect();
        let first = lifts.iter().flatten().next();
        let is_uniform = lifts.iter().flatten().all(|lift| Some(lift) == first);
        Self { lifts, is_uniform }
    }
}

///  Every figure comes from the flight rules in `model`.
#[derive(Clone)]
pub(crate) struct VehicleType {
    /// Its index among the vehicle types, and that of its aircraft in the fleet.
    pub index: usize,
    pub aircraft: usize,
    /// The depots that its flights leave and end at.
    pub start: usize,
    pub end: usize,
    /// The indices of the stays that they leave and end at, and the stage that they are in.
    pub stays: [usize; 2],
    pub stage: usize,
    /// False where its research flights could as well be flown in the last stage, or where it flies nothing.
    pub takes_points: bool,
    /// The depots that it may refuel at on the way.
    pub stops: Vec<usize>,
    pub calls: CallLimits,

    pub time_limits: TimeLimits,
    pub best_lift: Lift<Pounds>,
    pub leg_rule: LegRule,
    /// Set if its base has no fuel and can get none.
    pub is_grounded: bool,
    /// It has no calls yet.
    blank_flight: Itinerary,
    places: Arc<PlaceTable>,
}

impl VehicleType {
    pub(super) fn new(
        scenario: &Scenario,
        index: usize,
        stays: [usize; 2],
        all_stays: &[StayData],
        places: Arc<PlaceTable>,
    ) -> Self {
        let [from, to] = stays.map(|stay| &all_stays[stay]);
        let blank_flight = Itinerary {
            aircraft: from.aircraft,
            from: from.stay.depot,
            to: to.stay.depot,
            stages: [from.stay.stage, to.stay.stage],
            ..Itinerary::default()
        };
        let aircraft = scenario.aircraft(blank_flight.aircraft);
        let number = |depot: Depot| depot.unwrap_or(scenario.caches.len());
        let [start, end] = [blank_flight.from, blank_flight.to].map(number);
        let may_stop = |&depot: &usize| {
            depot != start && depot != end && places.lifts[scenario.points.len() + depot].is_some()
        };
        Self {
            index,
            aircraft: blank_flight.aircraft,
            start,
            end,
            stays,
            stage: from.stay.stage,
            takes_points: start != end || (stays[0] == stays[1] && !from.comes_back_last),
            stops: (0..=scenario.caches.len()).filter(may_stop).collect(),
            calls: aircraft.calls,

            time_limits: aircraft.time_limits(),
            best_lift: aircraft.best_lift().in_pounds(),
            leg_rule: aircraft.leg_rule(),
            is_grounded: false,
            blank_flight,
            places,
        }
    }

    pub fn is_round_trip(&self) -> bool {
        self.stays[0] == self.stays[1]
    }

    /// Whether it goes on to another base. A change of stay that does not is free, and is not flown.
    pub fn is_move(&self) -> bool {
        self.start != self.end
    }

    pub fn can_land(&self, place: usize) -> bool {
        self.places.lifts[place].is_some()
    }

    /// At take-off from `place`. Nothing is usable where it may not land.
    #[inline]
    pub fn usable_fuel(&self, place: usize, payload: Pounds) -> Pounds {
        self.places.lifts[place].map_or(Pounds::ZERO, |lift| lift.usable_fuel(payload))
    }

    /// Whether it can lift as much from every place where it may land.
    pub fn has_uniform_lift(&self) -> bool {
        self.places.is_uniform
    }

    /// The stops that a research flight may make: none if `max_stops` is 0.
    pub fn research_stops(&self) -> &[usize] {
        if self.calls.stops > 0 {
            &self.stops
        } else {
            &[]
        }
    }

    pub fn itinerary(&self, calls: Vec<Call>) -> Itinerary {
        Itinerary {
            calls,
            ..self.blank_flight.clone()
        }
    }

    /// Whether `flight` is one of this type's.
    pub fn flies(&self, flight: &Itinerary) -> bool {
        self.could_fly(flight) && self.blank_flight.stages == flight.stages
    }

    /// The same, in whatever stage.
    pub fn could_fly(&self, flight: &Itinerary) -> bool {
        let own = &self.blank_flight;
        (own.aircraft, own.from, own.to) == (flight.aircraft, flight.from, flight.to)
            && (self.is_round_trip() || self.is_move())
    }
}
