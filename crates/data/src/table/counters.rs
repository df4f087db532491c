//! The numbers in the headers of replicates: `Fc1`, `Fc (N) rep 2`, `Trial 3`, `第1次`, `Fc_b`.

use unicode_normalization::UnicodeNormalization;

use super::grid::Row;
use crate::words::Words;

/// Words for one of several equal measurements.
pub(super) const WORDS: Words = Words(
    "replication replicate repetition repeat rep r trial run test reading measurement sample specimen experiment exp \
     no nr versuch messung probe wiederholung essai ensayo prova опыт 重复 试验 实验 测量",
);
const MEANS: Words =
    Words("mean average avg ave mittelwert moyenne media среднее 平均 平均值 均值");
const SEQUENCES: [[&str; 5]; 4] = [
    ["a", "b", "c", "d", "e"],
    ["i", "ii", "iii", "iv", "v"],
    ["first", "second", "third", "fourth", "fifth"],
    ["一", "二", "三", "四", "五"],
];
const SEPARATORS: [char; 8] = [' ', '_', '-', '.', '#', ',', '第', '次'];

/// A header without its counter, and the counter. Nothing is left of `Trial 2`.
pub(super) fn split(header: &str) -> Option<(String, usize)> {
    let text: String = header.nfkc().collect();
    let (before, counter, after) = at_digits(&text).or_else(|| at_letter(&text))?;
    let before = before.trim_end_matches(SEPARATORS);
    let is_word = |&start: &usize| {
        WORDS.has_key(&before[start..].to_lowercase())
            && !before[..start].ends_with(|letter: char| letter.is_ascii_alphabetic())
    };
    let word = before.char_indices().map(|(start, _)| start).find(is_word);
    let before = before[..word.unwrap_or(before.len())].trim_end_matches(SEPARATORS);
    let rest = format!("{before} {}", after.trim_start_matches(SEPARATORS));
    Some((rest.replace("( )", "").replace("[ ]", "").trim().into(), counter))
}

/// The counter of a header that says nothing else, such as `2`, `R2` or `Trial 2`.
pub(super) fn alone(header: &str) -> Option<usize> {
    let (rest, counter) = split(header)?;
    (rest.chars().count() <= 1 || WORDS.has(&rest)).then_some(counter)
}

pub(super) fn is_mean(header: &str) -> bool {
    MEANS.has(header)
}

/// Whether its numbers are 1, 2, 3 below each of some `names`, and no run.
pub(super) fn is_row_of_counters(row: &Row, names: &Row) -> bool {
    let counts = |(column, value): (usize, f64)| match column
        .checked_sub(1)
        .and_then(|left| row.cell(left).value())
    {
        _ if value == 1.0 => {
            !names.cell(column).is_empty() && row.cell(column + 1).value() == Some(2.0)
        }
        left => {
            left == Some(value - 1.0)
                && [&*names.cell(column - 1).text, ""].contains(&&*names.cell(column).text)
        }
    };
    let mut numbers =
        row.cells.iter().enumerate().filter_map(|(column, cell)| Some((column, cell.value()?)));
    row.number_count() > 1 && numbers.all(|number| number.0 > 0 && counts(number))
}

fn at_digits(text: &str) -> Option<(&str, usize, &str)> {
    let start = text.find(|letter: char| letter.is_ascii_digit())?;
    let after = text[start..].trim_start_matches(|letter: char| letter.is_ascii_digit());
    let counter = text[start..text.len() - after.len()].parse().ok()?;
    let ordinal = ["st", "nd", "rd", "th"].iter().find_map(|ending| after.strip_prefix(ending));
    Some((&text[..start], counter, ordinal.unwrap_or(after)))
}

fn at_letter(text: &str) -> Option<(&str, usize, &str)> {
    let (head, unit) = text.split_at(text.find(['(', '[', '/']).unwrap_or(text.len()));
    let head = head.trim_end_matches(SEPARATORS);
    let last = head.rsplit(SEPARATORS).next()?;
    let place = SEQUENCES
        .iter()
        .find_map(|words| words.iter().position(|word| word.eq_ignore_ascii_case(last)))?;
    Some((&head[..head.len() - last.len()], place + 1, unit))
}
