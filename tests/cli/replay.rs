//! Flies a plan's JSON in its order. It refuels from `load_lb` alone, and works out all else for itself.

use std::collections::BTreeMap;

use jiff::civil::Date;
use serde_json::Value;

use crate::desk::{Desk, list, number};
use crate::world::{Plane, World, figure};

/// The JSON is rounded to a ten-thousandth of a pound.
pub const ROUNDING: f64 = 0.01;

/// Every flight of a plan, in the order of flying.
pub fn in_order(plan: &Value) -> Vec<&Value> {
    let mut flights: Vec<&Value> = ["flights", "stocking", "ferries", "cargo"]
        .iter()
        .flat_map(|&kind| list(&plan[kind]))
        .collect();
    flights.sort_by_key(|flight| flight["number"].as_u64());
    flights
}

pub fn name(value: &Value) -> &str {
    value.as_str().unwrap()
}

pub fn date_of(flight: &Value) -> Date {
    name(&flight["date"]).parse().unwrap()
}

/// Replays a plan of the desk's scenario.toml.
pub fn assert_can_be_flown(desk: &Desk, plan: &Value) {
    let world = World::of(desk);
    let mut season = Season {
        world: &world,
        held: world.stock(),
        drawn: BTreeMap::new(),
        hours: BTreeMap::new(),
        whereabouts: BTreeMap::new(),
        hauled: BTreeMap::new(),
        burned: 0.0,
    };
    let mut due = world.deliveries();
    for (flight, place) in in_order(plan).into_iter().zip(1..) {
        assert_eq!(flight["number"], place);
        for (_, cache, drums) in due.extract_if(.., |(date, ..)| *date <= date_of(flight)) {
            season.take(cache, -drums * world.drum("fuel"));
        }
        season.follow_aircraft(flight);
        season.check_calls(flight);
        season.haul(flight);
        season.fly(flight);
    }
    for (aircraft, plane) in world.fleet() {
        let bases = plane.bases(world.home());
        let place = season.whereabouts.get(aircraft).copied().unwrap_or(0);
        assert_eq!(
            bases[place],
            bases[bases.len() - 1],
            "{aircraft} ends elsewhere"
        );
    }
    for (camp, hauled) in &season.hauled {
        let loads = ["put_in_lb", "pull_out_lb"]
            .map(|column| world.sites[*camp].figure(column).unwrap_or(0.0));
        assert!(
            (0..2).all(|way| (hauled[way] - loads[way]).abs() < ROUNDING),
            "{camp} has {hauled:?}"
        );
    }
    for (_, cache, drums) in due {
        season.take(cache, -drums * world.drum("fuel"));
    }
    let margin = world.get("cache_margin") / 100.0;
    for (cache, drawn) in &season.drawn {
        assert!(
            season.held[*cache] >= drawn * margin - ROUNDING,
            "{cache} lacks its margin"
        );
    }
    for (aircraft, hours) in &season.hours {
        assert!(
            *hours <= world.fleet()[aircraft].limit("season_hours") + 1e-3,
            "{aircraft} flies too long"
        );
    }
    assert!((season.burned - number(&plan["total_fuel_lb"])).abs() < ROUNDING);
}

struct Season<'a> {
    world: &'a World,
    /// By cache.
    held: BTreeMap<String, f64>,
    drawn: BTreeMap<&'a str, f64>,
    /// By aircraft.
    hours: BTreeMap<&'a str, f64>,
    /// By aircraft, its place in its list of bases.
    whereabouts: BTreeMap<&'a str, usize>,
    /// By camp, the pounds put in and pulled out.
    hauled: BTreeMap<&'a str, [f64; 2]>,
    burned: f64,
}

impl<'a> Season<'a> {
    fn follow_aircraft(&mut self, flight: &'a Value) {
        let legs = list(&flight["legs"]);
        let bases = self.world.plane(flight).bases(self.world.home());
        let place = self
            .whereabouts
            .entry(name(&flight["aircraft"]))
            .or_default();
        assert_eq!(legs[0]["from"], bases[*place], "{flight}");
        let end = &legs[legs.len() - 1]["to"];
        *place += bases[*place..].iter().position(|base| end == base).unwrap();
        assert!(
            *end == legs[0]["from"] || (flight["cache"].is_null() && flight["camp"].is_null()),
            "{flight}"
        );
    }

    fn haul(&mut self, flight: &'a Value) {
        let Some(camp) = flight["camp"].as_str() else {
            return;
        };
        let [put_in, pull_out] = ["put_in_lb", "pull_out_lb"].map(|key| number(&flight[key]));
        let hauled = self.hauled.entry(camp).or_default();
        assert!(
            (put_in == 0.0) != (pull_out == 0.0) && (put_in == 0.0 || hauled[1] == 0.0),
            "{flight}"
        );
        *hauled = [hauled[0] + put_in, hauled[1] + pull_out];
    }

