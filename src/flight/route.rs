//! The paper's routes to a research point, and what each burns and draws.

use super::Network;
use super::network::Hop;
use crate::measure::Hours;
use crate::model::{Call, Gauge, Site};
use crate::units::Mass;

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
            (Some(out), Some(back)) if out != back => {
                [Some((out, outbound)), Some((back, inbound))]
            }
            (out, back) => [out.or(back).map(|stop| (stop, self.draw)), None],
        };
        draws.into_iter().flatten()
    }
}

impl Network {
    /// Home to the outbound stop, on to the point, on to the inbound stop, and home.
    /// The first or last is empty where there is no stop.
    fn hops(&self, point: usize, stops: Stops) -> [Hop; 4] {
        let half = |stop: Option<usize>| match stop {
            Some(stop) => (
                self.stops[stop].from_home,
                self.stops[stop].to_points[point],
            ),
            None => (Hop::default(), self.direct[point]),
        };
        let (first, second) = half(stops.outbound);
        let (fourth, third) = half(stops.inbound);
        [first, second, third, fourth]
    }

    /// The usable fuel at the start of each of those legs. An empty leg has that of the leg beside it.
    fn usable(&self, point: usize, stops: Stops) -> [Mass; 4] {
        let site = &self.scenario.points[point];
        let payloads = self.scenario.payloads(site);
        let usable =
            |from: &Site, payload| self.scenario.aircraft(0).lift_at(from).usable_fuel(payload);
        let at_home = usable(&self.scenario.home, payloads.out);
        let at_point = usable(site, payloads.back);
        [
            at_home,
            stops
                .outbound
                .map_or(at_home, |stop| usable(&self.stops[stop].site, payloads.out)),
            at_point,
            stops.inbound.map_or(at_point, |stop| {
                usable(&self.stops[stop].site, payloads.back)
            }),
        ]
    }

    /// Whether the aircraft may land at each call, and has time for them all.
    fn allows(&self, point: usize, stops: Stops, air_hours: f64) -> bool {
        let scenario = &self.scenario;
        let aircraft = scenario.aircraft(0);
        let calls = || {
            stops
                .iter()
                .map(|stop| Call::Refuel(Some(stop)))
                .chain([Call::Point(point)])
        };
        let ground_hours = scenario.hours_at(aircraft, calls());
        (aircraft.calls.stops > 0 || stops == Stops::default())
            && aircraft
                .time_limits()
                .allow(Hours::new(air_hours), ground_hours)
            && calls().all(|call| scenario.can_land(aircraft, scenario.site_of(call)))
    }

    /// The route through `stops`, if it can be flown.
    ///
    /// This is what a [`super::Profile`] of its legs comes to, in the closed form of docs/model.md.
    pub fn route(&self, point: usize, stops: Stops) -> Option<Route> {
        let hops = self.hops(point, stops);
        let usable = self.usable(point, stops);
        let [to_stop, to_point, from_point, from_stop] =
            std::array::from_fn(|leg| hops[leg].need.within(usable[leg]));
        let past_point = to_point.then(from_point);
        let has_range = to_stop.has_range() && past_point.has_range() && from_stop.has_range();
        if !has_range || !self.allows(point, stops, hops.iter().map(|hop| hop.hours).sum()) {
            return None;
        }

        let fuel = to_stop.need.burn + past_point.need.burn + from_stop.need.burn;
        let loaded_at_home = to_stop.before_refuelling(past_point).most.min(fuel);
        let at_stop = Gauge::default()
            .taking_on(loaded_at_home)
            .after(to_stop.need);
        let draw = fuel - loaded_at_home;
        let least_outbound = at_stop.load_for(past_point.need.least);
        let most_outbound = draw.min(at_stop.load_for(past_point.most));
        Some(Route {
            stops,
            fuel,
            draw,
            outbound_draw: (least_outbound, most_outbound),
        })
    }

    /// Calls `each` with the routes worth planning on: the direct one alone if it can be flown, else
    /// those through one stop (outbound first), then those through two if `two_caches` allows.
    pub fn for_each_route(&self, point: usize, two_caches: bool, mut each: impl FnMut(Route)) {
        if let Some(direct) = self.route(point, Stops::default()) {
            each(direct);
            return;
        }
        let mut offer = |outbound, inbound| {
            if let Some(route) = self.route(point, Stops { outbound, inbound }) {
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
        let payloads = self.scenario.payloads(&self.scenario.points[point]);
        let most_fuel = self
            .scenario
            .aircraft(0)
            .best_lift()
            .usable_fuel(payloads.out);
        let onward = |stop: usize| self.stops[stop].to_points[point].need.burn;
        let mut nearest_first: Vec<usize> = (0..self.stops.len()).collect();
        nearest_first.sort_by_key(|&stop| onward(stop));
        for (rank, &near) in nearest_first.iter().enumerate() {
            let farther = nearest_first[rank + 1..].iter();
            for &far in farther.take_while(|&&far| onward(near) + onward(far) <= most_fuel) {
                offer(Some(near), Some(far));
                // With the same usable fuel at every take-off, the reverse is the same route.
                let usable = self.usable(
                    point,
                    Stops {
                        outbound: Some(near),
                        inbound: Some(far),
                    },
                );
                if usable != [usable[0]; 4] || payloads.out != payloads.back {
                    offer(Some(far), Some(near));
                }
            }
        }
    }
}
