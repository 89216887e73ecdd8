//! The visits that a heuristic moves about, and their neighbours.

use rayon::prelude::*;

use crate::solve::routing::season::Season;

/// Those that an insertion looks beside. A removal may reach twice as many.
pub(super) const NEIGHBOURS: usize = 40;
/// Fewer points than this are quicker to sort by distance than to share between threads.
const WORTH_THREADS: usize = 200;

/// The visits that may be in reach, and which lie near each other.
pub(crate) struct Visits {
    pub(super) points: Vec<usize>,
    /// For each point: visits, the nearest first.
    pub(super) near: Vec<Vec<usize>>,
}

impl Visits {
    pub fn new(season: &Season) -> Self {
        let atlas = &season.atlas;
        let wanted = (0..atlas.points.len()).filter(|&point| season.may_reach[point]);
        let points: Vec<usize> =
            wanted.flat_map(|point| std::iter::repeat_n(point, atlas.points[point].visits as usize)).collect();
        let near = |point: usize| {
            let apart = |visit: usize| {
                (
                    atlas.points[points[visit]].team != atlas.points[point].team,
                    atlas.miles(point, points[visit]).to_bits(),
                    visit,
                )
            };
            let mut near: Vec<_> = (0..points.len()).map(apart).collect();
            if near.len() > 2 * NEIGHBOURS {
                near.select_nth_unstable(2 * NEIGHBOURS);
                near.truncate(2 * NEIGHBOURS);
            }
            near.sort_unstable();
            near.into_iter().map(|(.., visit)| visit).collect()
        };
        Self { near: (0..atlas.points.len()).into_par_iter().with_min_len(WORTH_THREADS).map(near).collect(), points }
    }

    /// The mean distance from a visit to the third nearest elsewhere, in nautical miles.
    pub(super) fn spacing(&self, season: &Season) -> f64 {
        let third = |&point: &usize| {
            self.near[point]
                .iter()
                .map(|&near| season.atlas.miles(point, self.points[near]))
                .filter(|&miles| miles > 0.0)
                .take(3)
                .last()
        };
        self.points.iter().filter_map(third).sum::<f64>() / self.count().max(1) as f64
    }

    pub fn point(&self, visit: usize) -> usize {
        self.points[visit]
    }

    pub fn count(&self) -> usize {
        self.points.len()
    }
}
