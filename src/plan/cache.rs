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

/// One flight's line in a cache's ledger.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    pub flight: usize,
    pub day: Option<usize>,
    pub drums_in: u64,
    pub drums_out: u64,
    pub fuel_out: Mass,
    pub drums_opened: u64,
    /// After the flight.
    pub left: Mass,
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
        let drums = self.drums_to_fly.checked_sub(self.drums_delivered).filter(|&drums| drums > 0)?;
        let kind = FaultKind::OutOfStock { drums, fuel: self.lacking, can_be_stocked: self.drums_per_flight > 0 };
        Some(Fault { site: Arc::clone(&self.site), kind })
    }

    /// What is drawn, delivered and sent on is filled in already.
    fn close(&mut self, scenario: &Scenario) {
        if self.supply.is_bulk() {
            return self.drums_sent_on = 0;
        }
        let (site, drum) = (&self.site, scenario.settings.drum.fuel);
        self.drums_needed = drums_for(scenario, site, self.draw);
        self.empties = (self.draw - site.open_drum).count_to_cover(drum);
        self.drums_to_fly =
            (self.drums_needed + self.drums_sent_on).saturating_sub(site.stock_drums).max(self.drums_delivered);
        self.drums_left = site.stock_drums + self.drums_to_fly - self.drums_sent_on - self.empties;
        let held = scenario.stock(site) + drum * self.drums_delivered - drum * self.drums_sent_on;
        (self.spare, self.lacking) = (held - self.draw, scenario.settings.cache_margin.added_to(self.draw) - held);
    }
}

/// `flights` to one place must be together.
pub(super) fn tally<'a>(scenario: &Scenario, flights: impl Iterator<Item = &'a Flight>) -> Vec<CacheTally> {
    let unused = |(site, supply): (&Arc<Site>, Supply)| CacheTally {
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
        from_home: scenario.home.position.distance_to(site.position),
        users: Vec::new(),
        lacking: Mass::ZERO,
    };
    let mut caches: Vec<CacheTally> = scenario.caches.iter().zip(supplies(scenario)).map(unused).collect();
    for flight in flights {
        for (cache, draw) in flight.draws().filter_map(|(site, draw)| Some((scenario.cache_called(&site.name)?, draw)))
        {
            let cache = &mut caches[cache];
            let earlier =
                cache.users.pop_if(|(site, _)| site.name == flight.point().name).map_or(Mass::ZERO, |(_, draw)| draw);
            cache.users.push((Arc::clone(flight.destination()), earlier + draw));
            cache.draw += draw;
        }
        let Some((cache, drums)) =
            flight.delivery.as_ref().and_then(|(site, drums)| Some((scenario.cache_called(&site.name)?, *drums)))
        else {
            continue;
        };
        scenario.cache_called(&flight.base().name).into_iter().for_each(|base| caches[base].drums_sent_on += drums);
        let cache = &mut caches[cache];
        (cache.stocking_flights, cache.drums_delivered) = (cache.stocking_flights + 1, cache.drums_delivered + drums);
        (cache.drums_per_flight, cache.stocking_fuel) =
            (cache.drums_per_flight.max(drums), cache.stocking_fuel + flight.fuel());
    }
    caches.iter_mut().for_each(|cache| cache.close(scenario));
    caches
}

/// For each cache, a line for each of `flights` that touches it. A station's is empty.
pub(super) fn ledgers<'a>(scenario: &Scenario, flights: impl Iterator<Item = &'a Flight>) -> Vec<Vec<Entry>> {
    let (drum, mut ledgers) = (scenario.settings.drum.fuel, vec![Vec::<Entry>::new(); scenario.caches.len()]);
    for flight in flights {
        let draws = flight.draws().map(|(site, draw)| (site, 0, 0, draw));
        let drums = flight
            .delivery
            .iter()
            .flat_map(|(cache, drums)| [(flight.base(), 0, *drums, Mass::ZERO), (cache, *drums, 0, Mass::ZERO)]);
        for (site, drums_in, drums_out, fuel_out) in draws.chain(drums).filter(|(site, ..)| !site.has_bulk_fuel()) {
            let Some(ledger) = scenario.cache_called(&site.name).map(|cache| &mut ledgers[cache]) else { continue };
            let before = ledger.last().map_or(scenario.stock(site), |entry| entry.left);
            let mut entry = ledger.pop_if(|entry| entry.flight == flight.number).unwrap_or(Entry {
                flight: flight.number,
                day: flight.day,
                ..Entry::default()
            });
            // The open drum is emptied first, so what is left is whole drums and part of one.
            entry.drums_opened +=
                (fuel_out - (before - drum * before.count_within(drum)).max(Mass::ZERO)).count_to_cover(drum);
            (entry.drums_in, entry.drums_out, entry.fuel_out) =
                (entry.drums_in + drums_in, entry.drums_out + drums_out, entry.fuel_out + fuel_out);
            ledger.push(Entry { left: before + drum * drums_in - drum * drums_out - fuel_out, ..entry });
        }
    }
    ledgers
}
