//! The optimum of the wider model by brute force: every list of calls, and every set of flights.
//!
//! It shares no routing, loading, search or rounding code with the product.

use std::collections::{BTreeMap, HashSet};

use super::oracle::miles;
use crate::model::{Aircraft, Role, Scenario, Site};

/// The visits left out of each priority, and the pounds burned.
pub type Optimum = (Vec<u32>, f64);

#[derive(Clone)]
struct Trip {
    burn: f64,
    /// For each aircraft, its hours. Then for each set of caches, as a bit mask: the least that the flight takes from it.
    uses: Vec<f64>,
}

pub fn brute_force(scenario: &Scenario) -> Optimum {
    let (settings, caches) = (&scenario.settings, &scenario.caches);
    let mut search = Enumeration {
        scenario,
        research: BTreeMap::new(),
        stocking: Vec::new(),
        limits: Vec::new(),
        best: (vec![u32::MAX], 0.0),
    };
    search.limits.extend(
        settings
            .fleet
            .iter()
            .map(|it| it.season_hours.unwrap_or(f64::INFINITY)),
    );
    let stock = |site: &Site| {
        if site.role == Role::Station {
            f64::INFINITY
        } else {
            drawable(scenario, site.stock_drums as f64)
        }
    };
    search.limits.extend((0..1 << caches.len()).map(|set| {
        (0..caches.len())
            .filter(|at| set >> at & 1 == 1)
            .map(|at| stock(&caches[at]))
            .sum::<f64>()
    }));
    for (index, plane) in settings.fleet.iter().enumerate() {
        let base = plane.base.as_ref().map_or(Some(&scenario.home), |name| {
            caches.iter().find(|it| it.name == *name)
        });
        base.into_iter()
            .for_each(|base| search.list(index, &mut vec![base]));
    }
    let wanted: Vec<u32> = scenario.points.iter().map(|point| point.visits).collect();
    let nothing = Trip {
        burn: 0.0,
        uses: vec![0.0; search.limits.len()],
    };
    search.serve(&wanted, &vec![0; wanted.len()], &nothing);
    search.best
}

fn drawable(scenario: &Scenario, drums: f64) -> f64 {
    drums * scenario.settings.drum.fuel.pounds()
        / (1.0 + scenario.settings.cache_margin.percent() / 100.0)
}

impl Trip {
    fn and(&self, other: &Self) -> Self {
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

struct Enumeration<'a> {
    scenario: &'a Scenario,
    /// By their points.
    research: BTreeMap<Vec<usize>, Vec<Trip>>,
    stocking: Vec<Trip>,
    limits: Vec<f64>,
    best: Optimum,
}

impl<'a> Enumeration<'a> {
    /// Tries `calls` as a research flight and as every stocking flight, and then every longer list.
    fn list(&mut self, aircraft: usize, calls: &mut Vec<&'a Site>) {
        let (scenario, plane, base) = (
            self.scenario,
            &self.scenario.settings.fleet[aircraft],
            calls[0],
        );
        let mut points: Vec<usize> = calls
            .iter()
            .filter_map(|call| scenario.points.iter().position(|it| it.name == call.name))
            .collect();
        points.sort_unstable();
        let is_point = |site: &&Site| site.role == Role::Research;
        let in_a_row = calls[1..]
            .split(is_point)
            .map(<[_]>::len)
            .max()
            .unwrap_or(0);
        if !points.is_empty() && in_a_row <= plane.calls.stops {
            self.fly(aircraft, calls, None)
                .into_iter()
                .for_each(|trip| {
                    trip.keep_if_worthwhile(self.research.entry(points.clone()).or_default())
                });
        }
        let from_home = |site: &Site| miles(&scenario.home, site);
        for at in (1..calls.len()).filter(|&at| {
            points.is_empty()
                && calls[at].role == Role::Cache
                && (at - 1).max(calls.len() - 1 - at) <= plane.calls.stocking_stops
        }) {
            if (0..calls.len()).all(|other| {
                other == at
                    || calls[other].role != Role::Cache
                    || from_home(calls[other]) < from_home(calls[at])
            }) {
                let trips: Vec<Trip> = (1..=plane.max_drums.unwrap_or(15))
                    .filter_map(|drums| self.fly(aircraft, calls, Some((at, drums as f64))))
                    .collect();
                trips
                    .into_iter()
                    .for_each(|trip| trip.keep_if_worthwhile(&mut self.stocking));
            }
        }
        if in_a_row
            > plane.calls.stops.max(if points.is_empty() {
                1 + 2 * plane.calls.stocking_stops
            } else {
                0
            })
        {
            return;
        }
        for next in scenario
            .points
            .iter()
            .chain(&scenario.caches)
            .chain([&scenario.home])
        {
            let surface = if next.surface.is_empty() {
                "snow"
            } else {
                &next.surface
            };
            let may_join = points.len() < plane.calls.points
                && calls
                    .iter()
                    .filter(|it| is_point(it))
                    .all(|it| it.name != next.name && it.team == next.team);
            let last = calls[calls.len() - 1];
            if next.name != base.name
                && next.name != last.name
                && (plane.lands_on.is_empty() || plane.lands_on.iter().any(|it| it == surface))
                && (next.role != Role::Research || may_join)
                && burn(plane, miles(last, next)) <= plane.fuel_capacity.pounds()
            {
                calls.push(next);
                self.list(aircraft, calls);
                calls.pop();
            }
        }
    }

