//! The columns of a site list, beside the name, the role and the position.

use super::key::{Key, Kind, Stated, table};
use crate::model::{Haul, Role};

const POINTS: &[Role] = &[Role::Research];
const CACHES: &[Role] = &[Role::Cache, Role::Candidate];
/// A written list always has this many of the columns, and the others only where some site has a use for them.
pub(crate) const ALWAYS_WRITTEN: usize = 5;

table! {
    /// A bare number is in pounds or in hours.
    SITE_COLUMNS:
    SITE_PAYLOAD = Key::new("payload_lb", "Payload", Kind::Mass)
        .or("usual").placed(1)
        .of_sites(POINTS, |it| it.payload.map(Stated::Mass));
    RETURN_PAYLOAD = Key::new("return_payload_lb", "Payload back", Kind::Mass)
        .or("the same").placed(2)
        .of_sites(POINTS, |it| it.return_payload.map(Stated::Mass));
    VISITS = Key::new("visits", "Visits", Kind::Count)
        .or("1").placed(3)
        .of_sites(POINTS, |it| Stated::unless(it.visits.into(), 1));
    STOCK_DRUMS = Key::new("stock_drums", "Drums on hand", Kind::Count)
        .or("0").placed(4)
        .of_sites(CACHES, |it| Stated::unless(it.stock_drums, 0));
    OPEN_DRUM = Key::new("open_drum_lb", "In an open drum", Kind::Fuel)
        .placed(6)
        .of_sites(CACHES, |it| Stated::some_mass(it.open_drum));
    EMPTY_DRUMS = Key::new("empty_drums", "Empty drums", Kind::Count)
        .or("0").placed(14)
        .of_sites(CACHES, |it| Stated::unless(it.empty_drums, 0))
        .read_by(|it, value| it.empty_drums = value.count());
    PUT_IN = Key::new("put_in_lb", "Camp put-in", Kind::Mass)
        .placed(12)
        .of_sites(POINTS, |it| Stated::some_mass(it.camp[Haul::PutIn]));
    PULL_OUT = Key::new("pull_out_lb", "Camp pull-out", Kind::Mass)
        .placed(13)
        .of_sites(POINTS, |it| Stated::some_mass(it.camp[Haul::PullOut]));
    PRIORITY = Key::new("priority", "Priority", Kind::Count)
        .placed(10)
        .of_sites(POINTS, |it| Some(Stated::Count(it.priority?.into())));
    SITE_GROUND_TIME = Key::new("ground_time_h", "Time on the ground", Kind::Hours)
        .or("usual").placed(7)
        .of_sites(POINTS, |it| it.ground_hours.map(Stated::hours));
    TEAM = Key::new("team", "Team", Kind::Text)
        .placed(8)
        .of_sites(POINTS, |it| Stated::text(&it.team));
    SURFACE = Key::new("surface", "Surface", Kind::Text)
        .or("snow").placed(9)
        .of_sites(&[], |it| Stated::text(&it.surface));
    SUPPLY_BASE = Key::new("supply_base", "Supply base", Kind::Base("Any"))
        .placed(11)
        .of_sites(POINTS, |it| it.supply_base.clone().map(Stated::Text));
    OPEN_FROM = Key::new("open_from", "Open from", Kind::Date)
        .placed(15)
        .of_sites(&[], |it| it.dates.open.from.map(Stated::Date))
        .read_by(|it, value| it.dates.open.from = value.date());
    OPEN_UNTIL = Key::new("open_until", "Open until", Kind::Date)
        .placed(16)
        .of_sites(&[], |it| it.dates.open.until.map(Stated::Date))
        .read_by(|it, value| it.dates.open.until = value.date());
    STAY_DAYS = Key::new("stay_days", "Days of stay, or between visits", Kind::Count)
        .placed(17)
        .of_sites(POINTS, |it| Stated::unless(it.dates.stay_days.into(), 0))
        .read_by(|it, value| it.dates.stay_days = value.count() as u32);
    AFTER_SITE = Key::new("after_site", "Only after", Kind::Point)
        .placed(18)
        .of_sites(POINTS, |it| it.dates.after_site.clone().map(Stated::Text))
        .read_by(|it, value| it.dates.after_site = value.into_text());
    AFTER_DAYS = Key::new("after_days", "Days after that", Kind::Count)
        .or("1").placed(19)
        .of_sites(POINTS, |it| Stated::unless(it.dates.after_days.into(), 0))
        .read_by(|it, value| it.dates.after_days = value.count() as u32);
    NOTES = Key::new("notes", "Notes", Kind::Text)
        .placed(5)
        .of_sites(&[], |it| Stated::text(&it.notes));
}

/// Every field that a list's column can be read as, with its label. A quantity has one for each unit.
pub(crate) fn site_fields() -> Vec<(String, String)> {
    let places = [
        ("name", "Name"),
        ("role", "Role"),
        ("lat", "Latitude"),
        ("lon", "Longitude"),
        ("position", "Latitude and longitude together"),
        ("lat south", "Latitude, all south"),
        ("lon west", "Longitude, all west"),
        ("lon east", "Longitude, all east"),
        ("lat min", "Minutes of latitude"),
        ("lon min", "Minutes of longitude"),
    ];
    let mut fields = Vec::from(places.map(|(name, label)| (name.into(), label.into())));
    for &Key {
        name, label, kind, ..
    } in SITE_COLUMNS
    {
        let units = match kind {
            Kind::Mass => [("lb", "lb"), ("kg", "kg")],
            Kind::Hours => [("h", "hours"), ("min", "minutes")],
            _ => {
                fields.push((name.into(), label.into()));
                continue;
            }
        };
        let stem = name.trim_end_matches(units[0].0);
        fields.extend(
            units.map(|(unit, word)| (format!("{stem}{unit}"), format!("{label} in {word}"))),
        );
    }
    fields
}
