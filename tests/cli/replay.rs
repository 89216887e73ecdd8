//! A reader of the JSON that shares nothing with the product: it refuels from `load_lb` alone, and flies each leg.

use std::collections::HashMap;

use geo::{Distance, Geodesic, Point};
use serde_json::Value;

use crate::desk::{Desk, list, number};

/// The JSON is rounded to a ten-thousandth of a pound.
const ROUNDING: f64 = 0.01;

/// Replays a plan of the desk's scenario.toml, whose quantities are in pounds, knots, hours or minutes.
pub fn assert_can_be_flown(desk: &Desk, plan: &Value) {
    let scenario: toml::Value = toml::from_str(&desk.text("scenario.toml")).unwrap();
    let figure = |table: &toml::Value, key: &str| {
        let text = table.get(key)?.as_str()?;
        let value: f64 = text.split([' ', '%']).next()?.parse().ok()?;
        Some(if text.ends_with("min") {
            value / 60.0
        } else {
            value
        })
    };
    let [usual, team, wind, margin, ground] = [
        "payload",
        "team_payload",
        "headwind",
        "cache_margin",
        "ground_time",
    ]
    .map(|key| figure(&scenario, key).unwrap_or(0.0));
    let [drum_weight, drum_fuel] =
        ["weight", "fuel"].map(|key| figure(&scenario["drum"], key).unwrap());
    let sites = desk.json(&["sites", "sites.csv"]);
    let sites: HashMap<&str, &Value> = list(&sites["sites"])
        .iter()
        .map(|site| (site["name"].as_str().unwrap(), site))
        .collect();
    let site = |name: &Value| sites[name.as_str().unwrap()];
    let mut held: HashMap<&Value, f64> = sites
        .values()
        .map(|site| {
            (
                &site["name"],
                site["stock_drums"].as_f64().unwrap_or(0.0) * drum_fuel,
            )
        })
        .collect();
    let (mut drawn, mut total): (HashMap<&Value, f64>, _) = (HashMap::new(), 0.0);

    let mut flights: Vec<&Value> = list(&plan["flights"])
        .iter()
        .chain(list(&plan["stocking"]))
        .collect();
    flights.sort_by_key(|flight| flight["number"].as_u64());
    for (flight, place) in flights.into_iter().zip(1..) {
        assert_eq!(flight["number"], place);
        let fleet = scenario["aircraft"]
            .as_array()
            .map_or(std::slice::from_ref(&scenario["aircraft"]), Vec::as_slice);
        let plane = fleet
            .iter()
            .find(|plane| plane["name"].as_str() == flight["aircraft"].as_str())
            .unwrap();
        let [tanks, burn, speed, reserve, empty, most, takeoff, refuel] = [
            "fuel_capacity",
            "burn",
            "cruise_speed",
            "reserve",
            "base_weight",
            "max_weight",
            "takeoff_fuel",
            "refuel_time",
        ]
        .map(|key| figure(plane, key).unwrap_or(0.0));
        let (legs, drums) = (
            list(&flight["legs"]),
            flight["drums"].as_f64().unwrap_or(0.0),
        );
        let out = |site: &Value| site["payload_lb"].as_f64().unwrap_or(usual);
        let points = legs
            .iter()
            .map(|leg| site(&leg["to"]))
            .filter(|site| site["role"] == "research");
        let mut payload = if drums > 0.0 {
            drums * drum_weight
        } else {
            team + points.map(|site| out(site) - team).sum::<f64>()
        };
        let (mut on_board, mut duty) = (0.0, -refuel);
        for (index, leg) in legs.iter().enumerate() {
            let (from, to, load) = (
                site(&leg["from"]),
                site(&leg["to"]),
                number(&leg["load_lb"]),
            );
            assert!(
                load == 0.0 || (from["role"] != "research" && from["name"] != flight["cache"]),
                "{flight}"
            );
            if from["role"] == "cache" {
                let (draw, sent) = if index == 0 {
                    (load - reserve, drums * drum_fuel)
                } else {
                    (load, 0.0)
                };
                *drawn.entry(&from["name"]).or_default() += draw;
                *held.get_mut(&from["name"]).unwrap() -= draw + sent;
                assert!(held[&from["name"]] >= -ROUNDING, "{flight}");
            }
            on_board += load;
            assert!(
                on_board <= tanks + ROUNDING && empty + payload + on_board <= most + ROUNDING,
                "{flight}"
            );
            let [from, there] =
                [from, to].map(|site| Point::new(number(&site["lon"]), number(&site["lat"])));
            let hours = Geodesic.distance(from, there) / 1852.0 / (speed - wind);
            (on_board, total) = (
                on_board - burn * hours - takeoff,
                total + burn * hours + takeoff,
            );
            assert!(on_board >= reserve - ROUNDING, "{flight}");
            duty += hours
                + if to["role"] == "research" {
                    ground
                } else {
                    refuel
                };
            if to["role"] == "research" {
                payload += to["return_payload_lb"].as_f64().unwrap_or(out(to)) - out(to);
            } else if to["name"] == flight["cache"] {
                (payload, *held.get_mut(&to["name"]).unwrap()) =
                    (0.0, held[&to["name"]] + drums * drum_fuel);
            }
        }
        assert!(
            duty <= figure(plane, "max_duty_time").unwrap_or(duty)
                && (duty - number(&flight["duty_hours"])).abs() < 1e-3,
            "{flight}"
        );
    }
    assert!(
        drawn
            .iter()
            .all(|(cache, drawn)| held[cache] >= drawn * margin / 100.0 - ROUNDING)
    );
    assert!((total - number(&plan["total_fuel_lb"])).abs() < ROUNDING);
}
