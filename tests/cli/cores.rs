//! How the built-in solver's runs use the cores.

use crate::harness::{SMALL, Sandbox};

const TURNING: &str = "material.name = 'Ti6Al4V'
tool = { rake = 6, clearance = 6, edge_radius = 0.03, nose_radius = 0.8, usui = { A = 2e-9, B = 2500 } }
process = { kind = 'turning', vc = 40 }
solver.resolution = 'coarse'
output.residual_stress = true
design.table = 'runs.csv'";

/// Each line of results.csv without its run number, in the order of the text.
fn results(rows: &[&str], jobs: u8) -> Vec<String> {
    let sandbox = Sandbox::with_campaign(TURNING);
    sandbox.write("runs.csv", &format!("f,ap\n{}", rows.join("\n")));
    sandbox.json(&format!("run c.toml --jobs {jobs}"));
    let table = sandbox.read("c.out/results.csv");
    let mut lines: Vec<String> =
        table.lines().map(|line| line.split_once(',').unwrap().1.into()).collect();
    lines.sort();
    lines
}

/// Two of the runs share all their cuts.
#[test]
fn results_depend_neither_on_the_jobs_nor_on_the_order_of_runs() {
    let mut rows = ["0.1,1", "0.2,1", "0.2,2", "0.15,1.5"];
    let alone = results(&rows, 1);
    assert_eq!(alone.len(), 5);
    assert_eq!(results(&rows, 3), alone);
    rows.reverse();
    assert_eq!(results(&rows, 12), alone);
}

#[test]
fn one_deck_gives_the_same_files_on_any_number_of_cores() {
    let sandbox = Sandbox::with_campaign(TURNING);
    sandbox.write("runs.csv", "f,ap\n0.1,1\n0.2,2");
    let plan = sandbox.json("plan c.toml");
    let folder = format!("c.out/{}", plan["runs"][0]["folder"].as_str().unwrap());
    let [one, two, many] = [1, 2, 64].map(|cores| {
        assert_eq!(
            sandbox.json(&format!("solve {folder}/deck.toml --cores {cores}"))["finished"],
            true
        );
        sandbox.read(&format!("{folder}/outcome.json"))
    });
    assert!(one == two && one == many);
}

/// A cut of a given length takes the more steps, the thinner its chip and so its elements are.
#[test]
fn the_longest_runs_start_first() {
    let campaign = SMALL.replace("[factors]", "length = 0.6\n[factors]");
    let campaign = campaign
        .replace("[0.04, 0.06, 0.08]", "[0.03, 0.015, 0.06]")
        .replace("[10, 20, 40]", "[20]");
    let progress = Sandbox::with_campaign(&campaign).run("run c.toml --jobs 1").stderr;
    for line in ["[1/3] run 2 ended", "[2/3] run 1 ended", "[3/3] run 3 ended"] {
        assert!(progress.contains(line), "{progress}");
    }
}
