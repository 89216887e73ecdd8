//! OpenDocument spreadsheets.
//!
//! `calamine` expands repeated cells to 100 million before it refuses, which would break the cap on
//! memory, so the repeats are counted here as they come.

use super::xml::{Step, walk};
use crate::error::Result;
use crate::input::limits::{self, exceeded};
use crate::input::table::{Allowance, Cell, Row, Source, Table};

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
}

pub(super) fn read(content: &str) -> Result<Vec<Table>> {
    let mut sheets = Sheets::default();
    let repeats = |count: Option<String>| count.and_then(|count| count.parse::<u32>().ok()).unwrap_or(1) as usize;
    walk(content, |name, _, step| {
        match (name, step) {
            ("table", Step::Open(attributes)) => {
                let name = Cell::text(&attributes.get("name").unwrap_or_default()).text;
                sheets.tables.push(Table::new(Source::Sheet(name.into())));
                sheets.row.number = 0;
            }
            ("table-row", Step::Open(attributes)) => {
                (sheets.row_repeats, sheets.column) = (repeats(attributes.get("number-rows-repeated")), 0);
            }
            ("table-row", Step::Close(_)) => sheets.end_row()?,
            ("table-cell" | "covered-table-cell", Step::Open(attributes)) => {
                sheets.column_repeats = repeats(attributes.get("number-columns-repeated"));
                sheets.number = attributes.get("value");
                sheets.text.clear();
            }
            ("table-cell" | "covered-table-cell", Step::Close(_)) => sheets.end_cell()?,
            ("annotation", Step::Open(_)) => sheets.in_comment = true,
            ("annotation", Step::Close(_)) => sheets.in_comment = false,
            ("p" | "span" | "a", Step::Text(text)) if !sheets.in_comment => sheets.text.push_str(text),
            ("p" | "s" | "tab" | "line-break", Step::Close(_)) => sheets.text.push(' '),
            _ => {}
        }
        Ok(())
    })?;
    Ok(sheets.tables)
}

impl Sheets {
    fn end_cell(&mut self) -> Result<()> {
        let text: String = self.text.chars().take(limits::NOTE_CHARACTERS + 1).collect();
        let cell =
            self.number.take().filter(|number| number.len() < 50).map_or_else(|| Cell::text(&text), Cell::number);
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
                table.push(Row { number, cells: cells.clone() }, &mut self.allowance)?;
            }
        }
        Ok(())
    }
}
