//! Every flight of a small season, and what each takes from it.

use std::collections::BTreeMap;

use crate::model::{Aircraft, Role, Scenario, Site};
use crate::testing::oracle::miles;

/// One flight, or several together.
#[derive(Clone)]
pub struct Trip {
    pub burn: f64,
    /// For each aircraft, its hours. Then for each set of caches, as a bit mask: the least that it takes from them.
    pub uses: Vec<f64>,
}

impl Trip {
    pub fn and(&self, other: &Self) -> Self {
        Self {
            burn: self.burn + other.burn,
            uses: self
                .uses
                .iter()
                .zip(&other.uses)
                .map(|(a, b)| a + b)
                .collect(),
        }
    }

    fn keep_if_worthwhile(self, rivals: &mut Vec<Self>) {
        let beats = |a: &Self, b: &Self| {
            a.burn <= b.burn + 1e-9 && a.uses.iter().zip(&b.uses).all(|(a, b)| *a <= b + 1e-9)
        };
        if !rivals.iter().any(|rival| beats(rival, &self)) {
            rivals.retain(|rival| !beats(&self, rival));
            rivals.push(self);
        }
    }
}

#[derive(Default)]
pub struct Flights {
    /// By their points.
    pub research: BTreeMap<Vec<usize>, Vec<Trip>>,
    pub stocking: Vec<Trip>,
    /// For each of a trip's uses: the most that there may be, and the least burn that takes one unit off.
    pub limits: Vec<f64>,
    pub least_prices: Vec<f64>,
}

impl Flights {
    pub fn of(scenario: &Scenario) -> Self {
        let caches = &scenario.caches;
        let sites: Vec<&Site> = caches
            .iter()
            .chain([&scenario.home])
            .chain(scenario.points.iter())
            .map(AsRef::as_ref)
            .collect();
        let miles: Vec<Vec<f64>> = sites
            .iter()
            .map(|from| sites.iter().map(|to| miles(from, to)).collect())
            .collect();
        let fleet = &scenario.settings.fleet;
        let mut flights = Self::default();
        flights.limits.extend(
            fleet
                .iter()
                .map(|plane| plane.season_hours.unwrap_or(f64::INFINITY)),
        );
        let stock = |cache: usize| match caches[cache].role {
            Role::Station => f64::INFINITY,
            _ => drawable(scenario, caches[cache].stock_drums as f64),
        };
        let stock_of = |set: usize| {
            (0..caches.len())
                .filter(|cache| set >> cache & 1 == 1)
                .map(stock)
                .sum::<f64>()
        };
        flights.limits.extend((0..1 << caches.len()).map(stock_of));
        for (aircraft, plane) in fleet.iter().enumerate() {
            let name = plane.base.as_ref().unwrap_or(&scenario.home.name);
            if let Some(base) = sites.iter().position(|site| site.name == *name) {
                Lister {
                    scenario,
                    sites: &sites,
                    miles: &miles,
                    aircraft,
                    plane,
                }
                .list(&mut vec![base], &mut flights);
            }
        }
        let least_price = |row: usize| {
            let helpers = flights.stocking.iter().filter(|trip| trip.uses[row] < 0.0);
            helpers
                .map(|trip| trip.burn / -trip.uses[row])
                .fold(f64::INFINITY, f64::min)
        };
        flights.least_prices = (0..flights.limits.len()).map(least_price).collect();
        flights
    }

    pub fn nothing(&self) -> Trip {
        Trip {
            burn: 0.0,
            uses: vec![0.0; self.limits.len()],
        }
    }
}

fn drawable(scenario: &Scenario, drums: f64) -> f64 {
    drums * scenario.settings.drum.fuel.pounds()
        / (1.0 + scenario.settings.cache_margin.percent() / 100.0)
}

/// Which call of a stocking flight is its cache, and the drums for it.
type Delivery = Option<(usize, f64)>;

