//! Rows of text, as every reader hands them on.

use std::collections::HashMap;

use super::limits::{self, exceeded};
use crate::error::{Diagnostic, Result};

#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    pub text: Box<str>,
    /// The file stored a number, so its decimal point is in no doubt.
    pub is_number: bool,
}

impl Cell {
    /// Trims the text, and drops what cannot be seen or is not allowed in XML.
    pub fn text(text: &str) -> Self {
        let hidden = |c: char| {
            matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{ad}' | '\u{fffe}' | '\u{ffff}')
        };
        let visible: String =
            text.chars().filter(|&c| !hidden(c)).map(|c| if c.is_control() { ' ' } else { c }).collect();
        // Spreadsheets, and our own CSV, put an apostrophe before text that would pass for a formula.
        let trimmed = visible.trim();
        let plain =
            trimmed.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@', '\''])).unwrap_or(trimmed);
        Self { text: plain.into(), is_number: false }
    }

    pub fn number(value: impl ToString) -> Self {
        Self { text: value.to_string().into(), is_number: true }
    }

    /// Whether it is empty, or holds one of the usual stand-ins for nothing.
    pub fn is_blank(&self) -> bool {
        ["", "-", "--", "–", "—", "n/a", "na", "null", "nan"].iter().any(|blank| self.text.eq_ignore_ascii_case(blank))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// As the user's own program counts it, from 1.
    pub number: usize,
    pub cells: Vec<Cell>,
}

impl Row {
    /// A cell that is not blank.
    pub fn get(&self, column: usize) -> Option<&Cell> {
        self.cells.get(column).filter(|cell| !cell.is_blank())
    }

    pub fn text(&self, column: usize) -> Option<&str> {
        self.get(column).map(|cell| &*cell.text)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        (0..self.cells.len()).filter_map(|column| self.text(column))
    }

    pub fn excerpt(&self) -> String {
        self.cells.iter().take(12).map(|cell| &*cell.text).collect::<Vec<_>>().join(", ")
    }
}

/// What a table was read from.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Source {
    Text {
        separator: char,
    },
    Sheet(String),
    /// Map features of this kind, one a row, under a header that starts `name, lat, lon`.
    Features(&'static str),
}

#[derive(Clone, Debug)]
pub(super) struct Table {
    pub source: Source,
    /// No blank ones.
    pub rows: Vec<Row>,
    pub warnings: Vec<Diagnostic>,
}

impl Table {
    pub fn new(source: Source) -> Self {
        Self { source, rows: Vec::new(), warnings: Vec::new() }
    }

    pub fn push(&mut self, row: Row, allowance: &mut Allowance) -> Result<()> {
        allowance.take(&row)?;
        if row.filled().next().is_some() {
            self.rows.push(row);
        }
        Ok(())
    }

    /// Where a row is, in the user's terms.
    pub fn place(&self, row: &Row) -> String {
        match &self.source {
            Source::Text { .. } => format!("line {}", row.number),
            Source::Sheet(name) => format!("sheet \"{name}\", row {}", row.number),
            Source::Features(kind) => format!("{kind} {}", row.number),
        }
    }

    /// Points `diagnostic` at a row.
    pub fn about(&self, row: &Row, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.at(self.place(row)).showing(&row.excerpt())
    }
}

/// What one file has used of the limits, over all its sheets.
#[derive(Default)]
pub(super) struct Allowance {
    rows: usize,
    cells: usize,
    bytes: usize,
}

impl Allowance {
    fn take(&mut self, row: &Row) -> Result<(), Diagnostic> {
        self.rows += usize::from(row.filled().next().is_some());
        self.cells += row.cells.len();
        self.bytes += row.cells.iter().map(|cell| cell.text.len()).sum::<usize>();
        let uses = [
            (self.rows, limits::ROWS, "rows"),
            (row.cells.len(), limits::COLUMNS, "columns"),
            (self.cells, limits::CELLS, "cells"),
            (self.bytes, limits::UNZIPPED_BYTES as usize, "bytes of text"),
        ];
        uses.into_iter()
            .find(|(used, limit, _)| used > limit)
            .map_or(Ok(()), |(_, limit, what)| Err(exceeded(limit, what)))
    }
}

/// Builds a table from map features, whose fields have names rather than columns.
pub(super) struct Features {
    table: Table,
    allowance: Allowance,
    columns: HashMap<String, usize>,
}

impl Features {
    pub fn new(kind: &'static str) -> Self {
        let mut table = Table::new(Source::Features(kind));
        table.rows.push(Row { number: 0, cells: ["name", "lat", "lon"].map(Cell::text).into() });
        Self { table, allowance: Allowance::default(), columns: HashMap::from([("name".into(), 0)]) }
    }

    /// Of two fields with one name, the first that is not blank stands.
    pub fn add(
        &mut self,
        number: usize,
        [lat, lon]: [Cell; 2],
        fields: impl IntoIterator<Item = (String, Cell)>,
    ) -> Result<()> {
        let mut cells = vec![Cell::default(), lat, lon];
        for (name, cell) in fields.into_iter().filter(|(_, cell)| !cell.is_blank()) {
            let header = &mut self.table.rows[0].cells;
            let column = *self.columns.entry(name.to_lowercase()).or_insert_with(|| {
                header.push(Cell::text(&name));
                header.len() - 1
            });
            if column >= limits::COLUMNS {
                return Err(exceeded(limits::COLUMNS, "fields").into());
            }
            cells.resize(cells.len().max(column + 1), Cell::default());
            if cells[column].is_blank() {
                cells[column] = cell;
            }
        }
        self.table.push(Row { number, cells }, &mut self.allowance)
    }

    /// Reports a feature that is not a site.
    pub fn skip(&mut self, number: usize, name: &str, why: &str) -> Result<()> {
        let row = Row { number, cells: vec![Cell::text(name), Cell::text(why)] };
        self.allowance.take(&row)?;
        self.warn(Diagnostic::new(format!("skipped, since {why}")).at(self.table.place(&row)).showing(name));
        Ok(())
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.table.warnings.push(warning);
    }

    pub fn is_empty(&self) -> bool {
        self.table.rows.len() == 1
    }

    pub fn finish(self) -> Table {
        self.table
    }
}
