//! What `calamine` does not report of an Excel 97 workbook, from the records of Microsoft's MS-XLS specification.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use super::sheet::{Layout, Style};
use crate::input::limits;

const FONT: usize = 0x31;
const FORMAT: usize = 0x41E;
const CELL_STYLE: usize = 0xE0;
const SHEET: usize = 0x85;
const END: usize = 0x0A;
const ROW: usize = 0x208;
const COLUMNS: usize = 0x7D;
const MERGES: usize = 0xE5;
const NUMBERS: usize = 0xBD;
/// Number, RK, LabelSst, Label and Formula: each starts with its row, column and style.
const CELLS: [usize; 5] = [0x203, 0x27E, 0xFD, 0x204, 0x06];

fn word(bytes: &[u8], at: usize) -> usize {
    bytes
        .get(at..)
        .and_then(<[u8]>::first_chunk)
        .map_or(0, |pair| u16::from_le_bytes(*pair).into())
}

/// Each record's type and content, up to the end of the sheet.
fn records(mut rest: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, (content, after)) = (
            word(rest, 0),
            rest.get(4..)?.split_at_checked(word(rest, 2))?,
        );
        rest = after;
        (kind != END).then_some((kind, content))
    })
}

fn format_text(record: &[u8]) -> String {
    let letters = record.get(5..).unwrap_or_default();
    match record.get(4).is_some_and(|flags| flags & 1 == 1) {
        true => String::from_utf16_lossy(
            &letters
                .chunks(2)
                .take(255)
                .map(|it| word(it, 0) as u16)
                .collect::<Vec<_>>(),
        ),
        false => letters
            .iter()
            .take(255)
            .map(|&byte| char::from(byte))
            .collect(),
    }
}

/// The styles, and each sheet's layout in order. `None` for a workbook from before Excel 97.
pub(super) fn read(bytes: &[u8]) -> Option<(Vec<Style>, Vec<Layout>)> {
    let mut stream = Vec::new();
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    file.open_stream("Workbook")
        .ok()?
        .take(limits::FILE_BYTES)
        .read_to_end(&mut stream)
        .ok()?;
    let (mut struck_fonts, mut formats, mut styles, mut starts) =
        (Vec::new(), HashMap::new(), Vec::new(), Vec::new());
    for (kind, record) in records(&stream) {
        match kind {
            FONT => struck_fonts.push(word(record, 2) & 8 != 0),
            FORMAT => _ = formats.insert(word(record, 0), format_text(record)),
            CELL_STYLE if styles.len() < limits::STYLES => {
                // There is no font 4.
                let font = word(record, 0) - usize::from(word(record, 0) > 4);
                let number_format = formats.get(&word(record, 2)).cloned().unwrap_or_default();
                styles.push(Style {
                    is_struck: struck_fonts.get(font) == Some(&true),
                    number_format,
                });
            }
            SHEET => starts.push(word(record, 0) | (word(record, 2) << 16)),
            _ => {}
        }
    }
    let matters: Vec<bool> = styles.iter().map(Style::matters).collect();
    // Each sheet ends where the next starts, so no record is read twice.
    let mut bounds = [&starts[..], &[stream.len()]].concat();
    bounds.sort_unstable();
    let sheet = |&start: &usize| {
        let at = bounds.partition_point(|&bound| bound < start);
        layout(
            bounds
                .get(at + 1)
                .and_then(|&end| stream.get(start..end))
                .unwrap_or_default(),
            &matters,
        )
    };
    Some((styles, starts.iter().map(sheet).collect()))
}

fn layout(sheet: &[u8], matters: &[bool]) -> Layout {
    let mut layout = Layout::default();
    for (kind, record) in records(sheet) {
        let (row, column) = (word(record, 0) + 1, word(record, 2));
        let mut note = |column: usize, style: usize| {
            layout
                .styles
                .extend((matters.get(style) == Some(&true)).then_some(((row, column), style)));
        };
        match kind {
            _ if CELLS.contains(&kind) => note(column, word(record, 4)),
            NUMBERS => (0..record.len().saturating_sub(6) / 6)
                .for_each(|at| note(column + at, word(record, 4 + 6 * at))),
            ROW if word(record, 12) & 0x20 != 0 => _ = layout.hidden.rows.insert(row),
            COLUMNS if word(record, 8) & 1 != 0 => layout
                .hidden
                .columns
                .extend(row - 1..=column.min(limits::COLUMNS)),
            MERGES => {
                layout
                    .merges
                    .extend(
                        record
                            .get(2..)
                            .unwrap_or_default()
                            .chunks_exact(8)
                            .map(|range| {
                                [
                                    [word(range, 0) + 1, word(range, 2) + 1],
                                    [word(range, 4), word(range, 6)],
                                ]
                            }),
                    )
            }
            _ => {}
        }
    }
    layout
}
