//! The page's forms and its table of sites. Each field shows a key or a cell, in the units that the planner chose.

mod fields;
mod measure;

use toml::Table;

pub(super) use self::fields::{ARRIVAL, COUNT, FLIGHT, site};

pub(super) use self::measure::Shown;
use super::draft::{CALLS, Draft, key_of_delivery};
use super::reply::{Field, Values};
use crate::error::{Diagnostic, Result, quoted};
use crate::export::TextRow;
use crate::input::{in_unit, typed_number};
use crate::keys::{
    AIRCRAFT, DELIVERY_KEYS, FUEL_DENSITY, Key, Kind, MINIMISE, PRIORITY, SETTINGS,
    SITE_GROUND_TIME, UNITS, WEEKDAYS,
};
use crate::model::Role;
use crate::page::wording::nothing;
use crate::units::Units;

const DENSITY: &str = FUEL_DENSITY.name;
/// Jet A-1 at 15 °C. It is filled in for a planner who chooses litres, where they can see it and change it.
const USUAL_DENSITY: &str = "0.8 kg/L";

pub(super) fn text_of(value: &toml::Value) -> String {
    match value {
        toml::Value::String(text) => text.clone(),
        toml::Value::Array(items) => items.iter().map(text_of).collect::<Vec<_>>().join("\n"),
        toml::Value::Table(limits) => limits
            .iter()
            .map(|(surface, limit)| format!("{surface}: {}", text_of(limit)))
            .collect::<Vec<_>>()
            .join("; "),
        other => other.to_string(),
    }
}

/// `None` for a blank, which takes the key away.
fn value_of(field: &Key, text: &str, shown: Shown) -> Option<toml::Value> {
    let limit = |part: &str| {
        let (surface, limit) = part.split_once([':', '=']).unwrap_or((part, ""));
        (
            surface.trim().to_owned(),
            toml::Value::from(shown.with_unit(Kind::Mass, limit.trim())),
        )
    };
    Some(match (field.kind, text.parse::<i64>()) {
        _ if text.is_empty() => return None,
        (Kind::Bases | Kind::Weekdays | Kind::Surfaces, _) => {
            text.lines().collect::<Vec<_>>().into()
        }
        (Kind::SurfaceLimits, _) => text
            .split(';')
            .filter(|part| !part.trim().is_empty())
            .map(limit)
            .collect::<Table>()
            .into(),
        (Kind::Count, Ok(count)) => count.into(),
        (kind, _) => shown.with_unit(kind, text).into(),
    })
}

/// A bare number that is typed over a time, such as a reserve of 45 min, is in that time's unit.
fn with_unit_of_time(field: &Key, text: &str, old: Option<&toml::Value>) -> String {
    let old = old.map(text_of).filter(|old| {
        field.kind == Kind::FuelOrTime
            && typed_number(text).is_some()
            && in_unit(old, "h").is_some()
    });
    old.map_or(text.into(), |old| {
        format!("{text} {}", if old.contains("min") { "min" } else { "h" })
    })
}

/// A list's reader leaves such a column out with only a warning, where no key needs it.
fn check_optional_figure(field: &Key, cell: &str) -> Result<(), Diagnostic> {
    let example = match () {
        _ if cell.is_empty() => return Ok(()),
        _ if *field == PRIORITY && !cell.parse::<u16>().is_ok_and(|priority| priority > 0) => {
            "a whole number, with 1 for the first"
        }
        _ if *field == SITE_GROUND_TIME
            && !cell
                .parse()
                .is_ok_and(|hours: f64| (0.0..=1e3).contains(&hours)) =>
        {
            "it like 1.5, 1:30 or 90 min"
        }
        _ => return Ok(()),
    };
    Err(
        Diagnostic::new(format!("{} {} cannot be read", field.label, quoted(cell)))
            .fix(format!("write {example}")),
    )
}

fn legs(calls: &str) -> usize {
    calls.matches('>').count()
}

fn put(table: &mut Table, key: &str, value: Option<toml::Value>) {
    match value {
        Some(value) => table.insert(key.into(), value),
        None => table.remove(key),
    };
}

