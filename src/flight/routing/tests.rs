//! The tank and the router, against enumerations that keep no lots and no labels.

use fastrand::Rng;

use super::tank::Tank;
use super::{Breadth, Prices, ProblemData, RouteRequest, Router};
use crate::flight::Profile;
use crate::measure::{Cost, Hours, Pounds};
use crate::model::{Call, FuelNeed, Itinerary, Scenario};
use crate::testing::season::{Size, wider_season};

/// A leg in whole pounds.
struct Leg {
    depot: Option<usize>,
    ceiling: usize,
    burn: usize,
}

/// The least cost of the fuel for `legs`, by dynamic programming over each pound on board.
fn least_cost(legs: &[Leg], prices: &[f64], on_board: usize) -> f64 {
    let mut from_here = vec![0.0; 31];
    for leg in legs.iter().rev() {
        let best_load = |landed: usize| {
            let most = if leg.depot.is_some() {
                leg.ceiling
            } else {
                landed.min(leg.ceiling)
            };
            let price = leg.depot.map_or(0.0, |depot| prices[depot]);
            let costs = (landed.max(leg.burn)..=most)
                .map(|fuel| (fuel - landed) as f64 * price + from_here[fuel - leg.burn]);
            costs.fold(f64::INFINITY, f64::min)
        };
        from_here = (0..from_here.len()).map(best_load).collect();
    }
    from_here[on_board]
}

#[test]
fn the_tank_pays_for_the_cheapest_loading_and_never_for_less() {
    let random = &mut Rng::with_seed(1);
    let mut flown = 0;
    for _ in 0..3000 {
        let depots = random.usize(1..=8);
        let prices: Vec<f64> = (0..depots).map(|_| f64::from(random.u8(..9))).collect();
        let leg = |index: usize| Leg {
            depot: (index == 0 || random.u8(..4) > 0).then(|| random.usize(..depots)),
            ceiling: random.usize(8..=30),
            burn: random.usize(1..=9),
        };
        let legs: Vec<Leg> = (0..10).map(leg).collect();
        let mut tank = Tank::default();
        let mut paid = 0.0;
        for leg in &legs {
            tank.take_on(leg.depot, &prices, Pounds::new(leg.ceiling as f64));
            let need = FuelNeed::burning(Pounds::new(leg.burn as f64));
            if !tank.gauge.meets(need) {
                paid = f64::INFINITY;
                break;
            }
            tank.fly(need, |depot, pounds| paid += pounds.0 * prices[depot]);
        }
        let least = least_cost(&legs, &prices, 0);
        assert!(
            paid == least || (depots > super::tank::MOST_LOTS && paid > least),
            "{paid} for {least}"
        );
        flown += usize::from(least.is_finite());
    }
    assert!(flown > 1000);
}

/// The exact cost of a flight that takes its fuel as cheaply as it can. `None` if it cannot be flown.
fn exact_cost(
    scenario: &Scenario,
    flight: &Itinerary,
    price_of: impl Fn(Call) -> f64,
) -> Option<f64> {
    let aircraft = scenario.aircraft(flight.aircraft);
    let mut profile = Profile::of(scenario, flight);
    let air_hours = profile
        .legs
        .iter()
        .map(|leg| Hours::new(aircraft.leg_hours(leg.distance)))
        .sum();
    let ground_hours = scenario.hours_at(aircraft, flight.calls.iter().copied());
    if !profile.can_be_fuelled() || !aircraft.time_limits().allow(air_hours, ground_hours) {
        return None;
    }
    let mut stops: Vec<(usize, f64)> = profile
        .refuellings()
        .map(|(leg, depot)| (leg, price_of(Call::Refuel(depot))))
        .collect();
    stops.sort_by(|a, b| a.1.total_cmp(&b.1));
    for _ in 0..stops.len() {
        for (rank, &(cheaper, _)) in stops.iter().enumerate() {
            for &(dearer, _) in &stops[rank + 1..] {
                profile.shift(dearer, cheaper, profile.legs[dearer].load);
            }
        }
    }
    let drawn: f64 = stops
        .iter()
        .map(|&(leg, price)| profile.legs[leg].load.pounds() * price)
        .sum();
    Some(profile.burn().pounds() + drawn)
}

#[test]
fn the_router_finds_the_cheapest_of_every_list_of_stops() {
    let mut with_stops = 0;
    for seed in 0..150 {
        let scenario = wider_season(seed, Size::SMALL);
        let data = ProblemData::new(&scenario);
        let vehicle = &data.vehicles[0];
        let random = &mut Rng::with_seed(seed);
        let price = |depot: usize| {
            if data.is_bulk(depot) {
                0.0
            } else {
                3.0 * random.f64()
            }
        };
        let prices = Prices::of_fuel(
            (0..data.stock.len()).map(price).collect(),
            data.season_hours.len(),
        );
        let singles = vehicle
            .stops
            .iter()
            .map(|&stop| vec![data.refuel_call(stop)]);
        let pairs = singles.clone().flat_map(|first| {
            singles
                .clone()
                .map(move |second| [first.clone(), second].concat())
        });
        let runs: Vec<Vec<Call>> = [Vec::new()]
            .into_iter()
            .chain(singles.clone())
            .chain(pairs)
            .filter(|run| run.len() <= vehicle.calls.stops && (run.len() < 2 || run[0] != run[1]))
            .collect();
        for point in (0..data.points.len()).filter(|&point| vehicle.can_land(point)) {
            let calls = [Call::Point(point)];
            let flights = runs.iter().flat_map(|out| {
                runs.iter()
                    .map(move |back| [&out[..], &calls, back].concat())
            });
            let price_of = |call| prices.depots[data.place_of(call) - data.points.len()];
            let least = flights
                .filter_map(|calls| exact_cost(&scenario, &vehicle.itinerary(calls), price_of))
                .reduce(f64::min);

            let request = RouteRequest {
                vehicle,
                calls: &calls,
                stops: &vehicle.stops,
                prices: &prices,
                breadth: Breadth::Cheapest,
                limit: Cost::INFINITY,
            };
            let mut found = None;
            Router::default().route(&data, request, |cost, calls| {
                found = Some(cost.0);
                with_stops += usize::from(calls.len() > 2);
            });
            let [found, least] = [found, least].map(|cost| cost.unwrap_or(-1.0));
            assert!(
                (found - least).abs() < 0.01,
                "seed {seed}: {found} for {least}"
            );
        }
    }
    assert!(with_stops > 50, "{with_stops}");
}
