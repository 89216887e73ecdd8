//! Dates and money.

mod brute_force;
mod rules;

use fastrand::Rng;
use jiff::ToSpan;
use jiff::civil::{Date, date};
use serde_json::Value;

use crate::desk::{Desk, assert_pounds, assert_says, list, number, sample};
use crate::replay::{date_of, in_order, name};
use crate::seasons::{Recipe, seeds};
use crate::world::World;
use rules::assert_keeps_its_dates;

const START: Date = date(2026, 11, 20);

fn plan(desk: &Desk, flags: &[&str]) -> Value {
    desk.json(&[&["plan", "scenario.toml", "--time-limit", "2"], flags].concat())
}

/// A season with caches, moves and camps, and then with every kind of date.
fn dated_season(seed: u64) -> Desk {
    let desk = Recipe::SHORT_CHAIN.season_with_moves_and_camps(seed);
    let random = &mut Rng::with_seed(seed ^ 0xDA7E);
    let mut scenario = String::new();
    for line in desk
        .text("scenario.toml")
        .lines()
        .filter(|line| !line.starts_with("max_duty_time"))
    {
        scenario += &format!("{line}\n");
        if line == "[[aircraft]]" {
            let [from, until] = [0..6, 25..60].map(|days| START + random.i32(days).days());
            scenario += &format!(
                "max_duty_time = \"16 h\"\nmax_weekly_duty = \"{} h\"\nfrom = {from}\nuntil = {until}\n",
                random.u8(30..70)
            );
        }
    }
    scenario += &format!(
        "[season]\nstart = {START}\nend = 2027-01-20\nflying_days = \"{}%\"\ndays_off = [\"Sunday\"]\n",
        random.u8(35..90)
    );
    if desk.text("sites.csv").contains("C2,cache") {
        scenario += &format!(
            "[[delivery]]\nsite = \"C2\"\ndate = {}\ndrums = {}\n",
            START + random.i32(0..20).days(),
            random.u8(1..15)
        );
    }
    desk.write("scenario.toml", scenario);
    let row = |row: &str| {
        let from = START + random.i32(0..15).days();
        let window = match random.bool() {
            true => format!("{from},{}", from + random.i32(0..35).days()),
            false => ",".into(),
        };
        match row.split(',').next().unwrap() {
            "name" => format!("{row},open_from,open_until,stay_days,after_site,after_days"),
            "P1" | "P2" => format!("{row},{window},{},,", random.u8(1..15)),
            "P4" => format!("{row},,,,P1,{}", random.u8(1..6)),
            "P3" | "P5" | "C3" => format!("{row},{window},,,"),
            _ => format!("{row},,,,,"),
        }
    };
    desk.write(
        "sites.csv",
        desk.text("sites.csv")
            .lines()
            .map(row)
            .collect::<Vec<_>>()
            .join("\n"),
    );
    desk
}

#[test]
fn seeded_seasons_keep_every_date_and_pass_their_own_check() {
    let mut flights = 0;
    // The loading of seed 55 needs the limit on transfers.
    for seed in seeds(12).chain([55]) {
        println!("seed {seed}");
        let desk = dated_season(seed);
        let plan = desk.json(&[
            "plan",
            "scenario.toml",
            "--time-limit",
            "0.5",
            "-o",
            "own.xlsx",
        ]);
        assert_keeps_its_dates(&desk, &plan);
        flights += in_order(&plan).len();
        if !in_order(&plan).is_empty() {
            let checked = desk.json(&["check", "scenario.toml", "own.xlsx", "--time-limit", "0.1"]);
            assert_pounds(&checked["total_fuel_lb"], number(&plan["total_fuel_lb"]));
        }
    }
    assert!(flights > 50);
}

#[test]
fn tight_dates_give_the_fuel_and_the_cost_of_the_brute_force() {
    for seed in seeds(16) {
        for minimise in ["fuel", "cost"] {
            println!("seed {seed}, {minimise}");
            let desk = brute_force::season(seed, minimise);
            let world = World::of(&desk);
            let (plan, best) = (plan(&desk, &[]), brute_force::best(&world));
            assert_keeps_its_dates(&desk, &plan);
            assert_eq!(plan["served"], best.served);
            let cost = plan["totals"]["cost"].as_f64().unwrap_or(0.0);
            assert!((cost - rules::bill(&world, &plan)).abs() < 0.1, "{cost}");
            assert!(plan["lower_bound_lb"].as_f64().unwrap_or(0.0) <= best.pounds + 0.01);
            let above = match minimise {
                "fuel" => number(&plan["total_fuel_lb"]) - best.pounds,
                _ => cost - best.cost,
            };
            assert!(above.abs() < 1.0, "{above} above {best:?}");
        }
    }
}

