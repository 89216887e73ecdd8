//! The flight rules, each stated once: what a leg costs, what can be lifted, what is on board, and how long a day is.
//!
//! The evaluator, the searches, the cautions and the range circles all ask here. docs/model.md has the formulas.

use std::iter::Sum;
use std::ops::{Add, Sub};

use super::{Aircraft, Call, Cargo, Drum, FuelNeed, Haul, Scenario, Site, Weight};
use crate::measure::{Hours, Pounds};
use crate::units::{Distance, Mass};

/// Times are sums of floating-point hours, so a flight that is exactly at a limit may come out a hair over it.
const HOURS_TOLERANCE: f64 = 1e-9;

/// Whether `hours` keep to a `limit`, if there is one.
pub(crate) fn within(hours: f64, limit: Option<f64>) -> bool {
    limit.is_none_or(|limit| hours <= limit + HOURS_TOLERANCE)
}

/// What one leg takes, or several together.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct LegCost {
    pub burn: Pounds,
    /// In the air.
    pub hours: Hours,
}

impl LegCost {
    /// What it asks of the tanks.
    #[inline]
    pub fn need(self) -> FuelNeed<Pounds> {
        FuelNeed::burning(self.burn)
    }
}

impl Add for LegCost {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            burn: self.burn + other.burn,
            hours: self.hours + other.hours,
        }
    }
}

impl Sub for LegCost {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self {
            burn: self.burn - other.burn,
            hours: self.hours - other.hours,
        }
    }
}

impl Sum for LegCost {
    fn sum<I: Iterator<Item = Self>>(legs: I) -> Self {
        legs.fold(Self::default(), Add::add)
    }
}

/// How one aircraft's legs are costed. The searches rely on this: a stop on the way never makes a leg cost less.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LegRule {
    per_mile: LegCost,
    per_takeoff: LegCost,
}

impl LegRule {
    /// 100 nmi at 4.5 lb/nmi and 125 kt, with 50 lb for the take-off, cost 500 lb and 0.8 h.
    #[inline]
    pub fn cost(&self, nautical_miles: f64) -> LegCost {
        LegCost {
            burn: self.per_mile.burn * nautical_miles + self.per_takeoff.burn,
            hours: self.per_mile.hours * nautical_miles + self.per_takeoff.hours,
        }
    }

    /// The nautical miles of the longest leg that costs no more than `limit`. Below zero if there is none.
    pub fn longest_leg(&self, limit: LegCost) -> f64 {
        let cruise = limit - self.per_takeoff;
        f64::min(
            cruise.burn / self.per_mile.burn,
            cruise.hours / self.per_mile.hours,
        )
    }
}

/// What an aircraft can take off with from one place, beside its reserve.
///
/// `W` is [`Mass`] for the evaluator, and pounds in floating point for the searches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lift<W> {
    fuel: W,
    fuel_and_payload: W,
}

impl<W: Weight> Lift<W> {
    /// The fuel that may be burned with `payload` on board: the tanks or the weight limit, whichever binds.
    #[inline]
    pub fn usable_fuel(self, payload: W) -> W {
        self.fuel.lesser(self.fuel_and_payload - payload)
    }

    /// The most payload that leaves room for `fuel`. `None` if that much fuel cannot be lifted at all.
    pub fn payload_with(self, fuel: W) -> Option<W> {
        (fuel <= self.fuel && fuel <= self.fuel_and_payload).then(|| self.fuel_and_payload - fuel)
    }
}

impl Lift<Mass> {
    pub fn in_pounds(self) -> Lift<Pounds> {
        Lift {
            fuel: self.fuel.into(),
            fuel_and_payload: self.fuel_and_payload.into(),
        }
    }
}

/// The limits on one flight, in hours. One that is not set is infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TimeLimits {
    flight: Hours,
    duty: Hours,
    /// Not a limit: the time to refuel, or to unload drums.
    stop: Hours,
}

