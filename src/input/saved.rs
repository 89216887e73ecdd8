//! A season in one zip, or unzipped: what the page saves, or a field pack. docs/page.md lists its files.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::format::Archive;
use super::limits;
use crate::error::{Diagnostic, Result, for_shell};
use crate::model::{Attachments, HeldFile, Scenario};
use crate::units::Units;

pub(crate) const SCENARIO: &str = "scenario.toml";
pub(crate) const LOG: &str = "log.csv";
pub(crate) const LOCKS: &str = "locks.csv";
pub(crate) const PLAN: &str = "plan.csv";
pub(crate) const PACK: &str = "pack.toml";
pub(crate) const PAGE: &str = "page.toml";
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

/// Files by their paths from some folder, with `/` between the parts.
pub(crate) type LooseFiles = Vec<(String, Vec<u8>)>;

/// What a system leaves in a folder that it has shown.
fn is_litter(path: &str) -> bool {
    path.split('/').any(|part| {
        (part.starts_with('.') && part != ".")
            || ["__macosx", "thumbs.db", "desktop.ini"].contains(&&*part.to_lowercase())
    })
}

/// The folder of the `scenario.toml` that is least deep.
fn folder_among<'a>(paths: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let folders = paths
        .filter(|path| !is_litter(path))
        .filter_map(|path| path.strip_suffix(SCENARIO));
    folders
        .filter(|folder| folder.is_empty() || folder.ends_with('/'))
        .min_by_key(|folder| folder.matches('/').count())
}

/// `None` unless it has a scenario in it, or only another zip. Its files are not unpacked to find that out.
fn unzipped(bytes: &[u8], may_hold_zip: bool) -> Result<Option<LooseFiles>> {
    let Ok(zip) = zip::ZipArchive::new(Cursor::new(bytes)) else {
        return Ok(None);
    };
    let names: Vec<String> = zip
        .file_names()
        .flatten()
        .map(|name| name.replace('\\', "/"))
        .filter(|name| !name.ends_with('/') && !is_litter(name))
        .collect();
    let is_zipped_again =
        may_hold_zip && matches!(&names[..], [only] if only.to_lowercase().ends_with(".zip"));
    if !is_zipped_again && folder_among(names.iter().map(String::as_str)).is_none() {
        return Ok(None);
    }
    let mut archive = Archive::open(bytes)?;
    let mut files = Vec::new();
    for name in archive.ending_in("") {
        let path = name.replace('\\', "/");
        if !path.ends_with('/') && !is_litter(&path) {
            files.push((path, archive.read(&name)?));
        }
    }
    match &files[..] {
        [(_, inner)] if is_zipped_again => unzipped(inner, false),
        _ => Ok(Some(files)),
    }
}

/// The files of `folder` that a saved season may have, by their paths from there.
fn season_files(folder: &Path, within: &str, files: &mut LooseFiles) -> Result<()> {
    const DEEPEST: usize = 4;
    let entries = std::fs::read_dir(folder.join(within))
        .into_iter()
        .flatten()
        .flatten();
    let mut names: Vec<String> = entries
        .map(|entry| format!("{within}{}", entry.file_name().to_string_lossy()))
        .collect();
    names.sort_unstable();
    for name in names.into_iter().filter(|name| !is_litter(name)) {
        let (path, top) = (
            folder.join(&name),
            name.split('/').next().unwrap_or_default(),
        );
        let is_in_own_folder = [WITHIN, AVOID, "kept"].contains(&top);
        if path.is_dir() && is_in_own_folder && name.matches('/').count() < DEEPEST {
            season_files(folder, &format!("{name}/"), files)?;
        } else if path.is_file()
            && (is_in_own_folder
                || [
                    SCENARIO,
                    "sites.csv",
                    LOG,
                    LOCKS,
                    PLAN,
                    PACK,
                    PAGE,
                    "days.csv",
                ]
                .contains(&top))
        {
            files.push((name, super::format::read_bytes(&path, limits::FILE_BYTES)?));
        }
    }
    Ok(())
}

impl Saved {
    pub fn is_in(bytes: &[u8]) -> bool {
        !matches!(unzipped(bytes, true), Ok(None))
    }

    /// A zip under any name, a folder that was unzipped from one, or the scenario in a saved season's folder. `None` for anything else.
    pub fn at(path: &Path) -> Result<Option<Self>> {
        let beside = path
            .parent()
            .filter(|folder| path.ends_with(SCENARIO) && folder.join(PAGE).is_file());
        let own = [path.to_owned(), path.join("inputs")]
            .into_iter()
            .find(|folder| [PAGE, PACK].iter().any(|name| folder.join(name).is_file()));
        if let Some(folder) = own.as_deref().or(beside) {
            let mut files = Vec::new();
            season_files(
                if folder.as_os_str().is_empty() {
                    Path::new(".")
                } else {
                    folder
                },
                "",
                &mut files,
            )?;
            return Self::among(folder, files);
        }
        if !path.is_file() || super::kind::is_scenario(path) {
            return Ok(None);
        }
        Self::open(&super::hold(path)?).map_err(|error| error.in_file(path))
    }

    /// `None` if `zip` holds no scenario.
    pub fn open(zip: &HeldFile) -> Result<Option<Self>> {
        unzipped(&zip.bytes, true)?.map_or(Ok(None), |files| Self::among(&zip.path, files))
    }

    /// Each file has its path from `root`. `None` if none is a scenario.
    pub fn among(root: &Path, files: LooseFiles) -> Result<Option<Self>> {
        let Some(folder) =
            folder_among(files.iter().map(|(path, _)| path.as_str())).map(String::from)
        else {
            return Ok(None);
        };
        let readme = folder.strip_suffix("inputs/").and_then(|pack| {
            files
                .iter()
                .find(|(path, _)| *path == format!("{pack}README.txt"))
        });
        let readme = readme
            .map(|(_, bytes)| String::from_utf8_lossy(bytes))
            .unwrap_or_default();
        let command = readme
            .lines()
            .find(|line| line.starts_with("  fuelcache "))
            .unwrap_or_default()
            .into();
        let own = files
            .into_iter()
            .filter(|(path, _)| path.starts_with(&folder) && !is_litter(path));
        let mut saved = Self {
            files: own
                .map(|(path, bytes)| HeldFile::new(root.join(path), bytes))
                .collect(),
            folder: root.join(&folder),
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
