//! Icons: SVG paths on a square of 64, which become PNG files for KML.

use quick_xml::events::Event;
use svgtypes::{SimplePathSegment, SimplifyingPathParser};
use tiny_skia::{FillRule, LineCap, LineJoin, Paint, PathBuilder, Pixmap, Stroke, Transform};

use super::Colour;
use crate::export::Made;

pub(crate) const ICON_SIDE: f64 = 64.0;

#[derive(Debug)]
pub(crate) struct Icon(pub Vec<IconPath>);

/// One `<path>`. Its paints are a colour, `none`, or `currentColor` for the feature's own.
#[derive(Debug)]
pub(crate) struct IconPath {
    pub data: String,
    pub fill: String,
    pub stroke: String,
    pub stroke_width: f32,
}

impl Icon {
    pub fn parse(svg: &str) -> Made<Self> {
        let (mut reader, mut paths) = (quick_xml::Reader::from_str(svg), Vec::new());
        loop {
            match reader.read_event()? {
                Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == b"path" => {
                    let get = |name: &str, default: &str| -> Made<String> {
                        let found = tag.try_get_attribute(name)?;
                        Ok(found.map_or(default.into(), |found| {
                            String::from_utf8_lossy(&found.value).into()
                        }))
                    };
                    let (data, fill, stroke) =
                        (get("d", "")?, get("fill", "black")?, get("stroke", "none")?);
                    paths.push(IconPath {
                        data,
                        fill,
                        stroke,
                        stroke_width: get("stroke-width", "1")?.parse()?,
                    });
                }
                Event::Eof if paths.is_empty() => {
                    return Err("an icon is drawn with <path> elements, and it has none".into());
                }
                Event::Eof => return Ok(Self(paths)),
                _ => {}
            }
        }
    }

    /// In white, which Google Earth multiplies by a style's colour.
    pub fn png(&self) -> Made<Vec<u8>> {
        let mut pixmap =
            Pixmap::new(ICON_SIDE as u32, ICON_SIDE as u32).ok_or("no room for an icon")?;
        self.draw(&mut pixmap, Colour([255; 3]), Transform::identity())?;
        Ok(pixmap.encode_png()?)
    }

    pub fn draw(&self, pixmap: &mut Pixmap, tint: Colour, place: Transform) -> Made<()> {
        let paint_of = |name: &str| -> Made<Option<Paint>> {
            Ok(match name {
                "none" => None,
                "currentColor" => Some(paint(tint, 1.0)),
                other => Some(paint(other.to_owned().try_into()?, 1.0)),
            })
        };
        for path in &self.0 {
            let Some(outline) = outline(&path.data)? else {
                continue;
            };
            if let Some(fill) = paint_of(&path.fill)? {
                pixmap.fill_path(&outline, &fill, FillRule::Winding, place, None);
            }
            if let Some(ink) = paint_of(&path.stroke)? {
                let (width, line_cap, line_join) =
                    (path.stroke_width, LineCap::Round, LineJoin::Round);
                pixmap.stroke_path(
                    &outline,
                    &ink,
                    &Stroke {
                        width,
                        line_cap,
                        line_join,
                        ..Stroke::default()
                    },
                    place,
                    None,
                );
            }
        }
        Ok(())
    }
}

pub(super) fn paint(Colour([red, green, blue]): Colour, opacity: f64) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, (opacity * 255.0).round() as u8);
    paint
}

fn outline(data: &str) -> Made<Option<tiny_skia::Path>> {
    let mut path = PathBuilder::new();
    for segment in SimplifyingPathParser::from(data) {
        match segment? {
            SimplePathSegment::MoveTo { x, y } => path.move_to(x as f32, y as f32),
            SimplePathSegment::LineTo { x, y } => path.line_to(x as f32, y as f32),
            SimplePathSegment::Quadratic { x1, y1, x, y } => {
                path.quad_to(x1 as f32, y1 as f32, x as f32, y as f32)
            }
            SimplePathSegment::CurveTo {
                x1,
                y1,
                x2,
                y2,
                x,
                y,
            } => {
                path.cubic_to(
                    x1 as f32, y1 as f32, x2 as f32, y2 as f32, x as f32, y as f32,
                );
            }
            SimplePathSegment::ClosePath => path.close(),
        }
    }
    Ok(path.finish())
}
