//! A scenario as the tests read it for themselves, with its own flight rules. It shares nothing with the product.

use std::collections::BTreeMap;

use geo::{Distance, Geodesic, Point};

use jiff::civil::Date;

use crate::desk::Desk;

/// The desk's scenario.toml and sites.csv. Their quantities must be in pounds, knots, hours or minutes.
pub struct World {
    pub scenario: toml::Value,
    pub sites: BTreeMap<String, Site>,
}

/// A row of the site list, without its blank cells.
pub struct Site(BTreeMap<String, String>);

/// An `[aircraft]` table.
#[derive(Clone, Copy)]
pub struct Plane<'a>(pub &'a toml::Value);

/// A quantity without its unit. Times are in hours.
pub fn figure(table: &toml::Value, key: &str) -> Option<f64> {
    let value = table.get(key)?;
    let Some(text) = value.as_str() else {
        return value.as_integer().map(|count| count as f64);
    };
    let number: f64 = text.split([' ', '%']).next()?.parse().ok()?;
    Some(if text.ends_with("min") {
        number / 60.0
    } else {
        number
    })
}

pub fn date(table: &toml::Value, key: &str) -> Option<Date> {
    Some(table.get(key)?.as_datetime()?.to_string().parse().unwrap())
}

impl Site {
    pub fn date(&self, column: &str) -> Option<Date> {
        Some(self.text(column)?.parse().unwrap())
    }

    pub fn text(&self, column: &str) -> Option<&str> {
        self.0.get(column).map(String::as_str)
    }

    pub fn figure(&self, column: &str) -> Option<f64> {
        Some(self.text(column)?.parse().unwrap())
    }

    pub fn is(&self, role: &str) -> bool {
        self.text("role").unwrap_or("research") == role
    }

    pub fn surface(&self) -> &str {
        self.text("surface").unwrap_or("snow")
    }

    pub fn miles_to(&self, other: &Self) -> f64 {
        let [from, to] = [self, other]
            .map(|site| Point::new(site.figure("lon").unwrap(), site.figure("lat").unwrap()));
        Geodesic.distance(from, to) / 1852.0
    }
}

impl<'a> Plane<'a> {
    /// Its whole list, from where it starts to where it ends.
    pub fn bases(self, home: &'a str) -> Vec<&'a str> {
        let named = |key: &str| self.0.get(key).and_then(toml::Value::as_str);
        let base = named("base").unwrap_or(home);
        let listed = self
            .0
            .get("moves_to")
            .and_then(toml::Value::as_array)
            .into_iter()
            .flatten();
        [base]
            .into_iter()
            .chain(listed.filter_map(toml::Value::as_str))
            .chain([named("ends_at").unwrap_or(base)])
            .collect()
    }

    /// Zero if it is left out.
    pub fn get(self, key: &str) -> f64 {
        figure(self.0, key).unwrap_or(0.0)
    }

    pub fn limit(self, key: &str) -> f64 {
        figure(self.0, key).unwrap_or(f64::INFINITY)
    }

    pub fn reserve(self) -> f64 {
        let is_time = self.0["reserve"].as_str().unwrap().ends_with("min");
        self.get("reserve") * if is_time { self.get("burn") } else { 1.0 }
    }

    /// The pounds and the hours of one leg.
    pub fn leg(self, from: &Site, to: &Site, headwind: f64) -> (f64, f64) {
        let cruise = from.miles_to(to) / (self.get("cruise_speed") - headwind);
        (
            cruise * self.get("burn") + self.get("takeoff_fuel"),
            cruise + self.get("takeoff_time"),
        )
    }

    /// The most fuel at take-off, reserve included.
    pub fn most_fuel(self, site: &Site, payload: f64) -> f64 {
        let on_surface = self
            .0
            .get("max_weight_on")
            .and_then(|limits| figure(limits, site.surface()));
        let by_weight =
            on_surface.unwrap_or(self.get("max_weight")) - self.get("base_weight") - payload;
        by_weight.min(self.get("fuel_capacity"))
    }

    pub fn lands_on(self, site: &Site) -> bool {
        let surfaces = self.0.get("lands_on").and_then(toml::Value::as_array);
        surfaces.is_none_or(|surfaces| surfaces.contains(&site.surface().into()))
    }
}

impl World {
    pub fn of(desk: &Desk) -> Self {
        let mut list = csv::Reader::from_path(desk.path("sites.csv")).unwrap();
        let site = |row: csv::Result<BTreeMap<String, String>>| {
            let mut cells = row.unwrap();
            cells.retain(|_, cell| !cell.is_empty());
            (cells["name"].clone(), Site(cells))
        };
        Self {
            scenario: toml::from_str(&desk.text("scenario.toml")).unwrap(),
            sites: list.deserialize().map(site).collect(),
        }
    }

