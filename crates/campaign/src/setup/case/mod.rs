//! One run's inputs as a case, with the checks that involve more than one of them.

mod defaults;
mod inputs;
mod material_file;
mod process;
mod variants;

use orthocut_adapters::Case;
use orthocut_base::{Result, short};
use orthocut_model::{Cut, Edge, Friction, JohnsonCook, Material, Resolution, Softening};

use super::mechanistic::Derivation;
use super::runs::Runs;
use super::solver::Solver;
use crate::config::Document;
pub(crate) use defaults::Needs;
pub(crate) use inputs::Inputs;
pub(crate) use variants::Variants;

/// The checked inputs of a run, counted from 0, of a completed document. The user's own model needs
/// only those that it names, and is not bound by the limits of our meshes. If Armarego's model gives
/// the run its coefficients, their derivation comes with it.
pub(crate) fn case(
    document: &Document,
    runs: &Runs,
    run: usize,
    solver: &Solver,
) -> Result<(Case, Option<Derivation>)> {
    if let Some(source) = &solver.coefficients {
        return source.case(document, runs, run);
    }
    let has_own_model = solver.adapter.has_own_model();
    let inputs = Inputs { document, runs, run, needless: solver.adapter.needless() };
    let cut = inputs.cut(has_own_model)?;
    if let (Ok(cut), false) = (&cut, has_own_model) {
        inputs.check_scales(cut)?;
    }
    Ok((with_cut(&inputs, cut)?, None))
}

pub(crate) fn with_cut(inputs: &Inputs<'_>, cut: Result<Cut>) -> Result<Case> {
    let document = inputs.document;
    let resolution = document.choice("solver.resolution").unwrap_or(Resolution::Normal);
    Ok(Case {
        kind: inputs.kind()?,
        cut,
        mechanistic: None,
        inputs: inputs.all(),
        resolution,
        length: inputs.optional("solver.length"),
        mass_scale: inputs.number("solver.mass_scale")?,
        fields: document.flag("output.fields"),
        animation: document.flag("output.animation"),
    })
}

/// A part of a cut or, if it `may_lack` inputs, the first that it lacks.
fn part<T>(made: Result<T>, may_lack: bool) -> Result<Result<T>> {
    match made {
        Err(error) if may_lack && error.is_missing() => Ok(Err(error)),
        made => Ok(Ok(made?)),
    }
}

impl Inputs<'_> {
    pub fn cut(&self, may_lack: bool) -> Result<Result<Cut>> {
        let temperature = self.number("process.temperature")?;
        let (material, edge) = (part(self.material(), may_lack)?, part(self.edge(), may_lack)?);
        self.check_one_speed()?;
        let (process, friction) =
            (part(self.process(), may_lack)?, part(self.friction(), may_lack)?);
        Ok(material.and_then(|material| {
            Ok(Cut { temperature, material, edge: edge?, process: process?, friction: friction? })
        }))
    }

    pub fn material(&self) -> Result<Material> {
        let constant = |name: &str| self.number(&format!("material.{name}"));
        let material = Material {
            johnson_cook: JohnsonCook {
                a: constant("johnson_cook.A")?,
                b: constant("johnson_cook.B")?,
                n: constant("johnson_cook.n")?,
                c: constant("johnson_cook.C")?,
                m: constant("johnson_cook.m")?,
                reference_rate: constant("johnson_cook.reference_rate")?,
                reference_temperature: constant("johnson_cook.reference_temperature")?,
            },
            density: constant("density")?,
            young: self.curve("material.young")?,
            poisson: constant("poisson")?,
            specific_heat: self.curve("material.specific_heat")?,
            conductivity: self.curve("material.conductivity")?,
            melting: constant("melting")?,
            heat_fraction: constant("heat_fraction")?,
            cockcroft_latham: self.optional("material.cockcroft_latham"),
            hardening_limit: self.optional("material.hardening_limit"),
            softening: self.softening()?,
        };
        for path in ["process.temperature", "material.johnson_cook.reference_temperature"] {
            let temperature = self.number(path)?;
            if temperature >= material.melting {
                let message = format!(
                    "`{path}` is {} °C, which is not below the melting point of {} °C",
                    short(temperature),
                    short(material.melting)
                );
                return Err(self.error(&[path, "material.melting"], message, "give both in °C"));
            }
        }
        Ok(material)
    }

    fn softening(&self) -> Result<Option<Softening>> {
        const STRENGTH: &str = "material.softening.strength";
        match (self.optional(STRENGTH), self.optional("material.softening.onset")) {
            (None, None) => Ok(None),
            (_, None) if self.optional("material.cockcroft_latham").is_none() => Err(self.error(
                &[STRENGTH],
                "nothing says when the material softens",
                "add `onset`, in MPa, to `softening`, or give `cockcroft_latham`",
            )),
            (_, onset) => Ok(Some(Softening { strength: self.number(STRENGTH)?, onset })),
        }
    }

    fn edge(&self) -> Result<Edge> {
        let edge = Edge {
            rake: self.number("tool.rake")?,
            clearance: self.number("tool.clearance")?,
            radius: self.number("tool.edge_radius")?,
            flank_wear: self.number("tool.flank_wear")?,
            conductivity: self.number("tool.conductivity")?,
        };
        if edge.rake + edge.clearance > 75.0 {
            let message = format!(
                "rake {}° and clearance {}° leave a wedge of under 15°",
                short(edge.rake),
                short(edge.clearance)
            );
            return Err(self.error(
                &["tool.rake", "tool.clearance"],
                message,
                "make their sum 75° or less",
            ));
        }
        Ok(edge)
    }

    pub fn friction(&self) -> Result<Friction> {
        match (self.optional_curve("friction.coulomb"), self.optional_curve("friction.shear")) {
            (None, None) => Err(self.missing(
                "friction.shear",
                "a material that is not from the library has no default friction",
                "add [friction] with `coulomb`, `shear` or both; `orthocut materials NAME` shows those of a like material",
            )),
            (coulomb, shear) => Ok(Friction { coulomb, shear }),
        }
    }
}
