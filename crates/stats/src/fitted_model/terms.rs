//! The terms of a linear or quadratic model.

use serde::{Deserialize, Serialize};

use super::{FitError, MOST_TERMS};
use crate::sample::{Sample, Variable};
use crate::{Expression, Level};

/// A numeric factor's value, or 1 where a categorical one is at `level` and 0 elsewhere.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Part {
    pub factor: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub level: Option<String>,
}

impl Part {
    pub fn value(&self, setting: &Level) -> Option<f64> {
        match &self.level {
            Some(level) => Some(f64::from(setting.label()? == level)),
            None => setting.number(),
        }
    }

    pub fn expression(&self) -> Expression {
        match &self.level {
            Some(level) => Expression::is(&self.factor, level),
            None => Expression::factor(&self.factor),
        }
    }

    fn name(&self) -> String {
        self.level
            .as_ref()
            .map_or_else(|| self.factor.clone(), |level| format!("{}[{level}]", self.factor))
    }
}

/// A term while it is fitted: each part with its factor.
pub(super) type Term<'a> = Vec<(Part, &'a Variable)>;

/// Main effects, squares, then products. Two levels show no curvature, so they get no square, and blocks get no products.
pub(super) fn terms(sample: &Sample, is_quadratic: bool) -> Result<Vec<Term<'_>>, FitError> {
    let mut parts: Term<'_> = Vec::new();
    for factor in &sample.factors {
        let levels = match factor.is_categorical() {
            true => factor.labels().into_iter().skip(1).map(Some).collect(),
            false => vec![None],
        };
        parts.extend(
            levels.into_iter().map(|level| (Part { factor: factor.name.clone(), level }, factor)),
        );
    }
    if parts.len() > MOST_TERMS {
        return Err(FitError::TooLarge { limit: MOST_TERMS, what: "terms" });
    }
    let mut terms: Vec<Term<'_>> = parts.iter().map(|part| vec![part.clone()]).collect();
    if is_quadratic {
        let curved =
            parts.iter().filter(|(part, factor)| part.level.is_none() && factor.levels.len() > 2);
        terms.extend(curved.map(|part| vec![part.clone(); 2]));
        for (index, first) in parts.iter().enumerate() {
            let interacts = |second: &&(Part, &Variable)| {
                second.0.factor != first.0.factor && !is_block(first.1) && !is_block(second.1)
            };
            let others = parts[index..].iter().filter(interacts);
            terms.extend(others.map(|second| vec![first.clone(), second.clone()]));
        }
    }
    Ok(terms)
}

/// Whether a categorical factor is named as the blocks of a design are.
pub(crate) fn is_block(factor: &Variable) -> bool {
    const NAMES: [&str; 8] = ["block", "blocks", "blk", "blöcke", "bloc", "bloque", "блок", "区组"];
    factor.is_categorical() && NAMES.contains(&factor.name.to_lowercase().as_str())
}

pub(super) fn name(term: &Term<'_>) -> String {
    match &term[..] {
        [(first, _), (second, _)] if first == second => format!("{}^2", first.name()),
        parts => parts.iter().map(|part| part.0.name()).collect::<Vec<String>>().join("*"),
    }
}
