//! Finds the aircraft and the sites that a row names.

use std::collections::{HashMap, HashSet};

use super::{MOST_CALLS, Names};
use crate::error::{Diagnostic, choose_from, for_shell, quoted};
use crate::input::flights::layout::Layout;
use crate::input::table::Table;
use crate::model::{Call, name_key};
use crate::wording::Wording;

/// What people put between calls, the longest of two that start alike first.
const SEPARATORS: [&str; 11] = [
    "->", "=>", "→", ">", ";", ",", "|", "/", " - ", " – ", " then ",
];
/// A name may itself hold this many separators.
const MOST_PIECES: usize = 12;

impl Names<'_> {
    /// A workbook lists each of its sites with its position, and each aircraft with its place in the fleet. So it outlives a change of name.
    pub(super) fn add_former_names(&mut self, tables: &[Table]) {
        let scenario = self.scenario;
        let mut by_position: HashMap<String, Vec<Call>> = HashMap::new();
        for table in tables
            .iter()
            .filter(|table| ["Names", "Caches"].contains(&&*table.name))
        {
            let Some((header, rows)) = table.rows.split_first() else {
                continue;
            };
            let Some(column) = (0..header.cells.len())
                .find(|&at| matches!(header.text(at), Some("Position" | "Stands for")))
            else {
                continue;
            };
            let known: HashSet<String> = rows
                .iter()
                .filter_map(|row| row.text(0))
                .map(name_key)
                .collect();
            by_position.clear();
            for (_, &call) in self
                .places
                .iter()
                .filter(|(name, _)| !known.contains(*name))
            {
                by_position
                    .entry(scenario.site_of(call).position.to_string())
                    .or_default()
                    .push(call);
            }
            for (name, meaning) in rows
                .iter()
                .filter_map(|row| row.text(0).zip(row.text(column)))
            {
                let place_in_fleet = meaning
                    .strip_prefix("aircraft ")
                    .and_then(|number| number.parse::<usize>().ok()?.checked_sub(1));
                let renamed = place_in_fleet.filter(|&index| {
                    scenario
                        .settings
                        .fleet
                        .get(index)
                        .is_some_and(|aircraft| !known.contains(&name_key(&aircraft.name)))
                });
                self.former_aircraft
                    .extend(renamed.map(|index| (name_key(name), index)));
                if let Some(&[call]) = by_position.get(meaning).map(Vec::as_slice) {
                    self.places.entry(name_key(name)).or_insert(call);
                }
            }
            // An earlier release did not list a lone aircraft.
            let is_alone = scenario.settings.fleet.len() == 1
                && tables
                    .iter()
                    .all(|table| !["Aircraft", "Names"].contains(&&*table.name));
            self.former_aircraft
                .extend(is_alone.then_some((String::new(), 0)));
        }
    }

    pub(super) fn aircraft(
        &self,
        name: Option<&str>,
        layout: &Layout,
    ) -> Result<usize, Diagnostic> {
        let (fleet, flying) = (&self.scenario.settings.fleet, self.scenario.fleet());
        let names = flying
            .clone()
            .map(|(_, aircraft, _)| aircraft.name.as_str());
        let found = match name {
            // The paper's three columns never named an aircraft, so such a column beside them may be a remark.
            _ if fleet.len() == 1 && (name.is_none() || layout.calls.is_empty()) => Some(0),
            Some(name) => fleet
                .iter()
                .position(|aircraft| name_key(&aircraft.name) == name_key(name))
                .or_else(|| {
                    [name_key(name), String::new()]
                        .iter()
                        .find_map(|key| self.former_aircraft.get(key).copied())
                }),
            None => self
                .scenario
                .home_aircraft()
                .filter(|_| layout.calls.is_empty()),
        };
        let index = found.ok_or_else(|| match name {
            Some(name) => Diagnostic::new(format!("no aircraft is called {}", quoted(name)))
                .fix(choose_from(name, names)),
            None => Diagnostic::new("the flight names no aircraft").fix(format!(
                "in a column headed aircraft, {}",
                choose_from("", names)
            )),
        })?;
        let grounded = |base: &String| {
            Diagnostic::new(format!(
                "the base of {} is not in use",
                quoted(&fleet[index].name)
            ))
            .fix(bring_into_use(base))
        };
        fleet[index]
            .base
            .as_ref()
            .filter(|_| self.scenario.base(index).is_none())
            .map_or(Ok(index), |base| Err(grounded(base)))
    }

    /// The names in a cell. The longest run of pieces that is a site's name is kept whole.
    pub(super) fn split<'t>(&self, cell: &'t str) -> Vec<&'t str> {
        let (mut pieces, mut start) = (Vec::new(), 0);
        for (at, _) in cell.char_indices() {
            if let Some(separator) = SEPARATORS
                .iter()
                .find(|separator| at >= start && cell[at..].starts_with(**separator))
            {
                pieces.push((start, at));
                start = at + separator.len();
            }
        }
        pieces.push((start, cell.len()));
        let (mut names, mut rest) = (
            Vec::new(),
            &pieces[..pieces.len().min(MOST_CALLS * MOST_PIECES)],
        );
        while let Some(&(start, _)) = rest.first() {
            let count = (2..=rest.len().min(MOST_PIECES))
                .rfind(|&count| {
                    self.places
                        .contains_key(&name_key(&cell[start..rest[count - 1].1]))
                })
                .unwrap_or(1);
            names.extend(
                Some(cell[start..rest[count - 1].1].trim()).filter(|name| !name.is_empty()),
            );
            rest = &rest[count..];
        }
        names
    }

    pub(super) fn call(&self, name: &str) -> Result<Call, Diagnostic> {
        self.places.get(&name_key(name)).copied().ok_or_else(|| {
            let fix = self.how_to_open(name).unwrap_or_else(|| {
                choose_from(
                    name,
                    self.scenario
                        .sites()
                        .map(|site| site.name.as_str())
                        .collect::<Vec<_>>(),
                )
                .into()
            });
            Diagnostic::new(format!("the call {} is not a site in use", quoted(name))).fix(fix)
        })
    }

    pub(super) fn point(&self, name: &str) -> Result<Call, Diagnostic> {
        self.places
            .get(&name_key(name))
            .copied()
            .filter(|call| matches!(call, Call::Point(_)))
            .ok_or_else(|| {
                let known = self.scenario.points.iter().map(|site| site.name.as_str());
                Diagnostic::new(format!(
                    "{} is not a research point of the scenario",
                    quoted(name)
                ))
                .fix(choose_from(name, known))
            })
    }

    pub(super) fn stop(&self, name: Option<&str>) -> Option<Result<Call, Diagnostic>> {
        let (name, is_away) = (
            name?,
            self.scenario
                .settings
                .fleet
                .iter()
                .any(|aircraft| aircraft.base.is_some() || aircraft.may_move()),
        );
        match self.places.get(&name_key(name)) {
            Some(call @ Call::Refuel(depot)) if depot.is_some() || is_away => Some(Ok(*call)),
            _ if ["direct", "none"].contains(&&*name_key(name)) => None,
            _ => {
                let known = self.scenario.caches.iter().map(|site| site.name.as_str());
                let fix = self.how_to_open(name).unwrap_or_else(|| {
                    format!(
                        "leave it blank for no stop, or: {}",
                        choose_from(name, known)
                    )
                    .into()
                });
                Some(Err(Diagnostic::new(format!(
                    "the stop {} is not a cache or station in use",
                    quoted(name)
                ))
                .fix(fix)))
            }
        }
    }

    fn how_to_open(&self, name: &str) -> Option<Wording> {
        let site = self
            .scenario
            .closed
            .iter()
            .find(|site| name_key(&site.name) == name_key(name))?;
        Some(bring_into_use(&site.name))
    }
}

pub(crate) fn bring_into_use(site: &str) -> Wording {
    Wording::either(
        format!("bring it into use with --with {}", for_shell(site)),
        format!("switch on {}", quoted(site)),
    )
}
