//! What a file is for, where no flag says.

use std::path::Path;

use super::format::Content;
use super::saved::Saved;
use super::{flights, read_area, sites};
use crate::model::HeldFile;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    SavedSeason,
    Scenario,
    /// A table of flights with ticks or counts, and one with none.
    Log,
    HandPlan,
    Area,
    SiteList,
}

impl FileKind {
    /// A file that cannot be read is a site list, whose reader says what is wrong.
    pub fn of(file: &HeldFile) -> Self {
        if Saved::is_in(&file.bytes) {
            return Self::SavedSeason;
        }
        if is_scenario(&file.path) {
            return Self::Scenario;
        }
        let nameless = HeldFile::new("", file.bytes.clone());
        let content = Content::of(&file.bytes, &nameless.path, None, &mut Vec::new());
        let Ok((_, tables)) = content.and_then(|content| content.into_tables(&mut Vec::new()))
        else {
            return Self::SiteList;
        };
        let of_flights = tables
            .iter()
            .filter(|table| !sites::has_sites(table))
            .filter_map(flights::has_happened)
            .max();
        match of_flights {
            Some(true) => Self::Log,
            Some(false) => Self::HandPlan,
            None if !tables.iter().any(sites::has_sites) && read_area(&nameless).is_ok() => {
                Self::Area
            }
            None => Self::SiteList,
        }
    }
}

/// Notepad adds .txt to whatever it saves.
pub(super) fn is_scenario(path: &Path) -> bool {
    let name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    name.ends_with(".toml") || name.ends_with(".toml.txt")
}
