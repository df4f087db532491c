//! OpenRadioss's decks, by the columns of its reference guide.

use std::collections::HashMap;

use super::geometry::Bricks;
use super::{assert_starts, deck_of, for_each_shape};
use crate::adapters::cut;

/// Each block's lines by its header, which may come only once.
pub fn blocks(deck: &str) -> HashMap<&str, Vec<&str>> {
    let (mut blocks, mut header) = (HashMap::new(), "");
    for line in deck.lines().filter(|line| !line.starts_with('#')) {
        assert!(line.len() <= 100, "{line}");
        if line.starts_with('/') {
            header = line;
            assert!(blocks.insert(header, Vec::new()).is_none(), "{header}");
        } else {
            blocks.get_mut(header).unwrap().push(line);
        }
    }
    blocks
}

/// `layout` has an I for each field of 10 columns and an R for each of 20. Text and blanks are NaN.
pub fn fields(line: &str, layout: &str) -> Vec<f64> {
    let mut rest = line;
    let field = |kind: char| {
        let text;
        (text, rest) = rest.split_at(rest.len().min(if kind == 'I' { 10 } else { 20 }));
        assert!(kind == 'R' || !text.contains('.'), "{line}");
        text.trim().parse().unwrap_or(f64::NAN)
    };
    layout.chars().map(field).collect()
}

fn check(deck: &str) {
    let (blocks, mut mesh) = (blocks(deck), Bricks::default());
    blocks["/NODE"].iter().for_each(|line| mesh.add_node(&fields(line, "IRRR")));
    let defined = |kind: &str, number: f64| {
        let is_it =
            |header: &&&str| header.starts_with(kind) && header.ends_with(&format!("/{number}"));
        assert_eq!(blocks.keys().filter(is_it).count(), 1, "{kind} {number}");
    };
    let mut seen_groups = 0;
    for (header, lines) in &blocks {
        let (name, number) = header.rsplit_once('/').unwrap();
        let listed = || {
            lines[1..].iter().flat_map(|line| fields(line, "IIIIIIIIII")).filter(|id| !id.is_nan())
        };
        let uses = |layout: &str, uses: &[(usize, &str)]| {
            uses.iter().for_each(|&(field, kind)| defined(kind, fields(lines[1], layout)[field]));
        };
        match name {
            "/BRICK" => {
                defined("/PART", number.parse().unwrap());
                lines
                    .iter()
                    .for_each(|line| mesh.add_element(number == "3", &fields(line, "IIIIIIIII")));
            }
            "/GRNOD/NODE" => {
                assert!(listed().all(|node| mesh.nodes.contains_key(&(node as usize))))
            }
            "/GRNOD/PART" | "/SURF/PART/EXT" => listed().for_each(|part| defined("/PART", part)),
            "/HEAT/MAT" | "/FAIL/JOHNSON" => defined("/MAT", number.parse().unwrap()),
            "/PART" => uses("II", &[(0, "/PROP"), (1, "/MAT")]),
            "/BCS" | "/RLINK" => uses("III", &[(2, "/GRNOD")]),
            "/INITEMP" => uses("RI", &[(1, "/GRNOD")]),
            "/RBODY" => uses("IIIIRI", &[(5, "/GRNOD")]),
            "/IMPVEL" => uses("IIIII", &[(0, "/FUNCT"), (4, "/GRNOD")]),
            "/INTER/TYPE25" => uses("II", &[(1, "/SURF")]),
            "/TH/RBODY" => defined("/RBODY", fields(lines[2], "I")[0]),
            _ => {}
        }
        seen_groups += usize::from(name.starts_with("/GRNOD"));
    }
    assert!(
        seen_groups >= 5
            && mesh.nodes.contains_key(&(fields(blocks["/RBODY/1"][1], "I")[0] as usize))
    );
    mesh.check();
}

#[test]
fn its_ids_are_unique_its_groups_defined_and_its_mesh_sound() {
    for_each_shape("radioss", |sandbox, folder| {
        check(&sandbox.read(&format!("{folder}/job_0000.rad")))
    });
}

