//! Finds a table's header, or does without one, and says what each column holds.

use super::options::ListOptions;
use super::stacked::{is_lower_header, is_place, is_position, is_upper_header, stacked};
use crate::error::{Diagnostic, Result, choose_from, quoted};
use crate::input::header::{Clarity, Heading, heading, is_header};
use crate::input::table::{Row, Source, Table};
use crate::input::value::coordinate::{Axis, Hemisphere, looks_like_coordinate, parse_coordinate};
use crate::input::value::role::role_named;
use crate::keys::{SITE_COLUMNS, site_fields};
use crate::wording::Voice;

use crate::model::Role;

/// Rows that are enough to find a header in, or to tell what a column holds.
const SAMPLE_ROWS: usize = 200;
/// A trial of a setting reads this many rows.
const TRIAL_ROWS: usize = 2_000;

/// Whether a table can be read with some options.
pub(super) type Trial = fn(&Table, &ListOptions) -> bool;

#[derive(Clone, Debug, Default)]
pub(super) struct Column {
    /// Empty if it has no header.
    pub title: String,
    pub heading: Option<Heading>,
    /// The user said what it holds.
    pub is_assigned: bool,
}

pub(super) struct Columns<'a> {
    pub all: Vec<Column>,
    /// The rows above the header, the header, and the rows below.
    pub above: &'a [Row],
    pub header: Option<&'a Row>,
    pub body: &'a [Row],
    pub table: &'a Table,
    pub options: &'a ListOptions,
    pub can_read: Trial,
    /// How many settings have been tried.
    pub trials: std::cell::Cell<usize>,
}

impl<'a> Columns<'a> {
    pub fn find(table: &'a Table, options: &'a ListOptions, can_read: Trial) -> Result<Self> {
        let by_title: Vec<&str> = options
            .columns
            .iter()
            .map(|(_, title)| &**title)
            .filter(|title| title.parse::<usize>().is_err())
            .collect();
        let is_named = |row: &Row| {
            by_title
                .iter()
                .any(|title| row.filled().any(|cell| same_title(cell, title)))
        };
        let width = table
            .rows
            .iter()
            .map(|row| row.cells.len())
            .max()
            .unwrap_or(0);
        let rows = &table.rows[..table.rows.len().min(if options.is_trial {
            TRIAL_ROWS
        } else {
            usize::MAX
        })];
        let mut columns = Self {
            all: vec![Column::default(); width],
            above: &[],
            header: None,
            body: rows,
            table,
            options,
            can_read,
            trials: 0.into(),
        };
        if let Some(at) =
            header_row(rows).or_else(|| table.rows.iter().take(SAMPLE_ROWS).position(is_named))
        {
            columns.above = &rows[..at];
            columns.header = rows.get(at);
            columns.body = &rows[at + 1..];
            columns.read_header(&table.rows[at], matches!(table.source, Source::Features(_)));
        } else if !options
            .columns
            .iter()
            .any(|(field, _)| is_place(heading(field)))
        {
            columns.infer_coordinates()?;
        }
        for (field, title) in &options.columns {
            columns.assign(field, title)?;
        }
        if columns.header.is_none() {
            columns.infer_name_and_role();
        }
        Ok(columns)
    }

    fn read_header(&mut self, header: &Row, has_geometry: bool) {
        let upper = self
            .above
            .last()
            .filter(|row| !has_geometry && row.number + 1 == header.number && is_upper_header(row));
        let lower = self
            .body
            .first()
            .filter(|row| !has_geometry && is_lower_header(header, row));
        self.body = &self.body[usize::from(lower.is_some())..];
        for (index, column) in self.all.iter_mut().enumerate() {
            (column.title, column.heading) = match (upper, lower) {
                (_, Some(lower)) => stacked(header, lower, index),
                (Some(upper), _) => {
                    let (title, together) = stacked(upper, header, index);
                    let own = header.text(index).unwrap_or_default();
                    if together == heading(own) {
                        (own.into(), together)
                    } else {
                        (title, together)
                    }
                }
                _ => header
                    .text(index)
                    .map(|title| (title.into(), heading(title)))
                    .unwrap_or_default(),
            };
            // A pin's own position outranks any copy of it among its fields, which goes stale when it is moved.
            let is_stale = has_geometry && index > 2 && is_place(column.heading);
            if is_stale
                || column
                    .heading
                    .is_some_and(|heading| !heading.suits_unit_in(&column.title))
            {
                column.heading = None;
            }
        }
        if upper.is_some()
            && lower.is_none()
            && self
                .all
                .iter()
                .enumerate()
                .any(|(at, it)| it.title != header.text(at).unwrap_or_default())
        {
            self.above = &self.above[..self.above.len() - 1];
        }
        if !self.all.iter().any(|column| is_place(column.heading))
            && let Some(index) = (0..self.all.len()).find(|&index| self.mostly(index, is_position))
        {
            self.all[index].heading = Some(Heading::Position(Axis::Lat));
        }
    }

