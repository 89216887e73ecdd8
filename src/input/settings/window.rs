//! The `[season]` table, and each `[[delivery]]`.

use jiff::civil::Weekday;

use super::figure::{Rates, count, date, refusal};
use crate::error::{Diagnostic, choose_from, quoted};
use crate::input::toml_section::Section;
use crate::keys::*;
use crate::model::{Delivery, Window};

/// The stated limit on a season's length.
const MOST_DAYS: i32 = 3660;

/// `None` if a fault was reported.
pub(super) fn read(season: &Section) -> Option<Window> {
    let [start, end] = [START, END].map(|key| date(season, &key));
    let persistence = season.optional(WEATHER_PERSISTENCE.name, |text| {
        let share = text
            .parse()
            .ok()
            .filter(|share| WEATHER_PERSISTENCE.limits().contains(share));
        share.ok_or_else(|| {
            refusal(&WEATHER_PERSISTENCE, text, "cannot be right")
                .fix("write a number from 0 to 0.95, like 0.3")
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
        persistence: persistence.unwrap_or(0.0),
        days_off,
    })
}

/// `None` if a fault was reported. Its site is as it was typed.
pub(super) fn delivery(entry: &Section) -> Option<Delivery> {
    entry.require(&DELIVERY_SITE);
    let (site, date, drums) = (
        entry.text(DELIVERY_SITE.name),
        date(entry, &DELIVERY_DATE),
        count(entry, &DELIVERY_DRUMS),
    );
    Some(Delivery {
        site: site?,
        date: date?,
        drums: drums? as u64,
        may_have_come: false,
    })
}