impl TimeLimits {
    /// The time on the ground at `calls`. `at_point` gives the hours at a research point or a camp.
    #[inline]
    pub fn ground_hours(
        self,
        calls: impl IntoIterator<Item = Call>,
        at_point: impl Fn(usize) -> Hours,
    ) -> Hours {
        calls
            .into_iter()
            .map(|call| call.point_or_camp().map_or(self.stop, &at_point))
            .sum()
    }

    /// The time on the ground at so many refuelling stops.
    #[inline]
    pub fn stop_hours(self, stops: u32) -> Hours {
        self.stop * f64::from(stops)
    }
    /// The time from the first take-off to the last landing.
    pub fn duty_hours(air_hours: Hours, ground_hours: Hours) -> Hours {
        air_hours + ground_hours
    }

    /// The most time in the air on a flight that spends `ground_hours` at its calls.
    #[inline]
    pub fn most_air_hours(self, ground_hours: Hours) -> Hours {
        self.flight.min(self.duty - ground_hours)
    }

    pub fn allow(self, air_hours: Hours, ground_hours: Hours) -> bool {
        within(air_hours.0, Some(self.most_air_hours(ground_hours).0))
    }
}

/// The cargo that comes off at a call, and the cargo that comes on.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Exchange<W> {
    pub off: W,
    pub on: W,
}

impl Exchange<Mass> {
    pub fn in_pounds(self) -> Exchange<Pounds> {
        Exchange {
            off: self.off.into(),
            on: self.on.into(),
        }
    }
}

impl Drum {
    /// The drums or the camp's load that come off or on at `call`. A put-in flight comes back empty, and a pull-out flight goes empty.
    pub fn freight_at(self, call: Call) -> Exchange<Mass> {
        let [off, on] = match call {
            Call::Deliver { drums, .. } => [self.weight * drums, Mass::ZERO],
            Call::Cargo(Cargo {
                haul: Haul::PutIn,
                load,
                ..
            }) => [load, Mass::ZERO],
            Call::Cargo(Cargo {
                haul: Haul::PullOut,
                load,
                ..
            }) => [Mass::ZERO, load],
            Call::Point(_) | Call::Refuel(_) => [Mass::ZERO; 2],
        };
        Exchange { off, on }
    }
}

/// The payload on each leg: what `rides` the whole flight, the cargo for the calls ahead, and that from those behind.
pub(crate) fn leg_payloads<W: Weight>(
    rides: W,
    calls: impl Iterator<Item = Exchange<W>> + Clone,
) -> impl Iterator<Item = W> {
    let first = calls
        .clone()
        .fold(rides, |payload, call| payload + call.off);
    let later = calls.scan(first, |payload, call| {
        *payload = *payload - call.off + call.on;
        Some(*payload)
    });
    std::iter::once(first).chain(later)
}

impl Aircraft {
    pub fn leg_rule(&self) -> LegRule {
        let ground_knots = self.cruise_knots - self.headwind_knots;
        let burn_per_mile = self.burn_lb_per_nmi * (self.cruise_knots / ground_knots);
        LegRule {
            per_mile: LegCost {
                burn: Pounds::new(burn_per_mile),
                hours: Hours::new(ground_knots.recip()),
            },
            per_takeoff: LegCost {
                burn: self.takeoff_fuel.into(),
                hours: Hours::new(self.takeoff_hours),
            },
        }
    }

    /// What a leg asks of the tanks in exact units, with its burn rounded up.
    pub fn leg_need(&self, distance: Distance) -> FuelNeed<Mass> {
        FuelNeed::burning(Mass::at_least(
            self.leg_rule().cost(distance.nautical_miles()).burn.0,
        ))
    }

    /// A leg's time in the air, in hours.
    pub fn leg_hours(&self, distance: Distance) -> f64 {
        self.leg_rule().cost(distance.nautical_miles()).hours.0
    }

    pub fn lift_at(&self, site: &Site) -> Lift<Mass> {
        let limit_here = self.max_weight_on.get(site.surface());
        self.lift_under(limit_here.copied().unwrap_or(self.max_weight))
    }

    /// No place allows more than this.
    pub fn best_lift(&self) -> Lift<Mass> {
        self.lift_under(self.max_weight)
    }

