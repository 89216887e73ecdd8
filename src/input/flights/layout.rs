//! The columns of a table of flights.

use super::Purpose;
use crate::error::{Diagnostic, quoted};
use crate::input::header::{Clarity, Heading, heading};
use crate::input::table::{Row, Table};
use crate::input::value::words;

const TICKS: [&str; 13] = [
    "x", "y", "yes", "true", "1", "done", "flown", "ok", "✓", "✔", "☑", "✅", "√",
];
const NOT_TICKS: [&str; 6] = ["n", "no", "false", "0", "☐", "not yet"];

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
    pub number: Option<usize>,
    pub loads: Option<usize>,
    pub flown: Option<usize>,
    visits: Option<usize>,
}

impl Layout {
    pub fn of(table: &Table) -> Option<Self> {
        table
            .rows
            .iter()
            .take(200)
            .enumerate()
            .find_map(|(header, row)| {
                let titles: Vec<String> = (0..row.cells.len())
                    .map(|at| words(row.text(at).unwrap_or_default()).join(" "))
                    .collect();
                let titled = |wanted: &[&str]| {
                    wanted
                        .iter()
                        .find_map(|wanted| titles.iter().position(|title| title == wanted))
                };
                let headed = |wanted: fn(Heading) -> bool| {
                    (0..titles.len()).find(|&at| row.text(at).and_then(heading).is_some_and(wanted))
                };
                let is_one_call = |&at: &usize| {
                    ["call", "stop"].contains(
                        &titles[at]
                            .trim_end_matches(|c: char| c.is_ascii_digit())
                            .trim_end(),
                    ) && titles[at].ends_with(|c: char| c.is_ascii_digit())
                };
                let calls = titled(&["calls", "route", "itinerary"]).map_or_else(
                    || (0..titles.len()).filter(is_one_call).collect(),
                    |at| vec![at],
                );
                let site =
                    headed(|it| matches!(it, Heading::Name(Clarity::Plain | Clarity::Likely)));
                let stops = headed(|it| it == Heading::Outbound)
                    .zip(headed(|it| it == Heading::Inbound))
                    .filter(|_| site.is_some())
                    .map(Into::into);
                // Beside the three columns, a "Route" is a remark.
                let calls = if stops.is_some() {
                    titled(&["calls"]).into_iter().collect()
                } else {
                    calls
                };
                (stops.is_some() || !calls.is_empty()).then(|| Self {
                    header,
                    site: site.filter(|_| stops.is_some()),
                    stops,
                    calls,
                    aircraft: titled(&["aircraft", "plane"]),
                    drums: titled(&["drums", "drums delivered"]),
                    number: titled(&["flight", "number", "no", "order"]),
                    loads: titled(&["draws lb"]),
                    flown: titled(&["flown", "done"]),
                    // "Visit" more likely numbers the visits than counts them.
                    visits: titled(&["visits", "times"]),
                })
            })
    }

    fn places(&self) -> impl Iterator<Item = usize> {
        self.site
            .into_iter()
            .chain(self.stops.into_iter().flatten())
            .chain(self.calls.iter().copied())
    }

    pub fn is_blank(&self, row: &Row) -> bool {
        self.places().all(|at| row.get(at).is_none())
    }

    pub fn is_struck(&self, row: &Row) -> bool {
        self.places()
            .find_map(|at| row.get(at))
            .is_some_and(|cell| cell.look.is_struck)
    }

    /// How often a row's flight is flown: never, if it is to be ticked and is not.
    pub fn times(&self, row: &Row, purpose: Purpose) -> Result<usize, Vec<Diagnostic>> {
        let used = self.places().chain(
            [self.aircraft, self.drums, self.flown, self.visits]
                .into_iter()
                .flatten(),
        );
        if let faults @ [_, ..] = &used
            .filter_map(|at| Table::uncomputed(row, at))
            .collect::<Vec<_>>()[..]
        {
            return Err(faults.to_vec());
        }
        if let Some(column) = self.flown.filter(|_| purpose == Purpose::Flown) {
            let mark = row
                .text(column)
                .unwrap_or("no")
                .trim_end_matches('\u{fe0f}')
                .to_lowercase();
            let is_date = mark.starts_with("date or time")
                || (mark.starts_with(char::is_numeric) && mark.len() > 3);
            if NOT_TICKS.contains(&&*mark) {
                return Ok(0);
            }
            if !TICKS.contains(&&*mark) && !is_date {
                let fault = Diagnostic::new(format!(
                    "{} does not say whether the flight was made",
                    quoted(&mark)
                ));
                return Err(vec![fault.fix(
                    "write x, yes or the date if it was, and leave it blank if not",
                )]);
            }
        }
        let written = self
            .visits
            .and_then(|column| row.text(column))
            .unwrap_or("1");
        written
            .parse::<u32>()
            .ok()
            .filter(|&count| count > 0)
            .map(|count| count as usize)
            .ok_or_else(|| {
                vec![
                    Diagnostic::new(format!("{} is not a count of visits", quoted(written)))
                        .fix("write 1 or more, or delete the row"),
                ]
            })
    }
}
