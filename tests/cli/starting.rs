//! A first run: the starters, a dropped file, no arguments, and the licences.

use crate::desk::{Desk, assert_says, sample};

#[test]
fn every_starter_plans_with_the_keys_for_moving_switched_on() {
    for aircraft in ["twin-otter", "basler", "helicopter"] {
        let desk = Desk::new();
        desk.ok(&["init", "--aircraft", aircraft]);
        desk.edit("scenario.toml", "# moves_to", "moves_to");
        desk.edit("scenario.toml", "# ends_at", "ends_at");
        let plan = desk.json(&["plan", "scenario.toml"]);
        assert!(plan["served"].as_u64() > Some(0), "{aircraft}");
    }
}

#[test]
fn the_starter_basler_can_ferry_as_far_as_a_real_one_has() {
    let desk = Desk::new();
    desk.ok(&["init", "--aircraft", "basler"]);
    // A degree of latitude is a little over 60 nmi here, so these are 1,181 nmi apart.
    desk.write(
        "sites.csv",
        "name,role,lat,lon\nHome,home,-68,0\nFar,station,-87.6,0\nNear,research,-68.5,0\n",
    );
    desk.edit(
        "scenario.toml",
        "# ends_at = \"Williams Field\"",
        "ends_at = \"Far\"",
    );
    let plan = desk.json(&["plan", "scenario.toml"]);
    let ferry = &plan["ferries"][0];
    assert_eq!(ferry["legs"].as_array().map(Vec::len), Some(1));
    assert!(ferry["distance_nmi"].as_f64() > Some(1180.0));
}

// Only there does an empty PATH keep a real browser from opening.
#[cfg(target_os = "linux")]
#[test]
fn a_file_with_no_command_is_opened_on_the_page() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    let desk = Desk::holding(crate::desk::ROSS);
    let mut command = desk.command(&["sites.csv", "scenario.toml"]);
    command.env_clear().env("PATH", "");
    let mut program = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let address = BufReader::new(program.stdout.take().unwrap())
        .lines()
        .next();
    program.kill().unwrap();
    let said = String::from_utf8(program.wait_with_output().unwrap().stderr).unwrap();
    assert!(address.unwrap().unwrap().starts_with("http://127.0.0.1:"));
    assert_says(&said, &["Only scenario.toml is opened"]);
}

#[test]
fn a_script_with_no_arguments_gets_the_help_and_a_command_is_never_taken_for_a_file() {
    let desk = Desk::new();
    assert_says(&desk.refusal(&[]), &["Usage"]);
    desk.write("licences", "");
    assert_says(
        &desk.ok(&["licences"]),
        &["MIT License", "Bitstream", "Natural Earth", "calamine"],
    );
}

#[test]
fn cargo_that_is_named_after_its_place_is_not_taken_for_a_copied_row() {
    let desk = Desk::new();
    let plan = desk.json(&["plan", &sample("us-2016")]);
    assert_eq!(plan["warnings"], serde_json::json!([]));
    desk.write(
        "copied.csv",
        "name,lat,lon\nDome,-80,10\nDome cargo,-80,10\n",
    );
    assert_says(&desk.run(&["sites", "copied.csv"]).err, &["same position"]);
}
