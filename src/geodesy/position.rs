//! A place on the ellipsoid, and the geodesics between places.

use std::fmt;

use geo::{Bearing, Destination, Distance as _, Geodesic, Point};

use crate::units::{Distance, rounded};

/// A WGS84 latitude and longitude. It displays in degrees and decimal minutes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    lat: f64,
    lon: f64,
}

impl Position {
    /// Degrees north, from -90 to 90.
    pub fn lat(self) -> f64 {
        self.lat
    }

    /// Degrees east, from -180 to 180.
    pub fn lon(self) -> f64 {
        self.lon
    }

    /// Wraps the longitude. Readers refuse a latitude past a pole, so the clamp only meets rounding.
    pub(crate) fn new(lat: f64, lon: f64) -> Self {
        let lon = if lon.abs() > 180.0 {
            (lon + 180.0).rem_euclid(360.0) - 180.0
        } else {
            lon
        };
        Self {
            lat: lat.clamp(-90.0, 90.0) + 0.0,
            lon: lon + 0.0,
        }
    }

    /// The position as it reads when printed to `places` decimals.
    pub(crate) fn rounded(self, places: i32) -> Self {
        Self::new(rounded(self.lat, places), rounded(self.lon, places))
    }

    /// The geodesic distance, by Karney's method as the `geo` crate has it.
    ///
    /// Systems differ in the last digit of a sine, which would break ties between flights differently.
    /// So it is cut to whole steps of about a fifth of a millimetre.
    pub(crate) fn distance_to(self, other: Self) -> Distance {
        // Any step of this size would do. This one keeps the order that `ross-flights` has in released workbooks.
        const STEPS_PER_METRE: f64 = 5700.0;
        let metres = Geodesic.distance(self.point(), other.point());
        Distance::from_metres((metres * STEPS_PER_METRE).floor() / STEPS_PER_METRE)
    }

    /// The initial true course, in degrees from 0 to 360.
    pub(crate) fn course_to(self, other: Self) -> f64 {
        Geodesic.bearing(self.point(), other.point())
    }

    /// The grid course for a true `course` here, in degrees: east longitude is added in the south
    /// and taken off in the north. True 090 at 80 S 170 E is grid 260.
    pub(crate) fn grid_course(self, course: f64) -> f64 {
        (course + if self.lat < 0.0 { self.lon } else { -self.lon }).rem_euclid(360.0)
    }

    /// The initial true and grid courses, in degrees. From a pole every true course is along a meridian,
    /// whatever longitude the pole was given.
    pub(crate) fn courses_to(self, other: Self) -> (f64, f64) {
        if self.lat.abs() == 90.0 {
            let course = if self.lat < 0.0 { 0.0 } else { 180.0 };
            return (
                course,
                Self {
                    lon: other.lon,
                    ..self
                }
                .grid_course(course),
            );
        }
        let course = self.course_to(other);
        (course, self.grid_course(course))
    }

    /// The end of the geodesic that leaves on `course` (degrees true).
    pub(crate) fn travel(self, course: f64, distance: Distance) -> Self {
        let end = Geodesic.destination(self.point(), course, distance.metres());
        Self::new(end.y(), end.x())
    }

    /// The direction from the Earth's centre, taking it as a sphere.
    pub(crate) fn unit_vector(self) -> [f64; 3] {
        let (lat, lon) = (self.lat.to_radians(), self.lon.to_radians());
        [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()]
    }

    pub(super) fn from_vector([x, y, z]: [f64; 3]) -> Self {
        Self::new(z.atan2(x.hypot(y)).to_degrees(), y.atan2(x).to_degrees())
    }

    /// The straight-line distance through a spherical Earth: quick, and within 1% for near places.
    pub(crate) fn chord_to(self, other: Self) -> Distance {
        let (a, b) = (self.unit_vector(), other.unit_vector());
        let squared: f64 = a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum();
        Distance::from_metres(squared.sqrt() * MEAN_RADIUS_METRES)
    }

    pub(crate) fn in_space(self) -> InSpace {
        let [x, y, z] = self.unit_vector();
        let across = EQUATOR_METRES / (1.0 - ECCENTRICITY_SQUARED * z * z).sqrt();
        InSpace([
            across * x,
            across * y,
            across * (1.0 - ECCENTRICITY_SQUARED) * z,
        ])
    }

    fn point(self) -> Point {
        Point::new(self.lon, self.lat)
    }
}

/// A place on the ellipsoid, in metres from the Earth's centre.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InSpace([f64; 3]);

