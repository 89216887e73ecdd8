//! Positions as eastings and northings.

use super::columns::Columns;
use crate::error::{Diagnostic, Result, quoted};
use crate::geodesy::{Crs, Position};
use crate::input::header::{Clarity, Heading};
use crate::input::table::Row;
use crate::input::value::coordinate::Axis;
use crate::input::value::crs::{EXPORT_FROM_QGIS, choose_a_system};
use crate::input::value::number::{Convention, DecimalMark, parse_number};
use crate::input::value::words;

/// No easting or northing in kilometres is larger.
const LARGEST_KILOMETRES: f64 = 10_000.0;

pub(super) struct Grid {
    pub crs: Crs,
    /// The easting's and the northing's column, each with the metres in its unit.
    pub axes: [(usize, f64); 2],
    /// Columns of UTM zones, bands or hemispheres, which must agree with the system.
    zones: Vec<usize>,
    decimal: DecimalMark,
    unproject: Box<dyn Fn([f64; 2]) -> Option<Position>>,
}

/// The columns that are most likely an easting and a northing.
fn axes(columns: &Columns) -> Option<[(usize, f64); 2]> {
    let column = |wanted: Axis| {
        let claims =
            columns
                .all
                .iter()
                .enumerate()
                .filter_map(|(at, column)| match column.heading? {
                    Heading::Grid(axis, metres) if axis == wanted => Some((0, at, metres)),
                    Heading::Coordinate { axis, clarity, .. } if axis == wanted => {
                        Some((if clarity == Clarity::Doubtful { 1 } else { 2 }, at, 1.0))
                    }
                    _ => None,
                });
        claims
            .min_by_key(|&(doubt, ..)| doubt)
            .map(|(_, at, metres)| (at, metres))
    };
    Some([column(Axis::Lon)?, column(Axis::Lat)?])
}

fn is_beyond_degrees(cell: &str) -> bool {
    parse_number(cell, Convention::Stated(DecimalMark::Point))
        .is_ok_and(|number| number.abs() > 360.0)
}

/// Survey feet would pass for metres, three times too far from the origin.
pub(super) fn in_feet(columns: &Columns) -> Option<Diagnostic> {
    let says = |title: &str, wanted: &[&str]| {
        words(title)
            .iter()
            .any(|word| wanted.contains(&word.as_str()))
    };
    let column = columns.all.iter().position(|column| {
        says(&column.title, &["easting", "northing", "x", "y"])
            && says(&column.title, &["ft", "feet", "foot", "ftus"])
    })?;
    Some(
        Diagnostic::new(format!(
            "{} is in feet, and positions in feet are not read",
            columns.label(column)
        ))
        .fix(EXPORT_FROM_QGIS),
    )
}

/// Whether a cell like `58C`, `33 north` or `17` allows a position at `lat` in that UTM `zone`.
fn is_in_zone(cell: &str, zone: Option<u32>, lat: f64) -> bool {
    let number = cell
        .trim_matches(|c: char| !c.is_ascii_digit())
        .parse()
        .ok();
    let letters = cell
        .trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ')
        .to_uppercase();
    let is_on_its_side = match letters.as_bytes() {
        // S is the south, or the band from 32 to 40 degrees north.
        b"S" => lat < 0.0 || (32.0..40.0).contains(&lat),
        b"SOUTH" | [b'C'..=b'M'] => lat <= 0.0,
        b"NORTH" | [b'N'..=b'X'] => lat >= 0.0,
        _ => true,
    };
    is_on_its_side && (number.is_none() || number == zone)
}

/// One refusal for a whole list in metres, in place of two for each row.
pub(super) fn needs_system(columns: &Columns, has_degrees: bool) -> Option<Diagnostic> {
    let [(east, _), (north, _)] = axes(columns)?;
    let is_grid = matches!(columns.all[east].heading, Some(Heading::Grid(..)));
    let is_metres = [east, north]
        .iter()
        .all(|&at| columns.mostly(at, is_beyond_degrees));
    let (east, north) = (columns.label(east), columns.label(north));
    let fault = Diagnostic::new(format!(
        "{east} and {north} are not degrees, and the file does not name their system"
    ));
    let excerpt = columns.body.first().map(Row::excerpt).unwrap_or_default();
    (!has_degrees && (is_grid || is_metres)).then(|| fault.showing(&excerpt).fix(choose_a_system()))
}

