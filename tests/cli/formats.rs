//! Every output, read back by something other than the code that wrote it.

use calamine::{Data, Reader};
use roxmltree::Document;
use serde_json::Value;

use crate::desk::*;
use crate::map::{field, of_kind};

const FILES: [&str; 9] = [
    "a.kml",
    "a.html",
    "a.svg",
    "a.xlsx",
    "a.csv",
    "a.gpx",
    "a.geojson",
    "user_waypoints.csv",
    "a.zip",
];

fn export_all(desk: &Desk, arguments: &[&str]) -> Value {
    desk.json(
        &arguments
            .iter()
            .copied()
            .chain(FILES.iter().flat_map(|file| ["-o", file]))
            .collect::<Vec<_>>(),
    )
}

fn workbook(desk: &Desk) -> calamine::Xlsx<std::io::BufReader<std::fs::File>> {
    calamine::open_workbook(desk.path("a.xlsx")).unwrap()
}

fn column_sum(desk: &Desk, sheet: &str, title: &str) -> f64 {
    let range = workbook(desk).worksheet_range(sheet).unwrap();
    let column = range
        .headers()
        .unwrap()
        .iter()
        .position(|it| it == title)
        .unwrap();
    range
        .rows()
        .map(|row| {
            if let Data::Float(value) = row[column] {
                value
            } else {
                0.0
            }
        })
        .sum()
}

#[test]
fn every_format_gives_the_same_drums_and_fuel() {
    let desk = Desk::new();
    let plan = export_all(&desk, &["plan", ROSS_SEASON]);
    let [kml, gpx] = ["a.kml", "a.gpx"].map(|file| desk.text(file));
    let [kml, gpx] = [&kml, &gpx].map(|text| Document::parse(text).unwrap());
    let geojson: Value = serde_json::from_slice(&desk.bytes("a.geojson")).unwrap();
    let parsed = |text: Option<&str>| text.unwrap().parse::<f64>().unwrap();
    let in_kml = |kind, name| {
        of_kind(&kml, kind)
            .map(|it| parsed(field(it, name)))
            .sum::<f64>()
    };
    let in_gpx = |name: &str| {
        gpx.descendants()
            .filter(|it| it.has_tag_name(name))
            .map(|it| parsed(it.text()))
            .sum::<f64>()
    };
    let in_geojson = |kind: &str, name: &str| {
        let properties = list(&geojson["features"])
            .iter()
            .map(|feature| &feature["properties"]);
        properties
            .filter(|it| it["kind"] == kind)
            .map(|it| number(&it[name]))
            .sum::<f64>()
    };
    let in_csv: f64 = csv::Reader::from_path(desk.path("a.csv"))
        .unwrap()
        .records()
        .map(|row| parsed(row.unwrap().get(4)))
        .sum();

    let stocking = column_sum(&desk, "Caches", "Stocking fuel (lb)");
    for fuel in [
        in_kml("route", "fuel_lb") + in_kml("stocking_route", "fuel_lb"),
        in_geojson("route", "fuel_lb") + in_geojson("stocking_route", "fuel_lb"),
        in_gpx("fuel_lb"),
        in_csv + stocking,
        column_sum(&desk, "Flights", "Fuel (lb)") + stocking,
    ] {
        assert_pounds(&plan["total_fuel_lb"], fuel);
    }
    let drums = [
        in_kml("cache", "drums_to_fly"),
        in_geojson("cache", "drums_to_fly"),
        in_gpx("drums_to_fly"),
        column_sum(&desk, "Caches", "Drums to fly"),
    ];
    assert_eq!(drums, [number(&plan["totals"]["drums_to_load"]); 4]);
    for file in ["a.html", "a.svg"] {
        assert_says(&desk.text(file), &["100,300 lb", "South 200: 30 drums"]);
    }
    assert_says(
        &desk.text("user_waypoints.csv"),
        &["30 drums needed: South 200"],
    );
}

