//! Starting the runs that are due, here or on a cluster, and waiting for those that are out.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indexmap::IndexSet;
use orthocut_adapters::Site;
use orthocut_data::Problem;
use orthocut_report::text::count;
use orthocut_runner::{
    Cluster, Event, Sighting, Standing, Stop, Submitted, Watch, end_orphans, job_folders,
    run_locally, withdraw,
};

use crate::output::OutputFolder;
use crate::plan::{Plan, Stored};
use crate::survey::{RunState, Source};

/// The pause between polls grows from the first to the second, by a quarter each time.
const PAUSES: [Duration; 2] = [Duration::from_secs(1), Duration::from_secs(60)];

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
    /// A scheduler has taken some runs, of which so many may run at once.
    Submitted(Submitted, Option<NonZeroUsize>),
    /// How many distinct runs are finished, running and queued, and how many have ended without a result.
    Waiting([usize; 4]),
    /// A sentence for the user.
    Notice(String),
}

/// How [`Plan::run`] ended.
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

/// A distinct run without a result.
struct Open {
    state: RunState,
    source: Source,
    /// By this command.
    starts: usize,
    /// Whether this command has waited for an earlier one's attempt, which then counts as a try.
    is_adopted: bool,
}

struct Dispatch<'a, Tell> {
    plan: &'a Plan<'a>,
    cluster: Option<Cluster>,
    order: Order,
    stop: &'a Stop,
    watch: Watch<'a>,
    stored: Stored,
    open: BTreeMap<usize, Open>,
    finished: usize,
    /// The ids of the arrays with runs that were edited away. They hold licences too.
    earlier: Vec<String>,
    /// The ids of this command's arrays, since the last look.
    submitted: Vec<String>,
    is_blocked: bool,
    tell: Tell,
}

impl Plan<'_> {
    /// Writes the plan and brings every run to an end. Each that has no result gets one try, and one
    /// that fails gets the campaign's retries.
    pub fn run(
        &self,
        output: &OutputFolder,
        order: Order,
        mut tell: impl FnMut(News<'_>),
    ) -> Result<Departure, Problem> {
        if end_orphans(job_folders(&self.root)) {
            tell(News::Notice("Ended the solvers that an earlier `run` left behind.".into()));
        }
        self.write(output)?;
        let (stop, cluster) = (output.listen(), self.campaign.cluster(order.jobs));
        let mut dispatch = Dispatch {
            plan: self,
            watch: Watch::new(&self.root, self.campaign.runner.patience, cluster.is_none(), &stop),
            cluster,
            order,
            stop: &stop,
            stored: self.stored_folders(),
            open: BTreeMap::new(),
            finished: 0,
            earlier: Vec::new(),
            submitted: Vec::new(),
            is_blocked: false,
            tell,
        };
        dispatch.begin()?;
        dispatch.go_on()
    }
}

