//! The child processes that fill users' templates. A worker is orthocut itself, and serves many fillings.

mod child;
mod messages;
mod parent;
mod values;
mod watchdog;

pub use child::serve;
pub(crate) use parent::{Source, fill, names};

/// The only argument with which orthocut starts itself as a worker. The program must then call [`serve`].
pub const WORKER_ARGUMENT: &str = "--template-worker";
