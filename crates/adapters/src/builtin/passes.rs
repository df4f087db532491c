//! Simulations that runs share. A mill's pass is the same for every axial depth.
//!
//! The store is only a saving: whatever goes wrong with it, the run simulates for itself.

use std::fs;
use std::path::Path;

use orthocut_runner::open_lock;
use orthocut_solver::{EdgeCut, Failure, Outcome, simulate};

use super::files::{read_stored, write_stored};
use crate::deck::digest;

/// The digest of all that decides a simulation.
pub(super) fn name(solver: &str, cut: &EdgeCut) -> String {
    digest([solver, &serde_json::to_string(cut).expect("a cut is plain data")])
}

/// The stored outcome, or else a new one, which is then stored. Says which it was.
/// While another process is simulating the same cut, this waits for it.
pub(super) fn fetch_or_simulate(
    store: &Path,
    solver: &str,
    cut: &EdgeCut,
    progress: impl FnMut(f64),
) -> Result<(Outcome, Source), Failure> {
    let file = store.join(name(solver, cut)).with_extension("json");
    let lock_file = file.with_extension("lock");
    let lock = fs::create_dir_all(store).and_then(|()| open_lock(&lock_file));
    let _held = lock.and_then(|lock| lock.lock().map(|()| lock));
    let result = match read_stored(&file) {
        Some(outcome) => Ok((outcome, Source::Store)),
        None => simulate(cut, progress).map(|outcome| {
            let _ = write_stored(&file, &outcome);
            (outcome, Source::Solver)
        }),
    };
    let _ = fs::remove_file(&lock_file);
    result
}

#[derive(PartialEq)]
pub(super) enum Source {
    Solver,
    Store,
}
