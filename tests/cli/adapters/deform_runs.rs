//! DEFORM's batch and the reading of its steps, with scripts in place of its programs.

use super::patching::{BY_NODES, SAVED, record};
use super::{STEEL, assert_near, cut};
use crate::harness::{Sandbox, number, repository};

/// Leaves a good end, and steps up to `duration` with one `force` on the tool.
fn deliver(sandbox: &Sandbox, folder: &str, duration: f64, force: &str) {
    sandbox.write(&format!("{folder}/job.MSG"), " NORMAL STOP\n");
    for step in 1..=20 {
        let name = if step == 20 { "last".into() } else { (7 * step).to_string() };
        let time = duration * f64::from(step) / 20.0;
        let text = format!("TNOW {time:E}\nFORCE 2 {force}\n");
        sandbox.write(&format!("{folder}/step-{name}.KEY"), &text);
    }
}

fn with_patch(saved: &str) -> Sandbox {
    let sandbox = Sandbox::with_campaign(&format!("{}patch = \"saved.KEY\"", cut("deform")));
    sandbox.write("saved.KEY", saved);
    sandbox
}

/// The cut is 2 mm wide. NIST SP 811: 1 klbf is 4448.222 N.
#[test]
fn a_patched_2d_models_force_per_unit_depth_is_scaled_to_the_width() {
    for (from, to, expected) in [
        ("GEOTYP   2", "GEOTYP   2", 200.0 * 2.0),
        ("UNIT   1", "UNIT   2", 200.0 * 4448.222 * 2.0 / 25.4),
        // An axisymmetric model has the whole force.
        ("GEOTYP   2", "GEOTYP   1", 200.0),
    ] {
        let sandbox = with_patch(&BY_NODES.replace(from, to));
        let folder = &sandbox.planned()[0];
        let duration = record(&sandbox.read(&format!("{folder}/job.KEY")), "TMAX", &[])[0];
        deliver(&sandbox, folder, duration, "-200.0 75.0");
        sandbox.json("report c.toml");
        assert_near(sandbox.result("Fc"), expected, 1e-6);
    }
}

/// The manual's page on `STPINC`: a step is stored if that divides its number.
#[test]
fn the_last_step_is_exported_first_and_then_only_steps_that_exist() {
    let exported = |sandbox: &Sandbox| {
        let actions = sandbox.read(&format!("{}/export.KEY", sandbox.planned()[0]));
        let steps = actions.lines().filter_map(|line| line.strip_prefix("DBREAD"));
        steps.map(|step| step.trim().parse().unwrap()).collect::<Vec<u32>>()
    };
    // 200 steps, from the first or from the 46th.
    assert!(exported(&with_patch(BY_NODES)).into_iter().eq((0..200).step_by(10)));
    let later = exported(&with_patch(&format!("NSTART   -46\n{BY_NODES}")));
    assert!(later.into_iter().eq([0].into_iter().chain((50..245).step_by(10))));

    let own = Sandbox::with_campaign(&cut("deform"));
    let deck = own.read(&format!("{}/job.KEY", own.planned()[0]));
    let [end, step, stored] = ["TMAX", "DTMAX", "STPINC"].map(|name| record(&deck, name, &[])[0]);
    assert!(
        exported(&own).into_iter().eq((0..(end / step).round() as u32).step_by(stored as usize))
    );
}

#[test]
fn exported_steps_are_trimmed_to_their_time_and_forces_but_the_last_stays_whole() {
    let sandbox = Sandbox::with_campaign(&cut("deform"));
    sandbox.program("bin/DEF_PRE.EXE", "");
    sandbox.program(
        "bin/DEF_ARM_CTL.COM",
        "cp ../../../answer/* .\nfor step in step-*; do grep -v TNOW job.KEY >> $step; done",
    );
    deliver(&sandbox, "answer", 1e-3, "-200.0 75.0");
    sandbox.json("run c.toml");
    assert_near(sandbox.result("Fc"), 400.0, 1e-9);
    let folder = &sandbox.planned()[0];
    let [early, last] =
        ["7", "last"].map(|name| sandbox.read(&format!("{folder}/step-{name}.KEY")));
    assert!(early.lines().count() == 2 && last.contains("ELMCON"));
    assert!(sandbox.read(&format!("{folder}/run.bat")).contains("cmd /c trim-steps.bat"));
}

