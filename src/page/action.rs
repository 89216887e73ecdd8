//! What the page can ask for, and what each request does to the season.

use std::sync::Arc;

use serde::Deserialize;

use super::draft::Draft;
use super::form::fill_in_entry;
use super::reply::{Choices, Values};
use super::samples::SAMPLES;
use super::saving::Opened;
use super::state::{PageState, Planned};
use super::upload::reload;
use super::wording::nothing;
use super::{kept, studies};
use crate::error::{Diagnostic, Result};
use crate::export::Templates;
use crate::keys::{AIRCRAFT, Key, SETTINGS};

use crate::geodesy::Position;
use crate::input::{open_saved, parse_role, typed_position};

/// Four decimals of a degree are 11 m.
const DROP_DECIMALS: i32 = 4;

#[derive(Debug, Deserialize)]
#[serde(untagged)]
pub(crate) enum Act {
    Edit(Edit),
    Action(Action),
}

/// A change to the draft, which Undo takes back. A `spot` is in the units of the map's SVG.
#[derive(Debug, Deserialize)]
#[serde(tag = "do", rename_all = "snake_case")]
pub(crate) enum Edit {
    Move {
        site: String,
        spot: [f64; 2],
    },
    AddAt {
        role: String,
        spot: [f64; 2],
    },
    AddSite {
        values: Values,
    },
    Site {
        site: String,
        values: Values,
    },
    DeleteSite {
        site: String,
    },
    Switch {
        site: String,
        on: bool,
    },
    AddAircraft {
        starter: String,
    },
    Aircraft {
        aircraft: usize,
        values: Values,
    },
    CopyAircraft {
        aircraft: usize,
    },
    RemoveAircraft {
        aircraft: usize,
    },
    SwitchAircraft {
        aircraft: usize,
        on: bool,
    },
    Settings {
        values: Values,
    },
    /// Flights go by their numbers in the plan that has that `fingerprint`.
    Flown {
        fingerprint: String,
        flights: Vec<usize>,
    },
    Lock {
        fingerprint: String,
        flight: usize,
        on: bool,
    },
    Unlock {
        lock: usize,
    },
    /// Without an `entry`, a new one.
    Entry {
        entry: Option<usize>,
        values: Values,
    },
    RemoveEntry {
        entry: usize,
    },
    Area {
        area: usize,
        is_avoided: bool,
    },
    RemoveArea {
        area: usize,
    },
    Restore {
        kept: usize,
    },
}

#[derive(Debug, Deserialize)]
#[serde(tag = "do", rename_all = "snake_case")]
pub(crate) enum Action {
    Undo,
    Redo,
    Keep { name: String },
    Discard { kept: usize },
    Suggest,
    Compare,
    Preview { row: Option<usize> },
    Cancel,
    Reload,
    Sample { sample: usize },
    Continue { season: usize },
    Read { choices: Box<Choices> },
    Begin,
    CloseImport,
}

impl Act {
    pub(super) fn needs_plan(&self) -> bool {
        matches!(
            self,
            Self::Action(Action::Keep { .. } | Action::Suggest | Action::Compare)
        )
    }

    /// The form whose fields its faults may be about.
    pub(super) fn fields(&self) -> &'static [Key] {
        match self {
            Self::Edit(Edit::Aircraft { .. }) => AIRCRAFT,
            Self::Edit(Edit::Settings { .. }) => SETTINGS,
            _ => &[],
        }
    }
}

fn remove<T>(items: &mut Vec<T>, index: usize) -> Result<T> {
    Ok((index < items.len())
        .then(|| items.remove(index))
        .ok_or_else(nothing)?)
}

impl Act {
    /// If it fails, nothing has changed.
    pub(super) fn apply(self, state: &mut PageState, templates: &Arc<Templates>) -> Result<()> {
        let action = match self {
            Self::Edit(edit) => return state.edit(edit.applied_to(state)?),
            Self::Action(action) => action,
        };
        match action {
            Action::Undo => state.undo()?,
            Action::Redo => state.redo()?,
            Action::Keep { name } => kept::keep(state, &name)?,
            Action::Discard { kept } => {
                remove(&mut state.kept, kept)?;
                state.has_new_kept = true;
                state.edits += 1;
            }
            Action::Suggest => studies::suggest(state, templates)?,
            Action::Compare => studies::compare(state, templates)?,
            Action::Preview { row } => studies::pick_alternative(state, templates, row)?,
            Action::Cancel => state.cancel(),
            Action::Reload => reload(state, templates)?,
            Action::Sample { sample } => {
                let files = SAMPLES.get(sample).ok_or_else(nothing)?.files();
                state.begin(Opened::from_saved(&files)?)?;
            }
            Action::Continue { season } => {
                let saved = open_saved(&state.earlier.get(season).ok_or_else(nothing)?.path)?;
                state.begin(Opened::from_saved(&saved.ok_or_else(nothing)?)?)?;
            }
            Action::Read { choices } => {
                let mut import = state.import.take().ok_or_else(nothing)?;
                import.choices = *choices;
                let view = import.view(state.draft.as_ref(), templates);
                state.set_import(Some((import, view)));
            }
            Action::Begin => finish_import(state)?,
            Action::CloseImport => state.set_import(None),
        }
        Ok(())
    }
}

