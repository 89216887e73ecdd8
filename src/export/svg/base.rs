//! What lies under the layers: sea, ice shelves, land and the graticule.

use super::frame::{Frame, Spot, WIDTH, span};
use super::relief;
use crate::export::Made;
use crate::export::xml::Xml;
use crate::geodesy::{Outlines, Position, antarctic_ice, land};

const SEA: &str = "#bfd4e4";
const ICE_SHELF: &str = "#e6f0f7";
const LAND: &str = "#ffffff";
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

/// `id` must be the only one of its name in the document.
pub(super) fn draw(xml: &mut Xml, frame: &Frame, graticule: &[GridLine], id: &str) -> Made<()> {
    let hairline = [
        ("stroke-width", "0.6"),
        ("vector-effect", "non-scaling-stroke"),
        ("stroke-linejoin", "round"),
    ];
    let [land_id, clip_id] = ["land", "clip"].map(|part| format!("{id}-{part}"));
    let land_link = format!("#{land_id}");
    // It is no `g`, since the briefing's styles take each of those for a layer of the plan.
    xml.element(
        "svg",
        &[("id", id), ("class", "ground"), ("overflow", "visible")],
        |xml| {
            xml.element("defs", &[], |xml| {
                let outline = [
                    ("id", &*land_id),
                    ("d", &trace_ground(frame, land())),
                    ("fill-rule", "evenodd"),
                    ("clip-rule", "evenodd"),
                ];
                xml.empty("path", &[&outline[..], &hairline].concat())?;
                xml.element("clipPath", &[("id", &clip_id)], |xml| {
                    xml.empty("use", &[("href", &land_link)])
                })
            })?;
            xml.empty("path", &[("d", &frame.surround()), ("fill", SEA)])?;
            let shelves = [
                ("d", &*trace_ground(frame, antarctic_ice())),
                ("fill", ICE_SHELF),
                ("fill-rule", "evenodd"),
                ("stroke", COAST),
            ];
            xml.empty("path", &[&shelves[..], &hairline].concat())?;
            xml.empty("use", &[("href", &land_link), ("fill", LAND)])?;
            relief::draw(xml, frame, &clip_id)?;
            xml.empty(
                "use",
                &[("href", &land_link), ("fill", "none"), ("stroke", COAST)],
            )?;
            let mut data = String::new();
            for line in graticule {
                frame.trace(&mut data, line.vertices.iter().copied(), false);
            }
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
        },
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
    let across = |side: f64, step: u32| {
        (side + 2.0 * frame.bleed()) * f64::from(step) / f64::from(SAMPLES) - frame.bleed()
    };
    let grid = (0..=SAMPLES)
        .flat_map(|x| (0..=SAMPLES).map(move |y| [across(WIDTH, x), across(frame.height, y)]));
    let poles = [-90.0, 90.0]
        .map(|lat| Position::new(lat, 0.0))
        .into_iter()
        .filter(|&pole| frame.shows(frame.spot(pole)));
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
