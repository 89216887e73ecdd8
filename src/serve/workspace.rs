//! All that the page shows. It lives here and not in the browser, so a reload loses nothing.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde_json::{Value, json};

use super::draft::Draft;
use super::import::Import;
use super::samples::SAMPLES;
use crate::error::{Diagnostic, Result};
use crate::export::{Edition, Frame, Subject, Templates, zip};
use crate::geodesy::Position;
use crate::input::{self, Extras, FILE_BYTES, Stamps, stamps};
use crate::model::Scenario;
use crate::plan::Plan;

const MOST_UNDONE: usize = 200;
/// A request for news is answered after this long even with none, so that a saved input is noticed.
const PATIENCE: Duration = Duration::from_secs(2);
/// Each download's file name, and what it is.
const DOWNLOADS: [(&str, &str); 12] = [
    ("map.kmz", "Map for Google Earth"),
    ("field-pack.zip", "Field pack"),
    ("briefing.html", "Briefing"),
    ("workbook.xlsx", "Workbook"),
    ("flights.csv", "Flights as CSV"),
    ("waypoints.gpx", "GPX for a GPS unit"),
    ("user_waypoints.csv", "ForeFlight waypoints"),
    ("map.svg", "Map as SVG"),
    ("map.geojson", "GeoJSON for QGIS"),
    ("plan.json", "JSON"),
    ("map.kml", "Map as KML"),
    ("model.mps", "The paper's model as MPS"),
];

pub(super) struct Workspace {
    pub templates: Templates,
    /// The scenario that the command line named. It is only ever read.
    opened: Option<PathBuf>,
    state: Mutex<PageState>,
    news: Condvar,
}

/// A plan of one version of the season.
pub(super) struct Shown {
    pub version: u64,
    pub plan: Arc<Plan>,
    pub view: Value,
    pub is_final: bool,
    pub revision: u64,
}

/// The map under the plan.
pub(super) struct Ground {
    pub frame: Frame,
    pub svg: String,
    /// The one that brought it.
    pub revision: u64,
}

pub(super) struct Kept {
    pub name: String,
    pub draft: Draft,
    pub plan: Arc<Plan>,
    pub view: Value,
}

#[derive(Default)]
pub(super) struct PageState {
    /// Counts every change, and the edits among them.
    pub revision: u64,
    pub version: u64,
    pub draft: Option<Draft>,
    pub scenario: Option<Scenario>,
    undone: [VecDeque<Draft>; 2],
    pub shown: Option<Shown>,
    pub ground: Option<Ground>,
    pub kept: Vec<Kept>,
    /// Whether the kept plans have yet to be set beside the first of them.
    pub has_new_kept: bool,
    pub suggestion: Value,
    /// What a search for a site is doing, while one runs.
    pub progress: Option<Value>,
    pub failure: Option<String>,
    pub import: Option<(Import, Value)>,
    /// Ends the work on this version.
    pub stop: Arc<AtomicBool>,
    inputs: (Vec<PathBuf>, Stamps),
}

impl PageState {
    fn show(&mut self, draft: Draft) -> Result<Option<Draft>> {
        self.scenario = Some(draft.scenario()?);
        self.cancel();
        (self.version, self.failure) = (self.version + 1, None);
        Ok(self.draft.replace(draft))
    }

    pub fn edit(&mut self, draft: Draft) -> Result<()> {
        if self.draft.as_ref() == Some(&draft) {
            return Ok(());
        }
        let before = self.show(draft)?;
        let [undo, redo] = &mut self.undone;
        undo.extend(before);
        undo.drain(..undo.len().saturating_sub(MOST_UNDONE));
        redo.clear();
        Ok(())
    }

    /// Another season, on a map of its own. Undo brings the last one back.
    pub fn begin(&mut self, draft: Draft) -> Result<()> {
        if self.draft.as_ref() != Some(&draft) {
            self.edit(draft)?;
            (self.ground, self.shown) = (None, None);
        }
        self.import = None;
        Ok(())
    }

    pub fn step(&mut self, is_back: bool) -> Result<()> {
        let Some(draft) = self.undone[usize::from(!is_back)].pop_back() else {
            return Ok(());
        };
        let before = self.show(draft)?;
        self.undone[usize::from(is_back)].extend(before);
        Ok(())
    }

    pub fn cancel(&mut self) {
        std::mem::take(&mut self.stop).store(true, Ordering::Relaxed);
        (self.suggestion, self.progress) = (Value::Null, None);
    }

    pub fn discard(&mut self, kept: usize) {
        if kept < self.kept.len() {
            self.kept.remove(kept);
            self.has_new_kept = true;
        }
    }

    pub fn frame(&self) -> Option<&Frame> {
        self.ground.as_ref().map(|ground| &ground.frame)
    }

