//! The season as the planner has edited it: the text of a scenario, a site list, a log and the locks.
//!
//! Every edit is read back by the command line's own loader, so it is checked by the same rules, and what is saved is what was planned.

mod contents;
mod deliveries;
mod files;
mod fleet;
mod flights;
mod sites;

pub(super) use self::contents::{Area, Draft, DraftAircraft};
pub(super) use self::deliveries::key_of_delivery;
pub(super) use self::files::{SITES, Season};
pub(super) use self::fleet::starter_table;
pub(super) use self::flights::{CALLS, KEY, lock_key, plan_rows};
