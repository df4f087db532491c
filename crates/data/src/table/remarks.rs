//! The units in a table's titles, footnotes and groups, and the columns that those texts name.

use std::ops::Range;

use orthocut_model::units;

use super::grid::Row;
use super::heads::Head;
use crate::mentions::{Mention, Role, mentions};
use crate::symbols;
use crate::words::Words;

const UNIT: Words = Words("unit units einheit unité 单位");
const FILLERS: Words = Words(
    "in en em в is are all and und et и given measured unit units values the 单位 单位为 的单位为 和 \
     均为",
);

/// What a remark can be about.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Scope {
    /// Any column, as a title or a footnote is.
    Table,
    /// Perhaps only some rows, since it stands between them.
    SomeRows,
    /// The columns below it.
    Columns { columns: Range<usize>, is_guessed: bool },
}

#[derive(Clone, Debug)]
pub(super) struct UnitRemark {
    pub unit: String,
    /// Whether a factor stands before the unit, as in `×100 N`.
    pub is_scaled: bool,
    /// The words of its sentence since the last unit.
    pub subject: Vec<String>,
    /// The columns that are listed at the end of those, as in `f and ap`, once the table knows its columns.
    pub named: Vec<usize>,
    /// The word before that list.
    pub noun: String,
    pub line: usize,
    pub scope: Scope,
}

pub(super) fn in_row(row: &Row, scope: &Scope) -> Vec<UnitRemark> {
    let cell =
        |text: &str, is_number: bool| format!("{} {text}", if is_number { "=" } else { "," });
    let text: String = row.filled().map(|own| cell(&own.text, own.value().is_some())).collect();
    in_text(&text, row.line, scope)
}

/// The units in a column of units, and in notes beside the runs.
pub(super) fn beside_runs(rows: &[Row], heads: &[Head]) -> Vec<UnitRemark> {
    let of_column = |(column, head): (usize, &Head)| {
        let cells =
            rows.iter().map(|row| (row.line, row.cell(column))).filter(|found| found.1.is_words());
        let mut texts: Vec<(usize, &str)> = cells.map(|(line, cell)| (line, &*cell.text)).collect();
        let is_everywhere = texts.len() == rows.len();
        texts.dedup_by_key(|found| found.1);
        let scope = match texts[..] {
            [_] if is_everywhere && column > 0 => {
                Scope::Columns { columns: column - 1..column, is_guessed: false }
            }
            [(line, _), ..] if !is_everywhere && head.header.is_empty() && line == rows[0].line => {
                Scope::Table
            }
            _ => Scope::SomeRows,
        };
        // In brackets, `mm` and `N` count as units.
        let written = |text: &str| {
            if units::is_known(text) && !head.header.is_empty() {
                format!("({text})")
            } else {
                text.into()
            }
        };
        texts
            .into_iter()
            .take(20)
            .flat_map(|(line, text)| in_text(&written(text), line, &scope))
            .collect::<Vec<UnitRemark>>()
    };
    let is_of_units = |head: &Head| {
        head.header.rsplit([' ', '_']).next().is_some_and(|word| word.is_empty() || UNIT.has(word))
    };
    heads.iter().enumerate().filter(|found| is_of_units(found.1)).flat_map(of_column).collect()
}

/// A quantity, such as `5 kN` or `Preload (kN): 5`, says nothing of a column.
pub(super) fn in_text(text: &str, line: usize, scope: &Scope) -> Vec<UnitRemark> {
    let remark = |Mention { unit, role, subject }: Mention| {
        let (is_scaled, scope) = (role == Role::Scaled, scope.clone());
        let remark = UnitRemark {
            unit,
            is_scaled,
            subject,
            named: Vec::new(),
            noun: String::new(),
            line,
            scope,
        };
        (is_scaled || role == Role::Stated).then_some(remark)
    };
    mentions(text).into_iter().filter_map(remark).collect()
}

impl UnitRemark {
    /// Fills in `named` and `noun`.
    pub(super) fn find_columns(&mut self, heads: &[Head]) {
        let mut subject = &self.subject[..];
        while let Some((last, before)) = subject.split_last() {
            let columns_of = |length: usize| {
                let phrase = subject[subject.len().checked_sub(length)?..].join(" ");
                let mut columns: Vec<usize> =
                    (0..heads.len()).filter(|&column| is_called(&heads[column], &phrase)).collect();
                // `Speed in m/min` is about `vc` alone, although the table has `n` too.
                let told = symbols::symbol(&phrase, &self.unit);
                if told.is_some() && columns.iter().any(|&column| heads[column].symbol == told) {
                    columns.retain(|&column| heads[column].symbol == told);
                }
                (!columns.is_empty()).then_some((length, columns))
            };
            subject = match (1..=4).rev().find_map(columns_of) {
                Some((length, columns)) if self.named.len() < heads.len() => {
                    self.named.extend(columns);
                    &subject[..subject.len() - length]
                }
                None if is_filler(last) => before,
                _ => {
                    self.noun.clone_from(last);
                    break;
                }
            };
        }
        // `f in µm, ap in mm` is a title whose pieces stand above any columns.
        if let Scope::Columns { columns, .. } = &self.scope
            && self.subject.last().is_some_and(|word| word == "in")
            && !self.named.is_empty()
            && !self.named.iter().any(|column| columns.contains(column))
        {
            self.scope = Scope::Table;
        }
    }
}

fn is_called(head: &Head, phrase: &str) -> bool {
    // Short names differ by their letter case, as `fz` and `Fz` do.
    let is_same =
        |name: &str| name == phrase || name.len() > 3 && name.eq_ignore_ascii_case(phrase);
    let mut names =
        head.names.first().into_iter().chain(head.repeats.iter().map(|repeat| &repeat.0));
    names.any(|own| is_same(&own.name))
        || head.is_given && is_same(&head.header)
        || head.symbol.is_some_and(|symbol| symbol == phrase || symbols::may_mean(phrase, symbol))
}

pub(super) fn is_filler(word: &str) -> bool {
    FILLERS.has(word) || word.is_empty()
}
