//! Excel workbooks, old and new.

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, Reader, Xls, XlsOptions, Xlsx};

use super::damaged;
use crate::error::Result;
use crate::input::limits::{self, exceeded};
use crate::input::table::{Allowance, Cell, Row, Source, Table};

/// Read cell by cell, so that a stray cell in a far corner costs no memory.
pub(super) fn read_xlsx(bytes: &[u8]) -> Result<Vec<Table>> {
    guarded(|| {
        let broken = |cause| damaged("workbook", cause);
        let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(broken)?;
        let mut sheets = Sheets::default();
        for sheet in workbook.sheets_metadata().to_vec() {
            if sheet.typ == calamine::SheetType::WorkSheet {
                let mut reader = workbook.worksheet_cells_reader(&sheet.name).map_err(broken)?;
                sheets.start(&sheet.name)?;
                while let Some(cell) = reader.next_cell().map_err(broken)? {
                    let (row, column) = cell.get_position();
                    sheets.add(row as usize, column as usize, &cell.get_value().clone().into())?;
                }
            }
        }
        sheets.finish()
    })
}

pub(super) fn read_xls(bytes: &[u8]) -> Result<Vec<Table>> {
    guarded(|| {
        let mut options = XlsOptions::default();
        options.max_cells = limits::CELLS;
        let mut workbook =
            Xls::new_with_options(Cursor::new(bytes), options).map_err(|cause| damaged("workbook", cause))?;
        let mut sheets = Sheets::default();
        for name in workbook.sheet_names() {
            let range = workbook.worksheet_range(&name).map_err(|cause| damaged("workbook", cause))?;
            let (top, left) = range.start().unwrap_or_default();
            sheets.start(&name)?;
            for (row, column, value) in range.used_cells() {
                sheets.add(top as usize + row, left as usize + column, value)?;
            }
        }
        sheets.finish()
    })
}

/// A damaged workbook can trip an index inside the parser.
fn guarded(read: impl FnOnce() -> Result<Vec<Table>>) -> Result<Vec<Table>> {
    catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(damaged("workbook", "its records do not fit together").into()))
}

#[derive(Default)]
struct Sheets {
    tables: Vec<Table>,
    row: Row,
    allowance: Allowance,
}

impl Sheets {
    fn start(&mut self, name: &str) -> Result<()> {
        self.end_row()?;
        self.tables.push(Table::new(Source::Sheet(Cell::text(name).text.into())));
        Ok(())
    }

    fn add(&mut self, row: usize, column: usize, value: &Data) -> Result<()> {
        let cell = match value {
            Data::Empty => return Ok(()),
            Data::Int(_) | Data::Float(_) => Cell::number(value),
            // Excel turns 77:52:30 into a time, whose number would pass for a latitude of 3.2.
            Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => {
                Cell::text(&format!("date or time {value}"))
            }
            _ => Cell::text(&value.to_string()),
        };
        if column >= limits::COLUMNS {
            return Err(exceeded(limits::COLUMNS, "columns").into());
        }
        if self.row.number != row + 1 {
            self.end_row()?;
            self.row.number = row + 1;
        }
        self.row.cells.resize(self.row.cells.len().max(column + 1), Cell::default());
        self.row.cells[column] = cell;
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        let row = std::mem::take(&mut self.row);
        self.tables.last_mut().map_or(Ok(()), |table| table.push(row, &mut self.allowance))
    }

    fn finish(mut self) -> Result<Vec<Table>> {
        self.end_row()?;
        Ok(self.tables)
    }
}
