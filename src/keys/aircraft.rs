//! The keys of `[aircraft]`.

use super::key::{Key, Kind, Stated, table};
use crate::model::{CallLimits, Price};

/// The stated limits on one flight.
const MOST_POINTS: f64 = 50.0;
const MOST_STOPS: f64 = 6.0;

fn some_hours(hours: f64) -> Option<Stated> {
    (hours > 0.0).then_some(Stated::hours(hours))
}

fn priced(price: Option<&Price>, per: &str) -> Option<Stated> {
    price.map(|price| Stated::Text(format!("{} {}{per}", price.amount, price.currency)))
}

fn unless_usual(calls: CallLimits, limit: fn(CallLimits) -> usize) -> Option<Stated> {
    Stated::unless(limit(calls) as u64, limit(CallLimits::default()) as u64)
}

table! {
    AIRCRAFT:
    AIRCRAFT_NAME = Key::new("name", "Aircraft name", Kind::Text)
        .unlisted()
        .of_aircraft(|_, it| Some(Stated::Text(it.name.clone())));
    BASE = Key::new("base", "Starts at", Kind::Base("Home"))
        .under("Bases").listed(1, "Base")
        .of_aircraft(|_, it| it.base.clone().map(Stated::Text));
    ENDS_AT = Key::new("ends_at", "Ends at", Kind::Base("Where it starts"))
        .placed(3)
        .of_aircraft(|all, it| Stated::text(all.base_name(it.ends_at.as_ref()?)));
    MOVES_TO = Key::new("moves_to", "May move to", Kind::Bases)
        .or("Add the next base…").placed(2)
        .of_aircraft(|all, it| Stated::list(it.moves_to.iter().map(|base| all.base_name(base).clone())));
    FUEL_CAPACITY = Key::new("fuel_capacity", "Tanks", Kind::Fuel)
        .required().like("3176 lb").positive().under("Fuel").placed(5)
        .of_aircraft(|_, it| Some(Stated::Mass(it.fuel_capacity)));
    BURN = Key::new("burn", "Burn", Kind::Burn)
        .required().like("4.6 lb/nmi").within(0.01, 500.0).unlisted()
        .of_aircraft(|_, it| Some(Stated::Figure(it.burn_lb_per_nmi, " lb/nmi")));
    RESERVE = Key::new("reserve", "Reserve", Kind::FuelOrTime)
        .required().like("450 lb").or("or a time, like 45 min").listed(6, "Reserve, never burned")
        .of_aircraft(|_, it| Some(Stated::Mass(it.reserve)));
    TAKEOFF_FUEL = Key::new("takeoff_fuel", "Fuel for each take-off", Kind::FuelOrTime)
        .like("50 lb").or("none").placed(10)
        .of_aircraft(|_, it| Some(Stated::Mass(it.takeoff_fuel)));
    BASE_WEIGHT = Key::new("base_weight", "Weight with crew", Kind::Mass)
        .required().like("8200 lb").positive().under("Weights and surfaces").listed(7, "Weight")
        .of_aircraft(|_, it| Some(Stated::Mass(it.base_weight)));
    MAX_WEIGHT = Key::new("max_weight", "Most at take-off", Kind::Mass)
        .required().like("12500 lb").positive().unlisted()
        .of_aircraft(|_, it| Some(Stated::Mass(it.max_weight)));
    MAX_DRUMS = Key::new("max_drums", "Most drums on board", Kind::Count)
        .within(0.0, f64::INFINITY).or("by weight").listed(11, "Most drums on a flight")
        .of_aircraft(|_, it| it.max_drums.map(Stated::Count));
    MAX_WEIGHT_ON = Key::new("max_weight_on", "Lower limits by surface", Kind::SurfaceLimits)
        .like("12000 lb").positive().or("like snow: 12000 lb").listed(8, "Lower limits at take-off")
        .of_aircraft(|_, it| (!it.max_weight_on.is_empty()).then(|| Stated::BySurface(it.max_weight_on.clone())));
    LANDS_ON = Key::new("lands_on", "Lands only on", Kind::Surfaces)
        .or("Add a surface…").listed(14, "Lands on")
        .of_aircraft(|_, it| Stated::list(it.lands_on.iter().cloned()));
    CRUISE_SPEED = Key::new("cruise_speed", "Cruise speed", Kind::Speed)
        .required().like("130 kt").within(10.0, 1000.0).under("Time").listed(4, "Cruise")
        .of_aircraft(|_, it| Some(Stated::Figure(it.cruise_knots, " kt")));
    TAKEOFF_TIME = Key::new("takeoff_time", "Time for each take-off", Kind::Minutes)
        .like("0.1 h").within(0.0, 10.0).or("none").placed(9)
        .of_aircraft(|_, it| some_hours(it.takeoff_hours));
    REFUEL_TIME = Key::new("refuel_time", "Time to refuel", Kind::Minutes)
        .like("0.5 h").within(0.0, 1000.0).or("none").placed(15)
        .of_aircraft(|_, it| some_hours(it.refuel_hours));
    MAX_DUTY_TIME = Key::new("max_duty_time", "Duty day", Kind::Hours)
        .like("13 h").within(0.1, 1000.0).or("no limit").placed(17)
        .of_aircraft(|_, it| it.max_duty_hours.map(Stated::hours));
    MAX_FLIGHT_TIME = Key::new("max_flight_time", "Longest flight", Kind::Hours)
        .like("10 h").within(0.1, 1000.0).or("no limit").listed(16, "Longest round trip")
        .of_aircraft(|_, it| it.max_flight_hours.map(Stated::hours));
    SEASON_HOURS = Key::new("season_hours", "Hours for the season", Kind::Hours)
        .like("120 h").within(0.0, 1e6).or("no limit").placed(18)
        .of_aircraft(|_, it| it.season_hours.map(Stated::hours));
    MAX_WEEKLY_DUTY = Key::new("max_weekly_duty", "Duty in 7 days", Kind::Hours)
        .like("60 h").within(0.1, 1000.0).or("no limit").placed(19)
        .of_aircraft(|_, it| it.max_weekly_duty_hours.map(Stated::hours));
    FROM = Key::new("from", "Flies from", Kind::Date)
        .like("2026-12-01").under("Contract").placed(20)
        .of_aircraft(|_, it| it.hire.from.map(Stated::Date));
    UNTIL = Key::new("until", "Flies until", Kind::Date)
        .like("2027-01-22").placed(21)
        .of_aircraft(|_, it| it.hire.until.map(Stated::Date));
    MAX_POINTS = Key::new("max_points", "Points on one flight", Kind::Count)
        .within(1.0, MOST_POINTS).under("Flights").or("1").listed(12, "Most points on a flight")
        .of_aircraft(|_, it| unless_usual(it.calls, |calls| calls.points));
    MAX_STOPS = Key::new("max_stops", "Stops in a row", Kind::Count)
        .within(0.0, MOST_STOPS).or("1").listed(13, "Most stops in a row")
        .of_aircraft(|_, it| unless_usual(it.calls, |calls| calls.stops));
    STOCKING_STOPS = Key::new("stocking_stops", "Stops with drums", Kind::Count)
        .within(0.0, MOST_STOPS).or("0").unlisted()
        .of_aircraft(|_, it| unless_usual(it.calls, |calls| calls.stocking_stops));
    HOURLY_COST = Key::new("hourly_cost", "Cost of an hour", Kind::Text)
        .like("2500 USD/h").or("like 2500 USD").under("Prices").placed(22)
        .of_aircraft(|_, it| priced(it.tariff.hourly.as_ref(), "/h"));
    DAILY_MINIMUM = Key::new("daily_minimum", "Least billed for a day", Kind::Hours)
        .like("4 h").within(0.0, 24.0).or("none").placed(23)
        .of_aircraft(|_, it| some_hours(it.tariff.daily_minimum_hours));
    DAILY_FEE = Key::new("daily_fee", "Fee for a day", Kind::Text)
        .like("325 USD").or("none").placed(24)
        .of_aircraft(|_, it| priced(it.tariff.daily_fee.as_ref(), ""));
    LANDING_FEE = Key::new("landing_fee", "Fee for a landing", Kind::Text)
        .like("75 USD").or("none").placed(25)
        .of_aircraft(|_, it| priced(it.tariff.landing_fee.as_ref(), ""));
}
