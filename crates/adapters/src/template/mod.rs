//! Deck templates.

mod filters;
mod names;
pub(crate) mod number;

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::LazyLock;

use minijinja::{Environment, Error, ErrorKind, UndefinedBehavior, Value};
use orthocut_base::{InputError, Result};

pub(crate) use filters::Rows;
pub(crate) use names::Names;

/// A MiniJinja template, and where it came from.
#[derive(Clone, Debug)]
pub struct Template {
    /// For messages.
    pub file: PathBuf,
    /// Its source.
    pub text: String,
}

/// A name that has no value is an error, not a blank.
fn strict() -> Environment<'static> {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment
}

static FOR_SOLVERS: LazyLock<Environment<'static>> = LazyLock::new(|| {
    let mut environment = strict();
    environment.set_debug(true);
    filters::add(&mut environment);
    environment
});

impl Template {
    /// Whether it asks for a name.
    pub(crate) fn uses(&self, name: &str) -> bool {
        names_in(&self.text).contains(name)
    }

    /// The first line of a deck in fixed columns whose placeholder could shift the fields after it.
    pub(crate) fn first_loose_line(&self) -> Option<usize> {
        let is_loose = |line: &str| {
            let mut parts = line.split("{{").skip(1).filter_map(|part| part.split_once("}}"));
            let is_data = !line.starts_with(['$', '#', '*', '/']) && !line.contains(',');
            is_data
                && parts
                    .any(|(inside, _)| !["field", "title"].iter().any(|word| inside.contains(word)))
        };
        self.text.lines().position(is_loose).map(|index| index + 1)
    }
}

/// The names that a text asks for.
pub(crate) fn names_in(text: &str) -> HashSet<String> {
    let compiled = FOR_SOLVERS.template_from_str(text);
    compiled.map(|template| template.undeclared_variables(false)).unwrap_or_default()
}

/// A deck, a word of a command or any other text, compiled once for all runs.
pub(crate) struct Compiled {
    text: String,
    /// It lacks the text if that has a mistake.
    environment: Environment<'static>,
}

impl Compiled {
    pub fn new(text: &str) -> Self {
        Self::with(FOR_SOLVERS.clone(), text)
    }

    /// For the built-in solver, which gets every digit of a number.
    pub fn exact(text: &str) -> Self {
        Self::with(strict(), text)
    }

    fn with(mut environment: Environment<'static>, text: &str) -> Self {
        // `render` reports the mistake.
        let _ = environment.add_template_owned("text", text.to_string());
        Self { text: text.into(), environment }
    }

    pub fn fill(&self, names: &Names) -> Result<String> {
        let text = self.text.as_str();
        if !text.contains('{') {
            return Ok(text.strip_suffix('\n').unwrap_or(text).into());
        }
        self.render(names.values()).map_err(|error| explain(&error, text, names))
    }

    pub fn render(&self, values: Value) -> Result<String, Error> {
        match self.environment.get_template("text") {
            Ok(template) => template.render(values),
            Err(_) => self.environment.render_str(&self.text, values),
        }
    }

    /// Every word that could be a name.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let words = self.text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        words.filter(|word| word.starts_with(char::is_alphabetic))
    }
}

/// What is wrong in a template's text, at its line.
fn explain(error: &Error, text: &str, names: &Names) -> InputError {
    let line = error.line().unwrap_or(1);
    let (message, help) = match (unknown_name(text, line, names), error.kind()) {
            (Some(name), kind) if kind != ErrorKind::SyntaxError => {
                (format!("`{name}` has no value in this campaign"), names.help(&name))
            }
            (_, ErrorKind::SyntaxError) => (
                detail(error),
                "write a placeholder as {{ ap }}, and put other braces between {% raw %} and {% endraw %}".into(),
            ),
            _ => match detail(error).split_once("; ") {
                Some((message, help)) => (message.into(), help.into()),
                None => (detail(error), "see the placeholders in docs/own-decks.md".into()),
            },
        };
    InputError::unplaced(message, help).on_line(line)
}

/// A name that the text asks for on a line, and that has no value.
fn unknown_name(text: &str, line: usize, names: &Names) -> Option<String> {
    let asked = FOR_SOLVERS.template_from_str(text).ok()?.undeclared_variables(true);
    let is_part = |letter: char| letter.is_alphanumeric() || "_.".contains(letter);
    let mut words = text.lines().nth(line.checked_sub(1)?)?.split(|letter| !is_part(letter));
    let is_global = |word: &str| FOR_SOLVERS.globals().any(|global| global.0 == word);
    words
        .find(|word| asked.contains(*word) && !names.has(word) && !is_global(word))
        .map(String::from)
}

pub(crate) fn detail(error: &Error) -> String {
    error.detail().map_or_else(|| error.kind().to_string(), String::from)
}
