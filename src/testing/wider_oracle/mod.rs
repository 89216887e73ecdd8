//! The optimum of the wider model by brute force: every list of calls, and every set of flights.
//!
//! It shares no routing, loading, search or rounding code with the product.

mod camps;
mod flights;
mod tours;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use self::flights::{Flights, Trip};
use self::tours::Tour;
use crate::model::{Scenario, Site};

/// The visits left out of each priority, and the pounds burned.
pub type Optimum = (Vec<u32>, f64);

/// The best plan that ranks before `cutoff`, or else `cutoff` itself. A near cutoff only saves time.
pub fn brute_force(scenario: &Scenario, cutoff: Optimum) -> Optimum {
    Tour::all(scenario)
        .iter()
        .fold(cutoff, |cutoff, tour| best_of_tour(scenario, tour, cutoff))
}

fn best_of_tour(scenario: &Scenario, tour: &Tour, cutoff: Optimum) -> Optimum {
    let flights = Flights::of(scenario, tour);
    let split = |(index, point): (usize, &Arc<Site>)| {
        let is_in_reach = flights
            .research
            .keys()
            .any(|points| points.contains(&index));
        if is_in_reach {
            (point.visits, 0)
        } else {
            (0, point.visits)
        }
    };
    let (mut wanted, missed): (Vec<u32>, Vec<u32>) =
        scenario.points.iter().enumerate().map(split).unzip();
    wanted.extend(vec![1; flights.moves]);
    let mut search = Search {
        scenario,
        flights: &flights,
        least_costs: HashMap::new(),
        best: cutoff,
    };
    search.serve(&wanted, &missed, &flights.nothing());
    search.best
}

struct Search<'a> {
    scenario: &'a Scenario,
    flights: &'a Flights,
    least_costs: HashMap<Vec<u32>, Rc<[f64]>>,
    best: Optimum,
}

/// `wanted` with one visit fewer to each of `points`.
fn less(wanted: &[u32], points: &[usize]) -> Vec<u32> {
    (0..wanted.len())
        .map(|point| wanted[point] - u32::from(points.contains(&point)))
        .collect()
}

impl<'a> Search<'a> {
    /// The flights that could make the first visit that is `wanted`, and only wanted ones.
    fn next_flights(
        &self,
        wanted: &[u32],
    ) -> impl Iterator<Item = (&'a Vec<usize>, &'a Vec<Trip>)> {
        let first = wanted.iter().position(|&visits| visits > 0);
        self.flights
            .research
            .iter()
            .rev()
            .filter(move |(points, _)| {
                points.first().copied() == first && points.iter().all(|&point| wanted[point] > 0)
            })
    }

    /// For each row of the uses: the least that serving all of `wanted` costs, with that row alone at its price.
    fn least_costs(&mut self, wanted: &[u32]) -> Rc<[f64]> {
        if let Some(known) = self.least_costs.get(wanted) {
            return Rc::clone(known);
        }
        let is_done = wanted.iter().all(|&visits| visits == 0);
        let mut least = vec![if is_done { 0.0 } else { f64::INFINITY }; self.flights.limits.len()];
        for (points, trips) in self.next_flights(wanted).collect::<Vec<_>>() {
            let rest = self.least_costs(&less(wanted, points));
            for trip in trips {
                for (row, price) in self.flights.least_prices.iter().enumerate() {
                    let charge = if price.is_finite() {
                        price * trip.uses[row]
                    } else {
                        0.0
                    };
                    least[row] = least[row].min(trip.burn + charge + rest[row]);
                }
            }
        }
        Rc::clone(
            self.least_costs
                .entry(wanted.to_vec())
                .or_insert(least.into()),
        )
    }

    /// Whether the flights `so_far`, with the least that could serve `wanted` and stock them all, rank before the best.
    fn may_win(&mut self, missed: &Vec<u32>, so_far: &Trip, wanted: &[u32]) -> bool {
        let mut least_to_come = 0.0_f64;
        for (row, rest) in self.least_costs(wanted).iter().enumerate() {
            let short = so_far.uses[row] - self.flights.limits[row] - 1e-6;
            let price = self.flights.least_prices[row];
            if price.is_infinite() && short > 0.0 {
                return false;
            }
            least_to_come = least_to_come.max(
                rest + if price.is_finite() {
                    price * short
                } else {
                    0.0
                },
            );
        }
        (missed, so_far.burn + least_to_come) < (&self.best.0, self.best.1)
    }

    /// Serves or gives up the first visit that is still `wanted`.
    fn serve(&mut self, wanted: &[u32], missed: &[u32], so_far: &Trip) {
        let mut by_priority: BTreeMap<u32, u32> = BTreeMap::new();
        for (point, missed) in self.scenario.points.iter().zip(missed) {
            *by_priority
                .entry(point.priority.unwrap_or(u32::MAX))
                .or_default() += missed;
        }
        let by_priority: Vec<u32> = by_priority.into_values().collect();
        if !self.may_win(&by_priority, so_far, wanted) {
            return;
        }
        let Some(first) = wanted.iter().position(|&visits| visits > 0) else {
            return self.stock(&by_priority, so_far, &[], &mut HashSet::new());
        };
        for (points, trips) in self.next_flights(wanted).collect::<Vec<_>>() {
            for trip in trips {
                self.serve(&less(wanted, points), missed, &so_far.and(trip));
            }
        }
        // A move cannot be given up.
        if first < missed.len() {
            let mut one_more_missed = missed.to_vec();
            one_more_missed[first] += 1;
            self.serve(&less(wanted, &[first]), &one_more_missed, so_far);
        }
    }

    /// By Hall's theorem, the draws can be split to fit if every set of caches holds what is forced on it.
    fn stock(
        &mut self,
        missed: &Vec<u32>,
        so_far: &Trip,
        chosen: &[usize],
        seen: &mut HashSet<Vec<usize>>,
    ) {
        if !self.may_win(missed, so_far, &[]) || !seen.insert(chosen.to_vec()) {
            return;
        }
        let Flights {
            limits, stocking, ..
        } = self.flights;
        let short = (0..limits.len()).filter(|&row| so_far.uses[row] > limits[row] + 1e-6);
        let helpers = |row: usize| -> Vec<usize> {
            (0..stocking.len())
                .filter(|&trip| stocking[trip].uses[row] < -1e-6)
                .collect()
        };
        let Some(helpers) = short.map(helpers).min_by_key(Vec::len) else {
            self.best = (missed.clone(), so_far.burn);
            return;
        };
        for trip in helpers {
            let mut chosen = [chosen, &[trip]].concat();
            chosen.sort_unstable();
            self.stock(missed, &so_far.and(&stocking[trip]), &chosen, seen);
        }
    }
}
