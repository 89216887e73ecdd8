//! What one file says: its entries, and the flights that it still has booked.

mod dates;
mod identity;

use std::collections::HashMap;

use self::dates::settle_assumed_dates;
pub(in crate::input::flights) use self::identity::issue_of;
use self::identity::{fingerprint, sort_as_issued};
use crate::error::{Diagnostic, Error, Result};
use crate::input::flights::figures::check_draws;
use crate::input::flights::layout::Layout;
use crate::input::flights::row::Names;
use crate::input::flights::tick::is_ticked;
use crate::input::flights::{MOST_FLIGHTS, Read, choose, for_each_row, route, tables_of_flights};
use crate::input::limits;
use crate::input::table::{Row, Table};
use crate::input::value::date::DayOrder;
use crate::model::{
    Booking, Call, CurrentPlan, FlightReport, History, Issue, LogEntry, Report, Scenario, Stamp,
    digest,
};

const MOST_NAMED: usize = 12;

#[derive(Default)]
pub(super) struct FileLog {
    /// The log that it carries, then its ticks in the order of its plan, and then its counts.
    pub entries: Vec<LogEntry>,
    pub current: Option<CurrentPlan>,
    pub next_id: usize,
    /// The flights that it says came before its plan, and those that its own log has.
    pub flights_before: usize,
    pub flights_carried: usize,
}

struct Reader<'a> {
    scenario: &'a Scenario,
    names: Names<'a>,
    /// How often each key has come. Within one file, every row is an entry of its own.
    times_seen: HashMap<String, usize>,
    /// The number of the last flight that is ticked.
    last_tick: f64,
    /// It stands in for a fingerprint, where a person has placed counts among numbered flights.
    file_digest: String,
    bookings: Vec<Booking>,
    log: FileLog,
}

/// One table of a file.
struct Sheet<'a> {
    table: &'a Table,
    layout: &'a Layout,
    day_order: Option<DayOrder>,
}

impl FileLog {
    pub fn read(
        scenario: &Scenario,
        tables: &[Table],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let mut sheets = tables_of_flights(tables);
        sheets.retain(|(_, layout)| layout.flown.is_some() || layout.counted.is_some());
        if sheets.is_empty() {
            sheets.push(choose(tables)?);
        }
        sheets.sort_by_key(|(_, layout)| {
            (
                layout.is_of_counts(),
                layout.id.is_none(),
                !layout.is_of_deliveries(),
            )
        });
        let mut reader = Reader {
            scenario,
            names: Names::new(scenario, tables),
            times_seen: HashMap::new(),
            bookings: Vec::new(),
            last_tick: 0.0,
            file_digest: digest(&format!(
                "{:?}",
                tables.first().map(|table| table.rows.get(..2))
            )),
            log: Self {
                flights_before: flights_before_by_title(tables, scenario),
                ..Self::default()
            },
        };
        for (table, layout) in &sheets {
            Error::unless_empty(layout.unread(table, warnings))?;
            let mut rows = layout.rows(table, warnings);
            sort_as_issued(&mut rows, table, layout);
            let dated = rows
                .iter()
                .flat_map(|row| [layout.flown, layout.date].map(|column| row.get(column?)));
            let sheet = Sheet {
                table,
                layout,
                day_order: DayOrder::of_column(dated.flatten()),
            };
            let first = reader.log.entries.len();
            for_each_row(table, layout, &rows, warnings, |row, warn| {
                reader.read_row(&sheet, row, warn)
            })?;
            if layout.id.is_some() {
                reader.log.flights_carried = reader
                    .log
                    .entries
                    .iter()
                    .filter(|entry| entry.flight().is_some())
                    .count();
            } else if !layout.is_of_deliveries() {
                warnings.extend(settle_assumed_dates(&mut reader.log.entries[first..]));
            }
        }
        let mut log = reader.log;
        if let Some(current) = &mut log.current {
            current.bookings = reader.bookings;
        }
        Ok(log)
    }
}

