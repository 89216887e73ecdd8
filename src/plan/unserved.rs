//! Why a plan leaves a visit out.

use std::sync::Arc;

use rayon::prelude::*;

use super::{DateFix, Plan, Scope};
use crate::flight::{Commitments, Ledger, Movement, Network, Obstacles, Reach, Stops, supplies};
use crate::model::{Aircraft, Depot, Site};
use crate::units::Mass;

/// Fewer points than this are quicker to explain than to share between threads.
const WORTH_THREADS: usize = 64;

/// A research point with visits that a plan does not make.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unserved {
    pub(crate) point: Arc<Site>,
    /// How many of its visits are left out.
    pub visits: u32,
    pub(crate) cause: Cause,
}

impl Unserved {
    /// The research point.
    pub fn point(&self) -> &Site {
        &self.point
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Cause {
    /// With these lifted, one more visit could be served.
    Blocked(Obstacles),
    /// It could be flown, but the dates leave it no day. With the change that lets it in, once that is found.
    Dates(Option<DateFix>),
    /// Its `after_site` is not served.
    Waits,
    /// It could be flown, but the plan has no flight for it.
    NotPlanned,
    /// It could be flown, but the search ran out of time.
    OutOfTime,
    /// It could be flown only through two caches, which the method does not try.
    NeedsTwoCaches,
    /// No aircraft stays at its supply base, or every aircraft's base is out of use.
    NoAircraft,
}

/// Only the flights of the plan's own scope are tried.
pub(super) fn explain(network: &Network, plan: &Plan) -> Vec<Unserved> {
    let points = &network.scenario.points;
    let missed = |point: usize| {
        points[point]
            .visits
            .saturating_sub(plan.visits_to(&points[point]))
    };
    let left_out: Vec<usize> = (0..points.len())
        .filter(|&point| missed(point) > 0)
        .collect();
    if left_out.is_empty() {
        return Vec::new();
    }
    let only_aircraft = match plan.scope {
        Scope::Narrowed { aircraft } => Some(aircraft),
        _ => None,
    };
    let narrowed = only_aircraft.map(|aircraft| network.narrowed(aircraft));
    let explainer = Explainer::new(narrowed.as_ref().unwrap_or(network), plan, only_aircraft);
    let is_waiting = |site: &Site| {
        let before = site
            .dates
            .after_site
            .as_ref()
            .and_then(|name| plan.scenario.point_called(name));
        before.is_some_and(|before| missed(before) > 0)
    };
    let unserved = |&point: &usize| Unserved {
        point: Arc::clone(&points[point]),
        visits: missed(point),
        cause: match explainer.cause(point) {
            Cause::NotPlanned if is_waiting(&points[point]) => Cause::Waits,
            Cause::NotPlanned if plan.scenario.has_date_rules() => Cause::Dates(None),
            Cause::NotPlanned if plan.was_cut_short => Cause::OutOfTime,
            cause => cause,
        },
    };
    let mut unserved: Vec<Unserved> = left_out
        .par_iter()
        .with_min_len(WORTH_THREADS)
        .map(unserved)
        .collect();
    add_hours_of_higher_priorities(plan, &mut unserved);
    unserved
}

/// More hours would go to the higher priorities first. So a point is served only once those have theirs too.
fn add_hours_of_higher_priorities(plan: &Plan, unserved: &mut [Unserved]) {
    let fleet = &plan.scenario.settings.fleet;
    let unused_hours = |(index, aircraft): (usize, &Aircraft)| {
        aircraft
            .season_hours
            .map_or(0.0, |limit| limit - plan.totals_of(Some(index)).hours())
    };
    let unused: Vec<f64> = fleet.iter().enumerate().map(unused_hours).collect();
    let mut first_priority_first: Vec<&mut Unserved> = unserved.iter_mut().collect();
    first_priority_first.sort_by_key(|left_out| left_out.point.urgency());

    let mut needed = vec![0.0; fleet.len()];
    for equals in first_priority_first.chunk_by_mut(|a, b| a.point.urgency() == b.point.urgency()) {
        let needed_before = needed.clone();
        for left_out in equals {
            let Cause::Blocked(obstacles) = &mut left_out.cause else {
                continue;
            };
            let lacks_only_hours = !obstacles.is_out_of_range() && obstacles.drums.is_empty();
            for (aircraft, lacking) in &mut obstacles.season_hours {
                if lacks_only_hours {
                    needed[*aircraft] +=
                        (*lacking + unused[*aircraft]) * f64::from(left_out.visits);
                }
                *lacking += needed_before[*aircraft];
                obstacles.waits_for_higher_priorities |= needed_before[*aircraft] > 0.0;
            }
        }
    }
}

struct Explainer<'a> {
    reach: Reach<'a>,
    two_caches: bool,
    /// Where the network has only one aircraft of a fleet, its index in that fleet.
    only_aircraft: Option<usize>,
    taken: Commitments,
    /// In the paper's model: what any plan with these visits would have taken.
    unavoidable: Option<Commitments>,
}

impl<'a> Explainer<'a> {
    fn new(network: &'a Network, plan: &Plan, only_aircraft: Option<usize>) -> Self {
        let two_caches = plan.scope.has_two_caches();
        let caches = plan.caches();
        let fleet = only_aircraft.unwrap_or(0)..plan.scenario.settings.fleet.len();
        let taken = Commitments {
            supplies: match only_aircraft {
                Some(_) => supplies(&network.scenario),
                None => caches.iter().map(|cache| cache.supply).collect(),
            },
            ledger: plan.closing.clone(),
            hours: fleet
                .map(|aircraft| plan.totals_of(Some(aircraft)).hours())
                .collect(),
        };
        let is_paper_model = network.scenario.is_paper_model();
        let unavoidable = is_paper_model.then(|| Commitments {
            ledger: committed_stock(network, plan, two_caches),
            ..taken.clone()
        });
        // Only the bases that the plan comes to, since a fix must work without a further move. A search that was cut short, or held by dates, may not have tried the others.
        let mut bases: Vec<(usize, Depot)> = match only_aircraft {
            Some(_) => vec![(0, None)],
            None if plan.was_cut_short || plan.scenario.has_date_rules() => plan
                .scenario
                .bases()
                .into_iter()
                .map(|(aircraft, _, base)| (aircraft, base))
                .collect(),
            None => plan
                .sojourns()
                .iter()
                .map(|sojourn| {
                    (
                        sojourn.aircraft,
                        plan.scenario.cache_called(&sojourn.base.name),
                    )
                })
                .collect(),
        };
        bases.sort_unstable();
        bases.dedup();
        Self {
            reach: Reach::new(network, &bases),
            two_caches,
            only_aircraft,
            taken,
            unavoidable,
        }
    }

