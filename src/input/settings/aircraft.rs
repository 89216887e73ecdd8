//! One `[aircraft]` table.

use std::collections::BTreeMap;

use super::figure::{Rates, count, date, must_be_under, shown};
use super::money;
use crate::error::{Diagnostic, quoted};
use crate::input::table::Cell;
use crate::input::toml_section::Section;
use crate::keys::*;
use crate::model::{Aircraft, BaseName, CallLimits, DateRange, MOST_MOVES, name_key};
use crate::units::Mass;
use crate::wording::{Wording, naming};

/// Slower over the ground than this, a leg's burn has no useful figure.
const LEAST_KNOTS: f64 = 1.0;

pub(super) fn name(plane: &Section) -> String {
    Cell::text(&plane.text(AIRCRAFT_NAME.name).unwrap_or("Aircraft".into()))
        .text
        .into()
}

/// `None` if a fault was reported. Its bases are as they were typed.
pub(super) fn read(
    top: &Section,
    plane: &Section,
    pounds_per_litre: Option<f64>,
    headwind_knots: f64,
) -> Option<Aircraft> {
    if top
        .value(FUEL_DENSITY.name)
        .and(plane.value(FUEL_DENSITY.name))
        .is_some()
    {
        plane.fault(
            FUEL_DENSITY.name,
            Diagnostic::new("`fuel_density` is given twice").fix("keep one"),
        );
    }
    let mut rates = Rates {
        pounds_per_litre,
        ..Rates::default()
    };
    rates.knots = rates.read(plane, &CRUISE_SPEED);
    rates.pounds_per_mile = rates.read(plane, &BURN);
    let [
        fuel_capacity,
        reserve,
        base_weight,
        max_weight,
        takeoff_fuel,
    ] = [
        FUEL_CAPACITY,
        RESERVE,
        BASE_WEIGHT,
        MAX_WEIGHT,
        TAKEOFF_FUEL,
    ]
    .map(|key| rates.mass(plane, &key));

    let spare = max_weight
        .zip(base_weight)
        .map(|(most, base)| most - base)
        .filter(|&spare| spare > Mass::ZERO);
    must_be_under(
        (plane, &RESERVE, reserve),
        fuel_capacity,
        naming!("{}", FUEL_CAPACITY),
    );
    must_be_under(
        (plane, &BASE_WEIGHT, base_weight),
        max_weight,
        naming!("{}", MAX_WEIGHT),
    );
    must_be_under(
        (plane, &RESERVE, reserve),
        spare,
        naming!("{} less {}", MAX_WEIGHT, BASE_WEIGHT),
    );
    must_be_under(
        (plane, &TAKEOFF_FUEL, takeoff_fuel),
        fuel_capacity,
        naming!("{}", FUEL_CAPACITY),
    );
    let name = name(plane);
    if let Some(knots) = rates
        .knots
        .filter(|knots| knots - headwind_knots < LEAST_KNOTS)
    {
        let name = quoted(&name);
        let fault = naming!(
            "a headwind of {headwind_knots:.0} kt stops {name}, whose {} is {knots:.0} kt",
            CRUISE_SPEED
        );
        top.fault(
            HEADWIND.name,
            Diagnostic::new(fault).fix("lower headwind, or check the units of both"),
        );
    }
    let empty_weight = base_weight
        .zip(reserve)
        .map(|(base, reserve)| base + reserve);
    let usual = CallLimits::default();
    // The required figures are last, so that every other key is checked even if one of them is missing.
    Some(Aircraft {
        name,
        headwind_knots,
        max_weight_on: surface_limits(plane, empty_weight, max_weight),
        takeoff_fuel: takeoff_fuel.unwrap_or_default(),
        takeoff_hours: rates.read(plane, &TAKEOFF_TIME).unwrap_or(0.0),
        max_drums: count(plane, &MAX_DRUMS).map(|drums| drums as u64),
        base: plane.text(BASE.name),
        moves_to: moves_to(plane),
        ends_at: plane.text(ENDS_AT.name).map(Some),
        stays_at_every_base: false,
        on_board: Mass::ZERO,
        lands_on: lands_on(plane),
        calls: CallLimits {
            points: count(plane, &MAX_POINTS).unwrap_or(usual.points),
            stops: count(plane, &MAX_STOPS).unwrap_or(usual.stops),
            stocking_stops: count(plane, &STOCKING_STOPS).unwrap_or(usual.stocking_stops),
        },
        refuel_hours: rates.read(plane, &REFUEL_TIME).unwrap_or(0.0),
        max_flight_hours: rates.read(plane, &MAX_FLIGHT_TIME),
        max_duty_hours: rates.read(plane, &MAX_DUTY_TIME),
        season_hours: rates.read(plane, &SEASON_HOURS),
        max_weekly_duty_hours: rates.read(plane, &MAX_WEEKLY_DUTY),
        hire: hire(plane),
        tariff: money::tariff(top, plane),
        fuel_capacity: fuel_capacity?,
        burn_lb_per_nmi: rates.pounds_per_mile?,
        cruise_knots: rates.knots?,
        reserve: reserve?,
        base_weight: base_weight?,
        max_weight: max_weight?,
    })
}

