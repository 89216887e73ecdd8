//! Quantities to and from the units that the page shows.

use crate::input::{in_unit, typed_number};
use crate::keys::{Key, Kind};
use crate::model::Settings;
use crate::page::reply::Values;
use crate::units::{Units, rounded};

/// Only a field that is typed in is read back, so rounding changes no other figure.
const DECIMALS: i32 = 2;

/// A season's choice of units.
#[derive(Clone, Copy, Default)]
pub(in crate::page) struct Shown {
    units: Units,
    pounds_per_litre: Option<f64>,
}

impl Shown {
    pub fn of(settings: &Settings) -> Self {
        Self {
            units: settings.units,
            pounds_per_litre: settings.pounds_per_litre,
        }
    }

    fn unit(self, kind: Kind) -> Option<&'static str> {
        let [fuel, burn] = match self.units {
            units if units.has_litres() => ["L", "L/h"],
            units if units.has_pounds() => ["lb", "lb/h"],
            _ => ["kg", "kg/h"],
        };
        let speed = if self.units.has_kilometres() {
            "km/h"
        } else {
            "kt"
        };
        match kind {
            Kind::Mass => Some(self.units.mass_unit()),
            Kind::Fuel | Kind::FuelOrTime | Kind::Draws => Some(fuel),
            Kind::Burn => Some(burn),
            Kind::Speed => Some(speed),
            _ => fixed_unit(kind),
        }
    }

    pub fn label(self, field: &Key) -> String {
        // A figure that may be fuel or a time carries its own unit.
        self.unit(field.kind)
            .filter(|_| field.kind != Kind::FuelOrTime)
            .map_or(field.label.into(), |unit| {
                format!("{} ({unit})", field.label)
            })
    }

    /// By way of the fuel's density, where one is by weight and the other by volume.
    fn convert(self, quantity: &str, unit: &str) -> Option<f64> {
        let per = unit.find('/').map_or("", |slash| &unit[slash..]);
        let [pounds, litres] = ["lb", "L"].map(|base| format!("{base}{per}"));
        let through = |from: &str, factor: f64, to: &str| {
            Some(in_unit(quantity, from)? * factor * in_unit(&format!("1 {to}"), unit)?)
        };
        in_unit(quantity, unit).or_else(|| {
            let density = self.pounds_per_litre?;
            through(&pounds, density.recip(), &litres)
                .or_else(|| through(&litres, density, &pounds))
        })
    }

    /// A bare number is in the unit of its field's label.
    pub fn with_unit(self, kind: Kind, text: &str) -> String {
        self.unit(kind)
            .filter(|_| typed_number(text).is_some())
            .map_or(text.into(), |unit| format!("{text} {unit}"))
    }

    /// What was typed, as a table's cell holds it. Text that is no such quantity is left for the reader to refuse.
    pub fn in_cell(self, kind: Kind, text: &str) -> String {
        each_part(kind, text, |part| {
            let value = self.convert(&self.with_unit(kind, part), cell_unit(kind)?)?;
            Some(rounded(value, 6))
        })
    }

    /// The text of each field, from that of its key or cell. A quantity of another kind, such as a reserve in minutes, keeps its unit.
    pub fn values(self, fields: &[Key], stored: impl Fn(&str) -> Option<String>) -> Values {
        let shown = |kind: Kind, part: &str| {
            let quantity = match (part.parse::<f64>(), cell_unit(kind)) {
                (Ok(number), Some(unit)) => format!("{number:.9} {unit}"),
                _ => part.into(),
            };
            Some(rounded(
                self.convert(&quantity, self.unit(kind)?)?,
                match kind {
                    Kind::Draws => 0,
                    _ if fixed_unit(kind).is_some() => 3,
                    _ => DECIMALS,
                },
            ))
        };
        let value = |field: &Key| {
            let text = each_part(field.kind, &stored(field.name)?, |part| {
                shown(field.kind, part)
            });
            Some((
                field.name.into(),
                if field.kind == Kind::FuelOrTime {
                    self.with_unit(field.kind, &text)
                } else {
                    text
                },
            ))
        };
        fields.iter().filter_map(value).collect()
    }
}

/// The unit of a kind that does not follow the season's choice.
fn fixed_unit(kind: Kind) -> Option<&'static str> {
    match kind {
        Kind::Hours => Some("h"),
        Kind::Minutes => Some("min"),
        Kind::Percent => Some("%"),
        Kind::Density => Some("kg/L"),
        _ => None,
    }
}

/// The unit of a bare number in a table.
fn cell_unit(kind: Kind) -> Option<&'static str> {
    match kind {
        Kind::Mass | Kind::Fuel | Kind::FuelOrTime | Kind::Draws => Some("lb"),
        _ => fixed_unit(kind),
    }
}

/// `text` with each quantity in it as `number` gives it, or as it was.
fn each_part(kind: Kind, text: &str, number: impl Fn(&str) -> Option<f64>) -> String {
    let parts: Vec<&str> = if kind == Kind::Draws {
        text.split(';').map(str::trim).collect()
    } else {
        vec![text]
    };
    parts
        .into_iter()
        .map(|part| number(part).map_or(part.into(), |number| number.to_string()))
        .collect::<Vec<_>>()
        .join("; ")
}
