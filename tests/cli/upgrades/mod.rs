//! Stored work after an upgrade. `tests/later_release.rs` plays the release that has changed the
//! solvers, the templates and the library.

mod first_release;
mod recorded;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;

use crate::harness::{BINARY, Sandbox, repository};

/// `cargo test` builds an example only if no test is named, so it is brought up to date here.
static LATER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(BINARY).parent().unwrap();
    let mut build = Command::new(env!("CARGO"));
    build.args(["build", "--quiet", "--example", "later-release"]).current_dir(repository(""));
    // What cargo tells a test of its package would make some dependencies build again.
    for (name, _) in std::env::vars()
        .filter(|(name, _)| name.starts_with("CARGO_PKG") || name.starts_with("CARGO_MANIFEST"))
    {
        build.env_remove(name);
    }
    build
        .env("CARGO_TARGET_DIR", folder.parent().unwrap())
        .args(folder.ends_with("release").then_some("--release"));
    assert!(build.status().unwrap().success());
    folder.join(format!("examples/later-release{}", std::env::consts::EXE_SUFFIX))
});

/// The folders that a release left, with the later release to open them.
fn stored(release: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&repository(&format!("tests/fixtures/{release}")), ".");
    sandbox.with_binary(&LATER)
}

/// One field of each run in a command's JSON.
fn of_runs<'a>(answer: &'a Value, field: &str) -> Vec<&'a Value> {
    answer["runs"].as_array().unwrap().iter().map(|run| &run[field]).collect()
}

/// A later release may add columns at the end.
fn assert_same_results(now: &str, stored: &str) {
    assert_eq!(now.lines().count(), stored.lines().count());
    for (now, stored) in now.lines().zip(stored.lines()) {
        assert!(format!("{now},").starts_with(&format!("{stored},")), "{now} was {stored}");
    }
}

fn assert_says(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "{parts:?} in {text}");
}

/// Each edit replaces a text of `NAME.toml`, and must leave no run finished.
fn assert_edits_make_new_runs(sandbox: &Sandbox, name: &str, edits: &[[&str; 2]]) {
    let (file, command) = (format!("{name}.toml"), format!("status {name}.toml --out {name}"));
    let written = sandbox.read(&file);
    for [from, to] in edits {
        sandbox.write(&file, &written.replacen(from, to, 1));
        assert_eq!(sandbox.json(&command)["finished"], 0, "{name}: {to}");
    }
    sandbox.write(&file, &written);
    assert_eq!(sandbox.json(&command)["pending"], 0, "{name}");
}

/// Of the inputs that the campaign gives, and of those that it left to the library and the defaults.
const EDITS: [[&str; 2]; 7] = [
    ["rake = 10", "rake = 11"],
    ["edge_radius = 0.02", "edge_radius = 0.021"],
    ["[tool]", "[tool]\nflank_wear = 0.01"],
    ["[tool]", "johnson_cook.B = 700\n[tool]"],
    ["[tool]", "[friction]\ncoulomb = 0.4\n[tool]"],
    ["Ti6Al4V", "AISI 1045"],
    ["coarse", "fine"],
];
