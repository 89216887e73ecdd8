//! What the crew is told: cautions, courses, waypoints and notices.

use serde_json::Value;

use crate::desk::{Desk, ROSS, ROSS_SEASON, assert_says, data, list, number, unzipped};

fn cautions<'a>(plan: &'a Value, kind: &str) -> Vec<&'a Value> {
    list(&plan["cautions"])
        .iter()
        .filter(|it| it["kind"] == kind)
        .collect()
}

#[test]
fn a_waypoint_name_never_passes_to_another_site() {
    let (desk, file) = (Desk::new(), data("faults/waypoint_names.csv"));
    let names = |flags: &[&str]| {
        desk.ok(&[&["plan", &*file, "-o", "user_waypoints.csv"], flags].concat());
        let mut names: Vec<String> = desk
            .text("user_waypoints.csv")
            .lines()
            .skip(1)
            .map(|row| {
                row.replace("0 drums needed: ", "")
                    .replace(". ", " (")
                    .split(" (")
                    .next()
                    .unwrap()
                    .into()
            })
            .collect();
        names.sort();
        names
    };
    let all = names(&[]);
    assert_says(
        &desk.text("user_waypoints.csv"),
        &["Depot Austfonna North. Example aircraft."],
    );
    assert_eq!(all, names(&["--without", "Depot Austfonna North"]));
    assert_says(
        &all.join(" "),
        &["DNORTH,Depot Austfonna North", "DSOUTH,", "NYALES,"],
    );
    assert!(
        all.iter()
            .all(|row| (3..=6).contains(&row.find(',').unwrap()) && !row.starts_with("WPT")),
        "{all:?}"
    );

    desk.ok(&[
        "plan",
        &file,
        "--fpl",
        "routes",
        "-o",
        "plan.gpx",
        "-o",
        "plan.html",
    ]);
    let first = std::fs::read_dir(desk.path("routes"))
        .unwrap()
        .next()
        .unwrap()
        .unwrap()
        .path();
    for text in [
        std::fs::read_to_string(first).unwrap(),
        desk.text("plan.gpx"),
        desk.text("plan.html"),
    ] {
        assert_says(&text, &["NYALES"]);
    }
}

#[test]
fn a_landing_for_a_few_pounds_names_the_payload_to_shed() {
    let desk = Desk::new();
    let plan = desk.json(&["plan", &data("faults/small_draw.csv")]);
    assert_says(
        cautions(&plan, "small_draw")[0]["text"].as_str().unwrap(),
        &["With 4 lb less payload"],
    );
    desk.write(
        "lighter.csv",
        "name,role,lat,lon,payload_lb\nH,home,-77.871,167.024,\nP,research,-82.28,167.024,1396",
    );
    assert_eq!(desk.json(&["plan", "lighter.csv"])["served"], 1);
}

#[test]
fn both_obstacles_are_named_at_once() {
    let plan = Desk::new().json(&["plan", &data("faults/two_obstacles.csv")]);
    assert_says(
        plan["unreachable"][0]["reason"].as_str().unwrap(),
        &["It would work with a payload of", "more drums at Birch"],
    );
}

#[test]
fn a_flight_with_no_way_back_is_told_so_on_its_card_balloon_and_sheet() {
    let desk = Desk::new();
    let plan = desk.json(&[
        "plan",
        ROSS_SEASON,
        "-o",
        "plan.html",
        "-o",
        "plan.kml",
        "-o",
        "plan.xlsx",
    ]);
    let flight = list(&plan["flights"])
        .iter()
        .find(|flight| flight["site"] == "Fallone Nunatak")
        .unwrap();
    let caution = cautions(&plan, "no_way_back")
        .into_iter()
        .find(|it| it["flight"] == flight["number"] && it["site"] == "Shackleton Camp");
    let text = caution.unwrap()["text"].as_str().unwrap();
    let sheets = unzipped(&desk.bytes("plan.xlsx"))
        .into_iter()
        .map(|it| String::from_utf8(it.1).unwrap())
        .collect();
    for output in [desk.text("plan.html"), desk.text("plan.kml"), sheets] {
        assert_says(&output, &[text]);
    }
    assert_says(
        &desk.text("plan.html"),
        &[
            "the nearest fuel in reach is at",
            "Most fuel on board",
            "lands with exactly the reserve",
        ],
    );
}

#[test]
fn of_equal_plans_the_thinnest_cache_has_most_to_spare() {
    let plan = Desk::new().json(&["plan", ROSS]);
    let cache = |name: &str| {
        list(&plan["caches"])
            .iter()
            .find(|it| it["name"] == name)
            .unwrap()
    };
    let spare = |name: &str| {
        350.0 * number(&cache(name)["drums_needed"]) / number(&cache(name)["draw_lb"]) - 1.0
    };
    assert!(
        spare("South 200") > 0.001 && spare("South 200") <= spare("Ross Ice Shelf") + 1e-4,
        "{}",
        plan["caches"]
    );
    assert!(
        cautions(&plan, "no_spare")
            .iter()
            .any(|it| it["site"] == "South 200" && it["flight"].is_null())
    );
}

