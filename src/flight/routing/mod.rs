//! Flights with any calls, in floating point: they guide a search, and what it picks is flown again in exact units.

mod atlas;
mod deliveries;
mod router;
mod sortie;
mod tank;

pub(crate) use atlas::{Atlas, Craft};
pub(crate) use deliveries::{Deliveries, cost_of};
pub(crate) use router::{Breadth, Errand, Router, Tariff};
pub(crate) use sortie::{Draws, Sortie, cheapest_draws};
