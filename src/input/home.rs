//! Which site is the home base.

use std::path::{Path, PathBuf};

use super::sites::Evidence;
use super::value::coordinate::{Axis, parse_position};
use super::{Entry, ListOptions};
use crate::error::{Diagnostic, Error, Result, choose_from, for_shell, quoted};
use crate::model::{Role, Site, name_key};
use crate::wording::Wording;

/// The index of the one home, after making it `wanted` if that is given.
pub(super) fn find_home(
    entries: &mut Vec<Entry>,
    wanted: Option<&String>,
    path: &Path,
    lists: &[(PathBuf, ListOptions)],
) -> Result<usize> {
    if let Some(wanted) = wanted {
        // Among a programme's own words, "Base" need not mean ours.
        let guessed = entries
            .iter_mut()
            .filter(|it| it.role == Some(Role::Home) && it.evidence == Evidence::Mixed);
        guessed.for_each(|entry| entry.role = Some(Role::Research));
        if let Some(entry) = entries
            .iter_mut()
            .find(|entry| name_key(&entry.site.name) == name_key(wanted))
        {
            entry.role = Some(Role::Home);
        } else {
            let position = parse_position(wanted, Axis::Lat).map_err(|_| {
                let names = entries.iter().map(|entry| entry.site.name.as_str());
                Diagnostic::new(format!(
                    "the home {} is neither a site's name nor a position like \"-77.87, 167.02\"",
                    quoted(wanted)
                ))
                .fix(choose_from(wanted, names))
            })?;
            let site = Site::new("Home", Role::Home, position);
            entries.push(Entry {
                site,
                role: Some(Role::Home),
                given: Vec::new(),
                evidence: Evidence::Stated,
                is_switched_off: false,
                file: path.into(),
                place: "the home setting".into(),
            });
        }
    }
    let mut homes = entries
        .iter()
        .enumerate()
        .filter(|(_, entry)| entry.role == Some(Role::Home));
    let (index, first) = homes.next().ok_or_else(|| {
        Diagnostic::new("no site is the home base").in_file(lists.first().map_or(path, |(file, _)| file)).fix(Wording::either(format!("give one row the role `home`, or name it, like --home {} (or `home` in the scenario)", for_shell(entries.first().map_or("NAME", |entry| &entry.site.name))), "give one site the role home"))
    })?;
    let others = homes.map(|(_, entry)| {
        let [this, other] = [entry, first].map(|entry| quoted(&entry.site.name));
        let fault = Diagnostic::new(Wording::by(|voice| {
            format!(
                "{this} is a second home, after {other}{}",
                voice.either(format!(" at {}", first.whereabouts()), String::new())
            )
        }));
        entry.about(fault.fix("keep one home; a place with bulk fuel is a `station`"))
    });
    Error::unless_empty(others.collect()).map(|()| index)
}
