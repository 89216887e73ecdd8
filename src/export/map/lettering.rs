//! Measures and outlines text in the built-in DejaVu Sans, so that no font need be installed.

use tiny_skia::{Path, PathBuilder, Transform};
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use crate::export::Made;

/// The width, in ems, of a letter that the font lacks. Most of those are square.
const UNKNOWN_WIDTH: f64 = 1.0;

pub(crate) struct Lettering(Face<'static>);

impl Lettering {
    pub fn new() -> Made<Self> {
        Ok(Self(Face::parse(dejavu::sans::regular(), 0)?))
    }

    /// In the unit of `size`.
    pub fn width(&self, text: &str, size: f64) -> f64 {
        text.chars()
            .map(|letter| self.advance(self.0.glyph_index(letter)))
            .sum::<f64>()
            * size
    }

    /// `text` in lines that are no wider than `widest`, unless one word is.
    pub fn wrapped(&self, text: &str, size: f64, widest: f64) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace() {
            match lines.last_mut() {
                Some(line) if self.width(&format!("{line} {word}"), size) <= widest => {
                    *line += &format!(" {word}")
                }
                _ => lines.push(word.into()),
            }
        }
        lines
    }

    /// The letters, starting at the origin on their baseline.
    pub(super) fn outline(&self, text: &str, size: f64) -> Option<Path> {
        let em = f64::from(self.0.units_per_em());
        let mut pen = Tracer {
            path: PathBuilder::new(),
            x: 0.0,
        };
        for glyph in text.chars().map(|letter| self.0.glyph_index(letter)) {
            self.0.outline_glyph(glyph.unwrap_or_default(), &mut pen);
            pen.x += (self.advance(glyph) * em) as f32;
        }
        let scale = (size / em) as f32;
        pen.path
            .finish()?
            .transform(Transform::from_scale(scale, -scale))
    }

    fn advance(&self, glyph: Option<GlyphId>) -> f64 {
        let units = glyph.and_then(|glyph| self.0.glyph_hor_advance(glyph));
        units.map_or(UNKNOWN_WIDTH, |units| {
            f64::from(units) / f64::from(self.0.units_per_em())
        })
    }
}

struct Tracer {
    path: PathBuilder,
    x: f32,
}

impl OutlineBuilder for Tracer {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.x + x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.x + x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.x + x1, y1, self.x + x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path
            .cubic_to(self.x + x1, y1, self.x + x2, y2, self.x + x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
