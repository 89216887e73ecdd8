//! Aircraft that move between bases.

use serde_json::Value;

use crate::desk::*;
use crate::replay::{assert_can_be_flown, in_order};
use crate::seasons::{Recipe, seeds};

/// One Otter with a 9-hour day, and two points that are a night away, beyond the station Mid.
fn two_bases(keys: &str) -> Desk {
    let desk = Desk::new();
    desk.write("sites.csv", "name,role,lat,lon,supply_base\nHome,home,-77.8,167,\nMid,station,-83,167,\nNear,,-79,167,\nFar,,-86.5,167,\nFarther,,-86.5,130,");
    let aircraft = "name = \"Otter\"\nfuel_capacity = \"3176 lb\"\nburn = \"600 lb/h\"\ncruise_speed = \"130 kt\"\nreserve = \"450 lb\"\n\
                    base_weight = \"8200 lb\"\nmax_weight = \"12500 lb\"\nmax_duty_time = \"7 h\"";
    let drum = "[drum]\nweight = \"400 lb\"\nfuel = \"350 lb\"";
    desk.write(
        "scenario.toml",
        format!(
            "sites = \"sites.csv\"\npayload = \"900 lb\"\n[aircraft]\n{aircraft}\n{keys}\n{drum}"
        ),
    );
    desk
}

fn plan(desk: &Desk, flags: &[&str]) -> Value {
    desk.json(&[&["plan", "scenario.toml"], flags].concat())
}

#[test]
fn the_us_season_is_proven_and_can_be_flown() {
    let desk = Desk::holding(&sample("us-2016"));
    let plan = plan(&desk, &["--time-limit", "100", "-o", "map.kml"]);
    assert_eq!(
        (&plan["served"], &plan["status"]),
        (&70.into(), &"optimal".into())
    );
    assert_pounds(&plan["total_fuel_lb"], 100_791.7);
    assert_can_be_flown(&desk, &plan);

    let last_stay = list(&plan["aircraft"][3]["stays"]).last().unwrap();
    let (base, day) = (
        last_stay["base"].as_str().unwrap(),
        &last_stay["arrives_on_day"],
    );
    assert_says(
        &desk.text("map.kml"),
        &["Otter 4", base, &format!("from day {day}")],
    );
}

#[test]
fn a_season_with_moves_and_camps_can_be_flown_and_its_own_tables_check() {
    let (mut moves, mut hauls) = (0, 0);
    for seed in seeds(24) {
        println!("seed {seed}");
        let desk = Recipe::DEEP_CHAIN.season_with_moves_and_camps(seed);
        let plan = plan(&desk, &["--time-limit", "0.4", "-o", "pack.zip"]);
        assert_can_be_flown(&desk, &plan);
        let (_, days) = unzipped(&desk.bytes("pack.zip"))
            .into_iter()
            .find(|(name, _)| name == "inputs/days.csv")
            .unwrap();
        desk.write("days.csv", days);
        let again = desk.json(&["check", "scenario.toml", "days.csv", "--time-limit", "0.05"]);
        assert_eq!(again["fingerprint"], plan["fingerprint"]);
        let is_move = |flight: &&&Value| {
            flight["legs"][0]["from"] != list(&flight["legs"]).last().unwrap()["to"]
        };
        moves += in_order(&plan).iter().filter(is_move).count();
        hauls += list(&plan["cargo"]).len();
    }
    assert!(moves > 15 && hauls > 30, "{moves} {hauls}");
}

#[test]
fn the_base_that_a_reason_names_serves_the_point() {
    let before = plan(&two_bases(""), &[]);
    assert_eq!(
        (&before["served"], &before["unreachable"][0]["stay_at"]),
        (&1.into(), &"Mid".into())
    );
    let desk = two_bases("moves_to = [\"Mid\"]");
    let after = plan(&desk, &[]);
    assert_eq!(after["served"], 3);
    assert_can_be_flown(&desk, &after);
}

#[test]
fn check_faults_a_flight_from_a_base_where_its_aircraft_is_not() {
    let desk = two_bases("moves_to = [\"Mid\"]");
    desk.write(
        "sound.csv",
        "calls\nHome > Mid\nMid > Far > Mid\nMid > Near > Home",
    );
    assert_eq!(
        desk.json(&["check", "scenario.toml", "sound.csv"])["served"],
        2
    );
    for (rows, words) in [
        (
            "Mid > Far > Mid",
            "Flight 1 leaves Mid, but Otter is then at Home",
        ),
        ("Home > Mid", "must end the season at Home"),
    ] {
        desk.write("faulty.csv", format!("calls\n{rows}"));
        let run = desk.run(&["check", "scenario.toml", "faulty.csv"]);
        assert_eq!(run.code, Some(1));
        assert_says(&run.out, &[words]);
    }
}

#[test]
fn an_aircraft_starts_where_the_log_left_it_and_a_move_can_be_locked() {
    let desk = two_bases("moves_to = [\"Mid\"]");
    desk.write("move.csv", "calls\nHome > Mid");
    let rest = plan(&desk, &["--flown", "move.csv"]);
    let flights = in_order(&rest);
    assert_eq!(flights[0]["legs"][0]["from"], "Mid");
    assert_eq!(
        list(&flights[flights.len() - 1]["legs"]).last().unwrap()["to"],
        "Home"
    );
    assert_eq!(
        plan(&desk, &["--lock", "move.csv"])["ferries"][0]["locked"],
        true
    );
}

#[test]
fn compare_says_what_a_base_is_worth_and_losing_it_grounds_no_aircraft() {
    let comparison = two_bases("moves_to = [\"Mid\"]").json(&["compare", "scenario.toml"]);
    for kind in ["without_base", "lost"] {
        let alternative = list(&comparison["alternatives"])
            .iter()
            .find(|alternative| alternative["kind"] == kind)
            .unwrap();
        assert_eq!(
            (&alternative["served"], list(&alternative["grounded"]).len()),
            (&1.into(), 0)
        );
    }
}

#[test]
fn a_base_that_cannot_be_used_is_refused_with_its_place_and_a_fix() {
    let too_many = format!("moves_to = {:?}", ["Mid"; 11]);
    for (keys, words) in [
        (
            "moves_to = [\"Far\"]",
            &["\"Far\" is not home, a station or a cache", "line 12"][..],
        ),
        (&too_many, &["the limit is 10"]),
    ] {
        assert_says(&two_bases(keys).refusal(&["plan", "scenario.toml"]), words);
    }
    let desk = two_bases("ends_at = \"Mid\"");
    desk.edit("sites.csv", "-83,167", "-89,167");
    assert_says(
        &desk.refusal(&["plan", "scenario.toml"]),
        &["cannot get from \"Home\" to its ends_at", "moves_to"],
    );
    let desk = two_bases("");
    desk.edit("sites.csv", "130,", "130,Mid");
    assert_says(
        &desk.refusal(&["plan", "scenario.toml"]),
        &["no aircraft can stay at \"Mid\"", "line 6"],
    );
}