    pub fn position(&self, spot: [f64; 2]) -> Option<Position> {
        self.frame()
            .filter(|frame| frame.holds(spot))
            .map(|frame| frame.position(spot))
    }

    pub fn is_planned(&self) -> bool {
        self.draft.is_none()
            || self.failure.is_some()
            || self
                .shown
                .as_ref()
                .is_some_and(|shown| shown.version == self.version && shown.is_final)
    }
}

impl Workspace {
    pub fn new(templates: Templates, opened: Option<PathBuf>) -> Result<Arc<Self>> {
        let workspace = Arc::new(Self {
            templates,
            opened,
            state: Mutex::default(),
            news: Condvar::new(),
        });
        workspace.open(&mut workspace.lock())?;
        let worker = Arc::clone(&workspace);
        std::thread::spawn(move || worker.work());
        Ok(workspace)
    }

    /// Reads the scenario that the command line named, if it named one.
    pub fn open(&self, state: &mut PageState) -> Result<()> {
        let Some(path) = &self.opened else {
            return Ok(());
        };
        let mut sources = Vec::new();
        let scenario = input::load(path, &Extras::default(), &mut sources)?;
        state.inputs = (sources.clone(), stamps(&sources));
        state.edit(Draft::of(&scenario, input::read_text(path).ok().as_deref()))?;
        // The files' own warnings say more than those of the draft made from them.
        state
            .scenario
            .iter_mut()
            .for_each(|own| own.warnings = Arc::clone(&scenario.warnings));
        Ok(())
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
        let shown = state
            .shown
            .as_ref()
            .filter(|shown| shown.version == state.version);
        Ok(state
            .draft
            .clone()
            .zip(shown.map(|shown| Arc::clone(&shown.plan)))
            .ok_or_else(|| Diagnostic::new("there is no plan yet"))?)
    }

    /// Waits for a revision `after` that one. The plan and the ground are left out if the page `has` those revisions.
    pub fn state(&self, after: Option<u64>, has: [Option<u64>; 2]) -> Value {
        let waited = self
            .news
            .wait_timeout_while(self.lock(), PATIENCE, |state| Some(state.revision) == after);
        let state = waited.unwrap_or_else(PoisonError::into_inner).0;
        let (shown, ground) = (state.shown.as_ref(), state.ground.as_ref());
        let season = state.draft.as_ref().zip(state.scenario.as_ref()).map(|(draft, scenario)| {
            let aircraft = |(index, (table, is_on)): (usize, &(toml::Table, bool))| {
                json!({
                    "name": table.get("name").and_then(toml::Value::as_str).unwrap_or("Aircraft"),
                    "on": is_on,
                    "form": draft.form(index),
                })
            };
            json!({
                "name": scenario.name(),
                "sites": draft.rows,
                "fleet": draft.fleet.iter().enumerate().map(aircraft).collect::<Vec<_>>(),
                "warnings": scenario.warnings.iter().map(Diagnostic::in_brief).collect::<Vec<_>>(),
            })
        });
        json!({
            "revision": state.revision,
            "version": state.version,
            "season": season,
            "planned": shown.map(|it| json!({
                "version": it.version,
                "revision": it.revision,
                "view": (Some(it.revision) != has[0]).then_some(&it.view),
            })),
            "ground": ground.map(|Ground { svg, revision, .. }| json!({
                "revision": revision,
                "svg": (Some(*revision) != has[1]).then_some(svg),
            })),
            "is_searching": !state.is_planned(),
            "progress": state.progress,
            "failure": state.failure,
            "suggestion": state.suggestion,
            "can_undo": !state.undone[0].is_empty(),
            "can_redo": !state.undone[1].is_empty(),
            "kept": state.kept.iter().map(|kept| &kept.view).filter(|view| !view.is_null()).collect::<Vec<_>>(),
            "import": state.import.as_ref().map(|(_, view)| view),
            "input_changed": stamps(&state.inputs.0) != state.inputs.1,
            "samples": SAMPLES.map(|sample| sample.0),
            "downloads": DOWNLOADS,
            "most_bytes": FILE_BYTES,
        })
    }

    /// A file's name and contents. `None` if no download has that name.
    pub fn download(&self, wanted: &str) -> Option<Result<(&'static str, Vec<u8>)>> {
        let name = DOWNLOADS
            .iter()
            .map(|download| download.0)
            .chain(["season.zip"])
            .find(|&name| name == wanted)?;
        let made = self.planned().and_then(|(draft, plan)| match name {
            "season.zip" => Ok(zip(&draft.files()?).map_err(|cause| {
                Diagnostic::new(format!("the season cannot be saved: {cause}"))
            })?),
            _ => Edition::new(Subject::Plan(&plan), None, &self.templates)?.file(Path::new(name)),
        });
        Some(made.map(|bytes| (name, bytes)))
    }
}
