//! The limits that a plan can break, and the rules that hold for a flight as a whole.

use std::sync::Arc;

use super::{DateFault, Flight, Leg};
use crate::keys::{Key, MAX_DRUMS, MAX_POINTS, MAX_STOPS, STOCKING_STOPS};
use crate::model::{Role, Scenario, Site, When, within};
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
        key: &'static Key,
        limit: u64,
    },
    CannotLand {
        aircraft: String,
        at: Arc<Site>,
    },
    /// The flight leaves another base than the one that its point must be served from.
    WrongSupplyBase {
        point: Arc<Site>,
        base: String,
    },
    /// In the order of flying, the aircraft is elsewhere.
    NotThere {
        flight: usize,
        aircraft: String,
        leaves: Arc<Site>,
        is_at: Arc<Site>,
    },
    /// The base is not among those still ahead in the aircraft's list.
    NotOnList {
        aircraft: String,
        base: Arc<Site>,
    },
    EndsElsewhere {
        aircraft: String,
        is_at: Arc<Site>,
    },
    /// In the order of flying, a pull-out comes before the last put-in.
    PullsOutEarly {
        flight: usize,
        put_in: usize,
    },
    BreaksDate {
        flight: usize,
        when: When,
        fault: DateFault,
    },
    /// A put-in is locked, and no plan gets the camp out again.
    NoPullOut,
    CargoOnAMove,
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
    /// By a log, more fuel was taken from a cache than it had.
    Overdrawn {
        lacking: Mass,
    },
    /// In the order of flying, a flight comes before the drums that it needs.
    FindsEmpty {
        flight: usize,
        cache: Arc<Site>,
        lacking: Mass,
    },
}

/// A sign of a bug in a search. The plan itself has passed the evaluator, and can be flown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SolverFault {
    /// The search's best plan could not be flown, or was worse than it claimed.
    PlanRefused,
    BoundAbovePlan,
}

pub(super) fn broken_rules(scenario: &Scenario, flight: &Flight) -> Vec<FaultKind> {
    let mut faults = [too_long(flight), too_many(flight)].concat();
    if flight
        .points()
        .any(|point| point.team != flight.point().team)
    {
        faults.push(FaultKind::MixedTeams);
    }
    if flight.cargo().is_some() && flight.is_move() {
        faults.push(FaultKind::CargoOnAMove);
    }
    faults.extend(wrong_calls(scenario, flight));
    for Leg { to: point, .. } in flight
        .legs
        .iter()
        .filter(|leg| leg.to.role == Role::Research)
    {
        if let Some(base) = scenario
            .supply_base(point)
            .filter(|_| !scenario.may_serve(flight.base(), point))
        {
            faults.push(FaultKind::WrongSupplyBase {
                point: Arc::clone(point),
                base: base.clone(),
            });
        }
    }
    if let Some((cache, _)) = flight.delivery()
        && let Some((source, _)) = flight
            .draws()
            .find(|(source, _)| !scenario.may_supply(source, cache))
    {
        faults.push(FaultKind::WrongSource(Arc::clone(source)));
    }
    faults
}

fn too_long(flight: &Flight) -> Vec<FaultKind> {
    let aircraft = flight.aircraft();
    let passed = |hours: f64, limit: Option<f64>| limit.filter(|_| !within(hours, limit));
    let mut faults = Vec::new();
    if let Some(limit) = passed(flight.hours(), aircraft.max_flight_hours) {
        faults.push(FaultKind::TooLong {
            hours: flight.hours(),
            limit,
        });
    }
    if let Some(limit) = passed(flight.duty_hours, aircraft.max_duty_hours) {
        faults.push(FaultKind::OverDuty {
            hours: flight.duty_hours,
            limit,
        });
    }
    faults
}

fn too_many(flight: &Flight) -> Vec<FaultKind> {
    let aircraft = flight.aircraft();
    let mut faults = Vec::new();
    let mut limit = |noun, count: u64, key, limit: u64| {
        if count > limit {
            faults.push(FaultKind::TooMany {
                noun,
                count,
                key,
                limit,
            });
        }
    };
    limit(
        "point",
        flight.points().count() as u64,
        &MAX_POINTS,
        aircraft.calls.points as u64,
    );
    let runs_of_stops = flight.legs[1..].split(|leg| leg.draw.is_none());
    let stops_in_a_row = runs_of_stops.map(<[_]>::len).max().unwrap_or(0) as u64;
    match flight.delivery() {
        Some((_, drums)) => {
            limit(
                "stop",
                stops_in_a_row,
                &STOCKING_STOPS,
                aircraft.calls.stocking_stops as u64,
            );
            limit(
                "drum",
                drums,
                &MAX_DRUMS,
                aircraft.max_drums.unwrap_or(u64::MAX),
            );
        }
        None => limit(
            "stop",
            stops_in_a_row,
            &MAX_STOPS,
            aircraft.calls.stops as u64,
        ),
    }
    faults
}

/// Calls at either base, second calls at a point, and calls where the aircraft may not land.
fn wrong_calls(scenario: &Scenario, flight: &Flight) -> Vec<FaultKind> {
    let aircraft = flight.aircraft();
    let calls: Vec<&Arc<Site>> = flight.legs[1..].iter().map(|leg| &leg.from).collect();
    let mut faults = Vec::new();
    for (index, &site) in calls.iter().enumerate() {
        let is_repeat = calls[..index]
            .iter()
            .any(|earlier| earlier.name == site.name);
        if [flight.base(), flight.end()]
            .iter()
            .any(|base| base.name == site.name)
            || (is_repeat && site.role == Role::Research)
        {
            faults.push(FaultKind::CallsTwice(Arc::clone(site)));
        } else if !is_repeat && !scenario.can_land(aircraft, site) {
            faults.push(FaultKind::CannotLand {
                aircraft: aircraft.name.clone(),
                at: Arc::clone(site),
            });
        }
    }
    faults
}
