//! Flights that a person wrote down: a plan made by hand, flights that are promised, or the log of those flown.

mod cargo;
mod figures;
mod layout;
mod log;
mod row;
mod tick;

use std::path::Path;

use self::layout::Layout;
pub(crate) use self::log::read_log;
use self::row::Names;
use super::format::Content;
use super::limits;
use super::settings::shown;
use super::table::{Row, Table};
use crate::error::{Diagnostic, Error, Result, quoted};
use crate::model::{HandPlan, Haul, HeldFile, Itinerary, Scenario, name_key, whole_pounds};
use crate::units::counted;
use crate::wording::Wording;

/// Each fault searches every name for the one that was meant, so a wrong file is not read to its end.
const MOST_FAULTS: usize = 200;
/// The stated limit on flights in one table.
const MOST_FLIGHTS: usize = 50_000;

/// Loads that are written in round figures may pass a camp's own by this much.
const ROUNDED_CARGO_LB: u64 = 50;

/// What is read from one row, or all that is wrong with it.
type Read<T> = Result<T, Vec<Diagnostic>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Check,
    /// Where some rows are ticked under `Lock`, only those. Never one that has been flown.
    Lock,
}

/// Gives `read` the tables of `file`, and names the file in whatever is wrong.
fn with_tables<T>(
    file: &HeldFile,
    warnings: &mut Vec<Diagnostic>,
    read: impl FnOnce(&[Table], &mut Vec<Diagnostic>) -> Result<T>,
) -> Result<T> {
    let mut own = Vec::new();
    let tables = Content::of(&file.bytes, Path::new(""), None, &mut own)
        .and_then(|content| content.into_tables(&mut own));
    let found = tables.and_then(|(_, tables)| read(&tables, &mut own));
    warnings.extend(own.into_iter().map(|warning| warning.in_file(&file.path)));
    found.map_err(|error| error.in_file(&file.path))
}

pub(crate) fn read_flights(
    file: &HeldFile,
    scenario: &Scenario,
    purpose: Purpose,
    warnings: &mut Vec<Diagnostic>,
) -> Result<HandPlan> {
    with_tables(file, warnings, |tables, warnings| {
        let (table, layout) = choose(tables, purpose)?;
        let mut reader = PlanReader {
            names: Names::new(scenario),
            scenario,
            purpose,
            only_ticked: purpose == Purpose::Lock && has_locks(table, &layout),
            planned: vec![0; scenario.points.len()],
            flights: Vec::new(),
        };
        let mut rows = layout.rows(table, warnings);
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
        for_each_row(table, &layout, &rows, warnings, |row, warn| {
            reader.read(table, &layout, row, warn)
        })?;
        warnings.extend(overhauled(scenario, &reader.flights));
        Ok(reader.finish(is_numbered))
    })
}

/// Reads every row, and gives each fault and warning its place.
fn for_each_row(
    table: &Table,
    layout: &Layout,
    rows: &[&Row],
    warnings: &mut Vec<Diagnostic>,
    mut read: impl FnMut(&Row, &mut dyn FnMut(Diagnostic)) -> Read<()>,
) -> Result<()> {
    let mut faults = Vec::new();
    for row in rows {
        let mut warn = |warning| warnings.push(table.about(row, warning));
        if let Err(found) = layout.computed(row).and_then(|()| read(row, &mut warn)) {
            faults.extend(found.into_iter().map(|fault| table.about(row, fault)));
        }
        if faults.len() >= MOST_FAULTS {
            break;
        }
    }
    Error::unless_empty(faults)
}

struct PlanReader<'a> {
    names: Names<'a>,
    scenario: &'a Scenario,
    purpose: Purpose,
    only_ticked: bool,
    /// For each point, its flights so far.
    planned: Vec<u64>,
    flights: Vec<Itinerary>,
}

