//! How fuel gets to a cache.

use crate::model::{Role, Scenario, Site};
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
    pub fn at(scenario: &Scenario, site: &Site) -> Self {
        if site.role == Role::Station {
            return Self::Bulk;
        }
        let aircraft = scenario.aircraft();
        let distance = scenario.home.position.distance_to(site.position);
        let trip = aircraft.leg_fuel(distance) * 2;
        let cargo = aircraft.payload_with(trip).filter(|_| aircraft.within_time_limit(distance * 2.0));
        let by_weight = cargo.map_or(0, |cargo| cargo.count_within(scenario.settings.drum.weight));
        Self::Drums { stock: site.stock_drums, per_flight: by_weight.min(aircraft.max_drums.unwrap_or(u64::MAX)), trip }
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

/// The whole drums that hold `draw` and the weather margin.
pub(crate) fn drums_for(scenario: &Scenario, draw: Mass) -> u64 {
    scenario.settings.cache_margin.added_to(draw).count_to_cover(scenario.settings.drum.fuel)
}

/// The radii around home within which a stocking flight carries that many drums, outermost first.
pub(crate) fn stocking_ranges(scenario: &Scenario) -> Vec<(u64, Distance)> {
    // A heavy lifter has hundreds of circles. The outer ones are where caches go.
    const MOST_CIRCLES: usize = 12;
    let aircraft = scenario.aircraft();
    let fuel_with = |drums| aircraft.usable_fuel(scenario.settings.drum.weight * drums);
    let mut ranges: Vec<(u64, Distance)> = Vec::new();
    for drums in 1..=aircraft.max_drums.unwrap_or(u64::MAX) {
        let Some(radius) = aircraft.radius_on(fuel_with(drums)) else { break };
        // Where the tanks or the clock set the range, a heavier load goes just as far.
        ranges.pop_if(|last| last.1 == radius);
        if ranges.len() == MOST_CIRCLES {
            break;
        }
        ranges.push((drums, radius));
    }
    ranges
}
