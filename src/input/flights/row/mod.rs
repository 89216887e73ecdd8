//! One row of a table of flights: its names, and the calls that they make.

mod lookup;

use std::collections::HashMap;

use super::Read;
use super::cargo::load_camp;
use super::layout::Layout;
use crate::error::{Diagnostic, quoted};
use crate::input::table::{Row, Table};
use crate::model::{Call, Depot, Event, Itinerary, Scenario, name_key};
use crate::units::Mass;

const MOST_CALLS: usize = 400;

pub(super) struct Names<'a> {
    scenario: &'a Scenario,
    places: HashMap<String, Call>,
    /// For each aircraft, where the rows so far leave it.
    whereabouts: Vec<Depot>,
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
            whereabouts: (0..scenario.settings.fleet.len())
                .map(|aircraft| scenario.base(aircraft).flatten())
                .collect(),
            places: calls
                .map(|call| (name_key(&scenario.site_of(call).name), call))
                .collect(),
        }
    }

    /// Takes note of where a flight leaves its aircraft.
    pub fn follow(&mut self, flight: &Itinerary) {
        self.whereabouts[flight.aircraft] = flight.to;
    }

    pub fn cache_name(&self, cache: usize) -> &str {
        &self.scenario.caches[cache].name
    }

    /// A flight of a plan, which must be for something. It has no loads yet.
    pub fn planned_flight(
        &self,
        row: &Row,
        layout: &Layout,
        warn: &mut dyn FnMut(Diagnostic),
    ) -> Read<Itinerary> {
        let mut flight = self.route(row, layout, warn)?;
        if load_camp(self.scenario, &mut flight, row, layout)? > Mass::ZERO {
            return Err(
                Diagnostic::new("the flight has both a put-in and a pull-out load")
                    .fix("give each load a flight of its own")
                    .into(),
            );
        }
        let has_points = flight.points().next().is_some() || flight.cargo().is_some();
        let fault = match (layout.drums(row)?, self.farthest_cache(&flight)) {
            (0, _) if has_points || flight.is_move() => return Ok(flight),
            (drums @ 1.., Some((at, cache))) if !has_points => {
                flight.calls[at] = Call::Deliver {
                    cache,
                    drums: drums.unsigned_abs(),
                };
                return Ok(flight);
            }
            (0, _) => Diagnostic::new("the flight calls at no research point")
                .fix("name one, or for a stocking flight write its load in a column headed drums"),
            (drums @ ..0, _) => Diagnostic::new(format!("\"{drums}\" is not a count of drums"))
                .fix("write a whole number above 0"),
            _ => Diagnostic::new(
                "a flight with drums must call at a cache, and at no research point",
            )
            .fix("clear its drums, or give the stocking a row of its own"),
        };
        Err(fault.into())
    }

    /// A flight as it went. It may have turned back, or have taken drums away.
    pub fn flown_flight(
        &self,
        row: &Row,
        layout: &Layout,
        warn: &mut dyn FnMut(Diagnostic),
    ) -> Read<Event> {
        let mut itinerary = self.route(row, layout, warn)?;
        let back_haul = load_camp(self.scenario, &mut itinerary, row, layout)?;
        itinerary.loads = layout.draws(row, itinerary.calls.len() + 1)?;
        let at_point = itinerary
            .legs()
            .zip(&itinerary.loads)
            .find(|((from, _), load)| from.depot().is_none() && load.pounds() > 0.0);
        if let Some(((point, _), load)) = at_point {
            let name = quoted(&self.scenario.site_of(point).name);
            let fault = Diagnostic::new(format!(
                "{} lb is drawn at {name}, which has no fuel",
                load.pounds()
            ));
            return Err(Table::in_cell(
                "Draws (lb)",
                fault.fix(
                    "write the draws in the order of the calls, with 0 for each research point",
                ),
            )
            .into());
        }

        let drums = layout.drums(row)?;
        let mut taken_back = None;
        if drums != 0 {
            let is_plain = |&(_, cache): &(usize, usize)| {
                itinerary.points().next().is_none()
                    || self
                        .drum_caches(&itinerary)
                        .all(|(_, other)| other == cache)
            };
            let (at, cache) = self
                .farthest_cache(&itinerary)
                .filter(is_plain)
                .ok_or_else(|| {
                    Diagnostic::new("it is not clear which cache the drums are for")
                        .fix("give the drums a row of their own, with that cache under Calls")
                })?;
            if drums > 0 {
                itinerary.calls[at] = Call::Deliver {
                    cache,
                    drums: drums.unsigned_abs(),
                };
            } else {
                taken_back = Some((cache, drums.unsigned_abs()));
            }
        }
        Ok(Event::Flight {
            itinerary,
            taken_back,
            back_haul,
        })
    }

    pub fn count(&self, row: &Row, layout: &Layout, drums: u64) -> Read<Event> {
        let is_also_a_flight =
            layout.drums(row)? != 0 || layout.loads.and_then(|column| row.get(column)).is_some();
        match self.listed(row, layout)?[..] {
            [Call::Refuel(Some(cache))]
                if !is_also_a_flight && !self.scenario.caches[cache].has_bulk_fuel() =>
            {
                Ok(Event::Count { cache, drums })
            }
            _ => Err(
                Diagnostic::new("a count of drums must name one cache, and nothing else")
                    .fix("give the count a row of its own, with only the cache under Calls")
                    .into(),
            ),
        }
    }

    /// The aircraft, its bases and its calls, with no drums or loads yet.
    fn route(
        &self,
        row: &Row,
        layout: &Layout,
        warn: &mut dyn FnMut(Diagnostic),
    ) -> Read<Itinerary> {
        let aircraft =
            self.aircraft(layout.aircraft.and_then(|column| row.text(column)), layout)?;
        let listed = self.listed(row, layout)?;
        let [from, to] = self.bases_of(aircraft, &listed, layout.drums(row)? != 0);
        let calls = listed
            .strip_prefix(&[Call::Refuel(from)])
            .unwrap_or(&listed);
        let calls = calls
            .strip_suffix(&[Call::Refuel(to)])
            .unwrap_or(calls)
            .to_vec();
        let calls = match self.three_columns(row, layout) {
            Some(three) => self.either(calls, three, warn)?,
            None if listed.is_empty() => {
                return Err(Diagnostic::new("the row names no place")
                    .fix("write its calls, or clear the row")
                    .into());
            }
            None => calls,
        };
        if calls.len() > MOST_CALLS {
            return Err(
                Diagnostic::new(format!("the flight has over {MOST_CALLS} calls"))
                    .fix("give each flight a row")
                    .into(),
            );
        }
        Ok(Itinerary {
            aircraft,
            from,
            to,
            calls,
            ..Itinerary::default()
        })
    }

    /// The first and last of the calls, if both are bases of an aircraft that moves. Otherwise the bases are left out.
    fn bases_of(&self, aircraft: usize, listed: &[Call], has_drums: bool) -> [Depot; 2] {
        let own = self.scenario.as_it_opened().aircraft(aircraft);
        let is_base = |depot: Depot| {
            own.may_move()
                && own
                    .bases()
                    .any(|base| self.scenario.depot_called(base) == Some(depot))
        };
        match *listed {
            [Call::Refuel(from), .., Call::Refuel(to)]
                if is_base(from) && is_base(to) && (from == to || !has_drums) =>
            {
                [from, to]
            }
            _ => [self.whereabouts[aircraft]; 2],
        }
    }

    fn listed(&self, row: &Row, layout: &Layout) -> Read<Vec<Call>> {
        let cells = layout.calls.iter().filter_map(|&column| row.text(column));
        all(cells
            .flat_map(|cell| self.split(cell))
            .map(|name| self.call(name)))
    }

    /// The calls under site, outbound and inbound, if any of those is filled in.
    fn three_columns(&self, row: &Row, layout: &Layout) -> Option<Read<Vec<Call>>> {
        let [outbound, inbound] = layout.stops?.map(|column| row.text(column));
        let site = row.text(layout.site?);
        site.or(outbound).or(inbound)?;
        let calls = [
            self.stop(outbound),
            Some(self.point(site.unwrap_or_default())),
            self.stop(inbound),
        ];
        Some(all(calls.into_iter().flatten()))
    }

    /// Our own table has both kinds of column, and a person may have changed only one.
    fn either(
        &self,
        listed: Vec<Call>,
        three: Read<Vec<Call>>,
        warn: &mut dyn FnMut(Diagnostic),
    ) -> Read<Vec<Call>> {
        if listed.is_empty() {
            return three;
        }
        let has_points = listed.iter().any(|call| matches!(call, Call::Point(_)));
        if !has_points || three.as_ref().ok() == Some(&ends(&listed)) {
            return Ok(listed);
        }
        // A program written for the three columns knows of no other.
        let (calls, kept) = if self.scenario.is_paper_model() {
            (three?, "site, outbound and inbound are")
        } else {
            (listed, "the calls are")
        };
        let warning = Diagnostic::new(format!(
            "the calls disagree with site, outbound and inbound, so {kept} read"
        ));
        warn(warning.fix("clear the cells that are out of date"));
        Ok(calls)
    }

    /// Each call at a cache that keeps drums: its index, and the cache.
    fn drum_caches(&self, flight: &Itinerary) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        let caches = flight
            .calls
            .iter()
            .enumerate()
            .filter_map(|(at, call)| Some((at, call.depot()??)));
        caches.filter(|&(_, cache)| !self.scenario.caches[cache].has_bulk_fuel())
    }

    /// A stocking flight takes fuel only nearer to home than where it is bound, so it is for its farthest cache.
    fn farthest_cache(&self, flight: &Itinerary) -> Option<(usize, usize)> {
        let from_home = |cache: usize| {
            self.scenario
                .distance_from_home(&self.scenario.caches[cache])
                .metres()
        };
        self.drum_caches(flight)
            .rev()
            .max_by(|a, b| from_home(a.1).total_cmp(&from_home(b.1)))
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
