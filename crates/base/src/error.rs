//! The one shape of a message about bad input: the file, the place, the fault and the cure.

use std::fmt;
use std::path::Path;

/// Something that the user has to put right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    place: String,
    fault: String,
    cure: String,
    excerpt: Option<String>,
}

impl Problem {
    /// A problem with a file as a whole.
    pub fn new(file: &Path, fault: impl fmt::Display, cure: impl fmt::Display) -> Self {
        Self {
            place: file.display().to_string(),
            fault: fault.to_string(),
            cure: cure.to_string(),
            excerpt: None,
        }
    }

    /// Narrows the place to a line, counted from 1, of the file's `text`.
    #[must_use]
    pub fn at(mut self, line: usize, text: &str) -> Self {
        const LONGEST_EXCERPT: usize = 120;
        let printable = |letter: char| if letter.is_control() { ' ' } else { letter };
        let excerpt = text
            .lines()
            .nth(line.saturating_sub(1))
            .unwrap_or_default()
            .chars()
            .take(LONGEST_EXCERPT);
        self.place = format!("{}, line {line}", self.place);
        self.excerpt = Some(format!("{line:>5} | {}", excerpt.map(printable).collect::<String>()));
        self
    }

    /// Adds another cure.
    #[must_use]
    pub fn or_else(mut self, cure: &str) -> Self {
        self.cure = format!("{}; or else {cure}", self.cure);
        self
    }

    /// What is wrong, without the place and the cure.
    pub fn fault(&self) -> &str {
        &self.fault
    }

    /// A file that could not be read.
    pub fn unreadable(file: &Path, error: impl fmt::Display) -> Self {
        Self::new(file, format!("cannot read it ({error})"), "check the path")
    }

    /// A file that could not be written.
    pub fn unwritable(file: &Path, error: impl fmt::Display) -> Self {
        Self::new(
            file,
            format!("cannot write it ({error})"),
            "check the free space and permissions, close programs that have it open, or choose another folder",
        )
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}; {}", self.place, self.fault, self.cure)?;
        self.excerpt.iter().try_for_each(|excerpt| write!(out, "\n{excerpt}"))
    }
}

impl std::error::Error for Problem {}

/// A cure for a wrong name: the nearest of `known`, those that share its words, or all of them.
pub fn suggestion<S: AsRef<str>>(name: &str, known: impl IntoIterator<Item = S>) -> String {
    suggestion_or(name, known, "use one of")
}

/// The same, with other words before the list of all.
pub fn suggestion_or<S: AsRef<str>>(
    name: &str,
    known: impl IntoIterator<Item = S>,
    lead: &str,
) -> String {
    let known: Vec<String> = known.into_iter().map(|known| known.as_ref().to_string()).collect();
    let distance =
        |other: &String| strsim::damerau_levenshtein(&name.to_lowercase(), &other.to_lowercase());
    let nearest = known.iter().min_by_key(|other| distance(other));
    let meant: Vec<&str> = match nearest.filter(|near| distance(near) <= name.chars().count() / 3) {
        Some(nearest) => vec![nearest],
        None => {
            let is_akin = |other: &&str| has_words_of(name, other) || has_words_of(other, name);
            known.iter().map(String::as_str).filter(is_akin).collect()
        }
    };
    match meant.len() {
        1..=3 => format!("did you mean `{}`?", meant.join("` or `")),
        _ => format!("{lead} `{}`", known.join("`, `")),
    }
}

/// As `youngs_modulus` has that of `young`. A lone letter is too often a unit or an index.
fn has_words_of(longer: &str, shorter: &str) -> bool {
    let words = |text: &str| -> Vec<String> {
        let words = text.split(|letter: char| !letter.is_alphanumeric());
        words.filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
    };
    let (own, wanted) = (words(longer), words(shorter));
    let has =
        |word: &String| own.iter().any(|own| own == word || own.strip_suffix('s') == Some(word));
    wanted.iter().any(|word| word.chars().count() > 1) && wanted.iter().all(has)
}
