//! What has happened in a season so far. It is fact: the model never corrects it.

use super::{Itinerary, Scenario};
use crate::error::Diagnostic;
use crate::units::Mass;

#[derive(Clone, Debug)]
pub(crate) struct Log {
    /// The season as it opened, with every cache in use. The entries are in its terms.
    pub opening: Scenario,
    /// In the order in which they happened.
    pub entries: Vec<LogEntry>,
}

#[derive(Clone, Debug)]
pub(crate) struct LogEntry {
    /// The same wherever the entry is written down again, so that it counts once.
    pub id: String,
    /// The tick or the date that it was given.
    pub mark: String,
    pub event: Event,
    /// Its file and row.
    pub place: Diagnostic,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Event {
    /// A flight as it went. Its loads are empty where no one wrote them down.
    Flight {
        itinerary: Itinerary,
        /// A cache, and the full drums that the flight took from there to its base.
        taken_back: Option<(usize, u64)>,
        /// Of a camp's pull-out load, what a put-in flight brought back.
        back_haul: Mass,
    },
    /// The full drums that a crew counted at a cache.
    Count { cache: usize, drums: u64 },
}

impl Log {
    pub fn flight_count(&self) -> usize {
        self.entries
            .iter()
            .filter(|entry| entry.is_flight())
            .count()
    }
}

impl LogEntry {
    pub fn is_flight(&self) -> bool {
        matches!(self.event, Event::Flight { .. })
    }
}
