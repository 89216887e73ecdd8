//! The keys at the top of a scenario, and those of `[drum]` and `[season]`.

use super::key::{Key, Kind, Stated, table};
use crate::model::{Scenario, Window};
use crate::units::{Units, rounded};

pub(crate) const DRUM: &str = "drum";
pub(crate) const SEASON: &str = "season";
pub(crate) const WEEKDAYS: [&str; 7] = [
    "Monday",
    "Tuesday",
    "Wednesday",
    "Thursday",
    "Friday",
    "Saturday",
    "Sunday",
];

fn window(scenario: &Scenario) -> Option<&Window> {
    scenario.settings.window.as_ref()
}

table! {
    SETTINGS:
    SEASON_NAME = Key::new("name", "Season name", Kind::Text)
        .unlisted()
        .of_settings(|it| Some(Stated::Text(it.name().into())));
    UNITS = Key::new("units", "Units", Kind::Units)
        .unlisted()
        .of_settings(|it| Stated::text(it.settings.units.word()).filter(|_| it.settings.units != Units::default()));
    PAYLOAD = Key::new("payload", "Usual payload", Kind::Mass)
        .like("1400 lb").under("At a point").or("none").placed(1)
        .of_settings(|it| Some(Stated::Mass(it.settings.payload)));
    TEAM_PAYLOAD = Key::new("team_payload", "Team, within each payload", Kind::Mass)
        .like("1000 lb").or("none").listed(2, "Of which the team")
        .of_settings(|it| Stated::some_mass(it.settings.team_payload));
    GROUND_TIME = Key::new("ground_time", "Usual time on the ground", Kind::Hours)
        .like("1 h").within(0.0, 1000.0).or("none").listed(3, "Usual time at a point")
        .of_settings(|it| it.settings.ground_hours.map(Stated::hours));
    CACHE_MARGIN = Key::new("cache_margin", "Margin at caches", Kind::Percent)
        .like("10%").within(0.0, 1000.0).under("Weather").or("none").listed(5, "Weather margin at caches")
        .of_settings(|it| Some(Stated::Figure(it.settings.cache_margin.percent(), "%")));
    HEADWIND = Key::new("headwind", "Headwind", Kind::Speed)
        .like("8 kt").within(0.0, 1000.0).or("still air").unlisted()
        .of_settings(|it| Some(it.aircraft(0).headwind_knots).filter(|&knots| knots > 0.0).map(|knots| Stated::Figure(knots, " kt")));
    DRUM_WEIGHT = Key::new("weight", "Weight of a full drum", Kind::Mass)
        .in_section(DRUM).required().like("400 lb").positive().under("Drums and fuel").listed(4, "Drum")
        .of_settings(|it| Some(Stated::Mass(it.settings.drum.weight)));
    DRUM_FUEL = Key::new("fuel", "Fuel in a drum", Kind::Fuel)
        .in_section(DRUM).required().like("350 lb").positive().unlisted()
        .of_settings(|it| Some(Stated::Mass(it.settings.drum.fuel)));
    FUEL_DENSITY = Key::new("fuel_density", "Fuel density", Kind::Density)
        .like("1.76 lb/L").within(1.1, 2.5).or("needed for litres").unlisted()
        .of_settings(|it| Some(Stated::Figure(it.settings.pounds_per_litre?, " lb/L")));
    START = Key::new("start", "First day", Kind::Date)
        .in_section(SEASON).required().like("2026-11-20").under("Dates").unlisted()
        .of_settings(|it| Some(Stated::Text(window(it)?.start.to_string())));
    END = Key::new("end", "Last day", Kind::Date)
        .in_section(SEASON).required().like("2027-01-25").unlisted()
        .of_settings(|it| Some(Stated::Text(window(it)?.end.to_string())));
    FLYING_DAYS = Key::new("flying_days", "Share of days that are flyable", Kind::Percent)
        .in_section(SEASON).required().like("45%").within(1.0, 100.0).or("like 45").unlisted()
        .of_settings(|it| Some(Stated::Figure(rounded(window(it)?.flyable * 100.0, 9), "%")));
    DAYS_OFF = Key::new("days_off", "Days off", Kind::Weekdays)
        .in_section(SEASON).or("Add a day…").unlisted()
        .of_settings(|it| Some(Stated::List(window(it)?.days_off.iter().map(|day| format!("{day:?}")).collect())));
}
