//! Which date to change, and by how much, for a visit that the dates shut out. Each change is tried.

use std::time::Duration;

use jiff::civil::Date;
use rayon::prelude::*;

use super::{Cause, Plan};
use crate::model::{Itinerary, Objective, Scenario, Site, days_after};
use crate::solve::Budget;
use crate::solve::dated::{DatedProblem, Search};

/// The changes that are tried, in days or in hours.
const AMOUNTS: [i32; 14] = [1, 2, 3, 4, 5, 6, 7, 10, 14, 21, 28, 42, 60, 120];
/// Only so many of the points that are left out have their own dates tried.
const MOST_POINTS: usize = 30;
/// With more flights than this, a trial only adds visits, and does not search.
const MOST_FLIGHTS_TO_SEARCH: usize = 60;
/// How far past the time limit a trial may start.
const GRACE: Duration = Duration::from_millis(150);

/// A key that could be eased. Aircraft and deliveries are known by their indices, and sites by their names.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum DateKey {
    OpenUntil(String),
    OpenFrom(String),
    StayDays(String),
    AfterDays(String),
    Until(usize),
    From(usize),
    Delivery(usize),
    WeeklyDuty(usize),
}

/// `by` is in days, or for a week's duty in hours.
#[derive(Clone, Debug)]
pub(crate) struct DateFix {
    pub key: DateKey,
    pub by: i32,
}

impl DateKey {
    /// Those of `site` that limit anything, each with the most that it can be eased by.
    fn of_site(scenario: &Scenario, site: &Site) -> impl Iterator<Item = (Self, i32)> + use<> {
        let (name, dates) = (|| site.name.clone(), &site.dates);
        let keys = [
            (
                Self::OpenUntil(name()),
                dates.open.until.map_or(0, |_| i32::MAX),
            ),
            (
                Self::OpenFrom(name()),
                days_since_today(scenario, dates.open.from),
            ),
            (Self::StayDays(name()), dates.stay_days as i32),
            (Self::AfterDays(name()), dates.after_days as i32 - 1),
        ];
        keys.into_iter()
    }

    /// Those that may shut out any point.
    fn shared(scenario: &Scenario) -> impl Iterator<Item = (Self, i32)> {
        let of_aircraft = scenario.fleet().flat_map(|(index, aircraft, _)| {
            [
                (
                    Self::Until(index),
                    aircraft.hire.until.map_or(0, |_| i32::MAX),
                ),
                (
                    Self::From(index),
                    days_since_today(scenario, aircraft.hire.from),
                ),
                (
                    Self::WeeklyDuty(index),
                    aircraft.max_weekly_duty_hours.map_or(0, |_| 42),
                ),
            ]
        });
        let deliveries = scenario.settings.deliveries.iter().enumerate();
        let depots = scenario.caches.iter().chain([&scenario.home]);
        of_aircraft
            .chain(deliveries.map(|(index, delivery)| {
                (
                    Self::Delivery(index),
                    days_since_today(scenario, Some(delivery.date)),
                )
            }))
            .chain(depots.flat_map(|site| Self::of_site(scenario, site)))
    }
}

fn days_since_today(scenario: &Scenario, date: Option<Date>) -> i32 {
    scenario
        .first_date()
        .zip(date)
        .map_or(0, |(today, date)| crate::model::days_between(today, date))
}

impl DateFix {
    pub fn applied_to(&self, scenario: &Scenario) -> Scenario {
        let by = self.by;
        let shift = |date: &mut Option<Date>, days| *date = date.map(|date| days_after(date, days));
        let sites = scenario.changing_sites(|site| match &self.key {
            DateKey::OpenUntil(name) if *name == site.name => shift(&mut site.dates.open.until, by),
            DateKey::OpenFrom(name) if *name == site.name => shift(&mut site.dates.open.from, -by),
            DateKey::StayDays(name) if *name == site.name => site.dates.stay_days -= by as u32,
            DateKey::AfterDays(name) if *name == site.name => site.dates.after_days -= by as u32,
            _ => {}
        });
        sites.changing(|settings| match self.key {
            DateKey::Until(index) => shift(&mut settings.fleet[index].hire.until, by),
            DateKey::From(index) => shift(&mut settings.fleet[index].hire.from, -by),
            DateKey::Delivery(index) => {
                settings.deliveries[index].date = days_after(settings.deliveries[index].date, -by)
            }
            DateKey::WeeklyDuty(index) => settings.fleet[index]
                .max_weekly_duty_hours
                .iter_mut()
                .for_each(|hours| *hours += f64::from(by)),
            _ => {}
        })
    }
}

struct Trials<'a> {
    scenario: Scenario,
    problem: DatedProblem,
    flights: Vec<Itinerary>,
    /// For each point, the visits that the plan leaves out.
    lacking: Vec<u32>,
    budget: &'a Budget,
}

