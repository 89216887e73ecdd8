//! Checks the fleet against the sites, once both are read.

use super::Entry;
use super::settings::shown;
use super::toml_section::Section;
use crate::error::{Diagnostic, choose_from, quoted};
use crate::keys::*;
use crate::model::{Aircraft, Haul, MOST_CAMP_LB, Role, Settings, Site, name_key};
use crate::units::Mass;
use crate::wording::{Wording, naming};

/// Where the keys of one aircraft that name sites or surfaces are written.
#[derive(Debug)]
pub(super) struct KeyPlaces {
    base: Diagnostic,
    moves_to: Diagnostic,
    ends_at: Diagnostic,
    lands_on: Diagnostic,
    max_weight_on: Diagnostic,
}

impl KeyPlaces {
    pub fn of(plane: &Section) -> Self {
        Self {
            base: plane.place(BASE.name),
            moves_to: plane.place(MOVES_TO.name),
            ends_at: plane.place(ENDS_AT.name),
            lands_on: plane.place(LANDS_ON.name),
            max_weight_on: plane.place(MAX_WEIGHT_ON.name),
        }
    }
}

/// Gives each base its site's own name, and returns the faults.
pub(super) fn settle(
    settings: &mut Settings,
    places: &[KeyPlaces],
    entries: &mut [Entry],
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let sites = || entries.iter().map(|entry| &entry.site);
    let depots: Vec<Site> = sites()
        .filter(|site| site.role != Role::Research)
        .cloned()
        .collect();
    let mut surfaces: Vec<&str> = sites().map(|site| site.surface()).collect();
    surfaces.sort_unstable();
    surfaces.dedup();

    let mut faults = Vec::new();
    for (aircraft, places) in settings.fleet.iter_mut().zip(places) {
        faults.extend(unknown_surfaces(aircraft, places, &surfaces));
        let name = quoted(&aircraft.name);
        let first = [(&mut aircraft.base, &places.base, "flies only when its base")];
        let later = aircraft
            .moves_to
            .iter_mut()
            .map(|base| (base, &places.moves_to, "moves there only when that base"));
        let last = aircraft
            .ends_at
            .iter_mut()
            .map(|base| (base, &places.ends_at, "ends there only when that base"));
        for (base, place, condition) in first.into_iter().chain(later).chain(last) {
            let Some(wanted) = base.take() else { continue };
            match depot_called(&wanted, &depots) {
                Ok(site) => {
                    if site.role == Role::Candidate {
                        warnings.push(
                            place.saying(format!("{name} {condition}, a candidate, is in use")),
                        );
                    }
                    *base = (site.role != Role::Home).then(|| site.name.clone());
                }
                Err((message, fix)) => faults.push(place.saying(message).fix(fix)),
            }
        }
    }
    if faults.is_empty() {
        faults.extend(
            entries
                .iter_mut()
                .filter_map(|entry| settle_supply_base(entry, &settings.fleet, &depots).err()),
        );
    }
    faults
}

/// Fails with a message and its fix.
fn depot_called<'a>(name: &str, depots: &'a [Site]) -> Result<&'a Site, (String, String)> {
    depots
        .iter()
        .find(|site| name_key(&site.name) == name_key(name))
        .ok_or_else(|| {
            let message = format!(
                "the base {} is not home, a station or a cache",
                quoted(name)
            );
            (
                message,
                choose_from(name, depots.iter().map(|site| site.name.as_str())),
            )
        })
}

fn settle_supply_base(
    entry: &mut Entry,
    fleet: &[Aircraft],
    depots: &[Site],
) -> Result<(), Diagnostic> {
    let Some(wanted) = entry.site.supply_base.take() else {
        return Ok(());
    };
    let about =
        |message: String| entry.about(Diagnostic::new(naming!("under {}, {message}", SUPPLY_BASE)));
    let site = depot_called(&wanted, depots).map_err(|(message, fix)| about(message).fix(fix))?;
    let base = (site.role != Role::Home).then(|| site.name.clone());
    if !fleet
        .iter()
        .flat_map(Aircraft::bases)
        .any(|listed| *listed == base)
    {
        let name = quoted(&site.name);
        return Err(
            about(format!("no aircraft can stay at {name}")).fix(naming!(
                "add {name} to an aircraft's {}, or clear the cell",
                MOVES_TO
            )),
        );
    }
    entry.site.supply_base = Some(site.name.clone());
    Ok(())
}

