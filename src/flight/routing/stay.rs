//! Every aircraft's stays in one list, and the pairs of them that a flight may join.

use crate::model::{Scenario, Stay};

#[derive(Clone, Copy, Debug)]
pub(crate) struct StayData {
    pub aircraft: usize,
    pub stay: Stay,
    /// Whether a plan may pass it over.
    pub is_optional: bool,
    /// Whether the aircraft's last stay is a later one at the same base.
    pub comes_back_last: bool,
    /// Arrivals less departures in any plan: -1 for the first, 1 for the last, and else 0. `None` if the aircraft never moves.
    pub balance: Option<i32>,
}

/// By aircraft, and then by stage.
pub(super) fn stays(scenario: &Scenario) -> Vec<StayData> {
    let mut all = Vec::new();
    for (index, aircraft, base) in scenario.fleet() {
        let own = scenario.stays(index);
        let last = own.len() - 1;
        let moves = own.iter().any(|stay| stay.depot != base);
        all.extend(own.iter().enumerate().map(|(place, &stay)| StayData {
            aircraft: index,
            stay,
            is_optional: moves && !aircraft.stays_at_every_base && place > 0 && place < last,
            comes_back_last: place < last && stay.depot == own[last].depot,
            balance: moves.then_some(i32::from(place == last) - i32::from(place == 0)),
        }));
    }
    all
}

/// Each stay with itself, and with each later one that only optional stays lie before.
pub(super) fn pairs(stays: &[StayData]) -> Vec<[usize; 2]> {
    let mut pairs = Vec::new();
    for (from, stay) in stays.iter().enumerate() {
        pairs.push([from, from]);
        let later = (from + 1..stays.len())
            .take_while(|&to| stays[to].aircraft == stay.aircraft && stay.balance.is_some());
        for to in later {
            pairs.push([from, to]);
            if !stays[to].is_optional {
                break;
            }
        }
    }
    pairs
}
