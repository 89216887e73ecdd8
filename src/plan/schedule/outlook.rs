//! What the weather may make of a plan: when it ends, which dates it meets, and what it costs.
//!
//! Its days are flown in order, each as soon as the weather and every rule allow. A deadline that is missed is counted, and the run goes on.

use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;
use jiff::civil::Date;

use crate::chance::Draw;
use crate::model::{Breach, DateRules, Day, Diary, Event, Site, Window, Work};
use crate::plan::{Flight, Plan};
use crate::units::Mass;

/// The shares of seasons that the likely and the late figures hold for.
const SHARES: [f64; 2] = [0.5, 0.9];
/// Seasons that are simulated: as many as come to so many flights, within limits.
const SIMULATED_FLIGHTS: usize = 150_000;
const FEWEST_RUNS: usize = 100;
const MOST_RUNS: usize = 4000;
/// After so many days a run takes every day as flyable, so that it ends.
const LONGEST_RUN: Day = 20_000;

/// An aircraft's `until`, or a site's `open_until`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Deadline {
    pub name: String,
    /// `None` for an aircraft.
    pub site: Option<Arc<Site>>,
    pub date: Date,
    pub chance: f64,
}

/// Chances are from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Outlook {
    pub flying_days: usize,
    /// By these dates it is finished with 50% and with 90% probability.
    pub likely_finish: Date,
    pub late_finish: Date,
    pub chance_by_end: f64,
    pub deadlines: Vec<Deadline>,
    /// What is still to be spent at those probabilities, where an idle day costs anything.
    pub bills: Option<[f64; 2]>,
}

impl Outlook {
    /// Exact, where nothing but the weather holds a flying day back.
    pub fn new(window: &Window, flying_days: usize) -> Self {
        let mut finishes = [None; 2];
        let mut chance_by_end = if flying_days == 0 { 1.0 } else { 0.0 };
        for (date, chance) in window
            .chances_of_having(flying_days)
            .take_while(|_| flying_days > 0)
        {
            for (finish, share) in finishes.iter_mut().zip(SHARES) {
                *finish = finish.or((chance >= share - 1e-12).then_some(date));
            }
            if date <= window.end {
                chance_by_end = chance;
            } else if finishes[1].is_some() {
                break;
            }
        }
        let [likely_finish, late_finish] = finishes.map(|finish| {
            finish.unwrap_or(if flying_days == 0 {
                window.start
            } else {
                Date::MAX
            })
        });
        Self {
            flying_days,
            likely_finish,
            late_finish,
            chance_by_end,
            deadlines: Vec::new(),
            bills: None,
        }
    }

    /// `None` with no `[season]`.
    pub fn of(plan: &Plan) -> Option<Self> {
        let scenario = &plan.scenario;
        let window = Window {
            start: scenario.first_date()?,
            ..scenario.calendar()
        };
        let days = plan.days();
        let mut outlook = Self::new(&window, days.len());
        let is_by_the_day = scenario
            .settings
            .fleet
            .iter()
            .any(|aircraft| aircraft.tariff.is_by_the_day());
        if days.is_empty() || !(is_by_the_day || scenario.has_date_rules()) {
            return Some(outlook);
        }

        let simulation = Simulation::new(plan, &window, days);
        let random = &mut Rng::with_seed(0);
        let count = (SIMULATED_FLIGHTS / plan.in_order().count()).clamp(FEWEST_RUNS, MOST_RUNS);
        let runs: Vec<Vec<Day>> = (0..count).map(|_| simulation.run(random)).collect();
        let chance_by = |plan_day: usize, date: Date| {
            runs.iter()
                .filter(|run| run[plan_day] <= simulation.rules.day(date))
                .count() as f64
                / count as f64
        };
        outlook.bills =
            is_by_the_day.then(|| quantiles(runs.iter().map(|run| simulation.bill(run))));
        outlook.deadlines = simulation
            .deadlines()
            .map(|(last, deadline)| Deadline {
                chance: chance_by(last, deadline.date),
                ..deadline
            })
            .collect();
        if scenario.has_date_rules() {
            let last = outlook.flying_days - 1;
            let finishes = quantiles(runs.iter().map(|run| f64::from(run[last])));
            [outlook.likely_finish, outlook.late_finish] =
                finishes.map(|day| simulation.rules.date(day as Day));
            outlook.chance_by_end = chance_by(last, window.end);
        }
        Some(outlook)
    }
}

fn quantiles(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    SHARES.map(|share| values[(share * values.len() as f64).ceil() as usize - 1])
}

struct Simulation<'a> {
    plan: &'a Plan,
    window: &'a Window,
    rules: DateRules,
    opening: Diary,
    /// The plan's days, each with the first day that its aircraft, its places and its deliveries allow.
    days: Vec<(Vec<&'a Flight>, Day)>,
    /// For each day of the week, from that of the rules' first day.
    is_day_off: [bool; 7],
}

