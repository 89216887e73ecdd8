//! The polygons of a KML or GeoJSON file, as one area.

use std::path::Path;

use super::format::kml::Tuple;
use super::format::{Content, geojson, kml, read_bytes};
use super::limits::{self, exceeded};
use super::value::coordinate::{Axis, parse_coordinate};
use crate::error::{Diagnostic, Result};
use crate::geodesy::{Position, Region};

pub(crate) fn read_area(path: &Path) -> Result<Region> {
    parse(&read_bytes(path, limits::FILE_BYTES)?).map_err(|error| error.in_file(path))
}

pub(super) fn parse(bytes: &[u8]) -> Result<Region> {
    let polygons = match Content::of(bytes, None, &mut Vec::new())? {
        Content::Kml(text) => kml::read_polygons(&text)?,
        Content::Json(text) => geojson::read_polygons(&text)?,
        _ => Vec::new(),
    };
    if polygons.iter().flatten().map(Vec::len).sum::<usize>() > limits::AREA_VERTICES {
        return Err(exceeded(limits::AREA_VERTICES, "polygon corners").into());
    }
    let mut region = Region::default();
    for (polygon, number) in polygons.iter().zip(1..) {
        let rings: Result<Vec<_>, _> = polygon.iter().map(|corners| ring(corners)).collect();
        region.add(&rings.map_err(|fault| fault.at(format!("polygon {number}")))?);
    }
    if region.is_empty() {
        return Err(Diagnostic::new("the file holds no polygon")
            .fix("draw one in Google Earth or QGIS, and save it as KML or GeoJSON")
            .into());
    }
    Ok(region)
}

fn ring(corners: &[Tuple]) -> Result<Vec<Position>, Diagnostic> {
    if corners.len() < 3 {
        return Err(Diagnostic::new("a ring has fewer than three corners").fix("draw it again, or delete it"));
    }
    let corner = |[lon, lat]: &Tuple| {
        Ok(Position::new(parse_coordinate(lat, Axis::Lat, None)?, parse_coordinate(lon, Axis::Lon, None)?))
    };
    corners.iter().map(corner).collect()
}
