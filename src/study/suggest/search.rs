//! The best place for one more cache: a survey of the whole area, then a closer look at the best spots.

use super::probe::{Probe, Prober};
use crate::geodesy::{Patch, Position, patches};
use crate::study::Stage;
use crate::units::Distance;

/// Spots that get a closer look.
const SPOTS: usize = 8;
/// Keeps a site inside its stocking circle when its position is rounded to hundredths of a minute.
const INSIDE_CIRCLE: f64 = 30.0;
const FINEST_STEP: Distance = Distance::from_metres(40.0);
const MOST_MOVES: usize = 60;

impl Prober<'_> {
    /// `known` holds places already tried on this network.
    pub(super) fn best_site(&self, mut known: Vec<Probe>) -> Option<Probe> {
        let stage = Stage::new("looking for the best site", SPOTS + 2, self.observer);
        for places in [self.along_circles(), self.across_area()] {
            self.screen(places, &mut known, SPOTS, self.spacing);
            stage.tick();
        }
        known.into_iter().map(|spot| self.refine(spot)).inspect(|_| stage.tick()).min_by_key(|probe| probe.rank)
    }

    /// Just inside each stocking circle a flight still carries one more drum, and a cache is farthest out.
    fn along_circles(&self) -> Vec<Position> {
        let points = self.network.scenario.points.iter();
        let toward_points: Vec<f64> = points.map(|point| self.home().course_to(point.position)).collect();
        let mut places = Vec::new();
        for &radius in self.ranges {
            let steps = (std::f64::consts::TAU * radius.metres() / (self.spacing.metres() / 3.0)).ceil();
            let around = (0..steps as u32).map(|step| 360.0 * f64::from(step) / steps);
            let courses = around.chain(toward_points.iter().copied().take(steps as usize));
            places.extend(courses.map(|course| self.inside(radius, course)));
        }
        places
    }

    fn across_area(&self) -> Vec<Position> {
        let reach = self.ranges.first().copied().unwrap_or_default();
        let grid = patches(self.home(), reach, self.spacing * 0.5);
        // An area given by the planner may be smaller than a cell of the grid.
        let small_areas = self.limits.within.inner_points();
        grid.iter().map(Patch::centre).chain(small_areas).collect()
    }

    fn inside(&self, radius: Distance, course: f64) -> Position {
        self.home().travel(course, Distance::from_metres((radius.metres() - INSIDE_CIRCLE).max(0.0)))
    }

    /// A pattern search: moves to the best neighbour, and halves its step when none is better.
    fn refine(&self, mut spot: Probe) -> Probe {
        let mut step = self.spacing * 0.5;
        for _ in 0..MOST_MOVES {
            if step < FINEST_STEP || self.budget.is_spent() {
                break;
            }
            let mut best = vec![spot];
            self.screen(self.neighbours(spot.position, step), &mut best, 1, Distance::default());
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
            (0..count).map(move |turn| centre.travel(360.0 * f64::from(turn) / f64::from(count), step * share))
        };
        let mut places: Vec<Position> = ring(12, 1.0).chain(ring(5, 0.5)).collect();
        let out = self.home().distance_to(centre).metres();
        for &radius in self.ranges.iter().filter(|radius| (radius.metres() - out).abs() < step.metres()) {
            let (course, turn) = (self.home().course_to(centre), (step.metres() / radius.metres()).to_degrees());
            places.extend([-1.0, -0.5, 0.0, 0.5, 1.0].map(|side| self.inside(radius, course + side * turn)));
        }
        places
    }
}
