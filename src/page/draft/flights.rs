//! Edits to a draft's log, its current plan and its locks. Each is rows under the headings of the workbook's sheets.

use jiff::civil::Date;

use super::contents::Draft;
use crate::error::{Diagnostic, Result};
use crate::export::{TextRow, basis, booking_rows, log_rows, rows_as_csv};
use crate::input::{Effect, read_log};
use crate::model::{
    Booking, FlightReport, HeldFile, History, Issue, Log, LogEntry, OVER, Report, STAYED, Scenario,
    Stamp, name_key,
};
use crate::page::wording::nothing;
use crate::plan::Plan;

pub(in crate::page) const CALLS: &str = "Calls";
pub(in crate::page) const KEY: &str = "Log id";
const FLOWN: &str = "Flown";
const STAMP: &str = "Issued";
const BETWEEN_CALLS: &str = " > ";

/// What a file would make of the draft.
pub(in crate::page) struct Merged {
    pub draft: Draft,
    pub opening: Scenario,
    pub effects: Vec<Effect>,
    pub warnings: Vec<Diagnostic>,
}

pub(super) fn table(name: &str, rows: &[TextRow], has_ticks: bool) -> Result<HeldFile> {
    let headings = if has_ticks {
        &["Aircraft", CALLS, FLOWN][..]
    } else {
        &["Aircraft", CALLS]
    };
    Ok(HeldFile::new(name, rows_as_csv(headings, rows)?))
}

/// The label that the row's flight was issued with.
pub(in crate::page) fn label_of(row: &TextRow) -> Option<String> {
    let stamp: Stamp = serde_json::from_str(row.get(STAMP)?).ok()?;
    Some(stamp.history.issue?.label)
}

/// A lock leaves the draws to the plan, and the day too unless the season is planned by date.
fn lock_rows(opening: &Scenario, bookings: &[Booking]) -> Vec<TextRow> {
    let locked = bookings
        .iter()
        .filter(|booking| booking.itinerary.is_locked);
    let bare = locked.map(|booking| Booking {
        day: None,
        date: booking.date.filter(|_| opening.is_dated()),
        itinerary: crate::model::Itinerary {
            loads: Vec::new(),
            ..booking.itinerary.clone()
        },
        issue: booking.issue.clone(),
    });
    let mut rows = booking_rows(opening, &Vec::from_iter(bare), String::new(), 0);
    rows.iter_mut().for_each(|row| {
        row.retain(|heading, cell| heading != "Flight" && (heading != "Id" || cell != "0"))
    });
    rows
}

/// The rows of `plan` as a table that `check` reads.
pub(in crate::page) fn plan_rows(plan: &Plan, fingerprint: &str) -> Vec<TextRow> {
    booking_rows(
        plan.scenario.as_it_opened(),
        &plan.to_bookings(fingerprint),
        basis(&plan.scenario),
        plan.next_id(),
    )
}

impl Draft {
    /// Takes the log, the current plan and the locks that are attached to `scenario`.
    pub(super) fn take_flights(&mut self, scenario: &Scenario) -> Result<()> {
        let mut rest = scenario.clone();
        rest.follow_log(rest.reporter()?)?;
        let locks = rest.read_locks()?;
        let opening = rest.as_it_opened();
        self.today = scenario.today;
        rest.log.iter().for_each(|log| self.take_record(log));
        let booked = rest
            .bookings()
            .iter()
            .filter(|booking| booking.itinerary.is_locked);
        let unbooked = locks[..locks.len().saturating_sub(booked.clone().count())]
            .iter()
            .filter_map(|lock| {
                let itinerary = crate::model::Itinerary {
                    is_locked: true,
                    ..opening.same_route(&rest, lock)?
                };
                Some(Booking {
                    issue: Issue::default(),
                    itinerary,
                    day: None,
                    date: lock.date,
                })
            });
        self.locks = lock_rows(opening, &Vec::from_iter(unbooked.chain(booked.cloned())));
        Ok(())
    }

    fn take_record(&mut self, log: &Log) {
        self.log = log_rows(&log.opening, &log.entries);
        if let Some(current) = &log.current {
            self.plan = Some(booking_rows(
                &log.opening,
                &current.bookings,
                current.basis.clone(),
                log.next_id,
            ));
        }
    }

