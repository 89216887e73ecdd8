//! What a plan asks of each cache.

use std::sync::Arc;

use super::{Fault, FaultKind, Flight};
use crate::flight::{Ledger, Movement, Stock, Supply, supplies};
use crate::model::{Scenario, Site};
use crate::units::{Distance, Margin, Mass};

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
    /// By traverse, ship or airdrop.
    pub(crate) drums_due: u64,
    /// Unopened drums after the season, if the margin is not used.
    pub(crate) drums_left: u64,
    /// Drums opened in the whole season, the last of which may be part full.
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
            drums_due: scenario.drums_due_at(site),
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
    fn add(&mut self, flight: &Flight, movement: &Movement) {
        if movement.is_delivery() {
            self.stocking_flights += 1;
            self.stocking_fuel += flight.fuel();
            self.drums_delivered += movement.brought.count;
            self.drums_per_flight = self.drums_per_flight.max(movement.brought.count);
            return;
        }
        match self.users.last_mut() {
            Some((site, drawn)) if site.name == flight.point().name => *drawn += movement.drawn,
            _ => self
                .users
                .push((Arc::clone(flight.destination()), movement.drawn)),
        }
        if !self.supply.is_bulk() {
            self.drums_sent_on += movement.sent_on.count;
        }
    }

    /// Works out the drums, once every flight is added.
    fn count_drums(&mut self, scenario: &Scenario, closing: Stock) {
        let site = &self.site;
        let (drum, margin) = (scenario.settings.drum.fuel, scenario.settings.cache_margin);
        let from_open_drum = Stock {
            held: site.open_drum,
            ..closing
        };
        self.drums_needed = from_open_drum.lacking(margin).count_to_cover(drum);
        self.empties = from_open_drum
            .lacking(Margin::default())
            .count_to_cover(drum);
        let beyond_stock =
            (self.drums_needed + self.drums_sent_on).saturating_sub(self.supply.stock());
        self.drums_to_fly = beyond_stock.max(self.drums_delivered);
        self.drums_left =
            self.supply.stock() + self.drums_to_fly - self.drums_sent_on - self.empties;
        self.empties += site.empty_drums;
        self.spare = closing.left();
        self.lacking = closing.lacking(margin);
    }
}

/// `flights` to one place must be together, and `closing` is the stock after them.
pub(super) fn tally(scenario: &Scenario, flights: &[Flight], closing: &Ledger) -> Vec<CacheTally> {
    let supplied = scenario.caches.iter().zip(supplies(scenario));
    let mut caches: Vec<CacheTally> = supplied
        .map(|(site, supply)| CacheTally::unused(scenario, site, supply))
        .collect();
    for flight in flights {
        for movement in &flight.movements {
            caches[movement.cache].add(flight, movement);
        }
    }
    for (index, cache) in caches.iter_mut().enumerate() {
        cache.draw = closing[index].drawn;
        if !cache.supply.is_bulk() {
            cache.count_drums(scenario, closing[index]);
        }
    }
    caches
}
