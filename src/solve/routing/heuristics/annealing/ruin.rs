//! Takes a string of visits out of each of a few flights that lie near each other: the adjacent string removal of
//! Christiaens and Vanden Berghe (2020).

use super::Annealing;
use crate::chance::Draw;
use crate::measure::Cost;

/// The visits that one step removes on average, and the most from one flight.
const MEAN_REMOVED: f64 = 10.0;
const LONGEST_STRING: f64 = 10.0;
/// What is left of a flight is kept only if it costs under this much more than the whole did.
const DEARER: Cost = Cost::new(1.0);

impl Annealing<'_> {
    /// Returns the visits that it took out.
    pub(super) fn ruin(&mut self) -> Vec<usize> {
        let visit_count = self.visits.count();
        let visits_per_flight =
            (visit_count - self.left_out.len()) as f64 / self.state.flight_count().max(1) as f64;
        let longest_string = visits_per_flight.clamp(1.0, LONGEST_STRING);
        let mean_removed = MEAN_REMOVED.min(visit_count as f64 / 3.0 + 1.0);
        let most_strings = 4.0 * mean_removed / (1.0 + longest_string) - 1.0;
        let strings = (1.0 + self.random.f64() * most_strings) as usize;

        let centre = self.visits.point(self.random.index(visit_count));
        let mut removed = Vec::new();
        for &visit in &self.visits.near[centre] {
            if self.state.changed.len() >= strings {
                break;
            }
            let is_whole =
                |slot: &usize| self.state.changed.iter().all(|(ruined, _)| ruined != slot);
            if let Some(slot) = self.state.slot_of[visit].filter(is_whole) {
                self.remove_string(slot, visit, longest_string, &mut removed);
            }
        }
        removed
    }

    /// Takes a string that holds `visit` out of the trip in `slot`.
    fn remove_string(
        &mut self,
        slot: usize,
        visit: usize,
        longest_string: f64,
        removed: &mut Vec<usize>,
    ) {
        let trip = &self.state.trips[slot];
        let mut kept = trip.visits.clone();
        let longest = longest_string.min(kept.len() as f64).ceil();
        let length = (1 + (self.random.f64() * longest) as usize).min(kept.len());

        // Half the time some visits in the middle of the string stay.
        let is_split = length > 1 && length < kept.len() && self.random.bool();
        let spared = if is_split {
            self.random.between(1, kept.len() - length)
        } else {
            0
        };
        let span = length + spared;
        let position = kept.iter().position(|&other| other == visit).unwrap_or(0);
        let start = self.random.between(
            (position + 1).saturating_sub(span),
            position.min(kept.len() - span),
        );
        let before_spared = if is_split {
            self.random.between(1, length - 1)
        } else {
            length
        };
        removed.extend(kept.drain(start + before_spared + spared..start + span));
        removed.extend(kept.drain(start..start + before_spared));

        let vehicle = &self.data.vehicles[trip.vehicle];
        let limit = trip.cost + DEARER;
        let shorter = (!kept.is_empty())
            .then(|| self.costing.trip(vehicle, kept.clone(), limit))
            .flatten();
        let shorter = shorter.filter(|shorter| self.state.fits(Some(slot), shorter));
        if shorter.is_none() {
            removed.extend(kept);
        }
        let ferry = || self.ferries.get(slot).cloned();
        self.state
            .put(Some(slot), shorter.or_else(ferry).unwrap_or_default());
    }
}
