//! From the places that a row lists to a flight: its bases, and what it does at each call.

use super::cargo::load_camp;
use super::figures::check_draws;
use crate::error::{Diagnostic, quoted};
use crate::model::{Call, Depot, FlightReport, Flown, Itinerary, Scenario};
use crate::units::Mass;

/// The first and last of the places are its bases, if both are bases of an aircraft that moves. Otherwise it is a round trip from where it `is_at`.
pub(super) fn planned_route(scenario: &Scenario, report: &FlightReport, is_at: Depot) -> Itinerary {
    let versions =
        [scenario, scenario.as_it_opened()].map(|scenario| scenario.aircraft(report.aircraft));
    let is_base = |depot: Depot| {
        let mut bases = versions
            .iter()
            .filter(|aircraft| aircraft.may_move())
            .flat_map(|aircraft| aircraft.bases());
        bases.any(|base| scenario.depot_called(base) == Some(depot))
    };
    let [from, to] = match report.places[..] {
        [Call::Refuel(from), .., Call::Refuel(to)]
            if is_base(from) && is_base(to) && (from == to || report.drums == 0) =>
        {
            [from, to]
        }
        _ => [is_at; 2],
    };
    between(report, &report.places, [from, to])
}

fn between(report: &FlightReport, places: &[Call], [from, to]: [Depot; 2]) -> Itinerary {
    let calls = places.strip_prefix(&[Call::Refuel(from)]).unwrap_or(places);
    let calls = calls.strip_suffix(&[Call::Refuel(to)]).unwrap_or(calls);
    Itinerary {
        aircraft: report.aircraft,
        from,
        to,
        calls: calls.to_vec(),
        ..Itinerary::default()
    }
}

/// A flight of a plan, which must be for something.
pub(super) fn planned(
    scenario: &Scenario,
    report: &FlightReport,
    is_at: Depot,
) -> Result<Itinerary, Diagnostic> {
    with_purpose(scenario, report, planned_route(scenario, report, is_at))
}

/// A flight of one of our own plans, whose rows always name both bases.
pub(super) fn booked(
    scenario: &Scenario,
    report: &FlightReport,
    is_at: Depot,
) -> Result<Itinerary, Diagnostic> {
    match report.places[..] {
        [Call::Refuel(from), .., Call::Refuel(to)] => with_purpose(
            scenario,
            report,
            between(report, &report.places, [from, to]),
        ),
        _ => planned(scenario, report, is_at),
    }
}

fn with_purpose(
    scenario: &Scenario,
    report: &FlightReport,
    mut flight: Itinerary,
) -> Result<Itinerary, Diagnostic> {
    if load_camp(scenario, &mut flight, report)? > Mass::ZERO {
        return Err(
            Diagnostic::new("the flight has both a put-in and a pull-out load")
                .fix("give each load a flight of its own"),
        );
    }
    let has_points = flight.points().next().is_some() || flight.cargo().is_some();
    Err(match (report.drums, farthest_cache(scenario, &flight)) {
        (0, _) if has_points || flight.is_move() => return Ok(flight),
        (drums @ 1.., Some((at, cache))) if !has_points => {
            flight.calls[at] = Call::Deliver {
                cache,
                drums: drums.unsigned_abs(),
            };
            return Ok(flight);
        }
        (0, _) => Diagnostic::new("the flight calls at no research point")
            .fix("name one, or for a stocking flight write its load in a column headed drums"),
        (drums @ ..0, _) => Diagnostic::new(format!("\"{drums}\" is not a count of drums"))
            .fix("write a whole number above 0"),
        _ => Diagnostic::new("a flight with drums must call at a cache, and at no research point")
            .fix("clear its drums, or give the stocking a row of its own"),
    })
}

/// The bases and calls of a logged flight. It may have ended anywhere.
fn flown_route(scenario: &Scenario, report: &FlightReport, is_at: Depot) -> Itinerary {
    let mut places = report.places.clone();
    if let Some(first @ Call::Point(_)) = places.first_mut()
        && first
            .point_or_camp()
            .and_then(|point| scenario.landing_at(point))
            .is_some_and(|landing| Some(landing) == is_at)
    {
        *first = Call::Refuel(is_at);
    }
    let route = planned_route(scenario, report, is_at);
    let starts_there = places.len() > 1 && places[0] == Call::Refuel(is_at);
    let from = if starts_there { is_at } else { route.from };
    let is_stocked =
        |to: Depot| report.drums != 0 && !scenario.depot(to).has_bulk_fuel() && to != from;
    match places.last() {
        Some(&Call::Refuel(to)) if report.has_stayed && is_stocked(to) => {
            places.push(Call::Refuel(to));
            between(report, &places, [from, to])
        }
        Some(&Call::Refuel(to)) if report.has_stayed || (starts_there && !is_stocked(to)) => {
            between(report, &places, [from, to])
        }
        Some(&Call::Point(point)) if report.has_stayed => {
            between(report, &places, [from, scenario.landing_at(point)])
        }
        _ => route,
    }
}

