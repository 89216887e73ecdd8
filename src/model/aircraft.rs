//! What the aircraft can lift and what it burns.

use crate::units::{Distance, Mass};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Aircraft {
    pub name: String,
    pub fuel_capacity: Mass,
    pub burn_lb_per_nmi: f64,
    pub cruise_knots: f64,
    /// Always on board and never burned.
    pub reserve: Mass,
    /// Aircraft and crew, with no fuel and no payload.
    pub base_weight: Mass,
    pub max_weight: Mass,
    /// Burned on every leg, on top of the cruise.
    pub takeoff_fuel: Mass,
    pub max_drums: Option<u64>,
    /// The longest round trip, home to home.
    pub max_flight_hours: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Drum {
    /// A full drum, steel included.
    pub weight: Mass,
    pub fuel: Mass,
}

impl Aircraft {
    /// Fuel for one leg, rounded up: 100 nmi at 4.5 lb/nmi with 50 lb for take-off is 500 lb.
    pub fn leg_fuel(&self, distance: Distance) -> Mass {
        Mass::at_least(self.burn_lb_per_nmi * distance.nautical_miles()) + self.takeoff_fuel
    }

    /// Fuel that may be burned from one take-off with `payload` on board: the tanks or the weight
    /// limit, whichever binds, less the reserve.
    pub fn usable_fuel(&self, payload: Mass) -> Mass {
        self.fuel_capacity.min(self.max_weight - self.base_weight - payload) - self.reserve
    }

    /// The most payload that leaves room for `fuel` and the reserve, if the tanks hold them.
    pub fn payload_with(&self, fuel: Mass) -> Option<Mass> {
        (fuel <= self.usable_fuel(Mass::ZERO)).then(|| self.max_weight - self.base_weight - self.reserve - fuel)
    }

    /// Time in the air over `distance`, in hours.
    pub fn hours(&self, distance: Distance) -> f64 {
        distance.nautical_miles() / self.cruise_knots
    }

    pub fn within_time_limit(&self, round_trip: Distance) -> bool {
        self.max_flight_hours.is_none_or(|limit| self.hours(round_trip) <= limit)
    }

    /// The farthest out-and-back trip on `fuel`, or `None` if it does not cover two take-offs.
    pub fn radius_on(&self, fuel: Mass) -> Option<Distance> {
        let by_fuel = (fuel - self.takeoff_fuel * 2).pounds() / self.burn_lb_per_nmi;
        let by_time = self.max_flight_hours.map_or(f64::INFINITY, |hours| hours * self.cruise_knots);
        (by_fuel > 0.0).then(|| Distance::from_nautical_miles(by_fuel.min(by_time) / 2.0))
    }
}
