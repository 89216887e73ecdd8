//! Why a point cannot be reached, and what would reach it.

use std::cmp::Reverse;
use std::sync::Arc;

use super::{Network, Stops};
use crate::model::{Payloads, Site};
use crate::units::{Distance, Mass};

/// Every pair of stops is tried, so only those nearest the point take part.
const NEAREST_STOPS: usize = 16;

/// What stops a route from being flown.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Obstacle {
    /// The stretch from one refuelling to the next needs `shortfall` more fuel than can be carried.
    Fuel { stretch: Vec<Arc<Site>>, shortfall: Mass },
    /// The round trip takes longer than the limit. Both are in hours.
    Time { hours: f64, limit: f64 },
}

/// The route that comes nearest to working.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct OutOfRange {
    pub obstacle: Obstacle,
    /// The most that could be carried each way for it to work.
    pub workable: Option<Payloads>,
}

struct Attempt {
    stops: Stops,
    shortfall: Mass,
    /// The failing stretch, as positions in home, outbound stop, point, inbound stop, home.
    stretch: (usize, usize),
    round_trip: Distance,
    workable: Option<Payloads>,
}

impl Network {
    /// Explains a point that has no route through any stop with fuel.
    pub fn out_of_range(&self, point: usize, two_caches: bool) -> OutOfRange {
        let empty_range = self.scenario.aircraft().usable_fuel(Mass::ZERO);
        let mut fuelled: Vec<usize> = (0..self.stops.len()).collect();
        fuelled.retain(|&stop| !self.stops[stop].supply.is_dry() && self.stops[stop].from_home.fuel <= empty_range);
        fuelled.sort_by_key(|&stop| self.stops[stop].to_points[point].fuel);
        let choices: Vec<_> = std::iter::once(None).chain(fuelled.into_iter().take(NEAREST_STOPS).map(Some)).collect();
        let pairs =
            choices.iter().flat_map(|&inbound| choices.iter().map(move |&outbound| Stops { outbound, inbound }));
        // A lighter load is the fix that a planner can make, so the route that needs least off wins.
        let nearest = pairs
            .filter(|stops| two_caches || !stops.is_two_cache())
            .map(|stops| self.attempt(point, stops))
            .min_by_key(|attempt| (Reverse(attempt.workable.map(|load| load.out + load.back)), attempt.shortfall))
            .unwrap_or_else(|| self.attempt(point, Stops::default()));

        let aircraft = self.scenario.aircraft();
        let obstacle = match aircraft.max_flight_hours {
            Some(limit) if nearest.shortfall == Mass::ZERO => {
                Obstacle::Time { hours: aircraft.hours(nearest.round_trip), limit }
            }
            _ => {
                let stop = |stop: Option<usize>| stop.map_or(&self.scenario.home, |stop| &self.stops[stop].site);
                let Stops { outbound, inbound } = nearest.stops;
                let sites = [stop(None), stop(outbound), &self.scenario.points[point], stop(inbound), stop(None)];
                let stretch = sites[nearest.stretch.0..=nearest.stretch.1].iter().copied().cloned().collect();
                Obstacle::Fuel { stretch, shortfall: nearest.shortfall }
            }
        };
        OutOfRange { obstacle, workable: nearest.workable }
    }

    fn attempt(&self, point: usize, stops: Stops) -> Attempt {
        let aircraft = self.scenario.aircraft();
        let payloads = self.scenario.payloads(&self.scenario.points[point]);
        let (out, back) = (aircraft.usable_fuel(payloads.out), aircraft.usable_fuel(payloads.back));
        let hops = self.hops(point, stops);
        let [to_stop, to_point, from_point, from_stop] = hops.map(|hop| hop.fuel);
        let round_trip = hops.iter().map(|hop| hop.distance).sum();
        let (shortfall, stretch) = [
            (to_stop - out, (0, 1)),
            (to_point + from_point - out, (1, 3)),
            (from_point - back, (2, 3)),
            (from_stop - back, (3, 4)),
        ]
        .into_iter()
        .fold((Mass::ZERO, (1, 3)), |worst, next| if next.0 > worst.0 { next } else { worst });
        let workable = aircraft
            .payload_with(to_stop.max(to_point + from_point))
            .zip(aircraft.payload_with(from_point.max(from_stop)))
            .filter(|_| aircraft.within_time_limit(round_trip))
            .map(|(out, back)| Payloads { out: out.min(payloads.out), back: back.min(payloads.back) });
        Attempt { stops, shortfall, stretch, round_trip, workable }
    }
}
