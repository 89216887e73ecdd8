//! Finds each label a place where it covers no other label and no icon.

use rstar::primitives::Rectangle;
use rstar::{AABB, PointDistance, RTree};

use super::frame::Spot;

/// Where a label may go around its icon, best first: beside it, over or under it, then at a corner.
const DIRECTIONS: [Spot; 8] = [
    [1.0, 0.0],
    [-1.0, 0.0],
    [0.0, -1.0],
    [0.0, 1.0],
    [1.0, -1.0],
    [1.0, 1.0],
    [-1.0, -1.0],
    [-1.0, 1.0],
];
/// Gaps between icon and label. Beyond the first, a line joins the two.
const GAPS: [f64; 7] = [2.0, 13.0, 26.0, 42.0, 62.0, 86.0, 114.0];
/// A label stands off by at most so many of its own heights, so the drum counts look farthest for room.
const FARTHEST: f64 = 4.0;
const EDGE: f64 = 3.0;

/// A label's place, measured from its icon.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placement {
    /// The middle of the label's side that faces the icon.
    pub offset: Spot,
    /// Whether the text runs right (1) or left (-1) from there, or is centred (0).
    pub side: f64,
    /// Where a line from the icon ends, for a label that stands off.
    pub leader: Option<Spot>,
}

pub(super) struct Labels {
    taken: RTree<Rectangle<Spot>>,
    sites: RTree<Spot>,
    size: Spot,
}

impl Labels {
    /// For a map of that width and height.
    pub fn new(size: Spot) -> Self {
        Self {
            taken: RTree::new(),
            sites: RTree::new(),
            size,
        }
    }

    /// Keeps labels off a site's icon.
    pub fn add_site(&mut self, spot: Spot, side: f64) {
        self.sites.insert(spot);
        self.reserve(spot, [side; 2]);
    }

    /// Whether a label there would be read as another site's, by its edge or by its middle.
    fn misleads(&self, own: Spot, middle: Spot, size: Spot) -> bool {
        let (label, apart) = (Rectangle::from_aabb(bounds(middle, size)), |spot: &Spot| {
            spot.distance_2(&middle)
        });
        let mut near = self
            .sites
            .locate_within_distance(middle, (apart(&own).sqrt() + size[0]).powi(2));
        near.any(|other| {
            *other != own
                && (label.distance_2(other) <= label.distance_2(&own)
                    || apart(other) <= apart(&own))
        })
    }

    pub fn reserve(&mut self, middle: Spot, size: Spot) {
        self.taken
            .insert(Rectangle::from_aabb(bounds(middle, size)));
    }

    /// Whether the box of that middle and size is inside the frame, and covers nothing.
    fn is_free(&self, middle: Spot, size: Spot) -> bool {
        let wanted = bounds(middle, size);
        let ([left, top], [right, bottom]) = (wanted.lower(), wanted.upper());
        let is_inside = left >= EDGE
            && top >= EDGE
            && right <= self.size[0] - EDGE
            && bottom <= self.size[1] - EDGE;
        is_inside
            && self
                .taken
                .locate_in_envelope_intersecting(wanted)
                .next()
                .is_none()
    }

    /// Takes that box, if it is free.
    pub fn claim(&mut self, middle: Spot, size: Spot) -> bool {
        let is_free = self.is_free(middle, size);
        if is_free {
            self.reserve(middle, size);
        }
        is_free
    }

    /// `None` where the map is too crowded. Only if `may_stray` can it lie nearer another site, with a line to its own.
    pub fn place(
        &mut self,
        [x, y]: Spot,
        icon_radius: f64,
        [width, height]: Spot,
        may_stray: bool,
    ) -> Option<Placement> {
        let gaps = GAPS.into_iter().take_while(|&gap| gap <= FARTHEST * height);
        let mut choices = gaps.flat_map(|gap| DIRECTIONS.map(|direction| (gap, direction)));
        choices.find_map(|(gap, [across, down])| {
            let reach = icon_radius + gap;
            let offset = [across * reach, down * (reach + height / 2.0)];
            let leader = (gap > GAPS[0]).then_some([across * reach, down * reach]);
            let middle = [x + offset[0] + across * width / 2.0, y + offset[1]];
            // The quick test comes first, since on a crowded map it nearly always fails.
            let suits = self.is_free(middle, [width, height])
                && (may_stray && leader.is_some()
                    || !self.misleads([x, y], middle, [width, height]));
            suits.then(|| {
                self.reserve(middle, [width, height]);
                Placement {
                    offset,
                    side: across,
                    leader,
                }
            })
        })
    }
}

fn bounds([x, y]: Spot, [width, height]: Spot) -> AABB<Spot> {
    AABB::from_corners(
        [x - width / 2.0, y - height / 2.0],
        [x + width / 2.0, y + height / 2.0],
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_in_a_crowd_never_overlap() {
        let (mut labels, mut random, size) = (
            Labels::new([800.0, 600.0]),
            fastrand::Rng::with_seed(1),
            [70.0, 12.0],
        );
        let mut middles: Vec<Spot> = Vec::new();
        for _ in 0..200 {
            let [x, y] = [300.0 + random.f64() * 200.0, 200.0 + random.f64() * 200.0];
            let placed = labels.place([x, y], 5.0, size, true);
            middles.extend(
                placed.map(|it| [x + it.offset[0] + it.side * size[0] / 2.0, y + it.offset[1]]),
            );
        }
        assert!(
            (30..200).contains(&middles.len()),
            "{} labels were placed",
            middles.len()
        );
        for (index, a) in middles.iter().enumerate() {
            assert!(
                middles[..index]
                    .iter()
                    .all(|b| (0..2).any(|axis| (a[axis] - b[axis]).abs() >= size[axis]))
            );
        }
    }
}
