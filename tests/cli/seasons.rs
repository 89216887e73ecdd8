//! Seeded seasons as files: a line of caches that are stocked through each other, with every key mixed in.

use std::ops::{Range, RangeInclusive};

use fastrand::Rng;
use geo::{Destination, Geodesic, Point};

use crate::desk::Desk;

const COLUMNS: &str = "name,role,lat,lon,surface,stock_drums,open_drum_lb,payload_lb,return_payload_lb,visits,ground_time_h,team,priority";
const CAMP_COLUMNS: &str = "put_in_lb,pull_out_lb,supply_base";

/// How many seeds a property test takes. `SEASONS=1000 cargo test --release` makes a long run.
pub fn seeds(usual: u64) -> Range<u64> {
    0..std::env::var("SEASONS").map_or(usual, |count| count.parse().unwrap())
}

pub struct Recipe {
    pub caches: RangeInclusive<u32>,
    pub points: RangeInclusive<u32>,
}

impl Recipe {
    pub const DEEP_CHAIN: Self = Self {
        caches: 3..=6,
        points: 3..=8,
    };

    pub const SHORT_CHAIN: Self = Self {
        caches: 2..=3,
        points: 3..=5,
    };

    /// With moves and camps, and in some seasons an `ends_at`, an aircraft that carries no drums, and few hours.
    pub fn awkward_season(&self, seed: u64) -> Desk {
        let desk = self.season_with_moves_and_camps(seed);
        let random = &mut Rng::with_seed(seed ^ 0xA3);
        let mut scenario = desk.text("scenario.toml");
        for (key, value) in [
            ("ends_at", "\"C1\""),
            ("max_drums", "0"),
            ("season_hours", "\"25 h\""),
        ] {
            if random.u8(..3) == 0 && !scenario.contains(key) {
                scenario = scenario.replacen("moves_to", &format!("{key} = {value}\nmoves_to"), 1);
            }
        }
        desk.write("scenario.toml", scenario);
        desk
    }

    /// The same season with lists of bases, two camps and a supply base.
    pub fn season_with_moves_and_camps(&self, seed: u64) -> Desk {
        let desk = self.season(seed);
        let random = &mut Rng::with_seed(!seed);
        let sites = desk.text("sites.csv");
        let bases: Vec<&str> = sites
            .lines()
            .filter_map(|row| {
                row.split(',')
                    .next()
                    .filter(|name| name.starts_with(['C', 'H']))
            })
            .collect();
        let mut list = || {
            (0..random.usize(1..4))
                .map(|_| bases[random.usize(..bases.len())])
                .collect::<Vec<_>>()
        };
        let lists = [list(), list()];
        let mut scenario = desk.text("scenario.toml");
        for (number, list) in lists.iter().enumerate() {
            let name = format!("name = \"Otter {number}\"\n");
            scenario = scenario.replace(&name, &format!("{name}moves_to = {list:?}\n"));
        }
        desk.write("scenario.toml", scenario);
        let row = |row: &str| {
            let cells: Vec<&str> = row.split(',').collect();
            let supply_base = if random.bool() { lists[0][0] } else { "" };
            match cells[0] {
                "name" => format!("{row},{CAMP_COLUMNS}"),
                "P1" | "P2" => format!(
                    "{},,,,,,{},{},{},{supply_base}",
                    cells[..5].join(","),
                    cells[10..].join(","),
                    random.u32(1..7000),
                    random.u32(1..5000)
                ),
                "P3" => format!("{row},,,{supply_base}"),
                _ => format!("{row},,,"),
            }
        };
        desk.write(
            "sites.csv",
            sites.lines().map(row).collect::<Vec<_>>().join("\n"),
        );
        desk
    }

    /// A desk with scenario.toml and sites.csv.
    pub fn season(&self, seed: u64) -> Desk {
        let mut maker = Maker {
            random: Rng::with_seed(seed),
            caches: 0,
        };
        maker.caches = maker.random.u32(self.caches.clone());
        let points = maker.random.u32(self.points.clone());
        let desk = Desk::new();
        desk.write("sites.csv", maker.sites(points));
        desk.write("scenario.toml", maker.scenario());
        desk
    }
}

struct Maker {
    random: Rng,
    caches: u32,
}

impl Maker {
    /// `text` one time in so many, and else nothing.
    fn one_in(&mut self, times: u8, text: impl FnOnce(&mut Rng) -> String) -> String {
        if self.random.u8(..times) == 0 {
            text(&mut self.random)
        } else {
            String::new()
        }
    }

