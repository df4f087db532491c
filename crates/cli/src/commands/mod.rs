//! One module for each command, or for a few commands that belong together.

pub(crate) mod calibrate;
pub(crate) mod campaigns;
pub(crate) mod children;
pub(crate) mod cut;
pub(crate) mod design;
pub(crate) mod editors;
pub(crate) mod export;
pub(crate) mod fit;
pub(crate) mod identify;
pub(crate) mod materials;
pub(crate) mod measured;
pub(crate) mod mill;
pub(crate) mod new;
pub(crate) mod optimize;
pub(crate) mod predict;
mod reading;
pub(crate) mod refine;
pub(crate) mod run;
pub(crate) mod saving;
pub(crate) mod signal;
pub(crate) mod status;
mod summary;
pub(crate) mod template;
