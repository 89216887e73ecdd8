//! One row of a table of flights: its names, and the calls that they make.

use std::collections::HashMap;

use super::layout::Layout;
use crate::error::{Diagnostic, choose_from, for_shell, quoted};
use crate::input::table::Row;
use crate::model::{Call, Itinerary, Scenario, name_key};
use crate::units::Mass;

/// What people put between calls, the longest of two that start alike first.
const SEPARATORS: [&str; 11] = [
    "->", "=>", "→", ">", ";", ",", "|", "/", " - ", " – ", " then ",
];
/// A name may itself hold this many separators.
const MOST_PIECES: usize = 12;
const MOST_CALLS: usize = 400;

type Read<T> = Result<T, Vec<Diagnostic>>;

pub(super) struct Names<'a> {
    scenario: &'a Scenario,
    places: HashMap<String, Call>,
}

impl<'a> Names<'a> {
    pub fn new(scenario: &'a Scenario) -> Self {
        let calls = (0..scenario.points.len()).map(Call::Point).chain(
            (0..scenario.caches.len())
                .map(Some)
                .chain([None])
                .map(Call::Refuel),
        );
        Self {
            scenario,
            places: calls
                .map(|call| (name_key(&scenario.site_of(call).name), call))
                .collect(),
        }
    }

    pub fn flight(
        &self,
        row: &Row,
        layout: &Layout,
        warn: &mut impl FnMut(Diagnostic),
    ) -> Read<Itinerary> {
        let text = |column: Option<usize>| row.text(column?);
        let aircraft = self
            .aircraft(text(layout.aircraft), layout)
            .map_err(|fault| vec![fault])?;
        let depot = self.scenario.base(aircraft).flatten();
        let base = Call::Refuel(depot);
        let listed: Vec<_> = layout
            .calls
            .iter()
            .filter_map(|&at| row.text(at))
            .flat_map(|cell| self.split(cell))
            .map(|name| self.call(name))
            .collect();
        let listed = all(listed).map(|calls| {
            let calls = calls.strip_prefix(&[base]).unwrap_or(&calls);
            calls.strip_suffix(&[base]).unwrap_or(calls).to_vec()
        });
        let three = layout.stops.filter(|stops| {
            text(layout.site).is_some() || stops.iter().any(|&at| row.get(at).is_some())
        });
        let three = three.map(|[out, back]| {
            all([
                self.stop(row.text(out)),
                Some(self.point(text(layout.site).unwrap_or_default())),
                self.stop(row.text(back)),
            ]
            .into_iter()
            .flatten())
        });
        let calls = match (listed?, three) {
            (listed, Some(three)) if listed.is_empty() => three?,
            (listed, Some(three))
                if listed.iter().any(|call| matches!(call, Call::Point(_)))
                    && three.as_ref().ok() != Some(&ends(&listed)) =>
            {
                // A program written for the three columns knows of no other.
                let (calls, kept) = if self.scenario.is_paper_model() {
                    (three?, "site, outbound and inbound are")
                } else {
                    (listed, "the calls are")
                };
                warn(
                    Diagnostic::new(format!(
                        "the calls disagree with site, outbound and inbound, so {kept} read"
                    ))
                    .fix("clear the cells that are out of date"),
                );
                calls
            }
            (listed, _) => listed,
        };
        let loads = text(layout.loads).and_then(|cell| {
            cell.split(';')
                .map(|load| {
                    load.trim()
                        .parse()
                        .ok()
                        .filter(|it| (0.0..1e7).contains(it))
                        .map(Mass::from_pounds)
                })
                .collect()
        });
        let calls = self
            .with_drums(calls, text(layout.drums))
            .map_err(|fault| vec![fault])?;
        Ok(Itinerary {
            loads: loads.unwrap_or_default(),
            ..Itinerary::round_trip(aircraft, depot, calls)
        })
    }

