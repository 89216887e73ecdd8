//! A flat, conformal view of the globe about any centre.

use super::Position;
use super::position::MEAN_RADIUS_METRES;

/// The spherical stereographic projection, in metres east and north of its centre. Centred on a pole
/// it is the polar stereographic, with the centre's longitude pointing up in the south, down in the north.
///
/// It lays out maps and grids. No distance that is flown is measured on it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stereographic {
    east: [f64; 3],
    north: [f64; 3],
    up: [f64; 3],
}

impl Stereographic {
    pub fn centred_on(centre: Position) -> Self {
        let (lat, lon) = (centre.lat().to_radians(), centre.lon().to_radians());
        Self {
            east: [-lon.sin(), lon.cos(), 0.0],
            north: [-lat.sin() * lon.cos(), -lat.sin() * lon.sin(), lat.cos()],
            up: centre.unit_vector(),
        }
    }

    pub fn project(&self, position: Position) -> [f64; 2] {
        let vector = position.unit_vector();
        let along = |axis: [f64; 3]| axis.iter().zip(vector).map(|(a, b)| a * b).sum::<f64>();
        // The antipode lies at infinity: keep it merely far away.
        let scale = 2.0 * MEAN_RADIUS_METRES / (1.0 + along(self.up)).max(1e-6);
        [scale * along(self.east), scale * along(self.north)]
    }

    pub fn unproject(&self, plane: [f64; 2]) -> Position {
        let [x, y] = plane.map(|metres| metres / (2.0 * MEAN_RADIUS_METRES));
        let height = 1.0 - x * x - y * y;
        Position::from_vector([0, 1, 2].map(|axis| {
            2.0 * (x * self.east[axis] + y * self.north[axis]) + height * self.up[axis]
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_south_polar_view_has_greenwich_up_and_90_east_right() {
        let view = Stereographic::centred_on(Position::new(-90.0, 0.0));
        let ([x, y], [east, _]) = (
            view.project(Position::new(-80.0, 0.0)),
            view.project(Position::new(-80.0, 90.0)),
        );
        // 2 R tan(5 degrees).
        assert!(x.abs() < 1e-6 && (y - 1_114_782.0).abs() < 1.0 && (east - y).abs() < 1e-6);
    }

    #[test]
    fn unprojecting_undoes_projecting() {
        let view = Stereographic::centred_on(Position::new(-77.9, 167.0));
        let place = Position::new(-84.7, -171.2);
        assert!(
            view.unproject(view.project(place))
                .distance_to(place)
                .metres()
                < 1e-3
        );
    }
}
