//! The report: one HTML file that loads nothing, and the wording that the
//! terminal shares with it.

// No item here is public API. docs/architecture.md says how to browse them.
#![cfg_attr(all(doc, not(internals)), doc(hidden))]

mod calculator;
mod chip;
mod contents;
mod contours;
mod figure;
mod page;
mod plots;
mod response;
mod sheet;
mod signal_plot;
mod svg;
pub mod tables;
pub mod text;
mod verdict;

pub use figure::{Figure, Mark, Shape};
pub use page::{ComparedResponse, Page, RunView, Section, SolverComparison, render};
pub use sheet::{Part, Sheet};
pub use signal_plot::{SignalPlot, Trace};
