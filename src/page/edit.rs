//! Changes to the draft, which Undo takes back. Each names what it acts on, so making one twice is the same as making it once.

use jiff::civil::Date;
use serde::Deserialize;

use super::draft::{Draft, KEY, key_of_delivery};
use super::form::fill_in_entry;
use super::reply::Values;
use super::state::{PageState, Planned};
use super::wording::nothing;
use crate::error::{Diagnostic, Result};
use crate::geodesy::Position;
use crate::input::{parse_role, typed_position};

/// Four decimals of a degree are 11 m.
const DROP_DECIMALS: i32 = 4;

/// A `spot` is in the units of the map's SVG, and `today` is the browser's date.
#[derive(Clone, Debug, Deserialize)]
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
        name: String,
    },
    Aircraft {
        aircraft: String,
        values: Values,
    },
    CopyAircraft {
        aircraft: String,
        name: String,
    },
    RemoveAircraft {
        aircraft: String,
    },
    SwitchAircraft {
        aircraft: String,
        on: bool,
    },
    Settings {
        values: Values,
    },
    /// Makes the season's last day a limit.
    HoldToEnd,
    /// With no `delivery`, a new one.
    Delivery {
        delivery: Option<String>,
        values: Values,
    },
    RemoveDelivery {
        delivery: String,
    },
    Arrived {
        delivery: String,
        has_come: bool,
    },
    /// A flight goes by the label that it was issued with.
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
        area: String,
        is_avoided: bool,
    },
    RemoveArea {
        area: String,
    },
    Restore {
        kept: String,
    },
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
    /// The fields of a form whose figures can be taken one by one. Something new is taken whole or not at all.
    pub(super) fn fields(&mut self, state: &PageState) -> Option<&mut Values> {
        let is_logged = |key: &String| {
            state
                .draft
                .iter()
                .flat_map(|draft| &draft.log)
                .any(|row| row.get(KEY) == Some(key))
        };
        match self {
            Self::Site { values, .. }
            | Self::Aircraft { values, .. }
            | Self::Settings { values } => Some(values),
            Self::Entry { key, values, .. } if is_logged(key) => Some(values),
            _ => None,
        }
    }

    pub(super) fn applied_to(self, state: &PageState) -> Result<Draft> {
        let mut draft = state.draft()?;
        let shown = state.units();
        let scenario = &state.season.as_ref().ok_or_else(nothing)?.scenario;
        let starts_the_log =
            !draft.holds_its_plan() && matches!(self, Self::Entry { .. } | Self::Arrived { .. });
        if (std::mem::take(&mut draft.is_fresh) || starts_the_log)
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
            Self::AddAircraft { starter, name } => draft.add_starter(&starter, &name),
            Self::Aircraft { aircraft, values } => {
                draft.fill_in_aircraft(&aircraft, &values, shown)?
            }
            Self::CopyAircraft { aircraft, name } => {
                let copy = draft.aircraft(&aircraft)?.clone();
                draft.add_aircraft(copy, &name);
            }
            Self::RemoveAircraft { aircraft } => draft.remove_aircraft(&aircraft)?,
            Self::SwitchAircraft { aircraft, on } => draft.switch_aircraft(&aircraft, on)?,
            Self::Settings { values } => draft.fill_in_settings(&values, shown)?,
            Self::HoldToEnd => {
                draft.hold_to(scenario.settings.window.as_ref().ok_or_else(nothing)?.end)
            }
            Self::Delivery { delivery, values } => {
                draft.fill_in_delivery(delivery.as_deref(), &values, shown)?
            }
            Self::RemoveDelivery { delivery } => draft
                .change_deliveries(|all| all.retain(|other| key_of_delivery(other) != delivery)),
            Self::Arrived { delivery, has_come } => {
                draft.report_delivery(&delivery, has_come, scenario.first_date())?
            }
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
                fill_in_entry(
                    draft.entry(&key, scenario.first_date().or(today))?,
                    &values,
                    shown,
                )?;
                draft.settle_log()?;
            }
            Self::RemoveEntry { key } => {
                draft.withdraw(&key);
                draft.settle_log()?;
            }
            Self::Today { date } => draft.today = date,
            Self::Fresh => draft.is_fresh = true,
            Self::Area { area, is_avoided } => {
                draft
                    .areas
                    .iter_mut()
                    .find(|own| own.name == area)
                    .ok_or_else(nothing)?
                    .is_avoided = is_avoided
            }
            Self::RemoveArea { area } => draft.areas.retain(|own| own.name != area),
            // What has been flown since the plan was kept is still fact.
            Self::Restore { kept } => {
                let kept = state
                    .kept
                    .iter()
                    .find(|own| own.name == kept)
                    .ok_or_else(nothing)?;
                draft = Draft {
                    log: draft.log,
                    locks: draft.locks,
                    plan: draft.plan,
                    is_sent: draft.is_sent,
                    last_pack: draft.last_pack,
                    today: draft.today,
                    ..kept.draft.clone()
                };
            }
        }
        Ok(draft)
    }
}
