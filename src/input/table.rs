//! Rows of text, as every reader hands them on.

use std::collections::{HashMap, HashSet};

use super::limits::{self, exceeded};
use crate::error::{Diagnostic, Result};
use crate::geodesy::Crs;

#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    pub text: Box<str>,
    /// The file stored a number, so its decimal point is in no doubt.
    pub is_number: bool,
    pub look: Look,
}

/// What a spreadsheet shows of a cell besides its text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Look {
    pub is_struck: bool,
    /// It is merged with the cell above, whose text it repeats.
    pub is_merged_down: bool,
    /// It is blank, and merged with the cell to its left.
    pub is_merged_across: bool,
    /// It is a formula that was saved without its result.
    pub is_uncomputed: bool,
    /// The date, or the time in seconds, that the file stored, whatever text it shows.
    pub date: Option<jiff::civil::Date>,
    pub seconds: Option<u32>,
}

impl Cell {
    /// Trims the text, and drops what cannot be seen or is not allowed in XML.
    pub fn text(text: &str) -> Self {
        let hidden = |c: char| {
            matches!(
                c,
                '\u{feff}'
                    | '\u{200b}'
                    | '\u{200e}'
                    | '\u{200f}'
                    | '\u{ad}'
                    | '\u{fffe}'
                    | '\u{ffff}'
            )
        };
        let visible: String = text
            .chars()
            .filter(|&c| !hidden(c))
            .map(|c| if c.is_control() { ' ' } else { c })
            .collect();
        // Spreadsheets, and our own CSV, put an apostrophe before text that would pass for a formula.
        let trimmed = visible.trim();
        let plain = trimmed
            .strip_prefix('\'')
            .filter(|rest| rest.starts_with(['=', '+', '-', '@', '\'']))
            .unwrap_or(trimmed);
        Self {
            text: plain.into(),
            ..Self::default()
        }
    }

    pub fn number(value: impl ToString) -> Self {
        Self {
            text: value.to_string().into(),
            is_number: true,
            ..Self::default()
        }
    }

    /// Whether it is empty, or holds one of the usual stand-ins for nothing.
    pub fn is_blank(&self) -> bool {
        ["", "-", "--", "–", "—", "n/a", "na", "null", "nan"]
            .iter()
            .any(|blank| self.text.eq_ignore_ascii_case(blank))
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
        self.cells
            .iter()
            .take(12)
            .map(|cell| &*cell.text)
            .collect::<Vec<_>>()
            .join(", ")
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
    /// The name of its sheet or shapefile, by which it can be chosen.
    pub name: String,
    /// The system that the file says its positions are in.
    pub crs: Option<Crs>,
    pub hidden: Hidden,
}

/// What a spreadsheet does not show. Rows go by their numbers, and columns from 0.
#[derive(Clone, Debug, Default)]
pub(super) struct Hidden {
    pub is_sheet: bool,
    pub rows: HashSet<usize>,
    pub columns: HashSet<usize>,
    /// The features that a map has switched off. Unlike hidden rows, they are read.
    pub pins: HashSet<usize>,
}

impl Table {
    pub fn new(source: Source) -> Self {
        let name = if let Source::Sheet(name) = &source {
            name.clone()
        } else {
            String::new()
        };
        Self {
            source,
            rows: Vec::new(),
            warnings: Vec::new(),
            name,
            crs: None,
            hidden: Hidden::default(),
        }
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

    /// Refuses a cell that is read, if its formula was never worked out.
    pub fn uncomputed(row: &Row, column: usize) -> Option<Diagnostic> {
        row.cells
            .get(column)
            .filter(|cell| cell.look.is_uncomputed)?;
        let cell =
            rust_xlsxwriter::row_col_to_cell(row.number.saturating_sub(1) as u32, column as u16);
        let fault = Diagnostic::new(format!(
            "cell {cell} is a formula that was saved without its value"
        ));
        Some(
            fault.fix(
                "open the workbook in Excel or LibreOffice, recalculate it, and save it again",
            ),
        )
    }

    /// Names the cell that `fault` is about, by its column's heading.
    pub fn in_cell(heading: &str, fault: Diagnostic) -> Diagnostic {
        fault.led_by(&format!("under {heading}, "))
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
    pub fn take(&mut self, row: &Row) -> Result<(), Diagnostic> {
        self.rows += usize::from(row.filled().next().is_some());
        self.take_cells(&row.cells)
    }

    pub fn take_cells(&mut self, cells: &[Cell]) -> Result<(), Diagnostic> {
        self.cells += cells.len();
        self.bytes += cells.iter().map(|cell| cell.text.len()).sum::<usize>();
        let uses = [
            (self.rows, limits::ROWS, "rows"),
            (cells.len(), limits::COLUMNS, "columns"),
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
        table.rows.push(Row {
            number: 0,
            cells: ["name", "lat", "lon"].map(Cell::text).into(),
        });
        Self {
            table,
            allowance: Allowance::default(),
            columns: HashMap::from([("name".into(), 0)]),
        }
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

    /// A feature with one position or more. Each is a row, and the rows share its number.
    pub fn add_each(
        &mut self,
        number: usize,
        mut positions: impl Iterator<Item = [Cell; 2]>,
        fields: impl Iterator<Item = (String, Cell)>,
    ) -> Result<()> {
        let fields: Vec<(String, Cell)> = fields.collect();
        positions.try_for_each(|position| self.add(number, position, fields.iter().cloned()))
    }

    /// Reports a feature that is not a site.
    pub fn skip(&mut self, number: usize, name: &str, why: &str) -> Result<()> {
        let row = Row {
            number,
            cells: vec![Cell::text(name), Cell::text(why)],
        };
        self.allowance.take(&row)?;
        self.warn(
            Diagnostic::new(format!("skipped, since {why}"))
                .at(self.table.place(&row))
                .showing(name),
        );
        Ok(())
    }

    pub fn set_hidden(&mut self, number: usize, is_hidden: bool) {
        if is_hidden {
            self.table.hidden.pins.insert(number);
        } else {
            self.table.hidden.pins.remove(&number);
        }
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
