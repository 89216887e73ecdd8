//! The columns that hold a site's position, whole or in parts.

use super::columns::Columns;
use super::grid::{Grid, in_feet, needs_system};
use crate::error::{Diagnostic, Result, quoted};
use crate::geodesy::{Crs, Position};

use crate::input::header::{Clarity, Heading};
use crate::input::table::Row;
use crate::input::value::coordinate::{
    Axis, Hemisphere, is_no_data, parse_coordinate, parse_position,
};
use crate::input::value::words;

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
        let last = self
            .numbers
            .iter()
            .rposition(|&column| row.get(column).is_some())?;
        // Blank minutes before seconds are zero. Blank degrees are not.
        let part = |(index, &column): (usize, &usize)| {
            row.text(column)
                .unwrap_or(if index > 0 { "0" } else { "?" })
        };
        let parts: Vec<&str> = self.numbers[..=last]
            .iter()
            .enumerate()
            .map(part)
            .chain(self.letter.and_then(|at| row.text(at)))
            .collect();
        if self.letter.is_some_and(|column| row.get(column).is_none()) && !parts[0].starts_with('-')
        {
            let fault = Diagnostic::new(format!(
                "{} {} has no hemisphere",
                self.axis.word(),
                quoted(&parts.join(" "))
            ));
            return Some(Err(fault.fix("fill in its letter, as the other rows do")));
        }
        Some(parse_coordinate(
            &parts.join(" "),
            self.axis,
            self.hemisphere,
        ))
    }
}

pub(super) enum Place {
    Projected(Grid),
    OneCell {
        column: usize,
        first: Axis,
    },
    /// For each axis, the columns that claim it. They must agree.
    Apart([Vec<Reading>; 2]),
}

impl Place {
    pub fn find(columns: &Columns, crs: Option<Crs>) -> Result<Self> {
        let or_feet = |error| in_feet(columns).map_or(error, Into::into);
        if let Some(grid) = crs
            .map(|crs| Grid::find(columns, crs, columns.options.decimal))
            .transpose()
            .map_err(or_feet)?
            .flatten()
        {
            return Ok(Self::Projected(grid));
        }
        let place = Self::in_degrees(columns).map_err(or_feet);
        if let Some(fault) = place
            .as_ref()
            .ok()
            .and_then(|place| place.east_or_west(columns))
        {
            return Err(fault.into());
        }
        let has_degrees = place.as_ref().is_ok_and(|place| {
            let is_degrees = |row: &Row| place.read(row).is_some_and(|it| it.is_ok());
            columns.body.iter().any(is_degrees)
        });
        needs_system(columns, has_degrees)
            .filter(|_| crs.is_none())
            .map_or(place, |fault| Err(fault.into()))
    }

    /// The O of a header is west in Spanish and French, and east in German.
    fn east_or_west(&self, columns: &Columns) -> Option<Diagnostic> {
        let column = self.unlettered(columns)[1].filter(|&column| {
            words(&columns.all[column].title)
                .iter()
                .any(|word| word == "o")
        })?;
        let fix = match columns
            .tried(&[("lon west", column)])
            .zip(columns.tried(&[("lon east", column)]))
        {
            Some((west, east)) => format!("if it is west, set {west}; if it is east, set {east}"),
            None => "write W or E in the place of the O".into(),
        };
        Some(
            Diagnostic::new(format!(
                "the O in {} could mean west, as in Spanish, or east, as in German",
                columns.label(column)
            ))
            .fix(fix),
        )
    }

    /// Whether the row has a figure such as -999 in the place of a position.
    pub fn has_no_data(&self, row: &Row) -> bool {
        let places = self.columns();
        let mut cells = places.iter().filter_map(|(_, parts)| row.text(parts[0]));
        // An easting of 9999 may be true.
        if matches!(self, Self::Projected(_)) {
            cells.all(is_no_data)
        } else {
            cells.any(is_no_data)
        }
    }

