//! From finished runs or a table to the summary, the model and the report.

mod analysis_files;
pub(crate) mod conclusion;
mod convergence;
mod measured;
mod missing;
mod summary;
mod surrogate;
mod table_study;

pub use conclusion::{Harvest, conclude};
pub use measured::Measured;
pub use summary::Summary;
pub(crate) use surrogate::Response;
pub use surrogate::Surrogate;
pub use table_study::Roles;
pub(crate) use table_study::TableStudy;
