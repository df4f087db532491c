//! Rows of numbers, with or without lines of text above them.

use orthocut_base::Result;

use super::bulk::{self, QuickReader};
use super::columns::{Columns, check_rate, torn};
use super::dialect::{Dialect, split, width};
use super::dynoware::{SplitDecimals, announced_samples};
use super::header::{Header, unit_in_titles};
use super::lines::{Lines, Origin, Text};
use super::plain_row::{Clock, PlainRow};
use super::row::{LineError, RowReader};
use super::{Series, SeriesOptions};
use crate::MAX_COLUMNS;
use crate::heading::Heading;

/// The most lines of text above a table.
const MOST_TITLE_LINES: usize = 1000;

pub(super) fn read(mut lines: Lines<'_>, options: SeriesOptions) -> Result<Series> {
    let (origin, dialect, estimate) = (lines.origin, Dialect::of(lines.sample()), lines.estimate);
    let wanted = options.table.unwrap_or(1);
    // The text since the last row, and the number of tables that have begun.
    let (mut above, mut tables) = (Vec::new(), 0);
    let mut reading: Option<Reading> = None;
    let mut streak = 0;
    while let Some(line) = lines.next()? {
        if let Some(reading) = reading.as_mut().filter(|_| above.is_empty())
            && line.is_ended
            && reading.row.read(line.bytes).is_some()
        {
            reading
                .keep()
                .map_err(|(message, help)| origin.error_at(&line.decoded(), message, help))?;
            streak += 1;
            if streak == bulk::STREAK {
                bulk::read(&mut lines, &reading.row, &mut reading.columns)?;
                streak = 0;
            }
            continue;
        }
        streak = 0;
        let text = line.decoded();
        let cells = split(&text.text, dialect.delimiter);
        let in_table = tables > 0 && above.is_empty();
        if width(&cells) == 0 || in_table && cells[0].starts_with("# ") {
            continue;
        }
        if if in_table { dialect.ends_table(&cells) } else { !dialect.starts_table(&cells) } {
            if above.len() == MOST_TITLE_LINES {
                let message =
                    format!("none of the {MOST_TITLE_LINES} lines from here is a row of numbers");
                let help = "give each sample a line of numbers";
                return Err(origin.error_at(&above[0], message, help));
            }
            above.push(text);
            continue;
        }
        if !in_table {
            tables += 1;
            if tables > wanted && options.table.is_some() {
                above.clear();
                break;
            } else if tables > wanted {
                return Err(origin.error_at(
                    &above[0],
                    "this is no row of numbers, and more rows follow it",
                    "correct or delete it; if another table begins here, choose one with `table`",
                ));
            } else if tables == wanted {
                reading = Some(Reading::begin(origin, &above, &text, &dialect, options, estimate)?);
            }
            above.clear();
        }
        let Some(reading) = &mut reading else { continue };
        match reading.row.read_carefully(&text, line.is_ended).and_then(|()| reading.keep()) {
            Ok(()) => {}
            Err(_) if !line.is_ended => reading.columns.warnings.push(torn(line.number)),
            Err((message, help)) => return Err(origin.error_at(&text, message, help)),
        }
    }
    let Some(reading) = reading else {
        return Err(match tables {
            0 => origin.error("it has no rows of numbers", "give each sample a line of numbers"),
            _ => origin.error(
                format!("there is no table {wanted}"),
                format!("give `table` from 1 to {tables}"),
            ),
        });
    };
    reading.finish(origin, above.first(), options)
}

/// The table that is being read.
struct Reading {
    row: PlainRow,
    columns: Columns,
    announced: Option<usize>,
}

