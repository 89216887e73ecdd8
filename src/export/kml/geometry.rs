//! Shapes as KML geometry, through the `kml` crate.

use kml::types::{Coord, Geometry, LineString, LinearRing, MultiGeometry, Point, Polygon};
use kml::{Kml, KmlWriter};

use crate::export::Made;
use crate::export::map::{AREA_DECIMALS, LINE_DECIMALS, Shape};
use crate::export::xml::Xml;
use crate::geodesy::{Area, Line, Position};

pub(super) fn write(xml: &mut Xml, shape: &Shape) -> Made<()> {
    let coord = |position: Position| Coord::new(position.lon(), position.lat(), None);
    let coords = |line: &Line| {
        line.iter()
            .map(|vertex| coord(vertex.rounded(LINE_DECIMALS)))
            .collect()
    };
    let line = |line| LineString {
        coords: coords(line),
        tessellate: true,
        ..LineString::default()
    };
    let area = |rings: &Area| {
        let mut rings = rings.iter().map(|ring| LinearRing {
            coords: ring
                .iter()
                .map(|vertex| coord(vertex.rounded(AREA_DECIMALS)))
                .collect(),
            ..LinearRing::default()
        });
        let outer = rings.next().unwrap_or_default();
        Geometry::Polygon(Polygon {
            outer,
            inner: rings.collect(),
            tessellate: true,
            ..Polygon::default()
        })
    };
    let several = |parts| Kml::MultiGeometry(MultiGeometry::new(parts));
    let geometry: Kml<f64> = match shape {
        Shape::Point(position) => Kml::Point(Point {
            coord: coord(*position),
            ..Point::default()
        }),
        Shape::Lines(lines) if lines.len() == 1 => Kml::LineString(line(&lines[0])),
        Shape::Lines(lines) => several(lines.iter().map(line).map(Geometry::LineString).collect()),
        Shape::Areas(rings) => several(rings.iter().map(area).collect()),
    };
    Ok(KmlWriter::from_writer(xml.stream()).write(&geometry)?)
}
