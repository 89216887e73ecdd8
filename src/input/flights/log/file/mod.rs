//! What one file says: its entries, and the flights that it still has booked.

use std::collections::HashMap;

use jiff::civil::Date;

use crate::error::{Diagnostic, Error, Result, in_prose, quoted};
use crate::input::flights::figures::check_draws;
use crate::input::flights::layout::Layout;
use crate::input::flights::row::Names;
use crate::input::flights::tick::is_ticked;
use crate::input::flights::{MOST_FLIGHTS, Read, choose, for_each_row, route, tables_of_flights};
use crate::input::limits;
use crate::input::table::{Row, Table};
use crate::input::value::date::{DayOrder, WrittenDate, is_near};
use crate::model::{
    Booking, CurrentPlan, FlightReport, History, Issue, LogEntry, Report, Scenario, Stamp, digest,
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

/// A crew may sort our tables in any way. Rows that it has added come last.
fn sort_as_issued(rows: &mut [&Row], table: &Table, layout: &Layout) {
    rows.sort_by_cached_key(|row| {
        let place = match layout.id {
            Some(_) => layout
                .stamp(row)
                .ok()
                .flatten()
                .map(|stamp| stamp.order as f64),
            None => layout
                .flight_number(row)
                .filter(|_| fingerprint(table, layout, row).is_some()),
        };
        place.map_or(i64::MAX, |place| (place * 1000.0) as i64)
    });
}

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

/// Which flight of ours the row is. An earlier release gave only a fingerprint and a number, which is the id in a season's first plan.
pub(in crate::input::flights) fn issue_of(
    table: &Table,
    layout: &Layout,
    row: &Row,
) -> Result<Option<Issue>, Diagnostic> {
    if let Some(stamp) = layout.stamp(row)? {
        return Ok(stamp.history.issue);
    }
    let carried = layout
        .id
        .and_then(|column| row.text(column))
        .filter(|key| key.contains(" flight "));
    let planned = fingerprint(table, layout, row).zip(layout.flight_number(row));
    let is_first_plan = layout
        .flights_before
        .and_then(|column| row.get(column))
        .is_none();
    let (id, label) = match (carried, planned) {
        (Some(key), _) => (0, key.into()),
        (None, Some((plan, number))) => (
            if is_first_plan { number as usize } else { 0 },
            format!("{plan} flight {number}"),
        ),
        (None, None) => match layout.flight_id(row)? {
            Some(id) => (id, String::new()),
            None => return Ok(None),
        },
    };
    Ok(Some(Issue {
        id,
        label,
        ..Issue::default()
    }))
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

    /// Gives the entry the date that was written, or else the one that was planned.
    fn date(
        &self,
        entry: &mut LogEntry,
        sheet: &Sheet,
        row: &Row,
        stamp: Option<&Stamp>,
        warn: &mut dyn FnMut(Diagnostic),
    ) -> Read<()> {
        let layout = sheet.layout;
        let season = self.scenario.settings.window.as_ref();
        let is_planned =
            entry.flight().is_some() && layout.id.is_none() && entry.history.origin.is_some();
        let under_date = layout.date.and_then(|column| row.get(column));
        if let Some(cell) = under_date.filter(|cell| WrittenDate::of(cell).is_none()) {
            return Err(
                Diagnostic::new(format!("{} is not a date", quoted(&cell.text)))
                    .fix("write it like 2026-12-03 or 3 Dec 2026")
                    .into(),
            );
        }
        let cells = layout
            .flown
            .and_then(|column| row.get(column))
            .into_iter()
            .chain(under_date);
        if let Some((cell, written)) = cells
            .filter_map(|cell| Some((cell, WrittenDate::of(cell)?)))
            .next()
        {
            let mut dates = written.dates(sheet.day_order, season);
            if dates.len() > 1 {
                dates.retain(|&date| is_near(date, season));
            }
            match dates[..] {
                [date] => entry.date = Some(date),
                _ => warn(
                    Diagnostic::new(format!(
                        "it is not clear which day {} is, so it counts as a tick",
                        quoted(&cell.text)
                    ))
                    .fix("write it like 2026-12-03 or 3 Dec 2026")
                    .of_kind("unclear date"),
                ),
            }
        }
        let issued = stamp.and_then(|stamp| stamp.date);
        if entry.is_withdrawn {
            entry.date = issued;
        }
        if let Report::Delivery {
            due,
            drums: Some(_),
            ..
        } = entry.report
            && entry.date.is_none()
            && !entry.is_carried
        {
            (entry.date, entry.history.is_date_assumed) = (due, due.is_some());
            return Ok(());
        }
        if !is_planned {
            entry.history.is_date_assumed &= entry.date == issued;
            return Ok(());
        }
        let is_under_flown = layout
            .flown
            .and_then(|column| WrittenDate::of(row.get(column)?))
            .is_some();
        if entry.date.is_none() || (entry.date == issued && !is_under_flown) {
            // An earlier release gave only the flying day, which counts from the start in a season's first plan.
            let by_day = layout
                .day(row)
                .filter(|_| entry.id().is_some())
                .and_then(|day| season?.flying_days().nth(day - 1));
            entry.date = issued.or(by_day);
            entry.history.is_date_assumed = entry.date.is_some();
        }
        Ok(())
    }

    /// Notes in its history whether the row has been changed since it was issued. On a `carried` log, a new date is a change.
    fn add_version(&self, entry: &mut LogEntry, carried: Option<&Stamp>, stamp: Option<&Stamp>) {
        let figures = self.scenario.entry_digest(entry);
        let has_new_date = carried.is_some_and(|stamp| stamp.date != entry.date);
        if stamp.is_some_and(|stamp| stamp.figures == figures) && !has_new_date {
            return;
        }
        let versions = &mut entry.history.versions;
        // Figures that are changed back are a change too.
        let is_repeat = versions.contains(&figures);
        versions.push(if is_repeat {
            digest(&format!("{versions:?} {figures} {:?}", entry.date))
        } else {
            figures
        });
    }

    fn key_of(
        &mut self,
        sheet: &Sheet,
        row: &Row,
        entry: &LogEntry,
        after_flight: Option<f64>,
    ) -> String {
        let carried = sheet
            .layout
            .id
            .and_then(|column| row.text(column))
            .map(String::from);
        let label = entry
            .history
            .issue
            .as_ref()
            .map(|issue| issue.label.clone())
            .filter(|label| !label.is_empty());
        let key = carried.or(label).unwrap_or_else(|| {
            let figures = self.scenario.entry_digest(entry);
            match (&entry.report, &entry.history.origin) {
                // Whatever its drums and its date, it is one delivery.
                (
                    &Report::Delivery {
                        cache,
                        due: due @ Some(_),
                        drums,
                    },
                    _,
                ) => {
                    let which = self.scenario.figures_digest(&Report::Delivery {
                        cache,
                        due,
                        drums: None,
                    });
                    format!(
                        "delivery {which}{}",
                        if drums.is_some() { "" } else { " not yet" }
                    )
                }
                (Report::Count { .. }, Some((plan, _))) => format!(
                    "{plan} count {}",
                    digest(&format!("{figures} {after_flight:?} {:?}", entry.date))
                ),
                _ => {
                    // With no date, the same count after other flights is another count.
                    let before = self
                        .log
                        .entries
                        .last()
                        .filter(|_| entry.flight().is_none() && entry.date.is_none())
                        .map(|before| &before.key);
                    format!(
                        "hand-{}",
                        digest(&format!(
                            "{figures} {:?} {:?} {before:?}",
                            entry.date,
                            entry.id()
                        ))
                    )
                }
            }
        });
        let seen = self.times_seen.entry(key.clone()).or_default();
        *seen += 1;
        if *seen > 1 {
            format!("{key} ({seen})")
        } else {
            key
        }
    }
}

/// Keeps each planned date between the real ones around it, so that the ticks stay in the plan's order. Returns a warning that names them.
fn settle_assumed_dates(ticks: &mut [LogEntry]) -> Option<Diagnostic> {
    let mut next_real: Option<Date> = None;
    for entry in ticks.iter_mut().rev() {
        next_real = entry.real_date().or(next_real);
        entry.date = entry
            .date
            .map(|date| next_real.map_or(date, |next| next.min(date)));
    }
    let mut latest = None;
    for entry in ticks.iter_mut() {
        latest = latest.max(entry.date);
        if entry.history.is_date_assumed {
            entry.date = latest;
        }
    }
    let assumed: Vec<&LogEntry> = ticks
        .iter()
        .filter(|entry| entry.history.is_date_assumed)
        .collect();
    let ids = in_prose(
        assumed
            .iter()
            .filter_map(|entry| Some(entry.id()?.to_string())),
        MOST_NAMED,
    );
    let warning = Diagnostic::new(format!(
        "the planned date is taken for each tick that has none: flight {ids}"
    ));
    Some(
        warning
            .placed_as(&assumed.first()?.place)
            .fix("write the real date under Flown"),
    )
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
