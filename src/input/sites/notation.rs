//! Positions that can be read, but are unlikely for their own notation or system.

use std::collections::HashSet;

use super::columns::Columns;
use super::place::Place;
use crate::error::{Diagnostic, quoted};
use crate::input::table::Row;
use crate::input::value::coordinate::{WESTMOST_DEGREES, has_sixty};
use crate::input::value::crs::is_near_wgs84;
use crate::input::value::words;
use crate::units::rounded;

/// Sites in this many different whole degrees all have fractions under .60 by chance one time in a hundred.
const TELLING_DEGREES: usize = 9;

pub(super) fn warnings(columns: &Columns, place: &Place) -> Vec<Diagnostic> {
    let mut warnings = other_datums(columns);
    match place {
        Place::Projected(grid) => warnings.extend(grid.kilometres(columns)),
        _ => warnings.extend(
            minutes_as_decimals(columns, place)
                .into_iter()
                .chain(rounded_to_sixty(columns, place))
                .chain(past_the_meridian(columns, place)),
        ),
    }
    warnings
}

fn other_datums(columns: &Columns) -> Vec<Diagnostic> {
    let is_of_positions = |title: &str| {
        let words = words(title);
        words.iter().any(|word| word == "datum")
            && !words.iter().any(|word| {
                word.starts_with("vert") || word.starts_with("elev") || word == "height"
            })
    };
    let mut warnings = Vec::new();
    for column in
        (0..columns.all.len()).filter(|&column| is_of_positions(&columns.all[column].title))
    {
        for row in columns
            .body
            .iter()
            .filter(|row| row.filled().nth(1).is_some())
        {
            // In several languages a "Datum" is a date.
            let is_other = |datum: &&str| {
                datum.starts_with(char::is_alphabetic)
                    && !datum.starts_with("date or time")
                    && !is_near_wgs84(datum)
            };
            if let Some(datum) = row.text(column).filter(is_other) {
                let warning = Diagnostic::new(format!(
                    "the datum is {}, but the position is read as WGS84, which may put it hundreds of metres off",
                    quoted(datum)
                ));
                warnings.push(columns.table.about(
                    row,
                    warning.fix("convert the position to WGS84, in QGIS or on the GPS unit"),
                ));
            }
        }
    }
    warnings
}

fn minutes_as_decimals(columns: &Columns, place: &Place) -> Option<Diagnostic> {
    let Place::Apart(_) = place else { return None };
    let mut degrees = HashSet::new();
    let (mut unpadded, mut padded) = (0, 0);
    for (axis, parts) in place.columns() {
        for cell in columns.cells(parts[0]) {
            let number = cell
                .trim_matches(|c: char| c.is_alphabetic() || c == '°' || c == ' ')
                .replace(',', ".");
            let value = number.parse::<f64>().ok()?.abs();
            let hundredths = (value.fract() * 100.0 + 1e-6).floor();
            // 8 minutes may be written .8, among others with two digits.
            let has_one_digit = number
                .split_once('.')
                .is_some_and(|(_, digits)| digits.len() == 1);
            match (hundredths >= 60.0, has_one_digit) {
                (true, false) => return None,
                (true, true) => {
                    unpadded += 1;
                    continue;
                }
                (false, _) => padded += usize::from(!has_one_digit),
            }
            // Quarters of a degree are a grid's, and tell nothing.
            degrees.extend(((4.0 * value).fract() != 0.0).then_some((axis, value as u32)));
        }
    }
    let warning = Diagnostic::new(
        "no position has a fraction of .60 or more, so the decimals may be minutes, and each site may be up to 24 nmi off",
    );
    (degrees.len() >= TELLING_DEGREES && 4 * unpadded <= padded).then(|| {
        warning.fix("if they are minutes, put a space in the place of each point, like -79 36")
    })
}

fn rounded_to_sixty(columns: &Columns, place: &Place) -> Vec<Diagnostic> {
    let places = place.columns();
    let warning = Diagnostic::new(
        "a position has exactly 60 minutes or seconds, which is read as one more degree or minute",
    );
    let rows = columns.body.iter().filter(|row| {
        places.iter().any(|(_, parts)| {
            has_sixty(
                &parts
                    .iter()
                    .filter_map(|&part| row.text(part))
                    .collect::<Vec<_>>()
                    .join(" "),
            )
        })
    });
    rows.map(|row| {
        columns.table.about(
            row,
            warning.clone().fix("check that it was only rounded up"),
        )
    })
    .collect()
}

fn past_the_meridian(columns: &Columns, place: &Place) -> Vec<Diagnostic> {
    let places = place.columns();
    let warning = |row: &Row| {
        let mut numbers = places
            .iter()
            .filter_map(|(_, parts)| row.text(parts[0])?.replace(',', ".").parse::<f64>().ok());
        let past = numbers.find(|&degrees| degrees < -180.0 && degrees > -WESTMOST_DEGREES)?;
        let warning = Diagnostic::new(format!(
            "the longitude {past} is past 180 degrees west, so it is read as {} east",
            rounded(past + 360.0, 8)
        ));
        Some(columns.table.about(row, warning.fix("check it")))
    };
    columns.body.iter().filter_map(warning).collect()
}
