//! What `calamine` does not report of an XLSX workbook: styles, merges, hidden rows and formulas with no value.

use std::collections::HashMap;

use super::archive::Archive;
use super::sheet::{Layout, Style};
use super::xml::{Attributes, Step, walk};
use crate::error::Result;
use crate::input::limits::{self, exceeded};

pub(super) struct Parts {
    pub styles: Vec<Style>,
    /// Each sheet's name, and its file in the archive.
    files: HashMap<String, String>,
    /// Programs that cannot calculate store a zero, and ask Excel to work it out on opening.
    has_stand_in_zeros: bool,
}

fn is_set(attributes: &Attributes, name: &str) -> bool {
    attributes
        .get(name)
        .is_some_and(|value| value == "1" || value == "true")
}

fn count(attributes: &Attributes, name: &str) -> Option<usize> {
    attributes
        .get(name)?
        .parse::<u32>()
        .ok()
        .map(|count| count as usize)
}

/// `C7` as row 7 and column 2.
fn address(text: &str) -> Option<(usize, usize)> {
    let (letters, digits) = text.split_at(
        text.find(|c: char| !c.is_ascii_uppercase())
            .filter(|&at| at <= 3)?,
    );
    let column = letters
        .bytes()
        .fold(0, |sum, letter| sum * 26 + usize::from(letter - b'A') + 1);
    Some((digits.parse::<u32>().ok()? as usize, column.checked_sub(1)?))
}

impl Parts {
    pub fn read(archive: &mut Archive) -> Result<Self> {
        let (mut targets, mut files, mut has_stand_in_zeros) =
            (HashMap::new(), HashMap::new(), false);
        walk(
            &archive.text_or_empty("xl/_rels/workbook.xml.rels")?,
            |_, _, step| {
                if let Step::Open(it) = step {
                    targets.extend(it.get("Id").zip(it.get("Target")));
                }
                Ok(())
            },
        )?;
        walk(
            &archive.text_or_empty("xl/workbook.xml")?,
            |name, _, step| {
                match (name, step) {
                    ("sheet", Step::Open(it)) => {
                        let target = it.get("id").and_then(|id| targets.get(&id));
                        let file = target.map(|it| {
                            format!(
                                "xl/{}",
                                it.trim_start_matches('/').trim_start_matches("xl/")
                            )
                        });
                        files.extend(it.get("name").zip(file));
                    }
                    ("calcPr", Step::Open(it)) => {
                        has_stand_in_zeros = is_set(&it, "fullCalcOnLoad")
                    }
                    _ => {}
                }
                Ok(())
            },
        )?;
        Ok(Self {
            styles: styles(&archive.text_or_empty("xl/styles.xml")?)?,
            files,
            has_stand_in_zeros,
        })
    }

    /// A sheet's layout, and the cells whose formula has no value.
    pub fn layout(
        &self,
        archive: &mut Archive,
        sheet: &str,
    ) -> Result<(Layout, Vec<(usize, usize)>)> {
        let xml = archive.text_or_empty(self.files.get(sheet).map_or("", String::as_str))?;
        let matters: Vec<bool> = self.styles.iter().map(Style::matters).collect();
        let (mut layout, mut uncomputed) = (Layout::default(), Vec::new());
        let (mut row, mut next_column, mut cell) = (0, 0, (0, 0));
        let (mut is_formula, mut is_text, mut has_value) = (false, false, false);
        walk(&xml, |name, parent, step| {
            match (name, parent, step) {
                ("col", "cols", Step::Open(it)) if is_set(&it, "hidden") => {
                    let [first, last] =
                        ["min", "max"].map(|end| count(&it, end).unwrap_or(0).min(limits::COLUMNS));
                    layout.hidden.columns.extend(first.saturating_sub(1)..last);
                }
                ("row", "sheetData", Step::Open(it)) => {
                    (row, next_column) = (count(&it, "r").unwrap_or(row + 1), 0);
                    if is_set(&it, "hidden")
                        || it.get("ht").is_some_and(|height| height.parse() == Ok(0.0))
                    {
                        layout.hide_row(row)?;
                    }
                }
                ("c", "row", Step::Open(it)) => {
                    cell = it
                        .get("r")
                        .and_then(|text| address(&text))
                        .unwrap_or((row, next_column));
                    next_column = cell.1 + 1;
                    (is_formula, has_value, is_text) =
                        (false, false, it.get("t").is_some_and(|kind| kind == "str"));
                    layout.styles.extend(
                        count(&it, "s")
                            .filter(|&at| matters.get(at) == Some(&true))
                            .map(|at| (cell, at)),
                    );
                }
                ("f", "c", Step::Open(_)) => is_formula = true,
                ("v", "c", Step::Close(text)) => {
                    has_value =
                        is_text || !(text.is_empty() || (text == "0" && self.has_stand_in_zeros));
                }
                ("c", "row", Step::Close(_)) if is_formula && !has_value => uncomputed.push(cell),
                ("mergeCell", _, Step::Open(it)) => {
                    let range = it.get("ref").unwrap_or_default();
                    let corners = range
                        .split_once(':')
                        .and_then(|(first, last)| address(first).zip(address(last)));
                    layout.merges.extend(
                        corners.map(|(first, last)| [[first.0, last.0], [first.1, last.1]]),
                    );
                }
                _ if layout.styles.len() + layout.merges.len() + uncomputed.len()
                    > limits::CELLS =>
                {
                    return Err(exceeded(limits::CELLS, "cells").into());
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok((layout, uncomputed))
    }
}

fn styles(xml: &str) -> Result<Vec<Style>> {
    let (mut formats, mut struck_fonts, mut styles) = (HashMap::new(), Vec::new(), Vec::new());
    walk(xml, |name, parent, step| {
        let Step::Open(it) = step else { return Ok(()) };
        match (name, parent) {
            ("numFmt", "numFmts") => {
                formats.extend(count(&it, "numFmtId").zip(it.get("formatCode")))
            }
            ("font", "fonts") => struck_fonts.push(false),
            // The fonts of conditional formats come after every style, so they change none.
            ("strike", "font") if it.get("val").is_none() || is_set(&it, "val") => {
                struck_fonts
                    .last_mut()
                    .into_iter()
                    .for_each(|is_struck| *is_struck = true);
            }
            ("xf", "cellXfs") if styles.len() < limits::STYLES => {
                let format = count(&it, "numFmtId").and_then(|id| formats.get(&id));
                styles.push(Style {
                    is_struck: count(&it, "fontId").and_then(|font| struck_fonts.get(font))
                        == Some(&true),
                    number_format: format
                        .map(|text| text.chars().take(255).collect())
                        .unwrap_or_default(),
                });
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(styles)
}
