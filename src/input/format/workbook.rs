//! Excel workbooks, old and new.

use std::collections::HashSet;
use std::io::Cursor;

use calamine::{Data, Reader, Sheet, SheetVisible, Xls, XlsOptions, Xlsx};

use super::archive::Archive;
use super::sheet::{Layout, Style};
use super::{damaged, guarded, xls_layout, xlsx_layout};
use crate::error::{Diagnostic, Result};
use crate::input::limits::{self, exceeded};
use crate::input::table::{Allowance, Cell, Look, Row, Source, Table};

/// A cell with less than this is a time, and not a date.
const LONGEST_TIME_DAYS: f64 = 366.0;

/// Read cell by cell, so that a stray cell in a far corner costs no memory.
pub(super) fn read_xlsx(bytes: &[u8], archive: &mut Archive) -> Result<Vec<Table>> {
    guarded("workbook", || {
        let broken = |cause| damaged("workbook", cause);
        let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(broken)?;
        let (parts, mut sheets) = (xlsx_layout::Parts::read(archive)?, Sheets::default());
        for sheet in workbook.sheets_metadata().to_vec() {
            if sheet.typ != calamine::SheetType::WorkSheet {
                continue;
            }
            let (layout, uncomputed) = parts.layout(archive, &sheet.name)?;
            let uncomputed: HashSet<(usize, usize)> = uncomputed.into_iter().collect();
            let mut reader = workbook
                .worksheet_cells_reader(&sheet.name)
                .map_err(broken)?;
            sheets.start(&sheet);
            while let Some(cell) = reader.next_cell().map_err(broken)? {
                let (row, column) = (
                    cell.get_position().0 as usize + 1,
                    cell.get_position().1 as usize,
                );
                let cell = match uncomputed.contains(&(row, column)) {
                    true => Cell {
                        look: Look {
                            is_uncomputed: true,
                            ..Look::default()
                        },
                        ..Cell::text("=?")
                    },
                    false => cell_of(&cell.get_value().clone().into()),
                };
                sheets.add(row, column, cell)?;
            }
            sheets.end(layout, &parts.styles)?;
        }
        Ok(sheets.tables)
    })
}

pub(super) fn read_xls(bytes: &[u8], warnings: &mut Vec<Diagnostic>) -> Result<Vec<Table>> {
    guarded("workbook", || {
        let mut options = XlsOptions::default();
        options.max_cells = limits::CELLS;
        let broken = |cause| damaged("workbook", cause);
        let mut workbook = Xls::new_with_options(Cursor::new(bytes), options).map_err(broken)?;
        let (styles, layouts) = xls_layout::read(bytes).unwrap_or_else(|| {
            let message = "only the workbook's values can be read, so its merged, hidden and struck cells look plain";
            warnings.push(Diagnostic::new(message).fix("save it as XLSX"));
            Default::default()
        });
        let (mut sheets, mut layouts) = (Sheets::default(), layouts.into_iter());
        for sheet in workbook.sheets_metadata().to_vec() {
            let range = workbook.worksheet_range(&sheet.name).map_err(broken)?;
            let (top, left) = range.start().unwrap_or_default();
            sheets.start(&sheet);
            for (row, column, value) in range.used_cells() {
                sheets.add(
                    top as usize + row + 1,
                    left as usize + column,
                    cell_of(value),
                )?;
            }
            sheets.end(layouts.next().unwrap_or_default(), &styles)?;
        }
        Ok(sheets.tables)
    })
}

fn cell_of(value: &Data) -> Cell {
    match value {
        Data::Int(_) | Data::Float(_) => Cell::number(value),
        // Excel turns 77:52:30 into a time, whose number would pass for a latitude of 3.2.
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => {
            let mut cell = Cell::text(&format!("date or time {value}"));
            match value {
                Data::DateTime(time) if time.is_duration() || time.as_f64() < LONGEST_TIME_DAYS => {
                    cell.look.seconds = Some((time.as_f64() * 86_400.0).round() as u32)
                }
                // A workbook may count its days from 1904.
                Data::DateTime(time) => {
                    let (year, month, day, ..) = time.to_ymd_hms_milli();
                    cell.look.date =
                        jiff::civil::Date::new(year as i16, month as i8, day as i8).ok();
                }
                other => cell.look.date = other.to_string().parse().ok(),
            }
            cell
        }
        _ => Cell::text(&value.to_string()),
    }
}

#[derive(Default)]
struct Sheets {
    tables: Vec<Table>,
    row: Row,
    allowance: Allowance,
}

impl Sheets {
    fn start(&mut self, sheet: &Sheet) {
        let mut table = Table::new(Source::Sheet(Cell::text(&sheet.name).text.into()));
        table.hidden.is_sheet = sheet.visible != SheetVisible::Visible;
        self.tables.push(table);
    }

    fn add(&mut self, row: usize, column: usize, cell: Cell) -> Result<()> {
        if cell.text.is_empty() {
            return Ok(());
        }
        if column >= limits::COLUMNS {
            return Err(exceeded(limits::COLUMNS, "columns").into());
        }
        if self.row.number != row {
            self.end_row()?;
            self.row.number = row;
        }
        self.row
            .cells
            .resize(self.row.cells.len().max(column + 1), Cell::default());
        self.row.cells[column] = cell;
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        let row = std::mem::take(&mut self.row);
        self.tables
            .last_mut()
            .map_or(Ok(()), |table| table.push(row, &mut self.allowance))
    }

    fn end(&mut self, layout: Layout, styles: &[Style]) -> Result<()> {
        self.end_row()?;
        self.tables.last_mut().map_or(Ok(()), |table| {
            layout.apply(styles, table, &mut self.allowance)
        })
    }
}
