//! The dual simplex method with a dense inverse, for programmes of a few hundred rows and many columns.
//!
//! It minimises over variables from zero up, under rows of the form "at most". No cost is negative, so the
//! basis of slacks is a start, and every pivot keeps the objective a lower bound.

mod new_row;
#[cfg(test)]
mod tests;

use std::ops::Range;

use crate::solve::Effort;

/// A value further below zero than this is infeasible.
const FEASIBILITY: f64 = 1e-9;
const SMALLEST_PIVOT: f64 = 1e-7;
/// Smaller entries than these are rounding error: in a column that is eliminated, and in one that is inverted.
const NEGLIGIBLE: f64 = 1e-13;
const SINGULAR: f64 = 1e-11;
/// Reduced costs within this of the least tie, and the largest pivot among them wins (Harris's ratio test).
const TIE: f64 = 1e-8;
const PIVOTS_BETWEEN_INVERSIONS: usize = 150;

/// Which loading of which sortie a column stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Variable {
    pub sortie: u32,
    pub loading: u16,
}

#[derive(Clone)]
struct Column {
    /// Slacks and shortfalls have none.
    variable: Option<Variable>,
    cost: f64,
    reduced_cost: f64,
    is_basic: bool,
    entries: Range<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Solved {
    Optimal,
    /// It has no solution under the cutoff.
    CutOff,
    /// Out of time, or cycling.
    Unfinished,
}

#[derive(Clone, Default)]
pub(crate) struct Programme {
    columns: Vec<Column>,
    /// Rows and values, column by column.
    entries: Vec<(u32, f64)>,
    limits: Vec<f64>,
    /// For each position in the basis: its column, its row of the inverse, and its value.
    basis: Vec<usize>,
    inverse: Vec<f64>,
    values: Vec<f64>,
    pivots: usize,
    pub objective: f64,
}

impl Programme {
    pub fn new(limits: Vec<f64>) -> Self {
        let size = limits.len();
        let mut programme = Self {
            inverse: identity(size),
            values: limits.clone(),
            limits,
            ..Self::default()
        };
        for row in 0..size {
            programme.add_basic_slack(row);
        }
        programme
    }

    fn add_basic_slack(&mut self, row: usize) {
        let column = self.columns.len();
        self.add(None, 0.0, [(row, 1.0)], &[]);
        self.columns[column].is_basic = true;
        self.basis.push(column);
    }

    /// Adds a column. At `duals` its reduced cost must not be negative. No duals stand for zeros.
    pub fn add(
        &mut self,
        variable: Option<Variable>,
        cost: f64,
        entries: impl IntoIterator<Item = (usize, f64)>,
        duals: &[f64],
    ) {
        let start = self.entries.len();
        self.entries
            .extend(entries.into_iter().map(|(row, value)| (row as u32, value)));
        let priced = if duals.is_empty() {
            0.0
        } else {
            dot(&self.entries[start..], duals)
        };
        let entries = start as u32..self.entries.len() as u32;
        self.columns.push(Column {
            variable,
            cost,
            reduced_cost: (cost - priced).max(0.0),
            is_basic: false,
            entries,
        });
    }

    fn size(&self) -> usize {
        self.limits.len()
    }

    fn entries_of(&self, column: &Column) -> &[(u32, f64)] {
        &self.entries[column.entries.start as usize..column.entries.end as usize]
    }

    fn inverse_row(&self, position: usize) -> &[f64] {
        &self.inverse[position * self.size()..][..self.size()]
    }

    /// What one more unit of each row's limit would change the objective by: zero or less.
    pub fn duals(&self) -> Vec<f64> {
        let mut duals = vec![0.0; self.size()];
        for (position, &column) in self.basis.iter().enumerate() {
            subtract(
                &mut duals,
                -self.columns[column].cost,
                self.inverse_row(position),
            );
        }
        duals
    }

    /// The variables that are above zero, and their values.
    pub fn solution(&self) -> impl Iterator<Item = (Variable, f64)> + Clone {
        let positive = self
            .basis
            .iter()
            .zip(&self.values)
            .filter(|&(_, &value)| value > FEASIBILITY);
        positive.filter_map(|(&column, &value)| Some((self.columns[column].variable?, value)))
    }

    /// Pivots until the basis is feasible, or the objective reaches `cutoff`.
    pub fn solve(&mut self, cutoff: f64, effort: &mut Effort) -> Solved {
        let size = self.size();
        // The dense loops are vectorised, so many of their elements make one step.
        let steps_per_pivot = self.entries.len() / 4 + self.columns.len() / 2 + size * size / 16;
        let steps_to_invert = size * size * size / 32;
        let most_pivots = 500 + 30 * size;

        let mut pivot_row = vec![0.0; self.columns.len()];
        for _ in 0..most_pivots {
            if self.objective >= cutoff {
                return Solved::CutOff;
            }
            let Some(leaving) = self.leaving() else {
                return Solved::Optimal;
            };
            if !effort.spend(steps_per_pivot) {
                break;
            }
            let Some(entering) = self.entering(leaving, &mut pivot_row) else {
                return Solved::CutOff;
            };
            self.pivot(leaving, entering, &pivot_row);
            if self.pivots.is_multiple_of(PIVOTS_BETWEEN_INVERSIONS)
                && !(effort.spend(steps_to_invert) && self.invert())
            {
                break;
            }
        }
        Solved::Unfinished
    }

