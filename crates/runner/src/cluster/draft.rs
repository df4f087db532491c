//! From jobs to the files of their batches.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use orthocut_base::{InputError, Result, write_atomically};

use super::batch::{Batch, SCRIPT_FILE};
use super::call::Caller;
use super::schedulers::{self, Scheduler};
use super::script::{Resources, Shape};
use super::ticket::Ticket;
use crate::{Job, Stop};

/// The default of Slurm and of LSF, for a scheduler that does not tell its own.
const USUAL_ARRAY_LIMIT: usize = 1000;

/// A scheduler, and what each task asks of it.
#[derive(Clone)]
pub struct Cluster {
    kind: String,
    pub(super) scheduler: &'static dyn Scheduler,
    /// What each task asks.
    pub resources: Resources,
}

impl Cluster {
    /// `None` unless `kind` is one of [`super::SCHEDULERS`].
    pub fn new(kind: &str, resources: Resources) -> Option<Self> {
        Some(Self { kind: kind.into(), scheduler: schedulers::find(kind)?, resources })
    }

    /// The scheduler's name, as people write it.
    pub fn title(&self) -> &'static str {
        self.scheduler.facts().title
    }

    /// Tries the template, and writes nothing.
    pub fn check(&self) -> Result<()> {
        let (batch, program) = (self.batch(Path::new(""), 1, 0), Path::new("orthocut"));
        let mut shapes = [1, 2].into_iter().map(|tasks| Shape { tasks, pack: 1 });
        shapes.try_for_each(|shape| self.resources.script(&batch, shape, program, 1).map(drop))
    }

    /// Writes the batches for some jobs in the output folder `root`, to be submitted by hand.
    pub fn draft(&self, root: &Path, jobs: &[Job]) -> Result<Vec<Batch>> {
        let (tasks, first) = (self.packed(jobs), next_number(root));
        let limit = self.array_limit(root, tasks.len(), &Stop::default());
        let batches = (first..).zip(tasks.chunks(limit));
        batches.map(|(number, tasks)| self.write(root, number, tasks)).collect()
    }

    /// As few tasks as `pack` allows, of nearly equal length.
    pub(super) fn packed<'a>(&self, jobs: &'a [Job]) -> Vec<&'a [Job]> {
        let tasks = jobs.len().div_ceil(self.resources.pack.get()).max(1);
        jobs.chunks(jobs.len().div_ceil(tasks).max(1)).collect()
    }

    pub(super) fn array_limit(&self, root: &Path, tasks: usize, stop: &Stop) -> usize {
        let told = (tasks > 1).then(|| self.scheduler.array_limit(Caller { folder: root, stop }));
        told.flatten().unwrap_or(USUAL_ARRAY_LIMIT).max(1)
    }

    /// How many times the site reserves the memory that a task asks for.
    fn memory_shares(&self, root: &Path) -> u32 {
        let Resources { cores, megabytes, .. } = self.resources;
        let caller = Caller { folder: root, stop: &Stop::default() };
        let can_differ = cores > 1 && megabytes.is_some();
        if can_differ && self.scheduler.reserves_for_each_core(caller) { cores } else { 1 }
    }

    fn batch(&self, root: &Path, number: usize, digest: u64) -> Batch {
        let name = format!("{}-{number}-{:08x}", self.kind, digest as u32);
        let folder = root.join(super::BATCHES_FOLDER).join(&name);
        Batch { scheduler: self.scheduler, name, number, folder }
    }

    /// The same work gets the same folder until it is submitted, unless somebody has edited the script.
    pub(super) fn write(&self, root: &Path, number: usize, tasks: &[&[Job]]) -> Result<Batch> {
        let lost = |error| InputError::unwritable(root, error);
        let (whole, program) =
            (fs::canonicalize(root).map_err(lost)?, std::env::current_exe().map_err(lost)?);
        let below = |job: &Job| job.folder.strip_prefix(root).unwrap_or(&job.folder).to_path_buf();
        let folders: Vec<Vec<PathBuf>> =
            tasks.iter().map(|task| task.iter().map(below).collect()).collect();
        let mut digest = DefaultHasher::new();
        // An output folder that is deleted and made again must not adopt the old one's jobs.
        (&whole, fs::metadata(root).and_then(|data| data.created()).ok(), &folders)
            .hash(&mut digest);
        let shares = self.memory_shares(root);
        let (batch, script) = loop {
            let batch = self.batch(&whole, number, digest.finish());
            let script = self.resources.script(&batch, shape(tasks), &program, shares)?;
            let old = fs::read(batch.folder.join(SCRIPT_FILE)).ok();
            if old.is_none_or(|old| old == script.as_bytes()) {
                break (batch, script);
            }
            digest.write_u8(0);
        };
        fs::create_dir_all(&batch.folder)
            .map_err(|error| InputError::unwritable(&batch.folder, error))?;
        batch.write_tasks(folders)?;
        write_atomically(&batch.folder.join(SCRIPT_FILE), script)?;
        for (task, job) in
            (1..).zip(tasks).flat_map(|(task, jobs)| jobs.iter().map(move |job| (task, job)))
        {
            Ticket { batch: batch.name.clone(), task, ending: None, job: job.clone() }.write()?;
        }
        Ok(batch)
    }
}

pub(super) fn shape(tasks: &[&[Job]]) -> Shape {
    Shape { tasks: tasks.len(), pack: tasks.iter().map(|task| task.len()).max().unwrap_or(1) }
}

/// One above that of any batch that may have reached the scheduler.
pub(super) fn next_number(root: &Path) -> usize {
    let used =
        Batch::all(root).into_iter().rev().find(|batch| batch.was_offered() || batch.has_logs());
    used.map_or(1, |batch| batch.number + 1)
}
