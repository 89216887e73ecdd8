//! The program as its users run it.
#![allow(
    clippy::unwrap_used,
    reason = "a helper that fails should fail its test"
)]

mod bad_input;
mod book;
mod calendar;
mod camps;
mod cards;
mod cases;
mod check;
mod crew;
mod desk;
mod fleet;
mod formats;
mod list_faults;
mod log;
mod map;
mod moves;
mod plans;
mod proofs;
mod record;
mod released;
mod replay;
mod same_plan;
mod saved;
mod season;
mod seasons;
mod sharing;
mod site_lists;
mod starting;
mod studies;
mod watch;
mod world;
