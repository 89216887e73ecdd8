//! Positions as eastings and northings.

use super::columns::Columns;
use crate::error::{Diagnostic, Result, quoted};
use crate::geodesy::{Crs, Position};
use crate::input::header::{Clarity, Heading};
use crate::input::table::Row;
use crate::input::value::coordinate::Axis;
use crate::input::value::crs::NAME_THE_SYSTEM;
use crate::input::value::number::{Convention, DecimalMark, parse_number};
use crate::input::value::words;

pub(super) struct Grid {
    pub crs: Crs,
    /// The easting's and the northing's column, each with the metres in its unit.
    pub axes: [(usize, f64); 2],
    /// A column of UTM zones, which must agree with the system.
    zone: Option<usize>,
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
    (!has_degrees && (is_grid || is_metres)).then(|| fault.showing(&excerpt).fix(NAME_THE_SYSTEM))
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
        let zone = columns
            .all
            .iter()
            .position(|column| words(&column.title).iter().any(|word| word == "zone"));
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
            zone: zone.filter(|_| crs.utm_zone().is_some()),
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
        let zone = self.zone.and_then(|at| row.text(at)).unwrap_or_default();
        if zone
            .trim_matches(|c: char| !c.is_ascii_digit())
            .parse()
            .is_ok_and(|own| Some(own) != self.crs.utm_zone())
        {
            let fault = Diagnostic::new(format!(
                "the zone {} is not that of {}",
                quoted(zone),
                self.crs
            ));
            return Err(
                fault.fix("list the file once for each zone, each with its own `crs` and a `filter` on the zone")
            );
        }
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
        let (east, north) = (east?, north?);
        (self.unproject)([east, north]).ok_or_else(|| {
            Diagnostic::new(format!(
                "easting {east} and northing {north} lie outside the area of {}",
                self.crs
            ))
            .fix("check the system, and that the two are not swapped")
        })
    }
}
