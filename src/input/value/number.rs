//! Numbers with a decimal point or comma, and any thousands separator.

use crate::error::{Diagnostic, quoted};
use crate::wording::Wording;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    pub fn parse(text: &str) -> Option<Self> {
        match text.trim().to_lowercase().as_str() {
            "." | "point" => Some(Self::Point),
            "," | "comma" => Some(Self::Comma),
            _ => None,
        }
    }

    fn symbol(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }
}

/// What is known of a file's decimal mark. It matters only for a number like `1,400`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Convention {
    Stated(DecimalMark),
    /// Its other numbers use this one.
    Seen(DecimalMark),
    Unknown,
}

pub(in crate::input) fn is_minus(c: char) -> bool {
    matches!(c, '-' | '−' | '–' | '—' | '‐' | '‑' | '‒')
}

fn is_grouping(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\'' | '’' | '_')
}

/// Splits `1,400 lb` into its number and the rest.
pub(in crate::input) fn split_number(text: &str) -> (&str, &str) {
    let mut previous = ' ';
    let end = text.char_indices().find(|&(index, c)| {
        let is_exponent = matches!(c, 'e' | 'E')
            && previous.is_ascii_digit()
            && text[index + 1..]
                .trim_start_matches(['+', '-'])
                .starts_with(|next: char| next.is_ascii_digit());
        previous = c;
        !(c.is_ascii_digit()
            || is_exponent
            || is_minus(c)
            || is_grouping(c)
            || matches!(c, '.' | ',' | '+'))
    });
    let (number, rest) = text.split_at(end.map_or(text.len(), |(index, _)| index));
    (number.trim(), rest.trim())
}

pub(in crate::input) fn parse_number(
    text: &str,
    convention: Convention,
) -> Result<f64, Diagnostic> {
    let not_a_number = || {
        Diagnostic::new(format!("{} is not a number", quoted(text)))
            .fix("write it in digits, like 1400")
    };
    let signed = text.trim();
    let digits = signed
        .strip_prefix(|c| is_minus(c) || c == '+')
        .unwrap_or(signed);
    let (mantissa, exponent) = digits.split_once(['e', 'E']).unwrap_or((digits, "0"));
    let (whole, fraction) = match mantissa.rfind(['.', ',']) {
        Some(at) if digits.len() > mantissa.len() || is_decimal(mantissa, at, convention)? => {
            (&mantissa[..at], &mantissa[at + 1..])
        }
        _ => (mantissa, ""),
    };
    let groups: Vec<&str> = whole
        .split(|c| is_grouping(c) || c == '.' || c == ',')
        .collect();
    let well_grouped = groups.len() == 1
        || ((1..=3).contains(&groups[0].len()) && groups[1..].iter().all(|g| g.len() == 3));
    let all_digits = groups
        .iter()
        .chain([&fraction])
        .all(|part| part.bytes().all(|byte| byte.is_ascii_digit()));
    let value = format!("{}.{fraction}e{exponent}", groups.concat())
        .parse::<f64>()
        .ok();
    let value = value
        .filter(|value| well_grouped && all_digits && value.is_finite())
        .ok_or_else(not_a_number)?;
    Ok(if signed.starts_with(is_minus) {
        -value
    } else {
        value
    })
}

/// Whether the last point or comma, at `at`, marks decimals rather than thousands.
fn is_decimal(digits: &str, at: usize, convention: Convention) -> Result<bool, Diagnostic> {
    let (whole, mark, fraction) = (
        &digits[..at],
        char::from(digits.as_bytes()[at]),
        &digits[at + 1..],
    );
    if whole.contains(mark) {
        return Ok(false);
    }
    let could_be_thousands =
        fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0');
    match convention {
        _ if !could_be_thousands => Ok(true),
        Convention::Stated(decimal) => Ok(mark == decimal.symbol()),
        // Nobody weighs a load of under ten to a thousandth, so that is more likely a stray thousands mark.
        Convention::Seen(decimal) if mark != decimal.symbol() || whole.len() > 1 => {
            Ok(mark == decimal.symbol())
        }
        _ => Err(Diagnostic::new(format!(
            "{} could be {whole}{fraction} or a little over {whole}",
            quoted(digits)
        ))
        .fix(Wording::by(|voice| {
            "write it with no thousands mark".to_owned()
                + voice.either(
                    "; for a site list, `decimal = \".\"` or `\",\"` (or --decimal) settles it too",
                    "",
                )
        }))),
    }
}

/// The hours in `6:30`, or in a spreadsheet's cell that holds a time.
pub(in crate::input) fn clock_hours(cell: &crate::input::table::Cell) -> Option<f64> {
    let stored = cell.look.seconds.map(|seconds| f64::from(seconds) / 3600.0);
    stored.or_else(|| written_clock_hours(&cell.text))
}

pub(in crate::input) fn written_clock_hours(text: &str) -> Option<f64> {
    let mut parts = text.trim().trim_end_matches('h').trim_end().split(':');
    let hours = f64::from(parts.next()?.parse::<u16>().ok()?);
    let sixtieths = |part: &str| {
        part.parse::<u8>()
            .ok()
            .filter(|&count| count < 60 && part.len() == 2)
            .map(f64::from)
    };
    let minutes = sixtieths(parts.next()?)?;
    let seconds = parts.next().map_or(Some(0.0), sixtieths)?;
    parts
        .next()
        .is_none()
        .then_some(hours + minutes / 60.0 + seconds / 3600.0)
}

#[cfg(test)]
mod tests {
    use super::Convention::{Seen, Stated, Unknown};
    use super::DecimalMark::{Comma, Point};
    use super::*;

    #[test]
    fn clear_numbers_need_no_convention() {
        for text in [
            "1400.5",
            "1400,5",
            "1,400.5",
            "1.400,5",
            "1 400,5",
            "1\u{202f}400.50",
            "1'400.5",
            "+1.4005E+03",
        ] {
            assert_eq!(parse_number(text, Unknown), Ok(1400.5), "{text}");
        }
        assert_eq!(parse_number("0,800", Unknown), Ok(0.8));
        assert_eq!(parse_number("−1,000,000", Unknown), Ok(-1e6));
    }

    #[test]
    fn three_digits_after_a_mark_follow_the_file() {
        assert_eq!(parse_number("1,400", Seen(Point)), Ok(1400.0));
        assert_eq!(parse_number("1.400", Seen(Comma)), Ok(1400.0));
        assert_eq!(parse_number("635.029", Seen(Point)), Ok(635.029));
        assert_eq!(parse_number("1.400", Stated(Point)), Ok(1.4));
        assert!(
            parse_number("1.400", Seen(Point)).is_err() && parse_number("1,400", Unknown).is_err()
        );
    }

    #[test]
    fn the_rest_is_refused() {
        for text in [
            "", ".", "-", "inf", "1e999", "14 00", "1,40,0", "1.2.3", "--1", "1-2", "1e",
        ] {
            assert!(parse_number(text, Unknown).is_err(), "{text}");
        }
    }
}