    fn cause(&self, point: usize) -> Cause {
        // If a better plan would find it the stock, this goes on to say what this plan lacks.
        for taken in self.unavoidable.iter().chain([&self.taken]) {
            let Some(obstacles) = self.reach.obstacles(point, self.two_caches, taken) else {
                return Cause::NoAircraft;
            };
            if !self.two_caches
                && obstacles.is_out_of_range()
                && self.is_in_range_by_two_caches(point)
            {
                return Cause::NeedsTwoCaches;
            }
            if !obstacles.is_empty() {
                return Cause::Blocked(self.in_whole_fleet(obstacles));
            }
        }
        Cause::NotPlanned
    }

    fn is_in_range_by_two_caches(&self, point: usize) -> bool {
        self.reach
            .obstacles(point, true, &self.taken)
            .is_some_and(|obstacles| !obstacles.is_out_of_range())
    }

    fn in_whole_fleet(&self, mut obstacles: Obstacles) -> Obstacles {
        if let Some(only) = self.only_aircraft {
            obstacles.aircraft = only;
            for (aircraft, _) in &mut obstacles.season_hours {
                *aircraft = only;
            }
        }
        obstacles
    }
}

/// In the paper's model: the stock with only those draws that the plan's visits could not take from a cache that can be restocked.
fn committed_stock(network: &Network, plan: &Plan, two_caches: bool) -> Ledger {
    let is_scarce = |stop: usize| network.stops[stop].supply.is_stock_only();
    let mut committed = plan.closing.clone();
    for stop in 0..network.stops.len() {
        committed[stop].drawn = Mass::ZERO;
    }
    for (index, point) in network.scenario.points.iter().enumerate() {
        for flight in plan.flights_to(point) {
            let [outbound, inbound] = flight
                .stop_names()
                .map(|name| network.scenario.cache_called(name?));
            let stops = Stops { outbound, inbound };
            let Some(route) = network
                .route(index, stops)
                .filter(|_| stops.iter().any(is_scarce))
            else {
                continue;
            };
            let mut has_other_way = false;
            network.for_each_route(index, two_caches, |other| {
                has_other_way |= !other.stops.iter().any(is_scarce)
            });
            if has_other_way {
                continue;
            }
            let outbound = flight.outbound().map_or(Mass::ZERO, |(_, draw)| draw);
            let draws = if stops.iter().all(is_scarce) {
                route.draws(outbound)
            } else {
                route.least_draws()
            };
            for (stop, draw) in draws {
                committed.enter([&Movement::draw(stop, draw)]);
            }
        }
    }
    committed
}
