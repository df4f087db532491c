//! An expression as the terms of a regression, each on a derived field.

use orthocut_stats::{Expression, Kernels};

use super::{apply, constant, field, number, reference};
use crate::subject::Subject;
use crate::xml::{Element, element};

/// Whether its form alone shows it to be above zero.
pub(super) fn is_positive(expression: &Expression) -> bool {
    match expression {
        Expression::Number { value } => *value > 0.0,
        Expression::Exp { .. } | Expression::Power { .. } => true,
        Expression::Product { of } => {
            of.iter().all(|part| is_positive(part) || is_multiplier(part))
        }
        _ => false,
    }
}

/// A positive number for each level of a factor.
fn is_multiplier(expression: &Expression) -> bool {
    let is_level =
        |term: &Expression| matches!(term.parts(), [by, Expression::Is { .. }] if is_positive(by));
    matches!(expression, Expression::Sum { of } if of.iter().all(is_level))
}

/// intercept + Σ coefficient × derived field, as it is built up.
pub(super) struct Regression<'a> {
    pub subject: &'a Subject<'a>,
    pub id: &'a str,
    pub intercept: f64,
    pub derived: Vec<Element>,
    pub predictors: Vec<Element>,
}

impl Regression<'_> {
    /// Adds the logarithm of an expression that [`is_positive`].
    pub fn add_logarithm(&mut self, expression: &Expression) {
        match expression {
            Expression::Number { value } => self.intercept += value.ln(),
            Expression::Exp { of } => self.add(of, 1.0),
            Expression::Power { of, exponent } => {
                self.add(&Expression::Ln { of: of.clone() }, *exponent)
            }
            Expression::Product { of } => of.iter().for_each(|part| self.add_logarithm(part)),
            other => self.add(&Expression::Ln { of: other.clone().into() }, 1.0),
        }
    }

    /// Adds an expression times a coefficient, with a predictor for each of its terms.
    pub fn add(&mut self, expression: &Expression, coefficient: f64) {
        match (expression, expression.parts()) {
            (Expression::Number { value }, _) => self.intercept += coefficient * value,
            (Expression::Sum { .. }, terms) => {
                terms.iter().for_each(|term| self.add(term, coefficient))
            }
            (Expression::Product { .. }, [Expression::Number { value }, rest @ ..]) => {
                let rest = self.product(rest);
                self.predict(rest, coefficient * value);
            }
            (Expression::Kernels(kernels), _) => {
                for (bump, weight) in self.bumps(kernels).into_iter().zip(&kernels.weights) {
                    self.predict(bump, coefficient * weight);
                }
            }
            _ => {
                let value = self.value(expression);
                self.predict(value, coefficient);
            }
        }
    }

    fn predict(&mut self, value: Element, coefficient: f64) {
        let name = self.derive(value);
        let predictor = element("NumericPredictor", &[("name", &name)]);
        self.predictors.push(predictor.set("coefficient", &number(coefficient)));
    }

    /// Gives the new field's name, which is no identifier and so is free.
    fn derive(&mut self, value: Element) -> String {
        let name = format!("{}({})", self.id, self.derived.len() + 1);
        self.derived.push(field("DerivedField", &name).with([value]));
        name
    }

    fn value(&mut self, expression: &Expression) -> Element {
        let id = |name: &str| &self.subject.input(name).id;
        match expression {
            Expression::Number { value } => constant(*value),
            Expression::Factor { name } => reference(id(name)),
            Expression::Is { name, level } => {
                element("NormDiscrete", &[("field", id(name)), ("value", level)])
            }
            Expression::Ln { of } => apply("ln", [self.value(of)]),
            Expression::Exp { of } => apply("exp", [self.value(of)]),
            Expression::Power { of, exponent } => {
                apply("pow", [self.value(of), constant(*exponent)])
            }
            Expression::Sum { of } => apply("sum", self.values(of)),
            Expression::Product { of } => self.product(of),
            Expression::Kernels(kernels) => {
                let weighted = |(bump, &weight)| apply("*", [constant(weight), bump]);
                apply("sum", self.bumps(kernels).into_iter().zip(&kernels.weights).map(weighted))
            }
        }
    }

    fn values(&mut self, parts: &[Expression]) -> Vec<Element> {
        parts.iter().map(|part| self.value(part)).collect()
    }

    fn product(&mut self, parts: &[Expression]) -> Element {
        self.values(parts).into_iter().reduce(|a, b| apply("*", [a, b])).unwrap_or(constant(1.0))
    }

    fn bumps(&mut self, Kernels { at, lengths, centres, .. }: &Kernels) -> Vec<Element> {
        let names: Vec<String> =
            self.values(at).into_iter().map(|value| self.derive(value)).collect();
        let bump = |centre: &Vec<f64>| {
            let square = |axis: usize| {
                let gap = apply("-", [reference(&names[axis]), constant(centre[axis])]);
                apply("pow", [apply("/", [gap, constant(lengths[axis])]), constant(2.0)])
            };
            let distance =
                (1..at.len()).fold(square(0), |sum, axis| apply("+", [sum, square(axis)]));
            apply("exp", [apply("*", [constant(-0.5), distance])])
        };
        centres.iter().map(bump).collect()
    }
}