    /// Makes `plan` the current plan.
    pub fn adopt(&mut self, plan: &Plan, fingerprint: &str) {
        self.plan = Some(plan_rows(plan, fingerprint));
        self.locks = lock_rows(plan.scenario.as_it_opened(), &plan.to_bookings(fingerprint));
    }

    /// With a workbook or another log added. Where both sides have changed an entry, those that are `kept` stay as they are.
    pub fn merged_with(&self, file: &HeldFile, kept: &[String]) -> Result<Merged> {
        let scenario = self.as_it_opened()?;
        let mut warnings = Vec::new();
        let files = [&scenario.attachments.log[..], std::slice::from_ref(file)].concat();
        let mut read = read_log(&files, &scenario, kept, &mut warnings)?;
        let mut draft = self.clone();
        let theirs = read
            .log
            .current
            .as_ref()
            .map_or(&[][..], |plan| &plan.bookings);
        let new_locks = lock_rows(&read.log.opening, theirs)
            .into_iter()
            .filter(|row| {
                self.locks
                    .iter()
                    .all(|lock| label_of(lock) != label_of(row))
            });
        draft.locks.extend(new_locks);
        // The page's own plan is the newer, once it has been sent out.
        if self.holds_its_plan() && self.plan.is_some() {
            read.log.current = None;
        }
        draft.take_record(&read.log);
        draft.drop_flown_locks();
        draft.is_sent |= read.log.current.is_some();
        warnings.retain(|warning| !warning.is_in(crate::input::saved::LOG));
        Ok(Merged {
            draft,
            opening: read.log.opening,
            effects: read.effects,
            warnings,
        })
    }

    /// Logs the flights with those `labels` as they were planned. Where the season has no dates, they are of `today`.
    pub fn mark_flown(
        &mut self,
        plan: &Plan,
        fingerprint: &str,
        labels: &[String],
        today: Option<Date>,
    ) -> Result<()> {
        let is_logged = |label: &String| {
            self.log
                .iter()
                .any(|row| row.get(KEY) == Some(label) && row[FLOWN] != "no")
        };
        let labels: Vec<&String> = labels.iter().filter(|label| !is_logged(label)).collect();
        let opening = plan.scenario.as_it_opened();
        let mut entries = Vec::new();
        for (booking, number) in plan
            .to_bookings(fingerprint)
            .into_iter()
            .zip(1..)
            .filter(|(booking, _)| labels.contains(&&booking.issue.label))
        {
            let report = Report::Flight(FlightReport::of(&booking.itinerary));
            entries.push(LogEntry {
                key: booking.issue.label.clone(),
                date: booking.date.or(today),
                history: History {
                    versions: vec![opening.figures_digest(&report)],
                    origin: Some((fingerprint.into(), f64::from(number))),
                    is_date_assumed: true,
                    issue: Some(booking.issue),
                    ..History::default()
                },
                report,
                is_withdrawn: false,
                is_carried: true,
                flown: None,
                place: Diagnostic::default(),
            });
        }
        if entries.len() < labels.len() {
            return Err(Diagnostic::new("the plan has changed")
                .fix("choose the flights again")
                .into());
        }
        if !entries.is_empty() {
            self.adopt(plan, fingerprint);
            self.log
                .retain(|row| entries.iter().all(|entry| row.get(KEY) != Some(&entry.key)));
            self.push_entries(log_rows(opening, &entries));
            self.drop_flown_locks();
        }
        Ok(())
    }

    /// Their stamps put them last.
    fn push_entries(&mut self, rows: Vec<TextRow>) {
        for mut row in rows {
            let stamp = row
                .get(STAMP)
                .and_then(|stamp| serde_json::from_str::<Stamp>(stamp).ok())
                .unwrap_or_default();
            row.insert(
                STAMP.into(),
                serde_json::to_string(&Stamp {
                    order: self.log.len() + 1,
                    ..stamp
                })
                .unwrap_or_default(),
            );
            self.log.push(row);
        }
    }