/// Lists one aircraft's flights. A list of calls starts with the base.
struct Lister<'a> {
    scenario: &'a Scenario,
    /// The caches, home, and then the points.
    sites: &'a [&'a Site],
    miles: &'a [Vec<f64>],
    aircraft: usize,
    plane: &'a Aircraft,
}

impl Lister<'_> {
    fn home(&self) -> usize {
        self.scenario.caches.len()
    }

    fn is_point(&self, site: usize) -> bool {
        site > self.home()
    }

    fn cruise_hours(&self, from: usize, to: usize) -> f64 {
        self.miles[from][to] / (self.plane.cruise_knots - self.plane.headwind_knots)
    }

    fn burn(&self, from: usize, to: usize) -> f64 {
        self.plane.burn_lb_per_nmi * self.plane.cruise_knots * self.cruise_hours(from, to)
            + self.plane.takeoff_fuel.pounds()
    }

    /// Tries `calls` as a research flight and as every stocking flight, and then every longer list.
    fn list(&self, calls: &mut Vec<usize>, flights: &mut Flights) {
        let limits = self.plane.calls;
        let mut points: Vec<usize> = calls
            .iter()
            .filter_map(|call| call.checked_sub(self.home() + 1))
            .collect();
        points.sort_unstable();
        let in_a_row = calls[1..]
            .split(|&call| self.is_point(call))
            .map(<[_]>::len)
            .max()
            .unwrap_or(0);
        let most_in_a_row = if points.is_empty() {
            limits.stops.max(1 + 2 * limits.stocking_stops)
        } else {
            limits.stops
        };
        if in_a_row > most_in_a_row || !self.has_time(calls) {
            return;
        }
        if points.is_empty() {
            self.list_deliveries(calls, flights);
        } else if let Some(trip) = self.fly(calls, None, &flights.limits) {
            trip.keep_if_worthwhile(flights.research.entry(points.clone()).or_default());
        }
        let last = calls[calls.len() - 1];
        for (next, site) in self.sites.iter().enumerate() {
            let may_land = self.plane.lands_on.is_empty()
                || self
                    .plane
                    .lands_on
                    .iter()
                    .any(|surface| surface == site.surface());
            let suits = |&call: &usize| {
                !self.is_point(call) || (call != next && self.sites[call].team == site.team)
            };
            let may_join =
                !self.is_point(next) || (points.len() < limits.points && calls.iter().all(suits));
            let is_in_range = self.burn(last, next) <= self.plane.fuel_capacity.pounds();
            if next != calls[0] && next != last && may_land && may_join && is_in_range {
                calls.push(next);
                self.list(calls, flights);
                calls.pop();
            }
        }
    }

    fn list_deliveries(&self, calls: &[usize], flights: &mut Flights) {
        let has_drums = |call: usize| self.sites[calls[call]].role == Role::Cache;
        let from_home = |call: usize| self.miles[self.home()][calls[call]];
        for cache in (1..calls.len()).filter(|&call| has_drums(call)) {
            let stops = (cache - 1).max(calls.len() - 1 - cache);
            let is_farthest = (0..calls.len()).all(|other| {
                other == cache || !has_drums(other) || from_home(other) < from_home(cache)
            });
            if stops <= self.plane.calls.stocking_stops && is_farthest {
                for drums in 1..=self.plane.max_drums.unwrap_or(15) {
                    if let Some(trip) =
                        self.fly(calls, Some((cache, drums as f64)), &flights.limits)
                    {
                        trip.keep_if_worthwhile(&mut flights.stocking);
                    }
                }
            }
        }
    }

    fn legs(&self, calls: &[usize]) -> impl Iterator<Item = (usize, usize)> {
        calls
            .iter()
            .copied()
            .zip(calls[1..].iter().copied().chain([calls[0]]))
    }

    fn air_hours(&self, calls: &[usize]) -> f64 {
        self.legs(calls)
            .map(|(from, to)| self.cruise_hours(from, to) + self.plane.takeoff_hours)
            .sum()
    }

    fn has_time(&self, calls: &[usize]) -> bool {
        let on_ground = |&call: &usize| match self.is_point(call) {
            true => self.sites[call]
                .ground_hours
                .or(self.scenario.settings.ground_hours)
                .unwrap_or(0.0),
            false => self.plane.refuel_hours,
        };
        let hours = self.air_hours(calls);
        let duty = hours + calls[1..].iter().map(on_ground).sum::<f64>();
        hours <= self.plane.max_flight_hours.unwrap_or(hours)
            && duty <= self.plane.max_duty_hours.unwrap_or(duty)
    }

    fn usable_fuel(&self, calls: &[usize], delivery: Delivery, leg: usize) -> f64 {
        let settings = &self.scenario.settings;
        let team = settings.team_payload.pounds();
        let cargo = |call: usize| {
            let site = self.sites[calls[call]];
            let out = site.payload.unwrap_or(settings.payload);
            if call > leg {
                out
            } else {
                site.return_payload.unwrap_or(out)
            }
            .pounds()
                - team
        };
        let payload = match delivery {
            Some((cache, drums)) => f64::from(leg < cache) * drums * settings.drum.weight.pounds(),
            None => {
                team + (1..calls.len())
                    .filter(|&call| self.is_point(calls[call]))
                    .map(cargo)
                    .sum::<f64>()
            }
        };
        let plane = self.plane;
        let limit = *plane
            .max_weight_on
            .get(self.sites[calls[leg]].surface())
            .unwrap_or(&plane.max_weight);
        plane
            .fuel_capacity
            .pounds()
            .min((limit - plane.base_weight).pounds() - payload)
            - plane.reserve.pounds()
    }

    fn fly(&self, calls: &[usize], delivery: Delivery, limits: &[f64]) -> Option<Trip> {
        let count = calls.len();
        let burns: Vec<f64> = self
            .legs(calls)
            .map(|(from, to)| self.burn(from, to))
            .collect();
        let burned_before = |leg: usize| burns[..leg].iter().sum::<f64>();
        let has_fuel = |leg: usize| {
            !self.is_point(calls[leg]) && delivery.is_none_or(|(cache, _)| cache != leg)
        };
        // Bounds on all the fuel that has been loaded by each take-off.
        let least = |leg: usize| {
            burned_before(
                (leg + 1..count)
                    .find(|&next| has_fuel(next))
                    .unwrap_or(count),
            )
        };
        let ceilings: Vec<f64> = (0..count)
            .map(|leg| burned_before(leg) + self.usable_fuel(calls, delivery, leg))
            .collect();
        let most = |leg: usize| {
            ceilings[leg..]
                .iter()
                .copied()
                .fold(burned_before(count), f64::min)
        };
        let stops: Vec<(usize, f64, f64)> = (0..count)
            .filter(|&leg| has_fuel(leg))
            .map(|leg| (calls[leg], least(leg), most(leg)))
            .collect();
        if stops.iter().any(|(_, least, most)| least > most) {
            return None;
        }
        let taken_from = |set: usize| {
            let is_in = |site: usize| f64::from(set >> site & 1 == 1);
            let (mut loaded, mut taken) = (0.0_f64, 0.0);
            for &(site, least, most) in &stops {
                let now = loaded.max(if is_in(site) > 0.0 { least } else { most });
                taken += is_in(site) * (now - loaded);
                loaded = now;
            }
            taken
                + delivery.map_or(0.0, |(cache, drums)| {
                    drawable(self.scenario, drums) * (is_in(calls[0]) - is_in(calls[cache]))
                })
        };
        let hours = (0..self.scenario.settings.fleet.len())
            .map(|other| f64::from(other == self.aircraft) * self.air_hours(calls));
        let uses = hours.chain((0..1 << self.home()).map(taken_from));
        Some(Trip {
            burn: burned_before(count),
            uses: uses
                .zip(limits)
                .map(|(used, limit)| if limit.is_finite() { used } else { 0.0 })
                .collect(),
        })
    }
}
