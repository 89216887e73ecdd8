//! A sheet as its owner sees it, whichever program saved it: number formats, merged cells and what is hidden.

use std::collections::HashMap;

use crate::error::Result;
use crate::input::limits::{self, exceeded};
use crate::input::table::{Allowance, Cell, Hidden, Look, Table};
use crate::input::value::coordinate::Hemisphere;
use crate::input::value::quantity::unit;
use crate::input::value::words;

/// The first and last row, by their numbers, and the first and last column, from 0.
pub(super) type Merge = [[usize; 2]; 2];

#[derive(Clone, Debug, Default)]
pub(super) struct Style {
    pub is_struck: bool,
    /// Such as `0.000"°S"`.
    pub number_format: String,
}

/// What a sheet's values leave out. Cells go by their row's number and their column.
#[derive(Debug, Default)]
pub(super) struct Layout {
    /// Only the cells whose style changes their meaning.
    pub styles: HashMap<(usize, usize), usize>,
    pub merges: Vec<Merge>,
    pub hidden: Hidden,
}

impl Style {
    pub fn matters(&self) -> bool {
        self.is_struck || [1.0, -1.0].iter().any(|&value| self.shown(value).is_some())
    }

    /// `value` with the hemisphere or unit that its format shows. It keeps every digit.
    fn shown(&self, value: f64) -> Option<String> {
        let sections = sections(&self.number_format);
        let (section, value) = match sections.get(1).filter(|_| value < 0.0) {
            Some(for_negatives) => (
                for_negatives,
                if for_negatives[0].0.contains('-') {
                    value
                } else {
                    -value
                },
            ),
            None => (sections.first()?, value),
        };
        let literals: String = section
            .iter()
            .map(|(literal, _)| format!("{literal} "))
            .collect();
        let mark = meaningful_word(&literals).filter(|mark| value >= 0.0 || unit(mark).is_some());
        // Marks between the digits make 7752.26 read as degrees and minutes.
        let groups: Vec<usize> = section
            .iter()
            .map(|(_, digits)| *digits)
            .filter(|&digits| digits > 0)
            .collect();
        let mut text = value.abs().to_string();
        if groups.len() > 1 && literals.contains(['°', 'º']) {
            let whole = text.find('.').unwrap_or(text.len());
            let width: usize = groups.iter().sum();
            text.insert_str(0, &"0".repeat(width.saturating_sub(whole)));
            let mut cut = whole.max(width);
            for digits in groups[1..].iter().rev() {
                cut -= digits;
                text.insert(cut, ' ');
            }
        } else {
            mark.as_ref()?;
        }
        Some(
            format!(
                "{}{text} {}",
                if value < 0.0 { "-" } else { "" },
                mark.unwrap_or_default()
            )
            .trim()
            .into(),
        )
    }
}

/// The hemisphere or unit among the words that stand beside a number.
pub(super) fn meaningful_word(text: &str) -> Option<String> {
    let words = words(&text.replace(|c: char| c.is_ascii_digit(), " "));
    let is_meaningful = |word: &String| {
        Hemisphere::named(word).is_some() || (word.len() > 1 && unit(word).is_some())
    };
    words.into_iter().find(is_meaningful).map(|word| {
        if word.len() == 1 {
            word.to_uppercase()
        } else {
            word
        }
    })
}

/// Each section of a format, as its pieces of literal text with the count of whole digits after each.
fn sections(format: &str) -> Vec<Vec<(String, usize)>> {
    let (mut sections, mut pieces, mut piece) = (Vec::new(), Vec::new(), (String::new(), 0));
    let (mut letters, mut in_decimals) = (format.chars().take(255).chain([';']), false);
    while let Some(letter) = letters.next() {
        let literal: String = match letter {
            '"' => letters.by_ref().take_while(|&it| it != '"').collect(),
            '\\' => letters.next().into_iter().collect(),
            '[' => letters
                .by_ref()
                .take_while(|&it| it != ']')
                .filter(|_| false)
                .collect(),
            '_' | '*' => letters.next().filter(|_| false).into_iter().collect(),
            '°' | 'º' | '\'' | '-' | 'N' | 'S' | 'W' => letter.into(),
            _ => String::new(),
        };
        in_decimals |= letter == '.';
        piece.1 += usize::from("0#?".contains(letter) && !in_decimals);
        if letter == ';' || (piece.1 > 0 && !literal.is_empty()) {
            pieces.push(std::mem::take(&mut piece));
        }
        piece.0 += &literal;
        if letter == ';' {
            sections.push(std::mem::take(&mut pieces));
            in_decimals = false;
        }
    }
    sections
}

