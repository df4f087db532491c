//! What a campaign says of its solver.

use std::path::PathBuf;
use std::time::Duration;

use orthocut_base::Problem;

use crate::Template;

/// Makes a problem at the line of a key, from the key's path, the fault and the cure.
pub type Blame = Box<dyn Fn(&str, String, String) -> Problem + Sync>;

/// The keys of `[solver]` and `[runner]` that are the same for every run. docs/campaign.md explains them.
pub struct Settings {
    /// The campaign's folder, from the root.
    pub folder: PathBuf,
    /// The user's own decks.
    pub templates: Vec<Template>,
    /// A DEFORM keyword file to change.
    pub patch: Option<PathBuf>,
    /// To copy into each run's folder.
    pub files: Vec<PathBuf>,
    /// The solver's program.
    pub executable: Option<String>,
    /// To run in place of the usual programs. Each word is a template.
    pub command: Vec<String>,
    /// The history's file.
    pub forces: Option<String>,
    /// Which contact, set, object or table of that file.
    pub source: Option<String>,
    /// Which of its columns are the three axes.
    pub columns: Option<[String; 3]>,
    /// Of a history that states none.
    pub force_unit: Option<String>,
    /// Of a history that states none.
    pub time_unit: Option<String>,
    /// The time in s that the history must reach, as a template.
    pub duration: Option<String>,
    /// Any of these in the log shows a good end.
    pub success: Option<Vec<String>>,
    /// Any of these in the log fails the run.
    pub failure: Option<Vec<String>>,
    /// For each run.
    pub cores: u32,
    /// For each run.
    pub time_limit: Option<Duration>,
    /// Places a mistake in the campaign file.
    pub blame: Blame,
}

/// A mistake that a key of the campaign is to blame for.
pub(crate) struct Refusal {
    pub key: &'static str,
    pub fault: String,
    pub cure: String,
}

impl Refusal {
    pub fn new(key: &'static str, fault: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { key, fault: fault.into(), cure: cure.into() }
    }

    pub fn no_deck(process: &str) -> Self {
        let fault = format!("orthocut has no deck of its own for {process} in this solver");
        Self::new(
            "solver.kind",
            fault,
            "give yours as `template` in [solver], or use the built-in solver",
        )
    }
}

impl Settings {
    pub(crate) fn refuse(&self, Refusal { key, fault, cure }: Refusal) -> Problem {
        (self.blame)(key, fault, cure)
    }
}
