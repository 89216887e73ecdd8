//! The state as JSON for the page.

use serde_json::{Value, json};

use super::autosave::Earlier;
use super::draft::CALLS;
use super::form::{COUNT, FLIGHT, site, site_values};
use super::samples::SAMPLES;
use super::state::PageState;
use super::wording::in_words;
use crate::export::TextRow;
use crate::export::page::paths_of;
use crate::input::{FILE_BYTES, STARTERS, read_area, stamps};
use crate::keys::{AIRCRAFT, SETTINGS};
use crate::model::HeldFile;

/// Each download's file name, and what it is. The first three have buttons of their own.
pub(super) const DOWNLOADS: [(&str, &str); 12] = [
    ("map.kmz", "Map for Google Earth"),
    ("field-pack.zip", "Field pack"),
    ("briefing.html", "Briefing"),
    ("workbook.xlsx", "Workbook for Excel"),
    ("flights.csv", "Flights as CSV"),
    ("waypoints.gpx", "GPX for a GPS unit"),
    ("user_waypoints.csv", "ForeFlight waypoints"),
    ("map.svg", "Map as SVG"),
    ("map.geojson", "GeoJSON for QGIS"),
    ("plan.json", "JSON"),
    ("map.kml", "Map as KML"),
    ("model.mps", "The paper's model as MPS"),
];

/// With the parts that have changed since the revision that the page `has`.
pub(super) fn whole(state: &PageState, has: Option<u64>, earlier: &[Earlier]) -> Value {
    let changed = state
        .parts
        .iter()
        .filter(|&(_, &(revision, _))| Some(revision) > has);
    let [can_undo, can_redo] = state.can_step();
    json!({
        "revision": state.revision,
        "version": state.version,
        "seasons_opened": state.seasons_opened,
        "parts": changed.map(|(part, (_, view))| (part, view)).collect::<std::collections::BTreeMap<_, _>>(),
        "planned_version": state.planned.as_ref().map(|planned| planned.version),
        "is_searching": !state.is_planned(),
        "progress": state.progress,
        "alerts": state.failure.iter().chain(&state.unsaved).collect::<Vec<_>>(),
        "can_undo": can_undo,
        "can_redo": can_redo,
        "input_changed": stamps(&state.inputs.0) != state.inputs.1,
        "menus": {
            "samples": SAMPLES.map(|sample| [sample.label, sample.about]),
            "earlier": earlier.iter().map(|season| json!({ "name": season.name, "seconds": season.seconds })).collect::<Vec<_>>(),
            "starters": STARTERS.map(|starter| [starter.word, starter.label]),
            "downloads": DOWNLOADS[3..],
            "most_bytes": FILE_BYTES,
        },
    })
}

/// All that can be edited.
pub(super) fn season(state: &PageState) -> Value {
    let Some((draft, season)) = state.draft.as_ref().zip(state.season.as_ref()) else {
        return Value::Null;
    };
    let shown = state.units();
    let fleet = draft.fleet.iter().enumerate().map(|(index, aircraft)| json!({ "name": aircraft.name(), "on": aircraft.is_on, "values": draft.aircraft_values(index, shown) }));
    let entry = |row: &TextRow| {
        let is_count = row.contains_key(COUNT[1].name);
        let mut values = shown.values(if is_count { COUNT } else { FLIGHT }, |key| {
            row.get(key).cloned()
        });
        values.retain(|key, text| (key.as_str(), text.as_str()) != ("Flown", "x"));
        json!({ "is_count": is_count, "values": values })
    };
    let mut warnings: Vec<String> = Vec::new();
    for warning in season
        .scenario
        .warnings
        .iter()
        .chain(&state.file_warnings)
        .map(in_words)
    {
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
    json!({
        "name": season.scenario.name(),
        "fields": {
            "aircraft": draft.describe(AIRCRAFT, shown),
            "settings": draft.describe(SETTINGS, shown),
            "site": draft.describe(&site(), shown),
            "flight": draft.describe(FLIGHT, shown),
            "count": draft.describe(COUNT, shown),
        },
        "settings": draft.settings_values(shown),
        "fleet": fleet.collect::<Vec<_>>(),
        "sites": draft.sites.iter().map(|row| site_values(row, shown)).collect::<Vec<_>>(),
        "log": draft.log.iter().map(entry).collect::<Vec<_>>(),
        "locks": draft.locks.iter().map(|row| row.get(CALLS)).collect::<Vec<_>>(),
        "areas": draft.areas.iter().map(|area| json!({ "name": area.name, "is_avoided": area.is_avoided })).collect::<Vec<_>>(),
        "warnings": warnings,
    })
}

/// A path on the map for each polygon.
pub(super) fn areas(state: &PageState) -> Value {
    let Some((draft, frame)) = state.draft.as_ref().zip(state.frame.as_ref()) else {
        return json!([]);
    };
    let paths = draft.areas.iter().flat_map(|area| {
        let paths = read_area(&HeldFile::new("", area.bytes.clone()))
            .map_or(Vec::new(), |(region, _)| paths_of(&region, frame));
        paths
            .into_iter()
            .map(|path| json!({ "path": path, "is_avoided": area.is_avoided }))
    });
    paths.collect()
}
