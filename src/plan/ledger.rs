//! What each flight and delivery brings to a cache and takes from it, in the order of flying.

use jiff::civil::Date;

use super::Flight;
use crate::flight::{Ledger, Movement};
use crate::model::Scenario;
use crate::units::Mass;

/// One line in a cache's ledger.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    /// The flight's number and day. A delivery has those of the last flight before it, or 0 and none.
    pub flight: usize,
    pub day: Option<usize>,
    /// Set for a delivery.
    pub arrival: Option<Date>,
    pub date: Option<Date>,
    pub movement: Movement,
    pub drums_opened: u64,
    /// After it.
    pub left: Mass,
}

impl Entry {
    /// `None` for a delivery.
    pub fn own_flight(&self) -> Option<usize> {
        self.arrival.is_none().then_some(self.flight)
    }
}

/// The stock after `flights`, and for each cache a line for each flight or delivery that touches it. A station has no lines.
pub(super) fn enter_all<'a>(
    scenario: &Scenario,
    flights: impl Iterator<Item = &'a Flight>,
) -> (Ledger, Vec<Vec<Entry>>) {
    let mut ledger = Ledger::opening(scenario);
    let mut lines = vec![Vec::new(); scenario.caches.len()];
    let mut enter = |flight: Option<&Flight>, arrival: Option<Date>, movement: Movement| {
        let stock = &mut ledger[movement.cache];
        let drums_opened = stock.drums_opened_by(movement.drawn, scenario.settings.drum.fuel);
        stock.enter(&movement);
        if !scenario.caches[movement.cache].has_bulk_fuel() {
            lines[movement.cache].push(Entry {
                flight: flight.map_or(0, Flight::number),
                day: flight.and_then(|flight| flight.day),
                arrival,
                date: arrival.or(flight.and_then(|flight| flight.date)),
                movement,
                drums_opened,
                left: stock.left(),
            });
        }
    };
    let mut due = scenario.deliveries_due().peekable();
    let mut last = None;
    for next in flights.map(Some).chain([None]) {
        while let Some((cache, delivery)) = due
            .next_if(|(_, delivery)| next.is_none_or(|flight| Some(delivery.date) <= flight.date))
        {
            enter(
                last,
                Some(delivery.date),
                Movement::arrival(scenario, cache, delivery.drums),
            );
        }
        for &movement in next.iter().flat_map(|flight| &flight.movements) {
            enter(next, None, movement);
        }
        last = next;
    }
    (ledger, lines)
}
