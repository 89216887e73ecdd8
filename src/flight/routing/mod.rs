//! Flights with any calls, in floating point: they guide a search, and what it picks is flown again in exact units.

mod approach;
mod cargo;
mod deliveries;
mod labelling;
mod prices;
mod problem_data;
mod router;
mod shortlist;
mod sortie;
mod stay;
mod tank;
#[cfg(test)]
mod tests;
mod vehicle;

pub(crate) use approach::Approach;
pub(crate) use cargo::servings;
pub(crate) use deliveries::Deliveries;
pub(crate) use labelling::{Breadth, RouteRequest};
pub(crate) use prices::Prices;
pub(crate) use problem_data::{Point, ProblemData};
pub(crate) use router::Router;
pub(crate) use shortlist::stops_on_the_way;
pub(crate) use sortie::{Draws, Sortie, cheapest_draws, cost_of, is_within};
pub(crate) use vehicle::VehicleType;
