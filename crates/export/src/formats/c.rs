//! A header for C99 and C++ that allocates nothing. Its file's name is the prefix of all that it declares.

use orthocut_base::Result;
use orthocut_stats::Kernels;

use crate::infix::Dialect;
use crate::subject::Subject;
use crate::{Export, source};

struct C<'a> {
    subject: &'a Subject<'a>,
    prefix: String,
}

impl Dialect for C<'_> {
    const LN: &'static str = "log";
    const EXP: &'static str = "exp";

    fn factor(&self, name: &str) -> String {
        self.subject.input(name).id.clone()
    }

    fn is(&self, name: &str, level: &str) -> String {
        let input = self.subject.input(name);
        let (_, level) = &input.levels[input.place(level)];
        format!("({} == {}_{level} ? 1.0 : 0.0)", input.id, self.prefix)
    }

    fn power(base: &str, exponent: &str) -> String {
        format!("pow({base}, {exponent})")
    }

    fn kernels(&self, Kernels { at, weights, .. }: &Kernels) -> String {
        let arrays = "orthocut_at, orthocut_lengths, orthocut_runs";
        format!("{}_orthocut_kernels({arrays}, {}, {})", self.prefix, at.len(), weights.len())
    }
}

pub(super) fn write(subject: &Subject<'_>) -> Result<Export> {
    Ok(Export::with_identifiers(render(include_str!("../../assets/model.h.j2"), subject), subject))
}

pub(super) fn render(template: &str, subject: &Subject<'_>) -> String {
    source::render(template, subject, &C { subject, prefix: subject.prefix() }, quoted)
}

/// In octal, which needs no encoding and forms no trigraph.
fn quoted(text: &str) -> String {
    let escaped = |byte: u8| match byte {
        b' '..=b'~' if !b"\"\\?".contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(escaped).collect::<String>())
}
