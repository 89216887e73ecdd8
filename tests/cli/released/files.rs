//! The tables, workbooks, packs, saved seasons and templates of each release.

use std::collections::HashSet;
use std::mem::discriminant;

use calamine::{Data, Reader, Xlsx, open_workbook};

use super::{first_release, second_release, third_release};
use crate::desk::{Desk, ROSS_SEASON, assert_pounds, assert_says, list, unzipped};

/// What 0.2.0 burned on its scenario, in pounds.
const SECOND_RELEASE_FUEL: f64 = 16_481.2;

/// A desk with the files in one `folder` of a zip.
fn unpacked(zip: &str, folder: &str) -> Desk {
    let desk = Desk::new();
    for (name, bytes) in unzipped(&std::fs::read(second_release(zip)).unwrap()) {
        if let Some(name) = name.strip_prefix(folder) {
            desk.write(name, bytes);
        }
    }
    desk
}

fn first_line(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes)
        .trim_start_matches('\u{feff}')
        .lines()
        .next()
        .unwrap()
        .into()
}

#[test]
fn a_saved_season_and_a_packs_inputs_plan_as_they_did() {
    for desk in [unpacked("season.zip", ""), unpacked("pack.zip", "inputs/")] {
        let plan = desk.json(&["plan", "scenario.toml"]);
        assert_pounds(&plan["total_fuel_lb"], SECOND_RELEASE_FUEL);
        assert_eq!(
            (plan["served"].as_u64(), list(&plan["aircraft"]).len()),
            (Some(6), 2)
        );
    }
}

#[test]
fn the_second_releases_tables_are_checked_and_ticked_off() {
    let desk = unpacked("pack.zip", "inputs/");
    for table in [
        "days.csv",
        "flights.csv",
        &second_release("plan.csv"),
        &second_release("plan.xlsx"),
    ] {
        assert_pounds(
            &desk.json(&["check", "scenario.toml", table])["total_fuel_lb"],
            SECOND_RELEASE_FUEL,
        );
    }
    desk.edit("days.csv", "1,1,,", "1,1,x,");
    assert_eq!(
        desk.json(&["plan", "scenario.toml", "--flown", "days.csv"])["served"],
        5
    );
    assert_eq!(
        desk.json(&[
            "plan",
            "scenario.toml",
            "--flown",
            &second_release("plan.xlsx")
        ])["served"],
        6
    );
}

#[test]
fn the_pack_keeps_its_files_and_their_columns() {
    for release in [second_release, third_release] {
        let desk = Desk::new();
        desk.ok(&["plan", &release("pack.zip"), "-o", "pack.zip"]);
        let new = unzipped(&desk.bytes("pack.zip"));
        let old = unzipped(&std::fs::read(release("pack.zip")).unwrap());
        let flight_plans = |pack: &[(String, Vec<u8>)]| {
            pack.iter()
                .filter(|(name, _)| name.starts_with("fpl/"))
                .count()
        };
        assert_eq!(flight_plans(&new), flight_plans(&old));

        for (name, old_bytes) in old.iter().filter(|(name, _)| !name.starts_with("fpl/")) {
            let new_bytes = new
                .iter()
                .find(|(other, _)| other == name)
                .map(|(_, bytes)| bytes);
            assert!(
                new_bytes.is_some_and(|bytes| !bytes.is_empty()),
                "{name} is gone"
            );
            if name.ends_with(".csv") {
                assert!(
                    first_line(new_bytes.unwrap()).starts_with(&first_line(old_bytes)),
                    "{name}"
                );
            }
        }
    }
}

