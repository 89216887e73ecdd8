//! Why a point cannot be served: everything that stands in the way of the flight to it that comes nearest to working.

mod attempt;
mod shortage;

use std::sync::Arc;

use self::attempt::{Attempt, Half, RangeDeficit, Target};
use self::shortage::Shortage;
use super::routing::{Approach, Deliveries, ProblemData};
use super::stocking::best_deliveries;
use super::{Ledger, Network, Supply};
use crate::model::{Depot, Payloads, Site};
use crate::units::{Distance, Mass};

/// Every way out is tried with every way back, so only the approaches that end nearest the point take part.
const NEAREST_APPROACHES: usize = 16;
const LARGE_FLEET: usize = 4;
const NEAREST_DEPARTURES: usize = 20;

/// What the rest of the plan has taken already.
#[derive(Clone)]
pub(crate) struct Commitments {
    /// For each cache.
    pub supplies: Vec<Supply>,
    pub ledger: Ledger,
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
    /// A cache or station that would serve as well as a longer day, at the end of the aircraft's `moves_to`.
    pub stay_at: Option<Arc<Site>>,
    /// Further drums, at caches that cannot be restocked.
    pub drums: Vec<(Arc<Site>, u64)>,
    /// Further hours in the season of its aircraft, and of those that would stock its caches.
    pub season_hours: Vec<(usize, f64)>,
    /// Whether those hours include what the visits left out of a higher priority would take first.
    pub waits_for_higher_priorities: bool,
}

impl Obstacles {
    pub fn is_out_of_range(&self) -> bool {
        self.cannot_land
            || self.fuel.is_some()
            || self.flight_hours.is_some()
            || self.duty_hours.is_some()
    }

    pub fn is_empty(&self) -> bool {
        !self.is_out_of_range() && self.drums.is_empty() && self.season_hours.is_empty()
    }
}

/// The most that one aircraft can take to a camp, and bring back from it, on one flight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HeaviestLoads {
    pub aircraft: usize,
    /// `None` where it cannot fly there in that way.
    pub direct: Option<Payloads>,
    pub with_stops: Option<Payloads>,
}

/// An aircraft at a base, and its approaches from there. The first has no stop.
struct Departure {
    aircraft: usize,
    approaches: Vec<Approach>,
}

pub(crate) struct Reach<'a> {
    network: &'a Network,
    departures: Vec<Departure>,
    /// Only where some aircraft's hours are limited.
    deliveries: Option<Deliveries>,
}

impl<'a> Reach<'a> {
    /// Flights are tried from each of `bases`, which are aircraft with depots.
    pub fn new(network: &'a Network, bases: &[(usize, Depot)]) -> Self {
        let scenario = &network.scenario;
        let data = ProblemData::new(&scenario.without_points());
        let departures = bases.iter().filter_map(|&(aircraft, base)| {
            let vehicle = data
                .vehicles
                .iter()
                .find(|vehicle| vehicle.aircraft == aircraft)?;
            Some(Departure {
                aircraft,
                approaches: Approach::all_from(&data, vehicle, base),
            })
        });
        let has_limited_hours = scenario
            .settings
            .fleet
            .iter()
            .any(|aircraft| aircraft.season_hours.is_some());
        let deliveries = has_limited_hours.then(|| best_deliveries(scenario).1);
        Self {
            network,
            departures: departures.collect(),
            deliveries,
        }
    }

    /// `None` if no aircraft is at a base that may serve it. Without `two_caches`, a flight refuels at one place only.
    pub fn obstacles(
        &self,
        point: usize,
        two_caches: bool,
        taken: &Commitments,
    ) -> Option<Obstacles> {
        let scenario = &self.network.scenario;
        let site = &scenario.points[point];
        let base = |departure: &Departure| scenario.depot(departure.approaches[0].end());
        let mut departures: Vec<&Departure> = self
            .departures
            .iter()
            .filter(|departure| scenario.may_serve(base(departure), site))
            .collect();
        let mut by_nearest = None;
        // In a large fleet, the nearest aircraft often settles it.
        if departures.len() > LARGE_FLEET {
            departures.sort_by_key(|departure| {
                self.distance(departure.approaches[0].end(), point)
                    .metres()
                    .to_bits()
            });
            departures.truncate(NEAREST_DEPARTURES);
            by_nearest = self.by_any_of(&departures[..1], point, two_caches, taken);
        }
        by_nearest
            .filter(Obstacles::is_empty)
            .or_else(|| self.by_any_of(&departures, point, two_caches, taken))
    }

