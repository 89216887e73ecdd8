//! What the page can ask for, and what each request does to the season.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Value, json};

use super::draft::Draft;
use super::form::field_of;
use super::import::{Choices, Import};
use super::samples::SAMPLES;
use super::workspace::{PageState, Workspace};
use crate::error::{Diagnostic, Result};
use crate::geodesy::Position;
use crate::input::typed_position;

/// Four decimals of a degree are 11 m.
const DROP_DECIMALS: i32 = 4;

/// A `spot` is in the units of the map's SVG.
#[derive(Debug, Deserialize)]
#[serde(tag = "do", rename_all = "snake_case")]
pub(super) enum Action {
    Move {
        site: String,
        spot: [f64; 2],
    },
    AddAt {
        spot: [f64; 2],
    },
    Add {
        position: String,
    },
    Set {
        site: String,
        cell: String,
        text: String,
    },
    Switch {
        site: String,
        on: bool,
    },
    SwitchAircraft {
        aircraft: usize,
        on: bool,
    },
    Figures {
        aircraft: usize,
        values: BTreeMap<String, String>,
    },
    Undo,
    Redo,
    Keep {
        name: String,
    },
    Restore {
        kept: usize,
    },
    Discard {
        kept: usize,
    },
    Suggest,
    Cancel,
    Reload,
    Sample {
        sample: usize,
    },
    Read {
        choices: Choices,
    },
    Begin {
        starter: String,
        values: BTreeMap<String, String>,
    },
    CloseImport,
}

impl Workspace {
    /// The faults, each with its field if it has one. With any, nothing has changed.
    pub fn act(self: &Arc<Self>, action: Action) -> Value {
        let done = match action {
            Action::Keep { name } => self.keep(&name),
            Action::Suggest => self.suggest(),
            action => self.change(|state| self.apply(state, action)),
        };
        let faults = done.err().into_iter().flat_map(|error| error.into_faults());
        json!({
            "faults": faults.take(20).map(|fault| json!({
                "field": field_of(&fault),
                "text": fault.in_brief(),
            })).collect::<Vec<_>>(),
            "version": self.lock().version,
        })
    }

    pub fn upload(&self, name: &str, bytes: Vec<u8>) -> Value {
        let import = Import::new(name, bytes);
        let view = import.view();
        self.change(|state| state.import = Some((import, view)));
        json!({ "faults": [] })
    }

    fn apply(&self, state: &mut PageState, action: Action) -> Result<()> {
        let nothing = || Diagnostic::new("there is nothing to do that to");
        match action {
            Action::Undo | Action::Redo => state.step(matches!(action, Action::Undo))?,
            Action::Cancel => state.cancel(),
            Action::Reload => self.open(state)?,
            Action::Sample { sample } => {
                let (_, scenario, sites) = SAMPLES.get(sample).ok_or_else(nothing)?;
                state.begin(Draft::sample(scenario, sites)?)?;
            }
            Action::Restore { kept } => {
                state.edit(state.kept.get(kept).ok_or_else(nothing)?.draft.clone())?
            }
            Action::Discard { kept } => state.discard(kept),
            Action::Read { choices } => {
                let (import, view) = state.import.as_mut().ok_or_else(nothing)?;
                import.choices = choices;
                *view = import.view();
            }
            Action::Begin { starter, values } => {
                let mut draft = state
                    .import
                    .as_ref()
                    .ok_or_else(nothing)?
                    .0
                    .draft(&starter)?;
                draft.fill_in(0, &values);
                state.begin(draft)?;
            }
            Action::CloseImport => state.import = None,
            edit => {
                let mut draft = state.draft.clone().ok_or_else(nothing)?;
                edited(&mut draft, edit, |spot| {
                    Ok(state
                        .position(spot)
                        .ok_or_else(nothing)?
                        .rounded(DROP_DECIMALS))
                })?;
                state.edit(draft)?;
            }
        }
        Ok(())
    }
}

fn edited(
    draft: &mut Draft,
    edit: Action,
    on_map: impl Fn([f64; 2]) -> Result<Position>,
) -> Result<()> {
    match edit {
        Action::Move { site, spot } => draft.place(&site, on_map(spot)?)?,
        Action::AddAt { spot } => draft.add_cache(on_map(spot)?),
        Action::Add { position } => draft.add_cache(typed_position(&position)?),
        Action::Set { site, cell, text } => draft.set(&site, &cell, &text)?,
        Action::Switch { site, on } => draft.switch(&site, on)?,
        Action::SwitchAircraft { aircraft, on } => draft
            .fleet
            .get_mut(aircraft)
            .into_iter()
            .for_each(|(_, is_on)| *is_on = on),
        Action::Figures { aircraft, values } => draft.fill_in(aircraft, &values),
        _ => {}
    }
    Ok(())
}
