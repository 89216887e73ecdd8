//! Finds a table's header, or does without one, and says what each column holds.

use super::ListOptions;
use crate::error::{Diagnostic, Result, choose_from, for_shell, quoted};
use crate::input::header::FlightField;
use crate::input::header::{Clarity, Heading, heading, is_header};
use crate::input::table::{Row, Source, Table};
use crate::input::value::coordinate::{
    Axis, Hemisphere, looks_like_coordinate, parse_coordinate, parse_position,
};
use crate::input::value::role::role_named;
use crate::input::value::words;
use crate::model::Role;

/// Rows that are enough to find a header in, or to tell what a column holds.
const SAMPLE_ROWS: usize = 200;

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
    form_fields: &'static [(&'static str, &'static str)],
}

impl<'a> Columns<'a> {
    pub fn find(table: &'a Table, options: &ListOptions) -> Result<Self> {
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
        let (all, form_fields) = (vec![Column::default(); width], options.form_fields);
        let mut columns = Self {
            all,
            above: &[],
            header: None,
            body: &table.rows,
            form_fields,
        };
        if let Some(at) = header_row(&table.rows)
            .or_else(|| table.rows.iter().take(SAMPLE_ROWS).position(is_named))
        {
            (columns.above, columns.header, columns.body) =
                (&table.rows[..at], table.rows.get(at), &table.rows[at + 1..]);
            columns.read_header(&table.rows[at], matches!(table.source, Source::Features(_)));
        } else if !options
            .columns
            .iter()
            .any(|(field, _)| is_place(heading(field)))
        {
            columns.infer_coordinates()?;
        }
        for (field, title) in options
            .columns
            .iter()
            .filter(|(field, _)| FlightField::titled(field).is_none())
        {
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
            if (has_geometry && index > 2 && is_place(column.heading))
                || FlightField::titled(&column.title).is_some()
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
        let known = [
            "name",
            "role",
            "lat",
            "lon",
            "position",
            "payload_lb",
            "payload_kg",
            "return_payload_lb",
            "put_in_lb",
            "pull_out_lb",
            "visits",
            "stock_drums",
        ];
        let mut wanted = heading(field).ok_or_else(|| {
            Diagnostic::new(format!("{} is not a field of a site", quoted(field)))
                .fix(choose_from(field, known))
        })?;
        let index = self.called(title)?;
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
        self.all.iter_mut().for_each(|column| {
            column.heading = column.heading.filter(|other| !other.same_field(wanted))
        });
        self.all[index].heading = Some(wanted);
        self.all[index].is_assigned = true;
        Ok(())
    }

    /// The setting that reads these fields from these columns, for a scenario and for the command line.
    pub fn setting(&self, pairs: &[(&str, usize)]) -> String {
        let in_form = |&(field, column): &(&str, usize)| {
            let (_, label) = self
                .form_fields
                .iter()
                .find(|(key, _)| heading(key) == heading(field))?;
            Some(format!("{} as {label}", self.label(column)))
        };
        if let Some(choices) = pairs.iter().map(in_form).collect::<Option<Vec<_>>>() {
            return format!("{} under Columns", choices.join(" and "));
        }
        let (mut keys, mut flags) = (Vec::new(), Vec::new());
        for &(field, column) in pairs {
            let title = &self.all[column].title;
            let is_usable = !title.is_empty()
                && title.len() < 100
                && self.called(title).is_ok_and(|at| at == column);
            let title = if is_usable {
                title.clone()
            } else {
                (column + 1).to_string()
            };
            let key = if field.contains(' ') {
                format!("\"{field}\"")
            } else {
                field.into()
            };
            keys.push(format!("{key} = {}", toml::Value::from(title.as_str())));
            flags.push(format!(
                "--column {}",
                for_shell(&format!("{field}={title}"))
            ));
        }
        format!(
            "`columns = {{ {} }}` (or {})",
            keys.join(", "),
            flags.join(" ")
        )
    }

    /// The settings that read a column as any one of `fields`.
    pub fn settings(&self, fields: &[&str], column: usize) -> String {
        fields
            .iter()
            .map(|field| self.setting(&[(field, column)]))
            .collect::<Vec<_>>()
            .join(", or ")
    }

    /// How to say where the positions are, naming the likeliest columns if there are any.
    pub fn position_advice(&self) -> String {
        let fits = |column: usize, axis: Axis| {
            self.mostly(column, |cell| parse_coordinate(cell, axis, None).is_ok())
        };
        let mut columns: Vec<usize> = (0..self.all.len())
            .filter(|&column| fits(column, Axis::Lon))
            .collect();
        columns.sort_by_key(|&column| !self.mostly(column, looks_like_coordinate));
        let headed = |axis: Axis| {
            let has_axis = |it: &Column| matches!(it.heading, Some(Heading::Coordinate { axis: own, .. }) if own == axis);
            self.all.iter().position(has_axis)
        };
        let lat = headed(Axis::Lat).or(columns
            .iter()
            .copied()
            .find(|&it| fits(it, Axis::Lat) && Some(it) != headed(Axis::Lon)));
        match lat.zip(headed(Axis::Lon).or(columns.into_iter().find(|&column| Some(column) != lat)))
        {
            Some((lat, lon)) => {
                format!(
                    "head them lat and lon, or if these are the ones, set {}",
                    self.setting(&[("lat", lat), ("lon", lon)])
                )
            }
            None => "give each site a position, under a header row like name,lat,lon".into(),
        }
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

    fn infer_coordinates(&mut self) -> Result<()> {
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
        if let Some(pair) = pair {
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

    /// How a column is named to the user.
    pub fn label(&self, column: usize) -> String {
        match self.all[column].title.as_str() {
            "" => format!("column {}", column + 1),
            title => quoted(title),
        }
    }
}

fn has_figure(row: &Row) -> bool {
    row.filled()
        .any(|cell| cell.parse::<f64>().is_ok() || looks_like_coordinate(cell) || is_position(cell))
}

/// Headings that each span several columns. A title starts in the first column, and stands alone.
fn is_upper_header(row: &Row) -> bool {
    !has_figure(row) && (row.filled().nth(1).is_some() || row.get(0).is_none())
}

/// Units, "deg, min, sec", or the parts of the headings above.
fn is_lower_header(header: &Row, row: &Row) -> bool {
    const UNITS: [&str; 14] = [
        "deg", "degrees", "dd", "decimal", "min", "minutes", "sec", "seconds", "lb", "lbs", "kg",
        "m", "ft", "hem",
    ];
    let is_unit = |word: &String| UNITS.contains(&&**word) || Hemisphere::named(word).is_some();
    let own = || {
        (0..row.cells.len()).filter(|&at| row.get(at).is_some_and(|cell| !cell.look.is_merged_down))
    };
    let is_part = |&at: &usize| {
        let (lower, together) = (row.text(at).and_then(heading), stacked(header, row, at).1);
        is_place(lower)
            || (matches!(together, Some(Heading::Load { .. })) && header.get(at).is_none())
    };
    let has_only_units = own()
        .filter_map(|at| row.text(at))
        .all(|cell| words(cell).iter().all(is_unit));
    row.excerpt() != header.excerpt()
        && (has_only_units || (!has_figure(row) && own().any(|at| is_part(&at))))
}

/// A column's title and heading under two rows. A heading in the upper one reaches right, over the blanks beside it.
fn stacked(upper: &Row, lower: &Row, column: usize) -> (String, Option<Heading>) {
    let part = lower
        .get(column)
        .filter(|cell| !cell.look.is_merged_down)
        .map(|cell| &*cell.text);
    let has_merges = upper.cells.iter().any(|cell| cell.look.is_merged_across);
    let is_covered = |at: usize| match has_merges {
        true => upper
            .cells
            .get(at)
            .is_some_and(|cell| cell.look.is_merged_across),
        false => {
            upper.get(at).is_none()
                && lower.get(at).is_some()
                && at > 0
                && lower.get(at - 1).is_some()
        }
    };
    let start = (0..=column)
        .rfind(|&at| part.is_none() || !is_covered(at))
        .unwrap_or(column);
    let title = upper
        .text(start)
        .into_iter()
        .chain(part)
        .collect::<Vec<_>>()
        .join(" ");
    let of_part = part
        .and_then(heading)
        .filter(|it| !matches!(it, Heading::Outbound | Heading::Inbound));
    let of_whole = upper
        .text(column)
        .and_then(heading)
        .filter(|&it| !is_place(Some(it)));
    let together = match (heading(&title), of_part) {
        (
            Some(Heading::Coordinate {
                clarity: Clarity::Likely,
                ..
            }),
            Some(_),
        )
        | (Some(Heading::Name(_)), Some(_)) => of_part,
        (Some(Heading::Position(_)), Some(Heading::Coordinate { .. })) => of_part,
        (together, _) => together
            .or(of_part.filter(|it| *it != Heading::Minutes(None) || of_whole.is_none()))
            .or(of_whole),
    };
    (title, together)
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

fn is_place(heading: Option<Heading>) -> bool {
    matches!(
        heading,
        Some(
            Heading::Coordinate { .. }
                | Heading::Grid(..)
                | Heading::Position(_)
                | Heading::Minutes(_)
                | Heading::Seconds(_)
        )
    )
}

/// "77.5, 166.6", but not the single number "77,5".
fn is_position(cell: &str) -> bool {
    !looks_like_coordinate(cell) && parse_position(cell, Axis::Lat).is_ok()
}

fn same_title(a: &str, b: &str) -> bool {
    a.trim().to_lowercase() == b.trim().to_lowercase()
}
