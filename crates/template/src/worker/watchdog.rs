//! The thread that ends a worker which takes too much memory or time, or which has nothing to do.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use std::{io, process, thread};

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System, get_current_pid};

use crate::budget::{MOST_MEMORY_MEGABYTES, MOST_SECONDS, MOST_SILENT_SECONDS, take_progress};

/// Exit statuses of a worker.
pub(super) const OUT_OF_TIME: i32 = 71;
pub(super) const OUT_OF_MEMORY: i32 = 72;
pub(super) const SILENT: i32 = 73;
pub(super) const IDLE: i32 = 74;

/// A process fills at most about 100 MB of memory in this time.
const PAUSE: Duration = Duration::from_millis(20);
/// A campaign may run for days after its decks are made, and needs no worker then.
const LONGEST_IDLE: Duration = Duration::from_secs(5);

/// What a worker does.
#[derive(Clone, Copy)]
pub(super) enum Activity {
    Waiting,
    /// Reading a request, compiling its template, or sending the reply.
    Handling,
    Filling,
}

/// Holds the present activity, and when that began.
pub(super) struct Watchdog(Arc<Mutex<(Activity, Instant)>>);

impl Watchdog {
    pub fn start() -> io::Result<Self> {
        let shared = Arc::new(Mutex::new((Activity::Waiting, Instant::now())));
        let watched = Self(Arc::clone(&shared));
        thread::Builder::new().spawn(move || process::exit(watched.wait_for_reason_to_end()))?;
        Ok(Self(shared))
    }

    pub fn begin(&self, activity: Activity) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = (activity, Instant::now());
    }

    /// Gives the exit status.
    fn wait_for_reason_to_end(&self) -> i32 {
        let (mut system, mut last_start) = (System::new(), None);
        let (mut time_at_start, mut time_at_progress) = (0, 0);
        loop {
            thread::sleep(PAUSE);
            let (activity, start) = *self.0.lock().unwrap_or_else(PoisonError::into_inner);
            let (bytes, time) = own_usage(&mut system).unwrap_or((0, time_at_progress));
            if last_start.replace(start) != Some(start) {
                (time_at_start, time_at_progress) = (time, time);
            }
            if take_progress() {
                time_at_progress = time;
            }
            let seconds_since = |earlier: u64| time.saturating_sub(earlier) / 1000;
            match activity {
                Activity::Waiting if start.elapsed() > LONGEST_IDLE => return IDLE,
                Activity::Waiting => {}
                _ if bytes > MOST_MEMORY_MEGABYTES * 1_000_000 => return OUT_OF_MEMORY,
                _ if seconds_since(time_at_start) >= MOST_SECONDS => return OUT_OF_TIME,
                Activity::Filling if seconds_since(time_at_progress) >= MOST_SILENT_SECONDS => {
                    return SILENT;
                }
                Activity::Handling | Activity::Filling => {}
            }
        }
    }
}

/// The bytes of memory that this process holds, and the processor time that it has used, in ms.
fn own_usage(system: &mut System) -> Option<(u64, u64)> {
    let id = get_current_pid().ok()?;
    let wanted = ProcessRefreshKind::nothing().without_tasks().with_memory().with_cpu();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), false, wanted);
    system.process(id).map(|process| (process.memory(), process.accumulated_cpu_time()))
}
