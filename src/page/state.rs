//! All that the page shows. It lives here and not in the browser, so a reload loses nothing.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::draft::{Draft, Season};
use super::form::Shown;
use super::import::Import;
use super::job::Job;
use super::reply::{HeldParts, ImportView, Part, Progress};
use super::saving::{Kept, Opened};
use super::view;
use super::wording::nothing;
use crate::error::{Diagnostic, Result};
use crate::export::{Frame, Subject};
use crate::input::Stamps;
use crate::model::HeldFile;
use crate::plan::{Checked, Plan};
use crate::study::Comparison;

const MOST_UNDONE: usize = 200;

/// A season that was edited before this copy started.
pub(crate) struct EarlierSeason {
    pub path: PathBuf,
    pub name: String,
    /// Since 1970.
    pub seconds: u64,
}

/// A result that the map can show in the place of the season's plan.
#[derive(Clone)]
pub(super) enum Study {
    /// With the place of the picked alternative in the ranking.
    Comparison(Arc<Comparison>, Option<usize>),
    Check(Arc<Checked>),
}

impl Study {
    pub fn preview(&self) -> Option<Subject<'_>> {
        match self {
            Self::Comparison(comparison, picked) => Some(Subject::Alternative(
                comparison,
                comparison.ranked().get((*picked)?)?,
            )),
            Self::Check(checked) => Some(Subject::Check(checked)),
        }
    }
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
pub(crate) struct PageState {
    /// These count every change, the changes to the draft, the edits that are worth saving, and the seasons opened.
    pub(super) revision: u64,
    pub(super) version: u64,
    pub(super) edits: u64,
    pub(super) seasons_opened: u64,
    pub(super) parts: HeldParts,
    /// The file that the command line named. It is only ever read.
    pub(super) opened: Option<PathBuf>,
    pub(super) earlier: Vec<EarlierSeason>,
    /// The last version whose search has been handed out.
    pub(super) version_searched: u64,
    /// A study that has been asked for, and not yet handed out.
    pub(super) waiting_study: Option<Job<Self>>,
    pub(super) draft: Option<Draft>,
    pub(super) season: Option<Season>,
    undo: VecDeque<Earlier>,
    redo: VecDeque<Earlier>,
    pub(super) planned: Option<Planned>,
    pub(super) frame: Option<Frame>,
    pub(super) kept: Vec<Kept>,
    /// Whether the kept plans have yet to be set beside the first of them.
    pub(super) has_new_kept: bool,
    pub(super) study: Option<Study>,
    /// What a study is doing, while one runs.
    pub(super) progress: Option<Progress>,
    /// Why this version has no plan, and why it is not saved.
    pub(super) failure: Option<String>,
    pub(super) unsaved: Option<String>,
    /// About the files that the season was made from.
    pub(super) file_warnings: Vec<Diagnostic>,
    pub(super) import: Option<Import>,
    /// A log that waits for the planner's word.
    pub(super) incoming: Option<HeldFile>,
    /// A scenario that was dropped on the page, and the site lists that have come for it so far.
    pub(super) awaiting: Vec<HeldFile>,
    /// Ends the work on this version.
    pub(super) stop: Arc<AtomicBool>,
    pub(super) inputs: (Vec<PathBuf>, Stamps),
}

impl PageState {
    /// A part as of this revision.
    pub(super) fn part<T>(&self, view: T) -> Part<T> {
        Part::new(self.revision, view)
    }

    pub(super) fn show_season(&mut self) {
        let open = self.draft.as_ref().zip(self.season.as_ref());
        self.parts.season =
            self.part(open.map(|(draft, season)| view::season(draft, season, &self.file_warnings)));
    }

    pub(super) fn show_areas(&mut self) {
        let drawn = self.draft.as_ref().zip(self.frame.as_ref());
        self.parts.areas =
            self.part(drawn.map_or(Vec::new(), |(draft, frame)| view::areas(draft, frame)));
    }

