//! The form for an aircraft and its season. Each field holds a key's text, unit and all.

use crate::error::Diagnostic;
use std::collections::BTreeMap;

use serde_json::{Value, json};
use toml::Table;

use super::draft::Draft;

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Aircraft,
    Top,
    Drum,
}

/// Each field's key, label and example.
const FIELDS: [(Section, &str, &str, &str); 25] = [
    (Section::Aircraft, "name", "Aircraft", "Twin Otter"),
    (Section::Aircraft, "base", "Base, if not home", "a cache"),
    (Section::Aircraft, "fuel_capacity", "Tanks", "3176 lb"),
    (Section::Aircraft, "burn", "Burn", "600 lb/h"),
    (Section::Aircraft, "cruise_speed", "Cruise speed", "130 kt"),
    (Section::Aircraft, "reserve", "Reserve", "45 min"),
    (
        Section::Aircraft,
        "base_weight",
        "Weight with crew",
        "8200 lb",
    ),
    (
        Section::Aircraft,
        "max_weight",
        "Most at take-off",
        "12500 lb",
    ),
    (
        Section::Aircraft,
        "takeoff_fuel",
        "Fuel for each take-off",
        "50 lb",
    ),
    (
        Section::Aircraft,
        "takeoff_time",
        "Time for each take-off",
        "7 min",
    ),
    (Section::Aircraft, "max_drums", "Most drums aboard", "5"),
    (Section::Aircraft, "max_points", "Points on one flight", "1"),
    (Section::Aircraft, "max_stops", "Stops in a row", "1"),
    (Section::Aircraft, "stocking_stops", "Stops with drums", "0"),
    (Section::Aircraft, "refuel_time", "Time to refuel", "40 min"),
    (Section::Aircraft, "max_duty_time", "Duty day", "13 h"),
    (
        Section::Aircraft,
        "season_hours",
        "Hours for the season",
        "120 h",
    ),
    (Section::Top, "payload", "Usual payload", "1400 lb"),
    (Section::Top, "team_payload", "Of which the team", "700 lb"),
    (Section::Top, "ground_time", "Time at a point", "1 h"),
    (Section::Top, "headwind", "Headwind", "8 kt"),
    (Section::Top, "cache_margin", "Margin at caches", "10%"),
    (Section::Top, "units", "Units to show", "metric"),
    (Section::Drum, "weight", "A full drum weighs", "400 lb"),
    (Section::Drum, "fuel", "Fuel in a drum", "350 lb"),
];

impl Draft {
    pub(super) fn form(&self, aircraft: usize) -> Value {
        let field = |&(section, key, label, example): &(Section, &str, &str, &str)| {
            let value = match section {
                Section::Aircraft => self
                    .fleet
                    .get(aircraft)
                    .and_then(|(table, _)| table.get(key)),
                Section::Top => self.top.get(key),
                Section::Drum => self.top.get("drum").and_then(|drum| drum.get(key)),
            };
            let text = value
                .map(|value| {
                    value
                        .as_str()
                        .map_or_else(|| value.to_string(), String::from)
                })
                .unwrap_or_default();
            json!({
                "key": key,
                "label": label,
                "example": example,
                "text": text,
                "is_of_aircraft": section == Section::Aircraft,
            })
        };
        FIELDS.iter().map(field).collect()
    }

    /// A blank field takes its key away.
    pub(super) fn fill_in(&mut self, aircraft: usize, values: &BTreeMap<String, String>) {
        for (section, key, text) in FIELDS
            .iter()
            .filter_map(|&(section, key, ..)| Some((section, key, values.get(key)?.trim())))
        {
            let table: Option<&mut Table> = match section {
                Section::Aircraft => self.fleet.get_mut(aircraft).map(|(table, _)| table),
                Section::Top => Some(&mut self.top),
                Section::Drum => self.top.get_mut("drum").and_then(toml::Value::as_table_mut),
            };
            let Some(table) = table else { continue };
            match text.parse::<i64>() {
                _ if text.is_empty() => table.remove(key),
                Ok(count) if key != "name" => table.insert(key.into(), count.into()),
                _ => table.insert(key.into(), text.into()),
            };
        }
    }
}

/// The field that a fault is about, from its line or from the key that it says is missing.
pub(super) fn field_of(fault: &Diagnostic) -> Option<&'static str> {
    let is_it =
        |key: &&str| fault.key() == Some(key) || fault.in_brief().starts_with(&format!("`{key}`"));
    FIELDS.iter().map(|field| field.1).find(is_it)
}
