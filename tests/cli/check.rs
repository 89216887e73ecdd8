//! Plans made by hand.

use serde_json::Value;

use crate::desk::*;

const HAND_PLAN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/ross/hand-plan.csv");

#[test]
fn a_sound_plan_is_set_beside_the_optimum() {
    let desk = Desk::new();
    let checked = desk.json(&["check", ROSS, HAND_PLAN]);
    assert_pounds(&checked["optimal_fuel_lb"], 64_082.0);
    assert!(list(&checked["faults"]).is_empty() && number(&checked["total_fuel_lb"]) > 64_083.0);
    assert_says(
        &desk.ok(&["check", ROSS, HAND_PLAN]),
        &["64,082 lb", "scenario-check.kmz"],
    );
}

#[test]
fn every_fault_is_listed_and_marked_on_the_map() {
    let desk = Desk::new();
    desk.write(
        "hand.csv",
        "site,outbound,inbound\nElaine AWS,,\nMount Howe,South 200,South 200\nMinna Bluff,,\n",
    );
    let run = desk.run(&["check", ROSS, "hand.csv", "--json", "-o", "hand.kml"]);
    let checked: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(run.code, Some(1));
    let faulty: Vec<&Value> = list(&checked["faults"])
        .iter()
        .map(|fault| &fault["site"])
        .collect();
    assert_eq!(faulty, ["Elaine AWS", "Mount Howe"]);
    assert_says(
        checked["faults"][0]["reason"].as_str().unwrap(),
        &["Elaine AWS → Williams Field", "short"],
    );
    assert_eq!(list(&checked["unreachable"]).len(), 23);
    assert!(desk.text("hand.kml").contains("<value>fault</value>"));
}

#[test]
fn drawing_more_than_a_cache_can_ever_hold_is_a_fault() {
    let desk = Desk::holding(ROSS_SEASON);
    desk.ok(&["plan", "scenario.toml", "-o", "flights.csv"]);
    desk.edit("sites.csv", ",16", ",9");
    let run = desk.run(&["check", "scenario.toml", "flights.csv"]);
    assert_eq!(run.code, Some(1));
    assert_says(&run.out, &["Shackleton Camp", "drums"]);
}

#[test]
fn a_stop_that_is_no_cache_names_its_row_and_the_fix() {
    let desk = Desk::new();
    desk.write(
        "hand.csv",
        "site,outbound,inbound\nElaine AWS,Minna Bluff,\nLettau AWS,Gateway,\nElain,,\n",
    );
    let message = desk.refusal(&["check", ROSS, "hand.csv"]);
    assert_says(
        &message,
        &[
            "line 2",
            "not a cache",
            "line 3",
            "--with \"Gateway\"",
            "line 4",
            "Elaine AWS",
        ],
    );
}

#[test]
fn our_own_tables_read_back_at_the_same_cost() {
    let desk = Desk::new();
    let plan = desk.json(&["plan", ROSS_SEASON, "-o", "plan.csv", "-o", "plan.xlsx"]);
    for file in ["plan.csv", "plan.xlsx"] {
        let checked = desk.json(&["check", ROSS_SEASON, file]);
        assert_eq!(
            [&checked["total_fuel_lb"], &checked["status"]],
            [&plan["total_fuel_lb"], &plan["status"]]
        );
    }
}
