//! The linear relaxation at one node of the search: what is still open, and its basis.
//!
//! Each open visit is a group of columns that sum to one, and each depot is a row:
//! `draws - per_flight x flights + slack = stock`. A way with a shared draw is two columns, its two
//! extreme splits, and any mix of the two counts as whole.
//!
//! The bound is sound for any prices at or above zero: a plan that overdraws no depot costs at least
//! what it would if every drum drawn were charged, and every drum supplied credited, at those prices.

use std::sync::Arc;

use crate::solve::assignment::instance::{Choice, Depot, Instance, WHOLE};

/// How a branch is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// On a visit only once all flights are whole. It is best with few depots.
    FlightsFirst,
    /// On whatever promises the smallest subtrees. With many depots, too many counts of flights have nearly one bound.
    Mixed,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    pub fuel: f64,
    pub draws: [f64; 2],
    pub depots: [u16; 2],
    pub way: u32,
}

impl Column {
    /// Its draws, each weighed by its depot's figure in `per_drum`.
    pub fn weighed(&self, per_drum: &[f64]) -> f64 {
        per_drum[usize::from(self.depots[0])] * self.draws[0]
            + per_drum[usize::from(self.depots[1])] * self.draws[1]
    }

    /// Its fuel, with its draws at `prices` a drum.
    pub fn cost(&self, prices: &[f64]) -> f64 {
        self.fuel + self.weighed(prices)
    }

    pub fn add_to(&self, loads: &mut [f64], times: f64) {
        for (depot, draw) in self.depots.into_iter().zip(self.draws) {
            loads[usize::from(depot)] += times * draw;
        }
    }
}

/// An open visit. Its key column takes whatever its other basic columns leave.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Group {
    pub visit: u32,
    pub start: u32,
    pub end: u32,
    pub key: u32,
}

