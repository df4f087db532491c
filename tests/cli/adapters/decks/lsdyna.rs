//! LS-DYNA's deck, as dynars reads it.

use serde_json::{Value, json};

use super::geometry::Bricks;
use super::{assert_starts, for_each_shape};
use crate::adapters::cut;
use crate::harness::{Sandbox, has_python_module};

const READER: &str = include_str!("lsdyna.py");

fn rows(table: &Value) -> Vec<Vec<f64>> {
    serde_json::from_value(table.clone()).unwrap()
}

#[test]
fn dynars_resolves_every_reference_and_reads_a_sound_mesh() {
    if !has_python_module("dynars") {
        return;
    }
    for_each_shape("lsdyna", |sandbox, folder| {
        let (read, mut mesh) = (sandbox.python(folder, READER), Bricks::default());
        assert_eq!(read["findings"], json!([]));
        rows(&read["nodes"]).iter().for_each(|row| mesh.add_node(row));
        rows(&read["elements"]).iter().for_each(|row| mesh.add_element(row[0] == 3.0, &row[1..]));
        mesh.check();
    });

    let sandbox = Sandbox::with_campaign(&cut("lsdyna"));
    let folder = &sandbox.planned()[0];
    let deck = format!("{folder}/job.k");
    sandbox.write(&deck, &sandbox.read(&deck).replace("elform\n         1", "elform\n         9"));
    assert_ne!(sandbox.python(folder, READER)["findings"], json!([]));
}

#[test]
fn dynars_reads_every_constant_in_tonnes_millimetres_seconds_and_kelvin() {
    if !has_python_module("dynars") {
        return;
    }
    let sandbox = Sandbox::with_campaign(&cut("lsdyna"));
    let folder = &sandbox.planned()[0];
    let read = sandbox.python(folder, READER);
    let elastic = [7.85e-9, 210_000.0 / 2.6, 210_000.0, 0.3];
    let plastic = [553.1, 600.8, 0.234, 0.0134, 1.03, 1733.15, 298.15, 0.5, 4.86e8];
    let material = [&elastic[..], &plastic, &[0.05, 3.44, 2.12, 0.002, 0.61]].concat();
    for (keyword, index, expected) in [
        ("MAT_JOHNSON_COOK", 0, &material[..]),
        ("MAT_JOHNSON_COOK", 1, &material),
        ("EOS_LINEAR_POLYNOMIAL", 0, &[0.0, 175_000.0]),
        ("MAT_THERMAL_ISOTROPIC", 0, &[7.85e-9, 4.86e8, 49.8]),
        ("CONTROL_THERMAL_SOLVER", 0, &[1.0, 1.0, 0.85]),
        ("CONTROL_SOLUTION", 0, &[2.0]),
        ("CONTROL_TERMINATION", 0, &[1e-3]),
        ("INITIAL_TEMPERATURE_SET", 0, &[313.15]),
        ("BOUNDARY_PRESCRIBED_MOTION_RIGID", 0, &[3.0, 1.0, 0.0, 1.0, 2000.0]),
        ("CONTACT_ERODING_SURFACE_TO_SURFACE", 0, &[1.0, 2.0, 2.0, 2.0, 0.35, 0.35]),
    ] {
        assert_starts(&rows(&read["cards"][keyword])[index], expected);
    }
    // dynars follows neither a part's hourglass control nor which parts a contact's sides hold.
    assert_eq!(rows(&read["part_sets"]), [[1.0, 1.0, 2.0], [2.0, 3.0, 0.0]]);
    assert_eq!(rows(&read["parts"])[1], [2.0, 1.0, 2.0, 1.0, 1.0, 1.0]);
    let deck = sandbox.read(&format!("{folder}/job.k"));
    assert!(
        deck.split("*HOURGLASS\n")
            .nth(1)
            .unwrap()
            .lines()
            .nth(1)
            .unwrap()
            .starts_with("         1 ")
    );
}

/// With SOFT 2 the stiffness comes from the true density, so mass scaling would let the tool through.
#[test]
fn its_contacts_take_their_stiffness_from_the_scaled_mass() {
    let deck = super::deck_of(&cut("lsdyna"), "job.k");
    let cards: Vec<&str> = deck.split("    frcfrq\n").skip(1).map(|rest| &rest[..10]).collect();
    assert_eq!(cards, ["         1"; 2]);
}
