//! What an aircraft can lift, what it burns, and how its crew may work.

use crate::units::{Distance, Mass};

/// Times are sums of floating-point hours, so a flight that is exactly at a limit may come out a hair over it.
const HOURS_TOLERANCE: f64 = 1e-9;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct HourlyCost {
    pub amount: f64,
    pub currency: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Aircraft {
    pub name: String,
    pub fuel_capacity: Mass,
    /// In still air.
    pub burn_lb_per_nmi: f64,
    pub cruise_knots: f64,
    /// Met on every leg, whichever way it runs.
    pub headwind_knots: f64,
    /// Always on board and never burned.
    pub reserve: Mass,
    /// Aircraft and crew, with no fuel and no payload.
    pub base_weight: Mass,
    pub max_weight: Mass,
    /// Burned on every leg, on top of the cruise.
    pub takeoff_fuel: Mass,
    pub max_drums: Option<u64>,
    /// The name of the cache or station that its flights start from. `None` is home.
    pub base: Option<String>,
    /// Surfaces, in lower case. Empty means anywhere.
    pub lands_on: Vec<String>,
    pub calls: CallLimits,
    /// At each stop, and to unload drums.
    pub refuel_hours: f64,
    /// Time in the air on one flight.
    pub max_flight_hours: Option<f64>,
    /// First take-off to last landing.
    pub max_duty_hours: Option<f64>,
    /// Time in the air in the whole season.
    pub season_hours: Option<f64>,
    pub hourly_cost: Option<HourlyCost>,
}

/// The shape of a flight. The default is the paper's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CallLimits {
    pub points: usize,
    /// Refuelling stops in a row, on a research flight and on a stocking flight.
    pub stops: usize,
    pub stocking_stops: usize,
}

impl Default for CallLimits {
    fn default() -> Self {
        Self { points: 1, stops: 1, stocking_stops: 0 }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Drum {
    /// A full drum, steel included.
    pub weight: Mass,
    pub fuel: Mass,
}

/// Whether `hours` keep to a `limit`, if there is one.
pub(crate) fn within(hours: f64, limit: Option<f64>) -> bool {
    limit.is_none_or(|limit| hours <= limit + HOURS_TOLERANCE)
}

impl Aircraft {
    pub fn ground_knots(&self) -> f64 {
        self.cruise_knots - self.headwind_knots
    }

    /// Pounds for each nautical mile made good against the headwind.
    pub fn burn_per_mile(&self) -> f64 {
        self.burn_lb_per_nmi * (self.cruise_knots / self.ground_knots())
    }

    /// Fuel for one leg, rounded up: 100 nmi at 4.5 lb/nmi with 50 lb for take-off is 500 lb.
    pub fn leg_fuel(&self, distance: Distance) -> Mass {
        Mass::at_least(self.burn_per_mile() * distance.nautical_miles()) + self.takeoff_fuel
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

    /// The most drums that it can lift with `fuel` on board.
    pub fn drums_with(&self, fuel: Mass, drum: Drum) -> u64 {
        self.payload_with(fuel)
            .map_or(0, |cargo| cargo.count_within(drum.weight))
            .min(self.max_drums.unwrap_or(u64::MAX))
    }

    /// Time in the air over `distance`, in hours.
    pub fn hours(&self, distance: Distance) -> f64 {
        distance.nautical_miles() / self.ground_knots()
    }

    /// Whether a flight of that length, with so many hours on the ground, keeps to both time limits.
    pub fn has_time_for(&self, round_trip: Distance, ground_hours: f64) -> bool {
        let hours = self.hours(round_trip);
        within(hours, self.max_flight_hours) && within(hours + ground_hours, self.max_duty_hours)
    }

    /// The farthest out-and-back trip on `fuel`, with so many hours at its far end. `None` if there is none.
    pub fn radius_on(&self, fuel: Mass, ground_hours: f64) -> Option<Distance> {
        let by_fuel = (fuel - self.takeoff_fuel * 2).pounds() / self.burn_per_mile();
        let hours = self.max_flight_hours.into_iter().chain(self.max_duty_hours.map(|duty| duty - ground_hours));
        let miles = hours.map(|hours| hours * self.ground_knots()).fold(by_fuel, f64::min);
        (miles > 0.0).then(|| Distance::from_nautical_miles(miles / 2.0))
    }
}
