//! The evaluator: flies one flight leg by leg, research and stocking alike, and notes every limit that it breaks.
//!
//! It works in exact units and checks each take-off, so it does not repeat a solver's mistake.

use std::sync::Arc;

use super::fault::{self, Fault, FaultKind};
use crate::flight::{Movement, Profile};
use crate::measure::Hours;
use crate::model::{
    Aircraft, Call, Cargo, FlightKind, Haul, Itinerary, Outing, Role, Scenario, Settings, Site,
    TimeLimits, Work,
};
use crate::units::{Distance, Mass};

/// One take-off and landing.
#[derive(Clone, Debug)]
pub(crate) struct Leg {
    pub from: Arc<Site>,
    pub to: Arc<Site>,
    pub distance: Distance,
    pub hours: f64,
    /// Fuel taken from where it starts. `None` where there is none to take.
    pub draw: Option<Mass>,
    /// The draw, and on the first leg the reserve too.
    pub load: Mass,
    /// The most that could be loaded instead, even if the most is loaded at every other take-off too.
    pub max_load: Mass,
    /// Fuel on board at take-off, reserve included: as planned, which is the least, and the most.
    pub takeoff_fuel: Mass,
    pub max_takeoff_fuel: Mass,
    pub burn: Mass,
    pub payload: Mass,
    pub takeoff_weight: Mass,
    pub is_faulty: bool,
}

impl Leg {
    /// Fuel on board after landing, reserve included.
    pub fn landing_fuel(&self) -> Mass {
        self.takeoff_fuel - self.burn
    }

    /// The initial true and grid courses, in degrees.
    pub fn courses(&self) -> (f64, f64) {
        self.from.position.courses_to(self.to.position)
    }
}

/// One aircraft's calls, from a base to the same base or to its next.
#[derive(Clone, Debug)]
pub struct Flight {
    settings: Arc<Settings>,
    /// With the loads that it is flown with, and in the terms of its plan's scenario.
    pub(crate) itinerary: Itinerary,
    /// At least one.
    pub(crate) legs: Vec<Leg>,
    pub(crate) movements: Vec<Movement>,
    pub(crate) duty_hours: f64,
    pub(crate) number: usize,
    /// What crews call it all season. It gives no order.
    pub(crate) id: usize,
    /// The index of the current plan's booking that it keeps.
    pub(crate) booking: Option<usize>,
    /// `None` with no `[season]`.
    pub(crate) date: Option<jiff::civil::Date>,
    /// The flying day, from 1, where the scenario says how long a day is.
    pub(crate) day: Option<usize>,
    pub(crate) faults: Vec<Fault>,
}

impl Flight {
    /// The first research point. For a stocking flight it is the cache, for a cargo flight the camp, and for a ferry flight the base that it ends at.
    pub fn point(&self) -> &Site {
        self.destination()
    }

    /// Every research point, in the order of its calls. A cargo flight has none.
    pub fn points(&self) -> impl Iterator<Item = &Site> {
        self.calls()
            .filter(|site| site.role == Role::Research && self.cargo().is_none())
    }

    /// Every place that it lands at between the base that it leaves and the base that it ends at.
    pub fn calls(&self) -> impl Iterator<Item = &Site> {
        self.legs.iter().skip(1).map(|leg| &*leg.from)
    }

    /// Its place in the order of flying, from 1.
    pub fn number(&self) -> usize {
        self.number
    }

    /// What crews call it. It is the same as its number until the season has a current plan, and then it stays as the order changes.
    pub fn id(&self) -> usize {
        self.id
    }

    /// The name of its aircraft.
    pub fn aircraft_name(&self) -> &str {
        &self.aircraft().name
    }

    /// Where it refuels just before its first point, and the fuel taken there.
    pub fn outbound(&self) -> Option<(&Site, Mass)> {
        let arrival = self
            .legs
            .iter()
            .position(|leg| leg.to.role == Role::Research)
            .filter(|&leg| leg > 0)?;
        Some((&self.legs[arrival].from, self.legs[arrival].load))
    }

    /// Where it refuels just after its last point, and the fuel taken there.
    pub fn inbound(&self) -> Option<(&Site, Mass)> {
        let onward = self.legs.get(
            self.legs
                .iter()
                .rposition(|leg| leg.to.role == Role::Research)?
                + 2,
        )?;
        Some((&onward.from, onward.load))
    }