#[test]
fn the_dated_sample_is_served_whole_on_its_dates() {
    let desk = Desk::holding(&sample("ross-calendar"));
    let plan = plan(&desk, &["-o", "plan.csv"]);
    assert_keeps_its_dates(&desk, &plan);
    assert_eq!(plan["served"], 15);
    let first = list(&plan["cargo"]).iter().map(date_of).min().unwrap();
    desk.edit("plan.csv", &first.to_string(), "2027-03-01");
    let checked = desk.run(&["check", "scenario.toml", "plan.csv", "--time-limit", "0.1"]);
    assert_eq!(checked.code, Some(1));
    assert_says(&checked.out, &["on 1 March, is outside the dates"]);
}

#[test]
fn dates_that_do_not_bind_change_neither_the_fuel_nor_the_proof() {
    let desk = Desk::holding(&sample("ross-flights"));
    let before = desk.json(&["plan", "scenario.toml"]);
    desk.edit(
        "scenario.toml",
        "max_duty_time",
        "until = 2027-09-01\nmax_duty_time",
    );
    if !desk.text("scenario.toml").contains("[season]") {
        desk.write(
            "scenario.toml",
            desk.text("scenario.toml")
                + "\n[season]\nstart = 2026-11-20\nend = 2027-01-25\nflying_days = \"45%\"\n",
        );
    }
    let after = desk.json(&["plan", "scenario.toml"]);
    assert_eq!(
        (&after["served"], &after["status"]),
        (&before["served"], &"optimal".into())
    );
    assert_pounds(&after["total_fuel_lb"], number(&before["total_fuel_lb"]));
}

#[test]
fn a_large_season_with_windows_is_served_whole_on_its_dates() {
    let desk = season_of_days(1, "end = 2027-01-20");
    desk.edit("scenario.toml", "\"6 h\"", "\"30 min\"");
    desk.edit(
        "scenario.toml",
        "payload = \"900 lb\"",
        "payload = \"300 lb\"",
    );
    desk.edit("scenario.toml", "[drum]", "max_points = 3\n[drum]");
    let random = &mut Rng::with_seed(1);
    let mut sites = "name,role,lat,lon,open_from,open_until\nHome,home,-78,167,,\n".to_owned();
    for number in 0..70 {
        let (lat, lon) = (-78.5 - random.f64(), 160.0 + 14.0 * random.f64());
        let from = START + random.i32(0..50).days();
        sites += &format!(
            "P{number},research,{lat:.3},{lon:.3},{from},{}\n",
            from + 10.days()
        );
    }
    desk.write("sites.csv", sites);
    let plan = plan(&desk, &[]);
    assert_keeps_its_dates(&desk, &plan);
    assert_eq!(plan["served"], 70);
}

/// So many visits to one point, each of which takes a day.
fn season_of_days(visits: u32, season: &str) -> Desk {
    let desk = Desk::new();
    desk.write("sites.csv", format!("name,role,lat,lon,visits,open_from,open_until,after_site\nHome,home,-78,167,,,,\nDome,research,-79,167,{visits},,,\n"));
    desk.write(
        "scenario.toml",
        format!(
            "sites = \"sites.csv\"\npayload = \"900 lb\"\nground_time = \"6 h\"\n[aircraft]\nname = \"Otter\"\nfuel_capacity = \"3176 lb\"\n\
             burn = \"600 lb/h\"\ncruise_speed = \"130 kt\"\nreserve = \"450 lb\"\nbase_weight = \"8200 lb\"\nmax_weight = \"12500 lb\"\n\
             max_duty_time = \"10 h\"\n[drum]\nweight = \"400 lb\"\nfuel = \"350 lb\"\n\
             [season]\nstart = {START}\nflying_days = \"50%\"\n{season}\n"
        ),
    );
    desk
}

