//! One record of the season: a log that cannot mislead, a plan that holds still, and books that add up.

use serde_json::{Value, json};

use crate::book::Book;
use crate::desk::*;
use crate::replay::{in_order, name};
use crate::seasons::{Recipe, seeds};

fn file(name: &str) -> String {
    data(&format!("log/{name}"))
}

fn after(scenario: &str, logs: &[&str], flags: &[&str]) -> Value {
    let files: Vec<String> = logs.iter().map(|log| file(log)).collect();
    let flown = files.iter().flat_map(|file| ["--flown", file]);
    Desk::new().json(&Vec::from_iter(
        ["plan", scenario]
            .into_iter()
            .chain(flown)
            .chain(flags.iter().copied()),
    ))
}

fn after_folder(folder: &str) -> Value {
    after(
        &file(&format!("{folder}/scenario.toml")),
        &[&format!("{folder}/log.csv")],
        &[],
    )
}

fn in_season(logs: &[&str]) -> Value {
    after(&file("season.toml"), logs, &[])
}

fn cache<'a>(plan: &'a Value, wanted: &str) -> &'a Value {
    list(&plan["caches"])
        .iter()
        .find(|cache| cache["name"] == wanted)
        .unwrap()
}

fn left_in_field(plan: &Value) -> Vec<&str> {
    list(&plan["cautions"])
        .iter()
        .filter(|it| it["kind"] == "left_in_field")
        .map(|it| name(&it["text"]))
        .collect()
}

#[test]
fn no_way_of_writing_a_log_invents_drums() {
    let cases: [(&[&str], u64); 5] = [
        (&["newest_first.csv"], 5),
        (&["status_cancelled.csv"], 16),
        (&["count_header.csv"], 9),
        (&["week1.csv", "week2_resaved.csv"], 20),
        (&["draws_kg.csv"], 5),
    ];
    for (logs, drums) in cases {
        assert_eq!(
            cache(&in_season(logs), "Depot")["drums_on_hand"],
            drums,
            "{logs:?}"
        );
    }
    let cases: [(&[&str], u64); 3] = [
        (&["ticked.xlsx"], 6),
        (&["ticked_then_sorted.xlsx"], 6),
        (&["counted_once.xlsx", "counted_again.xlsx"], 11),
    ];
    for (logs, drums) in cases {
        assert_eq!(
            cache(&after(&sample("ross-flights"), logs, &[]), "South 200")["drums_on_hand"],
            drums,
            "{logs:?}"
        );
    }
}

#[test]
fn a_log_moves_the_aircraft_the_hours_and_the_clock() {
    assert_eq!(
        in_season(&["diverted.csv"])["aircraft"][0]["base"],
        "Outpost"
    );
    assert_eq!(in_season(&["legs.csv"])["so_far"]["served"], 1);
    let late = in_season(&["late_date.csv"]);
    assert!(
        name(&in_order(&late)[0]["date"]) >= "2027-01-25"
            && number(&late["season"]["chance_by_end"]) == 0.0
    );
    assert!(name(&in_order(&in_season(&["dates_1904.xlsx"]))[0]["date"]) > "2026-11-25");
    let short = after(&file("hours.toml"), &["real_hours.csv"], &[]);
    assert!(short["so_far"]["hours"] == 3.5 && number(&short["aircraft"][0]["hours"]) <= 16.5);
    assert_eq!(after_folder("empties")["totals"]["empties"], 6);
}

#[test]
fn ticks_and_locks_both_count_whichever_flag_names_the_file() {
    let locked = |plan: &Value| {
        Vec::from_iter(
            in_order(plan)
                .into_iter()
                .filter(|it| it["locked"] == true)
                .map(|it| it["site"].clone()),
        )
    };
    for flag in ["--flown", "--lock"] {
        let plan = after(
            &file("season.toml"),
            &[],
            &[flag, &file("flown_and_lock.xlsx")],
        );
        assert_eq!(
            (locked(&plan), &plan["so_far"]["flights"]),
            (vec![json!("Birch")], &json!(1)),
            "{flag}"
        );
    }
    assert_eq!(
        locked(&after(
            &file("season.toml"),
            &["near_flown.csv"],
            &["--lock", &file("promised.csv")]
        )),
        ["Alder"]
    );
}

#[test]
fn nobody_is_left_in_the_field_without_the_caution() {
    let scenario = file("camp-left/scenario.toml");
    for plan in [
        after_folder("camp-left"),
        after(&scenario, &[], &["--lock", &file("camp-left/lock.csv")]),
    ] {
        assert!(
            list(&plan["cargo"])
                .iter()
                .any(|flight| flight["pull_out_lb"] == 2000.0)
                && left_in_field(&plan).is_empty()
        );
    }
    let desk = Desk::holding(&scenario);
    desk.edit("scenario.toml", "3.2 h", "2 h");
    let stuck = desk.json(&[
        "plan",
        "scenario.toml",
        "--flown",
        &file("camp-left/log.csv"),
    ]);
    assert_says(
        left_in_field(&stuck)[0],
        &["Camp is left in the field", "more in season_hours"],
    );
    let printed = desk.run(&[
        "plan",
        "scenario.toml",
        "--flown",
        &file("camp-left/log.csv"),
    ]);
    let after_heading = printed.out.split("\n\n").nth(1).unwrap();
    assert_says(after_heading, &["Camp is left in the field"]);
    assert_says(
        &desk.refusal(&[
            "plan",
            "scenario.toml",
            "--lock",
            &file("camp-left/lock.csv"),
        ]),
        &["no plan can pull it out"],
    );

    let rescue = after_folder("rescue");
    assert!(left_in_field(&rescue).is_empty() && rescue["stocking"][0]["aircraft"] == "B");
    assert!(left_in_field(&after_folder("fuel-on-board")).is_empty());
    let grounded = after_folder("grounded");
    assert!(grounded["served"] == 1 && left_in_field(&grounded)[0].starts_with("A is left"));
    assert!(number(&after_folder("diversion")["total_fuel_lb"]) < 45_000.0);
}

