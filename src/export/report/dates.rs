//! Dates: the outlook, the dates that shut a visit out, and those that a plan breaks.

use jiff::civil::Date;

use super::{Card, Reporter, Table, in_brief};
use crate::error::{Diagnostic, quoted};
use crate::keys::*;
use crate::model::{DateRange, Haul, Scenario, Site, When, days_after};
use crate::plan::{DateFault, DateFix, DateKey, Deadline, Plan};
use crate::units::{clock, counted};
use crate::wording::Wording;

/// `53%`. Weather that is not certain never reads as certain.
fn percent(plan: &Plan, chance: f64) -> String {
    let is_certain = plan.scenario.calendar().flyable == 1.0 || plan.days().is_empty();
    match chance * 100.0 {
        percent if is_certain || percent == 0.0 => format!("{percent:.0}%"),
        ..1.0 => "under 1%".into(),
        99.0.. => "over 99%".into(),
        percent => format!("{percent:.0}%"),
    }
}

/// `from 1 Dec to 19 Dec`.
pub(crate) fn range(range: DateRange) -> Option<String> {
    Some(
        match [range.from, range.until].map(|date| date.map(in_brief)) {
            [Some(from), Some(until)] => format!("from {from} to {until}"),
            [Some(from), None] => format!("from {from}"),
            [None, until] => format!("until {}", until?),
        },
    )
}

/// Adds a site's own dates, and its deliveries.
pub(super) fn add_dates(card: &mut Card, site: &Site) {
    let dates = &site.dates;
    if let Some(open) = range(dates.open) {
        card.fact("Open", open);
    }
    if dates.stay_days > 0 {
        let name = if site.is_camp() {
            "Stays at least"
        } else {
            "Between visits, at least"
        };
        card.fact(name, counted(dates.stay_days, "day"));
    }
    if let Some(before) = &dates.after_site {
        card.fact(
            "Comes after",
            format!(
                "{before}, by at least {}",
                counted(dates.after_days.max(1), "day")
            ),
        );
    }
}

impl Reporter {
    /// One line for a manager.
    pub fn outlook(self, plan: &Plan) -> Option<String> {
        let outlook = plan.outlook()?;
        Some(format!(
            "{} chance of finishing by {}. Likely {}, and 90% by {}.",
            super::capitalised(&percent(plan, outlook.chance_by_end)),
            When::Date(plan.scenario.calendar().end),
            When::Date(outlook.likely_finish),
            When::Date(outlook.late_finish)
        ))
    }

    /// A few words for beside the total.
    pub fn fit(self, plan: &Plan) -> Option<String> {
        let (outlook, last) = plan.outlook().zip(plan.last_date())?;
        let end = plan.scenario.calendar().end;
        Some(match last <= end {
            true => format!(
                "Ends {}; {} by {}",
                in_brief(last),
                percent(plan, outlook.chance_by_end),
                in_brief(end)
            ),
            false => format!("Ends {}, after {}", in_brief(last), in_brief(end)),
        })
    }

    pub(super) fn may_miss(self, plan: &Plan, deadline: &Deadline) -> String {
        let Deadline {
            name,
            date,
            chance,
            site,
        } = deadline;
        let what = if site.is_some() {
            format!("being done at {name} before it closes")
        } else {
            format!("finishing with {name} before its contract ends")
        };
        format!(
            "The chance of {what}, on {}, is {}.",
            When::Date(*date),
            percent(plan, *chance)
        )
    }

    pub(super) fn may_overrun(self, plan: &Plan, end: Date, chance: f64, last: Date) -> String {
        let [end_in_words, last_in_words] = [end, last].map(When::Date);
        if last <= end {
            return format!(
                "The chance of finishing by {end_in_words} is {}.",
                percent(plan, chance)
            );
        }
        format!(
            "The plan runs to {last_in_words}, past the season's end on {end_in_words}. To make that a limit, set each aircraft's {} to it.",
            self.word_for(&UNTIL)
        )
    }

    pub(super) fn deadlines(self, plan: &Plan) -> Table {
        let deadlines = plan
            .outlook()
            .into_iter()
            .flat_map(|outlook| &outlook.deadlines);
        let rows =
            deadlines.map(|it| vec![it.name.clone(), in_brief(it.date), percent(plan, it.chance)]);
        Table::new("Deadlines")
            .texts(&["For"])
            .numbers(&["By", "Chance"])
            .rows(rows)
    }

    /// `None` where no date limits the plan.
    pub fn cost_of_dates(self, plan: &Plan) -> Option<String> {
        let [undated, dated] = plan.yardsticks.dates?;
        Some(if !undated.is_clearly_before(dated) {
            "nothing".into()
        } else if undated.serves_as(dated) {
            self.fuel(dated.cost.in_fuel() - undated.cost.in_fuel())
        } else {
            match dated.unserved.checked_sub(undated.unserved) {
                Some(lost @ 1..) => counted(lost, "visit"),
                _ => "visits of a higher priority".into(),
            }
        })
    }