    fn drop_flown_locks(&mut self) {
        let flown: Vec<Option<String>> = self
            .log
            .iter()
            .filter(|row| row[FLOWN] != "no")
            .map(label_of)
            .collect();
        self.locks.retain(|lock| {
            label_of(lock).is_none_or(|label| label.is_empty() || !flown.contains(&Some(label)))
        });
    }

    /// The entry with that `key`. A new one is of `date`, unless the planner gives another.
    pub fn entry(&mut self, key: &str, date: Option<Date>) -> Result<&mut TextRow> {
        if self
            .log
            .iter()
            .all(|row| row.get(KEY).map(String::as_str) != Some(key))
        {
            let stamp = Stamp {
                date,
                history: History {
                    is_date_assumed: true,
                    ..History::default()
                },
                ..Stamp::default()
            };
            let cells = [
                (FLOWN, date.map_or("x".into(), |date| date.to_string())),
                (KEY, key.into()),
                (STAMP, serde_json::to_string(&stamp).unwrap_or_default()),
            ];
            self.push_entries(vec![
                cells.map(|(heading, cell)| (heading.into(), cell)).into(),
            ]);
        }
        Ok(self
            .log
            .iter_mut()
            .find(|row| row.get(KEY).map(String::as_str) == Some(key))
            .ok_or_else(nothing)?)
    }

    /// It stays in the log as not flown, so that an older workbook cannot bring it back.
    pub fn withdraw(&mut self, key: &str) {
        for row in self
            .log
            .iter_mut()
            .filter(|row| row.get(KEY).map(String::as_str) == Some(key))
        {
            row.insert(FLOWN.into(), "no".into());
        }
    }

    /// Reads the log and writes it again, so that each entry's history has its last correction.
    pub fn settle_log(&mut self) -> Result<()> {
        let scenario = self.as_it_opened()?;
        let log = read_log(&scenario.attachments.log, &scenario, &[], &mut Vec::new())?.log;
        self.log = log_rows(&log.opening, &log.entries);
        Ok(())
    }

    pub fn lock(&mut self, plan: &Plan, fingerprint: &str, label: &str) -> Result<()> {
        let mut bookings = plan.to_bookings(fingerprint);
        let booking = bookings
            .iter_mut()
            .find(|booking| booking.issue.label == label)
            .ok_or_else(nothing)?;
        if !std::mem::replace(&mut booking.itinerary.is_locked, true) {
            self.adopt(plan, fingerprint);
            self.locks = lock_rows(plan.scenario.as_it_opened(), &bookings);
        }
        Ok(())
    }

    /// `key` is the lock's label, or with none its calls.
    pub fn unlock(&mut self, key: &str) {
        self.locks.retain(|row| lock_key(row) != key);
        if !self.holds_its_plan() {
            self.plan = None;
        }
    }

    /// Until a plan is sent out or has a log, each edit gets a fresh one.
    pub fn holds_its_plan(&self) -> bool {
        self.is_sent || !self.log.is_empty()
    }

    /// The rows that name sites and aircraft.
    pub(super) fn flight_rows(&mut self) -> impl Iterator<Item = &mut TextRow> {
        self.log
            .iter_mut()
            .chain(&mut self.locks)
            .chain(self.plan.iter_mut().flatten())
    }

    pub(super) fn rename_in_flights(&mut self, old: &str, new: &str) {
        let rename = |call: &str| {
            let mark = [OVER, STAYED, crate::model::LANDED]
                .into_iter()
                .find(|mark| call.ends_with(mark))
                .unwrap_or_default();
            if name_key(call.trim_end_matches(mark)) == name_key(old) {
                format!("{new}{mark}")
            } else {
                call.into()
            }
        };
        for calls in self.flight_rows().filter_map(|row| row.get_mut(CALLS)) {
            *calls = calls
                .split(BETWEEN_CALLS)
                .map(rename)
                .collect::<Vec<_>>()
                .join(BETWEEN_CALLS);
        }
    }
}

pub(in crate::page) fn lock_key(row: &TextRow) -> String {
    label_of(row)
        .filter(|label| !label.is_empty())
        .or(row.get(CALLS).cloned())
        .unwrap_or_default()
}
