//! The search that gives each flight its day: ruin and recreate, under annealing. It proves nothing.
//!
//! docs/solver.md says how it works with the search that has no dates.

mod annealing;
mod arranging;
mod insertion;
mod overtime;
mod placing;
mod problem;
mod routes;
mod ruin;
mod search;
mod stocking;
mod stocks;
#[cfg(test)]
mod tests;
mod timetable;
mod tour;
mod urgency;

pub(crate) use problem::DatedProblem;
pub(crate) use search::Search;
