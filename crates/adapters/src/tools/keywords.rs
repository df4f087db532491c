//! When a deck in the syntax of Abaqus and CalculiX ends.

use crate::history::fortran;

/// The sum of the steps' times. `None` if one is a parameter, or there is no step.
pub(super) fn duration(deck: &str) -> Option<f64> {
    const PROCEDURES: [&str; 4] = ["*DYNAMIC", "*STATIC", "*COUPLED TEMPERATURE", "*VISCO,"];
    let mut lines = deck.lines().filter(|line| !line.starts_with("**"));
    let mut total = None;
    while let Some(line) = lines.next() {
        let is_named = |name: &&str| (line.trim_end().to_uppercase() + ",").starts_with(name);
        if !line.starts_with('*') || !PROCEDURES.iter().any(is_named) {
            continue;
        }
        let data = lines.clone().next().filter(|data| !data.starts_with('*'));
        let period =
            data.and_then(|data| data.split(',').nth(1)).filter(|field| !field.trim().is_empty());
        // A step without a time has 1.
        *total.get_or_insert(0.0) += period.map_or(Some(1.0), fortran)?;
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_add_up() {
        let deck = "*Static\n*End Step\n** *STATIC\n*Dynamic Temperature-displacement, Explicit\n** x\n, 2.5E-3\n";
        assert_eq!(duration(deck), Some(1.0025));
        assert_eq!(
            [duration("*DYNAMIC, EXPLICIT\n, <end>\n"), duration("*INCLUDE, INPUT=a\n")],
            [None; 2]
        );
    }
}
