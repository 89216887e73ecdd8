//! Checks a scenario's dates against each other and against the sites, once both are read.

use std::collections::HashMap;

use jiff::civil::Date;

use super::Entry;
use super::toml_section::Section;
use crate::error::{Diagnostic, choose_from, quoted};
use crate::keys::*;
use crate::model::{MOST_DATED_DAYS, Role, Settings, SiteDates, days_between, name_key};
use crate::wording::{Wording, naming};

/// The keys of an aircraft that need a calendar.
const OF_AIRCRAFT: [Key; 5] = [FROM, UNTIL, MAX_WEEKLY_DUTY, DAILY_MINIMUM, DAILY_FEE];

/// Where the keys are written that a fault may point to.
#[derive(Debug, Default)]
pub(super) struct DatePlaces {
    has_season: bool,
    end: Diagnostic,
    /// For each aircraft, those of [`OF_AIRCRAFT`].
    aircraft: Vec<[Diagnostic; 5]>,
    /// For each delivery, its site and its date.
    deliveries: Vec<[Diagnostic; 2]>,
}

impl DatePlaces {
    pub fn of(season: Option<&Section>, planes: &[Section], deliveries: &[Section]) -> Self {
        Self {
            has_season: season.is_some(),
            end: season
                .map(|season| season.place(END.name))
                .unwrap_or_default(),
            aircraft: planes
                .iter()
                .map(|plane| OF_AIRCRAFT.map(|key| plane.place(key.name)))
                .collect(),
            deliveries: deliveries
                .iter()
                .map(|entry| [DELIVERY_SITE, DELIVERY_DATE].map(|key| entry.place(key.name)))
                .collect(),
        }
    }
}

/// One use of the calendar: where it is written, its key, and its date if it is one.
type Use = (Diagnostic, Key, Option<Date>);

/// Gives each `after_site` and each delivery its site's own name, and returns the faults.
pub(super) fn settle(
    settings: &mut Settings,
    places: &DatePlaces,
    entries: &mut [Entry],
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    if settings.example_aircraft && !places.has_season {
        warnings.extend(drop_dates(entries));
    }
    let mut faults = settle_prerequisites(entries);
    faults.extend(entries.iter().filter_map(site_fault));
    faults.extend(calendar_faults(
        settings,
        places,
        &uses(settings, places, entries),
    ));
    for (delivery, [place, _]) in settings.deliveries.iter_mut().zip(&places.deliveries) {
        let caches = || {
            entries
                .iter()
                .map(|entry| &entry.site)
                .filter(|site| matches!(site.role, Role::Cache | Role::Candidate))
        };
        match caches().find(|site| name_key(&site.name) == name_key(&delivery.site)) {
            Some(site) => delivery.site.clone_from(&site.name),
            None => {
                let fault = place.saying(format!(
                    "the delivery is to {}, which is not a cache or a candidate",
                    quoted(&delivery.site)
                ));
                faults.push(fault.fix(choose_from(
                    &delivery.site,
                    caches().map(|site| site.name.as_str()),
                )));
            }
        }
    }
    settings
        .deliveries
        .sort_by(|a, b| (a.date, &a.site, a.drums).cmp(&(b.date, &b.site, b.drums)));
    faults
}

fn add_season() -> Wording {
    Wording::either(
        "add [season] to the scenario, with its start, end and flying_days",
        "fill in Dates under Settings",
    )
}

/// A bare site list has no season to date its flights by.
fn drop_dates(entries: &mut [Entry]) -> Option<Diagnostic> {
    let warning =
        Diagnostic::new("the sites' dates are not kept to, since the season has no dates")
            .fix(add_season());
    let warning = entries
        .iter()
        .find(|entry| entry.site.has_dates())?
        .about(warning);
    for entry in entries {
        entry.site.dates = SiteDates::default();
    }
    Some(warning)
}

fn site_fault(entry: &Entry) -> Option<Diagnostic> {
    let (dates, name) = (&entry.site.dates, quoted(&entry.site.name));
    let fault = match dates.open.from.zip(dates.open.until) {
        Some((from, until)) if until < from => Diagnostic::new(format!(
            "{name} closes on {until}, before it opens on {from}"
        ))
        .fix(naming!(
            "correct its {} or its {}, and check their years",
            OPEN_FROM,
            OPEN_UNTIL
        )),
        _ if dates.after_days > 0 && dates.after_site.is_none() => Diagnostic::new(naming!(
            "{name} has {}, and no site to count them from",
            AFTER_DAYS
        ))
        .fix(naming!(
            "name that site under {}, or clear the days",
            AFTER_SITE
        )),
        _ => {
            let days = Some(dates.stay_days.max(dates.after_days))
                .filter(|&days| days > MOST_DATED_DAYS as u32)?;
            Diagnostic::new(format!(
                "{name} waits {days} days; the limit is {MOST_DATED_DAYS}"
            ))
            .fix(naming!("check its {} and its {}", STAY_DAYS, AFTER_DAYS))
        }
    };
    Some(entry.about(fault))
}

