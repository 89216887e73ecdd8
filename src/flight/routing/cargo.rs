//! Cargo is to a camp as drums are to a cache. A sortie's load is left open, as its draws are:
//! each of its loadings is for one load, and any mix of them can be flown.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::deliveries::{Run, STEPS_PER_RIVAL, STEPS_PER_SORTIE};
use super::sortie::{draws_preferring, is_within, orders_of_preference};
use super::{Deliveries, Draws, ProblemData, Router, Sortie, VehicleType};
use crate::flight::Profile;
use crate::measure::Pounds;
use crate::model::{Call, Cargo, Haul, Itinerary, Scenario, least_useful_pounds, whole_pounds};
use crate::units::Mass;

/// Once listing every route has taken this many steps, the other camps get only the likeliest.
const MOST_WORK: usize = 60_000_000;
/// Where only the likeliest routes are listed, each load that is tried is at least this share of the way to the heaviest.
const QUICK_STEP: f64 = 0.25;
/// A draw this near to the straight line between two others is on it.
const STRAIGHT_LB: f64 = 1e-6;

impl Deliveries {
    pub(super) fn list_cargo(&mut self, scenario: &Scenario, data: &ProblemData) {
        let mut router = Router::default();
        for &camp in &data.camps {
            let may_haul =
                |vehicle: &&VehicleType| vehicle.is_round_trip() && data.may_call(vehicle, camp);
            // The most fuel is there in the last stage. So a flight waits for it if it can, as a research flight does.
            let latest: Vec<&VehicleType> = data
                .fleet()
                .filter(may_haul)
                .filter(|vehicle| vehicle.takes_points)
                .collect();
            let can_all_wait = latest
                .iter()
                .all(|vehicle| vehicle.stage + 1 == data.stages);
            for haul in Haul::BOTH
                .into_iter()
                .filter(|&haul| data.load_pounds(camp, haul) > 0)
            {
                let may_wait = haul == Haul::PullOut || can_all_wait;
                let mut found = Vec::new();
                for vehicle in data
                    .fleet()
                    .filter(may_haul)
                    .filter(|vehicle| vehicle.takes_points || !may_wait)
                {
                    for flight in
                        self.heaviest_flights(scenario, data, vehicle, (camp, haul), &mut router)
                    {
                        let sortie = with_any_load(data, vehicle, flight);
                        router.work += sortie.loadings.len()
                            * (STEPS_PER_SORTIE + STEPS_PER_RIVAL * found.len());
                        sortie.join((), &mut found, data);
                    }
                }
                self.keep(data.store_of(camp, haul), found, &router);
            }
        }
    }

    /// Each route that could be the best with some load, with the most that it can carry and the camp needs.
    ///
    /// A route that another makes needless stays so until that one can carry no more. So only the loads just past those are tried.
    fn heaviest_flights(
        &mut self,
        scenario: &Scenario,
        data: &ProblemData,
        vehicle: &VehicleType,
        (camp, haul): (usize, Haul),
        router: &mut Router,
    ) -> Vec<Itinerary> {
        let call = |pounds| {
            Call::Cargo(Cargo {
                camp,
                haul,
                load: whole_pounds(pounds),
            })
        };
        let wanted = data.load_pounds(camp, haul);
        let least = least_useful_pounds(whole_pounds(wanted));
        let pounds_in = |load: Mass| load.count_within(whole_pounds(1)).min(wanted);
        let lift = scenario
            .aircraft(vehicle.aircraft)
            .best_lift()
            .payload_with(Mass::ZERO);
        let most = pounds_in(lift.unwrap_or_default());
        let run = Run {
            vehicle,
            stops: vehicle.research_stops(),
            prices: &self.routing_prices(data),
            call: &call,
        };
        let is_exact = run.is_small(router.work < MOST_WORK);

        let mut heaviest: BTreeMap<Itinerary, u64> = BTreeMap::new();
        let mut load = least;
        while load <= most {
            let mut first_limit = None;
            for calls in self.routes(data, &run, load, router, is_exact) {
                let flight = vehicle.itinerary(calls).hauling(Mass::ZERO);
                let limit = *heaviest.entry(flight).or_insert_with_key(|flight| {
                    pounds_in(Profile::heaviest_load(scenario, flight))
                });
                first_limit = first_limit.into_iter().chain([limit]).min();
            }
            let Some(limit) = first_limit else { break };
            let step = if is_exact {
                0
            } else {
                (QUICK_STEP * (most - load) as f64) as u64
            };
            load = limit.max(load + step) + 1;
        }
        heaviest
            .into_iter()
            .filter(|&(_, pounds)| pounds >= least)
            .map(|(flight, pounds)| flight.hauling(whole_pounds(pounds)))
            .collect()
    }
}

