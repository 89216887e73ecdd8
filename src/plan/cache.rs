//! What a plan asks of each cache.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Fault, FaultKind, Flight};
use crate::flight::{Supply, drums_for};
use crate::model::{Scenario, Site};
use crate::units::{Distance, Mass};

/// The season at one cache or station. A station needs no drums.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CacheTally {
    pub(crate) site: Arc<Site>,
    /// Fuel that research flights take from it.
    pub draw: Mass,
    /// Whole drums that hold the draw and the weather margin.
    pub drums_needed: u64,
    /// Those that are not already there.
    pub drums_to_fly: u64,
    /// Drums on a full stocking flight. Zero where none can be flown.
    pub drums_per_flight: u64,
    /// Flights that bring the drums.
    pub stocking_flights: u64,
    /// Unopened drums after the season, if the margin is not used.
    pub(crate) drums_left: u64,
    /// Drums opened, the last of which may be part full.
    pub(crate) empties: u64,
    pub(crate) supply: Supply,
    pub(crate) from_home: Distance,
    /// The points whose flights stop here, and what each takes over all its visits.
    pub(crate) users: Vec<(Arc<Site>, Mass)>,
    /// Fuel, margin included, that the stock does not cover.
    beyond_stock: Mass,
}

impl CacheTally {
    /// The cache or station.
    pub fn site(&self) -> &Site {
        &self.site
    }

    pub(crate) fn stocking_fuel(&self) -> Mass {
        self.supply.trip() * self.stocking_flights
    }

    pub(crate) fn stocking_distance(&self) -> Distance {
        self.from_home * (2.0 * self.stocking_flights as f64)
    }

    pub(crate) fn fault(&self) -> Option<Fault> {
        let kind = FaultKind::OutOfStock { drums: self.drums_to_fly, fuel: self.beyond_stock };
        (self.drums_to_fly > 0 && self.drums_per_flight == 0).then(|| Fault { site: Arc::clone(&self.site), kind })
    }

    pub(crate) fn new(scenario: &Scenario, site: &Arc<Site>, users: Vec<(Arc<Site>, Mass)>) -> Self {
        let (supply, settings) = (Supply::at(scenario, site), &scenario.settings);
        let draw = users.iter().map(|(_, draw)| *draw).sum();
        let from_drums = if supply.is_bulk() { Mass::ZERO } else { draw };
        let (drums_needed, empties) = (drums_for(scenario, from_drums), from_drums.count_to_cover(settings.drum.fuel));
        let (drums_to_fly, drums_per_flight) = (drums_needed.saturating_sub(supply.stock()), supply.drums_per_flight());
        Self {
            site: Arc::clone(site),
            draw,
            drums_needed,
            drums_to_fly,
            drums_per_flight,
            stocking_flights: if drums_per_flight > 0 { drums_to_fly.div_ceil(drums_per_flight) } else { 0 },
            drums_left: supply.stock().max(drums_needed) - empties,
            empties,
            supply,
            from_home: scenario.home.position.distance_to(site.position),
            users,
            beyond_stock: settings.cache_margin.added_to(from_drums) - settings.drum.fuel * supply.stock(),
        }
    }
}

/// `flights` must be in order of their point.
pub(super) fn tally(scenario: &Scenario, flights: &[Flight]) -> Vec<CacheTally> {
    let mut users: HashMap<&str, Vec<(Arc<Site>, Mass)>> = HashMap::new();
    for flight in flights {
        for (stop, draw) in flight.stops() {
            let list = users.entry(&stop.name).or_default();
            let earlier =
                list.pop_if(|(point, _)| point.name == flight.point.name).map_or(Mass::ZERO, |(_, draw)| draw);
            list.push((Arc::clone(&flight.point), earlier + draw));
        }
    }
    let tally = |site: &Arc<Site>| CacheTally::new(scenario, site, users.remove(&*site.name).unwrap_or_default());
    scenario.caches.iter().map(tally).collect()
}
