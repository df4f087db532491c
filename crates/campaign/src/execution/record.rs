//! `orthocut-run.json`: what was asked of a run, and what a release made of that. A later release
//! finds the run by it, whatever its own deck would be.

use std::fs;
use std::path::Path;

use orthocut_adapters::{DeckReading, DeckRecord};
use orthocut_base::{InputError, Result, Versioned, read_versioned, write_quickly};
use orthocut_runner::REQUEST_FILE;
use serde::{Deserialize, Serialize};

use super::Plan;
use crate::setup::Request;
use crate::{FORMAT_VERSION, GENERATOR};

/// The only release that wrote no record.
pub(super) const FIRST_GENERATOR: &str = "orthocut 0.1.0";

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct RunRecord {
    #[serde(flatten)]
    pub maker: Maker,
    pub deck: DeckRecord,
    /// Several requests may come to one deck, as two widths of cut do.
    pub requests: Vec<ServedRequest>,
}

/// The release and the solver that a run comes from.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Maker {
    pub generator: String,
    pub solver: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct ServedRequest {
    #[serde(flatten)]
    pub request: Request,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reading: Option<DeckReading>,
}

impl RunRecord {
    pub fn read(folder: &Path) -> Option<Self> {
        read_versioned(&folder.join(REQUEST_FILE), FORMAT_VERSION)
    }
}

/// The release that made the run in a folder. A damaged record counts as one of this release.
pub(super) fn generator_of(folder: &Path) -> String {
    #[derive(Deserialize)]
    struct Head {
        generator: String,
    }
    let has_files = || fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some());
    match fs::read(folder.join(REQUEST_FILE)) {
        Ok(bytes) => {
            serde_json::from_slice(&bytes).map_or(GENERATOR.into(), |head: Head| head.generator)
        }
        Err(_) => if has_files() { FIRST_GENERATOR } else { GENERATOR }.into(),
    }
}

impl Plan<'_> {
    /// Adds what the record lacks of some runs that share a folder.
    pub(super) fn record(&self, runs: &[usize], folder: &Path) -> Result<()> {
        let (found, deck) = (RunRecord::read(folder), self.deck(runs[0]));
        let new = || {
            let today = || Maker {
                generator: generator_of(folder),
                solver: self.campaign.adapter.version(),
            };
            let maker = self.earlier.get(&runs[0]).map_or_else(today, |run| run.maker.clone());
            RunRecord { maker, deck: deck.record(), requests: Vec::new() }
        };
        let mut record = found
            .clone()
            .filter(|found| found.deck.is_of(deck.short_identity()))
            .unwrap_or_else(new);
        for &run in runs {
            let request = self.request(run);
            if record.requests.iter().all(|served| served.request.asked != request.asked) {
                record
                    .requests
                    .push(ServedRequest { request, reading: self.deck(run).reading().cloned() });
            }
        }
        if found.as_ref() == Some(&record) { Ok(()) } else { write(&record, folder) }
    }

    /// A run that an earlier release only planned becomes this release's when it starts.
    pub(super) fn record_start(&self, run: usize) -> Result<()> {
        let folder = self.folder(run);
        let is_ours = self.deck(run).is_earlier || generator_of(&folder) == GENERATOR;
        let Some(mut record) = (!is_ours).then(|| RunRecord::read(&folder)).flatten() else {
            return Ok(());
        };
        record.maker.generator = GENERATOR.into();
        write(&record, &folder)
    }
}

fn write(contents: &RunRecord, folder: &Path) -> Result<()> {
    let file = folder.join(REQUEST_FILE);
    let json = serde_json::to_string(&Versioned { format_version: FORMAT_VERSION, contents });
    write_quickly(&file, json.map_err(|error| InputError::unwritable(&file, error))? + "\n")
}