fn hire(plane: &Section) -> DateRange {
    let [from, until] = [FROM, UNTIL].map(|key| date(plane, &key));
    if let Some((from, until)) = from.zip(until).filter(|(from, until)| until < from) {
        let fault = Diagnostic::new(naming!(
            "{} is {until}, which is before {}, {from}",
            UNTIL,
            FROM
        ));
        plane.fault(
            UNTIL.name,
            fault.fix("correct one of the two dates, and check their years"),
        );
    }
    DateRange { from, until }
}

fn lands_on(plane: &Section) -> Vec<String> {
    let surfaces = plane.list(LANDS_ON.name);
    if surfaces.is_empty() && plane.value(LANDS_ON.name).is_some() {
        let fault = Diagnostic::new(Wording::about(&LANDS_ON, "names no surface"));
        plane.fault(
            LANDS_ON.name,
            fault.fix("write it like [\"runway\"], or leave it out"),
        );
    }
    surfaces.iter().map(|surface| name_key(surface)).collect()
}

fn moves_to(plane: &Section) -> Vec<BaseName> {
    let bases = plane.list(MOVES_TO.name);
    if bases.len() > MOST_MOVES {
        let fault = Wording::about(
            &MOVES_TO,
            format!("lists {} bases; the limit is {MOST_MOVES}", bases.len()),
        );
        plane.fault(
            MOVES_TO.name,
            Diagnostic::new(fault)
                .fix("leave out the least likely, or plan the season in two parts"),
        );
    }
    bases.into_iter().map(Some).collect()
}

/// `empty_weight` includes the reserve.
fn surface_limits(
    plane: &Section,
    empty_weight: Option<Mass>,
    max_weight: Option<Mass>,
) -> BTreeMap<String, Mass> {
    let mut limits = BTreeMap::new();
    let Some(written) = plane.value(MAX_WEIGHT_ON.name) else {
        return limits;
    };
    let Some(table) = written.get_ref().as_table() else {
        let fault = Diagnostic::new(Wording::about(
            &MAX_WEIGHT_ON,
            "must give a limit for each surface",
        ));
        plane.fault(
            MAX_WEIGHT_ON.name,
            fault.fix("write it like max_weight_on = { snow = \"12000 lb\" }"),
        );
        return limits;
    };
    for (surface, value) in table {
        let surface = name_key(surface.get_ref());
        let pounds = Rates::default().parse(&MAX_WEIGHT_ON, &plane.document.written(value));
        let checked = pounds.map(Mass::from_pounds).and_then(|limit| {
            let about = format!("the limit of {} on {}", shown(limit), quoted(&surface));
            if let Some(most) = max_weight.filter(|&most| limit > most).map(shown) {
                let fix = naming!(
                    "make {} the highest limit, and give only lower ones in {}",
                    MAX_WEIGHT,
                    MAX_WEIGHT_ON
                );
                return Err(
                    Diagnostic::new(naming!("{about} is above {}, {most}", MAX_WEIGHT)).fix(fix),
                );
            }
            if let Some(least) = empty_weight.filter(|&least| limit <= least).map(shown) {
                let fault = naming!(
                    "{about} is not above {} and the reserve, {least}",
                    BASE_WEIGHT
                );
                return Err(Diagnostic::new(fault)
                    .fix("write the whole weight at take-off, and check its unit"));
            }
            if limits.contains_key(&surface) {
                return Err(
                    Diagnostic::new(format!("{about} is the second on that surface"))
                        .fix("keep one"),
                );
            }
            Ok(limit)
        });
        match checked {
            Ok(limit) => _ = limits.insert(surface, limit),
            Err(fault) => plane
                .document
                .fault(Some(value.span()), fault.about_key(MAX_WEIGHT_ON.name)),
        }
    }
    limits
}
