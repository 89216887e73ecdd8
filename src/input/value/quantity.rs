//! A number with its unit, such as `600 lb/h` or `1,200 L`, or a time such as `6:30`.

use super::number::{Convention, parse_number, split_number, written_clock_hours};
use crate::error::{Diagnostic, quoted};
use crate::units::{KILOGRAMS_PER_POUND, METRES_PER_NAUTICAL_MILE};

pub(in crate::input) const POUNDS_PER_KILOGRAM: f64 = 1.0 / KILOGRAMS_PER_POUND;
const LITRES_PER_US_GALLON: f64 = 3.785_411_784;
const LITRES_PER_IMPERIAL_GALLON: f64 = 4.546_09;
const NAUTICAL_MILES_PER_KILOMETRE: f64 = 1000.0 / METRES_PER_NAUTICAL_MILE;
const NAUTICAL_MILES_PER_STATUTE_MILE: f64 = 1609.344 / METRES_PER_NAUTICAL_MILE;

/// The base unit that a value is brought to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Base {
    Pounds,
    Litres,
    NauticalMiles,
    Hours,
    Percent,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::input) struct Quantity {
    pub value: f64,
    pub unit: Base,
    pub per: Option<Base>,
}

/// A unit's base, and how many of the base it is.
pub(in crate::input) fn unit(name: &str) -> Option<(Base, f64)> {
    let name: String = name
        .chars()
        .filter(|c| !c.is_whitespace() && !matches!(c, '.' | '_' | '-' | '(' | ')'))
        .collect();
    Some(match name.to_lowercase().as_str() {
        "lb" | "lbs" | "pound" | "pounds" => (Base::Pounds, 1.0),
        "kg" | "kgs" | "kilo" | "kilos" | "kilogram" | "kilograms" => {
            (Base::Pounds, POUNDS_PER_KILOGRAM)
        }
        "l" | "litre" | "litres" | "liter" | "liters" => (Base::Litres, 1.0),
        "m3" | "m³" => (Base::Litres, 1000.0),
        "usgal" | "usg" | "galus" | "usgallon" | "usgallons" => {
            (Base::Litres, LITRES_PER_US_GALLON)
        }
        "impgal" | "ig" | "galimp" | "ukgal" | "impgallon" | "impgallons" | "imperialgal"
        | "imperialgallon" | "imperialgallons" => (Base::Litres, LITRES_PER_IMPERIAL_GALLON),
        "nmi" | "nm" | "nauticalmile" | "nauticalmiles" => (Base::NauticalMiles, 1.0),
        "km" | "kilometre" | "kilometres" | "kilometer" | "kilometers" => {
            (Base::NauticalMiles, NAUTICAL_MILES_PER_KILOMETRE)
        }
        "mi" | "sm" | "smi" | "statutemile" | "statutemiles" => {
            (Base::NauticalMiles, NAUTICAL_MILES_PER_STATUTE_MILE)
        }
        "h" | "hr" | "hrs" | "hour" | "hours" => (Base::Hours, 1.0),
        "min" | "mins" | "minute" | "minutes" => (Base::Hours, 1.0 / 60.0),
        "%" | "percent" => (Base::Percent, 1.0),
        _ => return None,
    })
}

/// `example` is shown to say how it should look.
pub(in crate::input) fn parse_quantity(
    text: &str,
    convention: Convention,
    example: &str,
) -> Result<Quantity, Diagnostic> {
    if let Some(value) = written_clock_hours(text) {
        return Ok(Quantity {
            value,
            unit: Base::Hours,
            per: None,
        });
    }
    let (number, units) = split_number(text);
    let like_example = format!("write it like \"{example}\"");
    if number.is_empty() || units.is_empty() {
        let missing = if number.is_empty() { "number" } else { "unit" };
        return Err(
            Diagnostic::new(format!("{} has no {missing}", quoted(text))).fix(like_example),
        );
    }
    let units = units.to_lowercase().replace(" per ", "/");
    let spelled_out = match units.as_str() {
        "kt" | "kts" | "kn" | "knot" | "knots" | "ktas" => "nmi/h",
        "kph" | "kmh" => "km/h",
        "mph" => "mi/h",
        "pph" => "lb/h",
        "gph" => "gal/h",
        other => other,
    };
    let known = |name: &str| {
        unit(name).ok_or_else(|| {
            let (problem, fix) = match name.trim().trim_end_matches('s') {
                "gal" | "gallon" => (
                    "could be US or imperial",
                    "write \"US gal\" or \"imp gal\"".into(),
                ),
                "mile" => (
                    "could be nautical or statute",
                    "write \"nmi\" or \"statute mile\"".into(),
                ),
                _ => ("is not a known unit", like_example.clone()),
            };
            Diagnostic::new(format!(
                "in {}, {} {problem}",
                quoted(text),
                quoted(name.trim())
            ))
            .fix(fix)
        })
    };
    let (over, under) = spelled_out
        .split_once('/')
        .map_or((spelled_out, None), |(over, under)| (over, Some(under)));
    let ((unit, scale), per) = (known(over)?, under.map(known).transpose()?);
    let value = parse_number(number, convention)? * scale / per.map_or(1.0, |(_, scale)| scale);
    Ok(Quantity {
        value,
        unit,
        per: per.map(|(base, _)| base),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Quantity, Diagnostic> {
        parse_quantity(text, Convention::Unknown, "600 lb/h")
    }

    #[test]
    fn units_come_to_their_base() {
        let cases = [
            ("45 min", 0.75, Base::Hours, None),
            ("100 US gal", 378.541_178_4, Base::Litres, None),
            (
                "100 imp. gal per hour",
                454.609,
                Base::Litres,
                Some(Base::Hours),
            ),
            (
                "1 kg/km",
                4.082_961,
                Base::Pounds,
                Some(Base::NauticalMiles),
            ),
            (
                "4 lb/statute mile",
                4.603_118,
                Base::Pounds,
                Some(Base::NauticalMiles),
            ),
            ("185,2km/h", 100.0, Base::NauticalMiles, Some(Base::Hours)),
        ];
        for (text, value, unit, per) in cases {
            let quantity = read(text).unwrap();
            assert!(
                (quantity.value - value).abs() < 1e-5
                    && (quantity.unit, quantity.per) == (unit, per),
                "{text}"
            );
        }
    }

    #[test]
    fn a_unit_with_two_meanings_is_refused() {
        assert!(
            read("90 gal/h")
                .unwrap_err()
                .to_string()
                .contains("US or imperial")
        );
        assert!(
            read("4 lb/mile")
                .unwrap_err()
                .to_string()
                .contains("nautical or statute")
        );
        assert!(read("600").unwrap_err().to_string().contains("no unit"));
    }
}
