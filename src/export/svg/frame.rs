//! The projection and scale of a flat map.

use std::fmt::Write;

use crate::export::map::Map;
use crate::geodesy::{Position, Stereographic};
use crate::units::Distance;

pub(super) const WIDTH: f64 = 800.0;
const SHORTEST: f64 = 520.0;
const TALLEST: f64 = 860.0;
/// The planning page's map fits a laptop's screen.
const LIVE_HEIGHT: f64 = 500.0;
/// Room around the outermost sites, for their labels.
const MARGINS: [f64; 2] = [110.0, 40.0];
const SMALLEST_SPAN_METRES: f64 = 100_000.0;
/// A map whose middle is this near a pole, and which is not too large, is drawn about that pole.
const POLAR_LATITUDE: f64 = 55.0;
const LARGEST_POLAR_RADIUS: Distance = Distance::from_metres(4e6);
/// Whatever lies outside the frame is drawn this far beyond its edge.
const BLEED: f64 = 8.0;
/// On the planning page the map fills a pane of any shape.
const LIVE_BLEED: f64 = 260.0;
/// Vertices nearer than this are one. The briefing zooms in, so it is well under a pixel.
const FINEST_STEP: f64 = 0.6;

pub(crate) type Spot = [f64; 2];

#[derive(Clone, Debug)]
pub(crate) struct Frame {
    projection: Stereographic,
    /// Where the projection touches the globe.
    pub origin: Position,
    /// The middle of the frame, in the projection's metres.
    middle: [f64; 2],
    metres_per_unit: f64,
    pub height: f64,
    /// For the planning page, where sites are named and circles are dragged.
    pub is_live: bool,
}

impl Frame {
    /// North is up at the middle of the map.
    pub fn around(map: &Map, is_live: bool) -> Self {
        let (shortest, tallest) = if is_live {
            (LIVE_HEIGHT, LIVE_HEIGHT)
        } else {
            (SHORTEST, TALLEST)
        };
        let view = map.view();
        let is_polar =
            view.centre.lat().abs() >= POLAR_LATITUDE && view.radius < LARGEST_POLAR_RADIUS;
        let origin = if is_polar {
            Position::new(90f64.copysign(view.centre.lat()), view.centre.lon())
        } else {
            view.centre
        };
        let projection = Stereographic::centred_on(origin);
        let places: Vec<[f64; 2]> = map
            .extent()
            .into_iter()
            .map(|place| projection.project(place))
            .collect();
        let [(west, east), (south, north)] =
            [0, 1].map(|axis| span(places.iter().map(|place| place[axis])));
        let [across, down] =
            [east - west, north - south].map(|metres| metres.max(SMALLEST_SPAN_METRES));
        let metres_per_unit =
            (across / (WIDTH - 2.0 * MARGINS[0])).max(down / (tallest - 2.0 * MARGINS[1]));
        let height = (down / metres_per_unit + 2.0 * MARGINS[1])
            .max(shortest)
            .round();
        let middle = [f64::midpoint(west, east), f64::midpoint(south, north)];
        Self {
            projection,
            origin,
            middle,
            metres_per_unit,
            height,
            is_live,
        }
    }

    pub fn is_polar(&self) -> bool {
        self.origin.lat().abs() == 90.0
    }

    pub fn spot(&self, position: Position) -> Spot {
        let [x, y] = self.projection.project(position);
        let [right, up] =
            [x - self.middle[0], y - self.middle[1]].map(|metres| metres / self.metres_per_unit);
        [WIDTH / 2.0 + right, self.height / 2.0 - up]
    }

    pub fn position(&self, [x, y]: Spot) -> Position {
        let [right, up] =
            [x - WIDTH / 2.0, self.height / 2.0 - y].map(|units| units * self.metres_per_unit);
        self.projection
            .unproject([self.middle[0] + right, self.middle[1] + up])
    }

    pub fn holds(&self, [x, y]: Spot) -> bool {
        (0.0..=WIDTH).contains(&x) && (0.0..=self.height).contains(&y)
    }

    /// The ground that one unit covers at the middle of the map.
    pub fn unit_length(&self) -> Distance {
        let [x, y] = [WIDTH / 2.0, self.height / 2.0];
        self.position([x, y])
            .distance_to(self.position([x + 1.0, y]))
    }

    /// The path data of the frame and its bleed.
    pub fn surround(&self) -> String {
        let bleed = self.bleed();
        format!(
            "M-{bleed} -{bleed}H{}V{}H-{bleed}z",
            WIDTH + bleed,
            self.height + bleed
        )
    }

    pub(super) fn bleed(&self) -> f64 {
        if self.is_live { LIVE_BLEED } else { BLEED }
    }

    /// Whether a spot is in the frame or its bleed.
    pub fn shows(&self, [x, y]: Spot) -> bool {
        let bleed = self.bleed();
        (-bleed..=WIDTH + bleed).contains(&x) && (-bleed..=self.height + bleed).contains(&y)
    }

    /// Adds a line or ring to path `data`. What is outside the frame is pressed flat just beyond its edge.
    pub fn trace(
        &self,
        data: &mut String,
        vertices: impl IntoIterator<Item = Position>,
        is_ring: bool,
    ) {
        let bleed = if self.is_live && !is_ring {
            WIDTH
        } else {
            self.bleed()
        };
        let limits = [WIDTH, self.height].map(|side| [-bleed, side + bleed]);
        let share_an_edge = |spots: &[Spot]| {
            (0..2).any(|axis| {
                limits[axis]
                    .iter()
                    .any(|&edge| spots.iter().all(|spot| spot[axis] == edge))
            })
        };
        let mut spots: Vec<Spot> = Vec::new();
        let mut vertices = vertices.into_iter().peekable();
        while let Some(vertex) = vertices.next() {
            let exact = self.spot(vertex);
            let spot = [0, 1].map(|axis| exact[axis].clamp(limits[axis][0], limits[axis][1]));
            match spots[..] {
                [.., before, last] if share_an_edge(&[before, last, spot]) => _ = spots.pop(),
                [.., last]
                    if (spot[0] - last[0]).hypot(spot[1] - last[1]) < FINEST_STEP
                        && vertices.peek().is_some() =>
                {
                    continue;
                }
                _ => {}
            }
            spots.push(spot);
        }
        if spots.len() < 2 + usize::from(is_ring) || share_an_edge(&spots) {
            return;
        }
        for (index, [x, y]) in spots.iter().enumerate() {
            _ = write!(data, "{}{x:.1} {y:.1}", if index == 0 { 'M' } else { ' ' });
        }
        data.push_str(if is_ring { "z" } else { "" });
    }
}

/// The least and greatest of `values`.
pub(super) fn span(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
        (low.min(value), high.max(value))
    })
}
