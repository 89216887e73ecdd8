//! The date of each entry: the one that was written, or else the one that was planned.

use super::{MOST_NAMED, Reader, Sheet};
use crate::error::{Diagnostic, in_prose, quoted};
use crate::input::flights::Read;
use crate::input::table::Row;
use crate::input::value::date::{WrittenDate, is_near};
use crate::model::{LogEntry, Report, Stamp};
use jiff::civil::Date;

/// Keeps each planned date between the real ones around it, so that the ticks stay in the plan's order. Returns a warning that names them.
pub(super) fn settle_assumed_dates(ticks: &mut [LogEntry]) -> Option<Diagnostic> {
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

impl Reader<'_> {
    /// Gives the entry the date that was written, or else the one that was planned.
    pub(super) fn date(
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
}
