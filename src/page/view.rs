//! A draft as the page shows it.

use std::collections::HashMap;

use super::draft::{CALLS, Draft, KEY, Season, key_of_delivery, lock_key};
use super::form::{ARRIVAL, COUNT, FLIGHT, Shown, site, site_values, text_of};
use super::reply::{AircraftView, AreaView, DeliveryView, EntryView, Forms, Outline, SeasonView};
use crate::error::Diagnostic;
use crate::export::Frame;

use super::wording::in_sentences;
use crate::export::TextRow;
use crate::export::page::paths_of;
use crate::input::{STARTERS, read_area};
use crate::keys::{AIRCRAFT, DELIVERY_DATE, DELIVERY_KEYS, DELIVERY_SITE, SETTINGS};
use crate::model::{HeldFile, LogEntry, Report, Scenario, name_key};

/// All that can be edited.
pub(super) fn season(draft: &Draft, season: &Season, file_warnings: &[Diagnostic]) -> SeasonView {
    let shown = Shown::of(&season.scenario.settings);
    let fleet = draft
        .fleet
        .iter()
        .enumerate()
        .map(|(index, aircraft)| AircraftView {
            name: aircraft.name().into(),
            name_of_copy: draft.name_like(aircraft.name()),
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
        let (form, fields) = match entry.report {
            Report::Flight(_) => ("flight", FLIGHT),
            Report::Count { .. } => ("count", COUNT),
            Report::Delivery { .. } => ("arrival", ARRIVAL),
        };
        let row = rows.get(&entry.key)?;
        let mut values = shown.values(fields, |key| row.get(key).cloned());
        values.retain(|key, text| (key.as_str(), text.as_str()) != ("Flown", "x"));
        Some(EntryView {
            key: entry.key.clone(),
            text: reporter.entry(scenario.as_it_opened(), entry),
            form,
            values,
        })
    };
    let warnings = in_sentences(scenario.warnings.iter().chain(file_warnings));
    SeasonView {
        name: season.scenario.name().into(),
        fields: Forms {
            aircraft: draft.describe(AIRCRAFT, shown),
            settings: draft.describe(SETTINGS, shown),
            site: draft.describe(&site(), shown),
            flight: draft.describe(FLIGHT, shown),
            count: draft.describe(COUNT, shown),
            arrival: draft.describe(ARRIVAL, shown),
            delivery: draft.describe(DELIVERY_KEYS, shown),
        },
        settings: draft.settings_values(shown),
        fleet: fleet.collect(),
        starters: STARTERS
            .iter()
            .map(|starter| {
                [
                    starter.word.into(),
                    starter.label.into(),
                    draft.name_like(starter.label),
                ]
            })
            .collect(),
        deliveries: draft
            .deliveries()
            .iter()
            .map(|table| delivery(table, scenario, shown))
            .collect(),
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

fn delivery(table: &toml::Table, rest: &Scenario, shown: Shown) -> DeliveryView {
    let values = shown.values(DELIVERY_KEYS, |key| table.get(key).map(text_of));
    let is_it = |due: &&crate::model::Delivery| {
        values.get(DELIVERY_DATE.name) == Some(&due.date.to_string())
            && values
                .get(DELIVERY_SITE.name)
                .is_some_and(|site| name_key(site) == name_key(&due.site))
    };
    let due = rest.settings.deliveries.iter().find(is_it);
    DeliveryView {
        key: key_of_delivery(table),
        has_come: due.is_none(),
        is_in_doubt: due.is_some_and(|due| due.may_have_come),
        values,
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
