//! The rules of dates and the bill, stated again. They share nothing with the product.

use std::collections::BTreeMap;

use jiff::ToSpan;
use jiff::civil::Date;
use serde_json::Value;

use crate::desk::{Desk, list, number};
use crate::replay::{assert_can_be_flown, date_of, in_order, name};
use crate::world::{Plane, Site, World, date, figure};

const HOURS_ROUNDING: f64 = 1e-3;
const DAYS_LOOKED_AT: usize = 800;

pub fn days_from(first: Date, last: Date) -> i32 {
    (last - first).get_days()
}

fn is_within(day: Date, from: Option<Date>, until: Option<Date>) -> bool {
    from.is_none_or(|from| from <= day) && until.is_none_or(|until| day <= until)
}

pub fn is_open(site: &Site, day: Date) -> bool {
    is_within(day, site.date("open_from"), site.date("open_until"))
}

pub fn is_hired(plane: Plane, day: Date) -> bool {
    is_within(day, date(plane.0, "from"), date(plane.0, "until"))
}

/// Each working day, and whether it is a flying day.
pub fn working_days(world: &World) -> Vec<(Date, bool)> {
    let season = &world.scenario["season"];
    let percent = figure(season, "flying_days").unwrap() as u32;
    let days_off = season
        .get("days_off")
        .map(ToString::to_string)
        .unwrap_or_default();
    let all = date(season, "start")
        .unwrap()
        .series(1.day())
        .take(DAYS_LOOKED_AT);
    let working = all.filter(|day| !days_off.contains(&format!("{:?}", day.weekday())));
    working
        .zip(1_u32..)
        .map(|(day, count)| {
            (
                day,
                (count * percent).div_ceil(100) > ((count - 1) * percent).div_ceil(100),
            )
        })
        .collect()
}

/// `days` has the duty hours of each date.
pub fn keeps_duty(plane: Plane, days: &BTreeMap<Date, f64>) -> bool {
    days.iter().all(|(&day, &duty)| {
        let week: f64 = days.range(day - 6.days()..=day).map(|(_, duty)| duty).sum();
        duty <= plane.limit("max_duty_time") + HOURS_ROUNDING
            && week <= plane.limit("max_weekly_duty") + HOURS_ROUNDING
    })
}

/// One aircraft's bill without its fuel. `days` has its hours in the air on each date that it flies.
pub fn charter(plane: Plane, days: &BTreeMap<Date, f64>, legs: usize) -> f64 {
    let (Some(first), Some(last)) = (days.keys().next(), days.keys().next_back()) else {
        return 0.0;
    };
    let of_day = |day: Date| {
        let billed = days
            .get(&day)
            .copied()
            .unwrap_or(0.0)
            .max(plane.get("daily_minimum"));
        plane.get("daily_fee") + billed * plane.get("hourly_cost")
    };
    let hire = first.series(1.day()).take_while(|day| day <= last);
    hire.map(of_day).sum::<f64>() + legs as f64 * plane.get("landing_fee")
}

/// The scenario's `fuel_price` must be for a pound.
pub fn bill(world: &World, plan: &Value) -> f64 {
    let of_aircraft = |(aircraft, plane): (&str, Plane)| {
        let (mut days, mut legs) = (BTreeMap::new(), 0);
        for flight in in_order(plan)
            .into_iter()
            .filter(|flight| flight["aircraft"] == aircraft)
        {
            for leg in list(&flight["legs"]) {
                let (_, hours) = plane.leg(
                    world.site(&leg["from"]),
                    world.site(&leg["to"]),
                    world.get("headwind"),
                );
                *days.entry(date_of(flight)).or_default() += hours;
                legs += 1;
            }
        }
        charter(plane, &days, legs)
    };
    world.fleet().into_iter().map(of_aircraft).sum::<f64>()
        + number(&plan["total_fuel_lb"]) * world.get("fuel_price")
}

/// Replays a plan of the desk's scenario.toml, and holds it to every date.
pub fn assert_keeps_its_dates(desk: &Desk, plan: &Value) {
    assert_can_be_flown(desk, plan);
    let world = World::of(desk);
    let flights = in_order(plan);
    assert!(flights.is_sorted_by_key(|flight| date_of(flight)));
    let working = working_days(&world);
    for flight in &flights {
        let day = date_of(flight);
        let legs = list(&flight["legs"]);
        let sites: Vec<&Site> = legs
            .iter()
            .flat_map(|leg| [&leg["from"], &leg["to"]])
            .map(|it| world.site(it))
            .collect();
        assert!(
            is_hired(world.plane(flight), day) && sites.iter().all(|site| is_open(site, day)),
            "{flight}"
        );
        let has_no_flying_day = |site: &&Site| {
            !working
                .iter()
                .any(|&(day, flies)| flies && is_open(site, day))
        };
        let (_, is_flying_day) = working.iter().find(|(own, _)| *own == day).unwrap();
        assert!(
            *is_flying_day || sites.iter().any(has_no_flying_day),
            "{flight}"
        );
    }
    for (aircraft, plane) in world.fleet() {
        let mut days = BTreeMap::new();
        for flight in flights
            .iter()
            .filter(|flight| flight["aircraft"] == aircraft)
        {
            *days
                .entry(date_of(flight))
                .or_insert(-plane.get("refuel_time")) +=
                plane.get("refuel_time") + number(&flight["duty_hours"]);
        }
        assert!(keeps_duty(plane, &days), "{aircraft} works {days:?}");
    }
    for (point, site) in world.sites.iter().filter(|(_, site)| site.is("research")) {
        assert_keeps_its_gaps(&flights, point, site);
    }
}

/// The dates of a point's visits or a camp's put-ins, and those of its pull-outs.
fn calls_at(flights: &[&Value], point: &str) -> (Vec<Date>, Vec<Date>) {
    let calls = flights.iter().filter(|flight| {
        list(&flight["legs"])
            .iter()
            .any(|leg| name(&leg["to"]) == point)
    });
    let (out, rest): (Vec<&Value>, Vec<&Value>) =
        calls.partition(|flight| flight["pull_out_lb"].as_f64() > Some(0.0));
    (
        rest.into_iter().map(date_of).collect(),
        out.into_iter().map(date_of).collect(),
    )
}

fn assert_keeps_its_gaps(flights: &[&Value], point: &str, site: &Site) {
    let days = |column: &str| site.figure(column).unwrap_or(0.0) as i32;
    let (visits, pull_outs) = calls_at(flights, point);
    if let (Some(&put_in), Some(&pull_out)) = (visits.last(), pull_outs.first()) {
        assert!(
            days_from(put_in, pull_out) >= days("stay_days").max(1),
            "{point} leaves early"
        );
    } else if site.text("put_in_lb").is_none() {
        assert!(
            visits
                .windows(2)
                .all(|pair| days_from(pair[0], pair[1]) >= days("stay_days")),
            "{point}"
        );
    }
    let Some(earlier) = site.text("after_site") else {
        return;
    };
    let (its_visits, its_pull_outs) = calls_at(flights, earlier);
    for &visit in &visits {
        assert!(
            days_from(*its_visits.last().unwrap(), visit) >= days("after_days").max(1),
            "{point} comes early"
        );
        assert!(
            its_pull_outs.iter().all(|&pull_out| visit < pull_out),
            "{point} comes after the pull-out"
        );
    }
}
