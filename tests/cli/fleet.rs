//! Several points a flight, chains of caches, and a fleet.

use crate::desk::{Desk, assert_pounds, assert_says, list, number, sample};
use crate::replay::assert_can_be_flown;

#[test]
fn each_sample_has_its_known_answer_and_can_be_flown() {
    let answers = [
        ("ross-flights", 23, 44_511.8),
        ("ross-hours", 19, 32_080.3),
        ("peninsula", 48, 147_326.5),
        ("ross", 23, 64_082.0),
    ];
    for (name, served, fuel) in answers {
        let desk = Desk::holding(&sample(name));
        let plan = desk.json(&[
            "plan",
            "scenario.toml",
            "--time-limit",
            "1000",
            "-o",
            "plan.csv",
            "-o",
            "plan.xlsx",
        ]);
        assert_eq!(
            (plan["served"].as_u64(), plan["status"].as_str()),
            (Some(served), Some("optimal")),
            "{name}"
        );
        assert_pounds(&plan["total_fuel_lb"], fuel);
        assert_can_be_flown(&desk, &plan);
        for flights in ["plan.csv", "plan.xlsx"] {
            let checked = desk.json(&["check", "scenario.toml", flights, "--time-limit", "2"]);
            assert_pounds(&checked["total_fuel_lb"], fuel);
            assert_can_be_flown(&desk, &checked);
        }
    }
}

#[test]
fn shuffled_rows_and_one_thread_give_the_same_bytes() {
    let desk = Desk::holding(&sample("ross-hours"));
    let arguments = [
        "plan",
        "scenario.toml",
        "--time-limit",
        "1000",
        "-o",
        "pack.zip",
    ];
    desk.ok(&arguments);
    let (first, sites) = (desk.bytes("pack.zip"), desk.text("sites.csv"));
    let mut rows: Vec<&str> = sites.lines().collect();
    fastrand::Rng::with_seed(1).shuffle(&mut rows[1..]);
    desk.write("sites.csv", rows.join("\n"));
    assert!(
        desk.command(&arguments)
            .env("RAYON_NUM_THREADS", "1")
            .output()
            .unwrap()
            .status
            .success()
    );
    assert!(desk.bytes("pack.zip") == first);
}

#[test]
fn the_papers_methods_keep_the_papers_flights() {
    let plan = Desk::new().json(&["plan", &sample("ross-flights"), "--one-cache"]);
    assert!(
        list(&plan["flights"])
            .iter()
            .all(|flight| list(&flight["points"]).len() == 1)
    );
    assert_pounds(&plan["total_fuel_lb"], 64_177.7);
    assert_says(
        &Desk::new().refusal(&["plan", &sample("ross-flights"), "-o", "model.mps"]),
        &["only the paper's model"],
    );
}

#[test]
fn check_reads_calls_as_a_person_types_them() {
    let desk = Desk::holding(&sample("peninsula"));
    let rows = [
        "rothera otter,\"Fossil Bluff, BRENK, BIAWS\",",
        "Sky Blu Otter,Sky Blu -> SBAWS -> Sky Blu,",
    ];
    desk.write(
        "mine.csv",
        format!("Aircraft,Calls,Drums\n{}", rows.join("\n")),
    );
    let checked = desk.json(&["check", "scenario.toml", "mine.csv", "--time-limit", "1"]);
    assert_eq!(
        (
            list(&checked["flights"]).len(),
            list(&checked["stocking"]).len()
        ),
        (2, 2)
    );
    assert_can_be_flown(&desk, &checked);

    desk.write(
        "mine.csv",
        "aircraft,calls\nDash 7,F111\nRothera Otter,F111 > Y108 > J115 > Q114\nHalley Otter,BUZRD > Halley VI > CONDR",
    );
    desk.edit("mine.csv", "Dash 7,F111", "Dash 7,DISAP");
    let run = desk.run(&["check", "scenario.toml", "mine.csv", "--time-limit", "0"]);
    assert_eq!(run.code, Some(1));
    assert_says(
        &run.out,
        &[
            "does not land on snow",
            "4 points, and max_points is 3",
            "write it as two flights",
        ],
    );
}

