//! A season in one zip: what the page saves, or a field pack. docs/page.md lists its files.

use std::io::Cursor;
use std::path::PathBuf;

use super::format::Archive;
use crate::error::{Result, for_shell};
use crate::model::{Attachments, HeldFile, Scenario};
use crate::units::Units;

pub(crate) const SCENARIO: &str = "scenario.toml";
pub(crate) const LOG: &str = "log.csv";
pub(crate) const LOCKS: &str = "locks.csv";
pub(crate) const WITHIN: &str = "within";
pub(crate) const AVOID: &str = "avoid";

/// The files of one season.
#[derive(Clone, Debug, Default)]
pub(crate) struct Saved {
    /// Each path starts with `folder`.
    pub files: Vec<HeldFile>,
    pub folder: PathBuf,
    /// A field pack's own command, whose flags are part of its season.
    command: String,
}

/// The folder of the `scenario.toml` that is least deep in a zip.
fn folder_in(bytes: &[u8]) -> Option<String> {
    let zip = zip::ZipArchive::new(Cursor::new(bytes)).ok()?;
    let names = zip
        .file_names()
        .flatten()
        .map(|name| name.replace('\\', "/"));
    let folders = names.filter_map(|name| Some(name.strip_suffix(SCENARIO)?.to_owned()));
    folders
        .filter(|folder| folder.is_empty() || folder.ends_with('/'))
        .min_by_key(|folder| folder.matches('/').count())
}

impl Saved {
    pub fn is_in(bytes: &[u8]) -> bool {
        folder_in(bytes).is_some()
    }

    /// `None` if `zip` holds no scenario.
    pub fn open(zip: &HeldFile) -> Result<Option<Self>> {
        let Some(folder) = folder_in(&zip.bytes) else {
            return Ok(None);
        };
        let mut archive = Archive::open(&zip.bytes)?;
        let mut files = Vec::new();
        for name in archive.ending_in("") {
            let path = name.replace('\\', "/");
            if path.starts_with(&folder) && !path.ends_with('/') {
                files.push(HeldFile::new(zip.path.join(path), archive.read(&name)?));
            }
        }
        let readme = match folder.strip_suffix("inputs/") {
            Some(pack) => archive.text_or_empty(&format!("{pack}README.txt"))?,
            None => String::new(),
        };
        let command = readme
            .lines()
            .find(|line| line.starts_with("  fuelcache "))
            .unwrap_or_default()
            .into();
        Ok(Some(Self {
            files,
            folder: zip.path.join(folder),
            command,
        }))
    }

    /// Files that no zip holds yet.
    pub fn of(files: Vec<HeldFile>) -> Self {
        Self {
            files,
            ..Self::default()
        }
    }

    /// The season that is kept in a folder of this one.
    pub fn inner(&self, folder: &str) -> Self {
        Self {
            files: self.under(folder),
            folder: self.folder.join(folder),
            command: String::new(),
        }
    }

    pub fn file(&self, name: &str) -> Option<&HeldFile> {
        let path = self.folder.join(name);
        self.files.iter().find(|file| file.path == path)
    }

    fn under(&self, folder: &str) -> Vec<HeldFile> {
        let folder = self.folder.join(folder);
        self.files
            .iter()
            .filter(|file| file.path.starts_with(&folder))
            .cloned()
            .collect()
    }

    /// Gives `scenario`, as its own files have it, the rest of the season.
    pub(super) fn complete(&self, scenario: &Scenario) -> Scenario {
        let has = |flag: String| self.command.contains(&format!(" --{flag} "));
        let mut scenario = scenario.opening(|site, is_open| {
            let name = for_shell(&site.name);
            has(format!("with={name}")) || (is_open && !has(format!("without={name}")))
        });
        if let Some(units) = Units::ALL
            .into_iter()
            .find(|units| has(format!("units {}", units.word())))
        {
            scenario = scenario.changing(|settings| settings.units = units);
        }
        let locks = if has("lock days.csv".into()) {
            "days.csv"
        } else {
            LOCKS
        };
        scenario.attachments = Attachments {
            log: self.file(LOG).into_iter().cloned().collect(),
            locks: self.file(locks).cloned(),
            within: self.under(WITHIN),
            avoid: self.under(AVOID),
        };
        scenario
    }
}
