//! Rows that say a camp needs whole flights. Without them a part flight is allowed, and the linear bound is weak.
//!
//! Each is the mixed-integer rounding of "the flights can carry the load", by the capacity of one of them. It holds
//! for every whole plan (Wolsey, Integer Programming, section 8.7).

use std::collections::BTreeMap;

use super::master::{Limits, Row};
use crate::flight::routing::{ProblemData, Sortie};

/// A row is added once it is broken by this share of a flight.
const BROKEN: f64 = 0.01;

/// The rounding of one store's load by flights of so many pounds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rounding {
    store: usize,
    divisor: u64,
}

impl Rounding {
    /// The flights that a serving needs, or below zero, what a cargo flight counts for.
    fn entry(self, data: &ProblemData, sortie: &Sortie) -> Option<f64> {
        let (camp, haul) = data.haul_of(self.store)?;
        let load = Some(data.load_pounds(camp, haul)).filter(|&pounds| pounds > 0)?;
        let flights = load.div_ceil(self.divisor);
        let last_load = load - (flights - 1) * self.divisor;
        match sortie.supply {
            Some((store, pounds)) if store == self.store => {
                let pounds = pounds.min(load);
                let part = (pounds % self.divisor).min(last_load) as f64 / last_load as f64;
                Some(-((pounds / self.divisor) as f64 + part))
            }
            Some(_) => None,
            None => (sortie.camp(data) == Some(camp)).then_some(flights as f64),
        }
    }
}

/// Only cargo flights and servings have entries in them. Those are all listed, so pricing need not know these rows.
#[derive(Default)]
pub(super) struct RoundingRows(BTreeMap<Rounding, Row>);

impl RoundingRows {
    pub fn enter(&self, data: &ProblemData, sortie: &Sortie, mut enter: impl FnMut(Row, f64)) {
        if sortie.camp(data).is_some() {
            for (rounding, &row) in &self.0 {
                if let Some(value) = rounding.entry(data, sortie) {
                    enter(row, value);
                }
            }
        }
    }

    /// Adds for each store the row that `flown` breaks most, and returns how many it added.
    pub fn add_broken<'a>(
        &mut self,
        data: &ProblemData,
        flown: impl Iterator<Item = (&'a Sortie, f64)>,
        limits: &mut Limits,
    ) -> usize {
        let flown: Vec<(&Sortie, f64)> = flown
            .filter(|(sortie, _)| sortie.camp(data).is_some())
            .collect();
        let mut most_broken: BTreeMap<usize, (Rounding, f64)> = BTreeMap::new();
        for (store, divisor) in flown.iter().filter_map(|(sortie, _)| sortie.supply) {
            let rounding = Rounding { store, divisor };
            let lacking: f64 = flown
                .iter()
                .filter_map(|&(sortie, count)| Some(count * rounding.entry(data, sortie)?))
                .sum();
            if lacking > most_broken.get(&store).map_or(BROKEN, |&(_, most)| most) {
                most_broken.insert(store, (rounding, lacking));
            }
        }
        for &(rounding, _) in most_broken.values() {
            self.0.insert(rounding, limits.add(0.0));
        }
        most_broken.len()
    }
}
