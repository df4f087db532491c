//! An ONNX graph in doubles, with a vector for each factor and each response.

mod messages;

use orthocut_base::Result;
use orthocut_stats::{Expression, Kernels};
use prost::Message;
use serde_json::json;

use crate::Export;
use crate::names::identifier;
use crate::subject::{IN_RANGE, Input, Output, Subject};
use messages::{
    Attribute, BOOL, DOUBLE, Entry, Graph, Model, Node, OperatorSet, Port, STRING, Tensor,
};

/// The versions of ONNX 1.8, which every runtime since 2020 has.
const IR_VERSION: i64 = 7;
const OPERATOR_SETS: [(&str, i64); 2] = [("", 13), (MACHINE_LEARNING, 2)];
const MACHINE_LEARNING: &str = "ai.onnx.ml";

pub(super) fn write(subject: &Subject<'_>) -> Result<Export> {
    let mut builder = Builder { subject, graph: Graph::default() };
    for input in &subject.inputs {
        let element = if input.factor.range().is_some() { DOUBLE } else { STRING };
        builder.graph.inputs.push(Port::new(&input.id, element, input.describe()));
    }
    for output in &subject.outputs {
        let value = builder.value(&output.response.expression);
        builder.output(&output.id, value, DOUBLE, output.describe());
    }
    let tests: Vec<String> = subject.inputs.iter().map(|input| builder.is_inside(input)).collect();
    let is_inside = builder.fold("And", tests);
    builder.output(IN_RANGE, is_inside, BOOL, "Whether the point lies in the fitted range.".into());

    let graph = Graph { name: identifier(subject.model.name, "model"), ..builder.graph };
    let is_used = |set: &(&str, i64)| graph.nodes.iter().any(|node| node.domain == set.0);
    let set = |(domain, version): (&str, i64)| OperatorSet { domain: domain.into(), version };
    let model = Model {
        ir_version: IR_VERSION,
        producer: "orthocut".into(),
        producer_version: env!("CARGO_PKG_VERSION").into(),
        about: subject.model.origin.join("\n"),
        operator_sets: OPERATOR_SETS.into_iter().filter(is_used).map(set).collect(),
        metadata: metadata(subject),
        graph: Some(graph),
    };
    Ok(Export::with_identifiers(model.encode_to_vec(), subject))
}

/// A JSON object for each factor and each response, since a runtime shows no port's description.
fn metadata(subject: &Subject<'_>) -> Vec<Entry> {
    let of_input = |input: &Input<'_>| {
        let mut value = json!(input.factor);
        value["name"] = json!(input.name);
        Entry { key: input.id.clone(), value: value.to_string() }
    };
    let of_output = |Output { id, response }: &Output<'_>| {
        let value =
            json!({ "name": response.name, "unit": response.unit, "about": response.about });
        Entry { key: id.clone(), value: value.to_string() }
    };
    subject.inputs.iter().map(of_input).chain(subject.outputs.iter().map(of_output)).collect()
}

/// Each method gives the name of the value that it has added. No identifier of ours starts with `_`.
struct Builder<'a> {
    subject: &'a Subject<'a>,
    graph: Graph,
}

