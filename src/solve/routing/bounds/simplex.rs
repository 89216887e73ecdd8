//! The dual simplex method with a dense inverse, for programmes of a few hundred rows and many columns.
//!
//! It minimises over variables from zero up, under rows of the form "at most". No cost is negative, so the
//! basis of slacks is a start, and every pivot keeps the objective a lower bound.

use std::ops::Range;

use crate::solve::Effort;

const INFEASIBLE: f64 = 1e-9;
const SMALLEST_PIVOT: f64 = 1e-7;
/// Reduced costs within this of the least tie, and the largest pivot among them wins (Harris's ratio test).
const TIE: f64 = 1e-8;
const PIVOTS_BETWEEN_INVERSIONS: usize = 150;

/// Which loading of which sortie a variable stands for. Slacks and shortfalls have none.
pub(crate) type Tag = Option<(u32, u16)>;

#[derive(Clone)]
struct Column {
    tag: Tag,
    cost: f64,
    reduced: f64,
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
    entries: Vec<(u32, f64)>,
    limits: Vec<f64>,
    basis: Vec<usize>,
    inverse: Vec<f64>,
    values: Vec<f64>,
    pivots: usize,
    pub objective: f64,
}

impl Programme {
    pub fn new(limits: Vec<f64>) -> Self {
        let size = limits.len();
        let inverse = (0..size * size).map(|at| f64::from(at / size == at % size)).collect();
        let mut programme =
            Self { basis: (0..size).collect(), inverse, values: limits.clone(), limits, ..Self::default() };
        (0..size).for_each(|row| programme.add(None, 0.0, [(row, 1.0)], &[]));
        programme
    }

    /// At `duals` its reduced cost must not be negative. None stand for zeros.
    pub fn add(&mut self, tag: Tag, cost: f64, entries: impl IntoIterator<Item = (usize, f64)>, duals: &[f64]) {
        let start = self.entries.len();
        self.entries.extend(entries.into_iter().map(|(row, value)| (row as u32, value)));
        let priced = if duals.is_empty() { 0.0 } else { dot(&self.entries[start..], duals) };
        self.columns.push(Column {
            tag,
            cost,
            reduced: (cost - priced).max(0.0),
            entries: start as u32..self.entries.len() as u32,
        });
    }

    fn entries_of(&self, column: &Column) -> &[(u32, f64)] {
        &self.entries[column.entries.start as usize..column.entries.end as usize]
    }

    /// What one more unit of each row's limit would change the objective by: zero or less.
    pub fn duals(&self) -> Vec<f64> {
        let mut duals = vec![0.0; self.limits.len()];
        for (&column, row) in self.basis.iter().zip(self.inverse.chunks(self.limits.len().max(1))) {
            duals.iter_mut().zip(row).for_each(|(dual, entry)| *dual += self.columns[column].cost * entry);
        }
        duals
    }

    /// The tagged variables that are above zero.
    pub fn solution(&self) -> impl Iterator<Item = ((usize, usize), f64)> + Clone {
        let tagged = self
            .basis
            .iter()
            .zip(&self.values)
            .filter_map(|(&column, &value)| Some((self.columns[column].tag?, value)));
        tagged
            .filter(|&(_, value)| value > INFEASIBLE)
            .map(|((sortie, loading), value)| ((sortie as usize, usize::from(loading)), value))
    }

    /// A copy with one more row, in which each sortie has `coefficient`, and without the sorties that cannot be
    /// flown under `cutoff`. Flying one raises the objective by at least the least reduced cost of its loadings.
    pub fn with_row(&self, coefficient: impl Fn(usize) -> f64, limit: f64, cutoff: f64, effort: &mut Effort) -> Self {
        let size = self.limits.len();
        let mut place = vec![usize::MAX; self.columns.len()];
        self.basis.iter().enumerate().for_each(|(position, &column)| place[column] = position);
        let mut copy = Self {
            columns: Vec::with_capacity(self.columns.len() + 1),
            entries: Vec::with_capacity(self.entries.len() + self.columns.len() / 2),
            limits: [&self.limits[..], &[limit]].concat(),
            basis: self.basis.clone(),
            inverse: Vec::with_capacity((size + 1) * (size + 1)),
            values: self.values.clone(),
            pivots: self.pivots,
            objective: self.objective,
        };
        let (mut first, mut last_row, mut slack) = (0, vec![0.0; size], limit);
        for group in self.columns.chunk_by(|a, b| a.tag.zip(b.tag).is_some_and(|(a, b)| a.0 == b.0)) {
            let places = &place[first..first + group.len()];
            first += group.len();
            let is_idle = group[0].tag.is_some() && places.iter().all(|&position| position == usize::MAX);
            if is_idle && group.iter().all(|column| self.objective + column.reduced >= cutoff) {
                continue;
            }
            let value = group[0].tag.map_or(0.0, |(sortie, _)| coefficient(sortie as usize));
            if is_idle && value > 0.0 && limit == 0.0 {
                continue;
            }
            for (column, &position) in group.iter().zip(places) {
                if position != usize::MAX {
                    copy.basis[position] = copy.columns.len();
                    slack -= value * self.values[position];
                    if value != 0.0 {
                        subtract(&mut last_row, value, &self.inverse[position * size..][..size]);
                    }
                }
                let start = copy.entries.len() as u32;
                copy.entries.extend_from_slice(self.entries_of(column));
                copy.entries.extend((value != 0.0).then_some((size as u32, value)));
                copy.columns.push(Column { entries: start..copy.entries.len() as u32, ..column.clone() });
            }
        }
        copy.basis.push(copy.columns.len());
        copy.values.push(slack);
        copy.add(None, 0.0, [(size, 1.0)], &[]);
        for (row, corner) in self.inverse.chunks(size.max(1)).map(|row| (row, 0.0)).chain([(&last_row[..], 1.0)]) {
            copy.inverse.extend_from_slice(row);
            copy.inverse.push(corner);
        }
        effort.spend(self.columns.len() + 4 * copy.columns.len() + size * size / 8);
        copy
    }

