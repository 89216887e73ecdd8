//! The columns of a table of flights.

use crate::error::{Diagnostic, quoted};
use crate::input::header::{Clarity, Heading, LoadKind, heading};
use crate::input::table::{Row, Table};
use crate::input::value::quantity::unit;
use crate::input::value::words;
use crate::model::Haul;

/// A header is looked for in so many rows.
const FIRST_ROWS: usize = 200;

/// How the headings start of the columns that we write for people only, and of remarks.
const OWN_TITLES: [&str; 10] = [
    "duty",
    "cautions",
    "note",
    "notice",
    "distance",
    "outbound draw",
    "inbound draw",
    "remark",
    "comment",
    "team",
];
/// A heading with one of these says whether or when a flight was flown, what it drew or what was counted.
const TELLING_WORDS: [&str; 20] = [
    "flown",
    "flew",
    "status",
    "cancelled",
    "canceled",
    "completed",
    "done",
    "date",
    "when",
    "draw",
    "draws",
    "drawn",
    "uplift",
    "taken",
    "fuel",
    "count",
    "counted",
    "stock",
    "drums",
    "actual",
];

#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub header: usize,
    /// The point, and the stops just before and after it.
    pub site: Option<usize>,
    pub stops: Option<[usize; 2]>,
    /// One column with every call, or one for each.
    pub calls: Vec<usize>,
    pub aircraft: Option<usize>,
    pub drums: Option<usize>,
    /// For each [`Haul`]: its columns, and the pounds in each one's unit if the header gives one.
    pub cargo: [Vec<(usize, Option<f64>)>; 2],
    pub number: Option<usize>,
    /// Columns of draws and of the fuel burned, each with the name of its unit. Our own table may have them in two units.
    pub loads: Vec<(usize, String)>,
    pub burned: Vec<(usize, String)>,
    pub hours: Option<usize>,
    pub day: Option<usize>,
    pub date: Option<usize>,
    pub stayed: Option<usize>,
    pub flight_id: Option<usize>,
    pub stamp: Option<usize>,
    /// In lower case, without punctuation.
    titles: Vec<String>,
    pub visits: Option<usize>,
    /// Ticks.
    pub flown: Option<usize>,
    pub lock: Option<usize>,
    /// A count of drums, and the number of the flight that it was made after.
    pub counted: Option<usize>,
    pub after_flight: Option<usize>,
    /// The drums of a delivery, and the date for which it was planned.
    pub delivered: Option<usize>,
    pub due: Option<usize>,
    /// What our own tables add, so that a flight is known when it is given again.
    pub id: Option<usize>,
    pub fingerprint: Option<usize>,
    pub flights_before: Option<usize>,
}

impl Layout {
    pub fn of(table: &Table) -> Option<Self> {
        table
            .rows
            .iter()
            .take(FIRST_ROWS)
            .enumerate()
            .find_map(|(header, row)| Self::under(header, row))
    }

    fn under(header: usize, row: &Row) -> Option<Self> {
        let columns = 0..row.cells.len();
        let titles: Vec<String> = columns
            .clone()
            .map(|at| words(row.text(at).unwrap_or_default()).join(" "))
            .collect();
        let titled = |wanted: &[&str]| {
            wanted
                .iter()
                .find_map(|wanted| titles.iter().position(|title| title == wanted))
        };
        let with_unit = |stems: &[&str]| {
            let unit_of = |title: &String| {
                let mut units = stems
                    .iter()
                    .filter_map(|stem| title.strip_prefix(stem)?.strip_prefix(' '));
                units.find(|name| unit(name).is_some()).map(String::from)
            };
            columns
                .clone()
                .filter_map(|at| Some((at, unit_of(&titles[at])?)))
                .collect()
        };
        let headed = |wanted: fn(Heading) -> bool| {
            columns
                .clone()
                .find(|&at| row.text(at).and_then(heading).is_some_and(wanted))
        };
        let is_one_call = |&at: &usize| {
            let stem = titles[at].trim_end_matches(|c: char| c.is_ascii_digit());
            stem != titles[at] && ["call", "stop"].contains(&stem.trim_end())
        };

        let site =
            headed(|heading| matches!(heading, Heading::Name(Clarity::Plain | Clarity::Likely)));
        let outbound = headed(|heading| heading == Heading::Outbound);
        let inbound = headed(|heading| heading == Heading::Inbound);
        let stops = site.and(outbound.zip(inbound)).map(Into::into);
        let counted = titled(&[
            "counted drums",
            "drums counted",
            "count",
            "counted",
            "drum count",
        ]);
        let delivered = titled(&["delivered drums"]);
        let calls: Vec<usize> = match titled(&["calls", "route", "itinerary"]) {
            // Beside the three columns, a "Route" is a remark.
            _ if stops.is_some() => titled(&["calls"]).into_iter().collect(),
            Some(column) => vec![column],
            None => columns
                .clone()
                .filter(is_one_call)
                .chain(counted.or(delivered).and(titled(&["cache"])))
                .collect(),
        };
        (stops.is_some() || !calls.is_empty()).then(|| Self {
            header,
            site: stops.and(site),
            stops,
            calls,
            aircraft: titled(&["aircraft", "plane"]),
            drums: titled(&["drums", "drums delivered"]),
            cargo: Haul::BOTH.map(|haul| {
                columns
                    .clone()
                    .filter_map(|at| match heading(row.text(at)?)? {
                        Heading::Load {
                            kind,
                            pounds_per_unit,
                        } if kind == LoadKind::Camp(haul) => Some((at, pounds_per_unit)),
                        _ => None,
                    })
                    .collect()
            }),
            number: titled(&["flight", "number", "no", "order"]),
            loads: with_unit(&["draws", "draw", "fuel drawn", "fuel taken"]),
            burned: with_unit(&["fuel", "fuel burned", "burn", "fuel used"]),
            hours: titled(&[
                "time h",
                "hours",
                "flight time",
                "flight time h",
                "flight hours",
                "hours flown",
                "air time",
            ]),
            day: titled(&["day"]),
            date: titled(&["date", "date counted", "flight date"]),
            stayed: titled(&["stayed"]),
            flight_id: titled(&["id", "flight id"]),
            stamp: titled(&["issued"]),
            // "Visit" more likely numbers the visits than counts them.
            visits: titled(&["visits", "times"]),
            flown: titled(&[
                "flown",
                "done",
                "status",
                "date flown",
                "flown on",
                "arrived",
            ]),
            delivered,
            due: titled(&["due"]),
            lock: titled(&["lock", "locked"]),
            counted,
            after_flight: titled(&["after flight"]),
            id: titled(&["log id"]),
            fingerprint: titled(&["fingerprint"]),
            flights_before: titled(&["flights before"]),
            titles: titles.clone(),
        })
    }

