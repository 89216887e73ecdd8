//! What lies under the layers: sea, ice shelves, land and the graticule.

use super::frame::{Frame, Spot, WIDTH, span};
use crate::export::Made;
use crate::export::xml::Xml;
use crate::geodesy::{Outlines, Position, antarctic_ice, land};

pub(super) const SEA: &str = "#bfd4e4";
pub(super) const ICE_SHELF: &str = "#e6f0f7";
pub(super) const LAND: &str = "#ffffff";
const COAST: &str = "#7f96a8";
const GRATICULE: &str = "#9fb0be";
/// Degrees between lines of the graticule: the first that gives no more than `MOST_LINES`.
const STEPS: [f64; 8] = [0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 30.0, 45.0];
const MOST_LINES: f64 = 12.0;
/// The frame is sampled on a grid this fine to find the latitudes and longitudes in it.
const SAMPLES: u32 = 24;
const VERTICES_PER_LINE: u32 = 240;

/// One parallel or meridian.
pub(super) struct GridLine {
    pub name: String,
    vertices: Vec<Position>,
}

impl GridLine {
    /// Places on it for its name, nearest the edge of the frame first.
    pub fn label_spots(&self, frame: &Frame) -> Vec<Spot> {
        let from_edge = |&[x, y]: &Spot| x.min(WIDTH - x).min(y).min(frame.height - y);
        let mut spots: Vec<Spot> = self
            .vertices
            .iter()
            .map(|&it| frame.spot(it))
            .filter(|&it| frame.holds(it))
            .collect();
        spots.sort_by(|a, b| from_edge(a).total_cmp(&from_edge(b)));
        spots
    }
}

pub(super) fn draw(xml: &mut Xml, frame: &Frame, graticule: &[GridLine]) -> Made<()> {
    xml.empty("path", &[("d", &frame.surround()), ("fill", SEA)])?;
    let hairline = [
        ("stroke-width", "0.6"),
        ("vector-effect", "non-scaling-stroke"),
    ];
    for (outlines, fill) in [(antarctic_ice(), ICE_SHELF), (land(), LAND)] {
        let data = trace_ground(frame, outlines);
        let paint = [
            ("d", &*data),
            ("fill", fill),
            ("fill-rule", "evenodd"),
            ("stroke", COAST),
            ("stroke-linejoin", "round"),
        ];
        xml.empty("path", &[&paint[..], &hairline].concat())?;
    }
    let mut data = String::new();
    graticule
        .iter()
        .for_each(|line| frame.trace(&mut data, line.vertices.iter().copied(), false));
    xml.empty(
        "path",
        &[
            &[
                ("d", &*data),
                ("fill", "none"),
                ("stroke", GRATICULE),
                ("opacity", "0.7"),
            ][..],
            &hairline,
        ]
        .concat(),
    )
}

fn trace_ground(frame: &Frame, outlines: &Outlines) -> String {
    // A ring around the far side of the globe is turned inside out by the projection.
    let antipode = Position::new(-frame.origin.lat(), frame.origin.lon() + 180.0);
    let mut data = if outlines.contains(antipode) {
        frame.surround()
    } else {
        String::new()
    };
    // Antarctica's ring runs down the 180th meridian to the pole and back, which is no coast.
    let is_seam = |corner: &Position| corner.lon().abs() == 180.0 || corner.lat().abs() == 90.0;
    for ring in outlines.rings() {
        let at = |index: usize| &ring[index % ring.len()];
        let is_coast = |&index: &usize| !(index..index + 3).map(at).all(is_seam);
        frame.trace(
            &mut data,
            (0..ring.len()).filter(is_coast).map(|index| *at(index + 1)),
            true,
        );
    }
    data
}

pub(super) fn graticule(frame: &Frame) -> Vec<GridLine> {
    let share = |step: u32| f64::from(step) / f64::from(SAMPLES);
    let grid = (0..=SAMPLES)
        .flat_map(|x| (0..=SAMPLES).map(move |y| [WIDTH * share(x), frame.height * share(y)]));
    let poles = [-90.0, 90.0]
        .map(|lat| Position::new(lat, 0.0))
        .into_iter()
        .filter(|&pole| frame.holds(frame.spot(pole)));
    let has_pole = poles.clone().next().is_some();
    let seen: Vec<Position> = grid.map(|spot| frame.position(spot)).chain(poles).collect();
    let (south, north) = span(seen.iter().map(|place| place.lat()));
    // Longitudes are counted on from the middle of the map, past 180 if need be.
    let middle = frame.origin.lon();
    let unwrapped = seen
        .iter()
        .map(|place| middle + (place.lon() - middle + 540.0).rem_euclid(360.0) - 180.0);
    let (west, east) = if has_pole {
        (-180.0, 180.0)
    } else {
        span(unwrapped)
    };

    let along = |from: f64, to: f64| {
        (0..=VERTICES_PER_LINE)
            .map(move |step| from + (to - from) * f64::from(step) / f64::from(VERTICES_PER_LINE))
    };
    let parallels = round_values(south, north)
        .filter(|lat| lat.abs() < 90.0)
        .map(|lat| GridLine {
            name: degrees(lat, ['N', 'S']),
            vertices: along(west, east)
                .map(|lon| Position::new(lat, lon))
                .collect(),
        });
    let meridians = round_values(west, east)
        .filter(|&lon| !has_pole || lon > -180.0)
        .map(|lon| GridLine {
            name: degrees(Position::new(0.0, lon).lon(), ['E', 'W']),
            vertices: along(south, north)
                .map(|lat| Position::new(lat, lon))
                .collect(),
        });
    parallels.chain(meridians).collect()
}

fn round_values(low: f64, high: f64) -> impl Iterator<Item = f64> {
    let step = STEPS
        .into_iter()
        .find(|step| (high - low) / step <= MOST_LINES)
        .unwrap_or(90.0);
    ((low / step).ceil() as i32..=(high / step).floor() as i32)
        .map(move |count| f64::from(count) * step)
}

fn degrees(value: f64, [positive, negative]: [char; 2]) -> String {
    match value.abs() {
        size @ (0.0 | 180.0) => format!("{size}°"),
        size => format!("{size}°{}", if value > 0.0 { positive } else { negative }),
    }
}
