//! The formats. A new one is a file here and a line in [`FORMATS`].

mod c;
mod fmu;
mod json;
mod matlab;
mod onnx;
mod pmml;
mod python;
mod xlsx;

use orthocut_base::Result;

use crate::subject::Subject;
use crate::{Export, Model};

/// A kind of file.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    /// The word for it in commands.
    pub name: &'static str,
    /// Of its files, without the dot.
    pub ending: &'static str,
    write: fn(&Subject<'_>) -> Result<Export>,
}

/// Every format.
pub const FORMATS: [Format; 8] = [
    Format { name: "json", ending: "json", write: json::write },
    Format { name: "python", ending: "py", write: python::write },
    Format { name: "matlab", ending: "m", write: matlab::write },
    Format { name: "c", ending: "h", write: c::write },
    Format { name: "xlsx", ending: "xlsx", write: xlsx::write },
    Format { name: "pmml", ending: "pmml", write: pmml::write },
    Format { name: "onnx", ending: "onnx", write: onnx::write },
    Format { name: "fmu", ending: "fmu", write: fmu::write },
];

impl Format {
    /// For a file whose name, without its ending, is `stem`.
    pub fn write(&self, model: &Model<'_>, stem: &str) -> Result<Export> {
        (self.write)(&Subject::new(model, stem))
    }
}

impl Export {
    /// A file that has the names as they are.
    fn with_names(bytes: impl Into<Vec<u8>>) -> Self {
        Self { bytes: bytes.into(), renamed: Vec::new(), warnings: Vec::new() }
    }

    fn with_identifiers(bytes: impl Into<Vec<u8>>, subject: &Subject<'_>) -> Self {
        Self { renamed: subject.renamed(), ..Self::with_names(bytes) }
    }
}
