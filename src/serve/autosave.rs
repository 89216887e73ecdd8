//! Saves each edit in the user's own data folder.
//!
//! A running copy writes only files that it named itself, so two never overwrite each other. None is ever deleted.

use std::path::PathBuf;
use std::time::{SystemTime, UNIX_EPOCH};

use crate::error::{Diagnostic, Result};
use crate::export::{make_folder, write_files};
use crate::input::open_saved;
use crate::input::saved::SCENARIO;
use crate::page::{EarlierSeason, Snapshot};
use crate::random::random_name;

/// The start page offers this many.
const MOST_OFFERED: usize = 8;

fn folder() -> Option<PathBuf> {
    Some(dirs::data_local_dir()?.join("fuelcache").join("seasons"))
}

/// The newest first. One that cannot be read is not offered.
pub(super) fn earlier_seasons() -> Vec<EarlierSeason> {
    let entries = folder()
        .and_then(|folder| std::fs::read_dir(folder).ok())
        .into_iter()
        .flatten()
        .flatten();
    let mut files: Vec<(SystemTime, PathBuf)> = entries
        .filter_map(|entry| Some((entry.metadata().ok()?.modified().ok()?, entry.path())))
        .collect();
    files.sort_unstable();
    let describe = |(time, path): (SystemTime, PathBuf)| {
        let text = crate::input::text_of(open_saved(&path).ok()??.file(SCENARIO)?).ok()?;
        let name = text
            .parse::<toml::Table>()
            .ok()?
            .get("name")
            .and_then(toml::Value::as_str)
            .unwrap_or("A season")
            .to_owned();
        Some(EarlierSeason {
            path,
            name,
            seconds: time.duration_since(UNIX_EPOCH).ok()?.as_secs(),
        })
    };
    files
        .into_iter()
        .rev()
        .filter_map(describe)
        .take(MOST_OFFERED)
        .collect()
}

/// The file of one season of this copy, and how many edits it holds.
#[derive(Default)]
pub(super) struct Autosave {
    season: u64,
    file: Option<PathBuf>,
    pub edits: u64,
}

impl Autosave {
    /// Each season that is opened gets a file of its own.
    pub fn write(&mut self, snapshot: &Snapshot) -> Result<()> {
        self.edits = snapshot.edits;
        let (season, bytes) = (snapshot.season, snapshot.zipped()?);
        let folder = folder().ok_or_else(|| Diagnostic::new("this user has no data folder"))?;
        if std::mem::replace(&mut self.season, season) != season {
            self.file = None;
        }
        let file = match &self.file {
            Some(file) => file.clone(),
            None => self
                .file
                .insert(folder.join(format!("{}.zip", random_name()?)))
                .clone(),
        };
        make_folder(&folder)?;
        write_files(&[(file, bytes)], &[])
    }
}
