//! One site or one flight.

use super::plan::{capitalised, way};
use super::{Card, Reporter, Table};
use crate::flight::Supply;
use crate::model::{Scenario, Site};
use crate::plan::{CacheTally, Flight, Leg, Plan, Unserved};
use crate::units::{clock, counted, grouped};

fn about(site: &Site, subtitle: &str) -> Card {
    let mut card = Card::new(&site.name, subtitle);
    card.fact("Position", site.position);
    card.notes.extend((!site.notes.is_empty()).then(|| site.notes.clone()));
    card
}

/// Three digits, with north as 360.
fn course(degrees: f64) -> String {
    format!("{:03}°", (degrees.round() as u32 + 359) % 360 + 1)
}

impl Reporter {
    pub fn home(self, plan: &Plan) -> Card {
        let mut card = about(&plan.scenario.home, "Home base");
        card.facts.extend(self.totals(plan).facts);
        card
    }

    pub fn cache(self, scenario: &Scenario, cache: &CacheTally) -> Card {
        let mut card = about(&cache.site, if cache.supply.is_bulk() { "Station with bulk fuel" } else { "Fuel cache" });
        card.fact("From home", self.units.distance(cache.from_home));
        card.fact("Fuel drawn", self.units.mass(cache.draw));
        if !cache.supply.is_bulk() {
            let margin = scenario.settings.cache_margin.percent();
            let margin = if margin > 0.0 { format!(", with a {margin}% margin") } else { String::new() };
            card.fact("Drums needed", grouped(cache.drums_needed as f64) + &margin);
            card.fact("Drums on hand", grouped(cache.supply.stock() as f64));
            card.fact("Drums to deliver", grouped(cache.drums_to_fly as f64));
            card.fact("Stocking flights", self.stocking(cache));
            let left = counted(cache.drums_left, "full drum");
            card.fact("After the season", format!("{left}, {} empty", grouped(cache.empties as f64)));
        }
        card.warnings.extend(cache.fault().map(|fault| self.fault(&fault)));
        let rows = cache.users.iter().map(|(point, draw)| vec![point.name.clone(), self.units.mass(*draw)]);
        card.table(Table::new("").texts(&["Flights to"]).numbers(&["Draw"]).rows(rows));
        card
    }

    fn stocking(self, cache: &CacheTally) -> String {
        let (load, fuel) = (counted(cache.drums_per_flight, "drum"), self.units.mass(cache.supply.trip()));
        match cache.stocking_flights {
            _ if cache.supply.is_stock_only() => "none can reach it".into(),
            0 => format!("none; one would carry {load} and burn {fuel}"),
            flights => format!("{}, each with up to {load}, burning {fuel}", grouped(flights as f64)),
        }
    }

    pub fn stocking_flight(self, scenario: &Scenario, cache: &CacheTally) -> Card {
        let (aircraft, home) = (scenario.aircraft(), scenario.home.position);
        let mut card = Card::new(format!("Stocking {}", cache.site.name), "From home and back, without refuelling");
        card.fact("Flights", self.stocking(cache));
        card.fact("Drums to deliver", grouped(cache.drums_to_fly as f64));
        let time = clock(aircraft.hours(cache.from_home));
        card.fact("Each way", format!("{}, {time} h", self.units.distance(cache.from_home)));
        for (name, from, to) in [("Course out", home, cache.site.position), ("Course back", cache.site.position, home)]
        {
            let true_course = from.course_to(to);
            card.fact(name, format!("{} true, {} grid", course(true_course), course(from.grid_course(true_course))));
        }
        let fuel = cache.supply.trip() + aircraft.reserve;
        card.fact("Fuel to load, with the reserve", self.units.mass_up(fuel));
        let drums = scenario.settings.drum.weight * cache.drums_per_flight.min(cache.drums_to_fly);
        card.fact("Heaviest take-off", self.units.mass(aircraft.base_weight + fuel + drums));
        card
    }

