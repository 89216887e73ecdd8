//! The rows of the master that make each aircraft's moves a path along its list, and tie the other flights to that path.

use std::collections::BTreeMap;

use super::master::{Limits, Row, Toll};
use crate::flight::routing::{ProblemData, Sortie};
use crate::solve::routing::solution::ResidualCapacity;

/// A link is added once it is broken by this share of a visit.
const BROKEN: f64 = 0.01;

#[derive(Default)]
struct StayRows {
    /// Arrivals less departures. Each is "at most", but they add up to zero, so each holds exactly.
    balance: Row,
    /// At least one arrival, where flights outside the master need the aircraft there.
    arrival: Row,
    /// Whether the master chooses if the aircraft stays there.
    is_open: bool,
    /// By point: its visits on flights from or to this stay are at most its visits times the arrivals.
    links: BTreeMap<usize, usize>,
}

pub(super) struct PathRows {
    stays: Vec<StayRows>,
    /// For each vehicle type, the stays that it leaves and ends at.
    ends: Vec<[usize; 2]>,
    is_allowed: Vec<bool>,
    visits: Vec<u32>,
}

impl PathRows {
    /// With no link yet. There would be one for each point and stay, and few of them bind.
    pub fn new(data: &ProblemData, residual: &ResidualCapacity, limits: &mut Limits) -> Self {
        let stays = data
            .stays
            .iter()
            .zip(&residual.stays)
            .map(|(stay, used)| StayRows {
                balance: stay
                    .balance
                    .and_then(|_| limits.add(f64::from(used.balance))),
                arrival: (used.is_needed && !used.is_reached)
                    .then(|| limits.add(-1.0))
                    .flatten(),
                is_open: !used.is_needed && !used.is_reached && !used.is_closed,
                links: BTreeMap::new(),
            });
        Self {
            stays: stays.collect(),
            ends: data.vehicles.iter().map(|vehicle| vehicle.stays).collect(),
            is_allowed: data
                .vehicles
                .iter()
                .map(|vehicle| residual.allows(vehicle))
                .collect(),
            visits: residual.visits.clone(),
        }
    }

    pub fn open_stays(&self) -> impl Iterator<Item = usize> {
        (0..self.stays.len()).filter(|&stay| self.stays[stay].is_open)
    }

    /// The one or two stays that a vehicle type's flights leave and end at.
    pub fn stays_of(&self, vehicle: usize) -> &[usize] {
        let ends = &self.ends[vehicle];
        &ends[..if ends[0] == ends[1] { 1 } else { 2 }]
    }

    pub fn arrives_at(&self, vehicle: usize) -> Option<usize> {
        self.stays_of(vehicle).get(1).copied()
    }

    /// The entries that every flight of a vehicle type has.
    fn flat_entries(&self, vehicle: usize, mut enter: impl FnMut(Row, f64)) {
        let &[from, to] = self.stays_of(vehicle) else {
            return;
        };
        enter(self.stays[from].balance, -1.0);
        enter(self.stays[to].balance, 1.0);
        enter(self.stays[to].arrival, -1.0);
        for (&point, &row) in &self.stays[to].links {
            enter(Some(row), -f64::from(self.visits[point]));
        }
    }

    pub fn enter(&self, sortie: &Sortie, mut enter: impl FnMut(Row, f64)) {
        self.flat_entries(sortie.vehicle, &mut enter);
        for &stay in self.stays_of(sortie.vehicle) {
            for row in sortie
                .points()
                .filter_map(|point| self.stays[stay].links.get(&point))
            {
                enter(Some(*row), 1.0);
            }
        }
    }

    pub fn toll(&self, vehicle: usize, price: impl Fn(&Row) -> f64) -> Toll {
        let mut flat = if self.is_allowed[vehicle] {
            0.0
        } else {
            f64::INFINITY
        };
        self.flat_entries(vehicle, |row, value| flat += value * price(&row));
        let links = self
            .stays_of(vehicle)
            .iter()
            .flat_map(|&stay| &self.stays[stay].links);
        Toll {
            flat,
            points: links
                .map(|(&point, &row)| (point, price(&Some(row))))
                .collect(),
        }
    }

    /// Adds the links that `flown` breaks, and returns how many they are. Each sortie comes with how often it is flown.
    pub fn add_broken_links<'a>(
        &mut self,
        flown: impl Iterator<Item = (&'a Sortie, f64)>,
        limits: &mut Limits,
    ) -> usize {
        let mut arrivals = vec![0.0; self.stays.len()];
        let mut visits: BTreeMap<(usize, usize), f64> = BTreeMap::new();
        for (sortie, count) in flown {
            if let Some(stay) = self.arrives_at(sortie.vehicle) {
                arrivals[stay] += count;
            }
            for &stay in self
                .stays_of(sortie.vehicle)
                .iter()
                .filter(|&&stay| self.stays[stay].is_open)
            {
                for point in sortie.points() {
                    *visits.entry((stay, point)).or_default() += count;
                }
            }
        }
        visits.retain(|&(stay, point), &mut made| {
            made > f64::from(self.visits[point]) * arrivals[stay] + BROKEN
        });
        for &(stay, point) in visits.keys() {
            self.stays[stay]
                .links
                .extend(limits.add(0.0).map(|row| (point, row)));
        }
        visits.len()
    }
}