    fn in_degrees(columns: &Columns) -> Result<Self> {
        let mut readings = readings(columns);
        let axes = [Axis::Lat, Axis::Lon].map(|axis| {
            let clearest = readings
                .iter()
                .filter(|it| it.axis == axis)
                .map(|it| it.clarity)
                .min();
            readings
                .extract_if(.., |it| it.axis == axis && Some(it.clarity) == clearest)
                .collect::<Vec<_>>()
        });
        let together = columns
            .all
            .iter()
            .enumerate()
            .find_map(|(column, it)| match it.heading {
                Some(Heading::Position(first)) => Some(Self::OneCell { column, first }),
                _ => None,
            });
        let is_clear = |readings: &Vec<Reading>| {
            readings
                .first()
                .is_some_and(|it| it.clarity < Clarity::Doubtful || together.is_none())
        };
        if axes.iter().all(is_clear) {
            // Where two pairs disagree, one choice mends every row.
            let clash = columns.body.iter().find_map(|row| {
                axes.iter()
                    .find_map(|it| clash(it, row))
                    .map(|it| (row, it))
            });
            if let Some((row, fault)) = clash {
                let choice = columns.tried(&[
                    ("lat", axes[0][0].numbers[0]),
                    ("lon", axes[1][0].numbers[0]),
                ]);
                let fault = fault
                    .at(format!("row {}", row.number))
                    .showing(&row.excerpt());
                return Err(fault
                    .fix(choice.map_or("correct one".into(), |choice| {
                        format!("correct one, or choose a pair, like {choice}")
                    }))
                    .into());
            }
            return Ok(Self::Apart(axes));
        }
        together.ok_or_else(|| {
            let missing = if axes[0].is_empty() {
                Axis::Lat
            } else {
                Axis::Lon
            };
            let fault = Diagnostic::new(format!(
                "no column is headed as {} in degrees",
                missing.word()
            ))
            .fix(columns.position_advice());
            fault
                .showing(&columns.header.map(Row::excerpt).unwrap_or_default())
                .into()
        })
    }

    /// Each field's name, and its columns.
    pub fn columns(&self) -> Vec<(&'static str, Vec<usize>)> {
        match self {
            Self::Projected(Grid {
                axes: [east, north],
                ..
            }) => {
                vec![("easting", vec![east.0]), ("northing", vec![north.0])]
            }
            Self::OneCell { column, .. } => vec![("position", vec![*column])],
            Self::Apart(axes) => axes
                .iter()
                .flatten()
                .map(|it| (it.axis.word(), it.columns().collect()))
                .collect(),
        }
    }

    /// Whether only a header like `Northing` or `X` says that these are degrees.
    pub fn is_doubtful(&self) -> bool {
        matches!(self, Self::Apart(axes) if axes.iter().flatten().any(|it| it.clarity == Clarity::Doubtful))
    }

    /// For each axis, its column of degrees, unless letters or a header give the hemisphere.
    pub fn unlettered(&self, columns: &Columns) -> [Option<usize>; 2] {
        let Self::Apart(axes) = self else {
            return [None; 2];
        };
        axes.each_ref().map(|readings| {
            let reading = readings
                .first()
                .filter(|it| it.hemisphere.is_none() && it.letter.is_none())?;
            let is_bare =
                |cell: &str| !cell.contains(|c: char| c.is_alphabetic() || c == '-' || c == '−');
            columns
                .cells(reading.numbers[0])
                .all(is_bare)
                .then_some(reading.numbers[0])
        })
    }

    /// A warning for each other column of degrees that gives another position than the one that is read.
    pub fn rivals(&self, columns: &Columns) -> Vec<Diagnostic> {
        let Self::Apart(axes) = self else {
            return Vec::new();
        };
        let warning = |rival: Reading| {
            let chosen = axes[usize::from(rival.axis == Axis::Lon)]
                .first()
                .filter(|it| it.clarity < rival.clarity)?;
            let differ = |row: &Row| {
                let [one, other] = [chosen, &rival].map(|reading| reading.read(row)?.ok());
                one.zip(other)
                    .filter(|(one, other)| (one - other).abs() > SAME_DEGREES)
            };
            let (one, other) = columns
                .body
                .iter()
                .find_map(differ)
                .filter(|_| rival.clarity != Clarity::Doubtful)?;
            let ([read, unread], axis) = (
                [chosen, &rival].map(|it| columns.label(it.numbers[0])),
                rival.axis.word(),
            );
            let message =
                format!("the {axis} is read from {read} as {one}, but {unread} gives {other}");
            let setting = columns.tried(&[(&axis[..3], rival.numbers[0])]);
            let fix = setting.map_or(
                format!("check both, and correct {read} where it is wrong"),
                |setting| format!("if the second is right, set {setting}"),
            );
            Some(Diagnostic::new(message).fix(fix))
        };
        readings(columns).into_iter().filter_map(warning).collect()
    }

    /// `None` if the row has no position at all.
    pub fn read(&self, row: &Row) -> Option<Result<Position, Vec<Diagnostic>>> {
        let axes = match self {
            Self::OneCell { column, first } => {
                return Some(
                    parse_position(row.text(*column)?, *first).map_err(|fault| vec![fault]),
                );
            }
            Self::Projected(grid) => return Some(grid.read(row)?.map_err(|fault| vec![fault])),
            Self::Apart(axes) => axes,
        };
        let missing = |axis: Axis| {
            Err(Diagnostic::new(format!("the {} is missing", axis.word()))
                .fix("fill it in, or delete the row"))
        };
        Some(
            match axes
                .each_ref()
                .map(|readings| readings.iter().find_map(|reading| reading.read(row)))
            {
                [None, None] => return None,
                [Some(Ok(lat)), Some(Ok(lon))] => Ok(Position::new(lat, lon)),
                [lat, lon] => {
                    let both = [
                        lat.unwrap_or_else(|| missing(Axis::Lat)),
                        lon.unwrap_or_else(|| missing(Axis::Lon)),
                    ];
                    Err(both.into_iter().filter_map(Result::err).collect())
                }
            },
        )
    }
}

