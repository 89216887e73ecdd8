//! What the page can ask for that is not an edit.

use serde::Deserialize;

use super::edit::Edit;
use super::reply::{Choices, Fault};
use super::samples::SAMPLES;
use super::saving::Opened;
use super::state::PageState;
use super::studies::{Question, pick_alternative};
use super::upload::{open_folder, reload};
use super::wording::nothing;
use super::{import, incoming, judging, kept};
use crate::error::Result;
use crate::export::Templates;

#[derive(Debug, Deserialize)]
#[serde(untagged)]
pub(crate) enum Act {
    Edit(Edit),
    Action(Action),
}

#[derive(Debug, Deserialize)]
#[serde(tag = "do", rename_all = "snake_case")]
pub(crate) enum Action {
    Undo,
    Redo,
    Keep {
        name: String,
    },
    Discard {
        kept: String,
    },
    Suggest,
    Compare,
    /// An alternative goes by its label.
    Preview {
        alternative: Option<String>,
    },
    /// Ends the study if there is one, and else the search.
    Cancel,
    Reload,
    Sample {
        sample: String,
    },
    /// Opens the files of a folder, once all have been sent.
    OpenFolder,
    Read {
        choices: Box<Choices>,
    },
    /// `file` is the name of the list that is being read.
    Begin {
        file: String,
    },
    CloseImport {
        file: String,
    },
    /// Takes the log that is waiting. The entries that are `kept` stay as the log has them.
    TakeFile {
        kept: Vec<String>,
    },
    LeaveFile,
}

impl Act {
    /// Any plan of the season as it stands will do, so these wait only a moment.
    pub(super) fn needs_plan(&self) -> bool {
        matches!(
            self,
            Self::Action(Action::Keep { .. }) | Self::Edit(Edit::Flown { .. } | Edit::Lock { .. })
        )
    }

    /// What a fault is about has not changed.
    pub(super) fn apply(self, state: &mut PageState, templates: &Templates) -> Vec<Fault> {
        match self {
            Self::Edit(edit) => {
                if let Edit::Restore { kept } = &edit {
                    state.offered = state
                        .kept
                        .iter()
                        .filter(|own| own.name == *kept)
                        .filter_map(|kept| kept.plan().ok())
                        .collect();
                }
                judging::take(state, edit)
            }
            Self::Action(action) => {
                Vec::from_iter(action.apply(state, templates).err().map(Fault::of_whole))
            }
        }
    }
}

impl Action {
    fn apply(self, state: &mut PageState, templates: &Templates) -> Result<()> {
        match self {
            Self::Undo => state.undo()?,
            Self::Redo => state.redo()?,
            Self::Keep { name } => kept::keep(state, &name)?,
            Self::Discard { kept } => state.discard(&kept)?,
            Self::Suggest => Question::Suggest.ask(state)?,
            Self::Compare => Question::Compare.ask(state)?,
            Self::Preview { alternative } => pick_alternative(state, templates, alternative)?,
            Self::Cancel => {
                if state.progress.is_none() {
                    state.stop_search();
                }
                state.close_study();
            }
            Self::Reload => reload(state, templates)?,
            Self::Sample { sample } => {
                let sample = SAMPLES
                    .iter()
                    .find(|own| own.label == sample)
                    .ok_or_else(nothing)?;
                let opened = Opened::from_saved(&sample.files())?;
                // Opened twice, it is still one step of Undo.
                if state.draft.as_ref() == Some(&opened.draft) && state.kept.is_empty() {
                    state.seasons_opened += 1;
                } else {
                    state.begin(opened)?;
                }
            }
            Self::OpenFolder => open_folder(state)?,
            Self::Read { choices } => import::read_again(state, templates, *choices)?,
            Self::Begin { file } => import::finish(state, templates, &file, true)?,
            Self::CloseImport { file } => import::finish(state, templates, &file, false)?,
            Self::TakeFile { kept } => incoming::take(state, &kept)?,
            Self::LeaveFile => incoming::leave(state),
        }
        Ok(())
    }
}
