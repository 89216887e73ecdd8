//! The `[season]` table.

use jiff::civil::{Date, Weekday};

use super::figure::{Rates, refusal};
use crate::error::{Diagnostic, choose_from, quoted};
use crate::input::toml_section::Section;
use crate::keys::{DAYS_OFF, END, FLYING_DAYS, Key, START, WEEKDAYS};
use crate::model::Window;
use crate::wording::Wording;

/// The stated limit on a season's length.
const MOST_DAYS: i32 = 3660;

/// `None` if a fault was reported.
pub(super) fn read(season: &Section) -> Option<Window> {
    let [start, end] = [START, END].map(|key| {
        let Key { name, example, .. } = key;
        season.require(&key);
        season.optional(name, |text| {
            // Only the ISO form: 03/04 is March to some readers and April to others.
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
                refusal(&key, text, "is not a date").fix(fix)
            })
        })
    });
    let percent = Rates::default().read(season, &FLYING_DAYS);
    let weekday = |word: &String| {
        let is_it =
            |name: &&str| word.eq_ignore_ascii_case(name) || word.eq_ignore_ascii_case(&name[..3]);
        let offset = WEEKDAYS.iter().position(is_it).or_else(|| {
            let fault = Diagnostic::new(format!("{} is not a day of the week", quoted(word)));
            season.fault(DAYS_OFF.name, fault.fix(choose_from(word, WEEKDAYS)));
            None
        });
        Weekday::from_monday_zero_offset(offset? as i8).ok()
    };
    let named: Vec<Weekday> = season
        .list(DAYS_OFF.name)
        .iter()
        .filter_map(weekday)
        .collect();
    let days_off: Vec<Weekday> = Weekday::Monday
        .cycle_forward()
        .take(7)
        .filter(|day| named.contains(day))
        .collect();
    if days_off.len() == WEEKDAYS.len() {
        season.fault(
            DAYS_OFF.name,
            Diagnostic::new("every day of the week is a day off").fix("leave some out"),
        );
    }
    let (start, end) = start.zip(end)?;
    if !(0..=MOST_DAYS).contains(&(end - start).get_days()) {
        let fault = Diagnostic::new(format!(
            "the season cannot start on {start} and end on {end}"
        ));
        season.fault(
            END.name,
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
