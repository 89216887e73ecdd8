//! The columns that hold a site's position, whole or in parts.

use super::columns::{Columns, MAP_COLUMNS};
use super::header::{Clarity, Heading};
use crate::error::{Diagnostic, Result, quoted};
use crate::geodesy::Position;
use crate::input::table::Row;
use crate::input::value::coordinate::{Axis, Hemisphere, parse_coordinate, parse_position};

/// Two columns for one coordinate may differ by a rounding to whole minutes.
const SAME_DEGREES: f64 = 0.02;

/// One coordinate: degrees, then any minutes, seconds and hemisphere letter.
#[derive(Debug)]
pub(super) struct Reading {
    axis: Axis,
    hemisphere: Option<Hemisphere>,
    clarity: Clarity,
    numbers: Vec<usize>,
    letter: Option<usize>,
}

impl Reading {
    fn columns(&self) -> impl Iterator<Item = usize> {
        self.numbers.iter().copied().chain(self.letter)
    }

    fn read(&self, row: &Row) -> Option<Result<f64, Diagnostic>> {
        let last = self.numbers.iter().rposition(|&column| row.get(column).is_some())?;
        // Blank minutes before seconds are zero. Blank degrees are not.
        let part = |(index, &column): (usize, &usize)| row.text(column).unwrap_or(if index > 0 { "0" } else { "?" });
        let parts: Vec<&str> =
            self.numbers[..=last].iter().enumerate().map(part).chain(self.letter.and_then(|at| row.text(at))).collect();
        if self.letter.is_some_and(|column| row.get(column).is_none()) && !parts[0].starts_with('-') {
            let fault = Diagnostic::new(format!("{} {} has no hemisphere", self.axis.word(), quoted(&parts.join(" "))));
            return Some(Err(fault.fix("fill in its letter, as the other rows do")));
        }
        Some(parse_coordinate(&parts.join(" "), self.axis, self.hemisphere))
    }
}

#[derive(Debug)]
pub(super) enum Place {
    OneCell {
        column: usize,
        first: Axis,
    },
    /// For each axis, the columns that claim it. They must agree.
    Apart([Vec<Reading>; 2]),
}

impl Place {
    pub fn find(columns: &Columns) -> Result<Self> {
        let mut readings = readings(columns);
        let axes = [Axis::Lat, Axis::Lon].map(|axis| {
            let clearest = readings.iter().filter(|it| it.axis == axis).map(|it| it.clarity).min();
            readings.extract_if(.., |it| it.axis == axis && Some(it.clarity) == clearest).collect::<Vec<_>>()
        });
        let together = columns.all.iter().enumerate().find_map(|(column, it)| match it.heading {
            Some(Heading::Position(first)) => Some(Self::OneCell { column, first }),
            _ => None,
        });
        let is_clear = |readings: &Vec<Reading>| {
            readings.first().is_some_and(|it| it.clarity < Clarity::Doubtful || together.is_none())
        };
        if axes.iter().all(is_clear) {
            return Ok(Self::Apart(axes));
        }
        together.ok_or_else(|| {
            let missing = if axes[0].is_empty() { Axis::Lat } else { Axis::Lon };
            let fault =
                Diagnostic::new(format!("no column is headed as {} in degrees", missing.word())).fix(MAP_COLUMNS);
            fault.showing(&columns.header.map(Row::excerpt).unwrap_or_default()).into()
        })
    }

    /// Each field's name, and its columns.
    pub fn columns(&self) -> Vec<(&'static str, Vec<usize>)> {
        match self {
            Self::OneCell { column, .. } => vec![("position", vec![*column])],
            Self::Apart(axes) => axes.iter().flatten().map(|it| (it.axis.word(), it.columns().collect())).collect(),
        }
    }

    /// Whether only a header like `Northing` or `X` says that these are degrees.
    pub fn is_doubtful(&self) -> bool {
        matches!(self, Self::Apart(axes) if axes.iter().flatten().any(|it| it.clarity == Clarity::Doubtful))
    }

