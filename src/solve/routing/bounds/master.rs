//! The master problem: how often to fly each sortie, under a row for each point, priority, cache, lock and aircraft's hours.

use std::sync::Arc;

use super::goal::{Goal, MISSED_VISIT};
use super::simplex::{Programme, Variable};
use crate::flight::routing::{Prices, ProblemData, Sortie};
use crate::solve::routing::problem::RoutingProblem;
use crate::solve::routing::solution::ResidualCapacity;

/// The cost of a drum or an hour that a plan made by hand lacks.
const LACKING: f64 = 1e7;

/// What the rows' duals make each visit, pound and hour worth.
pub(crate) struct DualPrices {
    /// For each point that is in play.
    pub prizes: Vec<(usize, f64)>,
    pub prices: Prices,
}

/// The index of a row. What has no limit has no row.
type Row = Option<usize>;

/// Every row is of the form "at most". Caches are counted in drums.
pub(crate) struct Master {
    pub sorties: Vec<Arc<Sortie>>,
    pub goal: Goal,
    limits: Vec<f64>,
    point_rows: Vec<Row>,
    class_rows: Vec<Row>,
    cache_rows: Vec<Row>,
    hour_rows: Vec<Row>,
    /// At least, and at most: a locked stocking flight is flown no more often than it was promised.
    lock_rows: Vec<[Row; 2]>,
}

impl Master {
    /// It starts with the sorties that the problem lists, and no research flight.
    pub fn new(problem: &RoutingProblem, residual: &ResidualCapacity, goal: Goal) -> Self {
        let mut limits = Vec::new();
        let mut row = |limit: f64| {
            limits.extend(limit.is_finite().then_some(limit));
            limit.is_finite().then(|| limits.len() - 1)
        };
        let point_rows = residual
            .visits
            .iter()
            .map(|&visits| {
                if visits > 0 {
                    row(f64::from(visits))
                } else {
                    None
                }
            })
            .collect();
        let class_rows = goal
            .served
            .iter()
            .map(|&served| {
                if served > 0 {
                    row(-f64::from(served))
                } else {
                    None
                }
            })
            .collect();
        let cache_rows = residual
            .fuel
            .iter()
            .map(|pounds| row(pounds / problem.data.drum))
            .collect();
        let hour_rows = residual.hours.iter().map(|&hours| row(hours)).collect();
        let lock_rows = residual
            .locks
            .iter()
            .map(|&wanted| [-1.0, 1.0].map(|sign| row(sign * f64::from(wanted))))
            .collect();
        let sorties = problem.listed().cloned().collect();
        Self {
            sorties,
            goal,
            limits,
            point_rows,
            class_rows,
            cache_rows,
            hour_rows,
            lock_rows,
        }
    }

    pub fn programme(&self, problem: &RoutingProblem) -> Programme {
        let mut programme = Programme::new(self.limits.clone());
        if self.goal.is_elastic {
            for &row in self.cache_rows.iter().chain(&self.hour_rows).flatten() {
                programme.add(None, LACKING, [(row, -1.0)], &[]);
            }
        }
        if let Some(row) = self.goal.counting.and_then(|class| self.class_rows[class]) {
            programme.add(None, MISSED_VISIT, [(row, -1.0)], &[]);
        }
        self.add_columns(problem, &mut programme, 0, &[]);
        programme
    }

    /// Adds a column for each loading of the sorties from `first` on.
    pub fn add_columns(
        &self,
        problem: &RoutingProblem,
        programme: &mut Programme,
        first: usize,
        duals: &[f64],
    ) {
        let data = &problem.data;
        for (index, sortie) in self.sorties.iter().enumerate().skip(first) {
            let entries = self.entries_of(data, sortie);
            let cost = self.goal.cost_of_a_pound() * sortie.burn;
            for (draws, loading) in sortie.loadings.iter().zip(0..) {
                let draws = draws.iter().filter_map(|&(cache, pounds)| {
                    Some((self.cache_rows[cache]?, pounds / data.drum))
                });
                let variable = Variable {
                    sortie: index as u32,
                    loading,
                };
                programme.add(
                    Some(variable),
                    cost,
                    entries.iter().copied().chain(draws),
                    duals,
                );
            }
        }
    }

    /// A sortie's entries in the rows, all but those of its draws.
    fn entries_of(&self, data: &ProblemData, sortie: &Sortie) -> Vec<(usize, f64)> {
        let mut entries: Vec<(usize, f64)> = Vec::new();
        let mut enter = |row: Row, value: f64| match entries
            .iter_mut()
            .find(|(known, _)| Some(*known) == row)
        {
            Some((_, sum)) => *sum += value,
            None => entries.extend(row.map(|row| (row, value))),
        };
        for point in sortie.points() {
            enter(self.point_rows[point], 1.0);
            enter(
                self.class_rows
                    .get(data.points[point].class)
                    .copied()
                    .flatten(),
                -1.0,
            );
        }
        enter(self.hour_rows[sortie.itinerary.aircraft], sortie.hours);
        if let Some((cache, drums)) = sortie.itinerary.delivery() {
            enter(self.cache_rows[cache], -(drums as f64));
        }
        if let Some([at_least, at_most]) = sortie.lock.map(|lock| self.lock_rows[lock]) {
            enter(at_least, -1.0);
            enter(at_most, 1.0);
        }
        if let Some(base) = sortie.drum_source(data) {
            enter(self.cache_rows[base], sortie.drums() as f64);
        }
        entries
    }

    pub fn dual_prices(&self, data: &ProblemData, duals: &[f64]) -> DualPrices {
        let price = |row: &Row| row.map_or(0.0, |row| (-duals[row]).max(0.0));
        let in_play = self
            .point_rows
            .iter()
            .enumerate()
            .filter(|(_, row)| row.is_some());
        let prizes = in_play.map(|(point, row)| {
            (
                point,
                price(&self.class_rows[data.points[point].class]) - price(row),
            )
        });
        let prices = Prices {
            burn: self.goal.cost_of_a_pound(),
            depots: self
                .cache_rows
                .iter()
                .map(|row| price(row) / data.drum)
                .collect(),
            hours: self.hour_rows.iter().map(price).collect(),
        };
        DualPrices {
            prizes: prizes.collect(),
            prices,
        }
    }
}
