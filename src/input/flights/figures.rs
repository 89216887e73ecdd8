//! The numbers in a row of a table of flights.

use super::layout::Layout;
use crate::error::{Diagnostic, quoted};
use crate::input::table::{Cell, Row, Table};
use crate::input::value::number::{
    Convention, DecimalMark, clock_hours, parse_number, split_number,
};
use crate::input::value::quantity::{Base, unit};
use crate::keys::FUEL_DENSITY;
use crate::model::{Haul, NOT_YET, Settings, Stamp};
use crate::units::{Mass, counted};
use crate::wording::naming;

/// More than any aircraft holds, and than any cache.
const MOST_POUNDS: f64 = 1e7;
const MOST_DRUMS: f64 = 1e6;
const MOST_HOURS: f64 = 100.0;
/// Our own tables show hours to two decimals.
const ROUNDED_HOURS: f64 = 0.006;

fn number(cell: &Cell, text: &str) -> Result<f64, Diagnostic> {
    let convention = if cell.is_number {
        Convention::Stated
    } else {
        Convention::Seen
    };
    parse_number(text, convention(DecimalMark::Point))
}

/// A whole number of `noun`s from `least` up, such as `3`, `3.0` or `3 drums`. `None` if the cell is blank.
fn whole(
    row: &Row,
    column: Option<usize>,
    noun: &str,
    least: f64,
) -> Result<Option<i64>, Diagnostic> {
    let Some(cell) = column.and_then(|column| row.get(column)) else {
        return Ok(None);
    };
    let digits = cell.text.trim_end_matches('s').trim_end_matches(noun);
    match number(cell, digits) {
        Ok(count) if count.fract() == 0.0 && (least..=MOST_DRUMS).contains(&count) => {
            Ok(Some(count as i64))
        }
        _ => Err(Diagnostic::new(format!(
            "{} is not a count of {noun}s",
            quoted(&cell.text)
        ))),
    }
}

impl Layout {
    /// Below zero for drums that were taken away.
    pub fn drums(&self, row: &Row) -> Result<i64, Diagnostic> {
        let drums = whole(row, self.drums, "drum", -MOST_DRUMS)
            .map_err(|fault| fault.fix("write a whole number"))?;
        Ok(drums.unwrap_or(0))
    }

    pub fn counted_drums(&self, row: &Row) -> Result<Option<u64>, Diagnostic> {
        let drums = whole(row, self.counted, "drum", 0.0)
            .map_err(|fault| fault.fix("write the number of full drums, like 17"))?;
        Ok(drums.map(i64::unsigned_abs))
    }

    /// `None` if they have not come yet.
    pub fn delivered_drums(&self, row: &Row) -> Result<Option<u64>, Diagnostic> {
        let column = self
            .delivered
            .filter(|&column| row.text(column) != Some(NOT_YET));
        let drums = whole(row, column, "drum", 0.0)
            .map_err(|fault| fault.fix("write the number of full drums that came, like 12"))?;
        Ok(drums.map(i64::unsigned_abs))
    }

    /// `None` if the cell is blank.
    pub fn cargo(
        &self,
        row: &Row,
        haul: Haul,
        issued: Option<f64>,
    ) -> Result<Option<Mass>, Diagnostic> {
        let readings = self.cargo[haul as usize].iter().map(|&(column, scale)| {
            let load = row
                .get(column)
                .map(|cell| Self::load(cell, haul, scale))
                .transpose()?;
            Ok((Vec::from_iter(load), scale.unwrap_or(1.0)))
        });
        Ok(as_edited(
            readings.collect::<Result<_, Diagnostic>>()?,
            issued.as_slice(),
        )
        .pop())
    }

    fn load(cell: &Cell, haul: Haul, pounds_per_unit: Option<f64>) -> Result<Mass, Diagnostic> {
        let refuse = |problem: &str, fix: &str| {
            Diagnostic::new(format!(
                "the {} load {} {problem}",
                haul.word(),
                quoted(&cell.text)
            ))
            .fix(fix)
        };
        let (digits, own_unit) = split_number(&cell.text);
        let scale = match unit(own_unit) {
            Some((Base::Pounds, scale)) => scale,
            _ if own_unit.is_empty() => pounds_per_unit
                .ok_or_else(|| refuse("has no unit", "put lb or kg in its header"))?,
            _ => {
                return Err(refuse(
                    "is not a weight",
                    "write it like 2800, 2800 lb or 1270 kg",
                ));
            }
        };
        match number(cell, digits)? * scale {
            pounds if (0.0..MOST_POUNDS).contains(&pounds) => Ok(Mass::from_pounds(pounds)),
            _ => Err(refuse(
                "cannot be right",
                "write the weight that the flight carries",
            )),
        }
    }

    /// How often the row's flight is flown.
    pub fn times(&self, row: &Row) -> Result<usize, Diagnostic> {
        let times = whole(row, self.visits, "visit", 1.0)
            .map_err(|fault| fault.fix("write 1 or more, or delete the row"))?;
        Ok(times.unwrap_or(1) as usize)
    }

    pub fn after_flight(&self, row: &Row) -> Result<Option<f64>, Diagnostic> {
        let fix = "write a flight's number, 0 for before them all, or nothing for after them all";
        Ok(whole(row, self.after_flight, "flight", 0.0)
            .map_err(|fault| fault.fix(fix))?
            .map(|number| number as f64))
    }

    pub fn flight_number(&self, row: &Row) -> Option<f64> {
        row.text(self.number?)?
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
    }