impl Group {
    pub fn columns(&self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    /// Its stock is net of the settled visits.
    pub depot: Depot,
    pub fewest: f64,
    pub most: f64,
    /// The bound at which its flights rest, or `None` while they are basic.
    pub resting: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variable {
    Column { group: u32, column: u32 },
    Flights(u32),
    Slack(u32),
}

#[derive(Clone, Debug)]
pub(crate) struct Relaxation {
    pub columns: Arc<[Column]>,
    pub banned: Vec<bool>,
    pub groups: Vec<Group>,
    pub rows: Vec<Row>,
    /// Pounds for a drum at each depot: the dual solution.
    pub prices: Vec<f64>,
    /// Each row's right-hand side, after the key columns and the resting flights.
    pub residual: Vec<f64>,
    /// One variable for each row, besides the keys.
    pub basis: Vec<Variable>,
    pub values: Vec<f64>,
    /// The inverse of the basis, row by row.
    pub inverse: Vec<f64>,
    /// The way of each visit that is no longer open.
    settled: Arc<Vec<u32>>,
    settled_fuel: f64,
    pub bound: f64,
    pub rule: Rule,
}

impl Relaxation {
    /// The root, with fuel priced as on a full flight and each visit on its cheapest column.
    /// That is already optimal unless some stock goes unused or runs out.
    pub fn root(instance: &Instance) -> Self {
        let prices: Vec<f64> = instance.depots.iter().map(Depot::price).collect();
        let (columns, groups) = columns_and_groups(instance, &prices);
        let size = prices.len();
        let mut root = Self {
            banned: vec![false; columns.len()],
            columns: columns.into(),
            settled: Arc::new(vec![0; groups.len()]),
            settled_fuel: 0.0,
            groups,
            rows: Vec::new(),
            residual: instance.depots.iter().map(|depot| depot.stock).collect(),
            bound: -instance
                .depots
                .iter()
                .map(|depot| depot.price() * depot.stock)
                .sum::<f64>(),
            prices,
            basis: Vec::new(),
            values: vec![0.0; size],
            inverse: vec![0.0; size * size],
            rule: Rule::FlightsFirst,
        };
        for key in root
            .groups
            .iter()
            .map(|group| &root.columns[group.key as usize])
        {
            root.bound += key.cost(&root.prices);
            key.add_to(&mut root.residual, -1.0);
        }
        // Each depot's flights are basic, or its slack where it can have none.
        for (index, &depot) in instance.depots.iter().enumerate() {
            let diagonal = &mut root.inverse[index * size + index];
            if depot.per_flight > 0.0 {
                root.rows.push(Row {
                    depot,
                    fewest: 0.0,
                    most: f64::INFINITY,
                    resting: None,
                });
                root.basis.push(Variable::Flights(index as u32));
                *diagonal = -1.0 / depot.per_flight;
            } else {
                root.rows.push(Row {
                    depot,
                    fewest: 0.0,
                    most: 0.0,
                    resting: Some(0.0),
                });
                root.basis.push(Variable::Slack(index as u32));
                *diagonal = 1.0;
            }
        }
        root
    }

    /// Drops the ways that cannot be in a plan under `cutoff`, and settles each visit left with one column.
    pub fn tighten(&mut self, cutoff: f64) {
        let is_kept = self.columns_worth_keeping(cutoff);
        let mut columns: Vec<Column> = Vec::with_capacity(self.columns.len());
        let mut banned = Vec::with_capacity(self.columns.len());
        let mut groups = Vec::with_capacity(self.groups.len());
        // Where each old column and group has gone.
        let mut new_column = vec![0; self.columns.len()];
        let mut new_group = vec![0; self.groups.len()];
        for (number, group) in std::mem::take(&mut self.groups).into_iter().enumerate() {
            let start = columns.len();
            for index in group.columns().filter(|&index| is_kept[index]) {
                new_column[index] = columns.len() as u32;
                columns.push(self.columns[index]);
                banned.push(self.banned[index]);
            }
            if let [only] = columns[start..] {
                self.settle(group.visit, only);
                columns.truncate(start);
                banned.truncate(start);
            } else {
                new_group[number] = groups.len() as u32;
                let key = new_column[group.key as usize];
                groups.push(Group {
                    visit: group.visit,
                    start: start as u32,
                    end: columns.len() as u32,
                    key,
                });
            }
        }
        for variable in &mut self.basis {
            if let Variable::Column { group, column } = variable {
                *group = new_group[*group as usize];
                *column = new_column[*column as usize];
            }
        }
        self.columns = columns.into();
        self.banned = banned;
        self.groups = groups;
        debug_assert!(
            (self.bound_from_scratch() - self.bound).abs() <= 1e-2 + 1e-7 * self.bound.abs()
        );
    }

    /// Taking a way raises the bound by at least its reduced cost. A way with a shared draw goes only
    /// when both its columns do, since a mix of the two may cost less than the dearer.
    fn columns_worth_keeping(&self, cutoff: f64) -> Vec<bool> {
        let mut is_kept = vec![false; self.columns.len()];
        for (_, column, _) in self.basic_columns() {
            is_kept[column] = true;
        }
        let capacity = |row: &Row| row.depot.stock + row.depot.per_flight * row.most + 10.0 * WHOLE;
        let capacities: Vec<f64> = self.rows.iter().map(capacity).collect();
        for group in &self.groups {
            is_kept[group.key as usize] = true;
            let most_cost =
                self.columns[group.key as usize].cost(&self.prices) + (cutoff - self.bound);
            let mut first = group.start as usize;
            for way in self.columns[group.columns()].chunk_by(|a, b| a.way == b.way) {
                let last = first + way.len() - 1;
                let splits = [&way[0], &way[way.len() - 1]];
                // Each depot gives least in the split that favours the other.
                let fits = |end: usize| {
                    splits[1 - end].draws[end] <= capacities[usize::from(way[0].depots[end])]
                };
                let is_cheap = splits
                    .iter()
                    .any(|split| split.cost(&self.prices) < most_cost);
                let is_needed = is_kept[first]
                    || is_kept[last]
                    || (!self.banned[first] && is_cheap && fits(0) && fits(1));
                is_kept[first] = is_needed;
                is_kept[last] = is_needed;
                first = last + 1;
            }
        }
        is_kept
    }

    /// Takes a visit out of the programme, with its only column.
    fn settle(&mut self, visit: u32, column: Column) {
        Arc::make_mut(&mut self.settled)[visit as usize] = column.way;
        self.settled_fuel += column.fuel;
        for (depot, draw) in column.depots.into_iter().zip(column.draws) {
            self.rows[usize::from(depot)].depot.stock -= draw;
        }
    }

    /// What the pivots keep up step by step.
    fn bound_from_scratch(&self) -> f64 {
        let cost = |column: usize| self.columns[column].cost(&self.prices);
        let cheapest = |group: &Group| {
            group
                .columns()
                .filter(|&column| !self.banned[column])
                .map(cost)
                .fold(f64::INFINITY, f64::min)
        };
        let stocking = self.rows.iter().zip(&self.prices).map(|(row, price)| {
            (row.depot.trip - price * row.depot.per_flight) * row.resting.unwrap_or(0.0)
                - price * row.depot.stock
        });
        self.settled_fuel + self.groups.iter().map(cheapest).sum::<f64>() + stocking.sum::<f64>()
    }

    /// Group, column and value of each basic column that is not a key.
    pub fn basic_columns(&self) -> impl Iterator<Item = (usize, usize, f64)> + Clone {
        self.basis
            .iter()
            .zip(&self.values)
            .filter_map(|(variable, &value)| match *variable {
                Variable::Column { group, column } => {
                    Some((group as usize, column as usize, value))
                }
                _ => None,
            })
    }

    /// The columns of a group that may have a value, with those values.
    pub fn mix(&self, group: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let others = self
            .basic_columns()
            .filter(move |basic| basic.0 == group)
            .map(|(_, column, value)| (column, value));
        let rest = 1.0 - others.clone().map(|(_, value)| value).sum::<f64>();
        others.chain([(self.groups[group].key as usize, rest)])
    }

    /// Each visit by the way that it mostly takes.
    pub fn rounded(&self) -> Vec<Choice> {
        let mut choices: Vec<Choice> = self
            .settled
            .iter()
            .map(|&way| Choice {
                way: way as usize,
                share: 1.0,
            })
            .collect();
        for (index, group) in self.groups.iter().enumerate() {
            let main = self
                .mix(index)
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .map_or(group.key as usize, |(column, _)| column);
            let way = self.columns[main].way;
            let first = group
                .columns()
                .find(|&column| self.columns[column].way == way);
            let total: f64 = self
                .mix(index)
                .filter(|&(column, _)| self.columns[column].way == way)
                .map(|(_, value)| value)
                .sum();
            let on_first: f64 = self
                .mix(index)
                .filter(|&(column, _)| Some(column) == first)
                .map(|(_, value)| value)
                .sum();
            choices[group.visit as usize] = Choice {
                way: way as usize,
                share: (on_first / total).clamp(0.0, 1.0),
            };
        }
        choices
    }
}

/// Every visit's columns, with the cheapest at `prices` as its key.
fn columns_and_groups(instance: &Instance, prices: &[f64]) -> (Vec<Column>, Vec<Group>) {
    let mut columns: Vec<Column> = Vec::new();
    let mut groups = Vec::new();
    for (visit, ways) in instance.visits.iter().enumerate() {
        let start = columns.len();
        for (index, way) in ways.clone().zip(&instance.ways[ways.clone()]) {
            let depots = way.depots.map(|depot| depot as u16);
            let column = |share| Column {
                fuel: way.fuel,
                draws: way.draws(share),
                depots,
                way: index as u32,
            };
            columns.push(column(1.0));
            columns.extend((way.shared > 0.0).then(|| column(0.0)));
        }
        let by_cost =
            |&a: &usize, &b: &usize| columns[a].cost(prices).total_cmp(&columns[b].cost(prices));
        let key = (start..columns.len()).min_by(by_cost).unwrap_or(start);
        groups.push(Group {
            visit: visit as u32,
            start: start as u32,
            end: columns.len() as u32,
            key: key as u32,
        });
    }
    (columns, groups)
}
