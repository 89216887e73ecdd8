//! x
mod error;
mod flight;
mod geodesy;
mod input;
mod model;
mod plan;
mod solve;
#[cfg(test)]
mod testing;
mod units;
pub use error::Error;
pub use geodesy::Position;
pub use model::{Role, Scenario, Site};
pub use plan::{CacheTally, Flight, Options, Plan, Status, Unserved, solve};
pub use solve::Method;
pub use units::{Distance, Mass, Units};
