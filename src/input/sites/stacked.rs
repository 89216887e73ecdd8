//! Headers of two rows.

use crate::input::header::{Clarity, Heading, heading, unit_in};
use crate::input::table::Row;
use crate::input::value::coordinate::{Axis, Hemisphere, looks_like_coordinate, parse_position};
use crate::input::value::words;

pub(super) fn is_place(heading: Option<Heading>) -> bool {
    matches!(
        heading,
        Some(
            Heading::Coordinate { .. }
                | Heading::Grid(..)
                | Heading::Position(_)
                | Heading::Minutes(_)
                | Heading::Seconds(_)
        )
    )
}

/// "77.5, 166.6", but not the single number "77,5".
pub(super) fn is_position(cell: &str) -> bool {
    !looks_like_coordinate(cell) && parse_position(cell, Axis::Lat).is_ok()
}

fn has_figure(row: &Row) -> bool {
    row.filled()
        .any(|cell| cell.parse::<f64>().is_ok() || looks_like_coordinate(cell) || is_position(cell))
}

/// Headings that each span several columns. A title starts in the first column, and stands alone.
pub(super) fn is_upper_header(row: &Row) -> bool {
    !has_figure(row) && (row.filled().nth(1).is_some() || row.get(0).is_none())
}

/// Units, "deg, min, sec", or the parts of the headings above.
pub(super) fn is_lower_header(header: &Row, row: &Row) -> bool {
    const UNITS: [&str; 14] = [
        "deg", "degrees", "dd", "decimal", "min", "minutes", "sec", "seconds", "lb", "lbs", "kg",
        "m", "ft", "hem",
    ];
    let is_unit = |word: &String| {
        UNITS.contains(&&**word) || unit_in(word).is_some() || Hemisphere::named(word).is_some()
    };
    let own = || {
        (0..row.cells.len()).filter(|&at| row.get(at).is_some_and(|cell| !cell.look.is_merged_down))
    };
    let is_part = |&at: &usize| {
        let (lower, together) = (row.text(at).and_then(heading), stacked(header, row, at).1);
        is_place(lower)
            || (matches!(together, Some(Heading::Load { .. })) && header.get(at).is_none())
    };
    let has_only_units = own()
        .filter_map(|at| row.text(at))
        .all(|cell| words(cell).iter().all(is_unit));
    row.excerpt() != header.excerpt()
        && (has_only_units || (!has_figure(row) && own().any(|at| is_part(&at))))
}

/// A column's title and heading under two rows. A heading in the upper one reaches right, over the blanks beside it.
pub(super) fn stacked(upper: &Row, lower: &Row, column: usize) -> (String, Option<Heading>) {
    let part = lower
        .get(column)
        .filter(|cell| !cell.look.is_merged_down)
        .map(|cell| &*cell.text);
    let has_merges = upper.cells.iter().any(|cell| cell.look.is_merged_across);
    let is_covered = |at: usize| match has_merges {
        true => upper
            .cells
            .get(at)
            .is_some_and(|cell| cell.look.is_merged_across),
        false => {
            upper.get(at).is_none()
                && lower.get(at).is_some()
                && at > 0
                && lower.get(at - 1).is_some()
        }
    };
    let start = (0..=column)
        .rfind(|&at| part.is_none() || !is_covered(at))
        .unwrap_or(column);
    let title = upper
        .text(start)
        .into_iter()
        .chain(part)
        .collect::<Vec<_>>()
        .join(" ");
    let of_part = part
        .and_then(heading)
        .filter(|it| !matches!(it, Heading::Outbound | Heading::Inbound));
    let of_whole = upper
        .text(column)
        .and_then(heading)
        .filter(|&it| !is_place(Some(it)));
    let together = match (heading(&title), of_part) {
        (
            Some(Heading::Coordinate {
                clarity: Clarity::Likely,
                ..
            }),
            Some(_),
        )
        | (Some(Heading::Name(_)), Some(_)) => of_part,
        (Some(Heading::Position(_)), Some(Heading::Coordinate { .. })) => of_part,
        (together, _) => together
            .or(of_part.filter(|it| *it != Heading::Minutes(None) || of_whole.is_none()))
            .or(of_whole),
    };
    (title, together)
}
