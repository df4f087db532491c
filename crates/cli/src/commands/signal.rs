//! `signal`: the numbers of the cut in a recording.

use std::path::PathBuf;

use clap::Args;
use orthocut_base::{Result, significant, with_unit};
use orthocut_data::spreadsheet_text;
use orthocut_recording::{
    AirCuts, Axes, Levels, Measurement, Scales, SignalOptions, Stretch, Zero, measure,
    measure_and_plot,
};

use crate::{Ending, print};

#[derive(Debug, Args)]
pub(crate) struct Signal {
    /// A DynoWare export, a LabVIEW .lvm file, or a series as text or xlsx
    file: PathBuf,
    /// Start the window at this time, in s [default: the steady cut is found]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    from: Option<f64>,
    /// End the window at this time, in s
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    to: Option<f64>,
    /// Which of several cuts to measure [default: the longest]
    #[arg(long, value_name = "N")]
    cut: Option<usize>,
    /// The air cuts or idle times, in s, as in 0:0.8,5.5:6.5 [default: they are found]
    #[arg(long, value_name = "FROM:TO", allow_hyphen_values = true)]
    air: Option<AirCuts>,
    /// Subtract what the air cuts read: offset, or drift (with the offset)
    #[arg(long, value_name = "WHAT")]
    zero: Option<Zero>,
    /// Filter out what is above this frequency, without lag
    #[arg(long, value_name = "HZ")]
    lowpass: Option<f64>,
    /// The spindle speed, for measuring whole revolutions
    #[arg(long, value_name = "R/MIN")]
    rpm: Option<f64>,
    /// The number of teeth, for the peaks of each; needs --rpm
    #[arg(long, value_name = "N")]
    teeth: Option<usize>,
    /// Keep only these channels, separated by commas
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    channels: Vec<String>,
    /// N per V for the forces, as in 500, or for each channel, as in Fx=500,P=2kW/V
    #[arg(long, value_name = "FACTORS", allow_hyphen_values = true)]
    scale: Option<Scales>,
    /// New axes from the file's channels, as in Fx=Fy,Fy=-Fx
    #[arg(long, value_name = "NEW=OLD")]
    axes: Option<Axes>,
    /// Samples per second, for a file with no times
    #[arg(long, value_name = "HZ")]
    rate: Option<f64>,
    /// Which of several tables or segments in the file to read
    #[arg(long, value_name = "N")]
    table: Option<usize>,
    /// The line that names the columns [default: it is found]
    #[arg(long, value_name = "LINE")]
    header: Option<usize>,
    /// The column of times, by name or number, with its unit if the file states none, as in 2 or X/ms
    #[arg(long, value_name = "COLUMN")]
    time: Option<String>,
    /// Which contact, part or node set of a solver's history to read
    #[arg(long, value_name = "NAME")]
    source: Option<String>,
    /// Draw the channels, the window and the air cuts
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

pub(crate) fn run(signal: Signal, json: bool) -> Result<Ending> {
    let Signal { from, to, cut, lowpass, rpm, teeth, rate, table, .. } = signal;
    let options = SignalOptions {
        from,
        to,
        cut,
        air: signal.air.unwrap_or_default(),
        zero: signal.zero.unwrap_or_default(),
        lowpass,
        rpm,
        teeth,
        channels: signal.channels.iter().map(|name| name.trim().into()).collect(),
        scale: signal.scale.unwrap_or_default(),
        axes: signal.axes.unwrap_or_default(),
        rate,
        table,
        header: signal.header,
        time: signal.time,
        source: signal.source,
    };
    let measurement = match &signal.plot {
        Some(plot) => measure_and_plot(&signal.file, &options, plot)?,
        None => measure(&signal.file, &options)?,
    };
    print::warnings(&measurement.warnings);
    if json {
        print::json_answer(serde_json::json!(measurement));
    } else {
        show(&measurement);
    }
    Ok(Ending::Done)
}

fn show(
    Measurement { window, channels, resultant, cutting_power, cuts, air_cuts, .. }: &Measurement,
) {
    print::line(format!(
        "Window: {}, {}",
        Stretch { from: window.from, to: window.to },
        window.reason
    ));
    if !air_cuts.is_empty() {
        let spans: Vec<String> = air_cuts.iter().map(Stretch::to_string).collect();
        print::line(format!("Air cuts: {}", spans.join(", ")));
    }
    let named = channels.iter().map(|(name, levels)| (&name[..], levels));
    let all: Vec<(&str, &Levels)> =
        named.chain(resultant.iter().map(|levels| ("resultant", levels))).collect();
    let teeth = all.iter().map(|(_, levels)| levels.tooth_peaks.len()).max().unwrap_or(0);
    let header = ["channel", "mean", "rms", "peak", "min", "max"].map(String::from).into_iter();
    let mut rows = vec![header.chain((1..=teeth).map(|tooth| format!("tooth {tooth}"))).collect()];
    for (name, Levels { unit, mean, rms, peak, min, max, tooth_peaks }) in all {
        let values = [mean, rms, peak, min, max].into_iter().chain(tooth_peaks);
        rows.push(row(label(name, unit), values));
    }
    print::line("");
    print::table(&rows);

    if let Some(power) = cutting_power {
        print::line(format!(
            "\n{}: {}, above the idle level of {} from {}",
            with_unit("Cutting power", &power.unit),
            significant(power.value, DIGITS),
            significant(power.idle, DIGITS),
            power.idle_window
        ));
    }
    if cuts.len() > 1 {
        let names = channels.iter().map(|(name, levels)| label(name, &levels.unit));
        let mut rows = vec![["means of cut".into()].into_iter().chain(names).collect()];
        for (index, cut) in cuts.iter().enumerate() {
            rows.push(row(
                format!("{}: {}", index + 1, Stretch { from: cut.from, to: cut.to }),
                cut.means.values(),
            ));
        }
        print::line("");
        print::table(&rows);
    }
}

const DIGITS: usize = 5;

fn row<'a>(first: String, values: impl Iterator<Item = &'a f64>) -> Vec<String> {
    std::iter::once(first).chain(values.map(|&value| significant(value, DIGITS))).collect()
}

/// These tables get pasted into spreadsheets.
fn label(name: &str, unit: &str) -> String {
    spreadsheet_text(&with_unit(name, unit)).to_string()
}