    /// A key at the top of the scenario. Zero if it is left out.
    pub fn get(&self, key: &str) -> f64 {
        figure(&self.scenario, key).unwrap_or(0.0)
    }

    pub fn drum(&self, key: &str) -> f64 {
        figure(&self.scenario["drum"], key).unwrap()
    }

    pub fn site(&self, name: &serde_json::Value) -> &Site {
        &self.sites[name.as_str().unwrap()]
    }

    pub fn home(&self) -> &str {
        self.sites
            .iter()
            .find(|(_, site)| site.is("home"))
            .unwrap()
            .0
    }

    pub fn fleet(&self) -> BTreeMap<&str, Plane<'_>> {
        let entry = &self.scenario["aircraft"];
        let tables = entry
            .as_array()
            .map_or(std::slice::from_ref(entry), Vec::as_slice);
        tables
            .iter()
            .map(|table| (table["name"].as_str().unwrap(), Plane(table)))
            .collect()
    }

    pub fn plane(&self, flight: &serde_json::Value) -> Plane<'_> {
        self.fleet()[flight["aircraft"].as_str().unwrap()]
    }

    /// The date, the cache and the drums of each.
    pub fn deliveries(&self) -> Vec<(Date, &str, f64)> {
        let tables = self
            .scenario
            .get("delivery")
            .and_then(toml::Value::as_array);
        tables
            .into_iter()
            .flatten()
            .map(|it| {
                (
                    date(it, "date").unwrap(),
                    it["site"].as_str().unwrap(),
                    figure(it, "drums").unwrap(),
                )
            })
            .collect()
    }

    /// The pounds at each cache when the season opens.
    pub fn stock(&self) -> BTreeMap<String, f64> {
        let pounds = |site: &Site| {
            site.figure("stock_drums").unwrap_or(0.0) * self.drum("fuel")
                + site.figure("open_drum_lb").unwrap_or(0.0)
        };
        let caches = self.sites.iter().filter(|(_, site)| site.is("cache"));
        caches
            .map(|(name, site)| (name.clone(), pounds(site)))
            .collect()
    }

    /// The payload on each leg of a flight of the JSON.
    pub fn payloads(&self, flight: &serde_json::Value) -> Vec<f64> {
        let team = self.get("team_payload");
        let drums = flight["drums"].as_f64().unwrap_or(0.0) * self.drum("weight");
        let off_and_on = |name: &serde_json::Value| {
            let site = self.site(name);
            let out = site.figure("payload_lb").unwrap_or(self.get("payload"));
            if *name == flight["cache"] {
                (drums, 0.0)
            } else if *name == flight["camp"] {
                ["put_in_lb", "pull_out_lb"]
                    .map(|key| flight[key].as_f64().unwrap())
                    .into()
            } else if site.is("research") {
                (
                    out - team,
                    site.figure("return_payload_lb").unwrap_or(out) - team,
                )
            } else {
                (0.0, 0.0)
            }
        };
        let calls: Vec<(f64, f64)> = flight["legs"]
            .as_array()
            .unwrap()
            .iter()
            .map(|leg| off_and_on(&leg["to"]))
            .collect();
        let rides = if drums > 0.0 || !flight["camp"].is_null() {
            0.0
        } else {
            team
        };
        let on_leg = |leg: usize| {
            let (behind, ahead) = calls.split_at(leg);
            rides
                + behind.iter().map(|call| call.1).sum::<f64>()
                + ahead.iter().map(|call| call.0).sum::<f64>()
        };
        (0..calls.len()).map(on_leg).collect()
    }
}
