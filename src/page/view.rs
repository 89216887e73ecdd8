//! A draft as the page shows it.

use std::collections::HashMap;

use super::draft::{CALLS, Draft, KEY, Season, lock_key};
use super::form::{COUNT, FLIGHT, Shown, site, site_values};
use super::reply::{AircraftView, AreaView, EntryView, Forms, Outline, SeasonView};
use crate::error::Diagnostic;
use crate::export::Frame;

use super::wording::in_words;
use crate::export::TextRow;
use crate::export::page::paths_of;
use crate::input::read_area;
use crate::keys::{AIRCRAFT, SETTINGS};
use crate::model::{HeldFile, LogEntry};

/// All that can be edited.
pub(super) fn season(draft: &Draft, season: &Season, file_warnings: &[Diagnostic]) -> SeasonView {
    let shown = Shown::of(&season.scenario.settings);
    let fleet = draft
        .fleet
        .iter()
        .enumerate()
        .map(|(index, aircraft)| AircraftView {
            name: aircraft.name().into(),
            on: aircraft.is_on,
            values: draft.aircraft_values(index, shown),
        });
    let scenario = &season.scenario;
    let reporter = scenario
        .reporter()
        .unwrap_or(crate::export::Reporter::IN_POUNDS);
    let rows: HashMap<&String, &TextRow> = draft
        .log
        .iter()
        .filter_map(|row| Some((row.get(KEY)?, row)))
        .collect();
    let entry = |entry: &LogEntry| {
        let is_count = entry.flight().is_none();
        let row = rows.get(&entry.key)?;
        let mut values = shown.values(if is_count { COUNT } else { FLIGHT }, |key| {
            row.get(key).cloned()
        });
        values.retain(|key, text| (key.as_str(), text.as_str()) != ("Flown", "x"));
        Some(EntryView {
            key: entry.key.clone(),
            text: reporter.entry(scenario.as_it_opened(), entry),
            is_count,
            values,
        })
    };
    let mut warnings: Vec<String> = Vec::new();
    for warning in season
        .scenario
        .warnings
        .iter()
        .chain(file_warnings)
        .map(in_words)
    {
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
    SeasonView {
        name: season.scenario.name().into(),
        fields: Forms {
            aircraft: draft.describe(AIRCRAFT, shown),
            settings: draft.describe(SETTINGS, shown),
            site: draft.describe(&site(), shown),
            flight: draft.describe(FLIGHT, shown),
            count: draft.describe(COUNT, shown),
        },
        settings: draft.settings_values(shown),
        fleet: fleet.collect(),
        sites: draft
            .sites
            .iter()
            .map(|row| site_values(row, shown))
            .collect(),
        log: scenario
            .log_entries()
            .iter()
            .filter(|entry| !entry.is_withdrawn)
            .filter_map(entry)
            .collect(),
        locks: draft
            .locks
            .iter()
            .map(|row| [lock_key(row), row.get(CALLS).cloned().unwrap_or_default()])
            .collect(),
        today: scenario.first_date().map(|date| date.to_string()),
        areas: draft
            .areas
            .iter()
            .map(|area| AreaView {
                name: area.name.clone(),
                is_avoided: area.is_avoided,
            })
            .collect(),
        warnings,
    }
}

/// A path on the map for each polygon.
pub(super) fn areas(draft: &Draft, frame: &Frame) -> Vec<Outline> {
    let paths = draft.areas.iter().flat_map(|area| {
        let paths = read_area(&HeldFile::new("", area.bytes.clone()))
            .map_or(Vec::new(), |(region, _)| paths_of(&region, frame));
        paths.into_iter().map(|path| Outline {
            path,
            is_avoided: area.is_avoided,
        })
    });
    paths.collect()
}
