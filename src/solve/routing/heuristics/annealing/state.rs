//! The plan that the annealing changes, and what it takes to undo one step.

use super::costing::Trip;
use crate::flight::routing::ProblemData;
use crate::measure::{Cost, Hours, Pounds};
use crate::solve::routing::solution::ResidualCapacity;

/// The steps that it takes to put one trip in the place of another, beside one for each visit.
const STEPS_PER_SWAP: usize = 8;

pub(super) struct State<'a> {
    data: &'a ProblemData,
    /// A trip keeps its slot, so some slots hold no flight.
    pub trips: Vec<Trip>,
    vacant_slots: Vec<usize>,
    /// For each visit.
    pub slot_of: Vec<Option<usize>>,
    residual: ResidualCapacity,
    pub cost: Cost,
    /// The sum of the squares of the flights' visits. It rises as a small flight empties into larger ones.
    concentration: f64,
    /// The slots that this step has changed, with what they held.
    pub changed: Vec<(usize, Trip)>,
    /// Steps taken, for the caller to count and reset.
    pub work: usize,
}

impl<'a> State<'a> {
    /// With no flight yet.
    pub fn new(data: &'a ProblemData, visit_count: usize, residual: ResidualCapacity) -> Self {
        Self {
            data,
            trips: Vec::new(),
            vacant_slots: Vec::new(),
            slot_of: vec![None; visit_count],
            residual,
            cost: Cost::ZERO,
            concentration: 0.0,
            changed: Vec::new(),
            work: 0,
        }
    }

    pub fn flight_count(&self) -> usize {
        self.trips.len() - self.vacant_slots.len()
    }

    /// Its cost, less `reward` for each unit of its concentration.
    pub fn cost_with(&self, reward: Cost) -> Cost {
        self.cost - reward * self.concentration
    }

    /// Whether `new` finds its hours and its stock, in the place of the trip in `slot` if there is one.
    pub fn fits(&self, slot: Option<usize>, new: &Trip) -> bool {
        let old = slot.map(|slot| &self.trips[slot]);
        let given_back = |cache: usize| -> Pounds {
            old.into_iter()
                .flat_map(Trip::draws)
                .filter(|&&(at, _)| at == cache)
                .map(|&(_, pounds)| pounds)
                .sum()
        };
        let vehicle = &self.data.vehicles[new.vehicle];
        let has_stock = |&(cache, pounds): &(usize, Pounds)| {
            let accounts = &self.residual.fuel[self.data.accounts(cache, vehicle.stage)];
            accounts
                .iter()
                .all(|&left| !left.is_finite() || pounds - given_back(cache) <= left)
        };
        let more_hours = new.hours - old.map_or(Hours::ZERO, |old| old.hours);
        more_hours <= self.residual.hours[vehicle.aircraft] && new.draws().iter().all(has_stock)
    }

    /// Puts `trip` in `slot`, or else in a vacant one.
    pub fn put(&mut self, slot: Option<usize>, trip: Trip) {
        let slot = slot
            .or(self.vacant_slots.last().copied())
            .unwrap_or_else(|| {
                self.vacant_slots.push(self.trips.len());
                self.trips.push(Trip::default());
                self.trips.len() - 1
            });
        let old = self.swap_in(slot, trip);
        self.changed.push((slot, old));
    }

    /// Takes back every change of this step.
    pub fn undo(&mut self) {
        while let Some((slot, trip)) = self.changed.pop() {
            self.swap_in(slot, trip);
        }
    }

    fn swap_in(&mut self, slot: usize, trip: Trip) -> Trip {
        let old = std::mem::take(&mut self.trips[slot]);
        self.enter(&old, -1.0, None);
        self.enter(&trip, 1.0, Some(slot));
        if !trip.is_flown && old.is_flown {
            self.vacant_slots.push(slot);
        } else if !old.is_flown && trip.is_flown {
            self.vacant_slots.retain(|&vacant| vacant != slot);
        }
        self.trips[slot] = trip;
        self.work += STEPS_PER_SWAP + old.visits.len();
        old
    }

    /// Adds a trip to the totals, or with a `sign` of -1 takes it off.
    fn enter(&mut self, trip: &Trip, sign: f64, slot: Option<usize>) {
        self.cost += trip.cost * sign;
        self.concentration += trip.visits.len().pow(2) as f64 * sign;
        let vehicle = &self.data.vehicles[trip.vehicle];
        self.residual.hours[vehicle.aircraft] -= trip.hours * sign;
        for &(cache, pounds) in trip.draws() {
            self.residual
                .draw(self.data, cache, vehicle.stage, pounds * sign);
        }
        for &visit in &trip.visits {
            self.slot_of[visit] = slot;
        }
    }
}
