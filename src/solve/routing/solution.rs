//! A plan as the search holds it, and what its flights leave for others.

use std::sync::Arc;

use crate::flight::routing::{Draws, Prices, ProblemData, Sortie, VehicleType};
use crate::measure::{Cost, Hours, Pounds};

use crate::model::Itinerary;
use crate::solve::tree::LEAST_SAVING_LB;
use crate::units::Mass;

/// Under the allowance that the tables add to each leg, so that a plan which passes fits in exact units.
pub(super) const TOLERANCE: Pounds = Pounds::new(5e-7);

const HOURS_TOLERANCE: Hours = Hours::new(5e-7);

/// One flight of a plan, with a mix of its sortie's loadings.
#[derive(Clone, Debug)]
pub(crate) struct LoadedSortie {
    pub sortie: Arc<Sortie>,
    pub draws: Draws,
}

impl LoadedSortie {
    pub fn cheapest(sortie: Arc<Sortie>, prices: &Prices) -> Self {
        Self {
            draws: sortie.cheapest_loading(&prices.depots).clone(),
            sortie,
        }
    }

    pub fn is_research(&self) -> bool {
        self.sortie.is_flown && self.points().next().is_some()
    }

    /// A cargo flight has the load that its mix of loadings comes to.
    pub fn itinerary(&self, data: &ProblemData) -> Itinerary {
        let itinerary = self.sortie.itinerary.clone();
        match self
            .draws
            .last()
            .filter(|&&(store, _)| data.haul_of(store).is_some())
        {
            Some(&(_, pounds)) => itinerary.hauling(Mass::at_least(-pounds.0)),
            None => itinerary,
        }
    }

    pub fn points(&self) -> impl Iterator<Item = usize> + Clone {
        self.sortie.points()
    }

    /// The pounds that it takes from each store, as fuel and in drums. A cache may come twice.
    pub fn takes(&self, data: &ProblemData) -> impl Iterator<Item = (usize, Pounds)> + Clone {
        let drums = self
            .sortie
            .drum_source(data)
            .map(|base| (base, data.drum * self.sortie.drums() as f64));
        self.draws.iter().copied().chain(drums)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Solution {
    pub flights: Vec<LoadedSortie>,
    /// Visits left out, for each priority.
    pub missed: Vec<u32>,
    pub cost: Cost,
}

impl Solution {
    pub fn is_better_than(&self, other: &Self) -> bool {
        (&self.missed, self.cost + Cost::new(LEAST_SAVING_LB / 2.0)) < (&other.missed, other.cost)
    }

    /// Becomes `other` if that is better. Returns whether it did.
    pub fn improve_to(&mut self, other: Option<Self>) -> bool {
        match other {
            Some(better) if better.is_better_than(self) => {
                *self = better;
                true
            }
            _ => false,
        }
    }
}

/// What some flights leave for others.
#[derive(Clone, Debug)]
pub(crate) struct ResidualCapacity {
    /// For each point.
    pub visits: Vec<u32>,
    /// For each account. Below zero it awaits drums or cargo.
    pub fuel: Vec<Pounds>,
    /// For each aircraft.
    pub hours: Vec<Hours>,
    /// For each lock, the flights that it still wants.
    pub locks: Vec<u32>,
    /// For each stay.
    pub stays: Vec<StayUse>,
}

/// What some flights make of one stay.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StayUse {
    /// The arrivals less departures that are still to come.
    pub balance: i32,
    /// Whether the aircraft must be there, and whether it is sure to be.
    pub is_needed: bool,
    pub is_reached: bool,
    /// Whether no flight may go there.
    pub is_closed: bool,
}

impl ResidualCapacity {
    /// Before any flight.
    pub fn whole(data: &ProblemData) -> Self {
        Self {
            visits: data.points.iter().map(|point| point.visits).collect(),
            fuel: (0..data.stores())
                .flat_map(|store| {
                    std::iter::repeat_n(
                        data.stock.get(store).copied().unwrap_or_default(),
                        data.stages,
                    )
                })
                .collect(),
            stays: data
                .stays
                .iter()
                .map(|stay| StayUse {
                    balance: stay.balance.unwrap_or(0),
                    is_needed: false,
                    is_reached: !stay.is_optional,
                    is_closed: false,
                })
                .collect(),
            hours: data.season_hours.clone(),
            locks: Vec::new(),
        }
    }

    pub fn take(&mut self, data: &ProblemData, flight: &LoadedSortie) {
        let itinerary = &flight.sortie.itinerary;
        for point in flight.points() {
            self.visits[point] = self.visits[point].saturating_sub(1);
        }
        let in_drums = flight
            .sortie
            .drums_taken(data)
            .map(|(cache, drums)| (cache, data.drum * drums));
        for (store, pounds) in flight.draws.iter().copied().chain(in_drums) {
            self.draw(data, store, flight.sortie.stage(), pounds);
        }
        let [from, to] = data.vehicles[flight.sortie.vehicle].stays;
        self.stays[from].is_needed = true;
        if from != to {
            self.stays[from].balance += 1;
            self.stays[to].balance -= 1;
            self.stays[to].is_reached = true;
        }
        self.hours[itinerary.aircraft] -= flight.sortie.hours;
        if let Some(lock) = flight.sortie.lock {
            self.locks[lock] = self.locks[lock].saturating_sub(1);
        }
    }

    /// Leaves no choice of bases: just the stays that are `used` are made.
    pub fn keep_to(&mut self, used: &[bool]) {
        for (stay, &is_used) in self.stays.iter_mut().zip(used) {
            stay.is_needed = is_used;
            stay.is_closed = !is_used;
        }
    }

    /// Whether a flight of `vehicle` goes to no stay that is closed, and passes none over that is needed.
    pub fn allows(&self, vehicle: &VehicleType) -> bool {
        let [from, to] = vehicle.stays;
        !self.stays[from].is_closed
            && !self.stays[to].is_closed
            && !(from + 1..to).any(|stay| self.stays[stay].is_needed)
    }

    pub fn draw(&mut self, data: &ProblemData, store: usize, stage: usize, pounds: Pounds) {
        for left in &mut self.fuel[data.accounts(store, stage)] {
            *left -= pounds;
        }
    }

    pub fn is_feasible(&self) -> bool {
        self.fuel.iter().all(|&left| left >= -TOLERANCE)
            && self.hours.iter().all(|&left| left >= -HOURS_TOLERANCE)
            && self.locks.iter().all(|&wanted| wanted == 0)
            && self
                .stays
                .iter()
                .all(|stay| stay.balance == 0 && (stay.is_reached || !stay.is_needed))
    }
}
