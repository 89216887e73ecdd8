//! Least-fuel flight and fuel-cache plans for polar field seasons, drawn for Google Earth.
//!
//! Load a [`Scenario`], [`solve`] it, and [`Export`] the [`Plan`]:
//!
//! ```
//! use fuelcache::{Export, Options, Scenario, Status, solve};
//!
//! let scenario = Scenario::load("samples/ross/scenario.toml")?.with("Darwin Glacier")?;
//! let plan = solve(&scenario, &Options::default())?;
//!
//! assert_eq!(plan.status(), Status::Optimal);
//! assert_eq!(plan.total_fuel().pounds().round(), 58_876.0);
//! for cache in plan.caches() {
//!     println!("{}: {} drums", cache.site().name, cache.drums_needed);
//! }
//!
//! # let folder = tempfile::tempdir()?;
//! # let folder = folder.path();
//! Export::default().write(&plan, folder.join("ross.kmz"))?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Every plan is flown leg by leg before it is returned, so none burns into the reserve or overloads
//! the aircraft. The model has no weather but a steady headwind: it is a planning aid, not for navigation.

// Without the program and the page, their part of the core has no caller.
#![cfg_attr(not(feature = "serve"), allow(dead_code, unused_imports))]

#[cfg(feature = "browser")]
mod browser;
mod chance;
#[cfg(feature = "cli")]
mod cli;
mod error;
mod export;
mod flight;
mod geodesy;
mod input;
mod keys;
mod measure;
mod model;
#[cfg(any(feature = "serve", feature = "browser"))]
mod page;
mod plan;
#[cfg(feature = "serve")]
mod random;
mod season;
#[cfg(feature = "serve")]
mod serve;
mod solve;
mod study;
#[cfg(test)]
mod testing;
mod units;
mod wording;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
pub use error::Error;
pub use export::Export;
pub use geodesy::Position;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use input::fuzz;
pub use model::{Role, Scenario, Site};
pub use plan::{CacheTally, Flight, Options, Plan, Status, Unserved};
pub use season::solve;
pub use solve::Method;
pub use units::{Distance, Mass, Units};

/// Those of fuelcache, and of the code, the font and the data that it holds.
const LICENCES: &str = include_str!("../data/licences.txt");
