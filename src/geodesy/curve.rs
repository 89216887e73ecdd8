//! Geodesics and circles as lines that stay true when drawn straight in longitude and latitude.

use super::Position;
use crate::units::Distance;

/// Vertices that never cross the 180th meridian.
pub(crate) type Line = Vec<Position>;

/// The promise is 250 m anywhere on a segment. Only its middle is measured, so aim well under.
const STRAY: Distance = Distance::from_metres(150.0);
/// A longer step in longitude bends so much that its middle no longer speaks for it.
const WIDEST_STEP_DEGREES: f64 = 20.0;
/// Nor does the middle of a long step, which may cross the true curve at the equator.
const LONGEST_STEP: Distance = Distance::from_metres(150_000.0);
/// A step this short is within `STRAY` however it turns, which ends the halving at a pole.
const SHORTEST_STEP: Distance = Distance::from_metres(40.0);
/// A circle about a pole is straight on a flat map, but needs this many to look round on a globe.
const CIRCLE_ARCS: u32 = 144;

/// The geodesics through `stops`, cut at the 180th meridian.
pub(crate) fn path(stops: &[Position]) -> Vec<Line> {
    let mut vertices = Vec::new();
    for leg in stops.windows(2) {
        let (from, to) = (facing(leg[0], leg[1]), facing(leg[1], leg[0]));
        let (course, length) = (from.course_to(to), from.distance_to(to));
        if vertices.last() != Some(&from) {
            vertices.push(from);
        }
        subdivide(
            &|share| from.travel(course, length * share),
            (0.0, from),
            (1.0, to),
            &mut vertices,
        );
    }
    cut_at_antimeridian(&vertices)
}

/// The places `radius` from `centre`, cut at the 180th meridian.
pub(crate) fn circle(centre: Position, radius: Distance) -> Vec<Line> {
    let at = |course: f64| centre.travel(course % 360.0, radius);
    let mut vertices = vec![at(0.0)];
    for arc in 0..CIRCLE_ARCS {
        let [start, end] =
            [arc, arc + 1].map(|step| 360.0 * f64::from(step) / f64::from(CIRCLE_ARCS));
        subdivide(&at, (start, at(start)), (end, at(end)), &mut vertices);
    }
    cut_at_antimeridian(&vertices)
}

/// A pole has every longitude: take the one that makes the leg to `other` a meridian.
fn facing(position: Position, other: Position) -> Position {
    if position.lat().abs() == 90.0 {
        Position::new(position.lat(), other.lon())
    } else {
        position
    }
}

/// Appends the vertices after `start`, up to and including `end`.
fn subdivide(
    curve: &impl Fn(f64) -> Position,
    start: (f64, Position),
    end: (f64, Position),
    vertices: &mut Line,
) {
    let (from, to) = (start.1, end.1);
    let halfway = f64::midpoint(start.0, end.0);
    let middle = curve(halfway);
    let step = eastward(from, to);
    let drawn = Position::new(f64::midpoint(from.lat(), to.lat()), from.lon() + step / 2.0);
    let length = from.chord_to(middle) + middle.chord_to(to);
    let faithful = step.abs() <= WIDEST_STEP_DEGREES
        && length <= LONGEST_STEP
        && drawn.chord_to(middle) <= STRAY;
    if faithful || length <= SHORTEST_STEP {
        vertices.push(to);
    } else {
        subdivide(curve, start, (halfway, middle), vertices);
        subdivide(curve, (halfway, middle), end, vertices);
    }
}

/// The change in longitude the short way round, in degrees.
fn eastward(from: Position, to: Position) -> f64 {
    (to.lon() - from.lon() + 180.0).rem_euclid(360.0) - 180.0
}

fn cut_at_antimeridian(vertices: &[Position]) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut line: Line = vertices.first().copied().into_iter().collect();
    for pair in vertices.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        if (to.lon() - from.lon()).abs() > 180.0 {
            let (edge, step) = (180f64.copysign(from.lon()), eastward(from, to));
            let share = if step == 0.0 {
                0.0
            } else {
                ((edge - from.lon()) / step).clamp(0.0, 1.0)
            };
            let lat = from.lat() + share * (to.lat() - from.lat());
            line.push(Position::new(lat, edge));
            lines.push(std::mem::replace(
                &mut line,
                vec![Position::new(lat, -edge)],
            ));
        }
        line.push(to);
    }
    lines.push(line);
    lines
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{anywhere, seeded};

    /// Places along every segment, as a flat map draws it.
    fn drawn(lines: &[Line]) -> impl Iterator<Item = Position> {
        lines
            .iter()
            .flat_map(|line| line.windows(2))
            .flat_map(|pair| {
                let (a, b) = (pair[0], pair[1]);
                assert!(
                    (a.lon() - b.lon()).abs() <= 180.0,
                    "{a} to {b} jumps the 180th meridian"
                );
                [0.0, 0.2, 0.4, 0.6, 0.8].map(|t| {
                    Position::new(
                        a.lat() + t * (b.lat() - a.lat()),
                        a.lon() + t * (b.lon() - a.lon()),
                    )
                })
            })
    }

    fn assert_pieces_meet(lines: &[Line]) {
        for pair in lines.windows(2) {
            let (end, start) = (pair[0].last().unwrap(), pair[1][0]);
            assert_eq!(
                (end.lat(), end.lon().abs(), end.lon()),
                (start.lat(), 180.0, -start.lon())
            );
        }
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn a_circle_stays_within_250_m(centre in anywhere(), km in 1.0..3000.0, graze in any::<bool>()) {
            let pole = Position::new(90f64.copysign(centre.lat()), 0.0);
            let metres = if graze { centre.distance_to(pole).metres() + km } else { km * 1000.0 };
            let lines = circle(centre, Distance::from_metres(metres));
            assert_pieces_meet(&lines);
            prop_assert_eq!(lines[0].first(), lines.last().unwrap().last());
            for place in drawn(&lines) {
                prop_assert!((centre.distance_to(place).metres() - metres).abs() < 250.0);
            }
        }

        #[test]
        fn a_leg_stays_within_250_m(from in anywhere(), course in 0..72, km in 0.0..3000.0, back in any::<bool>()) {
            let to = from.travel(f64::from(course) * 5.0, Distance::from_metres(km * 1000.0));
            let lines = path(&if back { [to, from] } else { [from, to] });
            assert_pieces_meet(&lines);
            for place in drawn(&lines) {
                let abeam = from.travel(from.course_to(to), from.distance_to(place));
                prop_assert!(abeam.distance_to(place).metres() < 250.0);
            }
        }
    }
}
