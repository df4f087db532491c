//! `template`: a deck's or a job script's template to start from.

use std::path::PathBuf;

use orthocut_adapters::{Formulation, Release, template_names};
use orthocut_base::Result;
use orthocut_runner::script_template;
use serde_json::json;

use super::new;
use crate::Ending;

pub(crate) fn write(
    kind: &str,
    formulation: Option<Formulation>,
    release: Release,
    json: bool,
) -> Result<Ending> {
    let (names, section, value) = match script_template(kind) {
        Some(name) => (vec![name], "runner", json!(name)),
        None => {
            let names = template_names(kind, formulation)?;
            (names.clone(), "solver", json!(names))
        }
    };
    let file = |name: &&str| Ok((PathBuf::from(name), release.template(name)?.text));
    let files = names.iter().map(file).collect::<Result<Vec<(PathBuf, String)>>>()?;
    new::create(&files, &format!("Edit it, and add template = {value} to [{section}]."), json)
}
