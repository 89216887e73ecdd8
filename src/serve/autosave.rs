//! Saves each edit in the user's own data folder.
//!
//! A running copy writes only files that it named itself, so two never overwrite each other. None is ever deleted.

use std::path::PathBuf;
use std::time::{SystemTime, UNIX_EPOCH};

use serde::Serialize;

use crate::error::{Diagnostic, Result};
use crate::export::{make_folder, write_files};
use crate::input::saved::{SCENARIO, Saved};
use crate::input::{hold, text_of};
use crate::page::{Snapshot, Upload};
use crate::random::random_name;

/// Only the newest so many files are read for the start page.
const MOST_LISTED: usize = 200;

/// One file of the store. Its key is its season's lineage, and then a part of its own.
#[derive(Serialize)]
pub(super) struct Stored {
    key: String,
    name: String,
    /// Since 1970.
    seconds: f64,
}

fn folder() -> Option<PathBuf> {
    Some(dirs::data_local_dir()?.join("fuelcache").join("seasons"))
}

/// The newest first.
fn files() -> Vec<(SystemTime, PathBuf)> {
    let entries = folder()
        .and_then(|folder| std::fs::read_dir(folder).ok())
        .into_iter()
        .flatten()
        .flatten();
    let mut files: Vec<_> = entries
        .filter_map(|entry| Some((entry.metadata().ok()?.modified().ok()?, entry.path())))
        .collect();
    files.sort_unstable_by(|a, b| b.cmp(a));
    files
}

fn lineage_of(key: &str) -> &str {
    key.split('-').next().unwrap_or(key)
}

/// One that cannot be read is left out.
pub(super) fn stored_seasons() -> Vec<Stored> {
    let describe = |(time, path): (SystemTime, PathBuf)| {
        let scenario: toml::Table = text_of(Saved::at(&path).ok()??.file(SCENARIO)?)
            .ok()?
            .parse()
            .ok()?;
        Some(Stored {
            key: path.file_stem()?.to_str()?.into(),
            name: scenario
                .get("name")
                .and_then(toml::Value::as_str)
                .unwrap_or("A season")
                .into(),
            seconds: time.duration_since(UNIX_EPOCH).ok()?.as_secs_f64(),
        })
    };
    files()
        .into_iter()
        .take(MOST_LISTED)
        .filter_map(describe)
        .collect()
}

/// The key is looked for among the store's own files, and is never made into a path.
pub(super) fn stored_season(key: &str) -> Option<Upload> {
    let (_, path) = files()
        .into_iter()
        .find(|(_, path)| path.file_stem().is_some_and(|stem| stem == key))?;
    Some(Upload::new(
        lineage_of(key),
        "stored",
        hold(&path).ok()?.bytes.to_vec(),
    ))
}

/// The file of one season of this copy, and the edition of the page that was last looked at.
#[derive(Default)]
pub(super) struct Autosave {
    file: Option<(u64, PathBuf)>,
    pub edition: [u64; 2],
}

impl Autosave {
    /// Each season that is opened gets a file of its own.
    pub fn write(&mut self, snapshot: &Snapshot) -> Result<()> {
        let folder = folder().ok_or_else(|| Diagnostic::new("this user has no data folder"))?;
        let file = match self
            .file
            .take()
            .filter(|&(season, _)| season == snapshot.season)
        {
            Some((_, file)) => file,
            None => {
                let lineage = snapshot
                    .lineage
                    .as_deref()
                    .filter(|lineage| lineage.chars().all(|letter| letter.is_ascii_hexdigit()));
                folder.join(format!(
                    "{}{}.zip",
                    lineage.map_or(String::new(), |lineage| format!("{lineage}-")),
                    random_name()?
                ))
            }
        };
        self.file = Some((snapshot.season, file.clone()));
        make_folder(&folder)?;
        write_files(&[(file, snapshot.zipped()?)], &[])
    }
}
