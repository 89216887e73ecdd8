//! Positions that are possible but unlikely. They are pointed out, and never corrected.

use std::collections::HashMap;

use rstar::RTree;

use super::list::{Entry, SiteList, duplicate_names};
use crate::error::{Diagnostic, quoted};
use crate::geodesy::{Position, centre_of, is_ground, is_open_sea};
use crate::model::Role;
use crate::units::grouped;

const EARTH_RADIUS_KM: f64 = 6371.0;
/// A site is far out at this many times the usual distance between neighbours, and this many km.
const FAR_OUT: (f64, f64) = (4.0, 100.0);
/// A correction must bring it this many times nearer.
const MUCH_NEARER: f64 = 3.0;
/// With this many sites, the second neighbour is asked, so that two with the same typo do not vouch for each other.
const ENOUGH_FOR_PAIRS: usize = 8;

/// With this many sites, the loneliest tenth show how far apart real ones may be.
const ENOUGH_FOR_OUTPOSTS: usize = 20;
/// Sites that are enough to judge a whole list by.
const SAMPLE: usize = 200;
/// No aircraft works this far from its home.
const FAR_FROM_HOME_KM: f64 = 1500.0;

/// A list with no signs or letters that makes more sense south or west: on ground, or near a `home` given elsewhere.
pub(in crate::input) fn wrong_hemisphere(
    list: &SiteList,
    home: Option<&Entry>,
) -> Option<Diagnostic> {
    let base = home.or(list
        .entries
        .iter()
        .find(|entry| entry.role == Some(Role::Home)))?;
    let is_home_at_sea = !is_ground(base.site.position);
    let is_apart = list
        .entries
        .iter()
        .all(|entry| (&entry.file, &entry.place) != (&base.file, &base.place));
    let home = is_apart.then_some(base.site.position);
    let sample = list
        .entries
        .iter()
        .step_by(list.entries.len().div_ceil(SAMPLE).max(1))
        .map(|it| it.site.position);
    let count = |flip: [f64; 2], test: &dyn Fn(Position) -> bool| {
        sample
            .clone()
            .filter(|at| test(Position::new(at.lat() * flip[0], at.lon() * flip[1])))
            .count()
    };

    let is_most = |count: usize| 2 * count > sample.len();
    let is_near_home =
        |at: Position| home.is_some_and(|home| home.chord_to(at).kilometres() < FAR_FROM_HOME_KM);
    let (test, reason): (&dyn Fn(Position) -> bool, _) = match () {
        _ if home.is_some() && !is_most(count([1.0; 2], &is_near_home)) => {
            (&is_near_home, "far from home, and would be near it")
        }
        // A cruise's stations are at sea too. So only a home that is there tells against the list.
        _ if is_home_at_sea && is_most(count([1.0; 2], &is_open_sea)) => {
            (&is_ground, "in open sea, and would be on ground")
        }
        _ => return None,
    };
    let flips = [
        ([1.0, -1.0], "west"),
        ([-1.0, 1.0], "south"),
        ([-1.0, -1.0], "south and west"),
    ];
    let choices = flips.into_iter().zip(&list.flips);
    let possible = choices
        .filter_map(|((flip, side), setting)| Some((count(flip, test), side, setting.as_ref()?)));
    let (_, side, setting) = possible
        .filter(|(count, ..)| is_most(*count))
        .rev()
        .max_by_key(|(count, ..)| *count)?;
    let warning = Diagnostic::new(format!(
        "the whole list may be {side}: its sites are {reason}"
    ));
    Some(
        warning
            .in_file(&list.entries.first()?.file)
            .fix(format!("if it is, set {setting}")),
    )
}

/// A row like "Roadend cargo" beside "Roadend" is meant to be at the same place.
fn is_cargo_for(cargo: &Entry, place: &Entry) -> bool {
    let is_supplied =
        cargo.site.is_camp() || place.site.is_camp() || cargo.site.supply_base.is_some();
    if cargo.site.dates.after_site.as_ref() == Some(&place.site.name) {
        return true;
    }
    is_supplied
        && cargo
            .site
            .name
            .starts_with(&format!("{} ", place.site.name))
}

/// Where a whole list `is_doubted`, no one site is blamed.
pub(in crate::input) fn likely_typos(entries: &[Entry], is_doubted: bool) -> Vec<Diagnostic> {
    let (mut warnings, mut distinct, mut first_at) = (Vec::new(), Vec::new(), HashMap::new());
    for entry in entries {
        // To about a metre, and the same for every longitude at a pole.
        let key = entry
            .site
            .position
            .unit_vector()
            .map(|part| (part * EARTH_RADIUS_KM * 1e3).round() as i64);
        match *first_at.entry(key).or_insert(entry) {
            first if std::ptr::eq(first, entry) => distinct.push(entry),
            first if is_cargo_for(first, entry) || is_cargo_for(entry, first) => {}
            first => warnings.push(
                entry.about(
                    Diagnostic::new(format!(
                        "{} has the same position as {}",
                        quoted(&entry.site.name),
                        quoted(&first.site.name)
                    ))
                    .fix("check that one was not copied from the other"),
                ),
            ),
        }
    }
    if distinct.len() >= 2 && !is_doubted {
        warnings.extend(strays(&distinct));
    }
    warnings
}

