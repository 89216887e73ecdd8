//! Accounts for the columns: those that are not read, and those that are read on a guess or out of sight.

use super::ListOptions;
use super::columns::Columns;
use super::place::Place;
use crate::error::Diagnostic;
use crate::input::header::{Heading, likely_fields};
use crate::input::table::Table;
use crate::input::value::number::split_number;

/// The columns with something in them that no field is read from.
pub(super) fn unread(columns: &Columns, used: &[usize]) -> Vec<usize> {
    (0..columns.all.len())
        .filter(|at| !used.contains(at) && columns.cells(*at).next().is_some())
        .collect()
}

pub(super) fn warnings(
    table: &Table,
    columns: &Columns,
    place: &Place,
    used: &[usize],
    options: &ListOptions,
) -> Vec<Diagnostic> {
    let mut warnings = place.rivals(columns);
    if (columns.header.is_none() && options.columns.is_empty()) || place.is_doubtful() {
        let places = place.columns();
        let read: Vec<String> = places
            .iter()
            .map(|(field, at)| format!("{} as {field}", columns.label(at[0])))
            .collect();
        let cause = if columns.header.is_none() {
            "the table has no header"
        } else {
            "no header says latitude or longitude"
        };
        let pairs: Vec<(&str, usize)> = places.iter().map(|(field, at)| (*field, at[0])).collect();
        let warning = Diagnostic::new(format!("{cause}: read {}, in degrees", read.join(" and ")));
        warnings.push(warning.fix(format!(
            "if that is right, say so with {}",
            columns.setting(&pairs)
        )));
    }
    for &column in used
        .iter()
        .filter(|column| table.hidden.columns.contains(column))
    {
        let warning = Diagnostic::new(format!(
            "{} is hidden, but it is read",
            columns.label(column)
        ));
        warnings.push(warning.fix("unhide it and check it, or delete it"));
    }
    for at in unread(columns, used) {
        let (column, label) = (&columns.all[at], columns.label(at));
        let has_figures = columns
            .cells(at)
            .any(|cell| !split_number(cell).0.is_empty() || cell == "=?");
        let fix = match (column.heading, likely_fields(&column.title)) {
            (Some(Heading::Minutes(_) | Heading::Seconds(_)), _) => {
                "if it is part of a position, put it just after its degrees".into()
            }
            (Some(Heading::Coordinate { .. } | Heading::Grid(..)), _) => continue,
            (_, fields @ ["role"]) => format!("if it holds the roles, set {}", columns.settings(fields, at)),
            (_, fields @ [field, ..]) => {
                let is_count = |cell: &str| cell.parse::<u32>().is_ok();
                let meaning = match *field {
                    "stock_drums" => "the full drums on hand",
                    "visits" => "the number of visits",
                    _ => "the load",
                };
                let is_weight =
                    |cell: &str| matches!(split_number(cell), (number, unit) if !number.is_empty() && unit.len() <= 3);
                match columns.cells(at).all(if field.ends_with("_lb") || field.ends_with("_kg") {
                    is_weight as fn(&str) -> bool
                } else {
                    is_count
                }) {
                    true => format!("if it is {meaning}, set {}", columns.settings(fields, at)),
                    false => format!("if it is {meaning}, put plain numbers in a column headed {field}"),
                }
            }
            _ if column.title.is_empty() && has_figures => {
                "if it matters, head it payload_lb, payload_kg, return_payload_lb, visits or stock_drums".into()
            }
            _ => continue,
        };
        warnings.push(Diagnostic::new(format!("{label} is not read")).fix(fix));
    }
    warnings
}
