//! An aircraft's figures. What follows from them is in [`super::rules`].

use std::collections::BTreeMap;

use super::{Call, DateRange, Tariff};
use crate::units::Mass;

/// The name of a cache or station. `None` is home.
pub(crate) type BaseName = Option<String>;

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
    /// Lower limits at take-off, by the site's surface in lower case.
    pub max_weight_on: BTreeMap<String, Mass>,
    /// Burned on every leg, on top of the cruise.
    pub takeoff_fuel: Mass,
    /// Added to every leg's time in the air. It burns nothing.
    pub takeoff_hours: f64,
    pub max_drums: Option<u64>,
    /// Where it is when the season opens.
    pub base: BaseName,
    /// What a log has left in its tanks there, beside the reserve.
    pub on_board: Mass,
    /// The bases that it may move to, in this order.
    pub moves_to: Vec<BaseName>,
    /// Where it must be when the season ends. `None` is its `base`.
    pub ends_at: Option<BaseName>,
    /// It may pass no base over. This is set only to stock a plan that was made by hand.
    pub stays_at_every_base: bool,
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
    /// Its days' duty in any seven days in a row.
    pub max_weekly_duty_hours: Option<f64>,
    /// The dates on which it may fly.
    pub hire: DateRange,
    pub tariff: Tariff,
}

/// The shape of a flight. The default is the paper's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CallLimits {
    pub points: usize,
    /// Refuelling stops in a row, on a research flight and on a stocking flight.
    pub stops: usize,
    pub stocking_stops: usize,
}

impl CallLimits {
    /// The limit for a flight with these calls.
    pub fn stops_in_a_row(self, calls: &[Call]) -> usize {
        let is_stocking = calls
            .iter()
            .any(|call| matches!(call, Call::Deliver { .. }));
        if is_stocking {
            self.stocking_stops
        } else {
            self.stops
        }
    }
}

impl Default for CallLimits {
    fn default() -> Self {
        Self {
            points: 1,
            stops: 1,
            stocking_stops: 0,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Drum {
    /// A full drum, steel included.
    pub weight: Mass,
    pub fuel: Mass,
}
