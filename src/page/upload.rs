//! Any file that is dropped on the page.

use std::path::Path;
use std::sync::Arc;

use super::draft::Area;
use super::import;
use super::saving::Opened;
use super::state::PageState;
use super::studies::Question;
use super::wording::nothing;
use crate::error::{Diagnostic, Result};
use crate::export::Templates;
use crate::input::saved::{SCENARIO, Saved};
use crate::input::{self, Extras, FileKind, read_area, stamps};
use crate::model::HeldFile;

const LONGEST_NAME: usize = 100;
/// A season is saved again at each edit, so what it holds must stay small.
const MOST_AREA_BYTES: usize = 8_000_000;
const MOST_AREAS: usize = 50;
const MOST_AWAITED: usize = 20;

/// A folder's files may come to this much.
const MOST_FOLDER_BYTES: usize = 200_000_000;

/// A file, and what it is for. Finding that out is slow, so it is done apart from the page.
pub(crate) struct Upload {
    file: HeldFile,
    purpose: Purpose,
}

enum Purpose {
    Any(FileKind),
    Merge,
    /// One file of a folder, with its path. The first starts the folder afresh.
    Part {
        path: String,
        is_first: bool,
    },
    /// A season from the host's store, whose name is its lineage.
    Stored,
    /// The same after the page's core has failed. If its search was the cause, that is not made again.
    Recovered {
        may_search: bool,
    },
}

impl Upload {
    /// `purpose` is `area` or `merge` where the planner has said what the file is for.
    pub fn new(name: &str, purpose: &str, bytes: Vec<u8>) -> Self {
        let plain: String = name
            .chars()
            .filter(|&letter| !letter.is_control() && !"/\\".contains(letter))
            .take(LONGEST_NAME)
            .collect();
        let file = HeldFile::new(&plain, bytes);
        let purpose = match purpose {
            "area" => Purpose::Any(FileKind::Area),
            "merge" => Purpose::Merge,
            "first-part" | "part" => Purpose::Part {
                path: name.into(),
                is_first: purpose != "part",
            },
            "stored" => Purpose::Stored,
            "recovered" | "recovered-idle" => Purpose::Recovered {
                may_search: purpose == "recovered",
            },
            _ => Purpose::Any(FileKind::of(&file)),
        };
        Self { file, purpose }
    }

    pub(super) fn apply(self, state: &mut PageState, templates: &Templates) -> Result<()> {
        let Self { file, purpose } = self;
        let name = file.path.display().to_string();
        let awaiting = std::mem::take(&mut state.awaiting);
        let is_awaited = awaiting.len() < MOST_AWAITED
            && awaiting
                .first()
                .is_some_and(|scenario| names(scenario, &name));
        let open_zip = |state: &mut PageState| {
            state.begin(Opened::from_saved(
                &Saved::open(&file)?.ok_or_else(nothing)?,
            )?)
        };
        match purpose {
            Purpose::Any(FileKind::SavedSeason) => open_zip(state)?,
            Purpose::Stored | Purpose::Recovered { .. } => {
                open_zip(state)?;
                state.lineage = Some(name).filter(|lineage| !lineage.is_empty());
                state.is_edited =
                    matches!(purpose, Purpose::Recovered { .. }) && state.lineage.is_some();
                if matches!(purpose, Purpose::Recovered { may_search: false }) {
                    state.version_searched = state.version;
                    state.failure = Some("The search failed, perhaps for lack of memory. Your edits are safe. Take out some sites, or press Save and plan it with the program.".into());
                }
            }
            Purpose::Part { path, is_first } => {
                state.folder.retain(|_| !is_first);
                if state
                    .folder
                    .iter()
                    .map(|(_, bytes)| bytes.len())
                    .sum::<usize>()
                    + file.bytes.len()
                    > MOST_FOLDER_BYTES
                {
                    state.folder.clear();
                    return Err(not_a_season().into());
                }
                state.folder.push((path, file.bytes.to_vec()));
            }
            Purpose::Any(FileKind::Scenario) => {
                let lists = state
                    .import
                    .iter()
                    .chain(&state.next_imports)
                    .map(|import| import.file.clone());
                open_scenario(
                    state,
                    [HeldFile::new(SCENARIO, file.bytes)]
                        .into_iter()
                        .chain(lists)
                        .collect(),
                )?;
            }
            Purpose::Any(FileKind::SiteList) if is_awaited => {
                open_scenario(state, [awaiting, vec![file]].concat())?
            }
            Purpose::Any(FileKind::SiteList) => import::start(state, templates, file, false),
            Purpose::Merge => import::start(state, templates, file, state.draft.is_some()),
            Purpose::Any(FileKind::HandPlan) => {
                Question::about_plan_in(&file, state)?.ask(state)?
            }
            Purpose::Any(FileKind::Log) => super::incoming::show(state, file)?,
            Purpose::Any(FileKind::Area) => add_area(
                state,
                Area {
                    name,
                    bytes: file.bytes,
                    is_avoided: true,
                },
            )?,
        }
        Ok(())
    }
}

