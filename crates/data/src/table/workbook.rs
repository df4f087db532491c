//! One sheet of an xlsx workbook.

use std::fmt::Display;
use std::io::Cursor;
use std::path::Path;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use orthocut_base::{InputError, Result, suggestion};

use super::grid::{Cell, Grid, MAX_COLUMNS, Row};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The sheet that is `wanted`, or else the only visible one with rows of numbers.
pub(super) fn read(file: &Path, bytes: &[u8], wanted: Option<&str>) -> Result<Grid> {
    let unreadable = |error: &dyn Display| {
        let message = format!("it is not a whole xlsx workbook ({error})");
        InputError::new(file, message, "save it as xlsx or CSV")
    };
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(|error| unreadable(&error))?;
    let sheets = workbook.sheets_metadata().to_vec();
    if let Some(wanted) = wanted {
        let names = || sheets.iter().map(|sheet| &sheet.name);
        let name =
            names().find(|name| name.to_lowercase() == wanted.to_lowercase()).ok_or_else(|| {
                let message = format!("there is no sheet `{wanted}`");
                InputError::new(file, message, suggestion(wanted, names()))
            })?;
        return grid(&mut workbook, name).map_err(|error| unreadable(&error));
    }
    let mut tables = Vec::new();
    for sheet in &sheets {
        if sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet {
            let grid = grid(&mut workbook, &sheet.name).map_err(|error| unreadable(&error))?;
            if grid.rows.iter().any(|row| row.number_count() > 1) {
                tables.push((sheet.name.as_str(), grid));
            }
        }
    }
    if tables.len() > 1 {
        let names: Vec<&str> = tables.iter().map(|table| table.0).collect();
        let message = format!("the sheets `{}` all hold numbers", names.join("`, `"));
        let file_name = file.file_name().unwrap_or_default().display();
        let help = format!("name one after the file, as in {file_name}#{}", names[0]);
        return Err(InputError::new(file, message, help));
    }
    Ok(tables.pop().map_or(Grid { rows: Vec::new(), delimiter: None }, |table| table.1))
}

/// Cell by cell, since one stray value in a far corner would make a dense range of gigabytes.
fn grid(workbook: &mut Workbook<'_>, sheet: &str) -> Result<Grid, XlsxError> {
    let mut cells = workbook.worksheet_cells_reader(sheet)?;
    let mut grid = Grid { rows: Vec::new(), delimiter: None };
    while let Some(found) = cells.next_cell()? {
        let (cell, (row, column)) = (cell(found.get_value()), found.get_position());
        let (line, column) = (row as usize + 1, (column as usize).min(MAX_COLUMNS));
        if cell.is_empty() {
            continue;
        }
        if grid.rows.last().is_none_or(|last| last.line != line) {
            grid.rows.push(Row { line, cells: Vec::new() });
        }
        if let Some(Row { cells, .. }) = grid.rows.last_mut() {
            cells.resize(cells.len().max(column + 1), Cell::default());
            cells[column] = cell;
        }
        if grid.is_overfull() {
            break;
        }
    }
    Ok(grid)
}

fn cell(value: &DataRef<'_>) -> Cell {
    match value {
        DataRef::Int(value) => Cell::stored(value),
        DataRef::Float(value) => Cell::stored(value),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            Cell::typed(text)
        }
        DataRef::SharedString(text) => Cell::typed(text),
        DataRef::Bool(flag) => Cell::typed(&flag.to_string()),
        // Excel turns a typed 1.5 into a day in some languages. Its serial number is no measurement.
        DataRef::DateTime(date) => Cell::typed(&format!("{} as a date", date.as_f64())),
        DataRef::Error(error) => Cell::typed(&error.to_string()),
        DataRef::Empty => Cell::default(),
    }
}

/// The rows as lines of text, for excerpts in messages.
pub(super) fn as_text(grid: &Grid) -> String {
    const LAST_ROW_OF_A_SHEET: usize = 1 << 20;
    let (mut text, mut line) = (String::new(), 1);
    for row in grid.rows.iter().filter(|row| row.line <= LAST_ROW_OF_A_SHEET) {
        text.extend(std::iter::repeat_n('\n', row.line.saturating_sub(line)));
        line = line.max(row.line);
        text += &row.cells.iter().map(|cell| &*cell.text).collect::<Vec<&str>>().join(" | ");
    }
    text
}