#[test]
fn compare_says_what_each_aircraft_and_base_is_worth() {
    let desk = Desk::holding(&sample("peninsula"));
    desk.write("far.csv", "name,lat,lon\nFar,-80,100");
    let found = desk.json(&[
        "compare",
        "scenario.toml",
        "--candidates",
        "far.csv",
        "--open",
        "0",
        "--time-limit",
        "6",
    ]);
    let called = |label: &str| {
        list(&found["alternatives"])
            .iter()
            .find(|it| it["label"].as_str().unwrap().starts_with(label))
            .unwrap()
    };
    assert!(number(&called("Without the aircraft Halley Otter")["served"]) < 48.0);
    assert_eq!(called("Without Sky Blu")["grounded"][0], "Sky Blu Otter");

    let desk = Desk::holding(&sample("ross-flights"));
    desk.write("far.csv", "name,lat,lon\nFar,-80,0");
    assert_says(
        &desk.ok(&[
            "compare",
            "scenario.toml",
            "--candidates",
            "far.csv",
            "--open",
            "0",
        ]),
        &["no drum can reach it"],
    );
}

#[test]
fn a_slip_in_the_fleet_names_its_place_and_fix() {
    for (old, new, said) in [
        (
            "base = \"Sky Blu\"",
            "base = \"SBAWS\"",
            ["line 33", "is not home, a station or a cache", "fix:"],
        ),
        (
            "Halley Otter",
            "Rothera Otter",
            ["line 43", "two aircraft are called", "name"],
        ),
        (
            "\"1000 lb\"",
            "\"1400 lb\"",
            ["line 3", "under team_payload", "lower team_payload"],
        ),
        (
            "\"8 kt\"",
            "\"140 kt\"",
            ["line 7", "cruise_speed is 130 kt", "lower headwind"],
        ),
        (
            "[\"runway\"]",
            "[\"runaway\"]",
            ["no site has the surface", "did you mean", "\"runway\""],
        ),
        (
            "max_points = 3",
            "max_points = 51",
            ["max_points", "past the limit", "1 to 50"],
        ),
    ] {
        let desk = Desk::holding(&sample("peninsula"));
        desk.edit("scenario.toml", old, new);
        assert_says(&desk.refusal(&["plan", "scenario.toml"]), &said);
    }
}

#[test]
fn a_column_is_read_only_with_the_key_that_gives_it_meaning() {
    let desk = Desk::holding(&sample("ross"));
    desk.write("sites.csv", "name,role,lat,lon,ground_time_min,Team,Priority\nH,home,-78,167,,,\nA,research,-79,167,90,x,high\nB,research,-79.1,167,,y,low");
    assert_eq!(
        list(&desk.json(&["plan", "scenario.toml"])["flights"]).len(),
        2
    );
    desk.edit(
        "scenario.toml",
        "[drum]",
        "max_points = 2\nmax_duty_time = \"9 h\"\n[drum]",
    );
    let flights = desk.json(&["plan", "scenario.toml"])["flights"].clone();
    assert_eq!(list(&flights).len(), 2);
    assert!(
        (number(&flights[0]["duty_hours"]) - 2.0 * number(&flights[0]["legs"][0]["hours"]) - 1.5)
            .abs()
            < 1e-3
    );
    desk.edit("scenario.toml", "[drum]", "season_hours = \"9 h\"\n[drum]");
    assert_says(
        &desk.refusal(&["plan", "scenario.toml"]),
        &["\"high\"", "line 3", "1 for the first"],
    );
}

#[test]
fn every_starter_plans_a_season_with_shared_flights() {
    for aircraft in ["twin-otter", "basler", "helicopter"] {
        let desk = Desk::new();
        desk.ok(&["init", "--aircraft", aircraft]);
        let plan = desk.json(&["plan", "scenario.toml"]);
        assert!(
            list(&plan["flights"])
                .iter()
                .any(|flight| list(&flight["points"]).len() > 1),
            "{aircraft}"
        );
        assert_says(
            plan["flights"][0]["aircraft"].as_str().unwrap(),
            &["rough figures"],
        );
    }
}

#[test]
fn an_aircraft_that_starts_at_a_cache_has_no_way_back() {
    let plan =
        crate::desk::Desk::new().json(&["plan", &crate::desk::data("release-0.2.0/scenario.toml")]);
    let is_at_start = |caution: &serde_json::Value| {
        caution["kind"] == "no_way_back"
            && caution["text"]
                .as_str()
                .unwrap()
                .contains("If Alder is buried, the flight cannot get back to bulk fuel: it starts")
    };
    assert!(list(&plan["cautions"]).iter().any(is_at_start));
}
