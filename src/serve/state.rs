//! All that the page shows. It lives here and not in the browser, so a reload loses nothing.

use std::collections::{BTreeMap, VecDeque};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::Value;

use super::draft::{Draft, Season};
use super::form::Shown;
use super::import::Import;
use super::kept::Kept;
use super::saving::Opened;
use super::studies::Study;
use super::{nothing, view};
use crate::error::{Diagnostic, Result};
use crate::export::Frame;
use crate::input::Stamps;
use crate::model::HeldFile;
use crate::plan::Plan;

const MOST_UNDONE: usize = 200;

/// The large parts of the page. Each is sent only when it changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Part {
    Season,
    Plan,
    Ground,
    Areas,
    Suggestion,
    Comparison,
    Preview,
    Kept,
    Import,
}

/// A plan of one version of the season.
pub(super) struct Planned {
    pub version: u64,
    pub plan: Arc<Plan>,
    pub fingerprint: String,
    pub is_final: bool,
}

/// What Undo brings back. Only a change of season takes kept plans away.
struct Earlier {
    draft: Draft,
    kept: Option<Vec<Kept>>,
}

#[derive(Default)]
pub(super) struct PageState {
    /// These count every change, the changes to the draft, the edits that are worth saving, and the seasons opened.
    pub revision: u64,
    pub version: u64,
    pub edits: u64,
    pub seasons_opened: u64,
    /// Each with the revision that brought it.
    pub parts: BTreeMap<Part, (u64, Value)>,
    pub draft: Option<Draft>,
    pub season: Option<Season>,
    undo: VecDeque<Earlier>,
    redo: VecDeque<Earlier>,
    pub planned: Option<Planned>,
    pub frame: Option<Frame>,
    pub kept: Vec<Kept>,
    /// Whether the kept plans have yet to be set beside the first of them.
    pub has_new_kept: bool,
    pub study: Option<Study>,
    /// What a study is doing, while one runs.
    pub progress: Option<Value>,
    /// Why this version has no plan, and why it is not saved.
    pub failure: Option<String>,
    pub unsaved: Option<String>,
    /// About the files that the season was made from.
    pub file_warnings: Vec<Diagnostic>,
    pub import: Option<Import>,
    /// A scenario that was dropped on the page, and the site lists that have come for it so far.
    pub awaiting: Vec<HeldFile>,
    /// Ends the work on this version.
    pub stop: Arc<AtomicBool>,
    pub inputs: (Vec<PathBuf>, Stamps),
}

impl PageState {
    pub fn show(&mut self, part: Part, view: Value) {
        self.parts.insert(part, (self.revision, view));
    }

    pub fn draft(&self) -> Result<Draft> {
        Ok(self.draft.clone().ok_or_else(|| {
            Diagnostic::new("no season is open").fix("open a season, or a site list, first")
        })?)
    }

    pub fn units(&self) -> Shown {
        self.season
            .as_ref()
            .map(|season| Shown::of(&season.scenario.settings))
            .unwrap_or_default()
    }

    /// Makes `draft` the season, if it can be read, and returns the one before.
    fn take(&mut self, draft: Draft) -> Result<Option<Draft>> {
        self.season = Some(draft.season()?);
        let before = self.draft.replace(draft);
        self.cancel();
        self.version += 1;
        self.failure = None;
        self.show(Part::Season, view::season(self));
        if before.as_ref().map(|draft| &draft.areas)
            != self.draft.as_ref().map(|draft| &draft.areas)
        {
            self.show(Part::Areas, view::areas(self));
        }
        Ok(before)
    }

    fn remember(&mut self, draft: Option<Draft>, kept: Option<Vec<Kept>>) {
        self.undo.extend(draft.map(|draft| Earlier { draft, kept }));
        self.undo
            .drain(..self.undo.len().saturating_sub(MOST_UNDONE));
        self.redo.clear();
    }

    pub fn edit(&mut self, draft: Draft) -> Result<()> {
        if self.draft.as_ref() != Some(&draft) {
            let before = self.take(draft)?;
            self.remember(before, None);
            self.edits += 1;
        }
        Ok(())
    }

    /// Another season, on a map of its own. Undo brings the last one back.
    pub fn begin(&mut self, opened: Opened) -> Result<()> {
        let before = self.take(opened.draft)?;
        let kept = self.change_season(opened.kept);
        self.remember(before, Some(kept));
        self.file_warnings = opened.warnings;
        self.show(Part::Season, view::season(self));
        self.set_import(None);
        Ok(())
    }

    /// Returns the kept plans of the season before.
    fn change_season(&mut self, kept: Vec<Kept>) -> Vec<Kept> {
        self.seasons_opened += 1;
        self.planned = None;
        self.frame = None;
        self.inputs = Default::default();
        self.file_warnings.clear();
        self.has_new_kept = true;
        self.show(Part::Plan, Value::Null);
        self.show(Part::Kept, Value::Null);
        std::mem::replace(&mut self.kept, kept)
    }

    pub fn undo(&mut self) -> Result<()> {
        let earlier = self.undo.pop_back().ok_or_else(nothing)?;
        let later = self.go_to(earlier)?;
        self.redo.push_back(later);
        Ok(())
    }

    pub fn redo(&mut self) -> Result<()> {
        let later = self.redo.pop_back().ok_or_else(nothing)?;
        let earlier = self.go_to(later)?;
        self.undo.push_back(earlier);
        Ok(())
    }

    fn go_to(&mut self, other: Earlier) -> Result<Earlier> {
        let draft = self.take(other.draft)?.ok_or_else(nothing)?;
        self.edits += 1;
        Ok(Earlier {
            draft,
            kept: other.kept.map(|kept| self.change_season(kept)),
        })
    }

    /// Whether there is anything to undo, and to redo.
    pub fn can_step(&self) -> [bool; 2] {
        [&self.undo, &self.redo].map(|steps| !steps.is_empty())
    }

    /// Ends any search, and closes what a study found.
    pub fn cancel(&mut self) {
        std::mem::take(&mut self.stop).store(true, Ordering::Relaxed);
        self.progress = None;
        self.study = None;
        for part in [Part::Suggestion, Part::Comparison, Part::Preview] {
            self.show(part, Value::Null);
        }
    }

    pub fn set_import(&mut self, import: Option<(Import, Value)>) {
        let (import, view) = import.unzip();
        self.import = import;
        self.show(Part::Import, view.unwrap_or_default());
    }

    /// The plan of the season as it stands, if there is one yet.
    pub fn current(&self) -> Option<&Planned> {
        self.planned
            .as_ref()
            .filter(|planned| planned.version == self.version)
    }

    pub fn is_planned(&self) -> bool {
        self.draft.is_none()
            || self.failure.is_some()
            || self.current().is_some_and(|planned| planned.is_final)
    }
}