    /// A column by its header, or by its number from 1.
    pub fn called(&self, title: &str) -> Result<usize> {
        let by_number = title
            .parse::<usize>()
            .ok()
            .filter(|number| (1..=self.all.len()).contains(number))
            .map(|number| number - 1);
        self.all
            .iter()
            .position(|column| same_title(&column.title, title))
            .or(by_number)
            .ok_or_else(|| {
                let titles = self
                    .all
                    .iter()
                    .map(|column| &*column.title)
                    .filter(|title| !title.is_empty());
                Diagnostic::new(format!("no column is called {}", quoted(title)))
                    .fix(choose_from(title, titles))
                    .into()
            })
    }

    fn assign(&mut self, field: &str, title: &str) -> Result<()> {
        let known = site_fields();
        let mut wanted = heading(field).ok_or_else(|| {
            Diagnostic::new(format!("{} is not a field of a site", quoted(field))).fix(choose_from(
                field,
                known.iter().map(|(name, _)| name.as_str()),
            ))
        })?;
        let index = self.called(title)?;
        if !wanted.suits_unit_in(&self.all[index].title) {
            let fault = Diagnostic::new(format!(
                "the unit of {} is not that of {field}",
                self.label(index)
            ));
            return Err(fault.fix("choose the field that has its unit, or convert the column and correct its header").into());
        }
        if let (
            Heading::Coordinate {
                axis, hemisphere, ..
            },
            Some(Heading::Coordinate {
                hemisphere: own, ..
            }),
        ) = (&mut wanted, self.all[index].heading)
        {
            *hemisphere = hemisphere.or(own.filter(|own| own.axis == *axis));
        }
        if let (Heading::Coordinate { axis, .. }, Some(Heading::Grid(_, metres))) =
            (wanted, self.all[index].heading)
        {
            wanted = Heading::Grid(axis, metres);
        }
        // Degrees with decimals are the whole coordinate, so any minutes and seconds belong to another column.
        let is_whole_coordinate = self.sample(index).any(|cell| cell.contains(['.', ',']));
        let is_replaced = |other: Heading| match (wanted, other) {
            (
                Heading::Coordinate { axis, .. },
                Heading::Minutes(Some(own)) | Heading::Seconds(Some(own)),
            ) => axis == own && is_whole_coordinate,
            _ => other.same_field(wanted),
        };
        for column in &mut self.all {
            column.heading = column.heading.filter(|&other| !is_replaced(other));
        }
        self.all[index].heading = Some(wanted);
        self.all[index].is_assigned = true;
        Ok(())
    }

