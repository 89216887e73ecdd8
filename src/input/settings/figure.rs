//! Reads a quantity or a count, as the table of keys describes it.

use jiff::civil::Date;

use crate::error::{Diagnostic, quoted};
use crate::input::toml_section::Section;
use crate::input::value::number::{Convention, DecimalMark, split_number};
use crate::input::value::quantity::{Base, Quantity, parse_quantity};
use crate::keys::{FUEL_DENSITY, Key, Kind};
use crate::units::{Mass, Units};
use crate::wording::{Voice, Wording};

/// The figures by which one kind of unit is turned into another. One that has a fault of its own is NaN.
#[derive(Clone, Copy, Default)]
pub(super) struct Rates {
    pub pounds_per_litre: Option<f64>,
    pub knots: Option<f64>,
    pub pounds_per_mile: Option<f64>,
}

impl Rates {
    /// In the unit of the key's example. `None` if it is absent, or if it or a rate that it needs has a fault.
    pub fn read(self, section: &Section, key: &Key) -> Option<f64> {
        section.require(key);
        section
            .optional(key.name, |text| self.parse(key, text))
            .filter(|value| !value.is_nan())
    }

    pub fn mass(self, section: &Section, key: &Key) -> Option<Mass> {
        self.read(section, key).map(Mass::from_pounds)
    }

    /// One value as it was typed.
    pub fn parse(self, key: &Key, text: &str) -> Result<f64, Diagnostic> {
        let refuse = |problem: &str| refusal(key, text, problem);
        // A weight is never given to a thousandth, but a density or a burn may be.
        let is_weight = matches!(
            key.kind,
            Kind::Mass | Kind::Fuel | Kind::FuelOrTime | Kind::SurfaceLimits
        );
        let convention = if is_weight {
            Convention::Seen
        } else {
            Convention::Stated
        };
        let quantity = parse_quantity(text, convention(DecimalMark::Point), key.example)?;
        let value = self
            .convert(key.kind, quantity)
            .ok_or_else(|| match quantity.unit {
                Base::Litres => refuse("is a volume, which only fuel of a known density may be")
                    .fix(add_density("write a weight, or ")),
                _ => refuse("has the wrong kind of unit")
                    .fix(format!("write it like \"{}\"", key.example)),
            })?;
        if value.is_nan() || key.limits().contains(&value) {
            return Ok(value);
        }
        let (least, most) = key.limits().into_inner();
        let (_, unit) = split_number(key.example);
        Err(refuse("cannot be right").fix(Wording::by(|voice| {
            match voice == Voice::Page && !["h", "%"].contains(&unit) {
                // The limits are in units that the page may not be showing.
                true => format!(
                    "it is far too {}, so check the number and its unit",
                    if value < least { "small" } else { "large" }
                ),
                false => format!(
                    "check the number and unit: it must come to between {least} and {most} {unit}"
                ),
            }
        })))
    }

    /// `None` for the wrong kind of unit.
    fn convert(self, kind: Kind, Quantity { value, unit, per }: Quantity) -> Option<f64> {
        let fuel = match unit {
            Base::Pounds => Some(value),
            Base::Litres => self.pounds_per_litre.map(|density| value * density),
            _ => None,
        };
        let [knots, pounds_per_mile] =
            [self.knots, self.pounds_per_mile].map(|rate| rate.unwrap_or(f64::NAN));
        match (kind, unit, per) {
            (Kind::FuelOrTime, Base::Hours, None) => Some(value * (pounds_per_mile * knots)),
            (Kind::Fuel | Kind::FuelOrTime, _, None)
            | (Kind::Burn, _, Some(Base::NauticalMiles)) => fuel,
            (Kind::Burn, _, Some(Base::Hours)) => Some(fuel? / knots),
            (Kind::Mass | Kind::SurfaceLimits, Base::Pounds, None)
            | (Kind::Speed, Base::NauticalMiles, Some(Base::Hours))
            | (Kind::Hours | Kind::Minutes, Base::Hours, None)
            | (Kind::Percent, Base::Percent, None)
            | (Kind::Density, Base::Pounds, Some(Base::Litres)) => Some(value),
            _ => None,
        }
    }
}

pub(super) fn refusal(key: &Key, text: &str, problem: &str) -> Diagnostic {
    Diagnostic::new(Wording::about(key, format!("{} {problem}", quoted(text))))
}

pub(super) fn add_density(lead: &str) -> Wording {
    let Key { name, label, .. } = FUEL_DENSITY;
    Wording::either(
        format!("{lead}add {name} = \"0.8 kg/L\" at the top"),
        format!("{lead}fill in {label} under Settings"),
    )
}

pub(super) fn count(section: &Section, key: &Key) -> Option<usize> {
    section.require(key);
    let (least, most) = key.limits().into_inner();
    section.optional(key.name, |text| match text.parse::<usize>() {
        Ok(count) if key.limits().contains(&(count as f64)) => Ok(count),
        Ok(_) => Err(refusal(key, text, "is past the limit")
            .fix(format!("write a number from {least} to {most}"))),
        Err(_) => Err(refusal(key, text, "is not a count").fix("write a whole number, like 6")),
    })
}

/// In both systems, since a mix-up between them is the likely cause.
pub(in crate::input) fn shown(mass: Mass) -> String {
    format!(
        "{} ({})",
        Units::Aviation.mass(mass),
        Units::Metric.mass(mass)
    )
}

/// `what` names the `limit`.
pub(super) fn must_be_under(
    (section, key, value): (&Section, &Key, Option<Mass>),
    limit: Option<Mass>,
    what: Wording,
) {
    if let Some((value, limit)) = value.zip(limit).filter(|(value, limit)| value >= limit) {
        let rest = Wording::by(|voice| {
            format!(
                "of {} is not under {}, {}",
                shown(value),
                what.in_voice(voice),
                shown(limit)
            )
        });
        let fix = Wording::by(|voice| {
            format!(
                "lower {}, or check the units of both",
                voice.either(key.name, "it")
            )
        });
        section.fault(
            key.name,
            Diagnostic::new(Wording::about(key, rest)).fix(fix),
        );
    }
}

/// The density and the cost describe an aircraft as much as the season, so they may stand in either place.
pub(super) fn holder<'s, 'a>(
    top: &'s Section<'a>,
    plane: &'s Section<'a>,
    key: &Key,
) -> &'s Section<'a> {
    if plane.value(key.name).is_some() {
        plane
    } else {
        top
    }
}

/// Only the ISO form: 03/04 is March to some readers and April to others.
pub(super) fn date(section: &Section, key: &Key) -> Option<Date> {
    let Key { name, example, .. } = *key;
    section.require(key);
    section.optional(name, |text| {
        let is_iso =
            text.len() == example.len() && text.match_indices('-').map(|(at, _)| at).eq([4, 7]);
        let date = text
            .parse::<Date>()
            .ok()
            .filter(|date| is_iso && (1900..3000).contains(&date.year()));
        date.ok_or_else(|| {
            let fix = Wording::by(|voice| {
                format!(
                    "write the year, month and day, like {}{example}",
                    voice.either(format!("{name} = "), String::new())
                )
            });
            refusal(key, text, "is not a date").fix(fix)
        })
    })
}
