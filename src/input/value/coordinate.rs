//! Latitudes and longitudes in every notation in use: decimal, minutes, seconds and packed.

use super::number::is_minus;
use crate::error::{Diagnostic, quoted};
use crate::geodesy::Position;
use crate::input::value::crs::name_the_system;
use crate::units::rounded;
use crate::wording::Wording;

const LONGEST_TEXT: usize = 120;
/// A GPS unit that crosses the 180th meridian may write a longitude a little past it.
pub(in crate::input) const WESTMOST_DEGREES: f64 = 181.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Axis {
    Lat,
    Lon,
}

impl Axis {
    pub fn word(self) -> &'static str {
        if self == Self::Lat {
            "latitude"
        } else {
            "longitude"
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) struct Hemisphere {
    pub axis: Axis,
    pub is_negative: bool,
}

impl Hemisphere {
    pub fn named(word: &str) -> Option<Self> {
        let (axis, is_negative) = match word.to_lowercase().as_str() {
            "n" | "north" => (Axis::Lat, false),
            "s" | "south" => (Axis::Lat, true),
            "e" | "east" => (Axis::Lon, false),
            "w" | "west" => (Axis::Lon, true),
            _ => return None,
        };
        Some(Self { axis, is_negative })
    }
}

/// The pieces of one coordinate.
#[derive(Debug, Default)]
struct Parts {
    minus: bool,
    hemisphere: Option<Hemisphere>,
    /// Degrees, then minutes, then seconds, with a decimal point.
    numbers: Vec<String>,
    has_marks: bool,
}

/// `None` if the text is not shaped like a coordinate.
fn scan(text: &str) -> Option<Parts> {
    let text = text.trim();
    let mut parts = Parts::default();
    let mut rest = Some(text).filter(|text| text.len() <= LONGEST_TEXT)?;
    let mut lettered_minutes = false;
    while let Some(next) = rest.chars().next() {
        let run = |belongs: fn(char) -> bool| {
            rest.split_at(rest.find(|c| !belongs(c)).unwrap_or(rest.len()))
        };
        let count = parts.numbers.len();
        let mut after = &rest[next.len_utf8()..];
        // Which of degrees, minutes and seconds a mark says that the last number was.
        let mut mark = None;
        match next {
            '0'..='9' | '.' | ',' => {
                let digits;
                (digits, after) = run(|c| c.is_ascii_digit() || c == '.' || c == ',');
                // Charts put the mark before the decimals: 52'.3
                let whole = parts
                    .numbers
                    .pop_if(|_| digits.starts_with('.'))
                    .unwrap_or_default();
                parts.numbers.push(whole + &digits.replace(',', "."));
            }
            '+' if count == 0 && !parts.minus => {}
            _ if is_minus(next) && count == 0 && !parts.minus => parts.minus = true,
            _ if is_minus(next) => {
                let between_digits = text[..text.len() - rest.len()]
                    .ends_with(|c: char| c.is_ascii_digit())
                    && after.starts_with(|c: char| c.is_ascii_digit());
                between_digits.then_some(())?;
            }
            '°' | 'º' | '˚' | '⁰' | '∘' | '*' | '^' => mark = Some(1),
            // Two minute marks make a second mark, so either may follow the seconds.
            '\'' | '′' | '’' | '‘' | '´' | '`' | 'ʹ' | 'ʼ' => mark = Some(count.max(2)),
            '"' | '″' | '”' | '“' | 'ʺ' | '˝' => mark = Some(3),
            ':' if count > 0 => {}
            _ if next.is_whitespace() => {}
            _ if next.is_ascii_alphabetic() => {
                let word;
                (word, after) = run(|c| c.is_ascii_alphabetic());
                if lettered_minutes
                    && count == 3
                    && word.starts_with('s')
                    && word.len() <= 2
                    && !parts.has_marks
                {
                    (mark, after) = (Some(3), &rest[1..]);
                } else {
                    mark = match word.to_lowercase().as_str() {
                        "d" | "deg" | "degree" | "degrees" => Some(1),
                        "o" if after.trim_start().starts_with(|c: char| c.is_ascii_digit()) => {
                            Some(1)
                        }
                        "m" | "min" | "minutes" => Some(2),
                        "sec" | "seconds" => Some(3),
                        _ if parts.hemisphere.replace(Hemisphere::named(word)?).is_some() => {
                            return None;
                        }
                        _ => None,
                    };
                    lettered_minutes |= word == "m";
                }
            }
            _ => return None,
        }
        if mark.is_some_and(|mark| mark != count) {
            return None;
        }
        parts.has_marks = (parts.has_marks && parts.numbers.len() == count) || mark.is_some();
        rest = after;
    }
    (1..=3).contains(&parts.numbers.len()).then_some(parts)
}

/// Splits the aviation forms `DDMM.m` and `DDMMSS.s`, with two or three digits of degrees for a longitude.
fn unpack(number: &str, axis: Axis) -> Option<Vec<String>> {
    let digits = number.find('.').unwrap_or(number.len());
    let cuts: &[usize] = match (axis, digits) {
        (_, 4) => &[0, 2],
        (_, 6) => &[0, 2, 4],
        (Axis::Lon, 5) => &[0, 3],
        (Axis::Lon, 7) => &[0, 3, 5],
        _ => return None,
    };
    let ends = cuts[1..].iter().copied().chain([number.len()]);
    Some(
        cuts.iter()
            .zip(ends)
            .map(|(&start, end)| number[start..end].to_owned())
            .collect(),
    )
}

/// A number in a spreadsheet's scientific notation, which must not be read as "east".
fn scientific(text: &str) -> Option<Parts> {
    let (mantissa, exponent) = text.trim().split_once(['e', 'E'])?;
    let value: f64 = text.trim().replace(',', ".").parse().ok()?;
    (exponent.starts_with(['+', '-']) || mantissa.contains(['.', ','])).then(|| Parts {
        minus: value < 0.0,
        numbers: vec![value.abs().to_string()],
        ..Parts::default()
    })
}

/// Degrees north or east. `heading` is a hemisphere that the column's header names.
pub(in crate::input) fn parse_coordinate(
    text: &str,
    axis: Axis,
    heading: Option<Hemisphere>,
) -> Result<f64, Diagnostic> {
    let refuse = |problem: &str, fix: &str| {
        Diagnostic::new(format!("{} {} {problem}", axis.word(), quoted(text))).fix(fix)
    };
    let examples = if axis == Axis::Lat {
        "write it like -77.871 or 77 52.26 S"
    } else {
        "write it like 167.024 or 167 01.44 E"
    };
    let unreadable = || refuse("is not a coordinate", examples);
    let mut parts = scientific(text)
        .or_else(|| scan(text))
        .ok_or_else(unreadable)?;
    let is_negative = match (
        parts.hemisphere,
        heading.filter(|heading| heading.is_negative),
    ) {
        (Some(letter), _) if letter.axis != axis => {
            return Err(refuse(
                &format!("is a {}", letter.axis.word()),
                "swap the latitude and the longitude",
            ));
        }
        (Some(letter), _) if parts.minus && !letter.is_negative => {
            return Err(refuse(
                "has a minus sign and the opposite letter",
                "keep only the one that is right",
            ));
        }
        (None, Some(_)) if parts.minus => {
            let fix = "put the hemisphere's letter in the cell, or take it out of the header";
            return Err(refuse(
                "is negative under a header that already says south or west",
                fix,
            ));
        }
        (Some(hemisphere), _) | (None, Some(hemisphere)) => hemisphere.is_negative,
        (None, None) => parts.minus,
    };
    if let ([packed], Some(_), false) = (&parts.numbers[..], parts.hemisphere, parts.has_marks) {
        parts.numbers = unpack(packed, axis).unwrap_or(parts.numbers);
    }
    let mut degrees = 0.0;
    for (index, (number, (name, per_degree))) in parts
        .numbers
        .iter()
        .zip([("", 1.0), ("minutes", 60.0), ("seconds", 3600.0)])
        .enumerate()
    {
        let value: f64 = number.parse().map_err(|_| unreadable())?;
        if index + 1 < parts.numbers.len() && value.fract() != 0.0 {
            return Err(refuse("has decimals before its last part", examples));
        }
        // Some tools round 59.996 up, and do not carry it.
        if index > 0
            && (value > 60.0
                || (value == 60.0
                    && parts.numbers[index + 1..]
                        .iter()
                        .any(|later| later.parse() != Ok(0.0))))
        {
            return Err(refuse(
                &format!("has {number} {name}"),
                "minutes and seconds run from 0 to under 60: check the digits",
            ));
        }
        degrees += value / per_degree;
    }
    let limit = match axis {
        Axis::Lat => 90.0,
        Axis::Lon if parts.minus && degrees >= WESTMOST_DEGREES => 180.0,
        Axis::Lon => 360.0,
    };
    if degrees > limit {
        let fix = match degrees {
            1000.0.. => Wording::by(|voice| {
                format!(
                    "if these are projected metres, {}; if packed minutes, add N, S, E or W",
                    name_the_system(voice)
                )
            }),
            _ if axis == Axis::Lat && degrees <= 180.0 => {
                "check the digits, and that latitude and longitude are not swapped".into()
            }
            _ => "check the digits and the decimal point".into(),
        };
        return Err(refuse(&format!("is beyond {limit} degrees"), "").fix(fix));
    }
    let wrapped = if degrees > 180.0 {
        degrees - 360.0
    } else {
        degrees
    };
    // Ten decimals are a hundredth of a millimetre, and make every notation of a place equal.
    Ok(rounded(if is_negative { -wrapped } else { wrapped }, 10))
}

/// A latitude and a longitude in one cell. `first` says which leads where no letters do.
pub(in crate::input) fn parse_position(text: &str, first: Axis) -> Result<Position, Diagnostic> {
    let refuse = |problem: &str| {
        Diagnostic::new(format!("position {} {problem}", quoted(text)))
            .fix("write it like -77.871, 167.024 or 77 52.26 S 167 01.44 E")
    };
    let well_known = text
        .get(..5)
        .is_some_and(|start| start.eq_ignore_ascii_case("point"));
    let (pair, first) = if well_known {
        (&text[5..], Axis::Lon)
    } else {
        (text, first)
    };
    let pair = pair.trim_matches(|c: char| c.is_whitespace() || "()[]/".contains(c));
    let is_gap = |c: char| c.is_whitespace() || ",;/".contains(c);
    let mut readings: Vec<(bool, Position)> = Vec::new();
    for (at, next) in pair
        .char_indices()
        .skip(1)
        .take_while(|_| pair.len() <= LONGEST_TEXT)
    {
        let (left, right) = pair.split_at(at);
        let may_start = next.is_ascii_alphabetic() || next == '+' || is_minus(next);
        if !(is_gap(next) || may_start || left.ends_with(|c: char| c.is_ascii_alphabetic())) {
            continue;
        }
        let halves = [
            left.trim_end_matches(is_gap),
            right.trim_start_matches(is_gap),
        ];
        let [Some(one), Some(other)] = halves.map(scan) else {
            continue;
        };
        let leading = one.hemisphere.map_or(first, |letter| letter.axis);
        let [lat, lon] = if leading == Axis::Lat {
            halves
        } else {
            [halves[1], halves[0]]
        };
        if one.hemisphere.is_some() == other.hemisphere.is_some()
            && let (Ok(lat), Ok(lon)) = (
                parse_coordinate(lat, Axis::Lat, None),
                parse_coordinate(lon, Axis::Lon, None),
            )
        {
            let alike = one.numbers.len() == other.numbers.len();
            readings.extend(
                (alike || one.hemisphere.is_some()).then_some((alike, Position::new(lat, lon))),
            );
        }
    }
    if readings.iter().any(|(alike, _)| *alike) {
        readings.retain(|(alike, _)| *alike);
    }
    readings.dedup();
    match readings[..] {
        [(_, position)] => Ok(position),
        [] => Err(refuse("is not a valid latitude and longitude")),
        _ => Err(refuse("can be read in more than one way")),
    }
}

/// Whether a coordinate, or a pair of them, has exactly 60 minutes or seconds.
pub(in crate::input) fn has_sixty(text: &str) -> bool {
    let in_one = |text: &str| {
        let Some(parts) = scan(text) else {
            return false;
        };
        let numbers = match &parts.numbers[..] {
            [packed] if parts.hemisphere.is_some() => parts
                .hemisphere
                .and_then(|letter| unpack(packed, letter.axis))
                .unwrap_or_default(),
            _ => parts.numbers,
        };
        numbers
            .iter()
            .skip(1)
            .any(|number| number.parse() == Ok(60.0))
    };
    text.contains("60")
        && (in_one(text)
            || text
                .split(['N', 'S', 'E', 'W', ';'])
                .flat_map(|half| half.split(", "))
                .any(in_one))
}

/// Whether the text is a figure that data sets put where they have none, such as -999.
pub(in crate::input) fn is_no_data(text: &str) -> bool {
    let whole = text
        .parse::<f64>()
        .map(|number| number.abs().trunc().to_string());
    whole.is_ok_and(|digits| digits.len() >= 3 && digits.bytes().all(|digit| digit == b'9'))
}

/// Whether the text reads as either coordinate, and is more than a bare whole number.
pub(in crate::input) fn looks_like_coordinate(text: &str) -> bool {
    text.parse::<i64>().is_err()
        && [Axis::Lat, Axis::Lon]
            .into_iter()
            .any(|axis| parse_coordinate(text, axis, None).is_ok())
}

#[cfg(test)]
mod tests;
