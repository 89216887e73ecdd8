//! Which entry a row is, and which version of it, in whatever file it comes.

use super::{Reader, Sheet};
use crate::error::{Diagnostic, Result};
use crate::input::flights::layout::Layout;
use crate::input::table::{Row, Table};
use crate::model::{Issue, LogEntry, Report, Stamp, digest};

/// A crew may sort our tables in any way. Rows that it has added come last.
pub(super) fn sort_as_issued(rows: &mut [&Row], table: &Table, layout: &Layout) {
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
pub(super) fn fingerprint<'t>(table: &'t Table, layout: &Layout, row: &'t Row) -> Option<&'t str> {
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
    /// Notes in its history whether the row has been changed since it was issued. On a `carried` log, a new date is a change.
    pub(super) fn add_version(
        &self,
        entry: &mut LogEntry,
        carried: Option<&Stamp>,
        stamp: Option<&Stamp>,
    ) {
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

    pub(super) fn key_of(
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