#[test]
fn every_file_carries_the_notice_and_a_fingerprint_of_the_inputs() {
    let desk = Desk::holding(ROSS);
    let plan = export_all(&desk, &["plan", "scenario.toml"]);
    for file in FILES
        .iter()
        .filter(|file| !["a.xlsx", "a.zip"].contains(file))
    {
        assert_says(
            &desk.text(file),
            &["Planning aid", plan["fingerprint"].as_str().unwrap()],
        );
    }
    desk.edit("sites.csv", "156.25,1700", "156.25,1701");
    assert_ne!(
        desk.json(&["plan", "scenario.toml"])["fingerprint"],
        plan["fingerprint"]
    );
}

#[test]
fn the_field_pack_is_small_and_its_inputs_give_the_same_plan() {
    let desk = Desk::new();
    let plan = export_all(&desk, &["plan", ROSS_SEASON, "--with", "Gateway"]);
    assert!(desk.bytes("a.zip").len() < 1_000_000 && desk.bytes("a.html").len() < 500_000);
    for (name, bytes) in unzipped(&desk.bytes("a.zip")) {
        desk.write(name.rsplit('/').next().unwrap(), bytes);
    }
    assert_says(
        &desk.files().join(" "),
        &["briefing.html", "map.kmz", "workbook.xlsx", "waypoints.gpx"],
    );
    assert_says(
        &desk.text("README.txt"),
        &["plan scenario.toml --method optimal --with=\"Gateway\""],
    );
    let again = desk.json(&["plan", "scenario.toml", "--with=Gateway"]);
    assert_eq!(
        [&again["fingerprint"], &again["flights"]],
        [&plan["fingerprint"], &plan["flights"]]
    );
}

#[test]
fn names_stay_text_in_every_format() {
    const MARKUP: &str = "A & B ]]> <b>";
    const FORMULA: &str = "=SUM(1+1)";
    let desk = Desk::holding(ROSS);
    desk.edit("sites.csv", "South 200", MARKUP);
    desk.edit("sites.csv", "Elaine AWS", FORMULA);
    desk.edit("sites.csv", "Lettau AWS", "</script><i>{{ 7*7 }}");
    export_all(&desk, &["plan", "scenario.toml"]);

    let text = desk.text("a.kml");
    let map = Document::parse(&text).unwrap();
    let cache = of_kind(&map, "cache")
        .find(|&it| field(it, "site") == Some(MARKUP))
        .unwrap();
    let balloon = cache
        .children()
        .find(|it| it.has_tag_name("description"))
        .unwrap()
        .text()
        .unwrap();
    for page in [
        balloon,
        &desk.text("a.html"),
        &desk.text("a.svg"),
        &desk.text("a.gpx"),
    ] {
        assert!(
            page.contains("A &amp; B ]]&gt; &lt;b&gt;")
                && !page.contains(MARKUP)
                && !page.contains("<i>{{")
        );
    }
    assert!(
        ["a.svg", "a.gpx"]
            .iter()
            .all(|file| Document::parse(&desk.text(file)).is_ok())
    );
    assert!(
        workbook(&desk)
            .worksheet_formula("Flights")
            .unwrap()
            .is_empty()
    );
    for file in ["a.csv", "user_waypoints.csv"] {
        assert!(
            !desk.text(file).contains(",=") && !desk.text(file).contains("\"="),
            "{file}"
        );
    }
    assert_pounds(
        &desk.json(&["check", "scenario.toml", "a.csv"])["total_fuel_lb"],
        64_082.0,
    );
}

#[test]
fn a_programme_may_use_its_own_templates() {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("ours")).unwrap();
    desk.write("ours/balloon.html", "Our own balloon");
    desk.ok(&["plan", ROSS, "--templates", "ours", "-o", "map.kml"]);
    assert_says(&desk.text("map.kml"), &["Our own balloon"]);
    desk.write("ours/balloon.html", "{% if");
    assert_says(
        &desk.refusal(&["plan", ROSS, "--templates", "ours"]),
        &["balloon.html"],
    );
}

#[test]
fn every_command_has_an_example_and_completions() {
    let (desk, commands) = (
        Desk::new(),
        [
            "plan",
            "check",
            "compare",
            "suggest",
            "sites",
            "init",
            "experiment",
        ],
    );
    for command in commands {
        assert_says(&desk.ok(&[command, "--help"]), &["Example"]);
    }
    assert_says(&desk.ok(&["completions", "bash"]), &commands);
}
