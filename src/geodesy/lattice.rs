//! Places spread evenly over part of the globe.

use super::Position;
use crate::units::Distance;

/// Even the row around a pole has this many.
const FEWEST_IN_A_ROW: f64 = 12.0;

/// Places about `spacing` apart within `radius` of `centre`: row by row, west to east.
pub(crate) fn lattice(centre: Position, radius: Distance, spacing: Distance) -> Vec<Position> {
    // A minute of latitude is a nautical mile, near enough to space them by.
    let rows = (180.0 * 60.0 / spacing.nautical_miles()).ceil().max(1.0);
    let reach = radius.nautical_miles() / 60.0 + 180.0 / rows;
    let row_at = |lat: f64| ((lat + 90.0) / 180.0 * rows).clamp(0.0, rows - 1.0) as u32;
    let row = |row: u32| {
        let lat = (f64::from(row) + 0.5) * 180.0 / rows - 90.0;
        let columns = (2.0 * rows * lat.to_radians().cos())
            .ceil()
            .max(FEWEST_IN_A_ROW);
        (0..columns as u32).map(move |column| {
            Position::new(lat, (f64::from(column) + 0.5) * 360.0 / columns - 180.0)
        })
    };
    let places = (row_at(centre.lat() - reach)..=row_at(centre.lat() + reach)).flat_map(row);
    places
        .filter(|&place| {
            centre.chord_to(place) <= radius * 1.01 && centre.distance_to(place) <= radius
        })
        .collect()
}
