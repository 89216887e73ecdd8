//! Lower bounds, and the branching that raises them.

mod branching;
mod knapsack;
pub mod lagrangian;
pub mod relaxation;
pub mod simplex;
