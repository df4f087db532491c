//! Folders that release 0.1.0 made. It kept no record of what was asked.

use serde_json::{Value, json};

use super::{EDITS, assert_edits_make_new_runs, assert_same_results, assert_says, of_runs};
use crate::harness::{Sandbox, number};

const FIRST: &str = "orthocut 0.1.0";
/// Seo's yield stress of Ti6Al4V, MPa, which that release had in its library.
const YIELD_STRESS: f64 = 997.9;

fn stored() -> Sandbox {
    super::stored("0.1.0")
}

fn read_json(sandbox: &Sandbox, name: &str) -> Value {
    serde_json::from_str(&sandbox.read(name)).unwrap()
}

#[test]
fn each_kind_of_folder_opens_with_its_numbers_and_names_its_release() {
    let sandbox = stored();
    for name in
        ["orthogonal", "turning", "milling", "calculix", "calibrated", "identify", "identified"]
    {
        let file = |file: &str| format!("{name}/{file}");
        let names = ["results.csv", "model.json", "report.html"];
        let (before, summary) = (
            names.map(|name| sandbox.read(&file(name))),
            read_json(&sandbox, &file("summary.json")),
        );

        let status = sandbox.json(&format!("status {name}.toml --out {name}"));
        assert_eq!(of_runs(&status, "folder"), of_runs(&summary, "folder"));
        for run in status["runs"].as_array().unwrap() {
            assert_eq!(
                json!([run["status"], run["generator"], run["is_outdated"]]),
                json!(["finished", FIRST, true])
            );
        }

        // The second report finds the runs by the records that the first has added.
        for _ in 0..2 {
            let again = sandbox.json(&format!("report {name}.toml --out {name}"));
            assert_same_results(&sandbox.read(&file("results.csv")), &before[0]);
            assert_eq!(
                [&again["solver"], &again["convergence"]],
                [&summary["solver"], &summary["convergence"]]
            );
            assert_says(&sandbox.read(&file("report.html")), &["orthocut 0.1.0 made runs 1"]);
            assert!(!again["notes"].to_string().contains("mix"), "{name}");
            let model: Value = serde_json::from_str(&before[1]).unwrap();
            assert_eq!(read_json(&sandbox, &file("model.json"))["fixed"], model["fixed"], "{name}");
        }
        assert_eq!(
            names.map(|name| sandbox.read(&file(&format!("earlier/orthocut-0.1.0/{name}")))),
            before
        );
        assert_eq!(std::fs::read_dir(sandbox.path(&file("earlier"))).unwrap().count(), 1);
    }
    let report = sandbox.read("orthogonal/report.html");
    assert!((1..=3).all(|run| report.contains(&format!("figures/strain-run-{run}.svg"))));
    assert!(report.contains(">997.9<") && !report.contains(">898<"));
}

#[test]
fn predict_and_export_name_the_release_before_and_after_a_new_report() {
    let sandbox = stored();
    let law = read_json(&sandbox, "orthogonal/model.json")["responses"]["Fc"].take();
    let expected = number(&law["constant"]) * 0.05f64.powf(number(&law["exponents"]["h"]));
    for (field, said) in [
        ("/generator", "orthocut 0.1.0 fitted"),
        ("/run_generators/0", "to runs of orthocut 0.1.0"),
    ] {
        let forecast = sandbox.json("predict orthogonal h=0.05");
        assert!((number(&forecast["responses"]["Fc"]["value"]) / expected - 1.0).abs() < 1e-12);
        assert_eq!(forecast.pointer(field).unwrap(), FIRST);
        assert_says(&sandbox.run("export orthogonal --out model.py").stderr, &[said]);
        assert_says(&sandbox.read("model.py"), &[FIRST]);
        sandbox.json("report orthogonal.toml --out orthogonal");
    }
}

#[test]
fn an_edit_still_makes_new_runs() {
    let sandbox = stored();
    for name in ["orthogonal", "milling", "by-hand"] {
        assert_edits_make_new_runs(&sandbox, name, &EDITS);
    }
}

#[test]
fn run_repeats_built_in_runs_says_why_and_keeps_the_earlier_results() {
    let sandbox = stored();
    let (results, forces) =
        (sandbox.read("orthogonal/results.csv"), sandbox.column("orthogonal/results.csv", "Fc"));
    let answer = sandbox.run("run orthogonal.toml --out orthogonal");
    assert_eq!(answer.status, 0);
    let why = [
        "orthocut 0.1.0 made runs 1 to 3 and 1 mesh check",
        "solver 2 has become",
        "`material.hardening_limit` from 0.3 to 0.62, with 8 other inputs",
    ];
    assert_says(&answer.stderr, &why);
    assert_eq!(sandbox.read("orthogonal/earlier/orthocut-0.1.0/results.csv"), results);
    assert_ne!(sandbox.column("orthogonal/results.csv", "Fc"), forces);

    let again = sandbox.run("report orthogonal.toml --out orthogonal --json");
    assert!(again.stdout.contains("built-in solver 99") && !again.stdout.contains(FIRST));
}

/// The outputs were written for the tests, with 2000 N/mm² on the chip's area. Abaqus did not run.
#[test]
fn outputs_that_come_back_by_hand_after_the_upgrade_count_and_run_keeps_them() {
    let sandbox = stored();
    // No Abaqus is here, so a run that started would end the command.
    for command in ["plan", "report", "run"] {
        let answer = sandbox.json(&format!("{command} by-hand.toml --out by-hand"));
        assert_eq!(of_runs(&answer, "generator"), [FIRST; 4]);
    }
    assert_same_results(&sandbox.read("by-hand/results.csv"), &sandbox.read("by-hand-results.csv"));
    assert_eq!(sandbox.column("by-hand/results.csv", "Fc"), [160.0, 320.0, 200.0, 400.0]);
    assert_eq!(std::fs::read_dir(sandbox.path("by-hand/runs")).unwrap().count(), 2);

    // A refresh that cannot start hides nothing.
    sandbox.refuses("run by-hand.toml --out by-hand --refresh", &["`abaqus` is not found"]);
    assert_eq!(sandbox.json("status by-hand.toml --out by-hand")["finished"], 4);
}

