//! Site lists that could invent fuel, lose a load or move a site.

use serde_json::{Value, json};

use crate::desk::*;

/// What `fuelcache sites` makes of a file: its sites unless it is refused, and its messages.
struct Read {
    sites: Vec<Value>,
    said: String,
}

fn read_on(desk: &Desk, file: &str, flags: &[&str]) -> Read {
    let run = desk.run(&[&["sites", file, "--json"], flags].concat());
    assert!([Some(0), Some(2)].contains(&run.code), "{}", run.err);
    let sites = serde_json::from_str::<Value>(&run.out)
        .map_or(Vec::new(), |whole| list(&whole["sites"]).to_vec());
    Read {
        sites,
        said: run.err,
    }
}

fn read(file: &str, flags: &[&str]) -> Read {
    read_on(&Desk::new(), &data(&format!("lists/{file}")), flags)
}

/// The flags of each setting that a message offers.
fn advice(said: &str) -> Vec<Vec<&str>> {
    let offers = said
        .split("(or --column \"")
        .skip(1)
        .map(|rest| rest.split("\")").next().unwrap());
    offers
        .map(|offer| {
            offer
                .split("\" --column \"")
                .flat_map(|pair| ["--column", pair])
                .collect()
        })
        .collect()
}

#[track_caller]
fn assert_at(site: &Value, lat: f64, lon: f64) {
    assert!(
        (number(&site["lat"]) - lat).abs() < 1e-4 && (number(&site["lon"]) - lon).abs() < 1e-4,
        "{site}"
    );
}

#[test]
fn every_setting_that_is_offered_for_any_list_works() {
    let mut followed = 0;
    for folder in ["lists", "faults"] {
        for file in std::fs::read_dir(data(folder)).unwrap() {
            let path = file.unwrap().path().display().to_string();
            for flags in advice(&read_on(&Desk::new(), &path, &[]).said) {
                let again = read_on(&Desk::new(), &path, &flags);
                assert!(!again.sites.is_empty(), "{path} {flags:?}: {}", again.said);
                followed += 1;
            }
        }
    }
    assert!(followed > 12, "{followed}");
}

#[test]
fn a_hidden_depot_is_only_a_candidate() {
    let list = read("hidden_depot.kml", &[]);
    assert_eq!(list.sites[0]["role"], "candidate");
    assert_says(&list.said, &["\"Birch\" is hidden in Google Earth"]);
    let desk = Desk::new();
    let pin = |name: &str| {
        format!(
            "<Placemark><name>{name}</name><Point><coordinates>170,-8{}</coordinates></Point></Placemark>",
            name.len()
        )
    };
    desk.write(
        "points.kml",
        format!(
            "<kml><Folder><visibility>0</visibility>{}{}</Folder></kml>",
            pin("A"),
            pin("Bb")
        ),
    );
    let list = read_on(&desk, "points.kml", &[]);
    assert_eq!(
        (list.sites.len(), list.said.matches("is hidden").count()),
        (2, 1)
    );
}

#[test]
fn our_own_headers_are_known_when_cut_and_a_lost_unit_is_asked_for() {
    let said = read("cut_headers_shp.zip", &[]).said;
    assert_says(&said, &["\"return_pay\" has no unit"]);
    assert_eq!(
        read("cut_headers_shp.zip", &advice(&said)[0]).sites[1]["return_payload_lb"],
        3500.0
    );
    let sites = read(
        "open_drum_shp.zip",
        &advice(&read("open_drum_shp.zip", &[]).said)[0],
    )
    .sites;
    assert!(
        sites.iter().any(|site| site["open_drum_lb"] == 100.0),
        "{sites:?}"
    );
    assert!(sites.iter().all(|site| site["stock_drums"] != 100));
}

#[test]
fn a_column_with_another_unit_is_never_drums() {
    assert!(advice(&read("litres_as_drums.csv", &[]).said).is_empty());
    assert_says(
        &read("litres_as_drums.csv", &["--column", "stock_drums=4"]).said,
        &["is not that of stock_drums"],
    );
    let desk = Desk::new();
    desk.write(
        "stacked.csv",
        "name,lat,lon,Stock\n,deg,deg,litres\nAlder,-79,166,1156",
    );
    assert!(read_on(&desk, "stacked.csv", &[]).sites[0]["stock_drums"].is_null());
    desk.write(
        "sized.csv",
        "name,lat,lon,200 L drums,Weight (kg)\nAlder,-79,166,12,100",
    );
    assert_eq!(
        read_on(&desk, "sized.csv", &["--column", "stock_drums=4"]).sites[0]["stock_drums"],
        12
    );
    assert!(
        read_on(&desk, "sized.csv", &["--column", "payload_lb=5"])
            .sites
            .is_empty()
    );
}