#[test]
fn it_gets_the_constants_in_kelvin_and_with_heat_per_volume() {
    let deck = deck_of(&cut("radioss"), "job_0000.rad");
    let blocks = blocks(&deck);
    // All plastic work becomes heat there, so a heat fraction of 0.85 divides the thermal constants.
    let (capacity, conductivity) = (7850.0 * 486.0 * 1e-6 / 0.85, 49.8 / 0.85);
    for (header, line, layout, expected) in [
        ("/MAT/PLAS_JOHNS/1", 1, "R", &[7.85e-9][..]),
        ("/MAT/PLAS_JOHNS/1", 2, "RR", &[210_000.0, 0.3]),
        ("/MAT/PLAS_JOHNS/1", 3, "RRR", &[553.1, 600.8, 0.234]),
        ("/MAT/PLAS_JOHNS/1", 4, "RR", &[0.0134, 0.5]),
        ("/MAT/PLAS_JOHNS/1", 5, "RRRR", &[1.03, 1733.15, capacity, 298.15]),
        ("/HEAT/MAT/1", 0, "RRRR", &[298.15, capacity, conductivity, 0.0]),
        ("/HEAT/MAT/1", 1, "RRRR", &[1733.15, conductivity, 0.0, 1.0]),
        ("/FAIL/JOHNSON/1", 0, "RRRRR", &[0.05, 3.44, -2.12, 0.002, 0.61]),
        ("/FAIL/JOHNSON/1", 1, "R", &[0.5]),
        ("/INITEMP/1", 1, "R", &[313.15]),
        ("/IMPVEL/1", 2, "RR", &[1.0, 2000.0]),
        ("/INTER/TYPE25/1", 4, "RR", &[1.0, 0.35]),
    ] {
        assert_starts(&fields(blocks[header][line], layout), expected);
    }
    assert_eq!(blocks["/MAT/PLAS_JOHNS/2"], blocks["/MAT/PLAS_JOHNS/1"]);
    assert!(deck_of(&cut("radioss"), "job_0001.rad").contains("/RUN/job/1\n0.001\n"));
}

/// Explicit conduction across a length d is stable for steps under d² / 2α.
#[test]
fn a_slow_cut_gets_a_step_that_conduction_allows_and_a_limit_on_its_mass() {
    let deck = deck_of(&cut("radioss").replace("vc = 120", "vc = 5"), "job_0001.rad");
    let blocks = blocks(&deck);
    let second =
        |header: &str| blocks[header][0].split(' ').nth(1).unwrap().parse::<f64>().unwrap();
    let diffusivity = 49.8 / (7850.0 * 486.0) * 1e6;
    assert_starts(&[second("/DT/NODA/CST")], &[0.002f64.powi(2) / (2.0 * diffusivity)]);
    assert!(second("/STOP") > 1.0);
}

#[test]
fn the_librarys_friction_is_lowered_for_a_parting_layer_and_a_campaigns_own_is_not() {
    let campaign =
        "material.name = 'AISI 1045'\nprocess = { kind = 'orthogonal', vc = 200, h = 0.1 }
        solver = { kind = 'radioss', formulation = 'lagrangian' }\n";
    for (own, expected) in [("", 0.3), ("friction.coulomb = 0.9", 0.9)] {
        let deck = deck_of(&format!("{campaign}{own}"), "job_0000.rad");
        assert_starts(&fields(blocks(&deck)["/INTER/TYPE25/1"][4], "RR"), &[1.0, expected]);
    }
}

#[test]
fn the_parting_layer_is_one_row_of_the_chip_at_every_thickness() {
    for h in ["0.04", "0.2"] {
        let deck = deck_of(&cut("radioss").replace("h = 0.1", &format!("h = {h}")), "job_0000.rad");
        let blocks = blocks(&deck);
        let heights: HashMap<usize, f64> = (blocks["/NODE"].iter().map(|line| fields(line, "IRR")))
            .map(|row| (row[0] as usize, row[2]))
            .collect();
        let corners = blocks["/BRICK/2"].iter().flat_map(|line| fields(line, "IIIII").split_off(1));
        let top = corners.map(|node| heights[&(node as usize)]).fold(0.0, f64::max);
        assert_starts(&[top], &[h.parse::<f64>().unwrap() / 5.0]);
    }
}
