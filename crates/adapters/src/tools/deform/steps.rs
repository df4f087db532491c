//! The force history, from steps of the database that are exported as keyword files.

use std::fs;
use std::ops::Range;
use std::path::Path;

use orthocut_runner::Step;

use super::records::{line, parse};
use crate::deck::DeckFile;
use crate::history::Channels;

pub(super) const LAST_STEP: &str = "step-last.KEY";
const STEP_PREFIX: &str = "step-";
/// About as many steps are exported.
const MOST_EXPORTED: i64 = 100;
/// Exported steps may lie at most this share of the run apart.
const WIDEST_GAP: f64 = 0.2;

/// DEFORM exports a step with its whole mesh, of which two records are read. The last step stays whole.
const TRIM_SH: &str = r#"for file in step-[0-9]*.KEY; do
  grep -a -e '^TNOW' -e '^FORCE' "$file" > trimmed.tmp && mv trimmed.tmp "$file"
done
rm -f trimmed.tmp
"#;
const TRIM_BAT: &str = r#"@echo off
for /f %%f in ('dir /b step-*.KEY') do if /i not "%%f" == "step-last.KEY" call :trim %%f
if exist trimmed.tmp del trimmed.tmp
exit /b 0
:trim
findstr /b /c:TNOW /c:FORCE %1 > trimmed.tmp && move /y trimmed.tmp %1 > nul
"#;

/// Each step to export, with its file. The last step, 0, comes first, since no run is whole without it.
///
/// DEFORM computes at least the `planned` steps, and stores each whose number `stored` divides.
pub(super) fn exported(planned: Range<i64>, stored: i64) -> Vec<(i64, String)> {
    let every = stored * ((planned.end - planned.start) / stored / MOST_EXPORTED).max(1);
    let first = (planned.start + every - 1) / every * every;
    let steps = (first..planned.end).step_by(every as usize);
    let named = steps.map(|step| (step, format!("{STEP_PREFIX}{step}.KEY")));
    [(0, LAST_STEP.into())].into_iter().chain(named).collect()
}

/// The files that export those steps and trim them.
pub(super) fn helpers(steps: &[(i64, String)]) -> [DeckFile; 3] {
    let action = |(step, file): &(i64, String)| {
        format!("{}\njob.DB\nKFWRIT\n{file}\n", line("DBREAD", &[*step], &[]))
    };
    [
        DeckFile::new("export.KEY", steps.iter().map(action).collect::<String>()),
        DeckFile::new("trim-steps.sh", TRIM_SH),
        DeckFile::new("trim-steps.bat", TRIM_BAT.replace('\n', "\r\n")),
    ]
}

pub(super) fn trimming(is_windows: bool) -> Step {
    let step = match is_windows {
        true => Step::new("cmd", &["/c", "trim-steps.bat"]),
        false => Step::new("sh", &["trim-steps.sh"]),
    };
    Step { ignores_status: true, ..step }
}

/// The time and the tool's load in each exported step. A step that was never stored gives a file without objects.
pub(super) fn read(folder: &Path, tool: i64) -> Result<Channels, String> {
    let is_step = |entry: &fs::DirEntry| {
        entry.file_name().to_string_lossy().to_lowercase().starts_with(STEP_PREFIX)
    };
    let row = |entry: fs::DirEntry| {
        let bytes = fs::read(entry.path()).ok()?;
        let records = parse(&bytes);
        let force = records.iter().find(|record| record.is("FORCE", &[tool]))?;
        let time = records.iter().find(|record| record.keyword == "TNOW")?.number(0)?;
        let [x, y] = [1, 2].map(|index| force.number(index).unwrap_or(f64::NAN));
        Some([time, x, y, force.number(3).unwrap_or(0.0)])
    };
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut rows: Vec<[f64; 4]> = entries.filter(is_step).filter_map(row).collect();
    rows.sort_by(|first, second| first[0].total_cmp(&second[0]));
    let end = rows
        .last()
        .ok_or_else(|| format!("and the other steps have no FORCE of object {tool}"))?[0];
    if rows.windows(2).any(|pair| pair[1][0] - pair[0][0] > WIDEST_GAP * end) {
        return Err("and the other steps leave a gap in the history; export the tool's load over time from job.DB as forces.csv".into());
    }
    Ok(Channels::of_vectors(&rows))
}