    /// A stocking flight takes fuel only nearer to home than where it is bound, so it is for its farthest cache.
    fn with_drums(
        &self,
        mut calls: Vec<Call>,
        drums: Option<&str>,
    ) -> Result<Vec<Call>, Diagnostic> {
        let (scenario, has_points) = (
            self.scenario,
            calls.iter().any(|call| matches!(call, Call::Point(_))),
        );
        if calls.len() > MOST_CALLS {
            return Err(
                Diagnostic::new(format!("the flight has over {MOST_CALLS} calls"))
                    .fix("give each flight a row"),
            );
        }
        let Some(written) = drums.filter(|&drums| drums != "0") else {
            let fault = Diagnostic::new("the flight calls at no research point");
            return if has_points {
                Ok(calls)
            } else {
                Err(fault.fix(
                    "name one, or for a stocking flight write its load in a column headed drums",
                ))
            };
        };
        let drums = written
            .trim_end_matches("drums")
            .trim_end_matches("drum")
            .trim()
            .parse::<u32>();
        let drums = u64::from(drums.map_err(|_| {
            Diagnostic::new(format!("{} is not a count of drums", quoted(written)))
                .fix("write a whole number")
        })?);
        let from_home = |cache: usize| {
            scenario
                .home
                .position
                .distance_to(scenario.caches[cache].position)
                .metres()
        };
        let caches = calls.iter().enumerate().filter_map(|(at, call)| {
            if let Call::Refuel(Some(cache)) = *call {
                Some((at, cache))
            } else {
                None
            }
        });
        let farthest = caches
            .filter(|&(_, cache)| !scenario.caches[cache].has_bulk_fuel())
            .max_by(|a, b| from_home(a.1).total_cmp(&from_home(b.1)));
        let (at, cache) = farthest.filter(|_| !has_points).ok_or_else(|| {
            Diagnostic::new("a flight with drums must call at a cache, and at no research point")
                .fix("clear its drums, or give the stocking a row of its own")
        })?;
        calls[at] = Call::Deliver { cache, drums };
        Ok(calls)
    }

    fn aircraft(&self, name: Option<&str>, layout: &Layout) -> Result<usize, Diagnostic> {
        let (fleet, flying) = (&self.scenario.settings.fleet, self.scenario.fleet());
        let names = flying
            .clone()
            .map(|(_, aircraft, _)| aircraft.name.as_str());
        let found = match name {
            // The paper's three columns never named an aircraft, so such a column beside them may be a remark.
            _ if fleet.len() == 1 && (name.is_none() || layout.calls.is_empty()) => Some(0),
            Some(name) => fleet
                .iter()
                .position(|aircraft| name_key(&aircraft.name) == name_key(name)),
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
            .fix(format!("bring it into use with --with {}", for_shell(base)))
        };
        fleet[index]
            .base
            .as_ref()
            .filter(|_| self.scenario.base(index).is_none())
            .map_or(Ok(index), |base| Err(grounded(base)))
    }

    /// The names in a cell. The longest run of pieces that is a site's name is kept whole.
    fn split<'t>(&self, cell: &'t str) -> Vec<&'t str> {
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

    fn call(&self, name: &str) -> Result<Call, Diagnostic> {
        self.places.get(&name_key(name)).copied().ok_or_else(|| {
            let fix = self.how_to_open(name).unwrap_or_else(|| {
                choose_from(
                    name,
                    self.scenario
                        .sites()
                        .map(|site| site.name.as_str())
                        .collect::<Vec<_>>(),
                )
            });
            Diagnostic::new(format!("the call {} is not a site in use", quoted(name))).fix(fix)
        })
    }

    fn point(&self, name: &str) -> Result<Call, Diagnostic> {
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

    fn stop(&self, name: Option<&str>) -> Option<Result<Call, Diagnostic>> {
        let (name, is_away) = (
            name?,
            self.scenario
                .settings
                .fleet
                .iter()
                .any(|aircraft| aircraft.base.is_some()),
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
                });
                Some(Err(Diagnostic::new(format!(
                    "the stop {} is not a cache or station in use",
                    quoted(name)
                ))
                .fix(fix)))
            }
        }
    }

    fn how_to_open(&self, name: &str) -> Option<String> {
        let site = self
            .scenario
            .closed
            .iter()
            .find(|site| name_key(&site.name) == name_key(name))?;
        Some(format!(
            "bring it into use with --with {}",
            for_shell(&site.name)
        ))
    }
}

/// Every call, or else every fault.
fn all(calls: impl IntoIterator<Item = Result<Call, Diagnostic>>) -> Read<Vec<Call>> {
    let (mut sound, mut faults) = (Vec::new(), Vec::new());
    calls.into_iter().for_each(|call| match call {
        Ok(call) => sound.push(call),
        Err(fault) => faults.push(fault),
    });
    if faults.is_empty() {
        Ok(sound)
    } else {
        Err(faults)
    }
}

/// The first point, with the stop just before it and the stop just after the last.
fn ends(calls: &[Call]) -> Vec<Call> {
    let is_point = |call: &Call| matches!(call, Call::Point(_));
    let (first, last) = (
        calls.iter().position(is_point).unwrap_or(0),
        calls.iter().rposition(is_point).unwrap_or(0),
    );
    calls[first.saturating_sub(1)..=first]
        .iter()
        .chain(calls.get(last + 1))
        .copied()
        .collect()
}
