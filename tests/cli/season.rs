//! The order of flying, the dates, and planning again mid-season.

use crate::desk::{Desk, assert_pounds, assert_says, list, number, sample, unzipped};

const SEASON: &str = "[season]\nstart = 2026-11-20\nend = \"2026-12-15\"\nflying_days = \"45%\"\ndays_off = [\"Sunday\"]\n[drum]";

/// With the pack's table of every flight, as days.csv.
fn planned(name: &str) -> (Desk, serde_json::Value) {
    let desk = Desk::holding(&sample(name));
    let plan = desk.json(&["plan", "scenario.toml", "-o", "pack.zip", "-o", "plan.xlsx"]);
    desk.write(
        "days.csv",
        unzipped(&desk.bytes("pack.zip"))
            .into_iter()
            .find(|it| it.0 == "inputs/days.csv")
            .unwrap()
            .1,
    );
    (desk, plan)
}

#[test]
fn when_the_hours_run_out_the_first_priority_is_served() {
    let (desk, plan) = planned("ross-hours");
    let sites = desk.text("sites.csv");
    let first: Vec<&str> = sites
        .lines()
        .filter(|row| row.ends_with(",1"))
        .map(|row| row.split(',').next().unwrap())
        .collect();
    assert!(
        first.len() == 5
            && list(&plan["unreachable"])
                .iter()
                .all(|it| !first.contains(&it["site"].as_str().unwrap()))
    );
    assert_says(
        &plan["unreachable"].to_string(),
        &["Hours, not range: about", "more in season_hours"],
    );
}

#[test]
fn a_season_has_dates_and_a_chance() {
    let desk = Desk::holding(&sample("ross-flights"));
    desk.edit("scenario.toml", "[drum]", SEASON);
    let season = &desk.json(&["plan", "scenario.toml"])["season"];
    assert!(
        season["likely_finish"].as_str() < season["late_finish"].as_str()
            && (0.1..0.9).contains(&number(&season["chance_by_end"]))
    );
    assert_says(
        &desk.ok(&["plan", "scenario.toml"]),
        &["% chance of finishing by 15 December. Likely"],
    );
    for date in [
        "\"20/11/2026\"",
        "\"20261120\"",
        "2026-11-20T08:00:00",
        "\"2026-11-31\"",
    ] {
        desk.edit("scenario.toml", "2026-11-20", date);
        assert_says(
            &desk.refusal(&["plan", "scenario.toml"]),
            &["is not a date", "start = 2026-11-20"],
        );
        desk.edit("scenario.toml", date, "2026-11-20");
    }
}

#[test]
fn check_keeps_an_order_and_faults_a_flight_that_finds_a_cache_empty() {
    let (desk, plan) = planned("ross-flights");
    assert_eq!(
        desk.json(&["check", "scenario.toml", "days.csv"])["fingerprint"],
        plan["fingerprint"]
    );
    desk.write(
        "mine.csv",
        "calls,drums\nSouth 200 > Elaine AWS,\nSouth 200,4",
    );
    let run = desk.run(&["check", "scenario.toml", "mine.csv"]);
    assert_eq!(run.code, Some(1), "{}", run.err);
    assert_says(&run.out, &["Flight 1 would find South 200 empty"]);
    desk.write(
        "mine.csv",
        "flight,calls,drums\n2,South 200 > Elaine AWS,\n1,South 200,3",
    );
    desk.ok(&["check", "scenario.toml", "mine.csv"]);
}

#[test]
fn ticked_flights_come_off_the_visits_stock_and_hours() {
    let (desk, plan) = planned("ross-hours");
    let (days, before) = (
        desk.text("days.csv"),
        [desk.text("scenario.toml"), desk.text("sites.csv")],
    );
    let tick = |(row, line): (usize, &str)| {
        if (1..=5).contains(&row) {
            line.replacen(",,", ",x,", 1)
        } else {
            line.into()
        }
    };
    desk.write(
        "days.csv",
        days.lines()
            .enumerate()
            .map(tick)
            .collect::<Vec<_>>()
            .join("\n"),
    );
    let rest = desk.json(&["plan", "scenario.toml", "--flown", "days.csv"]);
    let flown = list(&plan["flights"])
        .iter()
        .chain(list(&plan["stocking"]))
        .filter(|flight| number(&flight["number"]) <= 5.0);
    assert_pounds(
        &rest["total_fuel_lb"],
        32_080.3 - flown.map(|flight| number(&flight["fuel_lb"])).sum::<f64>(),
    );
    assert_eq!(
        (
            list(&rest["warnings"]).len(),
            [desk.text("scenario.toml"), desk.text("sites.csv")]
        ),
        (0, before)
    );

    assert_says(
        &desk
            .run(&["plan", "scenario.toml", "--flown", "plan.xlsx"])
            .err,
        &["no flight is marked as flown"],
    );
    desk.write("days.csv", "calls\nMount Howe");
    assert_says(
        &desk.json(&["plan", "scenario.toml", "--flown", "days.csv"])["warnings"].to_string(),
        &["Mount Howe is not possible"],
    );
}