#[test]
fn a_flight_may_stay_at_a_point_or_fly_over_one() {
    let desk = Desk::new();
    desk.write(
        "log.csv",
        "Flown,Calls,Draws (lb)\n2026-12-01,Home > Camp (over) > Near (stayed),2000; 0",
    );
    let rest = desk.json(&[
        "plan",
        &file("season.toml"),
        "--flown",
        "log.csv",
        "-o",
        "rest.xlsx",
    ]);
    assert_eq!(
        (&rest["so_far"]["served"], &rest["aircraft"][0]["base"]),
        (&json!(1), &json!("Near (landed)"))
    );
    assert_eq!(left_in_field(&rest), [""; 0]);
    let mut book = Book::open(&desk, "rest.xlsx");
    book.write("Days", (1, "1"), "Flown", "2026-12-02");
    book.save(&desk, "back.xlsx");
    assert_eq!(
        desk.json(&["plan", &file("season.toml"), "--flown", "back.xlsx"])["changes"],
        json!([])
    );
}

#[test]
fn a_season_that_is_flown_as_planned_never_changes_and_its_books_add_up() {
    let mut flown = 0;
    for seed in seeds(10) {
        let desk = Recipe::SHORT_CHAIN.season_with_moves_and_camps(seed);
        let command = [
            "plan",
            "scenario.toml",
            "--time-limit",
            "0.3",
            "-o",
            "plan.xlsx",
        ];
        let first = desk.json(&command);
        let ids = |plan: &Value| {
            Vec::from_iter(
                in_order(plan)
                    .into_iter()
                    .map(|flight| flight["id"].clone()),
            )
        };
        let mut plan = first.clone();
        while !ids(&plan).is_empty() {
            let mut book = Book::open(&desk, "plan.xlsx");
            let count = ids(&plan).len().min(ids(&first).len() / 3 + 1);
            (1..=count)
                .for_each(|number| book.write("Days", (1, &number.to_string()), "Flown", "x"));
            book.shuffle(&mut fastrand::Rng::with_seed(seed));
            book.save(&desk, "ticked.xlsx");
            let rest = desk.json(&[&command[..], &["--flown", "ticked.xlsx"]].concat());
            assert_eq!(
                (&rest["changes"], &ids(&rest)[..]),
                (&json!([]), &ids(&plan)[count..]),
                "seed {seed}"
            );
            assert_pounds(
                &first["total_fuel_lb"],
                number(&rest["so_far"]["fuel_lb"]) + number(&rest["total_fuel_lb"]),
            );
            assert_eq!(
                (&rest["totals"]["empties"], left_in_field(&rest)),
                (&first["totals"]["empties"], Vec::new()),
                "seed {seed}"
            );
            (plan, flown) = (rest, flown + count);
        }
    }
    assert!(flown > 50, "{flown}");
}

#[test]
fn a_short_count_changes_few_flights_after_a_renaming_and_close_carries_the_stock_on() {
    let desk = Desk::holding(&sample("ross-flights"));
    desk.ok(&["plan", "scenario.toml", "-o", "plan.xlsx"]);
    let mut book = Book::open(&desk, "plan.xlsx");
    (1..=6).for_each(|number| book.write("Days", (1, &number.to_string()), "Flown", "x"));
    book.write("Counts", (0, "South 200"), "Counted drums", 1);
    book.save(&desk, "ticked.xlsx");
    desk.edit("sites.csv", "South 200", "Far South");
    desk.edit("scenario.toml", "Twin Otter on skis", "Otter");

    let command = ["plan", "scenario.toml", "--flown", "ticked.xlsx"];
    let [held, fresh] =
        [&[][..], &["--fresh"]].map(|flag| desk.json(&[&command[..], flag].concat()));
    assert!(
        (1..list(&fresh["changes"]).len()).contains(&list(&held["changes"]).len()),
        "{}",
        held["changes"]
    );
    assert!(
        held["served"] == fresh["served"]
            && number(&held["total_fuel_lb"]) <= 1.02 * number(&fresh["total_fuel_lb"])
    );
    assert_says(
        &desk.ok(&command),
        &[
            "A count at Far South was",
            "What has changed",
            "Whole season",
        ],
    );

    desk.ok(&[
        "close",
        "scenario.toml",
        "--flown",
        "ticked.xlsx",
        "-o",
        "next.zip",
    ]);
    let next = desk.json(&["plan", "next.zip"]);
    assert_eq!(
        (
            &next["visits"],
            &cache(&next, "Far South")["drums_on_hand"],
            &next["so_far"]
        ),
        (&json!(26), &json!(1), &Value::Null)
    );
}
