//! Every request that the page can make, and its reply. Both hosts carry them in this one form.

use percent_encoding::percent_decode_str;
use serde::Serialize;

use super::action::Act;
use super::reply::{Measurement, Outcome, StateView, ZoomedMap};
use super::upload::Upload;
use super::wording::all_in_words;
use crate::error::Result;

pub(super) const NEXT_SEASON: &str = "next-season.zip";
pub(super) const SAVED_SEASON: &str = "season.zip";
pub(super) const FIELD_PACK: &str = "field-pack.zip";
pub(super) const LICENCES: &str = "licences.txt";
/// Each download's file name, and what it is. Those with no words have buttons of their own.
pub(super) const DOWNLOADS: [(&str, &str); 15] = [
    (SAVED_SEASON, ""),
    (NEXT_SEASON, ""),
    (LICENCES, ""),
    (FIELD_PACK, ""),
    ("map.kmz", ""),
    ("briefing.html", ""),
    ("workbook.xlsx", "Workbook for Excel"),
    ("sheet.txt", "Flights as text"),
    ("flights.csv", "Flights as CSV"),
    ("waypoints.gpx", "GPX for a GPS unit"),
    ("user_waypoints.csv", "ForeFlight waypoints"),
    ("map.svg", "Map as SVG"),
    ("map.geojson", "GeoJSON for QGIS"),
    ("plan.json", "JSON"),
    ("map.kml", "Map as KML"),
];

/// A spot is in the units of the map's SVG.
pub(crate) enum Request {
    /// With the revision that the page has.
    State {
        after: Option<u64>,
    },
    /// The map, laid out again for a zoom.
    Map {
        zoom: f64,
    },
    /// The position of a spot, or its distance and course from another.
    Measure {
        spot: [f64; 2],
        from: Option<[f64; 2]>,
    },
    Act(Act),
    Upload(Upload),
    Download {
        name: &'static str,
        team: Option<String>,
    },
}

impl Request {
    /// One value of a query such as `name=a%20b&for=merge`. Empty if it is not there.
    pub fn parameter(query: &str, name: &str) -> String {
        let value = query
            .split('&')
            .find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='));
        percent_decode_str(value.unwrap_or_default())
            .decode_utf8_lossy()
            .into()
    }

    /// `None` if it is no request. An upload's kind is found here, which is slow.
    pub fn parse(name: &str, query: &str, body: Vec<u8>) -> Option<Self> {
        let text = |name: &str| Self::parameter(query, name);
        let number = |name: &str| {
            text(name)
                .parse()
                .ok()
                .filter(|number: &f64| number.is_finite())
        };
        let spot = |x: &str, y: &str| Some([number(x)?, number(y)?]);
        Some(match name {
            "state" => Self::State {
                after: text("after").parse().ok(),
            },
            "map" => Self::Map {
                zoom: number("zoom")?,
            },
            "measure" => Self::Measure {
                spot: spot("x", "y")?,
                from: spot("from_x", "from_y"),
            },
            "act" => Self::Act(serde_json::from_slice(&body).ok()?),
            "upload" => Self::Upload(Upload::new(&text("name"), &text("for"), body)),
            "download" => Self::Download {
                name: DOWNLOADS
                    .iter()
                    .map(|&(name, _)| name)
                    .find(|&name| name == text("format"))?,
                team: Some(text("team")).filter(|team| !team.is_empty()),
            },
            _ => return None,
        })
    }
}

pub(crate) enum Reply {
    State(Box<StateView>),
    Map(Option<ZoomedMap>),
    Measure(Option<Measurement>),
    Outcome(Outcome),
    File(Vec<u8>),
    /// Why a file cannot be made.
    Refusal(String),
    /// A reply that is slow to make, and needs the page no more.
    Later(Box<dyn FnOnce() -> Reply + Send>),
}

impl Reply {
    pub(super) fn file(make: impl FnOnce() -> Result<Vec<u8>> + Send + 'static) -> Self {
        Self::Later(Box::new(move || {
            make().map_or_else(|error| Self::Refusal(all_in_words(error)), Self::File)
        }))
    }

    /// JSON or a file, or else the words of a refusal.
    pub fn into_bytes(self) -> Result<Vec<u8>, String> {
        fn json(reply: &impl Serialize) -> Result<Vec<u8>, String> {
            serde_json::to_vec(reply).map_err(|cause| cause.to_string())
        }
        match self {
            Self::State(state) => json(&state),
            Self::Map(map) => json(&map),
            Self::Measure(measurement) => json(&measurement),
            Self::Outcome(outcome) => json(&outcome),
            Self::File(bytes) => Ok(bytes),
            Self::Refusal(why) => Err(why),
            Self::Later(make) => make().into_bytes(),
        }
    }
}
