//! What each flight brings to a cache and takes from it, in the order of flying.

use super::Flight;
use crate::flight::{Ledger, Movement};
use crate::model::Scenario;
use crate::units::Mass;

/// One flight's line in a cache's ledger.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub flight: usize,
    pub day: Option<usize>,
    pub movement: Movement,
    pub drums_opened: u64,
    /// After the flight.
    pub left: Mass,
}

/// The stock after `flights`, and for each cache a line for each flight that touches it. A station has no lines.
pub(super) fn enter_all<'a>(
    scenario: &Scenario,
    flights: impl Iterator<Item = &'a Flight>,
) -> (Ledger, Vec<Vec<Entry>>) {
    let drum = scenario.settings.drum.fuel;
    let mut ledger = Ledger::opening(scenario);
    let mut lines = vec![Vec::new(); scenario.caches.len()];
    for flight in flights {
        for &movement in &flight.movements {
            let stock = &mut ledger[movement.cache];
            let drums_opened = stock.drums_opened_by(movement.drawn, drum);
            stock.enter(&movement);
            if !scenario.caches[movement.cache].has_bulk_fuel() {
                lines[movement.cache].push(Entry {
                    flight: flight.number,
                    day: flight.day,
                    movement,
                    drums_opened,
                    left: stock.left(),
                });
            }
        }
    }
    (ledger, lines)
}
