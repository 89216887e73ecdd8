//! How a flight is known again, in whatever file it comes back. Nothing here depends on a name, so a site or an aircraft can be renamed.

use std::sync::Arc;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{
    Call, Depot, FlightReport, Haul, History, Itinerary, LogEntry, Report, Role, Scenario, Site,
};
use crate::units::{Mass, rounded_up};

/// After a name under Calls: the flight did not land there, or it went no further.
pub(crate) const OVER: &str = " (over)";
pub(crate) const STAYED: &str = " (stayed)";
/// In place of the drums of a delivery that has not come.
pub(crate) const NOT_YET: &str = "not yet";
/// After the name of a research point: the place where an aircraft that stayed there is parked.
pub(crate) const LANDED: &str = " (landed)";

/// A flight as a plan first gave it out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(default)]
pub(crate) struct Issue {
    /// What crews call it. Zero for a flight that was logged before there were ids.
    pub id: usize,
    /// Such as `B57F-1218 flight 3`: that plan's fingerprint, and its number there. Empty if a person wrote the id.
    pub label: String,
    /// Digests of its aircraft and calls, and of the base that it was to end at. Empty where they are not known.
    pub route: String,
    pub end: String,
}

impl Issue {
    /// Two replans from one workbook can issue the same id, so an id alone is not enough.
    pub fn is_same(&self, other: &Self) -> bool {
        let has_same_label = !self.label.is_empty() && self.label == other.label;
        let has_same_route = !self.route.is_empty() && self.route == other.route;
        has_same_label || (self.id == other.id && has_same_route)
    }
}

/// What a row was issued with. It stands in a hidden column, so that what a crew changed can be told from what it left.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub(crate) struct Stamp {
    #[serde(flatten)]
    pub history: History,
    /// The digest of its figures.
    pub figures: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<Date>,
    /// Its place in the log, whatever is done to the rows.
    pub order: usize,
    /// For a count: see [`Report::Count`].
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub has_place: bool,
    /// In pounds. The sheet shows them rounded.
    pub draws: Vec<f64>,
    pub cargo: [Option<f64>; 2],
    /// The planned time in the air and burn in pounds, which are not the real ones.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub planned: Option<[f64; 2]>,
    /// Of the plan: see [`super::CurrentPlan`] and [`super::Log`].
    #[serde(skip_serializing_if = "String::is_empty")]
    pub basis: String,
    pub next_id: usize,
}

/// Ten hexadecimal digits.
pub(crate) fn digest(text: &str) -> String {
    Sha256::digest(text)[..5]
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}

impl FlightReport {
    /// The report of a flight that goes as planned.
    pub fn of(flight: &Itinerary) -> Self {
        let place = |call: Call| match call {
            Call::Deliver { cache, .. } => Call::Refuel(Some(cache)),
            Call::Cargo(cargo) => Call::Point(cargo.camp),
            other => other,
        };
        let starts = flight.legs().map(|(from, _)| place(from));
        Self {
            aircraft: flight.aircraft,
            places: starts.chain([Call::Refuel(flight.to)]).collect(),
            drums: flight.delivery().map_or(0, |(_, drums)| drums as i64),
            cargo: Haul::BOTH
                .map(|haul| Some(flight.cargo().filter(|cargo| cargo.haul == haul)?.load)),
            draws: flight.loads.clone(),
            ..Self::default()
        }
    }
}

impl Scenario {
    fn spot_of(&self, call: Call) -> String {
        let position = self.site_of(call).position;
        format!("{:.4} {:.4};", position.lat(), position.lon())
    }

    pub(crate) fn end_digest(&self, end: Depot) -> String {
        digest(&self.spot_of(Call::Refuel(end)))
    }

    /// Of its aircraft and its calls. A round trip has the same with its base written out and without.
    pub(crate) fn route_digest(&self, flight: &FlightReport) -> String {
        let is_base = |depot| {
            self.aircraft(flight.aircraft)
                .bases()
                .any(|base| self.depot_called(base) == Some(depot))
        };
        let calls = match &flight.places[..] {
            [Call::Refuel(from), calls @ .., Call::Refuel(to)] if from == to && is_base(*from) => {
                calls
            }
            all => all,
        };
        let spots: String = calls.iter().map(|&call| self.spot_of(call)).collect();
        digest(&format!("{} {spots}", flight.aircraft))
    }

    /// Of all that it says but its date, to the pound.
    pub(crate) fn figures_digest(&self, report: &Report) -> String {
        let whole = |mass: &Mass| rounded_up(mass.pounds(), 0) as u64;
        digest(&match report {
            Report::Count { cache, drums, .. } => {
                format!("{} {drums}", self.spot_of(Call::Refuel(Some(*cache))))
            }
            Report::Delivery { cache, due, drums } => format!(
                "{} {due:?} {drums:?}",
                self.spot_of(Call::Refuel(Some(*cache)))
            ),
            Report::Flight(flight) => format!(
                "{} {:?}",
                self.route_digest(flight),
                (
                    &flight.over,
                    flight.has_stayed,
                    flight.drums,
                    flight.cargo.each_ref().map(|load| load.as_ref().map(whole)),
                    Vec::from_iter(flight.draws.iter().map(whole)),
                    flight.hours.map(|hours| (hours * 60.0).round() as u64),
                    flight.burned.as_ref().map(whole),
                )
            ),
        })
    }

    pub(crate) fn entry_digest(&self, entry: &LogEntry) -> String {
        self.figures_digest(&entry.report) + if entry.is_withdrawn { "-" } else { "" }
    }

    /// The same scenario, with a cache that has no drums at each of `points`, for an aircraft to be parked at.
    pub(crate) fn with_landings(&self, points: impl Iterator<Item = usize>) -> Self {
        let mut scenario = self.clone();
        for point in points.map(|point| &self.points[point]) {
            let name = format!("{}{LANDED}", point.name);
            if scenario.fuel_sites().all(|site| site.name != name) {
                let landing = Site {
                    surface: point.surface.clone(),
                    ..Site::new(name, Role::Cache, point.position)
                };
                scenario.caches.push(Arc::new(landing));
            }
        }
        scenario.opening(|_, is_open| is_open)
    }

    pub(crate) fn landing_at(&self, point: usize) -> Option<usize> {
        self.cache_called(&format!("{}{LANDED}", self.points[point].name))
    }
}
