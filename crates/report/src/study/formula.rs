//! A fitted formula, set in symbols.

use orthocut_base::significant;
use orthocut_stats::{FittedModel, Polynomial, PowerLaw};

use super::Page;
use crate::rich::Text;
use crate::text;

/// What stands right of the equals sign.
pub(super) fn of(page: &Page<'_>, law: &FittedModel) -> Text {
    match law {
        FittedModel::Power(law) | FittedModel::Exponential(law) => power(page, law),
        FittedModel::Linear(law) | FittedModel::Quadratic(law) => polynomial(page, law),
        FittedModel::Gp(_) => text::formula(law).into(),
    }
}

fn power(page: &Page<'_>, law: &PowerLaw) -> Text {
    let symbol = |name: &str| page.factor(name).symbol;
    let powers = law
        .exponents
        .iter()
        .map(|(name, &by)| text![symbol(name), Text::exponent(&text::exponent(by))]);
    let rates = law
        .rates
        .iter()
        .map(|(name, &rate)| text!["exp(", number(&text::rate(rate)), " · ", symbol(name), ")"]);
    let multipliers = law.multipliers.keys().map(|name| text!["k(", symbol(name), ")"]);
    let constant = number(&text::constant(law.constant));
    Text::joined([constant].into_iter().chain(powers).chain(rates).chain(multipliers), " · ")
}

fn polynomial(page: &Page<'_>, law: &Polynomial) -> Text {
    let constant = (!law.through_origin).then(|| (law.constant, Text::default()));
    let terms =
        law.coefficients.iter().map(|(name, &value)| (value, text![" · ", page.term(name)]));
    let signed = |(place, (value, term)): (usize, (f64, Text))| {
        let sign = [["", "-"], [" + ", " - "]][place.min(1)][usize::from(value < 0.0)];
        text![sign, number(&significant(value.abs(), text::POLYNOMIAL_DIGITS)), term]
    };
    Text::joined(constant.into_iter().chain(terms).enumerate().map(signed), "")
}

/// With a power of ten in place of `e-6`.
fn number(written: &str) -> Text {
    match written.split_once('e') {
        Some((digits, power)) => text![digits, "×10", Text::exponent(power)],
        None => written.into(),
    }
}
