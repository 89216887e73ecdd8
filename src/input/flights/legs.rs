//! A log with a row for each leg, under From and To, as a pilot's journey log has it.

use crate::input::table::{Cell, Row, Table};
use crate::input::value::words;
use crate::model::name_key;

/// The same table with a row for each flight, under Calls. A flight ends where it began, or where the next leg does not go on.
pub(super) fn as_flights(table: &Table) -> Option<Table> {
    let (header, rows) = table.rows.split_first()?;
    let titles: Vec<String> = header
        .cells
        .iter()
        .map(|cell| words(&cell.text).join(" "))
        .collect();
    let [from, to] = [
        titles.iter().position(|title| title == "from")?,
        titles.iter().position(|title| title == "to")?,
    ];
    let place = |row: &Row, column| name_key(row.text(column).unwrap_or_default());
    let shared: Vec<usize> = (0..titles.len())
        .filter(|&column| {
            ["aircraft", "plane", "date", "flown", "status"].contains(&&*titles[column])
        })
        .collect();

    let mut flights: Vec<Vec<&Row>> = Vec::new();
    for row in rows {
        match flights
            .last_mut()
            .map(|legs| (legs[0], legs[legs.len() - 1], legs))
        {
            Some((first, last, legs))
                if place(last, to) == place(row, from)
                    && place(last, to) != place(first, from)
                    && shared
                        .iter()
                        .all(|&column| first.text(column) == row.text(column)) =>
            {
                legs.push(row)
            }
            _ => flights.push(vec![row]),
        }
    }
    let cell = |legs: &[&Row], column: usize| {
        let texts = legs.iter().map(|leg| leg.text(column));
        let numbers: Option<Vec<f64>> = texts
            .clone()
            .flatten()
            .map(|text| text.parse().ok())
            .collect();
        match numbers {
            _ if column == to => Cell::default(),
            _ if column == from => Cell::text(
                &texts
                    .chain([legs[legs.len() - 1].text(to)])
                    .flatten()
                    .collect::<Vec<_>>()
                    .join(" > "),
            ),
            _ if shared.contains(&column) || texts.clone().flatten().count() == 0 => {
                legs[0].cells.get(column).cloned().unwrap_or_default()
            }
            _ if titles[column].contains("draw") || titles[column].contains("taken") => Cell::text(
                &texts
                    .map(|text| text.unwrap_or("0"))
                    .collect::<Vec<_>>()
                    .join("; "),
            ),
            Some(numbers) => Cell::number(numbers.iter().sum::<f64>()),
            None => Cell::text(&texts.flatten().collect::<Vec<_>>().join(" and ")),
        }
    };
    let mut header = header.clone();
    header.cells[from] = Cell::text("Calls");
    let rows = flights.iter().map(|legs| Row {
        number: legs[0].number,
        cells: (0..titles.len()).map(|column| cell(legs, column)).collect(),
    });
    Some(Table {
        rows: std::iter::once(header).chain(rows).collect(),
        ..table.clone()
    })
}
