//! Results to standard output, and warnings to standard error. Styles are dropped off a terminal.

use std::io::{self, Write};
use std::path::PathBuf;

use anstyle::{AnsiColor, Style};
use comfy_table::{
    CellAlignment, ColumnConstraint, ContentArrangement, LineStyle, TableStyle, Width,
};

use crate::error::{Diagnostic, Error, Result};
use crate::export::{Card, Table};

const BOLD: Style = Style::new().bold();
const WARNING: Style = AnsiColor::Yellow.on_default().bold();
const ERROR: Style = AnsiColor::Red.on_default().bold();
/// The width of a table that goes to a file or a pipe.
const PLAIN_WIDTH: u16 = 120;
/// More written files than this are counted, not named.
const MOST_NAMED: usize = 12;

pub(super) fn complain(error: &Error) {
    say_labelled(&error.to_string(), "error:", ERROR);
}

pub(super) fn warn(warnings: &[Diagnostic]) {
    warnings
        .iter()
        .for_each(|warning| say_labelled(&format!("warning: {warning}"), "warning:", WARNING));
}

/// A remark that is not part of the result.
pub(super) fn say(text: &str) {
    // There is nowhere left to report a failure to.
    _ = writeln!(anstream::stderr(), "{text}");
}

fn say_labelled(text: &str, label: &str, style: Style) {
    for line in text.lines() {
        say(&line
            .strip_prefix(label)
            .map_or(line.into(), |rest| format!("{style}{label}{style:#}{rest}")));
    }
}

pub(super) fn print_bytes(bytes: &[u8]) -> Result<()> {
    print_to(io::stdout().lock(), bytes)
}

/// The cards, a closing line, and the names of the files that were written.
pub(super) fn print_result(
    cards: &[Card],
    closing: &str,
    files: &[(PathBuf, Vec<u8>)],
) -> Result<()> {
    let mut ending: Vec<String> = (!closing.is_empty())
        .then(|| closing.into())
        .into_iter()
        .collect();
    ending.extend(
        files
            .iter()
            .take(MOST_NAMED)
            .map(|(path, _)| format!("Wrote {BOLD}{}{BOLD:#}", path.display())),
    );
    ending.extend(
        (files.len() > MOST_NAMED).then(|| format!("and {} more", files.len() - MOST_NAMED)),
    );
    let blocks: Vec<String> = cards
        .iter()
        .flat_map(blocks)
        .chain([ending.join("\n")])
        .filter(|it| !it.is_empty())
        .collect();
    print_to(
        anstream::stdout().lock(),
        (blocks.join("\n\n") + "\n").as_bytes(),
    )
}

fn print_to(mut out: impl Write, bytes: &[u8]) -> Result<()> {
    match out.write_all(bytes).and_then(|()| out.flush()) {
        // A reader such as `head` has seen all that it wants.
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Diagnostic::new(format!("the result cannot be printed: {}", cause.kind())).into())
        }
        _ => Ok(()),
    }
}

/// The warnings head it, as they do every other output. The totals come after the tables, where they stay on the screen.
fn blocks(card: &Card) -> Vec<String> {
    let width = card
        .facts
        .iter()
        .map(|fact| fact.name.chars().count())
        .max()
        .unwrap_or(0);
    let facts: Vec<String> = card
        .facts
        .iter()
        .map(|fact| format!("{:width$}  {}", fact.name, fact.value))
        .collect();
    let warnings: Vec<String> = card
        .warnings
        .iter()
        .map(|warning| format!("{WARNING}{warning}{WARNING:#}"))
        .collect();
    let heading = format!("{BOLD}{}{BOLD:#}\n{}", card.title, card.subtitle);
    [heading, warnings.join("\n")]
        .into_iter()
        .chain(card.tables.iter().map(grid))
        .chain([facts.join("\n"), card.notes.join("\n")])
        .collect()
}

fn grid(table: &Table) -> String {
    let width =
        terminal_size::terminal_size_of(io::stdout()).map_or(PLAIN_WIDTH, |(width, _)| width.0);
    let mut grid = comfy_table::Table::new();
    grid.load_style(TableStyle::new().header_separator(LineStyle::none().fill('-').junction('-')))
        .set_content_arrangement(ContentArrangement::Dynamic)
        .set_width(width)
        .set_header(table.columns.iter().map(|column| &column.heading))
        .add_rows(&table.rows);
    for (index, (drawn, column)) in grid.column_iter_mut().zip(&table.columns).enumerate() {
        if column.is_number {
            // A heading may wrap between its words, but a figure never does.
            let pieces = column.heading.split(' ').chain(
                table
                    .rows
                    .iter()
                    .filter_map(|row| Some(row.get(index)?.as_str())),
            );
            let longest = pieces.map(|piece| piece.chars().count()).max().unwrap_or(0);
            let padded = u16::try_from(longest)
                .unwrap_or(u16::MAX)
                .saturating_add(drawn.padding_width());
            drawn
                .set_constraint(ColumnConstraint::LowerBoundary(Width::Fixed(padded)))
                .set_cell_alignment(CellAlignment::Right);
        }
    }
    let title = if table.title.is_empty() {
        String::new()
    } else {
        format!("{BOLD}{}{BOLD:#}\n", table.title)
    };
    title + &grid.trim_fmt()
}
