//! Factors and responses as a table, for the result files and the report.

use orthocut_base::Result;
use orthocut_data::{Cells, ResultTable};
use orthocut_stats::{Column, Level};

use super::folder::{CSV_FILE, OutputFolder, PARQUET_FILE};

/// One row if there is no column, as a campaign without factors has.
pub(crate) fn table(factors: &[Column<Level>], responses: &[Column<Option<f64>>]) -> ResultTable {
    let of_factor = |column: &Column<Level>| {
        let labels: Option<Vec<String>> =
            column.values.iter().map(|value| value.label().map(String::from)).collect();
        (
            column.name.clone(),
            labels.map_or_else(
                || Cells::Numbers(column.values.iter().map(Level::number).collect()),
                Cells::Texts,
            ),
        )
    };
    let of_response =
        |column: &Column<Option<f64>>| (column.name.clone(), Cells::Numbers(column.values.clone()));
    let columns: Vec<(String, Cells)> =
        factors.iter().map(of_factor).chain(responses.iter().map(of_response)).collect();
    let rows = factors
        .iter()
        .map(|column| column.values.len())
        .chain(responses.iter().map(|column| column.values.len()))
        .next();
    ResultTable {
        numbered: columns.iter().all(|column| column.0 != "run"),
        columns,
        rows: rows.unwrap_or(1),
    }
}

pub(crate) fn write(results: &ResultTable, output: &OutputFolder) -> Result<()> {
    results.write_csv(&output.path().join(CSV_FILE))?;
    orthocut_parquet::write_table(results, &output.path().join(PARQUET_FILE))
}

/// The note on factors that do not vary, if there are any.
pub(crate) fn constant_factors(names: &[String]) -> Option<String> {
    (!names.is_empty()).then(|| {
        format!("These factors are constant, so the formulas leave them out: {}.", names.join(", "))
    })
}
