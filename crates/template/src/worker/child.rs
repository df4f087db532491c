//! The life of a worker.

use std::collections::{HashMap, HashSet};
use std::io::{self, BufRead, BufWriter};
use std::thread;

use super::messages::{Reply, Request, receive, send};
use super::watchdog::{Activity, Watchdog};
use crate::budget::STACK_BYTES;
use crate::engine::Engine;

/// Answers requests on standard input until the parent closes it.
pub fn serve() -> io::Result<()> {
    // A full stack is an answer here, and not worth a core file in the user's folder.
    #[cfg(unix)]
    {
        use rustix::process::{Resource, Rlimit, setrlimit};
        let _ = setrlimit(Resource::Core, Rlimit { current: Some(0), maximum: Some(0) });
    }
    let watchdog = Watchdog::start()?;
    let answering = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || answer(&watchdog));
    answering?.join().unwrap_or(Ok(()))
}

fn answer(watchdog: &Watchdog) -> io::Result<()> {
    let (mut requests, mut replies) = (io::stdin().lock(), BufWriter::new(io::stdout().lock()));
    let mut engines = HashMap::new();
    while !requests.fill_buf()?.is_empty() {
        watchdog.begin(Activity::Handling);
        let (Request { template, purpose, values }, text) = receive(&mut requests)?;
        let engine = engines.entry(template).or_insert_with(|| Engine::with_budget(purpose, text));
        let (reply, text): (Reply, String) = match (engine, values) {
            (Err(failure), _) => (Err(failure.clone()), String::new()),
            (Ok(engine), None) => (Ok(engine.names(false)), String::new()),
            (Ok(engine), Some(values)) => {
                watchdog.begin(Activity::Filling);
                match engine.fill(values.into_value()) {
                    Ok(text) => (Ok(HashSet::new()), text),
                    Err(failure) => (Err(failure), String::new()),
                }
            }
        };
        watchdog.begin(Activity::Handling);
        send(&mut replies, &reply, &text)?;
        watchdog.begin(Activity::Waiting);
    }
    Ok(())
}