impl PlanReader<'_> {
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
        if self.purpose == Purpose::Lock && !self.is_to_lock(table, layout, row)? {
            return Ok(());
        }
        let mut flight = self.names.planned_flight(row, layout, warn)?;
        match layout.draws(row, flight.calls.len() + 1) {
            Ok(draws) => flight.loads = draws,
            Err(fault) => warn(fault.led_by("the draws are worked out again, since ")),
        }
        let times = layout.times(row)?;
        if self.flights.len() + times > MOST_FLIGHTS {
            return Err(limits::exceeded(MOST_FLIGHTS, "flights").into());
        }
        if let Some(fault) = too_often(self.scenario, &flight, times, &mut self.planned) {
            return Err(fault.into());
        }
        self.names.follow(&flight);
        self.flights.extend(vec![flight; times]);
        Ok(())
    }

    fn is_to_lock(&self, table: &Table, layout: &Layout, row: &Row) -> Result<bool, Diagnostic> {
        let is_ticked =
            |column: Option<usize>| Ok(tick::mark(column.and_then(|at| row.get(at)))?.is_some());
        let id = log::planned_id(table, layout, row);
        let is_logged = self
            .scenario
            .log_entries()
            .iter()
            .any(|entry| Some(&entry.id) == id.as_ref());
        Ok(!is_logged
            && !is_ticked(layout.flown)?
            && (!self.only_ticked || is_ticked(layout.lock)?))
    }

    fn finish(self, is_numbered: bool) -> HandPlan {
        let mut flights = self.flights;
        let is_ordered = is_numbered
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
        }
    }
}

/// Whether any row is ticked as flown or is a count. `None` if it is no table of flights.
pub(super) fn has_happened(table: &Table) -> Option<bool> {
    let layout = Layout::of(table)?;
    let has_mark = |row: &Row| {
        layout
            .flown
            .into_iter()
            .chain(layout.counted)
            .any(|column| row.get(column).is_some())
    };
    Some(table.rows[layout.header + 1..].iter().any(has_mark))
}

fn has_locks(table: &Table, layout: &Layout) -> bool {
    let rows = &table.rows[layout.header + 1..];
    layout
        .lock
        .is_some_and(|column| rows.iter().any(|row| row.get(column).is_some()))
}

fn tables_of_flights(tables: &[Table]) -> Vec<(&Table, Layout)> {
    tables
        .iter()
        .filter_map(|table| Some((table, Layout::of(table)?)))
        .collect()
}

/// The workbook has research flights to edit on one sheet, and all flights to tick on another.
fn choose(tables: &[Table], purpose: Purpose) -> Result<(&Table, Layout), Diagnostic> {
    let mut found = tables_of_flights(tables);
    let ticked = found
        .iter()
        .position(|(table, layout)| purpose == Purpose::Lock && has_locks(table, layout));
    let named = found
        .iter()
        .position(|(table, _)| name_key(&table.name) == "flights");
    match (ticked.or(named), found.len()) {
        (Some(chosen), _) => Ok(found.swap_remove(chosen)),
        (None, 1) => Ok(found.swap_remove(0)),
        (None, 0) => Err(Diagnostic::new("no table of flights was found")
            .fix("start it with the header site,outbound,inbound or with aircraft,calls,drums")),
        _ => {
            Err(Diagnostic::new("several sheets hold flights")
                .fix("call the one to check \"Flights\""))
        }
    }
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

/// Adds a flight's visits to those `planned`, and says so if a point then has more than it wants.
fn too_often(
    scenario: &Scenario,
    flight: &Itinerary,
    times: usize,
    planned: &mut [u64],
) -> Option<Diagnostic> {
    let mut points: Vec<usize> = flight.points().collect();
    points.sort_unstable();
    points.dedup();
    for &point in &points {
        planned[point] += times as u64;
    }
    let point = points
        .into_iter()
        .find(|&point| planned[point] > u64::from(scenario.points[point].visits))?;
    let site = &scenario.points[point];
    let fault = Diagnostic::new(format!(
        "{} is flown more often than its {}",
        quoted(&site.name),
        counted(site.visits, "visit")
    ));
    Some(fault.fix("delete the row, or raise `visits` in the site list"))
}
