//! Flat maps and charts, as SVG.

mod base;
mod canvas;
pub(super) mod chart;
mod frame;
mod labels;
mod marks;
mod relief;
mod route;
mod stock;
mod timeline;

pub(super) use canvas::Canvas;
pub(super) use route::route_map;
pub(super) use stock::stock_chart;
pub(super) use timeline::timeline_chart;

pub(crate) use self::frame::Frame;
use self::frame::{Spot, WIDTH};
use super::map::{Feature, Key, Look, Map};
use super::report::GROUND_CREDIT;
use super::xml::{Attributes, Xml};
use super::{Made, Templates};
use crate::units::{Units, rounded};

const NAMESPACE: (&str, &str) = ("xmlns", "http://www.w3.org/2000/svg");
/// Labels are measured in the first, and the others are no wider.
const FONT: (&str, &str) = ("font-family", "'DejaVu Sans', Arial, Helvetica, sans-serif");
const INK: &str = "#1b2228";
const FAINT_INK: &str = "#55606a";
/// The id of the ground that a document's maps share.
const GROUND: &str = "ground";
const MARGIN: f64 = 16.0;
const ROW: f64 = 21.0;
const SWATCH: Spot = [42.0, 20.0];

/// The map alone, with its title, legend and credits.
pub(super) fn sheet(map: &Map, templates: &Templates, units: Units, notice: &str) -> Made<Vec<u8>> {
    let canvas = Canvas::new(map, templates, units)?;
    let facts = map.card.facts.iter().filter(|fact| {
        ["Visits served", "Total fuel", "Drums to load at home"].contains(&&*fact.name)
    });
    let facts: Vec<String> = facts
        .map(|fact| format!("{}: {}", fact.name, fact.value))
        .collect();
    let remarks = std::iter::once(facts.join(". ")).chain(map.card.warnings.iter().cloned());
    let remarks: Vec<String> = remarks
        .flat_map(|remark| canvas.lettering.wrapped(&remark, 11.5, WIDTH))
        .collect();
    // Each line of a long key takes a row, and only the first has the swatch.
    let mut keys = Vec::new();
    for (mut swatch, meaning) in canvas.keys(map)? {
        let lines = canvas
            .lettering
            .wrapped(&meaning, 11.0, WIDTH - SWATCH[0] - 8.0);
        keys.extend(
            lines
                .into_iter()
                .map(|line| (std::mem::take(&mut swatch), line)),
        );
    }
    let fits_half = |(_, meaning): &(String, String)| {
        SWATCH[0] + canvas.lettering.width(meaning, 11.0) < WIDTH / 2.0
    };
    let rows = keys
        .len()
        .div_ceil(if keys.iter().all(fits_half) { 2 } else { 1 });

    let top = MARGIN + 46.0 + 16.0 * remarks.len() as f64;
    let under_map = top + canvas.frame.height + 10.0;
    let under_legend = under_map + ROW * rows as f64 + 14.0;
    let mut xml = Xml::document()?;
    page(
        &mut xml,
        [WIDTH + 2.0 * MARGIN, under_legend + 16.0 + MARGIN],
        &map.card.title,
        |xml| {
            xml.text(
            "style",
            &[],
            "@media screen and (max-width: 560px) { .phone { display: inline } .desk { display: none } }",
        )?;
            canvas.definitions(xml)?;
            text(
                xml,
                [MARGIN, MARGIN + 8.0],
                19.0,
                &[("font-weight", "bold")],
                &map.card.title,
            )?;
            text(
                xml,
                [MARGIN, MARGIN + 30.0],
                11.5,
                &[("fill", FAINT_INK)],
                &map.card.subtitle,
            )?;
            for (remark, line) in remarks.iter().zip(0..) {
                text(
                    xml,
                    [MARGIN, MARGIN + 46.0 + 16.0 * f64::from(line)],
                    11.5,
                    &[],
                    remark,
                )?;
            }
            let window = [
                ("x", MARGIN),
                ("y", top),
                ("width", WIDTH),
                ("height", canvas.frame.height),
            ];
            let window = window.map(|(name, value)| (name, number(value)));
            xml.element(
                "svg",
                &window.each_ref().map(|(name, value)| (*name, &**value)),
                |xml| canvas.draw(xml, map.layers.shown(), false, Some(GROUND)),
            )?;
            for (index, (swatch, meaning)) in keys.iter().enumerate() {
                let (x, y) = (
                    MARGIN + WIDTH / 2.0 * (index / rows) as f64,
                    under_map + ROW * (index % rows) as f64,
                );
                xml.element(
                    "g",
                    &[("transform", &format!("translate({x} {y})"))],
                    |xml| {
                        xml.stream().extend(swatch.as_bytes());
                        text(xml, [SWATCH[0] + 8.0, SWATCH[1] / 2.0], 11.0, &[], meaning)
                    },
                )?;
            }
            text(
                xml,
                [MARGIN, under_legend],
                10.0,
                &[("fill", FAINT_INK)],
                &canvas.credit(),
            )?;
            text(xml, [MARGIN, under_legend + 16.0], 10.0, &[], notice)
        },
    )?;
    Ok(xml.finish())
}

