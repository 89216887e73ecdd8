//! `close`: the season as it was flown, and next year's.

use std::path::Path;

use super::flags::Source;
use super::terminal;
use crate::error::{Diagnostic, Result};
use crate::export::{NOTICE, next_season, write_files};
use crate::input::hold;

pub(super) fn run(source: &Source, output: &Path) -> Result<()> {
    if output
        .extension()
        .is_none_or(|ending| !ending.eq_ignore_ascii_case("zip"))
    {
        return Err(Diagnostic::new("a season is saved as a zip")
            .in_file(output)
            .fix("end the name in .zip")
            .into());
    }
    let mut sources = source.flown.clone();
    let mut scenario = source.load(&mut sources)?;
    for path in &source.flown {
        scenario.attachments.log.push(hold(path)?);
    }
    let reporter = scenario.reporter()?;
    scenario.follow_log(reporter)?;
    terminal::warn(&scenario.warnings);
    if scenario.past().is_none() {
        return Err(
            Diagnostic::new("nothing has been logged, so there is no season to close")
                .fix("give the last workbook with --flown")
                .into(),
        );
    }
    let files = [(output.to_owned(), next_season(&scenario)?)];
    write_files(&files, &sources)?;
    terminal::print_result(&[reporter.closing(&scenario)], NOTICE, &files)
}
