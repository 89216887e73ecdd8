//! The wider model: vehicle routing with refuelling stops, whose caches must themselves be stocked.

mod bounds;
mod heuristics;
mod locks;
mod problem;
mod round;
mod search;
mod solution;
mod stocking;
mod tour;

pub(crate) use self::locks::Stages;
pub(crate) use self::problem::RoutingProblem;
pub(crate) use self::search::Depth;
