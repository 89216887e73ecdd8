//! Sites and flights as rows of text, which the planning page edits and the readers read back.

use std::collections::{BTreeMap, BTreeSet};

use super::Reporter;
use super::sheet::{Cell, EXACT, Issuing, Sheet, bookings_of, log_of};
use super::site_list;
use crate::error::{Diagnostic, Result};
use crate::model::{Booking, LogEntry, Scenario, Site};

/// The cells that are not blank, by their headings.
pub(crate) type TextRow = BTreeMap<String, String>;

fn rows_of(sheet: Sheet) -> Vec<TextRow> {
    let text = |cell: Cell| match cell {
        Cell::Empty => None,
        Cell::Text(text) => Some(text),
        Cell::Exact(number) | Cell::Figure(number, _) | Cell::Amount(number) => {
            Some(number.to_string())
        }
    };
    let row = |cells: Vec<Cell>| {
        sheet
            .headings
            .iter()
            .zip(cells)
            .filter_map(|(heading, cell)| Some((heading.clone(), text(cell)?)))
            .collect()
    };
    sheet.rows.into_iter().map(row).collect()
}

pub(crate) fn site_rows<'a>(sites: impl Iterator<Item = &'a Site>) -> Vec<TextRow> {
    rows_of(site_list::sheet(sites.map(|site| (site, Some(site.role)))))
}

/// The entries must be in the terms of `scenario`.
pub(crate) fn log_rows(scenario: &Scenario, entries: &[LogEntry]) -> Vec<TextRow> {
    rows_of(log_of(scenario, entries, Reporter::IN_POUNDS, EXACT))
}

/// So must the bookings.
pub(crate) fn booking_rows(
    scenario: &Scenario,
    bookings: &[Booking],
    basis: String,
    next_id: usize,
) -> Vec<TextRow> {
    rows_of(bookings_of(scenario, bookings, &Issuing { basis, next_id }))
}

/// A CSV file with the `first` headings, and then any others that the rows have.
pub(crate) fn rows_as_csv(first: &[&str], rows: &[TextRow]) -> Result<Vec<u8>> {
    let others: BTreeSet<&str> = rows
        .iter()
        .flat_map(BTreeMap::keys)
        .map(String::as_str)
        .filter(|heading| !first.contains(heading))
        .collect();
    let headings: Vec<&str> = first.iter().copied().chain(others).collect();
    // As text, a negative number would get the apostrophe that keeps a formula from being run.
    let cell = |text: &String| {
        text.parse()
            .ok()
            .filter(|number: &f64| number.to_string() == *text)
            .map_or_else(|| text.as_str().into(), Cell::Exact)
    };
    let cells = |row: &TextRow| {
        headings
            .iter()
            .map(|&heading| row.get(heading).map(cell).into())
            .collect()
    };
    let csv = Sheet::new("", headings.clone(), rows.iter().map(cells)).to_csv();
    csv.map_err(|cause| Diagnostic::new(format!("a table cannot be made: {cause}")).into())
}
