//! What a keyword file says of its run, and the files that take it through DEFORM in batch.

use orthocut_base::Result;

use super::patch::unpatchable;
use super::physics::{KILOPOUND, Units};
use super::records::{Record, line, parse};
use crate::deck::DeckFile;
use crate::external::Stated;

pub(super) const STEP_PREFIX: &str = "step-";
pub(super) const LAST_STEP: &str = "step-last.KEY";
/// About as many steps are exported, each as a whole keyword file.
const MOST_EXPORTED: i64 = 100;
/// Steps may be divided, so more are asked for than are planned.
const SPARE_STEPS: f64 = 1.5;
/// `OBJTYP` of rigid-plastic and elasto-plastic objects.
const PLASTIC: [i64; 2] = [2, 5];

pub(super) fn units(records: &[Record<'_>]) -> Option<Units> {
    let unit = records.iter().find(|record| record.keyword == "UNIT")?.whole(0)?;
    Some(if unit == 2 { Units::British } else { Units::Metric })
}

/// Which operand of `MOVCTL` or `ANGMOV` is the speed, and its value. In 3D a direction has three
/// numbers, and in 2D one.
pub(super) fn speed(record: &Record<'_>) -> Option<(usize, f64)> {
    let index = match (record.keyword, record.operands().len()) {
        ("ANGMOV", _) => 3,
        (_, 7..) => 6,
        _ => 4,
    };
    Some((index, record.number(index)?))
}

#[derive(Clone, Copy)]
pub(super) struct Objects {
    pub work: i64,
    pub tool: i64,
}

impl Objects {
    /// The work is the plastic object. Unless it is given, the tool is the primary die, or else the only other object.
    pub fn of(records: &[Record<'_>], tool: Option<i64>) -> Result<Self> {
        let objects = records.iter().filter(|record| record.keyword == "OBJTYP");
        let (plastic, others): (Vec<&Record<'_>>, Vec<&Record<'_>>) =
            objects.partition(|record| record.whole(1).is_some_and(|kind| PLASTIC.contains(&kind)));
        let work = plastic.first().filter(|_| plastic.len() == 1);
        let work = work.and_then(|record| record.whole(0)).ok_or_else(|| {
            let message = "it does not have exactly one plastic object";
            let help = "make only the workpiece plastic, or use `template`";
            unpatchable(plastic.get(1).copied(), message, help)
        })?;
        let primary = records.iter().find(|record| record.keyword == "PDIE");
        let primary = primary.and_then(|record| record.whole(0));
        let only = || others.first().filter(|_| others.len() == 1)?.whole(0);
        let tool = tool.or(primary.filter(|&die| die != work)).or_else(only).ok_or_else(|| {
            let message = "it does not say which object is the tool";
            unpatchable(None, message, "give its number as `source` in [solver]")
        })?;
        Ok(Self { work, tool })
    }
}

pub(super) fn stated(deck: &DeckFile) -> Stated {
    let records = parse(&deck.bytes);
    let span = span(&records);
    let stored = positive(&records, "STPINC").unwrap_or(1.0) as i64;
    let exports = exported_steps(span.map_or(0.0, |span| span.1), stored.max(1));
    let export: String = exports
        .iter()
        .map(|(step, file)| format!("{}\njob.DB\nKFWRIT\n{file}\n", line("DBREAD", &[*step], &[])))
        .collect();
    // A saved file has its contacts, and ours has none yet.
    let is_saved = records.iter().any(|record| record.keyword == "CNTMTH");
    let contact = if is_saved { String::new() } else { line("GENCTC", &[], &[1e-4]) + "\n" };
    let prepare = format!("KFREAD\n{}\n{contact}{}\njob.DB\n", deck.name, line("GENDB", &[2], &[]));
    let menu = |actions: &str| format!("\n2\n1\n{actions}\n\nE\nE\nY\n\n");
    Stated {
        duration: span.map(|span| span.0),
        units: units(&records)
            .map(|units| [if units == Units::British { KILOPOUND } else { 1.0 }, 1.0]),
        source: Objects::of(&records, None).ok().map(|objects| objects.tool.to_string()),
        modelled_width: None,
        helpers: vec![
            DeckFile::new("prepare.KEY", prepare),
            DeckFile::new("prepare.txt", menu("prepare.KEY")),
            DeckFile::new("export.KEY", export),
            DeckFile::new("export.txt", menu("export.KEY")),
            DeckFile::new("64bit.dat", ""),
        ],
        outputs: exports
            .into_iter()
            .map(|(_, file)| file)
            .filter(|file| file != LAST_STEP)
            .collect(),
    }
}

/// The size of the vector that a record's operands make, unless that is zero, which stands for no limit.
fn positive(records: &[Record<'_>], keyword: &str) -> Option<f64> {
    let record = records.iter().find(|record| record.keyword == keyword)?;
    let count = if keyword == "SMAX" { 3 } else { 1 };
    Some((0..count).filter_map(|index| record.number(index)).fold(0.0, f64::hypot))
        .filter(|&size| size > 0.0)
}

/// The time of the first limit that the run meets, and the steps up to it.
fn span(records: &[Record<'_>]) -> Option<(f64, f64)> {
    let moving = records.iter().filter(|record| record.keyword == "MOVCTL");
    let speed = moving.filter_map(|record| Some(speed(record)?.1.abs())).find(|&speed| speed > 0.0);
    let by_stroke = |keyword: &str| Some(positive(records, keyword)? / speed?);
    let step = positive(records, "DTMAX").or_else(|| by_stroke("DSMAX"))?;
    let start = positive(records, "TNOW").unwrap_or(0.0);
    let spans = [by_stroke("SMAX"), positive(records, "NSTEP").map(|steps| steps * step)];
    let ends =
        spans.into_iter().flatten().map(|span| start + span).chain(positive(records, "TMAX"));
    ends.reduce(f64::min).map(|end| (end, (end - start) / step))
}

/// With the file of each. Step 0 is the last that is stored.
fn exported_steps(planned: f64, stored: i64) -> Vec<(i64, String)> {
    let planned = planned.clamp(0.0, 1e9);
    let every = stored.saturating_mul((planned.round() as i64 / stored / MOST_EXPORTED).max(1));
    let steps = (1..)
        .map(|index| every.saturating_mul(index))
        .take_while(|&step| step as f64 <= SPARE_STEPS * planned);
    let named = steps.map(|step| (step, format!("{STEP_PREFIX}{step}.KEY")));
    named.chain([(0, LAST_STEP.into())]).collect()
}
