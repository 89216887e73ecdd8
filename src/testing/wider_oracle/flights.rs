//! Every flight of a small season, and what each takes from it.

use std::collections::BTreeMap;

use super::camps::{CargoTrip, STEP_LB, ways_to_serve};
use super::tours::{Stay, Tour};
use crate::model::{Aircraft, Haul, Role, Scenario, Site};
use crate::testing::oracle::miles;

/// One flight, or several together.
#[derive(Clone)]
pub struct Trip {
    pub burn: f64,
    /// For each aircraft, its hours. Then for each set of caches, each up to some stage: the least that it takes from them.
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

    pub fn beats(&self, other: &Self) -> bool {
        self.burn <= other.burn + 1e-9
            && self
                .uses
                .iter()
                .zip(&other.uses)
                .all(|(own, theirs)| *own <= theirs + 1e-9)
    }

    pub fn keep_if_worthwhile(self, rivals: &mut Vec<Self>) {
        if !rivals.iter().any(|rival| rival.beats(&self)) {
            rivals.retain(|rival| !self.beats(rival));
            rivals.push(self);
        }
    }
}

#[derive(Default)]
pub struct Flights {
    /// By their points. Each move counts as one more point, and all of a camp's flights as one trip.
    pub research: BTreeMap<Vec<usize>, Vec<Trip>>,
    pub moves: usize,
    cargo: BTreeMap<(usize, Haul), Vec<CargoTrip>>,
    pub stocking: Vec<Trip>,
    /// For each of a trip's uses: the most that there may be, and the least burn that takes one unit off.
    pub limits: Vec<f64>,
    pub least_prices: Vec<f64>,
}

impl Flights {
    pub fn of(scenario: &Scenario, tour: &Tour) -> Self {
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
                .filter(|&cache| tour.is_in(set, cache, 0))
                .map(stock)
                .sum::<f64>()
        };
        flights
            .limits
            .extend((0..tour.sets(caches.len())).map(stock_of));
        for (aircraft, (plane, stays)) in fleet.iter().zip(&tour.stays).enumerate() {
            let round_trips = stays.iter().map(|&stay| (stay, stay.site));
            let moves = stays
                .windows(2)
                .filter(|pair| pair[0].site != pair[1].site)
                .map(|pair| (pair[0], pair[1].site));
            for (stay, end) in round_trips.chain(moves) {
                Lister {
                    scenario,
                    tour,
                    sites: &sites,
                    miles: &miles,
                    aircraft,
                    plane,
                    stay,
                    end,
                }
                .list(&mut vec![stay.site], &mut flights);
                flights.moves += usize::from(end != stay.site);
            }
        }
        for camp in scenario.camps() {
            let trips =
                Haul::BOTH.map(|haul| flights.cargo.remove(&(camp, haul)).unwrap_or_default());
            let ways = ways_to_serve(
                &scenario.points[camp],
                &trips,
                tour.stages,
                &flights.nothing(),
            );
            flights
                .research
                .extend((!ways.is_empty()).then_some((vec![camp], ways)));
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

/// What a flight is for. Drums and cargo come with the index of their call.
#[derive(Clone, Copy)]
enum Load {
    Team,
    Drums(usize, f64),
    Cargo(usize, Haul, u32),
}

/// Lists one aircraft's flights from one stay to the site at their `end`. A list of calls starts with the base.
struct Lister<'a> {
    scenario: &'a Scenario,
    tour: &'a Tour,
    stay: Stay,
    end: usize,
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
        let camp = calls.iter().position(|&call| self.sites[call].is_camp());
        if self.end != calls[0] {
            if let Some(trip) = self
                .fly(calls, Load::Team, &flights.limits)
                .filter(|_| in_a_row <= limits.stops)
            {
                let with_move =
                    [&points[..], &[self.scenario.points.len() + flights.moves]].concat();
                trip.keep_if_worthwhile(flights.research.entry(with_move).or_default());
            }
        } else if let Some(camp) = camp {
            self.list_cargo(calls, camp, flights);
        } else if points.is_empty() {
            self.list_deliveries(calls, flights);
        } else if let Some(trip) = self.fly(calls, Load::Team, &flights.limits) {
            trip.keep_if_worthwhile(flights.research.entry(points.clone()).or_default());
        }
        let last = calls[calls.len() - 1];
        for (next, site) in self.sites.iter().enumerate() {
            let may_land = self.plane.lands_on.is_empty()
                || self.tour.bases[self.aircraft].contains(&next)
                || self
                    .plane
                    .lands_on
                    .iter()
                    .any(|surface| surface == site.surface());
            let suits = |&call: &usize| {
                !self.is_point(call) || (call != next && self.sites[call].team == site.team)
            };
            let home = &self.scenario.home.name;
            let supply_base = site.supply_base.as_ref().or(site.is_camp().then_some(home));
            let has_room = match site.is_camp() {
                true => points.is_empty() && self.end == calls[0],
                false => camp.is_none() && points.len() < limits.points,
            };
            let may_join = !self.is_point(next)
                || (has_room
                    && calls.iter().all(suits)
                    && supply_base.is_none_or(|base| *base == self.sites[calls[0]].name));
            let is_in_range = self.burn(last, next) <= self.plane.fuel_capacity.pounds();
            if next != calls[0]
                && next != self.end
                && next != last
                && may_land
                && may_join
                && is_in_range
            {
                calls.push(next);
                self.list(calls, flights);
                calls.pop();
            }
        }
    }

