//! What can be flown: research routes, stocking trips, and why a point is out of reach.

mod network;
mod reach;
mod route;
mod stocking;

pub(crate) use network::{Network, Stop};
pub(crate) use reach::{Obstacle, OutOfRange};
pub(crate) use route::{Route, Stops};
pub(crate) use stocking::{Supply, drums_for, stocking_ranges};
