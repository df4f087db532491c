//! Finding the header, the units and the data among titles and remarks.

use orthocut_model::units;

use super::grid::{MOST_TITLE_ROWS, Row};

pub(super) struct Layout {
    pub header: Row,
    pub units: Option<Row>,
    pub data: Vec<Row>,
}

/// The header is the row with the most names that has numbers below it, or units and then numbers.
pub(super) fn find(mut rows: Vec<Row>) -> Option<Layout> {
    rows.retain(|row| !(is_remark(row) && has_remark_mark(row)));
    let is_data = |row: &Row| row.number_count() > row.text_count().max(1);
    let top = rows.iter().take(MOST_TITLE_ROWS).take_while(|row| !is_data(row)).count();
    let has_units = |index: usize| rows.get(index + 1).is_some_and(is_units);
    let heads_numbers = |&index: &usize| {
        let below = rows.get(index + 1 + usize::from(has_units(index)));
        below.is_some_and(|row| row.number_count() > 0 && !is_units(row))
    };
    let names = |&index: &usize| {
        let is_label = rows[index].filled().any(|cell| cell.text.ends_with(':'));
        if is_label { 0 } else { rows[index].text_count() }
    };
    let best = (0..top).filter(heads_numbers).rev().max_by_key(names);
    // A row of units that fills more cells than the names above it is still not the header.
    let best = best.map(|index| {
        index - usize::from(index > 0 && has_units(index - 1) && names(&(index - 1)) > 1)
    });
    let header = best.or_else(|| (0..top).rev().max_by_key(names)).unwrap_or(0);
    let with_units = has_units(header);

    let mut below = rows.into_iter().skip(header);
    let header = below.next()?;
    let units = if with_units { below.next() } else { None };
    let mut data: Vec<Row> = below.collect();
    while header.width() > 1 && data.last().is_some_and(is_remark) {
        data.pop();
    }
    (!data.is_empty()).then_some(Layout { header, units, data })
}

/// For a file that states its header.
pub(super) fn first_row(mut rows: Vec<Row>) -> Option<Layout> {
    (rows.len() > 1).then(|| Layout { header: rows.remove(0), units: None, data: rows })
}

fn is_remark(row: &Row) -> bool {
    row.width() == 1 && row.number_count() == 0
}

pub(super) fn has_remark_mark(row: &Row) -> bool {
    row.cells.first().is_some_and(|cell| cell.text.starts_with('#'))
}

/// Half of its cells must look like units, since a column may be named `n` or `h`.
fn is_units(row: &Row) -> bool {
    let is_unit = |text: &str| {
        units::is_known(text.trim_start_matches('/')) || text.starts_with(['(', '[', '（'])
    };
    let stated = row.filled().filter(|cell| is_unit(&cell.text)).count();
    // `1/min` reads as a unit, and so would a lone 1.
    row.number_count() == 0 && 2 * stated >= row.filled().count()
}

/// Whether a row is a spreadsheet's sum or mean of the others, and no run.
pub(super) fn is_summary(row: &Row) -> bool {
    const LABELS: [&str; 16] = [
        "total",
        "totals",
        "grand total",
        "sum",
        "mean",
        "average",
        "avg",
        "std",
        "stdev",
        "summe",
        "mittelwert",
        "合计",
        "总计",
        "平均",
        "平均值",
        "均值",
    ];
    let label =
        row.filled().next().map(|cell| cell.text.trim_end_matches([':', '.']).to_lowercase());
    label.is_some_and(|label| LABELS.contains(&label.as_str()))
}
