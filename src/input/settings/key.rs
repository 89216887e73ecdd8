//! One key of a scenario file: what it measures, and the values that can be right.

use std::ops::RangeInclusive;

use crate::error::{Diagnostic, quoted};
use crate::input::toml_section::Section;
use crate::input::value::number::{Convention, DecimalMark, split_number};
use crate::input::value::quantity::{Base, Quantity, parse_quantity};
use crate::units::{Mass, Units};

/// Heavier than any aircraft.
const MOST_POUNDS: f64 = 2e6;
pub(super) const WEIGHT: RangeInclusive<f64> = 1.0..=MOST_POUNDS;
pub(super) const WEIGHT_OR_NONE: RangeInclusive<f64> = 0.0..=MOST_POUNDS;

/// Its range is in the unit of its example.
pub(super) struct Key {
    name: &'static str,
    example: &'static str,
    range: RangeInclusive<f64>,
    is_required: bool,
}

impl Key {
    pub fn required(name: &'static str, example: &'static str, range: RangeInclusive<f64>) -> Self {
        Self {
            name,
            example,
            range,
            is_required: true,
        }
    }

    pub fn optional(name: &'static str, example: &'static str, range: RangeInclusive<f64>) -> Self {
        Self {
            is_required: false,
            ..Self::required(name, example, range)
        }
    }

    /// `convert` gives `None` for the wrong kind of unit, and NaN if it lacks a figure that has its own fault.
    pub fn read(
        &self,
        section: &Section,
        convert: impl Fn(Quantity) -> Option<f64>,
    ) -> Option<f64> {
        if self.is_required {
            section.require(self.name, self.example);
        }
        let value = section.optional(self.name, |text| self.parse(text, convert));
        value.filter(|value| !value.is_nan())
    }

    /// One value as it was typed.
    pub fn parse(
        &self,
        text: &str,
        convert: impl Fn(Quantity) -> Option<f64>,
    ) -> Result<f64, Diagnostic> {
        let refuse =
            |problem: &str| Diagnostic::new(format!("{} {} {problem}", self.name, quoted(text)));
        // A weight is never given to a thousandth, but a density or a burn may be.
        let convention = if *self.range.end() == MOST_POUNDS {
            Convention::Seen
        } else {
            Convention::Stated
        };
        let quantity = parse_quantity(text, convention(DecimalMark::Point), self.example)?;
        let value = convert(quantity).ok_or_else(|| match quantity.unit {
            Base::Litres => refuse("is a volume, which only fuel of a known density may be")
                .fix("write a weight, or add fuel_density = \"0.8 kg/L\" at the top"),
            _ => refuse("has the wrong kind of unit")
                .fix(format!("write it like \"{}\"", self.example)),
        })?;
        if value.is_nan() || self.range.contains(&value) {
            return Ok(value);
        }
        let (least, most) = (self.range.start(), self.range.end());
        let (_, unit) = split_number(self.example);
        Err(refuse("cannot be right").fix(format!(
            "check the number and unit: it must come to between {least} and {most} {unit}"
        )))
    }
}

pub(super) fn measuring(unit: Base, per: Option<Base>) -> impl Fn(Quantity) -> Option<f64> {
    move |quantity| (quantity.unit == unit && quantity.per == per).then_some(quantity.value)
}

/// Fuel by weight, or by volume where its density is known.
pub(super) fn fuel(pounds_per_litre: Option<f64>) -> impl Fn(Quantity) -> Option<f64> {
    move |quantity| match (quantity.unit, quantity.per) {
        (Base::Pounds, None) => Some(quantity.value),
        (Base::Litres, None) => Some(quantity.value * pounds_per_litre?),
        _ => None,
    }
}

/// In both systems, since a mix-up between them is the likely cause.
pub(in crate::input) fn shown(mass: Mass) -> String {
    format!(
        "{} ({})",
        Units::Aviation.mass(mass),
        Units::Metric.mass(mass)
    )
}

pub(super) fn must_be_under(
    (section, key, value): (&Section, &str, Option<Mass>),
    limit: Option<Mass>,
    what: &str,
) {
    if let Some((value, limit)) = value.zip(limit).filter(|(value, limit)| value >= limit) {
        let fault = Diagnostic::new(format!(
            "{key} of {} is not under {what}, {}",
            shown(value),
            shown(limit)
        ));
        section.fault(
            key,
            fault.fix(format!("lower {key}, or check the units of both")),
        );
    }
}