impl Reading {
    fn begin(
        origin: Origin<'_>,
        above: &[Text],
        first: &Text,
        dialect: &Dialect,
        options: SeriesOptions,
        rows: usize,
    ) -> Result<Self> {
        let filled = width(&split(&first.text, dialect.delimiter));
        if filled > 2 * MAX_COLUMNS {
            let message = format!("there are more than {MAX_COLUMNS} channels");
            let help = "give each sample a line and each channel a column";
            return Err(origin.error_at(first, message, help));
        }
        let mut warnings = Vec::new();
        let (line, headings, time) = match Header::find(origin, above, dialect, filled)? {
            Some(header) => {
                let time = header.time_column(origin, dialect)?;
                (header.line, header.headings, time)
            }
            None if dialect.may_have_split_decimals && dialect.has_leading_zeros => {
                let message =
                    "the comma seems to be both delimiter and decimal mark, and there is no header";
                return Err(origin.error_at(first, message, "name the columns in a first row"));
            }
            None => {
                let name = |column: usize| Heading {
                    name: format!("column{column}"),
                    unit: String::new(),
                };
                let has_times = options.rate.is_none() && filled > 1 && !dialect.is_text(0);
                warnings.push(if has_times {
                    "there is no header, so the first column is taken as the time in s".into()
                } else {
                    "there is no header, so with `rate` every column is taken as a channel".into()
                });
                (first.clone(), (1..=filled).map(name).collect(), has_times.then_some((0, 1.0)))
            }
        };
        let clock = match (time, options.rate) {
            (Some((column, seconds)), _) => Clock::Column { column, seconds },
            (None, Some(rate)) => Clock::Rate(rate),
            (None, None) => {
                let help = "give `rate`, in samples per second, or name a column of seconds `time`";
                return Err(origin.error_at(&line, "there is no column of times", help));
            }
        };
        let is_time = |column: usize| time.is_some_and(|time| time.0 == column);
        let is_read = |column: usize| !dialect.is_text(column) && !headings[column].name.is_empty();
        let name = |column: usize| is_read(column).then(|| headings[column].name.clone());
        let names: Vec<Option<String>> = (0..headings.len()).map(name).collect();
        for (_, heading) in headings.iter().enumerate().filter(|(at, _)| dialect.is_text(*at)) {
            warnings.push(format!("`{}` holds no numbers, and is left out", heading.name));
        }
        let titles = &above[..above.partition_point(|title| title.number < line.number)];
        for (at, Heading { name, unit }) in headings.iter().enumerate() {
            if let Some(mentioned) =
                unit_in_titles(titles, is_time(at)).filter(|_| is_read(at) && unit.is_empty())
            {
                let message = format!(
                    "the text above the table mentions {mentioned}, and `{name}` states no unit"
                );
                let help = "put each unit in a header, as in Fx (N)";
                return Err(origin.error_at(&line, message, help));
            }
        }
        let is_split = dialect.may_have_split_decimals && dialect.widest > headings.len();
        let announced = announced_samples(above, dialect.delimiter);
        // Outside DynoWare's exports, a header that lacks a name looks the same.
        if is_split && announced.is_none() {
            warnings.push("the rows have more cells than the header, so some commas are read as decimal marks".into());
        }
        let channels = headings.into_iter().enumerate();
        let channels = channels.filter(|(at, _)| names[*at].is_some() && !is_time(*at)).collect();
        let mut columns = Columns::new(origin, &line, channels, rows)?;
        columns.warnings = warnings;
        let cells = RowReader::new(dialect.delimiter, dialect.marks, names, false);
        let row = PlainRow { cells, split_decimals: is_split.then(SplitDecimals::default), clock };
        Ok(Self { row, columns, announced })
    }

    /// Keeps the row that was just read.
    fn keep(&mut self) -> Result<(), LineError> {
        let time = self.row.time(self.columns.times().len()).unwrap_or(f64::NAN);
        self.columns.push(time, self.row.values())
    }

    fn finish(
        self,
        origin: Origin<'_>,
        footer: Option<&Text>,
        options: SeriesOptions,
    ) -> Result<Series> {
        let mut series = self.columns.finish(origin)?;
        check_rate(origin, &series, options.rate)?;
        let rows = series.times.len();
        if let Some(announced) = self.announced.filter(|&announced| announced != rows) {
            let warning =
                format!("the header announces {announced} samples, but the file has {rows}");
            series.warnings.push(warning);
        }
        if let Some(Text { text, .. }) = footer {
            let words = text.replace(char::is_control, " ");
            series.warnings.push(format!(
                "the text below the last row, from `{:.40}`, is left out",
                words.trim()
            ));
        }
        Ok(series)
    }
}