#[test]
fn priorities_count_with_no_limit_on_hours() {
    let desk = Desk::new();
    let plan = desk.json(&[
        "plan",
        &data("lists/priority_ignored.csv"),
        "-o",
        "model.mps",
    ]);
    assert_eq!(crate::replay::in_order(&plan)[0]["site"], "Cedar");
    assert_eq!(plan["status"], "optimal");
}

#[test]
fn a_column_that_no_key_needs_is_kept_if_it_can_be_read_and_never_refuses_a_list() {
    let desk = Desk::new();
    desk.write("kept.csv", "name,role,lat,lon,team,surface,ground_time_min,priority\nH,home,-79,166\nA,,-80,166,Ice,Rock,30,2");
    desk.ok(&["plan", "kept.csv", "-o", "map.kmz"]);
    for file in ["kept.csv", "map.kmz"] {
        let site = &read_on(&desk, file, &[]).sites[1];
        assert_eq!(
            json!([
                site["team"],
                site["surface"],
                site["ground_time_h"],
                site["priority"]
            ]),
            json!(["ice", "rock", 0.5, 2])
        );
    }
    desk.write(
        "words.csv",
        "name,role,lat,lon,priority,ground_time\nH,home,-79,166\nA,,-80,166,High,2\nB,,-81,166,1,",
    );
    let warnings = desk.json(&["plan", "words.csv"])["warnings"].to_string();
    assert_says(
        &warnings,
        &["priority\\\" is not read", "ground_time\\\" is not read"],
    );
    let ranked: String = (1..200)
        .map(|rank| format!("\nP{rank},,-80,{},{rank}", f64::from(rank) / 100.0))
        .collect();
    desk.write(
        "ranked.csv",
        format!("name,role,lat,lon,priority\nH,home,-79,0{ranked}"),
    );
    assert_eq!(desk.json(&["plan", "ranked.csv"])["served"], 199);
}

#[test]
fn an_o_in_a_header_is_asked_about() {
    let list = read("oeste_header.csv", &[]);
    assert!(list.sites.is_empty());
    for (flags, lon) in advice(&list.said).iter().zip([-82.9, 82.9]) {
        assert_at(&read("oeste_header.csv", flags).sites[0], -79.77, lon);
    }
    assert_eq!(advice(&list.said).len(), 2);
}

#[test]
fn a_position_that_is_unlikely_for_its_notation_gets_a_warning() {
    let cases = [
        (
            "ps_kilometres.csv",
            &["--crs", "EPSG:3031"][..],
            "may be in kilometres",
        ),
        (
            "utm_easting_damaged.csv",
            &["--crs", "UTM 27 north"],
            "may be in kilometres",
        ),
        (
            "utm_datum.csv",
            &["--crs", "UTM 17 north"],
            "the datum is \"nad27\"",
        ),
        (
            "minutes_as_decimals.csv",
            &[],
            "the decimals may be minutes",
        ),
        ("sixty_minutes.csv", &[], "exactly 60"),
        ("minus_999.csv", &[], "means \"no position\""),
    ];
    for (file, flags, words) in cases {
        let list = read(file, flags);
        assert!(!list.sites.is_empty(), "{}", list.said);
        assert_says(&list.said, &[words]);
    }
    assert_at(&read("sixty_minutes.csv", &[]).sites[0], -79.0, 166.1667);
    assert_eq!(read("minus_999.csv", &[]).sites.len(), 1);
    assert_eq!(read("sea_stations.csv", &[]).said, "");
}

#[test]
fn what_cannot_be_read_rightly_is_refused_by_name() {
    let cases = [
        (
            "utm_band.csv",
            &["--crs", "UTM 58 north"][..],
            "the zone \"58C\"",
        ),
        ("oblique_shp.zip", &[], "oblique stereographic"),
        ("plain.json", &[], "JSON, but not GeoJSON"),
        ("feet.csv", &[], "feet are not read"),
        ("feet.csv", &["--crs", "EPSG:3031"], "feet are not read"),
    ];
    for (file, flags, words) in cases {
        let list = read(file, flags);
        assert!(list.sites.is_empty(), "{file}");
        assert_says(&list.said, &[words]);
    }
    assert!(number(&read("utm_band.csv", &["--crs", "UTM 58 south"]).sites[0]["lat"]) < -77.0);
}

