//! What the page can ask for, and what each request does to the season.

use std::sync::Arc;

use jiff::civil::Date;
use serde::Deserialize;

use super::draft::Draft;
use super::form::fill_in_entry;
use super::reply::{Choices, Values};
use super::samples::SAMPLES;
use super::saving::Opened;
use super::state::{PageState, Planned};
use super::upload::reload;
use super::wording::nothing;
use super::{incoming, kept, studies};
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
    /// A flight goes by the label that it was issued with. `today` is the browser's date.
    Flown {
        flights: Vec<String>,
        today: Option<Date>,
    },
    Lock {
        flight: String,
    },
    Unlock {
        flight: String,
    },
    /// With a `key` that the log does not have, a new one.
    Entry {
        key: String,
        values: Values,
        today: Option<Date>,
    },
    RemoveEntry {
        key: String,
    },
    Today {
        date: Option<Date>,
    },
    Fresh,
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
    Keep {
        name: String,
    },
    Discard {
        kept: usize,
    },
    Suggest,
    Compare,
    Preview {
        row: Option<usize>,
    },
    Cancel,
    Reload,
    Sample {
        sample: usize,
    },
    Continue {
        season: usize,
    },
    Read {
        choices: Box<Choices>,
    },
    Begin,
    CloseImport,
    /// Takes the file that is waiting. The entries that are `kept` stay as the log has them.
    TakeFile {
        kept: Vec<String>,
    },
    LeaveFile,
}

impl Act {
    pub(super) fn needs_plan(&self) -> bool {
        matches!(
            self,
            Self::Action(Action::Keep { .. } | Action::Suggest | Action::Compare)
                | Self::Edit(Edit::Flown { .. } | Edit::Lock { .. })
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
            Action::TakeFile { kept } => incoming::take(state, &kept)?,
            Action::LeaveFile => incoming::leave(state),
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

fn shown_plan(state: &PageState) -> Result<&Planned> {
    Ok(state.current().ok_or_else(|| {
        Diagnostic::new("the plan is changing").fix("wait for it, and choose the flights again")
    })?)
}

impl Edit {
    fn applied_to(self, state: &PageState) -> Result<Draft> {
        let mut draft = state.draft()?;
        let shown = state.units();
        if std::mem::take(&mut draft.is_fresh)
            && let Some(planned) = state.current()
        {
            draft.adopt(&planned.plan, &planned.fingerprint);
        }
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
            Self::Flown { flights, today } => {
                let planned = shown_plan(state)?;
                draft.mark_flown(&planned.plan, &planned.fingerprint, &flights, today)?;
                draft.settle_log()?;
            }
            Self::Lock { flight } => {
                let planned = shown_plan(state)?;
                draft.lock(&planned.plan, &planned.fingerprint, &flight)?;
            }
            Self::Unlock { flight } => draft.unlock(&flight),
            Self::Entry { key, values, today } => {
                if let Some(planned) = state.current().filter(|_| !draft.holds_its_plan()) {
                    draft.adopt(&planned.plan, &planned.fingerprint);
                }
                let date = state
                    .season
                    .as_ref()
                    .and_then(|season| season.scenario.first_date())
                    .or(today);
                fill_in_entry(draft.entry(&key, date)?, &values, shown)?;
                draft.settle_log()?;
            }
            Self::RemoveEntry { key } => {
                draft.withdraw(&key);
                draft.settle_log()?;
            }
            Self::Today { date } => draft.today = date,
            Self::Fresh => draft.is_fresh = true,
            Self::Area { area, is_avoided } => {
                draft.areas.get_mut(area).ok_or_else(nothing)?.is_avoided = is_avoided
            }
            Self::RemoveArea { area } => drop(remove(&mut draft.areas, area)?),
            // What has been flown since the plan was kept is still fact.
            Self::Restore { kept } => {
                draft = Draft {
                    log: draft.log,
                    locks: draft.locks,
                    plan: draft.plan,
                    is_sent: draft.is_sent,
                    today: draft.today,
                    ..state.kept.get(kept).ok_or_else(nothing)?.draft.clone()
                }
            }
        }
        Ok(draft)
    }
}