    /// The fuel taken before each leg. Empty if the cell is blank.
    pub fn draws(
        &self,
        row: &Row,
        settings: &Settings,
        issued: &[f64],
    ) -> Result<Vec<Mass>, Diagnostic> {
        fuel_in(row, &self.loads, "Draws", settings, issued)
    }

    /// `None` if the cell is blank, or still has the `planned` pounds.
    pub fn burned(
        &self,
        row: &Row,
        settings: &Settings,
        planned: Option<f64>,
    ) -> Result<Option<Mass>, Diagnostic> {
        let burned = fuel_in(row, &self.burned, "Fuel", settings, planned.as_slice())?.pop();
        Ok(burned.filter(|&fuel| Some(fuel) != planned.map(Mass::from_pounds)))
    }

    /// The time in the air. `None` if the cell is blank, or still has the `planned` hours.
    pub fn hours(&self, row: &Row, planned: Option<f64>) -> Result<Option<f64>, Diagnostic> {
        let Some(cell) = self.hours.and_then(|column| row.get(column)) else {
            return Ok(None);
        };
        let hours =
            clock_hours(cell).or_else(|| number(cell, cell.text.trim_end_matches('h').trim()).ok());
        let hours = hours
            .filter(|hours| (0.0..=MOST_HOURS).contains(hours))
            .ok_or_else(|| {
                Diagnostic::new(format!("{} is not a flight's time", quoted(&cell.text)))
                    .fix("write the hours in the air, like 3.5 or 3:30")
            })?;
        Ok(planned
            .is_none_or(|planned| (hours - planned).abs() > ROUNDED_HOURS)
            .then_some(hours))
    }

    pub fn flight_id(&self, row: &Row) -> Result<Option<usize>, Diagnostic> {
        let id = whole(row, self.flight_id, "flight", 1.0)
            .map_err(|fault| fault.fix("write the flight's id from its plan, or nothing"))?;
        Ok(id.map(|id| id as usize))
    }

    pub fn day(&self, row: &Row) -> Option<usize> {
        whole(row, self.day, "day", 1.0)
            .ok()
            .flatten()
            .map(|day| day as usize)
    }

    /// `None` for a row that a person or an earlier release wrote.
    pub fn stamp(&self, row: &Row) -> Result<Option<Stamp>, Diagnostic> {
        let text = self.stamp.and_then(|column| row.text(column));
        text.map(serde_json::from_str).transpose().map_err(|_| {
            Diagnostic::new("its hidden cell under Issued has been changed").fix("clear that cell")
        })
    }
}

/// Amounts of fuel with `;` between them, from whichever of `columns` was edited.
fn fuel_in(
    row: &Row,
    columns: &[(usize, String)],
    heading: &str,
    settings: &Settings,
    issued: &[f64],
) -> Result<Vec<Mass>, Diagnostic> {
    let reading = |(column, name): &(usize, String)| {
        let in_cell = |fault| Table::in_cell(&format!("{heading} ({name})"), fault);
        let scale = match (unit(name), settings.pounds_per_litre) {
            (Some((Base::Pounds, scale)), _) => scale,
            (Some((Base::Litres, scale)), Some(density)) => scale * density,
            _ => {
                return Err(in_cell(
                    Diagnostic::new("the fuel cannot be turned into a weight")
                        .fix(naming!("write it in lb or kg, or give {}", FUEL_DENSITY)),
                ));
            }
        };
        let Some(cell) = row.get(*column) else {
            return Ok((Vec::new(), scale));
        };
        let amount =
            |text: &str| match number(cell, text.trim().trim_end_matches(name.as_str()))? * scale {
                pounds if (0.0..MOST_POUNDS).contains(&pounds) => Ok(Mass::from_pounds(pounds)),
                _ => Err(Diagnostic::new(format!(
                    "{} cannot be an amount of fuel",
                    quoted(text.trim())
                ))
                .fix("write what was taken, or 0")),
            };
        let amounts = cell.text.trim_end_matches(';').split(';').map(amount);
        Ok((amounts.collect::<Result<_, _>>().map_err(in_cell)?, scale))
    };
    Ok(as_edited(
        columns.iter().map(reading).collect::<Result<_, _>>()?,
        issued,
    ))
}

/// The reading that is not just the `issued` pounds, rounded to its unit. If none is, those exact pounds.
fn as_edited(readings: Vec<(Vec<Mass>, f64)>, issued: &[f64]) -> Vec<Mass> {
    let is_rounding = |amount: Mass, exact: f64, unit: f64| {
        (-0.5..1.0).contains(&((amount.pounds() - exact) / unit))
    };
    let is_edited = |(amounts, unit): &&(Vec<Mass>, f64)| {
        amounts.len() != issued.len()
            || amounts
                .iter()
                .zip(issued)
                .any(|(&amount, &exact)| !is_rounding(amount, exact, *unit))
    };
    let exact = issued
        .iter()
        .map(|&pounds| Mass::from_pounds(pounds.clamp(0.0, MOST_POUNDS)));
    match readings.iter().rfind(is_edited) {
        Some((amounts, _)) => amounts.clone(),
        None => exact.filter(|_| !readings.is_empty()).collect(),
    }
}

/// Refuses draws that are not one for each of so many `legs`.
pub(super) fn check_draws(draws: &[Mass], legs: usize) -> Result<(), Diagnostic> {
    if draws.is_empty() || draws.len() == legs {
        return Ok(());
    }
    let fault = Diagnostic::new(format!(
        "the row has {}, and the flight has {}",
        counted(draws.len(), "draw"),
        counted(legs, "leg")
    ));
    Err(fault.fix(
        "write the fuel taken before each take-off, with ; between them and 0 where none was taken",
    ))
}
