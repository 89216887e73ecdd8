//! The order of flying, the days, and planning again.

use jiff::civil::{Weekday, date};

use super::wider::MEDIUM;
use super::*;
use crate::measure::Cost;
use crate::model::Window;
use crate::model::{FlightReport, Flown, Log, LogEntry, Report};
use crate::testing::season::wider_season;

/// Whether every flight finds its fuel and every day keeps to its limit. Drums from another aircraft count from the next day.
fn can_be_flown(scenario: &Scenario, days: &[Vec<&Flight>]) -> bool {
    let (drum, all) = (scenario.settings.drum.fuel, days.concat());
    let mut flown = 0;
    days.iter().all(|today| {
        let yesterday = flown;
        today.iter().all(|flight| {
            flown += 1;
            let own = today
                .iter()
                .filter(|other| other.aircraft_index() == flight.aircraft_index());
            let hours = own
                .map(|other| other.duty_hours + flight.aircraft().refuel_hours)
                .sum::<f64>()
                - flight.aircraft().refuel_hours;
            let left = |cache: &Site| {
                let change = |(index, other): (usize, &&Flight)| {
                    let drums = |site: &Site| {
                        other
                            .delivery()
                            .as_ref()
                            .filter(|_| site.name == cache.name)
                            .map_or(Mass::ZERO, |it| drum * it.1)
                    };
                    let counts =
                        index < yesterday || other.aircraft_index() == flight.aircraft_index();
                    let drawn: Mass = other
                        .draws()
                        .filter(|(site, _)| site.name == cache.name)
                        .map(|(_, draw)| draw)
                        .sum();
                    (
                        other.aircraft_index(),
                        index,
                        if counts {
                            drums(other.point())
                        } else {
                            Mass::ZERO
                        } - drums(other.base())
                            - drawn,
                        drums(other.point()),
                    )
                };
                // Another aircraft may live on what it brought itself today.
                let changes: Vec<_> = all[..flown].iter().enumerate().map(change).collect();
                let of = |aircraft: usize| {
                    changes.iter().filter(move |it| {
                        it.0 == aircraft && it.1 >= yesterday && aircraft != flight.aircraft_index()
                    })
                };
                let spared = (0..scenario.settings.fleet.len()).map(|it| {
                    of(it)
                        .map(|it| it.3)
                        .sum::<Mass>()
                        .min(of(it).map(|it| it.2.abs()).sum())
                });
                scenario.stock(cache) + changes.iter().map(|it| it.2).sum() + spared.sum()
            };
            hours <= flight.aircraft().max_duty_hours.unwrap_or(f64::INFINITY) + 1e-6
                && flight
                    .draws()
                    .all(|(site, _)| site.has_bulk_fuel() || left(site) >= Mass::ZERO)
        })
    })
}

#[test]
fn replayed_in_order_no_cache_runs_dry_and_no_day_is_too_long() {
    for seed in 0..150 {
        let scenario = wider_season(
            seed,
            Size {
                visits: 14,
                ..MEDIUM
            },
        );
        let plan = solve_network(
            &Network::new(&scenario),
            &Options::default(),
            &Budget::default().rounds(1),
        )
        .unwrap();
        let days = Some(plan.days())
            .filter(|days| !days.is_empty())
            .unwrap_or_else(|| plan.in_order().map(|flight| vec![flight]).collect());
        assert!(can_be_flown(&scenario, &days), "seed {seed}");
        assert!(
            plan.in_order()
                .map(Flight::number)
                .eq(1..=days.concat().len()),
            "seed {seed}"
        );
        let research = plan.in_order().filter(|flight| flight.delivery().is_none());
        assert!(
            !plan.days().is_empty() || research.map(Flight::urgency).is_sorted(),
            "seed {seed}"
        );
    }
}

