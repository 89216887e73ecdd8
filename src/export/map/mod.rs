//! The layers of a map, built once for KML, GeoJSON and SVG alike.

mod by_date;
mod flights;
mod icon;
mod keys;
mod layers;
mod legend;
mod lettering;
mod ranges;
mod savings;
mod study;
mod style;

use serde_json::Value;

pub(crate) use icon::{ICON_SIDE, Icon};
pub(crate) use layers::{Cartographer, site_figures};
pub(crate) use legend::legend_png;
pub(crate) use lettering::Lettering;
pub(crate) use style::{Colour, Look, Pen, Style, StyleSheet};

use super::report::Card;
use crate::geodesy::{Area, Line, Position, Stereographic, centre_of};
use crate::units::Distance;

/// About a metre. Sites keep every digit, so that a map reads back as the same scenario.
pub(crate) const LINE_DECIMALS: i32 = 5;
/// Coarser rounding could make the two sides of a thin band cross.
pub(crate) const AREA_DECIMALS: i32 = 8;
const SMALLEST_RADIUS_METRES: f64 = 50_000.0;

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Point(Position),
    /// None crosses the 180th meridian.
    Lines(Vec<Line>),
    /// None crosses the 180th meridian or holds a pole.
    Areas(Vec<Area>),
}

impl Shape {
    pub fn vertices(&self) -> Vec<Position> {
        match self {
            Self::Point(position) => vec![*position],
            Self::Lines(lines) => lines.concat(),
            Self::Areas(areas) => areas.concat().concat(),
        }
    }
}

/// A figure that a GIS can style and filter by, with its unit in its name.
pub(crate) type Figure = (&'static str, Value);

#[derive(Clone, Debug)]
pub(crate) struct Feature {
    pub kind: &'static str,
    /// The name of the site that it belongs to.
    pub site: String,
    pub label: String,
    pub shape: Shape,
    pub style: Style,
    pub is_visible: bool,
    pub card: Option<Card>,
    pub figures: Vec<Figure>,
    /// For a flight: every place that it calls at, its numbers, and its flying day.
    pub stops: Vec<String>,
    pub numbers: Vec<usize>,
    pub day: Option<usize>,
    /// For arrows: each one's left end, tip and right end.
    pub arrowheads: Vec<[Position; 3]>,
    /// The first and the last date on which it shows, for Google Earth's time slider.
    pub dates: Option<[jiff::civil::Date; 2]>,
}

impl Feature {
    pub fn new(kind: &'static str, site: &str, shape: Shape, style: Style) -> Self {
        let (site, label) = (site.to_owned(), site.to_owned());
        Self {
            kind,
            site,
            label,
            shape,
            style,
            is_visible: true,
            card: None,
            figures: Vec::new(),
            stops: Vec::new(),
            numbers: Vec::new(),
            day: None,
            arrowheads: Vec::new(),
            dates: None,
        }
    }

    /// Adds one short figure to the site's name, in the form that a saved map is read back by.
    fn saying(self, remark: &str) -> Self {
        Self {
            label: format!("{}: {remark}", self.site),
            ..self
        }
    }

    fn with_card(self, card: Card) -> Self {
        Self {
            card: Some(card),
            ..self
        }
    }

    fn with_figures(mut self, figures: impl IntoIterator<Item = Figure>) -> Self {
        self.figures.extend(figures);
        self
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Folder {
    pub name: String,
    pub card: Option<Card>,
    /// Hides all that is in it too.
    pub is_hidden: bool,
    pub is_open: bool,
    /// Only one of its folders shows at a time.
    pub is_choice: bool,
    pub features: Vec<Feature>,
    pub folders: Vec<Self>,
}

impl Folder {
    pub fn of(name: &str, features: impl IntoIterator<Item = Feature>) -> Self {
        Self {
            name: name.into(),
            features: features.into_iter().collect(),
            ..Self::default()
        }
    }

    fn holding(name: impl Into<String>, folders: Vec<Self>) -> Self {
        Self {
            name: name.into(),
            folders,
            ..Self::default()
        }
    }

    fn is_empty(&self) -> bool {
        self.features.is_empty() && self.folders.is_empty()
    }

    /// A folder that is left empty goes too.
    fn retain(&mut self, is_kept: &dyn Fn(&Feature) -> bool) {
        self.features.retain(is_kept);
        self.folders
            .iter_mut()
            .for_each(|folder| folder.retain(is_kept));
        self.folders.retain(|folder| !folder.is_empty());
    }

    /// Every feature in it, at any depth.
    pub fn all(&self) -> Vec<&Feature> {
        self.features
            .iter()
            .chain(self.folders.iter().flat_map(Self::all))
            .collect()
    }

    /// The features that show when it is ticked.
    pub fn shown(&self) -> Vec<&Feature> {
        let inner = self
            .folders
            .iter()
            .filter(|folder| !folder.is_hidden)
            .flat_map(Self::shown);
        self.features
            .iter()
            .filter(|feature| feature.is_visible)
            .chain(inner)
            .collect()
    }
}

/// One line of a legend.
#[derive(Clone, Debug)]
pub(crate) struct Key {
    /// One look, in the colours in which it is drawn. Never empty.
    pub styles: Vec<Style>,
    pub text: String,
}

/// What holds the places that matter on a map: a disc, and a box with north up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View {
    pub centre: Position,
    pub radius: Distance,
    /// East to west, and north to south.
    pub half_sides: [Distance; 2],
}

impl View {
    fn of(places: &[Position]) -> Self {
        let centre = centre_of(places.iter().copied());
        let (plane, most) = (
            Stereographic::centred_on(centre),
            |length: &dyn Fn(Position) -> f64| {
                Distance::from_metres(
                    places
                        .iter()
                        .map(|&place| length(place).abs())
                        .fold(SMALLEST_RADIUS_METRES, f64::max)
                        .min(1e7),
                )
            },
        );
        Self {
            centre,
            radius: most(&|place| centre.chord_to(place).metres()),
            half_sides: [0, 1].map(|axis| most(&|place| plane.project(place)[axis])),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Map {
    pub card: Card,
    pub legend: Vec<Key>,
    pub layers: Folder,
}

impl Map {
    /// The places that a flat map must hold: every site, and the savings map.
    pub fn extent(&self) -> Vec<Position> {
        let features = self
            .layers
            .shown()
            .into_iter()
            .filter(|feature| !matches!(feature.shape, Shape::Lines(_)));
        features
            .flat_map(|feature| feature.shape.vertices())
            .collect()
    }

    pub fn view(&self) -> View {
        View::of(&self.extent())
    }

    /// A globe can be turned, so it opens on what is flown and on what could be.
    pub fn opening_view(&self) -> View {
        let is_in_play = |feature: &&Feature| {
            matches!(
                feature.style.look,
                Look::Home
                    | Look::Cache
                    | Look::Research
                    | Look::Camp
                    | Look::Suggestion
                    | Look::Candidate
                    | Look::UsefulCandidate
                    | Look::BestCandidate
            ) || !feature.stops.is_empty()
        };
        let places: Vec<Position> = self
            .layers
            .shown()
            .into_iter()
            .filter(is_in_play)
            .flat_map(|feature| feature.shape.vertices())
            .collect();
        if places.len() > 1 {
            View::of(&places)
        } else {
            self.view()
        }
    }
}