impl Grid {
    /// `None` if the system is degrees.
    pub fn find(columns: &Columns, crs: Crs, decimal: Option<DecimalMark>) -> Result<Option<Self>> {
        let Some(unproject) = crs.unprojector() else {
            return Ok(None);
        };
        let axes = axes(columns).ok_or_else(|| {
            Diagnostic::new(format!(
                "no two columns are headed as an easting and a northing in {crs}"
            ))
            .fix("head them x and y")
        })?;
        let cells = || axes.iter().flat_map(|&(at, _)| columns.cells(at));
        if axes[0].1 == 1.0
            && !cells().any(is_beyond_degrees)
            && cells().any(|cell| cell.contains(['.', ',']))
        {
            let fault = Diagnostic::new(format!(
                "the positions look like degrees, not metres in {crs}"
            ));
            return Err(fault
                .fix("take the `crs` away, or if they are kilometres, head them x_km and y_km")
                .into());
        }
        let names_zone = |&column: &usize| {
            words(&columns.all[column].title)
                .iter()
                .any(|word| ["zone", "band", "hemisphere"].contains(&word.as_str()))
        };
        let zones = (0..columns.all.len())
            .filter(|_| crs.utm_zone().is_some())
            .filter(names_zone)
            .collect();
        let decimal = decimal.unwrap_or(
            if cells().any(|it| it.contains('.'))
                || cells().any(|it| it.matches(',').nth(1).is_some())
            {
                DecimalMark::Point
            } else {
                DecimalMark::Comma
            },
        );
        Ok(Some(Self {
            crs,
            axes,
            zones,
            decimal,
            unproject: Box::new(unproject),
        }))
    }

    /// `None` if the row has no position at all.
    pub fn read(&self, row: &Row) -> Option<Result<Position, Diagnostic>> {
        self.axes.iter().find_map(|&(at, _)| row.get(at))?;
        Some(self.position(row))
    }

    fn position(&self, row: &Row) -> Result<Position, Diagnostic> {
        let [east, north] = self.metres(row)?;
        let position = (self.unproject)([east, north]).ok_or_else(|| {
            Diagnostic::new(format!(
                "easting {east} and northing {north} lie outside the area of {}",
                self.crs
            ))
            .fix("check the system, and that the two are not swapped")
        })?;
        let mut zones = self.zones.iter().filter_map(|&at| row.text(at));
        match zones.find(|zone| !is_in_zone(zone, self.crs.utm_zone(), position.lat())) {
        Some(zone) => Err(Diagnostic::new(format!("the zone {} is not that of {}", quoted(zone), self.crs)).fix(
            "name the zone's own `crs`: bands C to M are south. For several zones, list the file once for each, with a `filter` on the zone",
        )),
        None => Ok(position),
    }
    }

    fn metres(&self, row: &Row) -> Result<[f64; 2], Diagnostic> {
        let [east, north] = self.axes.map(|(at, metres)| {
            let missing = || {
                Diagnostic::new("the easting or northing is missing")
                    .fix("fill it in, or delete the row")
            };
            let cell = row.get(at).ok_or_else(missing)?;
            // "583,000" could be either, unless the file's other numbers say.
            let convention = match self.decimal {
                _ if cell.is_number => Convention::Stated(DecimalMark::Point),
                DecimalMark::Comma if metres == 1.0 => Convention::Unknown,
                mark => Convention::Stated(mark),
            };
            Ok::<f64, Diagnostic>(parse_number(&cell.text, convention)? * metres)
        });
        Ok([east?, north?])
    }

    /// A warning for the rows whose figures are so small that they may be kilometres.
    pub fn kilometres(&self, columns: &Columns) -> Vec<Diagnostic> {
        let is_small = |metres: f64| metres.abs() < LARGEST_KILOMETRES;
        // A UTM easting is never small. On a polar grid a site is so only beside the pole, or a false origin.
        let is_doubtful = |[east, north]: [f64; 2]| match self.crs.utm_zone() {
            Some(_) => is_small(east) || is_small(north),
            None => is_small(east) && is_small(north),
        };
        let rows = || {
            columns
                .body
                .iter()
                .filter_map(|row| Some((row, is_doubtful(self.metres(row).ok()?))))
        };
        let applies = self.crs.utm_zone().is_some() || rows().all(|(_, is_doubtful)| is_doubtful);
        let warning = Diagnostic::new(format!(
            "the position is read in metres, but is so small for {} that it may be in kilometres",
            self.crs
        ));
        let warning = warning.fix("check it. Head a column of kilometres x_km or y_km");
        rows()
            .filter(|&(_, is_doubtful)| applies && is_doubtful)
            .map(|(row, _)| columns.table.about(row, warning.clone()))
            .collect()
    }
}
