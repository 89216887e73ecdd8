//! Checks the fleet against the sites, once both are read.

use super::Entry;
use super::settings::shown;
use crate::error::{Diagnostic, choose_from, quoted};
use crate::model::{Role, Settings, name_key};
use crate::units::Mass;

/// Gives each base its site's own name, and returns the faults. `places` has each aircraft's `base` and `lands_on`.
pub(super) fn settle(
    settings: &mut Settings,
    places: &[[Diagnostic; 2]],
    entries: &[Entry],
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let sites = || entries.iter().map(|entry| &entry.site);
    let bases = || sites().filter(|site| site.role != Role::Research);
    let mut surfaces: Vec<&str> = sites().map(|site| site.surface()).collect();
    surfaces.sort_unstable();
    surfaces.dedup();
    let mut faults = Vec::new();
    for (aircraft, [base, lands_on]) in settings.fleet.iter_mut().zip(places) {
        for surface in aircraft
            .lands_on
            .iter()
            .filter(|surface| !surfaces.contains(&surface.as_str()))
        {
            let fix = format!(
                "write it in the site list's `surface` column, or: {}",
                choose_from(surface, surfaces.iter().copied())
            );
            faults.push(
                lands_on
                    .saying(format!("no site has the surface {}", quoted(surface)))
                    .fix(fix),
            );
        }
        let Some(wanted) = aircraft.base.take() else {
            continue;
        };
        let Some(site) = bases().find(|site| name_key(&site.name) == name_key(&wanted)) else {
            let fault = base.saying(format!(
                "the base {} is not home, a station or a cache",
                quoted(&wanted)
            ));
            faults.push(fault.fix(choose_from(&wanted, bases().map(|site| site.name.as_str()))));
            continue;
        };
        if site.role == Role::Candidate {
            warnings.push(base.saying(format!(
                "{} flies only when its base, a candidate, is in use",
                quoted(&aircraft.name)
            )));
        }
        aircraft.base = (site.role != Role::Home).then(|| site.name.clone());
    }
    faults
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
