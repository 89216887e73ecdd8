//! Why a point cannot be served: everything that stands in the way of the flight to it that comes nearest to working.

use std::sync::Arc;

use super::routing::Deliveries;
use super::stocking::deliveries;
use super::{Network, Profile, Stage, Supply, drums_for};
use crate::model::{Aircraft, Depot, Payloads, Site, within};
use crate::units::{Distance, Mass};

/// Every way out is tried with every way back, so only those that end nearest the point take part.
const NEAREST_WAYS: usize = 16;

/// What the rest of the plan has taken already.
#[derive(Clone)]
pub(crate) struct Commitments {
    /// For each cache.
    pub supplies: Vec<Supply>,
    pub drawn: Vec<Mass>,
    /// The drums that it will have had, less those that it sends on.
    pub drums: Vec<u64>,
    /// For each aircraft.
    pub hours: Vec<f64>,
}

/// With all of them lifted, the flight works.
#[derive(Clone, Debug, Default)]
pub(crate) struct Obstacles {
    pub aircraft: usize,
    pub cannot_land: bool,
    /// A stretch from one refuelling to the next, and the fuel that it needs beyond what can be carried.
    pub fuel: Option<(Vec<Arc<Site>>, Mass)>,
    /// The most that could be carried each way. `None` if even the team alone is too heavy.
    pub workable: Option<Payloads>,
    /// The hours that it takes, where they pass the limit.
    pub flight_hours: Option<f64>,
    pub duty_hours: Option<f64>,
    /// Further drums, at caches that cannot be restocked.
    pub drums: Vec<(Arc<Site>, u64)>,
    /// Further hours in the season of its aircraft, and of those that would stock its caches.
    pub season_hours: Vec<(usize, f64)>,
}

impl Obstacles {
    pub fn is_out_of_range(&self) -> bool {
        self.cannot_land || self.fuel.is_some() || self.flight_hours.is_some() || self.duty_hours.is_some()
    }

    pub fn is_empty(&self) -> bool {
        !self.is_out_of_range() && self.drums.is_empty() && self.season_hours.is_empty()
    }
}

/// From an aircraft's base through stops in a row.
#[derive(Clone)]
struct Way {
    /// The base first.
    depots: Vec<Depot>,
    legs: Vec<Distance>,
    /// The burn on its longest leg, and which that is.
    longest: (Mass, usize),
}

/// Drums for some caches, and hours for some aircraft.
type Lacking = (Vec<(usize, u64)>, Vec<(usize, f64)>);

/// A flight to one point: out by one way, and back by another.
struct Attempt<'a> {
    aircraft: usize,
    ways: [&'a Way; 2],
    across: [Distance; 2],
}

pub(crate) struct Reach<'a> {
    network: &'a Network,
    /// For each aircraft.
    ways: Vec<Vec<Way>>,
    /// Only where some aircraft's hours are limited.
    deliveries: Option<Deliveries>,
}

impl<'a> Reach<'a> {
    pub fn new(network: &'a Network) -> Self {
        let scenario = &network.scenario;
        let depots: Vec<Depot> = (0..scenario.caches.len()).map(Some).chain([None]).collect();
        let ways = |index: usize| {
            let (aircraft, Some(base)) = (scenario.aircraft(index), scenario.base(index)) else { return Vec::new() };
            let (mut ways, mut newest) =
                (vec![Way { depots: vec![base], legs: Vec::new(), longest: (Mass::ZERO, 0) }], 0);
            for _ in 0..aircraft.calls.stops {
                let known = ways.len();
                for &stop in
                    depots.iter().filter(|&&stop| stop != base && scenario.can_land(aircraft, scenario.depot(stop)))
                {
                    let onward = ways[newest..known].iter().map(|way| way.then(network, aircraft, stop));
                    let best =
                        onward.min_by_key(|way| (way.longest.0, aircraft.leg_fuel(way.legs.iter().copied().sum())));
                    // One more stop is worth making only if it shortens the longest leg.
                    let is_better =
                        |way: &Way| ways.iter().filter(|it| it.end() == stop).all(|it| way.longest.0 < it.longest.0);
                    ways.extend(best.filter(is_better));
                }
                newest = known;
            }
            ways.retain(|way| way.longest.0 <= aircraft.usable_fuel(Mass::ZERO));
            ways
        };
        let deliveries =
            scenario.settings.fleet.iter().any(|it| it.season_hours.is_some()).then(|| deliveries(scenario));
        Self { network, ways: (0..scenario.settings.fleet.len()).map(ways).collect(), deliveries }
    }

