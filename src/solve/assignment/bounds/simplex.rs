//! The dual simplex method with one key column for each visit.
//!
//! Only the depot rows tie visits together, so the basis is depots by depots, however many visits
//! there are. Every pivot keeps the prices feasible and never lowers the bound.

use super::relaxation::{Relaxation, Variable};
use crate::solve::Effort;
use crate::solve::assignment::instance::WHOLE;

/// A smaller pivot is rounding error.
const SMALLEST_PIVOT: f64 = 1e-8;
/// Added to every reduced cost in the ratio test, so that a tie goes to the larger pivot.
const TIE_BREAK_LB: f64 = 1e-7;
const INFEASIBLE: f64 = WHOLE / 10.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Solved {
    Optimal,
    /// It holds no plan under the cutoff.
    CutOff,
    /// Out of time, or cycling. The bound so far is still sound.
    Unfinished,
}

/// A basic variable outside its bounds.
#[derive(Clone, Copy)]
struct Leaving {
    position: usize,
    /// How far it must rise, or fall if negative.
    excess: f64,
    /// It is the key of the group whose column is at `position`.
    is_key: bool,
}

impl Relaxation {
    /// Pivots until the basis is feasible, or the bound is known to reach `cutoff`.
    pub fn solve(&mut self, cutoff: f64, effort: &mut Effort) -> Solved {
        let size = self.rows.len();
        let mut scratch = vec![0.0; 2 * size];
        let (direction, entering_column) = scratch.split_at_mut(size);
        let most_pivots = 100 + 10 * (size + self.groups.len());
        // One step for each column that is priced, and two for each entry of the inverse.
        let steps_per_pivot = self.columns.len() + 2 * size * size;
        for _ in 0..most_pivots {
            for (value, row) in self.values.iter_mut().zip(self.inverse.chunks_exact(size)) {
                *value = dot(row, &self.residual);
            }
            if self.bound >= cutoff {
                return Solved::CutOff;
            }
            let Some(leaving) = self.leaving() else {
                return Solved::Optimal;
            };
            if !effort.spend(steps_per_pivot) {
                break;
            }
            if leaving.is_key {
                self.swap_key(leaving.position);
            }
            for (step, entry) in direction
                .iter_mut()
                .zip(&self.inverse[leaving.position * size..])
            {
                *step = entry * leaving.excess.signum();
            }
            let farthest = (cutoff - self.bound) / leaving.excess.abs();
            let Some((entering, distance)) = self.entering(direction, farthest) else {
                return Solved::CutOff;
            };
            for (price, step) in self.prices.iter_mut().zip(&*direction) {
                *price += distance * step;
            }
            self.bound += distance * leaving.excess.abs();
            self.pivot(leaving, entering, entering_column);
        }
        Solved::Unfinished
    }

    /// The steepest edge: the largest violation for the length of its row of the inverse.
    fn leaving(&self) -> Option<Leaving> {
        let size = self.rows.len();
        let mut best = None;
        let mut steepest = 0.0;
        for (position, (&variable, &value)) in self.basis.iter().zip(&self.values).enumerate() {
            let mut excess = (-value).max(0.0);
            let mut is_key = false;
            match variable {
                Variable::Flights(depot) => {
                    let row = &self.rows[depot as usize];
                    excess = value.max(row.fewest).min(row.most) - value;
                }
                Variable::Column { column, .. } if self.banned[column as usize] => excess = -value,
                Variable::Column { group, .. } if value > 0.0 => {
                    let of_group = self
                        .basic_columns()
                        .filter(|&(other, ..)| other == group as usize);
                    let taken: f64 = of_group.map(|(.., value)| value).sum();
                    excess = (taken - 1.0).max(0.0);
                    is_key = true;
                }
                _ => {}
            }
            if excess.abs() > INFEASIBLE {
                let row = &self.inverse[position * size..][..size];
                let steepness = excess * excess / dot(row, row);
                if steepness > steepest {
                    best = Some(Leaving {
                        position,
                        excess,
                        is_key,
                    });
                    steepest = steepness;
                }
            }
        }
        best
    }