impl<'a> Simulation<'a> {
    fn new(plan: &'a Plan, window: &'a Window, days: Vec<Vec<&'a Flight>>) -> Self {
        let scenario = &plan.scenario;
        let rules = DateRules::new(scenario, plan.in_order().filter_map(|flight| flight.date));
        let mut earliest: Vec<Day> = plan
            .in_order()
            .map(|flight| rules.span_of(&flight.itinerary).first)
            .collect();
        let mut has_started: Vec<bool> = (0..rules.crews.len())
            .map(|aircraft| scenario.work_done_by(aircraft).next().is_some())
            .collect();
        for flight in plan.in_order() {
            let is_first = !std::mem::replace(&mut has_started[flight.aircraft_index()], true);
            if let Some(date) = flight.date.filter(|_| is_first) {
                earliest[flight.number - 1] = earliest[flight.number - 1].max(rules.day(date));
            }
        }
        for ledger in &plan.ledgers {
            let mut arrivals: Vec<(Date, Mass)> = Vec::new();
            for entry in ledger {
                arrivals.extend(
                    entry
                        .arrival
                        .map(|date| (date, entry.movement.brought.fuel)),
                );
                // It waits for the last delivery that it cannot do without.
                let mut left = entry.left;
                let needed = arrivals.iter().rev().find(|&&(_, fuel)| {
                    left -= fuel;
                    left < Mass::ZERO
                });
                if let Some(&(date, _)) = needed.filter(|_| entry.movement.taken() > Mass::ZERO) {
                    earliest[entry.flight - 1] = earliest[entry.flight - 1].max(rules.day(date));
                }
            }
        }
        let with_earliest = |flights: Vec<&'a Flight>| {
            let first = flights
                .iter()
                .map(|flight| earliest[flight.number - 1])
                .fold(rules.left.first, Day::max);
            (flights, first)
        };
        Self {
            plan,
            window,
            opening: Diary::opening(scenario, &rules),
            days: days.into_iter().map(with_earliest).collect(),
            is_day_off: std::array::from_fn(|day| {
                window.days_off.contains(&rules.date(day as Day).weekday())
            }),
            rules,
        }
    }

    /// The day on which each of the plan's days is flown.
    fn run(&self, random: &mut Rng) -> Vec<Day> {
        let mut diary = self.opening.clone();
        let mut flown = Vec::with_capacity(self.days.len());
        let mut was_flyable = None;
        let mut day = self.rules.left.first;
        while let Some((flights, earliest)) = self.days.get(flown.len()) {
            if !self.is_day_off[day as usize % 7] {
                let is_flyable = *was_flyable.insert(
                    day > LONGEST_RUN || random.chance(self.window.chance_of_flying(was_flyable)),
                );
                if is_flyable && day >= *earliest && self.try_to_fly(&mut diary, flights, day) {
                    flown.push(day);
                }
            }
            day += 1;
        }
        flown
    }

    /// Enters them all, unless one must wait.
    fn try_to_fly(&self, diary: &mut Diary, flights: &[&Flight], day: Day) -> bool {
        for (index, flight) in flights.iter().enumerate() {
            // A day that breaks a rule by itself would wait for ever.
            let passes_with_time = |breach: Breach| match breach {
                Breach::LongWeek(_) => (day - 6..day)
                    .any(|earlier| diary.air_hours(flight.aircraft_index(), earlier) > 0.0),
                Breach::TooClose(spacing, other) => {
                    other < day
                        && flight
                            .itinerary
                            .calls
                            .iter()
                            .any(|&call| Event::of(call) == Some(spacing.later))
                }
                Breach::NotHired | Breach::Closed(_) | Breach::LongDay(_) => false,
            };
            if day <= LONGEST_RUN
                && diary
                    .breaches(&self.rules, flight.outing(), day)
                    .any(passes_with_time)
            {
                for flight in &flights[..index] {
                    diary.cancel(&self.rules, flight.outing(), day);
                }
                return false;
            }
            diary.enter(&self.rules, flight.outing(), day);
        }
        true
    }

    fn bill(&self, run: &[Day]) -> f64 {
        let scenario = &self.plan.scenario;
        let of_aircraft = |aircraft: usize| {
            let work = self.days.iter().zip(run).flat_map(|((flights, _), &day)| {
                let own = flights
                    .iter()
                    .filter(move |flight| flight.aircraft_index() == aircraft);
                own.map(move |flight| Work {
                    date: Some(self.rules.date(day)),
                    ..flight.work()
                })
            });
            scenario.to_spend_on(aircraft, work).total()
        };
        (0..scenario.settings.fleet.len()).map(of_aircraft).sum()
    }

    /// By date, each with the last of the plan's days that it bears on.
    fn deadlines(&self) -> impl Iterator<Item = (usize, Deadline)> {
        let mut last = BTreeMap::new();
        for (plan_day, (flights, _)) in self.days.iter().enumerate() {
            for flight in flights {
                let aircraft = flight.aircraft();
                let sites = flight
                    .itinerary
                    .places()
                    .map(|call| self.plan.scenario.site_of(call));
                let of_sites = sites.map(|site| (site.dates.open.until, &site.name, Some(site)));
                for (until, name, site) in
                    of_sites.chain([(aircraft.hire.until, &aircraft.name, None)])
                {
                    if let Some(date) = until {
                        last.insert((date, name, site.is_some()), (plan_day, site));
                    }
                }
            }
        }
        last.into_iter().map(|((date, name, _), (plan_day, site))| {
            (
                plan_day,
                Deadline {
                    name: name.clone(),
                    site: site.cloned(),
                    date,
                    chance: 0.0,
                },
            )
        })
    }
}
