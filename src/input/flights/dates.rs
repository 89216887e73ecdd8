//! The dates of a plan's flights, from its Date column, or else from its Day column.

use jiff::civil::Date;

use super::layout::Layout;
use crate::error::{Diagnostic, quoted};
use crate::input::table::{Row, Table};
use crate::input::value::date::{DayOrder, date_in};
use crate::model::Scenario;

/// No plan has more flying days, so a larger number is a mistake.
const MOST_DAYS: usize = 10_000;

pub(super) struct PlannedDates<'a> {
    scenario: &'a Scenario,
    day_order: Option<DayOrder>,
    /// The flying days that are left, as far as the table counts.
    flying_days: Vec<Date>,
}

impl<'a> PlannedDates<'a> {
    pub fn new(scenario: &'a Scenario, layout: &Layout, rows: &[&Row]) -> Self {
        let last_day = rows
            .iter()
            .filter_map(|row| layout.day(row))
            .max()
            .unwrap_or(0);
        let calendar = scenario.calendar();
        let left = calendar
            .flying_days()
            .skip_while(|&date| Some(date) < scenario.today);
        Self {
            scenario,
            day_order: DayOrder::of_column(rows.iter().filter_map(|row| row.get(layout.date?))),
            flying_days: left.take(last_day.min(MOST_DAYS)).collect(),
        }
    }

    /// `None` if the row gives neither, or if the scenario does not say how long a day is.
    pub fn of(&self, layout: &Layout, row: &Row) -> Result<Option<Date>, Diagnostic> {
        let cell = |column: Option<usize>| row.get(column?).filter(|_| self.scenario.has_days());
        if let Some(cell) = cell(layout.date) {
            let date = date_in(cell, self.day_order, self.scenario.settings.window.as_ref());
            return date
                .map(Some)
                .map_err(|fault| Table::in_cell("Date", fault));
        }
        let Some(cell) = cell(layout.day) else {
            return Ok(None);
        };
        let by_number = layout
            .day(row)
            .and_then(|day| self.flying_days.get(day - 1).copied());
        let date =
            by_number.or_else(|| date_in(cell, None, self.scenario.settings.window.as_ref()).ok());
        date.map(Some).ok_or_else(|| {
            let fault = Diagnostic::new(format!("{} is not a flying day", quoted(&cell.text)));
            fault.fix("write the day's number from 1, or its date, or head the column Notes")
        })
    }
}
