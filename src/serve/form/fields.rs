//! Every field of the page, with the label by which a planner knows its key.

use crate::model::Role;

/// What a field holds. A quantity's unit follows the season's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::serve) enum Kind {
    Text,
    Count,
    Mass,
    Fuel,
    /// Fuel for each leg, with semicolons between.
    Draws,
    Burn,
    Speed,
    /// Always in this unit.
    In(&'static str),
    Date,
    /// A choice of one, with what a blank means.
    Base(&'static str),
    Cache,
    Aircraft,
    Role,
    Units,
    /// A choice of several, in order.
    Bases,
    Weekdays,
    Surfaces,
    SurfaceLimits,
}

impl Kind {
    pub fn control(self) -> &'static str {
        match self {
            Self::Date => "date",
            Self::Base(_) | Self::Cache | Self::Aircraft | Self::Role | Self::Units => "choice",
            Self::Bases | Self::Weekdays | Self::Surfaces => "list",
            Self::Count | Self::Mass | Self::Fuel | Self::Burn | Self::Speed | Self::In(_) => {
                "figure"
            }
            Self::Text | Self::Draws | Self::SurfaceLimits => "text",
        }
    }
}

pub(in crate::serve) struct Field {
    pub key: &'static str,
    pub label: &'static str,
    pub kind: Kind,
    /// The heading that it starts, if it starts one.
    pub group: &'static str,
    /// What a blank means, or an example.
    pub hint: &'static str,
    /// The sites that have it. Empty for all.
    pub roles: &'static [Role],
}

const fn field(key: &'static str, label: &'static str, kind: Kind) -> Field {
    Field {
        key,
        label,
        kind,
        group: "",
        hint: "",
        roles: &[],
    }
}

impl Field {
    const fn under(self, group: &'static str) -> Self {
        Self { group, ..self }
    }

    const fn or(self, hint: &'static str) -> Self {
        Self { hint, ..self }
    }

    const fn of(self, roles: &'static [Role]) -> Self {
        Self { roles, ..self }
    }
}

const HOURS: Kind = Kind::In("h");
const MINUTES: Kind = Kind::In("min");
const POINTS: &[Role] = &[Role::Research];
const CACHES: &[Role] = &[Role::Cache, Role::Candidate];

pub(super) const SECTIONS: [(&str, &[&str]); 2] = [
    ("drum", &["weight", "fuel"]),
    ("season", &["start", "end", "flying_days", "days_off"]),
];

pub(in crate::serve) const AIRCRAFT: &[Field] = &[
    field("name", "Aircraft name", Kind::Text),
    field("base", "Starts at", Kind::Base("Home")).under("Bases"),
    field("ends_at", "Ends at", Kind::Base("Where it starts")),
    field("moves_to", "May move to", Kind::Bases).or("Add the next base…"),
    field("fuel_capacity", "Tanks", Kind::Fuel).under("Fuel"),
    field("burn", "Burn", Kind::Burn),
    field("reserve", "Reserve", Kind::Fuel).or("or a time, like 45 min"),
    field("takeoff_fuel", "Fuel for each take-off", Kind::Fuel).or("none"),
    field("base_weight", "Weight with crew", Kind::Mass).under("Weights and surfaces"),
    field("max_weight", "Most at take-off", Kind::Mass),
    field("max_drums", "Most drums on board", Kind::Count).or("by weight"),
    field(
        "max_weight_on",
        "Lower limits by surface",
        Kind::SurfaceLimits,
    )
    .or("like snow: 12000 lb"),
    field("lands_on", "Lands only on", Kind::Surfaces).or("Add a surface…"),
    field("cruise_speed", "Cruise speed", Kind::Speed).under("Time"),
    field("takeoff_time", "Time for each take-off", MINUTES).or("none"),
    field("refuel_time", "Time to refuel", MINUTES).or("none"),
    field("max_duty_time", "Duty day", HOURS).or("no limit"),
    field("max_flight_time", "Longest flight", HOURS).or("no limit"),
    field("season_hours", "Hours for the season", HOURS).or("no limit"),
    field("max_points", "Points on one flight", Kind::Count)
        .or("1")
        .under("Flights"),
    field("max_stops", "Stops in a row", Kind::Count).or("1"),
    field("stocking_stops", "Stops with drums", Kind::Count).or("0"),
    field("hourly_cost", "Cost of an hour", Kind::Text).or("like 2500 USD"),
];

pub(in crate::serve) const SETTINGS: &[Field] = &[
    field("name", "Season name", Kind::Text),
    field("units", "Units", Kind::Units),
    field("payload", "Usual payload", Kind::Mass)
        .or("none")
        .under("At a point"),
    field("team_payload", "Team, within each payload", Kind::Mass).or("none"),
    field("ground_time", "Usual time on the ground", HOURS).or("none"),
    field("cache_margin", "Margin at caches", Kind::In("%"))
        .or("none")
        .under("Weather"),
    field("headwind", "Headwind", Kind::Speed).or("still air"),
    field("weight", "Weight of a full drum", Kind::Mass).under("Drums and fuel"),
    field("fuel", "Fuel in a drum", Kind::Fuel),
    field("fuel_density", "Fuel density", Kind::In("kg/L")).or("needed for litres"),
    field("start", "First day", Kind::Date).under("Dates"),
    field("end", "Last day", Kind::Date),
    field(
        "flying_days",
        "Share of days that are flyable",
        Kind::In("%"),
    )
    .or("like 45"),
    field("days_off", "Days off", Kind::Weekdays).or("Add a day…"),
];

/// Each quantity's cell is in pounds or in hours.
pub(in crate::serve) const SITE: &[Field] = &[
    field("name", "Name", Kind::Text),
    field("role", "Role", Kind::Role),
    field("position", "Latitude, longitude", Kind::Text),
    field("payload_lb", "Payload", Kind::Mass)
        .or("usual")
        .of(POINTS),
    field("return_payload_lb", "Payload back", Kind::Mass)
        .or("the same")
        .of(POINTS),
    field("visits", "Visits", Kind::Count).or("1").of(POINTS),
    field("stock_drums", "Drums on hand", Kind::Count)
        .or("0")
        .of(CACHES),
    field("open_drum_lb", "In an open drum", Kind::Fuel).of(CACHES),
    field("put_in_lb", "Camp put-in", Kind::Mass).of(POINTS),
    field("pull_out_lb", "Camp pull-out", Kind::Mass).of(POINTS),
    field("priority", "Priority", Kind::Count).of(POINTS),
    field("ground_time_h", "Time on the ground", HOURS)
        .or("usual")
        .of(POINTS),
    field("team", "Team", Kind::Text).of(POINTS),
    field("surface", "Surface", Kind::Text).or("snow"),
    field("supply_base", "Supply base", Kind::Base("Any")).of(POINTS),
    field("notes", "Notes", Kind::Text),
];

pub(in crate::serve) const FLIGHT: &[Field] = &[
    field("Aircraft", "Aircraft", Kind::Aircraft),
    field("Flown", "Date", Kind::Text).or("like 2026-12-03"),
    field("Calls", "Calls", Kind::Text).or("each place, with > between them"),
    field("Draws (lb)", "Fuel taken before each leg", Kind::Draws).or("with ; between them"),
    field("Drums", "Drums left at the cache", Kind::Count),
    field("Put-in (lb)", "Load put in", Kind::Mass),
    field("Pull-out (lb)", "Load pulled out", Kind::Mass),
];

pub(in crate::serve) const COUNT: &[Field] = &[
    field("Calls", "Cache", Kind::Cache),
    field("Counted drums", "Full drums counted", Kind::Count),
];
