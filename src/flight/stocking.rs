//! How fuel gets to a cache.

use std::sync::Arc;

use super::routing::{Atlas, Breadth, Deliveries, Sortie};
use crate::model::{Aircraft, Scenario, Site};
use crate::units::{Distance, Mass};

/// Where a stop's fuel comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Supply {
    /// A station: any amount, at no cost in flights.
    Bulk,
    /// Drums on hand, and those that stocking flights bring.
    Drums {
        stock: u64,
        /// Zero where no drum can be flown.
        per_flight: u64,
        /// Fuel for one stocking flight, there and back.
        trip: Mass,
    },
}

impl Supply {
    /// By the aircraft that brings a drum for least, straight from its base.
    pub fn at(scenario: &Scenario, site: &Site) -> Self {
        if site.has_bulk_fuel() {
            return Self::Bulk;
        }
        let direct = |(_, aircraft, base): (usize, &Aircraft, _)| {
            let base = scenario.depot(base);
            let distance = base.position.distance_to(site.position);
            let trip = aircraft.leg_fuel(distance) * 2;
            let can_fly = aircraft.has_time_for(distance * 2.0, aircraft.refuel_hours)
                && scenario.can_land(aircraft, site)
                && scenario.may_supply(base, site);
            (if can_fly { aircraft.drums_with(trip, scenario.settings.drum) } else { 0 }, trip)
        };
        let per_drum =
            |&(drums, trip): &(u64, Mass)| if drums > 0 { trip.pounds() / drums as f64 } else { f64::INFINITY };
        let (per_flight, trip) =
            scenario.fleet().map(direct).min_by(|a, b| per_drum(a).total_cmp(&per_drum(b))).unwrap_or_default();
        Self::Drums { stock: site.stock_drums, per_flight, trip }
    }

    /// Drums on one stocking flight: none for a station, which needs none.
    pub fn drums_per_flight(self) -> u64 {
        match self {
            Self::Bulk => 0,
            Self::Drums { per_flight, .. } => per_flight,
        }
    }

    /// Drums on hand.
    pub fn stock(self) -> u64 {
        match self {
            Self::Bulk => 0,
            Self::Drums { stock, .. } => stock,
        }
    }

    /// Fuel for one stocking flight.
    pub fn trip(self) -> Mass {
        match self {
            Self::Bulk => Mass::ZERO,
            Self::Drums { trip, .. } => trip,
        }
    }

    pub fn is_bulk(self) -> bool {
        self == Self::Bulk
    }

    /// Whether the drums on hand are all that it will ever have.
    pub fn is_stock_only(self) -> bool {
        matches!(self, Self::Drums { per_flight: 0, .. })
    }

    /// Whether it has no fuel and can get none.
    pub fn is_dry(self) -> bool {
        matches!(self, Self::Drums { stock: 0, per_flight: 0, .. })
    }
}

pub(super) fn deliveries(scenario: &Scenario) -> Deliveries {
    let depots = Scenario { points: Arc::default(), ..scenario.clone() };
    Deliveries::new(&depots, &mut Atlas::new(&depots), Breadth::Quick)
}

/// The supply of each cache in use, by the best chain of stocking flights.
pub(crate) fn supplies(scenario: &Scenario) -> Vec<Supply> {
    if scenario.is_paper_model() {
        return scenario.caches.iter().map(|site| Supply::at(scenario, site)).collect();
    }
    let deliveries = deliveries(scenario);
    let supply = |(site, best): (&Arc<Site>, &Option<_>)| {
        let best: Option<&Sortie> = best.as_deref();
        let per_flight = best.and_then(|sortie| sortie.itinerary.delivery()).map_or(0, |(_, drums)| drums);
        let trip = Mass::from_pounds(best.map_or(0.0, |sortie| sortie.burn));
        if site.has_bulk_fuel() { Supply::Bulk } else { Supply::Drums { stock: site.stock_drums, per_flight, trip } }
    };
    scenario.caches.iter().zip(&deliveries.best).map(supply).collect()
}

/// The whole drums that hold `draw` at `cache` and the weather margin, beyond what is in its open drum.
pub(crate) fn drums_for(scenario: &Scenario, cache: &Site, draw: Mass) -> u64 {
    (scenario.settings.cache_margin.added_to(draw) - cache.open_drum).count_to_cover(scenario.settings.drum.fuel)
}

/// The radii around its base within which an aircraft carries that many drums with no stop, outermost first.
pub(crate) fn stocking_ranges(scenario: &Scenario, aircraft: &Aircraft) -> Vec<(u64, Distance)> {
    // A heavy lifter has hundreds of circles. The outer ones are where caches go.
    const MOST_CIRCLES: usize = 12;
    let fuel_with = |drums| aircraft.usable_fuel(scenario.settings.drum.weight * drums);
    let mut ranges: Vec<(u64, Distance)> = Vec::new();
    for drums in 1..=aircraft.max_drums.unwrap_or(u64::MAX) {
        let Some(radius) = aircraft.radius_on(fuel_with(drums), aircraft.refuel_hours) else { break };
        // Where the tanks or the clock set the range, a heavier load goes just as far.
        ranges.pop_if(|last| last.1 == radius);
        if ranges.len() == MOST_CIRCLES {
            break;
        }
        ranges.push((drums, radius));
    }
    ranges
}
