//! `compare`, `suggest` and `experiment`.

use crate::cases::ROSS_TABLE;
use crate::desk::*;

fn polygon([west, south, east, north]: [f64; 4]) -> String {
    let ring = [
        [west, south],
        [east, south],
        [east, north],
        [west, north],
        [west, south],
    ];
    serde_json::json!({ "type": "Polygon", "coordinates": [ring] }).to_string()
}

#[test]
fn compare_gives_the_optimal_column_ranked_by_visits_then_fuel() {
    let compared = Desk::new().json(&["compare", ROSS]);
    assert_eq!(list(&compared["alternatives"]).len(), ROSS_TABLE.len());
    for (alternative, row) in list(&compared["alternatives"])
        .iter()
        .zip([0, 3, 2, 1, 5, 6, 4])
    {
        let (_, served, totals) = ROSS_TABLE[row];
        assert_eq!(
            (&alternative["served"], &alternative["status"]),
            (&served.into(), &"optimal".into())
        );
        assert_pounds(&alternative["total_fuel_lb"], totals[0]);
        assert!(
            list(&alternative["removed"]).is_empty()
                || !alternative["verdict"].as_str().unwrap().contains("sav")
        );
    }
}

#[test]
fn the_comparison_map_labels_each_candidate_with_its_rank_and_one_figure() {
    let desk = Desk::new();
    desk.ok(&["compare", ROSS, "-o", "all.kml", "--each", "each"]);
    assert_says(
        &desk.text("all.kml"),
        &[
            "Darwin Glacier: #2, saves 5,206 lb",
            "Gateway: #1, +1 visit",
        ],
    );
    assert_eq!(
        std::fs::read_dir(desk.path("each")).unwrap().count(),
        ROSS_TABLE.len()
    );
}

#[test]
fn suggest_beats_the_grid_on_ross_and_compare_reads_its_list() {
    let desk = Desk::new();
    let printed = desk.ok(&[
        "suggest",
        ROSS,
        "--time-limit",
        "3600",
        "-o",
        "new.csv",
        "-o",
        "new.json",
    ]);
    assert_says(&printed, &["checked for landing"]);
    let siting: serde_json::Value = serde_json::from_slice(&desk.bytes("new.json")).unwrap();
    let best = &siting["suggestions"][0];
    assert!(best["served"] == 24 && number(&best["total_fuel_lb"]) <= 70_667.8);
    let compared = desk.json(&["compare", ROSS, "--candidates", "new.csv"]);
    let added = list(&compared["alternatives"])
        .iter()
        .find(|it| it["label"] == "With Suggested 1")
        .unwrap();
    assert_eq!(added["total_fuel_lb"], best["total_fuel_lb"]);
}

#[test]
fn suggest_keeps_within_and_avoids_what_it_is_told() {
    let desk = Desk::new();
    desk.write("within.geojson", polygon([158.0, -81.0, 166.0, -79.5]));
    desk.write("avoid.geojson", polygon([150.0, -82.0, 163.0, -79.0]));
    let siting = desk.json(&[
        "suggest",
        ROSS,
        "--within",
        "within.geojson",
        "--avoid",
        "avoid.geojson",
    ]);
    let [lat, lon] = ["lat", "lon"].map(|axis| number(&siting["suggestions"][0][axis]));
    assert!(
        (-81.05..-79.5).contains(&lat) && (163.0..=166.0).contains(&lon),
        "{lat} {lon}"
    );
}

#[test]
fn suggest_says_where_its_mask_does_not_cover() {
    let desk = Desk::new();
    desk.write(
        "desert.csv",
        "name,role,lat,lon\nBase,home,24,10\nFar,research,24,17",
    );
    assert_says(&desk.ok(&["suggest", "desert.csv"]), &["mask"]);
}

#[test]
fn an_experiment_repeats_from_its_seed_and_its_scenarios_run() {
    let desk = Desk::new();
    for folder in ["one", "two"] {
        desk.ok(&[
            "experiment",
            "--figure",
            "8",
            "--trials",
            "2",
            "--rounds",
            "1",
            "--scenarios",
            "-o",
            folder,
        ]);
    }
    assert_eq!(desk.text("one/figure-8.svg"), desk.text("two/figure-8.svg"));
    assert!(roxmltree::Document::parse(&desk.text("one/figure-8.svg")).is_ok());
    assert_eq!(
        desk.json(&["plan", "one/scenarios/r10-c4-s1-t0.toml"])["served"],
        10
    );
}
