//! A scenario's quantities: each in its own units, then checked against the others.

use std::ops::RangeInclusive;

use super::table::Cell;
use super::toml_section::Section;
use super::value::number::{Convention, DecimalMark, parse_number, split_number};
use super::value::quantity::{Base, Quantity, parse_quantity};
use crate::error::{Diagnostic, quoted};
use crate::model::{Aircraft, Drum, HourlyCost, Settings};
use crate::units::{Margin, Mass, Units};

/// Heavier than any aircraft.
const MOST_POUNDS: f64 = 2e6;
const WEIGHT: RangeInclusive<f64> = 1.0..=MOST_POUNDS;
const WEIGHT_OR_NONE: RangeInclusive<f64> = 0.0..=MOST_POUNDS;

/// One key: what it measures, and the values that can be right, in the unit of its example.
struct Key {
    name: &'static str,
    example: &'static str,
    range: RangeInclusive<f64>,
    is_required: bool,
}

impl Key {
    fn required(name: &'static str, example: &'static str, range: RangeInclusive<f64>) -> Self {
        Self { name, example, range, is_required: true }
    }

    fn optional(name: &'static str, example: &'static str, range: RangeInclusive<f64>) -> Self {
        Self { is_required: false, ..Self::required(name, example, range) }
    }

    /// `convert` gives `None` for the wrong kind of unit, and NaN if it lacks a figure that has its own fault.
    fn read(&self, section: &Section, convert: impl Fn(Quantity) -> Option<f64>) -> Option<f64> {
        if self.is_required {
            section.require(self.name, self.example);
        }
        let value = section.optional(self.name, |text| {
            let refuse = |problem: &str| Diagnostic::new(format!("{} {} {problem}", self.name, quoted(text)));
            // A weight is never given to a thousandth, but a density or a burn may be.
            let convention = if *self.range.end() == MOST_POUNDS { Convention::Seen } else { Convention::Stated };
            let quantity = parse_quantity(text, convention(DecimalMark::Point), self.example)?;
            let value = convert(quantity).ok_or_else(|| match quantity.unit {
                Base::Litres => refuse("is a volume, which only fuel of a known density may be")
                    .fix("write a weight, or add fuel_density = \"0.8 kg/L\" at the top"),
                _ => refuse("has the wrong kind of unit").fix(format!("write it like \"{}\"", self.example)),
            })?;
            if value.is_nan() || self.range.contains(&value) {
                return Ok(value);
            }
            let (least, most, unit) = (self.range.start(), self.range.end(), split_number(self.example).1);
            Err(refuse("cannot be right")
                .fix(format!("check the number and unit: it must come to between {least} and {most} {unit}")))
        });
        value.filter(|value| !value.is_nan())
    }
}

fn measuring(unit: Base, per: Option<Base>) -> impl Fn(Quantity) -> Option<f64> {
    move |quantity| (quantity.unit == unit && quantity.per == per).then_some(quantity.value)
}