    pub(super) fn shut_out(self, scenario: &Scenario, fix: Option<&DateFix>) -> String {
        let Some(DateFix { key, by }) = fix else {
            return "The dates leave no day for it, and no change of one date was found that would.".into();
        };
        let days = counted(*by, "day");
        let site = |name: &str| {
            scenario
                .sites()
                .find(|site| site.name == name)
                .map(|site| site.dates.clone())
                .unwrap_or_default()
        };
        let moved = |date: Option<Date>, by: i32| {
            let new = date
                .map(|date| days_after(date, by).to_string())
                .unwrap_or_default();
            format!(
                "{days} {}, on {new}",
                if by < 0 { "earlier" } else { "later" }
            )
        };
        let shorter = |old: u32| format!("{days} shorter, at {}", old - *by as u32);
        let aircraft = |index: &usize| scenario.aircraft(*index);
        let (word, owner, change) = match key {
            DateKey::OpenUntil(name) => (OPEN_UNTIL, name, moved(site(name).open.until, *by)),
            DateKey::OpenFrom(name) => (OPEN_FROM, name, moved(site(name).open.from, -by)),
            DateKey::StayDays(name) => (STAY_DAYS, name, shorter(site(name).stay_days)),
            DateKey::AfterDays(name) => (AFTER_DAYS, name, shorter(site(name).after_days)),
            DateKey::Until(index) => (
                UNTIL,
                &aircraft(index).name,
                moved(aircraft(index).hire.until, *by),
            ),
            DateKey::From(index) => (
                FROM,
                &aircraft(index).name,
                moved(aircraft(index).hire.from, -by),
            ),
            DateKey::WeeklyDuty(index) => {
                let hours =
                    aircraft(index).max_weekly_duty_hours.unwrap_or_default() + f64::from(*by);
                (
                    MAX_WEEKLY_DUTY,
                    &aircraft(index).name,
                    format!("{by} h longer, at {hours} h"),
                )
            }
            DateKey::Delivery(index) => {
                let delivery = &scenario.settings.deliveries[*index];
                return format!(
                    "Dates, not range: it would fit if the delivery to {} came {}.",
                    delivery.site,
                    moved(Some(delivery.date), -by)
                );
            }
        };
        // Some keys are words like "until", which would be read as a part of the sentence.
        let key = self
            .voice
            .either(format!("`{}`", word.name), self.word_for(&word));
        format!("Dates, not range: it would fit if {key} for {owner} were {change}.")
    }

    pub(super) fn date_fault(self, flight: usize, when: When, fault: &DateFault) -> String {
        let too_long = |what: String, hours: f64, limit: f64| {
            format!(
                "gives {what} {} h of duty, over the limit of {} h",
                clock((hours * 60.0).ceil() / 60.0),
                clock(limit)
            )
        };
        let rest = match fault {
            DateFault::NotHired { aircraft, hire } => format!(
                "is outside the dates of {aircraft}, which flies {}",
                range(*hire).unwrap_or_default()
            ),
            DateFault::Closed(site) => format!(
                "is outside the dates of {}, which is open {}",
                site.name,
                range(site.dates.open).unwrap_or_default()
            ),
            DateFault::LongDay {
                aircraft,
                hours,
                limit,
            } => too_long(format!("{aircraft} a day with"), *hours, *limit),
            DateFault::LongWeek {
                aircraft,
                hours,
                limit,
            } => too_long(format!("{aircraft} 7 days with"), *hours, *limit),
            DateFault::TooClose { events, days } => {
                let [earlier, later] = events.each_ref().map(|(site, haul, when)| {
                    let what = haul.map_or("visit to".into(), |haul: Haul| {
                        format!("{} of", haul.word())
                    });
                    format!("the {what} {} on {when}", site.name)
                });
                format!(
                    "is out of step: {later} must be at least {} after {earlier}",
                    counted(*days, "day")
                )
            }
            DateFault::Waits(site) => format!(
                "serves {}, which comes after {}, and that is not served",
                site.name,
                site.dates.after_site.as_deref().unwrap_or_default()
            ),
            DateFault::TooFresh { cache, lacking } => format!(
                "is {} short at {}: another aircraft's drums count only from the next day",
                self.fuel_up(*lacking),
                cache.name
            ),
        };
        format!("Flight {flight}, on {when}, {rest}.")
    }

    /// A warning for each delivery that is not counted on.
    pub fn remarks_on_deliveries(self, scenario: &Scenario) -> Vec<Diagnostic> {
        let doubtful = scenario
            .settings
            .deliveries
            .iter()
            .filter(|delivery| !scenario.counts_on(delivery));
        let remark = |delivery: &crate::model::Delivery| {
            let (site, date, drums) = (
                quoted(&delivery.site),
                When::Date(delivery.date),
                counted(delivery.drums, "drum"),
            );
            let (why, otherwise) = match Some(delivery.date) < scenario.today {
                true => (
                    "no tick says that it came",
                    ["give it a later date", "give it a later date"],
                ),
                false => (
                    "a count there rose, and may have them in it",
                    ["write no there", "press Not yet"],
                ),
            };
            Diagnostic::new(format!("the delivery of {drums} to {site}, due on {date}, is not counted on, since {why}")).fix(Wording::either(
                format!("if it came, write that date under Arrived on the workbook's Deliveries sheet. If not, {}", otherwise[0]),
                format!("if it came, press Arrived beside it, under Flights. If not, {}", otherwise[1]),
            ))
        };
        doubtful.map(remark).collect()
    }
}
