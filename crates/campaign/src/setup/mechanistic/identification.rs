//! Force coefficients from the mean forces of straight cuts.

use indexmap::IndexMap;
use orthocut_base::Result;
use serde::Serialize;

use super::identified::Identified;
use super::lines::{self, Lines};
use super::means::Means;
use super::methods::{self, Method};
use super::warnings;
use crate::GENERATOR;
use crate::tables::Reading;

/// All that was found. As JSON it is `coefficients.json`.
#[derive(Serialize)]
pub struct Identification {
    generator: &'static str,
    /// The campaign's name.
    pub(crate) name: String,
    #[serde(flatten)]
    pub(crate) identified: Identified,
    /// Each method that the cuts allow, by name.
    pub(crate) methods: IndexMap<&'static str, Method>,
    /// The mean forces over the feed, for each set of cuts that differ in nothing else.
    pub(crate) lines: Vec<Lines>,
    /// The edge coefficients' share of the mean forces.
    edge_share_percent: f64,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) recordings: Vec<Reading>,
    #[serde(skip)]
    pub(crate) means: Means,
}

impl Identification {
    pub(crate) fn new(mut means: Means) -> Result<Self> {
        let (methods, method) = methods::fit_all(&means)?;
        let (chosen, lines) = (&methods[method], lines::of(&means.cuts));
        let edge_share = warnings::edge_share(&means.cuts, &chosen.coefficients);
        let mut warnings = warnings::of(&means, &methods, chosen, &lines, edge_share);
        warnings.append(&mut means.notes);
        Ok(Self {
            generator: GENERATOR,
            name: means.document.title(),
            identified: Identified::new(&means, method, chosen.coefficients.clone(), warnings),
            edge_share_percent: 100.0 * edge_share,
            recordings: std::mem::take(&mut means.readings),
            methods,
            lines,
            means,
        })
    }
}
