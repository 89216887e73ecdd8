//! What can be flown: research routes, stocking trips, how they are fuelled, and why a point is out of reach.

mod balances;
mod ledger;
mod loading;
mod network;
mod profile;
mod reach;
mod route;
pub(crate) mod routing;
mod stocking;

pub(crate) use balances::Periods;
pub(crate) use ledger::{FreshDrums, Ledger, Movement, Stock};
pub(crate) use loading::{Loading, Saving};
pub(crate) use network::{Network, Stop};
pub(crate) use profile::{Profile, ProfileLeg};
pub(crate) use reach::{Commitments, HeaviestLoads, Obstacles, Reach};
pub(crate) use route::{Route, Stops};
pub(crate) use stocking::{Supply, stocking_ranges, supplies};
