//! The state behind a lock, which the requests and the workers share.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde_json::{Value, json};

use super::autosave::{Autosave, Earlier, earlier_seasons};
use super::draft::Draft;
use super::saving::{Opened, save};
use super::state::PageState;
use super::view::{self, DOWNLOADS};
use super::wording::all_in_words;
use super::{cannot_show, nothing};
use crate::error::{Diagnostic, Result};
use crate::export::{Edition, Subject, Templates};
use crate::input::{self, Extras, FileKind, stamps};
use crate::plan::Plan;

/// A request for news is answered after this long even with none, so that a saved input is noticed.
const PATIENCE: Duration = Duration::from_secs(2);
const SAVED_SEASON: &str = "season.zip";

pub(super) struct Workspace {
    pub templates: Templates,
    /// The file that the command line named. It is only ever read.
    opened: Option<PathBuf>,
    pub earlier: Vec<Earlier>,
    state: Mutex<PageState>,
    news: Condvar,
    autosave: Mutex<Autosave>,
}

impl Workspace {
    pub fn new(templates: Templates, opened: Option<PathBuf>) -> Result<Arc<Self>> {
        let workspace = Arc::new(Self {
            templates,
            opened,
            earlier: earlier_seasons(),
            state: Mutex::default(),
            news: Condvar::new(),
            autosave: Mutex::default(),
        });
        workspace.open()?;
        let worker = Arc::clone(&workspace);
        std::thread::spawn(move || worker.work());
        Ok(workspace)
    }

    /// Reads the file that the command line named, if it named one. A site list that cannot be planned as it is goes to the import.
    pub fn open(&self) -> Result<()> {
        let Some(path) = &self.opened else {
            return Ok(());
        };
        let mut sources = vec![path.clone()];
        let opened = match input::open_saved(path)? {
            Some(saved) => Opened::from_saved(&saved),
            None => input::load(path, &Extras::default(), &mut sources)
                .and_then(|scenario| Opened::of(&scenario, input::read_text(path).ok().as_deref())),
        };
        match (opened, input::hold(path)) {
            (Err(_), Ok(file)) if FileKind::of(&file) == FileKind::SiteList => {
                self.start_import(file, false)
            }
            (opened, _) => self.change(|state| {
                state.begin(opened?)?;
                state.inputs = (sources.clone(), stamps(&sources));
                Ok(())
            }),
        }
    }

    pub fn lock(&self) -> MutexGuard<'_, PageState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn change<T>(&self, change: impl FnOnce(&mut PageState) -> T) -> T {
        let mut state = self.lock();
        state.revision += 1;
        self.news.notify_all();
        change(&mut state)
    }

    pub fn wait_until(&self, is_ready: impl Fn(&PageState) -> bool) -> MutexGuard<'_, PageState> {
        self.news
            .wait_while(self.lock(), |state| !is_ready(state))
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// The season as it stands and its plan, once the search for that has ended.
    pub fn planned(&self) -> Result<(Draft, Arc<Plan>)> {
        let state = self.wait_until(PageState::is_planned);
        let planned = state
            .current()
            .ok_or_else(|| Diagnostic::new("the season has no plan"))?;
        Ok((state.draft()?, Arc::clone(&planned.plan)))
    }

    /// Waits for a revision after the one that the page `has`.
    pub fn state(&self, has: Option<u64>) -> Value {
        let waited = self
            .news
            .wait_timeout_while(self.lock(), PATIENCE, |state| Some(state.revision) == has);
        view::whole(
            &waited.unwrap_or_else(PoisonError::into_inner).0,
            has,
            &self.earlier,
        )
    }

    /// Saves any edit that is not saved yet. If that fails, the page says so until it next works.
    pub fn save_edits(&self) {
        let mut autosave = self.autosave.lock().unwrap_or_else(PoisonError::into_inner);
        let state = self.lock();
        let Some(draft) = state
            .draft
            .clone()
            .filter(|_| state.edits != autosave.edits)
        else {
            return;
        };
        autosave.edits = state.edits;
        let (season, kept) = (state.seasons_opened, state.kept.clone());
        drop(state);
        let failure = save(&draft, &kept)
            .and_then(|bytes| autosave.write(season, bytes))
            .err();
        let unsaved = failure.map(|error| {
            format!(
                "Your edits are not being saved on this computer, so use Save. {}",
                all_in_words(error)
            )
        });
        if self.lock().unsaved != unsaved {
            self.change(|state| state.unsaved = unsaved);
        }
    }

    /// A file's name and contents. `None` if no download has that name.
    pub fn download(&self, wanted: &str) -> Option<Result<(&'static str, Vec<u8>)>> {
        let name = DOWNLOADS
            .iter()
            .map(|download| download.0)
            .chain([SAVED_SEASON])
            .find(|&name| name == wanted)?;
        let made = if name == SAVED_SEASON {
            let state = self.lock();
            state.draft().and_then(|draft| save(&draft, &state.kept))
        } else {
            self.planned().and_then(|(_, plan)| {
                Edition::new(Subject::Plan(&plan), None, &self.templates)?.file(Path::new(name))
            })
        };
        Some(made.map(|bytes| (name, bytes)))
    }

    /// What the map shows, laid out again for `zoom`.
    pub fn zoomed_map(&self, zoom: f64) -> Result<Value> {
        let state = self.lock();
        let (frame, plan) = state
            .frame
            .clone()
            .zip(
                state
                    .planned
                    .as_ref()
                    .map(|planned| Arc::clone(&planned.plan)),
            )
            .ok_or_else(nothing)?;
        let study = state.study.clone();
        drop(state);
        let subject = study
            .as_ref()
            .and_then(|study| study.preview())
            .unwrap_or(Subject::Plan(&plan));
        Ok(
            json!({ "svg": Edition::new(subject, None, &self.templates)?.live_map(&frame, zoom).map_err(cannot_show)? }),
        )
    }

    /// The position of a spot on the map, or with a start for the ruler, the distance and the course to it.
    pub fn measure(&self, spot: [f64; 2], from: Option<[f64; 2]>) -> Result<Value> {
        let state = self.lock();
        let (frame, season) = state
            .frame
            .as_ref()
            .zip(state.season.as_ref())
            .ok_or_else(nothing)?;
        let position = frame.position(spot);
        let ruler = from.map(|from| frame.position(from)).map(|from| {
            let distance = season
                .scenario
                .settings
                .units
                .distance(from.distance_to(position));
            format!(
                "{distance}, on a true course of {:03.0}°",
                from.courses_to(position).0
            )
        });
        Ok(json!({ "text": ruler.unwrap_or(position.to_string()) }))
    }
}
