//! The commands that orthocut starts itself: the built-in solver, and a task on a cluster's node.

use std::io::Write;
use std::path::Path;

use orthocut_adapters::Release;
use orthocut_base::Result;
use orthocut_runner::{Stop, run_task};
use serde_json::json;

use crate::{Ending, print};

pub(crate) fn solve(
    deck: &Path,
    shared: Option<&Path>,
    release: Release,
    json: bool,
) -> Result<Ending> {
    let finished = orthocut_adapters::solve(deck, shared, release, |line| {
        // If the `run` that started this solver has been killed, the pipe is closed. Stop rather than live on as an orphan.
        if !json && writeln!(std::io::stdout(), "{line}").is_err() {
            std::process::exit(Ending::Interrupted as i32);
        }
    })?;
    if json {
        print::json_answer(json!({ "finished": finished }));
    }
    Ok(if finished { Ending::Done } else { Ending::RunsFailed })
}

pub(crate) fn task(batch: &Path, number: usize, json: bool) -> Result<Ending> {
    let is_well = run_task(batch, number, &Stop::listen(None), |line| print::message(line))?;
    if json {
        print::json_answer(json!({ "finished": is_well }));
    }
    Ok(if is_well { Ending::Done } else { Ending::RunsFailed })
}
