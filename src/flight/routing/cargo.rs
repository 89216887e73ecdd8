//! Cargo is to a camp as drums are to a cache. Lots are so small that a sortie's load is left open, as its draws are:
//! each of its loadings is for one load, and any mix of them can be flown.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::deliveries::{Loads, Run, STEPS_PER_RIVAL, STEPS_PER_SORTIE};
use super::sortie::{draws_preferring, is_within, orders_of_preference};
use super::{Deliveries, Draws, ProblemData, Router, Sortie, VehicleType};
use crate::flight::Profile;
use crate::measure::Pounds;
use crate::model::{Call, Cargo, Haul, Itinerary, LOT_LB, Scenario, in_lots};
use crate::units::Mass;

/// Once listing every route has taken this many steps, the other camps get only the likeliest.
const MOST_WORK: usize = 60_000_000;
/// Enough for every lot of a Hercules.
const MOST_LOADS: u64 = 1000;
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
                .filter(|&haul| data.lots(camp, haul) > 0)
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

    /// Each route that could be the best with some load, with the most lots that it can carry and the camp needs.
    fn heaviest_flights(
        &mut self,
        scenario: &Scenario,
        data: &ProblemData,
        vehicle: &VehicleType,
        (camp, haul): (usize, Haul),
        router: &mut Router,
    ) -> Vec<Itinerary> {
        let call = |lots| {
            Call::Cargo(Cargo {
                camp,
                haul,
                load: in_lots(lots),
            })
        };
        let lots_in = |load: Mass| load.count_within(in_lots(1)).min(data.lots(camp, haul));
        let most_lots = |flight: &Itinerary| lots_in(Profile::heaviest_load(scenario, flight));
        let direct = most_lots(&vehicle.itinerary(vec![call(1)]));
        let stops = vehicle.research_stops();
        let lift = scenario
            .aircraft(vehicle.aircraft)
            .best_lift()
            .payload_with(Mass::ZERO);
        let most = if stops.is_empty() {
            direct
        } else {
            lots_in(lift.unwrap_or_default())
        };
        // From bulk fuel, no other route is worth flying with a load that can go direct.
        let fewest = if stops.is_empty() || data.is_bulk(vehicle.start) {
            direct.max(1)
        } else {
            1
        };
        let run = Run {
            vehicle,
            stops,
            prices: &self.routing_prices(data),
            call: &call,
        };
        let may_be_exact = router.work < MOST_WORK;
        let routes = self.routes(
            data,
            &run,
            &Loads {
                fewest,
                most,
                direct,
                most_tried: MOST_LOADS,
            },
            router,
            may_be_exact,
        );
        let distinct: BTreeSet<Itinerary> = routes
            .into_iter()
            .map(|calls| vehicle.itinerary(calls).hauling(Mass::ZERO))
            .collect();
        let loaded = distinct
            .into_iter()
            .map(|flight| (most_lots(&flight), flight));
        loaded
            .filter(|&(lots, _)| lots > 0)
            .map(|(lots, flight)| flight.hauling(in_lots(lots)))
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
    let most = cargo.load.count_within(in_lots(1));
    sortie.supply = Some((store, most));
    sortie.loadings.clear();
    for order in orders_of_preference(data, &flight).0 {
        let draws_with = |lots| {
            draws_preferring(
                data,
                vehicle,
                &flight.clone().hauling(in_lots(lots)),
                &order,
            )
        };
        let mut corners = BTreeMap::from([1, most].map(|lots| (lots, draws_with(lots))));
        add_corners([1, most], &draws_with, &mut corners);
        for (lots, mut draws) in corners.into_iter().rev() {
            draws.push((store, Pounds::new(-LOT_LB * lots as f64)));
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
    let entry = |found: Option<(&u64, _)>| found.map(|(&lots, _)| (lots, &corners[&lots]));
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
    let [light, middle, heavy] = loadings.map(|(lots, _)| lots as f64);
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
        .filter(|&haul| data.lots(camp, haul) > 0);
    let takes: Draws = hauls
        .map(|haul| {
            (
                data.store_of(camp, haul),
                Pounds::new(LOT_LB * data.lots(camp, haul) as f64),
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
