//! Draws a [`Timeline`].

use super::frame::WIDTH;
use super::{FAINT_INK, FONT, INK, number, text};
use crate::export::Made;
use crate::export::map::Lettering;
use crate::export::timeline::{Mark, MarkKind, Row, RowKind, Spell, SpellKind, Timeline};
use crate::export::xml::Xml;

const LETTERS: f64 = 11.0;
/// The widths of the names, and the heights of the dates and of a row.
const NAMES: f64 = 140.0;
const DATES: f64 = 18.0;
const ROW: f64 = 22.0;
const PLOT: f64 = WIDTH - NAMES - 6.0;
const BETWEEN_DATES: f64 = 62.0;
const WIDEST_MARK: f64 = 9.0;
const FLIGHT: &str = "#0a68a8";
const FLOWN: &str = "#8a939b";
const SPARE_DAY: &str = "#e9eef3";
const CLOSED: &str = "#55606a";
const STAY: &str = "#f2c14e";
const TODAY: &str = "#d55e00";

struct Chart<'a> {
    timeline: &'a Timeline,
    lettering: Lettering,
    step_width: f64,
}

/// Empty for a timeline that has no rows.
pub(in crate::export) fn timeline_chart(timeline: &Timeline) -> Made<String> {
    if timeline.rows.is_empty() {
        return Ok(String::new());
    }
    let chart = Chart {
        timeline,
        lettering: Lettering::new()?,
        step_width: PLOT / timeline.steps.len().max(1) as f64,
    };
    let bottom = DATES + ROW * timeline.rows.len() as f64;
    let keys = chart.keys();
    let view = format!(
        "0 0 {WIDTH} {}",
        bottom + if keys.is_empty() { 2.0 } else { DATES }
    );
    let mut xml = Xml::fragment();
    let head = [
        ("viewBox", &*view),
        FONT,
        ("fill", INK),
        ("data-timeline", ""),
        ("role", "group"),
        ("aria-label", "The season in time"),
    ];
    xml.element("svg", &head, |xml| {
        chart.calendar(xml, bottom)?;
        for (row, index) in timeline.rows.iter().zip(0..) {
            chart.row(xml, row, DATES + ROW * f64::from(index))?;
        }
        if let Some(today) = timeline.today {
            block(
                xml,
                [chart.x(today) - 1.0, DATES - 3.0, 2.0, bottom - DATES + 3.0],
                &[("fill", TODAY)],
            )?;
        }
        // The page's slider moves it by its own width for each step.
        block(
            xml,
            [NAMES, DATES, chart.step_width, bottom - DATES],
            &[("class", "cursor"), ("fill", "none")],
        )?;
        keys.iter()
            .try_fold(NAMES, |left, &(fill, opacity, meaning)| {
                block(
                    xml,
                    [left, bottom + 5.0, 9.0, 9.0],
                    &[("fill", fill), ("opacity", opacity)],
                )?;
                text(
                    xml,
                    [left + 13.0, bottom + 9.5],
                    LETTERS - 1.0,
                    &[("fill", FAINT_INK)],
                    meaning,
                )?;
                Made::Ok(left + 26.0 + chart.lettering.width(meaning, LETTERS - 1.0))
            })
            .map(drop)
    })?;
    Ok(String::from_utf8(xml.finish())?)
}

/// Its left, top, width and height.
fn block(xml: &mut Xml, place: [f64; 4], look: &[(&str, &str)]) -> Made<()> {
    let [x, y, width, height] = place.map(|units| crate::units::rounded(units, 3).to_string());
    xml.empty(
        "rect",
        &[
            &[
                ("x", &*x),
                ("y", &y),
                ("width", &width),
                ("height", &height),
            ][..],
            look,
        ]
        .concat(),
    )
}