impl Trials<'_> {
    /// The visits that each point lacks after `fix`.
    fn lacking_after(&self, fix: &DateFix) -> Option<Vec<u32>> {
        (!self.budget.is_spent()).then_some(())?;
        let problem = self.problem.redated(&fix.applied_to(&self.scenario));
        let mut search = Search::new(&problem);
        search.start_from(&self.flights, self.budget);
        if self.flights.len() <= MOST_FLIGHTS_TO_SEARCH
            && search
                .lacking()
                .is_some_and(|lacking| lacking.iter().any(|&visits| visits > 0))
        {
            search.improve(1, None, self.budget);
        }
        search.lacking()
    }

    /// The least change of `key` for each point that it lets in.
    ///
    /// More days go to the higher priorities first, and to any of its own. So the change must let in all of those that it ever could.
    fn fixes(&self, key: &DateKey, most: i32) -> Vec<(usize, DateFix)> {
        let mut amounts: Vec<i32> = AMOUNTS.iter().map(|&amount| amount.min(most)).collect();
        amounts.dedup();
        let fix = |index: usize| DateFix {
            key: key.clone(),
            by: amounts[index],
        };
        let mut known = vec![None; amounts.len()];
        let mut lacking_after = |index: usize| {
            known[index]
                .get_or_insert_with(|| self.lacking_after(&fix(index)))
                .clone()
        };
        let Some(at_most) = lacking_after(amounts.len() - 1) else {
            return Vec::new();
        };
        let points = &self.scenario.points;
        let mut fixes = Vec::new();
        for point in (0..points.len()).filter(|&point| at_most[point] < self.lacking[point]) {
            let rivals = || {
                (0..points.len())
                    .filter(|&other| points[other].urgency() <= points[point].urgency())
            };
            let left_out = |lacking: &[u32]| rivals().map(|other| lacking[other]).sum::<u32>();
            let is_enough = |lacking: Vec<u32>| {
                lacking[point] < self.lacking[point] && left_out(&lacking) <= left_out(&at_most)
            };
            if left_out(&at_most) < left_out(&self.lacking) {
                let indices: Vec<usize> = (0..amounts.len() - 1).collect();
                fixes.push((
                    point,
                    fix(indices
                        .partition_point(|&index| !lacking_after(index).is_some_and(is_enough))),
                ));
            }
        }
        fixes
    }
}

impl Plan {
    pub(super) fn with_dates_tried(mut self, budget: &Budget) -> Self {
        let scenario = &self.scenario;
        let shut_out: Vec<&Site> = self
            .unserved
            .iter()
            .filter(|it| matches!(it.cause, Cause::Dates(_)))
            .map(|it| &*it.point)
            .collect();
        if shut_out.is_empty() {
            return self;
        }
        let by_fuel = scenario.changing(|settings| settings.objective = Objective::Fuel);
        let flights: Vec<Itinerary> = self
            .in_order()
            .map(|flight| flight.itinerary.clone())
            .collect();
        let locks: Vec<Itinerary> = flights
            .iter()
            .filter(|flight| flight.is_locked)
            .cloned()
            .collect();
        let trials = Trials {
            problem: DatedProblem::new(&by_fuel, &locks),
            lacking: scenario
                .points
                .iter()
                .map(|point| point.visits.saturating_sub(self.visits_to(point)))
                .collect(),
            scenario: by_fuel,
            flights,
            budget: &budget.silent().with_grace(GRACE),
        };
        let before = |site: &Site| {
            Some(&*scenario.points[scenario.point_called(site.dates.after_site.as_ref()?)?])
        };
        let own = shut_out
            .iter()
            .take(MOST_POINTS)
            .flat_map(|&site| [Some(site), before(site)])
            .flatten();
        let mut keys: Vec<(DateKey, i32)> = Vec::new();
        for key in own
            .flat_map(|site| DateKey::of_site(scenario, site))
            .chain(DateKey::shared(scenario))
        {
            if key.1 > 0 && !keys.contains(&key) {
                keys.push(key);
            }
        }
        let fixes: Vec<(usize, DateFix)> = keys
            .par_iter()
            .flat_map_iter(|(key, most)| trials.fixes(key, *most))
            .collect();
        for left_out in &mut self.unserved {
            let own = fixes
                .iter()
                .filter(|(point, _)| self.scenario.points[*point].name == left_out.point.name);
            if let Cause::Dates(fix) = &mut left_out.cause {
                // A crew's limit is the last thing to ease.
                *fix = own
                    .map(|(_, fix)| fix)
                    .min_by_key(|fix| (matches!(fix.key, DateKey::WeeklyDuty(_)), fix.by))
                    .cloned();
            }
        }
        self
    }
}
