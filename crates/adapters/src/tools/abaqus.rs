//! Abaqus/Explicit.

use std::path::Path;

use orthocut_base::Result;
use orthocut_model::Cut;
use orthocut_runner::Step;

use super::{explicit, keywords};
use crate::deck::DeckFile;
use crate::external::{Facts, Launch, Model, Stated, Tool, given_or};
use crate::history::{Channels, fortran, table};
use crate::{Case, Formulation, Remarks};

const TITLE: &str = "Abaqus/Explicit";
const EXTRACTED: &str = "forces.csv";

pub(super) struct Abaqus(pub Formulation);

impl Tool for Abaqus {
    fn facts(&self) -> &'static Facts {
        &Facts {
            title: TITLE,
            decks: &[("job.inp", "abaqus.inp.j2")],
            helpers: &[("extract.py", "abaqus_extract.py")],
            deciding_logs: &["job.sta"],
            other_logs: &["job.dat", "job.msg", "job.log"],
            success: &["THE ANALYSIS HAS COMPLETED SUCCESSFULLY"],
            failure: &[
                "***ERROR",
                "HAS NOT BEEN COMPLETED",
                "Abaqus Error:",
                "exited with error",
                "exited with an error",
                "extract.py failed",
            ],
            histories: &[EXTRACTED],
            leftovers: &["job.lck", "job.odb"],
            is_licensed: true,
            formulation: Some(Formulation::Lagrangian),
            ..Facts::NONE
        }
    }

    fn programs(&self, given: Option<&str>, _is_windows: bool) -> Vec<Vec<String>> {
        vec![given_or(given, &["abaqus"])]
    }

    fn steps(&self, launch: &Launch<'_>) -> Vec<Step> {
        let (abaqus, cpus) = (&launch.programs[0], format!("cpus={}", launch.cores));
        let mut solve = Step::new(
            abaqus,
            &["job=job", "input=job.inp", &cpus, "double=both", "ask_delete=OFF", "interactive"],
        );
        // Inside a Slurm job, this variable makes Abaqus's MPI fail.
        solve.environment.push(("SLURM_GTIDS".into(), None));
        let mut extract = Step::new(abaqus, &["python", "extract.py", "job.odb", EXTRACTED]);
        extract.arguments.extend(launch.source.map(String::from));
        vec![solve, extract]
    }

    fn model(&self, case: &Case, cut: &Cut) -> Result<Model> {
        explicit::model(case, cut, None)
    }

    fn remarks(&self, case: &Case, cut: &Cut) -> Remarks {
        let own = cut.friction.shear.as_ref().map(|_| "Shear friction is a fixed limit of traction, from the flow stress at a strain of 1 and halfway to melting.");
        explicit::remarks(case, cut, TITLE, own.as_slice(), &["material.hardening_limit"])
    }

    fn stated(&self, decks: &[DeckFile]) -> Stated {
        Stated { duration: keywords::duration(&decks[0].text()), ..Stated::default() }
    }

    /// The script has already chosen its `source`. In an XY report, that is a table's number.
    fn read(&self, file: &Path, text: &str, source: Option<&str>) -> Result<Channels, String> {
        table::read(text, source.filter(|_| !file.ends_with(EXTRACTED)))
    }

    /// An increment's line has its number, the step's time, the total time and the clock.
    fn time_in(&self, line: &str) -> Option<f64> {
        let words: Vec<&str> = line.split_whitespace().collect();
        fortran(words.get(2).filter(|_| words.get(3).is_some_and(|clock| clock.contains(':')))?)
    }
}