    fn list_cargo(&self, calls: &[usize], camp: usize, flights: &mut Flights) {
        for haul in Haul::BOTH {
            let fly = |pounds| self.fly(calls, Load::Cargo(camp, haul, pounds), &flights.limits);
            let steps = (1..)
                .map(|step| step * STEP_LB)
                .take_while(|&pounds| fly(pounds).is_some());
            let mut loads: Vec<u32> = steps.collect();
            let past_steps = loads.last().map_or(1, |last| last + 1)..;
            loads.extend(
                past_steps
                    .take_while(|&pounds| fly(pounds).is_some())
                    .last(),
            );
            let trips: Vec<CargoTrip> = loads
                .iter()
                .filter_map(|&pounds| {
                    Some(CargoTrip {
                        stage: self.stay.stage,
                        pounds,
                        is_full: Some(&pounds) == loads.last(),
                        trip: fly(pounds)?,
                    })
                })
                .collect();
            flights
                .cargo
                .entry((calls[camp] - self.home() - 1, haul))
                .or_default()
                .extend(trips);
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
                        self.fly(calls, Load::Drums(cache, drums as f64), &flights.limits)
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
            .zip(calls[1..].iter().copied().chain([self.end]))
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

    fn usable_fuel(&self, calls: &[usize], load: Load, leg: usize) -> f64 {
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
        let payload = match load {
            Load::Drums(cache, drums) => {
                f64::from(leg < cache) * drums * settings.drum.weight.pounds()
            }
            Load::Cargo(camp, haul, pounds) => {
                f64::from((leg < camp) == (haul == Haul::PutIn)) * f64::from(pounds)
            }
            Load::Team => {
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

    fn fly(&self, calls: &[usize], load: Load, limits: &[f64]) -> Option<Trip> {
        let count = calls.len();
        let burns: Vec<f64> = self
            .legs(calls)
            .map(|(from, to)| self.burn(from, to))
            .collect();
        let burned_before = |leg: usize| burns[..leg].iter().sum::<f64>();
        let has_fuel = |leg: usize| {
            !self.is_point(calls[leg]) && !matches!(load, Load::Drums(cache, _) if cache == leg)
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
            .map(|leg| burned_before(leg) + self.usable_fuel(calls, load, leg))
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
            let is_in = |site: usize| f64::from(self.tour.is_in(set, site, self.stay.stage));
            let (mut loaded, mut taken) = (0.0_f64, 0.0);
            for &(site, least, most) in &stops {
                let now = loaded.max(if is_in(site) > 0.0 { least } else { most });
                taken += is_in(site) * (now - loaded);
                loaded = now;
            }
            match load {
                Load::Drums(cache, drums) => {
                    taken + drawable(self.scenario, drums) * (is_in(calls[0]) - is_in(calls[cache]))
                }
                _ => taken,
            }
        };
        let hours = (0..self.scenario.settings.fleet.len())
            .map(|other| f64::from(other == self.aircraft) * self.air_hours(calls));
        let uses = hours.chain((0..self.tour.sets(self.home())).map(taken_from));
        Some(Trip {
            burn: burned_before(count),
            uses: uses
                .zip(limits)
                .map(|(used, limit)| if limit.is_finite() { used } else { 0.0 })
                .collect(),
        })
    }
}
