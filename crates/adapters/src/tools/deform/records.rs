//! A keyword file as records, each of which knows its place among the file's bytes.

use std::ops::Range;

use crate::history::fortran;
use crate::template::number;

/// The line after each of these is a name, whatever it looks like.
const NAMED: [&str; 5] = ["TITLE", "MTNAME", "OBJNAM", "SIMNAM", "OPRNAM"];

/// A keyword's line and the data lines below it.
pub(super) struct Record<'a> {
    pub keyword: &'a str,
    /// Counted from 1.
    pub line: usize,
    /// Up to the end of its last line, without the line break.
    pub span: Range<usize>,
    first_line_end: usize,
    file: &'a [u8],
}

pub(super) fn parse(file: &[u8]) -> Vec<Record<'_>> {
    let (mut records, mut start) = (Vec::<Record<'_>>::new(), 0);
    let mut wants_name = false;
    for (index, whole) in file.split_inclusive(|&byte| byte == b'\n').enumerate() {
        let line = whole.strip_suffix(b"\n").unwrap_or(whole);
        let end = start + line.strip_suffix(b"\r").unwrap_or(line).len();
        let is_data = line.trim_ascii().first().is_some_and(|byte| b"0123456789+-.".contains(byte));
        if let Some(record) =
            records.last_mut().filter(|_| std::mem::take(&mut wants_name) || is_data)
        {
            record.span.end = end;
        } else if line.first().is_some_and(u8::is_ascii_alphabetic) {
            let word = line.split(u8::is_ascii_whitespace).next().unwrap_or_default();
            let keyword = std::str::from_utf8(word).unwrap_or_default();
            wants_name = NAMED.contains(&keyword);
            let (line, span) = (index + 1, start..end);
            records.push(Record { keyword, line, span, first_line_end: end, file });
        }
        start += whole.len();
    }
    records
}

impl Record<'_> {
    /// Each word of a part of the file, with the blanks before it.
    fn words(&self, part: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let mut at = part.start;
        std::iter::from_fn(move || {
            let blanks =
                self.file[at..part.end].iter().position(|byte| !byte.is_ascii_whitespace())?;
            let line_start = self.file[at..at + blanks].iter().rposition(|&byte| byte == b'\n');
            let start = line_start.map_or(at, |last| at + last + 1);
            at += blanks;
            let rest = &self.file[at..part.end];
            at += rest.iter().take_while(|byte| !byte.is_ascii_whitespace()).count();
            Some(start..at)
        })
    }

    /// The words after the keyword, on its own line.
    pub fn operands(&self) -> Vec<Range<usize>> {
        self.words(self.span.start + self.keyword.len()..self.first_line_end).collect()
    }

    /// The words of the data lines.
    pub fn data(&self) -> impl Iterator<Item = Range<usize>> {
        self.words(self.data_span())
    }

    /// The numbers of each data line that has any.
    pub fn rows(&self) -> impl Iterator<Item = Vec<f64>> {
        let numbers = |line: &str| line.split_whitespace().map_while(fortran).collect::<Vec<f64>>();
        self.text(&self.data_span()).lines().map(numbers).filter(|row| !row.is_empty())
    }

    pub fn data_span(&self) -> Range<usize> {
        self.first_line_end..self.span.end
    }

    pub fn text(&self, word: &Range<usize>) -> &str {
        std::str::from_utf8(&self.file[word.clone()]).unwrap_or_default()
    }

    /// An operand, counted from 0.
    pub fn number(&self, index: usize) -> Option<f64> {
        fortran(self.text(self.operands().get(index)?))
    }

    pub fn whole(&self, index: usize) -> Option<i64> {
        self.number(index).map(|value| value as i64)
    }

    /// Whether it has this keyword, and starts with these operands.
    pub fn is(&self, keyword: &str, first: &[i64]) -> bool {
        self.keyword == keyword
            && first.iter().enumerate().all(|(index, &wanted)| self.whole(index) == Some(wanted))
    }
}

/// A keyword's line as DEFORM writes it.
pub(super) fn line(keyword: &str, wholes: &[i64], reals: &[f64]) -> String {
    let wholes: String = wholes.iter().map(|whole| format!("{whole:8}")).collect();
    format!("{keyword:6}{wholes}{}", reals.iter().copied().map(number::deform).collect::<String>())
}

/// Data lines of so many numbers each, with a line break before each.
pub(super) fn data(reals: &[f64], per_line: usize) -> String {
    let line = |chunk: &[f64]| {
        "\n".to_string() + &chunk.iter().copied().map(number::deform).collect::<String>()
    };
    reals.chunks(per_line).map(line).collect()
}
