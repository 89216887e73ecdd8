//! Which booked flights a log has flown.

use std::collections::HashMap;

use crate::model::{CurrentPlan, FlightReport, Issue, LogEntry, Scenario};

pub(in crate::input::flights) fn is_flown(issue: &Issue, entries: &[LogEntry]) -> bool {
    let flown = entries.iter().filter(|entry| !entry.is_withdrawn);
    flown
        .filter_map(|entry| entry.history.issue.as_ref())
        .any(|other| other.is_same(issue))
}

/// An entry that was written by hand becomes the booking with its id, or else the first with its calls.
pub(super) fn take_off_flown(
    scenario: &Scenario,
    plan: &mut CurrentPlan,
    entries: &mut [LogEntry],
) {
    let mut is_done = vec![false; plan.bookings.len()];
    let mut by_label = HashMap::new();
    let mut by_id = HashMap::new();
    let mut by_route: HashMap<String, Vec<usize>> = HashMap::new();
    for (index, booking) in plan.bookings.iter_mut().enumerate().rev() {
        let route = scenario.route_digest(&FlightReport::of(&booking.itinerary));
        if booking.issue.route.is_empty() {
            (booking.issue.route, booking.issue.end) =
                (route.clone(), scenario.end_digest(booking.itinerary.to));
        }
        by_label.insert(booking.issue.label.clone(), index);
        by_id.insert(booking.issue.id, index);
        by_route.entry(route).or_default().push(index);
    }
    let mut by_hand = Vec::new();
    for entry in entries
        .iter_mut()
        .filter(|entry| !entry.is_withdrawn && entry.history.twin_of.is_none())
    {
        let Some(report) = entry.flight() else {
            continue;
        };
        let booked = entry.history.issue.as_ref().and_then(|issue| {
            let with_id = by_id.get(&issue.id).filter(|&&index| {
                let booking = &plan.bookings[index];
                let is_like =
                    issue.route.is_empty() && scenario.route_digest(report) == booking.issue.route;
                booking.issue.is_same(issue)
                    || (issue.id > 0 && is_like)
                    || (issue.label.is_empty() && booking.itinerary.aircraft == report.aircraft)
            });
            by_label.get(&issue.label).or(with_id).copied()
        });
        match booked {
            Some(index) => {
                is_done[index] = true;
                entry.history.issue = Some(plan.bookings[index].issue.clone());
            }
            None if entry.history.issue.is_none() && !entry.is_carried => by_hand.push(entry),
            None => {}
        }
    }
    for entry in by_hand {
        let like = entry
            .flight()
            .and_then(|report| by_route.get_mut(&scenario.route_digest(report)));
        if let Some(index) =
            like.and_then(|like| std::iter::from_fn(|| like.pop()).find(|&index| !is_done[index]))
        {
            is_done[index] = true;
            entry.history.issue = Some(plan.bookings[index].issue.clone());
        }
    }
    let mut is_done = is_done.into_iter();
    plan.bookings.retain(|_| is_done.next() == Some(false));
}
