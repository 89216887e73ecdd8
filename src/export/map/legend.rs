//! The legend as a picture, for the corner of Google Earth's window.

use tiny_skia::{Color, FillRule, Pixmap, Rect, Transform};

use super::icon::{ICON_SIDE, paint};
use super::{Colour, Key, Lettering, Look};
use crate::export::Made;
use crate::export::templates::Templates;

const TEXT_SIZE: f64 = 12.0;
const ROW: f64 = 21.0;
const PADDING: f64 = 9.0;
const SWATCH: f64 = 26.0;
const ICON: f64 = 15.0;
const WIDEST: f64 = 720.0;
const INK: Colour = Colour([27, 34, 40]);
const FAINT_INK: Colour = Colour([85, 96, 106]);

pub(crate) fn legend_png(keys: &[Key], footer: &str, templates: &Templates) -> Made<Vec<u8>> {
    let lettering = Lettering::new()?;
    let text_left = 2.0 * PADDING + SWATCH;
    let footer_size = TEXT_SIZE - 2.0;
    let widths = keys
        .iter()
        .map(|key| text_left + lettering.width(&key.text, TEXT_SIZE));
    let width = widths
        .fold(PADDING + lettering.width(footer, footer_size), f64::max)
        .min(WIDEST)
        + PADDING;
    let height = ROW * (keys.len() + 1) as f64 + 1.5 * PADDING;
    let mut pixmap =
        Pixmap::new(width.ceil() as u32, height.ceil() as u32).ok_or("no room for the legend")?;
    pixmap.fill(Color::from_rgba8(255, 255, 255, 238));

    let middle = |row: usize| PADDING + ROW * (row as f64 + 0.5);
    let write = |pixmap: &mut Pixmap, text: &str, size: f64, left: f64, row: usize, ink: Colour| {
        let place =
            Transform::from_translate(left as f32, (middle(row) + size * 0.36).round() as f32);
        if let Some(letters) = lettering.outline(text, size) {
            pixmap.fill_path(&letters, &paint(ink, 1.0), FillRule::Winding, place, None);
        }
    };
    for (row, key) in keys.iter().enumerate() {
        let pen = templates.style.pen(key.style);
        if let Some(icon) = pen.icon.as_ref().and_then(|name| templates.icons.get(name)) {
            let side = ICON * pen.size.clamp(0.75, 1.2);
            let (scale, left, top) = (
                side / ICON_SIDE,
                PADDING + (SWATCH - side) / 2.0,
                middle(row) - side / 2.0,
            );
            let place = Transform::from_scale(scale as f32, scale as f32)
                .post_translate(left as f32, top as f32);
            icon.draw(&mut pixmap, pen.colour, place)?;
        } else {
            let thickness = if key.style.look == Look::Savings {
                ICON
            } else {
                pen.size.min(ICON)
            };
            let top = middle(row) - thickness / 2.0;
            if let Some(bar) =
                Rect::from_xywh(PADDING as f32, top as f32, SWATCH as f32, thickness as f32)
            {
                pixmap.fill_rect(
                    bar,
                    &paint(pen.colour, pen.opacity),
                    Transform::identity(),
                    None,
                );
            }
        }
        write(&mut pixmap, &key.text, TEXT_SIZE, text_left, row, INK);
    }
    write(
        &mut pixmap,
        footer,
        footer_size,
        PADDING,
        keys.len(),
        FAINT_INK,
    );
    Ok(pixmap.encode_png()?)
}
