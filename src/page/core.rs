//! The page: what it answers, and the work that it hands out.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::job::{Job, Update};
use super::reply::{Fault, Measurement, Menus, Outcome, StateView, ZoomedMap};
use super::request::{DOWNLOADS, FIELD_PACK, LICENCES, NEXT_SEASON, Reply, Request, SAVED_SEASON};
use super::samples::SAMPLES;
use super::saving::Snapshot;
use super::state::{PageState, Study};
use super::upload::reload;
use super::wording::{all_in_words, nothing};
use super::{kept, planning, studies};
use crate::error::Result;
use crate::export::{Edition, Subject, Templates, next_season, pack_version};
use crate::input::{FILE_BYTES, stamps};

const MOST_ZOOM: f64 = 64.0;

/// Its host gives it requests, runs its jobs and stores its snapshots.
pub(crate) struct Page {
    templates: Arc<Templates>,
    state: PageState,
}

impl Page {
    /// `opened` is a file to start with.
    pub fn new(templates: Templates, opened: Option<PathBuf>) -> Result<Self> {
        let mut state = PageState::default();
        state.opened = opened;
        reload(&mut state, &templates)?;
        Ok(Self {
            templates: Arc::new(templates),
            state,
        })
    }

    /// False while the request is better left waiting: for news, or for the search to end.
    pub fn is_ready_for(&self, request: &Request) -> bool {
        let state = &self.state;
        match request {
            Request::State { after } => *after != Some(state.revision),
            Request::Act(act) => {
                !act.needs_plan() || state.current().is_some() || state.is_planned()
            }
            Request::Download { name, .. } => {
                [SAVED_SEASON, NEXT_SEASON, LICENCES].contains(name) || state.is_planned()
            }
            Request::Upload(_) | Request::Map { .. } | Request::Measure { .. } => true,
        }
    }

    pub fn answer(&mut self, request: Request) -> Reply {
        let (state, templates) = (&mut self.state, &self.templates);
        state.revision += u64::from(matches!(
            request,
            Request::Act(_) | Request::Upload(_) | Request::Download { .. }
        ));
        let faults = match request {
            Request::State { after } => return Reply::State(Box::new(whole(state, after))),
            Request::Map { zoom } => {
                return self
                    .zoomed_map(zoom.clamp(1.0, MOST_ZOOM))
                    .unwrap_or(Reply::Map(None));
            }
            Request::Measure { spot, from } => return Reply::Measure(self.measure(spot, from)),
            Request::Download { name, team } => return self.download(name, team),
            Request::Act(act) => act.apply(state, templates),
            Request::Upload(upload) => {
                Vec::from_iter(upload.apply(state, templates).err().map(Fault::of_whole))
            }
        };
        Reply::Outcome(Outcome {
            faults,
            version: state.version,
        })
    }

    fn download(&mut self, name: &'static str, team: Option<String>) -> Reply {
        match name {
            LICENCES => Reply::File(crate::LICENCES.into()),
            SAVED_SEASON => {
                self.state.edits_downloaded = self.state.edits;
                let snapshot = self.snapshot();
                Reply::file(|| snapshot.ok_or_else(nothing)?.zipped())
            }
            NEXT_SEASON => {
                let season = self.state.season.clone();
                Reply::file(|| next_season(&season.ok_or_else(nothing)?.scenario))
            }
            _ => {
                let (plan, templates) = (self.state.final_plan(), Arc::clone(&self.templates));
                let mut last_pack = 0;
                if let Ok(plan) = &plan {
                    self.state.note_sent();
                    if let Some(draft) = self.state.draft.as_mut().filter(|_| name == FIELD_PACK) {
                        last_pack = draft.last_pack;
                        draft.last_pack = pack_version(plan, last_pack);
                    }
                }
                Reply::file(move || {
                    let plan = plan?;
                    let mut edition = Edition::new(Subject::Plan(&plan), None, &templates)?
                        .for_team(team.as_deref())?;
                    edition.last_pack = last_pack;
                    edition.file(Path::new(name))
                })
            }
        }
    }

