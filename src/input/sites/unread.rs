//! Accounts for the columns: those that are not read, and those that are read on a guess or out of sight.

use super::columns::Columns;
use super::figures::is_weight;
use super::place::Place;
use crate::error::Diagnostic;
use crate::input::header::{Heading, likely_fields};
use crate::input::table::{Cell, Source};
use crate::input::value::date::WrittenDate;
use crate::input::value::number::{clock_hours, split_number};
use crate::input::value::words;
use crate::keys::{OPEN_FROM, OPEN_UNTIL, SITE_GROUND_TIME, STAY_DAYS, STOCK_DRUMS};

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
_ if let Some(fields) = fields_of_time(columns, at) => advice(columns, at, fields),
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

/// The fields that a column of dates or times may be meant for, by its cells and its title.
fn fields_of_time(columns: &Columns, column: usize) -> Option<&'static [&'static str]> {
    let title = words(&columns.all[column].title);
    let says = |wanted: &[&str]| title.iter().any(|word| wanted.contains(&word.as_str()));
    let mostly = |test: &dyn Fn(&Cell) -> bool| {
        let cells = || columns.body.iter().filter_map(|row| row.get(column));
        2 * cells().filter(|cell| test(cell)).count() > cells().count()
    };
    let is_date =
        |cell: &Cell| cell.text.parse::<f64>().is_err() && WrittenDate::of(cell).is_some();
    // A GPS unit stamps every waypoint with the time at which it was made.
    if title == ["time"] && matches!(columns.table.source, Source::Features(_)) {
        return None;
    }
    if mostly(&is_date) || says(&["date", "dates", "earliest", "latest", "deadline"]) {
        return Some(match () {
            _ if says(&[
                "earliest", "from", "start", "first", "open", "opens", "after",
            ]) =>
            {
                &[OPEN_FROM.name]
            }
            _ if says(&[
                "latest", "until", "end", "last", "close", "closes", "deadline", "due", "by",
                "before",
            ]) =>
            {
                &[OPEN_UNTIL.name]
            }
            _ => &[OPEN_FROM.name, OPEN_UNTIL.name],
        });
    }
    let has_figures = mostly(&|cell| !split_number(&cell.text).0.is_empty());
    match () {
        _ if has_figures && says(&["days", "nights", "stay", "weeks"]) => Some(&[STAY_DAYS.name]),
        _ if mostly(&|cell| clock_hours(cell).is_some())
            || (has_figures && says(&["time", "hours", "hrs", "duration"])) =>
        {
            Some(&[SITE_GROUND_TIME.name, "ground_time_min"])
        }
        _ => None,
    }
}

/// For a column that looks meant for one of `fields`.
fn advice(columns: &Columns, column: usize, fields: &[&str]) -> String {
    let (meaning, holds): (&str, fn(&str) -> bool) = match fields[0] {
        "role" => ("the roles", |_| true),
        "open_from" if fields.len() > 1 => ("the first or the last day for a landing", |_| true),
        "open_from" => ("the first day for a landing", |_| true),
        "open_until" => ("the last day for a landing", |_| true),
        "stay_days" => ("the days of a camp's stay", |cell| {
            cell.parse::<u32>().is_ok()
        }),
        "ground_time_h" => ("the time on the ground", |_| true),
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
        Some(settings) if fields[0] == OPEN_FROM.name => format!(
            "if it holds {meaning}, set {settings}; a date on which drums arrive is a delivery"
        ),
        Some(settings) => format!("if it holds {meaning}, set {settings}"),
        None if fields[0] == "stock_drums" => {
            format!(
                "if it is fuel on hand, count that in full drums, {}",
                columns.options.voice.in_column(&STOCK_DRUMS)
            )
        }
        None => format!(
            "if it holds {meaning}, put plain figures or dates in a column headed {}",
            fields.join(" or ")
        ),
    }
}
