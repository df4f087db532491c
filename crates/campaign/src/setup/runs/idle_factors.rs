//! A factor that never reaches the solver would be analysed as one that does not matter.

use orthocut_adapters::Deck;
use orthocut_base::Result;

use super::Runs;
use crate::config::Document;
use crate::setup::case::case;
use crate::setup::solver::Solver;

/// A template may use a factor only at some levels of the others, so several runs are tried.
const MOST_TRIED: usize = 16;

/// Refuses a factor whose level changes no deck. `decks` start with those of the runs.
pub(crate) fn refuse(
    written: &Document,
    runs: &Runs,
    solver: &Solver,
    decks: &[Deck],
) -> Result<()> {
    let deck_of = |single: &Runs| {
        let variants = solver.variants(written, single).ok()?;
        let (case, _) = case(variants.of_run(0), single, 0, solver).ok()?;
        solver.adapter.deck(&case).ok()
    };
    for (index, factor) in runs.factors.iter().enumerate() {
        let levels = &factor.column.values;
        let is_same = |run: usize| {
            let other = (0..runs.count).rev().find(|&other| levels[other] != levels[run])?;
            let mut changed = runs.point(run);
            changed[index] = levels[other].clone();
            Some(
                deck_of(&runs.at(&[changed], "a run with one level changed"))?.repeats(&decks[run]),
            )
        };
        let tried = (0..runs.count).step_by(runs.count.div_ceil(MOST_TRIED));
        let mut trials = tried.filter_map(is_same).peekable();
        if trials.peek().is_some() && trials.all(|is_same| is_same) {
            let name = &factor.column.name;
            let help = match written.value("solver.patch") {
                Some(_) => {
                    "remove it, since patching changes no geometry, or use `template`".into()
                }
                None if solver.adapter.has_own_model() || factor.key.is_parameter() => {
                    format!(
                        "write {{{{ {name} }}}} in the template or the command, or remove the factor"
                    )
                }
                None => "remove it, or choose a solver or a template that uses it".into(),
            };
            let message = format!(
                "the factor `{name}` is never used: the solver gets the same input at each level"
            );
            return Err(runs.error_at(written, index, None, message, help));
        }
    }
    Ok(())
}
