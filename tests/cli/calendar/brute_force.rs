//! Small seasons with tight dates and two charters, and every way to fly them.

use std::collections::BTreeMap;

use fastrand::Rng;
use jiff::civil::Date;

use super::rules::{charter, days_from, is_hired, is_open, keeps_duty, working_days};
use crate::desk::Desk;
use crate::world::{Plane, Site, World};

const POINTS: usize = 5;
/// No aircraft flies after this day of December.
const LAST_DAY: u32 = 8;

/// Every point is in direct range, and a flight's payload is its team's. So only the tanks and the dates limit a flight.
pub fn season(seed: u64, minimise: &str) -> Desk {
    let random = &mut Rng::with_seed(seed);
    let mut scenario = format!(
        "sites = \"sites.csv\"\npayload = \"600 lb\"\nteam_payload = \"600 lb\"\nground_time = \"2 h\"\n\
         fuel_price = \"0.6 USD/lb\"\nminimise = \"{minimise}\"\n"
    );
    for number in 0..2 {
        let from = random.u32(1..4);
        scenario += &format!(
            "[[aircraft]]\nname = \"Otter {number}\"\nfuel_capacity = \"3176 lb\"\nburn = \"{} lb/h\"\n\
             cruise_speed = \"130 kt\"\nreserve = \"450 lb\"\nbase_weight = \"8200 lb\"\nmax_weight = \"12500 lb\"\n\
             takeoff_fuel = \"40 lb\"\nmax_points = 2\nrefuel_time = \"30 min\"\nmax_duty_time = \"{} h\"\n\
             max_weekly_duty = \"{} h\"\nfrom = 2026-12-0{from}\nuntil = 2026-12-0{}\nhourly_cost = \"{} USD/h\"\n\
             daily_minimum = \"{} h\"\ndaily_fee = \"{} USD\"\nlanding_fee = \"75 USD\"\n",
            random.u32(500..700),
            random.u32(6..12),
            random.u32(8..22),
            random.u32(from..=LAST_DAY),
            random.u32(1500..3000),
            random.u32(0..5),
            random.u32(0..900),
        );
    }
    scenario += "[drum]\nweight = \"400 lb\"\nfuel = \"350 lb\"\n[season]\nstart = 2026-12-01\nend = 2026-12-31\nflying_days = \"50%\"\n";
    let mut sites = String::from(
        "name,role,lat,lon,open_from,open_until,after_site,after_days\nHome,home,-78,167,,,,\n",
    );
    for number in 0..POINTS {
        // Two days in a row always hold a flying day.
        let from = random.u32(1..6);
        let window = match random.bool() {
            true => format!("2026-12-0{from},2026-12-0{}", from + random.u32(1..4)),
            false => ",".into(),
        };
        let after = match number > 0 && random.u8(..4) == 0 {
            true => format!("P{},{}", random.usize(..number), random.u8(1..4)),
            false => ",".into(),
        };
        let (lat, lon) = (
            -78.0 + random.f64() * 5.0 - 2.5,
            167.0 + random.f64() * 20.0 - 10.0,
        );
        sites += &format!("P{number},research,{lat:.3},{lon:.3},{window},{after}\n");
    }
    let desk = Desk::new();
    desk.write("scenario.toml", scenario);
    desk.write("sites.csv", sites);
    desk
}

#[derive(Clone)]
struct Flight {
    aircraft: usize,
    day: Date,
    points: Vec<usize>,
    pounds: f64,
    hours: f64,
}

/// The most visits, and the least of each thing among the plans that make them.
#[derive(Debug)]
pub struct Best {
    pub served: usize,
    pub pounds: f64,
    pub cost: f64,
}

struct Search<'a> {
    world: &'a World,
    planes: Vec<Plane<'a>>,
    points: Vec<&'a Site>,
    flights: Vec<Flight>,
    best: Best,
}

