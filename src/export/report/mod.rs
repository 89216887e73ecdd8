//! What is said about a plan, worded once for the terminal, the balloons and the briefing.

mod assumptions;
mod camp;
mod caution;
mod crew;
mod dates;
mod flight;
mod money;
mod plan;
mod reason;
mod record;
mod season;
mod site;
mod study;
mod team;
mod verdict;
mod whereabouts;

use serde::Serialize;

pub(crate) use flight::{calls, destinations, numbers};
pub(crate) use money::{BILL_PARTS, money, name_of_cost};
pub(crate) use season::in_brief;
pub(crate) use study::{GROUND_CREDIT, label, suggestion_label};
pub(crate) use team::Team;

pub(crate) use whereabouts::{night_after, stays_at};

use crate::error::{Diagnostic, capitalised, in_prose};
use crate::keys::Key;
use crate::model::Settings;
use crate::units::{Mass, Units, grouped, rounded, rounded_down, rounded_up};
use crate::wording::Voice;

pub(crate) const NOTICE: &str = "Planning aid, not for navigation.";

pub(crate) const LOADS_NOTE: &str = "Take off with between the least and the most fuel on board. Both include the reserve, \
    and are right whatever was loaded before. With the least, the flight lands with exactly the reserve. \
    A cache is stocked only for the plan's draw and the weather margin, so write down any more that you take.";

/// Words a plan's figures in the reader's units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reporter {
    pub units: Units,
    pub voice: Voice,
    /// Set where fuel is shown by volume.
    pounds_per_litre: Option<f64>,
}

impl Reporter {
    /// In the units of the JSON's keys.
    pub const IN_POUNDS: Self = Self {
        units: Units::Aviation,
        voice: Voice::Files,
        pounds_per_litre: None,
    };

    pub fn new(units: Units, settings: &Settings) -> Result<Self, Diagnostic> {
        let pounds_per_litre = settings.pounds_per_litre.filter(|_| units.has_litres());
        if units.has_litres() && pounds_per_litre.is_none() {
            return Err(Diagnostic::new("litres need the fuel's density")
                .fix("add fuel_density = \"0.8 kg/L\" at the top of a scenario"));
        }
        Ok(Self {
            units,
            voice: Voice::Files,
            pounds_per_litre,
        })
    }

    pub fn speaking(self, voice: Voice) -> Self {
        Self { voice, ..self }
    }

    fn word_for(self, key: &Key) -> String {
        self.voice.word_for(key)
    }

    pub fn fuel_value(self, fuel: Mass) -> f64 {
        self.pounds_per_litre
            .map_or(self.units.mass_value(fuel), |density| {
                fuel.pounds() / density
            })
    }

    pub fn fuel_unit(self) -> &'static str {
        self.pounds_per_litre
            .map_or(self.units.mass_unit(), |_| "L")
    }

    pub fn fuel(self, fuel: Mass) -> String {
        self.fuel_by(fuel, f64::round)
    }

    /// Rounded up, for a minimum or a shortfall.
    fn fuel_up(self, fuel: Mass) -> String {
        self.fuel_by(fuel, f64::ceil)
    }

    /// Rounded down, for a limit.
    fn fuel_down(self, fuel: Mass) -> String {
        self.fuel_by(fuel, f64::floor)
    }

    /// The fuel that a limit stands for once it is rounded down.
    pub fn as_shown(self, limit: Mass) -> Mass {
        let value = self.fuel_value(limit);
        Mass::at_most(limit.pounds() * value.floor() / value.max(f64::MIN_POSITIVE))
    }

    /// A minimum rounded up and a maximum rounded down, to so many decimals.
    ///
    /// Where no such figure lies between them, both are the maximum: the aircraft's limit is never passed.
    pub fn fuel_range(self, least: Mass, most: Mass, places: i32) -> [f64; 2] {
        let most = rounded_down(self.fuel_value(most), places);
        [rounded_up(self.fuel_value(least), places).min(most), most]
    }

    fn fuel_by(self, fuel: Mass, whole: fn(f64) -> f64) -> String {
        format!(
            "{} {}",
            grouped(whole(rounded(self.fuel_value(fuel), 3))),
            self.fuel_unit()
        )
    }
}

/// One balloon, or one section of a page. It holds plain text, never markup.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Card {
    pub title: String,
    pub subtitle: String,
    pub warnings: Vec<String>,
    pub facts: Vec<Fact>,
    pub tables: Vec<Table>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Fact {
    pub name: String,
    pub value: String,
}

impl Card {
    pub fn new(title: impl Into<String>, subtitle: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            subtitle: subtitle.into(),
            ..Self::default()
        }
    }

    pub fn fact(&mut self, name: &str, value: impl ToString) {
        self.facts.push(Fact {
            name: name.into(),
            value: value.to_string(),
        });
    }

    /// A table with no rows is left out.
    pub fn table(&mut self, table: Table) {
        if !table.rows.is_empty() {
            self.tables.push(table);
        }
    }
}

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Table {
    pub title: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<String>>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Column {
    pub heading: String,
    pub is_number: bool,
}

impl Table {
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            ..Self::default()
        }
    }

    pub fn texts(self, headings: &[&str]) -> Self {
        self.with_columns(headings, false)
    }

    pub fn numbers(self, headings: &[&str]) -> Self {
        self.with_columns(headings, true)
    }

    pub fn rows(self, rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self {
            rows: rows.into_iter().collect(),
            ..self
        }
    }

    /// Leaves out each column whose cells are all empty.
    fn without_blank_columns(mut self) -> Self {
        for column in (0..self.columns.len()).rev() {
            if self.rows.iter().all(|row| row[column].is_empty()) {
                self.columns.remove(column);
                self.rows.iter_mut().for_each(|row| _ = row.remove(column));
            }
        }
        self
    }

    fn with_columns(mut self, headings: &[&str], is_number: bool) -> Self {
        self.columns.extend(headings.iter().map(|&heading| Column {
            heading: heading.into(),
            is_number,
        }));
        self
    }
}

/// A blank is quicker to read past than a zero.
fn unless_zero(count: u64) -> String {
    if count > 0 {
        grouped(count as f64)
    } else {
        String::new()
    }
}
