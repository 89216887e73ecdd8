//! OpenDocument spreadsheets.
//!
//! `calamine` expands repeated cells to 100 million before it refuses, which would break the cap on
//! memory, so the repeats are counted here as they come.

use std::collections::HashSet;

use super::sheet::{Layout, meaningful_word};
use super::xml::{Attributes, Step, walk};
use crate::error::Result;
use crate::input::limits::{self, exceeded};
use crate::input::table::{Allowance, Cell, Look, Row, Source, Table};

#[derive(Default)]
struct Sheets {
    tables: Vec<Table>,
    allowance: Allowance,
    row: Row,
    row_repeats: usize,
    column: usize,
    column_repeats: usize,
    number: Option<String>,
    text: String,
    in_comment: bool,
    layout: Layout,
    look: Look,
    is_row_hidden: bool,
    /// The style being defined, and those that strike text through or hide a sheet.
    style: String,
    struck_styles: HashSet<String>,
    hiding_styles: HashSet<String>,
}

pub(super) fn read(content: &str) -> Result<Vec<Table>> {
    let mut sheets = Sheets::default();
    let is_hidden = |it: &Attributes| it.get("visibility").is_some_and(|value| value != "visible");
    walk(content, |name, _, step| {
        match (name, step) {
            ("table", Step::Open(attributes)) => {
                let name = Cell::text(&attributes.get("name").unwrap_or_default()).text;
                let mut table = Table::new(Source::Sheet(name.into()));
                table.hidden.is_sheet = attributes
                    .get("style-name")
                    .is_some_and(|it| sheets.hiding_styles.contains(&it));
                sheets.tables.push(table);
                (sheets.row.number, sheets.column) = (0, 0);
            }
            ("table", Step::Close(_)) => {
                if let Some(table) = sheets.tables.last_mut() {
                    std::mem::take(&mut sheets.layout).apply(&[], table, &mut sheets.allowance)?;
                }
            }
            ("style", Step::Open(it)) => sheets.style = it.get("name").unwrap_or_default(),
            ("text-properties", Step::Open(it))
                if it
                    .get("text-line-through-style")
                    .is_some_and(|it| it != "none") =>
            {
                sheets.struck_styles.insert(sheets.style.clone());
            }
            ("table-properties", Step::Open(it))
                if it.get("display").is_some_and(|it| it == "false") =>
            {
                sheets.hiding_styles.insert(sheets.style.clone());
            }
            ("table-column", Step::Open(it)) => {
                let first = sheets.column;
                sheets.column =
                    (first + count(&it, "number-columns-repeated")).min(limits::COLUMNS);
                sheets
                    .layout
                    .hidden
                    .columns
                    .extend((first..sheets.column).filter(|_| is_hidden(&it)));
            }
            ("table-row", Step::Open(it)) => {
                (sheets.row_repeats, sheets.column) = (count(&it, "number-rows-repeated"), 0);
                sheets.is_row_hidden = is_hidden(&it);
            }
            ("table-row", Step::Close(_)) => sheets.end_row()?,
            ("table-cell" | "covered-table-cell", Step::Open(it)) => sheets.start_cell(&it),
            ("table-cell" | "covered-table-cell", Step::Close(_)) => sheets.end_cell()?,
            ("annotation", Step::Open(_)) => sheets.in_comment = true,
            ("annotation", Step::Close(_)) => sheets.in_comment = false,
            ("p" | "span" | "a", Step::Text(text)) if !sheets.in_comment => {
                sheets.text.push_str(text)
            }
            ("p" | "s" | "tab" | "line-break", Step::Close(_)) => sheets.text.push(' '),
            _ => {}
        }
        Ok(())
    })?;
    Ok(sheets.tables)
}

fn count(attributes: &Attributes, name: &str) -> usize {
    attributes
        .get(name)
        .and_then(|count| count.parse::<u32>().ok())
        .unwrap_or(1) as usize
}

impl Sheets {
    fn start_cell(&mut self, attributes: &Attributes) {
        self.column_repeats = count(attributes, "number-columns-repeated");
        self.number = attributes.get("value");
        self.text.clear();
        self.look = Look {
            is_struck: attributes
                .get("style-name")
                .is_some_and(|style| self.struck_styles.contains(&style)),
            is_uncomputed: attributes.get("formula").is_some(),
            date: attributes
                .get("date-value")
                .and_then(|date| date.parse().ok()),
            seconds: attributes.get("time-value").and_then(|time| {
                u32::try_from(time.parse::<jiff::SignedDuration>().ok()?.as_secs()).ok()
            }),
            ..Look::default()
        };
        let [down, across] = ["number-rows-spanned", "number-columns-spanned"]
            .map(|it| count(attributes, it).max(1));
        if down > 1 || across > 1 {
            let (row, column) = (self.row.number, self.column);
            self.layout
                .merges
                .push([[row + 1, row + down], [column, column + across - 1]]);
        }
    }
    fn end_cell(&mut self) -> Result<()> {
        let text: String = self
            .text
            .chars()
            .take(limits::NOTE_CHARACTERS + 1)
            .collect();
        let number = self.number.take().filter(|number| number.len() < 50);
        let is_uncomputed = self.look.is_uncomputed && number.is_none() && text.is_empty();
        let cell = match (number, meaningful_word(&text)) {
            // The text shows the hemisphere or unit, and the value has every digit.
            (Some(number), Some(word))
                if !text.starts_with('-') && !text.contains("E+") && !text.contains("E-") =>
            {
                Cell::number(format!("{} {word}", number.trim_start_matches('-')))
            }
            (Some(number), _) => Cell::number(number),
            (None, _) => Cell::text(if is_uncomputed { "=?" } else { &text }),
        };
        let cell = Cell {
            look: Look {
                is_uncomputed,
                ..self.look
            },
            ..cell
        };
        let (first, end) = (self.column, self.column.saturating_add(self.column_repeats));
        self.column = end;
        if !cell.text.is_empty() {
            if end > limits::COLUMNS {
                return Err(exceeded(limits::COLUMNS, "columns").into());
            }
            self.row.cells.resize(first, Cell::default());
            self.row.cells.resize(end, cell);
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        let (cells, first) = (std::mem::take(&mut self.row.cells), self.row.number + 1);
        self.row.number += self.row_repeats;
        if let Some(table) = self.tables.last_mut().filter(|_| !cells.is_empty()) {
            for number in first..=self.row.number {
                table.push(
                    Row {
                        number,
                        cells: cells.clone(),
                    },
                    &mut self.allowance,
                )?;
                if self.is_row_hidden {
                    self.layout.hide_row(number)?;
                }
            }
        }
        Ok(())
    }
}
