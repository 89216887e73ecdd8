//! GeoJSON points and polygons.

use serde_json::Value;

use super::{Layer, damaged};
use crate::error::{Diagnostic, Result};
use crate::geodesy::Crs;
use crate::input::crs_named;
use crate::input::limits::{self, exceeded};
use crate::input::table::{Cell, Features, Table};

/// The document, and the system that it names.
fn parse(text: &str) -> Result<(Value, Option<Crs>)> {
    // Counted before parsing, since parsed JSON takes many times the memory of its text.
    let count = |marks: &[u8]| text.bytes().filter(|byte| marks.contains(byte)).count();
    if count(b"{") > 3 * limits::ROWS + 10 {
        return Err(exceeded(limits::ROWS, "features").into());
    }
    if count(b",[") > limits::CELLS {
        return Err(exceeded(limits::CELLS, "values").into());
    }
    let root: Value = serde_json::from_str(text).map_err(|cause| damaged("JSON", cause))?;
    if !root["type"].is_string() && root["geometry"].is_null() {
        let fault = Diagnostic::new("the file is JSON, but not GeoJSON");
        return Err(fault
            .fix("save its sites as CSV, under a header row like name,lat,lon")
            .into());
    }
    let stated = &root["crs"]["properties"];
    let name = [
        &stated["name"],
        &stated["code"],
        &stated["href"],
        &root["crs"],
    ]
    .into_iter()
    .find(|it| !it.is_null());
    let crs = name.map(|name| crs_named(&cell(name).text)).transpose()?;
    Ok((root, crs))
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// Each feature's geometry and properties. A bare geometry has none of the latter.
fn features(root: &Value) -> impl Iterator<Item = (&Value, &Value)> {
    let all = if root["type"] == "FeatureCollection" {
        list(&root["features"])
    } else {
        std::slice::from_ref(root)
    };
    all.iter().map(|feature| {
        (
            feature.get("geometry").unwrap_or(feature),
            &feature["properties"],
        )
    })
}

fn cell(value: &Value) -> Cell {
    match value {
        Value::String(text) => Cell::text(text),
        Value::Number(number) => Cell::number(number),
        Value::Null => Cell::default(),
        other => Cell::text(&other.to_string()),
    }
}

pub(super) fn read_points(text: &str) -> Result<Table> {
    let (mut points, (root, crs)) = (Features::new("feature"), parse(text)?);
    for ((geometry, properties), number) in features(&root).zip(1..) {
        let positions = match (geometry["type"].as_str(), list(&geometry["coordinates"])) {
            (Some("Point"), _) => std::slice::from_ref(&geometry["coordinates"]),
            (Some("MultiPoint"), several @ [_, ..]) => several,
            _ => {
                points.skip(
                    number,
                    properties["name"].as_str().unwrap_or_default(),
                    "it is not a point",
                )?;
                continue;
            }
        };
        // On our own maps `name` is a label, and `kind` is not the role.
        let is_own = ["kind", "site", "role"]
            .iter()
            .all(|key| properties[key].is_string());
        let fields = properties
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(name, _)| !(is_own && *name == "name"));
        let fields = fields.map(|(name, value)| (name.clone(), cell(value)));
        let positions = positions
            .iter()
            .map(|position| [cell(&position[1]), cell(&position[0])]);
        points.add_each(number, positions, fields)?;
    }
    Ok(Table {
        crs,
        ..points.finish()
    })
}

pub(super) fn read_polygons(text: &str) -> Result<Layer> {
    let (root, crs) = parse(text)?;
    let geometries = features(&root)
        .flat_map(|(geometry, _)| list(&geometry["geometries"]).iter().chain([geometry]));
    let polygons = geometries.flat_map(|geometry| match geometry["type"].as_str() {
        Some("Polygon") => std::slice::from_ref(&geometry["coordinates"]),
        Some("MultiPolygon") => list(&geometry["coordinates"]),
        _ => &[],
    });
    let ring = |ring: &Value| {
        list(ring)
            .iter()
            .map(|vertex| [0, 1].map(|axis| vertex[axis].to_string()))
            .collect()
    };
    Ok(Layer {
        polygons: polygons
            .map(|polygon| list(polygon).iter().map(ring).collect())
            .collect(),
        crs,
    })
}
