//! A site's figures: payloads, visits and drums on hand.

use super::columns::Columns;
use super::header::Heading;
use super::place::Place;
use crate::error::{Diagnostic, quoted};
use crate::input::table::{Cell, Row, Source, Table};
use crate::input::value::number::{Convention, DecimalMark, parse_number, split_number};
use crate::input::value::quantity::{Base, unit};
use crate::model::Site;
use crate::units::Mass;

const MOST_COUNT: f64 = 1e6;
/// Two columns for one figure, such as pounds and kilograms, may differ by a rounding.
const SAME_POUNDS: f64 = 2.5;

pub(super) struct Figures {
    /// Each column with its heading and its label.
    columns: Vec<(usize, Heading, String)>,
    convention: Convention,
}

impl Figures {
    pub fn find(table: &Table, columns: &Columns, place: &Place, stated: Option<DecimalMark>) -> Self {
        let places = place.columns();
        let cells =
            || columns.body.iter().flat_map(|row| places.iter().flat_map(|(_, at)| at).filter_map(|&at| row.get(at)));
        let seen = |mark: char| cells().any(|cell| !cell.is_number && cell.text.contains(mark));
        let convention = match stated {
            Some(mark) => Convention::Stated(mark),
            None if seen('.') => Convention::Seen(DecimalMark::Point),
            None if seen(',') && matches!(place, Place::Apart(_)) => Convention::Seen(DecimalMark::Comma),
            None if table.source == (Source::Text { separator: ',' }) => Convention::Seen(DecimalMark::Point),
            None => Convention::Unknown,
        };
        let figures = columns.all.iter().enumerate().filter_map(|(index, column)| Some((index, column.heading?)));
        let figures = figures.filter(|(_, heading)| field(*heading).is_some());
        Self { columns: figures.map(|(index, heading)| (index, heading, columns.label(index))).collect(), convention }
    }

    pub fn columns(&self) -> impl Iterator<Item = (&'static str, Vec<usize>)> {
        self.columns.iter().filter_map(|(column, heading, _)| Some((field(*heading)?, vec![*column])))
    }

    /// Fills in `site`, and returns the row's faults.
    pub fn read(&self, row: &Row, site: &mut Site) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        let mut seen: Vec<(Heading, f64)> = Vec::new();
        for (cell, heading, label) in
            self.columns.iter().filter_map(|(at, heading, label)| Some((row.get(*at)?, *heading, label)))
        {
            let Ok(value) = self.value(cell, heading, label).map_err(|fault| faults.push(fault)) else { continue };
            let tolerance = if matches!(heading, Heading::Payload { .. }) { SAME_POUNDS } else { 0.0 };
            match (seen.iter().find(|(other, _)| other.same_field(heading)), heading) {
                (Some((_, first)), _) if (first - value).abs() > tolerance => faults.push(
                    Diagnostic::new(format!("{} under {label} disagrees with an earlier column", quoted(&cell.text)))
                        .fix("correct one, or choose the column with `columns` (or --column)"),
                ),
                (Some(_), _) => {}
                (None, Heading::Payload { is_return: false, .. }) => site.payload = Some(Mass::from_pounds(value)),
                (None, Heading::Payload { .. }) => site.return_payload = Some(Mass::from_pounds(value)),
                (None, Heading::Visits) => site.visits = value as u32,
                (None, _) => site.stock_drums = value as u64,
            }
            seen.push((heading, value));
        }
        faults
    }

    /// In pounds, for a payload.
    fn value(&self, cell: &Cell, heading: Heading, label: &str) -> Result<f64, Diagnostic> {
        let refuse = |problem: &str, fix: &str| {
            Diagnostic::new(format!("{} under {label} {problem}", quoted(&cell.text))).fix(fix)
        };
        let (number, rest) = split_number(&cell.text);
        let convention = if cell.is_number { Convention::Stated(DecimalMark::Point) } else { self.convention };
        let value = parse_number(if number.is_empty() { rest } else { number }, convention)?;
        if value < 0.0 {
            return Err(refuse("is negative", "write zero or more, or leave it blank"));
        }
        let Heading::Payload { pounds_per_unit, .. } = heading else {
            let is_count = value.fract() == 0.0 && value <= MOST_COUNT && ["", "drum", "drums"].contains(&rest);
            return is_count
                .then_some(value)
                .ok_or_else(|| refuse("is not a count", "write a whole number, up to a million"));
        };
        match (unit(rest), pounds_per_unit) {
            (Some((Base::Pounds, scale)), _) => Ok(value * scale),
            (None, Some(scale)) if rest.is_empty() => Ok(value * scale),
            (None, None) if rest.is_empty() => Err(refuse(
                "has no unit",
                "head the column payload_lb or payload_kg, or map it with `columns = { payload_kg = \"Payload\" }` (or --column)",
            )),
            _ => Err(refuse("is not a weight", "write it like 1400, 1400 lb or 635 kg")),
        }
    }
}

fn field(heading: Heading) -> Option<&'static str> {
    match heading {
        Heading::Payload { is_return, .. } => Some(if is_return { "return payload" } else { "payload" }),
        Heading::Visits => Some("visits"),
        Heading::Stock => Some("drums on hand"),
        _ => None,
    }
}
