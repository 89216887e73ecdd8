//! The record of a season: what has happened so far, and the current plan for the rest. The log is fact, and is never corrected by the model.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{Call, CampLoads, Issue, Itinerary, Scenario, Work};
use crate::error::Diagnostic;
use crate::units::Mass;

#[derive(Clone, Debug)]
pub(crate) struct Log {
    /// The season as it opened, with every cache in use. The entries and the bookings are in its terms.
    pub opening: Scenario,
    /// In the order in which they happened.
    pub entries: Vec<LogEntry>,
    pub current: Option<CurrentPlan>,
    /// Above every id that has been issued.
    pub next_id: usize,
    pub past: Past,
}

/// The flights that crews have been told of, and have not flown yet.
#[derive(Clone, Debug, Default)]
pub(crate) struct CurrentPlan {
    /// In the order of flying.
    pub bookings: Vec<Booking>,
    /// A digest of all that it was planned from. Empty if that is not known.
    pub basis: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Booking {
    pub issue: Issue,
    pub itinerary: Itinerary,
    pub day: Option<usize>,
    pub date: Option<Date>,
}

#[derive(Clone, Debug)]
pub(crate) struct LogEntry {
    /// The same wherever the entry is written down again, so that it counts once.
    pub key: String,
    pub report: Report,
    pub date: Option<Date>,
    /// It was taken back. It stays in the log, so that an older file cannot bring it in again.
    pub is_withdrawn: bool,
    pub history: History,
    /// It was read from a log that we wrote.
    pub is_carried: bool,
    /// What the report of a flight comes to, once it is known where the aircraft was.
    pub flown: Option<Flown>,
    /// Its file and row.
    pub place: Diagnostic,
}

/// What is known of an entry beside its figures. It travels with the entry, in every table that we write.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub(crate) struct History {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub issue: Option<Issue>,
    /// A digest for each set of figures that it has had. A file that brings no new one changes nothing.
    pub versions: Vec<String>,
    /// The fingerprint of the plan that it was written on, and its place in that plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub origin: Option<(String, f64)>,
    /// Nobody wrote its date: it is the planned one, or that of the entries around it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_date_assumed: bool,
    /// The keys of counts that it may have come before or after.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unsure_of: Vec<String>,
    /// The key of an entry that may be the same flight. Then only its draws count.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub twin_of: Option<String>,
}

/// What a crew wrote down.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Report {
    Flight(FlightReport),
    /// The full drums at a cache. `has_place` if it says which flight it came after.
    Count {
        cache: usize,
        drums: u64,
        has_place: bool,
    },
    /// The drums that came to a cache by other means, or `None` if they have not come yet. `due` says which delivery it is.
    Delivery {
        cache: usize,
        due: Option<Date>,
        drums: Option<u64>,
    },
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct FlightReport {
    pub aircraft: usize,
    /// Points and places with fuel, with or without the bases.
    pub places: Vec<Call>,
    /// The indices of those that were flown over.
    pub over: Vec<usize>,
    /// The aircraft stayed at the last place.
    pub has_stayed: bool,
    /// Below zero for drums that were taken away.
    pub drums: i64,
    /// The put-in and the pull-out load.
    pub cargo: [Option<Mass>; 2],
    /// Empty where no one wrote them down.
    pub draws: Vec<Mass>,
    /// The real time in the air and the real burn, where they were logged.
    pub hours: Option<f64>,
    pub burned: Option<Mass>,
}

/// A flight as it went.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Flown {
    pub itinerary: Itinerary,
    /// The indices of the calls that were flown over.
    pub over: Vec<usize>,
    /// A cache, and the full drums that the flight took from there to its base.
    pub taken_back: Option<(usize, u64)>,
    /// Of a camp's pull-out load, what a put-in flight brought back.
    pub back_haul: Mass,
}

/// What the entries come to. Lists are indexed as the opening scenario's aircraft, points and caches are.
#[derive(Clone, Debug, Default)]
pub(crate) struct Past {
    pub flights: usize,
    /// Each flight, with its landings.
    pub sorties: Vec<(Work, Itinerary)>,
    pub hours: Vec<f64>,
    pub fuel: Vec<Mass>,
    /// For each point. A camp has one once it is in and out.
    pub visits: Vec<u32>,
    pub hauled: Vec<CampLoads>,
    /// Flown out from bulk fuel.
    pub drums_loaded: u64,
    pub drums_opened: Vec<u64>,
    /// Each count that found fewer drums than the log had there: the cache, and how many fewer.
    pub short_counts: Vec<(usize, u64)>,
    /// The aircraft that cannot get to their `ends_at`, and the names of those bases.
    pub stranded: Vec<(usize, String)>,
}

impl Flown {
    /// Without the calls that were flown over.
    pub fn landings(&self) -> Itinerary {
        let calls = self
            .itinerary
            .calls
            .iter()
            .enumerate()
            .filter(|(index, _)| !self.over.contains(index));
        Itinerary {
            calls: calls.map(|(_, &call)| call).collect(),
            ..self.itinerary.clone()
        }
    }
}

impl Past {
    pub fn served(&self) -> u64 {
        self.visits.iter().copied().map(u64::from).sum()
    }

    pub fn total_fuel(&self) -> Mass {
        self.fuel.iter().copied().sum()
    }

    pub fn total_hours(&self) -> f64 {
        self.hours.iter().fold(0.0, |sum, hours| sum + hours)
    }
}

impl LogEntry {
    pub fn flight(&self) -> Option<&FlightReport> {
        match &self.report {
            Report::Flight(flight) => Some(flight),
            _ => None,
        }
    }

    /// The id that crews know it by.
    pub fn id(&self) -> Option<usize> {
        Some(self.history.issue.as_ref()?.id).filter(|&id| id > 0)
    }

    /// The date, if someone wrote it.
    pub fn real_date(&self) -> Option<Date> {
        self.date.filter(|_| !self.history.is_date_assumed)
    }

    /// Whether it is a planned flight that was only ticked.
    pub fn is_as_planned(&self) -> bool {
        self.history.issue.is_some() && self.history.versions.len() == 1 && !self.is_withdrawn
    }
}

impl Scenario {
    /// The season before anything in its log.
    pub(crate) fn as_it_opened(&self) -> &Self {
        self.log.as_ref().map_or(self, |log| &log.opening)
    }

    pub(crate) fn log_entries(&self) -> &[LogEntry] {
        self.log.as_ref().map_or(&[], |log| &log.entries)
    }

    /// `None` while nothing is logged.
    pub(crate) fn past(&self) -> Option<&Past> {
        let log = self.log.as_ref()?;
        log.entries
            .iter()
            .any(|entry| !entry.is_withdrawn)
            .then_some(&log.past)
    }

    pub(crate) fn current_plan(&self) -> Option<&CurrentPlan> {
        self.log.as_ref()?.current.as_ref()
    }
}
