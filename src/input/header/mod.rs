//! What a column's header says that it holds.

mod load;
mod position;

use std::mem::discriminant;

use self::load::{camp_load, haul, payload};
use self::position::{coordinate, grid};
use crate::input::table::Row;
use crate::input::value::coordinate::{Axis, Hemisphere, looks_like_coordinate};
use crate::input::value::quantity::{Base, unit};
use crate::input::value::words;
use crate::keys::{Key, SITE_COLUMNS};
use crate::model::Haul;

/// How plainly a header names its field. Where two columns claim one, the plainer wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Clarity {
    Plain,
    Likely,
    /// It has the word among others, like `English name`.
    Mentioned,
    Doubtful,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Heading {
    Name(Clarity),
    Role(Clarity),
    Folder,
    Coordinate {
        axis: Axis,
        hemisphere: Option<Hemisphere>,
        clarity: Clarity,
    },
    /// An easting or a northing that is not in degrees, with the metres in its unit.
    Grid(Axis, f64),
    Minutes(Option<Axis>),
    Seconds(Option<Axis>),
    /// Both coordinates, with this one first.
    Position(Axis),
    Load {
        kind: LoadKind,
        pounds_per_unit: Option<f64>,
    },
    Visits,
    Stock,
    OpenDrum,
    /// With the hours in one of its units, if the header gives them.
    GroundTime(Option<f64>),
    Team,
    Surface,
    Priority,
    SupplyBase,
    /// A column that the table of keys reads.
    Keyed(&'static Key),
    Notes,
    Outbound,
    Inbound,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum LoadKind {
    Payload,
    ReturnPayload,
    Camp(Haul),
}

impl LoadKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Payload => "payload",
            Self::ReturnPayload => "return payload",
            Self::Camp(Haul::PutIn) => "put-in load",
            Self::Camp(Haul::PullOut) => "pull-out load",
        }
    }

    /// Its field in pounds, and in kilograms.
    pub fn fields(self) -> &'static [&'static str] {
        match self {
            Self::Payload => &["payload_lb", "payload_kg"],
            Self::ReturnPayload => &["return_payload_lb", "return_payload_kg"],
            Self::Camp(Haul::PutIn) => &["put_in_lb", "put_in_kg"],
            Self::Camp(Haul::PullOut) => &["pull_out_lb", "pull_out_kg"],
        }
    }
}

impl Heading {
    /// A column whose `title` gives a unit holds only a quantity of that kind, and in that unit.
    pub fn suits_unit_in(self, title: &str) -> bool {
        if is_money(title)
            && matches!(
                self,
                Self::Load { .. } | Self::Stock | Self::OpenDrum | Self::Visits
            )
        {
            return false;
        }
        let Some((base, scale)) = unit_in(title) else {
            return true;
        };
        match self {
            Self::Load {
                pounds_per_unit, ..
            } => base == Base::Pounds && pounds_per_unit.is_none_or(|own| own == scale),
            Self::OpenDrum => (base, scale) == (Base::Pounds, 1.0),
            Self::GroundTime(hours_per_unit) => {
                base == Base::Hours && hours_per_unit.is_none_or(|own| own == scale)
            }
            Self::Stock | Self::Visits | Self::Priority => false,
            _ => true,
        }
    }

    /// Whether the two would fill the same field of a site.
    pub fn same_field(self, other: Self) -> bool {
        match (self, other) {
            (Self::Coordinate { axis, .. }, Self::Coordinate { axis: other, .. }) => axis == other,
            (Self::Grid(axis, _), Self::Grid(other, _) | Self::Coordinate { axis: other, .. })
            | (Self::Coordinate { axis, .. }, Self::Grid(other, _)) => axis == other,
            (Self::Minutes(axis), Self::Minutes(other))
            | (Self::Seconds(axis), Self::Seconds(other)) => axis == other,
            (Self::Load { kind, .. }, Self::Load { kind: other, .. }) => kind == other,
            (Self::Position(_), Self::Coordinate { .. })
            | (Self::Coordinate { .. }, Self::Position(_)) => true,
            (Self::Keyed(key), Self::Keyed(other)) => key == other,
            _ => discriminant(&self) == discriminant(&other),
        }
    }
}

