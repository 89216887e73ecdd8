//! Which dates can be flown.

use jiff::civil::Date;

use super::{Scenario, Window};

/// A share of days is taken to the millionth, so that the rule is worked out in whole numbers.
const WHOLE: u64 = 1_000_000;

impl Window {
    /// From the start, without the days off.
    pub fn working_days(&self) -> impl Iterator<Item = Date> {
        let dates = std::iter::successors(Some(self.start), |date| date.tomorrow().ok());
        dates.filter(|date| !self.days_off.contains(&date.weekday()))
    }

    /// Whether the `k`-th working day, from 1, is a flying day. The others are held back for weather.
    pub fn is_flying_day(&self, k: u64) -> bool {
        let share = ((self.flyable * WHOLE as f64).round() as u64).max(1);
        (k * share).div_ceil(WHOLE) > ((k - 1) * share).div_ceil(WHOLE)
    }

    pub fn flying_days(&self) -> impl Iterator<Item = Date> {
        let numbered = self.working_days().zip(1..);
        numbered
            .filter(|&(_, k)| self.is_flying_day(k))
            .map(|(date, _)| date)
    }
}

impl Scenario {
    /// Its `[season]`. With none, every day is a flying day, from a date that is never shown.
    pub(crate) fn calendar(&self) -> Window {
        let start = jiff::civil::date(2000, 1, 1);
        self.settings.window.clone().unwrap_or(Window {
            start,
            end: start,
            flyable: 1.0,
            persistence: 0.0,
            days_off: Vec::new(),
        })
    }

    /// The first date of what is left of the season. `None` if it has no dates.
    pub(crate) fn first_date(&self) -> Option<Date> {
        let start = self.settings.window.as_ref()?.start;
        Some(self.today.map_or(start, |today| today.max(start)))
    }

    /// From that date on.
    pub(crate) fn flying_days_left(&self) -> impl Iterator<Item = Date> {
        let all = self.settings.window.iter().flat_map(Window::flying_days);
        all.skip_while(|&date| Some(date) < self.today)
    }
}
