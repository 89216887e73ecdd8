//! The evaluator: flies one round trip leg by leg, and notes every limit that it breaks.
//!
//! It measures its own legs and keeps its own fuel gauge, so it does not repeat a solver's mistake.

use std::sync::Arc;

use crate::model::{Scenario, Site};
use crate::units::{Distance, Mass};

/// One take-off and landing.
#[derive(Clone, Debug)]
pub(crate) struct Leg {
    pub from: Arc<Site>,
    pub to: Arc<Site>,
    pub distance: Distance,
    /// Fuel taken on before take-off. At home that includes the reserve.
    pub load: Mass,
    /// Fuel on board at take-off, reserve included.
    pub takeoff_fuel: Mass,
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
        let course = self.from.position.course_to(self.to.position);
        (course, self.from.position.grid_course(course))
    }
}

/// A limit that a plan breaks, and the research point or cache that it concerns.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub site: Arc<Site>,
    pub kind: FaultKind,
}

#[derive(Clone, Debug)]
pub(crate) enum FaultKind {
    /// A leg would burn into the reserve.
    Short { from: Arc<Site>, to: Arc<Site>, shortfall: Mass },
    /// A take-off is over the weight limit, or with more fuel than the tanks hold.
    Overloaded { at: Arc<Site>, excess: Mass },
    /// The round trip is too long. Both are in hours.
    TooLong { hours: f64, limit: f64 },
    /// A cache needs drums that cannot be flown to it.
    OutOfStock { drums: u64, fuel: Mass },
}

/// What the evaluator is asked to fly.
pub(super) struct Itinerary {
    pub point: Arc<Site>,
    pub outbound: Option<Arc<Site>>,
    pub inbound: Option<Arc<Site>>,
    /// Fuel to take at the outbound stop. `None` takes all that is of use.
    pub outbound_draw: Option<Mass>,
}

/// One visit to a research point, from home and back.
#[derive(Clone, Debug)]
pub struct Flight {
    pub(crate) point: Arc<Site>,
    pub(crate) outbound: Option<Arc<Site>>,
    pub(crate) inbound: Option<Arc<Site>>,
    pub(crate) legs: Vec<Leg>,
    pub(crate) faults: Vec<Fault>,
}

impl Flight {
    /// The research point.
    pub fn point(&self) -> &Site {
        &self.point
    }

    /// Where it refuels on the way out, and the fuel taken there.
    pub fn outbound(&self) -> Option<(&Site, Mass)> {
        Some((self.outbound.as_deref()?, self.legs.get(1)?.load))
    }

    /// Where it refuels on the way back, and the fuel taken there.
    pub fn inbound(&self) -> Option<(&Site, Mass)> {
        Some((self.inbound.as_deref()?, self.legs.last()?.load))
    }

    /// Fuel burned, home to home.
    pub fn fuel(&self) -> Mass {
        self.legs.iter().map(|leg| leg.burn).sum()
    }

    /// Distance flown, home to home.
    pub fn distance(&self) -> Distance {
        self.legs.iter().map(|leg| leg.distance).sum()
    }

    pub(crate) fn stops(&self) -> impl Iterator<Item = (&Site, Mass)> {
        self.outbound().into_iter().chain(self.inbound())
    }

    pub(crate) fn stop_names(&self) -> [Option<&str>; 2] {
        [&self.outbound, &self.inbound].map(|stop| stop.as_ref().map(|site| site.name.as_str()))
    }

    /// Fuel taken at the outbound and the inbound stop: zero where there is none.
    pub(crate) fn draws(&self) -> [Mass; 2] {
        [self.outbound(), self.inbound()].map(|stop| stop.map_or(Mass::ZERO, |(_, draw)| draw))
    }

    /// The stop that gives it most fuel, which lends it its colour.
    pub(crate) fn main_stop(&self) -> Option<&Site> {
        self.stops().min_by_key(|&(_, draw)| std::cmp::Reverse(draw)).map(|(site, _)| site)
    }

    /// Every place that it lands at, with home first and last.
    pub(crate) fn waypoints(&self) -> impl Iterator<Item = &Site> {
        self.legs.iter().take(1).map(|leg| &*leg.from).chain(self.legs.iter().map(|leg| &*leg.to))
    }
}

pub(super) fn fly(scenario: &Scenario, itinerary: Itinerary) -> Flight {
    let Itinerary { point, outbound, inbound, outbound_draw } = itinerary;
    let (aircraft, payloads, home) = (scenario.aircraft(), scenario.payloads(&point), &scenario.home);
    let sites: Vec<&Arc<Site>> =
        [Some(home), outbound.as_ref(), Some(&point), inbound.as_ref(), Some(home)].into_iter().flatten().collect();
    let distances: Vec<Distance> =
        sites.windows(2).map(|ends| ends[0].position.distance_to(ends[1].position)).collect();
    let burns: Vec<Mass> = distances.iter().map(|&distance| aircraft.leg_fuel(distance)).collect();
    let from_point = 1 + usize::from(outbound.is_some());
    let payload = |leg: usize| if leg < from_point { payloads.out } else { payloads.back };

    // No fuel is dumped, so a take-off may carry only what each later take-off can still lift.
    let mut ceilings: Vec<Mass> = (0..burns.len()).map(|leg| aircraft.usable_fuel(payload(leg))).collect();
    for leg in (0..from_point).rev() {
        ceilings[leg] = ceilings[leg].min(ceilings[leg + 1] + burns[leg]);
    }

    let (mut legs, mut faults, mut usable) = (Vec::new(), Vec::new(), Mass::ZERO);
    for (leg, (&burn, &distance)) in burns.iter().zip(&distances).enumerate() {
        let (from, to) = (Arc::clone(sites[leg]), Arc::clone(sites[leg + 1]));
        let of_use = (ceilings[leg].min(burns[leg..].iter().copied().sum()) - usable).max(Mass::ZERO);
        let uplift = match leg {
            _ if leg == from_point => Mass::ZERO,
            1 => outbound_draw.unwrap_or(of_use),
            _ => of_use,
        };
        usable += uplift;
        let (excess, shortfall, sound) = (usable - aircraft.usable_fuel(payload(leg)), burn - usable, faults.len());
        if excess > Mass::ZERO {
            faults.push(FaultKind::Overloaded { at: Arc::clone(&from), excess });
        }
        if shortfall > Mass::ZERO {
            faults.push(FaultKind::Short { from: Arc::clone(&from), to: Arc::clone(&to), shortfall });
        }
        let (takeoff_fuel, payload) = (usable + aircraft.reserve, payload(leg));
        let (load, is_faulty) = (if leg == 0 { takeoff_fuel } else { uplift }, faults.len() > sound);
        let takeoff_weight = aircraft.base_weight + payload + takeoff_fuel;
        legs.push(Leg { from, to, distance, load, takeoff_fuel, burn, payload, takeoff_weight, is_faulty });
        // After a shortfall the flight goes on from an empty tank, so that each fault is counted once.
        usable = (usable - burn).max(Mass::ZERO);
    }
    let round_trip = distances.into_iter().sum();
    if let Some(limit) = aircraft.max_flight_hours.filter(|_| !aircraft.within_time_limit(round_trip)) {
        faults.push(FaultKind::TooLong { hours: aircraft.hours(round_trip), limit });
        legs.iter_mut().for_each(|leg| leg.is_faulty = true);
    }
    let faults = faults.into_iter().map(|kind| Fault { site: Arc::clone(&point), kind }).collect();
    Flight { point, outbound, inbound, legs, faults }
}