impl Builder<'_> {
    fn constant(&mut self, mut tensor: Tensor) -> String {
        let name = format!("_c{}", self.graph.constants.len());
        tensor.name.clone_from(&name);
        self.graph.constants.push(tensor);
        name
    }

    fn node(&mut self, operator: &str, inputs: &[&str], attributes: Vec<Attribute>) -> String {
        let output = format!("_v{}", self.graph.nodes.len());
        self.graph.nodes.push(Node {
            inputs: inputs.iter().copied().map(String::from).collect(),
            output: output.clone(),
            operator: operator.into(),
            attributes,
            domain: if operator == "LabelEncoder" { MACHINE_LEARNING } else { "" }.into(),
        });
        output
    }

    fn with(&mut self, operator: &str, value: &str, constant: Tensor) -> String {
        let constant = self.constant(constant);
        self.node(operator, &[value, &constant], Vec::new())
    }

    fn fold(&mut self, operator: &str, values: Vec<String>) -> String {
        let folded = values.into_iter().reduce(|a, b| self.node(operator, &[&a, &b], Vec::new()));
        folded.unwrap_or_default()
    }

    fn output(&mut self, name: &str, value: String, element: i32, about: String) {
        let (inputs, output, operator) = (vec![value], name.into(), "Identity".into());
        self.graph.nodes.push(Node { inputs, output, operator, ..Node::default() });
        self.graph.outputs.push(Port::new(name, element, about));
    }

    /// 1 at the levels that `is_one` picks, 0 at the others, and NaN at a text that is no level.
    fn indicator(&mut self, input: &Input<'_>, is_one: impl Fn(&str) -> bool) -> String {
        let labels = || input.levels.iter().map(|level| level.0);
        let values = labels().map(|label| is_one(label).into()).collect();
        let table = vec![
            Attribute::of_strings("keys_strings", labels().map(String::from).collect()),
            Attribute::of_floats("values_floats", values),
            Attribute::of_float("default_float", f32::NAN),
        ];
        let single = self.node("LabelEncoder", &[&input.id], table);
        self.node("Cast", &[&single], vec![Attribute::of_integer("to", DOUBLE)])
    }

    fn is_inside(&mut self, input: &Input<'_>) -> String {
        let Some([min, max]) = input.factor.range() else {
            let is_level = self.indicator(input, |_| true);
            return self.with("Greater", &is_level, Tensor::scalar(0.5));
        };
        let ends = [("GreaterOrEqual", min), ("LessOrEqual", max)];
        let tests = ends.map(|(operator, end)| self.with(operator, &input.id, Tensor::scalar(end)));
        self.fold("And", tests.into())
    }

    fn value(&mut self, expression: &Expression) -> String {
        let subject = self.subject;
        let parts: Vec<String> = expression.parts().iter().map(|part| self.value(part)).collect();
        match expression {
            Expression::Number { value } => self.constant(Tensor::scalar(*value)),
            Expression::Factor { name } => subject.input(name).id.clone(),
            Expression::Is { name, level } => {
                self.indicator(subject.input(name), |label| label == level)
            }
            Expression::Ln { .. } => self.node("Log", &[&parts[0]], Vec::new()),
            Expression::Exp { .. } => self.node("Exp", &[&parts[0]], Vec::new()),
            Expression::Power { exponent, .. } => {
                self.with("Pow", &parts[0], Tensor::scalar(*exponent))
            }
            Expression::Sum { .. } => self.fold("Add", parts),
            Expression::Product { .. } => self.fold("Mul", parts),
            Expression::Kernels(kernels) => self.kernels(kernels, &parts),
        }
    }

    /// In between, a value has a row for each point and a column for each run.
    fn kernels(&mut self, kernels: &Kernels, at: &[String]) -> String {
        let Kernels { lengths, centres, weights, .. } = kernels;
        let square = |(axis, coordinate): (usize, &String)| {
            let column = self.with("Unsqueeze", coordinate, Tensor::axis(1));
            let of_runs = Tensor::vector(centres.iter().map(|run| run[axis]).collect());
            let gap = self.with("Sub", &column, of_runs);
            let scaled = self.with("Div", &gap, Tensor::scalar(lengths[axis]));
            self.node("Mul", &[&scaled, &scaled], Vec::new())
        };
        let squares = at.iter().enumerate().map(square).collect();
        let distance = self.fold("Add", squares);
        let exponent = self.with("Mul", &distance, Tensor::scalar(-0.5));
        let bumps = self.node("Exp", &[&exponent], Vec::new());
        let weighted = self.with("Mul", &bumps, Tensor::vector(weights.clone()));
        let axis = self.constant(Tensor::axis(1));
        self.node("ReduceSum", &[&weighted, &axis], vec![Attribute::of_integer("keepdims", 0)])
    }
}