    /// The steepest edge: the position with the largest violation for the length of its row of the inverse.
    fn leaving(&self) -> Option<usize> {
        let violated = self
            .values
            .iter()
            .enumerate()
            .filter(|&(_, &value)| value < -FEASIBILITY);
        let steepness = violated.map(|(position, value)| {
            let length: f64 = self
                .inverse_row(position)
                .iter()
                .map(|entry| entry * entry)
                .sum();
            (position, value * value / length)
        });
        steepness
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(position, _)| position)
    }

    /// Fills in `pivot_row`, and picks the column whose reduced cost reaches zero first. `None` if the row cannot be met.
    fn entering(&self, leaving: usize, pivot_row: &mut [f64]) -> Option<usize> {
        let direction = self.inverse_row(leaving);
        let mut longest_step = f64::INFINITY;
        for (entry, column) in pivot_row.iter_mut().zip(&self.columns) {
            // What the inverse gives a basic column is rounding error, and would let it enter a second time.
            *entry = if column.is_basic {
                0.0
            } else {
                -dot(self.entries_of(column), direction)
            };
            if *entry > SMALLEST_PIVOT && column.reduced_cost + TIE < longest_step * *entry {
                longest_step = (column.reduced_cost + TIE) / *entry;
            }
        }
        let ties = (0..self.columns.len()).filter(|&column| {
            pivot_row[column] > SMALLEST_PIVOT
                && self.columns[column].reduced_cost <= longest_step * pivot_row[column]
        });
        ties.max_by(|&a, &b| pivot_row[a].total_cmp(&pivot_row[b]))
    }

    fn pivot(&mut self, leaving: usize, entering: usize, pivot_row: &[f64]) {
        let step = self.columns[entering].reduced_cost / pivot_row[entering];
        self.objective -= step * self.values[leaving];
        for (column, entry) in self.columns.iter_mut().zip(pivot_row) {
            column.reduced_cost = (column.reduced_cost - step * entry).max(0.0);
        }
        self.eliminate(leaving, &self.in_basis_terms(entering));
        let left = std::mem::replace(&mut self.basis[leaving], entering);
        self.columns[left].reduced_cost = step;
        self.columns[left].is_basic = false;
        self.columns[entering].is_basic = true;
        self.pivots += 1;
    }

    fn in_basis_terms(&self, column: usize) -> Vec<f64> {
        let entries = self.entries_of(&self.columns[column]);
        (0..self.size())
            .map(|position| dot(entries, self.inverse_row(position)))
            .collect()
    }

    /// One step of Gauss-Jordan elimination, which makes `column` the unit vector of `position`.
    fn eliminate(&mut self, position: usize, column: &[f64]) {
        let size = self.size();
        let row: Vec<f64> = self
            .inverse_row(position)
            .iter()
            .map(|entry| entry / column[position])
            .collect();
        let value = self.values[position] / column[position];
        for ((other_row, other_value), &factor) in self
            .inverse
            .chunks_mut(size)
            .zip(&mut self.values)
            .zip(column)
        {
            if factor.abs() > NEGLIGIBLE {
                subtract(other_row, factor, &row);
                *other_value -= factor * value;
            }
        }
        self.inverse[position * size..][..size].copy_from_slice(&row);
        self.values[position] = value;
    }

    /// Works the inverse, the values and the reduced costs out afresh. False if the basis has become singular.
    fn invert(&mut self) -> bool {
        let size = self.size();
        self.inverse = identity(size);
        self.values.clone_from(&self.limits);
        let mut sparsest_first = self.basis.clone();
        sparsest_first.sort_by_key(|&column| self.columns[column].entries.len());
        let mut is_taken = vec![false; size];
        for column in sparsest_first {
            let terms = self.in_basis_terms(column);
            let free = (0..size).filter(|&position| !is_taken[position]);
            let largest = free.max_by(|&a, &b| terms[a].abs().total_cmp(&terms[b].abs()));
            let Some(position) = largest.filter(|&position| terms[position].abs() > SINGULAR)
            else {
                *self = Self {
                    objective: self.objective,
                    ..Self::default()
                };
                return false;
            };
            self.eliminate(position, &terms);
            self.basis[position] = column;
            is_taken[position] = true;
        }

        let duals = self.duals();
        self.objective = duals
            .iter()
            .zip(&self.limits)
            .map(|(dual, limit)| dual * limit)
            .sum();
        for index in 0..self.columns.len() {
            let column = &self.columns[index];
            self.columns[index].reduced_cost =
                (column.cost - dot(self.entries_of(column), &duals)).max(0.0);
        }
        true
    }
}

fn identity(size: usize) -> Vec<f64> {
    let mut matrix = vec![0.0; size * size];
    for diagonal in matrix.iter_mut().step_by(size + 1) {
        *diagonal = 1.0;
    }
    matrix
}

fn dot(entries: &[(u32, f64)], dense: &[f64]) -> f64 {
    entries
        .iter()
        .map(|&(row, value)| value * dense[row as usize])
        .sum()
}

fn subtract(row: &mut [f64], factor: f64, other: &[f64]) {
    for (entry, other) in row.iter_mut().zip(other) {
        *entry -= factor * other;
    }
}