/// Whether the `waiting` flights can follow `days` within `most` days in all.
fn fits<'a>(
    scenario: &Scenario,
    days: &[Vec<&'a Flight>],
    waiting: &[&'a Flight],
    most: usize,
) -> bool {
    let next = |(at, is_new_day): (usize, bool)| {
        let mut days = days.to_vec();
        days.extend((is_new_day || days.is_empty()).then(Vec::new));
        days.last_mut().unwrap().push(waiting[at]);
        days.len() <= most
            && can_be_flown(scenario, &days)
            && fits(
                scenario,
                &days,
                &[&waiting[..at], &waiting[at + 1..]].concat(),
                most,
            )
    };
    waiting.is_empty()
        || (0..waiting.len())
            .flat_map(|at| [(at, false), (at, true)])
            .any(next)
}

#[test]
fn one_aircraft_takes_no_more_days_than_brute_force() {
    let mut shared_days = 0;
    for seed in (0..200).step_by(2) {
        let scenario = wider_season(seed, Size::SMALL)
            .changing(|settings| settings.fleet[0].max_duty_hours = Some(14.0));
        let plan = plan_by(&scenario, Method::Optimal);
        let (flights, days) = (plan.in_order().collect::<Vec<_>>(), plan.days().len());
        if (1..=7).contains(&flights.len()) {
            assert!(!fits(&scenario, &[], &flights, days - 1), "seed {seed}");
            shared_days += flights.len() - days;
        }
    }
    assert!(shared_days > 40, "{shared_days}");
}

#[test]
fn the_chance_and_the_dates_agree_with_a_simulation() {
    const SEASONS: usize = 20_000;
    let random = &mut fastrand::Rng::with_seed(1);
    for (flying_days, flyable) in [(1, 0.05), (11, 0.3), (25, 0.45), (50, 0.9), (57, 1.0)] {
        let window = Window {
            start: date(2026, 11, 20),
            end: date(2027, 1, 25),
            flyable,
            persistence: 0.0,
            days_off: vec![Weekday::Sunday],
        };
        let finish = |_| {
            let dates = std::iter::successors(Some(window.start), |date| date.tomorrow().ok());
            dates
                .filter(|date| date.weekday() != Weekday::Sunday && random.f64() < flyable)
                .nth(flying_days - 1)
                .unwrap()
        };
        let (finishes, outlook) = (
            (0..SEASONS).map(finish).collect::<Vec<_>>(),
            Outlook::new(&window, flying_days),
        );
        let by = |date| {
            finishes.iter().filter(|&&finish| finish <= date).count() as f64 / SEASONS as f64
        };
        assert!(
            (by(window.end) - outlook.chance_by_end).abs() < 0.015,
            "{outlook:?}"
        );
        for (date, share) in [(outlook.likely_finish, 0.5), (outlook.late_finish, 0.9)] {
            assert!(
                by(date) > share - 0.015 && by(date.yesterday().unwrap()) < share + 0.015,
                "{outlook:?}"
            );
        }
    }
}

#[test]
fn flying_some_flights_and_planning_again_never_costs_more() {
    for (seed, scenario) in (0..60).flat_map(|seed| {
        [
            (seed, season(seed, MEDIUM)),
            (seed, wider_season(seed, MEDIUM)),
        ]
    }) {
        let plan = plan_by(&scenario, Method::Optimal);
        let flown: Vec<&Flight> = plan.in_order().take(1 + seed as usize % 5).collect();
        let entry = |flight: &&Flight| LogEntry {
            key: flight.number.to_string(),
            report: Report::Flight(FlightReport::of(&flight.itinerary)),
            date: None,
            is_withdrawn: false,
            is_carried: false,
            history: Default::default(),
            flown: Some(Flown {
                itinerary: flight.itinerary.clone(),
                over: Vec::new(),
                taken_back: None,
                back_haul: Mass::ZERO,
            }),
            place: Default::default(),
        };
        let log = Log {
            opening: scenario.clone(),
            entries: flown.iter().map(entry).collect(),
            current: None,
            next_id: 1,
            past: Default::default(),
        };
        let (rest, faults) = rest_of_season(&scenario, log);
        let again = plan_by(&rest, Method::Optimal);
        assert!(
            faults.is_empty()
                && [&plan, &again]
                    .iter()
                    .all(|it| it.status() == Status::Optimal),
            "seed {seed}"
        );
        let served = flown
            .iter()
            .flat_map(|it| it.points())
            .chain(again.flights().iter().flat_map(Flight::points));
        let in_all = rank_of(
            &scenario,
            served.filter_map(|point| scenario.point_called(&point.name)),
            Cost::of_burning(again.total_fuel() + flown.iter().map(|it| it.fuel()).sum()),
        );
        assert!(!plan.rank().is_clearly_before(in_all), "seed {seed}");
    }
}
