//! Which runs a partial campaign lacks, and what that does to its analysis.

use orthocut_report::Section;
use orthocut_report::text::{count, level};
use orthocut_stats::{Column, Level};

use crate::campaign::Campaign;
use crate::summary::RunStatus;
use crate::survey::{FAILED, FINISHED, STATUSES};

/// A factor with more is taken as continuous.
const MOST_LEVELS: usize = 16;
const MOST_SPANS: usize = 12;

/// None if every run has finished. The analysis itself says if what is left is not orthogonal.
pub(crate) fn notes(campaign: &Campaign, statuses: &[RunStatus]) -> Vec<String> {
    let kept = runs_that_are(FINISHED, statuses);
    if kept.len() == statuses.len() {
        return Vec::new();
    }
    let group = |word: &str| {
        let runs = runs_that_are(word, statuses);
        (word != FINISHED && !runs.is_empty()).then(|| format!("{} ({word})", spans(&runs)))
    };
    let groups: Vec<String> = STATUSES.into_iter().filter_map(group).collect();
    let mut notes = vec![format!(
        "The analysis has {} of {}. It lacks {}.",
        kept.len(),
        count(statuses.len(), "run"),
        groups.join("; ")
    )];
    if kept.is_empty() {
        return notes;
    }
    notes[0] +=
        " Fewer runs fit and test the laws, so expect wider intervals and less reliable ranks.";
    let factors = campaign.runs.factors.iter().map(|factor| Factor::new(&factor.column));
    notes.extend(factors.filter_map(|factor| factor.loss(&kept)));
    if !runs_that_are(FAILED, statuses).is_empty() {
        notes.push("Runs seldom fail at random. The laws and their intervals are untested near the settings of those that did.".into());
    }
    notes
}

pub(crate) fn section(campaign: &Campaign, statuses: &[RunStatus]) -> Option<Section> {
    let row = |status: &RunStatus| {
        let settings = campaign.describe(status.run - 1);
        vec![
            status.run.to_string(),
            settings,
            status.status.into(),
            status.reason.clone().unwrap_or_default(),
        ]
    };
    let header = ["Run", "Settings", "Status", "Reason"].map(String::from).to_vec();
    let missing = statuses.iter().filter(|status| status.status != FINISHED).map(row);
    let rows: Vec<Vec<String>> = [header].into_iter().chain(missing).collect();
    let lead = "No figure in this report includes these. `orthocut run` goes on with them.".into();
    (rows.len() > 1).then_some(Section { title: "Missing runs", lead, rows })
}

fn runs_that_are(word: &str, statuses: &[RunStatus]) -> Vec<usize> {
    (0..statuses.len()).filter(|&run| statuses[run].status == word).collect()
}

/// `runs 2, 5 to 9`, from runs that count from 0.
fn spans(runs: &[usize]) -> String {
    let span = |span: &[usize]| match *span {
        [first, _, .., last] => format!("{} to {}", first + 1, last + 1),
        _ => span.iter().map(|run| (run + 1).to_string()).collect::<Vec<String>>().join(", "),
    };
    let spans: Vec<String> = runs.chunk_by(|one, next| one + 1 == *next).map(span).collect();
    match spans.len() > MOST_SPANS {
        true => count(runs.len(), "run"),
        false => format!("{} {}", if runs.len() == 1 { "run" } else { "runs" }, spans.join(", ")),
    }
}

struct Factor<'a> {
    name: &'a str,
    /// In order.
    levels: Vec<&'a Level>,
    /// For each run, the index of its level.
    of_run: Vec<usize>,
}

impl<'a> Factor<'a> {
    fn new(column: &'a Column<Level>) -> Self {
        let mut levels: Vec<&Level> = column.values.iter().collect();
        levels.sort_by(|one, other| Level::order(one, other));
        levels.dedup();
        let index =
            |value: &Level| levels.partition_point(|level| Level::order(level, value).is_lt());
        Self { name: &column.name, of_run: column.values.iter().map(index).collect(), levels }
    }

    /// What the `kept` runs, which are not none, no longer cover.
    fn loss(&self, kept: &[usize]) -> Option<String> {
        let mut is_met = vec![false; self.levels.len()];
        kept.iter().for_each(|&run| is_met[self.of_run[run]] = true);
        let (name, shown) = (self.name, |index: usize| level(self.levels[index]));
        if self.levels.len() > MOST_LEVELS {
            let (low, high) =
                (is_met.iter().position(|&met| met)?, is_met.iter().rposition(|&met| met)?);
            let is_narrower = 10 * (high - low + 1) < 9 * self.levels.len();
            return is_narrower.then(|| format!("The finished runs cover {name} only from {} to {}, so the laws hold only there.", shown(low), shown(high)));
        }
        let lost: Vec<String> =
            (0..is_met.len()).filter(|&index| !is_met[index]).map(shown).collect();
        (!lost.is_empty()).then(|| {
            format!(
                "No finished run has {name} at {}, so nothing was learnt there.",
                lost.join(" or ")
            )
        })
    }
}
