//! The mechanistic model in a campaign: where its coefficients come from, and its path.

mod analytical;
mod armarego;
mod coefficients;
mod identification;
mod identified;
mod lines;
mod mean_cuts;
mod means;
pub(crate) mod methods;
pub(crate) mod path;
mod warnings;

pub(crate) use analytical::{Analytical, Compared};
pub(crate) use armarego::Derivation;
pub(crate) use coefficients::Source;
pub use identification::Identification;
pub(crate) use lines::{LEAST_R2, Lines, MOST_DEPARTURE};
pub(crate) use mean_cuts::check_one_tool;
pub(crate) use means::{AXES, MeanCut, Means, TABLE_KEY, mapped, mapping};
pub(crate) use methods::{Interval, Method, Row};
pub(crate) use path::Settings;
