//! One season written in different ways gives one plan.

use crate::desk::*;

const OUTPUTS: [&str; 5] = ["a.kmz", "a.json", "a.html", "a.xlsx", "a.zip"];

#[test]
fn shuffled_rows_and_any_thread_count_give_the_same_bytes() {
    let desk = Desk::holding(ROSS_SEASON);
    let written = |threads: &str| {
        let mut command = desk.command(&["plan", "scenario.toml", "--with-candidates"]);
        let output = command
            .args(OUTPUTS.iter().flat_map(|file| ["-o", file]))
            .env("RAYON_NUM_THREADS", threads)
            .output();
        (output.unwrap().stdout, OUTPUTS.map(|file| desk.bytes(file)))
    };
    let first = written("1");
    for seed in 0..3 {
        let text = desk.text("sites.csv");
        let mut lines: Vec<&str> = text.lines().collect();
        fastrand::Rng::with_seed(seed).shuffle(&mut lines[1..]);
        desk.write("sites.csv", lines.join("\n"));
        assert!(written("3") == first, "seed {seed}");
    }
}

/// A random season with every extension, with each quantity in the first or the second of two units.
fn write_season(desk: &Desk, seed: u64, is_metric: bool) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut between = |least: f64, most: f64| least + random.f64() * (most - least);
    let either = |value: f64, unit: &str, scale: f64, other: &str| match is_metric {
        true => format!("{:.7} {other}", value * scale),
        false => format!("{value:.7} {unit}"),
    };
    let weight = |pounds: f64| either(pounds, "lb", 0.453_592_37, "kg");
    let fuel = |pounds: f64| either(pounds, "lb", 0.453_592_37 / 0.8, "L");
    let burn = between(560.0, 620.0);
    let top = format!(
        "sites = 'sites.csv'\nfuel_density = '0.8 kg/L'\ncache_margin = '10%'\npayload = '{}'",
        weight(1300.0)
    );
    let aircraft = [
        ("fuel_capacity", fuel(3176.0)),
        (
            "burn",
            either(burn, "lb/h", 0.453_592_37 / 130.0 / 1.852, "kg/km"),
        ),
        ("cruise_speed", either(130.0, "kt", 1.852, "km/h")),
        ("reserve", either(0.75 * burn, "lb", 60.0 / burn, "min")),
        ("base_weight", weight(8200.0)),
        ("max_weight", weight(12_500.0)),
        ("takeoff_fuel", fuel(between(10.0, 60.0))),
        ("max_flight_time", either(9.0, "h", 60.0, "min")),
    ];
    let aircraft: String = aircraft
        .iter()
        .map(|(key, value)| format!("{key} = '{value}'\n"))
        .collect();
    let drum = format!("weight = '{}'\nfuel = '{}'", weight(400.0), fuel(350.0));
    desk.write(
        "scenario.toml",
        format!("{top}\n[aircraft]\nmax_drums = 4\n{aircraft}[drum]\n{drum}"),
    );
    let mut sites = String::from(
        "name,role,lat,lon,payload,return payload,visits,stock\nBase,home,-78,170,,,,\n",
    );
    for (index, role) in ["cache", "cache", "cache", "station"].iter().enumerate() {
        let (lat, lon) = (between(-83.5, -80.0), between(155.0, 195.0));
        sites += &format!("c{index},{role},{lat:.3},{lon:.3},,,,{}\n", (3 - index) * 3);
    }
    for index in 0..8 {
        let (lat, lon) = (between(-86.0, -82.0), between(150.0, 200.0));
        let (out, back) = (
            weight(between(600.0, 1700.0)),
            weight(between(600.0, 1700.0)),
        );
        sites += &format!(
            "r{index},research,{lat:.3},{lon:.3},{out},{back},{},\n",
            1 + index % 2
        );
    }
    desk.write("sites.csv", sites);
}

