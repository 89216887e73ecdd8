//! They find plans, and prove nothing.

mod costing;
pub mod greedy;
pub mod lns;
pub mod sisr;
pub mod visits;
