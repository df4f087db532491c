//! Folders whose runs have a record of what was asked.

use super::{
    EDITS, LATER, assert_edits_make_new_runs, assert_same_results, assert_says, of_runs, stored,
};
use crate::harness::{SMALL, Sandbox};

#[test]
fn stored_records_find_their_runs_and_tell_an_edit() {
    let sandbox = stored("0.2.0");
    for name in ["builtin", "by-hand"] {
        let results = sandbox.read(&format!("{name}/results.csv"));
        let summary = sandbox.json(&format!("report {name}.toml --out {name}"));
        assert_eq!(of_runs(&summary, "generator"), ["orthocut 0.2.0"; 2]);
        assert_eq!(of_runs(&summary, "is_outdated"), [true; 2]);
        assert_same_results(&sandbox.read(&format!("{name}/results.csv")), &results);
        assert_edits_make_new_runs(&sandbox, name, &EDITS);
    }
    // How a history is read is no part of the request, and a changed deck is still noticed.
    let (campaign, forces) =
        (sandbox.read("by-hand.toml"), sandbox.column("by-hand/results.csv", "Fx"));
    sandbox.write("by-hand.toml", &campaign.replace("[solver]", "[solver]\nforce_unit = \"lbf\""));
    let folder = sandbox.json("status by-hand.toml --out by-hand")["runs"][0]["folder"].take();
    sandbox.write(&format!("by-hand/{}/job.inp", folder.as_str().unwrap()), "*HEADING\n");
    assert_says(
        &sandbox.run("report by-hand.toml --out by-hand").stderr,
        &["job.inp that was changed"],
    );
    assert!((sandbox.column("by-hand/results.csv", "Fx")[0] / forces[0] - 4.448_222).abs() < 1e-6);
}

#[test]
fn a_half_repeated_campaign_warns_in_its_report_and_its_model() {
    let before = Sandbox::with_campaign(SMALL);
    before.json("run c.toml");
    let (sandbox, results) = (before.with_binary(&LATER), before.read("c.out/results.csv"));
    let folder = sandbox.json("plan c.toml")["runs"][0]["folder"].take();
    sandbox.json(&format!("solve c.out/{}/deck.toml", folder.as_str().unwrap()));

    let summary = sandbox.json("report c.toml");
    assert_eq!(of_runs(&summary, "status"), ["finished"; 9]);
    assert_says(
        summary["notes"][0].as_str().unwrap(),
        &["mix", "run 1 from", "solver 99", "runs 2 to 9 from"],
    );
    for command in
        ["predict c.out h=0.05 vc=20", "optimize c.out --minimize Fc", "export c.out --out c.py"]
    {
        assert_says(&sandbox.run(command).stderr, &["warning: These results mix"]);
    }
    // The runs no longer share one yield stress, so the model may not claim one.
    assert!(!sandbox.read("c.out/model.json").contains("material.johnson_cook.A"));
    let kept = format!("c.out/earlier/orthocut-{}/results.csv", env!("CARGO_PKG_VERSION"));
    assert_eq!(sandbox.read(&kept), results);

    assert_says(&sandbox.run("run c.toml").stderr, &["8 to simulate"]);
    assert!(!sandbox.read("c.out/model.json").contains("mix"));
}

/// The user's own solver, whose force is the library's yield stress times the uncut thickness.
#[cfg(unix)]
#[test]
fn an_own_deck_is_kept_over_a_new_library_but_not_over_an_edit_of_its_files() {
    let before = Sandbox::new();
    before.write(
        "own.toml",
        r#"[material]
name = "Ti6Al4V"
[process]
kind = "orthogonal"
[solver]
kind = "command"
template = "force.j2"
files = ["notes.txt"]
command = ["sh", "{{ campaign_dir }}/cut.sh", "{{ h }}"]
[factors]
h = [1, 2]
"#,
    );
    before.write("force.j2", "{{ material.johnson_cook.A * h }}");
    before.write("notes.txt", "Dry.");
    before.write(
        "cut.sh",
        "F=$(cat force); printf 'time,Fc,Ff,Fp\\n0,%s,1,0\\n1,%s,1,0\\n' $F $F > forces.csv",
    );
    before.json("run own.toml --out own");
    let (sandbox, forces) = (before.with_binary(&LATER), || before.column("own/results.csv", "Fc"));

    sandbox.json("run own.toml --out own");
    assert_eq!(forces(), [997.9, 1995.8]);
    assert_edits_make_new_runs(&sandbox, "own", &[["\"{{ h }}\"", "\"{{ h }}\", \"-v\""]]);
    for file in ["force.j2", "notes.txt", "cut.sh"] {
        let text = sandbox.read(file);
        sandbox.write(file, &format!(" {text}"));
        assert_eq!(sandbox.json("status own.toml --out own")["finished"], 0, "{file}");
        sandbox.write(file, &text);
    }

    // A new level comes first, so the kept runs also change their numbers.
    sandbox.write("own.toml", &sandbox.read("own.toml").replace("[1, 2]", "[3, 1, 2]"));
    assert_says(
        &sandbox.run("run own.toml --out own").stderr,
        &["1 to simulate", "These results mix"],
    );
    assert_eq!(forces(), [2694.0, 997.9, 1995.8]);
    let refreshed = sandbox.run("run own.toml --out own --refresh");
    assert!(refreshed.stderr.contains("2 to simulate") && !refreshed.stderr.contains("mix"));
    assert_eq!(forces(), [2694.0, 898.0, 1796.0]);
}
