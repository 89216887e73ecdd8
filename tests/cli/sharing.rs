//! What goes to a team, and the season in time.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::desk::{Desk, assert_says, list, sample, unzipped};
use crate::replay::{in_order, name};

/// Ross, with its points shared between two teams.
fn season_of_teams() -> Desk {
    let desk = Desk::holding(&sample("ross-flights"));
    let with_team = |(number, row): (usize, &str)| match number {
        0 => format!("{row},team\n"),
        _ if row.contains(",research,") => {
            format!("{row},{}\n", ["Seismic", "Weather"][number % 2])
        }
        _ => format!("{row},\n"),
    };
    let rows = desk
        .text("sites.csv")
        .lines()
        .enumerate()
        .map(with_team)
        .collect::<String>();
    desk.write("sites.csv", rows);
    desk
}

fn points_of(desk: &Desk, team: &str) -> Vec<String> {
    let sites = desk.text("sites.csv");
    let own = sites.lines().filter(|row| row.ends_with(team));
    own.map(|row| row.split(',').next().unwrap().into())
        .collect()
}

fn in_pack(desk: &Desk, file: &str) -> String {
    let (_, bytes) = unzipped(&desk.bytes("pack.zip"))
        .into_iter()
        .find(|(name, _)| name.ends_with(file))
        .unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn a_teams_sheet_is_short_and_has_its_own_flights_alone() {
    let desk = season_of_teams();
    let plan = desk.json(&["plan", "scenario.toml", "-o", "pack.zip"]);
    desk.ok(&[
        "plan",
        "scenario.toml",
        "--team",
        "seismic",
        "-o",
        "sheet.txt",
        "-o",
        "map.kml",
        "-o",
        "crew.html",
    ]);
    let sheet = desk.text("sheet.txt");
    assert!(
        sheet.len() < 5000 && sheet.contains(name(&plan["fingerprint"])),
        "{sheet}"
    );
    assert_eq!(sheet, in_pack(&desk, "teams/seismic.txt"));
    let visited: BTreeSet<&str> = list(&plan["flights"])
        .iter()
        .flat_map(|flight| list(&flight["points"]))
        .map(name)
        .collect();
    for (team, is_shown) in [("Seismic", true), ("Weather", false)] {
        for point in points_of(&desk, team)
            .iter()
            .filter(|point| visited.contains(point.as_str()))
        {
            // A cache that both teams use still lists all who draw on it.
            for (file, before) in [
                ("sheet.txt", ""),
                ("map.kml", "<name>"),
                ("crew.html", "<title>"),
            ] {
                assert_eq!(
                    desk.text(file).contains(&format!("{before}{point}")),
                    is_shown,
                    "{point} in {file}"
                );
            }
        }
    }
    let refusal = desk.refusal(&[
        "plan",
        "scenario.toml",
        "--team",
        "Drilling",
        "-o",
        "other.txt",
    ]);
    assert_says(&refusal, &["Drilling", "Seismic", "Weather"]);
}

#[test]
fn a_new_pack_takes_the_place_of_the_last() {
    let desk = Desk::holding(&sample("ross-flights"));
    let manifest = || {
        desk.ok(&["plan", "scenario.toml", "-o", "pack.zip"]);
        serde_json::from_str::<Value>(&in_pack(&desk, "manifest.json")).unwrap()
    };
    let first = manifest();
    desk.edit("scenario.toml", "1400 lb", "1300 lb");
    let second = manifest();
    assert_eq!(first["abbreviation"], second["abbreviation"]);
    assert!(second["version"].as_f64() > first["version"].as_f64());
}

#[test]
fn the_map_has_short_labels_and_only_its_hidden_folder_has_times() {
    let desk = Desk::holding(&sample("ross-calendar"));
    let plan = desk.json(&[
        "plan",
        "scenario.toml",
        "--time-limit",
        "1",
        "-o",
        "map.kml",
        "-o",
        "crew.html",
    ]);
    let text = desk.text("map.kml");
    let map = roxmltree::Document::parse(&text).unwrap();
    let child = |node: roxmltree::Node, tag: &str| {
        node.children()
            .find(|it| it.has_tag_name(tag))
            .and_then(|it| it.text().map(String::from))
    };
    let spans: Vec<_> = map
        .descendants()
        .filter(|node| node.has_tag_name("TimeSpan"))
        .collect();
    assert!(spans.len() >= in_order(&plan).len());
    for span in spans {
        assert!(
            span.ancestors()
                .any(|node| child(node, "visibility").as_deref() == Some("0"))
        );
    }
    for pin in map.descendants().filter(|node| node.has_tag_name("Point")) {
        let label = child(pin.parent().unwrap(), "name").unwrap_or_default();
        assert!(label.len() <= 48, "{label}");
    }
    for flight in in_order(&plan) {
        assert!(
            text.contains(&format!("<begin>{}", name(&flight["date"]))),
            "{flight}"
        );
    }
}