impl Chart<'_> {
    fn x(&self, step: usize) -> f64 {
        NAMES + self.step_width * step as f64
    }

    /// Only for what is drawn, and does not speak for itself.
    fn keys(&self) -> Vec<(&'static str, &'static str, &'static str)> {
        let Timeline { steps, today, rows } = self.timeline;
        let has_spell = |kind| {
            rows.iter()
                .flat_map(|row| &row.spells)
                .any(|spell| spell.kind == kind)
        };
        let has_mark = |kind| {
            rows.iter()
                .flat_map(|row| &row.marks)
                .any(|mark| mark.kind == kind)
        };
        let keys = [
            (has_mark(MarkKind::Flown), (FLOWN, "1", "Flown")),
            (
                steps.iter().any(|step| step.is_spare),
                ("#d5dee7", "1", "Weather day or day off"),
            ),
            (
                has_spell(SpellKind::Closed),
                (CLOSED, "0.3", "Closed or not hired"),
            ),
            (has_spell(SpellKind::Stay), (STAY, "0.6", "Camp is in")),
            (has_mark(MarkKind::Delivery), (INK, "1", "Delivery")),
            (today.is_some(), (TODAY, "1", "Today")),
        ];
        keys.into_iter()
            .filter_map(|(is_drawn, key)| is_drawn.then_some(key))
            .collect()
    }

    fn calendar(&self, xml: &mut Xml, bottom: f64) -> Made<()> {
        let steps = &self.timeline.steps;
        let mut first = 0;
        for alike in steps.chunk_by(|a, b| a.is_spare == b.is_spare) {
            if alike[0].is_spare {
                block(
                    xml,
                    [
                        self.x(first),
                        DATES,
                        self.step_width * alike.len() as f64,
                        bottom - DATES,
                    ],
                    &[("fill", SPARE_DAY)],
                )?;
            }
            first += alike.len();
        }
        let every = (BETWEEN_DATES / self.step_width).ceil() as usize;
        for (index, step) in steps.iter().enumerate().step_by(every.max(1)) {
            if self.x(index) + self.lettering.width(&step.label, LETTERS) < WIDTH {
                block(
                    xml,
                    [self.x(index), 3.0, 0.6, DATES - 3.0],
                    &[("fill", FAINT_INK)],
                )?;
                text(
                    xml,
                    [self.x(index) + 3.0, 8.0],
                    LETTERS - 1.0,
                    &[("fill", FAINT_INK)],
                    &step.label,
                )?;
            }
        }
        Ok(())
    }

    /// As much of `name` as fits.
    fn shortened(&self, name: &str, size: f64, room: f64) -> String {
        let mut letters: Vec<char> = name.chars().collect();
        let mut shown = name.to_owned();
        while self.lettering.width(&shown, size) > room && letters.pop().is_some() {
            shown = letters
                .iter()
                .chain(['…'].iter().filter(|_| letters.len() > 2))
                .collect();
        }
        if letters.len() > 2 || shown == name {
            shown
        } else {
            String::new()
        }
    }

    fn row(&self, xml: &mut Xml, row: &Row, top: f64) -> Made<()> {
        let weight = if row.kind == RowKind::Aircraft {
            INK
        } else {
            FAINT_INK
        };
        text(
            xml,
            [2.0, top + ROW / 2.0],
            LETTERS,
            &[("fill", weight)],
            &self.shortened(&row.name, LETTERS, NAMES - 8.0),
        )?;
        block(
            xml,
            [0.0, top + ROW - 0.3, WIDTH, 0.6],
            &[("fill", "#d3dce4")],
        )?;
        for spell in &row.spells {
            self.spell(xml, row, spell, top)?;
        }
        row.marks
            .chunk_by(|a, b| a.step == b.step)
            .try_for_each(|marks| self.marks(xml, row, marks, top))
    }

    fn spell(&self, xml: &mut Xml, row: &Row, spell: &Spell, top: f64) -> Made<()> {
        let (left, width) = (
            self.x(spell.first),
            self.x(spell.last + 1) - self.x(spell.first),
        );
        let small = LETTERS - 2.0;
        match spell.kind {
            SpellKind::Closed => block(
                xml,
                [left, top, width, ROW],
                &[("fill", CLOSED), ("opacity", "0.3")],
            ),
            SpellKind::Stay => block(
                xml,
                [left, top + 7.0, width, ROW - 9.0],
                &[("fill", STAY), ("opacity", "0.6")],
            ),
            SpellKind::Base => {
                block(xml, [left, top, 0.8, ROW / 2.0], &[("fill", INK)])?;
                text(
                    xml,
                    [left + 3.0, top + 5.5],
                    small,
                    &[],
                    &self.shortened(&spell.site, small, width - 4.0),
                )
            }
            SpellKind::Stock => {
                let most = row
                    .spells
                    .iter()
                    .map(|spell| spell.drums)
                    .max()
                    .unwrap_or(0)
                    .max(1);
                let height = (ROW - 3.0) * spell.drums as f64 / most as f64;
                block(
                    xml,
                    [left, top + ROW - height, width, height],
                    &[
                        ("fill", row.colour.as_deref().unwrap_or("#f2a93b")),
                        ("opacity", "0.45"),
                    ],
                )?;
                let drums = spell.drums.to_string();
                if spell.drums == 0 || self.lettering.width(&drums, small) + 2.0 > width {
                    return Ok(());
                }
                text(xml, [left + 1.5, top + ROW - 6.0], small, &[], &drums)
            }
        }
    }

    /// Those of one step share its width.
    fn marks(&self, xml: &mut Xml, row: &Row, marks: &[Mark], top: f64) -> Made<()> {
        let share = (self.step_width / marks.len() as f64).min(WIDEST_MARK);
        let start = self.x(marks[0].step) + (self.step_width - share * marks.len() as f64) / 2.0;
        marks.iter().zip(0..).try_for_each(|(mark, index)| {
            let left = start + share * f64::from(index);
            let flights = mark
                .flight
                .map(|number| number.to_string())
                .unwrap_or_default();
            xml.element("g", &[("data-flights", &flights)], |xml| {
                xml.text(
                    "title",
                    &[],
                    &format!("{}. {}", self.timeline.steps[mark.step].label, mark.text),
                )?;
                let fill = match mark.kind {
                    MarkKind::Delivery => {
                        return xml.empty(
                            "path",
                            &[(
                                "d",
                                &format!(
                                    "M{} {}h8l-4 7z",
                                    number(left + share / 2.0 - 4.0),
                                    top + 1.0
                                ),
                            )],
                        );
                    }
                    MarkKind::Flown => FLOWN,
                    MarkKind::Planned => row.colour.as_deref().unwrap_or(FLIGHT),
                };
                block(
                    xml,
                    [left + share * 0.1, top + 11.0, share * 0.8, ROW - 12.0],
                    &[("fill", fill)],
                )
            })
        })
    }
}
