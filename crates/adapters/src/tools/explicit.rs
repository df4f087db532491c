//! The model that Abaqus, LS-DYNA and OpenRadioss share.

use minijinja::context;
use minijinja::value::Serde;
use orthocut_base::Result;
use orthocut_model::{Cut, Process};

use crate::external::Model;
use crate::slab::{Constants, Damage, Slab, friction_table_remark};
use crate::{Case, Remarks};

pub(super) fn model(case: &Case, cut: &Cut, source: Option<&'static str>) -> Result<Model> {
    let slab = Slab::new(cut, case.resolution, case.length)?;
    let values = context! {
        damage => Serde(Damage::new(case, &cut.material)?),
        model => Serde(Constants::new(case, cut, &slab)),
        mesh => slab.mesh().values(),
    };
    Ok(Model { values, frame: slab.frame(cut), files: Vec::new(), source })
}

/// `own` is what one tool adds to the assumptions, and `omitted` to the keys left out.
pub(super) fn remarks(
    case: &Case,
    cut: &Cut,
    title: &str,
    own: &[&str],
    omitted: &[&'static str],
) -> Remarks {
    let mut assumptions = vec![
        "The work is a slab one element thick whose two sides move alike, so material does not spread sideways. Its force is scaled to the width of cut.",
        "The tool is rigid and takes no heat by conduction. The work's mass is scaled.",
        if Damage::is_given(case) {
            "Elements that fail by the campaign's Johnson-Cook damage constants are deleted, anywhere in the work."
        } else {
            "Only a layer along the edge's path fails and is deleted. Its Johnson-Cook fracture strain meets the Cockcroft-Latham value in shear and in plane-strain tension."
        },
    ];
    let mut omitted = [&["material.softening.", "tool.conductivity"], omitted].concat();
    if let Process::Milling(_) = cut.process {
        assumptions.push("One tooth's pass is unrolled, and every height of every tooth repeats it, delayed by the helix. The end edges touch nothing.");
        omitted.push("tool.end_edge");
    }
    omitted.extend(Damage::is_given(case).then_some("material.cockcroft_latham"));
    assumptions.extend(friction_table_remark(cut).iter().chain(own));
    Remarks {
        warnings: vec![untried(title)],
        assumptions: assumptions.into_iter().map(String::from).collect(),
        omitted,
    }
}

pub(super) fn untried(title: &str) -> String {
    format!(
        "orthocut's deck for {title} has not been run in that program. Look at the first chip before you trust the forces."
    )
}