    /// The first variable whose reduced cost reaches zero as prices move along `direction`, and how
    /// far they move. `None` if that is beyond `farthest`.
    fn entering(&self, direction: &[f64], farthest: f64) -> Option<(Variable, f64)> {
        let mut best = None;
        let mut nearest = farthest;
        let mut offer = |nearest: &mut f64, variable: Variable, cost: f64, fall: f64| {
            if fall > SMALLEST_PIVOT
                && cost + TIE_BREAK_LB < *nearest * fall
                && !self.basis.contains(&variable)
            {
                *nearest = (cost.max(0.0) + TIE_BREAK_LB) / fall;
                best = Some((variable, cost.max(0.0) / fall));
            }
        };
        for (depot, row) in self.rows.iter().enumerate() {
            offer(
                &mut nearest,
                Variable::Slack(depot as u32),
                self.prices[depot],
                -direction[depot],
            );
            if let Some(resting) = row.resting.filter(|_| row.fewest < row.most) {
                let sign = if resting == row.fewest { 1.0 } else { -1.0 };
                let cost = row.depot.trip - self.prices[depot] * row.depot.per_flight;
                offer(
                    &mut nearest,
                    Variable::Flights(depot as u32),
                    sign * cost,
                    sign * direction[depot] * row.depot.per_flight,
                );
            }
        }
        let prices = &self.prices[..];
        let direction = &direction[..self.prices.len()];
        for (number, group) in self.groups.iter().enumerate() {
            let key = &self.columns[group.key as usize];
            let key_cost = key.cost(prices);
            let key_rise = key.weighed(direction);
            for (index, column) in group.columns().zip(&self.columns[group.columns()]) {
                let cost = column.cost(prices) - key_cost;
                let fall = key_rise - column.weighed(direction);
                if cost < nearest * fall && !self.banned[index] {
                    offer(
                        &mut nearest,
                        Variable::Column {
                            group: number as u32,
                            column: index as u32,
                        },
                        cost,
                        fall,
                    );
                }
            }
        }
        best
    }

    fn pivot(&mut self, leaving: Leaving, entering: Variable, entering_column: &mut [f64]) {
        let size = self.rows.len();
        if let Variable::Flights(depot) = self.basis[leaving.position] {
            let row = &mut self.rows[depot as usize];
            let resting = *row.resting.insert(if leaving.excess > 0.0 {
                row.fewest
            } else {
                row.most
            });
            self.residual[depot as usize] += resting * row.depot.per_flight;
        }
        if let Variable::Flights(depot) = entering {
            let row = &mut self.rows[depot as usize];
            self.residual[depot as usize] -=
                row.resting.take().unwrap_or(0.0) * row.depot.per_flight;
        }
        for (entry, row) in entering_column
            .iter_mut()
            .zip(self.inverse.chunks_exact(size))
        {
            *entry = match entering {
                Variable::Slack(depot) => row[depot as usize],
                Variable::Flights(depot) => {
                    -row[depot as usize] * self.rows[depot as usize].depot.per_flight
                }
                Variable::Column { group, column } => {
                    let key = self.groups[group as usize].key;
                    self.columns[column as usize].weighed(row)
                        - self.columns[key as usize].weighed(row)
                }
            };
        }
        let (before, rest) = self.inverse.split_at_mut(leaving.position * size);
        let (pivot_row, after) = rest.split_at_mut(size);
        let scale = entering_column[leaving.position].recip();
        for entry in pivot_row.iter_mut() {
            *entry *= scale;
        }
        let rows = before.chunks_exact_mut(size).zip(&*entering_column);
        for (row, &factor) in rows.chain(
            after
                .chunks_exact_mut(size)
                .zip(&entering_column[leaving.position + 1..]),
        ) {
            if factor != 0.0 {
                for (entry, pivot) in row.iter_mut().zip(&*pivot_row) {
                    *entry -= factor * pivot;
                }
            }
        }
        self.basis[leaving.position] = entering;
    }

    pub fn set_key(&mut self, group: usize, column: usize) {
        let old_key = std::mem::replace(&mut self.groups[group].key, column as u32);
        self.columns[old_key as usize].add_to(&mut self.residual, 1.0);
        self.columns[column].add_to(&mut self.residual, -1.0);
    }

