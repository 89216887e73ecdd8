//! One `[aircraft]` table.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::key::{Key, WEIGHT, WEIGHT_OR_NONE, fuel, measuring, must_be_under, shown};
use super::{holder, name};
use crate::error::{Diagnostic, quoted};
use crate::input::table::Cell;
use crate::input::toml_section::Section;
use crate::input::value::number::{Convention, DecimalMark, parse_number, split_number};
use crate::input::value::quantity::{Base, Quantity};
use crate::model::{Aircraft, BaseName, CallLimits, HourlyCost, MOST_MOVES, name_key};
use crate::units::Mass;

pub(super) const UNNAMED: &str = "Aircraft";
/// The stated limits on one flight.
const MOST_POINTS: usize = 50;
const MOST_STOPS: usize = 6;
/// Slower over the ground than this, a leg's burn has no useful figure.
const LEAST_KNOTS: f64 = 1.0;

/// `None` if a fault was reported. Its bases are as they were typed.
pub(super) fn read(
    top: &Section,
    plane: &Section,
    density: Option<f64>,
    headwind_knots: f64,
) -> Option<Aircraft> {
    if top
        .value("fuel_density")
        .and(plane.value("fuel_density"))
        .is_some()
    {
        plane.fault(
            "fuel_density",
            Diagnostic::new("`fuel_density` is given twice").fix("keep one"),
        );
    }
    let knots = Key::required("cruise_speed", "130 kt", 10.0..=1000.0)
        .read(plane, measuring(Base::NauticalMiles, Some(Base::Hours)));
    let burn = Key::required("burn", "4.6 lb/nmi", 0.01..=500.0).read(plane, |quantity| {
        let pounds = fuel(density)(Quantity {
            per: None,
            ..quantity
        });
        match quantity.per? {
            Base::NauticalMiles => pounds,
            Base::Hours => Some(pounds? / knots.unwrap_or(f64::NAN)),
            _ => None,
        }
    });
    let fuel_or_time = |quantity: Quantity| {
        let per_hour = burn
            .zip(knots)
            .map_or(f64::NAN, |(burn, knots)| burn * knots);
        fuel(density)(quantity)
            .or(measuring(Base::Hours, None)(quantity).map(|hours| hours * per_hour))
    };
    let [
        fuel_capacity,
        reserve,
        base_weight,
        max_weight,
        takeoff_fuel,
    ] = [
        Key::required("fuel_capacity", "3176 lb", WEIGHT).read(plane, fuel(density)),
        Key::required("reserve", "450 lb", WEIGHT_OR_NONE).read(plane, fuel_or_time),
        Key::required("base_weight", "8200 lb", WEIGHT).read(plane, measuring(Base::Pounds, None)),
        Key::required("max_weight", "12500 lb", WEIGHT).read(plane, measuring(Base::Pounds, None)),
        Key::optional("takeoff_fuel", "50 lb", WEIGHT_OR_NONE).read(plane, fuel_or_time),
    ]
    .map(|pounds| pounds.map(Mass::from_pounds));
    let [
        takeoff_hours,
        max_flight_hours,
        max_duty_hours,
        refuel_hours,
        season_hours,
    ] = [
        Key::optional("takeoff_time", "0.1 h", 0.0..=10.0),
        Key::optional("max_flight_time", "10 h", 0.1..=1000.0),
        Key::optional("max_duty_time", "13 h", 0.1..=1000.0),
        Key::optional("refuel_time", "0.5 h", 0.0..=1000.0),
        Key::optional("season_hours", "120 h", 0.0..=1e6),
    ]
    .map(|key| key.read(plane, measuring(Base::Hours, None)));
    let usual = CallLimits::default();
    let calls = CallLimits {
        points: count(plane, "max_points", 1..=MOST_POINTS).unwrap_or(usual.points),
        stops: count(plane, "max_stops", 0..=MOST_STOPS).unwrap_or(usual.stops),
        stocking_stops: count(plane, "stocking_stops", 0..=MOST_STOPS)
            .unwrap_or(usual.stocking_stops),
    };
    let max_drums = count(plane, "max_drums", 0..=usize::MAX).map(|drums| drums as u64);
    let hourly_cost = holder(top, plane, "hourly_cost").optional("hourly_cost", hourly_cost);
    let lands_on: Vec<String> = plane
        .list("lands_on")
        .iter()
        .map(|surface| name_key(surface))
        .collect();
    if lands_on.is_empty() && plane.value("lands_on").is_some() {
        plane.fault(
            "lands_on",
            Diagnostic::new("lands_on names no surface")
                .fix("write it like [\"runway\"], or leave it out"),
        );
    }

    let spare = max_weight
        .zip(base_weight)
        .map(|(most, base)| most - base)
        .filter(|&spare| spare > Mass::ZERO);
    must_be_under((plane, "reserve", reserve), fuel_capacity, "fuel_capacity");
    must_be_under(
        (plane, "base_weight", base_weight),
        max_weight,
        "max_weight",
    );
    must_be_under(
        (plane, "reserve", reserve),
        spare,
        "max_weight less base_weight",
    );
    must_be_under(
        (plane, "takeoff_fuel", takeoff_fuel),
        fuel_capacity,
        "fuel_capacity",
    );
    let name = name(plane, UNNAMED);
    if let Some(knots) = knots.filter(|knots| knots - headwind_knots < LEAST_KNOTS) {
        let fault = format!(
            "a headwind of {headwind_knots:.0} kt stops {}, whose cruise_speed is {knots:.0} kt",
            quoted(&name)
        );
        top.fault(
            "headwind",
            Diagnostic::new(fault).fix("lower headwind, or check the units of both"),
        );
    }

    let empty_weight = base_weight
        .zip(reserve)
        .map(|(base, reserve)| base + reserve);
    let max_weight_on = surface_limits(plane, empty_weight, max_weight);
    let ends_at = plane.text("ends_at").map(Some);
    let moves_to: Vec<BaseName> = plane.list("moves_to").into_iter().map(Some).collect();
    if moves_to.len() > MOST_MOVES {
        let fault = Diagnostic::new(format!(
            "moves_to lists {} bases; the limit is {MOST_MOVES}",
            moves_to.len()
        ));
        plane.fault(
            "moves_to",
            fault.fix("leave out the least likely, or plan the season in two parts"),
        );
    }

    /// `max_weight_on`. `empty_weight` includes the reserve.
    fn surface_limits(
        plane: &Section,
        empty_weight: Option<Mass>,
        max_weight: Option<Mass>,
    ) -> BTreeMap<String, Mass> {
        const KEY: &str = "max_weight_on";
        let Some(written) = plane.value(KEY) else {
            return BTreeMap::new();
        };
        let Some(table) = written.get_ref().as_table() else {
            let fault = Diagnostic::new("max_weight_on must give a limit for each surface");
            plane.fault(
                KEY,
                fault.fix("write it like max_weight_on = { snow = \"12000 lb\" }"),
            );
            return BTreeMap::new();
        };
        let mut limits = BTreeMap::new();
        for (surface, value) in table {
            let surface = name_key(surface.get_ref());
            let pounds = Key::optional(KEY, "12000 lb", WEIGHT).parse(
                &plane.document.written(value),
                measuring(Base::Pounds, None),
            );
            let checked = pounds.map(Mass::from_pounds).and_then(|limit| {
            let about = format!("the limit of {} on {}", shown(limit), quoted(&surface));
            if let Some(most) = max_weight.filter(|&most| limit > most) {
                let fault = Diagnostic::new(format!("{about} is above max_weight, {}", shown(most)));
                return Err(fault.fix("make max_weight the highest limit, and give only lower ones in max_weight_on"));
            }
            if let Some(least) = empty_weight.filter(|&least| limit <= least) {
                let fault = Diagnostic::new(format!("{about} is not above base_weight and the reserve, {}", shown(least)));
                return Err(fault.fix("write the whole weight at take-off, and check its unit"));
            }
            if limits.contains_key(&surface) {
                return Err(Diagnostic::new(format!("{about} is the second on that surface")).fix("keep one"));
            }
            Ok(limit)
        });
            match checked {
                Ok(limit) => _ = limits.insert(surface, limit),
                Err(fault) => plane.document.fault(Some(value.span()), fault),
            }
        }
        limits
    }
    Some(Aircraft {
        name,
        fuel_capacity: fuel_capacity?,
        burn_lb_per_nmi: burn?,
        cruise_knots: knots?,
        headwind_knots,
        reserve: reserve?,
        base_weight: base_weight?,
        max_weight: max_weight?,
        max_weight_on,
        takeoff_fuel: takeoff_fuel.unwrap_or_default(),
        takeoff_hours: takeoff_hours.unwrap_or(0.0),
        max_drums,
        base: plane.text("base"),
        moves_to,
        ends_at,
        stays_at_every_base: false,
        lands_on,
        calls,
        refuel_hours: refuel_hours.unwrap_or(0.0),
        max_flight_hours,
        max_duty_hours,
        season_hours,
        hourly_cost,
    })
}

