//! Sheets as an Excel workbook.

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, FormatAlign, Workbook, Worksheet};

use super::{Cell, Made, Sheet};

/// Column widths, in characters.
const NARROWEST: usize = 11;
const WIDEST: usize = 90;
const HEADER_HEIGHT: f64 = 32.0;
const HEADER_FILL: u32 = 0xDD_E6EE;

pub(super) fn write(sheets: &[Sheet], notice: &str) -> Made<Vec<u8>> {
    let mut workbook = Workbook::new();
    // A fixed date, so that the same plan gives the same bytes.
    let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(&DocProperties::new().set_comment(notice).set_creation_datetime(&created));
    for sheet in sheets {
        fill(workbook.add_worksheet().set_name(sheet.name)?, sheet, notice)?;
    }
    Ok(workbook.save_to_buffer()?)
}

fn fill(page: &mut Worksheet, sheet: &Sheet, notice: &str) -> Made<()> {
    let header = Format::new().set_bold().set_text_wrap().set_background_color(HEADER_FILL);
    let figures = ["#,##0", "#,##0.0", "#,##0.00"].map(|pattern| Format::new().set_num_format(pattern));
    for (heading, column) in sheet.headings.iter().zip(0_u16..) {
        let cells = || sheet.rows.iter().filter_map(|row| row.get(usize::from(column)));
        let lengths = cells().map(|cell| if let Cell::Text(text) = cell { text.chars().count() } else { 0 });
        let longest = lengths.max().unwrap_or(0);
        let align = if longest > 0 { FormatAlign::Left } else { FormatAlign::Right };
        page.write_string_with_format(0, column, heading, &header.clone().set_align(align))?;
        page.set_column_width(column, (longest.clamp(NARROWEST, WIDEST) + 2) as f64)?;
        for (cell, row) in cells().zip(1_u32..) {
            match cell {
                Cell::Empty => continue,
                // Always a string, so never a formula.
                Cell::Text(text) => page.write_string(row, column, text)?,
                Cell::Exact(number) => page.write_number(row, column, *number)?,
                Cell::Figure(number, places) => {
                    let format = figures[usize::from(*places).min(2)].clone().set_align(align);
                    page.write_number_with_format(row, column, *number, &format)?
                }
            };
        }
    }
    // Beside the headings it is always in view, and in no one's sums.
    page.write_string_with_format(0, u16::try_from(sheet.headings.len() + 1)?, notice, &Format::new().set_italic())?;
    page.set_row_height(0, HEADER_HEIGHT)?.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?;
    page.set_landscape().set_print_fit_to_pages(1, 0).set_footer(format!("&L{notice}&R&A, page &P"));
    Ok(())
}
