//! `modelDescription.xml`. Value references count from 0: the factors, the responses, then `in_range`.

use std::collections::BTreeSet;
use std::f64::consts::PI;

use crate::subject::{IN_RANGE, Input, Subject};
use crate::xml::{Element, element};

/// The exponents of kg, m, s, K and rad in a unit, then its factor and its offset.
const UNITS: [(&str, [i8; 5], f64, f64); 9] = [
    ("mm", [0, 1, 0, 0, 0], 1e-3, 0.0),
    ("m/min", [0, 1, -1, 0, 0], 1.0 / 60.0, 0.0),
    ("r/min", [0, 0, -1, 0, 1], PI / 30.0, 0.0),
    ("°", [0, 0, 0, 0, 1], PI / 180.0, 0.0),
    ("°C", [0, 0, 0, 1, 0], 1.0, 273.15),
    ("N", [1, 1, -2, 0, 0], 1.0, 0.0),
    ("N m", [1, 2, -2, 0, 0], 1.0, 0.0),
    ("W", [1, 2, -3, 0, 0], 1.0, 0.0),
    ("MPa", [1, -1, -2, 0, 0], 1e6, 0.0),
];

pub(super) fn of(subject: &Subject<'_>, id: &str, guid: &str) -> Element {
    let Subject { inputs, outputs, model, .. } = subject;
    let interface = |kind| {
        let sources =
            element("SourceFiles", &[]).with([element("File", &[("name", &format!("{id}.c"))])]);
        element(kind, &[("modelIdentifier", id), ("canGetAndSetFMUstate", "true")])
            .set("canNotUseMemoryManagementFunctions", "true")
            .with([sources])
    };
    let numeric = inputs.iter().filter(|input| input.factor.range().is_some());
    let of_numbers = numeric.map(|input| input.factor.unit.as_str());
    let units: BTreeSet<&str> =
        of_numbers.chain(model.responses.iter().map(|response| response.unit)).collect();
    let units = units.into_iter().filter(|name| !name.is_empty()).map(unit);
    let types = inputs.iter().filter(|input| input.factor.range().is_none()).map(enumeration);

    let responses = outputs.iter().map(|output| {
        variable(&output.id, &output.describe(), "output").with([real(output.response.unit)])
    });
    let in_range = variable(IN_RANGE, "Whether the inputs lie in the fitted range.", "output")
        .set("variability", "discrete")
        .with([element("Boolean", &[])]);
    let variables = inputs.iter().map(factor).chain(responses).chain([in_range]);
    let variables = variables
        .enumerate()
        .map(|(place, variable)| variable.set("valueReference", &place.to_string()));
    let unknowns = |list| {
        let places = (1..=outputs.len() + 1).map(|number| (inputs.len() + number).to_string());
        element(list, &[]).with(places.map(|index| element("Unknown", &[("index", &index)])))
    };
    let tool = concat!("orthocut ", env!("CARGO_PKG_VERSION"));
    let co_simulation =
        interface("CoSimulation").set("canHandleVariableCommunicationStepSize", "true");
    element("fmiModelDescription", &[("fmiVersion", "2.0"), ("modelName", model.name)])
        .set("guid", guid)
        .set("description", &model.origin.join(" "))
        .set("generationTool", tool)
        .set("numberOfEventIndicators", "0")
        .with([interface("ModelExchange"), co_simulation])
        .with(element("UnitDefinitions", &[]).with(units).unless_empty())
        .with(element("TypeDefinitions", &[]).with(types).unless_empty())
        .with([
            element("ModelVariables", &[]).with(variables),
            element("ModelStructure", &[]).with([unknowns("Outputs"), unknowns("InitialUnknowns")]),
        ])
}

fn variable(name: &str, about: &str, causality: &str) -> Element {
    element("ScalarVariable", &[("name", name), ("description", about), ("causality", causality)])
}

fn factor(input: &Input<'_>) -> Element {
    let named = variable(&input.id, &input.describe(), "input");
    match input.factor.middle().number().zip(input.factor.range()) {
        Some((start, [min, max])) => {
            let numbers = [("min", min), ("max", max), ("start", start)].into_iter();
            named.with([numbers.fold(real(&input.factor.unit), |real, (key, value)| {
                real.set(key, &format!("{value:?}"))
            })])
        }
        None => named
            .set("variability", "discrete")
            .with([element("Enumeration", &[("declaredType", &type_name(input)), ("start", "1")])]),
    }
}

fn real(unit: &str) -> Element {
    if unit.is_empty() { element("Real", &[]) } else { element("Real", &[("unit", unit)]) }
}

fn type_name(input: &Input<'_>) -> String {
    format!("orthocut_{}", input.id)
}

fn enumeration(input: &Input<'_>) -> Element {
    let item = |(value, (label, id)): (usize, &(&str, String))| {
        element("Item", &[("name", id), ("value", &value.to_string()), ("description", label)])
    };
    let items = element("Enumeration", &[]).with((1..).zip(&input.levels).map(item));
    element("SimpleType", &[("name", &type_name(input))]).with([items])
}

fn unit(name: &str) -> Element {
    let base = UNITS.iter().find(|unit| unit.0 == name).map(|(_, exponents, factor, offset)| {
        let (factor, offset) = (factor.to_string(), offset.to_string());
        let scaled = element("BaseUnit", &[("factor", &factor), ("offset", &offset)]);
        let powers =
            ["kg", "m", "s", "K", "rad"].into_iter().zip(exponents).filter(|power| *power.1 != 0);
        powers.fold(scaled, |base, (key, exponent)| base.set(key, &exponent.to_string()))
    });
    element("Unit", &[("name", name)]).with(base)
}
