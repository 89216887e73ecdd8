//! The stated limits on what is read. Each is far above real use, and together they cap memory.

use crate::error::Diagnostic;
use crate::units::grouped;

pub(super) const MEGABYTE: u64 = 1_000_000;
pub(crate) const FILE_BYTES: u64 = 64 * MEGABYTE;
pub(super) const SCENARIO_BYTES: u64 = MEGABYTE;
pub(super) const UNZIPPED_BYTES: u64 = 128 * MEGABYTE;
pub(super) const ZIP_ENTRIES: usize = 10_000;
pub(super) const SHAPEFILES: usize = 50;
pub(super) const NESTING: usize = 100;
pub(super) const ROWS: usize = 200_000;
pub(super) const COLUMNS: usize = 1_000;
pub(super) const CELLS: usize = 4_000_000;
/// Excel's own limit.
pub(super) const STYLES: usize = 65_536;
pub(super) const AREA_VERTICES: usize = 100_000;
pub(super) const NAME_CHARACTERS: usize = 200;
pub(super) const NOTE_CHARACTERS: usize = 2_000;

/// A refusal of a file that has more than `limit` of `what`.
pub(super) fn exceeded(limit: usize, what: &str) -> Diagnostic {
    Diagnostic::new(format!(
        "the file is past the limit of {} {what}",
        grouped(limit as f64)
    ))
    .fix("save only what is needed in a new, smaller file")
}
