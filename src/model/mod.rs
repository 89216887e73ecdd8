//! The aircraft, the sites and the scenario: checked once when read, then immutable.

mod aircraft;
mod scenario;
mod site;

pub(crate) use aircraft::{Aircraft, Drum};
pub use scenario::Scenario;
pub(crate) use scenario::{HandFlight, HourlyCost, MOST_CACHES, MOST_VISITS, Settings};
pub(crate) use site::{Payloads, name_key, name_order};
pub use site::{Role, Site};
