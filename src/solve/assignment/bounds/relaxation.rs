//! The linear relaxation at one node of the search: what is still open, and its basis.
//!
//! Each open visit is a group of columns that sum to one, and each depot is a row:
//! `draws - per_flight x flights + slack = stock`. A way with a shared draw is two columns, its two
//! extreme splits, and any mix of the two counts as whole.
//!
//! The bound is sound for any prices at or above zero: a plan that overdraws no depot costs at least
//! what it would if every drum drawn were charged, and every drum supplied credited, at those prices.

use std::sync::Arc;

use super::branching::Rule;
use crate::solve::assignment::instance::{Choice, Depot, Instance, WHOLE};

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
        per_drum[usize::from(self.depots[0])] * self.draws[0] + per_drum[usize::from(self.depots[1])] * self.draws[1]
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
    pub room: Vec<f64>,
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
        let mut room: Vec<f64> = instance.depots.iter().map(|depot| depot.stock).collect();
        let mut bound = -prices.iter().zip(&room).map(|(price, stock)| price * stock).sum::<f64>();
        let (mut columns, mut groups) = (Vec::new(), Vec::new());
        for (visit, ways) in instance.visits.iter().enumerate() {
            let start = columns.len();
            for (index, way) in ways.clone().zip(&instance.ways[ways.clone()]) {
                let depots = way.depots.map(|depot| depot as u16);
                let column = |share| Column { fuel: way.fuel, draws: way.draws(share), depots, way: index as u32 };
                columns.push(column(1.0));
                columns.extend((way.shared > 0.0).then(|| column(0.0)));
            }
            let cost = |column: usize| columns[column].fuel + columns[column].weighed(&prices);
            let key = (start..columns.len()).min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(start);
            bound += cost(key);
            columns[key].add_to(&mut room, -1.0);
            groups.push(Group { visit: visit as u32, start: start as u32, end: columns.len() as u32, key: key as u32 });
        }
        let size = prices.len();
        let (mut rows, mut basis, mut inverse) = (Vec::new(), Vec::new(), vec![0.0; size * size]);
        for (index, &depot) in instance.depots.iter().enumerate() {
            let flies = depot.per_flight > 0.0;
            let (most, resting) = if flies { (f64::INFINITY, None) } else { (0.0, Some(0.0)) };
            rows.push(Row { depot, fewest: 0.0, most, resting });
            basis.push(if flies { Variable::Flights(index as u32) } else { Variable::Slack(index as u32) });
            inverse[index * size + index] = if flies { -1.0 / depot.per_flight } else { 1.0 };
        }
        Self {
            banned: vec![false; columns.len()],
            columns: columns.into(),
            settled: Arc::new(vec![0; groups.len()]),
            settled_fuel: 0.0,
            values: vec![0.0; size],
            groups,
            rows,
            prices,
            room,
            basis,
            inverse,
            bound,
            rule: Rule::FlightsFirst,
        }
    }

    /// Drops the ways that cannot be in a plan under `cutoff`, and settles each visit left with one column.
    ///
    /// Taking a way raises the bound by at least its reduced cost. A way with a shared draw goes only
    /// when both its columns do, since a mix of the two may cost less than the dearer.
    pub fn tighten(&mut self, cutoff: f64) {
        let gap = cutoff - self.bound;
        let mut columns: Vec<Column> = Vec::with_capacity(self.columns.len());
        let (mut groups, mut banned) = (Vec::with_capacity(self.groups.len()), Vec::with_capacity(self.columns.len()));
        let mut basis = self.basis.clone();
        let mut is_basic = vec![false; self.columns.len()];
        self.basic_columns().for_each(|(_, column, _)| is_basic[column] = true);
        let capacity = |row: &Row| row.depot.stock + row.depot.per_flight * row.most + 10.0 * WHOLE;
        let capacities: Vec<f64> = self.rows.iter().map(capacity).collect();
        for (number, group) in self.groups.iter().enumerate() {
            let cost = |column: &Column| column.fuel + column.weighed(&self.prices);
            let limit = cost(&self.columns[group.key as usize]) + gap;
            let (start, mut key, mut old) = (columns.len(), 0, group.start as usize);
            for way in self.columns[group.columns()].chunk_by(|a, b| a.way == b.way) {
                let (ends, place) = ([&way[0], &way[way.len() - 1]], old..old + way.len());
                old = place.end;
                let fits = |end: usize| ends[1 - end].draws[end] <= capacities[usize::from(way[0].depots[end])];
                let useful =
                    !self.banned[place.start] && cost(ends[0]).min(cost(ends[1])) < limit && fits(0) && fits(1);
                let holds_key = place.contains(&(group.key as usize));
                if !(useful || holds_key || is_basic[place.start] || is_basic[place.end - 1]) {
                    continue;
                }
                for (index, column) in place.zip(way) {
                    let moved = columns.len() as u32;
                    if index == group.key as usize {
                        key = moved;
                    } else if is_basic[index] {
                        let was = Variable::Column { group: number as u32, column: index as u32 };
                        if let Some(position) = self.basis.iter().position(|&variable| variable == was) {
                            basis[position] = Variable::Column { group: groups.len() as u32, column: moved };
                        }
                    }
                    columns.push(*column);
                    banned.push(self.banned[index]);
                }
            }
            if let [only] = columns[start..] {
                Arc::make_mut(&mut self.settled)[group.visit as usize] = only.way;
                self.settled_fuel += only.fuel;
                (0..2).for_each(|end| self.rows[usize::from(only.depots[end])].depot.stock -= only.draws[end]);
                columns.truncate(start);
                banned.truncate(start);
            } else {
                groups.push(Group { visit: group.visit, start: start as u32, end: columns.len() as u32, key });
            }
        }
        (self.columns, self.banned, self.groups, self.basis) = (columns.into(), banned, groups, basis);
        debug_assert!((self.bound_from_scratch() - self.bound).abs() <= 1e-2 + 1e-7 * self.bound.abs());
    }

    /// What the pivots keep up step by step.
    fn bound_from_scratch(&self) -> f64 {
        let cost = |column: usize| self.columns[column].fuel + self.columns[column].weighed(&self.prices);
        let cheapest =
            |group: &Group| group.columns().filter(|&c| !self.banned[c]).map(cost).fold(f64::INFINITY, f64::min);
        let stocking = self.rows.iter().zip(&self.prices).map(|(row, price)| {
            (row.depot.trip - price * row.depot.per_flight) * row.resting.unwrap_or(0.0) - price * row.depot.stock
        });
        self.settled_fuel + self.groups.iter().map(cheapest).sum::<f64>() + stocking.sum::<f64>()
    }

    /// Group, column and value of each basic column that is not a key.
    pub fn basic_columns(&self) -> impl Iterator<Item = (usize, usize, f64)> + Clone {
        self.basis.iter().zip(&self.values).filter_map(|(variable, &value)| match *variable {
            Variable::Column { group, column } => Some((group as usize, column as usize, value)),
            _ => None,
        })
    }

    /// The columns of a group that may have a value, with those values.
    pub fn mix(&self, group: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let others =
            self.basic_columns().filter(move |basic| basic.0 == group).map(|(_, column, value)| (column, value));
        let rest = 1.0 - others.clone().map(|(_, value)| value).sum::<f64>();
        others.chain([(self.groups[group].key as usize, rest)])
    }

    /// Each visit by the way that it mostly takes.
    pub fn rounded(&self) -> Vec<Choice> {
        let mut choices: Vec<Choice> =
            self.settled.iter().map(|&way| Choice { way: way as usize, share: 1.0 }).collect();
        for (index, group) in self.groups.iter().enumerate() {
            let main =
                self.mix(index).max_by(|a, b| a.1.total_cmp(&b.1)).map_or(group.key as usize, |(column, _)| column);
            let way = self.columns[main].way;
            let first = group.columns().find(|&column| self.columns[column].way == way);
            let total: f64 = self.mix(index).filter(|&(c, _)| self.columns[c].way == way).map(|(_, value)| value).sum();
            let on_first: f64 =
                self.mix(index).filter(|&(column, _)| Some(column) == first).map(|(_, value)| value).sum();
            choices[group.visit as usize] = Choice { way: way as usize, share: (on_first / total).clamp(0.0, 1.0) };
        }
        choices
    }
}