fn strays(entries: &[&Entry]) -> Vec<Diagnostic> {
    let tree = RTree::bulk_load(
        entries
            .iter()
            .map(|entry| entry.site.position.unit_vector())
            .collect(),
    );
    let rank = usize::from(entries.len() >= ENOUGH_FOR_PAIRS);
    let neighbour_km = |entry: &Entry, at: Position| {
        let mut others = tree
            .nearest_neighbor_iter_with_distance_2(at.unit_vector())
            .filter(|(it, _)| **it != entry.site.position.unit_vector());
        others.nth(rank).map_or(0.0, |(_, squared)| {
            2.0 * (squared.sqrt() / 2.0).min(1.0).asin() * EARTH_RADIUS_KM
        })
    };
    let spacing: Vec<f64> = entries
        .iter()
        .map(|entry| neighbour_km(entry, entry.site.position))
        .collect();
    let usual = *spacing
        .clone()
        .select_nth_unstable_by((spacing.len() - 1) / 2, f64::total_cmp)
        .1;
    let far = (usual * FAR_OUT.0).max(FAR_OUT.1);
    let lonely = *spacing
        .clone()
        .select_nth_unstable_by(spacing.len() * 9 / 10, f64::total_cmp)
        .1;
    let centre = centre_of(entries.iter().map(|entry| entry.site.position));
    let mut from_centre: Vec<f64> = entries
        .iter()
        .map(|it| centre.chord_to(it.site.position).kilometres())
        .collect();
    // With a typo on the far side of the globe the centre is halfway there, but all the rest are about as far from it.
    from_centre.sort_by(f64::total_cmp);
    let spread = from_centre[entries.len() * 9 / 10] - from_centre[entries.len() / 10];
    // On ground, a site may well be an outpost like others in the list, the more so the wider the list is spread.
    let far_on_ground = if entries.len() >= ENOUGH_FOR_OUTPOSTS {
        far.max(2.0 * lonely).max(spread)
    } else {
        far
    };
    let stray = |(entry, &km): (&&Entry, &f64)| {
        let (position, name) = (entry.site.position, quoted(&entry.site.name));
        let is_at_sea = km > FAR_OUT.1 / 2.0 && is_open_sea(position);
        (is_at_sea
            || km
                > if is_ground(position) {
                    far_on_ground
                } else {
                    far
                })
        .then_some(())?;
        let distances =
            || corrections(position).map(|(slip, at)| (neighbour_km(entry, at), slip, at));
        let on_ground =
            distances().filter(|(nearer, _, at)| is_at_sea && *nearer < km && is_ground(*at));
        if let Some((_, slip, at)) = on_ground.min_by(|a, b| a.0.total_cmp(&b.0)) {
            let warning = Diagnostic::new(format!(
                "{name} is in open sea, {} km from the other sites",
                grouped(km)
            ));
            return Some(
                entry
                    .about(warning.fix(format!("check it: {slip}, it would be on ground at {at}"))),
            );
        }
        let (nearer, slip, at) = distances().min_by(|a, b| a.0.total_cmp(&b.0))?;
        // Among them: as near as the others are, or at least ten times nearer than it was.
        (km > far && nearer * MUCH_NEARER <= km && nearer <= far.max(km / 10.0)).then(|| {
            let message = format!("{name} is {} km from the other sites", grouped(km));
            entry.about(
                Diagnostic::new(message)
                    .fix(format!("check it: {slip}, it would lie among them at {at}")),
            )
        })
    };
    entries.iter().zip(&spacing).filter_map(stray).collect()
}

fn corrections(position: Position) -> impl Iterator<Item = (&'static str, Position)> {
    let (lat, lon) = (position.lat(), position.lon());
    let slips = [
        ("with the latitude's sign flipped", -lat, lon),
        ("with the longitude's sign flipped", lat, -lon),
        ("with both signs flipped", -lat, -lon),
        ("with latitude and longitude swapped", lon, lat),
    ];
    slips
        .into_iter()
        .filter(|(_, lat, _)| lat.abs() <= 90.0)
        .map(|(slip, lat, lon)| (slip, Position::new(lat, lon)))
}

impl SiteList {
    /// What a scenario made of this list alone would point out.
    pub fn doubts(&self) -> Vec<Diagnostic> {
        let of_list = wrong_hemisphere(self, None);
        let of_sites = likely_typos(&self.entries, of_list.is_some());
        duplicate_names(&self.entries)
            .into_iter()
            .chain(of_list)
            .chain(of_sites)
            .collect()
    }
}