    /// Every cell of a column, but for those of titles.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        self.body
            .iter()
            .filter(|row| row.filled().nth(1).is_some())
            .filter_map(move |row| row.text(column))
    }

    /// The columns with that heading.
    pub fn headed(&self, wanted: Heading) -> impl Iterator<Item = usize> {
        (0..self.all.len()).filter(move |&at| self.all[at].heading == Some(wanted))
    }

    /// The cells of a column, from the first rows.
    pub fn sample(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        self.body
            .iter()
            .take(SAMPLE_ROWS)
            .filter(|row| row.filled().count() > 1)
            .filter_map(move |row| row.text(column))
    }

    /// Whether at least half of a column's cells, and some, pass `test`.
    pub fn mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        let passing = self.sample(column).filter(|cell| test(cell)).count();
        passing > 0 && 2 * passing >= self.sample(column).count()
    }

    /// The axis of a column that holds only hemisphere letters.
    pub fn letters(&self, column: usize) -> Option<Axis> {
        [Axis::Lat, Axis::Lon].into_iter().find(|&axis| {
            self.mostly(column, |cell| {
                Hemisphere::named(cell).is_some_and(|it| it.axis == axis)
            })
        })
    }

    /// The column of whole degrees, where minutes and perhaps seconds stand between it and a column of hemispheres.
    fn degrees_before_letter(&self, axis: Axis) -> Option<usize> {
        let letter = (0..self.all.len()).find(|&column| self.letters(column) == Some(axis))?;
        let is_whole = |column: usize| self.sample(column).all(|cell| cell.parse::<u8>().is_ok());
        let is_part = |column: usize| {
            self.sample(column).all(|cell| {
                cell.replace(',', ".")
                    .parse()
                    .is_ok_and(|part: f64| (0.0..60.0).contains(&part))
            })
        };
        let mut starts = [2, 3]
            .into_iter()
            .filter_map(|parts| letter.checked_sub(parts));
        starts.rfind(|&degrees| {
            (degrees..letter - 1).all(is_whole) && (degrees + 1..letter).all(is_part)
        })
    }

    fn infer_coordinates(&mut self) -> Result<()> {
        let in_parts = self
            .degrees_before_letter(Axis::Lat)
            .zip(self.degrees_before_letter(Axis::Lon))
            .map(<[usize; 2]>::from);
        let kept: Vec<usize> = (0..self.all.len())
            .filter(|&column| self.letters(column).is_none())
            .collect();
        let fits = |column: usize, axis: Axis| {
            self.mostly(column, |cell| parse_coordinate(cell, axis, None).is_ok())
        };
        let is_coordinate = |&column: &usize| self.mostly(column, looks_like_coordinate);
        let order = |pair: &[usize]| {
            [[pair[0], pair[1]], [pair[1], pair[0]]]
                .into_iter()
                .find(|&[lat, lon]| fits(lat, Axis::Lat) && fits(lon, Axis::Lon))
        };
        // The first pair, since a third number is most often a height.
        let pair = kept
            .windows(2)
            .find(|pair| pair.iter().all(is_coordinate))
            .and_then(order);
        if let Some(pair) = in_parts.or(pair) {
            for (column, axis) in pair.into_iter().zip([Axis::Lat, Axis::Lon]) {
                self.all[column].heading = Some(Heading::Coordinate {
                    axis,
                    hemisphere: None,
                    clarity: Clarity::Plain,
                });
            }
            return Ok(());
        }
        let both = (0..self.all.len()).find(|&column| self.mostly(column, is_position));
        let missing = || {
            Diagnostic::new(
                "the table has no header, and no two columns look like latitude and longitude",
            )
            .fix(self.position_advice())
        };
        let both = both.ok_or_else(missing)?;
        self.all[both].heading = Some(Heading::Position(Axis::Lat));
        Ok(())
    }

    fn infer_name_and_role(&mut self) {
        let is_text =
            |cell: &str| cell.chars().any(char::is_alphabetic) && Hemisphere::named(cell).is_none();
        for wanted in [
            Heading::Role(Clarity::Doubtful),
            Heading::Name(Clarity::Plain),
        ] {
            let suits = |&column: &usize| match wanted {
                Heading::Role(_) => {
                    self.sample(column).any(|cell| role_named(cell).is_some())
                        && self.holds_roles(column)
                }
                _ => self.mostly(column, is_text),
            };
            let found = (0..self.all.len())
                .filter(|&column| self.all[column].heading.is_none())
                .find(suits);
            if let Some(column) = found.filter(|_| {
                !self
                    .all
                    .iter()
                    .any(|it| it.heading.is_some_and(|it| it.same_field(wanted)))
            }) {
                self.all[column].heading = Some(wanted);
            }
        }
    }

    /// Whether a column that does not say `role` holds nothing but roles.
    ///
    /// Names like "Site 4" are not roles, and a list of things of type "station" is not a list of bulk fuel.
    fn holds_roles(&self, column: usize) -> bool {
        let cells = || self.cells(column);
        cells()
            .all(|cell| role_named(cell).is_some() && !cell.contains(|c: char| c.is_ascii_digit()))
            && cells().any(|cell| role_named(cell) != Some(Role::Station))
    }

    /// As [`Self::label`], but the page calls a column of ours by its field's label.
    pub fn label_in(&self, voice: Voice, column: usize) -> String {
        let own = SITE_COLUMNS
            .iter()
            .find(|key| voice == Voice::Page && key.name == self.all[column].title);
        own.map_or_else(|| self.label(column), |key| voice.word_for(key))
    }

    /// How a column is named to the user.
    pub fn label(&self, column: usize) -> String {
        match self.all[column].title.as_str() {
            "" => format!("column {}", column + 1),
            title => quoted(title),
        }
    }
}

/// The first header that names a position, or else the first of any kind. A title may pass for the latter.
pub(super) fn header_row(rows: &[Row]) -> Option<usize> {
    let is_data = |row: &Row| {
        row.filled()
            .filter(|cell| looks_like_coordinate(cell))
            .count()
            >= 2
    };
    let headers = || {
        rows.iter()
            .take(SAMPLE_ROWS)
            .enumerate()
            .filter(|(_, row)| is_header(row))
    };
    let first_loose = headers()
        .next()
        .filter(|&(at, _)| !rows[..at].iter().any(is_data));
    headers()
        .find(|(_, row)| names_a_place(row))
        .or(first_loose)
        .map(|(at, _)| at)
}

pub(super) fn names_a_place(row: &Row) -> bool {
    row.filled().any(|cell| is_place(heading(cell)))
}

fn same_title(a: &str, b: &str) -> bool {
    a.trim().to_lowercase() == b.trim().to_lowercase()
}
