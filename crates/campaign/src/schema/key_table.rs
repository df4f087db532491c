//! Every key of a campaign file, with its type, unit and limits.
//!
//! The limits refuse the impossible, and the usual slips of unit: GPa for MPa, µm for mm.

use orthocut_stats::Model;

use super::keys::Kind::{
    Choice, Count, Flag, NumberOrText, Points, Positive, Range, RunNumbers, Shares, Text, Texts,
    Whole, Within,
};
use super::keys::{ANY, Key, Kind};
use crate::identify::METHODS;
use crate::runner::RUNNERS;

const EXPONENT: Kind = Within(-5.0, 5.0);
const DAMAGE: Kind = Within(-100.0, 100.0);
const TURN: Kind = Within(-360.0, 360.0);
const CUTTING: Kind = Within(-1e6, 1e6);
const EDGE: Kind = Within(-1e4, 1e4);
const TIME: Kind = Within(-1e12, 1e12);

const DESIGNS: &[&str] = &["array", "full", "latin-hypercube", "box-behnken", "central-composite"];
const PROCESSES: &[&str] = &["milling", "orthogonal", "turning"];
const STEADY: &[&str] = &["orthogonal", "turning"];
const ROTATING: &[&str] = &["milling", "turning"];
const TEMPERATURE: &str = "[°C, value] with rising temperature, such as [[20, 450], [600, 700]]";
const SLIDING_SPEED: &str =
    "[m/min, value] with rising sliding speed, such as [[20, 0.5], [50, 0.8]]";
const HEIGHT: &str =
    "[mm, value] with rising height above the tip, such as [[0, 1100], [2.5, 800]]";

const fn key(path: &'static str, kind: Kind, unit: &'static str) -> Key {
    Key { path, kind, unit, processes: PROCESSES, table_over: None }
}

const fn milling(path: &'static str, kind: Kind, unit: &'static str) -> Key {
    key(path, kind, unit).only_in(&["milling"])
}

const fn orthogonal(path: &'static str, kind: Kind, unit: &'static str) -> Key {
    key(path, kind, unit).only_in(&["orthogonal"])
}

const fn turning(path: &'static str, kind: Kind, unit: &'static str) -> Key {
    key(path, kind, unit).only_in(&["turning"])
}