#[cfg(unix)]
#[test]
fn calculix_runs_are_kept_until_they_are_refreshed() {
    let sandbox = stored();
    if !crate::harness::has_program("ccx") {
        return;
    }
    let forces = || sandbox.column("calculix/results.csv", "Fc");
    let before = forces();
    assert_says(
        &sandbox.run("run calculix.toml --out calculix").stderr,
        &["0 to simulate", "run --refresh"],
    );
    assert_eq!(forces(), before);
    assert_says(
        &sandbox.run("run calculix.toml --out calculix --refresh").stderr,
        &["3 to simulate"],
    );
    // The yield stress has fallen by a tenth, and the hardening not at all.
    assert!(
        forces().iter().zip(&before).all(|(now, before)| (0.85..0.99).contains(&(now / before)))
    );
    assert_eq!(sandbox.column("calculix/earlier/orthocut-0.1.0/results.csv", "Fc"), before);
}

/// A real Slurm had finished the first run of each and held the second. Here a script answers for it.
#[cfg(unix)]
#[test]
fn a_slurm_campaign_in_mid_flight_goes_on() {
    let sandbox = stored();
    sandbox
        .program("bin/squeue", "echo 'oc1-5891486d|1|2|PENDING'; echo 'oc1-a7cd9e79|2|2|PENDING'");
    sandbox.program("bin/sbatch", "exit 1");
    for name in ["slurm", "slurm-builtin"] {
        let status = sandbox.json(&format!("status {name}.toml --out {name}"));
        assert_eq!(of_runs(&status, "status"), ["finished", "queued"]);
    }
    let waiting = sandbox.json("run slurm.toml --out slurm --detach");
    assert_eq!(of_runs(&waiting, "job"), [&Value::Null, &json!("1_2")]);

    // The upgrade has replaced the program that the ticket names, so the newer solver takes the earlier deck.
    let ticket = "slurm-builtin/runs/002-7e997a0e18b4/ticket.json";
    sandbox.write(
        ticket,
        &sandbox
            .read(ticket)
            .replace("\"/srv/orthocut/orthocut\"", &json!(*super::LATER).to_string()),
    );
    sandbox.json("task slurm-builtin/batches/slurm-1-a7cd9e79 2");
    let summary = sandbox.json("report slurm-builtin.toml --out slurm-builtin");
    assert_eq!(of_runs(&summary, "status"), ["finished"; 2]);
    assert_says(summary["notes"][0].as_str().unwrap(), &["mix", "solver 2", "solver 99"]);

    if crate::harness::has_program("ccx") {
        sandbox.json("task slurm/batches/slurm-1-5891486d 2");
        sandbox.json("run slurm.toml --out slurm");
        let [here, alone] =
            ["slurm", "calculix"].map(|name| sandbox.column(&format!("{name}/results.csv"), "Fc"));
        assert!(here[0] == alone[0] && (here[1] / alone[2] - 1.0).abs() < 0.01, "{here:?}");
    }
}

#[test]
fn a_calibration_and_an_identification_still_serve_and_are_kept_when_made_again() {
    let sandbox = stored();
    let found =
        read_json(&sandbox, "calibrate/calibrate/summary.json")["constants"]["coulomb"]["value"]
            .take();
    sandbox.json("run calibrated.toml --out anew");
    let fixed = read_json(&sandbox, "anew/model.json")["fixed"].take();
    assert_eq!(
        [&fixed["friction.coulomb"], &fixed["material.johnson_cook.A"]],
        [&found, &json!(YIELD_STRESS)]
    );
    sandbox.json("run identified.toml --out again");
    assert_same_results(
        &sandbox.read("again/results.csv"),
        &sandbox.read("identified/results.csv"),
    );

    for (command, file) in [("calibrate", "material.toml"), ("identify", "coefficients.json")] {
        let read = |within: &str| sandbox.read(&format!("{command}/{command}/{within}{file}"));
        let before = read("");
        sandbox.json(&format!("{command} {command}.toml --out {command}"));
        assert!(read("earlier/orthocut-0.1.0/") == before && read("") != before);
    }
}

/// `folders.txt` has the folders that release 0.1.0 gave each campaign with each solver. If this fails,
/// a change has reached the decks that are made again for that release, and hides its users' runs.
#[test]
fn the_runs_of_every_solver_process_and_material_are_found() {
    let sandbox = stored();
    for line in sandbox.read("identities/folders.txt").lines() {
        let [name, kind, folders @ ..] = &line.split(' ').collect::<Vec<&str>>()[..] else {
            panic!("{line}")
        };
        let campaign = sandbox.read(&format!("identities/{name}.toml"));
        sandbox.write("identities/c.toml", &campaign.replace("builtin", kind));
        let folders: Vec<String> = folders.iter().map(|folder| format!("runs/{folder}")).collect();
        folders
            .iter()
            .for_each(|folder| sandbox.write(&format!("{name}-{kind}/{folder}/run.lock"), ""));
        let status = sandbox.json(&format!("status identities/c.toml --out {name}-{kind}"));
        assert_eq!(json!(of_runs(&status, "folder")), json!(folders), "{name} with {kind}");
    }
}