    pub fn solve(&mut self, cutoff: f64, effort: &mut Effort) -> Solved {
        let size = self.limits.len();
        let mut pivot_row = vec![0.0; self.columns.len()];
        for _ in 0..500 + 30 * size {
            if self.objective >= cutoff {
                return Solved::CutOff;
            }
            let Some(leaving) = self.leaving() else { return Solved::Optimal };
            if !effort.spend(self.entries.len() / 4 + self.columns.len() / 2 + size * size / 16) {
                break;
            }
            let direction = &self.inverse[leaving * size..][..size];
            let mut widest = f64::INFINITY;
            for (entry, column) in pivot_row.iter_mut().zip(&self.columns) {
                *entry = -dot(self.entries_of(column), direction);
                if *entry > SMALLEST_PIVOT && column.reduced + TIE < widest * *entry {
                    widest = (column.reduced + TIE) / *entry;
                }
            }
            let ties = pivot_row
                .iter()
                .zip(&self.columns)
                .enumerate()
                .filter(|&(_, (&entry, column))| entry > SMALLEST_PIVOT && column.reduced <= widest * entry);
            let Some((entering, (&entry, column))) = ties.max_by(|a, b| a.1.0.total_cmp(b.1.0)) else {
                return Solved::CutOff;
            };
            let step = column.reduced / entry;
            self.objective -= step * self.values[leaving];
            self.columns
                .iter_mut()
                .zip(&pivot_row)
                .for_each(|(column, entry)| column.reduced = (column.reduced - step * entry).max(0.0));
            self.pivot(leaving, entering);
            if self.pivots.is_multiple_of(PIVOTS_BETWEEN_INVERSIONS)
                && !(effort.spend(size * size * size / 32) && self.invert())
            {
                break;
            }
        }
        Solved::Unfinished
    }

    /// The steepest edge: the largest violation for the length of its row of the inverse.
    fn leaving(&self) -> Option<usize> {
        let rows = self.values.iter().zip(self.inverse.chunks(self.limits.len().max(1))).enumerate();
        let violated = rows.filter(|&(_, (&value, _))| value < -INFEASIBLE);
        let steepness = violated
            .map(|(position, (value, row))| (position, value * value / row.iter().map(|it| it * it).sum::<f64>()));
        steepness.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(position, _)| position)
    }

    fn in_basis_terms(&self, column: usize) -> Vec<f64> {
        self.inverse.chunks(self.limits.len()).map(|row| dot(self.entries_of(&self.columns[column]), row)).collect()
    }

    fn pivot(&mut self, leaving: usize, entering: usize) {
        self.eliminate(leaving, &self.in_basis_terms(entering));
        self.basis[leaving] = entering;
        self.pivots += 1;
    }

    fn eliminate(&mut self, position: usize, column: &[f64]) {
        let size = self.limits.len();
        let row: Vec<f64> =
            self.inverse[position * size..][..size].iter().map(|entry| entry / column[position]).collect();
        let value = self.values[position] / column[position];
        for ((other, own), &factor) in self.inverse.chunks_mut(size).zip(&mut self.values).zip(column) {
            if factor.abs() > 1e-13 {
                subtract(other, factor, &row);
                *own -= factor * value;
            }
        }
        self.inverse[position * size..][..size].copy_from_slice(&row);
        self.values[position] = value;
    }

    /// Works the inverse, the values and the reduced costs out afresh. False if the basis has become singular.
    fn invert(&mut self) -> bool {
        let size = self.limits.len();
        self.inverse.iter_mut().enumerate().for_each(|(at, entry)| *entry = f64::from(at / size == at % size));
        self.values.clone_from(&self.limits);
        let mut columns = std::mem::replace(&mut self.basis, vec![usize::MAX; size]);
        columns.sort_by_key(|&column| self.columns[column].entries.len());
        for column in columns {
            let terms = self.in_basis_terms(column);
            let free = (0..size).filter(|&position| self.basis[position] == usize::MAX);
            let Some(position) =
                free.max_by(|&a, &b| terms[a].abs().total_cmp(&terms[b].abs())).filter(|&it| terms[it].abs() > 1e-11)
            else {
                *self = Self { objective: self.objective, ..Self::default() };
                return false;
            };
            self.eliminate(position, &terms);
            self.basis[position] = column;
        }
        let duals = self.duals();
        self.objective = duals.iter().zip(&self.limits).map(|(dual, limit)| dual * limit).sum();
        for at in 0..self.columns.len() {
            self.columns[at].reduced =
                (self.columns[at].cost - dot(self.entries_of(&self.columns[at]), &duals)).max(0.0);
        }
        true
    }
}

fn dot(entries: &[(u32, f64)], dense: &[f64]) -> f64 {
    entries.iter().map(|&(row, value)| value * dense[row as usize]).sum()
}

fn subtract(row: &mut [f64], factor: f64, other: &[f64]) {
    row.iter_mut().zip(other).for_each(|(entry, other)| *entry -= factor * other);
}
