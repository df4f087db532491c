//! Writing to the terminal. A reader that has gone away, as `head` does, is no error.

use std::fmt::Display;
use std::io::{BufWriter, Write, stderr, stdout};

use orthocut_base::{Versioned, aligned};
use serde::Serialize;

/// A result, on standard output.
pub(crate) fn line(text: impl Display) {
    let _ = writeln!(stdout(), "{text}");
}

/// Progress or advice, on standard error.
pub(crate) fn message(text: impl Display) {
    let _ = writeln!(stderr(), "{text}");
}

pub(crate) fn warnings(warnings: &[String]) {
    warnings.iter().for_each(|warning| message(format!("warning: {warning}")));
}

pub(crate) fn json(value: &impl Serialize) {
    let mut out = BufWriter::new(stdout().lock());
    if serde_json::to_writer_pretty(&mut out, value).is_ok() {
        let _ = writeln!(out);
    }
}

/// A command's answer as JSON: `fields`, an object, after the format version.
pub(crate) fn json_answer(fields: impl Serialize) {
    json(&Versioned { format_version: orthocut_campaign::FORMAT_VERSION, contents: fields });
}

/// Rows in aligned columns.
pub(crate) fn table(rows: &[Vec<String>]) {
    line(aligned(rows).join("\n"));
}
