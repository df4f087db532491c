//! A document's tables as a workbook. Numbers have all their digits, and no cell is a formula.

use indexmap::IndexMap;
use rust_xlsxwriter::{
    DocProperties, ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError,
};

use crate::document::{Block, Cell, Document, Medium, Table};
use crate::rich::Text;
use crate::tables::RESULTS;

/// Excel's limits.
const MOST_LETTERS: usize = 32_000;
const MOST_IN_SHEET_NAME: usize = 31;
/// Of a column, in letters.
const WIDTHS: [usize; 2] = [10, 60];

pub(super) fn bytes(document: &Document) -> Result<Vec<u8>, XlsxError> {
    let (mut sheets, mut warnings) = (IndexMap::<&str, Vec<&Table>>::new(), Vec::new());
    for block in document.walk(Some(Medium::Office)) {
        match block {
            Block::Table(table) => sheets.entry(&table.sheet).or_default().push(table),
            Block::Warnings(all) => {
                warnings.extend(all.iter().map(|warning| vec![Cell::from(warning)]))
            }
            _ => {}
        }
    }
    let warnings = Table::new("Warnings", ["Warning"], warnings);
    if warnings.rows.len() > 1 {
        sheets.shift_insert(sheets.len().min(1), &warnings.sheet, vec![&warnings]);
    }
    let mut workbook = Workbook::new();
    // With no time of this machine, equal results give equal files.
    let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(
        &DocProperties::new().set_author("orthocut").set_creation_datetime(&created),
    );
    for (name, tables) in sheets {
        let sheet = workbook.add_worksheet();
        sheet.set_name(String::from_iter(name.chars().take(MOST_IN_SHEET_NAME)))?;
        write_sheet(sheet, &tables)?;
    }
    workbook.save_to_buffer()
}

/// The results start with their header, so that `fit` and other programs can read them.
fn write_sheet(sheet: &mut Worksheet, tables: &[&Table]) -> Result<(), XlsxError> {
    let (mut row, mut widths) = (0, Vec::new());
    let (plain, bold) = (Format::new(), Format::new().set_bold());
    let write_line = |sheet: &mut Worksheet, row: &mut u32, text: &Text, format: &Format| {
        *row += 1;
        sheet.write_string_with_format(*row - 1, 0, words(text), format).map(drop)
    };
    for table in tables {
        if !table.caption.is_empty() && table.sheet != RESULTS {
            write_line(sheet, &mut row, &table.caption, &bold)?;
        }
        table.caution.iter().try_for_each(|caution| {
            write_line(sheet, &mut row, caution, &bold.clone().set_font_color("#A34700"))
        })?;
        let columns = table.rows.first().map_or(0, Vec::len);
        let aligned = |column: usize| {
            Format::new().set_align(if table.is_numeric(column) {
                FormatAlign::Right
            } else {
                FormatAlign::Left
            })
        };
        let aligned: Vec<Format> = (0..columns).map(aligned).collect();
        widths.resize(widths.len().max(columns), WIDTHS[0]);
        for (place, cells) in table.rows.iter().enumerate() {
            for (column, cell) in cells.iter().enumerate().filter(|(_, cell)| !cell.text.is_empty())
            {
                let (text, is_whole) = (words(&cell.text), cells.len() == columns);
                if is_whole {
                    widths[column] = widths[column].max(text.chars().count() + 2).min(WIDTHS[1]);
                }
                let at = column as u16;
                match cell.value {
                    Some(value) => sheet.write_number_with_format(
                        row,
                        at,
                        value,
                        &Format::new().set_num_format(digits_of(&text, value)),
                    ),
                    None if place == 0 => sheet.write_string_with_format(
                        row,
                        at,
                        text,
                        &aligned[column].clone().set_bold().set_border_bottom(FormatBorder::Thin),
                    ),
                    None => sheet.write_string_with_format(
                        row,
                        at,
                        text,
                        if is_whole { &aligned[column] } else { &plain },
                    ),
                }?;
            }
            row += 1;
        }
        table.notes.iter().try_for_each(|note| write_line(sheet, &mut row, note, &plain))?;
        row += 1;
    }
    (0..)
        .zip(widths)
        .try_for_each(|(column, width)| sheet.set_column_width(column, width as f64).map(drop))
}

fn words(text: &Text) -> String {
    text.plain().chars().take(MOST_LETTERS).collect()
}

/// The number format that shows as many digits as the report does.
fn digits_of(shown: &str, value: f64) -> String {
    match shown.split_once('.') {
        _ if shown.contains(['e', '<']) && value != 0.0 => "0.00E+00".into(),
        Some((_, decimals)) => format!("0.{}", "0".repeat(decimals.len())),
        None => "0".into(),
    }
}
