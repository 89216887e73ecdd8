//! Filled shapes that Google Earth Pro draws correctly.
//!
//! It draws fills flat in longitude and latitude, so no polygon may cross the 180th meridian or hold
//! a pole. A patch is a box between two parallels and two meridians, which does neither.

use super::Position;
use crate::units::Distance;

/// Wider boxes are drawn with visibly straight edges by globes that join vertices with geodesics.
const WIDEST_PATCH_DEGREES: f64 = 30.0;
const VERTEX_SPACING_DEGREES: f64 = 2.0;

/// A box in latitude and longitude, in degrees. At a pole it is a sector closed there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Patch {
    south: f64,
    north: f64,
    west: f64,
    east: f64,
}

impl Patch {
    pub fn centre(&self) -> Position {
        Position::new(f64::midpoint(self.south, self.north), f64::midpoint(self.west, self.east))
    }

    /// Takes in `next` if it is the neighbour to the east and the two are not too wide together.
    pub fn absorb(&mut self, next: &Self) -> bool {
        let joins = self.south == next.south && self.east == next.west && next.east - self.west <= WIDEST_PATCH_DEGREES;
        if joins {
            self.east = next.east;
        }
        joins
    }

    /// The closed outline, counter-clockwise.
    pub fn ring(&self) -> Vec<Position> {
        let steps = ((self.east - self.west) / VERTEX_SPACING_DEGREES).ceil().max(1.0) as u32;
        let lon = |step: u32| (self.west + (self.east - self.west) * f64::from(step) / f64::from(steps)).min(self.east);
        let along_south = (0..=steps).map(|step| Position::new(self.south, lon(step)));
        let along_north = (0..=steps).rev().map(|step| Position::new(self.north, lon(step)));
        along_south.chain(along_north).chain([Position::new(self.south, self.west)]).collect()
    }
}

/// The patches, about `size` on a side, whose centres lie within `radius` of `centre`: row by row,
/// west to east.
pub(crate) fn patches(centre: Position, radius: Distance, size: Distance) -> Vec<Patch> {
    // A minute of latitude is a nautical mile, near enough to size a tile.
    let rows = (180.0 * 60.0 / size.nautical_miles()).ceil().max(1.0);
    let reach = radius.nautical_miles() / 60.0 + 180.0 / rows;
    let row_at = |lat: f64| ((lat + 90.0) / 180.0 * rows).clamp(0.0, rows - 1.0) as u32;
    let mut found = Vec::new();
    for row in row_at(centre.lat() - reach)..=row_at(centre.lat() + reach) {
        let [south, north] = [row, row + 1].map(|edge| f64::from(edge) * 180.0 / rows - 90.0);
        let around = 2.0 * rows * f64::midpoint(south, north).to_radians().cos();
        let columns = around.ceil().max(360.0 / WIDEST_PATCH_DEGREES);
        for column in 0..columns as u32 {
            let [west, east] = [column, column + 1].map(|edge| f64::from(edge) * 360.0 / columns - 180.0);
            let patch = Patch { south, north, west, east };
            if centre.chord_to(patch.centre()) <= radius * 1.01 && centre.distance_to(patch.centre()) <= radius {
                found.push(patch);
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{anywhere, seeded};

    proptest! {
        #![proptest_config(seeded(40))]

        #[test]
        fn patches_tile_a_disc_with_counter_clockwise_rings(centre in anywhere(), course in 0.0..360.0, km in 0.0..260.0) {
            let tiles = patches(centre, Distance::from_metres(300e3), Distance::from_metres(30e3));
            let place = centre.travel(course, Distance::from_metres(km * 1000.0));
            let holds = |p: &Patch| (p.south..=p.north).contains(&place.lat()) && (p.west..=p.east).contains(&place.lon());
            prop_assert!(tiles.iter().any(holds));
            for ring in tiles.iter().map(Patch::ring) {
                let area: f64 = ring.windows(2).map(|v| v[0].lon() * v[1].lat() - v[1].lon() * v[0].lat()).sum();
                prop_assert!(area > 0.0 && ring.first() == ring.last());
                prop_assert!(ring.windows(2).all(|v| (v[0].lon() - v[1].lon()).abs() <= 30.0));
            }
        }
    }
}
