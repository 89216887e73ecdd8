//! The two promises: what a release wrote still opens, and what programs relied on is still there.

mod files;
mod json;
mod library;

use crate::desk::data;

/// A file that 0.1.0 wrote or read.
fn first_release(name: &str) -> String {
    data(&format!("format-1/{name}"))
}

/// A file that 0.2.0 wrote or read. Its outputs are all of the `scenario.toml` beside them.
fn second_release(name: &str) -> String {
    data(&format!("release-0.2.0/{name}"))
}

/// The same for 0.3.0. Its `season.zip` has a log, a lock, an area and a kept plan, and `logged.xlsx` is that season's workbook.
fn third_release(name: &str) -> String {
    data(&format!("release-0.3.0/{name}"))
}
