//! Whether a cell says yes: only a tick, or a cell that is wholly a date, does.

use crate::error::{Diagnostic, quoted};
use crate::input::table::Cell;

const TICKS: [&str; 14] = [
    "x", "y", "yes", "true", "1", "done", "flown", "ok", "✓", "✔", "☑", "✅", "√", "☒",
];
const NOT_TICKS: [&str; 6] = ["n", "no", "false", "0", "☐", "not yet"];
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];
/// The numbers that a spreadsheet keeps the years 2000 to 2099 as.
const SERIAL_DATES: std::ops::Range<f64> = 36_526.0..73_051.0;

/// The tick or the date, as it can be written again. `None` if the cell says no.
pub(super) fn mark(cell: Option<&Cell>) -> Result<Option<String>, Diagnostic> {
    let Some(cell) = cell else { return Ok(None) };
    let text = cell.text.trim_end_matches('\u{fe0f}');
    let lower = text.to_lowercase();
    if NOT_TICKS.contains(&&*lower) {
        return Ok(None);
    }
    if TICKS.contains(&&*lower) || is_written_date(&lower) {
        return Ok(Some(text.into()));
    }
    match serial_date(lower.trim_start_matches("date or time ")) {
        Some(date) => Ok(Some(date)),
        None if cell.look.is_date => Ok(Some("x".into())),
        None => Err(Diagnostic::new(format!("{} is neither a tick nor a date", quoted(text)))
            .fix("write only x, yes or the date, or leave the cell blank. Put remarks in another column")),
    }
}

fn serial_date(text: &str) -> Option<String> {
    let serial = text
        .parse::<f64>()
        .ok()
        .filter(|serial| SERIAL_DATES.contains(serial))?;
    let days = jiff::Span::new().try_days(serial as i64).ok()?;
    Some(
        jiff::civil::date(1899, 12, 30)
            .checked_add(days)
            .ok()?
            .to_string(),
    )
}

/// Such as `2026-12-21`, `21/12`, `21st Dec` or `Mon 21 December 2026 14:30`, in lower case.
fn is_written_date(text: &str) -> bool {
    if text.parse::<jiff::civil::Date>().is_ok() {
        return true;
    }
    let is_clock =
        |word: &&str| word.contains(':') && word.chars().all(|c| c.is_ascii_digit() || c == ':');
    let words = text.split_whitespace().filter(|word| !is_clock(word));
    let pieces = words
        .flat_map(|word| word.split(['-', '/', '.', ',']))
        .flat_map(digits_apart);
    let names = |names: &[&str], piece: &str| {
        piece.len() >= 3 && names.iter().any(|name| name.starts_with(piece))
    };

    let mut numbers = Vec::new();
    let mut has_month = false;
    for piece in pieces {
        if let Ok(number) = piece.parse::<u16>() {
            numbers.push(number);
        } else if names(&MONTHS, piece) && !has_month {
            has_month = true;
        } else if !names(&WEEKDAYS, piece) && !["st", "nd", "rd", "th", "of"].contains(&piece) {
            return false;
        }
    }
    let is_day = |number: u16| (1..=31).contains(&number);
    let is_day_and_month = |a: u16, b: u16| is_day(a) && is_day(b) && a.min(b) <= 12;
    let is_year = |number: u16| number < 100 || (2000..2100).contains(&number);
    match numbers[..] {
        [day] => has_month && is_day(day),
        [a, b] if has_month => (is_day(a) && is_year(b)) || (is_year(a) && is_day(b)),
        // With one point and no more, it may as well be hours.
        [a, b] => is_day_and_month(a, b) && (text.contains(['/', '-']) || text.ends_with('.')),
        [a, b, c] => {
            !has_month
                && ((is_day_and_month(a, b) && is_year(c))
                    || (is_year(a) && is_day_and_month(b, c)))
        }
        _ => false,
    }
}

/// `21dec26` as `21`, `dec` and `26`.
fn digits_apart(mut word: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let is_number = word.chars().next()?.is_ascii_digit();
        let end = word
            .find(|c: char| c.is_ascii_digit() != is_number)
            .unwrap_or(word.len());
        let (piece, rest) = word.split_at(end);
        word = rest;
        Some(piece)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_date_is_a_tick() {
        let read = |text: &str| mark(Some(&Cell::text(text)));
        for text in [
            "2026-12-21",
            "21/12/26",
            "12/21",
            "21.12.",
            "21 Dec",
            "Dec 3",
            "21st December 2026",
            "Mon 21-Dec-26 14:30",
            "21DEC26",
            "Sept 3",
        ] {
            assert_eq!(read(text), Ok(Some(text.into())));
        }
        assert_eq!(read("date or time 46377"), Ok(Some("2026-12-21".into())));
        for text in [
            "21 Dec cancelled",
            "21 Dec?",
            "2026",
            "45/13/2026",
            "3.5",
            "14:30",
            "date or time 0.5",
            "may",
            "1200 lb",
            "x?",
        ] {
            assert!(read(text).is_err(), "{text}");
        }
    }
}
