//! Set partitioning over flights: its linear bound, and the tree that closes the gap.

mod branching;
mod generation;
pub mod goal;
pub mod master;
mod paths;
mod pricing;
pub mod prover;
mod rounding;
pub mod simplex;
