//! A site list as it was read.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use super::roles::Evidence;
use crate::error::{Diagnostic, quoted};
use crate::geodesy::Crs;
use crate::keys::VISITS;
use crate::model::{Role, Site, name_key};
use crate::wording::Wording;

/// A site as it was read. Its `site.role` means nothing until a scenario settles it.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub site: Site,
    pub role: Option<Role>,
    /// The keys of the figures that its row fills in, even with their defaults.
    pub given: Vec<&'static str>,
    pub(in crate::input) evidence: Evidence,
    /// Its pin is not ticked in Google Earth.
    pub(in crate::input) is_switched_off: bool,
    pub(in crate::input) file: Arc<Path>,
    pub(in crate::input) place: String,
}

impl Entry {
    /// Points `diagnostic` at the entry's row.
    pub(in crate::input) fn about(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.in_file(&self.file).at(&*self.place)
    }

    /// The number of its line, row or feature.
    pub fn row(&self) -> Option<usize> {
        self.about(Diagnostic::default()).row()
    }

    pub(in crate::input) fn whereabouts(&self) -> String {
        format!("{}, {}", self.file.display(), self.place)
    }
}

#[derive(Debug, Default)]
pub(crate) struct SiteList {
    pub entries: Vec<Entry>,
    /// Such as `XLSX, sheet "Sites"`.
    pub read_as: String,
    /// Each field that was read, and the labels of its columns.
    pub columns: Vec<(&'static str, Vec<String>)>,
    /// The labels of the other columns.
    pub unread: Vec<String>,
    /// The words in its column of roles that name none.
    pub unknown_roles: Vec<String>,
    pub warnings: Vec<Diagnostic>,
    pub(super) crs: Option<Crs>,
    /// The settings that would make the whole list west, south, and both, where no cell has a sign or letter.
    pub(super) flips: [Option<String>; 3],
}

pub(in crate::input) fn duplicate_names(entries: &[Entry]) -> Vec<Diagnostic> {
    let mut first_called = HashMap::new();
    let repeated = entries.iter().filter_map(|entry| {
        let first: &Entry = first_called
            .entry(name_key(&entry.site.name))
            .or_insert(entry);
        (!std::ptr::eq(first, entry)).then(|| {
            let said = format!("the name {} is already used", quoted(&entry.site.name));
            let message = Wording::either(format!("{said}, at {}", first.whereabouts()), said);
            entry.about(Diagnostic::new(message).fix(Wording::by(|voice| {
                format!(
                    "rename one; for repeat visits, keep one row and give their number {}",
                    voice.in_column(&VISITS)
                )
            })))
        })
    });
    repeated.collect()
}
