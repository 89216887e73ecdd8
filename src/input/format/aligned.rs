//! Text whose columns are lined up with spaces.

use std::ops::Range;

use crate::error::Result;
use crate::input::header::is_header;
use crate::input::table::{Allowance, Cell, Row, Source, Table};
use crate::input::value::coordinate::Hemisphere;
use crate::input::value::role::role_named;

/// A header is looked for no further down than this.
const HEADER_LINES: usize = 200;

/// Some words of a line, and the characters that they span.
#[derive(Clone)]
struct Run {
    text: String,
    span: Range<usize>,
}

pub(super) fn read(text: &str) -> Result<Table> {
    let (mut table, mut allowance) = (
        Table::new(Source::Text { separator: ' ' }),
        Allowance::default(),
    );
    let mut header: Option<Vec<Run>> = None;
    for (line, number) in text
        .lines()
        .zip(1..)
        .filter(|(line, _)| !line.trim().is_empty())
    {
        let words = words(line);
        let mut cells = joined(&words);
        if let Some(header) = &header {
            let is_single_spaced = !line.trim().contains("  ");
            if cells.len() != header.len() && is_single_spaced && words.len() == header.len() {
                cells = words;
            } else if cells.len() < header.len() && !is_single_spaced {
                cells = under(header, &cells).unwrap_or(cells);
            }
        } else if number <= HEADER_LINES {
            header = [&cells, &words]
                .into_iter()
                .find(|runs| is_header(&row(number, runs)))
                .cloned();
            cells = header.clone().unwrap_or(cells);
        }
        table.push(row(number, &cells), &mut allowance)?;
    }
    Ok(table)
}

fn row(number: usize, runs: &[Run]) -> Row {
    Row {
        number,
        cells: runs.iter().map(|run| Cell::text(&run.text)).collect(),
    }
}

/// Splits at spaces, but not inside quotes that open a word.
fn words(line: &str) -> Vec<Run> {
    let (mut words, mut is_quoted, mut in_word) = (Vec::<Run>::new(), false, false);
    for (index, c) in line.chars().enumerate() {
        if c.is_whitespace() && !is_quoted {
            in_word = false;
            continue;
        }
        let is_quote = c == '"' && (is_quoted || !in_word);
        is_quoted ^= is_quote;
        if !std::mem::replace(&mut in_word, true) {
            words.push(Run {
                text: String::new(),
                span: index..index,
            });
        }
        if let Some(word) = words.last_mut() {
            word.text.extend((!is_quote).then_some(c));
            word.span.end = index + 1;
        }
    }
    words
}

/// Words one space apart are one cell, unless a decimal number or a role plainly stands alone.
fn joined(words: &[Run]) -> Vec<Run> {
    let is_decimal = |word: &Run| {
        word.text.contains(['.', ',']) && word.text.replace(',', ".").parse::<f64>().is_ok()
    };
    let is_letter = |word: &Run| Hemisphere::named(&word.text).is_some();
    let mut cells: Vec<Run> = Vec::new();
    for (index, word) in words.iter().enumerate() {
        let continues = index
            .checked_sub(1)
            .map(|before| &words[before])
            .is_some_and(|before| {
                let follows_degrees = before.text.trim_end_matches('°').parse::<i32>().is_ok()
                    && !word.text.starts_with('-');
                let is_role = role_named(&word.text).is_some_and(|role| role.word() == word.text);
                let starts_number = is_decimal(word) && !follows_degrees && !is_letter(before);
                word.span.start == before.span.end + 1
                    && !starts_number
                    && !is_role
                    && (!is_decimal(before) || is_letter(word))
            });
        match cells.last_mut().filter(|_| continues) {
            Some(cell) => {
                cell.text.extend([" ", &word.text]);
                cell.span.end = word.span.end;
            }
            None => cells.push(word.clone()),
        }
    }
    cells
}

/// Puts each cell of a row with blanks under the nearest heading. `None` if two claim the same one.
fn under(header: &[Run], cells: &[Run]) -> Option<Vec<Run>> {
    let mut placed = Vec::new();
    for cell in cells {
        let apart = |run: &Run| {
            cell.span.start.max(run.span.start) as i64 - cell.span.end.min(run.span.end) as i64
        };
        let after = header.partition_point(|heading| heading.span.end <= cell.span.start);
        let near = after.saturating_sub(1)..header.len().min(after + 2);
        let column = near
            .min_by_key(|&column| apart(&header[column]))
            .filter(|&column| column >= placed.len())?;
        placed.resize(
            column,
            Run {
                text: String::new(),
                span: 0..0,
            },
        );
        placed.push(cell.clone());
    }
    Some(placed)
}