    /// Makes the column at `position` the key of its group, and puts the old key in its place.
    pub fn swap_key(&mut self, position: usize) {
        let Variable::Column { group, column } = self.basis[position] else {
            return;
        };
        let size = self.rows.len();
        let old_key = self.groups[group as usize].key;
        self.set_key(group as usize, column as usize);
        self.basis[position] = Variable::Column {
            group,
            column: old_key,
        };
        // The old key is one less all the others, so its row of the inverse is minus the sum of theirs.
        for entry in self.inverse[position * size..][..size].iter_mut() {
            *entry = -*entry;
        }
        for other in (0..size).filter(|&other| other != position) {
            if matches!(self.basis[other], Variable::Column { group: its, .. } if its == group) {
                for at in 0..size {
                    self.inverse[position * size + at] -= self.inverse[other * size + at];
                }
            }
        }
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::Budget;
    use crate::solve::assignment::instance::{Depot, Instance, Way};
    use crate::testing::vertices::minimum;

    const DEPOTS: usize = 2;

    fn instance(random: &mut fastrand::Rng) -> Instance {
        let mut whole = |most: u8| f64::from(random.u8(..=most));
        let mut instance = Instance::default();
        for _ in 0..DEPOTS {
            instance.depots.push(Depot {
                trip: 5.0 + whole(20),
                per_flight: whole(3),
                stock: whole(5),
            });
        }
        for _ in 0..2 {
            let at_one = Way::at(whole(1) as usize, whole(30), whole(4));
            let at_both = Way {
                fuel: whole(30),
                depots: [0, 1],
                least: [whole(2), whole(2)],
                shared: 1.0 + whole(2),
            };
            instance.add_visits(1, [at_one, at_both]);
        }
        instance
    }

    /// The variables are each way's two extreme splits, and then each depot's flights.
    fn least_vertex(instance: &Instance) -> Option<f64> {
        let splits = |(visit, ways): (usize, &std::ops::Range<usize>)| {
            [
                (visit, instance.ways[ways.start], 0.0),
                (visit, instance.ways[ways.start + 1], 0.0),
                (visit, instance.ways[ways.start + 1], 1.0),
            ]
        };
        let columns: Vec<(usize, Way, f64)> = instance
            .visits
            .iter()
            .enumerate()
            .flat_map(splits)
            .collect();
        let trips = instance.depots.iter().map(|depot| depot.trip);
        let costs: Vec<f64> = columns
            .iter()
            .map(|(_, way, _)| way.fuel)
            .chain(trips)
            .collect();
        let mut rows = Vec::new();
        for visit in 0..instance.visits.len() {
            let serves = columns.iter().map(|&(own, ..)| -f64::from(own == visit));
            rows.push((serves.chain([0.0; DEPOTS]).collect(), -1.0));
        }
        for (index, depot) in instance.depots.iter().enumerate() {
            let draws = columns.iter().map(|(_, way, share)| {
                (0..2)
                    .filter(|&end| way.depots[end] == index)
                    .map(|end| way.draws(*share)[end])
                    .sum()
            });
            let brings = (0..DEPOTS).map(|other| -depot.per_flight * f64::from(other == index));
            rows.push((draws.chain(brings).collect(), depot.stock));
        }
        minimum(&costs, &rows)
    }

    #[test]
    fn the_bound_is_the_least_vertex() {
        let random = &mut fastrand::Rng::with_seed(1);
        let mut infeasible = 0;
        for case in 0..400 {
            let instance = instance(random);
            let mut root = Relaxation::root(&instance);
            let solved = root.solve(f64::INFINITY, &mut Effort::new(&Budget::default()));
            match least_vertex(&instance) {
                Some(least) => assert!(
                    solved == Solved::Optimal && (root.bound - least).abs() < 1e-4,
                    "case {case}"
                ),
                None => {
                    assert_eq!(solved, Solved::CutOff, "case {case}");
                    infeasible += 1;
                }
            }
        }
        assert!((1..200).contains(&infeasible), "{infeasible}");
    }
}