    /// Fuel burned, base to base.
    pub fn fuel(&self) -> Mass {
        self.legs.iter().map(|leg| leg.burn).sum()
    }

    /// Distance flown, base to base.
    pub fn distance(&self) -> Distance {
        self.legs.iter().map(|leg| leg.distance).sum()
    }

    pub(crate) fn aircraft(&self) -> &Aircraft {
        &self.settings.fleet[self.aircraft_index()]
    }

    pub(crate) fn aircraft_index(&self) -> usize {
        self.itinerary.aircraft
    }

    pub(crate) fn kind(&self) -> FlightKind {
        self.itinerary.kind()
    }

    pub(crate) fn is_locked(&self) -> bool {
        self.itinerary.is_locked
    }

    pub(crate) fn cargo(&self) -> Option<Cargo> {
        self.itinerary.cargo()
    }

    /// The cache that a stocking flight is for, and its drums.
    pub(crate) fn delivery(&self) -> Option<(&Arc<Site>, u64)> {
        let mut landings = self.legs.iter().zip(&self.itinerary.calls);
        landings.find_map(|(leg, call)| match *call {
            Call::Deliver { drums, .. } => Some((&leg.to, drums)),
            _ => None,
        })
    }

    pub(crate) fn base(&self) -> &Arc<Site> {
        &self.legs[0].from
    }

    pub(crate) fn destination(&self) -> &Arc<Site> {
        let point = self
            .legs
            .iter()
            .map(|leg| &leg.to)
            .find(|site| site.role == Role::Research);
        self.delivery()
            .map(|(cache, _)| cache)
            .or(point)
            .unwrap_or(self.end())
    }

    /// `None` unless it is a cargo flight of that kind.
    pub(crate) fn load(&self, haul: Haul) -> Option<Mass> {
        Some(self.cargo().filter(|cargo| cargo.haul == haul)?.load)
    }

    /// The base that it ends at.
    pub(crate) fn end(&self) -> &Arc<Site> {
        &self.legs[self.legs.len() - 1].to
    }

    pub(crate) fn is_move(&self) -> bool {
        self.itinerary.is_move()
    }

    /// In the air.
    pub(crate) fn hours(&self) -> f64 {
        self.legs.iter().map(|leg| leg.hours).sum()
    }

    pub(crate) fn work(&self) -> Work {
        Work {
            date: self.date,
            air_hours: self.hours(),
            duty_hours: self.duty_hours,
            legs: self.legs.len(),
            fuel: self.fuel(),
        }
    }

    pub(super) fn outing(&self) -> Outing<'_> {
        Outing {
            flight: &self.itinerary,
            air_hours: self.hours(),
            duty_hours: self.duty_hours,
        }
    }

    /// That of its points, or of its camp.
    pub(crate) fn team(&self) -> Option<&str> {
        Some(self.point().team.as_str()).filter(|team| !team.is_empty())
    }

    /// The first priority among its points, or its camp's.
    pub(crate) fn urgency(&self) -> u32 {
        self.calls().map(Site::urgency).min().unwrap_or(u32::MAX)
    }

    /// Each place where it can take fuel, the base first, and what it takes there.
    pub(crate) fn draws(&self) -> impl Iterator<Item = (&Arc<Site>, Mass)> {
        self.legs
            .iter()
            .filter_map(|leg| Some((&leg.from, leg.draw?)))
    }

    pub(crate) fn stop_names(&self) -> [Option<&str>; 2] {
        [self.outbound(), self.inbound()].map(|stop| stop.map(|(site, _)| site.name.as_str()))
    }

    /// The cache or station that gives it most fuel, which lends it its colour.
    pub(crate) fn main_stop(&self) -> Option<&Site> {
        let away = self.draws().filter(|(site, _)| site.role != Role::Home);
        away.min_by_key(|&(_, draw)| std::cmp::Reverse(draw))
            .map(|(site, _)| &**site)
    }

    /// Every place that it lands at, with the base first and last.
    pub(crate) fn waypoints(&self) -> impl Iterator<Item = &Site> {
        [&**self.base()]
            .into_iter()
            .chain(self.legs.iter().map(|leg| &*leg.to))
    }

    /// Whether the same aircraft lands at the same places.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        self.aircraft_name() == other.aircraft_name()
            && self
                .waypoints()
                .map(|site| &site.name)
                .eq(other.waypoints().map(|site| &site.name))
    }
}

