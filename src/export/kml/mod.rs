//! The Google Earth file. Elements are in schema order, which Earth on the web insists on.

mod geometry;
mod styles;

use std::collections::{BTreeMap, BTreeSet};

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use deunicode::deunicode;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::map::{Feature, Folder, Map, Style, legend_png};
use super::report::Card;
use super::xml::Xml;
use super::{Made, Templates, archive};
use crate::error::{Diagnostic, Result};

/// Google Earth on the web refuses a file with more features or vertices.
pub(super) const WEB_LIMITS: [(usize, &str); 2] = [(10_000, "features"), (250_000, "vertices")];
const NAMESPACE: (&str, &str) = ("xmlns", "http://www.opengis.net/kml/2.2");
/// The camera's height, in half widths and in half heights of what it must show on a wide screen.
const CAMERA_HEIGHTS: [f64; 2] = [2.2, 3.0];
/// No icon can have this name.
const LEGEND: &str = "map-legend";
/// Fewer placemarks than this are quicker to write than to share between threads.
const WORTH_THREADS: usize = 256;

/// A `.kmz`: `doc.kml` first, then its pictures.
pub(super) fn zipped(map: &Map, templates: &Templates, notice: &str) -> Made<Vec<u8>> {
    let pictures = pictures(map, templates, notice)?;
    let path = |name: &str| format!("files/{name}.png");
    let images = pictures
        .iter()
        .map(|(name, _)| (*name, path(name)))
        .collect();
    let mut entries = vec![(
        "doc.kml".to_owned(),
        Document {
            templates,
            images,
            notice,
        }
        .write(map)?,
    )];
    entries.extend(pictures.into_iter().map(|(name, png)| (path(name), png)));
    archive::zip(&entries)
}

/// A `.kml` that holds its own pictures.
pub(super) fn standalone(map: &Map, templates: &Templates, notice: &str) -> Made<Vec<u8>> {
    let embed = |(name, png)| {
        (
            name,
            format!("data:image/png;base64,{}", BASE64.encode(png)),
        )
    };
    Document {
        templates,
        images: pictures(map, templates, notice)?
            .into_iter()
            .map(embed)
            .collect(),
        notice,
    }
    .write(map)
}

/// A `.kml` for a flight app: what the map shows, with no folders, balloons or pictures, and all in ASCII.
pub(super) fn flat(map: &Map, templates: &Templates, notice: &str) -> Made<Vec<u8>> {
    let plain = |feature: &Feature| Feature {
        label: deunicode(&feature.label),
        card: None,
        ..feature.clone()
    };
    let card = Card::new(deunicode(&map.card.title), "");
    let layers = Folder::of("", map.layers.shown().into_iter().map(plain));
    let document = Document {
        templates,
        images: BTreeMap::new(),
        notice,
    }
    .write(&Map {
        card,
        legend: Vec::new(),
        layers,
    })?;
    let in_ascii = |letter: char| {
        if letter.is_ascii() {
            letter.to_string()
        } else {
            format!("&#{};", u32::from(letter))
        }
    };
    Ok(String::from_utf8(document)?
        .chars()
        .map(in_ascii)
        .collect::<String>()
        .into_bytes())
}

/// A file that makes Google Earth Pro reload the map beside it, called `map_name`, every few seconds.
pub(crate) fn network_link(map_name: &str) -> Result<Vec<u8>> {
    let write = || -> Made<Vec<u8>> {
        let mut xml = Xml::document()?;
        // Google Earth takes the address as a URL. Only what would change its meaning there is encoded.
        let address = map_name
            .replace('%', "%25")
            .replace('#', "%23")
            .replace('?', "%3F")
            .replace(':', "%3A");
        let link = [
            ("href", &*address),
            ("refreshMode", "onInterval"),
            ("refreshInterval", "3"),
        ];
        xml.element("kml", &[NAMESPACE], |xml| {
            xml.element("NetworkLink", &[], |xml| {
                xml.leaves(&[
                    ("name", &format!("{map_name} (live)")),
                    ("open", "1"),
                    ("flyToView", "0"),
                ])?;
                xml.element("Link", &[], |xml| xml.leaves(&link))
            })
        })?;
        Ok(xml.finish())
    };
    write()
        .map_err(|cause| Diagnostic::new(format!("the live link cannot be made: {cause}")).into())
}

fn styles_of(map: &Map) -> BTreeSet<Style> {
    map.layers
        .all()
        .iter()
        .map(|feature| feature.style)
        .collect()
}

fn pictures<'a>(
    map: &Map,
    templates: &'a Templates,
    notice: &str,
) -> Made<Vec<(&'a str, Vec<u8>)>> {
    let used: BTreeSet<String> = styles_of(map)
        .into_iter()
        .filter_map(|style| templates.style.pen(style).icon)
        .collect();
    let icons = templates
        .icons
        .iter()
        .filter(|(name, _)| used.contains(*name));
    let legend =
        (!map.legend.is_empty()).then(|| Ok((LEGEND, legend_png(&map.legend, notice, templates)?)));
    icons
        .map(|(name, icon)| Ok((name.as_str(), icon.png()?)))
        .chain(legend)
        .collect()
}

struct Document<'a> {
    templates: &'a Templates,
    /// The address of each picture.
    images: BTreeMap<&'a str, String>,
    notice: &'a str,
}