    /// `delivery` is a place in `calls`, and the drums for it.
    fn fly(
        &self,
        aircraft: usize,
        calls: &[&Site],
        delivery: Option<(usize, f64)>,
    ) -> Option<Trip> {
        let (scenario, settings, count) = (self.scenario, &self.scenario.settings, calls.len());
        let (plane, team) = (&settings.fleet[aircraft], settings.team_payload.pounds());
        let legs: Vec<f64> = (0..count)
            .map(|leg| miles(calls[leg], calls[(leg + 1) % count]))
            .collect();
        let hours = legs.iter().sum::<f64>() / (plane.cruise_knots - plane.headwind_knots);
        let on_ground = |site: &&Site| {
            if site.role == Role::Research {
                site.ground_hours.or(settings.ground_hours).unwrap_or(0.0)
            } else {
                plane.refuel_hours
            }
        };
        let duty = hours + calls[1..].iter().map(on_ground).sum::<f64>();
        (hours <= plane.max_flight_hours.unwrap_or(hours)
            && duty <= plane.max_duty_hours.unwrap_or(duty))
        .then_some(())?;

        let cargo = |leg: usize, at: usize| {
            let out = calls[at].payload.unwrap_or(settings.payload);
            if calls[at].role == Role::Research {
                if at > leg {
                    out
                } else {
                    calls[at].return_payload.unwrap_or(out)
                }
                .pounds()
                    - team
            } else {
                0.0
            }
        };
        let load = |leg: usize| match delivery {
            Some((at, drums)) => f64::from(leg < at) * drums * settings.drum.weight.pounds(),
            None => team + (1..count).map(|at| cargo(leg, at)).sum::<f64>(),
        };
        let usable = |leg: usize| {
            plane
                .fuel_capacity
                .pounds()
                .min((plane.max_weight - plane.base_weight).pounds() - load(leg))
                - plane.reserve.pounds()
        };
        let has_fuel = |leg: usize| {
            calls[leg].role != Role::Research && delivery.is_none_or(|(at, _)| at != leg)
        };
        let burned =
            |from: usize, to: usize| (from..to).map(|leg| burn(plane, legs[leg])).sum::<f64>();
        // Bounds on all the fuel that has been loaded by each take-off.
        let least = |leg: usize| {
            burned(
                0,
                (leg + 1..count)
                    .find(|&next| has_fuel(next))
                    .unwrap_or(count),
            )
        };
        let most = |leg: usize| {
            (leg..count)
                .map(|later| burned(0, later) + usable(later))
                .fold(burned(0, count), f64::min)
        };
        let stops: Vec<(usize, f64, f64)> = (0..count)
            .filter(|&leg| has_fuel(leg))
            .map(|leg| (leg, least(leg), most(leg)))
            .collect();
        stops
            .iter()
            .all(|(_, least, most)| least <= most)
            .then_some(())?;

        let taken = |set: usize| {
            let is_in = |at: usize| {
                scenario
                    .caches
                    .iter()
                    .position(|it| it.name == calls[at].name)
                    .is_some_and(|cache| set >> cache & 1 == 1)
            };
            let (mut loaded, mut taken) = (0.0_f64, 0.0);
            for &(leg, least, most) in &stops {
                let now = loaded.max(if is_in(leg) { least } else { most });
                (loaded, taken) = (now, taken + f64::from(is_in(leg)) * (now - loaded));
            }
            taken
                + delivery.map_or(0.0, |(at, drums)| {
                    drawable(scenario, drums) * (f64::from(is_in(0)) - f64::from(is_in(at)))
                })
        };
        let uses = (0..settings.fleet.len())
            .map(|other| f64::from(other == aircraft) * hours)
            .chain((0..1 << scenario.caches.len()).map(taken));
        Some(Trip {
            burn: burned(0, count),
            uses: uses
                .zip(&self.limits)
                .map(|(used, limit)| if limit.is_finite() { used } else { 0.0 })
                .collect(),
        })
    }