    pub(super) fn draft(&self) -> Result<Draft> {
        Ok(self.draft.clone().ok_or_else(|| {
            Diagnostic::new("no season is open").fix("open a season, or a site list, first")
        })?)
    }

    pub(super) fn units(&self) -> Shown {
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
        self.show_season();
        if before.as_ref().map(|draft| &draft.areas)
            != self.draft.as_ref().map(|draft| &draft.areas)
        {
            self.show_areas();
        }
        Ok(before)
    }

    fn remember(&mut self, draft: Option<Draft>, kept: Option<Vec<Kept>>) {
        self.undo.extend(draft.map(|draft| Earlier { draft, kept }));
        self.undo
            .drain(..self.undo.len().saturating_sub(MOST_UNDONE));
        self.redo.clear();
    }

    pub(super) fn edit(&mut self, draft: Draft) -> Result<()> {
        if self.draft.as_ref() != Some(&draft) {
            let before = self.take(draft)?;
            self.remember(before, None);
            self.edits += 1;
        }
        Ok(())
    }

    /// Another season, on a map of its own. Undo brings the last one back.
    pub(super) fn begin(&mut self, opened: Opened) -> Result<()> {
        let before = self.take(opened.draft)?;
        let kept = self.change_season(opened.kept);
        self.remember(before, Some(kept));
        self.file_warnings = opened.warnings;
        self.show_season();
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
        self.parts.plan = self.part(None);
        self.parts.kept = self.part(None);
        self.incoming = None;
        self.parts.incoming = self.part(None);
        std::mem::replace(&mut self.kept, kept)
    }

    pub(super) fn undo(&mut self) -> Result<()> {
        let earlier = self.undo.pop_back().ok_or_else(nothing)?;
        let later = self.go_to(earlier)?;
        self.redo.push_back(later);
        Ok(())
    }

    pub(super) fn redo(&mut self) -> Result<()> {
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
    pub(super) fn can_step(&self) -> [bool; 2] {
        [&self.undo, &self.redo].map(|steps| !steps.is_empty())
    }

    /// Ends any search, and closes what a study found.
    pub(super) fn cancel(&mut self) {
        std::mem::take(&mut self.stop).store(true, Ordering::Relaxed);
        self.progress = None;
        self.study = None;
        self.parts.suggestion = self.part(None);
        self.parts.comparison = self.part(None);
        self.parts.preview = self.part(None);
        self.waiting_study = None;
    }

    pub(super) fn set_import(&mut self, import: Option<(Import, ImportView)>) {
        let (import, view) = import.unzip();
        self.import = import;
        self.parts.import = self.part(view);
    }

    /// The plan of the season as it stands, if there is one yet.
    pub(super) fn current(&self) -> Option<&Planned> {
        self.planned
            .as_ref()
            .filter(|planned| planned.version == self.version)
    }

    /// The season's plan, once the search for it has ended.
    pub(super) fn final_plan(&self) -> Result<Arc<Plan>> {
        let planned = self
            .current()
            .filter(|planned| planned.is_final && self.failure.is_none());
        let planned = planned.ok_or_else(|| Diagnostic::new("the season has no plan"))?;
        Ok(Arc::clone(&planned.plan))
    }

    /// The draft, with the plan that is shown as its current plan.
    pub(super) fn draft_as_shown(&self) -> Option<Draft> {
        let mut draft = self.draft.clone()?;
        if let Some(planned) = self.current().filter(|_| self.failure.is_none()) {
            draft.adopt(&planned.plan, &planned.fingerprint);
            draft.is_fresh = false;
        }
        Some(draft)
    }

    /// From now on, later plans keep to the one that is shown.
    pub(super) fn note_sent(&mut self) {
        self.draft = self.draft_as_shown().map(|draft| Draft {
            is_sent: true,
            ..draft
        });
        self.edits += 1;
    }

    pub(super) fn is_planned(&self) -> bool {
        self.draft.is_none()
            || self.failure.is_some()
            || self.current().is_some_and(|planned| planned.is_final)
    }
}
