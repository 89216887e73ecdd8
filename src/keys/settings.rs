//! The keys at the top of a scenario, and those of `[drum]`, `[season]` and `[[delivery]]`.

use super::key::{Key, Kind, Stated, table};
use crate::model::{Objective, Scenario, Window};
use crate::units::{Units, rounded};

pub(crate) const DRUM: &str = "drum";
pub(crate) const SEASON: &str = "season";
pub(crate) const DELIVERY: &str = "delivery";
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
    FUEL_PRICE = Key::new("fuel_price", "Price of fuel", Kind::Text)
        .like("1.30 USD/L").under("Money").or("like 1.30 USD/L").placed(6)
        .of_settings(|it| Some(Stated::Text(it.settings.fuel_price.as_ref()?.written.clone())));
    MINIMISE = Key::new("minimise", "Plan for the least", Kind::Objective)
        .like("cost").placed(7)
        .of_settings(|it| Stated::text("cost").filter(|_| it.settings.objective == Objective::Cost));
    START = Key::new("start", "First day", Kind::Date)
        .in_section(SEASON).required().like("2026-11-20").under("Dates").unlisted()
        .of_settings(|it| Some(Stated::Date(window(it)?.start)));
    END = Key::new("end", "Last day", Kind::Date)
        .in_section(SEASON).required().like("2027-01-25").unlisted()
        .of_settings(|it| Some(Stated::Date(window(it)?.end)));
    FLYING_DAYS = Key::new("flying_days", "Share of days that are flyable", Kind::Percent)
        .in_section(SEASON).required().like("45%").within(1.0, 100.0).or("like 45").unlisted()
        .of_settings(|it| Some(Stated::Figure(rounded(window(it)?.flyable * 100.0, 9), "%")));
    WEATHER_PERSISTENCE = Key::new("weather_persistence", "Weather in spells, from 0 to 0.95", Kind::Share)
        .in_section(SEASON).like("0.3").within(0.0, 0.95).or("0; 0.3 is usual").listed(8, "Weather persistence")
        .of_settings(|it| Some(window(it)?.persistence).filter(|&share| share > 0.0).map(|share| Stated::Figure(share, "")));
    DAYS_OFF = Key::new("days_off", "Days off", Kind::Weekdays)
        .in_section(SEASON).or("Add a day…").unlisted()
        .of_settings(|it| Some(Stated::List(window(it)?.days_off.iter().map(|day| format!("{day:?}")).collect())));
}

table! {
    DELIVERY_KEYS:
    DELIVERY_SITE = Key::new("site", "Cache", Kind::Cache).required().like("South 200");
    DELIVERY_DATE = Key::new("date", "Due", Kind::Date).required().like("2026-12-10");
    DELIVERY_DRUMS = Key::new("drums", "Drums delivered", Kind::Count).required().like("12").within(1.0, 1e6);
}
