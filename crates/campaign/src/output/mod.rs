//! The output folder, and the result tables in it.

mod earlier;
mod folder;
pub(crate) mod mix_ups;
pub(crate) mod results;

pub(crate) use folder::{
    ANALYSIS_FOLDER, BUILTIN_FOLDER, CALIBRATE_FOLDER, COEFFICIENTS_FILE, CONFIRM_FOLDER,
    DESIGN_FILE, IDENTIFY_FOLDER, MATERIAL_FILE, MEANS_FILE, MILL_FOLDER, MILL_TABLES, MODEL_FILE,
    PLOTS_FOLDER, RUN_SHEET_FILE, SUMMARY_FILE, refuse_within, write_report,
};
pub use folder::{CORRECTED_FILE, OutputFolder, REPORT_FILE};
