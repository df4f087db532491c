//! The names that a template may use.

use std::collections::HashSet;

use minijinja::Value;
use minijinja::value::{Serde, merge_maps};
use orthocut_base::suggestion;
use serde_json::Value as Json;

use crate::Case;

/// As with factors, a key of these sections also goes by its own name.
const IMPLIED: [&str; 3] = ["process.", "tool.", "friction."];

/// A case's inputs, and whatever else is added.
#[derive(Clone)]
pub(crate) struct Names {
    inputs: Vec<&'static str>,
    values: Value,
}

impl Names {
    /// Only inputs whose names start with one of the `words` get a value, since no others are asked for.
    pub fn of(case: &Case, words: &HashSet<String>) -> Self {
        let (mut tree, mut inputs) = (Json::Object(serde_json::Map::new()), Vec::new());
        for (&path, value) in &case.inputs {
            let of_material = path.strip_prefix("material.").filter(|rest| rest.contains('.'));
            let short = IMPLIED.iter().find_map(|section| path.strip_prefix(section));
            for name in short.or(of_material).into_iter().chain([path]) {
                if name.split('.').next().is_some_and(|first| words.contains(first)) {
                    *name.split('.').fold(&mut tree, |branch, part| &mut branch[part]) =
                        value.clone();
                }
                inputs.push(name);
            }
        }
        Self { inputs, values: Serde(tree).into() }
    }

    /// The same with the entries of a map.
    #[must_use]
    pub fn with(self, map: Value) -> Self {
        Self { values: merge_maps([self.values, map]), ..self }
    }

    pub(super) fn values(&self) -> Value {
        self.values.clone()
    }

    pub(super) fn has(&self, path: &str) -> bool {
        let found = path.split('.').try_fold(self.values(), |branch, part| branch.get_attr(part));
        found.is_ok_and(|value| !value.is_undefined())
    }

    pub(super) fn help(&self, name: &str) -> String {
        let alike = self.inputs.iter().filter(|known| known.contains('.') == name.contains('.'));
        format!("give it in the campaign, or else {}", suggestion(name, alike))
    }
}
