//! Random scenarios, made as in the paper's section 4.2.

use std::ops::Range;

use fastrand::Rng;

use crate::geodesy::Position;
use crate::model::{Aircraft, Drum, Role, Scenario, Settings, Site};
use crate::units::{Distance, Mass};

/// The paper does not give its area. One cache can reach half the points only if they lie to one side of home.
const SECTOR: Range<f64> = 215.0..285.0;
/// How far out points lie, in direct ranges. No cache that can be stocked reaches much farther.
const POINT_RANGES: Range<f64> = 1.002..1.9;
const CACHE_RANGES: Range<f64> = 0.2..0.998;
/// Places tried for a cache before the points are drawn again.
const CACHE_TRIES: usize = 2000;
/// As they are written to a site list.
const DECIMALS: i32 = 4;

/// Names one random scenario.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Synthetic {
    pub points: usize,
    pub caches: usize,
    pub seed: u64,
    pub trial: u64,
}

impl Synthetic {
    pub fn name(self) -> String {
        format!(
            "r{}-c{}-s{}-t{}",
            self.points, self.caches, self.seed, self.trial
        )
    }

    /// No point can be flown direct, each is in range of a cache, and each cache reaches half the first draw of points.
    pub fn scenario(self) -> Scenario {
        let parts = [self.points as u64, self.caches as u64, self.trial];
        let mut random = parts
            .into_iter()
            .fold(Rng::with_seed(self.seed), |mut rng, part| {
                Rng::with_seed(rng.u64(..) ^ part)
            });
        let (settings, home) = (paper_settings(self.name()), Position::new(-77.85, 166.67));
        let range = settings.fleet[0]
            .radius_from(&Site::new("", Role::Home, home), Mass::ZERO, 0.0)
            .unwrap_or_default();
        let mut draw = |ranges: Range<f64>| {
            let course = SECTOR.start + random.f64() * (SECTOR.end - SECTOR.start);
            // Even over the area, not over the radius.
            let share = (ranges.start.powi(2)
                + random.f64() * (ranges.end.powi(2) - ranges.start.powi(2)))
            .sqrt();
            home.travel(course, range * share).rounded(DECIMALS)
        };
        let (mut points, caches) = loop {
            let points: Vec<Position> = (0..self.points).map(|_| draw(POINT_RANGES)).collect();
            let is_useful = |&cache: &Position| {
                2 * points
                    .iter()
                    .filter(|&&it| reaches(cache, it, range))
                    .count()
                    >= points.len()
            };
            let cache = |_| (0..CACHE_TRIES).map(|_| draw(CACHE_RANGES)).find(is_useful);
            if let Some(caches) = (0..self.caches)
                .map(cache)
                .collect::<Option<Vec<Position>>>()
            {
                break (points, caches);
            }
        };
        for point in &mut points {
            while !caches.is_empty() && !caches.iter().any(|&cache| reaches(cache, *point, range)) {
                *point = draw(POINT_RANGES);
            }
        }
        let named = |prefix: char, role: Role, places: Vec<Position>| {
            places
                .into_iter()
                .zip(1..)
                .map(move |(place, number)| Site::new(format!("{prefix}{number}"), role, place))
        };
        let sites = named('c', Role::Cache, caches)
            .chain(named('r', Role::Research, points))
            .collect();
        Scenario::new(settings, Site::new("Home", Role::Home, home), sites)
    }
}

fn reaches(cache: Position, point: Position, range: Distance) -> bool {
    // The chord settles all but the close calls, far more quickly.
    let chord = cache.chord_to(point);
    chord < range * 0.98 || (chord < range * 1.02 && cache.distance_to(point) < range * 0.9999)
}

/// The Twin Otter of the paper's section 2.3.
fn paper_settings(name: String) -> Settings {
    let pounds = Mass::from_pounds;
    let aircraft = Aircraft {
        name: "The paper's Twin Otter".into(),
        fuel_capacity: pounds(2900.0),
        burn_lb_per_nmi: 4.5,
        cruise_knots: 130.0,
        reserve: pounds(450.0),
        base_weight: pounds(8750.0),
        max_weight: pounds(12500.0),
        ..Aircraft::default()
    };
    let drum = Drum {
        weight: pounds(400.0),
        fuel: pounds(350.0),
    };
    Settings {
        name,
        fleet: vec![aircraft],
        drum,
        ..Settings::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Method, Options, solve};

    #[test]
    fn every_point_needs_a_cache_and_has_one() {
        for trial in 0..20 {
            let scenario = Synthetic {
                points: 12,
                caches: 3,
                seed: 5,
                trial,
            }
            .scenario();
            let plan = solve(&scenario, &Options::default().method(Method::ResearchOnly)).unwrap();
            assert_eq!((plan.flights().len(), plan.caches().len()), (12, 3));
            assert!(
                plan.flights()
                    .iter()
                    .all(|flight| flight.main_stop().is_some())
            );
        }
    }
}
