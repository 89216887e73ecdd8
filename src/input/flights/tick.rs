//! Whether a cell says yes: only a tick, or a cell that is wholly a date, does.

use crate::error::{Diagnostic, quoted};
use crate::input::table::Cell;
use crate::input::value::date::WrittenDate;

const TICKS: [&str; 14] = [
    "x", "y", "yes", "true", "1", "done", "flown", "ok", "✓", "✔", "☑", "✅", "√", "☒",
];
const NOT_TICKS: [&str; 6] = ["n", "no", "false", "0", "☐", "not yet"];
/// Words under Status, beside those above.
const DONE: [&str; 4] = ["complete", "completed", "flew", "arrived"];
const NOT_DONE: [&str; 8] = [
    "cancelled",
    "canceled",
    "planned",
    "scheduled",
    "postponed",
    "pending",
    "not flown",
    "to do",
];

/// Whether the cell says yes.
pub(super) fn is_ticked(cell: Option<&Cell>) -> Result<bool, Diagnostic> {
    let Some(cell) = cell else { return Ok(false) };
    let text = cell.text.trim_end_matches('\u{fe0f}');
    let lower = &*text.to_lowercase();
    if NOT_TICKS.contains(&lower) || NOT_DONE.contains(&lower) {
        return Ok(false);
    }
    if TICKS.contains(&lower) || DONE.contains(&lower) || WrittenDate::of(cell).is_some() {
        return Ok(true);
    }
    Err(
        Diagnostic::new(format!("{} is neither a tick nor a date", quoted(text))).fix(
            "write only x, yes or the date, or leave the cell blank. Put remarks in another column",
        ),
    )
}