impl Reader<'_> {
    fn read_row(&mut self, sheet: &Sheet, row: &Row, warn: &mut dyn FnMut(Diagnostic)) -> Read<()> {
        let Sheet { table, layout, .. } = *sheet;
        let issue = issue_of(table, layout, row)?;
        let lead = issue
            .as_ref()
            .filter(|issue| issue.id > 0)
            .map_or(String::new(), |issue| format!("flight {}: ", issue.id));
        let read = self.read_entry(sheet, row, issue, warn);
        read.map_err(|faults| {
            faults
                .into_iter()
                .map(|fault| fault.led_by(&lead))
                .collect()
        })
    }

    fn read_entry(
        &mut self,
        sheet: &Sheet,
        row: &Row,
        issue: Option<Issue>,
        warn: &mut dyn FnMut(Diagnostic),
    ) -> Read<()> {
        let Sheet { table, layout, .. } = *sheet;
        let said_before = layout
            .flights_before
            .and_then(|column| row.text(column)?.parse().ok());
        self.log.flights_before = self.log.flights_before.max(said_before.unwrap_or(0));
        let stamp = layout.stamp(row)?;
        let is_flown = match layout.flown {
            Some(column) => {
                is_ticked(row.get(column)).map_err(|fault| Table::in_cell("Flown", fault))?
            }
            None => true,
        };
        let is_carried = layout.id.and_then(|column| row.get(column)).is_some();
        if !is_carried
            && let Some(issue) = issue
                .as_ref()
                .filter(|issue| !issue.label.is_empty() && layout.flown.is_some())
        {
            let basis = stamp
                .as_ref()
                .map(|stamp| stamp.basis.clone())
                .unwrap_or_default();
            self.log.current.get_or_insert(CurrentPlan {
                basis,
                ..CurrentPlan::default()
            });
            self.log.next_id = self
                .log
                .next_id
                .max(issue.id + 1)
                .max(stamp.as_ref().map_or(0, |stamp| stamp.next_id));
            if !is_flown {
                return self.book(sheet, row, issue.clone(), stamp.as_ref(), warn);
            }
        }
        let after_flight = layout.after_flight(row)?;
        let is_delivery = layout
            .delivered
            .and_then(|column| row.get(column))
            .is_some();
        let is_marked = layout.flown.is_none_or(|column| row.get(column).is_some());
        let report = match layout.counted_drums(row)? {
            None if is_delivery && is_marked => {
                self.names.delivery(row, layout, is_flown || is_carried)?
            }
            None if layout.is_of_deliveries() && is_flown => {
                return Err(Diagnostic::new("the delivery has no drums")
                    .fix("write how many came under Delivered drums")
                    .into());
            }
            Some(drums) => self.names.count(
                row,
                layout,
                drums,
                after_flight.is_some() || stamp.as_ref().is_some_and(|stamp| stamp.has_place),
            )?,
            None if layout.is_of_counts() || (!is_flown && !is_carried) => return Ok(()),
            None => {
                Report::Flight(self.flight(sheet, row, stamp.as_ref(), issue.as_ref(), warn)?)
            }
        };
        let times = layout.times(row)?;
        if self.log.entries.len() + times > MOST_FLIGHTS {
            return Err(limits::exceeded(MOST_FLIGHTS, "flights").into());
        }
        if layout.is_struck(row) {
            warn(
                Diagnostic::new("the row is struck through, but is counted")
                    .fix("if it did not happen, delete the row"),
            );
        }
        let mut entry = LogEntry {
            key: String::new(),
            report,
            date: None,
            is_withdrawn: is_carried
                && layout.flown.is_some_and(|column| {
                    !is_flown && (stamp.is_some() || row.get(column).is_some())
                }),
            history: History {
                issue,
                ..stamp
                    .as_ref()
                    .map(|stamp| stamp.history.clone())
                    .unwrap_or_default()
            },
            is_carried,
            flown: None,
            place: table.about(row, Diagnostic::default()),
        };
        if !is_carried {
            let place = match entry.report {
                Report::Flight(_) => layout.flight_number(row),
                Report::Count { .. } => Some(after_flight.unwrap_or(self.last_tick) + 0.5),
                Report::Delivery { .. } => None,
            };
            self.last_tick = place
                .filter(|_| entry.flight().is_some())
                .unwrap_or(self.last_tick);
            let by_hand = layout.after_flight.map(|_| self.file_digest.as_str());
            entry.history.origin = fingerprint(table, layout, row)
                .or(by_hand)
                .map(String::from)
                .zip(place);
        }
        self.date(&mut entry, sheet, row, stamp.as_ref(), warn)?;
        self.add_version(
            &mut entry,
            stamp.as_ref().filter(|_| is_carried),
            stamp.as_ref(),
        );
        for _ in 0..times {
            entry.key = self.key_of(sheet, row, &entry, after_flight);
            self.log.entries.push(entry.clone());
        }
        Ok(())
    }

    fn flight(
        &self,
        sheet: &Sheet,
        row: &Row,
        stamp: Option<&Stamp>,
        issue: Option<&Issue>,
        warn: &mut dyn FnMut(Diagnostic),
    ) -> Read<FlightReport> {
        let (layout, settings) = (sheet.layout, &*self.scenario.settings);
        let mut report = self.names.report(row, layout, stamp, warn)?;
        report.draws = layout.draws(row, settings, stamp.map_or(&[], |stamp| &stamp.draws))?;
        let names_only_a_cache = matches!(report.places[..], [Call::Refuel(Some(_))])
            && (report.drums, report.has_stayed) == (0, false)
            && report.draws.is_empty();
        if layout.counted.is_some() && names_only_a_cache {
            warn(
                Diagnostic::new("the row names a cache but has no count, so it is read as a flight there and back")
                    .fix("if it is a count, write the number of full drums under Counted drums, or delete the row"),
            );
        }
        let is_of_earlier_release =
            stamp.is_none() && issue.is_some_and(|issue| !issue.label.is_empty());
        let planned = if is_of_earlier_release {
            Some(self.by_the_model(&report))
        } else {
            stamp.and_then(|stamp| stamp.planned)
        };
        report.hours = layout.hours(row, planned.map(|[hours, _]| hours))?;
        report.burned = layout.burned(row, settings, planned.map(|[_, pounds]| pounds))?;
        // There, a burn that is not the model's shows only that the calls were changed.
        if is_of_earlier_release && report.burned.take().is_some() {
            report.hours = None;
        }
        Ok(report)
    }

    /// The hours and the pounds for flying from each place to the next.
    fn by_the_model(&self, report: &FlightReport) -> [f64; 2] {
        let rule = self.scenario.aircraft(report.aircraft).leg_rule();
        let position = |call| self.scenario.site_of(call).position;
        let legs = report.places.windows(2).map(|leg| {
            rule.cost(
                position(leg[0])
                    .distance_to(position(leg[1]))
                    .nautical_miles(),
            )
        });
        let whole: crate::model::LegCost = legs.sum();
        [whole.hours.0, whole.burn.0]
    }

    /// A row that cannot be read is no part of the current plan. Only a locked one is refused for that.
    fn book(
        &mut self,
        sheet: &Sheet,
        row: &Row,
        issue: Issue,
        stamp: Option<&Stamp>,
        warn: &mut dyn FnMut(Diagnostic),
    ) -> Read<()> {
        let layout = sheet.layout;
        let is_locked = is_ticked(layout.lock.and_then(|column| row.get(column)))?;
        let read = self
            .flight(sheet, row, stamp, Some(&issue), warn)
            .and_then(|report| {
                let mut itinerary = route::booked(
                    self.scenario,
                    &report,
                    self.scenario.base(report.aircraft).flatten(),
                )?;
                if check_draws(&report.draws, itinerary.calls.len() + 1).is_ok() {
                    itinerary.loads = report.draws;
                }
                Ok(itinerary)
            });
        let mut itinerary = match read {
            Ok(itinerary) => itinerary,
            Err(faults) if is_locked => return Err(faults),
            Err(faults) => {
                faults
                    .into_iter()
                    .take(1)
                    .for_each(|fault| warn(fault.led_by("this flight is planned afresh, since ")));
                return Ok(());
            }
        };
        itinerary.is_locked = is_locked;
        let booking = Booking {
            issue,
            itinerary,
            day: layout.day(row).filter(|&day| day <= MOST_FLIGHTS),
            date: stamp.and_then(|stamp| stamp.date),
        };
        self.bookings.push(booking);
        Ok(())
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