/// A sortie that can carry the load of `flight`, or any lighter one.
fn with_any_load(data: &ProblemData, vehicle: &VehicleType, flight: Itinerary) -> Sortie {
    let mut sortie = Sortie::new(data, vehicle, flight.calls.clone());
    let Some(cargo) = flight.cargo() else {
        return sortie;
    };
    let store = data.store_of(cargo.camp, cargo.haul);
    let most = cargo.load.count_within(whole_pounds(1));
    sortie.supply = Some((store, most));
    sortie.loadings.clear();
    for order in orders_of_preference(data, &flight).0 {
        let draws_with = |load| {
            draws_preferring(
                data,
                vehicle,
                &flight.clone().hauling(whole_pounds(load)),
                &order,
            )
        };
        let mut corners = BTreeMap::from([1, most].map(|load| (load, draws_with(load))));
        add_corners([1, most], &draws_with, &mut corners);
        for (load, mut draws) in corners.into_iter().rev() {
            draws.push((store, Pounds::new(-(load as f64))));
            if !sortie.loadings.iter().any(|other| is_within(other, &draws)) {
                sortie.loadings.retain(|other| !is_within(&draws, other));
                sortie.loadings.push(draws);
            }
        }
    }
    sortie
}

/// Adds loads between two that `corners` has, until the draws run straight from each to the next.
///
/// The least that any set of caches must give is convex in the load. So if the middle is on the line, all of it is.
fn add_corners(
    [light, heavy]: [u64; 2],
    draws_with: &impl Fn(u64) -> Draws,
    corners: &mut BTreeMap<u64, Draws>,
) {
    let middle = u64::midpoint(light, heavy);
    if middle == light {
        return;
    }
    let draws = draws_with(middle);
    if is_straight([
        (light, &corners[&light]),
        (middle, &draws),
        (heavy, &corners[&heavy]),
    ]) {
        return;
    }
    corners.insert(middle, draws);
    add_corners([light, middle], draws_with, corners);
    add_corners([middle, heavy], draws_with, corners);
    let entry = |found: Option<(&u64, _)>| found.map(|(&load, _)| (load, &corners[&load]));
    let before = entry(corners.range(..middle).next_back());
    let after = entry(corners.range(middle + 1..).next());
    if before
        .zip(after)
        .is_some_and(|(before, after)| is_straight([before, (middle, &corners[&middle]), after]))
    {
        corners.remove(&middle);
    }
}

fn is_straight(loadings: [(u64, &Draws); 3]) -> bool {
    let [light, middle, heavy] = loadings.map(|(load, _)| load as f64);
    let share = (middle - light) / (heavy - light);
    loadings
        .iter()
        .flat_map(|(_, draws)| draws.iter())
        .all(|&(cache, _)| {
            let [first, between, last] = loadings.map(|(_, draws)| {
                draws
                    .iter()
                    .find(|&&(at, _)| at == cache)
                    .map_or(0.0, |&(_, pounds)| pounds.0)
            });
            (first + share * (last - first) - between).abs() <= STRAIGHT_LB
        })
}

/// The entries that mark a camp as served. Each takes both loads from the camp's stores, in the stage where the
/// put-ins end and the pull-outs begin. There is none if no flight can haul one of the loads.
pub(crate) fn servings(
    data: &ProblemData,
    deliveries: &Deliveries,
    camp: usize,
) -> Vec<Arc<Sortie>> {
    let hauls = Haul::BOTH
        .into_iter()
        .filter(|&haul| data.load_pounds(camp, haul) > 0);
    let takes: Draws = hauls
        .map(|haul| {
            (
                data.store_of(camp, haul),
                Pounds::new(data.load_pounds(camp, haul) as f64),
            )
        })
        .collect();
    if takes
        .iter()
        .any(|&(store, _)| deliveries.options[store].is_empty())
    {
        return Vec::new();
    }
    // Each belongs to a vehicle type that the plan has anyway: that of the last put-in, or else of the first pull-out.
    let mut vehicles: Vec<&VehicleType> = match takes.first() {
        Some(&(store, _)) => deliveries.options[store]
            .iter()
            .map(|sortie| &data.vehicles[sortie.vehicle])
            .collect(),
        None => data
            .fleet()
            .filter(|vehicle| vehicle.is_round_trip())
            .take(1)
            .collect(),
    };
    let is_optional = |vehicle: &VehicleType| data.stays[vehicle.stays[0]].is_optional;
    vehicles.sort_by_key(|vehicle| (vehicle.stage, is_optional(vehicle), vehicle.index));
    vehicles.dedup_by(|later, earlier| {
        later.index == earlier.index || (later.stage == earlier.stage && !is_optional(earlier))
    });
    vehicles
        .into_iter()
        .map(|vehicle| {
            Arc::new(Sortie::unflown(
                vehicle,
                vec![Call::Point(camp)],
                takes.clone(),
            ))
        })
        .collect()
}
