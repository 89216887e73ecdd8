//! Smooth bands around graded places, as polygons that Google Earth Pro draws correctly.
//!
//! It draws fills flat in longitude and latitude, so no polygon may cross the 180th meridian or hold a pole.
//! Each is contoured and clipped in those coordinates, within a sector that does neither.

use contour::ContourBuilder;
use geo::{BooleanOps, LineString, MultiPolygon, Orient, Rect, orient::Direction};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::position::MEAN_RADIUS_METRES;
use super::{Line, Position};
use crate::units::Distance;

const SECTOR_DEGREES: f64 = 90.0;
const WIDEST_CELL_DEGREES: f64 = 2.0;
const CELLS_PER_SPACING: f64 = 3.0;
const MOST_CELLS_A_SIDE: f64 = 400.0;
/// The width of the blur, in spacings, and the places that take part in it.
const BLUR: f64 = 0.7;
const NEIGHBOURS: usize = 14;
/// The anchor counts as so many places, and fades over so many spacings.
const ANCHOR_WEIGHT: f64 = 30.0;
const ANCHOR_WIDTH: f64 = 0.4;
/// The blurred share of places in a band or a better one at its edge. It falls a little from each band to the next,
/// so that no two edges meet.
const EDGE: (f64, f64) = (0.5, 0.012);

/// Closed rings: the outer one counter-clockwise, and then its holes.
pub(crate) type Area = Vec<Line>;

/// `places` lie about `spacing` apart, each in a band from 0, the best, or in none. Gives the polygons of each band
/// in each sector. Those of one band and sector never share an edge, so they make a valid multipolygon.
///
/// The blur could wipe out a band that few places are in. So the `anchor` always lies in its own.
pub(crate) fn bands(
    places: &[(Position, Option<usize>)],
    anchor: Option<(Position, usize)>,
    spacing: Distance,
) -> Vec<(usize, Vec<Area>)> {
    let graded = || {
        places
            .iter()
            .filter_map(|&(position, band)| Some((position, band?)))
            .chain(anchor)
    };
    let Some(count) = graded().map(|(_, band)| band + 1).max() else {
        return Vec::new();
    };
    let tree = RTree::bulk_load(
        places
            .iter()
            .map(|&(position, band)| GeomWithData::new(position.unit_vector(), band))
            .collect(),
    );
    let radians = spacing.metres() / MEAN_RADIUS_METRES;
    let shares = |position: Position| {
        let (mut shares, mut all) = (vec![0.0; count], 1e-9);
        for (place, squared) in tree
            .nearest_neighbor_iter_with_distance_2(position.unit_vector())
            .take(NEIGHBOURS)
        {
            let weight = (-squared / (2.0 * (BLUR * radians).powi(2))).exp();
            shares[place.data.unwrap_or(count)..]
                .iter_mut()
                .for_each(|share| *share += weight);
            all += weight;
        }
        if let Some((anchor, band)) = anchor {
            let spacings = anchor.chord_to(position).metres() / spacing.metres();
            let weight = ANCHOR_WEIGHT * (-(spacings / ANCHOR_WIDTH).powi(2)).exp();
            for share in &mut shares[band..] {
                *share += weight;
            }
            all += weight;
        }
        shares
            .into_iter()
            .map(|share| share / all)
            .collect::<Vec<f64>>()
    };

    let margin = 2.0 * radians.to_degrees();
    let (south, north) = graded().fold((90.0_f64, -90.0_f64), |(south, north), (it, _)| {
        (south.min(it.lat() - margin), north.max(it.lat() + margin))
    });
    let sideways = |lat: f64| margin / (lat.abs() + margin).min(90.0).to_radians().cos().max(1e-9);
    let widest = if south * north < 0.0 {
        0.0
    } else {
        south.abs().min(north.abs())
    };
    let mut found = Vec::new();
    for sector in (0..4).map(|sector| f64::from(sector) * SECTOR_DEGREES - 180.0) {
        let spans = graded().flat_map(|(it, _)| {
            [-360.0, 0.0, 360.0].map(|turn| {
                (
                    it.lon() + turn - sideways(it.lat()),
                    it.lon() + turn + sideways(it.lat()),
                )
            })
        });
        let spans = spans.filter(|&(west, east)| west < sector + SECTOR_DEGREES && east > sector);
        let Some((west, east)) = spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) else {
            continue;
        };
        let window = Rect::new(
            (west.max(sector), south.max(-90.0)),
            (east.min(sector + SECTOR_DEGREES), north.min(90.0)),
        );
        let step = radians.to_degrees() / CELLS_PER_SPACING;
        let steps = [
            (step / widest.to_radians().cos().max(1e-9)).min(WIDEST_CELL_DEGREES),
            step,
        ];
        let within = contours(window, steps, count, shares);
        for (band, area) in within.iter().enumerate() {
            let own = if band == 0 {
                area.clone()
            } else {
                area.difference(&within[band - 1])
            };
            let ring = |ring: &LineString| {
                ring.coords()
                    .map(|it| Position::new(it.y, it.x.clamp(-180.0, 180.0)))
                    .collect()
            };
            let own = own
                .intersection(&window.to_polygon())
                .orient(Direction::Default);
            let areas: Vec<Area> = own
                .iter()
                .map(|polygon| {
                    [polygon.exterior()]
                        .into_iter()
                        .chain(polygon.interiors())
                        .map(ring)
                        .collect()
                })
                .collect();
            found.extend((!areas.is_empty()).then_some((band, areas)));
        }
    }
    found.sort_by_key(|&(band, _)| band);
    found
}

/// For each band, what is in it or a better one, to a little beyond `window`. `steps` are in degrees of longitude and latitude.
fn contours(
    window: Rect,
    steps: [f64; 2],
    count: usize,
    shares: impl Fn(Position) -> Vec<f64>,
) -> Vec<MultiPolygon> {
    let steps = [
        steps[0].max(window.width() / MOST_CELLS_A_SIDE),
        steps[1].max(window.height() / MOST_CELLS_A_SIDE),
    ];
    let [columns, rows] = [window.width() / steps[0], window.height() / steps[1]]
        .map(|cells| cells.ceil() as usize + 4);
    let (west, south) = (
        window.min().x - 2.0 * steps[0],
        window.min().y - 2.0 * steps[1],
    );
    let middle = |cell: usize| {
        Position::new(
            south + ((cell / columns) as f64 + 0.5) * steps[1],
            west + ((cell % columns) as f64 + 0.5) * steps[0],
        )
    };
    let cells: Vec<Vec<f64>> = (0..columns * rows).map(middle).map(shares).collect();
    let builder = ContourBuilder::new(columns, rows, true)
        .x_origin(west)
        .y_origin(south)
        .x_step(steps[0])
        .y_step(steps[1]);
    let contour = |band: usize| {
        let values: Vec<f64> = cells.iter().map(|shares| shares[band]).collect();
        let found = builder
            .contours(&values, &[EDGE.0 - EDGE.1 * band as f64])
            .ok()
            .and_then(|mut found| found.pop());
        found.map_or(MultiPolygon::new(Vec::new()), |found| found.into_inner().0)
    };
    (0..count).map(contour).collect()
}