/// `None` if a fault was reported.
pub(super) fn read(top: &Section, plane: &Section, drum: &Section, file_stem: &str) -> Option<Settings> {
    // These two describe the aircraft as much as the season, so they may stand in either place.
    let holder = |key: &str| {
        if top.value(key).is_some() && plane.value(key).is_some() {
            plane.fault(key, Diagnostic::new(format!("`{key}` is given twice")).fix("keep one"));
        }
        if plane.value(key).is_some() { plane } else { top }
    };
    let with_density = holder("fuel_density");
    let density = Key::optional("fuel_density", "1.76 lb/L", 1.1..=2.5)
        .read(with_density, measuring(Base::Pounds, Some(Base::Litres)));
    let density = with_density.value("fuel_density").map(|_| density.unwrap_or(f64::NAN));
    let pounds = |quantity: Quantity| match quantity.unit {
        Base::Pounds => Some(quantity.value),
        Base::Litres => Some(quantity.value * density?),
        _ => None,
    };
    let fuel = |quantity: Quantity| pounds(quantity).filter(|_| quantity.per.is_none());
    let weight = || measuring(Base::Pounds, None);

    let knots = Key::required("cruise_speed", "130 kt", 10.0..=1000.0)
        .read(plane, measuring(Base::NauticalMiles, Some(Base::Hours)));
    let burn = Key::required("burn", "4.6 lb/nmi", 0.01..=500.0).read(plane, |quantity| match quantity.per? {
        Base::NauticalMiles => pounds(quantity),
        Base::Hours => Some(pounds(quantity)? / knots.unwrap_or(f64::NAN)),
        _ => None,
    });
    let fuel_or_time = |quantity: Quantity| {
        let per_hour = burn.zip(knots).map_or(f64::NAN, |(burn, knots)| burn * knots);
        fuel(quantity).or(measuring(Base::Hours, None)(quantity).map(|hours| hours * per_hour))
    };
    let [fuel_capacity, reserve, base_weight, max_weight, takeoff_fuel, payload, drum_weight, drum_fuel] = [
        Key::required("fuel_capacity", "3176 lb", WEIGHT).read(plane, fuel),
        Key::required("reserve", "450 lb", WEIGHT_OR_NONE).read(plane, fuel_or_time),
        Key::required("base_weight", "8200 lb", WEIGHT).read(plane, weight()),
        Key::required("max_weight", "12500 lb", WEIGHT).read(plane, weight()),
        Key::optional("takeoff_fuel", "50 lb", WEIGHT_OR_NONE).read(plane, fuel_or_time),
        Key::optional("payload", "1400 lb", WEIGHT_OR_NONE).read(top, weight()),
        Key::required("weight", "400 lb", WEIGHT).read(drum, weight()),
        Key::required("fuel", "350 lb", WEIGHT).read(drum, fuel),
    ]
    .map(|pounds| pounds.map(Mass::from_pounds));
    let max_flight_hours =
        Key::optional("max_flight_time", "10 h", 0.1..=1000.0).read(plane, measuring(Base::Hours, None));
    let margin = Key::optional("cache_margin", "10%", 0.0..=1000.0).read(top, measuring(Base::Percent, None));
    let max_drums = plane.optional("max_drums", |text| {
        text.parse().map_err(|_| {
            Diagnostic::new(format!("max_drums {} is not a count", quoted(text))).fix("write a whole number, like 6")
        })
    });
    let hourly_cost = holder("hourly_cost").optional("hourly_cost", hourly_cost);

    let spare = max_weight.zip(base_weight).map(|(most, base)| most - base);
    let lift = spare.zip(reserve).map(|(spare, reserve)| spare - reserve).filter(|&lift| lift > Mass::ZERO);
    must_be_under((plane, "reserve", reserve), fuel_capacity, "fuel_capacity");
    must_be_under((plane, "base_weight", base_weight), max_weight, "max_weight");
    must_be_under(
        (plane, "reserve", reserve),
        spare.filter(|&spare| spare > Mass::ZERO),
        "max_weight less base_weight",
    );
    must_be_under((plane, "takeoff_fuel", takeoff_fuel), fuel_capacity, "fuel_capacity");
    must_be_under((top, "payload", payload), lift, "what the aircraft can lift with its reserve");
    if let Some((fuel, weight)) = drum_fuel.zip(drum_weight).filter(|(fuel, weight)| fuel > weight) {
        let fault = Diagnostic::new(format!("a drum cannot hold {} of fuel and weigh {}", shown(fuel), shown(weight)));
        drum.fault("fuel", fault.fix("`weight` is a full drum, steel included, and `fuel` is what it holds"));
    }

    let text =
        |section: &Section, fallback: &str| Cell::text(&section.text("name").unwrap_or(fallback.into())).text.into();
    let aircraft = Aircraft {
        name: text(plane, "Aircraft"),
        fuel_capacity: fuel_capacity?,
        burn_lb_per_nmi: burn?,
        cruise_knots: knots?,
        reserve: reserve?,
        base_weight: base_weight?,
        max_weight: max_weight?,
        takeoff_fuel: takeoff_fuel.unwrap_or_default(),
        max_drums,
        max_flight_hours,
    };
    Some(Settings {
        name: text(top, file_stem),
        aircraft,
        drum: Drum { weight: drum_weight?, fuel: drum_fuel? },
        payload: payload.unwrap_or_default(),
        cache_margin: Margin::from_percent(margin.unwrap_or(0.0)),
        hourly_cost,
        example_aircraft: false,
    })
}

/// In both systems, since a mix-up between them is the likely cause.
pub(super) fn shown(mass: Mass) -> String {
    format!("{} ({})", Units::Aviation.mass(mass), Units::Metric.mass(mass))
}

fn must_be_under((section, key, value): (&Section, &str, Option<Mass>), limit: Option<Mass>, what: &str) {
    if let Some((value, limit)) = value.zip(limit).filter(|(value, limit)| value >= limit) {
        let fault = Diagnostic::new(format!("{key} of {} is not under {what}, {}", shown(value), shown(limit)));
        section.fault(key, fault.fix(format!("lower {key}, or check the units of both")));
    }
}

/// `2500 USD/h`, `$2,500 per hour` or `2500`. The currency is only a label.
fn hourly_cost(text: &str) -> Result<HourlyCost, Diagnostic> {
    let refuse = || {
        Diagnostic::new(format!("hourly_cost {} is not a price per hour", quoted(text)))
            .fix("write it like \"2500 USD/h\"")
    };
    let price = ["/hour", "/hr", "/h", "per hour"].iter().find_map(|end| text.trim().strip_suffix(end)).unwrap_or(text);
    let (symbol, rest) = price.split_at(price.find(|c: char| c.is_ascii_digit()).ok_or_else(refuse)?);
    let (number, code) = split_number(rest);
    let amount = parse_number(number, Convention::Seen(DecimalMark::Point))?;
    let currency: String = Cell::text(&format!("{} {code}", symbol.trim())).text.into();
    (amount <= 1e12 && !currency.contains(['/', '-']) && currency.len() <= 20)
        .then_some(HourlyCost { amount, currency })
        .ok_or_else(refuse)
}
