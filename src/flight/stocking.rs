//! How fuel gets to a cache.

use super::routing::{Breadth, Deliveries, ProblemData, Sortie};
use crate::measure::Hours;
use crate::model::{Aircraft, Scenario, Site};
use crate::units::{Distance, Mass};

/// Where a stop's fuel comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Supply {
    /// A station: any amount, at no cost in flights.
    Bulk,
    /// Drums on hand or to be delivered, and those that stocking flights bring.
    Drums {
        stock: u64,
        /// Zero where no drum can be flown.
        per_flight: u64,
        /// Fuel for one stocking flight, there and back.
        trip: Mass,
    },
}

impl Supply {
    /// By the aircraft that brings a drum for least, straight from one of its bases.
    pub fn at(scenario: &Scenario, site: &Site) -> Self {
        if site.has_bulk_fuel() {
            return Self::Bulk;
        }
        let direct = scenario.bases().into_iter().map(|(_, aircraft, base)| {
            let base = scenario.depot(base);
            let flight = DirectStocking::new(scenario, aircraft, base, site);
            let may_fly = scenario.can_land(aircraft, site) && scenario.may_supply(base, site);
            DirectStocking {
                drums: if may_fly { flight.drums } else { 0 },
                ..flight
            }
        });
        let best = direct
            .min_by(|a, b| a.burn_per_drum().total_cmp(&b.burn_per_drum()))
            .unwrap_or_default();
        Self::Drums {
            stock: site.stock_drums + scenario.drums_due_at(site),
            per_flight: best.drums,
            trip: best.burn,
        }
    }

    /// Drums on one stocking flight: none for a station, which needs none.
    pub fn drums_per_flight(self) -> u64 {
        match self {
            Self::Bulk => 0,
            Self::Drums { per_flight, .. } => per_flight,
        }
    }

    /// Drums on hand or to be delivered.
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
        matches!(
            self,
            Self::Drums {
                stock: 0,
                per_flight: 0,
                ..
            }
        )
    }
}

/// A stocking flight with no stop, and its fullest load.
#[derive(Clone, Copy, Default)]
struct DirectStocking {
    /// Zero if it cannot be flown.
    drums: u64,
    burn: Mass,
}

impl DirectStocking {
    fn new(scenario: &Scenario, aircraft: &Aircraft, base: &Site, cache: &Site) -> Self {
        let distance = base.position.distance_to(cache.position);
        let each_way = aircraft.leg_need(distance);
        let both_ways = each_way.then(each_way);
        let can_return = each_way
            .within(aircraft.lift_at(cache).usable_fuel(Mass::ZERO))
            .has_range();
        let has_time = aircraft.time_limits().allow(
            Hours::new(2.0 * aircraft.leg_hours(distance)),
            aircraft.time_limits().stop_hours(1),
        );
        let drums = if can_return && has_time {
            aircraft.drums_with(base, both_ways.least, scenario.settings.drum)
        } else {
            0
        };
        Self {
            drums,
            burn: both_ways.burn,
        }
    }

    fn burn_per_drum(self) -> f64 {
        if self.drums > 0 {
            self.burn.pounds() / self.drums as f64
        } else {
            f64::INFINITY
        }
    }
}

/// The best stocking flights, found quickly, and the tables that they are in terms of.
pub(super) fn best_deliveries(scenario: &Scenario) -> (ProblemData, Deliveries) {
    let without_points = scenario.without_points();
    let mut data = ProblemData::new(&without_points);
    let deliveries = Deliveries::new(&without_points, &mut data, Breadth::Quick);
    (data, deliveries)
}

/// The supply of each cache in use, by the best chain of stocking flights.
pub(crate) fn supplies(scenario: &Scenario) -> Vec<Supply> {
    if scenario.is_paper_model() {
        return scenario
            .caches
            .iter()
            .map(|site| Supply::at(scenario, site))
            .collect();
    }
    let supply = |site: &Site, best: Option<&Sortie>| {
        if site.has_bulk_fuel() {
            return Supply::Bulk;
        }
        let per_flight = best.map_or(0, Sortie::drums);
        let trip = Mass::from_pounds(best.map_or(0.0, |sortie| sortie.burn.0));
        Supply::Drums {
            stock: site.stock_drums + scenario.drums_due_at(site),
            per_flight,
            trip,
        }
    };
    let (_, deliveries) = best_deliveries(scenario);
    scenario
        .caches
        .iter()
        .zip(&deliveries.best)
        .map(|(site, best)| supply(site, best.as_deref()))
        .collect()
}

/// The radii around `base` within which an aircraft carries that many drums with no stop, outermost first.
pub(crate) fn stocking_ranges(
    scenario: &Scenario,
    aircraft: &Aircraft,
    base: &Site,
) -> Vec<(u64, Distance)> {
    // A heavy lifter has hundreds of circles. The outer ones are where caches go.
    const MOST_CIRCLES: usize = 12;

    let mut ranges: Vec<(u64, Distance)> = Vec::new();
    for drums in 1..=aircraft.max_drums.unwrap_or(u64::MAX) {
        let payload = scenario.settings.drum.weight * drums;
        let Some(radius) = aircraft.radius_from(base, payload, aircraft.refuel_hours) else {
            break;
        };
        // Where the tanks or the clock set the range, a heavier load goes just as far.
        ranges.pop_if(|last| last.1 == radius);
        if ranges.len() == MOST_CIRCLES {
            break;
        }
        ranges.push((drums, radius));
    }
    ranges
}
