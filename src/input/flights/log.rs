//! The log of a season, from any number of tables: flights as they went, and counts of drums.

use std::collections::HashMap;

use sha2::{Digest, Sha256};

use super::layout::Layout;
use super::row::Names;
use super::{
    MOST_FLIGHTS, Read, choose, for_each_row, tables_of_flights, tick, too_often, with_tables,
};
use crate::error::{Diagnostic, Result};
use crate::input::limits;
use crate::input::table::{Row, Table};
use crate::model::{Event, HeldFile, Log, LogEntry, Scenario};
use crate::units::counted;
use crate::wording::Wording;

/// The files are in the order in which things happened. An entry that is given twice keeps its first place.
pub(crate) fn read_log(
    files: &[HeldFile],
    scenario: &Scenario,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Log> {
    let mut log = Log {
        opening: scenario.with_every_cache(),
        entries: Vec::new(),
    };
    let mut index_of: HashMap<String, usize> = HashMap::new();
    for file in files {
        let read = with_tables(file, warnings, |tables, warnings| {
            FileReader::read(&log, tables, warnings)
        })?;
        for mut entry in read.entries {
            entry.place = entry.place.in_file(&file.path);
            let index = *index_of
                .entry(entry.id.clone())
                .or_insert(log.entries.len());
            match log.entries.get_mut(index) {
                Some(earlier) => {
                    warnings.extend(given_twice(earlier, &entry));
                    *earlier = entry;
                }
                None => log.entries.push(entry),
            }
        }
        let first_own = read.own_ids.iter().filter_map(|id| index_of.get(id)).min();
        let before = &log.entries[..first_own.copied().unwrap_or(log.entries.len())];
        let given = before.iter().filter(|entry| entry.is_flight()).count();
        warnings.extend(
            not_given(read.flights_before, given).map(|warning| warning.in_file(&file.path)),
        );
    }
    warnings.extend(remarks(&log, files));
    Ok(log)
}

/// Our own rows are known for certain. A row that a person wrote may be a second flight that looks like the first.
fn given_twice(earlier: &LogEntry, later: &LogEntry) -> Option<Diagnostic> {
    if earlier.event != later.event {
        return Some(
            later
                .place
                .saying("this was given before with other figures, and these are the ones counted"),
        );
    }
    let warning = later
        .place
        .saying("an earlier file has the same row, so it is counted once");
    later
        .id
        .starts_with(BY_HAND)
        .then(|| warning.fix("if it happened twice, write the date of each under Flown"))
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
fn remarks(log: &Log, files: &[HeldFile]) -> Vec<Diagnostic> {
    let mut remarks = Vec::new();
    let mut visits = vec![0; log.opening.points.len()];
    let mut without_draws = Vec::new();
    for entry in &log.entries {
        let Event::Flight { itinerary, .. } = &entry.event else {
            continue;
        };
        remarks.extend(
            too_often(&log.opening, itinerary, 1, &mut visits)
                .map(|doubt| entry.place.saying(doubt.in_brief())),
        );
        if itinerary.loads.is_empty() {
            without_draws.push(&entry.place);
        }
    }
    if let Some(first) = without_draws.first() {
        let assumed = first.saying(format!(
            "the draws are blank for {}, so it is assumed that the crew took only the least that it needed from each cache",
            counted(without_draws.len(), "flight")
        ));
        remarks.push(assumed.fix("write what was taken under Draws (lb), or count the drums"));
    }
    if let Some(file) = files.last().filter(|_| log.entries.is_empty()) {
        let warning = Diagnostic::new("no flight is marked as flown").in_file(&file.path);
        remarks.push(warning.fix("put an x under Flown beside each flight that was made"));
    }
    remarks
}

/// The id of a row that names no plan starts with this.
const BY_HAND: &str = "hand-";

/// The plan's fingerprint, from its own column or from the notice beside the headings.
fn fingerprint<'t>(table: &'t Table, layout: &Layout, row: &'t Row) -> Option<&'t str> {
    let in_notice = || {
        table.rows[layout.header]
            .filled()
            .find_map(|text| Some(text.rsplit_once(" Fingerprint ")?.1))
    };
    layout
        .fingerprint
        .and_then(|column| row.text(column))
        .or_else(in_notice)
}

/// The id of a flight of one of our own plans.
pub(super) fn planned_id(table: &Table, layout: &Layout, row: &Row) -> Option<String> {
    Some(format!(
        "{} flight {}",
        fingerprint(table, layout, row)?,
        layout.flight_number(row)?
    ))
}

/// What one file holds.
#[derive(Default)]
struct FileLog {
    entries: Vec<LogEntry>,
    /// The ids of the entries that are new in it, and how many flights it says came before those.
    own_ids: Vec<String>,
    flights_before: usize,
}

struct FileReader<'a> {
    names: Names<'a>,
    /// Each with its flight's number, if it has one.
    entries: Vec<(Option<f64>, LogEntry)>,
    /// How often each id has come. Within one file, every row is an event of its own.
    times_seen: HashMap<String, usize>,
    log: FileLog,
}

impl<'a> FileReader<'a> {
    fn read(so_far: &'a Log, tables: &[Table], warnings: &mut Vec<Diagnostic>) -> Result<FileLog> {
        let scenario = &so_far.opening;
        let mut sheets = tables_of_flights(tables);
        sheets.retain(|(_, layout)| layout.flown.is_some() || layout.counted.is_some());
        if sheets.is_empty() {
            sheets.push(choose(tables)?);
        }
        // The log so far, then the flights just ticked, and then the counts that are placed among those.
        sheets.sort_by_key(|(_, layout)| (layout.is_of_counts(), layout.id.is_none()));
        let mut reader = Self {
            names: Names::new(scenario),
            entries: Vec::new(),
            times_seen: HashMap::new(),
            log: FileLog {
                flights_before: flights_before_by_title(tables, scenario),
                ..FileLog::default()
            },
        };
        for entry in &so_far.entries {
            reader.follow(&entry.event);
        }
        for (table, layout) in &sheets {
            let rows = layout.rows(table, warnings);
            for_each_row(table, layout, &rows, warnings, |row, warn| {
                reader.read_row(table, layout, row, warn)
            })?;
        }
        Ok(FileLog {
            entries: reader.entries.into_iter().map(|(_, entry)| entry).collect(),
            ..reader.log
        })
    }

    fn read_row(
        &mut self,
        table: &Table,
        layout: &Layout,
        row: &Row,
        warn: &mut dyn FnMut(Diagnostic),
    ) -> Read<()> {
        let said_before = layout
            .flights_before
            .and_then(|column| row.text(column)?.parse().ok());
        self.log.flights_before = self.log.flights_before.max(said_before.unwrap_or(0));
        let mark = tick::mark(layout.flown.and_then(|column| row.get(column)))
            .map_err(|fault| Table::in_cell("Flown", fault))?;
        let (event, times) = match layout.counted_drums(row)? {
            Some(drums) => (self.names.count(row, layout, drums)?, 1),
            None if layout.is_of_counts() || (layout.flown.is_some() && mark.is_none()) => {
                return Ok(());
            }
            None => (
                self.names.flown_flight(row, layout, warn)?,
                layout.times(row)?,
            ),
        };
        if self.entries.len() + times > MOST_FLIGHTS {
            return Err(limits::exceeded(MOST_FLIGHTS, "flights").into());
        }
        if layout.is_struck(row) {
            warn(
                Diagnostic::new("the row is struck through, but is counted")
                    .fix("if it did not happen, delete the row"),
            );
        }
        self.follow(&event);
        let mut entry = LogEntry {
            id: String::new(),
            mark: mark.unwrap_or("x".into()),
            event,
            place: table.about(row, Diagnostic::default()),
        };
        let after_flight = layout.after_flight(row)?;
        for _ in 0..times {
            entry.id = self.id_of(table, layout, row, &entry);
            self.insert(entry.clone(), layout.flight_number(row), after_flight);
        }
        Ok(())
    }

    fn follow(&mut self, event: &Event) {
        if let Event::Flight { itinerary, .. } = event {
            self.names.follow(itinerary);
        }
    }

    fn id_of(&mut self, table: &Table, layout: &Layout, row: &Row, entry: &LogEntry) -> String {
        let carried = layout.id.and_then(|column| row.text(column));
        let of_plan = match entry.event {
            Event::Flight { .. } => planned_id(table, layout, row),
            Event::Count { cache, .. } => fingerprint(table, layout, row)
                .map(|plan| format!("{plan} count {}", self.names.cache_name(cache))),
        };
        let first_id = carried.map(String::from).or(of_plan).unwrap_or_else(|| {
            // The same count after other flights is another count.
            let before = self
                .entries
                .last()
                .filter(|_| !entry.is_flight())
                .map(|(_, before)| &before.id);
            let cells: Vec<&str> = layout
                .read_columns()
                .filter_map(|column| row.text(column))
                .collect();
            let digest = Sha256::digest(format!("{cells:?}{before:?}"));
            digest[..5]
                .iter()
                .fold(BY_HAND.to_owned(), |id, byte| format!("{id}{byte:02x}"))
        });
        let seen = self.times_seen.entry(first_id.clone()).or_default();
        *seen += 1;
        let id = if *seen > 1 {
            format!("{first_id} ({seen})")
        } else {
            first_id
        };
        if carried.is_none() {
            self.log.own_ids.push(id.clone());
        }
        id
    }

    /// Adds an entry last, or else before the first flight whose number is above `after_flight`.
    fn insert(&mut self, entry: LogEntry, number: Option<f64>, after_flight: Option<f64>) {
        let later = after_flight.and_then(|after| {
            self.entries
                .iter()
                .position(|(number, _)| *number > Some(after))
        });
        self.entries
            .insert(later.unwrap_or(self.entries.len()), (number, entry));
    }
}

/// A workbook of release 0.2.0 has no log, but its title says how many flights it follows.
fn flights_before_by_title(tables: &[Table], scenario: &Scenario) -> usize {
    let rows = tables
        .iter()
        .filter(|table| table.name == "Summary")
        .flat_map(|table| &table.rows);
    let title = rows
        .filter(|row| row.text(0) == Some("Season"))
        .find_map(|row| row.text(1));
    // The scenario in that release's field pack has the same title, and has those flights taken off already.
    let count = title
        .filter(|&title| title != scenario.name())
        .and_then(|title| {
            let (count, _) = title.rsplit_once(", after ")?.1.split_once(" flight")?;
            count.replace(',', "").parse().ok()
        });
    count.unwrap_or(0)
}