    fn places(&self) -> impl Iterator<Item = usize> {
        self.site
            .into_iter()
            .chain(self.stops.into_iter().flatten())
            .chain(self.calls.iter().copied())
    }

    /// The rows under the header that name a place. Any other gets a warning, unless it is our own row of totals.
    pub fn rows<'t>(&self, table: &'t Table, warnings: &mut Vec<Diagnostic>) -> Vec<&'t Row> {
        let header = table.rows[self.header].excerpt();
        let mut rows = Vec::new();
        for (index, row) in table
            .rows
            .iter()
            .enumerate()
            .filter(|&(index, _)| index != self.header)
        {
            // A tick or a count with no place must be refused, not passed over.
            let mut telling = self.places().chain(self.counted).chain(self.flown);
            if index > self.header
                && telling.any(|at| row.get(at).is_some())
                && row.excerpt() != header
            {
                rows.push(row);
            } else if row.filled().next() != Some("Total") {
                warnings
                    .push(table.about(row, Diagnostic::new("skipped, since it is not a flight")));
            }
        }
        rows
    }

    pub fn is_struck(&self, row: &Row) -> bool {
        self.places()
            .find_map(|at| row.get(at))
            .is_some_and(|cell| cell.look.is_struck)
    }

    /// A table that has no flights, only counts.
    pub fn is_of_counts(&self) -> bool {
        self.counted.is_some()
            && [self.flown, self.drums, self.aircraft] == [None; 3]
            && self.loads.is_empty()
            && self.after_flight.is_some()
    }

    /// A table that has no flights, only deliveries.
    pub fn is_of_deliveries(&self) -> bool {
        self.delivered.is_some() && [self.drums, self.aircraft] == [None; 2]
    }

    /// Whether it is our table of flights, which has no stocking flights.
    pub fn is_our_flights(&self) -> bool {
        self.titles
            .iter()
            .any(|title| title.starts_with("outbound draw"))
    }

    /// The columns that say what a row is, as against remarks.
    pub fn read_columns(&self) -> impl Iterator<Item = usize> {
        let others = [
            self.aircraft,
            self.drums,
            self.number,
            self.flown,
            self.visits,
            self.counted,
            self.delivered,
        ];
        let cargo = self.cargo.iter().flatten().map(|&(column, _)| column);
        let loads = self.loads.iter().map(|&(column, _)| column);
        self.places()
            .chain(others.into_iter().flatten())
            .chain(cargo)
            .chain(loads)
    }

    /// Names each column of a log that is not read. One that seems to say what happened is refused.
    pub fn unread(&self, table: &Table, warnings: &mut Vec<Diagnostic>) -> Vec<Diagnostic> {
        let others = [
            self.hours,
            self.day,
            self.date,
            self.stayed,
            self.flight_id,
            self.stamp,
            self.lock,
            self.after_flight,
            self.id,
            self.fingerprint,
            self.flights_before,
            self.due,
        ];
        let burned = self.burned.iter().map(|&(column, _)| column);
        let read: Vec<usize> = self
            .read_columns()
            .chain(others.into_iter().flatten())
            .chain(burned)
            .collect();
        let (header, body) = (&table.rows[self.header], &table.rows[self.header + 1..]);
        let mut faults = Vec::new();
        for (column, title) in self.titles.iter().enumerate() {
            let is_ours = OWN_TITLES.iter().any(|own| title.starts_with(own));
            if is_ours || read.contains(&column) || body.iter().all(|row| row.get(column).is_none())
            {
                continue;
            }
            let name = header
                .text(column)
                .map_or(format!("number {}", column + 1), quoted);
            let remark = table.about(
                header,
                Diagnostic::new(format!("the column {name} is not read")),
            );
            if title.split(' ').any(|word| TELLING_WORDS.contains(&word)) {
                faults.push(remark.fix("it seems to say what happened, so head it Flown, Date, Drums, Draws (lb), Draws (kg) or Counted drums. If it is only a remark, head it Notes"));
            } else {
                warnings.push(remark);
            }
        }
        faults
    }

    /// Refuses the formulas in a row that were never worked out.
    pub fn computed(&self, row: &Row) -> Result<(), Vec<Diagnostic>> {
        let read = self
            .read_columns()
            .filter(|&column| Some(column) != self.number);
        let faults: Vec<Diagnostic> = read
            .filter_map(|column| Table::uncomputed(row, column))
            .collect();
        if faults.is_empty() {
            Ok(())
        } else {
            Err(faults)
        }
    }
}