fn finish_import(state: &mut PageState) -> Result<()> {
    let import = state.import.as_ref().ok_or_else(nothing)?;
    let (draft, warnings) = import.draft(state.draft.as_ref())?;
    if import.choices.merge {
        state.edit(draft)?;
        state.set_import(None);
    } else {
        state.begin(Opened {
            draft,
            kept: Vec::new(),
            warnings,
        })?;
        state.edits += 1;
    }
    Ok(())
}

fn position_of(state: &PageState, spot: [f64; 2]) -> Result<Position> {
    let frame = state
        .frame
        .as_ref()
        .filter(|frame| frame.shows(spot))
        .ok_or_else(nothing)?;
    Ok(frame.position(spot).rounded(DROP_DECIMALS))
}

/// A number means another flight in another plan.
fn plan_with<'a>(state: &'a PageState, fingerprint: &str) -> Result<&'a Planned> {
    let planned = state
        .current()
        .filter(|planned| planned.fingerprint == fingerprint);
    Ok(planned
        .ok_or_else(|| Diagnostic::new("the plan has changed").fix("choose the flights again"))?)
}

impl Edit {
    fn applied_to(self, state: &PageState) -> Result<Draft> {
        let mut draft = state.draft()?;
        let shown = state.units();
        match self {
            Self::Move { site, spot } => draft.place(&site, position_of(state, spot)?)?,
            Self::AddAt { role, spot } => {
                draft.add_site("", parse_role(&role)?, position_of(state, spot)?)
            }
            Self::AddSite { values } => {
                let [name, role, position] = ["name", "role", "position"]
                    .map(|key| values.get(key).map_or("", String::as_str));
                draft.add_site(name, parse_role(role)?, typed_position(position)?);
            }
            Self::Site { site, values } => draft.fill_in_site(&site, &values, shown)?,
            Self::DeleteSite { site } => draft.delete_site(&site)?,
            Self::Switch { site, on } => draft.switch(&site, on)?,
            Self::AddAircraft { starter } => draft.add_starter(&starter),
            Self::Aircraft { aircraft, values } => {
                draft.fill_in_aircraft(aircraft, &values, shown)?
            }
            Self::CopyAircraft { aircraft } => {
                let copy = draft.aircraft(aircraft)?.clone();
                draft.add_aircraft(copy);
            }
            Self::RemoveAircraft { aircraft } => {
                draft.switch_aircraft(aircraft, false)?;
                remove(&mut draft.fleet, aircraft)?;
            }
            Self::SwitchAircraft { aircraft, on } => draft.switch_aircraft(aircraft, on)?,
            Self::Settings { values } => draft.fill_in_settings(&values, shown)?,
            Self::Flown {
                fingerprint,
                flights,
            } => draft.mark_flown(
                &plan_with(state, &fingerprint)?.plan,
                &fingerprint,
                &flights,
            )?,
            Self::Lock {
                fingerprint,
                flight,
                on,
            } => draft.set_lock(&plan_with(state, &fingerprint)?.plan, flight, on)?,
            Self::Unlock { lock } => drop(remove(&mut draft.locks, lock)?),
            Self::Entry { entry, values } => {
                if entry.is_none() {
                    draft.add_entry()?;
                }
                let last = draft.log.len().saturating_sub(1);
                fill_in_entry(
                    draft
                        .log
                        .get_mut(entry.unwrap_or(last))
                        .ok_or_else(nothing)?,
                    &values,
                    shown,
                );
            }
            Self::RemoveEntry { entry } => drop(remove(&mut draft.log, entry)?),
            Self::Area { area, is_avoided } => {
                draft.areas.get_mut(area).ok_or_else(nothing)?.is_avoided = is_avoided
            }
            Self::RemoveArea { area } => drop(remove(&mut draft.areas, area)?),
            // What has been flown since the plan was kept is still fact.
            Self::Restore { kept } => {
                draft = Draft {
                    log: draft.log,
                    locks: draft.locks,
                    ..state.kept.get(kept).ok_or_else(nothing)?.draft.clone()
                }
            }
        }
        Ok(draft)
    }
}
