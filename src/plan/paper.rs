//! To and from the search for the paper's model.

use rayon::prelude::*;

use crate::flight::Network;
use crate::model::{Call, Itinerary};
use crate::solve::Budget;
use crate::solve::assignment::{Assignment, Demand, Depots, Pick, Problem};

/// Routes kept for all visits together. More would pass the memory limit at 5,000 visits and 100 caches.
const MOST_ROUTES: usize = 600_000;
/// Fewer routes than this are quicker to list than to share between threads.
const WORTH_THREADS: usize = 50_000;

pub(super) fn depots(network: &Network) -> Depots {
    let settings = &network.scenario.settings;
    let supplies = network.stops.iter().map(|stop| stop.supply).collect();
    Depots {
        supplies,
        drum_fuel: settings.drum.fuel,
        margin: settings.cache_margin,
    }
}

/// Lists and filters the routes to every point. Once `budget` is spent, only one-cache routes are listed.
pub(crate) fn list_routes(network: &Network, two_caches: bool, budget: &Budget) -> Problem {
    let depots = depots(network);
    let points = &network.scenario.points;
    let most = MOST_ROUTES / network.scenario.visits().max(1) as usize;
    let is_large = points.len() * network.stops.len().pow(2) >= WORTH_THREADS;
    let demand = |point: usize| {
        let hurried = two_caches && is_large && budget.is_spent();
        let mut routes = Vec::new();
        network.for_each_route(point, two_caches && !hurried, |route| {
            if !route
                .stops
                .iter()
                .any(|stop| depots.supplies[stop].is_dry())
            {
                routes.push(route);
            }
        });
        let demand = Demand::new(&depots, points[point].visits, routes, most);
        if hurried { demand.partial() } else { demand }
    };
    let all = 0..points.len();
    let demands = if is_large {
        all.into_par_iter().map(demand).collect()
    } else {
        all.map(demand).collect()
    };
    Problem { depots, demands }
}

/// The flights of a plan whose demands are the network's points, research first.
pub(super) fn itineraries(network: &Network, aircraft: usize, plan: &Assignment) -> Vec<Itinerary> {
    let research = |Pick { demand, route }: &Pick| {
        Itinerary::of_paper(aircraft, route.stops.outbound, *demand, route.stops.inbound)
    };
    let mut flights: Vec<Itinerary> = plan.picks.iter().map(research).collect();
    for (cache, (stop, &count)) in network.stops.iter().zip(&plan.stocking_flights).enumerate() {
        let drums = stop.supply.drums_per_flight();
        if drums > 0 {
            let flight =
                Itinerary::round_trip(aircraft, None, vec![Call::Deliver { cache, drums }]);
            flights.extend(std::iter::repeat_n(flight, count as usize));
        }
    }
    flights
}
