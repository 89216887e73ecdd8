//! Positions that are possible but unlikely. They are pointed out, and never corrected.

use std::collections::HashMap;

use rstar::RTree;

use super::Entry;
use crate::error::{Diagnostic, quoted};
use crate::geodesy::Position;
use crate::units::grouped;

const EARTH_RADIUS_KM: f64 = 6371.0;
/// A site is far out at this many times the usual distance between neighbours, and this many km.
const FAR_OUT: (f64, f64) = (4.0, 100.0);
/// A correction must bring it this many times nearer.
const MUCH_NEARER: f64 = 3.0;
/// With this many sites, the second neighbour is asked, so that two with the same typo do not vouch for each other.
const ENOUGH_FOR_PAIRS: usize = 8;

pub(in crate::input) fn likely_typos(entries: &[Entry]) -> Vec<Diagnostic> {
    let (mut warnings, mut distinct, mut first_at) = (Vec::new(), Vec::new(), HashMap::new());
    for entry in entries {
        // To about a metre, and the same for every longitude at a pole.
        let key = entry.site.position.unit_vector().map(|part| (part * EARTH_RADIUS_KM * 1e3).round() as i64);
        match *first_at.entry(key).or_insert(entry) {
            first if std::ptr::eq(first, entry) => distinct.push(entry),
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
    if distinct.len() >= 3 {
        warnings.extend(strays(&distinct));
    }
    warnings
}

fn strays(entries: &[&Entry]) -> Vec<Diagnostic> {
    let tree = RTree::bulk_load(entries.iter().map(|entry| entry.site.position.unit_vector()).collect());
    let rank = usize::from(entries.len() >= ENOUGH_FOR_PAIRS);
    let neighbour_km = |entry: &Entry, at: Position| {
        let mut others = tree
            .nearest_neighbor_iter_with_distance_2(at.unit_vector())
            .filter(|(it, _)| **it != entry.site.position.unit_vector());
        others.nth(rank).map_or(0.0, |(_, squared)| 2.0 * (squared.sqrt() / 2.0).min(1.0).asin() * EARTH_RADIUS_KM)
    };
    let spacing: Vec<f64> = entries.iter().map(|entry| neighbour_km(entry, entry.site.position)).collect();
    let usual = *spacing.clone().select_nth_unstable_by((spacing.len() - 1) / 2, f64::total_cmp).1;
    let far = (usual * FAR_OUT.0).max(FAR_OUT.1);
    let stray = |(entry, &km): (&&Entry, &f64)| {
        let distances = corrections(entry.site.position).map(|(slip, at)| (neighbour_km(entry, at), slip, at));
        let (nearer, slip, at) = distances.min_by(|a, b| a.0.total_cmp(&b.0))?;
        // Among them: as near as the others are, or at least ten times nearer than it was.
        (nearer * MUCH_NEARER <= km && nearer <= far.max(km / 10.0)).then(|| {
            let message = format!("{} is {} km from the other sites", quoted(&entry.site.name), grouped(km));
            entry.about(Diagnostic::new(message).fix(format!("check it: {slip}, it would lie among them at {at}")))
        })
    };
    entries.iter().zip(&spacing).filter(|(_, km)| **km > far).filter_map(stray).collect()
}

fn corrections(position: Position) -> impl Iterator<Item = (&'static str, Position)> {
    let (lat, lon) = (position.lat(), position.lon());
    let slips = [
        ("with the latitude's sign flipped", -lat, lon),
        ("with the longitude's sign flipped", lat, -lon),
        ("with both signs flipped", -lat, -lon),
        ("with latitude and longitude swapped", lon, lat),
    ];
    slips.into_iter().filter(|(_, lat, _)| lat.abs() <= 90.0).map(|(slip, lat, lon)| (slip, Position::new(lat, lon)))
}