    /// For each aircraft that can be at the camp's supply base. It makes no stop at a cache that `supplies` shows to be dry.
    pub fn heaviest_loads(&self, camp: usize, supplies: &[Supply]) -> Vec<HeaviestLoads> {
        let scenario = &self.network.scenario;
        let of_departure = |departure: &Departure| {
            let mut target = Target::new(scenario, departure.aircraft, camp);
            let any = Mass::from_pounds(f64::INFINITY);
            target.wanted = Payloads {
                out: any,
                back: any,
            };
            let (target, mut halves) = self.halves(departure, camp, target);
            halves.retain(|half| {
                half.approach.depots[1..]
                    .iter()
                    .flatten()
                    .all(|&cache| !supplies[cache].is_dry())
            });
            let heaviest = |halves: &[Half]| {
                let attempts = halves.iter().flat_map(|back| {
                    halves.iter().map(|out| Attempt {
                        target: &target,
                        out,
                        back,
                    })
                });
                let in_range =
                    attempts.filter(|attempt| attempt.deficit() == RangeDeficit::default());
                in_range
                    .filter_map(|attempt| attempt.workable_payloads())
                    .reduce(|a, b| Payloads {
                        out: a.out.max(b.out),
                        back: a.back.max(b.back),
                    })
            };
            HeaviestLoads {
                aircraft: departure.aircraft,
                direct: heaviest(&halves[..1]),
                with_stops: heaviest(&halves),
            }
        };
        let may_serve = |departure: &&Departure| {
            scenario.may_serve(
                scenario.depot(departure.approaches[0].end()),
                &scenario.points[camp],
            )
        };
        self.departures
            .iter()
            .filter(may_serve)
            .map(of_departure)
            .collect()
    }

    fn by_any_of(
        &self,
        departures: &[&Departure],
        point: usize,
        two_caches: bool,
        taken: &Commitments,
    ) -> Option<Obstacles> {
        let scenario = &self.network.scenario;
        let halves: Vec<_> = departures
            .iter()
            .map(|departure| {
                self.halves(
                    departure,
                    point,
                    Target::new(scenario, departure.aircraft, point),
                )
            })
            .collect();
        let attempts = halves.iter().flat_map(|(target, halves)| {
            halves
                .iter()
                .flat_map(move |back| halves.iter().map(move |out| Attempt { target, out, back }))
        });
        let attempts = attempts.filter(|Attempt { out, back, .. }| {
            let [out, back] = [out.approach, back.approach];
            two_caches || out.legs.is_empty() || back.legs.is_empty() || out.end() == back.end()
        });

        let mut best: Option<(Attempt, Shortage)> = None;
        for attempt in nearest_to_range(attempts) {
            let shortage = Shortage::of(scenario, &attempt, taken, self.deliveries.as_ref());
            if best
                .as_ref()
                .is_none_or(|(_, least)| shortage.size() < least.size())
            {
                let lacks_nothing = shortage.drums.is_empty() && shortage.hours.is_empty();
                best = Some((attempt, shortage));
                if lacks_nothing {
                    break;
                }
            }
        }
        let (attempt, shortage) = best?;
        let drums = shortage
            .drums
            .iter()
            .map(|&(cache, drums)| (Arc::clone(&scenario.caches[cache]), drums));
        Some(Obstacles {
            drums: drums.collect(),
            season_hours: shortage.hours,
            ..attempt.range_obstacles()
        })
    }

    fn distance(&self, depot: Depot, point: usize) -> Distance {
        match depot {
            Some(stop) => self.network.stops[stop].to_points[point].distance,
            None => self.network.direct[point].distance,
        }
    }

    /// The direct way to the point, and the approaches that end nearest to it.
    fn halves<'b>(
        &'b self,
        departure: &'b Departure,
        point: usize,
        target: Target<'b>,
    ) -> (Target<'b>, Vec<Half<'b>>) {
        let scenario = &self.network.scenario;
        let last_leg = |approach: &Approach| self.distance(approach.end(), point);
        let mut nearest: Vec<_> = departure
            .approaches
            .iter()
            .map(|approach| (last_leg(approach), approach))
            .collect();
        nearest[1..].sort_by(|a, b| a.0.metres().total_cmp(&b.0.metres()));
        nearest.truncate(1 + NEAREST_APPROACHES);

        let aircraft = scenario.aircraft(departure.aircraft);
        let half =
            |(last_leg, approach)| Half::new(scenario, aircraft, approach, last_leg, &target);
        (target, nearest.into_iter().map(half).collect())
    }
}

/// Those of `attempts` that are nearest to being in range, the shortest first.
fn nearest_to_range<'a>(attempts: impl Iterator<Item = Attempt<'a>>) -> Vec<Attempt<'a>> {
    let mut least: Option<RangeDeficit> = None;
    let mut nearest = Vec::new();
    for attempt in attempts {
        let deficit = attempt.deficit();
        if least.is_none_or(|least| deficit < least) {
            least = Some(deficit);
            nearest.clear();
        }
        if least == Some(deficit) {
            nearest.push(attempt);
        }
    }
    nearest.sort_by_cached_key(|attempt| attempt.length().metres().to_bits());
    nearest
}