    /// A candidate, or a cache that the plan may not use.
    pub fn closed(self, scenario: &Scenario, site: &Site) -> Card {
        let mut card = about(site, &capitalised(&format!("{}, not used in this plan", site.role.word())));
        card.fact("From home", self.units.distance(scenario.home.position.distance_to(site.position)));
        let supply = Supply::at(scenario, site);
        if !supply.is_bulk() {
            let load =
                format!("{}, burning {}", counted(supply.drums_per_flight(), "drum"), self.units.mass(supply.trip()));
            card.fact("Each stocking flight", if supply.is_stock_only() { "none can reach it" } else { &load });
        }
        if supply.stock() > 0 {
            card.fact("Drums on hand", grouped(supply.stock() as f64));
        }
        card
    }

    fn point(self, scenario: &Scenario, point: &Site, subtitle: &str) -> Card {
        let mut card = about(point, subtitle);
        let payloads = scenario.payloads(point);
        let [out, back] = [payloads.out, payloads.back].map(|mass| self.units.mass(mass));
        card.fact("Payload", if out == back { out } else { format!("{out} out, {back} back") });
        card
    }

    pub fn unserved(self, scenario: &Scenario, unserved: &Unserved) -> Card {
        let point = &unserved.point;
        let mut card = self.point(scenario, point, "Research point");
        card.fact("From home", self.units.distance(scenario.home.position.distance_to(point.position)));
        card.fact("Visits left out", format!("{} of {}", unserved.visits, point.visits));
        card.warnings.push(self.reason(unserved));
        card
    }

    /// Every visit to a point, narrow enough for a balloon.
    pub fn visits(self, scenario: &Scenario, point: &Site, flights: &[Flight]) -> Card {
        let mut card = self.point(scenario, point, "Research point");
        if point.visits > 1 {
            card.fact("Visits flown", format!("{} of {}", flights.len(), point.visits));
        }
        card.fact("Fuel burned", self.units.mass(flights.iter().map(Flight::fuel).sum()));
        let row = |leg: &Leg| {
            let masses = [leg.load, leg.takeoff_fuel, leg.burn].map(|mass| self.units.mass(mass));
            let name = format!("{} → {}", leg.from.name, leg.to.name);
            [name, self.units.distance(leg.distance)].into_iter().chain(masses).collect()
        };
        for alike in flights.chunk_by(|a, b| a.stop_names() == b.stop_names() && a.draws() == b.draws()) {
            let times = if flights.len() > 1 { counted(alike.len(), "visit") + ": " } else { String::new() };
            let table = Table::new(capitalised(&(times + &way(&alike[0])))).texts(&["Leg"]);
            card.table(table.numbers(&["Distance", "Load", "On board", "Burn"]).rows(alike[0].legs.iter().map(row)));
            card.warnings.extend(alike[0].faults.iter().map(|fault| self.fault(fault)));
        }
        card
    }

    /// All that a crew needs for visit `number`, counted from 1.
    pub fn flight(self, scenario: &Scenario, flight: &Flight, number: usize) -> Card {
        let (units, aircraft) = (self.units, scenario.aircraft());
        let mut card = self.point(scenario, &flight.point, &capitalised(&way(flight)));
        if flight.point.visits > 1 {
            card.title += &format!(", visit {number} of {}", flight.point.visits);
        }
        let (distance, time) = (units.distance(flight.distance()), clock(aircraft.hours(flight.distance())));
        card.fact("Round trip", format!("{distance}, {time} h, {}", units.mass(flight.fuel())));
        card.warnings.extend(flight.faults.iter().map(|fault| self.fault(fault)));
        let row = |leg: &Leg| {
            let (true_course, grid_course) = leg.courses();
            let name = format!("{} → {}", leg.from.name, leg.to.name);
            let way = [units.distance(leg.distance), clock(aircraft.hours(leg.distance))];
            let masses = [leg.load, leg.takeoff_fuel, leg.landing_fuel(), leg.takeoff_weight].map(|it| units.mass(it));
            [name].into_iter().chain(way).chain([true_course, grid_course].map(course)).chain(masses).collect()
        };
        let table = Table::new("").texts(&["Leg"]).numbers(&["Distance", "Time", "True course", "Grid course"]);
        let table = table.numbers(&["Fuel to load", "Fuel at take-off", "Fuel on landing", "Take-off weight"]);
        card.table(table.rows(flight.legs.iter().map(row)));
        card
    }
}
