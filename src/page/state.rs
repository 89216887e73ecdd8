//! All that the page shows. It lives here and not in the browser, so a reload loses nothing.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::draft::{Draft, Season};
use super::form::Shown;
use super::import::Import;
use super::reply::{HeldParts, ImportView, Part, Progress};
use super::saving::{Kept, Opened};
use super::studies::Question;
use super::view;
use super::wording::nothing;
use crate::error::{Diagnostic, Result};
use crate::export::{Frame, Subject, label};
use crate::input::Stamps;
use crate::input::saved::LooseFiles;
use crate::model::HeldFile;
use crate::plan::{Checked, Plan};
use crate::study::Comparison;
use crate::wording::Voice;

const MOST_UNDONE: usize = 200;

/// A result that the map can show in the place of the season's plan.
#[derive(Clone)]
pub(super) enum Study {
    /// With the label of the picked alternative.
    Comparison(Arc<Comparison>, Option<String>),
    Check(Arc<Checked>),
}

impl Study {
    pub fn preview(&self) -> Option<Subject<'_>> {
        match self {
            Self::Comparison(comparison, picked) => Some(Subject::Alternative(
                comparison,
                comparison
                    .ranked()
                    .into_iter()
                    .find(|it| Some(label(it, Voice::Page)) == *picked)?,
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

/// What Undo or Redo brings back.
enum Step {
    Draft(Draft),
    /// Another season, with its kept plans and its lineage.
    Season(Draft, Vec<Kept>, Option<String>),
    /// A kept plan that was discarded, with its place. Its opposite is the name of one to discard.
    Kept(usize, Kept),
    Discard(String),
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
    /// Whether this season has been edited since it was opened, and the count of edits when it was last downloaded.
    pub(super) is_edited: bool,
    pub(super) edits_downloaded: u64,
    /// What the host's store knows this season by, if it came from there.
    pub(super) lineage: Option<String>,
    /// The last version whose search has been handed out.
    pub(super) version_searched: u64,
    /// A study that has been asked for, and not yet handed out.
    pub(super) question: Option<Question>,
    pub(super) draft: Option<Draft>,
    pub(super) season: Option<Season>,
    undo: VecDeque<Step>,
    redo: VecDeque<Step>,
    pub(super) planned: Option<Planned>,
    /// The plan that was shown before this version's.
    pub(super) before: Option<Arc<Plan>>,
    /// Plans whose figures have been shown. An edit that makes one of their seasons gets a plan that is no worse.
    pub(super) offered: Vec<Arc<Plan>>,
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
    /// Why the last study found nothing.
    pub(super) study_failure: Option<String>,
    /// About the files that the season was made from.
    pub(super) file_warnings: Vec<Diagnostic>,
    pub(super) import: Option<Import>,
    /// Site lists that wait for that import to end.
    pub(super) next_imports: VecDeque<Import>,
    /// The files of a dropped folder so far, by their paths.
    pub(super) folder: LooseFiles,
    /// A log that waits for the planner's word.
    pub(super) incoming: Option<HeldFile>,
    /// A scenario that was dropped on the page, and the site lists that have come for it so far.
    pub(super) awaiting: Vec<HeldFile>,
    /// These end the search for this version, and the study.
    pub(super) stop: Arc<AtomicBool>,
    pub(super) study_stop: Arc<AtomicBool>,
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
        std::mem::take(&mut self.stop).store(true, Ordering::Relaxed);
        self.close_study();
        self.before = self
            .planned
            .as_ref()
            .map(|planned| Arc::clone(&planned.plan));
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

    fn remember(&mut self, step: Option<Step>) {
        self.undo.extend(step);
        self.undo
            .drain(..self.undo.len().saturating_sub(MOST_UNDONE));
        self.redo.clear();
    }

    pub(super) fn note_edit(&mut self) {
        self.edits += 1;
        self.is_edited = true;
    }

    pub(super) fn edit(&mut self, draft: Draft) -> Result<()> {
        if self.draft.as_ref() != Some(&draft) {
            let before = self.take(draft)?;
            self.remember(before.map(Step::Draft));
            self.note_edit();
        }
        Ok(())
    }

    pub(super) fn discard(&mut self, name: &str) -> Result<()> {
        if self.kept.iter().any(|kept| kept.name == name) {
            let step = self.go_to(Step::Discard(name.into()))?;
            self.remember(Some(step));
        }
        Ok(())
    }

    /// Another season, on a map of its own. Undo brings the last one back.
    pub(super) fn begin(&mut self, opened: Opened) -> Result<()> {
        let before = self.change_season(opened.draft, opened.kept, None)?;
        self.remember(before);
        self.file_warnings = opened.warnings;
        self.show_season();
        self.set_import(None);
        Ok(())
    }

    /// Returns the step back to the season before.
    fn change_season(
        &mut self,
        draft: Draft,
        kept: Vec<Kept>,
        lineage: Option<String>,
    ) -> Result<Option<Step>> {
        let before = self.take(draft)?;
        self.seasons_opened += 1;
        (self.planned, self.before, self.frame, self.incoming) = (None, None, None, None);
        (self.is_edited, self.has_new_kept) = (false, true);
        self.inputs = Default::default();
        self.file_warnings.clear();
        self.offered.clear();
        self.parts.plan = self.part(None);
        self.parts.kept = self.part(None);
        self.parts.incoming = self.part(None);
        let kept = std::mem::replace(&mut self.kept, kept);
        let lineage = std::mem::replace(&mut self.lineage, lineage);
        Ok(before.map(|draft| Step::Season(draft, kept, lineage)))
    }

    /// With nothing to undo, it does nothing.
    pub(super) fn undo(&mut self) -> Result<()> {
        let later = self
            .undo
            .pop_back()
            .map(|step| self.go_to(step))
            .transpose()?;
        self.redo.extend(later);
        Ok(())
    }

    pub(super) fn redo(&mut self) -> Result<()> {
        let earlier = self
            .redo
            .pop_back()
            .map(|step| self.go_to(step))
            .transpose()?;
        self.undo.extend(earlier);
        Ok(())
    }

    /// Returns the opposite step.
    fn go_to(&mut self, step: Step) -> Result<Step> {
        let opposite = match step {
            Step::Season(draft, kept, lineage) => {
                return Ok(self
                    .change_season(draft, kept, lineage)?
                    .ok_or_else(nothing)?);
            }
            Step::Draft(draft) => Step::Draft(self.take(draft)?.ok_or_else(nothing)?),
            Step::Kept(place, mut kept) => {
                while self.kept.iter().any(|other| other.name == kept.name) {
                    kept.name += " (earlier)";
                }
                let name = kept.name.clone();
                self.kept.insert(place.min(self.kept.len()), kept);
                Step::Discard(name)
            }
            Step::Discard(name) => {
                let place = self
                    .kept
                    .iter()
                    .position(|kept| kept.name == name)
                    .ok_or_else(nothing)?;
                Step::Kept(place, self.kept.remove(place))
            }
        };
        self.has_new_kept |= !matches!(opposite, Step::Draft(_));
        self.note_edit();
        Ok(opposite)
    }

    /// Whether there is anything to undo, and to redo.
    pub(super) fn can_step(&self) -> [bool; 2] {
        [&self.undo, &self.redo].map(|steps| !steps.is_empty())
    }

    /// Ends the search with the best plan so far.
    pub(super) fn stop_search(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
        // A search that was called away is not running, so it will send no last plan.
        if self.version_searched != self.version
            && let Some(planned) = self
                .planned
                .as_mut()
                .filter(|planned| planned.version == self.version)
        {
            planned.is_final = true;
            self.version_searched = self.version;
        }
    }

    /// Ends any study, and closes what it found.
    pub(super) fn close_study(&mut self) {
        std::mem::take(&mut self.study_stop).store(true, Ordering::Relaxed);
        self.study_failure = None;
        self.progress = None;
        self.study = None;
        self.parts.suggestion = self.part(None);
        self.parts.comparison = self.part(None);
        self.parts.preview = self.part(None);
        self.question = None;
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
        self.note_edit();
    }

    pub(super) fn is_planned(&self) -> bool {
        self.draft.is_none()
            || self.failure.is_some()
            || self.current().is_some_and(|planned| planned.is_final)
    }
}
