//! The child process's side: from a deck to the files beside it.

use std::path::Path;

use orthocut_base::{InputError, Result, read_text};
use orthocut_model::ChipPicture;
use orthocut_solver::{EdgeCut, Failure, Outcome, simulate};
use rayon::prelude::*;

use super::files::{self, Deck, Ending, Facts, NOT_FINITE, Report};
use super::further::Simulations;
use super::passes::{self, Source};
use super::{PROGRESS_SUFFIX, fields, process, version};
use crate::deck::digest;
use crate::{Output, Release, mechanistic};

/// The mesh of a pass now and then breaks down where the chip is thin. Such a pass is repeated with
/// these shares of the scaled mass, which only brings it nearer to the truth.
const LIGHTER: [f64; 2] = [0.5, 0.25];

/// Solves a deck and writes the results beside it. `log` gets the lines of the run's log.
/// Simulations that other depths of cut can use are kept in, and taken from, the folder `shared`.
///
/// Returns whether the cut gave a force.
pub fn solve(
    deck_file: &Path,
    shared: Option<&Path>,
    release: Release,
    mut log: impl FnMut(&str),
) -> Result<bool> {
    let text = read_text(deck_file)?;
    let invalid =
        |message| InputError::new(deck_file, message, "`orthocut plan` writes valid decks");
    let folder = deck_file.parent().unwrap_or(Path::new("."));
    if let Some(deck) = mechanistic::Deck::parse(&text) {
        return mechanistic::solve(&deck.map_err(invalid)?, &text, folder, release, log);
    }
    let deck = Deck::parse(&text).map_err(invalid)?;
    let solver = version(release);
    log(&solver);
    let simulations = Simulations::of(&deck);
    let ending = match simulate_all(&simulations, &solver, shared, &mut log) {
        Ok(outcomes) => store(folder, &simulations, &outcomes)?,
        Err(failure) => Ending::Failed { reason: failure.to_string() },
    };
    log(&match &ending {
        Ending::Finished(facts) => {
            format!("finished: {} steps, {} triangles on average", facts.steps, facts.triangles)
        }
        Ending::Failed { reason } => format!("failed: {reason}"),
    });
    let finished = matches!(ending, Ending::Finished(_));
    Report { identity: digest([&solver, &text]), solver, ending }.write(folder)?;
    Ok(finished)
}

fn simulate_all(
    Simulations { deck, cuts, .. }: &Simulations<'_>,
    solver: &str,
    shared: Option<&Path>,
    log: &mut impl FnMut(&str),
) -> Result<Vec<Outcome>, Failure> {
    let shared = shared.filter(|_| process::is_shared(deck));
    let (mut outcomes, mut reported) = (Vec::new(), 0.0);
    for (index, cut) in cuts.iter().enumerate() {
        let attempt = |cut: &EdgeCut, log: &mut dyn FnMut(&str)| {
            let progress = |share: f64| {
                let percent = 2.0 * (50.0 * (index as f64 + share) / cuts.len() as f64).floor();
                if percent > reported {
                    reported = percent;
                    log(&format!("{percent:>3}{PROGRESS_SUFFIX}"));
                }
            };
            match shared {
                Some(store) => passes::fetch_or_simulate(store, solver, cut, progress),
                None => simulate(cut, progress).map(|outcome| (outcome, Source::Solver)),
            }
        };
        let (outcome, source) = with_retries(deck, index, cut, log, attempt)?;
        if source == Source::Store {
            log("took the simulation of another run");
        }
        outcomes.push(outcome);
    }
    Ok(outcomes)
}

/// `index` counts the deck's cuts from 0.
fn with_retries<T>(
    deck: &Deck,
    index: usize,
    cut: &EdgeCut,
    log: &mut dyn FnMut(&str),
    mut attempt: impl FnMut(&EdgeCut, &mut dyn FnMut(&str)) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let mut found = attempt(cut, log);
    for share in LIGHTER.into_iter().filter(|_| process::has_passes(deck)) {
        let Err(failure) = &found else { break };
        log(&format!("pass {}: {failure}; trying it with {share} of the scaled mass", index + 1));
        found = attempt(&EdgeCut { mass_scale: share * cut.mass_scale, ..cut.clone() }, log);
    }
    found
}

/// Solves a deck of the built-in solver on all cores, and writes nothing. The error says why there is no force.
pub fn solve_in_memory(deck: &crate::Deck, release: Release) -> Result<Output, String> {
    let deck = Deck::parse(&deck.files[0].text())?;
    let of_cut = |(index, cut): (usize, &EdgeCut)| {
        with_retries(&deck, index, cut, &mut |_| {}, |cut, _| simulate(cut, |_| {}))
    };
    let simulations = Simulations::of(&deck);
    let outcomes: Result<Vec<Outcome>, Failure> =
        simulations.cuts.par_iter().enumerate().map(of_cut).collect();
    let outcomes = outcomes.map_err(|failure| failure.to_string())?;
    Ok(Output {
        solver: Some(version(release)),
        findings: simulations.findings(&outcomes),
        ..Output::of_history(simulations.tool_force(&outcomes).ok_or(NOT_FINITE)?)
    })
}

fn store(folder: &Path, simulations: &Simulations<'_>, outcomes: &[Outcome]) -> Result<Ending> {
    let (deck, main) = (simulations.deck, &outcomes[0]);
    let Some(history) = simulations.tool_force(outcomes) else {
        return Ok(Ending::Failed { reason: NOT_FINITE.into() });
    };
    files::write_edge_forces(folder, &main.distances, &main.forces)?;
    let picture = ChipPicture { tool_field: main.tool_field.clone(), ..main.picture.clone() };
    files::write_picture(folder, &picture)?;
    if deck.animation {
        files::write_animation(folder, &main.frames)?;
    }
    if deck.fields {
        fields::write(folder, &main.frames)?;
    }
    simulations.write_tables(folder, outcomes)?;
    Ok(Ending::Finished(Facts {
        forces_sha256: files::write_forces(folder, deck.cut.process.axes(), &history)?,
        findings: simulations.findings(outcomes),
        chip_freed_at: main.chip_freed_at,
        triangles: main.triangles,
        steps: main.steps,
    }))
}
