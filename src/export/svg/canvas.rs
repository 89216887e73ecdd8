//! Draws a map's layers in a frame.

use std::collections::HashMap;

use super::base::{self, GridLine};
use super::frame::{Frame, Spot, WIDTH};
use super::labels::Labels;
use super::{FAINT_INK, INK, number, text};
use crate::export::map::{Feature, ICON_SIDE, Lettering, Map, Pen, Shape};
use crate::export::xml::Xml;
use crate::export::{Made, Templates};
use crate::geodesy::Position;
use crate::units::{Units, grouped};

/// The side of an icon, and the height of a label's letters, at a scale of 1.
pub(super) const ICON: f64 = 18.0;
pub(super) const LETTERS: f64 = 13.5;
const GRID_LETTERS: f64 = 9.5;
/// Lines are thinner on paper than on a globe.
const LINE_WEIGHT: f64 = 0.5;
const LONGEST_BAR: f64 = 150.0;
/// Icons and letters on a small map are drawn this much larger, to stay legible.
const SMALL_MAP_SCALE: f64 = 1.7;
pub(super) const HALO: [(&str, &str); 4] = [
    ("stroke", "#fff"),
    ("stroke-width", "3"),
    ("stroke-linejoin", "round"),
    ("paint-order", "stroke"),
];

pub(in crate::export) struct Canvas<'a> {
    pub frame: Frame,
    pub(super) templates: &'a Templates,
    pub(super) lettering: Lettering,
    graticule: Vec<GridLine>,
    units: Units,
    /// How much larger than its frame the map is seen. Labels and the scale are laid out for that.
    pub zoom: f64,
    /// Whether its sites can be picked and dragged.
    pub has_handles: bool,
    /// A number for each site, by which the briefing's script picks it.
    numbers: HashMap<&'a str, usize>,
}

impl<'a> Canvas<'a> {
    pub fn new(map: &'a Map, templates: &'a Templates, units: Units) -> Made<Self> {
        Self::within(Frame::around(map, false), map, templates, units)
    }

    pub fn within(
        frame: Frame,
        map: &'a Map,
        templates: &'a Templates,
        units: Units,
    ) -> Made<Self> {
        let mut numbers = HashMap::new();
        for feature in map.layers.all() {
            let next = numbers.len();
            numbers.entry(feature.site.as_str()).or_insert(next);
        }
        Ok(Self {
            graticule: base::graticule(&frame),
            frame,
            templates,
            lettering: Lettering::new()?,
            units,
            zoom: 1.0,
            has_handles: false,
            numbers,
        })
    }

