//! The map's layers as GeoJSON, to RFC 7946.

use serde_json::{Value, json};

use super::Made;
use super::map::{AREA_DECIMALS, Feature, Folder, LINE_DECIMALS, Map, Shape};
use crate::geodesy::{Line, Position};

pub(super) fn write(map: &Map, notice: &str, fingerprint: &str) -> Made<Vec<u8>> {
    let mut features = Vec::new();
    collect(&map.layers, None, &mut features);
    let mut collection = json!({
        "type": "FeatureCollection",
        "name": map.card.title,
        "notice": notice,
        "fingerprint": fingerprint,
    });
    collection["features"] = features.into();
    Ok(serde_json::to_vec(&collection)?)
}

fn collect(folder: &Folder, alternative: Option<&str>, features: &mut Vec<Value>) {
    features.extend(
        folder
            .features
            .iter()
            .map(|each| feature(each, alternative)),
    );
    for inner in &folder.folders {
        collect(
            inner,
            if folder.is_choice {
                Some(&inner.name)
            } else {
                alternative
            },
            features,
        );
    }
}

fn feature(feature: &Feature, alternative: Option<&str>) -> Value {
    let mut properties =
        json!({ "name": feature.label, "kind": feature.kind, "site": feature.site });
    let alternative = alternative.map(|name| ("alternative", json!(name)));
    let colour = feature
        .style
        .colour
        .map(|colour| ("colour", json!(colour.to_string())));
    for (name, value) in feature
        .figures
        .iter()
        .cloned()
        .chain(alternative)
        .chain(colour)
    {
        properties[name] = value;
    }
    let pair = |position: Position| [position.lon(), position.lat()];
    let pairs = |line: &Line, places: i32| -> Value {
        line.iter()
            .map(|vertex| json!(pair(vertex.rounded(places))))
            .collect()
    };
    let (kind, coordinates): (_, Value) = match &feature.shape {
        Shape::Point(position) => ("Point", json!(pair(*position))),
        Shape::Lines(lines) => (
            "MultiLineString",
            lines
                .iter()
                .map(|line| pairs(line, LINE_DECIMALS))
                .collect(),
        ),
        Shape::Areas(areas) => (
            "MultiPolygon",
            areas
                .iter()
                .map(|rings| {
                    rings
                        .iter()
                        .map(|ring| pairs(ring, AREA_DECIMALS))
                        .collect::<Value>()
                })
                .collect(),
        ),
    };
    json!({ "type": "Feature", "properties": properties, "geometry": { "type": kind, "coordinates": coordinates } })
}
