//! The WGS84 globe: positions, geodesics, and shapes that are right at the poles and the 180th meridian.

mod crs;
mod curve;
mod fill;
mod ground;
mod lattice;
mod position;
mod projection;
mod region;

pub(crate) use crs::{Crs, Grid};
pub(crate) use curve::{Line, circle, path};
pub(crate) use fill::{Area, bands};
pub(crate) use ground::{Outlines, Surface, antarctic_ice, is_ground, is_open_sea, land, surface};
pub(crate) use lattice::lattice;
pub use position::Position;
pub(crate) use position::centre_of;
pub(crate) use projection::Stereographic;
pub(crate) use region::Region;
