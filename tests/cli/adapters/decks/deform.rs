//! DEFORM's keyword files, in 2D and 3D, and the files beside them.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::fs;

use super::geometry::{Point, Solid, distance, dot, normal, volume};
use super::{assert_starts, deck_of, for_each_shape};
use crate::adapters::patching::{assert_flow_table, record};
use crate::adapters::{STEEL, assert_near, cut};
use crate::harness::Sandbox;

/// Rows of `width` numbers after each one's own, which must count from 1.
fn numbered(numbers: &[f64], count: f64, width: usize) -> Vec<&[f64]> {
    let rows: Vec<&[f64]> = numbers.chunks(width + 1).take(count as usize).collect();
    assert!(rows.iter().map(|row| row[0] as usize).eq(1..=count as usize));
    rows.iter().map(|row| &row[1..]).collect()
}

fn solids(sandbox: &Sandbox, folder: &str) -> [Solid; 2] {
    ["tool.stl", "workpiece.stl"]
        .map(|name| Solid::read(&fs::read(sandbox.path(folder).join(name)).unwrap()))
}

/// The distance within which the batch's `GENCTC` finds a contact, mm.
fn contact_tolerance(sandbox: &Sandbox, folder: &str) -> f64 {
    record(&sandbox.read(&format!("{folder}/prepare.KEY")), "GENCTC", &[])[0]
}

/// Calls `check` with each 3D deck of awkward shape, its sandbox and its folder.
fn for_each_solid(check: impl Fn(&str, &Sandbox, &str)) {
    for_each_shape("deform", |sandbox, folder| {
        let deck = sandbox.read(&format!("{folder}/job.KEY"));
        if deck.contains("DEFORM-3D") {
            check(&deck, sandbox, folder);
        }
    });
}

fn nodes_of(deck: &str) -> Vec<Point> {
    let nodes = record(deck, "RZ", &[1]);
    numbered(&nodes[1..], nodes[0], 3).into_iter().map(|row| row.try_into().unwrap()).collect()
}

fn check(deck: &str, sandbox: &Sandbox, folder: &str) {
    let [tool, work] = solids(sandbox, folder);
    let corner =
        |points: &[&[f64]], number: f64| Point::try_from(points[number as usize - 1]).unwrap();

    let [nodes, elements, held] =
        ["RZ", "ELMCON", "BCCDEF"].map(|keyword| record(deck, keyword, &[1]));
    let nodes = numbered(&nodes[1..], nodes[0], 3);
    let tetrahedron = |row: &&[f64]| volume([0, 1, 2, 3].map(|at| corner(&nodes, row[at])));
    let volumes: Vec<f64> =
        numbered(&elements[2..], elements[0], 4).iter().map(tetrahedron).collect();
    assert!(volumes.iter().all(|&volume| volume > 0.0));
    assert_near(volumes.iter().sum(), work.volume(), 1e-4);
    assert!(
        held.len() == 2 + 4 * held[0] as usize
            && held[2..].iter().all(|&node| node <= nodes.len() as f64)
    );

    let die = record(deck, "DIEGEO", &[2, 1]);
    let points = numbered(&die[2..], die[0], 3);
    let faces = numbered(&die[2 + 4 * points.len()..], die[1], 4);
    let faces = faces.iter().map(|row| [0, 1, 2].map(|at| corner(&points, row[at])));
    assert_near(Solid(faces.collect()).volume(), tool.volume(), 1e-4);
    assert!(tool.volume() > 0.0);
}

#[test]
fn its_solids_are_closed_and_its_mesh_fills_the_work() {
    for_each_solid(check);
}

#[test]
fn in_3d_the_tool_touches_the_work_at_the_start_and_no_node_is_inside_it() {
    for_each_solid(|_, sandbox, folder| {
        let [tool, work] = solids(sandbox, folder);
        let near = 0.1 * contact_tolerance(sandbox, folder);
        let is_on_tool = |node: &Point| {
            let is_beside = |[a, b, c]: &&[Point; 3], axis: usize| {
                node[axis] + near > a[axis].min(b[axis]).min(c[axis])
                    && node[axis] - near < a[axis].max(b[axis]).max(c[axis])
            };
            let mut faces = tool.0.iter().filter(|face| is_beside(face, 0) && is_beside(face, 1));
            faces.any(|&face| distance(*node, face) < near)
        };
        let (touching, free): (Vec<Point>, Vec<Point>) =
            work.corners().into_iter().partition(is_on_tool);
        assert!(!touching.is_empty() && !tool.holds_any(&free), "{folder}");
    });
}

