//! Exit 2, a message with the place and the fix, and no file touched.

use crate::desk::*;

#[track_caller]
fn assert_refused(file: &str, old: &str, new: &str, parts: &[&str]) {
    let desk = Desk::holding(ROSS_SEASON);
    desk.edit(file, old, new);
    desk.write("scenario-plan.kmz", "the last good map");
    let message = desk.refusal(&["plan", "scenario.toml"]);
    assert_says(&message, &[&[file, "fix:"], parts].concat());
    assert_eq!(desk.text("scenario-plan.kmz"), "the last good map");
}

#[test]
fn faults_in_the_site_list() {
    assert_refused("sites.csv", ",home,", ",research,", &["home"]);
    assert_refused(
        "sites.csv",
        "South 200,cache",
        "South 200,home",
        &["second home", "line 3"],
    );
    assert_refused("sites.csv", "-81.999", "95", &["line 3", "95"]);
    assert_refused(
        "sites.csv",
        "Cape Reynolds",
        "south 200",
        &["line 5", "already used"],
    );
    assert_refused(
        "sites.csv",
        "178.421,,,,6",
        "178.421,,,,-6",
        &["line 3", "-6"],
    );
    assert_refused(
        "sites.csv",
        "-78.65,167.164,,,",
        "-78.65,167.164,,,0",
        &["Minna Bluff", "visits"],
    );
    assert_refused(
        "sites.csv",
        "-78.65,167.164,",
        "-78.65,167.164,9000",
        &["Minna Bluff", "cannot lift"],
    );
}

#[test]
fn faults_in_the_scenario() {
    assert_refused("scenario.toml", "\"3176 lb\"", "3176", &["3176 lb", "unit"]);
    assert_refused(
        "scenario.toml",
        "\"450 lb\"",
        "\"3500 lb\"",
        &["reserve", "fuel_capacity"],
    );
    assert_refused(
        "scenario.toml",
        "\"350 lb\"",
        "\"350 kg\"",
        &["a drum cannot hold"],
    );
    assert_refused("scenario.toml", "max_drums", "max_drum", &["max_drums"]);
    assert_refused(
        "scenario.toml",
        "\"3176 lb\"",
        "\"1800 L\"",
        &["fuel_density"],
    );
    assert_refused(
        "scenario.toml",
        "payload =",
        "format = 2\npayload =",
        &["newer fuelcache"],
    );
}

#[test]
fn all_faults_are_reported_together() {
    let desk = Desk::holding(ROSS);
    desk.edit("scenario.toml", "\"3176 lb\"", "3176");
    desk.edit("scenario.toml", "cruise_speed", "cruse_speed");
    desk.edit("sites.csv", "-81.999", "95");
    desk.edit("sites.csv", "162.453", "east");
    assert_says(
        &desk.refusal(&["plan", "scenario.toml"]),
        &["3176", "cruse_speed", "95", "east"],
    );
}

#[test]
fn a_misspelt_name_gets_the_nearest() {
    assert_says(
        &Desk::new().refusal(&["plan", ROSS, "--with", "Gatway"]),
        &["Gatway", "Gateway"],
    );
}

#[test]
fn one_output_that_cannot_be_written_leaves_all_unwritten() {
    let desk = Desk::holding(ROSS);
    for bad in ["missing/plan.html", "plan.pdf", "sites.csv"] {
        assert_says(
            &desk.refusal(&["plan", "scenario.toml", "-o", "plan.kmz", "-o", bad]),
            &[bad],
        );
    }
    assert!(desk.text("sites.csv").starts_with("name,role"));
}

#[test]
fn a_season_past_the_limit_is_refused() {
    let desk = Desk::holding(ROSS_SEASON);
    desk.edit("sites.csv", "-78.65,167.164,,,", "-78.65,167.164,,,4990");
    assert_says(&desk.refusal(&["plan", "scenario.toml"]), &["5,000 visits"]);
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let desk = Desk::new();
    let output = desk
        .command(&["plan", ROSS])
        .stdout(writer)
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), &output.stderr[..]),
        (Some(0), &b""[..])
    );
}
