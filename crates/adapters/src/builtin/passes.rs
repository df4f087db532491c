//! Simulations that runs share. A mill's pass is the same for every axial depth.
//!
//! The store is only a saving: whatever goes wrong with it, the run simulates for itself.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use orthocut_runner::open_lock;
use orthocut_solver::{EdgeCut, Outcome};

use super::files::{read_stored, write_stored};
use crate::deck::digest;

/// The digest of all that decides a simulation.
pub(super) fn name(solver: &str, cut: &EdgeCut) -> String {
    digest([solver, &serde_json::to_string(cut).expect("a cut is plain data")])
}

/// The sole use of one cut's file in the store.
pub(super) struct Entry {
    file: PathBuf,
    _lock: Option<File>,
}

impl Entry {
    /// While another process is simulating the same cut, this calls `on_wait` and waits.
    pub fn open(store: &Path, solver: &str, cut: &EdgeCut, on_wait: impl FnOnce()) -> Self {
        let file = store.join(name(solver, cut)).with_extension("json");
        let lock = fs::create_dir_all(store).and_then(|()| open_lock(&file.with_extension("lock")));
        if let Ok(lock) = &lock
            && let Err(TryLockError::WouldBlock) = lock.try_lock()
        {
            on_wait();
            let _ = lock.lock();
        }
        Self { file, _lock: lock.ok() }
    }

    pub fn read(&self) -> Option<Outcome> {
        read_stored(&self.file)
    }

    pub fn write(&self, outcome: &Outcome) {
        let _ = write_stored(&self.file, outcome);
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        let _ = fs::remove_file(self.file.with_extension("lock"));
    }
}