    /// Each job is handed out once. The season's own plan comes first.
    pub fn next_job(&mut self) -> Option<Job<PageState>> {
        let (state, templates) = (&mut self.state, Arc::clone(&self.templates));
        if state.version_searched != state.version {
            return planning::searching(state, templates);
        }
        if state.has_new_kept && (state.current().is_some() || state.is_planned()) {
            return Some(kept::comparing(state, templates));
        }
        state
            .is_planned()
            .then(|| studies::studying(state, templates))?
    }

    pub fn update(&mut self, update: Update<PageState>) {
        self.state.revision += 1;
        update(&mut self.state);
    }

    /// It changes whenever a snapshot would.
    pub fn edition(&self) -> [u64; 2] {
        [self.state.seasons_opened, self.state.edits]
    }

    #[cfg(feature = "browser")]
    pub fn revision(&self) -> u64 {
        self.state.revision
    }

    pub fn snapshot(&self) -> Option<Snapshot> {
        Some(Snapshot {
            season: self.state.seasons_opened,
            is_edited: self.state.is_edited,
            name: self.state.season.as_ref()?.scenario.name().into(),
            lineage: self.state.lineage.clone(),
            draft: self.state.draft_as_shown()?,
            kept: self.state.kept.clone(),
        })
    }

    /// If a snapshot could not be stored, the page says so until one is.
    pub fn note_stored(&mut self, stored: Result<()>) {
        let unsaved = stored.err().map(|error| {
            format!(
                "Your edits are not being saved on this computer, so use Save. {}",
                all_in_words(error)
            )
        });
        if self.state.unsaved != unsaved {
            self.update(Box::new(|state| state.unsaved = unsaved));
        }
    }

    fn zoomed_map(&self, zoom: f64) -> Option<Reply> {
        let frame = self.state.frame.clone()?;
        let plan = Arc::clone(&self.state.planned.as_ref()?.plan);
        let (study, templates) = (self.state.study.clone(), Arc::clone(&self.templates));
        Some(Reply::Later(Box::new(move || {
            let subject = study
                .as_ref()
                .and_then(Study::preview)
                .unwrap_or(Subject::Plan(&plan));
            let edition = Edition::new(subject, None, &templates).ok();
            let svg = edition.and_then(|edition| edition.live_map(&frame, zoom).ok());
            Reply::Map(svg.map(|svg| ZoomedMap { svg }))
        })))
    }

    fn measure(&self, spot: [f64; 2], from: Option<[f64; 2]>) -> Option<Measurement> {
        let frame = self.state.frame.as_ref()?;
        let units = self.state.season.as_ref()?.scenario.settings.units;
        let position = frame.position(spot);
        let text = match from.map(|from| frame.position(from)) {
            Some(from) => format!(
                "{}, on a true course of {:03.0}°",
                units.distance(from.distance_to(position)),
                from.courses_to(position).0
            ),
            None => position.to_string(),
        };
        Some(Measurement { text })
    }
}

/// With the parts that have changed since the revision that the page `has`.
fn whole(state: &PageState, has: Option<u64>) -> StateView {
    let [can_undo, can_redo] = state.can_step();
    StateView {
        revision: state.revision,
        version: state.version,
        seasons_opened: state.seasons_opened,
        parts: state.parts.changed_since(has),
        planned_version: state.planned.as_ref().map(|planned| planned.version),
        is_searching: !state.is_planned(),
        is_stopping: state.stop.load(Ordering::Relaxed),
        is_at_risk: state.unsaved.is_some()
            && state.is_edited
            && state.edits != state.edits_downloaded,
        progress: state.progress.clone(),
        alerts: state
            .failure
            .iter()
            .chain(&state.study_failure)
            .chain(&state.unsaved)
            .cloned()
            .collect(),
        can_undo,
        can_redo,
        input_changed: stamps(&state.inputs.0) != state.inputs.1,
        menus: Menus {
            samples: SAMPLES.map(|sample| [sample.label, sample.about]).into(),
            downloads: DOWNLOADS
                .into_iter()
                .filter(|(_, words)| !words.is_empty())
                .collect(),
            version: env!("CARGO_PKG_VERSION"),
            most_bytes: FILE_BYTES,
        },
    }
}
