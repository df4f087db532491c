//! `[path]`, checked.

use orthocut_adapters::{Case, MechanisticCut};
use orthocut_base::Problem;
use orthocut_mechanics::path::{Fault, Path, PathCut};
use orthocut_model::{Milling, Process};

use crate::config::{AxisDirection, ConstantFeed, Document, Value};
use crate::setup::campaign::for_each;

const POINTS: &str = "path.points";

pub(crate) struct Settings {
    pub mill: Milling,
    pub cut: PathCut,
    /// For the resultant, N.
    pub force_limit: Option<f64>,
    /// From the work's x axis to the dynamometer's, radians anticlockwise.
    pub dynamometer_angle: f64,
    pub is_z_down: bool,
}

impl Settings {
    /// For one of the runs, counted from 0. Without points, the path is a straight line.
    pub fn new(document: &Document, runs: &[Case], run: usize) -> Result<Self, Problem> {
        let Some(MechanisticCut { process, coefficients }) = runs[run].mechanistic.as_deref()
        else {
            let cure = "set kind = \"mechanistic\" in [solver]; `orthocut identify` gets coefficients from any other solver";
            return Err(document.problem_with(
                "solver.kind",
                "a path needs force coefficients",
                cure,
            ));
        };
        let &Process::Milling(mill) = process else {
            return Err(document.problem_with(
                "process.kind",
                "only a mill follows a path",
                "set kind = \"milling\"",
            ));
        };
        let points = match document.value(POINTS) {
            Some(Value::Points(points)) => points.clone(),
            _ if document
                .value("path.radius")
                .or(document.value("path.stock_radius"))
                .is_some() =>
            {
                return Err(document.problem_with(
                    POINTS,
                    "`points` is missing from [path]",
                    "give the corners of the way of the tool's centre",
                ));
            }
            _ => vec![[0.0; 2], [mill.diameter, 0.0]],
        };
        let path = Path {
            points,
            radius: document.number("path.radius").unwrap_or(0.0),
            stock_radius: document.number("path.stock_radius"),
            feeds_at_wall: match document.choice("path.constant_feed") {
                None | Some(ConstantFeed::Centre) => false,
                Some(ConstantFeed::Wall) => true,
            },
        };
        Ok(Self {
            cut: PathCut::new(&mill, coefficients, &path)
                .map_err(|fault| explained(document, fault, (runs.len() > 1).then_some(run)))?,
            force_limit: document.number("path.force_limit"),
            dynamometer_angle: document
                .number("path.dynamometer_angle")
                .unwrap_or(0.0)
                .to_radians(),
            is_z_down: document.choice("path.dynamometer_z") == Some(AxisDirection::Down),
            mill,
        })
    }
}

fn explained(document: &Document, fault: Fault, run: Option<usize>) -> Problem {
    let depends_on_cut =
        matches!(fault, Fault::TooLong(_) | Fault::ShortWall(_) | Fault::Crossing(_));
    let place =
        run.filter(|_| depends_on_cut).map_or(String::new(), |run| format!("in run {}, ", run + 1));
    let line = |first: usize| format!("the line from point {} to point {}", first + 1, first + 2);
    let (fault, cure) = match fault {
        Fault::TooFewPoints => ("the path has no line".into(), "give two points or more"),
        Fault::RepeatedPoint(point) => {
            (format!("{} has no length", line(point)), "remove one of them")
        }
        Fault::TooSharp(point, least) => (
            format!("the corner at point {} is sharper than {least}°", point + 1),
            "split the path there",
        ),
        Fault::TooLong(most) => (
            format!("the path is over {most} diameters long"),
            "shorten its straight lines, or check that it is in mm",
        ),
        Fault::ShortLine(first) => {
            (format!("{} is too short for its arcs", line(first)), "lengthen it, or lower `radius`")
        }
        Fault::ShortWall(first) => (
            format!("the stock beside {} is too short for its corners", line(first)),
            "lengthen it, or lower `stock_radius` or `ae`",
        ),
        Fault::Crossing([one, other]) => (
            format!("the stock beside {} crosses that beside {}", line(one), line(other)),
            "start and end a lap in the middle of a wall, or split the path",
        ),
    };
    document.problem_with(POINTS, place + &fault, cure)
}

/// Checks `[path]` against each run, if the campaign has one that `mill` can follow.
pub(crate) fn check(document: &Document, runs: &[Case]) -> Result<(), Problem> {
    if !document.has_section("path") || runs[0].mechanistic.is_none() {
        return Ok(());
    }
    for_each(runs.len(), |run| Settings::new(document, runs, run).map(drop)).map(drop)
}
