//! Which flights of a plan are those of the current plan, and what has changed.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::{Flight, Plan};
use crate::model::{Booking, FlightReport, Issue, Itinerary, Scenario};

/// How one flight differs from the current plan.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Revision<'a> {
    New(&'a Flight),
    Dropped(&'a Booking),
    /// To another place in its aircraft's order, or to a day with other flights.
    Moved(&'a Flight),
    /// With other drums or cargo.
    Altered(&'a Booking, &'a Flight),
}

impl Revision<'_> {
    pub fn id(self) -> usize {
        match self {
            Self::Dropped(booking) => booking.issue.id,
            Self::New(flight) | Self::Moved(flight) | Self::Altered(_, flight) => flight.id,
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::New(_) => "new",
            Self::Dropped(_) => "dropped",
            Self::Moved(_) => "moved",
            Self::Altered(..) => "altered",
        }
    }
}

impl Scenario {
    pub(crate) fn bookings(&self) -> &[Booking] {
        self.current_plan().map_or(&[], |plan| &plan.bookings)
    }

    /// Each booking in the terms of the rest of the season. `None` for one whose sites are done or out of use.
    pub(super) fn booked_flights(&self) -> Vec<Option<Itinerary>> {
        let is_dated = self.is_dated();
        let in_rest = |booking: &Booking| {
            Some(Itinerary {
                date: booking.date.filter(|_| is_dated),
                ..self.same_route(self.as_it_opened(), &booking.itinerary)?
            })
        };
        self.bookings().iter().map(in_rest).collect()
    }
}

/// A flight keeps a booking with its aircraft and its calls: one with the same lock and loads, if there is any.
pub(super) fn find_bookings(scenario: &Scenario, flights: &mut [Flight]) {
    let booked = scenario.booked_flights();
    let mut by_route: HashMap<Itinerary, Vec<(usize, &Itinerary)>> = HashMap::new();
    for (index, flight) in booked
        .iter()
        .enumerate()
        .filter_map(|(index, flight)| Some((index, flight.as_ref()?)))
    {
        by_route
            .entry(flight.route())
            .or_default()
            .push((index, flight));
    }
    let likenesses: [fn(&Itinerary, &Itinerary) -> bool; 4] = [
        |a, b| a.is_locked == b.is_locked && a.calls == b.calls && a.date == b.date,
        |a, b| a.is_locked == b.is_locked && a.calls == b.calls,
        |a, b| a.calls == b.calls,
        |_, _| true,
    ];
    for is_like in likenesses.iter().filter(|_| !booked.is_empty()) {
        for flight in flights.iter_mut().filter(|flight| flight.booking.is_none()) {
            flight.booking = by_route
                .get_mut(&flight.itinerary.route())
                .and_then(|like| {
                    let place = like
                        .iter()
                        .position(|(_, booked)| is_like(booked, &flight.itinerary))?;
                    Some(like.remove(place).0)
                });
        }
    }
}

/// A new flight takes the next id that has never been used. `flights` are in the order of flying.
pub(super) fn give_ids(scenario: &Scenario, flights: &mut [Flight]) {
    let mut next = scenario.log.as_ref().map_or(1, |log| log.next_id);
    for flight in flights {
        let kept = flight
            .booking
            .map(|booking| scenario.bookings()[booking].issue.id);
        flight.id = kept.filter(|&id| id > 0).unwrap_or_else(|| {
            next += 1;
            next - 1
        });
    }
}

impl Plan {
    /// Its flights as the next current plan, in the terms of the season as it opened.
    pub(crate) fn to_bookings(&self, fingerprint: &str) -> Vec<Booking> {
        let opening = self.scenario.as_it_opened();
        let booking = |flight: &Flight| {
            let itinerary = Itinerary {
                loads: flight
                    .legs
                    .iter()
                    .map(|leg| leg.draw.unwrap_or_default())
                    .collect(),
                date: None,
                ..opening.same_route(&self.scenario, &flight.itinerary)?
            };
            let issue = match flight.booking {
                Some(booking) => Issue {
                    id: flight.id,
                    ..self.scenario.bookings()[booking].issue.clone()
                },
                None => Issue {
                    id: flight.id,
                    label: format!("{fingerprint} flight {}", flight.number),
                    route: opening.route_digest(&FlightReport::of(&itinerary)),
                    end: opening.end_digest(itinerary.to),
                },
            };
            Some(Booking {
                issue,
                itinerary,
                day: flight.day,
                date: flight.date,
            })
        };
        self.in_order().filter_map(booking).collect()
    }

    /// Above every id that has been issued, its own too.
    pub(crate) fn next_id(&self) -> usize {
        let before = self.scenario.log.as_ref().map_or(1, |log| log.next_id);
        self.in_order()
            .map(|flight| flight.id + 1)
            .fold(before, usize::max)
    }

    /// In the order of their ids. `None` where there is no current plan.
    pub(crate) fn revisions(&self) -> Option<Vec<Revision<'_>>> {
        let bookings = &self.scenario.current_plan()?.bookings;
        let moved = self.moved_flights(bookings);
        let kept: HashSet<usize> = self
            .in_order()
            .filter_map(|flight| flight.booking)
            .collect();
        let amounts = |flight: &Itinerary| {
            (
                flight.delivery().map(|(_, drums)| drums),
                flight.cargo().map(|cargo| cargo.load.pounds().round()),
            )
        };
        let of_flights = self.in_order().filter_map(|flight| {
            match flight.booking.map(|index| &bookings[index]) {
                None => Some(Revision::New(flight)),
                Some(booking) if amounts(&booking.itinerary) != amounts(&flight.itinerary) => {
                    Some(Revision::Altered(booking, flight))
                }
                Some(_) => moved
                    .contains(&flight.number)
                    .then_some(Revision::Moved(flight)),
            }
        });
        let dropped = (0..bookings.len()).filter(|index| !kept.contains(index));
        let mut revisions: Vec<Revision> = dropped
            .map(|index| Revision::Dropped(&bookings[index]))
            .chain(of_flights)
            .collect();
        revisions.sort_by_key(|revision| revision.id());
        Some(revisions)
    }

    /// Their numbers. A day that only slides, with all its flights, is no change.
    fn moved_flights(&self, bookings: &[Booking]) -> HashSet<usize> {
        let mut by_aircraft: BTreeMap<usize, Vec<(usize, &Flight)>> = BTreeMap::new();
        for flight in self.in_order() {
            by_aircraft
                .entry(flight.aircraft_index())
                .or_default()
                .extend(flight.booking.map(|booking| (booking, flight)));
        }
        let mut moved = HashSet::new();
        for kept in by_aircraft.values() {
            let in_order =
                longest_rising(&Vec::from_iter(kept.iter().map(|&(booking, _)| booking)));
            let mut last: Option<[Option<usize>; 2]> = None;
            for (&(booking, flight), is_in_order) in kept.iter().zip(in_order) {
                let days = [bookings[booking].day, flight.day];
                let shares_as_before = days[0].is_none()
                    || last.is_none_or(|last| (last[0] == days[0]) == (last[1] == days[1]));
                if is_in_order && shares_as_before {
                    last = Some(days);
                } else {
                    moved.insert(flight.number);
                }
            }
        }
        moved
    }
}

/// For each of `values`, whether it is in a longest rising subsequence.
fn longest_rising(values: &[usize]) -> Vec<bool> {
    let mut ends: Vec<usize> = Vec::new();
    let mut previous = vec![None; values.len()];
    for (index, &value) in values.iter().enumerate() {
        let length = ends.partition_point(|&end| values[end] < value);
        previous[index] = length.checked_sub(1).map(|shorter| ends[shorter]);
        ends.resize(ends.len().max(length + 1), index);
        ends[length] = index;
    }
    let mut is_in = vec![false; values.len()];
    for index in std::iter::successors(ends.last().copied(), |&index| previous[index]) {
        is_in[index] = true;
    }
    is_in
}
