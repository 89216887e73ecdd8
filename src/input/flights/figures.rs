//! The numbers in a row of a table of flights.

use super::layout::Layout;
use crate::error::{Diagnostic, quoted};
use crate::input::table::{Cell, Row, Table};
use crate::input::value::number::{Convention, DecimalMark, parse_number, split_number};
use crate::input::value::quantity::{Base, unit};
use crate::model::Haul;
use crate::units::{Mass, counted};

/// More than any aircraft holds, and than any cache.
const MOST_POUNDS: f64 = 1e7;
const MOST_DRUMS: f64 = 1e6;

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

    /// `None` if the cell is blank.
    pub fn cargo(&self, row: &Row, haul: Haul) -> Result<Option<Mass>, Diagnostic> {
        let Some((cell, pounds_per_unit)) =
            self.cargo[haul as usize].and_then(|(column, scale)| Some((row.get(column)?, scale)))
        else {
            return Ok(None);
        };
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
            pounds if (0.0..MOST_POUNDS).contains(&pounds) => Ok(Some(Mass::from_pounds(pounds))),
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

    /// The fuel taken before each of so many `legs`. Empty if the cell is blank.
    pub fn draws(&self, row: &Row, legs: usize) -> Result<Vec<Mass>, Diagnostic> {
        let Some(cell) = self.loads.and_then(|column| row.get(column)) else {
            return Ok(Vec::new());
        };
        let draw = |text: &str| match number(cell, text.trim().trim_end_matches("lb"))? {
            pounds if (0.0..MOST_POUNDS).contains(&pounds) => Ok(Mass::from_pounds(pounds)),
            _ => Err(
                Diagnostic::new(format!("{} cannot be a draw", quoted(text.trim())))
                    .fix("write the pounds taken, or 0"),
            ),
        };
        let in_cell = |fault| Table::in_cell("Draws (lb)", fault);
        let draws: Vec<Mass> = cell
            .text
            .trim_end_matches(';')
            .split(';')
            .map(draw)
            .collect::<Result<_, _>>()
            .map_err(in_cell)?;
        if draws.len() == legs {
            return Ok(draws);
        }
        let fault = Diagnostic::new(format!(
            "{} has {}, and the flight has {}",
            quoted(&cell.text),
            counted(draws.len(), "draw"),
            counted(legs, "leg")
        ));
        Err(in_cell(fault.fix("write the fuel taken before each take-off, with ; between them and 0 where none was taken")))
    }
}
