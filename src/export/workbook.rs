//! Sheets as an Excel workbook.

use rust_xlsxwriter::{
    DocProperties, ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet,
};

use super::{Cell, Made, Sheet};
use crate::units::grouped;

/// Column widths, in characters.
const NARROWEST: usize = 7;
/// Longer text wraps. A landscape page holds about this many characters at full size.
const PAGE: usize = 150;
const LINE_HEIGHT: f64 = 15.0;
const HEADER_HEIGHT: f64 = 48.0;
/// The workbook opens where a crew writes, and those cells have this colour.
const FIRST_SHOWN: &str = "Days";
const INPUT_FILL: u32 = 0xFF_F4_C2;
const HEADER_FILL: u32 = 0xDD_E6EE;

pub(super) fn write(sheets: &[Sheet], notice: &str) -> Made<Vec<u8>> {
    let mut workbook = Workbook::new();
    // A fixed date, so that the same plan gives the same bytes.
    let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(
        &DocProperties::new()
            .set_comment(notice)
            .set_creation_datetime(&created),
    );
    for sheet in sheets {
        fill(
            workbook
                .add_worksheet()
                .set_name(sheet.name)?
                .set_active(sheet.name == FIRST_SHOWN)
                .set_hidden(sheet.is_hidden),
            sheet,
            notice,
        )?;
    }
    Ok(workbook.save_to_buffer()?)
}

/// Numbers get what they need, and the columns of text share the rest of the page.
fn widths(sheet: &Sheet) -> Vec<usize> {
    let natural = |(column, heading): (usize, &String)| {
        if sheet.hidden.contains(&heading.as_str()) {
            return 0;
        }
        if sheet.to_fill_in.contains(&heading.as_str()) {
            return 2 * NARROWEST;
        }
        let texts = sheet.rows.iter().filter_map(|row| {
            if let Cell::Text(text) = &row[column] {
                Some(text.chars().count())
            } else {
                None
            }
        });
        texts
            .chain(heading.split(' ').map(str::len))
            .fold(NARROWEST, usize::max)
            + 1
    };
    let widths: Vec<usize> = sheet.headings.iter().enumerate().map(natural).collect();
    let fits = |&most: &usize| widths.iter().map(|&width| width.min(most)).sum::<usize>() <= PAGE;
    let most = (2 * NARROWEST..PAGE * 2 / 3)
        .rfind(fits)
        .unwrap_or(2 * NARROWEST);
    widths.into_iter().map(|width| width.min(most)).collect()
}

fn fill(page: &mut Worksheet, sheet: &Sheet, notice: &str) -> Made<()> {
    let header = Format::new()
        .set_bold()
        .set_text_wrap()
        .set_background_color(HEADER_FILL);
    let plain = Format::new()
        .set_align(FormatAlign::Top)
        .set_border_bottom(FormatBorder::Hair);
    let (wrapped, total) = (
        plain.clone().set_text_wrap(),
        Format::new().set_bold().set_border_top(FormatBorder::Thin),
    );
    let (widths, last_row) = (widths(sheet), u32::try_from(sheet.rows.len() + 1)?);
    let mut totals = Vec::new();
    let pattern = |places: u8| ["#,##0", "#,##0.0", "#,##0.00"][usize::from(places).min(2)];
    for ((heading, &width), column) in sheet.headings.iter().zip(&widths).zip(0_u16..) {
        let cells = || {
            sheet
                .rows
                .iter()
                .filter_map(|row| row.get(usize::from(column)))
        };
        let align = if cells().any(|cell| matches!(cell, Cell::Text(_))) {
            FormatAlign::Left
        } else {
            FormatAlign::Right
        };
        let figures = [0, 1, 2].map(|places| {
            plain
                .clone()
                .set_num_format(pattern(places))
                .set_align(align)
        });
        page.write_string_with_format(0, column, heading, &header.clone().set_align(align))?
            .set_column_width(column, width.max(NARROWEST) as f64)?;
        if sheet.hidden.contains(&heading.as_str()) {
            page.set_column_hidden(column)?;
        }
        let blank = match sheet.to_fill_in.contains(&heading.as_str()) {
            true => plain
                .clone()
                .set_background_color(INPUT_FILL)
                .set_border(FormatBorder::Hair),
            false => plain.clone(),
        };
        let (mut sum, mut shown) = (0.0, 0);
        for (cell, row) in cells().zip(1_u32..) {
            let (number, places) = match *cell {
                Cell::Empty => {
                    page.write_blank(row, column, &blank)?;
                    continue;
                }
                // Always a string, so never a formula.
                Cell::Text(ref text) => {
                    page.write_string_with_format(row, column, text, &wrapped)?;
                    continue;
                }
                Cell::Exact(number) => (number, 2),
                Cell::Figure(number, places) => (number, places),
                Cell::Amount(number) => (number, 0),
            };
            page.write_number_with_format(
                row,
                column,
                number,
                &figures[usize::from(places).min(2)],
            )?;
            (sum, shown) = (sum + number, places);
        }
        let is_totalled = sheet.totalled.contains(&usize::from(column)) && !sheet.rows.is_empty();
        if is_totalled && sheet.keeps_totals_apart {
            totals.push(format!("{heading} {}", grouped(sum)));
        } else if is_totalled {
            page.write_string_with_format(last_row, 0, "Total", &total)?;
            page.write_number_with_format(
                last_row,
                column,
                sum,
                &total.clone().set_num_format(pattern(shown)),
            )?;
        }
    }
    // Excel does not fit a row to its wrapped text when it opens a file.
    for (cells, row) in sheet.rows.iter().zip(1_u32..) {
        let lines = |(cell, width): (&Cell, &usize)| {
            if let Cell::Text(text) = cell
                && *width > 0
            {
                text.chars().count().div_ceil(*width)
                    + usize::from(text.chars().count() > 2 * width)
            } else {
                1
            }
        };
        if let Some(lines @ 2..) = cells.iter().zip(&widths).map(lines).max() {
            page.set_row_height(row, LINE_HEIGHT * lines.min(25) as f64)?;
        }
    }
    if sheet.has_filters {
        page.autofilter(0, 0, last_row - 1, u16::try_from(sheet.headings.len() - 1)?)?;
    }
    page.set_print_area(0, 0, last_row, u16::try_from(sheet.headings.len() - 1)?)?
        .set_margins(0.4, 0.4, 0.7, 0.7, 0.3, 0.3);
    // Beside the headings it is always in view, and in no one's sums.
    page.write_string_with_format(
        0,
        u16::try_from(sheet.headings.len() + 1)?,
        notice,
        &Format::new().set_italic(),
    )?;
    if !totals.is_empty() {
        let totals = format!("Total: {}", totals.join("; "));
        page.write_string_with_format(
            0,
            u16::try_from(sheet.headings.len() + 1)?,
            format!("{totals}\n{notice}"),
            &Format::new().set_text_wrap(),
        )?;
        page.set_column_width(u16::try_from(sheet.headings.len() + 1)?, 90)?
            .set_header(format!("&L&B{totals}"));
    }
    page.set_row_height(0, HEADER_HEIGHT)?
        .set_freeze_panes(1, 0)?
        .set_repeat_rows(0, 0)?;
    page.set_landscape()
        .set_print_fit_to_pages(1, 0)
        .set_footer(format!("&L{notice}&R&A, page &P"));
    Ok(())
}
