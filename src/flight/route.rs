//! The paper's routes to a research point, and what each burns and draws.

use super::Network;
use super::network::Hop;
use crate::units::{Distance, Mass};

/// Where a flight refuels on the way out and on the way back, as indices of the network's stops.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stops {
    pub outbound: Option<usize>,
    pub inbound: Option<usize>,
}

impl Stops {
    /// Whether it refuels at two different places.
    pub fn is_two_cache(self) -> bool {
        matches!((self.outbound, self.inbound), (Some(out), Some(back)) if out != back)
    }

    pub fn iter(self) -> impl Iterator<Item = usize> {
        self.outbound.into_iter().chain(self.inbound)
    }
}

/// A round trip that can be flown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Route {
    pub stops: Stops,
    pub fuel: Mass,
    /// Taken from caches in all. Home supplies as much as the aircraft can carry.
    pub draw: Mass,
    /// The least and the most of `draw` that can be taken on the way out.
    pub outbound_draw: (Mass, Mass),
}

/// Stops, each with a draw.
type Draws = std::iter::Flatten<std::array::IntoIter<Option<(usize, Mass)>, 2>>;

impl Route {
    /// What each distinct stop gives, when `outbound` of the draw is taken on the way out.
    pub fn draws(&self, outbound: Mass) -> Draws {
        self.at_stops(outbound, self.draw - outbound)
    }

    /// What each distinct stop must give, however the draw is split.
    pub fn least_draws(&self) -> Draws {
        self.at_stops(self.outbound_draw.0, self.draw - self.outbound_draw.1)
    }

    fn at_stops(&self, outbound: Mass, inbound: Mass) -> Draws {
        let draws = match (self.stops.outbound, self.stops.inbound) {
            (Some(out), Some(back)) if out != back => [Some((out, outbound)), Some((back, inbound))],
            (out, back) => [out.or(back).map(|stop| (stop, self.draw)), None],
        };
        draws.into_iter().flatten()
    }
}

/// The usable fuel with the outbound payload on board, and with the return payload.
#[derive(Clone, Copy)]
struct Usable {
    out: Mass,
    back: Mass,
}

impl Network {
    /// Home to the outbound stop, on to the point, on to the inbound stop, and home.
    /// The first or last is empty where there is no stop.
    fn hops(&self, point: usize, stops: Stops) -> [Hop; 4] {
        let half = |stop: Option<usize>| match stop {
            Some(stop) => (self.stops[stop].from_home, self.stops[stop].to_points[point]),
            None => (Hop::default(), self.direct[point]),
        };
        let ((first, second), (fourth, third)) = (half(stops.outbound), half(stops.inbound));
        [first, second, third, fourth]
    }

    fn usable(&self, point: usize) -> Usable {
        let payloads = self.scenario.payloads(&self.scenario.points[point]);
        let aircraft = self.scenario.aircraft(0);
        Usable { out: aircraft.usable_fuel(payloads.out), back: aircraft.usable_fuel(payloads.back) }
    }

    /// The route through `stops`, if it can be flown. The formulas are in docs/model.md.
    pub fn route(&self, point: usize, stops: Stops) -> Option<Route> {
        self.route_within(point, stops, self.usable(point))
    }

    fn route_within(&self, point: usize, stops: Stops, usable: Usable) -> Option<Route> {
        let hops = self.hops(point, stops);
        let [to_stop, to_point, from_point, from_stop] = hops.map(|hop| hop.fuel);
        // The point has no fuel, so the take-off before it must carry both of its legs, and what is
        // left there must still lift off with the return payload.
        let most = usable.out.min(usable.back + to_point);
        if to_point + from_point > most || to_stop > usable.out || from_stop > usable.back {
            return None;
        }
        let (scenario, aircraft, site) = (&self.scenario, self.scenario.aircraft(0), &self.scenario.points[point]);
        let ground_hours = scenario.ground_hours(site) + aircraft.refuel_hours * stops.iter().count() as f64;
        let can_stop = |stop: usize| aircraft.calls.stops > 0 && scenario.can_land(aircraft, &self.stops[stop].site);
        if !aircraft.has_time_for(hops.iter().map(|hop| hop.distance).sum::<Distance>(), ground_hours)
            || !scenario.can_land(aircraft, site)
            || !stops.iter().all(can_stop)
        {
            return None;
        }
        let fuel = to_stop + to_point + from_point + from_stop;
        let start = usable.out.min(most + to_stop).min(fuel);
        let draw = fuel - start;
        let outbound_draw = ((draw - from_stop).max(Mass::ZERO), draw.min(most - start + to_stop));
        Some(Route { stops, fuel, draw, outbound_draw })
    }

    /// Calls `each` with the routes worth planning on: the direct one alone if it can be flown, else
    /// those through one stop (outbound first), then those through two if `two_caches` allows.
    pub fn for_each_route(&self, point: usize, two_caches: bool, mut each: impl FnMut(Route)) {
        let usable = self.usable(point);
        if let Some(direct) = self.route_within(point, Stops::default(), usable) {
            return each(direct);
        }
        let mut offer = |outbound, inbound| {
            if let Some(route) = self.route_within(point, Stops { outbound, inbound }, usable) {
                each(route);
            }
        };
        for stop in (0..self.stops.len()).map(Some) {
            offer(stop, None);
            offer(None, stop);
            offer(stop, stop);
        }
        if !two_caches {
            return;
        }
        let onward = |stop: usize| self.stops[stop].to_points[point].fuel;
        let mut nearest_first: Vec<usize> = (0..self.stops.len()).collect();
        nearest_first.sort_by_key(|&stop| onward(stop));
        for (rank, &near) in nearest_first.iter().enumerate() {
            for &far in nearest_first[rank + 1..].iter().take_while(|&&far| onward(near) + onward(far) <= usable.out) {
                offer(Some(near), Some(far));
                // With equal loads the reverse is the same route.
                if usable.out != usable.back {
                    offer(Some(far), Some(near));
                }
            }
        }
    }
}