    /// Serves or gives up the first visit that is still `wanted`.
    fn serve(&mut self, wanted: &[u32], missed: &[u32], so_far: &Trip) {
        let mut by_priority: BTreeMap<u32, u32> = BTreeMap::new();
        self.scenario
            .points
            .iter()
            .zip(missed)
            .for_each(|(point, missed)| {
                *by_priority
                    .entry(point.priority.unwrap_or(u32::MAX))
                    .or_default() += missed
            });
        let by_priority: Vec<u32> = by_priority.into_values().collect();
        if (&by_priority, so_far.burn) >= (&self.best.0, self.best.1) {
            return;
        }
        let Some(first) = wanted.iter().position(|&visits| visits > 0) else {
            return self.stock(&by_priority, so_far, &[], &mut HashSet::new());
        };
        let less = |points: &[usize]| {
            (0..wanted.len())
                .map(|at| wanted[at] - u32::from(points.contains(&at)))
                .collect::<Vec<u32>>()
        };
        for (points, trips) in self
            .research
            .clone()
            .into_iter()
            .rev()
            .filter(|(points, _)| {
                points.contains(&first) && points.iter().all(|&it| wanted[it] > 0)
            })
        {
            trips
                .iter()
                .for_each(|trip| self.serve(&less(&points), missed, &so_far.and(trip)));
        }
        self.serve(
            &less(&[first]),
            &(0..missed.len())
                .map(|at| missed[at] + u32::from(at == first))
                .collect::<Vec<_>>(),
            so_far,
        );
    }

    /// By Hall's theorem, the draws can be split to fit if every set of caches holds what is forced on it.
    fn stock(
        &mut self,
        missed: &Vec<u32>,
        so_far: &Trip,
        chosen: &[usize],
        seen: &mut HashSet<Vec<usize>>,
    ) {
        if (missed, so_far.burn) >= (&self.best.0, self.best.1) || !seen.insert(chosen.to_vec()) {
            return;
        }
        let short =
            (0..self.limits.len()).filter(|&row| so_far.uses[row] > self.limits[row] + 1e-6);
        let helpers = |row: usize| {
            (0..self.stocking.len())
                .filter(|&trip| self.stocking[trip].uses[row] < -1e-6)
                .collect::<Vec<usize>>()
        };
        let Some(helpers) = short.map(helpers).min_by_key(Vec::len) else {
            return self.best = (missed.clone(), so_far.burn);
        };
        for trip in helpers {
            let mut chosen = [chosen, &[trip]].concat();
            chosen.sort_unstable();
            self.stock(missed, &so_far.and(&self.stocking[trip]), &chosen, seen);
        }
    }
}

fn burn(plane: &Aircraft, miles: f64) -> f64 {
    plane.burn_lb_per_nmi * plane.cruise_knots * miles / (plane.cruise_knots - plane.headwind_knots)
        + plane.takeoff_fuel.pounds()
}
