//! From finished runs or a table to the summary, the model and the report.

mod accuracy;
mod analysis_files;
mod comparison;
mod convergence;
mod measured;
mod method;
mod missing;
mod responses;
mod simulated;
mod summary;
mod surrogate;
mod table_study;

pub use measured::Measured;
pub(crate) use responses::Responses;
pub use simulated::{LockedResults, analyse_runs};
pub use summary::Summary;
pub(crate) use surrogate::Response;
pub use surrogate::Surrogate;
pub use table_study::Roles;
pub(crate) use table_study::TableStudy;
