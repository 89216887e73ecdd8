//! The master problem: how often to fly each sortie, under a row for each point, priority, account, lock and aircraft's hours.

use std::sync::Arc;

use super::goal::{Goal, MISSED_VISIT};
use super::paths::PathRows;
use super::rounding::RoundingRows;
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
    /// For each stage.
    pub prices: Vec<Prices>,
    /// For each vehicle type: what any of its flights is charged for its stays, and what it is charged for some points.
    pub tolls: Vec<Toll>,
}

#[derive(Clone, Default)]
pub(crate) struct Toll {
    /// Infinite for a vehicle type that may not fly.
    pub flat: f64,
    pub points: Vec<(usize, f64)>,
}

/// The index of a row. What has no limit has no row.
pub(super) type Row = Option<usize>;

/// The limit of each row. Every row is of the form "at most".
#[derive(Default)]
pub(super) struct Limits(Vec<f64>);

impl Limits {
    pub fn add(&mut self, limit: f64) -> Row {
        self.0.extend(limit.is_finite().then_some(limit));
        limit.is_finite().then(|| self.0.len() - 1)
    }
}

/// Accounts are counted in drums.
pub(crate) struct Master {
    pub sorties: Vec<Arc<Sortie>>,
    pub goal: Goal,
    pub(super) limits: Limits,
    pub(super) paths: PathRows,
    pub(super) roundings: RoundingRows,
    point_rows: Vec<Row>,
    class_rows: Vec<Row>,
    account_rows: Vec<Row>,
    hour_rows: Vec<Row>,
    /// At least, and at most: a locked stocking flight is flown no more often than it was promised.
    lock_rows: Vec<[Row; 2]>,
}

impl Master {
    /// It starts with the sorties that the problem lists, and no research flight.
    pub fn new(problem: &RoutingProblem, residual: &ResidualCapacity, goal: Goal) -> Self {
        let data = &problem.data;
        let is_in_play = |sortie: &&Arc<Sortie>| {
            residual.allows(&data.vehicles[sortie.vehicle])
                && sortie
                    .camp(data)
                    .is_none_or(|camp| residual.visits[camp] > 0)
        };
        let sorties: Vec<Arc<Sortie>> = problem.listed().filter(is_in_play).cloned().collect();
        let mut limits = Limits::default();
        let point_rows = residual
            .visits
            .iter()
            .map(|&visits| (visits > 0).then(|| limits.add(f64::from(visits)))?)
            .collect();
        let class_rows = goal
            .served
            .iter()
            .map(|&served| (served > 0).then(|| limits.add(-f64::from(served)))?)
            .collect();
        let accounts = residual
            .fuel
            .iter()
            .zip(binding_accounts(data, residual, &sorties));
        let account_rows = accounts
            .map(|(&pounds, may_bind)| may_bind.then(|| limits.add(pounds / data.drum))?)
            .collect();
        let hour_rows = residual
            .hours
            .iter()
            .map(|&hours| limits.add(hours.0))
            .collect();
        let lock_rows = residual
            .locks
            .iter()
            .map(|&wanted| [-1.0, 1.0].map(|sign| limits.add(sign * f64::from(wanted))))
            .collect();
        let paths = PathRows::new(data, residual, &mut limits);
        Self {
            sorties,
            goal,
            limits,
            paths,
            roundings: RoundingRows::default(),
            point_rows,
            class_rows,
            account_rows,
            hour_rows,
            lock_rows,
        }
    }

    pub fn programme(&self, problem: &RoutingProblem) -> Programme {
        let mut programme = Programme::new(self.limits.0.clone());
        if self.goal.is_elastic {
            for &row in self.account_rows.iter().chain(&self.hour_rows).flatten() {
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
            let cost = self.goal.cost_of_a_pound() * sortie.cost.0;
            for (draws, loading) in sortie.loadings.iter().zip(0..) {
                let draws = draws.iter().flat_map(|&(store, pounds)| {
                    let rows = self.account_rows[data.accounts(store, sortie.stage())]
                        .iter()
                        .flatten();
                    rows.map(move |&row| (row, pounds / data.drum))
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
        enter(self.hour_rows[sortie.itinerary.aircraft], sortie.hours.0);
        for (cache, taken) in sortie.drums_taken(data) {
            for account in data.accounts(cache, sortie.stage()) {
                enter(self.account_rows[account], taken);
            }
        }
        if let Some([at_least, at_most]) = sortie.lock.map(|lock| self.lock_rows[lock]) {
            enter(at_least, -1.0);
            enter(at_most, 1.0);
        }
        self.roundings.enter(data, sortie, &mut enter);
        self.paths.enter(sortie, enter);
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
        let prices_in = |stage: usize| {
            let of_store = |store| {
                self.account_rows[data.accounts(store, stage)]
                    .iter()
                    .map(price)
                    .sum::<f64>()
                    / data.drum.0
            };
            Prices {
                burn: self.goal.cost_of_a_pound(),
                depots: (0..data.stock.len()).map(of_store).collect(),
                hours: self.hour_rows.iter().map(price).collect(),
            }
        };
        DualPrices {
            prizes: prizes.collect(),
            prices: (0..data.stages).map(prices_in).collect(),
            tolls: (0..data.vehicles.len())
                .map(|vehicle| self.paths.toll(vehicle, price))
                .collect(),
        }
    }
}

/// For each account, whether it needs a row. Where no drums can come in a cache's next stage, that stage's row holds for both.
fn binding_accounts(
    data: &ProblemData,
    residual: &ResidualCapacity,
    sorties: &[Arc<Sortie>],
) -> Vec<bool> {
    let is_last = |account: usize| (account + 1).is_multiple_of(data.stages);
    let fuel = &residual.fuel;
    let mut may_bind: Vec<bool> = (0..fuel.len())
        .map(|account| {
            account < data.account(data.stock.len(), 0)
                && (is_last(account) || fuel[account] < fuel[account + 1])
        })
        .collect();
    // A camp's accounts matter only in the stages where it may be marked as served.
    for serving in sorties.iter().filter(|sortie| !sortie.is_flown) {
        for &(store, _) in &serving.loadings[0] {
            may_bind[data.account(store, serving.stage())] = true;
        }
    }
    for sortie in sorties.iter().filter(|sortie| sortie.stage() > 0) {
        if let Some((cache, _)) = sortie.itinerary.delivery() {
            may_bind[data.account(cache, sortie.stage() - 1)] = true;
        }
    }
    may_bind
}
