//! They find plans, and prove nothing.

pub mod annealing;
pub mod greedy;
mod hauling;
pub mod lns;
pub mod touring;
pub mod visits;