#[test]
fn from_the_pole_every_true_course_is_north() {
    let desk = Desk::new();
    desk.write(
        "pole.csv",
        "name,role,lat,lon\nPole,home,-90,-30\nA,research,-88,144",
    );
    let leg = &desk.json(&["plan", "pole.csv"])["flights"][0]["legs"][0];
    assert_eq!(
        [&leg["true_course_deg"], &leg["grid_course_deg"]].map(number),
        [0.0, 144.0]
    );
}

#[test]
fn a_map_or_a_gpx_past_a_devices_limit_gets_a_warning() {
    let desk = Desk::new();
    let point = |at: u32| {
        format!(
            "P{at},research,{},{},\n",
            -88.5 + f64::from(at % 40) * 0.01,
            100.0 + f64::from(at) * 0.007
        )
    };
    desk.write(
        "many.csv",
        format!(
            "name,role,lat,lon,visits\nH,home,-88,-60,\n{}",
            (0..3000).map(point).collect::<String>()
        ),
    );
    let warnings =
        desk.json(&["plan", "many.csv", "-o", "map.kml", "-o", "plan.gpx"])["warnings"].to_string();
    assert_says(
        &warnings,
        &[
            "vertices; Google Earth on the web opens 250,000",
            "some handhelds hold 50",
        ],
    );
    assert!(!warnings.contains("Pro"));
}

#[test]
fn every_output_of_a_faulty_example_says_so_and_so_does_its_pack_made_again() {
    let desk = Desk::new();
    desk.write(
        "sites.csv",
        "name,role,lat,lon\nH,home,-78,167\nFar,research,-88,167",
    );
    desk.write("mine.csv", "site,outbound,inbound\nFar,,");
    let names = [
        "a.kml",
        "a.html",
        "a.svg",
        "a.csv",
        "a.gpx",
        "a.geojson",
        "a.json",
        "a.mps",
        "user_waypoints.csv",
    ];
    let outputs = names
        .into_iter()
        .chain(["a.zip"])
        .flat_map(|name| ["-o", name]);
    assert_eq!(
        desk.run(
            &["check", "sites.csv", "mine.csv"]
                .into_iter()
                .chain(outputs)
                .collect::<Vec<_>>()
        )
        .code,
        Some(1)
    );
    let fingerprint = serde_json::from_str::<Value>(&desk.text("a.json")).unwrap()["fingerprint"]
        .as_str()
        .unwrap()
        .to_owned();
    names.iter().for_each(|name| {
        assert_says(
            &desk.text(name),
            &[
                "DO NOT FLY",
                "Example aircraft",
                "Planning aid",
                &fingerprint,
            ],
        )
    });

    let (again, pack) = (Desk::new(), unzipped(&desk.bytes("a.zip")));
    assert!(
        [
            "navdata/user_waypoints.csv",
            "manifest.json",
            "fpl/01-FAR.fpl"
        ]
        .iter()
        .all(|name| pack.iter().any(|it| it.0 == *name))
    );
    pack.iter()
        .filter_map(|(name, bytes)| Some((name.strip_prefix("inputs/")?, bytes)))
        .for_each(|(name, bytes)| again.write(name, bytes));
    assert_says(
        &again.run(&["check", "scenario.toml", "days.csv"]).out,
        &["DO NOT FLY", "Example aircraft", &fingerprint],
    );
}

#[test]
fn a_scenario_sets_its_units_and_fuel_can_be_in_litres() {
    let desk = Desk::holding(ROSS);
    assert_says(
        &desk.refusal(&["plan", "scenario.toml", "--units", "litres"]),
        &["fuel_density"],
    );
    desk.edit(
        "scenario.toml",
        "[aircraft]",
        "units = \"litres\"\nfuel_density = \"0.8 kg/L\"\n[aircraft]",
    );
    // 64,082 lb is 29,067 kg.
    assert_says(&desk.ok(&["plan", "scenario.toml"]), &["36,334 L", " km"]);
    assert_says(
        &desk.ok(&["plan", "scenario.toml", "--units", "aviation"]),
        &["64,082 lb"],
    );
}

#[test]
fn a_hidden_alternative_hides_nothing_inside_it_and_every_label_is_light() {
    let desk = Desk::new();
    desk.ok(&["compare", ROSS, "-o", "map.kml"]);
    let text = desk.text("map.kml");
    let map = roxmltree::Document::parse(&text).unwrap();
    let is_hidden = |node: &roxmltree::Node| {
        node.children()
            .any(|it| it.has_tag_name("visibility") && it.text() == Some("0"))
    };
    let hidden: Vec<_> = map
        .descendants()
        .filter(|it| it.has_tag_name("Folder") && is_hidden(it))
        .collect();
    assert!(
        hidden.len() > 5
            && hidden
                .iter()
                .all(|folder| !folder.descendants().skip(1).any(|it| is_hidden(&it)))
    );
    for colour in map
        .descendants()
        .filter(|it| it.has_tag_name("LabelStyle"))
        .filter_map(|it| it.first_element_child()?.text())
    {
        assert!(
            [4, 6]
                .iter()
                .all(|&at| u8::from_str_radix(&colour[at..at + 2], 16).unwrap() > 200),
            "{colour}"
        );
    }
}
