//! Calling one of a scheduler's commands, which may hang.

use std::io;
use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use crate::local::{block_on, command};
use crate::{Step, Stop};

/// LSF's commands wait without end for a server that is down.
const LONGEST_CALL: Duration = Duration::from_secs(120);
const LONGEST_QUOTE: usize = 400;

/// What a command gave.
pub(super) struct Reply {
    program: String,
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

/// Why a scheduler gave no answer.
#[derive(Clone, Debug)]
pub(super) struct Trouble {
    /// A clause that names the command.
    pub reason: String,
    /// Whether this machine lacks the command.
    pub is_missing: bool,
}

impl Reply {
    /// The reply of a command that succeeded.
    pub fn good(self) -> Result<Self, Trouble> {
        if self.status == Some(0) { Ok(self) } else { Err(self.trouble()) }
    }

    /// It quotes the end, since a site's banner comes first.
    pub fn trouble(&self) -> Trouble {
        let said = if self.errors.trim().is_empty() { &self.output } else { &self.errors };
        let words = said.split_whitespace().collect::<Vec<&str>>().join(" ");
        let letters: Vec<char> = words.chars().filter(|letter| !letter.is_control()).collect();
        let quote: String = letters[letters.len().saturating_sub(LONGEST_QUOTE)..].iter().collect();
        let reason = match quote.is_empty() {
            true => format!("`{}` gave no answer", self.program),
            false => format!("`{}` says \"{quote}\"", self.program),
        };
        Trouble { reason, is_missing: false }
    }
}

/// Calls commands in a folder.
#[derive(Clone, Copy)]
pub(super) struct Caller<'a> {
    pub folder: &'a Path,
    pub stop: &'a Stop,
}

impl Caller<'_> {
    pub fn call(self, step: &Step) -> Result<Reply, Trouble> {
        let program = step.program.display().to_string();
        let finished = async {
            let mut command = command(step, self.folder)?;
            let output = command.stderr(Stdio::piped()).kill_on_drop(true).output();
            tokio::select! {
                output = tokio::time::timeout(LONGEST_CALL, output) => output?,
                () = self.stop.requested() => Err(io::ErrorKind::Interrupted.into()),
            }
        };
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        match block_on(finished).map_err(io::Error::other).flatten() {
            Ok(output) => Ok(Reply {
                program,
                status: output.status.code(),
                output: text(&output.stdout),
                errors: text(&output.stderr),
            }),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Err(Trouble {
                reason: format!("`{program}` is not found on this machine"),
                is_missing: true,
            }),
            Err(error) => Err(Trouble {
                reason: format!("`{program}` gave no answer ({error})"),
                is_missing: false,
            }),
        }
    }
}
