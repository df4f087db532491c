//! `status`: what has become of each run.

use orthocut_base::{Result, short};
use orthocut_campaign::{Campaign, Plan, Reuse, RunStatus, STATUSES, StatusSnapshot};
use serde::Serialize;

use crate::arguments::Target;
use crate::{Ending, print};

/// The counts of the first statuses are shown even when they are 0.
const ALWAYS_SHOWN: usize = 3;
const MOST_EXPLAINED: usize = 50;

#[derive(Serialize)]
struct Answer<'a> {
    name: &'a str,
    #[serde(flatten)]
    counts: serde_json::Map<String, serde_json::Value>,
    runs: &'a [RunStatus],
}

pub(crate) fn status(campaign: &Campaign, target: &Target, json: bool) -> Result<Ending> {
    let plan = Plan::new(campaign, &target.folder(), Reuse::All);
    Ok(show(&plan, &plan.snapshot(), json))
}

pub(crate) fn show(plan: &Plan<'_>, snapshot: &StatusSnapshot, json: bool) -> Ending {
    let (campaign, folder) = (plan.campaign, &plan.root);
    print::warnings(snapshot.warning.as_slice());
    print::warnings(&plan.release_notes(snapshot));
    let runs = plan.statuses(snapshot);
    let counts = STATUSES.map(|word| (word, runs.iter().filter(|run| run.status == word).count()));
    if json {
        let counts = counts.into_iter().map(|(word, count)| (word.into(), count.into())).collect();
        print::json_answer(Answer { name: &campaign.name, counts, runs: &runs });
        return ending(&runs);
    }
    let shown =
        counts.iter().enumerate().filter(|(index, count)| *index < ALWAYS_SHOWN || count.1 > 0);
    let shown: Vec<String> = shown.map(|(_, (word, count))| format!("{count} {word}")).collect();
    print::line(format!("{} in {}: {}\n", campaign.name, folder.display(), shown.join(", ")));
    let mut rows = campaign.design().cells(short);
    rows[0].extend(["status".into(), "folder".into()]);
    rows[0].extend(runs.iter().any(|run| run.job.is_some()).then(|| "job".into()));
    for (row, run) in rows[1..].iter_mut().zip(&runs) {
        row.extend([run.status.into(), run.folder.clone()].into_iter().chain(run.job.clone()));
    }
    print::table(&rows);
    let mut explained = runs.iter().filter_map(|run| Some((run, run.reason.as_ref()?)));
    for (RunStatus { run, status, log, .. }, reason) in explained.by_ref().take(MOST_EXPLAINED) {
        let log = log
            .as_ref()
            .map_or(String::new(), |log| format!(". Its log is {}", folder.join(log).display()));
        print::line(format!("run {run} {status}: {reason}{log}"));
    }
    if let more @ 1.. = explained.count() {
        print::line(format!("--json has the reasons for {more} more."));
    }
    ending(&runs)
}

/// A run that is still to come, or that somebody cancelled, is no failure.
pub(crate) fn ending(runs: &[RunStatus]) -> Ending {
    if runs.iter().any(RunStatus::has_failed) { Ending::RunsFailed } else { Ending::Done }
}
