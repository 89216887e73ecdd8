//! The labels of the router's search: how one is extended by a leg, and when one makes another needless.

use super::tank::Tank;
use super::{Prices, ProblemData, VehicleType};
use crate::measure::{Cost, Hours, Pounds};
use crate::model::{Call, LegCost, TimeLimits};

/// How much of the search is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Breadth {
    /// One cheap route, found quickly.
    Quick,
    Cheapest,
    /// Every route that could be the best at some prices.
    All,
}

/// A flight whose stops are to be chosen.
#[derive(Clone, Copy)]
pub(crate) struct RouteRequest<'a> {
    pub vehicle: &'a VehicleType,
    /// The calls that it must make, in order.
    pub calls: &'a [Call],
    /// The depots that it may stop at between them.
    pub stops: &'a [usize],
    pub prices: &'a Prices,
    pub breadth: Breadth,
    /// Only routes that cost less are wanted.
    pub limit: Cost,
}

/// One way to have reached a place.
#[derive(Clone, Copy)]
pub(super) struct Label {
    pub cost: Cost,
    /// The cost, and the least that the rest can add.
    pub bound: Cost,
    flown: LegCost,
    stops: u32,
    pub tank: Tank,
    place: usize,
    /// `None` at a base.
    pub call: Option<Call>,
    /// The index of the label that it was extended from.
    pub parent: usize,
    /// It has been to no cache, so it costs the same at any prices.
    is_free: bool,
}

/// The part of a flight up to one of the request's calls, or up to the base at its end.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    target: usize,
    payload: Pounds,
    /// From the target to the end, with no stop.
    afterwards: LegCost,
}

/// What stays the same during one search.
pub(super) struct Labelling<'a> {
    data: &'a ProblemData,
    pub request: RouteRequest<'a>,
    pub segments: Vec<Segment>,
    pub most_stops_in_a_row: usize,
    /// At the request's own calls.
    ground_hours: Hours,
    cheapest_stop: f64,
    /// Where the lift differs from place to place, a route that loses with one cargo may win with a heavier.
    keeps_every_route: bool,
}

impl<'a> Labelling<'a> {
    /// `segments` is only memory to use again.
    pub fn new(
        data: &'a ProblemData,
        request: RouteRequest<'a>,
        mut segments: Vec<Segment>,
    ) -> Self {
        let RouteRequest { vehicle, calls, .. } = request;
        let targets = calls
            .iter()
            .map(|&call| data.place_of(call))
            .chain([data.place_of_depot(vehicle.end)]);
        segments.clear();
        segments.extend(
            targets
                .zip(data.payloads(calls))
                .map(|(target, payload)| Segment {
                    target,
                    payload,
                    afterwards: LegCost::default(),
                }),
        );
        for index in (0..calls.len()).rev() {
            let next = segments[index + 1];
            segments[index].afterwards =
                next.afterwards + data.leg(vehicle, segments[index].target, next.target);
        }
        Self {
            data,
            request,
            segments,
            most_stops_in_a_row: vehicle.calls.stops_in_a_row(calls),
            ground_hours: data.ground_hours(vehicle, calls),
            keeps_every_route: !vehicle.has_uniform_lift() && matches!(calls, [Call::Cargo(_)]),
            cheapest_stop: request.prices.cheapest_of(request.stops),
        }
    }

    /// At the base, with full tanks.
    pub fn first_label(&self) -> Label {
        let vehicle = self.request.vehicle;
        let place = self.data.place_of_depot(vehicle.start);
        let mut tank = Tank::default();
        tank.take_on(
            Some(vehicle.start),
            &self.request.prices.depots,
            vehicle.usable_fuel(place, self.segments[0].payload),
        );
        Label {
            cost: Cost::ZERO,
            bound: Cost::ZERO,
            flown: LegCost::default(),
            stops: 0,
            tank,
            place,
            call: None,
            parent: 0,
            is_free: self.data.is_bulk(vehicle.start),
        }
    }

    /// Flies on from `before` to a stop, or else to the segment's target.
    ///
    /// `None` if that cannot be flown, or if its flying alone passes the limit.
    #[inline]
    pub fn extend(
        &self,
        before: &Label,
        parent: usize,
        segment: usize,
        stop: Option<usize>,
    ) -> Option<Label> {
        let RouteRequest {
            vehicle,
            prices,
            limit,
            ..
        } = self.request;
        let Segment {
            target, afterwards, ..
        } = self.segments[segment];
        let place = stop.map_or(target, |stop| self.data.place_of_depot(stop));
        let leg = self.data.leg(vehicle, before.place, place);
        let is_barred =
            stop.is_some_and(|stop| place == before.place || prices.depots[stop].is_infinite());
        if !before.tank.gauge.meets(leg.need()) || is_barred {
            return None;
        }

        let flown = before.flown + leg;
        let to_go = if stop.is_some() {
            self.data.leg(vehicle, place, target) + afterwards
        } else {
            afterwards
        };
        let stops = before.stops + u32::from(stop.is_some());
        let mut cost = before.cost + prices.of_flying(vehicle, leg);
        let flying_to_go = prices.of_flying(vehicle, to_go);
        let is_late = flown.hours + to_go.hours
            > vehicle
                .time_limits
                .most_air_hours(self.ground_hours_with(stops));
        if is_late || cost + flying_to_go >= limit {
            return None;
        }

        let mut tank = before.tank;
        tank.fly(leg.need(), |depot, pounds| {
            cost += pounds.at(prices.depots[depot])
        });
        match self.segments.get(segment + usize::from(stop.is_none())) {
            Some(onward) => tank.take_on(
                stop,
                &prices.depots,
                vehicle.usable_fuel(place, onward.payload),
            ),
            None => tank = Tank::default(),
        }
        Some(Label {
            cost,
            bound: cost
                + flying_to_go
                + tank.least_cost(to_go.burn, &prices.depots, self.cheapest_stop),
            flown,
            stops,
            tank,
            place,
            call: stop.map(|stop| self.data.refuel_call(stop)).or(self
                .request
                .calls
                .get(segment)
                .copied()),
            parent,
            is_free: before.is_free && stop.is_none_or(|stop| self.data.is_bulk(stop)),
        })
    }

    fn ground_hours_with(&self, stops: u32) -> Hours {
        self.ground_hours + self.request.vehicle.time_limits.stop_hours(stops)
    }

    /// Whether `one` can do whatever `other` can from here, for no more.
    #[inline]
    pub fn dominates(&self, one: &Label, other: &Label) -> bool {
        let duty = |label: &Label| {
            TimeLimits::duty_hours(label.flown.hours, self.ground_hours_with(label.stops))
        };
        if one.place != other.place || one.tank.gauge < other.tank.gauge || duty(one) > duty(other)
        {
            return false;
        }
        let is_no_longer = one.flown.hours <= other.flown.hours;
        match self.request.breadth {
            Breadth::Quick => one.bound <= other.bound,
            Breadth::Cheapest => {
                let same_fuel = one.tank.least_cost(
                    other.tank.gauge.on_board,
                    &self.request.prices.depots,
                    f64::MAX,
                );
                is_no_longer && one.cost + same_fuel <= other.cost
            }
            Breadth::All => {
                one.is_free
                    && !self.keeps_every_route
                    && is_no_longer
                    && one.flown.burn <= other.flown.burn
            }
        }
    }
}
