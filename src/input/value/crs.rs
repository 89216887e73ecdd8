//! A coordinate system by its name, or by the well-known text of a `.prj` file.

use super::words;
use crate::error::{Diagnostic, quoted};
use crate::geodesy::{Crs, Grid};
use crate::wording::{Voice, Wording};

pub(in crate::input) const EXPORT_FROM_QGIS: &str = "in QGIS, right-click the layer, choose Export > Save Features As, and pick the format GeoJSON and the CRS EPSG:4326";

pub(in crate::input) fn name_the_system(voice: Voice) -> String {
    format!(
        "name their system {}",
        voice.either("with `crs` (or --crs)", "under Coordinate system")
    )
}

pub(in crate::input) fn choose_a_system() -> Wording {
    Wording::by(|voice| {
        name_the_system(voice)
            + ": EPSG:3031 or EPSG:3976 in \
    the Antarctic, EPSG:3413 or EPSG:3995 in the Arctic, \"UPS south\", \"UPS north\", or a zone like \"UTM 33 north\""
    })
}

fn unknown(name: &str) -> Diagnostic {
    let known = "EPSG:4326, 3031, 3413, 3976 or 3995, UPS, or UTM on WGS84";
    Diagnostic::new(format!(
        "the coordinate system {} is not {known}",
        quoted(name)
    ))
    .fix(EXPORT_FROM_QGIS)
}

/// Whether a datum, by any of its usual names, is within a few metres of WGS84.
pub(in crate::input) fn is_near_wgs84(datum: &str) -> bool {
    const NAMES: [&str; 19] = [
        "wgs1984",
        "wgs84",
        "system1984",
        "epsg4326",
        "etrs1989",
        "etrs89",
        "etrf",
        "referencesystem1989",
        "greenland1996",
        "gr96",
        "nad83",
        "nad1983",
        "northamerican1983",
        "northamericandatum1983",
        "rsrgd2000",
        "rosssearegiongeodeticdatum2000",
        "itrf",
        "internationalterrestrialreference",
        "euref89",
    ];
    let plain = words(datum).concat();
    NAMES.iter().any(|name| plain.contains(name))
}

/// For a system on such a datum, the EPSG code of the same system on WGS84.
fn wgs84_twin(code: u32) -> u32 {
    const UTM_NORTH: u32 = 32600;
    match code {
        // ETRS89, NAD83, GR96, RSRGD2000, WGS84 with heights, and the ITRFs.
        4258 | 4269 | 4747 | 4764 | 4979 | 8988..=9000 | 9990 => 4326,
        25828..=25838 => UTM_NORTH + code - 25800,
        26901..=26923 => UTM_NORTH + code - 26900,
        3178..=3189 => UTM_NORTH + code - 3160,
        other => other,
    }
}

/// `EPSG:3031`, `3031`, `urn:ogc:def:crs:EPSG::3031`, `UPS south` or `UTM 33N`.
pub(crate) fn crs_named(name: &str) -> Result<Crs, Diagnostic> {
    let joined = words(name).concat().replace("zone", "");
    let plain = joined.strip_prefix("wgs84").unwrap_or(&joined);
    let utm = |rest: &str| {
        let (zone, side) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit())?);
        let first = [
            ("north", 32600),
            ("south", 32700),
            ("n", 32600),
            ("s", 32700),
        ]
        .iter()
        .find(|it| it.0 == side)?
        .1;
        Some(
            first
                + zone
                    .parse()
                    .ok()
                    .filter(|zone| (1..=60).contains(zone))
                    .unwrap_or(0),
        )
    };
    let code = match plain {
        _ if plain.is_empty() && !joined.is_empty() || plain.ends_with("crs84") => Some(4326),
        "upsn" | "upsnorth" => Some(5041),
        "upss" | "upssouth" => Some(5042),
        _ if plain.starts_with("utm") => utm(&plain[3..]),
        _ if plain.contains("epsg") => name
            .rsplit([':', '/', ' '])
            .next()
            .and_then(|code| code.trim().parse().ok()),
        _ => plain.parse().ok(),
    };
    code.map(wgs84_twin)
        .and_then(Crs::from_epsg)
        .ok_or_else(
            || match plain.starts_with("utm") || plain.starts_with("ups") {
                true => unknown(name)
                    .fix("give the hemisphere too, like \"UTM 33 north\" or \"UPS south\""),
                false => unknown(name),
            },
        )
}

/// The parameters decide, since each GIS program has its own names for a system.
pub(in crate::input) fn crs_of_wkt(text: &str) -> Result<Crs, Diagnostic> {
    let refuse = || unknown(text.split('"').nth(1).unwrap_or(text));
    let wkt: String = text
        .to_lowercase()
        .chars()
        .filter(|c| !c.is_whitespace() && *c != '_')
        .collect();
    // A system of heights may follow, with a unit of its own.
    let wkt = ["vertcs[", "vertcrs["]
        .iter()
        .fold(wkt.as_str(), |wkt, mark| {
            wkt.split(mark).next().unwrap_or(wkt)
        });
    let after = |mark: &str| Some(wkt.split_once(mark)?.1);
    let number = |rest: &str| rest.split([',', ']']).nth(1)?.parse::<f64>().ok();
    let datum = after("datum[\"")
        .or_else(|| after("ensemble[\""))
        .and_then(|rest| rest.split('"').next());
    let is_wgs84 = datum.is_some_and(is_near_wgs84);
    let unit = wkt
        .rsplit_once("unit[")
        .and_then(|(_, rest)| number(rest))
        .unwrap_or(f64::NAN);
    if !is_wgs84
        || after("primem[")
            .and_then(number)
            .is_some_and(|meridian| meridian != 0.0)
    {
        return Err(refuse());
    }
    if wkt.contains("geog") && !wkt.contains("projcs[") && !wkt.contains("projcrs[") {
        return ((unit - 1f64.to_radians()).abs() < 1e-9)
            .then_some(Crs::DEGREES)
            .ok_or_else(refuse);
    }
    let parameter = |names: &[&str]| {
        names
            .iter()
            .find_map(|name| number(after(&format!("parameter[\"{name}"))?))
    };
    let method = after("projection[\"")
        .or_else(|| after("method[\""))
        .and_then(|rest| rest.split('"').next());
    let method = method
        .filter(|it| unit == 1.0 && (it.contains("stereographic") || *it == "transversemercator"));
    let grid = Grid {
        is_polar: method.ok_or_else(refuse)?.contains("stereographic"),
        latitude: parameter(&["standardparallel", "latitudeof"]).unwrap_or(0.0),
        meridian: parameter(&["centralmeridian", "longitudeof"]).unwrap_or(0.0),
        scale: parameter(&["scalefactor"]).unwrap_or(1.0),
        false_origin: ["falseeasting", "falsenorthing"]
            .map(|name| parameter(&[name]).unwrap_or(0.0)),
    };
    // Only a polar one has a standard parallel. In any other, the latitude is where the plane touches.
    if grid.is_polar
        && !method.is_some_and(|name| name.contains("pol"))
        && grid.latitude.abs() != 90.0
    {
        return Err(unknown(&format!(
            "oblique stereographic, centred on latitude {}",
            grid.latitude
        )));
    }
    Crs::from_grid(grid).ok_or_else(refuse)
}