/// Whether a row names at least two fields, and holds no position of its own.
pub(super) fn is_header(row: &Row) -> bool {
    let telling = |heading: &Heading| {
        !matches!(
            heading,
            Heading::Minutes(None)
                | Heading::Seconds(None)
                | Heading::Notes
                | Heading::Team
                | Heading::Surface
                | Heading::Priority
                | Heading::Name(Clarity::Mentioned)
        )
    };
    let is_axis = |title: &str| {
        words(title)
            .first()
            .is_some_and(|word| word == "easting" || word == "northing")
    };
    row.filled()
        .filter(|title| is_axis(title) || heading(title).as_ref().is_some_and(telling))
        .count()
        >= 2
        && !row.filled().any(looks_like_coordinate)
}

/// The unit that a title gives its column. One that follows a number is a size, as in `200 L drums`.
pub(super) fn unit_in(title: &str) -> Option<(Base, f64)> {
    let words = words(title);
    (0..words.len()).rev().find_map(|at| {
        let is_size = at > 0 && words[at - 1].parse::<u32>().is_ok()
            || at > 1
                && words[at - 2].parse::<u32>().is_ok()
                && ["us", "imp"].contains(&&*words[at - 1]);
        let found = match words[at].as_str() {
            "gal" | "gals" | "gallon" | "gallons" | "ltr" | "ltrs" | "litros" => {
                (Base::Litres, f64::NAN)
            }
            "ton" | "tons" | "tonne" | "tonnes" => (Base::Pounds, f64::NAN),
            word => unit(word)?,
        };
        // Elsewhere in a title, "min" is as likely to be a minimum.
        let is_plain = matches!(found.0, Base::Pounds | Base::Litres) || at + 1 == words.len();
        (is_plain && !is_size).then_some(found)
    })
}

fn is_money(title: &str) -> bool {
    const MONEY: [&str; 16] = [
        "cost", "costs", "price", "fee", "fees", "budget", "usd", "cad", "aud", "nzd", "eur",
        "gbp", "nok", "dkk", "sek", "kr",
    ];
    title.contains(['$', '€', '£'])
        || words(title)
            .iter()
            .any(|word| MONEY.contains(&word.as_str()))
}

/// One of our own headers that a shapefile has cut to ten letters. The unit may be lost.
fn uncut(text: &str) -> &str {
    match text.to_lowercase().as_str() {
        "return_pay" => "return_payload",
        "stock_drum" => "stock_drums",
        "open_drum_" => "open_drum_lb",
        "ground_tim" => "ground_time",
        "supply_bas" => "supply_base",
        "pull_out_l" => "pull_out_lb",
        "pull_out_k" => "pull_out_kg",
        _ => text,
    }
}

pub(super) fn heading(text: &str) -> Option<Heading> {
    let words = words(uncut(text));
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    keyed(&words)
        .or_else(|| coordinate(&words))
        .or_else(|| camp_load(&words))
        .or_else(|| payload(&words))
        .or_else(|| plain(&words))
        .or_else(|| ground_time(&words))
        .or_else(|| grid(&words))
        .or_else(|| name(&words))
}

fn keyed(words: &[&str]) -> Option<Heading> {
    let name = words.join("_");
    // A shapefile cuts a header to ten letters.
    let is_called = |key: &&Key| {
        key.setter.is_some() && (key.name == name || key.name.get(..10) == Some(&name))
    };
    SITE_COLUMNS.iter().find(is_called).map(Heading::Keyed)
}

/// `English name` or `STN_NAME`, but not the name of someone or something else.
fn name(words: &[&str]) -> Option<Heading> {
    const OTHERS: [&str; 16] = [
        "file",
        "user",
        "pi",
        "operator",
        "contact",
        "owner",
        "country",
        "project",
        "team",
        "programme",
        "program",
        "region",
        "leader",
        "author",
        "sensor",
        "layer",
    ];
    let is_other = |word: &&str| OTHERS.contains(&word.trim_end_matches("name"));
    let has_name = words
        .iter()
        .any(|word| word.starts_with("name") || word.ends_with("name"));
    (has_name && !words.iter().any(is_other)).then_some(Heading::Name(Clarity::Mentioned))
}