/// A flight as it went. It may have turned back, have flown over a call, or have taken drums away.
pub(super) fn flown(
    scenario: &Scenario,
    report: &FlightReport,
    is_at: Depot,
) -> Result<Flown, Diagnostic> {
    let mut itinerary = flown_route(scenario, report, is_at);
    let has_base = itinerary.calls.first() != report.places.first();
    let over: Vec<usize> = report
        .over
        .iter()
        .filter_map(|index| index.checked_sub(has_base.into()))
        .filter(|&index| index < itinerary.calls.len())
        .collect();
    let is_over_camp = |&index: &usize| scenario.site_of(itinerary.calls[index]).is_camp();
    let back_haul = if over.iter().any(is_over_camp) {
        Mass::ZERO
    } else {
        load_camp(scenario, &mut itinerary, report)?
    };

    itinerary.loads.clone_from(&report.draws);
    // The last leg of a flight that stayed where it called is not flown.
    let is_parked = itinerary.calls.last().is_some_and(|&last| {
        report.has_stayed
            && scenario.site_of(last).position == scenario.depot(itinerary.to).position
    });
    if is_parked && itinerary.loads.len() == itinerary.calls.len() {
        itinerary.loads.push(Mass::ZERO);
    }
    check_draws(&itinerary.loads, itinerary.calls.len() + 1)?;
    for &index in &over {
        if let Some(load) = itinerary.loads.get_mut(index + 1) {
            *load = Mass::ZERO;
        }
    }
    let at_point = itinerary
        .legs()
        .zip(&itinerary.loads)
        .find(|((from, _), load)| from.depot().is_none() && **load > Mass::ZERO);
    if let Some(((point, _), _)) = at_point {
        let fault = Diagnostic::new(format!(
            "fuel is drawn at {}, which has no fuel",
            quoted(&scenario.site_of(point).name)
        ));
        return Err(
            fault.fix("write the draws in the order of the calls, with 0 for each research point")
        );
    }

    let mut taken_back = None;
    if report.drums != 0 {
        let is_plain = |&(_, cache): &(usize, usize)| {
            itinerary.points().next().is_none()
                || drum_caches(scenario, &itinerary).all(|(_, other)| other == cache)
        };
        let (at, cache) = farthest_cache(scenario, &itinerary).filter(is_plain).ok_or_else(|| {
            Diagnostic::new("it is not clear which cache the drums are for").fix("give the drums a row of their own, with that cache under Calls, or write 0 if none was left")
        })?;
        let drums = report.drums.unsigned_abs();
        match report.drums {
            _ if over.contains(&at) => {}
            1.. => itinerary.calls[at] = Call::Deliver { cache, drums },
            _ => taken_back = Some((cache, drums)),
        }
    }
    Ok(Flown {
        itinerary,
        over,
        taken_back,
        back_haul,
    })
}

/// Each call at a cache that keeps drums: its index, and the cache.
fn drum_caches(
    scenario: &Scenario,
    flight: &Itinerary,
) -> impl DoubleEndedIterator<Item = (usize, usize)> {
    let caches = flight
        .calls
        .iter()
        .enumerate()
        .filter_map(|(at, call)| Some((at, call.depot()??)));
    caches.filter(|&(_, cache)| !scenario.caches[cache].has_bulk_fuel())
}

/// A stocking flight takes fuel only nearer to home than where it is bound, so it is for its farthest cache.
fn farthest_cache(scenario: &Scenario, flight: &Itinerary) -> Option<(usize, usize)> {
    let from_home = |cache: usize| {
        scenario
            .distance_from_home(&scenario.caches[cache])
            .metres()
    };
    drum_caches(scenario, flight)
        .rev()
        .max_by(|a, b| from_home(a.1).total_cmp(&from_home(b.1)))
}
