//! The flow, failure and friction laws. Each kind has a trait, and an enum of its implementations.
//!
//! Methods that take lanes must be `#[inline(always)]`, or they lose the kernel's instruction set.

mod cockcroft_latham;
mod coulomb_shear;
mod ductile;
mod flow_table;
mod johnson_cook;

use fearless_simd::{Simd, f32x16};
use orthocut_model::{Friction, Material};

/// The homologous temperature is held below this, so that molten material keeps enough strength to mesh.
const MAX_HOMOLOGOUS: f32 = 0.98;

/// The strength of undamaged material.
pub(crate) trait FlowLaw {
    /// The law's constants, for checking before a cut starts.
    fn bounds(&self) -> Bounds;
    /// The flow stress of cold, hardened material, MPa. It sets the number of time steps.
    fn typical_strength(&self) -> f64;
    /// The flow stress, MPa, at `[plastic strain, its rate in 1/s, temperature in °C]`.
    fn flow_stress<S: Simd>(&self, at: [f32x16<S>; 3]) -> f32x16<S>;
}

/// A flow law's constants, sorted by the range that they must lie in.
pub(crate) struct Bounds {
    pub positive: Vec<f64>,
    pub not_negative: Vec<f64>,
    /// A temperature that must be below the melting point, °C.
    pub below_melting: f64,
}

/// How damage grows, and what it does to the material.
pub(crate) trait FailureLaw {
    /// Whether the law's constants can be used, and what to tell the user if not.
    fn check(&self) -> (bool, &'static str);
    /// The damage at which the chip's root breaks. `None` never breaks.
    fn critical_damage(&self) -> Option<f64>;
    /// Advances `hardening` by the point's increment of strain, and any damage that stops the hardening.
    fn update_hardening<S: Simd>(&self, point: &mut MaterialPoint<S>);
    /// The strength that damage leaves of the new flow stress, MPa. Damage that depends on that stress grows here.
    fn soften<S: Simd>(&self, point: &mut MaterialPoint<S>, flow_stress: f32x16<S>) -> f32x16<S>;
}

/// Sixteen triangles as a failure law sees them. Units are those of `CellState` and `NodeState`.
pub(crate) struct MaterialPoint<S: Simd> {
    pub stress: [f32x16<S>; 5],
    pub pressure: f32x16<S>,
    pub temperature: f32x16<S>,
    /// The yield stress during the latest steps, with damage. It is 0 just after a remeshing.
    pub strength: f32x16<S>,
    /// The plastic strain of those steps.
    pub increment: f32x16<S>,
    /// One over the width of a band that runs through the triangle, 1/mm.
    pub inverse_width: f32x16<S>,
    pub hardening: f32x16<S>,
    pub damage: f32x16<S>,
    pub history: f32x16<S>,
}

/// The traction between the tool and a node that slides on it.
pub(crate) trait FrictionLaw {
    /// What holds for sixteen nodes from one refresh to the next.
    type Coefficients: Default;
    /// The least value of each of the law's constants. None may be negative.
    fn least_values(&self) -> Vec<f64>;
    /// Sets the coefficients of the node in `lane`. It slides at `speed`, m/min, and stands for `length` mm of a
    /// surface whose flow stress over √3 is `strength`, MPa.
    fn set(&self, lane: (&mut Self::Coefficients, usize), speed: f64, strength: f32, length: f32);
    /// The most sliding velocity that friction takes from a node in a step in which the tool changes
    /// the node's normal velocity by `normal`. Both are in mm per step.
    fn friction_limit<S: Simd>(
        coefficients: &Self::Coefficients,
        normal: f32x16<S>,
        inverse_mass: f32x16<S>,
    ) -> f32x16<S>;
}

pub(crate) enum AnyFlowLaw {
    JohnsonCook(johnson_cook::JohnsonCook),
    Table(flow_table::Tabulated),
}

impl AnyFlowLaw {
    pub fn new(material: &Material) -> Self {
        let table = flow_table::Tabulated::of(material);
        table.map_or_else(|| Self::JohnsonCook(material.into()), Self::Table)
    }
}

pub(crate) enum AnyFailureLaw {
    CockcroftLatham(cockcroft_latham::CockcroftLatham),
    Ductile(ductile::Ductile),
}

impl AnyFailureLaw {
    pub fn new(material: &Material) -> Self {
        let ductile = ductile::Ductile::of(material);
        ductile.map_or_else(|| Self::CockcroftLatham(material.into()), Self::Ductile)
    }
}

pub(crate) enum AnyFrictionLaw {
    CoulombShear(coulomb_shear::CoulombShear),
}

impl AnyFrictionLaw {
    pub fn new(friction: &Friction) -> Self {
        Self::CoulombShear(friction.into())
    }
}

/// The only `match` on each enum, as in `with_law!(flow = &any, law => law.typical_strength())`.
/// The body is compiled once for each law, so a loop inside it has no branch on the law.
macro_rules! with_law {
    (flow = $any:expr, $law:ident => $body:expr) => {
        match $any {
            $crate::laws::AnyFlowLaw::JohnsonCook($law) => $body,
            $crate::laws::AnyFlowLaw::Table($law) => $body,
        }
    };
    (failure = $any:expr, $law:ident => $body:expr) => {
        match $any {
            $crate::laws::AnyFailureLaw::CockcroftLatham($law) => $body,
            $crate::laws::AnyFailureLaw::Ductile($law) => $body,
        }
    };
    (friction = $any:expr, $law:ident => $body:expr) => {
        match $any {
            $crate::laws::AnyFrictionLaw::CoulombShear($law) => $body,
        }
    };
}
pub(crate) use with_law;