/// The figures come from the chain's own recurrence, worked out apart from the product.
#[test]
fn weather_in_spells_makes_the_late_finish_later() {
    let day = |number: i32| (START + (number - 1).days()).to_string();
    for (days, persistence, likely, late, end, chance) in [
        (10, 0.0, 19, 26, 26, 0.9157),
        (10, 0.25, 19, 28, 26, 0.8564),
        (17, 0.35, 33, 46, 42, 0.8323),
        (30, 0.5, 59, 79, 70, 0.7756),
    ] {
        let desk = season_of_days(
            days,
            &format!("end = {}\nweather_persistence = {persistence}", day(end)),
        );
        let outlook = &plan(&desk, &[])["season"];
        assert_eq!(
            [
                name(&outlook["likely_finish"]),
                name(&outlook["late_finish"])
            ],
            [day(likely), day(late)]
        );
        assert!(
            (number(&outlook["chance_by_end"]) - chance).abs() < 1e-3,
            "{outlook}"
        );
    }
}

#[test]
fn the_date_that_a_reason_offers_lets_the_visit_in() {
    let desk = season_of_days(1, "end = 2027-01-20");
    desk.edit("sites.csv", "167,1,,,", "167,1,2026-12-10,,");
    desk.edit("scenario.toml", "[drum]", "until = 2026-12-05\n[drum]");
    let refused = &plan(&desk, &[])["unreachable"][0];
    assert_eq!(refused["cause"], "dates");
    let reason = name(&refused["reason"]);
    match reason.contains("open_from") {
        true => {
            assert_says(reason, &["2026-12-04"]);
            desk.edit("sites.csv", "2026-12-10", "2026-12-04");
        }
        false => {
            assert_says(reason, &["until", "2026-12-10"]);
            desk.edit("scenario.toml", "2026-12-05", "2026-12-10");
        }
    }
    assert_eq!(plan(&desk, &[])["served"], 1);
}

#[test]
fn dates_and_prices_that_cannot_be_right_are_refused_with_their_place() {
    let delivery = "[[delivery]]\nsite = \"Nowhere\"\ndate = 2026-12-01\ndrums = 3\n[season]";
    let two_currencies = "hourly_cost = \"2000 USD/h\"\ndaily_fee = \"300 EUR\"\n[drum]";
    for (file, old, new, said) in [
        (
            "sites.csv",
            "1,,,",
            "1,10 Dec 2026,2026-12-01,",
            &["sites.csv", "line 3", "open_until"][..],
        ),
        (
            "sites.csv",
            "1,,,",
            "1,3/12/2026,,",
            &["sites.csv", "3/12/2026"],
        ),
        ("sites.csv", "1,,,", "1,,,Dome", &["Dome", "after_site"]),
        (
            "scenario.toml",
            "[season]",
            delivery,
            &["scenario.toml", "Nowhere"],
        ),
        (
            "scenario.toml",
            "[drum]",
            "from = 2026-12-09\nuntil = 2026-12-01\n[drum]",
            &["scenario.toml", "until"],
        ),
        ("sites.csv", "1,,,", "1,2036-12-01,,", &["730"]),
        ("scenario.toml", "[drum]", two_currencies, &["USD", "EUR"]),
        (
            "scenario.toml",
            "[aircraft]",
            "fuel_price = \"1.3 USD/L\"\n[aircraft]",
            &["fuel_density"],
        ),
        (
            "scenario.toml",
            "[aircraft]",
            "minimise = \"cost\"\n[aircraft]",
            &["Otter", "hourly_cost"],
        ),
    ] {
        let desk = season_of_days(1, "end = 2027-01-20");
        desk.edit(file, old, new);
        assert_says(&desk.refusal(&["plan", "scenario.toml"]), said);
    }
}

#[test]
fn the_quoted_charter_gets_its_bill_and_the_plan_costs_less() {
    let scenario = sample("greenland-charter");
    let desk = Desk::holding(&scenario);
    let quoted = scenario.replace("scenario.toml", "quoted.csv");
    let checked = desk.json(&["check", "scenario.toml", &quoted, "--time-limit", "1"]);
    let cost = number(&checked["totals"]["cost"]);
    assert!((cost / 81_234.0 - 1.0).abs() < 0.03, "{cost}");
    let parts: f64 = checked["bill"]
        .as_object()
        .unwrap()
        .values()
        .filter_map(Value::as_f64)
        .sum();
    assert!((parts - cost).abs() < 0.1);
    let cheapest = plan(&desk, &[]);
    assert_eq!(cheapest["served"], 4);
    assert!(number(&cheapest["totals"]["cost"]) < cost);
}