    fn check_calls(&self, flight: &Value) {
        let plane = self.world.plane(flight);
        let legs = list(&flight["legs"]);
        let ends = [&legs[0]["from"], &legs[legs.len() - 1]["to"]];
        let bases = plane.bases(self.world.home());
        assert!(
            legs.windows(2).all(|pair| pair[0]["to"] == pair[1]["from"]),
            "{flight}"
        );
        let calls: Vec<&Value> = legs[1..].iter().map(|leg| &leg["from"]).collect();
        for call in &calls {
            let site = self.world.site(call);
            assert!(
                !ends.contains(call) && (plane.lands_on(site) || bases.contains(&name(call))),
                "{flight}"
            );
            let is_camp = site
                .text("put_in_lb")
                .or(site.text("pull_out_lb"))
                .is_some();
            let supply_base = site
                .text("supply_base")
                .or(is_camp.then_some(self.world.home()));
            assert!(supply_base.is_none_or(|base| ends[0] == base), "{flight}");
            assert!(
                !site.is("research") || flight["camp"].as_str() == is_camp.then_some(name(call)),
                "{flight}"
            );
        }

        let is_purpose =
            |call: &&Value| self.world.site(call).is("research") || **call == flight["cache"];
        let most = |key: &str, usual: f64| figure(plane.0, key).unwrap_or(usual) as usize;
        let most_stops = if flight["cache"].is_null() {
            most("max_stops", 1.0)
        } else {
            most("stocking_stops", 0.0)
        };
        assert!(
            calls
                .split(is_purpose)
                .all(|stops| stops.len() <= most_stops),
            "{flight}"
        );
        assert!(
            calls.into_iter().filter(is_purpose).count() <= most("max_points", 1.0),
            "{flight}"
        );
        assert!(
            flight["drums"].as_f64().unwrap_or(0.0) <= plane.limit("max_drums"),
            "{flight}"
        );
    }

    fn fly(&mut self, flight: &'a Value) {
        let world = self.world;
        let plane = world.plane(flight);
        let legs = list(&flight["legs"]);
        let in_drums = flight["drums"].as_f64().unwrap_or(0.0) * world.drum("fuel");
        self.take(name(&legs[0]["from"]), in_drums);
        // The reserve stays on board all season, though the first load counts it.
        let mut on_board = plane.reserve();
        let mut air_hours = 0.0;
        for (index, (leg, payload)) in legs.iter().zip(world.payloads(flight)).enumerate() {
            let from = world.site(&leg["from"]);
            let draw = number(&leg["load_lb"]) - if index == 0 { plane.reserve() } else { 0.0 };
            let has_fuel = !from.is("research") && leg["from"] != flight["cache"];
            assert!(draw > -ROUNDING && (has_fuel || draw == 0.0), "{flight}");
            self.take(name(&leg["from"]), draw);
            if from.is("cache") {
                *self.drawn.entry(name(&leg["from"])).or_default() += draw;
            }
            on_board += draw;
            assert!(
                on_board <= plane.most_fuel(from, payload) + ROUNDING,
                "{flight}"
            );
            let (burn, hours) = plane.leg(from, world.site(&leg["to"]), world.get("headwind"));
            on_board -= burn;
            assert!(on_board >= plane.reserve() - ROUNDING, "{flight}");
            self.burned += burn;
            air_hours += hours;
            if leg["to"] == flight["cache"] {
                self.take(name(&leg["to"]), -in_drums);
            }
        }
        self.check_hours(plane, flight, air_hours);
    }

    fn take(&mut self, site: &str, pounds: f64) {
        if let Some(held) = self.held.get_mut(site) {
            *held -= pounds;
            assert!(*held >= -ROUNDING, "{site} is empty");
        }
    }

    fn check_hours(&mut self, plane: Plane, flight: &'a Value, air_hours: f64) {
        let on_ground = |leg: &Value| match self.world.site(&leg["from"]) {
            site if site.is("research") => site
                .figure("ground_time_h")
                .unwrap_or(self.world.get("ground_time")),
            _ => plane.get("refuel_time"),
        };
        let duty = air_hours
            + list(&flight["legs"])[1..]
                .iter()
                .map(on_ground)
                .sum::<f64>();
        assert!(
            (duty - number(&flight["duty_hours"])).abs() < 1e-3,
            "{flight}"
        );
        assert!(
            duty <= plane.limit("max_duty_time") + 1e-6
                && air_hours <= plane.limit("max_flight_time") + 1e-6,
            "{flight}"
        );
        *self.hours.entry(name(&flight["aircraft"])).or_default() += air_hours;
    }
}
