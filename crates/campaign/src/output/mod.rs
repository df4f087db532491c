//! The output folder, and the result tables in it.

mod folder;
pub(crate) mod mix_ups;
pub(crate) mod results;

pub(crate) use folder::{
    ANALYSIS_FOLDER, CALIBRATE_FOLDER, CONFIRM_FOLDER, DESIGN_FILE, IDENTIFY_FOLDER, MILL_FOLDER,
    MODEL_FILE, PLOTS_FOLDER, RUN_SHEET_FILE, SUMMARY_FILE, refuse_within,
};
pub use folder::{CORRECTED_FILE, OutputFolder, REPORT_FILE};
