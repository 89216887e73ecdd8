//! Colours, widths and icons, as `templates/style.toml` sets them.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;

use crate::export::Made;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Colour(pub [u8; 3]);

impl TryFrom<String> for Colour {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let colour: svgtypes::Color = text
            .parse()
            .map_err(|_| format!("{text:?} is not a colour like \"#0072B2\""))?;
        Ok(Self([colour.red, colour.green, colour.blue]))
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(out, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// What a feature is drawn as. Later ones lie on top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Look {
    Savings,
    StockingRange,
    Range,
    StockingRoute,
    NoWayBack,
    UnchangedRoute,
    Route,
    CargoRoute,
    ChangedRoute,
    Move,
    Fault,
    Research,
    Visited,
    Unreachable,
    Camp,
    UnusedCache,
    Candidate,
    UsefulCandidate,
    Station,
    Cache,
    BestCandidate,
    Suggestion,
    Home,
    Aircraft,
}

/// A look, in a cache's colour or else its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Style {
    pub look: Look,
    pub colour: Option<Colour>,
}

impl Look {
    pub fn plain(self) -> Style {
        self.tinted(None)
    }

    pub fn tinted(self, colour: Option<Colour>) -> Style {
        Style { look: self, colour }
    }
}

/// How a style is drawn. `templates/style.toml` explains each field.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Pen {
    pub icon: Option<String>,
    pub size: f64,
    pub label: f64,
    pub label_colour: Colour,
    pub colour: Colour,
    pub opacity: f64,
    pub dash: String,
}

impl Default for Pen {
    fn default() -> Self {
        let (colour, label_colour) = (Colour([138, 147, 155]), Colour([255; 3]));
        Self {
            icon: None,
            size: 1.0,
            label: 0.0,
            label_colour,
            colour,
            opacity: 1.0,
            dash: String::new(),
        }
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct StyleSheet {
    pub cache_colours: Vec<Colour>,
    pub savings_colours: Vec<Colour>,
    pub reach_colours: Vec<Colour>,
    looks: BTreeMap<Look, Pen>,
}

impl StyleSheet {
    /// `changes` need hold only the keys that differ, so a user's sheet outlives new looks.
    pub fn parse(base: &str, changes: Option<&str>) -> Made<Self> {
        let mut table: toml::Table = base.parse()?;
        merge(&mut table, changes.unwrap_or_default().parse()?);
        let sheet: Self = table.try_into()?;
        if [
            &sheet.cache_colours,
            &sheet.savings_colours,
            &sheet.reach_colours,
        ]
        .iter()
        .any(|list| list.is_empty())
        {
            return Err("each list of colours needs at least one".into());
        }
        let is_sound = |pen: &Pen| {
            [pen.size, pen.label]
                .iter()
                .all(|scale| (0.0..=50.0).contains(scale))
                && (0.0..=1.0).contains(&pen.opacity)
        };
        if !sheet.looks.values().all(is_sound) {
            return Err(
                "`size` and `label` must be from 0 to 50, and `opacity` from 0 to 1".into(),
            );
        }
        let is_plain = |name: &str| {
            name.chars()
                .all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
        };
        if let Some(name) = sheet.icon_names().find(|name| !is_plain(name)) {
            return Err(
                format!("the icon name {name:?} may hold only letters, digits and _").into(),
            );
        }
        Ok(sheet)
    }

    pub fn pen(&self, style: Style) -> Pen {
        let pen = self.looks.get(&style.look).cloned().unwrap_or_default();
        Pen {
            colour: style.colour.unwrap_or(pen.colour),
            ..pen
        }
    }

    pub fn icon_names(&self) -> impl Iterator<Item = &str> {
        self.looks.values().filter_map(|pen| pen.icon.as_deref())
    }
}

fn merge(base: &mut toml::Table, changes: toml::Table) {
    for (key, change) in changes {
        match (base.get_mut(&key), change) {
            (Some(toml::Value::Table(inner)), toml::Value::Table(change)) => merge(inner, change),
            (_, change) => _ = base.insert(key, change),
        }
    }
}
