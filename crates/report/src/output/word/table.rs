//! Tables with three rules, as journals set them.

use docx_rs::{
    AlignmentType, LineSpacing, LineSpacingType, Paragraph, TableBorder, TableBorderPosition,
    TableCell, TableCellBorder, TableCellBorderPosition, TableCellBorders, TableCellMargins,
    TableLayoutType, TableRow, WidthType,
};

use super::{TEXT_WIDTH, TWIPS, Writer, paragraph};
use crate::document::{Cell, Table};
use crate::draw::width_of;
use crate::rich::Text;

/// On each side of a cell, in twips.
const PADDING: usize = 70;
/// A table of so many rows stays on one page.
const MOST_ROWS_KEPT: usize = 30;
/// Words are broken into lines of about this width, rather than split their table.
const WRAPPED_WIDTH: usize = 1700;

/// The least width of a column, and the width at which no cell of its body needs a second line.
#[derive(Clone, Copy)]
struct Width {
    least: usize,
    whole: usize,
}

impl Writer<'_> {
    /// A table that is too wide for the page is split into several.
    pub(super) fn table(&mut self, table: &Table) {
        let (rows, more) = table.shown();
        if !table.caption.is_empty() {
            let caption = self.caption("Table", &table.caption);
            self.add(caption.keep_next(true));
        }
        table
            .caution
            .iter()
            .for_each(|caution| self.add(paragraph("Warning", caution).keep_next(true)));
        let notes: Vec<&Text> = more.iter().chain(&table.notes).collect();
        let widths = widths(rows);
        let parts = parts(&widths, table.keys);
        for (place, columns) in parts.iter().enumerate() {
            if place > 0 {
                self.add(paragraph("Caption", &"Continued.".into()).keep_next(true));
            }
            self.add_table(part(
                table,
                columns,
                &widths,
                place + 1 == parts.len() && !notes.is_empty(),
            ));
        }
        notes.iter().for_each(|note| self.add(paragraph("Remark", note)));
        self.add(gap());
    }
}

/// Word would join two tables that follow each other.
pub(super) fn gap() -> Paragraph {
    Paragraph::new().line_spacing(LineSpacing::new().line_rule(LineSpacingType::Exact).line(100))
}

pub(super) fn fixed(table: docx_rs::Table, widths: Vec<usize>) -> docx_rs::Table {
    let margins = TableCellMargins::new().margin(0, PADDING, 0, PADDING);
    table
        .width(widths.iter().sum(), WidthType::Dxa)
        .set_grid(widths)
        .layout(TableLayoutType::Fixed)
        .margins(margins)
}

fn widths(rows: &[Vec<Cell>]) -> Vec<Width> {
    let twips = |text: &Text| (width_of(text) * TWIPS) as usize + 2 * PADDING;
    let Some((header, body)) = rows.split_first() else { return Vec::new() };
    let of_column = |(column, head): (usize, &Cell)| {
        let letters = Vec::from_iter(head.text.letters());
        let longest_word = letters
            .split(|letter| letter.0 == ' ')
            .map(|word| twips(&Text::of_letters(word)))
            .max();
        let own = body.iter().filter(|row| column + 1 < row.len() || row.len() == header.len());
        let whole = own.map(|row| twips(&row[column].text)).chain(longest_word).max().unwrap_or(0);
        Width { least: whole.min(WRAPPED_WIDTH), whole }
    };
    header.iter().enumerate().map(of_column).collect()
}

/// The columns of each part. Each has the first `keys` columns, or only the first if those would fill the page.
fn parts(widths: &[Width], keys: usize) -> Vec<Vec<usize>> {
    let least =
        |columns: &[usize]| columns.iter().map(|&column| widths[column].least).sum::<usize>();
    let all = Vec::from_iter(0..widths.len());
    let keys =
        Some(keys.min(all.len())).filter(|&keys| 2 * least(&all[..keys]) < TEXT_WIDTH).unwrap_or(1);
    let (keys, rest) = all.split_at(keys);
    let split =
        |size: usize| Vec::from_iter(rest.chunks(size).map(|columns| [keys, columns].concat()));
    let mut splits = (1..=rest.len()).map(|count| split(rest.len().div_ceil(count)));
    let fitting = splits.find(|parts| parts.iter().all(|columns| least(columns) <= TEXT_WIDTH));
    fitting.unwrap_or_else(|| Vec::from_iter((!all.is_empty()).then(|| all.clone())))
}

fn part(table: &Table, columns: &[usize], all: &[Width], has_notes: bool) -> docx_rs::Table {
    let sum =
        |width: fn(Width) -> usize| columns.iter().map(|&column| width(all[column])).sum::<usize>();
    let (least, whole) = (sum(|width| width.least), sum(|width| width.whole));
    let spare = TEXT_WIDTH.saturating_sub(least);
    let width = |&column: &usize| match all[column] {
        own if whole <= TEXT_WIDTH => own.whole + (TEXT_WIDTH - whole) / columns.len(),
        own => own.least + spare * (own.whole - own.least) / (whole - least).max(1),
    };
    let (widths, rows): (Vec<usize>, _) = (columns.iter().map(width).collect(), table.shown().0);
    let is_numeric: Vec<bool> = columns.iter().map(|&column| table.is_numeric(column)).collect();
    let row = |(place, cells): (usize, &Vec<Cell>)| {
        let is_kept = if place + 1 == rows.len() {
            has_notes
        } else {
            place == 0 || rows.len() <= MOST_ROWS_KEPT
        };
        let is_short = cells.len() < all.len();
        let cell = |(at, cell): (usize, &Cell)| {
            let span = if is_short && at + 1 == cells.len() { columns.len() - at } else { 1 };
            let side = if is_numeric[at] && !is_short {
                AlignmentType::Right
            } else {
                AlignmentType::Left
            };
            let text = if cell.text.is_empty() { &"–".into() } else { &cell.text };
            let rule =
                (place == 0).then(|| TableCellBorder::new(TableCellBorderPosition::Bottom).size(4));
            TableCell::new()
                .add_paragraph(paragraph("TableText", text).align(side).keep_next(is_kept))
                .width(widths[at..at + span].iter().sum(), WidthType::Dxa)
                .grid_span(span)
                .set_borders(
                    rule.into_iter().fold(TableCellBorders::with_empty(), TableCellBorders::set),
                )
        };
        let own: Vec<&Cell> = if is_short {
            cells.iter().collect()
        } else {
            columns.iter().map(|&column| &cells[column]).collect()
        };
        TableRow::new(own.into_iter().enumerate().map(cell).collect()).cant_split()
    };
    let bare = docx_rs::Table::without_borders(rows.iter().enumerate().map(row).collect());
    let rules = [TableBorderPosition::Top, TableBorderPosition::Bottom]
        .map(|side| TableBorder::new(side).size(8));
    fixed(rules.into_iter().fold(bare, docx_rs::Table::set_border), widths)
}
