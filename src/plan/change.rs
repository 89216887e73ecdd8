//! How the flights of two plans for the same points differ.

use super::{Flight, Plan};
use crate::model::Site;

/// One visit that is flown differently, or in only one of the plans.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Change<'a> {
    pub point: &'a Site,
    pub before: Option<&'a Flight>,
    pub after: Option<&'a Flight>,
}

/// With the same load on every leg, a flight and its reverse are one.
fn is_same(old: &Flight, new: &Flight) -> bool {
    let is_reverse = || {
        old.legs
            .iter()
            .map(|leg| (&leg.to.name, leg.payload))
            .eq(new
                .legs
                .iter()
                .rev()
                .map(|leg| (&leg.from.name, leg.payload)))
    };
    old.is_like(new) || (old.aircraft_name() == new.aircraft_name() && is_reverse())
}

pub(crate) fn changes<'a>(before: &'a Plan, after: &'a Plan) -> Vec<Change<'a>> {
    let mut changes = Vec::new();
    for point in before.scenario.points.iter() {
        let mut gone = before.flights_to(point);
        let mut fresh = Vec::new();
        for new in after.flights_to(point) {
            match gone.iter().position(|old| is_same(old, new)) {
                Some(kept) => _ = gone.remove(kept),
                None => fresh.push(new),
            }
        }
        let pairs = 0..gone.len().max(fresh.len());
        changes.extend(pairs.map(|index| Change {
            point,
            before: gone.get(index).copied(),
            after: fresh.get(index).copied(),
        }));
    }
    changes
}
