//! The polygons of a KML file, a GeoJSON file or a shapefile, as one area.

use std::path::Path;

use super::format::{Content, Layer, Tuple};
use super::limits::{self, exceeded};
use super::value::coordinate::{Axis, parse_coordinate};
use crate::error::{Diagnostic, Result};
use crate::geodesy::{Crs, Position, Region};
use crate::model::HeldFile;

/// An edge that is straight on a projected map is no geodesic, so it is followed in steps this long.
const STEP_METRES: f64 = 20_000.0;

/// The area, and any warnings.
pub(crate) fn read_area(HeldFile { path, bytes }: &HeldFile) -> Result<(Region, Vec<Diagnostic>)> {
    let mut warnings = Vec::new();
    let region = parse(bytes, path, &mut warnings).map_err(|it| it.in_file(path))?;
    Ok((
        region,
        warnings
            .into_iter()
            .map(|warning| warning.in_file(path))
            .collect(),
    ))
}

pub(super) fn parse(bytes: &[u8], path: &Path, warnings: &mut Vec<Diagnostic>) -> Result<Region> {
    let layers = Content::of(bytes, path, None, warnings)?.into_layers()?;
    let corners: usize = layers
        .iter()
        .flat_map(|layer| &layer.polygons)
        .flatten()
        .map(Vec::len)
        .sum();
    if corners > limits::AREA_VERTICES {
        return Err(exceeded(limits::AREA_VERTICES, "polygon corners").into());
    }
    let mut region = Region::default();
    for Layer { polygons, crs } in &layers {
        let unproject = crs.and_then(Crs::unprojector);
        let ring = |ring: &Vec<Tuple>| match &unproject {
            _ if ring.len() < 3 => Err(Diagnostic::new("a ring has fewer than three corners")
                .fix("draw it again, or delete it")),
            Some(unproject) => projected_ring(ring, limits::AREA_VERTICES / corners, unproject),
            None => ring.iter().map(corner).collect(),
        };
        for (polygon, number) in polygons.iter().zip(1..) {
            let rings: Result<Vec<_>, _> = polygon.iter().map(ring).collect();
            region.add(&rings.map_err(|fault| fault.at(format!("polygon {number}")))?);
        }
    }
    if region.is_empty() {
        let fix = "draw one in Google Earth or QGIS, and save it as KML, GeoJSON or a shapefile";
        return Err(Diagnostic::new("the file holds no polygon").fix(fix).into());
    }
    Ok(region)
}

fn corner([lon, lat]: &Tuple) -> Result<Position, Diagnostic> {
    let degrees = |text, axis| {
        let fix =
            "check the corner; a file in metres must name its system, in GeoJSON's `crs` or a .prj";
        parse_coordinate(text, axis, None).map_err(|fault| fault.fix(fix))
    };
    Ok(Position::new(
        degrees(lat, Axis::Lat)?,
        degrees(lon, Axis::Lon)?,
    ))
}

fn projected_ring(
    ring: &[Tuple],
    most_steps: usize,
    unproject: impl Fn([f64; 2]) -> Option<Position>,
) -> Result<Vec<Position>, Diagnostic> {
    let mut positions = Vec::new();
    for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        let [[x, y], [to_x, to_y]] =
            [from, to].map(|it| it.each_ref().map(|text| text.parse().unwrap_or(f64::NAN)));
        let steps =
            (((to_x - x).hypot(to_y - y) / STEP_METRES) as usize).clamp(1, most_steps.max(1));
        for share in (0..steps).map(|step| step as f64 / steps as f64) {
            positions.push(
                unproject([x + (to_x - x) * share, y + (to_y - y) * share]).ok_or_else(|| {
                    let fault =
                        Diagnostic::new("an edge lies outside the area of its coordinate system");
                    fault
                        .showing(&from.join(", "))
                        .fix("check the system that the file names")
                })?,
            );
        }
    }
    Ok(positions)
}
