//! Every key of a campaign file, with its type, unit and limits.
//!
//! The limits refuse the impossible, and the usual slips of unit: GPa for MPa, µm for mm.

use orthocut_data::suggestion;
use orthocut_report::text::short;
use orthocut_stats::Model;

use crate::identify::METHODS;
use crate::runner::RUNNERS;

#[derive(Debug)]
pub(crate) struct Key {
    pub path: &'static str,
    pub kind: Kind,
    pub unit: &'static str,
    /// The kinds of process that use the key.
    pub processes: &'static [&'static str],
    /// What its value may be tabled over, with an example, if it may.
    pub table_over: Option<&'static str>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    /// From the first value to the second.
    Within(f64, f64),
    /// Above zero, up to the value.
    Positive(f64),
    /// A whole number from 1 to the value.
    Count(f64),
    /// The same from 0.
    Whole(f64),
    Text,
    /// With what it takes, in words.
    NumberOrText(&'static str),
    Choice(&'static [&'static str]),
    Texts,
    /// Two rising numbers from 0 to 1.
    Shares,
    Flag,
    /// A flag for all runs, or a list of their numbers.
    RunNumbers,
    /// Pairs of x and y.
    Points,
}

use Kind::{
    Choice, Count, Flag, NumberOrText, Points, Positive, RunNumbers, Shares, Text, Texts, Whole,
    Within,
};

const ANY: f64 = f64::MAX;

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
    key("name", Text, ""),
    key("assumptions", Texts, ""),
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
    key("analysis.handbook.C", Positive(1e9), ""),
    key("analysis.handbook.ap", EXPONENT, ""),
    key("analysis.handbook.fz", EXPONENT, ""),
    key("analysis.handbook.ae", EXPONENT, ""),
    key("analysis.handbook.diameter", EXPONENT, ""),
    key("analysis.handbook.n", EXPONENT, ""),
];

/// Sections whose keys may be named as factors without their path.
const IMPLIED_SECTIONS: [&str; 3] = ["process", "tool", "friction"];

/// Sections that describe the cut, so that their numbers may be factors.
const INPUT_SECTIONS: [&str; 5] = ["material.", "tool.", "process.", "friction.", "solver."];
/// The keys that are no numbers and may be factors.
const CATEGORICAL: [&str; 7] = [
    "material.name",
    "material.set",
    "tool.end_edge",
    "process.direction",
    "process.wall",
    "solver.resolution",
    "solver.armarego.relation",
];