/// Whether it breaks no rule by itself, on some day and with some loading.
pub(super) fn can_be_flown(scenario: &Scenario, itinerary: &Itinerary) -> bool {
    fly(scenario, itinerary, &Profile::of(scenario, itinerary))
        .faults
        .is_empty()
}

/// `profile` has the legs and the loads to fly with.
pub(super) fn fly(scenario: &Scenario, itinerary: &Itinerary, profile: &Profile) -> Flight {
    let aircraft = scenario.aircraft(itinerary.aircraft);
    let (legs, mut faults) = fly_legs(scenario, itinerary, profile);
    let air_hours = legs.iter().map(|leg| leg.hours).sum();
    let ground_hours = scenario.hours_at(aircraft, itinerary.calls.iter().copied());
    let mut flight = Flight {
        settings: Arc::clone(&scenario.settings),
        itinerary: profile.loading_of(itinerary),
        legs,
        movements: Movement::of(scenario, itinerary, profile.draws()),
        duty_hours: TimeLimits::duty_hours(Hours::new(air_hours), ground_hours).0,
        number: 0,
        id: 0,
        booking: None,
        date: itinerary
            .date
            .filter(|_| scenario.settings.window.is_some()),
        day: None,
        faults: Vec::new(),
    };

    let of_whole_flight = fault::broken_rules(scenario, &flight);
    for leg in &mut flight.legs {
        leg.is_faulty |= !of_whole_flight.is_empty();
    }
    faults.extend(of_whole_flight);
    flight.faults = faults
        .into_iter()
        .map(|kind| Fault {
            site: Arc::clone(flight.destination()),
            kind,
        })
        .collect();
    flight
}

/// Follows the fuel gauge from take-off to take-off.
fn fly_legs(
    scenario: &Scenario,
    itinerary: &Itinerary,
    profile: &Profile,
) -> (Vec<Leg>, Vec<FaultKind>) {
    let aircraft = scenario.aircraft(itinerary.aircraft);
    let mut legs = Vec::new();
    let mut faults = Vec::new();
    for (((from, to), (leg, gauge)), stretch) in itinerary
        .legs()
        .zip(profile.takeoffs())
        .zip(profile.stretches())
    {
        let [from, to] = [from, to].map(|call| Arc::clone(scenario.site_of(call)));
        let draw = leg.depot.map(|_| leg.load);
        let reserve_to_load = if legs.is_empty() {
            aircraft.reserve
        } else {
            Mass::ZERO
        };

        let faults_before = faults.len();
        let excess = gauge.on_board - leg.usable();
        if excess > Mass::ZERO {
            faults.push(FaultKind::Overloaded {
                at: Arc::clone(&from),
                excess,
            });
        }
        if !gauge.meets(leg.need) {
            faults.push(FaultKind::Short {
                from: Arc::clone(&from),
                to: Arc::clone(&to),
                shortfall: gauge.load_for(leg.need.least),
            });
        }
        let takeoff_fuel = gauge.on_board + aircraft.reserve;
        let most = match legs.last() {
            // Where there is no fuel to take, the most is what is left of the most.
            Some(Leg {
                max_takeoff_fuel,
                burn,
                ..
            }) if draw.is_none() => *max_takeoff_fuel - *burn,
            _ => stretch.most + aircraft.reserve,
        };
        legs.push(Leg {
            from,
            to,
            distance: leg.distance,
            hours: aircraft.leg_hours(leg.distance),
            draw,
            load: draw.unwrap_or_default() + reserve_to_load,
            max_load: Mass::ZERO,
            takeoff_fuel,
            max_takeoff_fuel: most.max(takeoff_fuel),
            burn: leg.need.burn,
            payload: leg.payload,
            takeoff_weight: aircraft.takeoff_weight(leg.payload, takeoff_fuel),
            is_faulty: faults.len() > faults_before,
        });
    }
    share_out_room(&mut legs);
    (legs, faults)
}

/// Sets each leg's `max_load`. Extra fuel stays on board, so the room that one load takes is gone for the next.
fn share_out_room(legs: &mut [Leg]) {
    let mut extra_so_far = Mass::ZERO;
    for index in 0..legs.len() {
        if legs[index].draw.is_none() {
            continue;
        }
        let room = legs[index..]
            .iter()
            .map(|leg| leg.max_takeoff_fuel - leg.takeoff_fuel)
            .min();
        let extra = room.unwrap_or_default() - extra_so_far;
        legs[index].max_load = legs[index].load + extra;
        extra_so_far += extra;
    }
}