impl<Tell: FnMut(News<'_>)> Dispatch<'_, Tell> {
    fn begin(&mut self) -> Result<(), Problem> {
        let originals = &self.plan.originals;
        let strays = self.plan.strays(&self.stored, &mut self.watch);
        if strays > 0 {
            (self.tell)(News::Notice(format!(
                "Still under way, but no longer in the campaign: {}. `orthocut cancel` ends them, with all others.",
                count(strays, "run")
            )));
        }
        self.earlier = self.watch.living_jobs();
        self.look(&self.plan.distinct_runs())?;
        let (out, total) = (self.out().len(), originals.len());
        let finished = originals.iter().filter(|run| !self.open.contains_key(run)).count();
        (self.tell)(News::Found { total, finished, out, due: self.open.len() - out });
        Ok(())
    }

    fn go_on(&mut self) -> Result<Departure, Problem> {
        let (mut pause, mut shown, mut trouble) = (PAUSES[0], None, None);
        while !self.stop.is_requested() {
            let (due, out) = (self.due(), self.out());
            if !due.is_empty() {
                self.start(due)?;
                pause = PAUSES[0];
                continue;
            }
            if out.is_empty() {
                return Ok(Departure::Ended);
            }
            self.check_scheduler(&mut trouble)?;
            let is_doubtful =
                |run: &usize| !matches!(self.open[run].state, RunState::Queued | RunState::Running);
            let has_doubts = out.iter().any(is_doubtful);
            if self.order.detach && !has_doubts {
                return Ok(Departure::Detached);
            }
            let counts = self.counts();
            if shown.replace((counts, has_doubts)) != Some((counts, has_doubts)) {
                self.show(counts, has_doubts);
            }
            let patience = self.plan.campaign.runner.patience;
            self.stop.sleep(if has_doubts {
                pause.min(patience / 4).max(PAUSES[0])
            } else {
                pause
            });
            let start = Instant::now();
            if !self.stop.is_requested() {
                self.look(&out)?;
            }
            // A slow disk or a busy scheduler is left alone for longer.
            pause = pause.mul_f64(1.25).max(4 * start.elapsed()).min(PAUSES[1]);
        }
        Ok(Departure::Stopped { is_cancelled: !self.stop.is_signalled(), jobs: self.living_jobs() })
    }

    fn look(&mut self, runs: &[usize]) -> Result<(), Problem> {
        let found = self.plan.find(runs, &self.stored, &mut self.watch);
        self.submitted.clear();
        runs.iter().zip(found).try_for_each(|(&run, (state, source))| self.note(run, state, source))
    }

    fn note(&mut self, run: usize, state: RunState, source: Source) -> Result<(), Problem> {
        let before = self.open.remove(&run);
        if state.output().is_some() {
            self.finished += 1;
            // Its result has come in another way, so the task need not repeat it.
            let is_queued = source.sighting.standing == Standing::Queued;
            return if is_queued { withdraw(&source.folder) } else { Ok(()) };
        }
        if let Some(ending) =
            source.loss().filter(|loss| loss.is_final).and_then(|loss| loss.ending)
        {
            self.watch.settle(&source.folder, ending)?;
        }
        let (starts, was_adopted) =
            before.map_or((0, false), |open| (open.starts, open.is_adopted));
        let is_adopted =
            was_adopted || (starts == 0 && matches!(state, RunState::Queued | RunState::Running));
        self.open.insert(run, Open { state, source, starts, is_adopted });
        Ok(())
    }

    fn out(&self) -> Vec<usize> {
        self.open.iter().filter(|(_, open)| open.source.is_out()).map(|(&run, _)| run).collect()
    }

    /// Retries wait until no run is out, so that they go to the scheduler together.
    fn due(&self) -> Vec<usize> {
        let is_quiet = !self.open.values().any(|open| open.source.is_out());
        let retries =
            if is_quiet && !self.order.detach { self.plan.campaign.runner.retries } else { 0 };
        let is_due = |open: &Open| {
            let tries = open.starts + usize::from(open.is_adopted);
            match open.state {
                _ if open.source.is_out() || self.is_blocked => false,
                RunState::Failed(_) => tries <= retries,
                RunState::Cancelled => tries == 0,
                _ => open.starts <= retries,
            }
        };
        self.open.iter().filter(|(_, open)| is_due(open)).map(|(&run, _)| run).collect()
    }

    fn start(&mut self, due: Vec<usize>) -> Result<(), Problem> {
        let runs = self.plan.in_order(due);
        if let Some(notice) = self.retry_notice(&runs) {
            (self.tell)(News::Notice(notice));
        }
        for &run in &runs {
            if let Some(open) = self.open.get_mut(&run) {
                open.starts += 1;
                open.source.folder = self.plan.folder(run);
            }
        }
        match self.cluster.clone() {
            Some(cluster) => self.submit(&cluster, &runs),
            None => self.run_here(&runs),
        }
    }

    fn retry_notice(&self, runs: &[usize]) -> Option<String> {
        let first =
            runs.iter().find(|run| self.open[run].starts > 0 || self.open[run].is_adopted)?;
        let RunState::Failed(reason) = &self.open[first].state else { return None };
        let (label, runs) = (self.plan.campaign.label(*first), count(runs.len(), "run"));
        Some(format!("Trying {runs} again. The first is {label}: {reason}."))
    }

    fn submit(&mut self, cluster: &Cluster, runs: &[usize]) -> Result<(), Problem> {
        let (jobs, earlier) = (self.plan.jobs(runs, Site::Node)?, self.living_jobs());
        // By the next submission they may be forgotten, and PBS and LSF refuse to wait for such a job.
        self.submitted.append(&mut self.earlier);
        let waiting = (self.plan.campaign.runner.patience, self.stop);
        cluster.submit(&self.plan.root, &jobs, earlier, waiting, |batch| {
            self.submitted.push(batch.job_id.clone());
            (self.tell)(News::Submitted(batch, cluster.resources.at_once));
        })?;
        for run in runs {
            let Some(open) = self.open.get_mut(run) else { continue };
            open.state = RunState::Queued;
            open.source.sighting = Sighting { standing: Standing::Queued, task_id: None };
        }
        Ok(())
    }

    fn run_here(&mut self, runs: &[usize]) -> Result<(), Problem> {
        let (plan, campaign) = (self.plan, self.plan.campaign);
        let jobs = plan.jobs(runs, Site::Here)?;
        jobs.iter().try_for_each(|job| withdraw(&job.folder))?;
        (self.tell)(News::Starting(runs));
        let at_once = campaign.job_limit(self.order.jobs).unwrap_or(campaign.fitting_jobs());
        let (mut unseen, mut blockage) = (BTreeSet::from_iter(runs.iter().copied()), None);
        let mut noted = Ok(());
        let result = run_locally(jobs, at_once, self.stop, |event| {
            if let Event::Ended(job) = event {
                let run = runs[job];
                let (state, source) = plan.judge(run, &plan.folder(run), Sighting::default());
                if let (RunState::Failed(reason), true, None) =
                    (&state, source.is_blocked, &blockage)
                {
                    blockage = Some(format!(
                        "Stopped after {}, since {reason}. Put that right, and the same command goes on from here.",
                        campaign.label(run)
                    ));
                }
                unseen.remove(&run);
                noted = noted.clone().and(self.note(run, state, source));
            }
            (self.tell)(News::Job(event));
            if blockage.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        (self.tell)(News::Starting(&[]));
        self.is_blocked = blockage.is_some();
        blockage.into_iter().for_each(|notice| (self.tell)(News::Notice(notice)));
        result.and(noted)?;
        // Somebody else had these in hand.
        if unseen.is_empty() || self.stop.is_requested() {
            Ok(())
        } else {
            self.look(&[self.out(), Vec::from_iter(unseen)].concat())
        }
    }

    fn living_jobs(&self) -> Vec<String> {
        let all = self
            .earlier
            .iter()
            .cloned()
            .chain(self.watch.living_jobs())
            .chain(self.submitted.clone());
        IndexSet::<String>::from_iter(all).into_iter().collect()
    }

    /// Tells of a scheduler that does not answer, once. Without its commands, no wait could end.
    fn check_scheduler(&mut self, told: &mut Option<String>) -> Result<(), Problem> {
        let trouble = self.watch.trouble().map(String::from);
        match &trouble {
            Some(reason) if self.watch.lacks_scheduler() && self.cluster.is_some() => {
                let cure = "run this on the cluster's login node, or use `orthocut report` for what has finished";
                return Err(Problem::new(
                    &self.plan.root,
                    format!("runs are under way, but {reason}"),
                    cure,
                ));
            }
            Some(reason) if told.is_none() => {
                (self.tell)(News::Notice(format!(
                    "The scheduler does not answer, so its jobs are taken to go on: {reason}."
                )));
            }
            _ => {}
        }
        *told = trouble;
        Ok(())
    }

    fn counts(&self) -> [usize; 4] {
        let count =
            |is: fn(&RunState) -> bool| self.open.values().filter(|open| is(&open.state)).count();
        let (running, queued) = (
            count(|state| matches!(state, RunState::Running)),
            count(|state| matches!(state, RunState::Queued)),
        );
        [self.finished, running, queued, self.open.len() - running - queued]
    }

    fn show(&mut self, counts: [usize; 4], has_doubts: bool) {
        (self.tell)(News::Waiting(counts));
        if has_doubts && counts[1] + counts[2] == 0 {
            let seconds = self.plan.campaign.runner.patience.as_secs_f64();
            (self.tell)(News::Notice(format!(
                "Waiting up to {seconds} s in case their files are late or their jobs turn up."
            )));
        }
    }
}
