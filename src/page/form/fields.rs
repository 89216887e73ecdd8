//! The page's fields that are no key of a scenario and no column of a site.

use crate::keys::{Key, Kind, SITE_COLUMNS};

const IDENTITY: [Key; 3] = [
    Key::new("name", "Name", Kind::Text),
    Key::new("role", "Role", Kind::Role),
    Key::new("position", "Latitude, longitude", Kind::Text),
];

pub(in crate::page) fn site() -> Vec<Key> {
    [&IDENTITY[..], SITE_COLUMNS].concat()
}

pub(in crate::page) const FLIGHT: &[Key] = &[
    Key::new("Aircraft", "Aircraft", Kind::Aircraft),
    Key::new("Flown", "Date", Kind::Date),
    Key::new("Calls", "Calls", Kind::Text).or("like A > B (over) > C (stayed)"),
    Key::new("Draws (lb)", "Fuel taken before each leg", Kind::Draws).or("with ; between them"),
    Key::new("Drums", "Drums left at the cache", Kind::Count),
    Key::new("Put-in (lb)", "Load put in", Kind::Mass),
    Key::new("Pull-out (lb)", "Load pulled out", Kind::Mass),
    Key::new("Time (h)", "Real time in the air", Kind::Hours).or("as planned"),
    Key::new("Fuel (lb)", "Real fuel burned", Kind::Fuel).or("as planned"),
];

pub(in crate::page) const COUNT: &[Key] = &[
    Key::new("Calls", "Cache", Kind::Cache),
    Key::new("Counted drums", "Full drums counted", Kind::Count),
    Key::new("Flown", "Date", Kind::Date),
];

pub(in crate::page) const ARRIVAL: &[Key] = &[
    Key::new("Delivered drums", "Drums that came", Kind::Count),
    Key::new("Flown", "Date", Kind::Date),
];

/// The browser's control for a field of that kind.
pub(super) fn control(kind: Kind) -> &'static str {
    match kind {
        Kind::Date => "date",
        Kind::Base(_)
        | Kind::Cache
        | Kind::Aircraft
        | Kind::Role
        | Kind::Units
        | Kind::Point
        | Kind::Objective => "choice",
        Kind::Bases | Kind::Weekdays | Kind::Surfaces => "list",
        Kind::Text | Kind::Draws | Kind::SurfaceLimits => "text",
        _ => "figure",
    }
}
