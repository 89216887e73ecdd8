//! The shared styles at the head of a document.

use std::collections::BTreeMap;

use crate::export::Made;
use crate::export::map::{Colour, Look, Pen, Style};
use crate::export::xml::Xml;

pub(super) fn id(style: Style) -> String {
    let colour = style
        .colour
        .map_or(String::new(), |colour| colour.to_string().replace('#', "-"));
    format!("{:?}{colour}", style.look)
}

/// `images` gives each icon's address.
pub(super) fn write(
    xml: &mut Xml,
    style: Style,
    pen: &Pen,
    images: &BTreeMap<&str, String>,
) -> Made<()> {
    let (colour, size) = (abgr(pen.colour, pen.opacity), pen.size.to_string());
    xml.element("Style", &[("id", &id(style))], |xml| {
        if let Some(address) = pen.icon.as_deref().and_then(|icon| images.get(icon)) {
            xml.element("IconStyle", &[], |xml| {
                xml.leaves(&[("color", &colour), ("scale", &size)])?;
                xml.element("Icon", &[], |xml| xml.leaves(&[("href", address)]))?;
                xml.empty(
                    "hotSpot",
                    &[
                        ("x", "0.5"),
                        ("y", "0.5"),
                        ("xunits", "fraction"),
                        ("yunits", "fraction"),
                    ],
                )
            })?;
        }
        let label = [
            ("color", &*abgr(pen.label_colour, 1.0)),
            ("scale", &pen.label.to_string()),
        ];
        xml.element("LabelStyle", &[], |xml| xml.leaves(&label))?;
        if style.look == Look::Savings {
            xml.element("PolyStyle", &[], |xml| {
                xml.leaves(&[("color", &colour), ("outline", "0")])
            })?;
        } else if pen.icon.is_none() {
            xml.element("LineStyle", &[], |xml| {
                xml.leaves(&[("color", &colour), ("width", &size)])
            })?;
        }
        // Without this a balloon repeats the name and offers driving directions.
        xml.element("BalloonStyle", &[], |xml| {
            xml.leaves(&[("text", "$[description]")])
        })
    })
}

fn abgr(Colour([red, green, blue]): Colour, opacity: f64) -> String {
    format!(
        "{:02x}{blue:02x}{green:02x}{red:02x}",
        (opacity * 255.0).round() as u8
    )
}