    fn lift_under(&self, max_weight: Mass) -> Lift<Mass> {
        Lift {
            fuel: self.fuel_capacity - self.reserve,
            fuel_and_payload: max_weight - self.base_weight - self.reserve,
        }
    }

    /// `fuel` is all that is on board, reserve included.
    pub fn takeoff_weight(&self, payload: Mass, fuel: Mass) -> Mass {
        self.base_weight + payload + fuel
    }

    pub fn time_limits(&self) -> TimeLimits {
        TimeLimits {
            flight: self.max_flight_hours.map_or(Hours::INFINITY, Hours::new),
            duty: self.max_duty_hours.map_or(Hours::INFINITY, Hours::new),
            stop: Hours::new(self.refuel_hours),
        }
    }

    /// The most drums that it can lift from `site` with `fuel` on board.
    pub fn drums_with(&self, site: &Site, fuel: Mass, drum: Drum) -> u64 {
        let by_weight = self
            .lift_at(site)
            .payload_with(fuel)
            .map_or(0, |payload| payload.count_within(drum.weight));
        by_weight.min(self.max_drums.unwrap_or(u64::MAX))
    }

    /// The farthest out-and-back trip from `site` with `payload`, and `ground_hours` at its far end.
    pub fn radius_from(&self, site: &Site, payload: Mass, ground_hours: f64) -> Option<Distance> {
        let each_way = LegCost {
            burn: Pounds::from(self.lift_at(site).usable_fuel(payload)) * 0.5,
            hours: self.time_limits().most_air_hours(Hours::new(ground_hours)) * 0.5,
        };
        let miles = self.leg_rule().longest_leg(each_way);
        (miles > 0.0).then(|| Distance::from_nautical_miles(miles))
    }
}

impl Scenario {
    pub(crate) fn can_land(&self, aircraft: &Aircraft, site: &Site) -> bool {
        aircraft.lands_on.is_empty()
            || aircraft
                .lands_on
                .iter()
                .any(|surface| surface == site.surface())
            || aircraft
                .bases()
                .any(|base| *self.base_name(base) == site.name)
    }

    /// The name of the base that a flight must leave to serve `point`, if not any will do.
    pub(crate) fn supply_base<'a>(&'a self, point: &'a Site) -> Option<&'a String> {
        point
            .supply_base
            .as_ref()
            .or(point.is_camp().then_some(&self.home.name))
    }

    pub(crate) fn may_serve(&self, base: &Site, point: &Site) -> bool {
        self.supply_base(point)
            .is_none_or(|name| *name == base.name)
    }

    /// Whether a flight that stocks `cache` may take fuel or drums at `source`. So no two caches wait on each other.
    pub(crate) fn may_supply(&self, source: &Site, cache: &Site) -> bool {
        source.has_bulk_fuel() || self.distance_from_home(source) < self.distance_from_home(cache)
    }

    pub(crate) fn ground_hours(&self, point: &Site) -> f64 {
        point
            .ground_hours
            .or(self.settings.ground_hours)
            .unwrap_or(0.0)
    }

    /// The time on the ground at `calls`.
    pub(crate) fn hours_at(
        &self,
        aircraft: &Aircraft,
        calls: impl IntoIterator<Item = Call>,
    ) -> Hours {
        aircraft.time_limits().ground_hours(calls, |point| {
            Hours::new(self.ground_hours(&self.points[point]))
        })
    }

    pub(crate) fn exchange_at(&self, call: Call) -> Exchange<Mass> {
        let Call::Point(point) = call else {
            return self.settings.drum.freight_at(call);
        };
        let payloads = self.payloads(&self.points[point]);
        let team = self.settings.team_payload;
        Exchange {
            off: payloads.out - team,
            on: payloads.back - team,
        }
    }
}

/// Whether `team_payload` rides a flight with these calls.
pub(crate) fn carries_team(calls: &[Call]) -> bool {
    !calls
        .iter()
        .any(|call| matches!(call, Call::Deliver { .. } | Call::Cargo(_)))
}
