//! Contact with the tool, by impulses at the nodes. The impulses sum to the cutting force.

use glam::{DVec3, Vec2, Vec3};

use crate::kernel::{Constraint, Nodes};
use crate::laws::FrictionLaw;
use crate::numerics::{FASTEST, Numerics};
use crate::self_contact::SelfContact;
use crate::state::Work;
use crate::tool::Tool;

/// A node inside the tool is pushed out at no more than this share of the cutting speed.
const RECOVERY_SPEED: f64 = 0.2;

/// A candidate that may reach the tool before the next refresh.
struct Touch<F: FrictionLaw> {
    node: usize,
    normal: Vec2,
    gap: f32,
    friction: F::Coefficients,
    mass: f32,
    /// Whether it is below the wedge's bisector.
    below: bool,
}

/// What contact has done to the tool.
#[derive(Default)]
pub(crate) struct Reaction {
    /// The sum over the latest cycle's steps of the force on the tool, N per mm of edge.
    pub impulse: DVec3,
    /// The part of it that acts below the wedge's bisector.
    pub ploughing: DVec3,
    /// Since the start, mJ per mm of edge.
    pub friction_work: f64,
}

/// Contact during one cycle.
pub(crate) struct Contact<'a, F: FrictionLaw> {
    tool: &'a Tool,
    friction: &'a F,
    numerics: Numerics,
    pub reaction: Reaction,
    /// Nodes that may reach the tool in this cycle, and the length of boundary each stands for, mm.
    candidates: Vec<(usize, f32)>,
    touches: Vec<Touch<F>>,
    with_itself: SelfContact,
}

impl<'a, F: FrictionLaw> Contact<'a, F> {
    /// Finds what may touch in the coming cycle.
    pub fn new(work: &Work, tool: &'a Tool, friction: &'a F, numerics: Numerics) -> Self {
        let reach = FASTEST * numerics.cycle_travel();
        let mut candidates = Vec::with_capacity(work.nodes().len());
        for [before, node] in work.boundary() {
            let here = work.position(node);
            if tool.gap(here).0 < reach {
                let length = 0.5
                    * (here.distance(work.position(before))
                        + here.distance(work.position(work.after(node))));
                candidates.push((node, length as f32));
            }
        }
        // A sharp edge could otherwise slip between two boundary nodes and travel inside the work.
        let near_edge =
            |&node: &usize| !work.on_boundary(node) && tool.gap(work.position(node)).0 < reach;
        candidates.extend((0..work.nodes().len()).filter(near_edge).map(|node| (node, 0.0)));
        let (reaction, touches) = Default::default();
        let with_itself = SelfContact::new(work, reach);
        Self { tool, friction, numerics, reaction, candidates, touches, with_itself }
    }
}

impl<F: FrictionLaw> Constraint for Contact<'_, F> {
    fn refresh(&mut self, work: &Work, nodes: &Nodes, steps: usize) {
        let reach = FASTEST * self.numerics.step_travel * steps as f64;
        self.touches.clear();
        for &(node, length) in &self.candidates {
            let here = nodes.position_after(work, node, 0);
            let (gap, _) = self.tool.gap(here);
            if gap < reach && nodes.inverse_mass[node][0] > 0.0 {
                let normal = self.tool.gap(nodes.position_after(work, node, steps / 2)).1.as_vec2();
                let velocity = work.nodes()[node].state.mean_velocity;
                let sliding = velocity.reject_from_normalized(normal.extend(0.0));
                let speed = self.numerics.speed(sliding.length().into());
                self.touches.push(Touch {
                    node,
                    below: !self.tool.is_above(here),
                    normal,
                    gap: gap as f32,
                    friction: self.friction.coefficients(speed, nodes.shear_strength[node], length),
                    mass: 1.0 / nodes.inverse_mass[node][0],
                });
            }
        }
        self.with_itself.refresh(work, nodes, steps);
    }

    /// A node that would pass the surface gets the normal Δvn that just stops it there. Friction takes
    /// from its sliding as much as the friction law allows, but never reverses it.
    #[inline(always)]
    fn apply(&mut self, nodes: &mut Nodes) {
        self.with_itself.apply(nodes);
        let deepest = -(RECOVERY_SPEED * self.numerics.step_travel) as f32;
        let (mut forces, mut heat_made) = ([Vec3::ZERO; 2], 0f32);
        for touch in &mut self.touches {
            let [x, y, along_edge, _] = nodes.velocity[touch.node];
            let tangent = touch.normal.perp();
            let (approach, sliding) =
                (touch.normal.dot(Vec2::new(x, y)), tangent.dot(Vec2::new(x, y)));
            let push = (-touch.gap.max(deepest) - approach).max(0.0);
            touch.gap += approach + push;
            if push == 0.0 {
                continue;
            }
            let slip = (sliding * sliding + along_edge * along_edge).sqrt().max(1e-18);
            let inverse_mass = nodes.inverse_mass[touch.node][0];
            let braking = slip.min(F::most_braking(&touch.friction, push, inverse_mass));
            let share = braking / slip;
            let change = touch.normal * push - tangent * (sliding * share);
            nodes.velocity[touch.node] =
                [x + change.x, y + change.y, along_edge - along_edge * share, 0.0];
            let heat = touch.mass * braking * (slip - braking);
            nodes.heat[touch.node] += heat;
            heat_made += heat;
            forces[usize::from(touch.below)] += touch.mass * (-change).extend(along_edge * share);
        }
        self.reaction.friction_work += f64::from(heat_made);
        self.reaction.impulse += (forces[0] + forces[1]).as_dvec3();
        self.reaction.ploughing += forces[1].as_dvec3();
    }
}
