//! A proof is true, and a plan passes its own check.

use serde_json::Value;

use crate::book::Book;
use crate::desk::*;
use crate::replay::in_order;
use crate::seasons::{Recipe, seeds};

fn case(name: &str) -> Desk {
    Desk::holding(&data(&format!("plans/{name}/scenario.toml")))
}

fn assert_takes_its_workbook_back(desk: &Desk) {
    let run = desk.run(&[
        "plan",
        "scenario.toml",
        "--time-limit",
        "0.5",
        "--json",
        "-o",
        "own.xlsx",
    ]);
    if run.err.contains("cannot get from") {
        return;
    }
    let plan: Value = serde_json::from_str(&run.out).unwrap();
    if in_order(&plan).is_empty() {
        return;
    }
    for command in [
        &["check", "scenario.toml", "own.xlsx"][..],
        &["plan", "scenario.toml", "--lock", "own.xlsx"],
    ] {
        let again = desk.json(&[command, &["--time-limit", "0.3"]].concat());
        let said = again["warnings"].to_string();
        assert!(
            !["disagree", "differs", "bug"]
                .iter()
                .any(|word| said.contains(word)),
            "{said}"
        );
        if plan["status"] == "optimal" || again["served"] == plan["served"] {
            assert_pounds(&again["total_fuel_lb"], number(&plan["total_fuel_lb"]));
        }
    }
}

#[test]
fn a_camps_load_is_shared_to_the_pound() {
    let plan = case("lots").json(&["plan", "scenario.toml"]);
    assert_eq!(list(&plan["cargo"]).len(), 2);
    for (name, fuel) in [("dearer", 2358.0), ("bound", 20_055.3)] {
        let rest = case(name).json(&[
            "plan",
            "scenario.toml",
            "--flown",
            &data(&format!("plans/{name}/log.csv")),
        ]);
        assert_eq!(rest["status"], "optimal");
        assert_pounds(&rest["total_fuel_lb"], fuel);
    }
}

#[test]
fn a_plans_own_workbook_passes_check_and_lock_for_the_same_total() {
    for name in ["own-check", "own-total", "own-lock"] {
        assert_takes_its_workbook_back(&case(name));
    }
    for seed in seeds(16) {
        println!("seed {seed}");
        assert_takes_its_workbook_back(&Recipe::SHORT_CHAIN.awkward_season(seed));
    }
}

#[test]
fn an_edit_on_the_flights_sheet_is_checked_and_named() {
    let desk = Desk::holding(&sample("ross-flights"));
    let plan = desk.json(&["plan", "scenario.toml", "-o", "plan.xlsx"]);
    let direct = list(&plan["flights"])
        .iter()
        .find(|flight| list(&flight["legs"]).len() > 3 && !flight["outbound"].is_null())
        .unwrap();
    let mut book = Book::open(&desk, "plan.xlsx");
    let number = direct["number"].to_string();
    for (heading, text) in [
        ("Calls", direct["site"].as_str().unwrap()),
        ("Outbound", ""),
        ("Inbound", ""),
    ] {
        book.write("Flights", (0, &number), heading, text);
    }
    book.save(&desk, "edited.xlsx");
    let run = desk.run(&["check", "scenario.toml", "edited.xlsx", "--json"]);
    assert_says(
        &run.err,
        &[&format!("differs from Days at flight {number}")],
    );
    assert_eq!(run.code, Some(1));
}
