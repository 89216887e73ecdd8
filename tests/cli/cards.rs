//! Cards are tested by obeying them.

use fastrand::Rng;
use serde_json::Value;

use crate::desk::*;
use crate::replay::{ROUNDING, in_order};
use crate::seasons::{Recipe, seeds};
use crate::world::World;

fn plan_of(name: &str) -> Value {
    Desk::new().json(&["plan", &data(&format!("crew/{name}"))])
}

/// Flies a flight, filling up to `target(leg)` pounds on board wherever there is fuel. Returns the least left over the reserve.
fn fly(
    world: &World,
    flight: &Value,
    headwind: f64,
    mut target: impl FnMut(&Value, f64) -> f64,
) -> f64 {
    let plane = world.plane(flight);
    let mut on_board = 0.0_f64;
    let mut least_to_spare = f64::INFINITY;
    for (leg, payload) in list(&flight["legs"]).iter().zip(world.payloads(flight)) {
        let from = world.site(&leg["from"]);
        if !from.is("research") && leg["from"] != flight["cache"] {
            on_board = on_board.max(target(leg, on_board));
        }
        assert!(
            on_board <= plane.most_fuel(from, payload) + ROUNDING,
            "overweight: {flight}"
        );
        on_board -= plane.leg(from, world.site(&leg["to"]), headwind).0;
        least_to_spare = least_to_spare.min(on_board - plane.reserve());
    }
    least_to_spare
}

#[test]
fn a_crew_that_keeps_to_its_cards_is_never_overweight_and_never_into_the_reserve() {
    let mut refuelling = 0;
    for seed in seeds(24) {
        let desk = Recipe::DEEP_CHAIN.season(seed);
        let plan = desk.json(&["plan", "scenario.toml", "--time-limit", "0.1"]);
        let world = World::of(&desk);
        let mut random = Rng::with_seed(seed);
        for flight in in_order(&plan) {
            let planned_wind = world.get("headwind");
            for _ in 0..8 {
                let any_amount = |leg: &Value, _| {
                    let [least, most] =
                        ["takeoff_fuel_lb", "max_takeoff_fuel_lb"].map(|key| number(&leg[key]));
                    least + (most - least) * [0.0, 1.0, random.f64()][random.usize(..3)]
                };
                assert!(
                    fly(&world, flight, planned_wind, any_amount) >= -ROUNDING,
                    "seed {seed}: {flight}"
                );
            }
            let most_to_load = |leg: &Value, on_board| on_board + number(&leg["max_load_lb"]);
            assert!(
                fly(&world, flight, planned_wind, most_to_load) >= -ROUNDING,
                "seed {seed}: {flight}"
            );

            let wind = number(&flight["strongest_headwind_kt"]);
            let most = |leg: &Value, _| number(&leg["max_takeoff_fuel_lb"]);
            assert!(
                fly(&world, flight, wind, most) >= -ROUNDING,
                "seed {seed}: {flight}"
            );
            assert!(
                fly(&world, flight, wind + 1.0, most) < 1.0,
                "seed {seed} stands more: {flight}"
            );
            refuelling += usize::from(list(&flight["legs"]).len() > 3);
        }
    }
    assert!(refuelling > 50, "{refuelling}");
}

#[test]
fn a_heavy_return_load_caps_the_headwind() {
    assert_eq!(
        plan_of("headwind.toml")["flights"][0]["strongest_headwind_kt"],
        12.0
    );
}

#[test]
fn the_most_to_load_at_every_stop_stays_within_the_limit() {
    let plan = plan_of("most_to_load.toml");
    let mut on_board = 0.0;
    for leg in list(&in_order(&plan)[2]["legs"]) {
        on_board += number(&leg["max_load_lb"]);
        assert!(
            on_board <= number(&leg["max_takeoff_fuel_lb"]) + ROUNDING,
            "{leg}"
        );
        on_board -= number(&leg["fuel_lb"]);
    }
}

#[test]
fn a_cache_from_which_the_crew_cannot_get_home_is_no_diversion() {
    let desk = Desk::new();
    let plan = desk.json(&["plan", &data("crew/dead_end.toml"), "-o", "plan.html"]);
    assert_says(
        &plan["cautions"].to_string(),
        &["no_way_back", "the nearest other fuel is at CacheA"],
    );
    assert!(!desk.text("plan.html").contains("in reach is at CacheA"));
}

#[test]
fn a_cache_in_open_sea_gets_a_caution() {
    let plan = plan_of("at_sea.csv");
    assert!(
        list(&plan["cautions"])
            .iter()
            .any(|caution| caution["kind"] == "at_sea" && caution["site"] == "Alder")
    );
    assert!(!Desk::new().ok(&["plan", ROSS]).contains("open sea"));
}

#[test]
fn the_order_and_the_drums_change_the_fingerprint() {
    let desk = Desk::new();
    desk.write(
        "more.csv",
        "flight,calls,drums\n1,Depot,3\n2,Depot > A > Depot,",
    );
    let tables = [
        data("crew/stock_first.csv"),
        data("crew/stock_last.csv"),
        "more.csv".into(),
    ];
    let [first, last, more] = tables.map(|table| {
        desk.json(&["check", &data("crew/storm.toml"), &table])["fingerprint"].clone()
    });
    assert!(first != last && first != more);
}

#[test]
fn a_verdict_gives_the_totals_and_the_map_has_each_in_its_data() {
    let desk = Desk::new();
    let found = desk.json(&["compare", &sample("ross-flights"), "-o", "map.geojson"]);
    let today = &found["alternatives"][0];
    let lost = list(&found["alternatives"])
        .iter()
        .filter(|other| other["kind"] == "lost");
    for other in lost {
        assert_pounds(
            &other["total_fuel_lb"],
            number(&today["total_fuel_lb"]) + number(&other["fuel_change_lb"]),
        );
        assert_eq!(
            number(&other["days_change"]),
            number(&other["flying_days"]) - number(&today["flying_days"])
        );
        assert_says(
            &desk.text("map.geojson"),
            &[other["verdict"].as_str().unwrap()],
        );
    }
    let table = desk.ok(&["suggest", ROSS, "--time-limit", "3", "-o", "found.html"]);
    assert!(table.contains("Suggested 1"));
    assert_says(
        &desk.text("found.html"),
        &["64,082 lb", "Drums ±", "reaches Mount Paterson"],
    );
}

#[test]
fn the_star_stands_on_shaded_ground() {
    use geo::{Contains, Polygon};
    let desk = Desk::new();
    let found = desk.json(&[
        "suggest",
        &sample("peninsula"),
        "--time-limit",
        "4",
        "-o",
        "map.geojson",
    ]);
    let star = geo::Point::new(
        number(&found["suggestions"][0]["lon"]),
        number(&found["suggestions"][0]["lat"]),
    );
    let map: Value = serde_json::from_str(&desk.text("map.geojson")).unwrap();
    let holds_star = |feature: &Value| {
        let polygons: Vec<Vec<Vec<[f64; 2]>>> =
            serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap();
        polygons.into_iter().any(|mut rings| {
            Polygon::new(
                rings.remove(0).into(),
                rings.into_iter().map(Into::into).collect(),
            )
            .contains(&star)
        })
    };
    let mut shading = list(&map["features"])
        .iter()
        .filter(|feature| feature["geometry"]["type"] == "MultiPolygon");
    assert!(shading.any(holds_star));
}
