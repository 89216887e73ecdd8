//! Every JSON key that a release wrote is still written, with values of the same types.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::{first_release, second_release, third_release};
use crate::desk::{Desk, ROSS, ROSS_SEASON, assert_pounds, number};

/// The types that are found at each path, such as `.flights[].legs[].from`.
type Shape = BTreeMap<String, BTreeSet<&'static str>>;

fn add_shape(value: &Value, path: String, shape: &mut Shape) {
    let kind = match value {
        Value::Null => "null",
        Value::Bool(_) => "flag",
        Value::Number(_) => "number",
        Value::String(_) => "text",
        Value::Array(items) => {
            for item in items {
                add_shape(item, format!("{path}[]"), shape);
            }
            "list"
        }
        Value::Object(fields) => {
            for (key, field) in fields {
                add_shape(field, format!("{path}.{key}"), shape);
            }
            "object"
        }
    };
    shape.entry(path).or_default().insert(kind);
}

/// The paths of `old` that `new` has lost, or at which a program would meet a type that it never met before.
fn broken_paths(old: &Value, new: &Value) -> Vec<String> {
    let [old, new] = [old, new].map(|value| {
        let mut shape = Shape::new();
        add_shape(value, String::new(), &mut shape);
        shape
    });
    let is_kept = |path: &String, old_kinds: &BTreeSet<&str>| {
        let was_only_null = old_kinds.iter().eq(&["null"]);
        let has_values = |kinds: &BTreeSet<&str>| {
            old_kinds
                .iter()
                .all(|&kind| kind == "null" || kinds.contains(kind))
        };
        new.get(path)
            .is_some_and(|kinds| was_only_null || (has_values(kinds) && kinds.is_subset(old_kinds)))
    };
    old.iter()
        .filter(|(path, kinds)| !is_kept(path, kinds))
        .map(|(path, _)| path.clone())
        .collect()
}

fn assert_keeps(saved: &str, command: &[&str]) {
    let mut old: Value = serde_json::from_slice(&std::fs::read(saved).unwrap()).unwrap();
    // Whether a search is cut short, and says so, depends on the machine.
    if old.get("cut_short").is_some() {
        old["warnings"] = json!([]);
    }
    let new: Value =
        serde_json::from_str(&Desk::new().run(&[command, &["--json"]].concat()).out).unwrap();
    assert_eq!(broken_paths(&old, &new), [""; 0], "{saved}");
    if let Some(fuel) = old.get("total_fuel_lb") {
        assert_pounds(&new["total_fuel_lb"], number(fuel));
    }
}

#[test]
fn an_emptied_list_and_a_new_null_count_as_breaks() {
    let old = json!({ "flights": [{ "day": 1 }, { "day": 2 }], "cost": 5 });
    assert_eq!(
        broken_paths(&old, &json!({ "flights": [], "cost": null })),
        [".cost", ".flights[]", ".flights[].day"]
    );
    assert_eq!(
        broken_paths(
            &old,
            &json!({ "flights": [{ "day": 1 }, { "day": null }], "cost": 6 })
        ),
        [".flights[].day"]
    );
}

#[test]
fn the_keys_of_the_first_release() {
    let hand_plan = ROSS.replace("scenario.toml", "hand-plan.csv");
    assert_keeps(&first_release("plan.json"), &["plan", ROSS_SEASON]);
    assert_keeps(&first_release("check.json"), &["check", ROSS, &hand_plan]);
    assert_keeps(&first_release("compare.json"), &["compare", ROSS]);
    assert_keeps(&first_release("suggest.json"), &["suggest", ROSS]);
}

#[test]
fn the_keys_of_the_second_release() {
    let [scenario, hand_plan, sites] =
        ["scenario.toml", "hand-plan.csv", "sites.csv"].map(second_release);
    assert_keeps(&second_release("plan.json"), &["plan", &scenario]);
    assert_keeps(
        &second_release("check.json"),
        &["check", &scenario, &hand_plan],
    );
    assert_keeps(&second_release("compare.json"), &["compare", &scenario]);
    assert_keeps(
        &second_release("suggest.json"),
        &["suggest", &scenario, "--time-limit", "10"],
    );
    // Every column of that list is now read, so it is given one that is not.
    let desk = Desk::new();
    desk.write(
        "sites.csv",
        std::fs::read_to_string(sites)
            .unwrap()
            .replacen('\n', ",owner\n", 2),
    );
    assert_keeps(
        &second_release("sites.json"),
        &["sites", &desk.path("sites.csv").display().to_string()],
    );
}

#[test]
fn the_keys_of_the_third_release() {
    let [scenario, hand_plan, sites] =
        ["scenario.toml", "hand-plan.csv", "sites.csv"].map(third_release);
    assert_keeps(&third_release("plan.json"), &["plan", &scenario]);
    assert_keeps(
        &third_release("check.json"),
        &["check", &scenario, &hand_plan],
    );
    assert_keeps(&third_release("compare.json"), &["compare", &scenario]);
    assert_keeps(
        &third_release("suggest.json"),
        &["suggest", &scenario, "--time-limit", "10"],
    );
    assert_keeps(&third_release("sites.json"), &["sites", &sites]);
}
