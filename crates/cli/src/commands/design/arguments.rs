//! The flags of `design`, and which of them go with which kind of design.

use clap::{Args, ValueEnum};
use orthocut_base::Problem;

use super::problem;

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  orthocut design --levels 3,3,3,3
  orthocut design --array L18
  orthocut design --factor vc=100,150,200 --factor f=0.1,0.2,0.3 --factor insert=PF,PM,QM --interactions vc:f
  orthocut design --kind box-behnken --factor vc=100,200 --factor f=0.1,0.3 --factor ap=1,2 --randomize --seed 7")]
pub(crate) struct DesignArguments {
    /// The number of levels of each factor, as in 3,3,3,3. The factors are called A, B, C and so on
    #[arg(long, value_name = "COUNTS", value_delimiter = ',', group = "inputs", value_parser = count)]
    pub levels: Vec<usize>,
    /// A factor and its levels, as in vc=100,150,200 or insert=PF,PM. Give it once for each factor
    #[arg(long, value_name = "NAME=LEVELS", group = "inputs")]
    pub factor: Vec<String>,
    /// This many continuous factors, coded from -1 to 1
    #[arg(long, value_name = "N", group = "inputs")]
    pub coded: Option<usize>,
    /// The kind of design
    #[arg(long, value_enum, default_value = "array")]
    pub kind: Kind,
    /// An array of --list; alone, all of its columns [default: the smallest that fits]
    #[arg(long, value_name = "NAME")]
    pub array: Option<String>,
    /// Interactions to keep free, as in vc:f,vc:ap or 1:2, or `all`
    #[arg(long, value_name = "PAIRS", value_delimiter = ',')]
    pub interactions: Vec<String>,
    /// The size of a Latin hypercube [default: 10 for each factor]
    #[arg(long, value_name = "N")]
    pub runs: Option<usize>,
    /// The number of centre points of a Box-Behnken or central composite design
    #[arg(long, value_name = "N", alias = "center-points")]
    pub centre_points: Option<usize>,
    /// Where a central composite design has its axial points [default: rotatable]
    #[arg(long, value_enum)]
    pub axial: Option<AxialWord>,
    /// Give a central composite design all corners, not a fraction of resolution V
    #[arg(long)]
    pub full_cube: bool,
    /// How often each run is made
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub replicates: usize,
    /// Put the runs in a random order
    #[arg(long, alias = "randomise")]
    pub randomize: bool,
    /// The seed of the random order and of a Latin hypercube [default: 1]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// List the orthogonal arrays
    #[arg(long, conflicts_with_all = [
        "inputs", "kind", "array", "interactions", "runs", "centre_points", "axial", "full_cube",
        "replicates", "randomize", "seed",
    ])]
    pub list: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Kind {
    /// An orthogonal array, or the full factorial if none is smaller
    Array,
    /// Every combination of levels
    Full,
    /// Points that fill the ranges of continuous factors
    LatinHypercube,
    /// Three levels for a quadratic, with no run at a corner
    BoxBehnken,
    /// Corners, axial points and centre points for a quadratic
    CentralComposite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum AxialWord {
    /// Beyond the given levels
    Rotatable,
    /// On the faces of the cube
    #[value(alias = "face-centered")]
    FaceCentred,
    /// At the given levels, with the cube inside them
    Inscribed,
}

impl Kind {
    pub fn word(self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }
}

impl DesignArguments {
    pub fn seed(&self) -> u64 {
        self.seed.unwrap_or(1)
    }

    /// The flag that gave the factors.
    pub fn factors_flag(&self) -> &'static str {
        match self.coded {
            Some(_) => "--coded",
            None if self.factor.is_empty() => "--levels",
            None => "--factor",
        }
    }

    /// Refuses a flag that would have no effect, since its user expects one.
    pub fn check(&self) -> Result<(), Problem> {
        use Kind::{Array, BoxBehnken, CentralComposite, Full, LatinHypercube};
        let uses: [(&str, bool, &[Kind]); 8] = [
            ("--array", self.array.is_some(), &[Array]),
            ("--levels", !self.levels.is_empty(), &[Array, Full]),
            ("--interactions", !self.interactions.is_empty(), &[Array, Full]),
            ("--coded", self.coded.is_some(), &[LatinHypercube, BoxBehnken, CentralComposite]),
            ("--runs", self.runs.is_some(), &[LatinHypercube]),
            ("--centre-points", self.centre_points.is_some(), &[BoxBehnken, CentralComposite]),
            ("--axial", self.axial.is_some(), &[CentralComposite]),
            ("--full-cube", self.full_cube, &[CentralComposite]),
        ];
        let misplaced = uses.iter().find(|(_, given, kinds)| *given && !kinds.contains(&self.kind));
        if let Some((flag, _, kinds)) = misplaced {
            let kinds: Vec<String> = kinds.iter().map(|kind| kind.word()).collect();
            let remedy =
                if *flag == "--levels" { "use --factor or --coded" } else { "leave it out" };
            return Err(problem(
                flag,
                format!("it does not go with --kind {}", self.kind.word()),
                format!("{remedy}, or use --kind {}", kinds.join(" or ")),
            ));
        }
        if self.seed.is_some() && !self.randomize && self.kind != LatinHypercube {
            let cure = "add --randomize for a random run order, or leave it out";
            return Err(problem("--seed", "nothing in this design is random", cure));
        }
        if self.replicates == 0 {
            return Err(problem("--replicates", "a run cannot be made 0 times", "give 1 or more"));
        }
        Ok(())
    }
}

fn count(text: &str) -> Result<usize, &'static str> {
    text.trim().parse().ok().filter(|&count| count >= 2).ok_or(
        "write each factor's number of levels, 2 or more, with commas between them, as in 3,3,2",
    )
}