/// The folders are those of the manual's installation on Linux.
#[test]
fn the_two_programs_are_found_in_their_own_folders_for_2d_and_for_3d() {
    for (inclination, dimension) in [(0, "2d"), (15, "3d")] {
        let campaign = cut("deform").replace("width = 2", &format!("inclination = {inclination}"));
        let sandbox =
            Sandbox::with_campaign(&format!("{campaign}executable = \"v14/3d/EXE/DEF_PRE.EXE\""));
        let programs = ["EXE/DEF_PRE.EXE", "COM/DEF_ARM_CTL.COM"];
        for (folder, program) in
            ["2d", "3d"].iter().flat_map(|folder| programs.map(|name| (folder, name)))
        {
            let script = format!("echo {folder}/{program} >> ../../../started");
            sandbox.program(&format!("v14/{folder}/{program}"), &script);
        }
        let expected = [0, 1, 0].map(|index| format!("{dimension}/{}\n", programs[index])).concat();
        sandbox.fails("run c.toml", "job.MSG");
        assert_eq!(sandbox.read("started"), expected);

        sandbox.write("c.toml", &campaign);
        sandbox.shell("PATH=\"$PWD/v14/3d/EXE:$PATH\" orthocut run c.toml || true");
        assert_eq!(sandbox.read("started"), expected.repeat(2));
    }
}

/// The mean forces are those of Altintas's Manufacturing Automation, section 2.8, for Ktc = 2000 and
/// Krc = 800 N/mm². In light down milling, the work pulls the mill along the feed.
#[test]
fn either_sign_of_force_gives_a_mills_coefficients() {
    for (direction, ae, angles) in
        [("up", 4, [0.0, 180.0]), ("down", 1, [120.0, 180.0]), ("up", 1, [0.0, 60.0f64])]
    {
        let [entry, exit] = angles.map(|degrees| {
            let twice = 2.0 * degrees.to_radians();
            let (cos, swept) = (twice.cos(), twice - twice.sin());
            [2000.0 * cos - 800.0 * swept, 2000.0 * swept + 800.0 * cos]
        });
        let sandbox = Sandbox::with_campaign(&format!(
            "{STEEL}[tool]\ndiameter = 4\nteeth = 2\nhelix = 0\nrake = 5\nclearance = 9\nedge_radius = 0.005
            [process]\nkind = \"milling\"\ndirection = \"{direction}\"\nap = 0.3\nae = {ae}\nn = 3000
            [friction]\nshear = 0.6\n[solver]\nkind = \"deform\"\nresolution = \"coarse\"
            [factors]\nfz = [0.05, 0.1, 0.15]"
        ));
        let folders = sandbox.planned();
        for sign in [1.0, -1.0] {
            for (folder, fz) in folders.iter().zip([0.05, 0.1, 0.15]) {
                let scale = sign * 2.0 * 0.3 * fz / (8.0 * std::f64::consts::PI);
                let [x, y] = [0, 1].map(|axis| scale * (exit[axis] - entry[axis]));
                deliver(&sandbox, folder, 0.02, &format!("{x} {y} 0.0"));
            }
            let found = sandbox.json("identify c.toml");
            for (name, expected) in [("Ktc", 2000.0), ("Krc", 800.0)] {
                assert_near(number(&found["coefficients"][name]), expected, 0.01);
            }
        }
    }
}

/// The folders' names are those that release 0.1.0 gives these campaigns.
#[test]
fn runs_of_the_first_release_still_count_with_our_model_or_a_patch() {
    let windows = format!(
        "{SAVED}\nRMTIME   1   1.0E-004\nMGUSER   1   1   2.0E+001   -1.0E+003   0.0   0.0   1   1\n"
    );
    // That release's slab was 0.1 mm wide.
    for (sandbox, folder, force) in [
        (Sandbox::with_campaign(&cut("deform")), "runs/001-2c0fa895aa0c", "-20.0 7.5 0.0"),
        (with_patch(&windows), "runs/001-2043b771422c", "-400.0 150.0 0.0"),
    ] {
        deliver(&sandbox, &format!("c.out/{folder}"), 1e-3, force);
        let run = sandbox.json("run c.toml")["runs"][0].take();
        assert_eq!([&run["folder"], &run["status"]], [folder, "finished"]);
        assert_near(sandbox.result("Fc"), 400.0, 1e-9);
        assert!(!sandbox.json("plan c.toml --out anew").to_string().contains(folder));
    }
}

#[test]
fn a_users_copy_of_the_first_releases_template_keeps_its_3d_mesh() {
    let sandbox = Sandbox::with_campaign(&format!("{}template = \"mine.j2\"", cut("deform")));
    sandbox.copy_in(&repository("crates/adapters/first-release/deform.KEY.j2"), "mine.j2");
    assert_eq!(sandbox.planned(), ["c.out/runs/001-2c0fa895aa0c"]);
}