fn clash(readings: &[Reading], row: &Row) -> Option<Diagnostic> {
    let mut values = readings
        .iter()
        .filter(|_| readings.len() > 1)
        .filter_map(|reading| reading.read(row)?.ok());
    let first = values.next()?;
    let other = values.find(|other| (other - first).abs() > SAME_DEGREES)?;
    Some(Diagnostic::new(format!(
        "two columns give the {} as {first} and as {other}",
        readings[0].axis.word()
    )))
}

/// The reading that a column of minutes or seconds belongs to: the plainest in whole degrees, and of those the nearest before it.
fn owner_of_part<'r>(
    readings: &'r mut [Reading],
    axis: Axis,
    is_whole: &dyn Fn(usize) -> bool,
) -> Option<&'r mut Reading> {
    let own = readings.iter_mut().rev().filter(|it| it.axis == axis);
    own.min_by_key(|it| {
        if is_whole(it.numbers[0]) {
            (false, Some(it.clarity))
        } else {
            (true, None)
        }
    })
}

/// Gathers each coordinate's parts. Minutes left unread would move a site by up to 60 miles.
fn readings(columns: &Columns) -> Vec<Reading> {
    let mut readings: Vec<Reading> = Vec::new();
    let is_whole = |column: usize| {
        columns
            .sample(column)
            .all(|cell| cell.trim_end_matches('°').parse::<i32>().is_ok())
    };
    for (index, column) in columns
        .all
        .iter()
        .enumerate()
        .filter(|&(index, _)| columns.letters(index).is_none())
    {
        let follows =
            |reading: &&mut Reading| reading.numbers.last().is_some_and(|last| last + 1 == index);
        let (owner, place) = match column.heading {
            Some(Heading::Coordinate {
                axis,
                hemisphere,
                clarity,
            }) => {
                readings.push(Reading {
                    axis,
                    hemisphere,
                    clarity,
                    numbers: vec![index],
                    letter: None,
                });
                continue;
            }
            Some(Heading::Minutes(Some(axis))) => {
                (owner_of_part(&mut readings, axis, &is_whole), Some(1))
            }
            Some(Heading::Seconds(Some(axis))) => {
                (owner_of_part(&mut readings, axis, &is_whole), Some(2))
            }
            Some(Heading::Minutes(None)) => (readings.last_mut().filter(follows), Some(1)),
            Some(Heading::Seconds(None)) => (readings.last_mut().filter(follows), Some(2)),
            // Under a header that spans several cells, or one that is only a mark.
            None if !column.title.contains(char::is_alphanumeric)
                && columns.sample(index).next().is_some() =>
            {
                (
                    readings
                        .last_mut()
                        .filter(follows)
                        .filter(|it| it.numbers.len() < 3 && is_whole(index - 1) && !matches!(columns.all[index - 1].heading, Some(Heading::Minutes(_)) if columns.all[index - 1].is_assigned)),
                    None,
                )
            }
            _ => continue,
        };
        if let Some(owner) =
            owner.filter(|owner| place.is_none_or(|place| owner.numbers.len() == place))
        {
            owner.numbers.push(index);
        }
    }
    // Both axes are written alike. So a part that only one has, and that no header names, is something else, like a height.
    if let [one, other] = &mut readings[..] {
        let parts = one.numbers.len().min(other.numbers.len());
        for reading in [one, other] {
            while reading.numbers.len() > parts
                && reading
                    .numbers
                    .pop_if(|&mut last| columns.all[last].heading.is_none())
                    .is_some()
            {}
        }
    }
    for (index, axis) in
        (0..columns.all.len()).filter_map(|index| Some((index, columns.letters(index)?)))
    {
        let apart = |reading: &Reading| {
            reading
                .numbers
                .iter()
                .map(|column| column.abs_diff(index))
                .min()
        };
        let title = columns.all[index].title.to_lowercase();
        let is_titled =
            columns.all[index].heading.is_some() || title.contains("hem") || title.len() <= 3;
        let nearest = readings
            .iter_mut()
            .filter(|it| it.axis == axis && it.letter.is_none())
            .min_by_key(|it| (is_titled.then_some(it.clarity), apart(it)));
        if let Some(reading) = nearest.filter(|it| is_titled || apart(it) == Some(1)) {
            reading.letter = Some(index);
        }
    }
    readings
}
