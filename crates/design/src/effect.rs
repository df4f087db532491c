//! How much two effects have in common, in exact integers.

/// A main effect or an interaction, as the projection onto its contrasts over at most 128 runs.
///
/// With N runs, the projection is `Σ weight · 1ₛ1ₛᵀ / N` over sets `s` of runs. For a factor whose
/// k levels are equally frequent, each level's runs have weight k, and all runs have weight −1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Effect {
    terms: Vec<(i64, u128)>,
    /// A basis, with one contrast for each degree of freedom: the runs at +1 and those at −1.
    contrasts: Vec<(u128, u128)>,
    runs: usize,
}

impl Effect {
    /// The main effect of a balanced column.
    pub fn main(column: &[usize]) -> Self {
        let levels = column.iter().max().map_or(1, |highest| highest + 1);
        let mut terms = vec![(levels as i64, 0); levels];
        column.iter().enumerate().for_each(|(run, &level)| terms[level].1 |= 1 << run);
        let contrasts = terms[1..].iter().map(|level| (level.1, terms[0].1)).collect();
        terms.push((-1, (1 << column.len()) - 1));
        Self { terms, contrasts, runs: column.len() }
    }

    /// The interaction of two orthogonal factors: their projections multiplied entry by entry.
    pub fn times(&self, other: &Self) -> Self {
        let terms =
            self.terms.iter().flat_map(|a| other.terms.iter().map(|b| (a.0 * b.0, a.1 & b.1)));
        let pairs = self.contrasts.iter().flat_map(|a| other.contrasts.iter().map(move |b| (a, b)));
        let contrasts = pairs.map(|(&a, &b)| product(a, b));
        Self { terms: terms.collect(), contrasts: contrasts.collect(), runs: self.runs }
    }

    /// The same as an [`overlap`](Self::overlap) of 0, but far quicker where it is not.
    pub fn is_orthogonal_to(&self, other: &Self) -> bool {
        let is_balanced = |(plus, minus): (u128, u128)| plus.count_ones() == minus.count_ones();
        self.contrasts.iter().all(|&a| other.contrasts.iter().all(|&b| is_balanced(product(a, b))))
    }

    /// N² times the trace of the product of the two projections. It is 0 if the effects are
    /// orthogonal, and [`size`](Self::size) if this one lies wholly within the other.
    pub fn overlap(&self, other: &Self) -> i64 {
        let mut sum = 0;
        for a in &self.terms {
            for b in &other.terms {
                let shared = (a.1 & b.1).count_ones() as i64;
                sum += a.0 * b.0 * shared * shared;
            }
        }
        sum
    }

    /// The overlap of the effect with itself.
    pub fn size(&self) -> i64 {
        (self.contrasts.len() * self.runs * self.runs) as i64
    }
}

fn product(a: (u128, u128), b: (u128, u128)) -> (u128, u128) {
    (a.0 & b.0 | a.1 & b.1, a.0 & b.1 | a.1 & b.0)
}
