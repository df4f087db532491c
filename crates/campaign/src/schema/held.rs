//! The inputs that a model's runs held fixed. Its laws are only true there.

use orthocut_stats::{Level, Point};

use super::document::Document;
use super::key_table::KEYS;
use crate::experiments::Fixed;

/// By the path of each key and in their order, but for those that are `varying`.
pub(crate) fn held_numbers(fixed: &Fixed, varying: &[&str]) -> Point {
    let paths = KEYS.iter().map(|key| key.path).filter(|path| !varying.contains(path));
    paths.filter_map(|path| Some((path.into(), Level::Number(*fixed.get(path)?)))).collect()
}

impl Document {
    /// Its words that describe the cut, then those numbers.
    pub fn held(&self, fixed: &Fixed, varying: &[&str]) -> Point {
        let keys = KEYS.iter().filter(|key| key.is_input() || key.path == "process.kind");
        let words = keys.filter(|key| !key.is_numeric() && !varying.contains(&key.path));
        let words = words.filter_map(|key| {
            Some((key.path.into(), Level::Label(self.value(key.path)?.shown()?)))
        });
        words.chain(held_numbers(fixed, varying)).collect()
    }
}