impl Document<'_> {
    fn write(&self, map: &Map) -> Made<Vec<u8>> {
        let (mut xml, view, mut card) = (Xml::document()?, map.opening_view(), map.card.clone());
        card.notes.push(self.notice.into());
        let [lon, lat] =
            [view.centre.lon(), view.centre.lat()].map(|degrees| format!("{degrees:.4}"));
        let range = format!(
            "{:.0}",
            (view.half_sides[0].metres() * CAMERA_HEIGHTS[0])
                .max(view.half_sides[1].metres() * CAMERA_HEIGHTS[1])
        );
        let camera = [
            ("longitude", &*lon),
            ("latitude", &lat),
            ("heading", "0"),
            ("tilt", "0"),
            ("range", &range),
        ];
        xml.element("kml", &[NAMESPACE], |xml| {
            xml.element("Document", &[], |xml| {
                self.introduce(xml, &card.title, true, true, Some(&card))?;
                xml.element("LookAt", &[], |xml| xml.leaves(&camera))?;
                for style in styles_of(map) {
                    styles::write(xml, style, &self.templates.style.pen(style), &self.images)?;
                }
                self.legend(xml)?;
                self.contents(xml, &map.layers)
            })
        })?;
        Ok(xml.finish())
    }

    /// What every feature starts with.
    fn introduce(
        &self,
        xml: &mut Xml,
        name: &str,
        is_visible: bool,
        is_open: bool,
        card: Option<&Card>,
    ) -> Made<()> {
        xml.leaves(&[("name", name)])?;
        if !is_visible {
            xml.leaves(&[("visibility", "0")])?;
        }
        if is_open {
            xml.leaves(&[("open", "1")])?;
        }
        let Some(card) = card else { return Ok(()) };
        // An empty snippet keeps the balloon's first lines out of the list of places.
        xml.empty("Snippet", &[("maxLines", "0")])?;
        // Google Earth would expand `$[name]` in a user's text.
        let balloon = self
            .templates
            .render("balloon.html", BTreeMap::from([("card", card)]))?
            .replace("$[", "&#36;[");
        xml.leaves(&[("description", &balloon)])
    }

    fn legend(&self, xml: &mut Xml) -> Made<()> {
        let Some(address) = self.images.get(LEGEND) else {
            return Ok(());
        };
        let corner = |x, y, units| [("x", x), ("y", y), ("xunits", units), ("yunits", units)];
        xml.element("ScreenOverlay", &[], |xml| {
            xml.leaves(&[("name", "Legend")])?;
            xml.element("Icon", &[], |xml| xml.leaves(&[("href", address)]))?;
            xml.empty("overlayXY", &corner("0", "0", "fraction"))?;
            xml.empty("screenXY", &corner("12", "44", "pixels"))
        })
    }

    /// Only a hidden folder itself is marked so: on the web, what is marked inside it stays hidden when it is ticked.
    fn contents(&self, xml: &mut Xml, folder: &Folder) -> Made<()> {
        let write = |feature: &Feature| self.placemark(feature);
        let placemarks: Made<Vec<Vec<u8>>> = if folder.features.len() < WORTH_THREADS {
            folder.features.iter().map(write).collect()
        } else {
            folder.features.par_iter().map(write).collect()
        };
        placemarks?
            .into_iter()
            .for_each(|placemark| xml.stream().extend(placemark));
        folder
            .folders
            .iter()
            .try_for_each(|inner| self.folder(xml, inner))
    }

    fn folder(&self, xml: &mut Xml, folder: &Folder) -> Made<()> {
        xml.element("Folder", &[], |xml| {
            self.introduce(
                xml,
                &folder.name,
                !folder.is_hidden,
                folder.is_open,
                folder.card.as_ref(),
            )?;
            if folder.is_choice {
                let list = |xml: &mut Xml| xml.leaves(&[("listItemType", "radioFolder")]);
                xml.element("Style", &[], |xml| xml.element("ListStyle", &[], list))?;
            }
            self.contents(xml, folder)
        })
    }

    fn placemark(&self, feature: &Feature) -> Made<Vec<u8>> {
        let mut xml = Xml::fragment();
        let identity = [("kind", json!(feature.kind)), ("site", json!(feature.site))];
        xml.element("Placemark", &[], |xml| {
            self.introduce(
                xml,
                &feature.label,
                feature.is_visible,
                false,
                feature.card.as_ref(),
            )?;
            if let Some([first, last]) = feature.dates {
                let span = [
                    ("begin", &*format!("{first}T00:00:00Z")),
                    ("end", &format!("{last}T23:59:59Z")),
                ];
                xml.element("TimeSpan", &[], |xml| xml.leaves(&span))?;
            }
            xml.leaves(&[("styleUrl", &format!("#{}", styles::id(feature.style)))])?;
            xml.element("ExtendedData", &[], |xml| {
                identity
                    .iter()
                    .chain(&feature.figures)
                    .try_for_each(|(name, value)| {
                        xml.element("Data", &[("name", name)], |xml| {
                            xml.leaves(&[("value", &as_text(value))])
                        })
                    })
            })?;
            geometry::write(xml, &feature.shape)
        })?;
        Ok(xml.finish())
    }
}

pub(super) fn as_text(value: &Value) -> String {
    value
        .as_str()
        .map_or_else(|| value.to_string(), str::to_owned)
}
