//! A table of flights that are yet to be flown: a plan made by hand, or flights that are promised.

use std::collections::BTreeSet;

use super::dates::PlannedDates;
use super::figures::check_draws;
use super::layout::Layout;
use super::row::Names;
use super::tick::is_ticked;
use super::{
    MOST_FLIGHTS, Read, choose, for_each_row, log, route, tables_of, tables_of_flights, too_often,
};
use crate::error::{Diagnostic, Result, in_prose, quoted};
use crate::input::limits;
use crate::input::settings::shown;
use crate::input::table::{Row, Table};
use crate::model::{HandPlan, Haul, HeldFile, Issue, Itinerary, Scenario, name_key, whole_pounds};
use crate::wording::Wording;

/// Loads that are written in round figures may pass a camp's own by this much.
const ROUNDED_CARGO_LB: u64 = 50;
const MOST_NAMED: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Purpose {
    Check,
    /// Where some rows are ticked under `Lock`, only those. Never one that has been flown.
    Lock,
}

pub(crate) fn read_flights(
    file: &HeldFile,
    scenario: &Scenario,
    warnings: &mut Vec<Diagnostic>,
) -> Result<HandPlan> {
    Ok(read_file(file, scenario, Purpose::Check, warnings)?.finish())
}

/// In the terms of the season as it opened, each with its issue if it has one.
pub(crate) fn read_locks(
    file: &HeldFile,
    scenario: &Scenario,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<(Itinerary, Option<Issue>)>> {
    let reader = read_file(file, scenario, Purpose::Lock, warnings)?;
    Ok(reader.flights.into_iter().zip(reader.issues).collect())
}

fn read_file<'a>(
    file: &HeldFile,
    scenario: &'a Scenario,
    purpose: Purpose,
    warnings: &mut Vec<Diagnostic>,
) -> Result<PlanReader<'a>> {
    let tables = tables_of(file, warnings)?;
    let mut reader =
        read_tables(&tables, scenario, purpose).map_err(|error| error.in_file(&file.path))?;
    reader
        .warnings
        .extend(overhauled(reader.scenario, &reader.flights));
    warnings.extend(
        reader
            .warnings
            .drain(..)
            .map(|warning| warning.in_file(&file.path)),
    );
    Ok(reader)
}

fn read_tables<'a>(
    tables: &[Table],
    scenario: &'a Scenario,
    purpose: Purpose,
) -> Result<PlanReader<'a>> {
    let read = |(table, layout): &(&Table, Layout)| {
        PlanReader::read_all(scenario, purpose, tables, table, layout)
    };
    let found = tables_of_flights(tables);
    let ticked = found
        .iter()
        .find(|(table, layout)| purpose == Purpose::Lock && has_locks(table, layout));
    let days = found
        .iter()
        .find(|(table, _)| name_key(&table.name) == "days");
    Ok(match (ticked, days) {
        (Some(ticked), _) => read(ticked)?,
        (None, Some(days))
            if found
                .iter()
                .any(|(table, _)| name_key(&table.name) == "flights") =>
        {
            whole_or_edited(read(days), read(&choose(tables)?)?)
        }
        (None, Some(days)) => read(days)?,
        (None, None) => read(&choose(tables)?)?,
    })
}

/// A workbook's Days sheet is its whole plan. Its Flights sheet has no stocking flights, and counts only if it differs.
fn whole_or_edited<'a>(days: Result<PlanReader<'a>>, mut edited: PlanReader<'a>) -> PlanReader<'a> {
    let problem = match days {
        Ok(days) => match edited.numbers_unlike(&days)[..] {
            [] => return days,
            ref numbers => format!(
                "the Flights sheet differs from Days at flight {}",
                in_prose(numbers.iter().cloned(), MOST_NAMED)
            ),
        },
        Err(error) => format!(
            "the Days sheet cannot be read ({})",
            error
                .into_faults()
                .first()
                .map(Diagnostic::without_file)
                .unwrap_or_default()
        ),
    };
    let warning = Diagnostic::new(format!(
        "{problem}, so Flights is read, and its stocking is worked out again"
    ));
    edited
        .warnings
        .push(warning.fix("to have Days read as it is written, delete the Flights sheet"));
    edited
}

