//! Accounts for the columns: those that are not read, and those that are read on a guess or out of sight.

use super::columns::Columns;
use super::figures::is_weight;
use super::place::Place;
use crate::error::Diagnostic;
use crate::input::header::{Heading, likely_fields};
use crate::input::value::number::split_number;
use crate::keys::STOCK_DRUMS;

/// The columns with something in them that no field is read from.
pub(super) fn unread(columns: &Columns, used: &[usize]) -> Vec<usize> {
    (0..columns.all.len())
        .filter(|at| !used.contains(at) && columns.cells(*at).next().is_some())
        .collect()
}

pub(super) fn warnings(columns: &Columns, place: &Place, used: &[usize]) -> Vec<Diagnostic> {
    let Columns { table, options, .. } = columns;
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
        let setting = columns.tried(&pairs);
        warnings.push(warning.fix(setting.map_or(
            "if that is right, head them lat and lon".into(),
            |setting| format!("if that is right, say so with {setting}"),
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
            (Some(Heading::Coordinate { .. } | Heading::Grid(..) | Heading::GroundTime(_) | Heading::Priority), _) => continue,
(_, fields @ [_, ..]) => advice(columns, at, fields),
_ if column.title.is_empty() && has_figures => {
                "if it matters, head it payload_lb, payload_kg, return_payload_lb, visits or stock_drums".into()
            }
            _ => continue,
        };
        warnings.push(Diagnostic::new(format!("{label} is not read")).fix(fix));
    }
    warnings
}

/// For a column that looks meant for one of `fields`.
fn advice(columns: &Columns, column: usize, fields: &[&str]) -> String {
    let (meaning, holds): (&str, fn(&str) -> bool) = match fields[0] {
        "role" => ("the roles", |_| true),
        "stock_drums" => ("the full drums on hand", |cell| cell.parse::<u32>().is_ok()),
        "visits" => ("the number of visits", |cell| cell.parse::<u32>().is_ok()),
        _ => ("the load", is_weight),
    };
    match columns
        .cells(column)
        .all(holds)
        .then(|| columns.any_tried(fields, column))
        .flatten()
    {
        Some(settings) => format!("if it holds {meaning}, set {settings}"),
        None if fields[0] == "stock_drums" => {
            format!(
                "if it is fuel on hand, count that in full drums, {}",
                columns.options.voice.in_column(&STOCK_DRUMS)
            )
        }
        None => format!(
            "if it holds {meaning}, put plain figures in a column headed {}",
            fields.join(" or ")
        ),
    }
}
