//! Large-neighbourhood search. It finds plans, and proves nothing.

pub mod lns;
mod neighbourhood;
pub mod selection;