    fn count(&mut self, times: u8, range: Range<u32>) -> String {
        self.one_in(times, |random| random.u32(range).to_string())
    }

    fn key(&mut self, times: u8, key: &str, range: Range<u32>, unit: &str) -> String {
        self.one_in(times, |random| {
            format!("{key} = \"{}{unit}\"\n", random.u32(range))
        })
    }

    /// So many nautical miles along the line, and up to `spread` off it.
    fn position(&mut self, along: f64, spread: f64) -> String {
        let on_line = Geodesic.destination(Point::new(167.0, -77.8), 170.0, along * 1852.0);
        let place = Geodesic.destination(
            on_line,
            360.0 * self.random.f64(),
            spread * self.random.f64() * 1852.0,
        );
        format!("{:.4},{:.4}", place.y(), place.x())
    }

    fn sites(&mut self, points: u32) -> String {
        let mut rows = vec![
            COLUMNS.to_owned(),
            "Home,home,-77.8,167,runway,,,,,,,,".to_owned(),
        ];
        let spacing = f64::from(self.random.u32(110..190));
        for number in 1..=self.caches {
            let position = self.position(spacing * f64::from(number), 30.0);
            let surface = self.one_in(4, |_| "runway".into());
            let is_station = self.random.u8(..12) == 0;
            let fuel = if is_station {
                ",".into()
            } else {
                self.count(2, 0..14) + "," + &self.count(5, 1..300)
            };
            let role = if is_station { "station" } else { "cache" };
            rows.push(format!(
                "C{number},{role},{position},{surface},{fuel},,,,,,"
            ));
        }
        for number in 1..=points {
            let along = spacing * (0.5 + f64::from(self.caches) * self.random.f64().sqrt());
            let position = self.position(along, 120.0);
            // Every surface that a key may name is at some site.
            let surface = match number {
                1 => "snow".into(),
                2 => "ice".into(),
                _ => self.one_in(4, |_| "ice".into()),
            };
            let cells = [
                self.count(3, 500..1800),
                self.count(3, 500..2400),
                self.count(5, 2..3),
                self.count(3, 0..3),
                self.one_in(6, |_| "B".into()),
                self.count(2, 1..3),
            ];
            rows.push(format!(
                "P{number},research,{position},{surface},,,{}",
                cells.join(",")
            ));
        }
        rows.join("\n")
    }

    fn scenario(&mut self) -> String {
        let mut text =
            String::from("sites = \"sites.csv\"\npayload = \"900 lb\"\nground_time = \"30 min\"\n");
        text += &self.key(2, "team_payload", 200..500, " lb");
        text += &self.key(2, "cache_margin", 5..20, "%");
        text += &self.key(3, "headwind", 1..15, " kt");
        for number in 0..self.random.u32(1..=2) {
            text += &self.aircraft(number);
        }
        text + "[drum]\nweight = \"400 lb\"\nfuel = \"350 lb\"\n"
    }

    fn aircraft(&mut self, number: u32) -> String {
        let mut text = format!(
            "[[aircraft]]\nname = \"Otter {number}\"\nfuel_capacity = \"3176 lb\"\nburn = \"600 lb/h\"\n\
             cruise_speed = \"130 kt\"\nreserve = \"450 lb\"\nbase_weight = \"8200 lb\"\nmax_weight = \"12500 lb\"\n\
             max_points = {}\nmax_stops = {}\nstocking_stops = {}\n",
            self.random.u8(1..=3),
            self.random.u8(2..=4),
            self.random.u8(1..=4),
        );
        text += &self.key(2, "takeoff_fuel", 10..80, " lb");
        text += &self.key(2, "takeoff_time", 3..10, " min");
        text += &self.key(2, "refuel_time", 10..45, " min");
        text += &self.key(3, "max_duty_time", 12..24, " h");
        text += &self.key(8, "max_flight_time", 10..20, " h");
        text += &self.key(5, "season_hours", 30..200, " h");
        text += &self.key(3, "max_drums", 3..8, "");
        text += &self.one_in(3, |random| {
            format!(
                "max_weight_on = {{ snow = \"{} lb\", ice = \"11500 lb\" }}\n",
                random.u32(11_800..12_500)
            )
        });
        text += &self.one_in(8, |_| "lands_on = [\"snow\", \"runway\"]\n".into());
        if number > 0 && self.random.bool() {
            text += &format!("base = \"C{}\"\n", self.random.u32(1..=self.caches));
        }
        text
    }
}
