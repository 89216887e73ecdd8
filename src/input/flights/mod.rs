//! Flights that a person wrote down: a plan made by hand, or those that have been flown.

mod layout;
mod row;

use std::path::Path;

use self::layout::Layout;
use self::row::Names;
use super::format::{Content, read_bytes};
use super::limits;
use super::table::{Row, Table};
use crate::error::{Diagnostic, Error, Result, quoted};
use crate::model::{HandPlan, Itinerary, Scenario, name_key};
use crate::units::counted;

/// Each fault searches every name for the one that was meant, so a wrong file is not read to its end.
const MOST_FAULTS: usize = 200;
/// The stated limit on flights in one table.
const MOST_FLIGHTS: usize = 50_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Check,
    /// Where there is a `Flown` column, only the rows that are ticked in it.
    Flown,
}

/// The flights, and any warnings.
pub(crate) fn read_flights(
    path: &Path,
    scenario: &Scenario,
    purpose: Purpose,
) -> Result<(HandPlan, Vec<Diagnostic>)> {
    let (plan, warnings) = parse(&read_bytes(path, limits::FILE_BYTES)?, scenario, purpose)
        .map_err(|error| error.in_file(path))?;
    Ok((
        plan,
        warnings
            .into_iter()
            .map(|warning| warning.in_file(path))
            .collect(),
    ))
}

fn parse(
    bytes: &[u8],
    scenario: &Scenario,
    purpose: Purpose,
) -> Result<(HandPlan, Vec<Diagnostic>)> {
    let mut warnings = Vec::new();
    let (_, tables) =
        Content::of(bytes, Path::new(""), None, &mut warnings)?.into_tables(&mut warnings)?;
    let (table, layout) = choose(&tables, purpose)?;
    let (names, mut planned) = (Names::new(scenario), vec![0_u64; scenario.points.len()]);
    let (mut flights, mut faults) = (Vec::<(Option<f64>, Itinerary)>::new(), Vec::new());
    for (index, row) in table
        .rows
        .iter()
        .enumerate()
        .filter(|&(index, _)| index != layout.header)
    {
        let mut warn = |warning: Diagnostic| warnings.push(table.about(row, warning));
        if index < layout.header
            || layout.is_blank(row)
            || row.excerpt() == table.rows[layout.header].excerpt()
        {
            if row.filled().next().is_none_or(|first| first != "Total") {
                warn(Diagnostic::new("skipped, since it is not a flight"));
            }
        } else if purpose == Purpose::Check && layout.is_struck(row) {
            warn(Diagnostic::new("skipped, since it is struck through"));
        } else if faults.len() < MOST_FAULTS {
            let read = layout.times(row, purpose).and_then(|times| {
                if times == 0 {
                    return Ok(Vec::new());
                }
                let flight = names.flight(row, &layout, &mut warn)?;
                if flights.len() + times > MOST_FLIGHTS {
                    return Err(vec![limits::exceeded(MOST_FLIGHTS, "flights")]);
                }
                match (too_often(scenario, &flight, times, &mut planned), purpose) {
                    (Some(fault), Purpose::Check) => return Err(vec![fault]),
                    (doubt, _) => doubt.into_iter().for_each(&mut warn),
                }
                Ok(vec![(number(row, &layout), flight); times])
            });
            match read {
                Ok(read) => flights.extend(read),
                Err(found) => faults.extend(found.into_iter().map(|fault| table.about(row, fault))),
            }
        }
    }
    Error::unless_empty(faults)?;
    if flights.is_empty() && purpose == Purpose::Flown {
        warnings.push(
            Diagnostic::new("no flight is marked as flown")
                .fix("put an x under Flown beside each flight that was made"),
        );
    }
    let is_numbered = flights.iter().all(|(number, _)| number.is_some());
    if is_numbered {
        flights.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal));
    }
    let is_ordered = is_numbered
        || flights
            .iter()
            .any(|(_, flight)| flight.delivery().is_some());
    let mut flights: Vec<Itinerary> = flights.into_iter().map(|(_, flight)| flight).collect();
    if !is_ordered {
        flights.sort_unstable();
    }
    Ok((
        HandPlan {
            flights,
            is_ordered,
        },
        warnings,
    ))
}

fn number(row: &Row, layout: &Layout) -> Option<f64> {
    row.text(layout.number?)?
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
}

/// The workbook has research flights to edit on one sheet, and all flights to tick off on another.
fn choose(tables: &[Table], purpose: Purpose) -> Result<(&Table, Layout), Diagnostic> {
    let mut found: Vec<(&Table, Layout)> = tables
        .iter()
        .filter_map(|table| Some((table, Layout::of(table)?)))
        .collect();
    let called = |name: &str| {
        found
            .iter()
            .position(|(table, _)| name_key(&table.name) == name)
    };
    let ticked = found
        .iter()
        .position(|(_, layout)| layout.flown.is_some())
        .filter(|_| purpose == Purpose::Flown);
    match (ticked.or(called("flights")), found.len()) {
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

fn too_often(
    scenario: &Scenario,
    flight: &Itinerary,
    times: usize,
    planned: &mut [u64],
) -> Option<Diagnostic> {
    let mut points: Vec<usize> = flight.points().collect();
    points.sort_unstable();
    points.dedup();
    points
        .iter()
        .for_each(|&point| planned[point] += times as u64);
    let site = &scenario.points[points
        .into_iter()
        .find(|&point| planned[point] > u64::from(scenario.points[point].visits))?];
    let fault = Diagnostic::new(format!(
        "{} is flown more often than its {}",
        quoted(&site.name),
        counted(site.visits, "visit")
    ));
    Some(fault.fix("delete the row, or raise `visits` in the site list"))
}
