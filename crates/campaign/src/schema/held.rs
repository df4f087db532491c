//! The inputs that a model's runs held fixed. Its laws are only true there.

use orthocut_stats::{Level, Point};

use super::document::Document;
use super::key_table::KEYS;
use super::keys::Key;
use crate::experiments::Fixed;

/// By the path of each key and in their order, but for those that are `varying`.
pub(crate) fn held_numbers(fixed: &Fixed, varying: &[&str]) -> Point {
    held(varying, |key| fixed.get(key.path).copied().map(Level::Number))
}

impl Document {
    /// Those numbers, and its words that describe the cut.
    pub fn held(&self, fixed: &Fixed, varying: &[&str]) -> Point {
        let is_word =
            |key: &Key| (key.is_input() && !key.is_numeric()) || key.path == "process.kind";
        held(varying, |key| match is_word(key) {
            true => self.value(key.path)?.shown().map(Level::Label),
            false => fixed.get(key.path).copied().map(Level::Number),
        })
    }
}

fn held(varying: &[&str], value: impl Fn(&Key) -> Option<Level>) -> Point {
    let keys = KEYS.iter().filter(|key| !varying.contains(&key.path));
    keys.filter_map(|key| Some((key.path.into(), value(key)?))).collect()
}
