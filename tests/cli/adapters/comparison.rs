//! `compare`: the built-in solver beside an external one.

use std::fs;

use super::assert_near;
use crate::harness::{SMALL, Sandbox, number};

/// Writes Fc = 2000 h and Ff = 40, and a temperature of 773.15 K.
const CUT: &str = r#"awk "BEGIN { print \"time,Fc,Ff\"; for (t = 0; t < 2; t++) print t \",\" 2000 * $1 \",40\" }" > forces.csv
    echo 'peak_temperature = 773.15 K' > results.txt"#;

fn external(more: &str) -> String {
    let keys = r#"kind = "command"
        command = ["sh", "{{ campaign_dir }}/cut.sh", "{{ h }}", "{{ vc }}", "{{ gap }}"]
        results = "results.txt""#;
    SMALL.replace("[factors]", &format!("{keys}\n{more}\n[parameters]\ngap = 1\n[factors]"))
}

#[test]
fn the_built_in_runs_are_those_of_that_kind_and_cost_no_external_run() {
    let sandbox = Sandbox::with_campaign(&external(""));
    sandbox.write("cut.sh", CUT);
    sandbox.json("run c.toml");
    let (logs, files) = (sandbox.logs(), ["c.out/results.csv", "c.out/model.json"]);
    let alone = files.map(|file| sandbox.read(file));

    sandbox.write("c.toml", &external("compare = \"builtin\""));
    let early = sandbox.run("report c.toml").stderr;
    assert!(early.contains("no result for runs 1 to 9 (pending)"), "{early}");
    assert!(!sandbox.path("c.out/builtin").exists());

    let printed = sandbox.run("run c.toml").stdout;
    assert_eq!((sandbox.logs(), files.map(|file| sandbox.read(file))), (logs, alone));
    sandbox.write("b.toml", SMALL);
    sandbox.json("run b.toml");
    let both = sandbox.json("report c.toml")["comparison"]["responses"].take();
    assert_eq!(
        Vec::from_iter(both.as_object().unwrap().keys()),
        ["Fc", "Ff", "P", "peak_temperature"]
    );
    let [h, force, celsius] =
        ["h", "Fc", "peak_temperature"].map(|name| sandbox.column("b.out/results.csv", name));
    for run in 0..9 {
        let row = &both["Fc"]["rows"][run];
        assert_near(number(&row["builtin"]), force[run], 1e-14);
        assert_near(number(&row["difference_percent"]), 2e5 * h[run] / force[run] - 100.0, 1e-9);
        assert_near(
            number(&both["peak_temperature"]["rows"][run]["difference"]),
            500.0 - celsius[run],
            1e-9,
        );
        let shown = format!("{:.2}", force[run]);
        assert!(printed.contains(&shown) && sandbox.report("c.out").contains(&shown));
    }
}

#[test]
fn a_built_in_run_that_was_cut_off_is_made_again_and_no_other() {
    let sandbox = Sandbox::with_campaign(&external("compare = \"builtin\""));
    sandbox.write("cut.sh", CUT);
    let whole = sandbox.json("run c.toml");
    let folder = whole["comparison"]["runs"][3]["folder"].as_str().unwrap();
    for name in ["outcome.json", "exit-status.txt"] {
        fs::remove_file(sandbox.path(&format!("c.out/builtin/{folder}/{name}"))).unwrap();
    }
    assert_eq!(sandbox.json("status c.toml")["comparison"]["pending"], 1);
    assert!(
        sandbox.json("report c.toml")["comparison"]["responses"]["Fc"]["rows"][3]["builtin"]
            .is_null()
    );
    assert!(sandbox.run("run c.toml").stderr.contains("8 already finished, 1 to simulate"));
    assert_eq!(sandbox.json("report c.toml"), whole);
}

#[test]
fn each_solver_takes_its_own_defaults_and_only_the_factors_that_it_knows() {
    let campaign = |kind: &str, factors: &str| {
        format!(
            "[material]\nname = \"AISI 1045\"\n[process]\nkind = \"orthogonal\"\nh = 0.1\nvc = 200
            [solver]\nkind = \"{kind}\"\nresolution = \"coarse\"\ncompare = \"builtin\"\n{factors}"
        )
    };
    let folder = |runs: &serde_json::Value, run: usize| {
        runs["runs"][run]["folder"].as_str().unwrap()[9..].to_string()
    };
    let own = Sandbox::with_campaign(&campaign("builtin", "")).json("status c.toml");
    assert!(own.get("comparison").is_none());
    let plain = Sandbox::with_campaign(&campaign("lsdyna", "")).json("status c.toml");
    assert_eq!(folder(&plain["comparison"], 0), folder(&own, 0));

    let varied = Sandbox::with_campaign(&campaign("lsdyna", "[factors]\ndamage.D1 = [0.5, 1]"));
    let beside = varied.json("status c.toml")["comparison"].take();
    assert_eq!(folder(&beside, 0), folder(&beside, 1));
}

#[test]
fn a_campaign_that_the_built_in_solver_cannot_run_is_refused() {
    Sandbox::with_coating("compare = \"builtin\"")
        .refuses("check c.toml", &["line 12", "has no cut"]);
    let nameless = external("compare = \"builtin\"").replace("name = \"Ti6Al4V\"", "");
    Sandbox::with_campaign(&nameless).refuses("check c.toml", &["c.toml", "remove `compare`"]);
}
