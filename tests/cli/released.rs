//! What release 0.1.0 wrote, kept in `tests/data/format-1`, must open; and what programs relied on must stay.

use std::time::Duration;

use fuelcache::{CacheTally, Distance, Error, Export, Flight, Mass, Method, Options, Plan};
use fuelcache::{Position, Role, Scenario, Site, Status, Units, Unserved, solve};
use serde_json::Value;

use crate::desk::{Desk, ROSS, ROSS_SEASON, assert_pounds, assert_says, data, list, number};

fn saved(name: &str) -> String {
    data(&format!("format-1/{name}"))
}

/// Every key of `old`, at any depth, is in `new` with a value of its type.
fn assert_has_keys(old: &Value, new: &Value, path: &str) {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            for (key, value) in old {
                assert!(new.contains_key(key), "{path}.{key} is gone");
                assert_has_keys(value, &new[key], &format!("{path}.{key}"));
            }
        }
        (Value::Array(old), Value::Array(new)) => old.iter().zip(new).for_each(|(a, b)| assert_has_keys(a, b, path)),
        (Value::Null, _) | (_, Value::Null) => {}
        _ => assert_eq!(std::mem::discriminant(old), std::mem::discriminant(new), "{path}"),
    }
}

#[test]
fn every_json_key_is_still_written() {
    let hand = ROSS.replace("scenario.toml", "hand-plan.csv");
    let commands: [&[&str]; 4] =
        [&["plan", ROSS_SEASON], &["check", ROSS, &hand], &["compare", ROSS], &["suggest", ROSS]];
    for command in commands {
        let old: Value =
            serde_json::from_slice(&std::fs::read(saved(&format!("{}.json", command[0]))).unwrap()).unwrap();
        let new = Desk::new().json(command);
        assert_has_keys(&old, &new, command[0]);
        old.get("total_fuel_lb").into_iter().for_each(|fuel| assert_pounds(&new["total_fuel_lb"], number(fuel)));
    }
}

#[test]
fn a_saved_table_workbook_and_map_open_whole() {
    let desk = Desk::holding(ROSS_SEASON);
    for flights in ["plan.csv", "plan.xlsx"] {
        let checked = desk.json(&["check", "scenario.toml", &saved(flights)]);
        assert_pounds(&checked["total_fuel_lb"], 100_299.6);
        assert_eq!((list(&checked["flights"]).len(), list(&checked["faults"]).len()), (28, 0));
    }
    desk.ok(&["plan", "scenario.toml", "-o", "new.csv"]);
    let old = std::fs::read_to_string(saved("plan.csv")).unwrap();
    assert!(desk.text("new.csv").starts_with(old.lines().next().unwrap()));
    desk.edit("scenario.toml", "\"sites.csv\"", &format!("'{}'", saved("plan.kmz")));
    assert_pounds(&desk.json(&["plan", "scenario.toml"])["total_fuel_lb"], 100_299.6);
}

#[test]
fn the_released_templates_still_render() {
    let desk = Desk::new();
    for command in ["plan", "compare"] {
        desk.ok(&[command, ROSS, "--templates", &saved("templates"), "-o", "page.html", "-o", "map.kml"]);
        assert_says(&desk.text("page.html"), &["South 200", "64,082 lb"]);
    }
}

#[test]
fn a_program_that_uses_every_public_item_still_runs() -> Result<(), Error> {
    let scenario = Scenario::load(ROSS)?.with_candidates().without("Gateway")?.with("Darwin Glacier")?;
    assert_eq!((scenario.name().is_empty(), scenario.warnings().count()), (false, 0));
    let Site { name, role, position, .. } = scenario.sites().next().unwrap().clone();
    let position: Position = position;
    assert_eq!((&*name, role, position.lat(), position.lon()), ("Williams Field", Role::Home, -77.871, 167.024));

    let options = Options::default().method(Method::Optimal).one_cache(false).time_limit(Duration::from_secs(60));
    let plan: Plan = solve(&scenario, &options)?;
    assert_eq!((plan.status(), plan.total_fuel().pounds().round()), (Status::Optimal, 58_876.0));
    assert_eq!(plan.research_fuel() + plan.stocking_fuel(), plan.total_fuel());
    assert!(plan.lower_bound().is_some_and(|bound| bound.kilograms() <= plan.total_fuel().kilograms()));
    assert_eq!(plan.flights().iter().map(Flight::fuel).sum::<Mass>(), plan.research_fuel());
    assert!(plan.flights().is_sorted_by_key(|flight| flight.point().name.to_lowercase()));
    let flown: Distance = plan.flights().iter().map(Flight::distance).sum();
    assert!(flown.kilometres() > flown.nautical_miles());
    let stops = plan.flights().iter().flat_map(|flight| flight.outbound().into_iter().chain(flight.inbound()));
    assert_eq!(stops.map(|(_, draw)| draw).sum::<Mass>(), plan.caches().iter().map(|cache| cache.draw).sum());
    for cache @ CacheTally { drums_needed, drums_to_fly, drums_per_flight, stocking_flights, .. } in plan.caches() {
        assert!(drums_needed == drums_to_fly && drums_per_flight * stocking_flights >= *drums_to_fly);
        assert_ne!(cache.site().role, Role::Research);
    }
    assert!(plan.unserved().iter().all(|it: &Unserved| it.visits == 1 && it.point().role == Role::Research));

    let (desk, export) = (Desk::new(), Export::default().units(Units::Metric).templates(saved("templates")));
    export.write(&plan, desk.path("plan.kmz"))?;
    assert_eq!(export.to_bytes(&plan, "plan.kmz")?, desk.bytes("plan.kmz"));
    Ok(())
}
