//! What `run` is asked, and what it tells.

use std::num::NonZeroUsize;

use orthocut_runner::{Event, Submitted};

/// What the command line asks of `run`.
#[derive(Clone, Copy, Debug)]
pub struct Order {
    /// How many runs at once.
    pub jobs: Option<NonZeroUsize>,
    /// Whether to return once all is submitted.
    pub detach: bool,
}

/// What happens on the way. Runs count from 0.
#[derive(Clone, Debug)]
pub enum News<'a> {
    /// At the first look.
    Found {
        /// Of runs and mesh checks.
        total: usize,
        /// Among those.
        finished: usize,
        /// Distinct runs that an earlier command left under way.
        out: usize,
        /// Distinct runs that are to be started.
        due: usize,
    },
    /// These runs start on this machine, as the jobs of the events that follow.
    Starting(&'a [usize]),
    /// Of one of those jobs.
    Job(Event),
    /// None of them is running any more.
    Over,
    /// A scheduler has taken some runs, of which so many may run at once.
    Submitted(Submitted, Option<NonZeroUsize>),
    /// While runs are out, whenever this changes.
    Waiting(Counts),
    /// A sentence for the user.
    Notice(String),
}

/// How [`crate::Plan::run`] ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Departure {
    /// No run is out any more.
    Ended,
    /// As asked, with runs still out.
    Detached,
    /// By Ctrl-C or by `cancel`. This machine's solvers have been killed.
    Stopped {
        /// Whether it was `cancel`.
        is_cancelled: bool,
        /// The scheduler's jobs that go on.
        jobs: Vec<String>,
    },
}

/// Of distinct runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Counts {
    /// With a result.
    pub finished: usize,
    /// Anywhere.
    pub running: usize,
    /// By a scheduler.
    pub queued: usize,
    /// Failed, cancelled or in doubt.
    pub others: usize,
}
