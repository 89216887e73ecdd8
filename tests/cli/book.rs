//! A workbook in a crew's hands.

use calamine::{Data, Reader, Xlsx, open_workbook};
use fastrand::Rng;

use crate::desk::Desk;

/// A workbook that is opened, filled in and saved again, as a planner would.
pub struct Book(Vec<(String, Vec<Vec<Data>>)>);

impl Book {
    pub fn open(desk: &Desk, file: &str) -> Self {
        let mut book: Xlsx<_> = open_workbook(desk.path(file)).unwrap();
        Self(
            book.worksheets()
                .into_iter()
                .map(|(name, cells)| (name, cells.rows().map(<[_]>::to_vec).collect()))
                .collect(),
        )
    }

    /// Writes under `heading`, in the row that has `key` in the column `key_column`.
    pub fn write(
        &mut self,
        sheet: &str,
        (key_column, key): (usize, &str),
        heading: &str,
        text: impl ToString,
    ) {
        let (_, rows) = self.0.iter_mut().find(|(name, _)| name == sheet).unwrap();
        let column = rows[0].iter().position(|cell| *cell == heading).unwrap();
        let row = rows
            .iter_mut()
            .find(|row| format!("{}", row[key_column]) == key)
            .unwrap();
        row[column] = Data::String(text.to_string());
    }

    /// Puts the rows of the sheets that a crew writes on in any order.
    pub fn shuffle(&mut self, random: &mut Rng) {
        for (_, rows) in self
            .0
            .iter_mut()
            .filter(|(name, _)| name == "Days" || name == "Log")
        {
            random.shuffle(&mut rows[1..]);
        }
    }

    pub fn save(&self, desk: &Desk, file: &str) {
        let mut book = rust_xlsxwriter::Workbook::new();
        for (name, rows) in &self.0 {
            let sheet = book.add_worksheet().set_name(name).unwrap();
            for (cells, row) in rows.iter().zip(0..) {
                for (cell, column) in cells.iter().zip(0..) {
                    match cell {
                        Data::Float(number) => sheet.write(row, column, *number),
                        other => sheet.write(row, column, other.to_string()),
                    }
                    .unwrap();
                }
            }
        }
        book.save(desk.path(file)).unwrap();
    }
}