fn plain(words: &[&str]) -> Option<Heading> {
    Some(match words.concat().as_str() {
        "name" | "sitename" | "stationname" | "pointname" | "placename" | "locationname"
        | "waypointname" | "nom" | "nombre" | "navn" | "nome" => Heading::Name(Clarity::Plain),
        "site" | "station" | "point" | "researchpoint" | "researchsite" | "place" | "waypoint"
        | "label" | "title" | "camp" | "cache" | "depot" | "facility" => {
            Heading::Name(Clarity::Likely)
        }
        "id" | "identifier" | "ident" | "code" | "siteid" | "stationid" | "sitecode"
        | "stationcode" | "stid" | "location" => Heading::Name(Clarity::Doubtful),
        "role" | "siterole" | "rolle" | "rôle" => Heading::Role(Clarity::Plain),
        "type" | "sitetype" | "kind" | "category" | "class" | "use" | "function" | "purpose" => {
            Heading::Role(Clarity::Doubtful)
        }
        "folder" => Heading::Folder,
        "team" => Heading::Team,
        "surface" => Heading::Surface,
        "priority" => Heading::Priority,
        "opendrumlb" => Heading::OpenDrum,
        "supplybase" => Heading::SupplyBase,
        "position" | "pos" | "coordinates" | "coordinate" | "coords" | "latlon" | "latlong"
        | "latlng" | "gps" | "wkt" | "geometry" => Heading::Position(Axis::Lat),
        "lonlat" | "longlat" | "lnglat" => Heading::Position(Axis::Lon),
        "min" | "mins" | "minutes" | "decimalminutes" => Heading::Minutes(None),
        "sec" | "secs" | "seconds" => Heading::Seconds(None),
        "visits" | "visit" | "numberofvisits" | "noofvisits" | "nvisits" | "numvisits"
        | "visitcount" | "trips" => Heading::Visits,
        "stockdrums" | "stock" | "drums" | "drumsonhand" | "drumsinstock" | "drumstock"
        | "onhand" | "stockonhand" => Heading::Stock,
        "notes" | "note" | "comment" | "comments" | "remarks" | "description" | "desc" | "cmt" => {
            Heading::Notes
        }
        "outbound" | "outboundstop" | "outboundcache" | "out" | "stopout" => Heading::Outbound,
        "inbound" | "inboundstop" | "inboundcache" | "in" | "back" | "return" | "stopback" => {
            Heading::Inbound
        }
        _ => return None,
    })
}

fn ground_time(words: &[&str]) -> Option<Heading> {
    match words {
        ["ground", "time"] => Some(Heading::GroundTime(None)),
        ["ground", "time", "h" | "hh", "mm"] => Some(Heading::GroundTime(Some(1.0))),
        ["ground", "time", word] => unit(word)
            .filter(|&(base, _)| base == Base::Hours)
            .map(|(_, hours)| Heading::GroundTime(Some(hours))),
        _ => None,
    }
}

/// The fields that an unread header looks meant for, since they would change the plan. Either unit of a load may be.
pub(super) fn likely_fields(text: &str) -> &'static [&'static str] {
    let words = words(text);
    let says = |meant: &[&str]| {
        let is_like = |word: &String, meant: &&str| {
            word.trim_end_matches('s') == *meant
                || (meant.len() > 4
                    && (word.contains(meant) || strsim::jaro_winkler(word, meant) > 0.93))
        };
        words
            .iter()
            .any(|word| meant.iter().any(|meant| is_like(word, meant)))
    };
    let (is_kilograms, is_pounds) = (says(&["kg", "kilo", "kilogram"]), says(&["lb", "pound"]));
    if is_money(text) {
        &[]
    } else if says(&[
        "stock", "drum", "barrel", "bbl", "fuel", "avtur", "jerrycan",
    ]) {
        &["stock_drums"]
    } else if is_kilograms
        || is_pounds
        || says(&[
            "payload", "load", "cargo", "weight", "wt", "mass", "freight",
        ])
    {
        let kind = match haul(&words.iter().map(String::as_str).collect::<Vec<_>>()) {
            Some((haul, _)) => LoadKind::Camp(haul),
            None if says(&["return", "back", "retro", "inbound"]) => LoadKind::ReturnPayload,
            None => LoadKind::Payload,
        };
        match (is_pounds, is_kilograms) {
            (true, _) => &kind.fields()[..1],
            (_, true) => &kind.fields()[1..],
            _ => kind.fields(),
        }
    } else if says(&[
        "visit", "flight", "trip", "sortie", "landing", "rotation", "mission",
    ]) {
        &["visits"]
    } else if says(&["role"]) {
        &["role"]
    } else {
        &[]
    }
}

/// Whether a title is that of a flight's calls, or of the first of them.
pub(super) fn heads_calls(title: &str) -> bool {
    ["calls", "route", "itinerary", "call1", "stop1"].contains(&&*words(title).concat())
}
