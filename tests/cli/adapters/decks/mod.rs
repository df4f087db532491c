//! Our decks, read back by other code than wrote them.

mod deform;
mod geometry;
mod keywords;
mod lsdyna;
mod radioss;
mod radioss_flow;

use super::{STEEL, assert_near};
use crate::harness::Sandbox;

const STRAIGHT: &str = "h,rake,edge_radius,flank_wear,inclination
0.1,10,0.02,0,0
0.05,-25,0,0.1,30
0.02,40,0.05,0,-45
";

const MILLS: &str = "direction,ae,fz,helix,teeth,rake,edge_radius,end_edge
down,0.5,0.05,35,4,5,0.005,true
up,1.5,0.1,0,2,-15,0.02,false
down,3,0.15,50,1,20,0,true
";

/// Plans cuts of awkward shapes, and checks each run's folder.
fn for_each_shape(kind: &str, check: impl Fn(&Sandbox, &str)) {
    for_each_shape_of(STEEL, kind, check);
}

fn for_each_shape_of(material: &str, kind: &str, check: impl Fn(&Sandbox, &str)) {
    let mill = "diameter = 3\n[process]\nkind = \"milling\"\nap = 1";
    let processes = [("[process]\nkind = \"orthogonal\"", STRAIGHT), (mill, MILLS)];
    for (process, table) in processes.into_iter().take(if kind == "calculix" { 1 } else { 2 }) {
        let table = match kind {
            "calculix" => "h,rake,inclination\n0.1,10,0\n0.05,-25,30\n0.02,40,-45\n".into(),
            "deform" => table.to_string(),
            _ => table.replace(",end_edge", "").replace(",true", "").replace(",false", ""),
        };
        let sandbox = Sandbox::with_campaign(&format!(
            "{material}[tool]\nclearance = 8\n{process}\nvc = 60\n[friction]\nshear = 0.6
            [design]\ntable = \"runs.csv\"\n[solver]\nkind = \"{kind}\"\nresolution = \"coarse\""
        ));
        sandbox.write("runs.csv", &table);
        sandbox.planned().iter().for_each(|folder| check(&sandbox, folder));
    }
}

/// A campaign of [`STEEL`] in which only a parting layer fails, if anything does.
fn without_damage(campaign: &str) -> String {
    campaign
        .lines()
        .filter(|line| !line.starts_with("damage"))
        .map(|line| format!("{line}\n"))
        .collect()
}

/// A file of the one run of a campaign.
fn deck_of(campaign: &str, file: &str) -> String {
    let sandbox = Sandbox::with_campaign(campaign);
    sandbox.read(&format!("{}/{file}", sandbox.planned()[0]))
}

#[track_caller]
fn assert_starts(found: &[f64], expected: &[f64]) {
    assert!(found.len() >= expected.len(), "{found:?} is not {expected:?}");
    found.iter().zip(expected).for_each(|(found, expected)| assert_near(*found, *expected, 1e-7));
}