    /// The numbers of those sites, with spaces between.
    pub fn numbers<'n>(&self, names: impl IntoIterator<Item = &'n str>) -> String {
        names
            .into_iter()
            .filter_map(|name| Some(self.numbers.get(name)?.to_string()))
            .collect::<Vec<_>>()
            .join(" ")
    }

    pub fn projection(&self) -> &'static str {
        if self.frame.is_polar() {
            "Polar stereographic"
        } else {
            "Stereographic"
        }
    }

    pub(super) fn no_labels(&self) -> Labels {
        Labels::new([WIDTH, self.frame.height].map(|side| side * self.zoom))
    }

    pub(super) fn draw_ground(&self, xml: &mut Xml, id: &str) -> Made<()> {
        base::draw(xml, &self.frame, &self.graticule, id)
    }

    /// The icons, which every map in one document shares.
    pub(super) fn definitions(&self, xml: &mut Xml) -> Made<()> {
        xml.element("defs", &[], |xml| {
            self.templates.icons.iter().try_for_each(|(name, icon)| {
                let id = format!("icon-{name}");
                xml.element(
                    "g",
                    &[
                        ("id", &id),
                        ("stroke-linejoin", "round"),
                        ("stroke-linecap", "round"),
                    ],
                    |xml| {
                        icon.0.iter().try_for_each(|path| {
                            let width = path.stroke_width.to_string();
                            let paint = [
                                ("fill", &*path.fill),
                                ("stroke", &path.stroke),
                                ("stroke-width", &width),
                            ];
                            xml.empty("path", &[&[("d", &*path.data)][..], &paint].concat())
                        })
                    },
                )
            })
        })
    }

    /// A small map has no graticule labels, and names only its caches and the points that it leaves out.
    ///
    /// With a `ground_id` it draws its own ground, and else it uses the document's.
    pub(super) fn draw(
        &self,
        xml: &mut Xml,
        mut features: Vec<&Feature>,
        is_small: bool,
        ground_id: Option<&str>,
    ) -> Made<()> {
        features.sort_by_key(|feature| feature.style.look);
        let mut labels = self.no_labels();
        let scale = if is_small { SMALL_MAP_SCALE } else { 1.0 };
        labels.reserve(
            [0.0, self.frame.height],
            [2.0 * (LONGEST_BAR + 24.0), 70.0 * scale],
        );
        xml.element("g", &[("class", "world")], |xml| {
            match ground_id {
                Some(id) => self.draw_ground(xml, id)?,
                None => xml.empty("use", &[("href", "#ground")])?,
            }
            features
                .iter()
                .try_for_each(|feature| self.outline(xml, feature, scale))?;
            self.draw_sites(xml, &features, &mut labels, scale)
        })?;
        xml.element("g", &[("class", "scale-bar")], |xml| {
            self.scale_bar(xml, scale)
        })
    }

    fn outline(&self, xml: &mut Xml, feature: &Feature, scale: f64) -> Made<()> {
        let (pen, mut data) = (self.templates.style.pen(feature.style), String::new());
        match &feature.shape {
            Shape::Point(_) => Ok(()),
            Shape::Areas(areas) => {
                areas
                    .iter()
                    .flatten()
                    .for_each(|ring| self.frame.trace(&mut data, ring.iter().copied(), true));
                xml.empty(
                    "path",
                    &[
                        ("d", &data),
                        ("fill", &pen.colour.to_string()),
                        ("fill-rule", "evenodd"),
                        ("opacity", &pen.opacity.to_string()),
                    ],
                )
            }
            Shape::Lines(lines) => {
                lines
                    .iter()
                    .for_each(|line| self.frame.trace(&mut data, line.iter().copied(), false));
                let sites = self.numbers(
                    std::iter::once(&feature.site)
                        .chain(&feature.stops)
                        .map(String::as_str),
                );
                let (day, flights) = (
                    feature.day.map(|day| day.to_string()),
                    feature
                        .numbers
                        .iter()
                        .map(usize::to_string)
                        .collect::<Vec<_>>()
                        .join(" "),
                );
                let sites = if self.frame.is_live {
                    ("data-of", &*feature.site)
                } else {
                    ("data-sites", &*sites)
                };
                xml.element(
                    "g",
                    &[
                        ("class", feature.kind),
                        sites,
                        ("data-flights", &flights),
                        ("data-day", &day.unwrap_or_default()),
                    ],
                    |xml| match &feature.arrowheads[..] {
                        arrowheads @ [_, ..] if self.has_handles => arrowheads
                            .iter()
                            .try_for_each(|corners| self.arrowhead(xml, corners, &pen)),
                        _ => stroke(xml, &data, &pen, scale),
                    },
                )
            }
        }
    }

    /// As a mark, which keeps its size when the map is zoomed.
    fn arrowhead(&self, xml: &mut Xml, corners: &[Position; 3], pen: &Pen) -> Made<()> {
        let [left, tip, right] = corners.map(|corner| self.frame.spot(corner));
        let from_tip = |[x, y]: Spot| format!("{} {}", number(x - tip[0]), number(y - tip[1]));
        xml.element(
            "g",
            &[(
                "transform",
                &format!("translate({})", tip.map(number).join(" ")),
            )],
            |xml| {
                xml.element("g", &[("class", "mark")], |xml| {
                    stroke(
                        xml,
                        &format!("M{}L0 0 {}", from_tip(left), from_tip(right)),
                        pen,
                        1.0,
                    )
                })
            },
        )
    }

    pub(super) fn name_graticule(&self, xml: &mut Xml, labels: &mut Labels) -> Made<()> {
        let look = [
            ("class", "grid"),
            ("text-anchor", "middle"),
            ("fill", FAINT_INK),
        ];
        self.graticule.iter().try_for_each(|line| {
            let size = [
                self.lettering.width(&line.name, GRID_LETTERS) + 6.0,
                GRID_LETTERS + 6.0,
            ];
            let spot = line
                .label_spots(&self.frame)
                .into_iter()
                .find(|&spot| labels.claim(spot, size));
            spot.map_or(Ok(()), |spot| {
                text(xml, spot, GRID_LETTERS, &look, &line.name)
            })
        })
    }

    fn scale_bar(&self, xml: &mut Xml, scale: f64) -> Made<()> {
        let per_unit = self.units.distance_value(self.frame.unit_length()) / self.zoom;
        let magnitude = 10f64.powf((per_unit * LONGEST_BAR).log10().floor());
        let lengths = [5.0, 2.0].map(|figure| figure * magnitude);
        let length = lengths
            .into_iter()
            .find(|length| length / per_unit <= LONGEST_BAR)
            .unwrap_or(magnitude);
        let (left, bottom) = (14.0, self.frame.height - 12.0);
        let data = format!(
            "M{left} {}v6h{}v-6",
            bottom - 6.0,
            number(length / per_unit)
        );
        let (unit, measure) = (self.units.distance_unit(), format!("{length}"));
        let caption = format!(
            "{} {unit}",
            if length < 1.0 {
                measure.clone()
            } else {
                grouped(length)
            }
        );
        for (colour, width) in [("#fff", "4"), (INK, "1.5")] {
            xml.empty(
                "path",
                &[
                    ("d", &data),
                    ("fill", "none"),
                    ("stroke", colour),
                    ("stroke-width", width),
                ],
            )?;
        }
        let look = [
            &[
                ("class", "scale"),
                ("data-length", &*measure),
                ("data-unit", unit),
            ][..],
            &HALO,
        ]
        .concat();
        text(
            xml,
            [left + 5.0, bottom - 10.0 * scale],
            11.0 * scale,
            &look,
            &caption,
        )?;
        if self.frame.is_live {
            return Ok(());
        }
        let border = format!("M0 0H{WIDTH}V{}H0z", self.frame.height);
        xml.empty(
            "path",
            &[("d", &border), ("fill", "none"), ("stroke", FAINT_INK)],
        )
    }
}

