//! The coordinate systems that polar programmes keep sites in. All are on WGS84, so no datum is shifted.

use std::fmt;

use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use super::Position;

/// A coordinate reference system, by its EPSG code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Crs(u32);

/// What defines a projection. Angles are in degrees, and the origin in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Grid {
    /// Polar stereographic, or else transverse Mercator.
    pub is_polar: bool,
    /// Where a polar projection has its `scale`.
    pub latitude: f64,
    pub meridian: f64,
    pub scale: f64,
    pub false_origin: [f64; 2],
}

impl Crs {
    pub const DEGREES: Self = Self(4326);

    pub fn from_epsg(code: u32) -> Option<Self> {
        match code {
            4326 | 4979 => Some(Self::DEGREES),
            // The same two UPS grids, with their axes listed in the other order.
            32661 => Some(Self(5041)),
            32761 => Some(Self(5042)),
            _ => Self(code).grid().map(|_| Self(code)),
        }
    }

    /// The known system with those parameters.
    pub fn from_grid(grid: Grid) -> Option<Self> {
        let codes = [3031, 3413, 3995, 3976, 5041, 5042]
            .into_iter()
            .chain(32601..=32660)
            .chain(32701..=32760);
        codes.map(Self).find(|crs| crs.grid() == Some(grid))
    }

    /// From 1 to 60.
    pub fn utm_zone(self) -> Option<u32> {
        matches!(self.0, 32601..=32660 | 32701..=32760).then_some(self.0 % 100)
    }

    fn grid(self) -> Option<Grid> {
        let polar = |latitude, meridian| Grid {
            is_polar: true,
            latitude,
            meridian,
            scale: 1.0,
            false_origin: [0.0; 2],
        };
        let ups = |pole| Grid {
            scale: 0.994,
            false_origin: [2e6; 2],
            ..polar(pole, 0.0)
        };
        Some(match self.0 {
            3031 => polar(-71.0, 0.0),
            3976 => polar(-70.0, 0.0),
            3413 => polar(70.0, -45.0),
            3995 => polar(71.0, 0.0),
            5041 => ups(90.0),
            5042 => ups(-90.0),
            code => Grid {
                is_polar: false,
                latitude: 0.0,
                meridian: f64::from(self.utm_zone()?) * 6.0 - 183.0,
                scale: 0.9996,
                false_origin: [5e5, if code > 32700 { 1e7 } else { 0.0 }],
            },
        })
    }

    /// Turns an easting and a northing, in metres, into a position, unless they lie far outside the system's area.
    /// `None` for degrees, which need no turning.
    pub fn unprojector(self) -> Option<impl Fn([f64; 2]) -> Option<Position> + use<>> {
        let Grid {
            is_polar,
            latitude,
            meridian,
            scale,
            false_origin: [east, north],
        } = self.grid()?;
        let (method, reach) = match is_polar {
            true => (
                format!(
                    "stere +lat_0={} +lat_ts={latitude}",
                    90f64.copysign(latitude)
                ),
                [6e6, 6e6],
            ),
            false => ("etmerc +lat_0=0".into(), [1.5e6, 1e7]),
        };
        let definition = format!(
            "+proj={method} +lon_0={meridian} +k={scale} +x_0={east} +y_0={north} +ellps=WGS84"
        );
        let [from, to] = [&*definition, "+proj=longlat +ellps=WGS84"]
            .map(|text| Proj::from_proj_string(text).ok());
        let (from, to) = from.zip(to)?;
        Some(move |[x, y]: [f64; 2]| {
            ((x - east).abs() <= reach[0] && (y - north).abs() <= reach[1]).then_some(())?;
            let (lon, lat) = transform_xy(&from, &to, x, y).ok()?;
            (lat + lon)
                .is_finite()
                .then(|| Position::new(lat.to_degrees(), lon.to_degrees()).rounded(9))
        })
    }
}

impl fmt::Display for Crs {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "EPSG:{}", self.0)
    }
}
