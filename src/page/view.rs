//! A draft as the page shows it.

use super::draft::{CALLS, Draft, Season};
use super::form::{COUNT, FLIGHT, Shown, site, site_values};
use super::reply::{AircraftView, AreaView, EntryView, Forms, Outline, SeasonView};
use crate::error::Diagnostic;
use crate::export::Frame;

use super::wording::in_words;
use crate::export::TextRow;
use crate::export::page::paths_of;
use crate::input::read_area;
use crate::keys::{AIRCRAFT, SETTINGS};
use crate::model::HeldFile;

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
    let entry = |row: &TextRow| {
        let is_count = row.contains_key(COUNT[1].name);
        let mut values = shown.values(if is_count { COUNT } else { FLIGHT }, |key| {
            row.get(key).cloned()
        });
        values.retain(|key, text| (key.as_str(), text.as_str()) != ("Flown", "x"));
        EntryView { is_count, values }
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
        log: draft.log.iter().map(entry).collect(),
        locks: draft
            .locks
            .iter()
            .map(|row| row.get(CALLS).cloned().unwrap_or_default())
            .collect(),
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
