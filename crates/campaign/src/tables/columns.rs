//! A table's columns as factors and responses, in the shop floor's units where their names are known.

use orthocut_base::Result;
use orthocut_data::{Table, TableColumn};
use orthocut_model::units::{self, LARGEST};
use orthocut_stats::{Column, Level};

use crate::config::{BOOKKEEPING, column_key, factor_key, response_unit};

/// The most levels of a categorical factor.
const MOST_LABELS: usize = 100;

/// Headers of a column that only counts the rows.
const NUMBERINGS: [&str; 8] = ["#", "no", "nr", "id", "row", "test", "trial", "experiment"];

/// A table, and all the names that are looked for in it.
pub(crate) struct Columns<'a> {
    pub table: &'a Table,
    names: Vec<&'a str>,
    /// What the user should know of how it was read.
    pub notes: Vec<String>,
}

/// A factor or a response, and the unit that it is analysed in.
#[derive(Clone, Debug)]
pub(crate) struct Quantity {
    pub name: String,
    pub unit: String,
    pub is_categorical: bool,
}

impl Quantity {
    pub fn numeric((name, unit): (&str, &str)) -> Self {
        Self { name: name.into(), unit: unit.into(), is_categorical: false }
    }

    pub fn of<T>(column: &Column<T>, is_categorical: bool) -> Self {
        Self { name: column.name.clone(), unit: column.unit.clone(), is_categorical }
    }

    pub fn empty_column(&self, rows: usize) -> Column<Option<f64>> {
        Column { name: self.name.clone(), unit: self.unit.clone(), values: vec![None; rows] }
    }

    pub fn of_factor(column: &Column<Level>) -> Self {
        Self::of(column, column.values.first().is_some_and(|value| value.label().is_some()))
    }
}

impl<'a> Columns<'a> {
    pub fn new(table: &'a Table, names: Vec<&'a str>) -> Self {
        Self { table, names, notes: Vec::new() }
    }

    pub fn names(&self) -> &[&'a str] {
        &self.names
    }

