//! Shares each camp's real load between its flights, and finds where a little less would save one.

use std::collections::BTreeMap;

use super::{LoadedFlight, Loading};
use crate::flight::Profile;
use crate::model::{Haul, whole_pounds};
use crate::units::Mass;

/// Where the drums do not cover even loads, they are tried this many times, each half as far from the search's own.
const TRIES_TO_EVEN_OUT: u32 = 5;
/// A load is a little lighter if it loses no more than this share of what one flight carries.
const LITTLE: f64 = 0.3;
/// Each trial settles the whole season's fuel again.
const MOST_FLIGHTS_FOR_SAVINGS: usize = 1000;

/// With `less` of a camp's load, one flight fewer would carry it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Saving {
    pub camp: usize,
    pub haul: Haul,
    pub less: Mass,
    pub fuel: Mass,
}

/// The flights that are free to change their part of one load.
struct Hauling {
    flights: Vec<usize>,
    total: Mass,
}

/// Loads that add up to `total`, each within its limit, and otherwise within a pound of each other.
fn shares(total: Mass, limits: &[Mass]) -> Vec<Mass> {
    let mut smallest_first: Vec<usize> = (0..limits.len()).collect();
    smallest_first.sort_by_key(|&index| limits[index]);
    let mut shares = vec![Mass::ZERO; limits.len()];
    let mut left = total;
    for (place, index) in smallest_first.into_iter().enumerate() {
        let even = Mass::from_pounds((left.pounds() / (limits.len() - place) as f64).ceil());
        shares[index] = even.min(limits[index]).min(left);
        left -= shares[index];
    }
    shares
}

impl Loading<'_> {
    fn haulings(&self) -> BTreeMap<(usize, Haul), Hauling> {
        let mut haulings = BTreeMap::new();
        for (index, flight) in self
            .flights
            .iter()
            .enumerate()
            .filter(|(_, flight)| !flight.profile.legs.is_empty())
        {
            let Some(cargo) = flight.itinerary.cargo() else {
                continue;
            };
            let total = self.scenario.points[cargo.camp].camp[cargo.haul];
            let hauling = haulings.entry((cargo.camp, cargo.haul)).or_insert(Hauling {
                flights: Vec::new(),
                total,
            });
            if flight.itinerary.is_locked {
                hauling.total = (hauling.total - cargo.load).max(Mass::ZERO);
            } else {
                hauling.flights.push(index);
            }
        }
        haulings
    }

    fn load_of(&self, index: usize) -> Mass {
        self.flights[index]
            .itinerary
            .cargo()
            .map_or(Mass::ZERO, |cargo| cargo.load)
    }

    /// Those flights with other loads. One that is left with none has no legs, and is not flown.
    fn with_cargo(&self, flights: &[usize], loads: Vec<Mass>) -> Vec<(usize, LoadedFlight)> {
        let change = |(&index, load): (&usize, Mass)| {
            let flight = &self.flights[index];
            let mut changed = self.loaded(flight.period, flight.with_loads().hauling(load));
            changed
                .profile
                .spare(|depot| !self.scenario.depot(depot).has_bulk_fuel());
            if load == Mass::ZERO {
                changed.profile.legs.clear();
            }
            (index, changed)
        };
        flights.iter().zip(loads).map(change).collect()
    }

    /// Takes off what the search's flights carry beyond each camp's own load.
    pub fn haul_only_what_is_needed(&mut self) {
        for Hauling { flights, total } in self.haulings().into_values() {
            let limits: Vec<Mass> = flights.iter().map(|&index| self.load_of(index)).collect();
            self.try_changes(self.with_cargo(&flights, shares(total, &limits)));
        }
    }

    /// Makes each camp's loads as even as its routes and the drums allow.
    pub fn even_out_cargo(&mut self) {
        for Hauling { flights, total } in self.haulings().into_values() {
            let heaviest: Vec<Mass> = flights
                .iter()
                .map(|&index| Profile::heaviest_load(self.scenario, &self.flights[index].itinerary))
                .collect();
            for halvings in 0..=TRIES_TO_EVEN_OUT {
                let limit = |(&index, &heaviest): (&usize, &Mass)| {
                    let load = self.load_of(index);
                    let uses_drums = self.flights[index]
                        .profile
                        .draws()
                        .any(|(cache, _)| !self.scenario.caches[cache].has_bulk_fuel());
                    let share = match halvings {
                        _ if !uses_drums => 1.0,
                        TRIES_TO_EVEN_OUT => 0.0,
                        _ => 0.5_f64.powi(halvings as i32),
                    };
                    Mass::from_pounds((load.pounds() + share * (heaviest - load).pounds()).floor())
                        .max(load)
                };
                let limits: Vec<Mass> = flights.iter().zip(&heaviest).map(limit).collect();
                if self.try_changes(self.with_cargo(&flights, shares(total, &limits)))
                    && halvings == 0
                {
                    break;
                }
            }
        }
    }

    /// Each is tried: the other flights carry the rest, in whole pounds, on the drums that the plan has.
    pub fn savings(&self) -> Vec<Saving> {
        let haulings = self
            .haulings()
            .into_iter()
            .filter(|_| self.flights.len() <= MOST_FLIGHTS_FOR_SAVINGS);
        haulings
            .filter_map(|((camp, haul), hauling)| {
                let (less, fuel) = self.saving(&hauling)?;
                Some(Saving {
                    camp,
                    haul,
                    less,
                    fuel,
                })
            })
            .collect()
    }

    /// The pounds of cargo to leave out, and the fuel that is saved without the flight that carries least.
    fn saving(&self, Hauling { flights, total }: &Hauling) -> Option<(Mass, Mass)> {
        let to_the_pound = |load: Mass| whole_pounds(load.count_within(whole_pounds(1)));
        let heaviest = |&index: &usize| {
            to_the_pound(Profile::heaviest_load(
                self.scenario,
                &self.flights[index].itinerary,
            ))
        };
        let mut loads: Vec<Mass> = flights.iter().map(heaviest).collect();
        let lightest = (0..loads.len())
            .min_by_key(|&place| loads[place])
            .filter(|_| loads.len() > 1)?;
        let dropped = std::mem::take(&mut loads[lightest]);
        let less = *total - loads.iter().copied().sum();
        if less <= Mass::ZERO || less.pounds() > LITTLE * dropped.pounds() {
            return None;
        }
        let mut trial = self.clone();
        trial.try_changes(self.with_cargo(flights, loads)).then(|| {
            trial.deliver_only_what_is_needed();
            (less, self.burn() - trial.burn())
        })
    }
}
