//! The visits that a heuristic moves about, and their neighbours.

use std::ops::Range;

use rayon::prelude::*;

use crate::chance::Draw;
use crate::flight::routing::ProblemData;
use crate::solve::routing::problem::RoutingProblem;

/// Those that an insertion looks beside. A removal may reach twice as many.
pub(super) const NEIGHBOURS: usize = 40;
/// Fewer points than this are quicker to sort by distance than to share between threads.
const WORTH_THREADS: usize = 200;
/// The steps for each visit in a short annealing, and the visits that even the smallest season counts as.
const SHORT_RUN_STEPS: u64 = 10_000;
const FEWEST_VISITS: usize = 10;

/// The visits that may be in reach, and which lie near each other.
pub(crate) struct Visits {
    /// The point of each visit, in rising order.
    points: Vec<usize>,
    /// The camps that may be in reach. Their visits are not among the others, since no research flight makes them.
    camps: Vec<usize>,
    /// For each point: visits that may share its flight and then the others, the nearest first.
    pub(super) near: Vec<Vec<usize>>,
}

impl Visits {
    pub fn new(problem: &RoutingProblem) -> Self {
        let data = &problem.data;
        let in_reach = (0..data.points.len()).filter(|&point| problem.may_reach[point]);
        let (camps, others): (Vec<usize>, Vec<usize>) =
            in_reach.partition(|&point| data.points[point].camp.is_some());
        let points: Vec<usize> = others
            .into_iter()
            .flat_map(|point| std::iter::repeat_n(point, data.points[point].visits as usize))
            .collect();
        let near = |point: usize| {
            let remoteness = |(visit, &other): (usize, &usize)| {
                (
                    !data.may_share(point, [other]),
                    data.miles(point, other).to_bits(),
                    visit,
                )
            };
            let mut near: Vec<_> = points.iter().enumerate().map(remoteness).collect();
            if near.len() > 2 * NEIGHBOURS {
                near.select_nth_unstable(2 * NEIGHBOURS);
                near.truncate(2 * NEIGHBOURS);
            }
            near.sort_unstable();
            near.iter().map(|&(.., visit)| visit).collect()
        };
        Self {
            near: (0..data.points.len())
                .into_par_iter()
                .with_min_len(WORTH_THREADS)
                .map(near)
                .collect(),
            points,
            camps,
        }
    }

    /// The point of a visit or a camp, picked at random. There must be one.
    pub(super) fn any_point(&self, random: &mut fastrand::Rng) -> usize {
        let pick = random.index(self.count_with_camps());
        self.points
            .get(pick)
            .copied()
            .unwrap_or_else(|| self.camps[pick - self.count()])
    }

    pub fn count_with_camps(&self) -> usize {
        self.count() + self.camps.len()
    }

    /// In the steps of `solve::Effort`.
    pub fn work_of_a_short_run(&self) -> u64 {
        SHORT_RUN_STEPS * self.count_with_camps().max(FEWEST_VISITS) as u64
    }

    /// The mean distance from a visit to the third nearest elsewhere, in nautical miles.
    pub(super) fn spacing(&self, data: &ProblemData) -> f64 {
        let to_third = |&point: &usize| {
            let distances = self.near[point]
                .iter()
                .map(|&near| data.miles(point, self.points[near]));
            distances.filter(|&miles| miles > 0.0).take(3).last()
        };
        self.points.iter().filter_map(to_third).sum::<f64>() / self.count().max(1) as f64
    }

    pub fn point(&self, visit: usize) -> usize {
        self.points[visit]
    }

    pub(super) fn to(&self, point: usize) -> Range<usize> {
        self.points.partition_point(|&other| other < point)
            ..self.points.partition_point(|&other| other <= point)
    }

    pub fn count(&self) -> usize {
        self.points.len()
    }
}