impl InSpace {
    /// Never under the geodesic distance, and over it by about 20 m at 1,000 km: the arc on that chord
    /// that is as tightly curved as the ellipsoid is anywhere (Schur's comparison theorem).
    pub fn at_most(self, other: Self) -> Distance {
        let diameter = 2.0 * EQUATOR_METRES * (1.0 - ECCENTRICITY_SQUARED);
        let chord = self
            .0
            .iter()
            .zip(other.0)
            .map(|(a, b)| (a - b) * (a - b))
            .sum::<f64>()
            .sqrt();
        Distance::from_metres(if chord < diameter {
            (diameter * arcsine_at_most(chord / diameter)).min(BEYOND_ANY_GEODESIC_METRES)
        } else {
            BEYOND_ANY_GEODESIC_METRES
        })
    }
}

/// For `sine` from 0 to under 1. It is far quicker than `asin`, and the same on every system.
fn arcsine_at_most(sine: f64) -> f64 {
    let square = sine * sine;
    // The series' factors fall, so a geometric series from the fourth term covers the rest.
    let rest = 15.0 / 336.0 / (1.0 - square);
    sine * (1.0 + square * (1.0 / 6.0 + square * (3.0 / 40.0 + square * rest)))
}

const BEYOND_ANY_GEODESIC_METRES: f64 = 4.0 * EQUATOR_METRES;
const EQUATOR_METRES: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

pub(super) const MEAN_RADIUS_METRES: f64 = 6_371_008.8;

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        // Round once, in hundredths of a minute, so that 59.999' carries into the degrees.
        let parts = |degrees: f64| {
            let hundredths = (degrees.abs() * 6000.0).round() as u32;
            (hundredths / 6000, f64::from(hundredths % 6000) / 100.0)
        };
        let ((lat, lat_minutes), (lon, lon_minutes)) = (parts(self.lat), parts(self.lon));
        let north = if self.lat < 0.0 { 'S' } else { 'N' };
        let east = if self.lon < 0.0 { 'W' } else { 'E' };
        write!(
            out,
            "{lat:02}°{lat_minutes:05.2}'{north} {lon:03}°{lon_minutes:05.2}'{east}"
        )
    }
}

/// The middle of the box that holds `positions` in space, brought to the surface.
pub(crate) fn centre_of(positions: impl IntoIterator<Item = Position>) -> Position {
    let (mut low, mut high) = ([1.0_f64; 3], [-1.0_f64; 3]);
    for vector in positions.into_iter().map(Position::unit_vector) {
        for axis in 0..3 {
            low[axis] = low[axis].min(vector[axis]);
            high[axis] = high[axis].max(vector[axis]);
        }
    }
    Position::from_vector([0, 1, 2].map(|axis| low[axis] + high[axis]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pole_to_equator_is_the_wgs84_quarter_meridian() {
        let metres = Position::new(-90.0, 0.0)
            .distance_to(Position::new(0.0, 0.0))
            .metres();
        assert!((metres - 10_001_965.729).abs() < 0.001);
    }

    #[test]
    fn the_quick_distance_is_never_short_and_is_close_within_a_season() {
        let random = &mut fastrand::Rng::with_seed(1);
        for metres in [1e3, 1e5, 1e6, 5e6, 1.99e7] {
            for _ in 0..200 {
                let from = Position::new(180.0 * random.f64() - 90.0, 180.0 * random.f64());
                let to = from.travel(360.0 * random.f64(), Distance::from_metres(metres));
                let quick = from.in_space().at_most(to.in_space());
                let excess = quick.metres() - from.distance_to(to).metres();
                assert!(
                    excess > -1e-6 && (metres > 1e6 || excess < 25.0),
                    "{from} {to}"
                );
            }
        }
    }

    #[test]
    fn minutes_carry_into_degrees() {
        assert_eq!(
            Position::new(-81.99999, -7.5).to_string(),
            "82°00.00'S 007°30.00'W"
        );
    }

    #[test]
    fn grid_north_is_parallel_to_the_greenwich_meridian() {
        assert_eq!(Position::new(-80.0, 170.0).grid_course(90.0), 260.0);
        assert_eq!(Position::new(80.0, -40.0).grid_course(350.0), 30.0);
        // From the pole itself, the way to 90 E is grid east whatever longitude names the pole.
        let pole = Position::new(-90.0, 139.0);
        assert!((pole.grid_course(pole.course_to(Position::new(-85.0, 90.0))) - 90.0).abs() < 1e-6);
    }
}
