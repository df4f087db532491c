//! The state of one run, as it is stored and printed.

use serde::Serialize;

use super::health::RunHealth;
use super::snapshot::{FAILED, FINISHED};

/// What became of one run. Paths start at the output folder.
#[derive(Clone, Debug, Serialize)]
pub struct RunStatus {
    /// Its number, from 1.
    pub run: usize,
    /// One of [`crate::STATUSES`].
    pub status: &'static str,
    /// Its folder.
    pub folder: String,
    /// Why it failed, when it was cancelled, or what is doubtful about a pending one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The log that tells more of that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub log: Option<String>,
    /// The scheduler's id for the task of a run that is queued or running.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub job: Option<String>,
    /// Of a finished run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) health: Option<RunHealth>,
}

impl RunStatus {
    /// Whether it has a result.
    pub fn has_finished(&self) -> bool {
        self.status == FINISHED
    }

    /// Whether it ended without one, and not by somebody's wish.
    pub fn has_failed(&self) -> bool {
        self.status == FAILED
    }
}