struct PlanReader<'a> {
    names: Names<'a>,
    /// The season as it is now, and the one that the flights are in the terms of.
    rest: &'a Scenario,
    scenario: &'a Scenario,
    purpose: Purpose,
    issues: Vec<Option<Issue>>,
    only_ticked: bool,
    /// For each point, its flights so far.
    planned: Vec<u64>,
    flights: Vec<Itinerary>,
    /// The number of each of those, and of each row that is left out since it is not to be locked.
    numbers: Vec<Option<f64>>,
    passed_over: Vec<Option<f64>>,
    is_numbered: bool,
    dates: PlannedDates<'a>,
    is_our_flights: bool,
    warnings: Vec<Diagnostic>,
}

impl<'a> PlanReader<'a> {
    fn read_all(
        rest: &'a Scenario,
        purpose: Purpose,
        tables: &[Table],
        table: &Table,
        layout: &Layout,
    ) -> Result<Self> {
        let scenario = if purpose == Purpose::Lock {
            rest.as_it_opened()
        } else {
            rest
        };
        let mut names = Names::new(scenario, tables);
        for (index, aircraft) in rest.settings.fleet.iter().enumerate() {
            names.follow(index, scenario.depot_called(&aircraft.base).flatten());
        }
        let mut warnings = Vec::new();
        let mut rows = layout.rows(table, &mut warnings);
        let number = |row: &Row| layout.flight_number(row);
        let is_numbered = rows
            .iter()
            .all(|row| number(row).is_some() || layout.is_struck(row));
        if is_numbered {
            rows.sort_by(|a, b| {
                number(a)
                    .unwrap_or(0.0)
                    .total_cmp(&number(b).unwrap_or(0.0))
            });
        }
        let mut reader = Self {
            names,
            rest,
            issues: Vec::new(),
            scenario,
            purpose,
            only_ticked: purpose == Purpose::Lock && has_locks(table, layout),
            planned: vec![0; scenario.points.len()],
            flights: Vec::new(),
            numbers: Vec::new(),
            passed_over: Vec::new(),
            is_numbered,
            dates: PlannedDates::new(rest, layout, &rows),
            is_our_flights: layout.is_our_flights(),
            warnings: Vec::new(),
        };
        for_each_row(table, layout, &rows, &mut warnings, |row, warn| {
            reader.read(table, layout, row, warn)
        })?;
        Ok(Self { warnings, ..reader })
    }

    /// The flights that only one of the two has. Stocking flights that only `days` has do not count.
    fn numbers_unlike(&self, days: &Self) -> Vec<String> {
        let routes =
            |reader: &Self, is_wanted: &dyn Fn(Option<f64>, &Itinerary) -> bool| -> BTreeSet<_> {
                let numbered = reader.numbers.iter().copied().zip(&reader.flights);
                numbered
                    .filter(|&(number, flight)| is_wanted(number, flight))
                    .map(|(number, flight)| {
                        (
                            number.map(|number| number as u64),
                            Itinerary {
                                loads: Vec::new(),
                                ..flight.undated()
                            },
                        )
                    })
                    .collect()
            };
        let own = routes(self, &|number, _| !days.passed_over.contains(&number));
        let theirs = routes(days, &|_, flight| flight.delivery().is_none());
        let numbers: BTreeSet<_> = own
            .symmetric_difference(&theirs)
            .map(|&(number, _)| number)
            .collect();
        numbers
            .into_iter()
            .map(|number| number.map_or("with no number".into(), |number| number.to_string()))
            .collect()
    }

