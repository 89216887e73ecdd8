//! Dates as people write them: `2026-12-21`, `21/12/2026`, `21st Dec`, `Mon 21 December 2026 14:30`, or a spreadsheet's cell.

use jiff::civil::Date;

use crate::error::{Diagnostic, quoted};
use crate::input::table::Cell;
use crate::model::Window;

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

/// How far outside its dates a season may still be flown, in days.
const SEASON_SLACK_DAYS: i64 = 60;

/// Which of the two numbers in `3/12/2026` is the day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum DayOrder {
    DayFirst,
    MonthFirst,
}

impl DayOrder {
    /// What a column shows by the dates that can be read only one way. `None` if it has none, or both kinds.
    pub fn of_column<'a>(cells: impl Iterator<Item = &'a Cell>) -> Option<Self> {
        let mut shown =
            cells
                .filter_map(WrittenDate::of)
                .filter_map(|date| match date.readings[..] {
                    [(order, ..)] => order,
                    _ => None,
                });
        let first = shown.next()?;
        shown.all(|order| order == first).then_some(first)
    }
}

#[derive(Clone, Debug)]
pub(in crate::input) struct WrittenDate {
    year: Option<i16>,
    /// Each way to read it, with its month and day.
    readings: Vec<(Option<DayOrder>, i8, i8)>,
}

impl WrittenDate {
    pub fn of(cell: &Cell) -> Option<Self> {
        let text = cell.text.to_lowercase();
        let exact = cell
            .look
            .date
            .or_else(|| text.parse().ok())
            .or_else(|| serial_date(&text));
        match exact {
            Some(date) => Some(Self {
                year: Some(date.year()),
                readings: vec![(None, date.month(), date.day())],
            }),
            None => Self::in_words(&text),
        }
    }

    /// Every date that it can mean. With no year, those are the ones in or near the `season`.
    pub fn dates(&self, order: Option<DayOrder>, season: Option<&Window>) -> Vec<Date> {
        let years = match self.year {
            Some(year) => vec![year],
            None => season
                .iter()
                .flat_map(|season| season.start.year() - 1..=season.end.year() + 1)
                .collect(),
        };
        let readings = self
            .readings
            .iter()
            .filter(|(own, ..)| self.readings.len() == 1 || order.is_none() || *own == order);
        let mut dates: Vec<Date> = readings
            .flat_map(|&(_, month, day)| {
                years
                    .iter()
                    .filter_map(move |&year| Date::new(year, month, day).ok())
            })
            .filter(|&date| self.year.is_some() || is_near(date, season))
            .collect();
        dates.dedup();
        dates
    }

    fn in_words(text: &str) -> Option<Self> {
        let is_clock = |word: &&str| {
            word.contains(':') && word.chars().all(|c| c.is_ascii_digit() || c == ':')
        };
        let words = text.split_whitespace().filter(|word| !is_clock(word));
        let pieces = words
            .flat_map(|word| word.split(['-', '/', '.', ',']))
            .flat_map(digits_apart);
        let named = |names: &[&str], piece: &str| {
            names
                .iter()
                .position(|name| piece.len() >= 3 && name.starts_with(piece))
        };
        let mut numbers = Vec::new();
        let mut month = None;
        for piece in pieces {
            if let Ok(number) = piece.parse::<i16>() {
                numbers.push(number);
            } else if let Some(index) = named(&MONTHS, piece).filter(|_| month.is_none()) {
                month = Some(index as i16 + 1);
            } else if named(&WEEKDAYS, piece).is_none()
                && !["st", "nd", "rd", "th", "of"].contains(&piece)
            {
                return None;
            }
        }
        let either = |a, b| {
            vec![
                (Some(DayOrder::DayFirst), b, a),
                (Some(DayOrder::MonthFirst), a, b),
            ]
        };
        let (year, readings) = match (month, &numbers[..]) {
            (Some(month), &[day]) => (None, vec![(None, month, day)]),
            (Some(month), &[year @ 32..=i16::MAX, day] | &[day, year]) => {
                (Some(year), vec![(None, month, day)])
            }
            // With one point and no more, it may as well be hours.
            (None, &[a, b]) if text.contains(['/', '-']) || text.ends_with('.') => {
                (None, either(a, b))
            }
            (None, &[year @ 32..=i16::MAX, month, day]) => (Some(year), vec![(None, month, day)]),
            (None, &[a, b, year]) => (Some(year), either(a, b)),
            _ => return None,
        };
        let year = year.map(|year| if year < 100 { year + 2000 } else { year });
        let readings: Vec<_> = readings
            .into_iter()
            .filter(|(_, month, day)| (1..=12).contains(month) && (1..=31).contains(day))
            .map(|(order, month, day)| (order, month as i8, day as i8))
            .collect();
        let is_sound = !readings.is_empty() && year.is_none_or(|year| (2000..2100).contains(&year));
        is_sound.then_some(Self { year, readings })
    }
}

/// The one date that a cell can mean. `order` is what its column shows.
pub(in crate::input) fn date_in(
    cell: &Cell,
    order: Option<DayOrder>,
    season: Option<&Window>,
) -> Result<Date, Diagnostic> {
    let dates = WrittenDate::of(cell).map(|written| written.dates(order, season));
    let problem = match dates.as_deref() {
        Some(&[date]) => return Ok(date),
        Some([one, other, ..]) => format!(
            "could be {} or {}",
            one.strftime("%-d %B %Y"),
            other.strftime("%-d %B %Y")
        ),
        Some([]) => "is not a day of any known year".into(),
        None => "is not a date".into(),
    };
    Err(Diagnostic::new(format!("{} {problem}", quoted(&cell.text)))
        .fix("write it like 2026-12-03 or 3 Dec 2026"))
}

pub(in crate::input) fn is_near(date: Date, season: Option<&Window>) -> bool {
    let days_from = |other: Date| date.duration_since(other).as_hours() / 24;
    season.is_some_and(|season| {
        days_from(season.start) >= -SEASON_SLACK_DAYS && days_from(season.end) <= SEASON_SLACK_DAYS
    })
}

fn serial_date(text: &str) -> Option<Date> {
    let serial = text
        .parse::<f64>()
        .ok()
        .filter(|serial| SERIAL_DATES.contains(serial))?;
    let days = jiff::Span::new().try_days(serial as i64).ok()?;
    jiff::civil::date(1899, 12, 30).checked_add(days).ok()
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