pub fn best(world: &World) -> Best {
    let mut search = Search {
        world,
        planes: world.fleet().into_values().collect(),
        points: world
            .sites
            .values()
            .filter(|site| site.is("research"))
            .collect(),
        flights: Vec::new(),
        best: Best {
            served: 0,
            pounds: 0.0,
            cost: 0.0,
        },
    };
    search.list_flights();
    search.extend(&mut Vec::new(), 0);
    search.best
}

impl Search<'_> {
    fn list_flights(&mut self) {
        let home = &self.world.sites["Home"];
        let days = working_days(self.world);
        let pairs = (0..POINTS).flat_map(|first| (first..POINTS).map(move |last| (first, last)));
        for (first, last) in pairs {
            let points = if first == last {
                vec![first]
            } else {
                vec![first, last]
            };
            let sites: Vec<&Site> = points.iter().map(|&point| self.points[point]).collect();
            let calls = [&[home], &sites[..], &[home]].concat();
            for (aircraft, &plane) in self.planes.iter().enumerate() {
                let legs = calls.windows(2).map(|leg| plane.leg(leg[0], leg[1], 0.0));
                let (pounds, hours) =
                    legs.fold((0.0, 0.0), |sum, leg| (sum.0 + leg.0, sum.1 + leg.1));
                let fits =
                    pounds + plane.reserve() <= plane.most_fuel(home, self.world.get("payload"));
                for &(day, flies) in &days {
                    if fits
                        && flies
                        && is_hired(plane, day)
                        && sites.iter().all(|site| is_open(site, day))
                    {
                        self.flights.push(Flight {
                            aircraft,
                            day,
                            points: points.clone(),
                            pounds,
                            hours,
                        });
                    }
                }
            }
        }
    }

    /// Decides who flies `point`, if anyone, and then the points after it.
    fn extend(&mut self, plan: &mut Vec<Flight>, point: usize) {
        if point == POINTS {
            return self.judge(plan);
        }
        self.extend(plan, point + 1);
        for index in 0..self.flights.len() {
            let points = &self.flights[index].points;
            if points[0] == point
                && !plan
                    .iter()
                    .any(|other| other.points.iter().any(|it| points.contains(it)))
            {
                plan.push(self.flights[index].clone());
                self.extend(plan, point + 1);
                plan.pop();
            }
        }
    }

    fn judge(&mut self, plan: &[Flight]) {
        let visits: BTreeMap<usize, Date> = plan
            .iter()
            .flat_map(|flight| flight.points.iter().map(|&point| (point, flight.day)))
            .collect();
        let is_in_turn = |(&point, &day): (&usize, &Date)| {
            let site = self.points[point];
            site.text("after_site").is_none_or(|earlier| {
                let earlier = visits.get(&earlier[1..].parse().unwrap());
                earlier.is_some_and(|&earlier| {
                    f64::from(days_from(earlier, day)) >= site.figure("after_days").unwrap()
                })
            })
        };
        if visits.len() < self.best.served || !visits.iter().all(is_in_turn) {
            return;
        }
        let pounds: f64 = plan.iter().map(|flight| flight.pounds).sum();
        let mut cost = pounds * self.world.get("fuel_price");
        for (aircraft, &plane) in self.planes.iter().enumerate() {
            let (mut duty, mut in_air, mut legs) = (BTreeMap::new(), BTreeMap::new(), 0);
            for flight in plan.iter().filter(|flight| flight.aircraft == aircraft) {
                let on_ground = flight.points.len() as f64 * self.world.get("ground_time")
                    + plane.get("refuel_time");
                *duty.entry(flight.day).or_insert(-plane.get("refuel_time")) +=
                    flight.hours + on_ground;
                *in_air.entry(flight.day).or_default() += flight.hours;
                legs += flight.points.len() + 1;
            }
            if !keeps_duty(plane, &duty) {
                return;
            }
            cost += charter(plane, &in_air, legs);
        }
        if visits.len() > self.best.served {
            self.best = Best {
                served: visits.len(),
                pounds,
                cost,
            };
        }
        self.best.pounds = self.best.pounds.min(pounds);
        self.best.cost = self.best.cost.min(cost);
    }
}
