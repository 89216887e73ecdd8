//! The legend as a picture, for the corner of Google Earth's window.

use tiny_skia::{Color, FillRule, Pixmap, Rect, Transform};

use super::icon::{ICON_SIDE, paint};
use super::{Colour, Key, Lettering, Look};
use crate::export::Made;
use crate::export::templates::Templates;

const TEXT_SIZE: f64 = 12.0;
const ROW: f64 = 21.0;
const PADDING: f64 = 9.0;
const SWATCH: f64 = 36.0;
const ICON: f64 = 15.0;
/// Between the lines of one key.
const LINE: f64 = 15.0;
/// A longer key is broken into lines, so that the legend leaves the map in view.
const WIDEST_TEXT: f64 = 300.0;
const WIDEST: f64 = 720.0;
const INK: Colour = Colour([27, 34, 40]);
const FAINT_INK: Colour = Colour([85, 96, 106]);

pub(crate) fn legend_png(keys: &[Key], footer: &str, templates: &Templates) -> Made<Vec<u8>> {
    let lettering = Lettering::new()?;
    let text_left = 2.0 * PADDING + SWATCH;
    let footer_size = TEXT_SIZE - 2.0;
    let texts: Vec<Vec<String>> = keys
        .iter()
        .map(|key| lettering.wrapped(&key.text, TEXT_SIZE, WIDEST_TEXT))
        .collect();
    let widths = texts
        .iter()
        .flatten()
        .map(|line| text_left + lettering.width(line, TEXT_SIZE));
    let width = widths
        .fold(PADDING + lettering.width(footer, footer_size), f64::max)
        .min(WIDEST)
        + PADDING;
    let height_of = |lines: &Vec<String>| ROW + LINE * lines.len().saturating_sub(1) as f64;
    let height = texts.iter().map(height_of).sum::<f64>() + ROW + 1.5 * PADDING;
    let mut pixmap =
        Pixmap::new(width.ceil() as u32, height.ceil() as u32).ok_or("no room for the legend")?;
    pixmap.fill(Color::from_rgba8(255, 255, 255, 238));

    let write =
        |pixmap: &mut Pixmap, text: &str, size: f64, left: f64, middle: f64, ink: Colour| {
            let place =
                Transform::from_translate(left as f32, (middle + size * 0.36).round() as f32);
            if let Some(letters) = lettering.outline(text, size) {
                pixmap.fill_path(&letters, &paint(ink, 1.0), FillRule::Winding, place, None);
            }
        };
    let mut middle = PADDING + ROW / 2.0;
    for (key, lines) in keys.iter().zip(&texts) {
        let part = SWATCH / key.styles.len() as f64;
        for (style, index) in key.styles.iter().zip(0..) {
            let (pen, left) = (
                templates.style.pen(*style),
                PADDING + part * f64::from(index),
            );
            if let Some(icon) = pen.icon.as_ref().and_then(|name| templates.icons.get(name)) {
                let side = ICON * pen.size.clamp(0.75, 1.2);
                let scale = (side / ICON_SIDE) as f32;
                let place = Transform::from_scale(scale, scale).post_translate(
                    (left + (part - side) / 2.0) as f32,
                    (middle - side / 2.0) as f32,
                );
                icon.draw(&mut pixmap, pen.colour, place)?;
                continue;
            }
            let thickness = if style.look == Look::Savings {
                ICON
            } else {
                pen.size.min(ICON)
            };
            if let Some(bar) = Rect::from_xywh(
                left as f32,
                (middle - thickness / 2.0) as f32,
                part as f32,
                thickness as f32,
            ) {
                pixmap.fill_rect(
                    bar,
                    &paint(pen.colour, pen.opacity),
                    Transform::identity(),
                    None,
                );
            }
        }
        for (line, number) in lines.iter().zip(0..) {
            let own_middle = middle + LINE * f64::from(number);
            write(&mut pixmap, line, TEXT_SIZE, text_left, own_middle, INK);
        }
        middle += height_of(lines);
    }
    write(&mut pixmap, footer, footer_size, PADDING, middle, FAINT_INK);
    Ok(pixmap.encode_png()?)
}
