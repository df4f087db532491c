//! PMML 4.4: a chain of regression models, one for each response, on derived fields.

mod terms;

use orthocut_base::Result;

use crate::names::is_unprintable;
use crate::subject::{IN_RANGE, Input, Output, Subject};
use crate::xml::{Element, element};
use crate::{Export, too_much};
use terms::{Regression, is_positive};

const DOUBLE: [(&str, &str); 2] = [("optype", "continuous"), ("dataType", "double")];

pub(super) fn write(subject: &Subject<'_>) -> Result<Export> {
    let is_unwritable =
        |input: &&Input<'_>| input.levels.iter().any(|level| level.0.contains(is_unprintable));
    if let Some(input) = subject.inputs.iter().find(is_unwritable) {
        return Err(too_much(format!("a level of `{}` has a control character", input.name)));
    }
    let notes =
        subject.model.origin.iter().cloned().chain(subject.outputs.iter().map(Output::describe));
    let application = [("name", "orthocut"), ("version", env!("CARGO_PKG_VERSION"))];
    let header = element("Header", &[("description", subject.model.name)])
        .with([element("Application", &application)])
        .with(notes.map(|note| element("Annotation", &[]).text(&note)));
    let dictionary = element("DataDictionary", &[]).with(subject.inputs.iter().map(data_field));

    let segment = |(place, output): (usize, &Output<'_>)| {
        element("Segment", &[("id", &output.id)])
            .with([element("True", &[]), regression(subject, place)])
    };
    let segments = subject.outputs.iter().enumerate().map(segment);
    let segmentation = element("Segmentation", &[("multipleModelMethod", "modelChain")]);
    let chain = regression_model("MiningModel", subject.model.name)
        .with([mining_schema(subject), segmentation.with(segments)]);
    let root = element("PMML", &[("xmlns", "http://www.dmg.org/PMML-4_4"), ("version", "4.4")]);
    Ok(Export::with_identifiers(root.with([header, dictionary, chain]).document(), subject))
}

/// The field in which a segment leaves its value. It is no identifier, and so is free.
fn passed_on(output: &Output<'_>) -> String {
    format!("law({})", output.id)
}

/// Every response, then `in_range`.
fn results(subject: &Subject<'_>) -> Vec<Element> {
    let result = |output: &Output<'_>| {
        let named = field("OutputField", &output.id).set("displayName", output.response.name);
        named
            .set("feature", "transformedValue")
            .with([unit(output.response.unit), reference(&passed_on(output))])
    };
    let tests = subject.inputs.iter().filter_map(|input| {
        let [min, max] = input.factor.range()?;
        let test = |function, end| apply(function, [reference(&input.id), constant(end)]);
        Some([test("greaterOrEqual", min), test("lessOrEqual", max)])
    });
    let is_inside = apply("and", tests.flatten()).unless_empty();
    let in_range = categorical_field("OutputField", IN_RANGE, "boolean")
        .set("feature", "transformedValue")
        .with([is_inside.unwrap_or(apply("equal", [constant(0.0), constant(0.0)]))]);
    subject.outputs.iter().map(result).chain([in_range]).collect()
}

fn data_field(input: &Input<'_>) -> Element {
    let (opened, values) = match input.factor.range() {
        Some(range) => {
            let [left, right] = range.map(number);
            let ends =
                [("closure", "closedClosed"), ("leftMargin", &left), ("rightMargin", &right)];
            (field("DataField", &input.id), vec![element("Interval", &ends)])
        }
        None => (
            categorical_field("DataField", &input.id, "string"),
            input.levels.iter().map(|level| element("Value", &[("value", level.0)])).collect(),
        ),
    };
    opened.set("displayName", input.name).with([unit(&input.factor.unit)]).with(values)
}

/// A number outside the fitted range is used as it is. An unknown level is invalid.
fn mining_schema(subject: &Subject<'_>) -> Element {
    element("MiningSchema", &[]).with(subject.inputs.iter().map(|input| {
        let treatment = if input.factor.range().is_some() { "asIs" } else { "returnInvalid" };
        element("MiningField", &[("name", &input.id), ("invalidValueTreatment", treatment)])
    }))
}

/// A product of positive parts is a sum in logarithms, as a power law was fitted.
fn regression(subject: &Subject<'_>, place: usize) -> Element {
    let output = &subject.outputs[place];
    let law = &output.response.expression;
    let mut model = Regression {
        subject,
        id: &output.id,
        intercept: 0.0,
        derived: Vec::new(),
        predictors: Vec::new(),
    };
    let is_exponential = is_positive(law);
    if is_exponential {
        model.add_logarithm(law)
    } else {
        model.add(law, 1.0)
    }
    let link = if is_exponential { "exp" } else { "none" };
    let value = field("OutputField", &passed_on(output)).set("feature", "predictedValue");
    let (mut schema, mut outputs) =
        (mining_schema(subject), vec![value.set("isFinalResult", "false")]);
    // Some scorers return only what the last segment gives.
    if place + 1 == subject.outputs.len() {
        let earlier = subject.outputs[..place].iter().map(passed_on);
        schema = schema.with(earlier.map(|name| element("MiningField", &[("name", &name)])));
        outputs.extend(results(subject));
    }
    regression_model("RegressionModel", &output.id).set("normalizationMethod", link).with([
        schema,
        element("Output", &[]).with(outputs),
        element("LocalTransformations", &[]).with(model.derived),
        element("RegressionTable", &[("intercept", &number(model.intercept))])
            .with(model.predictors),
    ])
}

fn regression_model(kind: &'static str, name: &str) -> Element {
    element(kind, &[("modelName", name), ("functionName", "regression")])
}

fn categorical_field(kind: &'static str, name: &str, data_type: &str) -> Element {
    element(kind, &[("name", name), ("optype", "categorical"), ("dataType", data_type)])
}

fn field(kind: &'static str, name: &str) -> Element {
    element(kind, &[("name", name), DOUBLE[0], DOUBLE[1]])
}

fn unit(unit: &str) -> Element {
    element("Extension", &[("extender", "orthocut"), ("name", "unit"), ("value", unit)])
}

fn apply(function: &str, arguments: impl IntoIterator<Item = Element>) -> Element {
    element("Apply", &[("function", function)]).with(arguments)
}

fn reference(name: &str) -> Element {
    element("FieldRef", &[("field", name)])
}

fn constant(value: f64) -> Element {
    element("Constant", &DOUBLE[1..]).text(&number(value))
}

fn number(value: f64) -> String {
    format!("{value:?}")
}
