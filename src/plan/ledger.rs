//! What each flight brings to a cache and takes from it, in the order of flying.

use super::Flight;
use crate::model::Scenario;
use crate::units::Mass;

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

impl Entry {
    /// All the fuel that leaves the cache, in tanks and in drums.
    pub fn taken(&self, drum_fuel: Mass) -> Mass {
        self.fuel_out + drum_fuel * self.drums_out
    }
}

/// A flight's line for each cache that it touches, but for the drums opened and what is left.
pub(super) fn entries(scenario: &Scenario, flight: &Flight) -> Vec<(usize, Entry)> {
    let mut entries = std::collections::BTreeMap::new();
    let blank = Entry {
        flight: flight.number,
        day: flight.day,
        ..Entry::default()
    };
    for (site, draw) in flight.draws() {
        if let Some(cache) = scenario.drum_cache(site) {
            entries.entry(cache).or_insert(blank).fuel_out += draw;
        }
    }
    if let Some((site, drums)) = flight.delivery() {
        if let Some(base) = scenario.drum_cache(flight.base()) {
            entries.entry(base).or_insert(blank).drums_out = drums;
        }
        if let Some(cache) = scenario.drum_cache(site) {
            entries.entry(cache).or_insert(blank).drums_in = drums;
        }
    }
    entries.into_iter().collect()
}

/// For each cache, a line for each of `flights` that touches it. A station's is empty.
pub(super) fn ledgers<'a>(
    scenario: &Scenario,
    flights: impl Iterator<Item = &'a Flight>,
) -> Vec<Vec<Entry>> {
    let drum = scenario.settings.drum.fuel;
    let mut ledgers: Vec<Vec<Entry>> = vec![Vec::new(); scenario.caches.len()];
    for (cache, entry) in flights.flat_map(|flight| entries(scenario, flight)) {
        let before = ledgers[cache]
            .last()
            .map_or(scenario.stock(&scenario.caches[cache]), |last| last.left);
        // The open drum is emptied first, so what is left is whole drums and part of one.
        let in_open_drum = (before - drum * before.count_within(drum)).max(Mass::ZERO);
        ledgers[cache].push(Entry {
            drums_opened: (entry.fuel_out - in_open_drum).count_to_cover(drum),
            left: before + drum * entry.drums_in - entry.taken(drum),
            ..entry
        });
    }
    ledgers
}
