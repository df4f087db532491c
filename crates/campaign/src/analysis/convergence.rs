//! The mesh-convergence check: chosen runs again, on another mesh.

use indexmap::IndexMap;
use orthocut_base::{one_decimal, with_header};
use orthocut_model::Resolution;
use orthocut_report::Section;
use serde::Serialize;

use crate::execution::RunState;
use crate::setup::Campaign;

/// A force has not converged if it moves by more than this, in per cent of the largest component.
const CONVERGED: f64 = 5.0;

/// One run on two meshes.
#[derive(Clone, Debug, Serialize)]
pub struct MeshCheck {
    /// Its number, from 1.
    pub(crate) run: usize,
    /// The coarser resolution.
    pub(crate) from: &'static str,
    /// The finer one.
    pub(crate) to: &'static str,
    /// How far each response moves from the one to the other.
    pub(crate) change_percent: IndexMap<&'static str, f64>,
    /// Whether the forces agree.
    pub(crate) converged: bool,
}

/// The checks that have finished, and a note on each that has not or that fails.
pub(crate) fn judge(campaign: &Campaign, states: &[RunState]) -> (Vec<MeshCheck>, Vec<String>) {
    let (mut checks, mut notes) = (Vec::new(), Vec::new());
    for cut in campaign.runs.count..states.len() {
        let number = campaign.run_of(cut) + 1;
        let check = compare(campaign, states, cut);
        notes.extend(match (&states[cut], &check) {
            (_, Some(MeshCheck { converged: true, .. })) => None,
            (_, Some(MeshCheck { from, to, .. })) => Some(format!(
                "Run {number} has not converged: from the {from} to the {to} mesh a force moves by over {CONVERGED} % of the largest."
            )),
            (RunState::Failed(reason), _) => Some(format!("The mesh check of run {number} failed: {reason}.")),
            _ => Some(format!("The mesh check of run {number} is not complete.")),
        });
        checks.extend(check);
    }
    (checks, notes)
}

fn compare(campaign: &Campaign, states: &[RunState], cut: usize) -> Option<MeshCheck> {
    let run = campaign.run_of(cut);
    let is_finest = campaign.cases[run].resolution == Resolution::Fine;
    let [coarser, finer] = if is_finest { [cut, run] } else { [run, cut] };
    let values =
        |cut: usize| Some(campaign.extraction.values(&campaign.cases[cut], states[cut].output()?));
    let (before, after) = (values(coarser)?, values(finer)?);
    let pairs = || before.iter().zip(&after).map(|(before, after)| before.zip(*after));
    let largest =
        |size: fn((f64, f64)) -> f64| pairs().take(3).flatten().map(size).fold(0.0, f64::max);
    let change = |((name, _), pair): ((&'static str, &str), Option<(f64, f64)>)| {
        pair.filter(|pair| pair.0 != 0.0)
            .map(|(before, after)| (name, 100.0 * (after / before - 1.0)))
    };
    Some(MeshCheck {
        run: run + 1,
        from: campaign.cases[coarser].resolution.into(),
        to: campaign.cases[finer].resolution.into(),
        change_percent: campaign
            .extraction
            .responses()
            .into_iter()
            .zip(pairs())
            .filter_map(change)
            .collect(),
        converged: 100.0 * largest(|(before, after)| (after - before).abs())
            <= CONVERGED * largest(|(_, after)| after),
    })
}

pub(crate) fn section(campaign: &Campaign, checks: &[MeshCheck]) -> Option<Section> {
    let MeshCheck { from, to, .. } = checks.first()?;
    let names = || campaign.extraction.responses().into_iter().map(|response| response.0);
    let row = |check: &MeshCheck| {
        let changes = names()
            .map(|name| check.change_percent.get(name).copied().map_or(String::new(), one_decimal));
        let verdict = if check.converged { "converged" } else { "doubtful" };
        [check.run.to_string()].into_iter().chain(changes).chain([verdict.into()]).collect()
    };
    let header = ["Run"].into_iter().chain(names()).chain(["Verdict"]);
    let remainder = match campaign.is_external() {
        true => "",
        false => {
            " Errors fall in step with the element size, so the finer mesh is still off by about one and a half times this change."
        }
    };
    // The resolution may be a factor.
    let is_alike = checks.iter().all(|check| check.from == *from);
    let (from, to) = if is_alike { (*from, *to) } else { ("coarser", "finer") };
    let lead = format!(
        "The change of each response, in per cent, from the {from} to the {to} mesh. A run has converged if no force moves by over {CONVERGED} % of the largest.{remainder}"
    );
    Some(Section {
        title: "Mesh convergence",
        lead,
        rows: with_header(header, checks.iter().map(row)),
    })
}