#[test]
fn the_workbook_keeps_its_sheets_and_each_column_its_place_and_type() {
    for release in [second_release, third_release] {
        let desk = Desk::new();
        desk.ok(&["plan", &release("scenario.toml"), "-o", "plan.xlsx"]);
        let mut old: Xlsx<_> = open_workbook(release("plan.xlsx")).unwrap();
        let mut new: Xlsx<_> = open_workbook(desk.path("plan.xlsx")).unwrap();

        for (name, old_sheet) in old.worksheets() {
            let new_sheet = new.worksheet_range(&name).unwrap();
            let headings = old_sheet
                .rows()
                .next()
                .unwrap()
                .iter()
                .take_while(|&cell| *cell != Data::Empty);
            for (column, heading) in headings.enumerate() {
                assert_eq!(new_sheet.get((0, column)), Some(heading), "{name}");
                let [old_types, new_types] = [&old_sheet, &new_sheet].map(|sheet| {
                    let filled = sheet
                        .rows()
                        .skip(1)
                        .map(|row| &row[column])
                        .filter(|&cell| *cell != Data::Empty);
                    filled.map(discriminant).collect::<HashSet<_>>()
                });
                assert!(old_types.is_subset(&new_types), "{name}, {heading}");
            }
        }
        let [old_items, new_items] = [old, new].map(|mut book| {
            let summary = book.worksheet_range("Summary").unwrap();
            summary
                .rows()
                .map(|row| row[0].to_string())
                .collect::<HashSet<_>>()
        });
        assert!(
            old_items.is_subset(&new_items),
            "{:?}",
            old_items.difference(&new_items)
        );
    }
}

#[test]
fn each_releases_templates_still_render_every_part() {
    let (desk, scenario) = (Desk::new(), second_release("scenario.toml"));
    for templates in [
        first_release("templates"),
        second_release("templates"),
        third_release("templates"),
    ] {
        let page = |command: &str| {
            desk.ok(&[
                command,
                &scenario,
                "--templates",
                &templates,
                "-o",
                "page.html",
                "-o",
                "map.kml",
            ]);
            assert_says(&desk.text("map.kml"), &["Drums needed"]);
            desk.text("page.html")
        };
        assert_says(
            &page("plan"),
            &[
                "16,481 lb",
                "Drums needed",
                "Grid course",
                "Reserve, never burned",
                "<svg",
            ],
        );
        assert_says(&page("compare"), &["16,481 lb", "With Cedar"]);
    }
    desk.ok(&[
        "plan",
        &scenario,
        "--templates",
        &second_release("templates"),
        "-o",
        "page.html",
    ]);
    assert_says(
        &desk.text("page.html"),
        &[
            "Day 3",
            "likely by",
            "Drums opened",
            "Fuel at Alder: at most",
        ],
    );
}

#[test]
fn a_saved_table_workbook_and_map_open_whole() {
    let desk = Desk::holding(ROSS_SEASON);
    for flights in ["plan.csv", "plan.xlsx"] {
        let checked = desk.json(&["check", "scenario.toml", &first_release(flights)]);
        assert_pounds(&checked["total_fuel_lb"], 100_299.6);
        assert_eq!(
            (
                list(&checked["flights"]).len(),
                list(&checked["faults"]).len()
            ),
            (28, 0)
        );
    }
    desk.ok(&["plan", "scenario.toml", "-o", "new.csv"]);
    let old = std::fs::read_to_string(first_release("plan.csv")).unwrap();
    assert!(
        desk.text("new.csv")
            .starts_with(old.lines().next().unwrap())
    );
    desk.edit(
        "scenario.toml",
        "\"sites.csv\"",
        &format!("'{}'", first_release("plan.kmz")),
    );
    assert_pounds(
        &desk.json(&["plan", "scenario.toml"])["total_fuel_lb"],
        100_299.6,
    );
}

#[test]
fn the_third_releases_season_pack_and_workbooks_open_whole() {
    let desk = Desk::new();
    let [scenario, saved, pack, table, workbook, logged] = [
        "scenario.toml",
        "season.zip",
        "pack.zip",
        "plan.csv",
        "plan.xlsx",
        "logged.xlsx",
    ]
    .map(third_release);
    let fuel = |command: &[&str]| desk.json(command)["total_fuel_lb"].take();
    assert_pounds(&fuel(&["plan", &saved]), 11_885.8);
    assert_pounds(&fuel(&["plan", &scenario, "--flown", &logged]), 11_885.8);
    // The pack was made with Cedar in use.
    assert_pounds(&fuel(&["plan", &pack]), 12_756.0);
    for flights in [table, workbook] {
        assert_pounds(&fuel(&["check", &scenario, &flights]), 13_875.9);
    }
}
