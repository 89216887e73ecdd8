//! What is known about one key or column.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use jiff::civil::Date;

use crate::model::{Aircraft, Role, Scenario, Site};
use crate::units::Mass;

/// Heavier than any aircraft.
const MOST_POUNDS: f64 = 2e6;

/// Names each key as a constant, and lists them all in the order of the page's form.
macro_rules! table {
    ($(#[$about:meta])* $table:ident: $($key:ident = $value:expr;)*) => {
        $(pub(crate) const $key: Key = $value;)*
        $(#[$about])*
        pub(crate) const $table: &[Key] = &[$($key),*];
    };
}
pub(super) use table;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Text,
    Count,
    Mass,
    /// By weight, or by volume where the density is known.
    Fuel,
    /// Fuel, or the time for which it lasts.
    FuelOrTime,
    /// Fuel for each leg, with semicolons between.
    Draws,
    Burn,
    Speed,
    Hours,
    /// A time that is short enough to show in minutes.
    Minutes,
    Percent,
    Density,
    /// From 0 to 1, with no unit.
    Share,
    Date,
    /// A choice of one, with what a blank means.
    Base(&'static str),
    Cache,
    Point,
    Objective,
    Aircraft,
    Role,
    Units,
    /// A choice of several, in order.
    Bases,
    Weekdays,
    Surfaces,
    SurfaceLimits,
}

/// A key's value in a scenario.
#[derive(Clone, Debug)]
pub(crate) enum Stated {
    Text(String),
    Count(u64),
    Date(Date),
    Mass(Mass),
    /// With its unit as a file has it after the number.
    Figure(f64, &'static str),
    List(Vec<String>),
    BySurface(BTreeMap<String, Mass>),
}

impl Stated {
    pub(super) fn count(&self) -> u64 {
        if let Self::Count(count) = self {
            *count
        } else {
            0
        }
    }

    pub(super) fn date(&self) -> Option<Date> {
        if let Self::Date(date) = self {
            Some(*date)
        } else {
            None
        }
    }

    pub(super) fn into_text(self) -> Option<String> {
        if let Self::Text(text) = self {
            Some(text)
        } else {
            None
        }
    }

    pub(super) fn text(text: &str) -> Option<Self> {
        (!text.is_empty()).then(|| Self::Text(text.into()))
    }

    pub(super) fn list(items: impl Iterator<Item = String>) -> Option<Self> {
        let items: Vec<String> = items.collect();
        (!items.is_empty()).then_some(Self::List(items))
    }

    pub(super) fn some_mass(mass: Mass) -> Option<Self> {
        (mass > Mass::ZERO).then_some(Self::Mass(mass))
    }

    pub(super) fn hours(hours: f64) -> Self {
        Self::Figure(hours, " h")
    }

    pub(super) fn unless(count: u64, usual: u64) -> Option<Self> {
        (count != usual).then_some(Self::Count(count))
    }
}

/// What has keys.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    Settings(&'a Scenario),
    Aircraft(&'a Scenario, &'a Aircraft),
    Site(&'a Site),
}

/// Finds a key's value. It gives `None` where that is the default, which is not written.
#[derive(Clone, Copy, Debug)]
enum Getter {
    None,
    Settings(fn(&Scenario) -> Option<Stated>),
    Aircraft(fn(&Scenario, &Aircraft) -> Option<Stated>),
    Site(fn(&Site) -> Option<Stated>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Key {
    /// As a file has it, and as the page shows it.
    pub name: &'static str,
    pub label: &'static str,
    pub kind: Kind,
    /// The `[section]` of a key of the settings, unless it stands at the top.
    pub section: Option<&'static str>,
    pub is_required: bool,
    pub example: &'static str,
    /// In the unit of the example.
    limits: [f64; 2],
    /// On the page: the heading that it starts, and what a blank means.
    pub group: &'static str,
    pub hint: &'static str,
    /// The sites that have it. Empty for all.
    pub roles: &'static [Role],
    /// Its place among the assumptions or in a written site list, and its label among the assumptions. Both are released.
    pub listing: Option<(u8, &'static str)>,
    getter: Getter,
    /// For a column that needs no reader of its own.
    pub setter: Option<fn(&mut Site, Stated)>,
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.label == other.label
    }
}

impl Key {
    pub const fn new(name: &'static str, label: &'static str, kind: Kind) -> Self {
        Self {
            name,
            label,
            kind,
            section: None,
            is_required: false,
            example: "",
            limits: [0.0, MOST_POUNDS],
            group: "",
            hint: "",
            roles: &[],
            listing: Some((u8::MAX, label)),
            getter: Getter::None,
            setter: None,
        }
    }

    pub const fn like(self, example: &'static str) -> Self {
        Self { example, ..self }
    }

    pub const fn within(self, least: f64, most: f64) -> Self {
        Self {
            limits: [least, most],
            ..self
        }
    }

    pub const fn positive(self) -> Self {
        self.within(1.0, MOST_POUNDS)
    }

    pub const fn required(self) -> Self {
        Self {
            is_required: true,
            ..self
        }
    }

    pub const fn in_section(self, section: &'static str) -> Self {
        Self {
            section: Some(section),
            ..self
        }
    }

    pub const fn under(self, group: &'static str) -> Self {
        Self { group, ..self }
    }

    pub const fn or(self, hint: &'static str) -> Self {
        Self { hint, ..self }
    }

    pub const fn listed(self, place: u8, label: &'static str) -> Self {
        Self {
            listing: Some((place, label)),
            ..self
        }
    }

    pub const fn placed(self, place: u8) -> Self {
        self.listed(place, self.label)
    }

    /// For a key that is shown with another, or elsewhere.
    pub const fn unlisted(self) -> Self {
        Self {
            listing: None,
            ..self
        }
    }

    pub const fn of_settings(self, getter: fn(&Scenario) -> Option<Stated>) -> Self {
        Self {
            getter: Getter::Settings(getter),
            ..self
        }
    }

    pub const fn of_aircraft(self, getter: fn(&Scenario, &Aircraft) -> Option<Stated>) -> Self {
        Self {
            getter: Getter::Aircraft(getter),
            ..self
        }
    }

    pub const fn of_sites(
        self,
        roles: &'static [Role],
        getter: fn(&Site) -> Option<Stated>,
    ) -> Self {
        Self {
            roles,
            getter: Getter::Site(getter),
            ..self
        }
    }

    pub const fn read_by(self, setter: fn(&mut Site, Stated)) -> Self {
        Self {
            setter: Some(setter),
            ..self
        }
    }

    /// Only a column that has a setter is changed.
    pub fn set(&self, site: &mut Site, value: Stated) {
        if let Some(set) = self.setter {
            set(site, value);
        }
    }

    pub fn limits(&self) -> RangeInclusive<f64> {
        self.limits[0]..=self.limits[1]
    }

    /// `None` where it has its default.
    pub fn stated(&self, subject: Subject) -> Option<Stated> {
        match (self.getter, subject) {
            (Getter::Settings(get), Subject::Settings(scenario)) => get(scenario),
            (Getter::Aircraft(get), Subject::Aircraft(scenario, aircraft)) => {
                get(scenario, aircraft)
            }
            (Getter::Site(get), Subject::Site(site)) => get(site),
            _ => None,
        }
    }

    /// Those of `keys` that are listed, in that order and with those labels.
    pub fn in_listed_order(keys: &[Self]) -> Vec<(&Self, &'static str)> {
        let mut listed: Vec<_> = keys
            .iter()
            .filter_map(|key| Some((key, key.listing?.1)))
            .collect();
        listed.sort_by_key(|(key, _)| key.listing.map(|(place, _)| place));
        listed
    }
}
