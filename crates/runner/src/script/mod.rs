//! Scripts that run jobs on a machine without orthocut, and leave the same record.

mod bat;
mod sh;

use crate::Job;
pub use sh::quoted;

/// A kind of script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shell {
    /// POSIX `sh`.
    Sh,
    /// Windows `cmd`.
    Bat,
}

/// A job in a script that runs many.
#[derive(Clone, Debug)]
pub struct Listed {
    /// From the script's folder, with `/` between plain names.
    pub folder: String,
    /// Whether to run it even if it last ended with status 0.
    pub is_forced: bool,
}

impl Shell {
    /// Every kind.
    pub const ALL: [Self; 2] = [Self::Sh, Self::Bat];

    /// The name of the script of one job, in that job's folder.
    pub const fn job_file(self) -> &'static str {
        match self {
            Self::Sh => "run.sh",
            Self::Bat => "run.bat",
        }
    }

    /// The name of the script of many jobs.
    pub const fn list_file(self) -> &'static str {
        match self {
            Self::Sh => "run-all.sh",
            Self::Bat => "run-all.bat",
        }
    }

    /// Runs a job in the script's own folder, with no time limit.
    pub fn job_script(self, job: &Job) -> String {
        match self {
            Self::Sh => sh::job(job),
            Self::Bat => bat::job(job),
        }
    }

    /// Runs each job's script in turn. It stops when a program is missing, or a job that fails has
    /// printed one of the `fatal` phrases, which are plain words.
    pub fn list_script(self, jobs: &[Listed], fatal: &[&str]) -> String {
        match self {
            Self::Sh => sh::list(jobs, fatal),
            Self::Bat => bat::list(jobs, fatal),
        }
    }
}

/// Whether both shells take a word as it is.
fn is_plain(word: &str) -> bool {
    let is_safe = |letter: char| letter.is_ascii_alphanumeric() || "_-+=./:".contains(letter);
    !word.is_empty() && word.chars().all(is_safe)
}

const STOPPED: &str = "Stopped: a program or its licence is missing. See";
