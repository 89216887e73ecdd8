//! Lists that once changed their meaning in silence, or were refused.

use serde_json::Value;

use crate::desk::{Desk, ROSS, assert_says, data, list, number};

fn read(file: &str, flags: &[&str]) -> Value {
    Desk::new().json(&[&["sites", &data(&format!("faults/{file}"))], flags].concat())
}

fn refusal(file: &str) -> String {
    Desk::new().refusal(&["sites", &data(&format!("faults/{file}"))])
}

fn column(read: &Value, key: &str) -> Vec<String> {
    list(&read["sites"])
        .iter()
        .map(|site| {
            site[key]
                .as_str()
                .map_or(site[key].to_string(), String::from)
        })
        .collect()
}

fn site<'a>(read: &'a Value, name: &str) -> &'a Value {
    list(&read["sites"])
        .iter()
        .find(|site| site["name"] == name)
        .unwrap()
}

fn warnings(read: &Value) -> String {
    list(&read["warnings"])
        .iter()
        .map(|it| it.as_str().unwrap())
        .collect::<Vec<_>>()
        .join("\n")
}

#[track_caller]
fn assert_has_site_at(read: &Value, lat: f64, lon: f64) {
    let is_there = |site: &Value| {
        (number(&site["lat"]) - lat).abs() < 1e-5 && (number(&site["lon"]) - lon).abs() < 1e-5
    };
    assert!(
        list(&read["sites"]).iter().any(is_there),
        "{}",
        read["sites"]
    );
}

#[test]
fn fuel_is_never_assumed() {
    let station = read("type_station.csv", &[]);
    assert_ne!(site(&station, "Birch")["role"], "station");
    assert_says(&warnings(&station), &["Station"]);

    let mixed = read("type_mixed.csv", &[]);
    assert_eq!(column(&mixed, "role"), ["home", "cache", "research"]);
    assert_eq!(list(&mixed["warnings"]).len(), 1);
    assert_says(&warnings(&mixed), &["AWS"]);
    assert_eq!(
        column(
            &read("type_mixed.csv", &["--roles", "AWS=candidate"]),
            "role"
        )[2],
        "candidate"
    );
}

#[test]
fn a_workbook_reads_as_it_looks() {
    let struck = read("struck_row.xlsx", &[]);
    assert!(!column(&struck, "name").contains(&"Cedar".into()));
    assert_says(&warnings(&struck), &["Cedar", "struck through"]);
    let loads = column(&read("merged_payload.xlsx", &[]), "payload_lb");
    assert_eq!(loads.iter().filter(|load| *load == "2600.0").count(), 2);
    assert_says(&refusal("formula_uncached.xlsx"), &["cell", "formula"]);

    let stacked = read("merged_header.xlsx", &[]);
    assert_has_site_at(&stacked, -78.1, 166.2);
    let alder = site(&stacked, "Alder");
    assert_eq!(
        [&alder["payload_lb"], &alder["return_payload_lb"]].map(number),
        [900.0, 300.0]
    );
    assert!(column(&read("thousands.xlsx", &[]), "payload_lb").contains(&"1400.0".into()));
    assert_has_site_at(&read("unit_in_format.xlsx", &[]), -77.9, -150.0);
}

#[test]
fn no_figure_is_dropped_in_silence() {
    assert_says(
        &warnings(&read("unread_figures.csv", &[])),
        &["Total weight (lbs)", "No. of flights", "Barrels"],
    );
    assert_says(&refusal("cargo_in_out.csv"), &["Cargo in", "Cargo out"]);
}

#[test]
fn names_come_from_the_column_that_a_person_would_take() {
    assert_eq!(
        column(&read("english_name.csv", &[]), "name"),
        ["Alder", "Birch"]
    );
    assert_eq!(column(&read("wrong_name.csv", &[]), "name"), ["A1", "A2"]);
}

#[test]
fn a_doubt_about_a_position_is_never_lost() {
    let capped = read("warning_cap.csv", &[]);
    assert!(list(&capped["warnings"]).len() < 5);
    assert_says(&warnings(&capped), &["flipped"]);
    assert_says(&warnings(&read("west_unmarked.csv", &[])), &["W"]);
    let plan = Desk::new().json(&[
        "plan",
        &data("faults/all_positive.csv"),
        "--home",
        "67.0,-50.7",
    ]);
    assert_says(
        &warnings(&plan),
        &["the whole list may be west", "lon west"],
    );
}

#[test]
fn gis_files_open() {
    assert_eq!(refusal("utm.csv").matches("error:").count(), 1);
    assert_says(&refusal("utm.csv"), &["crs"]);
    assert_has_site_at(
        &read("utm.csv", &["--crs", "EPSG:32607"]),
        69.57566,
        -138.86849,
    );
    assert_has_site_at(&read("ps3031.geojson", &[]), -84.31578, -154.09826);
    assert_has_site_at(&read("points_shp.zip", &[]), -84.31578, -154.09826);
    assert_eq!(column(&read("linked.kmz", &[]), "name"), ["A", "B"]);
    assert_eq!(
        column(&read("packed_longitude.csv", &[]), "lat"),
        ["51.5", "51.5"]
    );
    assert_has_site_at(&read("packed_longitude.csv", &[]), 51.5, -0.20944);
    Desk::new().json(&[
        "suggest",
        ROSS,
        "--within",
        &data("faults/comma_ring.kml"),
        "--time-limit",
        "1",
    ]);
}

#[test]
fn every_setting_that_a_message_suggests_works() {
    let (desk, mut followed) = (Desk::new(), 0);
    for file in std::fs::read_dir(data("faults")).unwrap() {
        let file = file.unwrap().path().display().to_string();
        let said = desk.run(&["sites", &file]).err;
        for advice in said
            .split("(or --")
            .skip(1)
            .filter(|advice| advice.contains("\")"))
        {
            let words = format!("--{}", &advice[..advice.find("\")").unwrap()]);
            let flags: Vec<&str> = words.split('"').map(str::trim).collect();
            desk.ok(&[&["sites", &*file], &flags[..]].concat());
            followed += 1;
        }
        for setting in said
            .split('`')
            .skip(1)
            .step_by(2)
            .filter(|it| it.contains(" = {"))
        {
            let scenario = std::fs::read_to_string(ROSS).unwrap();
            let sites = format!("home = \"0, 0\"\nsites = {{ file = '{file}', {setting} }}");
            desk.write(
                "scenario.toml",
                scenario.replace("sites = \"sites.csv\"", &sites),
            );
            let run = desk.run(&["plan", "scenario.toml", "--json"]);
            assert!(
                run.code == Some(0) || run.err.contains("second home"),
                "{setting}: {}",
                run.err
            );
        }
    }
    assert!(followed > 8, "{followed}");
}
