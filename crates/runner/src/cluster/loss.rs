//! Why a task has gone without ending its job.

use super::batch::{BATCHES_FOLDER, Batch};
use super::call::last_words;
use super::listing::Answer;
use super::schedulers::Ending;
use super::task::STOPPED;

const LONGEST_QUOTE: usize = 200;

/// A job that its task did not end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loss {
    /// `None` while there is only the scheduler's silence to go by.
    pub ending: Option<Ending>,
    /// Whether the job itself had started.
    pub has_started: bool,
    /// The task's log, from the output folder, if it left one.
    pub log: Option<String>,
    /// The end of what its script printed.
    pub last_words: String,
    /// Whether nothing more is expected of the task, so that the job may be started again.
    pub is_final: bool,
}

impl Loss {
    /// The log is believed first, since it lasts, and PBS and LSF say no more than that a task has ended.
    pub(super) fn new(batch: &Batch, task: usize, answer: Answer, has_started: bool) -> Self {
        let tail = batch.log_tail(task);
        let text = tail.as_deref().unwrap_or_default();
        let logged = batch.scheduler.facts().endings.iter().find(|ending| text.contains(ending.0));
        let told = if let Answer::Ended(ending) = answer { Some(ending) } else { None };
        let is_stopped = text.contains(STOPPED);
        // A task that was killed has written all that it will. After any other end, files may be late.
        let killing = (logged.map(|ending| ending.1))
            .or(told.filter(|ending| ![Ending::Exited, Ending::Unknown].contains(ending)))
            .or(is_stopped.then_some(Ending::Cancelled));
        // LSF puts its own report first.
        let printed = text.rsplit("follows:").next().unwrap_or_default();
        let log = format!("{BATCHES_FOLDER}/{}/{}", batch.name, Batch::log_name(task));
        let mut loss = Self {
            ending: killing.or(told.filter(|&ending| ending == Ending::Exited)),
            has_started,
            last_words: last_words(printed, LONGEST_QUOTE),
            log: tail.is_some().then_some(log),
            is_final: killing.is_some() && (told.is_some() || is_stopped),
        };
        if told.is_some() {
            loss.presume_ended();
        }
        loss
    }

    /// Only a cancellation takes a task out of the queue without a trace.
    pub(super) fn presume_ended(&mut self) {
        let has_trace = self.has_started || self.log.is_some();
        self.ending.get_or_insert(if has_trace { Ending::Unknown } else { Ending::Cancelled });
    }
}
