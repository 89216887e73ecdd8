//! Adds a file of pins to a scenario as candidate caches.
//!
//! The file may be our own map with pins dropped on it, so what the scenario already has is left alone.

use std::collections::HashMap;

use super::Entry;
use super::sites::Evidence;
use crate::error::{Diagnostic, quoted};
use crate::model::{Role, name_key};
use crate::units::counted;

/// A pin nearer than this to its namesake has only been rounded, not moved.
const UNMOVED_METRES: f64 = 5.0;

/// Returns a warning for each pin that is not simply added.
pub(super) fn add(entries: &mut Vec<Entry>, pins: Vec<Entry>) -> Vec<Diagnostic> {
    let mut called: HashMap<String, usize> = entries
        .iter()
        .enumerate()
        .map(|(at, it)| (name_key(&it.site.name), at))
        .collect();
    let (mut warnings, mut known, mut numbers) = (Vec::new(), Vec::new(), HashMap::new());
    for mut pin in pins {
        let name = quoted(&pin.site.name);
        let namesake = called
            .get(&name_key(&pin.site.name))
            .map(|&index| &entries[index]);
        if namesake.is_some_and(|it| {
            it.site.position.distance_to(pin.site.position).metres() < UNMOVED_METRES
        }) {
            known.push(pin.file);
            continue;
        }
        // A new pin lands in whichever folder was selected, so only a site of the scenario is held to its role.
        if let Some(role @ (Role::Home | Role::Research)) = pin
            .role
            .filter(|_| namesake.is_some() || pin.evidence == Evidence::Stated)
        {
            warnings.push(pin.about(Diagnostic::new(format!(
                "skipped {name}, since its role is {}",
                role.word()
            ))));
            continue;
        }
        if namesake.is_some() {
            let unused = numbers.entry(name_key(&pin.site.name)).or_insert(2..);
            let mut numbered = unused.map(|number| format!("{} ({number})", pin.site.name));
            pin.site.name = numbered
                .find(|name| !called.contains_key(&name_key(name)))
                .unwrap_or_default();
            // The drums stay where they are when a cache's pin is dragged.
            pin.site.stock_drums = 0;
            let message = format!(
                "{name} is already a site elsewhere, so this pin is the candidate {}",
                quoted(&pin.site.name)
            );
            warnings
                .push(pin.about(Diagnostic::new(message).fix("give the pin a name of its own")));
        }
        called.insert(name_key(&pin.site.name), entries.len());
        entries.push(Entry {
            role: Some(Role::Candidate),
            ..pin
        });
    }
    let skipped = |file| {
        Diagnostic::new(format!(
            "skipped {} that the scenario already has",
            counted(known.len(), "site")
        ))
        .in_file(file)
    };
    warnings.extend(known.first().map(|file| skipped(file)));
    warnings
}