    /// `None` if no aircraft can fly at all. Without `two_caches`, a flight refuels at one place only.
    pub fn obstacles(&self, point: usize, two_caches: bool, taken: &Commitments) -> Option<Obstacles> {
        let (network, mut best) = (self.network, None::<(_, _, Attempt)>);
        let to_point =
            |way: &Way| way.end().map_or(network.direct[point], |stop| network.stops[stop].to_points[point]).distance;
        for (aircraft, ways) in self.ways.iter().enumerate() {
            let mut near: Vec<&Way> = ways.iter().collect();
            // The direct way last, after the nearest.
            near.sort_by_key(|way| (way.legs.is_empty(), std::cmp::Reverse(to_point(way).metres().to_bits())));
            let near = &near[near.len().saturating_sub(1 + NEAREST_WAYS)..];
            for ways in near.iter().rev().flat_map(|&back| near.iter().rev().map(move |&out| [out, back])) {
                if !two_caches && ways.iter().all(|way| !way.legs.is_empty()) && ways[0].end() != ways[1].end() {
                    continue;
                }
                let attempt = Attempt { aircraft, ways, across: ways.map(to_point) };
                let (obstacles, (shortfall, _)) = self.of_range(point, &attempt);
                let range = self.distance_from_working(point, &obstacles, shortfall);
                if best.as_ref().is_some_and(|(nearest, ..)| range > *nearest) {
                    continue;
                }
                let (drums, hours) = self.lacking(&attempt, obstacles.workable, taken);
                let supply = (
                    drums.iter().map(|(_, drums)| drums).sum::<u64>(),
                    hours.iter().map(|(_, hours)| hours).sum::<f64>(),
                    attempt.length().metres(),
                );
                let is_clear = range == Default::default() && drums.is_empty() && hours.is_empty();
                if is_clear {
                    return Some(Obstacles::default());
                }
                if best.as_ref().is_none_or(|best| (range, supply) < (best.0, best.1)) {
                    best = Some((range, supply, attempt));
                }
            }
        }
        let (_, _, attempt) = best?;
        let (obstacles, (shortfall, stretch)) = self.of_range(point, &attempt);
        let (drums, season_hours) = self.lacking(&attempt, obstacles.workable, taken);
        let scenario = &network.scenario;
        let sites = |way: &Way| way.depots.iter().map(|&depot| Arc::clone(scenario.depot(depot))).collect::<Vec<_>>();
        let back = sites(attempt.ways[1]).into_iter().rev();
        let calls: Vec<_> =
            sites(attempt.ways[0]).into_iter().chain([Arc::clone(&scenario.points[point])]).chain(back).collect();
        let fuel = (shortfall > Mass::ZERO).then(|| (calls[stretch.0..=stretch.1].to_vec(), shortfall));
        let drums = drums.into_iter().map(|(cache, drums)| (Arc::clone(&scenario.caches[cache]), drums)).collect();
        Some(Obstacles { fuel, drums, season_hours, ..obstacles })
    }

    /// The obstacles that no other flight has a part in, and the worst shortfall with the calls that it lies between.
    fn of_range(&self, point: usize, attempt: &Attempt) -> (Obstacles, (Mass, (usize, usize))) {
        let (scenario, [out, back]) = (&self.network.scenario, attempt.ways);
        let (aircraft, site) = (scenario.aircraft(attempt.aircraft), &scenario.points[point]);
        let (payloads, [there, onward]) = (scenario.payloads(site), attempt.across.map(|it| aircraft.leg_fuel(it)));
        let [going, coming] = [payloads.out, payloads.back].map(|payload| aircraft.usable_fuel(payload));
        let (at, end) = (out.depots.len(), out.depots.len() + back.depots.len());
        let stretches = [
            (out.longest.0 - going, (out.longest.1, out.longest.1 + 1)),
            (there + onward - going, (at - 1, at + 1)),
            (onward - coming, (at, at + 1)),
            (back.longest.0 - coming, (end - back.longest.1 - 1, end - back.longest.1)),
        ];
        let worst =
            stretches.into_iter().fold((Mass::ZERO, (0, 0)), |worst, next| if next.0 > worst.0 { next } else { worst });
        let most = |fuel: Mass| aircraft.payload_with(fuel).filter(|&most| most >= scenario.settings.team_payload);
        let workable = most(out.longest.0.max(there + onward)).zip(most(onward.max(back.longest.0)));
        let hours = aircraft.hours(attempt.length());
        let duty =
            hours + scenario.ground_hours(site) + aircraft.refuel_hours * (out.legs.len() + back.legs.len()) as f64;
        let obstacles = Obstacles {
            aircraft: attempt.aircraft,
            cannot_land: !scenario.can_land(aircraft, site),
            workable: workable
                .map(|(out, back)| Payloads { out: out.min(payloads.out), back: back.min(payloads.back) }),
            flight_hours: (!within(hours, aircraft.max_flight_hours)).then_some(hours),
            duty_hours: (!within(duty, aircraft.max_duty_hours)).then_some(duty),
            ..Obstacles::default()
        };
        (obstacles, worst)
    }

