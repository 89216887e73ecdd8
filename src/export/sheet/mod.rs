//! Tables of real numbers, for CSV and the workbook alike.

mod flights;
mod results;
mod season;

pub(super) use results::{all, days, log, main};
pub(crate) use season::Issuing;
pub(super) use season::{EXACT, bookings_of, log_of};

use super::report::NOTICE;
use super::{Edition, Made};
use crate::plan::Flight;
use crate::units::{Mass, rounded};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cell {
    Empty,
    Text(String),
    /// With every digit.
    Exact(f64),
    /// Shown to so many decimals.
    Figure(f64, u8),
    /// Whole on a page, and to two decimals in a CSV file.
    Amount(f64),
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        if text.is_empty() {
            Self::Empty
        } else {
            Self::Text(text)
        }
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<u64> for Cell {
    fn from(count: u64) -> Self {
        Self::Figure(count as f64, 0)
    }
}

impl<T: Into<Self>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Sheet {
    pub(super) name: &'static str,
    pub(super) headings: Vec<String>,
    pub(super) rows: Vec<Vec<Cell>>,
    /// The columns that a workbook adds up.
    pub(super) totalled: Vec<usize>,
    /// Programs add up the columns of format 1's sheets, so those have their totals beside the table and not under it.
    pub(super) keeps_totals_apart: bool,
    pub(super) has_filters: bool,
    /// In a workbook: the columns that only programs need, and those that a crew writes in.
    pub(super) hidden: Vec<&'static str>,
    pub(super) to_fill_in: &'static [&'static str],
    pub(super) is_hidden: bool,
    /// How many of the last columns stand after a CSV's notice, so that those of format 1 keep their places.
    later_columns: usize,
}

impl Sheet {
    pub fn new(
        name: &'static str,
        headings: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) -> Self {
        Self {
            name,
            headings: headings.into_iter().map(Into::into).collect(),
            rows: rows.into_iter().collect(),
            totalled: Vec::new(),
            keeps_totals_apart: ["Flights", "Legs", "Caches"].contains(&name),
            has_filters: false,
            hidden: Vec::new(),
            to_fill_in: &[],
            is_hidden: false,
            later_columns: 0,
        }
    }

    /// Adds the loads of cargo flights as the last two columns, if any row has one. They are always in pounds.
    fn with_cargo(mut self, loads: impl Iterator<Item = [Option<Mass>; 2]>) -> Self {
        let loads: Vec<[Option<Mass>; 2]> = loads.collect();
        if loads.iter().flatten().any(Option::is_some) {
            self.headings
                .extend(["Put-in (lb)".into(), "Pull-out (lb)".into()]);
            self.later_columns += 2;
            for (row, loads) in self.rows.iter_mut().zip(loads) {
                row.extend(
                    loads.map(|load| Cell::from(load.map(|load| Cell::Exact(load.pounds())))),
                );
            }
        }
        self
    }

    /// Adds a column after all that an earlier release had. One with nothing in it is left out.
    fn with_column(mut self, heading: &str, cells: impl Iterator<Item = Cell>) -> Self {
        let cells: Vec<Cell> = cells.collect();
        if cells.iter().any(|cell| *cell != Cell::Empty) {
            self.headings.push(heading.into());
            self.later_columns += 1;
            self.rows
                .iter_mut()
                .zip(cells)
                .for_each(|(row, cell)| row.push(cell));
        }
        self
    }

    /// Adds each flight's id and its date.
    fn with_identity<'a>(self, flights: impl Iterator<Item = &'a Flight> + Clone) -> Self {
        self.with_column(
            "Id",
            flights.clone().map(|flight| (flight.id as u64).into()),
        )
        .with_column(
            "Date",
            flights
                .clone()
                .map(|flight| flight.date.map(|date| date.to_string()).into()),
        )
        .with_column("Team", flights.map(|flight| flight.team().into()))
    }

    /// A CSV file has no margins to write in, so each row carries the notice.
    pub(super) fn stamped(mut self, edition: &Edition) -> Self {
        let (at, stamp) = (
            self.headings.len() - self.later_columns,
            [
                edition.fingerprint.as_str().into(),
                Cell::from(edition.caveats() + NOTICE),
            ],
        );
        self.headings
            .splice(at..at, ["Fingerprint".into(), "Notice".into()]);
        self.rows
            .iter_mut()
            .for_each(|row| _ = row.splice(at..at, stamp.clone()));
        self
    }

    pub fn to_csv(&self) -> Made<Vec<u8>> {
        let mut csv = csv::Writer::from_writer(Vec::new());
        csv.write_record(&self.headings)?;
        for row in &self.rows {
            csv.write_record(row.iter().map(|cell| match cell {
                Cell::Empty => String::new(),
                // A spreadsheet would run it as a formula. Our readers take the apostrophe off again.
                Cell::Text(text) if text.starts_with(['=', '+', '-', '@', '\'']) => {
                    format!("'{text}")
                }
                Cell::Text(text) => text.clone(),
                Cell::Exact(number) => number.to_string(),
                Cell::Amount(number) => rounded(*number, 2).to_string(),
                Cell::Figure(number, places) => rounded(*number, i32::from(*places)).to_string(),
            }))?;
        }
        let bytes = csv.into_inner()?;
        // Without a byte-order mark, Excel reads UTF-8 in the local code page.
        Ok(if bytes.is_ascii() {
            bytes
        } else {
            ["\u{feff}".as_bytes(), &bytes].concat()
        })
    }
}