#[test]
fn a_height_is_not_taken_for_seconds() {
    let named = ["lat=2", "lat min=3", "lon=4", "lon min=5"]
        .map(|pair| ["--column", pair])
        .concat();
    let said = read("deg_min_height.txt", &[]).said;
    for flags in [
        &named[..],
        &["--column", "lat=2", "--column", "lon=4"],
        &advice(&said)[0],
    ] {
        assert_at(
            &read("deg_min_height.txt", flags).sites[0],
            -77.866_667,
            -34.566_667,
        );
    }
}

#[test]
fn the_advice_names_the_column_that_works() {
    let file = data("lists/west_with_parts.csv");
    let plan = ["plan", &file, "--home", "67.0,-50.7"];
    let said = Desk::new().run(&plan).err;
    assert_eq!(
        Desk::new().json(&[&plan, &advice(&said)[0][..]].concat())["served"],
        3
    );
    assert!(advice(&read("mixed_signs.csv", &[]).said).is_empty());
    let said = read("name_one_repeat.csv", &[]).said;
    assert_eq!(
        read("name_one_repeat.csv", &advice(&said)[0]).sites[0]["name"],
        "ALD"
    );
}

/// The positions are those that GDAL gives.
#[test]
fn shapefiles_and_flight_plans_are_read_as_other_programs_read_them() {
    let cases = [
        ("blank_date_shp.zip", 0, -77.871, 167.024),
        ("stale_record_shp.zip", 1, -79.9, 170.0),
        ("with_height_shp.zip", 0, -77.871, 167.024),
        ("mac_litter_shp.zip", 0, -77.871, 167.024),
        ("etrs89_shp.zip", 0, 78.246, 15.465),
        ("greenland1996_shp.zip", 0, 72.5, -38.2),
        ("waypoints.fpl", 0, -79.5, 166.2),
    ];
    for (file, index, lat, lon) in cases {
        let list = read(file, &[]);
        assert!(list.sites.len() > index, "{}", list.said);
        assert_at(&list.sites[index], lat, lon);
    }
}

#[test]
fn the_files_for_devices_lead_with_the_drums_and_read_back() {
    let desk = Desk::holding(ROSS);
    desk.edit("sites.csv", "Minna Bluff", "Dôme Ørsted");
    let plan = desk.json(&["plan", "scenario.toml", "-o", "pack.zip"]);
    let files = unzipped(&desk.bytes("pack.zip"));
    let text = |name: &str| {
        String::from_utf8(
            files
                .iter()
                .find(|(own, _)| own.starts_with(name))
                .unwrap()
                .1
                .clone(),
        )
        .unwrap()
    };
    for cache in list(&plan["caches"]) {
        assert_says(
            &text("waypoints.gpx"),
            &[&format!("<cmt>{} drum", cache["drums_needed"])],
        );
        assert_says(
            &text("user_waypoints.csv"),
            &[&format!(",{} drum", cache["drums_needed"])],
        );
    }
    let layer = text("layers/");
    assert!(layer.is_ascii() && !layer.contains("<Folder>") && layer.contains("Dome Orsted"));
    desk.write("first.fpl", text("fpl/01"));
    assert!(
        read_on(&desk, "first.fpl", &[])
            .sites
            .iter()
            .any(|site| site["name"] == "WILLIA")
    );
}

#[test]
fn a_column_that_looks_like_a_date_or_a_time_is_read_or_named() {
    assert_says(
        &read("unread_dates.csv", &[]).said,
        &["open_from", "open_until"],
    );
    let desk = Desk::new();
    desk.ok(&["sites", &data("lists/ground_hmm.csv"), "-o", "copy.csv"]);
    assert_says(&desk.text("copy.csv"), &["ground_time_h", "6.5"]);
    assert!(advice(&read("cost_as_drums.csv", &[]).said).is_empty());
    assert_eq!(read("spread_columns.csv", &[]).said, "");
}

#[test]
fn a_position_is_read_rightly_or_not_at_all() {
    let refusal = read("no_header_parts.csv", &[]);
    let parts = match advice(&refusal.said).first() {
        Some(flags) => read("no_header_parts.csv", flags),
        None => refusal,
    };
    assert_at(&parts.sites[0], -79.208333, 166.670833);
    if let Some(birch) = read("hemisphere_apart.csv", &[]).sites.get(1) {
        assert_at(birch, -82.1, -174.75);
    }
    let wrapped = read("past_180.gpx", &[]);
    assert_at(&wrapped.sites[0], -79.5, 179.9035);
    assert_says(&wrapped.said, &["warning"]);
    assert_says(&read("minutes_unpadded.csv", &[]).said, &["minutes"]);
    assert_says(&read("lines_only.geojson", &[]).said, &["lines", "points"]);
}
