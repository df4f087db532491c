//! The completed document of each run. A categorical factor such as the material changes what the
//! library supplies, so each combination of labels has a document of its own.

use indexmap::{IndexMap, IndexSet};
use orthocut_adapters::{Formulation, Library};
use orthocut_base::Result;

use super::defaults::{Needs, Remarks, complete};
use crate::config::{Document, Origin, Setting, Value};
use crate::setup::runs::Runs;

pub(crate) struct Variants {
    /// Never empty.
    pub documents: Vec<Document>,
    of_run: Vec<usize>,
    pub remarks: Remarks,
}

impl Variants {
    /// The keys in `needless` get no typical value. `formulation` is that of our model in an explicit solver.
    pub fn new(
        written: &Document,
        runs: &Runs,
        needs: Needs,
        needless: &[&str],
        formulation: Option<Formulation>,
        library: Library,
    ) -> Result<Self> {
        let (mut documents, mut of_run) = (IndexMap::<Vec<&str>, Document>::new(), Vec::new());
        let [mut warnings, mut main_assumptions, mut assumptions] =
            [(); 3].map(|()| IndexSet::new());
        for run in 0..runs.count {
            let labels: Vec<&str> = runs
                .factors
                .iter()
                .filter_map(|factor| factor.column.values[run].label())
                .collect();
            if !documents.contains_key(&labels) {
                let mut document = with_labels(written, runs, run);
                let remarks = complete(&mut document, runs, needs, needless, formulation, library)?;
                warnings.extend(remarks.warnings);
                main_assumptions.extend(remarks.main_assumptions);
                assumptions.extend(remarks.assumptions);
                documents.insert(labels.clone(), document);
            }
            of_run.extend(documents.get_index_of(&labels));
        }
        let remarks = Remarks {
            warnings: warnings.into_iter().collect(),
            main_assumptions: main_assumptions.into_iter().collect(),
            assumptions: assumptions.into_iter().collect(),
        };
        Ok(Self { documents: documents.into_values().collect(), of_run, remarks })
    }

    /// The place of a run's document in `documents`.
    pub fn place_of(&self, run: usize) -> usize {
        self.of_run[run]
    }

    pub fn of_run(&self, run: usize) -> &Document {
        &self.documents[self.place_of(run)]
    }
}

fn with_labels(written: &Document, runs: &Runs, run: usize) -> Document {
    let mut document = written.clone();
    for (index, factor) in runs.factors.iter().enumerate() {
        let Some(value) =
            factor.column.values[run].label().and_then(|label| Value::of_label(factor.key, label))
        else {
            continue;
        };
        let line = written
            .factors
            .get(index)
            .map(|levels| levels.line)
            .or(written.line_setting("design.table"));
        let setting = Setting { key: factor.key, value, origin: Origin::Line(line.unwrap_or(1)) };
        document.settings.insert(factor.key.path, setting);
    }
    document
}