/// A misspelt surface would otherwise bar no site, and limit no take-off.
fn unknown_surfaces(aircraft: &Aircraft, places: &KeyPlaces, known: &[&str]) -> Vec<Diagnostic> {
    let landed_on = aircraft
        .lands_on
        .iter()
        .map(|surface| (surface, &places.lands_on));
    let limited = aircraft
        .max_weight_on
        .keys()
        .map(|surface| (surface, &places.max_weight_on));
    let unknown = landed_on
        .chain(limited)
        .filter(|(surface, _)| !known.contains(&surface.as_str()));
    let fault = |(surface, place): (&String, &Diagnostic)| {
        let others = choose_from(surface, known.iter().copied());
        place
            .saying(format!("no site has the surface {}", quoted(surface)))
            .fix(format!(
                "write it in the site list's `surface` column, or: {others}"
            ))
    };
    unknown.map(fault).collect()
}

/// A research point's payloads that no aircraft can lift, or that leave out the team.
pub(super) fn payload_faults(entry: &Entry, settings: &Settings) -> Vec<Diagnostic> {
    let (site, name, team) = (&entry.site, quoted(&entry.site.name), settings.team_payload);
    let lift = settings
        .fleet
        .iter()
        .filter_map(|aircraft| aircraft.best_lift().payload_with(Mass::ZERO))
        .max();
    let fault = |(what, payload): (&str, Option<Mass>)| {
        let (payload, load) = (payload?, shown(payload?));
        if let Some(lift) = lift.filter(|&lift| payload >= lift).map(shown) {
            let fix = Wording::by(|voice| {
                let [put_in, pull_out] = [PUT_IN, PULL_OUT].map(|key| voice.word_for(&key));
                let columns = voice.either(
                    format!("a column headed {put_in} or {pull_out} (or _kg)"),
                    format!("{put_in} or {pull_out}"),
                );
                format!(
                    "keep it well under {lift}. If it is a camp's whole load, move it to {columns}, and the flights are worked out for you"
                )
            });
            return Some(
                Diagnostic::new(format!(
                    "the aircraft cannot lift {name}'s {what} of {load}"
                ))
                .fix(fix),
            );
        }
        let team = Some(team).filter(|&team| payload < team).map(shown)?;
        let fault = Diagnostic::new(naming!(
            "{name}'s {what} of {load} is under {}, {team}",
            TEAM_PAYLOAD
        ));
        Some(fault.fix(naming!(
            "a payload includes the team: raise it, or lower {}",
            TEAM_PAYLOAD
        )))
    };
    [
        ("payload", site.payload),
        ("return payload", site.return_payload),
    ]
    .into_iter()
    .filter_map(fault)
    .collect()
}

/// A camp's loads that are past the limit, and figures that only other points take.
pub(super) fn camp_faults(site: &Site) -> Vec<Diagnostic> {
    let name = quoted(&site.name);
    let mut faults = Vec::new();
    for haul in Haul::BOTH
        .into_iter()
        .filter(|&haul| site.camp[haul].pounds() > MOST_CAMP_LB)
    {
        let fault = Diagnostic::new(format!(
            "{name}'s {} load of {} is past the limit of {}",
            haul.word(),
            shown(site.camp[haul]),
            shown(Mass::from_pounds(MOST_CAMP_LB))
        ));
        faults.push(fault.fix("check its unit, or give each part of the camp a row"));
    }
    if [site.payload, site.return_payload]
        .iter()
        .flatten()
        .any(|&payload| payload > Mass::ZERO)
    {
        let fault = Diagnostic::new(format!(
            "{name} is a camp, since it has a put-in or pull-out load, so it takes no payload"
        ));
        faults.push(fault.fix("count its people and cargo in those loads, and clear its payload"));
    }
    if site.visits > 1 {
        let fault = Diagnostic::new(format!(
            "{name} is a camp, since it has a put-in or pull-out load, so it cannot have {} visits",
            site.visits
        ));
        faults.push(fault.fix("clear its visits, since its flights are worked out from its loads. Give any day trips there a row of their own"));
    }
    faults
}