/// The manual's sections 12.3 and 14.2: remeshing fails if two parallel planes have fixed velocities.
#[test]
fn no_3d_work_is_held_on_two_parallel_planes_so_it_can_remesh() {
    for_each_solid(|deck, _, folder| {
        let (nodes, [elements, held]) =
            (nodes_of(deck), ["ELMCON", "BCCDEF"].map(|keyword| record(deck, keyword, &[1])));
        let held: Vec<usize> = held[2..].chunks(4).map(|row| row[0] as usize).collect();
        // Each face with the corner that is opposite to it. An inner face comes twice.
        let mut outer = HashMap::new();
        for row in numbered(&elements[2..], elements[0], 4) {
            for inside in 0..4 {
                let mut face = [1, 2, 3].map(|step| row[(inside + step) % 4] as usize);
                face.sort_unstable();
                if outer.remove(&face).is_none() {
                    outer.insert(face, row[inside] as usize);
                }
            }
        }
        outer.retain(|face, _| face.iter().all(|node| held.binary_search(node).is_ok()));
        let outwards = |(face, inside): (&[usize; 3], &usize)| {
            let ([a, b, c], inside) = (face.map(|node| nodes[node - 1]), nodes[inside - 1]);
            normal(if volume([inside, a, b, c]) > 0.0 { [a, b, c] } else { [b, a, c] })
        };
        let normals: Vec<Point> = outer.iter().map(outwards).collect();
        assert!(normals.len() > 10);
        let is_opposed = |one: &Point| normals.iter().any(|other| dot(*one, *other) < -1.0 + 1e-6);
        assert!(!normals.iter().any(is_opposed), "{folder}");
    });
}

/// The manual's page on 3D machining models, and its appendix XVII.
#[test]
fn remeshing_in_3d_is_local_with_absolute_sizes_and_follows_the_size_of_strain() {
    let oblique = cut("deform").replace("width = 2", "width = 2\ninclination = 15");
    let sandbox = Sandbox::with_campaign(&oblique);
    let folder = &sandbox.planned()[0];
    let read = |name: &str| sandbox.read(&format!("{folder}/{name}"));
    let deck = read("job.KEY");
    let (ratio, density) = (record(&deck, "MGSIZR", &[1])[0], record(&deck, "MGWUSR", &[1]));
    assert!((10.0..=15.0).contains(&ratio) && density[2] == 0.0);
    assert_near(1.0 / density[1] / ratio, 0.1 / 3.0, 1e-9);
    let weights = ["MGWSTN", "MGWSTR", "MGWTMP", "MGWCUV"].map(|name| record(&deck, name, &[1])[0]);
    assert_eq!(weights, [0.5, 0.5, 0.0, 0.0]);
    assert_eq!([read("STRAIN_DST.DAT"), read("STRAIN_RATE_DST.DAT")], ["", ""]);
    assert!(!read("LOCAL_REMESH.DAT").is_empty());

    sandbox.write("LOCAL_REMESH.DAT", "mine");
    sandbox.write("c.toml", &format!("{oblique}files = [\"LOCAL_REMESH.DAT\"]"));
    let other = &sandbox.planned()[0];
    assert!(other != folder && sandbox.read(&format!("{other}/LOCAL_REMESH.DAT")) == "mine");
}

/// How far a point lies outside a convex, counter-clockwise outline, or minus how far inside.
fn outside(outline: &[&[f64]], point: &[f64]) -> f64 {
    let beyond = |side: usize| {
        let (from, to) = (outline[side], outline[(side + 1) % outline.len()]);
        let [x, y] = [to[0] - from[0], to[1] - from[1]];
        ((point[0] - from[0]) * y - (point[1] - from[1]) * x) / x.hypot(y)
    };
    (0..outline.len()).map(beyond).fold(f64::MIN, f64::max)
}

