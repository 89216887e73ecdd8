//! They find plans, and prove nothing.

pub mod annealing;
pub mod greedy;
pub mod lns;
pub mod touring;
pub mod visits;