fn settle_prerequisites(entries: &mut [Entry]) -> Vec<Diagnostic> {
    if entries
        .iter()
        .all(|entry| entry.site.dates.after_site.is_none())
    {
        return Vec::new();
    }
    let points = || {
        entries
            .iter()
            .enumerate()
            .filter(|(_, entry)| entry.site.role == Role::Research)
    };
    let by_name: HashMap<String, usize> = points()
        .map(|(index, entry)| (name_key(&entry.site.name), index))
        .collect();
    let mut faults = Vec::new();
    let mut before = vec![None; entries.len()];
    for (index, entry) in points() {
        let Some(wanted) = &entry.site.dates.after_site else {
            continue;
        };
        before[index] = by_name.get(&name_key(wanted)).copied();
        if before[index].is_none() && faults.len() < 50 {
            let wanted_name = quoted(wanted);
            let fault = Diagnostic::new(naming!(
                "under {}, {wanted_name} is not a research point or a camp",
                AFTER_SITE
            ));
            faults.push(entry.about(fault.fix(choose_from(
                wanted,
                points().map(|(_, entry)| entry.site.name.as_str()),
            ))));
        }
    }
    for circle in circles(&before) {
        let names: Vec<String> = circle
            .iter()
            .take(12)
            .chain(&circle[..1])
            .map(|&index| quoted(&entries[index].site.name))
            .collect();
        let names = names.join(" after ");
        let fault = Diagnostic::new(naming!("{} goes in a circle: {names}", AFTER_SITE));
        faults.push(entries[circle[0]].about(fault.fix(naming!(
            "clear {} for the site that comes first",
            AFTER_SITE
        ))));
    }
    for (index, before) in before.into_iter().enumerate() {
        if let Some(before) = before {
            entries[index].site.dates.after_site = Some(entries[before].site.name.clone());
        }
    }
    faults
}

/// Each index has at most one `before` it, so one walk from each finds every circle once.
fn circles(before: &[Option<usize>]) -> Vec<Vec<usize>> {
    let mut walked_from = vec![None; before.len()];
    let mut circles = Vec::new();
    for start in 0..before.len() {
        let mut path = Vec::new();
        let mut next = Some(start);
        while let Some(index) = next.filter(|&index| walked_from[index].is_none()) {
            walked_from[index] = Some(start);
            path.push(index);
            next = before[index];
        }
        if let Some(place) = path.iter().position(|&index| Some(index) == next) {
            circles.push(path.split_off(place));
        }
    }
    circles
}

fn uses(settings: &Settings, places: &DatePlaces, entries: &[Entry]) -> Vec<Use> {
    let mut uses = Vec::new();
    for (aircraft, places) in settings.fleet.iter().zip(&places.aircraft) {
        let given = [
            aircraft.hire.from.map(Some),
            aircraft.hire.until.map(Some),
            aircraft.max_weekly_duty_hours.map(|_| None),
            (aircraft.tariff.daily_minimum_hours > 0.0).then_some(None),
            aircraft.tariff.daily_fee.as_ref().map(|_| None),
        ];
        let keyed = places.iter().cloned().zip(OF_AIRCRAFT).zip(given);
        uses.extend(keyed.filter_map(|((place, key), date)| Some((place, key, date?))));
    }
    let deliveries = settings.deliveries.iter().zip(&places.deliveries);
    uses.extend(
        deliveries
            .map(|(delivery, [_, place])| (place.clone(), DELIVERY_DATE, Some(delivery.date))),
    );
    for entry in entries.iter().filter(|entry| entry.site.has_dates()) {
        for key in [OPEN_FROM, OPEN_UNTIL, STAY_DAYS, AFTER_SITE] {
            let place = || entry.about(Diagnostic::default());
            match key.stated(Subject::Site(&entry.site)) {
                Some(Stated::Date(date)) => uses.push((place(), key, Some(date))),
                Some(_) => uses.push((place(), key, None)),
                None => {}
            }
        }
    }
    uses
}

/// A scenario that uses no date has none of these, however long its season.
fn calendar_faults(settings: &Settings, places: &DatePlaces, uses: &[Use]) -> Vec<Diagnostic> {
    let Some((first_place, first_key, _)) = uses.first() else {
        return Vec::new();
    };
    let Some(window) = &settings.window else {
        let fault = first_place
            .saying(naming!("{} needs the dates of the season", *first_key))
            .fix(add_season());
        return Vec::from_iter((!places.has_season).then_some(fault));
    };
    let mut faults = Vec::new();
    for aircraft in settings
        .fleet
        .iter()
        .filter(|aircraft| aircraft.max_duty_hours.is_none())
    {
        let name = quoted(&aircraft.name);
        let fault = first_place.saying(naming!(
            "{} needs the length of a day, and {name} has none",
            *first_key
        ));
        faults.push(fault.fix(naming!("give it a {}, like \"13 h\"", MAX_DUTY_TIME)));
    }
    // A date that only ends something may be as late as it likes.
    let starts = uses
        .iter()
        .filter(|(_, key, _)| ![UNTIL, OPEN_UNTIL].contains(key));
    for (place, key, date) in starts.chain([&(places.end.clone(), END, Some(window.end))]) {
        let Some((date, days)) = date.map(|date| (date, days_between(window.start, date))) else {
            continue;
        };
        if days > MOST_DATED_DAYS {
            let fault = place.saying(naming!("{} is {date}, {days} days after the season starts; with dates, the limit is {MOST_DATED_DAYS}", *key));
            faults.push(fault.fix("check its year, or plan one season at a time"));
        }
    }
    faults
}
