//! The record of a season, from any number of tables: flights as they went, counts of drums, and the flights that are still booked.

mod bookings;
mod file;
mod merge;
mod order;

use std::collections::BTreeSet;

pub(super) use self::bookings::is_flown;
use self::file::FileLog;
pub(super) use self::file::issue_of;
pub(crate) use self::merge::Effect;
use self::merge::Merger;
use super::row::Names;
use super::{route, tables_of, tables_of_flights, too_often};
use crate::error::{Diagnostic, Error, Result};
use crate::input::table::Table;
use crate::model::{HeldFile, Log, LogEntry, Past, Scenario};
use crate::units::counted;
use crate::wording::Wording;

pub(crate) struct ReadLog {
    pub log: Log,
    /// What the last file did to each entry that it has.
    pub effects: Vec<Effect>,
}

/// The files are in the order in which they came, and the current plan is that of the last one that has any.
///
/// Where a file and the log have both changed an entry, the file's figures are taken, unless its key is among those `kept`.
pub(crate) fn read_log(
    files: &[HeldFile],
    scenario: &Scenario,
    kept: &[String],
    warnings: &mut Vec<Diagnostic>,
) -> Result<ReadLog> {
    let tables: Vec<Vec<Table>> = files
        .iter()
        .map(|file| tables_of(file, warnings))
        .collect::<Result<_>>()?;
    let opening = with_landings(&scenario.with_every_cache(), &tables);
    let mut merger = Merger::new(&opening, kept);
    let (mut current, mut next_id, mut effects) = (None, 1, Vec::new());
    for (file, tables) in files.iter().zip(&tables) {
        let mut own = Vec::new();
        let read =
            FileLog::read(&opening, tables, &mut own).map_err(|error| error.in_file(&file.path))?;
        own.extend(not_given(
            read.flights_before,
            merger.flight_count().max(read.flights_carried),
        ));
        if read.entries.is_empty()
            && merger.is_empty()
            && !file.path.ends_with(crate::input::saved::PLAN)
            && !file.path.ends_with("inputs/days.csv")
            && std::ptr::eq(file, &files[files.len() - 1])
        {
            own.push(
                Diagnostic::new("no flight is marked as flown")
                    .fix("put an x under Flown beside each flight that was made"),
            );
        }
        warnings.extend(own.into_iter().map(|warning| warning.in_file(&file.path)));
        let entries = read.entries.into_iter().map(|entry| LogEntry {
            place: entry.place.clone().in_file(&file.path),
            ..entry
        });
        effects = merger.take(entries.collect(), warnings);
        // A workbook that comes back late does not bring its older plan back.
        if read.current.is_some()
            && current
                .as_ref()
                .is_none_or(|&(_, before)| before <= read.flights_before)
        {
            current = read.current.map(|plan| (plan, read.flights_before));
        }
        next_id = next_id.max(read.next_id);
    }
    let mut entries = order::in_order(merger.finish());
    follow_aircraft(&opening, &mut entries)?;
    let mut current = current.map(|(plan, _)| plan);
    if let Some(plan) = &mut current {
        bookings::take_off_flown(&opening, plan, &mut entries);
    }
    let next_id = entries
        .iter()
        .filter_map(LogEntry::id)
        .fold(next_id, |next, id| next.max(id + 1));
    warnings.extend(remarks(&opening, &entries));
    Ok(ReadLog {
        log: Log {
            opening,
            entries,
            current,
            next_id,
            past: Past::default(),
        },
        effects,
    })
}

fn with_landings(scenario: &Scenario, files: &[Vec<Table>]) -> Scenario {
    let mut points = BTreeSet::new();
    for tables in files {
        let names = Names::new(scenario, tables);
        for (table, layout) in tables_of_flights(tables) {
            points.extend(
                table
                    .rows
                    .iter()
                    .flat_map(|row| names.landings(row, &layout)),
            );
        }
    }
    scenario.with_landings(points.into_iter())
}

/// Works out each flight from where the entries before it leave its aircraft.
fn follow_aircraft(scenario: &Scenario, entries: &mut [LogEntry]) -> Result<()> {
    let fleet = 0..scenario.settings.fleet.len();
    let mut is_at: Vec<_> = fleet
        .map(|aircraft| scenario.base(aircraft).flatten())
        .collect();
    let mut faults = Vec::new();
    for entry in entries.iter_mut().filter(|entry| !entry.is_withdrawn) {
        let Some(report) = entry.flight() else {
            continue;
        };
        let aircraft = report.aircraft;
        match route::flown(scenario, report, is_at[aircraft]) {
            Ok(flown) => {
                is_at[aircraft] = flown.itinerary.to;
                entry.flown = Some(flown);
            }
            Err(fault) => faults.push(about(entry, fault)),
        }
    }
    Error::unless_empty(faults)
}

/// Gives `fault` the entry's row, and its flight's id.
pub(crate) fn about(entry: &LogEntry, fault: Diagnostic) -> Diagnostic {
    let lead = entry
        .id()
        .map_or(String::new(), |id| format!("flight {id}: "));
    fault.led_by(&lead).placed_as(&entry.place)
}

fn not_given(flights_before: usize, given: usize) -> Option<Diagnostic> {
    let missing = flights_before
        .checked_sub(given)
        .filter(|&missing| missing > 0)?;
    let were = if missing == 1 { "was" } else { "were" };
    let warning = Diagnostic::new(format!(
        "this plan follows {} that {were} not given, so the caches may hold less than is shown",
        counted(missing, "flight")
    ));
    Some(warning.fix(Wording::by(|voice| {
        format!(
            "give the earlier workbook or log first, {}",
            voice.either("with a --flown of its own", "by dropping it on the page")
        )
    })))
}

/// What is worth saying of the log as a whole.
fn remarks(opening: &Scenario, entries: &[LogEntry]) -> Vec<Diagnostic> {
    let mut remarks = Vec::new();
    let mut visits = vec![0; opening.points.len()];
    let mut without_draws = Vec::new();
    for entry in entries
        .iter()
        .filter(|entry| entry.history.twin_of.is_none())
    {
        let Some(flown) = &entry.flown else { continue };
        let doubt = too_often(opening, &flown.landings(), 1, &mut visits);
        remarks.extend(doubt.map(|doubt| entry.place.saying(doubt.in_brief())));
        if flown.itinerary.loads.is_empty() {
            without_draws.push(entry);
        }
    }
    remarks.extend(without_draws.iter().map(|entry| {
        let assumed = Diagnostic::new(format!(
            "the draws are blank for {}, so it is assumed that the crew took only the least that it needed from each cache",
            counted(without_draws.len(), "flight")
        ));
        assumed.placed_as(&entry.place).fix("write what was taken under Draws, or count the drums")
    }));
    remarks
}
