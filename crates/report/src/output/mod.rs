//! The files that a document becomes.

mod excel;
mod figure_files;
pub(crate) mod html;
mod png;
mod saving;
mod word;

pub use figure_files::FIGURES_FOLDER;
pub(crate) use figure_files::file_word;
pub use saving::Saving;
