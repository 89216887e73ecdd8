//! Copies a solved programme with one more row, as a branch needs. The basis stays dual feasible.

use super::{Column, Programme, subtract};
use crate::solve::Effort;

impl Programme {
    /// A copy with one more row, in which each sortie has `coefficient`, and without the sorties that cannot be
    /// flown under `cutoff`. Flying one raises the objective by at least the least reduced cost of its loadings.
    pub fn with_row(
        &self,
        coefficient: impl Fn(usize) -> f64,
        limit: f64,
        cutoff: f64,
        effort: &mut Effort,
    ) -> Self {
        let size = self.size();
        let mut positions = vec![None; self.columns.len()];
        for (position, &column) in self.basis.iter().enumerate() {
            positions[column] = Some(position as u32);
        }
        let mut copy = self.without_columns(limit);
        // The new row's slack is basic. These are its row of the inverse, and its value.
        let mut slack_row = vec![0.0; size];
        let mut slack = limit;

        let sortie_of = |column: &Column| column.variable.map(|variable| variable.sortie as usize);
        let mut positions = &positions[..];
        for loadings in self
            .columns
            .chunk_by(|a, b| sortie_of(a).is_some() && sortie_of(a) == sortie_of(b))
        {
            let (own_positions, rest) = positions.split_at(loadings.len());
            positions = rest;
            let sortie = sortie_of(&loadings[0]);
            let is_unflown = sortie.is_some() && own_positions.iter().all(Option::is_none);
            if is_unflown
                && loadings
                    .iter()
                    .all(|column| self.objective + column.reduced_cost >= cutoff)
            {
                continue;
            }
            let value = sortie.map_or(0.0, &coefficient);
            let is_forbidden = value > 0.0 && limit == 0.0;
            if is_unflown && is_forbidden {
                continue;
            }
            for (column, position) in loadings.iter().zip(own_positions) {
                if let Some(position) = position.map(|position| position as usize) {
                    copy.basis[position] = copy.columns.len();
                    if value != 0.0 {
                        slack -= value * self.values[position];
                        subtract(&mut slack_row, value, self.inverse_row(position));
                    }
                }
                let start = copy.entries.len() as u32;
                copy.entries.extend_from_slice(self.entries_of(column));
                copy.entries
                    .extend((value != 0.0).then_some((size as u32, value)));
                copy.columns.push(Column {
                    entries: start..copy.entries.len() as u32,
                    ..column.clone()
                });
            }
        }

        copy.add_basic_slack(size);
        copy.values.push(slack);
        copy.inverse.extend(slack_row);
        copy.inverse.push(1.0);
        let steps_to_copy = 4 * copy.columns.len() + size * size / 8;
        effort.spend(self.columns.len() + steps_to_copy);
        copy
    }

    /// The basis and its inverse, with room for one more row of that `limit`.
    fn without_columns(&self, limit: f64) -> Self {
        let mut inverse = Vec::with_capacity((self.size() + 1).pow(2));
        for position in 0..self.size() {
            inverse.extend_from_slice(self.inverse_row(position));
            inverse.push(0.0);
        }
        Self {
            columns: Vec::with_capacity(self.columns.len() + 1),
            entries: Vec::with_capacity(self.entries.len() + self.columns.len() / 2),
            limits: [&self.limits[..], &[limit]].concat(),
            basis: self.basis.clone(),
            inverse,
            values: self.values.clone(),
            pivots: self.pivots,
            objective: self.objective,
        }
    }
}
