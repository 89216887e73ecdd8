//! The `[season]` table.

use jiff::civil::{Date, Weekday};

use super::key::{Key, measuring};
use crate::error::{Diagnostic, choose_from, quoted};
use crate::input::toml_section::Section;
use crate::input::value::quantity::Base;
use crate::model::Window;

const WEEKDAYS: [&str; 7] = [
    "Monday",
    "Tuesday",
    "Wednesday",
    "Thursday",
    "Friday",
    "Saturday",
    "Sunday",
];
/// The stated limit on a season's length.
const MOST_DAYS: i32 = 3660;

/// `None` if a fault was reported.
pub(super) fn read(season: &Section) -> Option<Window> {
    let [start, end] = [("start", "2026-11-20"), ("end", "2027-01-25")].map(|(key, example)| {
        season.require(key, example);
        season.optional(key, |text| {
            // Only the ISO form: 03/04 is March to some readers and April to others.
            let is_iso =
                text.len() == example.len() && text.match_indices('-').map(|(at, _)| at).eq([4, 7]);
            let date = text
                .parse::<Date>()
                .ok()
                .filter(|date| is_iso && (1900..3000).contains(&date.year()));
            date.ok_or_else(|| {
                Diagnostic::new(format!("{key} {} is not a date", quoted(text))).fix(format!(
                    "write the year, month and day, like {key} = {example}"
                ))
            })
        })
    });
    let percent = Key::required("flying_days", "45%", 1.0..=100.0)
        .read(season, measuring(Base::Percent, None));
    let weekday = |word: &String| {
        let is_it =
            |name: &&str| word.eq_ignore_ascii_case(name) || word.eq_ignore_ascii_case(&name[..3]);
        let offset = WEEKDAYS.iter().position(is_it).or_else(|| {
            let fault = Diagnostic::new(format!("{} is not a day of the week", quoted(word)));
            season.fault("days_off", fault.fix(choose_from(word, WEEKDAYS)));
            None
        });
        Weekday::from_monday_zero_offset(offset? as i8).ok()
    };
    let named: Vec<Weekday> = season.list("days_off").iter().filter_map(weekday).collect();
    let days_off: Vec<Weekday> = Weekday::Monday
        .cycle_forward()
        .take(7)
        .filter(|day| named.contains(day))
        .collect();
    if days_off.len() == WEEKDAYS.len() {
        season.fault(
            "days_off",
            Diagnostic::new("every day of the week is a day off").fix("leave some out"),
        );
    }
    let (start, end) = start.zip(end)?;
    if !(0..=MOST_DAYS).contains(&(end - start).get_days()) {
        let fault = Diagnostic::new(format!(
            "the season cannot start on {start} and end on {end}"
        ));
        season.fault(
            "end",
            fault.fix("put the end after the start, and within ten years of it"),
        );
    }
    Some(Window {
        start,
        end,
        flyable: percent? / 100.0,
        days_off,
    })
}
