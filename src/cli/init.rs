//! `init`: a scenario and a site list that run as they are.

use std::path::Path;

use super::terminal;
use crate::error::{Diagnostic, Error, Result};
use crate::export::{make_folder, write_files};
use crate::input::STARTERS;

pub(super) fn run(folder: &Path, aircraft: &str) -> Result<()> {
    let starter = STARTERS
        .iter()
        .find(|starter| starter.word == aircraft)
        .unwrap_or(&STARTERS[0]);
    let folder = folder.strip_prefix(".").unwrap_or(folder);
    let files = [
        ("scenario.toml", starter.scenario()),
        ("sites.csv", starter.sites.into()),
    ]
    .map(|(name, text)| (folder.join(name), text.into_bytes()));
    let in_the_way = files
        .iter()
        .filter(|(path, _)| path.symlink_metadata().is_ok())
        .map(|(path, _)| {
            Diagnostic::new("the file already exists")
                .in_file(path)
                .fix("name an empty folder, like `fuelcache init my-season`")
        });
    Error::unless_empty(in_the_way.collect())?;
    make_folder(folder)?;
    write_files(&files, &[])?;
    let next = format!(
        "Put in your own aircraft and sites, then run: fuelcache plan {}",
        files[0].0.display()
    );
    terminal::print_result(&[], "", &files)?;
    terminal::print_result(&[], &next, &[])
}