    /// `None` if the row has no position at all.
    pub fn read(&self, row: &Row) -> Option<Result<Position, Vec<Diagnostic>>> {
        let axes = match self {
            Self::OneCell { column, first } => {
                return Some(parse_position(row.text(*column)?, *first).map_err(|fault| vec![fault]));
            }
            Self::Apart(axes) => axes,
        };
        let missing = |axis: Axis| {
            Err(Diagnostic::new(format!("the {} is missing", axis.word())).fix("fill it in, or delete the row"))
        };
        Some(match axes.each_ref().map(|readings| agreed(readings, row)) {
            [None, None] => return None,
            [Some(Ok(lat)), Some(Ok(lon))] => Ok(Position::new(lat, lon)),
            [lat, lon] => {
                let both = [lat.unwrap_or_else(|| missing(Axis::Lat)), lon.unwrap_or_else(|| missing(Axis::Lon))];
                Err(both.into_iter().filter_map(Result::err).collect())
            }
        })
    }
}

fn agreed(readings: &[Reading], row: &Row) -> Option<Result<f64, Diagnostic>> {
    let mut values = readings.iter().filter_map(|reading| reading.read(row));
    Some(values.next()?.and_then(|first| {
        match values.flatten().find(|other| (other - first).abs() > SAME_DEGREES) {
            None => Ok(first),
            Some(other) => Err(Diagnostic::new(format!(
                "two columns give the {} as {first} and as {other}",
                readings[0].axis.word()
            ))
            .fix("correct one, or choose with `columns = { lat = 3, lon = 4 }` (or --column lat=3)")),
        }
    }))
}

/// Gathers each coordinate's parts. Minutes left unread would move a site by up to 60 miles.
fn readings(columns: &Columns) -> Vec<Reading> {
    let mut readings: Vec<Reading> = Vec::new();
    let is_whole = |column: usize| columns.sample(column).all(|cell| cell.trim_end_matches('°').parse::<i32>().is_ok());
    for (index, column) in columns.all.iter().enumerate().filter(|&(index, _)| columns.letters(index).is_none()) {
        let follows = |reading: &&mut Reading| reading.numbers.last().is_some_and(|last| last + 1 == index);
        let (owner, place) = match column.heading {
            Some(Heading::Coordinate { axis, hemisphere, clarity }) => {
                readings.push(Reading { axis, hemisphere, clarity, numbers: vec![index], letter: None });
                continue;
            }
            Some(Heading::Minutes(Some(axis))) => (readings.iter_mut().rfind(|it| it.axis == axis), Some(1)),
            Some(Heading::Seconds(Some(axis))) => (readings.iter_mut().rfind(|it| it.axis == axis), Some(2)),
            Some(Heading::Minutes(None)) => (readings.last_mut().filter(follows), Some(1)),
            Some(Heading::Seconds(None)) => (readings.last_mut().filter(follows), Some(2)),
            // Under a header that spans several cells, or one that is only a mark.
            None if !column.title.contains(char::is_alphanumeric) && columns.sample(index).next().is_some() => {
                (readings.last_mut().filter(follows).filter(|it| it.numbers.len() < 3 && is_whole(index - 1)), None)
            }
            _ => continue,
        };
        if let Some(owner) = owner.filter(|owner| place.is_none_or(|place| owner.numbers.len() == place)) {
            owner.numbers.push(index);
        }
    }
    for (index, axis) in (0..columns.all.len()).filter_map(|index| Some((index, columns.letters(index)?))) {
        let apart = |reading: &Reading| reading.numbers.iter().map(|column| column.abs_diff(index)).min();
        let title = columns.all[index].title.to_lowercase();
        let is_titled = columns.all[index].heading.is_some() || title.contains("hem") || title.len() <= 3;
        let nearest =
            readings.iter_mut().filter(|it| it.axis == axis && it.letter.is_none()).min_by_key(|it| apart(it));
        if let Some(reading) = nearest.filter(|it| is_titled || apart(it) == Some(1)) {
            reading.letter = Some(index);
        }
    }
    readings
}
