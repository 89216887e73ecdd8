//! What a plan asks of each cache.

use std::sync::Arc;

use super::{Fault, FaultKind, Flight};
use crate::flight::{Supply, drums_for, supplies};
use crate::model::{Scenario, Site};
use crate::units::{Distance, Mass};

/// The season at one cache or station. A station needs no drums.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CacheTally {
    pub(crate) site: Arc<Site>,
    /// Fuel that flights take from it.
    pub draw: Mass,
    /// Whole drums that hold the draw and the weather margin.
    pub drums_needed: u64,
    /// Drums that an aircraft based here flies on to other caches.
    pub drums_sent_on: u64,
    /// Those of both kinds that are not already there.
    pub drums_to_fly: u64,
    /// Drums on a full stocking flight. Zero where none can be flown.
    pub drums_per_flight: u64,
    /// Flights that bring the drums.
    pub stocking_flights: u64,
    pub(crate) drums_delivered: u64,
    /// Unopened drums after the season, if the margin is not used.
    pub(crate) drums_left: u64,
    /// Drums opened, the last of which may be part full.
    pub(crate) empties: u64,
    /// Fuel left after the season. Below zero if the plan is faulty.
    pub(crate) spare: Mass,
    pub(crate) stocking_fuel: Mass,
    pub(crate) supply: Supply,
    pub(crate) from_home: Distance,
    /// The first point or the cache of each flight that can take fuel here, and what those to it take.
    pub(crate) users: Vec<(Arc<Site>, Mass)>,
    /// Fuel, margin included, that the drums do not cover.
    lacking: Mass,
}

impl CacheTally {
    /// The cache or station.
    pub fn site(&self) -> &Site {
        &self.site
    }

    pub(crate) fn is_used(&self) -> bool {
        !self.users.is_empty() || self.stocking_flights > 0
    }

    pub(crate) fn fault(&self) -> Option<Fault> {
        let drums = self
            .drums_to_fly
            .checked_sub(self.drums_delivered)
            .filter(|&drums| drums > 0)?;
        let kind = FaultKind::OutOfStock {
            drums,
            fuel: self.lacking,
            can_be_stocked: self.drums_per_flight > 0,
        };
        Some(Fault {
            site: Arc::clone(&self.site),
            kind,
        })
    }

    fn unused(scenario: &Scenario, site: &Arc<Site>, supply: Supply) -> Self {
        Self {
            site: Arc::clone(site),
            draw: Mass::ZERO,
            drums_needed: 0,
            drums_sent_on: 0,
            drums_to_fly: 0,
            drums_per_flight: supply.drums_per_flight(),
            stocking_flights: 0,
            drums_delivered: 0,
            drums_left: 0,
            empties: 0,
            spare: Mass::ZERO,
            stocking_fuel: Mass::ZERO,
            supply,
            from_home: scenario.distance_from_home(site),
            users: Vec::new(),
            lacking: Mass::ZERO,
        }
    }

    /// Flights to one place must be added one after the other.
    fn add_draw(&mut self, flight: &Flight, draw: Mass) {
        self.draw += draw;
        match self.users.last_mut() {
            Some((site, drawn)) if site.name == flight.point().name => *drawn += draw,
            _ => self.users.push((Arc::clone(flight.destination()), draw)),
        }
    }

    fn add_delivery(&mut self, flight: &Flight, drums: u64) {
        self.stocking_flights += 1;
        self.stocking_fuel += flight.fuel();
        self.drums_delivered += drums;
        self.drums_per_flight = self.drums_per_flight.max(drums);
    }

    /// Works out the drums, once every flight is added.
    fn count_drums(&mut self, scenario: &Scenario) {
        let site = &self.site;
        let drum = scenario.settings.drum.fuel;
        self.drums_needed = drums_for(scenario, site, self.draw);
        self.empties = (self.draw - site.open_drum).count_to_cover(drum);
        let beyond_stock =
            (self.drums_needed + self.drums_sent_on).saturating_sub(site.stock_drums);
        self.drums_to_fly = beyond_stock.max(self.drums_delivered);
        self.drums_left = site.stock_drums + self.drums_to_fly - self.drums_sent_on - self.empties;

        let held = scenario.stock(site) + drum * self.drums_delivered - drum * self.drums_sent_on;
        self.spare = held - self.draw;
        self.lacking = scenario.settings.cache_margin.added_to(self.draw) - held;
    }
}

/// `flights` to one place must be together.
pub(super) fn tally(scenario: &Scenario, flights: &[Flight]) -> Vec<CacheTally> {
    let supplied = scenario.caches.iter().zip(supplies(scenario));
    let mut caches: Vec<CacheTally> = supplied
        .map(|(site, supply)| CacheTally::unused(scenario, site, supply))
        .collect();
    for flight in flights {
        for (site, draw) in flight.draws() {
            if let Some(cache) = scenario.cache_called(&site.name) {
                caches[cache].add_draw(flight, draw);
            }
        }
        let Some((site, drums)) = flight.delivery() else {
            continue;
        };
        if let Some(cache) = scenario.drum_cache(site) {
            caches[cache].add_delivery(flight, drums);
        }
        if let Some(base) = scenario.drum_cache(flight.base()) {
            caches[base].drums_sent_on += drums;
        }
    }
    for cache in caches.iter_mut().filter(|cache| !cache.supply.is_bulk()) {
        cache.count_drums(scenario);
    }
    caches
}