pub(super) static KEYS: &[Key] = &[
    key("format_version", Count(1e6), ""),
    key("name", Text, ""),
    key("assumptions", Texts, ""),
    key("material.file", Text, ""),
    key("material.name", Text, ""),
    key("material.set", Text, ""),
    key("material.johnson_cook.A", Within(1.0, 1e4), "MPa"),
    key("material.johnson_cook.B", Within(0.0, 1e4), "MPa"),
    key("material.johnson_cook.n", Within(0.0, 2.0), ""),
    key("material.johnson_cook.C", Within(0.0, 1.0), ""),
    key("material.johnson_cook.m", Positive(20.0), ""),
    key("material.johnson_cook.reference_rate", Within(1e-9, 1e9), "1/s"),
    key("material.johnson_cook.reference_temperature", Within(-273.15, 2000.0), "°C"),
    key("material.density", Within(100.0, 25_000.0), "kg/m³"),
    key("material.young", Within(1000.0, 1.5e6), "MPa").over(TEMPERATURE),
    key("material.poisson", Within(0.0, 0.49), ""),
    key("material.specific_heat", Within(50.0, 1e6), "J/(kg K)").over(TEMPERATURE),
    key("material.conductivity", Within(0.0, 3000.0), "W/(m K)").over(TEMPERATURE),
    key("material.melting", Positive(ANY), "°C"),
    key("material.heat_fraction", Within(0.0, 1.0), ""),
    key("material.cockcroft_latham", Positive(ANY), ""),
    key("material.hardening_limit", Positive(ANY), ""),
    key("material.softening.strength", Within(0.05, 1.0), ""),
    key("material.softening.onset", Within(5.0, 1e9), "MPa"),
    key("material.damage.D1", DAMAGE, ""),
    key("material.damage.D2", DAMAGE, ""),
    key("material.damage.D3", DAMAGE, ""),
    key("material.damage.D4", DAMAGE, ""),
    key("material.damage.D5", DAMAGE, ""),
    milling("tool.diameter", Within(0.01, 2000.0), "mm"),
    milling("tool.teeth", Count(200.0), ""),
    milling("tool.helix", Within(0.0, 70.0), "°"),
    milling("tool.corner_radius", Within(0.0, 1000.0), "mm"),
    milling("tool.runout", Within(0.0, 0.5), "mm"),
    milling("tool.runout_angle", TURN, "°"),
    milling("tool.end_edge", Flag, ""),
    turning("tool.nose_radius", Within(0.0, 50.0), "mm"),
    turning("tool.lead_angle", Within(-30.0, 60.0), "°"),
    key("tool.rake", Within(-60.0, 60.0), "°"),
    key("tool.clearance", Within(0.0, 45.0), "°"),
    key("tool.edge_radius", Within(0.0, 0.5), "mm"),
    key("tool.flank_wear", Within(0.0, 2.0), "mm"),
    key("tool.conductivity", Within(0.0, 3000.0), "W/(m K)"),
    key("process.kind", Choice(PROCESSES), ""),
    milling("process.direction", Choice(&["down", "up"]), ""),
    key("process.ap", Within(1e-4, 1000.0), "mm").only_in(ROTATING),
    milling("process.fz", Within(1e-4, 10.0), "mm"),
    milling("process.ae", Within(1e-4, 2000.0), "mm"),
    milling("process.wall", Choice(&["milled", "square"]), ""),
    turning("process.f", Within(1e-4, 10.0), "mm"),
    turning("process.work_diameter", Within(0.1, 1e5), "mm"),
    key("process.vc", Within(1e-3, 20_000.0), "m/min"),
    key("process.n", Within(0.1, 1e6), "r/min").only_in(ROTATING),
    orthogonal("process.h", Within(1e-4, 10.0), "mm"),
    orthogonal("process.width", Within(1e-4, 1000.0), "mm"),
    key("process.inclination", Within(-70.0, 70.0), "°").only_in(STEADY),
    key("process.temperature", Within(-273.15, 2000.0), "°C"),
    key("friction.coulomb", Within(0.0, 5.0), "").over(SLIDING_SPEED),
    key("friction.shear", Within(0.0, 1.0), "").over(SLIDING_SPEED),
    key("design.kind", Choice(DESIGNS), ""),
    key("design.array", Text, ""),
    key("design.interactions", Texts, ""),
    key("design.runs", Count(1e4), ""),
    key("design.axial", Choice(&["rotatable", "face-centred", "inscribed"]), ""),
    key("design.replicates", Count(1e5), ""),
    key("design.randomize", Flag, ""),
    key("design.seed", Count(1e15), ""),
    key("design.table", Text, ""),
    key("solver.kind", Choice(&orthocut_adapters::KINDS), ""),
    key("solver.resolution", Choice(&["coarse", "normal", "fine"]), ""),
    orthogonal("solver.length", Positive(1e4), "mm"),
    key("solver.mass_scale", Within(0.01, 100.0), ""),
    key("solver.convergence_check", RunNumbers, ""),
    key("solver.template", Texts, ""),
    key("solver.patch", Text, ""),
    key("solver.files", Texts, ""),
    key("solver.executable", Text, ""),
    key("solver.command", Texts, ""),
    key("solver.forces", Text, ""),
    key("solver.source", NumberOrText("a number, or a name in quotes"), ""),
    key("solver.columns", Texts, ""),
    key("solver.force_unit", Text, ""),
    key("solver.time_unit", Text, ""),
    key("solver.duration", NumberOrText("seconds, or text such as \"{{ 0.12 / vc }}\""), "s"),
    key("solver.success", Texts, ""),
    key("solver.failure", Texts, ""),
    key("solver.coefficients.Ktc", Within(10.0, 1e6), "N/mm²").over(HEIGHT),
    key("solver.coefficients.Krc", CUTTING, "N/mm²").over(HEIGHT),
    key("solver.coefficients.Kac", CUTTING, "N/mm²").over(HEIGHT),
    key("solver.coefficients.Kte", EDGE, "N/mm").over(HEIGHT),
    key("solver.coefficients.Kre", EDGE, "N/mm").over(HEIGHT),
    key("solver.coefficients.Kae", EDGE, "N/mm").over(HEIGHT),
    milling("solver.identified", Text, ""),
    key("solver.armarego.shear_stress", Within(5.0, 1e4), "MPa"),
    key("solver.armarego.shear_angle", Within(2.0, 80.0), "°"),
    key("solver.armarego.friction_angle", Within(0.0, 80.0), "°"),
    key("solver.armarego.relation", Choice(&["lee-shaffer", "merchant"]), ""),
    milling("identify.file", Text, ""),
    milling("identify.signals", Text, ""),
    milling("identify.axes", Text, ""),
    milling("identify.method", Choice(&METHODS), ""),
    milling("identify.degree", Count(6.0), ""),
    key("calibrate.file", Text, ""),
    key("calibrate.check", Text, ""),
    key("calibrate.signals", Text, ""),
    key("calibrate.constants", Texts, ""),
    key("calibrate.responses", Texts, ""),
    key("calibrate.range.coulomb", Range, ""),
    key("calibrate.range.shear", Range, ""),
    key("calibrate.range.A", Range, "MPa"),
    key("calibrate.range.B", Range, "MPa"),
    key("calibrate.range.n", Range, ""),
    key("calibrate.range.C", Range, ""),
    key("calibrate.range.m", Range, ""),
    key("calibrate.range.hardening_limit", Range, ""),
    milling("path.points", Points, "mm"),
    milling("path.radius", Within(0.0, 1e4), "mm"),
    milling("path.stock_radius", Within(0.0, 1e4), "mm"),
    milling("path.constant_feed", Choice(&["centre", "wall"]), ""),
    milling("path.force_limit", Positive(1e9), "N"),
    milling("path.dynamometer_angle", TURN, "°"),
    milling("path.dynamometer_z", Choice(&["up", "down"]), ""),
    key("runner.kind", Choice(&RUNNERS), ""),
    key("runner.jobs", Count(1e6), ""),
    key("runner.cores", Count(1e4), ""),
    key("runner.time_limit", NumberOrText("seconds, or text such as \"4h\" or \"1:30:00\""), ""),
    key("runner.retries", Whole(100.0), ""),
    key("runner.partition", Text, ""),
    key("runner.account", Text, ""),
    key("runner.memory", Text, ""),
    key("runner.modules", Texts, ""),
    key("runner.directives", Texts, ""),
    key("runner.pack", Count(1e6), ""),
    key("runner.template", Text, ""),
    key("runner.patience", NumberOrText("seconds, or text such as \"2 min\""), ""),
    key("responses.statistic", Choice(&["peak", "mean", "rms"]), ""),
    key("responses.window", Shares, "").only_in(STEADY),
    key("output.fields", Flag, ""),
    key("output.animation", Flag, ""),
    key("experiments.file", Text, ""),
    key("experiments.signals", Text, ""),
    key("measurements.file", Text, ""),
    key("measurements.factors", Texts, ""),
    key("measurements.responses", Texts, ""),
    key("measurements.categorical", Texts, ""),
    key("measurements.signals", Text, ""),
    key("signal.from", TIME, "s"),
    key("signal.to", TIME, "s"),
    key("signal.cut", Count(1e6), ""),
    key("signal.air", Text, "s"),
    key("signal.zero", Choice(&["none", "offset", "drift"]), ""),
    key("signal.lowpass", Positive(1e12), "Hz"),
    key("signal.rate", Positive(1e12), "Hz"),
    key("signal.channels", Texts, ""),
    key("signal.scale", NumberOrText("a number, or text such as \"Fx=500,P=2kW/V\""), ""),
    key("signal.axes", Text, ""),
    key("analysis.model", Choice(&Model::NAMES), ""),
    key("analysis.through_origin", Flag, ""),
    key("analysis.larger_is_better", Texts, ""),
    key("analysis.nominal_is_best", Texts, ""),
    key("analysis.interactions", Texts, ""),
    key("analysis.pool", Texts, ""),
    key("analysis.correct", Flag, ""),
    key("analysis.correct_by", Texts, ""),
    key("analysis.handbook.C", Positive(1e9), ""),
    key("analysis.handbook.ap", EXPONENT, ""),
    key("analysis.handbook.fz", EXPONENT, ""),
    key("analysis.handbook.ae", EXPONENT, ""),
    key("analysis.handbook.diameter", EXPONENT, ""),
    key("analysis.handbook.n", EXPONENT, ""),
];
