//! The commands on a campaign of measurements, which has nothing to plan or simulate.

use orthocut_base::{Result, count};
use orthocut_campaign::{Measured, OutputFolder};
use serde_json::json;

use super::campaigns::Checked;
use super::saving::SaveFlags;
use crate::arguments::Target;
use crate::{Ending, print};

pub(crate) fn check(measured: &Measured, json: bool) -> Result<Ending> {
    let checked = Checked {
        name: &measured.name,
        design_name: &measured.design_name(),
        design: measured.design(),
        aliasing: &[],
        warnings: measured.warnings(),
        programs: &[],
    };
    checked.show(json);
    Ok(Ending::Done)
}

pub(crate) fn status(measured: &Measured, json: bool) -> Result<Ending> {
    let runs = measured.design().rows;
    if json {
        print::json_answer(
            json!({ "name": measured.name, "finished": runs, "failed": 0, "pending": 0, "runs": [] }),
        );
    } else {
        print::line(format!(
            "{} has {} ({}), and nothing to simulate",
            measured.name,
            count(runs, "run"),
            measured.design_name()
        ));
    }
    Ok(Ending::Done)
}

pub(crate) fn report(
    measured: &Measured,
    target: &Target,
    saving: &SaveFlags,
    json: bool,
) -> Result<Ending> {
    let folder = target.folder();
    saving
        .save_and_show(Some(&folder), json, || measured.analyse(&OutputFolder::claim(&folder)?))?;
    Ok(Ending::Done)
}
