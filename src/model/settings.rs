//! The part of a scenario that is not a site.

use jiff::civil::{Date, Weekday};

use super::{Aircraft, Delivery, Drum, FuelPrice, Objective};
use crate::units::{Margin, Mass, Units};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Settings {
    pub name: String,
    /// Never empty, and in the order of the file.
    pub fleet: Vec<Aircraft>,
    pub drum: Drum,
    /// For a point that names none of its own.
    pub payload: Mass,
    /// The part of each payload that rides the whole flight, counted once.
    pub team_payload: Mass,
    /// At a point that names none of its own.
    pub ground_hours: Option<f64>,
    pub cache_margin: Margin,
    pub window: Option<Window>,
    /// The earliest first. After a log, only those that are not ticked.
    pub deliveries: Vec<Delivery>,
    pub fuel_price: Option<FuelPrice>,
    pub objective: Objective,
    pub units: Units,
    pub pounds_per_litre: Option<f64>,
    /// No aircraft was given, so the built-in one stands in, and every output must say so.
    pub example_aircraft: bool,
}

/// The dates of a season, and how many of them can be flown.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Window {
    pub start: Date,
    pub end: Date,
    /// The chance that a working day is flyable, above 0 and up to 1.
    pub flyable: f64,
    /// The correlation of one working day's weather with the next, from 0 and under 1.
    pub persistence: f64,
    /// Never all seven.
    pub days_off: Vec<Weekday>,
}
