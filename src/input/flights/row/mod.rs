//! One row of a table of flights: its names, and the calls that they make.

mod lookup;

use std::collections::HashMap;

pub(crate) use self::lookup::bring_into_use;

use super::Read;
use super::layout::Layout;
use super::route::planned_route;
use super::tick::is_ticked;
use crate::error::Diagnostic;
use crate::input::table::{Row, Table};
use crate::input::value::date::date_in;
use crate::model::{
    Call, Depot, FlightReport, Haul, LANDED, OVER, Report, STAYED, Scenario, Stamp, name_key,
};

const MOST_CALLS: usize = 400;

pub(super) struct Names<'a> {
    scenario: &'a Scenario,
    places: HashMap<String, Call>,
    /// The names that aircraft had when the workbook was written.
    former_aircraft: HashMap<String, usize>,
    /// For each aircraft, where the rows so far leave it.
    whereabouts: Vec<Depot>,
}

impl<'a> Names<'a> {
    /// `tables` are those of the file, which may know some sites and aircraft by earlier names.
    pub fn new(scenario: &'a Scenario, tables: &[Table]) -> Self {
        let calls = (0..scenario.points.len()).map(Call::Point).chain(
            (0..scenario.caches.len())
                .map(Some)
                .chain([None])
                .map(Call::Refuel),
        );
        let mut names = Self {
            scenario,
            former_aircraft: HashMap::new(),
            whereabouts: (0..scenario.settings.fleet.len())
                .map(|aircraft| scenario.base(aircraft).flatten())
                .collect(),
            places: calls
                .map(|call| (name_key(&scenario.site_of(call).name), call))
                .collect(),
        };
        names.add_former_names(tables);
        names
    }

    /// Takes note of where a flight leaves its aircraft.
    pub fn follow(&mut self, aircraft: usize, to: Depot) {
        self.whereabouts[aircraft] = to;
    }

    pub fn is_at(&self, aircraft: usize) -> Depot {
        self.whereabouts[aircraft]
    }

    /// All that the row says of a flight but its draws, its hours and its burn.
    pub fn report(
        &self,
        row: &Row,
        layout: &Layout,
        stamp: Option<&Stamp>,
        warn: &mut dyn FnMut(Diagnostic),
    ) -> Read<FlightReport> {
        let aircraft =
            self.aircraft(layout.aircraft.and_then(|column| row.text(column)), layout)?;
        let names = self.listed_names(row, layout);
        let load = |haul: Haul| {
            layout.cargo(
                row,
                haul,
                stamp.and_then(|stamp| stamp.cargo[haul as usize]),
            )
        };
        let mut report = FlightReport {
            aircraft,
            places: self.listed(row, layout)?,
            over: (0..names.len())
                .filter(|&index| self.without_mark(names[index]).1 == OVER)
                .collect(),
            has_stayed: names
                .last()
                .is_some_and(|name| self.without_mark(name).1 == STAYED)
                || is_ticked(layout.stayed.and_then(|column| row.get(column)))?,
            drums: layout.drums(row)?,
            cargo: [load(Haul::PutIn)?, load(Haul::PullOut)?],
            ..FlightReport::default()
        };
        if let Some(three) = self.three_columns(row, layout) {
            let listed = planned_route(self.scenario, &report, self.whereabouts[aircraft]).calls;
            let calls = self.either(listed.clone(), three, warn)?;
            if calls != listed {
                report.places = calls;
            }
        }
        match report.places.len() {
            0 => Err(Diagnostic::new("the row names no place")
                .fix("write its calls, or clear the row")
                .into()),
            1..=MOST_CALLS => Ok(report),
            _ => Err(
                Diagnostic::new(format!("the flight has over {MOST_CALLS} calls"))
                    .fix("give each flight a row")
                    .into(),
            ),
        }
    }

    /// The research points at which the row has an aircraft parked.
    pub fn landings(&self, row: &Row, layout: &Layout) -> Vec<usize> {
        let names = self.listed_names(row, layout);
        let has_stayed = is_ticked(layout.stayed.and_then(|column| row.get(column))) == Ok(true);
        let landing = |(index, name): (usize, &&str)| {
            let (name, mark) = name
                .strip_suffix(LANDED)
                .map_or(self.without_mark(name), |point| (point, STAYED));
            let is_parked = mark == STAYED || (has_stayed && index + 1 == names.len());
            is_parked.then(|| self.places.get(&name_key(name))?.point_or_camp())?
        };
        names.iter().enumerate().filter_map(landing).collect()
    }

    pub fn count(&self, row: &Row, layout: &Layout, drums: u64, has_place: bool) -> Read<Report> {
        let is_also_a_flight = layout.drums(row)? != 0
            || layout
                .loads
                .iter()
                .any(|&(column, _)| row.get(column).is_some());
        match self.listed(row, layout)?[..] {
            [Call::Refuel(Some(cache))]
                if !is_also_a_flight && !self.scenario.caches[cache].has_bulk_fuel() =>
            {
                Ok(Report::Count {
                    cache,
                    drums,
                    has_place,
                })
            }
            _ => Err(
                Diagnostic::new("a count of drums must name one cache, and nothing else")
                    .fix("give the count a row of its own, with only the cache under Calls")
                    .into(),
            ),
        }
    }

    /// `has_come` is false where the row says that it has not.
    pub fn delivery(&self, row: &Row, layout: &Layout, has_come: bool) -> Read<Report> {
        let due = layout
            .due
            .and_then(|column| row.get(column))
            .map(|cell| date_in(cell, None, self.scenario.settings.window.as_ref()))
            .transpose()?;
        match self.listed(row, layout)?[..] {
            [Call::Refuel(Some(cache))] if !self.scenario.caches[cache].has_bulk_fuel() => {
                Ok(Report::Delivery {
                    cache,
                    due,
                    drums: layout.delivered_drums(row)?.filter(|_| has_come),
                })
            }
            _ => Err(
                Diagnostic::new("a delivery must name one cache, and nothing else")
                    .fix("give the delivery a row of its own, with only its cache")
                    .into(),
            ),
        }
    }

    fn listed_names<'t>(&self, row: &'t Row, layout: &Layout) -> Vec<&'t str> {
        let cells = layout.calls.iter().filter_map(|&column| row.text(column));
        cells.flat_map(|cell| self.split(cell)).collect()
    }

    fn listed(&self, row: &Row, layout: &Layout) -> Read<Vec<Call>> {
        let names = self.listed_names(row, layout).into_iter();
        all(names.map(|name| self.call(self.without_mark(name).0)))
    }

    /// A name, and the mark after it or nothing.
    fn without_mark<'t>(&self, name: &'t str) -> (&'t str, &'static str) {
        let marked = [OVER, STAYED].into_iter().find_map(|mark| {
            let (stem, end) = name.split_at_checked(name.len().checked_sub(mark.len())?)?;
            end.eq_ignore_ascii_case(mark).then_some((stem, mark))
        });
        marked
            .filter(|_| !self.places.contains_key(&name_key(name)))
            .unwrap_or((name, ""))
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
