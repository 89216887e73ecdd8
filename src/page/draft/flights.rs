//! Edits to a draft's log and locks. Both are rows under the headings of the workbook's Log sheet.

use super::contents::Draft;
use crate::error::{Diagnostic, Result};
use crate::export::{TextRow, log_rows, rows_as_csv};
use crate::input::read_log;
use crate::model::{Event, HeldFile, Itinerary, LogEntry, Scenario, name_key};
use crate::page::wording::nothing;
use crate::plan::{Flight, Plan};
use crate::random::random_name;
use crate::units::Mass;

pub(in crate::page) const CALLS: &str = "Calls";
const FLOWN: &str = "Flown";
const ID: &str = "Log id";
const BETWEEN_CALLS: &str = " > ";

pub(super) fn table(name: &str, rows: &[TextRow]) -> Result<HeldFile> {
    Ok(HeldFile::new(
        name,
        rows_as_csv(&["Aircraft", CALLS], rows)?,
    ))
}

fn row_of(scenario: &Scenario, itinerary: Itinerary) -> TextRow {
    let event = Event::Flight {
        itinerary,
        taken_back: None,
        back_haul: Mass::ZERO,
    };
    log_rows(
        scenario,
        &[LogEntry {
            id: String::new(),
            mark: String::new(),
            event,
            place: Diagnostic::default(),
        }],
    )
    .remove(0)
}

/// With its draws.
pub(in crate::page) fn flight_row(plan: &Plan, flight: &Flight) -> TextRow {
    row_of(&plan.scenario, flight.itinerary.clone())
}

/// A lock leaves the draws to the plan.
fn lock_row(scenario: &Scenario, flight: Itinerary) -> TextRow {
    row_of(
        scenario,
        Itinerary {
            loads: Vec::new(),
            ..flight
        },
    )
}

fn numbered(plan: &Plan, number: usize) -> Result<&Flight> {
    Ok(plan
        .in_order()
        .find(|flight| flight.number() == number)
        .ok_or_else(nothing)?)
}

impl Draft {
    /// Takes the log and the locks that are attached to `scenario`.
    pub(super) fn take_flights(&mut self, scenario: &Scenario) -> Result<()> {
        let mut rest = scenario.clone();
        rest.follow_log(rest.reporter()?)?;
        self.log = log_rows(rest.as_it_opened(), rest.log_entries());
        self.locks = rest
            .read_locks()?
            .into_iter()
            .map(|flight| lock_row(&rest, flight))
            .collect();
        Ok(())
    }

    /// Adds a ticked workbook or another log. What the log has already counts once. Returns the file's warnings.
    pub fn add_to_log(&mut self, file: HeldFile) -> Result<Vec<Diagnostic>> {
        let scenario = self.as_it_opened()?;
        let mut warnings = Vec::new();
        let log = read_log(
            &[&scenario.attachments.log[..], &[file]].concat(),
            &scenario,
            &mut warnings,
        )?;
        let known = self.log.len();
        self.log = log_rows(&log.opening, &log.entries);
        for entry in log.entries.iter().skip(known) {
            if let Event::Flight { itinerary, .. } = &entry.event {
                self.unlock_once(&lock_row(&log.opening, itinerary.clone()));
            }
        }
        Ok(warnings)
    }

    /// The ids are those of the plan's own workbook, so a flight that is ticked there too counts once.
    pub fn mark_flown(&mut self, plan: &Plan, fingerprint: &str, numbers: &[usize]) -> Result<()> {
        for flight in plan
            .in_order()
            .filter(|flight| numbers.contains(&flight.number()))
        {
            self.set_lock(plan, flight.number(), false)?;
            let mut row = flight_row(plan, flight);
            row.extend([
                (FLOWN.into(), "x".into()),
                (
                    ID.into(),
                    format!("{fingerprint} flight {}", flight.number()),
                ),
            ]);
            self.log.push(row);
        }
        Ok(())
    }

    /// Adds a blank row, for a count or for a flight that no plan had.
    pub fn add_entry(&mut self) -> Result<()> {
        self.log.push(
            [
                (FLOWN.into(), "x".into()),
                (ID.into(), format!("page-{}", &random_name()?[..10])),
            ]
            .into(),
        );
        Ok(())
    }

    pub fn set_lock(&mut self, plan: &Plan, number: usize, is_locked: bool) -> Result<()> {
        let flight = numbered(plan, number)?;
        let row = lock_row(&plan.scenario, flight.itinerary.clone());
        match (flight.is_locked(), is_locked) {
            (false, true) => self.locks.push(row),
            (true, false) => self.unlock_once(&row),
            _ => {}
        }
        Ok(())
    }

    fn unlock_once(&mut self, row: &TextRow) {
        if let Some(index) = self.locks.iter().position(|lock| lock == row) {
            self.locks.remove(index);
        }
    }

    pub(super) fn rename_in_flights(&mut self, old: &str, new: &str) {
        for calls in self
            .log
            .iter_mut()
            .chain(&mut self.locks)
            .filter_map(|row| row.get_mut(CALLS))
        {
            let renamed = calls.split(BETWEEN_CALLS).map(|call| {
                if name_key(call) == name_key(old) {
                    new
                } else {
                    call
                }
            });
            *calls = renamed.collect::<Vec<_>>().join(BETWEEN_CALLS);
        }
    }
}