#[test]
fn an_orthogonal_cut_is_a_plane_strain_model_that_touches_its_tool_and_can_remesh() {
    let sandbox = Sandbox::with_campaign(&format!(
        "{STEEL}[tool]\nclearance = 8\n[process]\nkind = \"orthogonal\"\nvc = 60\n[friction]\nshear = 0.6
        [design]\ntable = \"runs.csv\"\n[solver]\nkind = \"deform\"\nresolution = \"coarse\""
    ));
    sandbox.write(
        "runs.csv",
        "h,rake,edge_radius,flank_wear\n0.1,10,0.02,0\n0.05,-25,0,0.1\n0.02,40,0.05,0\n",
    );
    for (folder, h) in sandbox.planned().iter().zip([0.1, 0.05, 0.02]) {
        let deck = sandbox.read(&format!("{folder}/job.KEY"));
        assert!(deck.starts_with("*\n*  DEFORM-2D") && record(&deck, "GEOTYP", &[]) == [2.0]);
        let [nodes, elements, held] =
            ["RZ", "ELMCON", "BCCDEF"].map(|keyword| record(&deck, keyword, &[1]));
        let (nodes, die) = (numbered(&nodes[1..], nodes[0], 2), record(&deck, "DIEGEO", &[2, 1]));
        let mut area = 0.0;
        for quad in numbered(&elements[1..], elements[0], 4) {
            for corner in 0..4 {
                let [at, next, before] =
                    [0, 1, 3].map(|step| nodes[quad[(corner + step) % 4] as usize - 1]);
                let turn = (next[0] - at[0]) * (before[1] - at[1])
                    - (next[1] - at[1]) * (before[0] - at[0]);
                assert!(turn > 0.0);
                area += 0.25 * turn;
            }
        }
        let most = |rows: &[&[f64]], of: fn(&[f64]) -> f64| {
            rows.iter().map(|row| of(row)).fold(f64::MIN, f64::max)
        };
        let (end, depth) = (most(&nodes, |node| node[0]), most(&nodes, |node| -node[1]));
        let is_support = |node: &[f64]| node[1] == -depth;
        assert!(
            held[2..]
                .chunks(3)
                .all(|row| is_support(nodes[row[0] as usize - 1]) && row[1..] == [1.0; 2])
        );
        assert_eq!(held[0] as usize, nodes.iter().filter(|node| is_support(node)).count());

        let tool = numbered(&die[1..], die[0], 3);
        assert_near(most(&nodes, |node| node[1]) + most(&tool, |point| -point[1]), h, 0.03);
        let gap = nodes.iter().map(|node| outside(&tool, node)).fold(f64::MAX, f64::min);
        assert!(gap.abs() < 0.01 * contact_tolerance(&sandbox, folder), "{gap}");
        let travel = record(&deck, "TMAX", &[])[0] * 1000.0;
        // The edge starts near x = 0. A shear plane at 7° meets the surface 8 h ahead of it.
        assert!(travel >= 10.0 * h && travel + 8.0 * h < end);

        // Even a mesh of equal elements has four across the uncut chip. A step is shorter than the smallest.
        let size = (area / record(&deck, "MGNELM", &[1])[0]).sqrt();
        assert_near(size, h / 4.0, 0.01);
        assert!(record(&deck, "DTMAX", &[])[0] * 1000.0 < size / record(&deck, "MGSIZR", &[1])[0]);
        assert!((0.0..0.5 * size).contains(&record(&deck, "RMDPTH", &[1])[0]));
        assert_eq!(sandbox.read(&format!("{folder}/STRAIN_DST.DAT")), "");
    }
}

#[test]
fn it_gets_the_constants_with_heat_per_volume() {
    let deck = deck_of(&cut("deform"), "job.KEY");
    for (keyword, first, expected) in [
        ("UNIT", &[][..], &[1.0][..]),
        ("YOUNG", &[1, 0], &[210_000.0]),
        ("POISON", &[1, 0], &[0.3]),
        ("THRCND", &[1, 0], &[49.8]),
        ("HEATCP", &[1, 0], &[7850.0 * 486.0 * 1e-6]),
        ("MASDEN", &[1, 0], &[7.85e-9]),
        ("FRAE2H", &[1], &[0.85]),
        ("FRCMOD", &[1, 0], &[0.7]),
        ("FRCFAC", &[1, 2, 2, 0], &[0.35]),
        ("MOVCTL", &[2, 1, 0], &[0.0, 2000.0]),
        ("NDTMP", &[1, 0], &[40.0]),
        ("TMAX", &[], &[1e-3]),
    ] {
        assert_starts(&record(&deck, keyword, first), expected);
    }
    assert_flow_table(&record(&deck, "FSTRES", &[1, 2]), 1.0, |celsius| celsius);
}

#[test]
fn a_mill_turns_clockwise_on_a_fixed_axis_and_stock_of_the_width_of_cut_is_fed_to_it() {
    let mill = "[tool]\ndiameter = 4\nteeth = 3\nhelix = 35\nrake = 5\nclearance = 9\nedge_radius = 0.005
        [process]\nkind = \"milling\"\nap = 0.8\nae = 1\nfz = 0.05\nn = 3000\n[friction]\nshear = 0.6
        [solver]\nkind = \"deform\"\nresolution = \"coarse\"";
    let sandbox = Sandbox::with_campaign(&format!("{STEEL}{mill}"));
    let folder = &sandbox.planned()[0];
    let deck = sandbox.read(&format!("{folder}/job.KEY"));
    assert_starts(&record(&deck, "ANGMOV", &[2, 1, 0]), &[-100.0 * PI]);
    assert_starts(&record(&deck, "MOVCTL", &[2, 1, 0]), &[1.0, 0.0, 0.0, 0.0]);
    let [held, speeds] = ["BCCDEF", "URZ"].map(|keyword| record(&deck, keyword, &[1]));
    assert!(held[0] > 0.0 && held.len() == speeds.len());
    for (held, speed) in held[2..].chunks(4).zip(speeds[2..].chunks(4)) {
        assert_eq!(held[1..], [1.0; 3]);
        assert_starts(speed, &[held[0], -0.05 * 3.0 * 50.0, 0.0, 0.0]);
    }
    assert_starts(&record(&deck, "FRCFAC", &[1, 2, 1, 0]), &[0.6]);
    let [tool, work] = solids(&sandbox, folder);
    let most = |solid: &Solid, of: fn(Point) -> f64| {
        solid.corners().into_iter().map(of).fold(f64::MIN, f64::max)
    };
    assert_near(most(&tool, |[x, y, _]| x.hypot(y)), 2.0, 1e-3);
    // In down milling the stock lies at −y.
    assert_near(most(&work, |[_, y, _]| y), -1.0, 1e-3);
    assert_near(most(&work, |[.., z]| z), 0.8, 1e-6);
}
