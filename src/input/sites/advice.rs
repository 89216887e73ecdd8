//! Settings to offer when a list is not read as its owner meant. Each is tried on the list before it is offered.

use super::columns::Columns;
use super::options::ListOptions;
use crate::error::for_shell;
use crate::input::header::{Heading, heading};
use crate::input::value::coordinate::{Axis, looks_like_coordinate, parse_coordinate};
use crate::keys::site_fields;
use crate::wording::Voice;

/// For one list.
const MOST_TRIALS: usize = 40;

impl Columns<'_> {
    /// The setting that reads these fields from these columns. `None` if the list is then refused.
    pub fn tried(&self, pairs: &[(&str, usize)]) -> Option<String> {
        if self.options.is_trial || self.trials.replace(self.trials.get() + 1) >= MOST_TRIALS {
            return None;
        }
        let mut options = ListOptions {
            is_trial: true,
            ..self.options.clone()
        };
        options.columns.extend(
            pairs
                .iter()
                .map(|&(field, column)| (field.into(), self.reference(column))),
        );
        (self.can_read)(self.table, &options).then(|| self.setting(pairs))
    }

    /// Those of the settings that work, each of which reads `column` as one of `fields`.
    pub fn any_tried(&self, fields: &[&str], column: usize) -> Option<String> {
        let settings: Vec<String> = fields
            .iter()
            .filter_map(|field| self.tried(&[(field, column)]))
            .collect();
        (!settings.is_empty()).then(|| settings.join(", or "))
    }

    /// How to say where the positions are, naming the likeliest columns if that works.
    pub fn position_advice(&self) -> String {
        let fits = |column: usize, axis: Axis| {
            self.mostly(column, |cell| parse_coordinate(cell, axis, None).is_ok())
        };
        let mut columns: Vec<usize> = (0..self.all.len())
            .filter(|&column| fits(column, Axis::Lon))
            .collect();
        columns.sort_by_key(|&column| !self.mostly(column, looks_like_coordinate));
        let headed = |wanted: Axis| {
            self.all.iter().position(|column| matches!(column.heading, Some(Heading::Coordinate { axis, .. }) if axis == wanted))
        };
        let lat = headed(Axis::Lat).or(columns
            .iter()
            .copied()
            .find(|&column| fits(column, Axis::Lat) && Some(column) != headed(Axis::Lon)));
        let lon = headed(Axis::Lon).or(columns.into_iter().find(|&column| Some(column) != lat));
        // Whole degrees are most likely followed by their minutes, which would then go unread.
        let in_parts = |lat: usize| {
            let is_whole = |column: usize| self.mostly(column, |cell| cell.parse::<i32>().is_ok());
            let pairs = [
                ("lat", lat),
                ("lat min", lat + 1),
                ("lon", lat + 2),
                ("lon min", lat + 3),
            ];
            (lon == Some(lat + 1) && lat + 3 < self.all.len() && is_whole(lat) && is_whole(lat + 2))
                .then(|| self.tried(&pairs))?
        };
        match lat
            .and_then(in_parts)
            .or_else(|| self.tried(&[("lat", lat?), ("lon", lon?)]))
        {
            Some(setting) => {
                format!("head them lat and lon, or if these are the ones, set {setting}")
            }
            None => "give each site a position, under a header row like name,lat,lon".into(),
        }
    }

    /// Its title, or its number where the title would not find it.
    fn reference(&self, column: usize) -> String {
        let title = &self.all[column].title;
        let is_usable = !title.is_empty()
            && title.len() < 100
            && self.called(title).is_ok_and(|found| found == column);
        if is_usable {
            title.clone()
        } else {
            (column + 1).to_string()
        }
    }

    /// In the terms of the page's form, or else for a scenario and for the command line.
    fn setting(&self, pairs: &[(&str, usize)]) -> String {
        let in_form = |&(field, column): &(&str, usize)| {
            let (_, label) = site_fields().into_iter().find(|(key, _)| {
                key == field || heading(key).is_some_and(|own| Some(own) == heading(field))
            })?;
            Some(format!("{} as {label}", self.label(column)))
        };
        if self.options.voice == Voice::Page
            && let Some(choices) = pairs.iter().map(in_form).collect::<Option<Vec<_>>>()
        {
            return format!("{} under Columns", choices.join(" and "));
        }
        let (mut keys, mut flags) = (Vec::new(), Vec::new());
        for &(field, column) in pairs {
            let title = self.reference(column);
            let key = if field.contains(' ') {
                format!("\"{field}\"")
            } else {
                field.into()
            };
            keys.push(format!("{key} = {}", toml::Value::from(title.as_str())));
            flags.push(format!(
                "--column {}",
                for_shell(&format!("{field}={title}"))
            ));
        }
        format!(
            "`columns = {{ {} }}` (or {})",
            keys.join(", "),
            flags.join(" ")
        )
    }
}
