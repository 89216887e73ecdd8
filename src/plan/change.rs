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

pub(crate) fn changes<'a>(before: &'a Plan, after: &'a Plan) -> Vec<Change<'a>> {
    let mut changes = Vec::new();
    for point in before.scenario.points.iter() {
        let payloads = before.scenario.payloads(point);
        let same = |old: &Flight, new: &Flight| {
            let [outbound, inbound] = old.stop_names();
            new.stop_names() == [outbound, inbound]
                || (payloads.out == payloads.back && new.stop_names() == [inbound, outbound])
        };
        let mut gone: Vec<&Flight> = before.flights_to(point).iter().collect();
        let mut fresh = Vec::new();
        for new in after.flights_to(point) {
            match gone.iter().position(|old| same(old, new)) {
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
