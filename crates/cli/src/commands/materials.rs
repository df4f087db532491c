//! `materials`: the library and its sources.

use std::path::Path;

use orthocut_base::{InputError, Result, short, suggestion, with_header};
use orthocut_model::Softening;
use orthocut_model::library::{self, ConstantSet};
use serde_json::json;

use crate::{Ending, print};

pub(crate) fn show(name: Option<&str>, json: bool) -> Result<Ending> {
    let sets = name.map_or_else(|| library::sets().iter().collect(), library::sets_of);
    if let Some(name) = name.filter(|_| sets.is_empty()) {
        let message = format!("there is no `{name}`");
        let help = suggestion(name, library::names());
        return Err(InputError::new(Path::new("the material library"), message, help));
    }
    if json {
        print::json_answer(json!({ "materials": sets }));
    } else if name.is_some() {
        print::line(sets.into_iter().map(details).collect::<Vec<String>>().join("\n\n"));
    } else {
        let header = ["material", "set", "A", "B", "n", "C", "m", "source"];
        print::table(&with_header(header, sets.into_iter().map(row)));
        print::message(
            "\nA material's first set is its default. `orthocut materials NAME` shows every constant and source.",
        );
    }
    Ok(Ending::Done)
}

fn row(set: &ConstantSet) -> Vec<String> {
    const LONGEST_SOURCE: usize = 48;
    let law = set.constants.johnson_cook;
    let source = set.source.trim_start_matches("Flow law: ");
    let more = if source.chars().count() > LONGEST_SOURCE { "…" } else { "" };
    let source = source.chars().take(LONGEST_SOURCE).collect::<String>() + more;
    [set.material.clone(), set.set.clone()]
        .into_iter()
        .chain([law.a, law.b, law.n, law.c, law.m].map(short))
        .chain([source])
        .collect()
}

/// A set as the sections of a campaign, ready to paste and edit.
fn details(set: &ConstantSet) -> String {
    let (material, law) = (&set.constants, set.constants.johnson_cook);
    let mut lines = vec![format!("# {}.", set.source)];
    lines.extend(set.caution.iter().map(|caution| format!("# Caution: {caution}.")));
    lines.extend([
        "[material]  # A table is over the temperature in °C.".into(),
        format!("name = \"{}\"", set.material),
        format!("set = \"{}\"", set.set),
        format!(
            "johnson_cook = {{ A = {}, B = {}, n = {}, C = {}, m = {}, reference_rate = {}, reference_temperature = {} }}",
            law.a, law.b, law.n, law.c, law.m, law.reference_rate, law.reference_temperature
        ),
        format!("density = {}  # kg/m³", material.density),
        format!("young = {}  # MPa", material.young),
        format!("poisson = {}", material.poisson),
        format!("specific_heat = {}  # J/(kg K)", material.specific_heat),
        format!("conductivity = {}  # W/(m K)", material.conductivity),
        format!("melting = {}  # °C", material.melting),
        format!("heat_fraction = {}", material.heat_fraction),
    ]);
    lines.extend(set.hardening_source.iter().map(|source| format!("# {source}.")));
    lines.extend(
        set.calibrated_hardening_limit
            .or(material.hardening_limit)
            .map(|limit| format!("hardening_limit = {limit}")),
    );
    lines.extend(material.softening.map(|Softening { strength, onset }| {
        let onset = onset.map_or(String::new(), |onset| format!("onset = {onset}, "));
        format!("softening = {{ {onset}strength = {strength} }}")
    }));
    let (fracture, source) = (set.fracture_strain, &set.fracture_source);
    lines.extend([
        match material.cockcroft_latham {
            Some(_) => format!("cockcroft_latham = {fracture}  # {source}."),
            None => format!("# In milling, cockcroft_latham = {fracture}: {source}."),
        },
        format!(
            "[friction]  # {}. A table is over the sliding speed in m/min.",
            set.friction_source
        ),
    ]);
    lines.extend(set.friction.coulomb.iter().map(|value| format!("coulomb = {value}")));
    lines.extend(set.friction.shear.iter().map(|value| format!("shear = {value}")));
    lines.join("\n")
}
