//! Any file that is dropped on the page.

use std::sync::Arc;

use super::draft::Area;
use super::import::Import;
use super::saving::Opened;
use super::state::PageState;
use super::studies::check_plan;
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

/// A file, and what kind it is. Finding that out is slow, so it is done apart from the page.
pub(crate) struct Upload {
    file: HeldFile,
    kind: FileKind,
    is_merge: bool,
}

impl Upload {
    /// `purpose` is `area` or `merge` where the planner has said what the file is for.
    pub fn new(name: &str, purpose: &str, bytes: Vec<u8>) -> Self {
        let name: String = name
            .chars()
            .filter(|&letter| !letter.is_control() && !"/\\".contains(letter))
            .take(LONGEST_NAME)
            .collect();
        let file = HeldFile::new(&name, bytes);
        let kind = match purpose {
            "area" => FileKind::Area,
            "merge" => FileKind::SiteList,
            _ => FileKind::of(&file),
        };
        Self {
            file,
            kind,
            is_merge: purpose == "merge",
        }
    }

    pub(super) fn needs_plan(&self) -> bool {
        self.kind == FileKind::HandPlan
    }

    pub(super) fn apply(self, state: &mut PageState, templates: &Arc<Templates>) -> Result<()> {
        let Self {
            file,
            kind,
            is_merge,
        } = self;
        let name = file.path.display().to_string();
        let awaiting = std::mem::take(&mut state.awaiting);
        let is_awaited = awaiting.len() < MOST_AWAITED
            && awaiting
                .first()
                .is_some_and(|scenario| names(scenario, &name));
        match kind {
            FileKind::SavedSeason => state.begin(Opened::from_saved(
                &Saved::open(&file)?.ok_or_else(nothing)?,
            )?),
            FileKind::Scenario => {
                let mut files = vec![HeldFile::new(SCENARIO, file.bytes)];
                files.extend(state.import.as_ref().map(|import| import.file.clone()));
                open_scenario(state, files)
            }
            FileKind::SiteList if is_awaited => {
                open_scenario(state, [awaiting, vec![file]].concat())
            }
            FileKind::SiteList => {
                start_import(state, templates, file, is_merge);
                Ok(())
            }
            FileKind::HandPlan => check_plan(state, templates, &file),
            FileKind::Log => super::incoming::show(state, file),
            FileKind::Area => add_area(
                state,
                Area {
                    name,
                    bytes: file.bytes,
                    is_avoided: true,
                },
            ),
        }
    }
}

/// Reads the file that the command line named, if it named one. A site list that cannot be planned as it is goes to the import.
pub(super) fn reload(state: &mut PageState, templates: &Templates) -> Result<()> {
    let Some(path) = state.opened.clone() else {
        return Ok(());
    };
    let mut sources = vec![path.clone()];
    let opened = match input::open_saved(&path)? {
        Some(saved) => Opened::from_saved(&saved),
        None => input::load(&path, &Extras::default(), &mut sources)
            .and_then(|scenario| Opened::of(&scenario, input::read_text(&path).ok().as_deref())),
    };
    match (opened, input::hold(&path)) {
        (Err(_), Ok(file)) if FileKind::of(&file) == FileKind::SiteList => {
            start_import(state, templates, file, false)
        }
        (opened, _) => {
            state.begin(opened?)?;
            state.inputs = (sources.clone(), stamps(&sources));
        }
    }
    Ok(())
}

fn start_import(state: &mut PageState, templates: &Templates, file: HeldFile, is_merge: bool) {
    let mut import = Import::new(file);
    import.choices.merge = is_merge;
    let view = import.view(state.draft.as_ref(), templates);
    state.set_import(Some((import, view)));
}

/// A scenario comes without the lists that it names, so it waits for them.
fn open_scenario(state: &mut PageState, files: Vec<HeldFile>) -> Result<()> {
    let opened =
        Opened::from_saved(&Saved::of(files.clone())).inspect_err(|_| state.awaiting = files)?;
    state.begin(opened)
}

fn add_area(state: &mut PageState, area: Area) -> Result<()> {
    read_area(&HeldFile::new("", Arc::clone(&area.bytes)))?;
    let mut draft = state.draft()?;
    draft.areas.push(area);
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