#[test]
fn the_same_season_in_metric_gives_the_same_plan() {
    let desk = Desk::new();
    for seed in 0..25 {
        let [pounds, metric] = [false, true].map(|is_metric| {
            write_season(&desk, seed, is_metric);
            desk.json(&["plan", "scenario.toml"])
        });
        assert_pounds(&metric["total_fuel_lb"], number(&pounds["total_fuel_lb"]));
        for (table, key) in [
            ("flights", "site"),
            ("flights", "outbound"),
            ("flights", "inbound"),
            ("caches", "stocking_flights"),
        ] {
            let [one, other] = [&pounds, &metric].map(|plan| {
                list(&plan[table])
                    .iter()
                    .map(|row| &row[key])
                    .collect::<Vec<_>>()
            });
            assert_eq!(one, other, "seed {seed}");
        }
    }
}

#[test]
fn a_scenario_as_notepad_saves_it() {
    let desk = Desk::holding(ROSS);
    let text = format!(
        "\u{feff}{}",
        desk.text("scenario.toml").replace('\n', "\r\n")
    );
    for bytes in [
        text.clone().into_bytes(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        desk.write("scenario.toml", bytes);
        assert_pounds(
            &desk.json(&["plan", "scenario.toml"])["total_fuel_lb"],
            64_082.0,
        );
    }
}

#[test]
fn our_own_map_and_conversions_read_back_with_roles_and_figures() {
    let desk = Desk::holding(ROSS_SEASON);
    let plan = desk.json(&[
        "plan",
        "scenario.toml",
        "-o",
        "map.kmz",
        "-o",
        "map.geojson",
        "-o",
        "map.gpx",
    ]);
    desk.ok(&[
        "sites",
        "sites.csv",
        "-o",
        "list.csv",
        "-o",
        "list.kml",
        "-o",
        "list.gpx",
    ]);
    let scenario = desk.text("scenario.toml");
    for file in [
        "map.kmz",
        "map.geojson",
        "map.gpx",
        "list.csv",
        "list.kml",
        "list.gpx",
    ] {
        desk.write("again.toml", scenario.replace("sites.csv", file));
        assert_eq!(
            desk.json(&["plan", "again.toml"])["flights"],
            plan["flights"],
            "{file}"
        );
    }
}

#[test]
fn a_pin_moved_or_added_in_our_map_is_read_as_it_now_stands() {
    let desk = Desk::new();
    desk.ok(&["plan", ROSS, "-o", "map.kml"]);
    desk.edit(
        "map.kml",
        "<coordinates>178.421,-81.999</",
        "<coordinates>178.5,-82,0</",
    );
    let pin = "<Placemark><name>New pin</name><Point><coordinates>160,-80.5,0</coordinates></Point></Placemark>";
    desk.edit(
        "map.kml",
        "<name>Candidate caches</name>",
        &format!("<name>Candidate caches</name>{pin}"),
    );
    let read = desk.json(&["sites", "map.kml"]);
    let site = |name: &str| {
        list(&read["sites"])
            .iter()
            .find(|site| site["name"] == name)
            .unwrap()
    };
    assert_eq!(
        (number(&site("South 200")["lon"]), &site("New pin")["role"]),
        (178.5, &"candidate".into())
    );
    assert_eq!(list(&read["sites"]).len(), 33);
}

#[test]
fn several_lists_or_no_scenario_at_all() {
    let desk = Desk::holding(ROSS);
    let rows = |role: &str| -> String {
        let text = desk.text("sites.csv");
        let having = text
            .lines()
            .filter(|line| line.contains(role))
            .map(|line| line.replace(role, ",") + "\n");
        having.fold("name,lat,lon,payload_lb\n".into(), |all, row| all + &row)
    };
    desk.write(
        "points.csv",
        rows(",research,") + "Williams Field,-77.871,167.024,\n",
    );
    desk.write("depots.csv", rows(",cache,"));
    let bare = [
        "plan",
        "points.csv",
        "--home",
        "Williams Field",
        "--caches",
        "depots.csv",
    ];
    assert_says(&desk.ok(&bare), &["64,082 lb", "example"]);
    let lists =
        "home = 'Williams Field'\nsites = ['points.csv', { file = 'depots.csv', role = 'cache' }]";
    desk.edit("scenario.toml", "sites = \"sites.csv\"", lists);
    assert_pounds(
        &desk.json(&["plan", "scenario.toml"])["total_fuel_lb"],
        64_082.0,
    );
}