impl Canvas<'_> {
    /// An `<svg>` for a web page. Small maps use the ground and icons of the page's large one.
    pub fn inline(&self, features: Vec<&Feature>, title: &str, is_small: bool) -> Made<String> {
        self.picture(
            features,
            title,
            is_small,
            (!is_small && !self.frame.is_live).then_some(GROUND),
        )
    }

    /// The same, with its own icons and ground if it has a `ground_id`.
    pub fn picture(
        &self,
        features: Vec<&Feature>,
        title: &str,
        is_small: bool,
        ground_id: Option<&str>,
    ) -> Made<String> {
        let mut xml = Xml::fragment();
        let view = format!("0 0 {WIDTH} {}", self.frame.height);
        xml.element(
            "svg",
            &[
                ("viewBox", &view),
                FONT,
                ("fill", INK),
                ("role", "group"),
                ("aria-label", title),
            ],
            |xml| {
                if ground_id.is_some() {
                    self.definitions(xml)?;
                }
                self.draw(xml, features, is_small, ground_id)
            },
        )?;
        Ok(String::from_utf8(xml.finish())?)
    }

    /// The ground and the icons alone, which the planning page keeps from one plan to the next.
    pub fn ground(&self) -> Made<String> {
        let mut xml = Xml::fragment();
        xml.element("svg", &[], |xml| {
            self.definitions(xml)?;
            self.draw_ground(xml, GROUND)
        })?;
        Ok(String::from_utf8(xml.finish())?)
    }

    /// The legend of what is shown: an `<svg>` for each swatch, and its meaning.
    pub fn keys(&self, map: &Map) -> Made<Vec<(String, String)>> {
        let [width, height] = SWATCH.map(number);
        let swatch = |key: &Key| {
            let part = SWATCH[0] / key.styles.len() as f64;
            let mut xml = Xml::fragment();
            xml.element("svg", &[("width", &width), ("height", &height)], |xml| {
                key.styles.iter().zip(0..).try_for_each(|(&style, index)| {
                    let (pen, left) = (self.templates.style.pen(style), part * f64::from(index));
                    match style.look {
                        Look::Savings => xml.empty(
                            "path",
                            &[
                                ("d", &format!("M3 4h{}v12H3z", part - 6.0)),
                                ("fill", &pen.colour.to_string()),
                                ("fill-opacity", &pen.opacity.to_string()),
                            ],
                        ),
                        _ if pen.icon.is_some() => canvas::icon(
                            xml,
                            &pen,
                            [left + part / 2.0, SWATCH[1] / 2.0],
                            1.0 / pen.size.max(1.0),
                        ),
                        _ => canvas::stroke(
                            xml,
                            &format!("M{} 10h{}", left + 3.0, part - 6.0),
                            &pen,
                            1.0,
                        ),
                    }
                })
            })?;
            Ok((String::from_utf8(xml.finish())?, key.text.clone()))
        };
        map.legend.iter().map(swatch).collect()
    }

    pub fn credit(&self) -> String {
        format!(
            "{}, true to scale at the middle. {GROUND_CREDIT} It is too coarse to judge a landing or a safe height.",
            self.projection()
        )
    }
}

/// A white page of that size.
fn page(
    xml: &mut Xml,
    size: Spot,
    title: &str,
    content: impl FnOnce(&mut Xml) -> Made<()>,
) -> Made<()> {
    let [width, height] = size.map(number);
    let size = [("width", &*width), ("height", &height)];
    let view = format!("0 0 {width} {height}");
    xml.element(
        "svg",
        &[
            &[NAMESPACE, ("viewBox", &view), FONT, ("fill", INK)][..],
            &size,
        ]
        .concat(),
        |xml| {
            xml.text("title", &[], title)?;
            xml.empty("rect", &[&size[..], &[("fill", "#fff")]].concat())?;
            content(xml)
        },
    )
}

/// A line of text whose middle is level with `spot`.
fn text(xml: &mut Xml, [x, y]: Spot, size: f64, look: Attributes, words: &str) -> Made<()> {
    let [x, baseline, size] = [x, y + size * 0.35, size].map(number);
    xml.text(
        "text",
        &[
            &[("x", &*x), ("y", &baseline), ("font-size", &size)][..],
            look,
        ]
        .concat(),
        words,
    )
}

fn number(value: f64) -> String {
    rounded(value, 1).to_string()
}
