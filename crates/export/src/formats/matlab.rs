//! A function file for MATLAB and Octave, which takes arrays too.

use orthocut_base::{InputError, Result};
use orthocut_stats::Kernels;

use crate::infix::Dialect;
use crate::names::is_identifier;
use crate::subject::Subject;
use crate::{Export, source};

struct Matlab<'a>(&'a Subject<'a>);

impl Dialect for Matlab<'_> {
    const TIMES: &'static str = " .* ";
    const LN: &'static str = "log";
    const EXP: &'static str = "exp";

    fn factor(&self, name: &str) -> String {
        self.0.input(name).id.clone()
    }

    fn is(&self, name: &str, level: &str) -> String {
        format!("strcmp({}, {})", self.factor(name), quoted(level))
    }

    fn power(base: &str, exponent: &str) -> String {
        format!("{base} .^ ({exponent})")
    }

    fn kernels(&self, _: &Kernels) -> String {
        "orthocut_kernels(orthocut_at, orthocut_lengths, orthocut_runs)".into()
    }
}

pub(super) fn write(subject: &Subject<'_>) -> Result<Export> {
    if !is_identifier(subject.stem) {
        let message =
            format!("a function takes its file's name, and cannot be called `{}`", subject.stem);
        return Err(InputError::unplaced(message, format!("name the file {}.m", subject.prefix())));
    }
    let text =
        source::render(include_str!("../../assets/model.m.j2"), subject, &Matlab(subject), quoted);
    Ok(Export::with_identifiers(text, subject))
}

fn quoted(text: &str) -> String {
    let escaped = |letter: char| match letter {
        '\'' => "''".into(),
        _ if letter.is_ascii_control() => format!("', char({}), '", u32::from(letter)),
        _ => String::from(letter),
    };
    let inner: String = text.chars().map(escaped).collect();
    let is_joined = text.contains(|letter: char| letter.is_ascii_control());
    if is_joined { format!("['{inner}']") } else { format!("'{inner}'") }
}
