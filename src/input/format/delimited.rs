//! Text with commas, semicolons, tabs or bars between its cells.

use super::aligned;
use crate::error::{Diagnostic, Result};
use crate::input::header::heads_calls;
use crate::input::header::is_header;
use crate::input::limits::{self, exceeded};
use crate::input::table::{Allowance, Cell, Row, Source, Table};
use crate::input::value::coordinate::looks_like_coordinate;

/// In order of trust: a comma may be a decimal mark, and a space may be part of a name.
const SEPARATORS: [char; 5] = ['\t', ';', '|', ',', ' '];
const SAMPLE_LINES: usize = 200;
const LONGEST_LINE: usize = 100_000;

pub(super) fn read(text: &str) -> Result<Table> {
    if text.lines().any(|line| line.len() > LONGEST_LINE) {
        return Err(exceeded(LONGEST_LINE, "bytes on a line").into());
    }
    // Excel's own way to state the separator.
    let stated = text
        .lines()
        .next()
        .and_then(|line| line.trim_matches('"').strip_prefix("sep=")?.chars().next());
    let mut table = split(
        text,
        stated
            .filter(char::is_ascii)
            .unwrap_or_else(|| likeliest_separator(text)),
    )?;
    table.rows.retain(|row| stated.is_none() || row.number > 1);
    Ok(table)
}

/// The first separator that shows a header, or else the one that shows the most positions.
fn likeliest_separator(text: &str) -> char {
    let sample: String = text.split_inclusive('\n').take(SAMPLE_LINES).collect();
    let rows_by = |separator| rows(&sample, separator, |_| Ok(())).map(|table| table.rows);
    let shows_header = |&separator: &char| {
        let is_heading = |row: &Row| is_header(row) || row.filled().any(heads_calls);
        rows_by(separator).is_ok_and(|rows| rows.iter().any(is_heading))
    };
    let merit = |&separator: &char| {
        // A separator that passes a limit is taken, so that the limit is what gets reported.
        let Ok(rows) = rows_by(separator) else {
            return (0, usize::from(separator != ' ') * 2);
        };
        let has_position = |row: &&Row| {
            row.filled()
                .filter(|cell| looks_like_coordinate(cell))
                .count()
                >= 2
        };
        let splits_a_row = rows.iter().any(|row| row.cells.len() > 1);
        (
            rows.iter().filter(has_position).count(),
            usize::from(splits_a_row),
        )
    };
    let by_positions = || SEPARATORS.into_iter().rev().max_by_key(merit);
    SEPARATORS
        .into_iter()
        .find(shows_header)
        .or_else(by_positions)
        .unwrap_or(',')
}

fn split(text: &str, separator: char) -> Result<Table> {
    // A quote that is never closed swallows the rows after it into one cell.
    rows(text, separator, |cell| {
        let is_row = |line: &str| {
            line.split(separator)
                .filter(|part| looks_like_coordinate(part.trim_matches('"')))
                .count()
                >= 2
        };
        match cell.lines().skip(1).any(is_row) {
            true => Err(Diagnostic::new(
                "a quotation mark is not closed, so it hides the rows after it",
            )
            .showing(cell)
            .fix("close the quotation, or take the mark out")),
            false => Ok(()),
        }
    })
}

fn rows(
    text: &str,
    separator: char,
    vet: impl Fn(&str) -> Result<(), Diagnostic>,
) -> Result<Table> {
    if separator == ' ' {
        return aligned::read(text);
    }
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator as u8)
        .from_reader(text.as_bytes());
    let (mut table, mut allowance) = (Table::new(Source::Text { separator }), Allowance::default());
    let mut record = csv::StringRecord::new();
    while reader
        .read_record(&mut record)
        .map_err(|cause| super::damaged("table", cause))?
    {
        // The reader counts a record from the blank lines before it.
        let (line, start) = record
            .position()
            .map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let number = line
            + text
                .bytes()
                .skip(start)
                .take_while(|&byte| byte == b'\n')
                .count();
        if record.len() > limits::COLUMNS {
            return Err(exceeded(limits::COLUMNS, "columns").into());
        }
        record
            .iter()
            .try_for_each(&vet)
            .map_err(|fault| fault.at(format!("line {number}")))?;
        table.push(
            Row {
                number,
                cells: record.iter().map(unquoted).collect(),
            },
            &mut allowance,
        )?;
    }
    Ok(table)
}

/// A space after the separator hides a cell's quotes from the reader.
fn unquoted(cell: &str) -> Cell {
    let inside = cell
        .strip_prefix(' ')
        .and_then(|rest| rest.trim().strip_prefix('"')?.strip_suffix('"'));
    Cell::text(inside.unwrap_or(cell))
}
