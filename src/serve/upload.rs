//! Any file that is dropped on the page.

use std::sync::Arc;

use super::draft::Area;
use super::import::Import;
use super::nothing;
use super::saving::Opened;
use super::workspace::Workspace;
use crate::error::{Diagnostic, Result};
use crate::input::saved::{SCENARIO, Saved};
use crate::input::{FileKind, read_area};
use crate::model::HeldFile;

const LONGEST_NAME: usize = 100;
/// A season is saved again at each edit, so what it holds must stay small.
const MOST_AREA_BYTES: usize = 8_000_000;
const MOST_AREAS: usize = 50;
const MOST_AWAITED: usize = 20;

impl Workspace {
    /// `purpose` is `area` or `merge` where the planner has said what the file is for.
    pub fn upload(self: &Arc<Self>, name: &str, purpose: &str, bytes: Vec<u8>) -> Result<()> {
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
        let awaiting = std::mem::take(&mut self.lock().awaiting);
        match kind {
            FileKind::SavedSeason => {
                let opened = Opened::from_saved(&Saved::open(&file)?.ok_or_else(nothing)?)?;
                self.change(|state| state.begin(opened))
            }
            FileKind::Scenario => {
                let earlier = self
                    .lock()
                    .import
                    .as_ref()
                    .map(|import| import.file.clone());
                self.open_scenario(
                    [HeldFile::new(SCENARIO, file.bytes)]
                        .into_iter()
                        .chain(earlier)
                        .collect(),
                )
            }
            FileKind::SiteList
                if awaiting.len() < MOST_AWAITED
                    && awaiting
                        .first()
                        .is_some_and(|scenario| names(scenario, &name)) =>
            {
                self.open_scenario([awaiting, vec![file]].concat())
            }
            FileKind::SiteList => self.start_import(file, purpose == "merge"),
            FileKind::HandPlan => self.check(&file),
            FileKind::Log => self.change(|state| {
                let mut draft = state.draft()?;
                state.file_warnings = draft.add_to_log(file)?;
                state.edit(draft)
            }),
            FileKind::Area => self.add_area(Area {
                name,
                bytes: file.bytes,
                is_avoided: true,
            }),
        }
    }

    pub fn start_import(&self, file: HeldFile, is_merge: bool) -> Result<()> {
        let mut import = Import::new(file);
        import.choices.merge = is_merge;
        self.change(|state| {
            let view = import.view(state.draft.as_ref(), &self.templates);
            state.set_import(Some((import, view)));
        });
        Ok(())
    }

    /// A scenario comes without the lists that it names, so it waits for them.
    fn open_scenario(&self, files: Vec<HeldFile>) -> Result<()> {
        let opened = Opened::from_saved(&Saved::of(files.clone()))
            .inspect_err(|_| self.lock().awaiting = files)?;
        self.change(|state| state.begin(opened))
    }

    fn add_area(&self, area: Area) -> Result<()> {
        read_area(&HeldFile::new("", Arc::clone(&area.bytes)))?;
        self.change(|state| {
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
        })
    }
}

fn names(scenario: &HeldFile, list: &str) -> bool {
    String::from_utf8_lossy(&scenario.bytes).contains(list)
}
