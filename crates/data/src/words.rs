//! Lists of words in several languages, written with blanks between them and as [`key`] leaves them.

use crate::heading::narrow;

/// A list of words.
#[derive(Clone, Copy)]
pub(crate) struct Words(pub &'static str);

impl Words {
    pub fn each(self) -> impl Iterator<Item = &'static str> {
        self.0.split_ascii_whitespace()
    }

    /// Whether `text` is one of the words.
    pub fn has(self, text: &str) -> bool {
        self.has_key(&key(text))
    }

    pub fn has_key(self, key: &str) -> bool {
        self.each().any(|word| word == key)
    }

    /// Whether one of the words is a part of `key`.
    pub fn is_within(self, key: &str) -> bool {
        self.each().any(|word| key.contains(word))
    }
}

/// The letters and digits of a text, in lower case.
pub(crate) fn key(text: &str) -> String {
    narrow(text).chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
