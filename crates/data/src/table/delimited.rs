//! Text whose cells are separated by commas, semicolons, tabs, bars or blanks.

use super::counters;
use super::grid::{Cell, Grid, MAX_ROWS, MOST_TITLE_ROWS, Row};
use super::statistics::is_numbering;

/// In order of preference. A comma may be a decimal mark, so it comes late.
const DELIMITERS: [u8; 4] = *b"\t;|,";
/// The rows that decide the delimiter.
const SAMPLE: usize = 200;

/// Splits at the delimiter that Excel's `sep=` line names, or else at the one that gives the most numbers.
pub(super) fn split(text: &str) -> Grid {
    let first = text.lines().next().unwrap_or_default().trim_matches(['"', ' ']).as_bytes();
    let declared =
        first.get(..4).filter(|start| start.eq_ignore_ascii_case(b"sep=")).and(first.get(4));
    if let Some(&delimiter) = declared.filter(|byte| byte.is_ascii()) {
        let mut grid = split_at(text, delimiter, usize::MAX);
        grid.rows.retain(|row| row.line > 1);
        return grid;
    }
    let numbers = |delimiter: u8| -> usize {
        let rows = split_at(text, delimiter, SAMPLE).rows;
        // Without a header that it splits too, a comma is only the decimal mark of other columns.
        let has_header = rows.iter().any(|row| row.cells.len() > 1 && row.text_count() > 0);
        let split_rows = rows.iter().filter(|row| row.cells.len() > 1);
        split_rows.map(|row| row.number_count() * (1 + usize::from(has_header))).sum()
    };
    let scores = DELIMITERS.map(|delimiter| (delimiter, numbers(delimiter)));
    let delimiter = match scores.into_iter().rev().max_by_key(|score| score.1) {
        Some((delimiter, score)) if score > 0 && score >= numbers(b' ') => delimiter,
        _ if numbers(b' ') > 0 => b' ',
        _ => DELIMITERS.into_iter().find(|byte| first.contains(byte)).unwrap_or(b','),
    };
    let mut grid = split_at(text, delimiter, usize::MAX);
    split_header_anew(&mut grid, text);
    grid
}

/// Between blanks a name may have blanks of its own, and NumPy writes its header as a remark.
/// Such a line is split in the way that gives a name to each column.
fn split_header_anew(grid: &mut Grid, text: &str) {
    let Some(first) = grid.rows.iter().take(MOST_TITLE_ROWS).position(Row::is_mostly_numbers)
    else {
        return;
    };
    let (columns, is_blank) = (grid.rows[first].cells.len(), grid.delimiter == Some(b' '));
    // R and pandas give their row numbers no name.
    let numbers: Option<Vec<f64>> =
        grid.rows[first..].iter().map(|row| row.cell(0).value()).collect();
    let has_row_numbers = numbers
        .is_some_and(|numbers| numbers.len() > 3 && numbers[0] <= 1.0 && is_numbering(&numbers));
    let has_header =
        grid.rows[..first].iter().any(|row| row.cells.len() == columns && !row.has_remark_mark());
    for row in grid.rows[..first].iter_mut().rev().take(3) {
        let line = text.lines().nth(row.line - 1).unwrap_or_default();
        let is_remark = line.starts_with(['#', '%', '/', '!']);
        if row.cells.len() == columns || !(is_blank || is_remark) || (is_remark && has_header) {
            continue;
        }
        let line = line.trim_start_matches(['#', '%', '/', '!']);
        let line = line.split_once(": ").filter(|_| is_remark).map_or(line, |parts| parts.1);
        let parts = |mark: &str| -> Vec<Cell> {
            line.split(mark).map(Cell::typed).filter(|cell| !cell.is_empty()).collect()
        };
        let mut ways = [parts("  "), joined(parts(" ")), parts(","), parts("\t")].into_iter();
        if let Some(cells) = ways.find(|cells| cells.len() == columns) {
            row.cells = cells;
        } else if has_row_numbers
            && row.cells.len() + 1 == columns
            && !is_remark
            && !counters::WORDS.has(&row.cell(0).text)
        {
            row.cells.insert(0, Cell::default());
        }
    }
}

/// Words between blanks, with `Fc (N)` and `99.3 ± 1.5` as one cell each.
fn joined(words: Vec<Cell>) -> Vec<Cell> {
    let mut cells: Vec<Cell> = Vec::new();
    for word in words {
        let is_unit_of =
            |name: &Cell| word.text.starts_with(['(', '[']) && !name.text.ends_with([')', ']']);
        match cells.last_mut() {
            Some(last)
                if is_unit_of(last) || word.text.starts_with('±') || last.text.ends_with('±') =>
            {
                *last = Cell::typed(&format!("{} {}", last.text, word.text));
            }
            _ => cells.push(word),
        }
    }
    cells
}

fn split_at(text: &str, delimiter: u8, most_rows: usize) -> Grid {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let mut grid = Grid { delimiter: Some(delimiter), ..Grid::default() };
    // Text in memory that is split at an ASCII byte gives no error.
    for record in reader.records().flatten() {
        // The reader's position is where it began to look, before any blank lines.
        let (line, byte) = record
            .position()
            .map_or((1, 0), |position| (position.line() as usize, position.byte() as usize));
        let blank =
            text.as_bytes()[byte.min(text.len())..].iter().take_while(|&&byte| byte == b'\n');
        let fields = record.iter().filter(|field| delimiter != b' ' || !field.is_empty());
        let mut row = Row { line: line + blank.count(), cells: fields.map(cell).collect() };
        if delimiter == b' ' && record.as_slice().contains('±') {
            row.cells = joined(row.cells);
        }
        if !row.filled().all(is_rule) {
            grid.rows.push(row);
        }
        if grid.rows.len() >= most_rows || grid.is_overfull(MAX_ROWS) {
            break;
        }
    }
    let split_rows = || grid.rows.iter().filter(|row| row.cells.len() > 1);
    if delimiter == b'|' && split_rows().all(|row| row.cells[0].is_empty()) {
        // The left border of a Markdown table is no column.
        let bordered = grid.rows.iter_mut().filter(|row| row.cells.len() > 1);
        bordered.for_each(|row| drop(row.cells.remove(0)));
    }
    for cell in grid.rows.iter_mut().flat_map(|row| &mut row.cells).filter(|_| delimiter == b'|') {
        // Bold in Markdown.
        if let Some(text) = cell.text.strip_prefix("**").and_then(|text| text.strip_suffix("**")) {
            *cell = Cell::typed(text);
        }
    }
    grid
}

/// A part of a line that is drawn with dashes, as below a Markdown header.
fn is_rule(cell: &Cell) -> bool {
    cell.text.len() > 1 && cell.text.chars().all(|letter| "-=:+_ ".contains(letter))
}

/// After a blank, as in `a, "b"`, the reader leaves the quotes on.
fn cell(field: &str) -> Cell {
    let unquoted = field.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    Cell::typed(unquoted.unwrap_or(field))
}