pub(super) fn icon(xml: &mut Xml, pen: &Pen, [x, y]: Spot, scale: f64) -> Made<()> {
    let Some(name) = &pen.icon else { return Ok(()) };
    let side = ICON * pen.size * scale;
    let place = format!(
        "translate({} {}) scale({:.3})",
        number(x - side / 2.0),
        number(y - side / 2.0),
        side / ICON_SIDE
    );
    xml.empty(
        "use",
        &[
            ("href", &format!("#icon-{name}")),
            ("color", &pen.colour.to_string()),
            ("transform", &place),
        ],
    )
}

pub(super) fn stroke(xml: &mut Xml, data: &str, pen: &Pen, scale: f64) -> Made<()> {
    let (colour, width, opacity) = (
        pen.colour.to_string(),
        number(pen.size * LINE_WEIGHT * scale),
        pen.opacity.to_string(),
    );
    let mut look = vec![
        ("d", data),
        ("fill", "none"),
        ("stroke", &colour),
        ("stroke-width", &width),
    ];
    look.extend([
        ("opacity", &*opacity),
        ("stroke-linejoin", "round"),
        ("stroke-linecap", "round"),
    ]);
    look.extend((!pen.dash.is_empty()).then_some(("stroke-dasharray", &*pen.dash)));
    xml.empty("path", &look)
}
