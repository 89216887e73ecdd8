//! The dates that a scenario may state. What follows from them is in [`super::date_rules`] and [`super::diary`].

use std::fmt;
use std::sync::Arc;

use jiff::civil::Date;

use super::{Objective, Scenario, Site};

/// The stated limit on a season with dates, in days from its start.
pub(crate) const MOST_DATED_DAYS: i32 = 730;

/// Both ends count, and one that is not given sets no limit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct DateRange {
    pub from: Option<Date>,
    pub until: Option<Date>,
}

impl DateRange {
    #[inline]
    pub fn overlaps(self, other: Self) -> bool {
        let ends_before = |one: Self, other: Self| {
            one.until
                .zip(other.from)
                .is_some_and(|(until, from)| until < from)
        };
        !ends_before(self, other) && !ends_before(other, self)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct SiteDates {
    pub open: DateRange,
    /// From a camp's last put-in to its first pull-out, or between a point's visits.
    pub stay_days: u32,
    /// The name of the point or camp that must be served first, and by how many days.
    pub after_site: Option<String>,
    pub after_days: u32,
}

/// Drums that reach a cache by traverse, ship or airdrop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Delivery {
    pub site: String,
    pub date: Date,
    pub drums: u64,
    /// A count there rose with no cause, so these drums may be in it already.
    pub may_have_come: bool,
}

/// A flight's date, or its flying day from 1 where the scenario has no `[season]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum When {
    Date(Date),
    Day(i32),
}

impl fmt::Display for When {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Date(date) => write!(out, "{}", date.strftime("%-d %B")),
            Self::Day(day) => write!(out, "day {day}"),
        }
    }
}

/// Below zero if `to` is the earlier.
pub(crate) fn days_between(from: Date, to: Date) -> i32 {
    (to.duration_since(from).as_hours() / 24) as i32
}

pub(crate) fn days_after(date: Date, days: i32) -> Date {
    date.saturating_add(jiff::SignedDuration::from_hours(24 * i64::from(days)))
}

impl Site {
    pub(crate) fn has_dates(&self) -> bool {
        self.dates != SiteDates::default()
    }
}

impl Scenario {
    /// Whether any date limits what can be flown.
    pub(crate) fn has_date_rules(&self) -> bool {
        let settings = &self.settings;
        let limits_a_crew = || {
            settings.fleet.iter().any(|aircraft| {
                aircraft.hire != DateRange::default() || aircraft.max_weekly_duty_hours.is_some()
            })
        };
        settings.window.is_some()
            && (!settings.deliveries.is_empty()
                || limits_a_crew()
                || self.sites().any(Site::has_dates))
    }

    /// Whether some point closes before another opens, so that no flight can serve both.
    pub(crate) fn has_windows(&self) -> bool {
        let open = || self.points.iter().map(|point| point.dates.open);
        let first_closing = open().filter_map(|open| open.until).min();
        let last_opening = open().filter_map(|open| open.from).max();
        first_closing
            .zip(last_opening)
            .is_some_and(|(closing, opening)| closing < opening)
    }

    /// Whether the search must choose each flight's day.
    pub(crate) fn is_dated(&self) -> bool {
        self.settings.objective == Objective::Cost || self.has_date_rules()
    }

    /// Only a tick confirms a delivery, so one that is overdue or in doubt is not counted on.
    pub(crate) fn counts_on(&self, delivery: &Delivery) -> bool {
        !delivery.may_have_come && Some(delivery.date) >= self.today
    }

    /// The deliveries that a plan may count on, each with its cache, the earliest first.
    pub(crate) fn deliveries_due(&self) -> impl Iterator<Item = (usize, &Delivery)> {
        let due = self
            .settings
            .deliveries
            .iter()
            .filter(|delivery| self.counts_on(delivery));
        due.filter_map(|delivery| Some((self.cache_called(&delivery.site)?, delivery)))
    }

    pub(crate) fn drums_due_at(&self, site: &Site) -> u64 {
        let there = self
            .settings
            .deliveries
            .iter()
            .filter(|delivery| delivery.site == site.name && self.counts_on(delivery));
        there.map(|delivery| delivery.drums).sum()
    }

    /// The same sites, with `change` made to each.
    pub(crate) fn changing_sites(&self, mut change: impl FnMut(&mut Site)) -> Self {
        let mut changed = |site: &Arc<Site>| {
            let mut site = Site::clone(site);
            change(&mut site);
            Arc::new(site)
        };
        Self {
            home: changed(&self.home),
            points: self.points.iter().map(&mut changed).collect(),
            caches: self.caches.iter().map(&mut changed).collect(),
            closed: self.closed.iter().map(&mut changed).collect(),
            ..self.clone()
        }
    }

    /// With its deliveries as stock, and the least fuel as its aim. Every plan with dates is a plan of this too.
    pub(crate) fn without_dates(&self) -> Self {
        let undated = self.changing_sites(|site| {
            site.stock_drums += self.drums_due_at(site);
            site.dates = SiteDates::default();
        });
        undated.changing(|settings| {
            settings.deliveries.clear();
            settings.objective = Objective::Fuel;
            for aircraft in &mut settings.fleet {
                aircraft.hire = DateRange::default();
                aircraft.max_weekly_duty_hours = None;
            }
        })
    }
}
