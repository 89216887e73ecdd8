//! The best place for one more cache: a survey of the whole area, then a closer look at the best spots.

use super::probe::{Probe, Prober};
use crate::geodesy::{Position, lattice};
use crate::study::Phase;
use crate::units::Distance;

/// Spots that get a closer look, with bounds to screen places by and without.
const SPOTS: [usize; 2] = [8, 2];
/// Keeps a site inside its stocking circle when its position is rounded to hundredths of a minute.
const INSIDE_CIRCLE: f64 = 30.0;
const FINEST_STEPS: [Distance; 2] = [Distance::from_metres(40.0), Distance::from_metres(1000.0)];
const MOST_MOVES: usize = 60;

impl Prober<'_> {
    /// `known` holds places already tried on this network.
    pub(super) fn best_site(&self, mut known: Vec<Probe>) -> Option<Probe> {
        let spots = SPOTS[usize::from(!self.has_bounds())];
        let phase = Phase::new("looking for the best site", spots + 2, self.observer);
        for places in [self.along_circles(), self.across_area(known.len() > 1)] {
            self.screen(places, &mut known, spots, self.spacing);
            phase.tick();
        }
        known
            .into_iter()
            .map(|spot| self.refine(spot))
            .inspect(|_| phase.tick())
            .min_by_key(|probe| probe.rank)
    }

    /// Just inside each stocking circle a flight still carries one more drum, and a cache is farthest out.
    fn along_circles(&self) -> Vec<Position> {
        let (points, mut places) = (&self.network.scenario.points, Vec::new());
        for &(centre, radius) in self.circles {
            let apart = if self.has_bounds() {
                self.spacing.metres() / 3.0
            } else {
                self.spacing.metres()
            };
            let steps = (std::f64::consts::TAU * radius.metres() / apart).ceil();
            let around = (0..steps as u32).map(|step| 360.0 * f64::from(step) / steps);
            let toward_points = points
                .iter()
                .take(if self.has_bounds() { steps as usize } else { 0 })
                .map(|point| centre.course_to(point.position));
            places.extend(
                around
                    .chain(toward_points)
                    .map(|course| inside(centre, radius, course)),
            );
        }
        places
    }

    fn across_area(&self, is_mapped: bool) -> Vec<Position> {
        let grid = match (self.has_bounds(), is_mapped) {
            (true, _) => lattice(self.home(), self.reach, self.spacing * 0.5),
            (false, false) => lattice(self.home(), self.reach, self.spacing * 1.5),
            (false, true) => Vec::new(),
        };
        // An area given by the planner may be smaller than a cell of the grid.
        let small_areas = self.limits.within.inner_points();
        grid.into_iter().chain(small_areas).collect()
    }

    /// A pattern search: moves to the best neighbour, and halves its step when none is better.
    fn refine(&self, mut spot: Probe) -> Probe {
        let mut step = self.spacing * 0.5;
        for _ in 0..MOST_MOVES {
            if step < FINEST_STEPS[usize::from(!self.has_bounds())] || self.budget.is_spent() {
                break;
            }
            let mut best = vec![spot];
            self.screen(
                self.neighbours(spot.position, step),
                &mut best,
                1,
                Distance::default(),
            );
            match best.first() {
                Some(&better) if better.rank.is_clearly_before(spot.rank) => spot = better,
                _ => step = step * 0.5,
            }
        }
        spot
    }

    /// Two rings around `centre`. Where a step would cross a stocking circle, its place on the circle too.
    fn neighbours(&self, centre: Position, step: Distance) -> Vec<Position> {
        let ring = |count: u32, share: f64| {
            (0..count).map(move |turn| {
                centre.travel(360.0 * f64::from(turn) / f64::from(count), step * share)
            })
        };
        let mut places: Vec<Position> = ring(12, 1.0).chain(ring(5, 0.5)).collect();
        for &(base, radius) in self.circles.iter().filter(|(base, radius)| {
            (radius.metres() - base.distance_to(centre).metres()).abs() < step.metres()
        }) {
            let (course, turn) = (
                base.course_to(centre),
                (step.metres() / radius.metres()).to_degrees(),
            );
            places.extend(
                [-1.0, -0.5, 0.0, 0.5, 1.0].map(|side| inside(base, radius, course + side * turn)),
            );
        }
        places
    }
}

fn inside(centre: Position, radius: Distance, course: f64) -> Position {
    centre.travel(
        course,
        Distance::from_metres((radius.metres() - INSIDE_CIRCLE).max(0.0)),
    )
}
