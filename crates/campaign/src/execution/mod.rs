//! Where each run lives, starting it, and what has become of it.

mod cancellation;
mod dispatch;
mod earlier;
pub(crate) mod health;
mod plan;
mod provenance;
mod record;
mod scripts;
mod snapshot;
mod status;

pub use cancellation::cancel;
pub use dispatch::{Counts, RunEvent, RunOptions, RunOutcome};
pub(crate) use health::RunHealth;
pub use plan::Plan;
pub(crate) use snapshot::{FAILED, FINISHED, RunState};
pub use snapshot::{STATUSES, StatusSnapshot};
pub use status::RunStatus;

pub use earlier::Reuse;
pub(crate) use status::spans;
