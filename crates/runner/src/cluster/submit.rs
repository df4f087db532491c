//! From jobs to batches, and from batches to the scheduler.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use orthocut_data::{Problem, write_atomically};

use super::batch::{Batch, SCRIPT_FILE};
use super::call::{Caller, Trouble};
use super::schedulers::{self, Scheduler, Wanted};
use super::script::{Resources, Shape};
use super::ticket::Ticket;
use crate::{Job, Stop};

/// The default of Slurm and of LSF, for a scheduler that does not tell its own.
const USUAL_ARRAY_LIMIT: usize = 1000;
/// After these a submission may have got through all the same. In lower case.
const NO_REFUSAL: [&str; 7] = [
    "timed out",
    "timeout",
    "zero bytes",
    "end of file",
    "not responding",
    "no answer",
    "reset by",
];

/// A scheduler, and what each task asks of it.
#[derive(Clone)]
pub struct Cluster {
    kind: String,
    scheduler: &'static dyn Scheduler,
    /// What each task asks.
    pub resources: Resources,
}

/// A batch that the scheduler has taken.
#[derive(Clone, Debug)]
pub struct Submitted {
    /// The scheduler's.
    pub job_id: String,
    /// Its length.
    pub tasks: usize,
    /// The jobs in those.
    pub jobs: usize,
}

/// Why a batch has no id.
enum Failure {
    Refused(Trouble),
    Unconfirmed(Trouble),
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
    pub fn check(&self) -> Result<(), Problem> {
        let (batch, program) = (self.batch(Path::new(""), 1, 0), Path::new("orthocut"));
        let mut shapes = [1, 2].into_iter().map(|tasks| Shape { tasks, pack: 1 });
        shapes.try_for_each(|shape| self.resources.script(&batch, shape, program).map(drop))
    }

    /// Writes the batches for some jobs in the output folder `root`, to be submitted by hand.
    pub fn draft(&self, root: &Path, jobs: &[Job]) -> Result<Vec<Batch>, Problem> {
        let (tasks, first) = (self.packed(jobs), next_number(root));
        let limit = self.array_limit(root, tasks.len(), &Stop::default());
        (first..)
            .zip(tasks.chunks(limit))
            .map(|(number, tasks)| self.write(root, number, tasks))
            .collect()
    }

    /// Submits jobs in as many arrays as the scheduler needs. Where only a few may run at once, each
    /// array waits for the one before, and the first for the `earlier` ones that are still alive.
    ///
    /// An array whose submission has no clear answer is looked for as long as `patience`.
    pub fn submit(
        &self,
        root: &Path,
        jobs: &[Job],
        mut earlier: Vec<String>,
        (patience, stop): (Duration, &Stop),
        mut tell: impl FnMut(Submitted),
    ) -> Result<(), Problem> {
        let packed = self.packed(jobs);
        let (mut left, mut limit) = (&packed[..], self.array_limit(root, packed.len(), stop));
        while !left.is_empty() && !stop.is_requested() {
            let tasks = &left[..limit.min(left.len())];
            let batch = self.write(root, next_number(root), tasks)?;
            let after = if self.resources.at_once.is_some() { &earlier[..] } else { &[] };
            batch.record_submission(None)?;
            match self.offer(&batch, shape(tasks), after, patience, stop) {
                Ok(job_id) => {
                    batch.record_submission(Some(&job_id))?;
                    (earlier, left) = (vec![job_id.clone()], &left[tasks.len()..]);
                    let jobs = tasks.iter().map(|task| task.len()).sum();
                    tell(Submitted { job_id, tasks: tasks.len(), jobs });
                }
                Err(Failure::Refused(trouble)) => {
                    batch.record_refusal()?;
                    // A queue can have a lower limit than the one that the server tells.
                    if tasks.len() == 1 || !trouble.reason.contains(self.scheduler.facts().too_long)
                    {
                        return Err(self.refusal(&batch, &trouble));
                    }
                    limit = tasks.len() / 2;
                }
                Err(Failure::Unconfirmed(_)) if stop.is_requested() => {}
                Err(Failure::Unconfirmed(Trouble { reason, .. })) => {
                    let fault = format!("{reason}, and {} does not list the job", self.title());
                    let cure = "run again later; if the job has turned up by then, it is adopted";
                    return Err(Problem::new(&batch.folder.join(SCRIPT_FILE), fault, cure));
                }
            }
        }
        Ok(())
    }

    fn refusal(&self, batch: &Batch, trouble: &Trouble) -> Problem {
        let cure = match trouble.is_missing {
            true => "run this on the cluster's login node, or set kind = \"local\" in [runner]",
            false => "put that right, in [runner] if it is a setting, and run again",
        };
        let fault = format!("it was not submitted: {}", trouble.reason);
        Problem::new(&batch.folder.join(SCRIPT_FILE), fault, cure)
    }

