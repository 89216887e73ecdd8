//! Land, ice shelf or sea, from Natural Earth. `data/README.md` says how the outlines were derived.

use std::sync::LazyLock;

use super::Position;
use crate::units::Distance;

/// Nearer the equator the outlines are only good enough to draw.
const TRUSTED_FROM_LATITUDE: f64 = 55.0;

static GROUND: LazyLock<[Outlines; 2]> = LazyLock::new(|| {
    let mut words = include_bytes!("../../data/ground.bin").as_chunks::<4>().0;
    [Outlines::read(&mut words), Outlines::read(&mut words)]
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Surface {
    Land,
    IceShelf,
    Sea,
    /// The mask does not cover it.
    Unknown,
}

pub(crate) fn surface(position: Position) -> Surface {
    if position.lat().abs() < TRUSTED_FROM_LATITUDE {
        Surface::Unknown
    } else if land().contains(position) {
        Surface::Land
    } else if antarctic_ice().contains(position) {
        Surface::IceShelf
    } else {
        Surface::Sea
    }
}

/// Whether it is at sea, and so far out that neither the coarse coast nor a moved ice front can be the cause.
pub(crate) fn is_open_sea(position: Position) -> bool {
    let around = [15e3, 40e3]
        .into_iter()
        .flat_map(|metres| (0..8).map(move |turn| (45.0 * f64::from(turn), metres)));
    let mut around =
        around.map(|(course, metres)| position.travel(course, Distance::from_metres(metres)));
    surface(position) == Surface::Sea && !around.any(is_ground)
}

/// Land or ice shelf.
pub(crate) fn is_ground(position: Position) -> bool {
    matches!(surface(position), Surface::Land | Surface::IceShelf)
}

pub(crate) fn land() -> &'static Outlines {
    &GROUND[0]
}

/// Antarctica with its ice shelves.
pub(crate) fn antarctic_ice() -> &'static Outlines {
    &GROUND[1]
}

/// A longitude and a latitude as the file has them. Every site list is checked against the mask, so it is not unpacked first.
type Corner = [u8; 4];

/// Rings that are cut at the 180th meridian, and whose edges are straight in longitude and latitude.
pub(crate) struct Outlines {
    rings: Vec<&'static [Corner]>,
    /// The edges that reach into each degree of longitude.
    edges: Vec<Vec<[Corner; 2]>>,
}

impl Outlines {
    fn read(words: &mut &'static [[u8; 4]]) -> Self {
        let count = |words: &mut &[[u8; 4]]| {
            words
                .split_off_first()
                .map_or(0, |&word| u32::from_le_bytes(word) as usize)
        };
        let mut outlines = Self {
            rings: Vec::new(),
            edges: vec![Vec::new(); 361],
        };
        for _ in 0..count(words) {
            let corners = count(words);
            let ring = words.split_off(..corners).unwrap_or_default();
            let mut from = ring.last().map_or((Corner::default(), 0), |&last| {
                (last, column(longitude(last)))
            });
            for to in ring
                .iter()
                .map(|&corner| (corner, column(longitude(corner))))
            {
                let crossed = &mut outlines.edges[from.1.min(to.1)..=from.1.max(to.1)];
                crossed
                    .iter_mut()
                    .for_each(|edges| edges.push([from.0, to.0]));
                from = to;
            }
            outlines.rings.push(ring);
        }
        outlines
    }

    pub fn rings(&self) -> impl Iterator<Item = Vec<Position>> {
        self.rings.iter().map(|ring| {
            ring.iter()
                .map(|&it| Position::new(latitude(it), longitude(it)))
                .collect()
        })
    }

    /// Counts the edges between `position` and the North Pole, which is at sea.
    pub fn contains(&self, position: Position) -> bool {
        let (lat, lon) = (
            position.lat(),
            if position.lon() == 180.0 {
                -180.0
            } else {
                position.lon()
            },
        );
        let is_crossed = |&&[a, b]: &&[Corner; 2]| {
            let (from, to) = (longitude(a), longitude(b));
            (from <= lon) != (to <= lon)
                && latitude(a) + (latitude(b) - latitude(a)) * (lon - from) / (to - from) > lat
        };
        self.edges[column(lon)].iter().filter(is_crossed).count() % 2 == 1
    }
}

fn longitude([low, high, _, _]: Corner) -> f64 {
    f64::from(i16::from_le_bytes([low, high])) / f64::from(i16::MAX) * 180.0
}

fn latitude([_, _, low, high]: Corner) -> f64 {
    f64::from(i16::from_le_bytes([low, high])) / f64::from(i16::MAX) * 90.0
}

fn column(lon: f64) -> usize {
    (lon + 180.0).clamp(0.0, 360.0) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_places_have_their_surface() {
        for (place, lat, lon, expected) in [
            ("South Pole", -90.0, 0.0, Surface::Land),
            ("Vostok", -78.46, 106.84, Surface::Land),
            (
                "Ross Ice Shelf, west of 180",
                -80.0,
                179.99,
                Surface::IceShelf,
            ),
            ("Ross Ice Shelf, on 180", -80.0, 180.0, Surface::IceShelf),
            (
                "Ross Ice Shelf, east of 180",
                -78.67,
                -173.47,
                Surface::IceShelf,
            ),
            ("Ronne Ice Shelf", -78.0, -60.0, Surface::IceShelf),
            ("Amery Ice Shelf", -69.7, 71.5, Surface::IceShelf),
            ("Ross Sea", -76.0, 180.0, Surface::Sea),
            ("Weddell Sea", -72.0, -45.0, Surface::Sea),
            ("Summit, Greenland", 72.58, -38.5, Surface::Land),
            ("Chukotka, on 180", 67.0, 180.0, Surface::Land),
            ("Baffin Bay", 73.0, -67.0, Surface::Sea),
            ("North Pole", 90.0, 0.0, Surface::Sea),
            ("Tibet", 32.0, 88.0, Surface::Unknown),
        ] {
            assert_eq!(surface(Position::new(lat, lon)), expected, "{place}");
        }
    }
}
