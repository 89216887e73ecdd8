//! x
mod error; mod flight; mod geodesy; mod input; mod model; mod plan; mod solve; mod units;
#[cfg(test)] mod testing;
pub use error::Error;
pub use geodesy::Position;
pub use model::{Role, Scenario, Site};
pub use plan::{CacheTally, Flight, Options, Plan, Status, Unserved, solve};
pub use solve::Method;
pub use units::{Distance, Mass, Units};
