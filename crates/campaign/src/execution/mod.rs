//! Where each run lives, starting it, and what has become of it.

mod cancellation;
mod dispatch;
pub(crate) mod health;
mod plan;
mod scripts;
mod status;
mod survey;

pub use cancellation::cancel;
pub use dispatch::{Counts, Departure, News, Order};
pub(crate) use health::RunHealth;
pub use plan::Plan;
pub use status::RunStatus;
pub(crate) use survey::{FAILED, FINISHED, RunState};
pub use survey::{STATUSES, Survey};