    fn read(
        &mut self,
        table: &Table,
        layout: &Layout,
        row: &Row,
        warn: &mut dyn FnMut(Diagnostic),
    ) -> Read<()> {
        if layout.is_struck(row) || layout.counted.and_then(|column| row.get(column)).is_some() {
            let why = if layout.is_struck(row) {
                "struck through".into()
            } else {
                Wording::either("a count, which only --flown reads", "a count")
            };
            warn(Diagnostic::new(why).led_by("skipped, since it is "));
            return Ok(());
        }
        let issue = log::issue_of(table, layout, row)?;
        let is_logged = issue
            .as_ref()
            .is_some_and(|issue| log::is_flown(issue, self.rest.log_entries()));
        if is_logged || (self.purpose == Purpose::Lock && !self.is_to_lock(layout, row)?) {
            self.passed_over.push(layout.flight_number(row));
            return Ok(());
        }
        let stamp = layout.stamp(row)?;
        let report = self.names.report(row, layout, stamp.as_ref(), warn)?;
        let mut flight = match stamp {
            Some(_) => route::booked(self.scenario, &report, self.names.is_at(report.aircraft))?,
            None => route::planned(self.scenario, &report, self.names.is_at(report.aircraft))?,
        };
        let draws = layout.draws(
            row,
            &self.scenario.settings,
            stamp.as_ref().map_or(&[], |stamp| &stamp.draws),
        );
        match draws.and_then(|draws| check_draws(&draws, flight.calls.len() + 1).map(|()| draws)) {
            Ok(draws) => flight.loads = draws,
            Err(fault) => warn(fault.led_by("the draws are worked out again, since ")),
        }
        let times = layout.times(row)?;
        if self.purpose == Purpose::Check || self.rest.is_dated() {
            flight.date = self.dates.of(layout, row)?;
        }
        if self.flights.len() + times > MOST_FLIGHTS {
            return Err(limits::exceeded(MOST_FLIGHTS, "flights").into());
        }
        if let Some(fault) = too_often(self.scenario, &flight, times, &mut self.planned) {
            return Err(fault.into());
        }
        self.names.follow(flight.aircraft, flight.to);
        self.issues.extend(vec![issue; times]);
        self.flights.extend(vec![flight; times]);
        self.numbers.extend(vec![layout.flight_number(row); times]);
        Ok(())
    }

    fn is_to_lock(&self, layout: &Layout, row: &Row) -> Result<bool, Diagnostic> {
        let has_tick = |column: Option<usize>| is_ticked(column.and_then(|at| row.get(at)));
        Ok(!has_tick(layout.flown)? && (!self.only_ticked || has_tick(layout.lock)?))
    }

    fn finish(self) -> HandPlan {
        let flights = self.flights;
        // A row with no date stays after the one above it.
        let mut above = None;
        let mut dated: Vec<_> = flights
            .into_iter()
            .map(|flight| {
                above = flight.date.or(above);
                (above, flight)
            })
            .collect();
        dated.sort_by_key(|&(date, _)| date);
        let mut flights: Vec<Itinerary> = dated.into_iter().map(|(_, flight)| flight).collect();
        let is_ordered = above.is_some()
            || self.is_numbered
            || self.scenario.has_moves()
            || flights
                .iter()
                .any(|flight| flight.delivery().is_some() || flight.cargo().is_some());
        if !is_ordered {
            flights.sort_unstable();
        }
        HandPlan {
            flights,
            is_ordered,
            has_borrowed_dates: self.is_our_flights && !self.rest.is_dated(),
        }
    }
}

fn has_locks(table: &Table, layout: &Layout) -> bool {
    let rows = &table.rows[layout.header + 1..];
    layout
        .lock
        .is_some_and(|column| rows.iter().any(|row| row.get(column).is_some()))
}

/// A warning for each of a camp's loads that `flights` pass by more than rounding could explain.
fn overhauled(scenario: &Scenario, flights: &[Itinerary]) -> Vec<Diagnostic> {
    let hauled = scenario.hauled(flights.iter().filter_map(Itinerary::cargo));
    let mut warnings = Vec::new();
    for (site, hauled) in scenario.points.iter().zip(hauled) {
        for haul in Haul::BOTH
            .into_iter()
            .filter(|&haul| hauled[haul] >= site.camp[haul] + whole_pounds(ROUNDED_CARGO_LB))
        {
            let warning = Diagnostic::new(format!(
                "the {} flights of {} carry {}, and its load is {}",
                haul.word(),
                quoted(&site.name),
                shown(hauled[haul]),
                shown(site.camp[haul])
            ));
            warnings.push(warning.fix("check their loads, and the site list"));
        }
    }
    warnings
}
