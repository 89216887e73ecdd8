//! The icons and labels of a flat map's sites.

use std::collections::HashSet;

use super::canvas::{Canvas, HALO, ICON, LETTERS, icon};
use super::frame::Spot;
use super::labels::{Labels, Placement};
use super::{INK, number, text};
use crate::export::Made;
use crate::export::map::{Feature, Look, Pen, Shape};
use crate::export::xml::Xml;

/// The globe's labels differ in size so that it drops the right ones. On paper the largest is this.
const LARGEST_LABEL: f64 = 1.15;
/// The planning page's map can be zoomed, so its labels can be smaller.
const LIVE_SCALE: f64 = 0.95;
/// A phone shows only the main labels, this much larger.
const PHONE_SCALE: f64 = 1.85;
/// The width of a line from an icon to its label, as a share of the letters' height.
const LEADER_WEIGHT: f64 = 0.08;
const LINE_HEIGHT: f64 = 1.25;

fn is_main(look: Look) -> bool {
    !matches!(
        look,
        Look::Research | Look::Visited | Look::Candidate | Look::Unreachable | Look::UnusedCache
    )
}

struct Mark<'a> {
    feature: &'a Feature,
    spot: Spot,
    pen: Pen,
}

impl Canvas<'_> {
    /// A small map has a `scale` above 1.
    pub(super) fn draw_sites(
        &self,
        xml: &mut Xml,
        features: &[&Feature],
        labels: &mut Labels,
        scale: f64,
    ) -> Made<()> {
        let is_small = scale > 1.0;
        let sites = self.sites(features);

        let is_named = |look: Look| {
            !is_small
                || !matches!(
                    look,
                    Look::Research | Look::Visited | Look::Candidate | Look::Home
                )
        };
        let for_phone = self.lay_out(&sites, &mut self.no_labels(), [1.0, PHONE_SCALE], |look| {
            !is_small && !self.frame.is_live && is_main(look)
        });
        let for_desk = self.lay_out(
            &sites,
            labels,
            [
                scale,
                if self.frame.is_live {
                    scale * LIVE_SCALE
                } else {
                    scale
                },
            ],
            is_named,
        );
        if !is_small && self.zoom == 1.0 {
            self.name_graticule(xml, labels)?;
        }
        let marks = sites.iter().zip(for_desk.into_iter().zip(for_phone));
        marks
            .rev()
            .try_for_each(|(site, labels)| self.mark(xml, site, labels.into(), scale))
    }

    /// Each site once, the most important first.
    fn sites<'f>(&self, features: &[&'f Feature]) -> Vec<Mark<'f>> {
        let mut drawn = HashSet::new();
        let site = |&feature: &&'f Feature| match feature.shape {
            Shape::Point(position) if drawn.insert(&feature.site) => Some(Mark {
                feature,
                spot: self.frame.spot(position),
                pen: self.templates.style.pen(feature.style),
            }),
            _ => None,
        };
        features.iter().rev().filter_map(site).collect()
    }

    /// The place and size of each label, with icons and letters at these scales.
    fn lay_out(
        &self,
        sites: &[Mark],
        labels: &mut Labels,
        [icons, scale]: [f64; 2],
        is_named: impl Fn(Look) -> bool,
    ) -> Vec<Option<(Placement, f64)>> {
        sites.iter().for_each(|site| {
            labels.add_site(
                site.spot.map(|units| units * self.zoom),
                ICON * site.pen.size * icons,
            )
        });
        let mut label = |Mark { feature, spot, pen }: &Mark, may_stray| {
            let letters = Some(LETTERS * pen.label.min(LARGEST_LABEL) * scale)
                .filter(|&letters| letters > 0.0 && is_named(feature.style.look))?;
            let size = [
                self.lettering.width(&feature.label, letters) + 2.0,
                letters * LINE_HEIGHT,
            ];
            Some((
                labels.place(
                    spot.map(|units| units * self.zoom),
                    ICON * pen.size * icons / 2.0,
                    size,
                    may_stray,
                )?,
                letters,
            ))
        };
        // A point's label that must stray waits, so as not to take the one place where a neighbour's is plain.
        let plain: Vec<_> = sites
            .iter()
            .map(|site| {
                label(site, false)
                    .or_else(|| is_main(site.feature.style.look).then(|| label(site, true))?)
            })
            .collect();
        plain
            .into_iter()
            .zip(sites)
            .map(|(placed, site)| placed.or_else(|| label(site, true)))
            .collect()
    }

    fn mark(
        &self,
        xml: &mut Xml,
        Mark { feature, spot, pen }: &Mark,
        labels: [Option<(Placement, f64)>; 2],
        scale: f64,
    ) -> Made<()> {
        let (site, place) = (
            self.numbers([feature.site.as_str()]),
            format!("translate({} {})", number(spot[0]), number(spot[1])),
        );
        let layouts: [&[(&str, &str)]; 2] = [
            if scale > 1.0 {
                &[]
            } else {
                &[("class", "desk")]
            },
            &[("class", "phone"), ("display", "none")],
        ];
        let site = if self.frame.is_live {
            ("data-of", &*feature.site)
        } else {
            ("data-site", &*site)
        };
        xml.element(
            "g",
            &[("class", "site"), site, ("transform", &place)],
            |xml| {
                xml.text("title", &[], &feature.label)?;
                xml.element("g", &[("class", "mark")], |xml| {
                    for (
                        (
                            Placement {
                                offset,
                                side,
                                leader,
                            },
                            letters,
                        ),
                        layout,
                    ) in labels
                        .into_iter()
                        .zip(layouts)
                        .filter_map(|(label, layout)| Some((label?, layout)))
                    {
                        if let Some([x, y]) = leader {
                            let (data, width) = (
                                format!("M0 0L{} {}", number(x), number(y)),
                                number(letters * LEADER_WEIGHT),
                            );
                            xml.empty(
                                "path",
                                &[
                                    &[("d", &*data), ("stroke", INK), ("stroke-width", &*width)],
                                    layout,
                                ]
                                .concat(),
                            )?;
                        }
                        let anchor = [(
                            "text-anchor",
                            ["end", "middle", "start"][(side + 1.0) as usize],
                        )];
                        text(
                            xml,
                            offset,
                            letters,
                            &[&anchor[..], &HALO, layout].concat(),
                            &feature.label,
                        )?;
                    }
                    if !self.has_handles {
                        return icon(xml, pen, [0.0, 0.0], scale);
                    }
                    xml.element(
                        "g",
                        &[
                            ("data-site", &feature.site),
                            ("role", "button"),
                            ("tabindex", "0"),
                            ("aria-label", &feature.label),
                        ],
                        |xml| {
                            xml.empty(
                                "circle",
                                &[
                                    ("class", "halo"),
                                    ("r", &number(ICON * pen.size / 2.0 + 3.0)),
                                ],
                            )?;
                            icon(xml, pen, [0.0, 0.0], scale)
                        },
                    )
                })
            },
        )
    }
}
