//! A season in one zip: what the page saves, or a field pack. docs/page.md lists its files.

use std::io::Cursor;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::format::Archive;
use crate::error::{Diagnostic, Result, for_shell};
use crate::model::{Attachments, HeldFile, Scenario};
use crate::units::Units;

pub(crate) const SCENARIO: &str = "scenario.toml";
pub(crate) const LOG: &str = "log.csv";
pub(crate) const LOCKS: &str = "locks.csv";
pub(crate) const PLAN: &str = "plan.csv";
pub(crate) const PACK: &str = "pack.toml";
pub(crate) const WITHIN: &str = "within";
pub(crate) const AVOID: &str = "avoid";

/// What a field pack was planned with, beside its scenario.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub(crate) struct PackSettings {
    /// The candidates that are in use, and the caches and stations that are not.
    pub with: Vec<String>,
    pub without: Vec<String>,
    /// Where they are not the scenario's own.
    pub units: Option<String>,
    /// The table whose Lock ticks count.
    pub lock: Option<String>,
    /// The table that is the current plan, and the first day that is left.
    pub plan: Option<String>,
    pub today: Option<jiff::civil::Date>,
    /// A pack that is older than this file has these only as the flags of a command in its README.
    #[serde(skip)]
    pub command: String,
}

impl PackSettings {
    fn read(file: &HeldFile) -> Result<Self> {
        toml::from_str(&super::text_of(file)?).map_err(|cause| {
            let fault = Diagnostic::new(format!(
                "the pack's settings are damaged: {}",
                cause.message()
            ));
            fault.in_file(&file.path).fix("open an earlier copy").into()
        })
    }

    fn has_flag(&self, flag: &str) -> bool {
        self.command.contains(&format!(" --{flag} "))
    }
}

/// The files of one season.
#[derive(Clone, Debug, Default)]
pub(crate) struct Saved {
    /// Each path starts with `folder`.
    pub files: Vec<HeldFile>,
    pub folder: PathBuf,
    pack: PackSettings,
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
        let mut saved = Self {
            files,
            folder: zip.path.join(folder),
            pack: PackSettings {
                command,
                ..PackSettings::default()
            },
        };
        if let Some(file) = saved.file(PACK) {
            saved.pack = PackSettings::read(file)?;
        }
        Ok(Some(saved))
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
            pack: PackSettings::default(),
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
        let pack = &self.pack;
        let mut scenario = scenario.opening(|site, is_open| {
            let names = |flag: &str, list: &[String]| {
                list.contains(&site.name)
                    || pack.has_flag(&format!("{flag}={}", for_shell(&site.name)))
            };
            names("with", &pack.with) || (is_open && !names("without", &pack.without))
        });
        let is_chosen = |units: &Units| {
            pack.units.as_deref() == Some(units.word())
                || pack.has_flag(&format!("units {}", units.word()))
        };
        if let Some(units) = Units::ALL.into_iter().find(is_chosen) {
            scenario = scenario.changing(|settings| settings.units = units);
        }
        let locks = match &pack.lock {
            Some(table) => table,
            None if pack.has_flag("lock days.csv") => "days.csv",
            None => LOCKS,
        };
        scenario.today = pack.today;
        scenario.attachments = Attachments {
            log: self.file(LOG).into_iter().cloned().collect(),
            plan: self.file(pack.plan.as_deref().unwrap_or(PLAN)).cloned(),
            locks: self.file(locks).cloned(),
            within: self.under(WITHIN),
            avoid: self.under(AVOID),
        };
        scenario
    }
}
