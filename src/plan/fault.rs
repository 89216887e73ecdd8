//! The limits that a plan can break, and the rules that hold for a flight as a whole.

use std::sync::Arc;

use super::Flight;
use crate::model::{Role, Scenario, Site, within};
use crate::units::Mass;

/// A limit that a plan breaks, and the research point, cache or base that it concerns.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub site: Arc<Site>,
    pub kind: FaultKind,
}

/// Times are in hours.
#[derive(Clone, Debug)]
pub(crate) enum FaultKind {
    /// A leg would burn into the reserve.
    Short {
        from: Arc<Site>,
        to: Arc<Site>,
        shortfall: Mass,
    },
    /// A take-off is over the weight limit, or with more fuel than the tanks hold.
    Overloaded {
        at: Arc<Site>,
        excess: Mass,
    },
    TooLong {
        hours: f64,
        limit: f64,
    },
    OverDuty {
        hours: f64,
        limit: f64,
    },
    OverSeason {
        aircraft: String,
        hours: f64,
        limit: f64,
    },
    /// Of points, stops in a row or drums, with the key that sets the limit.
    TooMany {
        noun: &'static str,
        count: u64,
        key: &'static str,
        limit: u64,
    },
    CannotLand {
        aircraft: String,
        at: Arc<Site>,
    },
    MixedTeams,
    CallsTwice(Arc<Site>),
    /// A stocking flight takes fuel or drums at a cache that is no nearer to home than the one that it stocks.
    WrongSource(Arc<Site>),
    /// A cache needs drums that it does not get. `can_be_stocked` if some flight could bring them.
    OutOfStock {
        drums: u64,
        fuel: Mass,
        can_be_stocked: bool,
    },
    /// In the order of flying, a flight comes before the drums that it needs.
    FindsEmpty {
        flight: usize,
        cache: Arc<Site>,
        lacking: Mass,
    },
}

pub(super) fn broken_rules(scenario: &Scenario, flight: &Flight) -> Vec<FaultKind> {
    let (aircraft, mut faults) = (flight.aircraft(), Vec::new());
    let over = |hours: f64, limit: Option<f64>| limit.filter(|_| !within(hours, limit)).map(|limit| (hours, limit));
    faults.extend(
        over(flight.hours(), aircraft.max_flight_hours).map(|(hours, limit)| FaultKind::TooLong { hours, limit }),
    );
    faults.extend(
        over(flight.duty_hours, aircraft.max_duty_hours).map(|(hours, limit)| FaultKind::OverDuty { hours, limit }),
    );

    let calls = &flight.legs[1..];
    let in_a_row = calls.split(|leg| leg.draw.is_none()).map(<[_]>::len).max().unwrap_or(0);
    let (stops_key, stops) = if flight.delivery.is_some() {
        ("stocking_stops", aircraft.calls.stocking_stops)
    } else {
        ("max_stops", aircraft.calls.stops)
    };
    let counts = [
        ("point", flight.points().count() as u64, "max_points", aircraft.calls.points as u64),
        ("stop", in_a_row as u64, stops_key, stops as u64),
        (
            "drum",
            flight.delivery.as_ref().map_or(0, |(_, drums)| *drums),
            "max_drums",
            aircraft.max_drums.unwrap_or(u64::MAX),
        ),
    ];
    let too_many = counts.into_iter().filter(|(_, count, _, limit)| count > limit);
    faults.extend(too_many.map(|(noun, count, key, limit)| FaultKind::TooMany { noun, count, key, limit }));
    if flight.points().any(|point| point.team != flight.point().team) {
        faults.push(FaultKind::MixedTeams);
    }

    for (index, site) in calls.iter().map(|leg| &leg.from).enumerate() {
        let is_repeat = calls[..index].iter().any(|leg| leg.from.name == site.name);
        if site.name == flight.base().name || (is_repeat && site.role == Role::Research) {
            faults.push(FaultKind::CallsTwice(Arc::clone(site)));
        } else if !is_repeat && !scenario.can_land(aircraft, site) {
            faults.push(FaultKind::CannotLand { aircraft: aircraft.name.clone(), at: Arc::clone(site) });
        }
    }
    if let Some((cache, _)) = &flight.delivery {
        let wrong = flight.draws().find(|(source, _)| !scenario.may_supply(source, cache));
        faults.extend(wrong.map(|(source, _)| FaultKind::WrongSource(Arc::clone(source))));
    }
    faults
}
