//! An area that a user drew.

use geo::{Coord, InteriorPoint, Intersects, LineString, Point, Polygon};

use super::{Position, Stereographic, centre_of, path};

/// Polygons with geodesic edges. Each is tested in a projection about its own middle, so it may
/// hold a pole or cross the 180th meridian.
#[derive(Clone, Debug, Default)]
pub(crate) struct Region(Vec<(Stereographic, Polygon)>);

impl Region {
    /// Adds a polygon: its outer ring, then its holes.
    pub fn add(&mut self, rings: &[Vec<Position>]) {
        let Some((outer, holes)) = rings.split_first() else {
            return;
        };
        let view = Stereographic::centred_on(centre_of(outer.iter().copied()));
        let flatten = |ring: &Vec<Position>| -> LineString {
            let closed: Vec<Position> = ring.iter().chain(ring.first()).copied().collect();
            path(&closed)
                .into_iter()
                .flatten()
                .map(|vertex| Coord::from(view.project(vertex)))
                .collect()
        };
        self.0.push((
            view,
            Polygon::new(flatten(outer), holes.iter().map(flatten).collect()),
        ));
    }

    /// Each polygon's rings.
    pub fn outlines(&self) -> impl Iterator<Item = Vec<Vec<Position>>> {
        self.0.iter().map(|(view, polygon)| {
            let rings = std::iter::once(polygon.exterior()).chain(polygon.interiors());
            rings
                .map(|ring| {
                    ring.coords()
                        .map(|corner| view.unproject([corner.x, corner.y]))
                        .collect()
                })
                .collect()
        })
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A place inside each polygon.
    pub fn inner_points(&self) -> impl Iterator<Item = Position> {
        self.0
            .iter()
            .filter_map(|(view, polygon)| Some(view.unproject(polygon.interior_point()?.0.into())))
    }

    pub fn contains(&self, position: Position) -> bool {
        self.0
            .iter()
            .any(|(view, polygon)| polygon.intersects(&Point::from(view.project(position))))
    }
}

/// The union.
impl FromIterator<Self> for Region {
    fn from_iter<I: IntoIterator<Item = Self>>(regions: I) -> Self {
        Self(regions.into_iter().flat_map(|region| region.0).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn region(corners: &[(f64, f64)]) -> Region {
        let mut region = Region::default();
        region.add(&[corners
            .iter()
            .map(|&(lat, lon)| Position::new(lat, lon))
            .collect()]);
        region
    }

    #[test]
    fn a_region_may_cross_the_180th_meridian_or_hold_a_pole() {
        let shelf = region(&[
            (-79.0, 175.0),
            (-79.0, -175.0),
            (-81.0, -175.0),
            (-81.0, 175.0),
        ]);
        assert!(
            shelf.contains(Position::new(-80.0, 180.0))
                && !shelf.contains(Position::new(-80.0, 0.0))
        );
        let cap = region(&[(-85.0, 0.0), (-85.0, 120.0), (-85.0, -120.0)]);
        assert!(
            cap.contains(Position::new(-90.0, 0.0)) && !cap.contains(Position::new(-86.0, 60.0))
        );
    }
}
