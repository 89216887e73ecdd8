//! Headers of coordinates, in degrees or on a grid.

use super::{Clarity, Heading};
use crate::input::value::coordinate::{Axis, Hemisphere};

/// The hemisphere that a word of a header names, in the languages of the polar programmes. `O` is not among them.
fn hemisphere_in_header(word: &str) -> Option<Hemisphere> {
    Hemisphere::named(match word.strip_prefix("deg").unwrap_or(word) {
        "norte" | "nord" => "n",
        "sur" | "sud" | "süd" | "sul" | "sør" => "s",
        "este" | "leste" | "ost" | "øst" | "ø" => "e",
        "oeste" | "ouest" | "ovest" | "vest" => "w",
        other => other,
    })
}

fn axis_of(word: &str) -> Option<(Axis, Clarity)> {
    let stem = ["dd", "ddm", "dms", "deg", "dec", "min", "sec"]
        .iter()
        .find_map(|end| word.strip_suffix(end))
        .unwrap_or(word);
    Some(match stem.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "lat" | "latitude" | "lattitude" | "latitud" | "latitudine" | "breite" | "breitengrad"
        | "breddegrad" => (Axis::Lat, Clarity::Plain),
        "lon" | "long" | "lng" | "longitude" | "longtitude" | "longitud" | "longitudine"
        | "länge" | "längengrad" | "lengdegrad" => (Axis::Lon, Clarity::Plain),
        "y" | "northing" => (Axis::Lat, Clarity::Doubtful),
        "x" | "easting" => (Axis::Lon, Clarity::Doubtful),
        _ => return None,
    })
}

/// Words that may stand beside an axis without making it some other latitude, such as an error or an old one.
const QUALIFIERS: [&str; 30] = [
    "dd",
    "ddm",
    "dm",
    "dms",
    "d",
    "deg",
    "degree",
    "degrees",
    "dec",
    "decimal",
    "min",
    "minutes",
    "sec",
    "seconds",
    "mm",
    "ss",
    "wgs",
    "wgs84",
    "84",
    "gps",
    "site",
    "station",
    "point",
    "in",
    "of",
    "and",
    "coord",
    "coordinate",
    "positive",
    "ddd",
];

/// Words that make a column the spread of a coordinate, and not the coordinate.
const SPREADS: [&str; 13] = [
    "stdev",
    "stddev",
    "std",
    "sd",
    "sigma",
    "error",
    "err",
    "uncertainty",
    "accuracy",
    "precision",
    "variance",
    "rms",
    "rmse",
];

pub(super) fn coordinate(words: &[&str]) -> Option<Heading> {
    let has = |stems: &[&str]| {
        words.iter().any(|word| {
            stems
                .iter()
                .any(|stem| word.starts_with(stem) || word.ends_with(stem))
        })
    };
    let mut axes = words.iter().filter_map(|word| axis_of(word));
    let (axis, clarity) = axes
        .next()
        .filter(|_| !words.iter().any(|word| SPREADS.contains(word)))?;
    if axes.any(|(other, _)| other != axis) {
        return Some(Heading::Position(axis));
    }
    let is_plain = words.iter().all(|word| {
        axis_of(word).is_some() || QUALIFIERS.contains(word) || hemisphere_in_header(word).is_some()
    });
    // Metres, kilometres or radians would pass for degrees if they were small.
    if words.iter().any(|word| word.starts_with("rad"))
        || (clarity == Clarity::Doubtful && !is_plain)
    {
        return None;
    }
    match (has(&["deg", "dd", "dm"]), has(&["min"]), has(&["sec"])) {
        (false, true, false) => return Some(Heading::Minutes(Some(axis))),
        (false, false, true) => return Some(Heading::Seconds(Some(axis))),
        _ => {}
    }
    let mut letters = words.iter().filter_map(|word| hemisphere_in_header(word));
    let hemisphere = letters
        .next()
        .filter(|letter| letter.axis == axis && letters.next().is_none());
    // "South negative" explains the sign. It does not supply one.
    let hemisphere = hemisphere.filter(|_| !has(&["neg"]));
    Some(Heading::Coordinate {
        axis,
        hemisphere,
        clarity: if is_plain { clarity } else { Clarity::Likely },
    })
}

/// `Easting (m)`, `X_3031`, `UTM N` or `ps71y km`.
pub(super) fn grid(words: &[&str]) -> Option<Heading> {
    const BESIDE: [&str; 14] = [
        "m", "metres", "meters", "km", "utm", "ups", "ps", "psn", "pss", "epsg", "wgs", "grid",
        "coord", "proj",
    ];
    let is_utm = words.contains(&"utm") || words.contains(&"ups");
    let (mut axis, mut metres) = (None, 1.0);
    for word in words
        .iter()
        .map(|word| word.replace(|c: char| c.is_ascii_digit(), ""))
    {
        match word.as_str() {
            "x" | "easting" | "psx" | "utmx" | "utme" | "xcoord" => axis = Some(Axis::Lon),
            "y" | "northing" | "psy" | "utmy" | "utmn" | "ycoord" => axis = Some(Axis::Lat),
            "e" | "east" | "n" | "north" if is_utm => {
                axis = axis.or(Hemisphere::named(&word).map(|it| it.axis))
            }
            "km" => metres = 1000.0,
            other if other.is_empty() || BESIDE.contains(&other) || QUALIFIERS.contains(&other) => {
            }
            _ => return None,
        }
    }
    Some(Heading::Grid(axis?, metres))
}