impl Layout {
    pub fn hide_row(&mut self, number: usize) -> Result<()> {
        // Excel's last row. Hiding every unused row is common.
        const MOST: usize = 1 << 20;
        self.hidden.rows.insert(number);
        if self.hidden.rows.len() > MOST {
            Err(exceeded(MOST, "hidden rows").into())
        } else {
            Ok(())
        }
    }

    pub fn apply(
        self,
        styles: &[Style],
        table: &mut Table,
        allowance: &mut Allowance,
    ) -> Result<()> {
        for row in table.rows.iter_mut().filter(|_| !self.styles.is_empty()) {
            for (column, cell) in row.cells.iter_mut().enumerate() {
                let Some(style) = self
                    .styles
                    .get(&(row.number, column))
                    .and_then(|&at| styles.get(at))
                else {
                    continue;
                };
                cell.look.is_struck = style.is_struck;
                if let Some(text) = cell
                    .text
                    .parse()
                    .ok()
                    .filter(|_| cell.is_number)
                    .and_then(|it| style.shown(it))
                {
                    cell.text = text.into();
                }
            }
        }
        table.rows.sort_by_key(|row| row.number);
        self.merges
            .iter()
            .try_for_each(|merge| spread(merge, table, allowance))?;
        table.hidden = Hidden {
            is_sheet: table.hidden.is_sheet,
            ..self.hidden
        };
        Ok(())
    }
}

/// Repeats a merged cell in each row that it reaches. Across a row it stays one cell, so that a title stays a title.
fn spread(
    &[[top, bottom], [left, right]]: &Merge,
    table: &mut Table,
    allowance: &mut Allowance,
) -> Result<()> {
    let first = table.rows.partition_point(|row| row.number < top);
    let value = table
        .rows
        .get(first)
        .filter(|row| row.number == top)
        .and_then(|row| row.get(left))
        .cloned();
    let (Some(value), right) = (value, right.clamp(left, left.max(limits::COLUMNS - 1))) else {
        return Ok(());
    };
    for row in table.rows[first..]
        .iter_mut()
        .take_while(|row| row.number <= bottom)
    {
        row.cells
            .resize(row.cells.len().max(right + 1), Cell::default());
        let look = Look {
            is_merged_down: row.number > top,
            ..value.look
        };
        row.cells[left] = Cell {
            look,
            ..value.clone()
        };
        let covered = Cell {
            look: Look {
                is_merged_across: true,
                ..Look::default()
            },
            ..Cell::default()
        };
        row.cells[left + 1..=right].fill(covered);
        allowance.take_cells(&row.cells[left..=right])?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_format_adds_only_what_changes_the_meaning() {
        for (format, value, expected) in [
            (r#"0.000"°S""#, 77.91234, Some("77.91234 S")),
            (r"0.0\°\W", 150.0, Some("150 W")),
            (r#"0.00"°N";0.00"°S""#, -77.9, Some("77.9 S")),
            (r#"0.00"°N""#, -77.9, None),
            (r#""S "00"° "00.00"'""#, 12.5, Some("00 12.5 S")),
            (r#"#,##0" kg""#, 1400.0, Some("1400 kg")),
            (r#"#,##0.00;[Red]-#,##0.00"#, -5.0, None),
            ("0.00E+00", 5.0, None),
            ("General", 5.0, None),
        ] {
            let style = Style {
                number_format: format.into(),
                is_struck: false,
            };
            assert_eq!(style.shown(value).as_deref(), expected, "{format}");
        }
    }
}