    fn offer(
        &self,
        batch: &Batch,
        shape: Shape,
        after: &[String],
        patience: Duration,
        stop: &Stop,
    ) -> Result<String, Failure> {
        let caller = Caller { folder: &batch.folder, stop };
        let step = self.scheduler.submission(&self.resources.array(batch, shape, after));
        let (trouble, is_refusal) = match caller.call(&step) {
            Ok(reply) => {
                let ids =
                    reply.output.lines().filter_map(|line| self.scheduler.job_id(line.trim()));
                if let (&[id], Some(0)) = (&ids.collect::<Vec<&str>>()[..], reply.status) {
                    return Ok(id.into());
                }
                let trouble = reply.trouble();
                let is_vague =
                    NO_REFUSAL.iter().any(|phrase| trouble.reason.to_lowercase().contains(phrase));
                (trouble, reply.status.is_some_and(|status| status != 0) && !is_vague)
            }
            Err(trouble) if trouble.is_missing => return Err(Failure::Refused(trouble)),
            Err(trouble) => (trouble, false),
        };
        let (start, mut pause) = (Instant::now(), Duration::from_secs(1));
        let wanted = [Wanted { name: batch.job_name(), job_id: None }];
        loop {
            let listing = self.scheduler.poll(&wanted, caller).unwrap_or_default();
            match listing.into_iter().find(|listed| listed.name == wanted[0].name) {
                Some(listed) => return Ok(listed.job_id),
                None if batch.has_logs() => return Ok(batch.job_name()),
                None if is_refusal => return Err(Failure::Refused(trouble)),
                None if start.elapsed() >= patience || stop.is_requested() => {
                    return Err(Failure::Unconfirmed(trouble));
                }
                None => stop.sleep(pause.min(patience.saturating_sub(start.elapsed()))),
            }
            pause *= 2;
        }
    }

    /// As few tasks as `pack` allows, of nearly equal length.
    fn packed<'a>(&self, jobs: &'a [Job]) -> Vec<&'a [Job]> {
        let tasks = jobs.len().div_ceil(self.resources.pack.get()).max(1);
        jobs.chunks(jobs.len().div_ceil(tasks).max(1)).collect()
    }

    fn array_limit(&self, root: &Path, tasks: usize, stop: &Stop) -> usize {
        let told = (tasks > 1).then(|| self.scheduler.array_limit(Caller { folder: root, stop }));
        told.flatten().unwrap_or(USUAL_ARRAY_LIMIT).max(1)
    }

    fn batch(&self, root: &Path, number: usize, digest: u64) -> Batch {
        let name = format!("{}-{number}-{:08x}", self.kind, digest as u32);
        let folder = root.join(super::BATCHES_FOLDER).join(&name);
        Batch { scheduler: self.scheduler, name, number, folder }
    }

    /// The same work gets the same folder until it is submitted, unless somebody has edited the script.
    fn write(&self, root: &Path, number: usize, tasks: &[&[Job]]) -> Result<Batch, Problem> {
        let lost = |error| Problem::unwritable(root, error);
        let (whole, program) =
            (fs::canonicalize(root).map_err(lost)?, std::env::current_exe().map_err(lost)?);
        let below = |job: &Job| job.folder.strip_prefix(root).unwrap_or(&job.folder).to_path_buf();
        let folders: Vec<Vec<PathBuf>> =
            tasks.iter().map(|task| task.iter().map(below).collect()).collect();
        let mut digest = DefaultHasher::new();
        // An output folder that is deleted and made again must not adopt the old one's jobs.
        (&whole, fs::metadata(root).and_then(|data| data.created()).ok(), &folders)
            .hash(&mut digest);
        let (batch, script) = loop {
            let batch = self.batch(&whole, number, digest.finish());
            let script = self.resources.script(&batch, shape(tasks), &program)?;
            if fs::read(batch.folder.join(SCRIPT_FILE))
                .ok()
                .is_none_or(|old| old == script.as_bytes())
            {
                break (batch, script);
            }
            digest.write_u8(0);
        };
        fs::create_dir_all(&batch.folder)
            .map_err(|error| Problem::unwritable(&batch.folder, error))?;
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

fn shape(tasks: &[&[Job]]) -> Shape {
    Shape { tasks: tasks.len(), pack: tasks.iter().map(|task| task.len()).max().unwrap_or(1) }
}

/// One above that of any batch that may have reached the scheduler.
fn next_number(root: &Path) -> usize {
    let used =
        Batch::all(root).into_iter().rev().find(|batch| batch.was_offered() || batch.has_logs());
    used.map_or(1, |batch| batch.number + 1)
}
