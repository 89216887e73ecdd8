//! The layers of a map, built once for KML, GeoJSON and SVG alike.

mod icon;
mod layers;
mod legend;
mod lettering;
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
use crate::geodesy::{Line, Position, centre_of};
use crate::units::Distance;

/// About a metre. Sites keep every digit, so that a map reads back as the same scenario.
pub(crate) const LINE_DECIMALS: i32 = 5;

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Point(Position),
    /// None crosses the 180th meridian.
    Lines(Vec<Line>),
    /// Closed counter-clockwise rings, none of which crosses the 180th meridian or holds a pole.
    Areas(Vec<Line>),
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
    /// For a flight, the caches that it stops at.
    pub stops: Vec<String>,
}

impl Feature {
    pub fn new(kind: &'static str, site: &str, shape: Shape, style: Style) -> Self {
        let (site, label) = (site.to_owned(), site.to_owned());
        Self { kind, site, label, shape, style, is_visible: true, card: None, figures: Vec::new(), stops: Vec::new() }
    }

    /// Adds to the site's name, in the form that a saved map is read back by.
    fn saying(self, remark: &str) -> Self {
        Self { label: format!("{}: {remark}", self.site), ..self }
    }

    fn with_card(self, card: Card) -> Self {
        Self { card: Some(card), ..self }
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
        Self { name: name.into(), features: features.into_iter().collect(), ..Self::default() }
    }

    fn holding(name: impl Into<String>, folders: Vec<Self>) -> Self {
        Self { name: name.into(), folders, ..Self::default() }
    }

    /// Every feature in it, at any depth.
    pub fn all(&self) -> Vec<&Feature> {
        self.features.iter().chain(self.folders.iter().flat_map(Self::all)).collect()
    }

    /// The features that show when it is ticked.
    pub fn shown(&self) -> Vec<&Feature> {
        let inner = self.folders.iter().filter(|folder| !folder.is_hidden).flat_map(Self::shown);
        self.features.iter().filter(|feature| feature.is_visible).chain(inner).collect()
    }
}

/// One line of a legend.
#[derive(Clone, Debug)]
pub(crate) struct Key {
    pub style: Style,
    pub text: String,
}

/// A disc that holds what matters on a map.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View {
    pub centre: Position,
    pub radius: Distance,
}

#[derive(Clone, Debug)]
pub(crate) struct Map {
    pub card: Card,
    pub legend: Vec<Key>,
    pub layers: Folder,
}

impl Map {
    /// The places that the opening view must hold: every site, and the savings map.
    pub fn extent(&self) -> Vec<Position> {
        let corners = |feature: &Feature| match &feature.shape {
            Shape::Point(position) => vec![*position],
            Shape::Areas(rings) => rings.iter().filter_map(|ring| ring.first().copied()).collect(),
            Shape::Lines(_) => Vec::new(),
        };
        self.layers.shown().into_iter().flat_map(corners).collect()
    }

    pub fn view(&self) -> View {
        const SMALLEST_RADIUS: f64 = 50_000.0;
        let extent = self.extent();
        let centre = centre_of(extent.iter().copied());
        let radius = extent.iter().map(|&place| centre.chord_to(place).metres()).fold(SMALLEST_RADIUS, f64::max);
        View { centre, radius: Distance::from_metres(radius) }
    }
}