fn count(plane: &Section, key: &str, range: RangeInclusive<usize>) -> Option<usize> {
    plane.optional(key, |text| match text.parse() {
        Ok(count) if range.contains(&count) => Ok(count),
        Ok(_) => Err(
            Diagnostic::new(format!("{key} {} is past the limit", quoted(text))).fix(format!(
                "write a number from {} to {}",
                range.start(),
                range.end()
            )),
        ),
        Err(_) => Err(
            Diagnostic::new(format!("{key} {} is not a count", quoted(text)))
                .fix("write a whole number, like 6"),
        ),
    })
}

/// `2500 USD/h`, `$2,500 per hour` or `2500`. The currency is only a label.
fn hourly_cost(text: &str) -> Result<HourlyCost, Diagnostic> {
    let refuse = || {
        Diagnostic::new(format!(
            "hourly_cost {} is not a price per hour",
            quoted(text)
        ))
        .fix("write it like \"2500 USD/h\"")
    };
    let price = ["/hour", "/hr", "/h", "per hour"]
        .iter()
        .find_map(|end| text.trim().strip_suffix(end))
        .unwrap_or(text);
    let (symbol, rest) = price.split_at(
        price
            .find(|c: char| c.is_ascii_digit())
            .ok_or_else(refuse)?,
    );
    let (number, code) = split_number(rest);
    let amount = parse_number(number, Convention::Seen(DecimalMark::Point))?;
    let currency: String = Cell::text(&format!("{} {code}", symbol.trim())).text.into();
    (amount <= 1e12 && !currency.contains(['/', '-']) && currency.len() <= 20)
        .then_some(HourlyCost { amount, currency })
        .ok_or_else(refuse)
}