/// The fields that were changed, with their new texts.
fn changed<'a>(fields: &'a [Key], values: &'a Values) -> impl Iterator<Item = (&'a Key, &'a str)> {
    fields
        .iter()
        .filter_map(|field| Some((field, values.get(field.name)?.trim())))
}

impl Draft {
    /// What a field may hold, each with its label. Empty for one that is typed.
    fn options(&self, kind: Kind) -> Vec<[String; 2]> {
        let plain = |word: &str| [word.to_owned(), word.to_owned()];
        let named = |is_wanted: fn(&str) -> bool| {
            self.sites
                .iter()
                .filter(move |row| is_wanted(&row["role"]))
                .map(|row| plain(&row["name"]))
        };
        let bases = || named(|role| role != Role::Research.word());
        match kind {
            Kind::Base(blank) => [[String::new(), blank.into()]]
                .into_iter()
                .chain(bases())
                .collect(),
            Kind::Bases => bases().collect(),
            Kind::Point => [[String::new(), "No other site".into()]]
                .into_iter()
                .chain(named(|role| role == Role::Research.word()))
                .collect(),
            Kind::Objective => vec![
                ["fuel".into(), "Fuel".into()],
                ["cost".into(), "Cost".into()],
            ],
            Kind::Cache => {
                named(|role| [Role::Cache.word(), Role::Candidate.word()].contains(&role)).collect()
            }
            Kind::Aircraft => self
                .fleet
                .iter()
                .filter(|aircraft| aircraft.is_on)
                .map(|aircraft| plain(aircraft.name()))
                .collect(),
            Kind::Role => Role::ALL.map(|role| plain(role.word())).into(),
            Kind::Weekdays => WEEKDAYS.map(plain).into(),
            Kind::Surfaces => {
                let surfaces = self
                    .sites
                    .iter()
                    .map(|row| row.get("surface").map_or("snow", String::as_str));
                surfaces
                    .map(plain)
                    .collect::<std::collections::BTreeSet<_>>()
                    .into_iter()
                    .collect()
            }
            Kind::Units => {
                let labels = [
                    "Pounds and nautical miles",
                    "Kilograms and kilometres",
                    "Kilograms, kilometres and litres",
                    "Pounds, nautical miles and litres",
                    "Kilograms and nautical miles",
                    "Kilograms, nautical miles and litres",
                ];
                Units::ALL
                    .iter()
                    .zip(labels)
                    .map(|(units, label)| [units.word().into(), label.into()])
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// The fields with no values, as the page builds them.
    pub(super) fn describe(&self, fields: &[Key], shown: Shown) -> Vec<Field> {
        let describe = |field: &Key| Field {
            key: field.name,
            label: shown.label(field),
            group: field.group,
            hint: field.hint,
            control: fields::control(field.kind),
            options: self.options(field.kind),
            roles: field.roles.iter().map(|role| role.word()).collect(),
        };
        fields.iter().map(describe).collect()
    }

    pub(super) fn aircraft_values(&self, index: usize, shown: Shown) -> Values {
        shown.values(AIRCRAFT, |key| {
            self.fleet[index].figures.get(key).map(text_of)
        })
    }

    pub(super) fn settings_values(&self, shown: Shown) -> Values {
        shown.values(SETTINGS, |key| {
            let value = match SETTINGS.iter().find(|field| field.name == key)?.section {
                Some(section) => self.top.get(section)?.get(key),
                None if key == DENSITY => self.density(),
                None => self.top.get(key),
            };
            let usual = [
                (UNITS.name, Units::default().word()),
                (MINIMISE.name, "fuel"),
            ]
            .into_iter()
            .find(|&(name, _)| name == key);
            value.map(text_of).or(usual.map(|(_, word)| word.into()))
        })
    }

    fn density(&self) -> Option<&toml::Value> {
        self.top.get(DENSITY).or_else(|| {
            self.fleet
                .iter()
                .find_map(|aircraft| aircraft.figures.get(DENSITY))
        })
    }

    pub(super) fn fill_in_aircraft(
        &mut self,
        name: &str,
        values: &Values,
        shown: Shown,
    ) -> Result<()> {
        let aircraft = self.aircraft(name)?;
        let old_name = aircraft.name().to_owned();
        for (field, text) in changed(AIRCRAFT, values) {
            let text = with_unit_of_time(field, text, aircraft.figures.get(field.name));
            put(
                &mut aircraft.figures,
                field.name,
                value_of(field, &text, shown),
            );
        }
        let name = aircraft.name().to_owned();
        self.rename_aircraft(&old_name, &name);
        Ok(())
    }

    pub(super) fn fill_in_settings(&mut self, values: &Values, shown: Shown) -> Result<()> {
        for (field, text) in changed(SETTINGS, values) {
            let table = match field.section {
                Some(section) => self
                    .top
                    .entry(section)
                    .or_insert(Table::new().into())
                    .as_table_mut()
                    .ok_or_else(nothing)?,
                None => &mut self.top,
            };
            put(table, field.name, value_of(field, text, shown));
        }
        self.top
            .retain(|_, value| value.as_table().is_none_or(|section| !section.is_empty()));
        if values.contains_key(DENSITY) {
            for aircraft in &mut self.fleet {
                aircraft.figures.remove(DENSITY);
            }
        }
        let word = self.top.get(UNITS.name).and_then(toml::Value::as_str);
        if Units::ALL
            .iter()
            .any(|units| units.has_litres() && word == Some(units.word()))
            && self.density().is_none()
        {
            self.top.insert(DENSITY.into(), USUAL_DENSITY.into());
        }
        Ok(())
    }

    /// With no `key`, a new one, unless it is there already.
    pub(super) fn fill_in_delivery(
        &mut self,
        key: Option<&str>,
        values: &Values,
        shown: Shown,
    ) -> Result<()> {
        let mut delivery = key
            .map(|key| self.delivery(key))
            .transpose()?
            .unwrap_or_default();
        for (field, text) in changed(DELIVERY_KEYS, values) {
            put(&mut delivery, field.name, value_of(field, text, shown));
        }
        let key = key.map_or_else(|| key_of_delivery(&delivery), String::from);
        self.change_deliveries(|all| {
            match all.iter_mut().find(|other| key_of_delivery(other) == key) {
                Some(old) => *old = delivery,
                None => all.push(delivery),
            }
        });
        Ok(())
    }

    pub(super) fn fill_in_site(&mut self, site: &str, values: &Values, shown: Shown) -> Result<()> {
        // The name is last, since the other cells find the site by its old one.
        for (field, text) in changed(&fields::site(), values)
            .collect::<Vec<_>>()
            .into_iter()
            .rev()
        {
            let cell = shown.in_cell(field.kind, text);
            check_optional_figure(field, &cell)?;
            self.set(site, field.name, &cell)?;
        }
        Ok(())
    }
}

pub(super) fn site_values(row: &TextRow, shown: Shown) -> Values {
    shown.values(&site(), |key| {
        if key == "position" {
            Some(format!("{}, {}", row["lat"], row["lon"]))
        } else {
            row.get(key).cloned()
        }
    })
}

/// For a row of the log.
pub(super) fn fill_in_entry(row: &mut TextRow, values: &Values, shown: Shown) -> Result<()> {
    if values
        .get(COUNT[1].name)
        .is_some_and(|drums| drums.trim().is_empty())
    {
        return Err(Diagnostic::new("a count needs a number")
            .fix("write the full drums that were counted, or 0")
            .into());
    }
    // The draws are for the legs of the old calls.
    if values
        .get(CALLS)
        .is_some_and(|calls| row.get(CALLS).is_some_and(|old| legs(old) != legs(calls)))
    {
        row.retain(|key, _| !key.starts_with("Draws"));
    }
    for (field, text) in [FLIGHT, COUNT, ARRIVAL]
        .into_iter()
        .flat_map(|fields| changed(fields, values))
    {
        match text {
            // It keeps the date that it has.
            "" if field.name == "Flown" => None,
            "" => row.remove(field.name),
            _ => row.insert(field.name.into(), shown.in_cell(field.kind, text)),
        };
    }
    Ok(())
}
