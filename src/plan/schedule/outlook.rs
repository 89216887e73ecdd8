//! When so many flying days will have come, if each working day is flyable on its own with the same chance.

use jiff::civil::Date;

use crate::model::Window;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Outlook {
    pub flying_days: usize,
    /// By these dates it is finished with 50% and with 90% probability.
    pub likely_finish: Date,
    pub late_finish: Date,
    /// From 0 to 1.
    pub chance_by_end: f64,
}

impl Outlook {
    /// The working day that brings the last flyable one has the negative binomial distribution.
    pub fn new(window: &Window, flying_days: usize) -> Self {
        if flying_days == 0 {
            return Self {
                flying_days,
                likely_finish: window.start,
                late_finish: window.start,
                chance_by_end: 1.0,
            };
        }
        let dates = std::iter::successors(Some(window.start), |date| date.tomorrow().ok());
        let working = dates.filter(|date| !window.days_off.contains(&date.weekday()));
        let mut outlook = Self {
            flying_days,
            likely_finish: Date::MAX,
            late_finish: Date::MAX,
            chance_by_end: 0.0,
        };
        // In logarithms, since the chance of no lost day in a long season is too small to hold.
        let mut log_chance = flying_days as f64 * window.flyable.ln();
        let mut finished = 0.0;
        for (date, lost) in working.skip(flying_days - 1).zip(0_u32..) {
            finished = f64::min(finished + log_chance.exp(), 1.0);
            log_chance += ((1.0 - window.flyable) * (flying_days as f64 + f64::from(lost))
                / f64::from(lost + 1))
            .ln();
            for (finish, share) in [
                (&mut outlook.likely_finish, 0.5),
                (&mut outlook.late_finish, 0.9),
            ] {
                if finished >= share - 1e-12 {
                    *finish = date.min(*finish);
                }
            }
            if date <= window.end {
                outlook.chance_by_end = finished;
            } else if outlook.late_finish <= date {
                break;
            }
        }
        outlook
    }
}
