//! Checks the fleet against the sites, once both are read.

use super::Entry;
use super::settings::shown;
use super::toml_section::Section;
use crate::error::{Diagnostic, choose_from, quoted};
use crate::model::{Aircraft, Role, Settings, name_key};
use crate::units::Mass;

/// Where the keys of one aircraft that name sites or surfaces are written.
#[derive(Debug)]
pub(super) struct KeyPlaces {
    base: Diagnostic,
    lands_on: Diagnostic,
    max_weight_on: Diagnostic,
}

impl KeyPlaces {
    pub fn of(plane: &Section) -> Self {
        Self {
            base: plane.place("base"),
            lands_on: plane.place("lands_on"),
            max_weight_on: plane.place("max_weight_on"),
        }
    }
}

/// Gives each base its site's own name, and returns the faults.
pub(super) fn settle(
    settings: &mut Settings,
    places: &[KeyPlaces],
    entries: &[Entry],
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let sites = || entries.iter().map(|entry| &entry.site);
    let bases = || sites().filter(|site| site.role != Role::Research);
    let mut surfaces: Vec<&str> = sites().map(|site| site.surface()).collect();
    surfaces.sort_unstable();
    surfaces.dedup();
    let mut faults = Vec::new();
    for (aircraft, places) in settings.fleet.iter_mut().zip(places) {
        faults.extend(unknown_surfaces(aircraft, places, &surfaces));
        let Some(wanted) = aircraft.base.take() else {
            continue;
        };
        let Some(site) = bases().find(|site| name_key(&site.name) == name_key(&wanted)) else {
            let fault = places.base.saying(format!(
                "the base {} is not home, a station or a cache",
                quoted(&wanted)
            ));
            faults.push(fault.fix(choose_from(&wanted, bases().map(|site| site.name.as_str()))));
            continue;
        };
        if site.role == Role::Candidate {
            warnings.push(places.base.saying(format!(
                "{} flies only when its base, a candidate, is in use",
                quoted(&aircraft.name)
            )));
        }
        aircraft.base = (site.role != Role::Home).then(|| site.name.clone());
    }
    faults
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
    let fault = |(what, payload): (&str, Option<Mass>)| match (payload?, lift) {
        (payload, Some(lift)) if payload >= lift => Some(
            Diagnostic::new(format!(
                "the aircraft cannot lift {name}'s {what} of {}",
                shown(payload)
            ))
            .fix(format!(
                "keep it well under {}, or share it between visits",
                shown(lift)
            )),
        ),
        (payload, _) => (payload < team).then(|| {
            Diagnostic::new(format!(
                "{name}'s {what} of {} is under team_payload, {}",
                shown(payload),
                shown(team)
            ))
            .fix("a payload includes the team: raise it, or lower team_payload")
        }),
    };
    [
        ("payload", site.payload),
        ("return payload", site.return_payload),
    ]
    .into_iter()
    .filter_map(fault)
    .collect()
}
