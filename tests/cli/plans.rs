//! Every valid season gets a plan that can be flown, and the same plan whatever the cores and the limit.

use serde_json::Value;

use crate::desk::*;
use crate::replay::assert_can_be_flown;
use crate::seasons::{Recipe, seeds};

/// A scenario of `tests/data/plans`, as scenario.toml and sites.csv.
fn case(name: &str) -> Desk {
    let desk = Desk::new();
    let read =
        |ending: &str| std::fs::read_to_string(data(&format!("plans/{name}.{ending}"))).unwrap();
    desk.write(
        "scenario.toml",
        read("toml").replace(&format!("{name}.csv"), "sites.csv"),
    );
    desk.write("sites.csv", read("csv"));
    desk
}

/// Replays the plan, and fails if the search has had to own up to a fault.
#[track_caller]
pub fn sound_plan(desk: &Desk, flags: &[&str]) -> Value {
    let plan = desk.json(&[&["plan", "scenario.toml"], flags].concat());
    assert!(
        !plan["warnings"].to_string().contains("bug in fuelcache"),
        "{}",
        plan["warnings"]
    );
    assert_can_be_flown(desk, &plan);
    plan
}

#[test]
fn a_line_of_caches_gets_a_plan_that_check_passes() {
    let desk = case("chain");
    let plan = sound_plan(&desk, &["--time-limit", "1", "-o", "pack.zip"]);
    assert!(number(&plan["served"]) > 0.0);
    let pack = unzipped(&desk.bytes("pack.zip"));
    desk.write(
        "days.csv",
        &pack
            .iter()
            .find(|(name, _)| name == "inputs/days.csv")
            .unwrap()
            .1,
    );
    let checked = desk.json(&["check", "scenario.toml", "days.csv", "--time-limit", "0.1"]);
    assert_pounds(&checked["total_fuel_lb"], number(&plan["total_fuel_lb"]));
}

#[test]
fn seasons_with_deep_chains_and_every_key_get_plans_that_can_be_flown() {
    let mut through_three = 0;
    for seed in seeds(36) {
        println!("seed {seed}");
        let plan = sound_plan(&Recipe::DEEP_CHAIN.season(seed), &["--time-limit", "0.3"]);
        through_three += list(&plan["stocking"])
            .iter()
            .filter(|flight| list(&flight["legs"]).len() >= 6)
            .count();
    }
    assert!(
        through_three > 10,
        "the chains are too short: {through_three}"
    );
}

#[test]
fn scarce_hours_serve_what_they_can_and_the_hours_offered_serve_more() {
    let desk = case("gives_up");
    let plan = sound_plan(&desk, &["--time-limit", "60"]);
    assert!(number(&plan["served"]) >= 2.0);
    let lacking = list(&plan["unreachable"])
        .iter()
        .filter(|point| point["cause"] == "hours");
    let least = lacking
        .map(|point| number(&point["hours_lacking"][0]["hours"]))
        .reduce(f64::min)
        .unwrap();
    desk.edit("scenario.toml", "49.00 h", &format!("{} h", 49.01 + least));
    assert!(
        number(&sound_plan(&desk, &["--time-limit", "60"])["served"]) > number(&plan["served"])
    );
}

#[test]
fn check_finds_a_split_of_the_draws_for_the_order_that_it_is_given() {
    let checked = case("own_order").json(&[
        "check",
        "scenario.toml",
        &data("plans/own_order_flights.csv"),
        "--time-limit",
        "0.1",
    ]);
    assert_eq!(checked["faults"], serde_json::json!([]));
}

#[test]
fn a_plan_that_is_finished_in_time_does_not_depend_on_the_limit() {
    let desk = case("same_bytes");
    let [short, long] =
        ["30", "3000"].map(|limit| desk.json(&["plan", "scenario.toml", "--time-limit", limit]));
    assert_eq!(short["status"], "optimal");
    assert_eq!(short, long);
}

#[test]
fn one_core_proves_the_same_plan_as_two() {
    let desk = Desk::new();
    let [one, two] = ["1", "2"].map(|cores| {
        let mut command = desk.command(&[
            "plan",
            &sample("peninsula"),
            "--json",
            "--time-limit",
            "300",
        ]);
        serde_json::from_slice::<Value>(
            &command
                .env("RAYON_NUM_THREADS", cores)
                .output()
                .unwrap()
                .stdout,
        )
        .unwrap()
    });
    assert_eq!(one["status"], "optimal");
    assert_pounds(&one["total_fuel_lb"], 147_326.5);
    assert_eq!(one, two);
}

#[test]
fn a_weight_limit_must_be_lower_and_on_a_surface_that_some_site_has() {
    let cases = [
        (
            "{ snow = \"13000 lb\" }",
            &["13,000 lb", "above max_weight", "line"][..],
        ),
        (
            "{ snwo = \"12000 lb\" }",
            &["no site has the surface \"snwo\"", "did you mean \"snow\""],
        ),
        ("{ snow = \"5000 lb\" }", &["not above base_weight"]),
        ("{ snow = 12000 }", &["12000"]),
        ("\"12000 lb\"", &["{ snow = \"12000 lb\" }"]),
    ];
    for (limits, words) in cases {
        let desk = Desk::holding(ROSS);
        desk.edit(
            "scenario.toml",
            "[aircraft]",
            &format!("[aircraft]\nmax_weight_on = {limits}"),
        );
        assert_says(&desk.refusal(&["plan", "scenario.toml"]), words);
    }
}

#[test]
fn weight_limits_and_time_for_take_offs_hold_in_the_papers_model_and_survive_a_pack() {
    let desk = Desk::holding(&sample("ross-flights"));
    desk.edit(
        "scenario.toml",
        "max_points = 3",
        "takeoff_time = \"7 min\"\nmax_weight_on = { snow = \"12000 lb\" }",
    );
    let plan = sound_plan(&desk, &["-o", "pack.zip"]);
    for (name, bytes) in unzipped(&desk.bytes("pack.zip")) {
        if let Some(input) = name.strip_prefix("inputs/") {
            desk.write(input, bytes);
        }
    }
    assert_eq!(
        desk.json(&["plan", "scenario.toml"])["fingerprint"],
        plan["fingerprint"]
    );
}