    pub fn find(&self, name: &str) -> Result<Option<TableColumn<'a>>> {
        self.table.find(name, &self.names)
    }

    pub fn get(&self, name: &str) -> Result<TableColumn<'a>> {
        self.table.column(name, &self.names)
    }

    /// Refuses two names for one column, such as `Fx` and `fx`.
    pub fn check_distinct(&self) -> Result<()> {
        let mut seen = std::collections::HashMap::new();
        for name in &self.names {
            let Some(column) = self.find(name)? else { continue };
            if let Some(other) = seen.insert(column.index(), name) {
                let message =
                    format!("`{other}` and `{name}` are both the column `{}`", column.header());
                return Err(self.table.error_in_header(message, "name it once"));
            }
        }
        Ok(())
    }

    /// Those that none of the names finds.
    pub fn unused(&self) -> impl Iterator<Item = TableColumn<'a>> {
        let found = self.names.iter().filter_map(|name| self.find(name).ok().flatten());
        let used: Vec<usize> = found.map(|column| column.index()).collect();
        self.table.columns().filter(move |column| !used.contains(&column.index()))
    }

    /// Notes the columns of numbers that mean nothing to us, since one may be a setting that differs.
    pub fn note_unused(&mut self) {
        let is_unused = |column: &TableColumn<'_>| {
            let lower = column.name().trim_end_matches('.').to_lowercase();
            column_key(column.symbol()).is_none_or(|key| !key.claims_columns())
                && !BOOKKEEPING.iter().chain(&NUMBERINGS).any(|word| *word == lower)
                && !column.is_text()
                && column.texts().iter().any(|text| !text.is_empty())
        };
        let unused: Vec<&str> =
            self.unused().filter(is_unused).map(|column| column.header()).collect();
        self.notes.extend((!unused.is_empty()).then(|| {
            let (file, unused) = (self.table.file_name(), unused.join("`, `"));
            format!("In {file}, these columns are not used: `{unused}`. If one is an input or a response, head it with that name.")
        }));
    }

    /// What a name stands for in this table. With `assumes_units`, a known name that states no unit has the usual one.
    pub fn quantity(&self, name: &str, assumes_units: bool) -> Result<Quantity> {
        let column = self.find(name)?;
        let is_categorical = column.as_ref().is_some_and(TableColumn::is_text);
        let stated = column.map(|column| column.unit()).unwrap_or_default();
        let unit = match shop_unit(name) {
            Some(unit) if assumes_units || !stated.is_empty() => unit.into(),
            _ => stated,
        };
        Ok(Quantity { name: name.into(), unit, is_categorical })
    }

    pub fn factor(&mut self, factor: &Quantity) -> Result<Column<Level>> {
        let column = self.get(&factor.name)?;
        if !factor.is_categorical {
            let values = column.numbers(self.note_reading(&column, factor))?;
            self.check_sizes(&factor.name, values.iter().copied().map(Some))?;
            let values = values.into_iter().map(Level::Number).collect();
            return Ok(Column { name: factor.name.clone(), unit: factor.unit.clone(), values });
        }
        let labels = column.labels()?;
        if column.is_text() && shop_unit(&factor.name).is_some() {
            let (file, name, first) = (self.table.file_name(), &factor.name, labels[0]);
            self.notes.push(format!("In {file}, {name} has texts such as `{first}` and no numbers, so they are taken as names."));
        }
        let mut counts = indexmap::IndexMap::<&str, usize>::new();
        labels.iter().for_each(|label| *counts.entry(label).or_default() += 1);
        if counts.len() > MOST_LABELS {
            let message = format!("`{}` has more than {MOST_LABELS} different texts", factor.name);
            return Err(self.table.error_in_header(message, "give it numbers, or fewer levels"));
        }
        if let [(lone, _)] = counts.iter().filter(|count| *count.1 == 1).collect::<Vec<_>>()[..]
            && labels.len() > 2 * counts.len()
        {
            self.notes.push(format!(
                "Only one row has the level `{lone}` of {}. Check its spelling.",
                factor.name
            ));
        }
        let values = labels.into_iter().map(|label| Level::Label(label.into())).collect();
        Ok(Column { name: factor.name.clone(), unit: column.unit(), values })
    }

    pub fn response(&mut self, response: &Quantity) -> Result<Column<Option<f64>>> {
        let column = self.get(&response.name)?;
        let values = column.optional_numbers(self.note_reading(&column, response))?;
        self.check_sizes(&response.name, values.iter().copied())?;
        Ok(Column { name: response.name.clone(), unit: response.unit.clone(), values })
    }

    /// Notes a conversion or a doubtful match, and gives the unit to read the column in.
    fn note_reading<'q>(&mut self, column: &TableColumn<'_>, quantity: &'q Quantity) -> &'q str {
        let file = self.table.file_name();
        let (name, stated) = (&quantity.name, column.unit());
        if !stated.is_empty() && units::convert(1.0, &stated, &quantity.unit) != Some(1.0) {
            let unit = if quantity.unit.is_empty() { "a plain number" } else { &quantity.unit };
            self.notes.push(format!("In {file}, {name} was converted from {stated} to {unit}."));
        }
        // `F` for `f` may be a force for a feed, and words may mean something else to their writer.
        if column.name() != name && shop_unit(column.symbol()).is_some() {
            self.notes
                .push(format!("In {file}, {name} was read from the column `{}`.", column.header()));
        }
        match factor_key(name) {
            Ok(key) if key.unit == quantity.unit => key.table_unit(),
            _ => &quantity.unit,
        }
    }

    pub fn check_sizes(
        &self,
        name: &str,
        mut values: impl Iterator<Item = Option<f64>>,
    ) -> Result<()> {
        let is_extreme =
            |value: f64| value != 0.0 && !(1.0 / LARGEST..=LARGEST).contains(&value.abs());
        match values.position(|value| value.is_some_and(is_extreme)) {
            Some(row) => Err(self.table.error_in_row(
                row,
                format!("`{name}` is beyond 1e50, or nearer to zero than 1e-50"),
                "check it, or use another unit",
            )),
            None => Ok(()),
        }
    }
}

/// The unit of an input or a response that orthocut knows by name.
pub(crate) fn shop_unit(name: &str) -> Option<&'static str> {
    response_unit(name).or_else(|| {
        factor_key(name)
            .ok()
            .filter(|key| key.is_numeric() && key.claims_columns())
            .map(|key| key.unit)
    })
}
