//! Tries one more cache at given places.

use std::sync::Arc;

use rayon::prelude::*;

use super::Limits;
use crate::flight::{Network, Stop};
use crate::geodesy::Position;
use crate::model::{Role, Site};
use crate::plan::{Options, PreparedProblem};
use crate::solve::{Budget, Rank};
use crate::study::Observer;
use crate::units::Distance;

/// Four decimals of a degree are 11 m. Every place is rounded before it is tried, as it will be printed.
const PRINTED_DECIMALS: i32 = 4;
/// Rounds of search for a place that may be the best.
pub(super) const SEARCH_ROUNDS: u64 = 3;
/// Places searched between updates of the best. It is fixed, so the thread count changes no result.
const BATCH: usize = 16;

/// A place, and the plan that a cache there gave.
#[derive(Clone, Copy, Debug)]
pub(super) struct Probe {
    pub rank: Rank,
    pub position: Position,
}

pub(super) struct Prober<'a> {
    pub network: Network,
    pub limits: &'a Limits,
    pub options: &'a Options,
    pub budget: Budget,
    pub observer: Observer<'a>,
    /// The circles within which a flight with no stop carries one more drum: their centres and radii.
    pub circles: &'a [(Position, Distance)],
    /// No cache farther from home can be stocked, or is of use.
    pub reach: Distance,
    /// The side of a tile of the savings map.
    pub spacing: Distance,
}

pub(super) fn as_printed(position: Position) -> Position {
    position.rounded(PRINTED_DECIMALS)
}

impl Prober<'_> {
    pub fn home(&self) -> Position {
        self.network.scenario.home.position
    }

    /// `position` as printed, if a cache may go there and can be stocked.
    pub fn allowed(&self, position: Position) -> Option<Position> {
        let position = as_printed(position);
        (self.home().distance_to(position) <= self.reach && self.limits.allow(position))
            .then_some(position)
    }

    /// Whether a place can be ruled out by a bound, with no search. Where not, far fewer are tried.
    pub fn has_bounds(&self) -> bool {
        self.options.has_quick_search(&self.network.scenario)
    }

    /// The plan that the least search finds.
    pub fn sketch(&self, position: Position) -> Rank {
        self.problem(position)
            .solve(&self.budget.clone().rounds(1))
            .rank
    }

    /// Adds to `best` those of `places` that belong among the best `keep`, no two nearer than `apart`.
    ///
    /// A place is searched only if its lower bound leaves it a chance.
    pub fn screen(
        &self,
        places: Vec<Position>,
        best: &mut Vec<Probe>,
        keep: usize,
        apart: Distance,
    ) {
        let bound = |place| {
            let position = self.allowed(place).filter(|_| !self.budget.is_spent())?;
            Some((
                self.has_bounds()
                    .then(|| self.problem(position).quick_bound())
                    .flatten(),
                position,
            ))
        };
        let mut bounded: Vec<(Option<Rank>, Position)> =
            places.into_par_iter().filter_map(bound).collect();
        bounded.sort_by_key(|&(bound, _)| bound);
        thin(best, keep, apart);
        for batch in bounded.chunks(BATCH) {
            let search = |&(bound, position): &(Option<Rank>, Position)| {
                let near = best
                    .iter()
                    .find(|probe| probe.position.chord_to(position) < apart);
                let mut budget =
                    self.budget
                        .clone()
                        .rounds(if self.has_bounds() { SEARCH_ROUNDS } else { 1 });
                (!self.budget.is_spent()).then_some(())?;
                if let Some(rival) = near.or(best.get(keep - 1)) {
                    if bound.is_some_and(|bound| rival.rank.is_proven_by(bound)) {
                        return None;
                    }
                    budget = budget.only_if_better_than(rival.rank);
                }
                Some(Probe {
                    rank: self.problem(position).solve(&budget).rank,
                    position,
                })
            };
            let found: Vec<Probe> = batch.par_iter().filter_map(search).collect();
            best.extend(found);
            thin(best, keep, apart);
        }
    }

    fn problem(&self, position: Position) -> PreparedProblem {
        // No user's site has an empty name.
        let stop = Stop::measure(
            &self.network.scenario,
            &Arc::new(Site::new("", Role::Candidate, position)),
        );
        PreparedProblem::new(&self.network.with([&stop]), self.options, &self.budget)
    }
}

fn thin(probes: &mut Vec<Probe>, keep: usize, apart: Distance) {
    probes.sort_by_key(|probe| probe.rank);
    let mut kept: Vec<Probe> = Vec::new();
    for probe in probes.drain(..) {
        if kept.len() < keep
            && kept
                .iter()
                .all(|better| better.position.chord_to(probe.position) >= apart)
        {
            kept.push(probe);
        }
    }
    *probes = kept;
}