impl Key {
    const fn only_in(self, processes: &'static [&'static str]) -> Self {
        Self { processes, ..self }
    }

    const fn over(self, rows: &'static str) -> Self {
        Self { table_over: Some(rows), ..self }
    }

    pub fn find(path: &str) -> Option<&'static Self> {
        KEYS.iter().find(|key| key.path == path)
    }

    /// The section, which is empty at the top level, and the name within it.
    pub fn parts(&self) -> (&'static str, &'static str) {
        self.path.rsplit_once('.').unwrap_or(("", self.path))
    }

    /// Its place in the list of all keys.
    pub fn order(&self) -> usize {
        KEYS.iter().take_while(|key| key.path != self.path).count()
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self.kind, Within(..) | Positive(_) | Count(_))
    }

    pub fn is_count(&self) -> bool {
        matches!(self.kind, Count(_))
    }

    /// Whether it may be a factor.
    pub fn is_input(&self) -> bool {
        let describes_cut = INPUT_SECTIONS.iter().any(|section| self.path.starts_with(section));
        (self.is_numeric() && describes_cut) || CATEGORICAL.contains(&self.path)
    }

    /// The unit that a table's column is converted to. It keeps a feed per turn from passing for `fz`.
    pub fn table_unit(&self) -> &'static str {
        if self.path == "process.fz" { "mm/tooth" } else { self.unit }
    }

    /// Of the values in its range, if it has one.
    pub fn nearest_zero(&self) -> Option<f64> {
        if let Within(low, high) = self.kind { Some(0f64.clamp(low, high)) } else { None }
    }

    pub fn allows(&self, value: f64) -> bool {
        match self.kind {
            Within(low, high) => (low..=high).contains(&value),
            Positive(high) => value > 0.0 && value <= high,
            Count(high) => (1.0..=high).contains(&value) && value.fract() == 0.0,
            Whole(high) => (0.0..=high).contains(&value) && value.fract() == 0.0,
            Text | NumberOrText(_) | Choice(_) | Texts | Shares | Flag | RunNumbers | Points => {
                false
            }
        }
    }

    /// What the key takes, to follow the word "give".
    pub fn expectation(&self) -> String {
        let unit =
            if self.unit.is_empty() { String::new() } else { format!(" (in {})", self.unit) };
        match self.kind {
            // Catalogues also call the entering angle by this name.
            Within(low, high) if self.path == "tool.lead_angle" => {
                format!("90° less the entering angle, from {} to {}", short(low), short(high))
            }
            Within(low, high) => format!("a number from {} to {}{unit}", short(low), short(high)),
            Positive(ANY) => format!("a number above 0{unit}"),
            Positive(high) => format!("a number above 0 and up to {}{unit}", short(high)),
            Count(high) => format!("a whole number from 1 to {}", short(high)),
            Whole(high) => format!("a whole number from 0 to {}", short(high)),
            Text => "text in quotes".into(),
            NumberOrText(words) => words.into(),
            Choice(words) => format!("\"{}\"", words.join("\" or \"")),
            Texts => "a list of texts in quotes".into(),
            Shares => "two rising numbers from 0 to 1, such as [0.6, 1]".into(),
            Flag => "true or false".into(),
            Points => "2 to 200 points in mm, such as [[0, 0], [20, 0], [20, 20]]".into(),
            RunNumbers => "true, false, or a list of run numbers such as [1, 9]".into(),
        }
    }

    /// Its shortest name as a factor.
    fn factor_name(&self) -> &'static str {
        match self.parts() {
            ("material", "name") => "material",
            (section, name) if IMPLIED_SECTIONS.contains(&section) => name,
            _ => self.path,
        }
    }
}

/// The key that a factor's name stands for. The error is a cure.
pub(crate) fn factor_key(name: &str) -> Result<&'static Key, String> {
    let inputs = || KEYS.iter().filter(|key| key.is_input());
    let answers = |key: &&Key| {
        [key.path, key.factor_name(), key.path.trim_start_matches("material.")].contains(&name)
            && (name.contains('.') || name == key.factor_name())
    };
    inputs().find(answers).ok_or_else(|| match inputs().find(|key| key.parts().1 == name) {
        Some(key) => format!("did you mean `{}`?", key.path),
        None if name.contains('.') => suggestion(name, inputs().map(|key| key.path)),
        None => suggestion(name, inputs().map(Key::factor_name).filter(|name| !name.contains('.'))),
    })
}

/// The key that a table's column is named after, as written or in lower case.
pub(crate) fn column_key(name: &str) -> Option<&'static Key> {
    factor_key(name).or_else(|_| factor_key(&name.to_lowercase())).ok()
}

/// The names of the keys and sections directly inside a section.
pub(super) fn names_in(section: &str) -> Vec<&'static str> {
    let inside = |key: &Key| {
        if section.is_empty() {
            Some(key.path)
        } else {
            key.path.strip_prefix(section)?.strip_prefix('.')
        }
    };
    let mut names: Vec<&str> =
        KEYS.iter().filter_map(inside).filter_map(|rest| rest.split('.').next()).collect();
    names.dedup();
    names.extend(section.is_empty().then_some("factors"));
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factor_names_find_their_keys() {
        for (name, path) in [
            ("n", "process.n"),
            ("johnson_cook.n", "material.johnson_cook.n"),
            ("tool.rake", "tool.rake"),
            ("shear", "friction.shear"),
        ] {
            assert_eq!(factor_key(name).unwrap().path, path);
        }
        assert_eq!(factor_key("A").unwrap_err(), "did you mean `material.johnson_cook.A`?");
        assert!(factor_key("kind").is_err());
    }
}