fn not_a_season() -> Diagnostic {
    Diagnostic::new("the folder does not hold a saved season")
        .fix("drop the folder that has scenario.toml in it, or drop single files")
}

pub(super) fn open_folder(state: &mut PageState) -> Result<()> {
    let files = std::mem::take(&mut state.folder);
    state.begin(Opened::from_saved(
        &Saved::among(Path::new(""), files)?.ok_or_else(not_a_season)?,
    )?)
}

/// Reads the file that the command line named, if it named one. A site list that cannot be planned as it is goes to the import.
pub(super) fn reload(state: &mut PageState, templates: &Templates) -> Result<()> {
    let Some(path) = state.opened.clone() else {
        return Ok(());
    };
    let mut sources = vec![path.clone()];
    let opened = match Saved::at(&path)? {
        Some(saved) => Opened::from_saved(&saved),
        None => input::load(&path, &Extras::default(), &mut sources)
            .and_then(|scenario| Opened::of(&scenario, input::read_text(&path).ok().as_deref())),
    };
    match (opened, input::hold(&path)) {
        (Err(_), Ok(file)) if FileKind::of(&file) == FileKind::SiteList => {
            import::start(state, templates, file, false)
        }
        (opened, _) => {
            state.begin(opened?)?;
            state.inputs = (sources.clone(), stamps(&sources));
        }
    }
    Ok(())
}

/// A scenario comes without the lists that it names, so it waits for them.
fn open_scenario(state: &mut PageState, files: Vec<HeldFile>) -> Result<()> {
    let opened =
        Opened::from_saved(&Saved::of(files.clone())).inspect_err(|_| state.awaiting = files)?;
    state.begin(opened)?;
    state.next_imports.clear();
    Ok(())
}

fn add_area(state: &mut PageState, area: Area) -> Result<()> {
    read_area(&HeldFile::new("", Arc::clone(&area.bytes)))?;
    let mut draft = state.draft()?;
    if draft.areas.iter().any(|other| other.bytes == area.bytes) {
        return Ok(());
    }
    draft.add_area(area);
    if draft.areas.len() > MOST_AREAS
        || draft
            .areas
            .iter()
            .map(|area| area.bytes.len())
            .sum::<usize>()
            > MOST_AREA_BYTES
    {
        let fault = Diagnostic::new(format!(
            "a season holds up to {MOST_AREAS} files of areas, and {} MB of them",
            MOST_AREA_BYTES / 1_000_000
        ));
        return Err(fault
            .fix("remove one, or save only the polygons that are needed")
            .into());
    }
    state.edit(draft)
}

fn names(scenario: &HeldFile, list: &str) -> bool {
    String::from_utf8_lossy(&scenario.bytes).contains(list)
}
