//! Flights that a person wrote down: a plan made by hand, flights that are promised, or the log of those flown.

mod cargo;
mod dates;
mod figures;
mod layout;
mod legs;
mod log;
mod plan;
mod route;
mod row;
mod tick;

use std::path::Path;

use self::layout::Layout;
pub(crate) use self::log::{Effect, read_log};
pub(crate) use self::plan::{read_flights, read_locks};
pub(crate) use self::row::bring_into_use;
use super::format::Content;
use super::table::{Row, Table};
use crate::error::{Diagnostic, Error, Result, quoted};
use crate::model::{HeldFile, Itinerary, Scenario, name_key};
use crate::units::counted;

/// Each fault searches every name for the one that was meant, so a wrong file is not read to its end.
const MOST_FAULTS: usize = 200;
/// The stated limit on flights in one table.
const MOST_FLIGHTS: usize = 50_000;

/// What is read from one row, or all that is wrong with it.
type Read<T> = Result<T, Vec<Diagnostic>>;

/// The tables of `file`. One with a row for each leg gets a row for each flight.
fn tables_of(file: &HeldFile, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Table>> {
    let mut own = Vec::new();
    let read = Content::of(&file.bytes, Path::new(""), None, &mut own)
        .and_then(|content| content.into_tables(&mut own));
    warnings.extend(own.into_iter().map(|warning| warning.in_file(&file.path)));
    let (_, tables) = read.map_err(|error| error.in_file(&file.path))?;
    let of_legs = tables
        .iter()
        .filter(|_| tables_of_flights(&tables).is_empty())
        .find_map(legs::as_flights);
    Ok(of_legs.map_or(tables, |table| vec![table]))
}

/// Whether a file has a tick under Flown, or a count.
pub(crate) fn has_log(file: &HeldFile) -> bool {
    tables_of(file, &mut Vec::new())
        .is_ok_and(|tables| tables.iter().any(|table| has_happened(table) == Some(true)))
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

/// Whether any row is ticked as flown or is a count. `None` if it is no table of flights.
pub(super) fn has_happened(table: &Table) -> Option<bool> {
    let Some(layout) = Layout::of(table) else {
        return legs::as_flights(table)
            .filter(|_| !table.name.to_lowercase().ends_with("legs"))
            .map(|_| true);
    };
    let has_mark = |row: &Row| {
        layout
            .flown
            .into_iter()
            .chain(layout.counted)
            .any(|column| row.get(column).is_some())
    };
    Some(table.rows[layout.header + 1..].iter().any(has_mark))
}

fn tables_of_flights(tables: &[Table]) -> Vec<(&Table, Layout)> {
    tables
        .iter()
        .filter_map(|table| Some((table, Layout::of(table)?)))
        .collect()
}

/// The only table of flights, or else the one that is called Flights.
fn choose(tables: &[Table]) -> Result<(&Table, Layout), Diagnostic> {
    let mut found = tables_of_flights(tables);
    found.retain(|(_, layout)| !layout.is_of_deliveries());
    let named = found
        .iter()
        .position(|(table, _)| name_key(&table.name) == "flights");
    match (named, found.len()) {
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