    /// A lighter load is the fix that a planner can most easily make, then a longer day, and last another surface.
    fn distance_from_working(&self, point: usize, found: &Obstacles, shortfall: Mass) -> (bool, bool, bool, Mass, f64) {
        let (scenario, aircraft) = (&self.network.scenario, self.network.scenario.aircraft(found.aircraft));
        let wanted = scenario.payloads(&scenario.points[point]);
        let shed = found.workable.map(|most| wanted.out + wanted.back - most.out - most.back);
        let over =
            |hours: Option<f64>, limit: Option<f64>| hours.zip(limit).map_or(0.0, |(hours, limit)| hours - limit);
        let late =
            over(found.flight_hours, aircraft.max_flight_hours).max(over(found.duty_hours, aircraft.max_duty_hours));
        (found.cannot_land, shed.is_none(), shed.is_some() && late > 0.0, shed.unwrap_or(shortfall), late)
    }

    /// The drums and the season's hours that the flight lacks, with `payloads` on board.
    fn lacking(&self, attempt: &Attempt, payloads: Option<Payloads>, taken: &Commitments) -> Lacking {
        let (scenario, [out, back]) = (&self.network.scenario, attempt.ways);
        let aircraft = scenario.aircraft(attempt.aircraft);
        let is_scarce = |depot: Depot| depot.is_some_and(|cache| taken.supplies[cache].is_stock_only());
        let is_limited =
            self.deliveries.is_some() || out.depots.iter().chain(&back.depots).any(|&depot| is_scarce(depot));
        let Some(payloads) = payloads.filter(|_| is_limited) else { return Lacking::default() };
        let stage = |distance, depot, payload| Stage::new(aircraft, distance, depot, payload);
        let going = out
            .legs
            .iter()
            .chain(&attempt.across[..1])
            .zip(&out.depots)
            .map(|(&leg, &from)| stage(leg, Some(from), payloads.out));
        let coming =
            back.legs.iter().zip(&back.depots[1..]).rev().map(|(&leg, &from)| stage(leg, Some(from), payloads.back));
        let mut profile =
            Profile::loaded(going.chain([stage(attempt.across[1], None, payloads.back)]).chain(coming).collect(), &[]);
        profile.spare(is_scarce);

        let (mut drawn, mut sent, mut hours) = (taken.drawn.clone(), vec![0; taken.drawn.len()], taken.hours.clone());
        profile.draws().for_each(|(cache, draw)| drawn[cache] += draw);
        hours[attempt.aircraft] += aircraft.hours(attempt.length());
        let short = |cache: usize, drawn: &[Mass], sent: &[u64]| {
            (drums_for(scenario, &scenario.caches[cache], drawn[cache]) + sent[cache])
                .saturating_sub(taken.drums[cache])
        };
        for (cache, all) in
            self.deliveries.iter().flat_map(|all| all.nearest_first.iter().rev().map(move |&cache| (cache, all)))
        {
            let Some((sortie, (_, load))) =
                all.best[cache].as_ref().and_then(|sortie| Some((sortie, sortie.itinerary.delivery()?)))
            else {
                continue;
            };
            let (flights, stocker) = (short(cache, &drawn, &sent).div_ceil(load), sortie.itinerary.aircraft);
            hours[stocker] += sortie.hours * flights as f64;
            sortie
                .cheapest_loading(&all.prices)
                .1
                .into_iter()
                .for_each(|(source, pounds)| drawn[source] += Mass::at_least(pounds) * flights);
            scenario.base(stocker).flatten().into_iter().for_each(|base| sent[base] += load * flights);
        }
        let drums = (0..drawn.len())
            .filter(|&cache| is_scarce(Some(cache)) && drawn[cache] > taken.drawn[cache])
            .map(|cache| (cache, short(cache, &drawn, &sent)));
        let over = |(index, aircraft, _): (usize, &Aircraft, _)| {
            Some((index, hours[index] - aircraft.season_hours?))
                .filter(|it| it.1 > 0.0 && hours[index] > taken.hours[index])
        };
        (drums.filter(|&(_, drums)| drums > 0).collect(), scenario.fleet().filter_map(over).collect())
    }
}

impl Way {
    fn end(&self) -> Depot {
        self.depots[self.depots.len() - 1]
    }

    fn then(&self, network: &Network, aircraft: &Aircraft, stop: Depot) -> Self {
        let leg = network.scenario.depot(self.end()).position.distance_to(network.scenario.depot(stop).position);
        let longest = self.longest.max((aircraft.leg_fuel(leg), self.legs.len()));
        Self { depots: [&self.depots[..], &[stop]].concat(), legs: [&self.legs[..], &[leg]].concat(), longest }
    }
}

impl Attempt<'_> {
    fn length(&self) -> Distance {
        self.ways.iter().flat_map(|way| &way.legs).chain(&self.across).copied().sum()
    }
}
