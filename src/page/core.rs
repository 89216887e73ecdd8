//! Every request that the page can make, and its reply.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::action::Act;
use super::job::{Job, Update};
use super::reply::{EarlierView, Measurement, Menus, Outcome, StateView, ZoomedMap};
use super::samples::SAMPLES;
use super::saving::Snapshot;
use super::state::{EarlierSeason, PageState, Study};
use super::upload::{Upload, reload};
use super::wording::{all_in_words, faults, nothing};
use super::{kept, planning};
use crate::error::Result;
use crate::export::{Edition, Subject, Templates};
use crate::input::{FILE_BYTES, STARTERS, stamps};
use crate::keys::Key;

const MOST_ZOOM: f64 = 64.0;
const NEXT_SEASON: &str = "next-season.zip";
const SAVED_SEASON: &str = "season.zip";

/// Each download's file name, and what it is. The first three have buttons of their own.
const DOWNLOADS: [(&str, &str); 12] = [
    ("map.kmz", "Map for Google Earth"),
    ("field-pack.zip", "Field pack"),
    ("briefing.html", "Briefing"),
    ("workbook.xlsx", "Workbook for Excel"),
    ("flights.csv", "Flights as CSV"),
    ("waypoints.gpx", "GPX for a GPS unit"),
    ("user_waypoints.csv", "ForeFlight waypoints"),
    ("map.svg", "Map as SVG"),
    ("map.geojson", "GeoJSON for QGIS"),
    ("plan.json", "JSON"),
    ("map.kml", "Map as KML"),
    ("model.mps", "The paper's model as MPS"),
];

/// A spot is in the units of the map's SVG.
pub(crate) enum Request {
    /// With the revision that the page has.
    State {
        after: Option<u64>,
    },
    /// The map, laid out again for a zoom.
    Map {
        zoom: f64,
    },
    /// The position of a spot, or its distance and course from another.
    Measure {
        spot: [f64; 2],
        from: Option<[f64; 2]>,
    },
    Act(Act),
    Upload(Upload),
    Download(&'static str),
}

impl Request {
    /// `None` if no download has that name.
    pub fn download(wanted: &str) -> Option<Self> {
        let mut names = DOWNLOADS
            .iter()
            .map(|download| download.0)
            .chain([SAVED_SEASON, NEXT_SEASON]);
        names.find(|&name| name == wanted).map(Self::Download)
    }
}

pub(crate) enum Reply {
    State(Box<StateView>),
    Map(Option<ZoomedMap>),
    Measure(Option<Measurement>),
    Outcome(Outcome),
    File(&'static str, Vec<u8>),
    /// Why a file cannot be made.
    Refusal(String),
    /// A reply that is slow to make, and needs the page no more.
    Later(Box<dyn FnOnce() -> Reply + Send>),
}

impl Reply {
    fn file(name: &'static str, make: impl FnOnce() -> Result<Vec<u8>> + Send + 'static) -> Self {
        Self::Later(Box::new(move || match make() {
            Ok(bytes) => Self::File(name, bytes),
            Err(error) => Self::Refusal(all_in_words(error)),
        }))
    }
}

/// Its host gives it requests, runs its jobs and stores its snapshots.
pub(crate) struct Page {
    templates: Arc<Templates>,
    state: PageState,
}

impl Page {
    /// `opened` is a file to start with. The start page offers the `earlier` seasons.
    pub fn new(
        templates: Templates,
        opened: Option<PathBuf>,
        earlier: Vec<EarlierSeason>,
    ) -> Result<Self> {
        let mut state = PageState::default();
        (state.opened, state.earlier) = (opened, earlier);
        reload(&mut state, &templates)?;
        Ok(Self {
            templates: Arc::new(templates),
            state,
        })
    }

    /// False while the request is better left waiting: for news, or for the search to end.
    pub fn is_ready_for(&self, request: &Request) -> bool {
        let needs_plan = match request {
            Request::State { after } => return *after != Some(self.state.revision),
            Request::Act(act) => act.needs_plan(),
            Request::Upload(upload) => upload.needs_plan(),
            Request::Download(name) => ![SAVED_SEASON, NEXT_SEASON].contains(name),
            Request::Map { .. } | Request::Measure { .. } => false,
        };
        !needs_plan || self.state.is_planned()
    }

    pub fn answer(&mut self, request: Request) -> Reply {
        match request {
            Request::State { after } => Reply::State(Box::new(whole(&self.state, after))),
            Request::Map { zoom } => self
                .zoomed_map(zoom.clamp(1.0, MOST_ZOOM))
                .unwrap_or(Reply::Map(None)),
            Request::Measure { spot, from } => Reply::Measure(self.measure(spot, from)),
            Request::Act(act) => {
                self.change(act.fields(), |state, templates| act.apply(state, templates))
            }
            Request::Upload(upload) => {
                self.change(&[], |state, templates| upload.apply(state, templates))
            }
            Request::Download(SAVED_SEASON) => {
                let snapshot = self.snapshot();
                Reply::file(SAVED_SEASON, || snapshot.ok_or_else(nothing)?.zipped())
            }
            Request::Download(NEXT_SEASON) => {
                let season = self.state.season.clone();
                Reply::file(NEXT_SEASON, || {
                    crate::export::next_season(&season.ok_or_else(nothing)?.scenario)
                })
            }
            Request::Download(name) => {
                self.state.note_sent();
                let (plan, templates) = (self.state.final_plan(), Arc::clone(&self.templates));
                Reply::file(name, move || {
                    Edition::new(Subject::Plan(&*plan?), None, &templates)?.file(Path::new(name))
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
        if state.has_new_kept && state.is_planned() {
            return Some(kept::comparing(state, templates));
        }
        state.waiting_study.take()
    }

    pub fn update(&mut self, update: Update<PageState>) {
        self.state.revision += 1;
        update(&mut self.state);
    }

    /// How many edits a snapshot would hold.
    pub fn edits(&self) -> u64 {
        self.state.edits
    }

    pub fn snapshot(&self) -> Option<Snapshot> {
        Some(Snapshot {
            season: self.state.seasons_opened,
            edits: self.state.edits,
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

    /// Faults are placed beside those of `fields` that they are about.
    fn change(
        &mut self,
        fields: &[Key],
        change: impl FnOnce(&mut PageState, &Arc<Templates>) -> Result<()>,
    ) -> Reply {
        self.state.revision += 1;
        let refusal = change(&mut self.state, &self.templates).err();
        Reply::Outcome(Outcome {
            faults: refusal.map_or(Vec::new(), |error| faults(error, fields)),
            version: self.state.version,
        })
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
    let earlier = state.earlier.iter().map(|season| EarlierView {
        name: season.name.clone(),
        seconds: season.seconds,
    });
    StateView {
        revision: state.revision,
        version: state.version,
        seasons_opened: state.seasons_opened,
        parts: state.parts.changed_since(has),
        planned_version: state.planned.as_ref().map(|planned| planned.version),
        is_searching: !state.is_planned(),
        progress: state.progress.clone(),
        alerts: state
            .failure
            .iter()
            .chain(&state.unsaved)
            .cloned()
            .collect(),
        can_undo,
        can_redo,
        input_changed: stamps(&state.inputs.0) != state.inputs.1,
        menus: Menus {
            samples: SAMPLES.map(|sample| [sample.label, sample.about]).into(),
            earlier: earlier.collect(),
            starters: STARTERS.map(|starter| [starter.word, starter.label]).into(),
            downloads: DOWNLOADS[3..].into(),
            most_bytes: FILE_BYTES,
        },
    }
}
