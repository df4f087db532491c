//! The commands and their flags.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, Subcommand};
use orthocut_adapters::{Formulation, KINDS, template_names};
use orthocut_runner::SCHEDULERS;

use crate::commands::fit::FitArguments;
use crate::commands::saving::SaveFlags;
use crate::commands::{calibrate, cut, design, editors, export, optimize, predict, refine, signal};

/// Designed finite-element cutting campaigns: from one TOML file to a fitted force model.
#[derive(Debug, Parser)]
#[command(
    name = "orthocut",
    version,
    after_help = "Start with: orthocut new first && orthocut run first.toml\n\nExit status: 0 done, 1 runs failed, 2 bad input."
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print one JSON document and nothing else
    #[arg(long, global = true)]
    pub json: bool,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Simulate one cut with no file, and print its forces, power and temperature
    Cut(cut::Cut),
    /// Write a commented campaign that runs as it is
    New {
        /// The campaign is written to NAME.toml
        name: PathBuf,
        /// quick (orthogonal cuts), milling (a material of your own), gh536 (milling against experiments), ht250-simulated (power against experiments), turning, insert (a tool by its codes), face-mill, ti6al4v or aisi1045 (against measured cuts), 42crmo or ht250 (measurements alone), calibrate (friction and flow constants), identify (force coefficients), or a01, a02 or j01 (mechanistic milling)
        #[arg(long, default_value = "quick")]
        example: String,
    },
    /// Validate a campaign and show its runs, without starting or writing anything
    Check {
        /// The campaign file
        file: PathBuf,
    },
    /// Write the design and each run's deck, with the scripts for a scheduler or another machine
    Plan {
        #[command(flatten)]
        target: Target,
        /// Also plan the external runs that finished with an earlier release's deck
        #[arg(long)]
        refresh: bool,
    },
    /// Simulate what is not finished yet, then fit, compare and report
    Run {
        #[command(flatten)]
        target: Target,
        /// How many cuts run at once [default: `jobs` in [runner], or 1 if each takes a licence, or all that fit]
        #[arg(long, short)]
        jobs: Option<NonZeroUsize>,
        /// Submit to the scheduler and return
        #[arg(long)]
        detach: bool,
        /// Also start the external runs that finished with an earlier release's deck
        #[arg(long)]
        refresh: bool,
    },
    /// Show which runs have finished, have failed, are under way or are still to run
    Status(Target),
    /// Stop the campaign's runs, here and on the cluster. Finished ones are kept
    Cancel(Target),
    /// Analyse the finished runs again, without starting a solver, and save the report for Word or Excel
    Report {
        #[command(flatten)]
        target: Target,
        #[command(flatten)]
        saving: SaveFlags,
    },
    /// Print a design of experiments as CSV, and say what is aliased in it
    Design(design::DesignArguments),
    /// Analyse a table from anywhere: range analysis, S/N ratios, ANOVA and a fitted law
    Fit(Box<FitArguments>),
    /// Measure the cut in a recording of force or spindle power
    Signal(signal::Signal),
    /// Evaluate a fitted model at a point or a table of them, with 95 % intervals
    Predict(predict::Predict),
    /// Write a fitted model for Python, MATLAB, C, a spreadsheet or another tool
    Export(export::Export),
    /// Find the highest removal rate under limits, the least of a response, or the trade between two aims
    Optimize(optimize::Optimize),
    /// Add runs where a campaign's laws are least sure, and simulate them
    Refine(refine::Refine),
    /// Find friction and Johnson-Cook constants from measured cuts, with the built-in solver
    Calibrate(calibrate::Calibrate),
    /// Find a mill's force coefficients from mean forces, measured or simulated
    Identify {
        #[command(flatten)]
        target: Target,
        /// How many cuts are simulated at once [default: as for `run`]
        #[arg(long, short)]
        jobs: Option<NonZeroUsize>,
    },
    /// Follow a mill's path through its corners, and propose a feed that holds the force
    Mill {
        #[command(flatten)]
        target: Target,
        /// Which run of a campaign with factors to follow
        #[arg(long, value_name = "N")]
        run: Option<usize>,
    },
    /// List or search the material library, or show one material with its sources
    Materials {
        /// A material's name, words to search for, or an ISO group such as M
        name: Vec<String>,
    },
    /// Write a deck's or a job script's template into this folder, to change and name as `template`
    Template {
        /// As in [solver] or [runner]
        #[arg(value_parser = template_kinds())]
        kind: String,
        /// As in [solver]: lagrangian or eulerian
        #[arg(long)]
        formulation: Option<Formulation>,
    },
    /// Print the JSON Schema of a campaign file, for an editor, or that of a model
    Schema(editors::Schema),
    /// Print a script that completes orthocut's commands and flags in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Run the built-in solver or the mechanistic model on one deck that `plan` wrote
    Solve {
        /// The deck; results are written beside it
        deck: PathBuf,
        /// A folder of simulations that runs of different depth share
        #[arg(long, value_name = "DIR")]
        shared: Option<PathBuf>,
        /// How many of the deck's simulations may run at once
        #[arg(long, value_name = "N", default_value = "1")]
        cores: NonZeroUsize,
        /// Use one more core for each line on the standard input
        #[arg(long)]
        more_cores: bool,
    },
    /// Run one task of a job array. A job script starts this on the node
    Task {
        /// The folder that holds the job script
        batch: PathBuf,
        /// The task's number, from 1
        number: usize,
    },
}

#[derive(Debug, Args)]
pub(crate) struct Target {
    /// The campaign file
    pub file: PathBuf,
    /// The output folder [default: FILE with the ending .out]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Target {
    /// Unless told otherwise, beside the campaign file and named after it.
    pub fn folder(&self) -> PathBuf {
        self.out.clone().unwrap_or_else(|| self.file.with_extension("out"))
    }

    /// Another command on the same campaign and folder, as a user would type it.
    pub fn command(&self, name: &str) -> String {
        let out = self.out.iter().map(|folder| format!(" --out {}", typed(folder)));
        format!("orthocut {name} {}{}", typed(&self.file), out.collect::<String>())
    }
}

/// As one word of a shell's command.
pub(crate) fn typed(path: &Path) -> String {
    match cfg!(windows) {
        true => format!("\"{}\"", path.display()),
        false => orthocut_runner::quoted(&path.to_string_lossy()),
    }
}

fn template_kinds() -> PossibleValuesParser {
    let solvers = KINDS
        .into_iter()
        .filter(|kind| template_names(kind, None).is_ok_and(|names| !names.is_empty()));
    PossibleValuesParser::new(solvers.chain(SCHEDULERS))
}

pub(crate) fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) =
        text.rsplit_once('=').ok_or("write a factor's name, = and its value, as in ap=0.5")?;
    Ok((name.trim().into(), value.trim().into()))
}
