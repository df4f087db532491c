//! Explicit time steps on a fixed mesh, from one remeshing to the next.

mod block;
mod nodes;
#[cfg(test)]
mod tests;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use glam::{DVec2, Vec2, Vec3};
use orthocut_model::Material;

use crate::bundles::Bundles;
use crate::lanes::{LANES, Lanes, NODE_CAPACITY, NodeVectors, PerNode, chunk_of, per_node};
use crate::lanes::{gather, load, load_nodes, scatter, store_nodes};
use crate::laws::{AnyFailureLaw, AnyFlowLaw, with_law};
use crate::numerics::{Numerics, REFRESHES_PER_CYCLE, SPEED_LIMIT};
use crate::state::Workpiece;
use crate::table::ByTemperature;
use block::{Block, Constants};
pub(crate) use nodes::Nodes;

/// The most nodes that the kernel can index, with room for its spare ones.
pub(crate) const MAX_NODES: usize = NODE_CAPACITY - 500;

/// A node is as compressible as if it had at least this area, in units of its size squared. A node of
/// slivers would otherwise reach an enormous pressure and hand it on to its neighbours.
const LEAST_NODE_AREA: f32 = 0.1;

/// No pressure passes this many times the largest shear strength. Plastic flow gives way at under 7, but
/// the pressure of a flattening sliver can run away, and would blow up the mesh around it.
const PRESSURE_LIMIT: f32 = 10.0;

/// The weight of the latest cycle in a node's mean velocity.
const VELOCITY_SMOOTHING: f32 = 0.4;

/// Where residual stress is kept, pressure is smoothed in full only by this much plastic strain in a cycle.
const SMOOTHING_STRAIN: f64 = 0.01;

/// Whatever changes nodes' velocities after the stresses have: contact.
pub(crate) trait Constraint {
    /// Renews the geometry, which then holds for `steps` steps.
    fn refresh(&mut self, mesh: &Workpiece, nodes: &Nodes, steps: usize);
    /// Corrects the velocities of one step.
    fn apply<S: Simd>(&mut self, simd: S, nodes: &mut Nodes);
    /// Adds up what those steps have done.
    fn tally(&mut self, _nodes: &mut Nodes) {}
}

pub(crate) struct Kernel<'a> {
    pub nodes: Nodes,
    /// The plastic work since the start, mJ per mm of edge.
    pub plastic_work: f64,
    /// The work done on the masses since the start, seen from the undisturbed stock, mJ per mm.
    pub kinetic_work: f64,
    /// Whether material that does not flow keeps its pressure. Smoothing would wipe out a residual stress.
    pub keeps_stress: bool,
    /// The velocity of the undisturbed stock, mm per step.
    frame: [f32; 3],
    level: Level,
    flow: AnyFlowLaw,
    pub failure: AnyFailureLaw,
    constants: Constants,
    material: &'a Material,
    numerics: Numerics,
    /// Young's modulus as a share of its largest value, and that share at each node.
    stiffness: ByTemperature,
    node_stiffness: Box<PerNode<f32>>,
    /// How much heavier a boundary node must be.
    boundary_mass: f32,
    blocks: Vec<Block>,
    /// Of the mesh of the latest cycle.
    pub bundles: Bundles,
    /// A value for each row on its way between nodes and blocks.
    exchange: Vec<Lanes>,
    prescribed: Vec<usize>,
    boundary: Vec<usize>,
    /// At the start of the cycle: x, y, temperature, and the least area that the node counts with.
    start: Box<NodeVectors>,
    fields: Box<NodeVectors>,
    sums: Box<NodeVectors>,
}

impl<'a> Kernel<'a> {
    pub fn new(material: &'a Material, numerics: &Numerics, frame: [f32; 3]) -> Self {
        // A step is stable for ω ≤ 2, and ω² ≤ Σ area |∇N|² (3 K + 4 G) / m on any mesh. Only the
        // boundary needs that bound: inside, the mesh is Delaunay and nodal pressure averages out the
        // stiffest modes. Cuts turn unstable at about 0.85 of the stiffness used here.
        let (bulk, shear) = (material.bulk_modulus(), material.shear_modulus());
        let stiffness = 0.5 * bulk + 1.8 * shear;
        Self {
            nodes: Nodes::new(),
            level: Level::new(),
            flow: AnyFlowLaw::new(material),
            failure: AnyFailureLaw::new(material),
            constants: Constants {
                hardening_limit: material.hardening_limit.unwrap_or(f64::INFINITY) as f32,
                ageing: material.ageing.map_or([0.0, 0.0, 1.0], |hump| {
                    [hump.rise, hump.temperature, hump.width].map(|value| value as f32)
                }),
                widest_band: numerics.widest_band as f32,
                interval: (numerics.time_step * numerics.steps_per_refresh as f64) as f32,
                stable_mass: 0.25 * (1.0 + 2.0 * nodes::DAMPING) * stiffness as f32,
                least_area: (2e-3 * numerics.finest.powi(2)) as f32,
            },
            material,
            numerics: *numerics,
            stiffness: ByTemperature::new(material, |at| {
                material.young.at(at) / material.young.most()
            }),
            node_stiffness: per_node(),
            plastic_work: 0.0,
            kinetic_work: 0.0,
            keeps_stress: false,
            frame,
            boundary_mass: (3.0 * (bulk + 4.0 / 3.0 * shear) / stiffness) as f32,
            blocks: Vec::new(),
            bundles: Bundles::default(),
            exchange: Vec::new(),
            prescribed: Vec::new(),
            boundary: Vec::new(),
            start: per_node(),
            fields: per_node(),
            sums: per_node(),
        }
    }

    /// Steps the work through one cycle. Nodes for which `prescribe` gives a velocity keep it.
    /// The heat made is left in `self.nodes`.
    pub fn cycle(
        &mut self,
        mesh: &mut Workpiece,
        prescribe: impl Fn(DVec2) -> Option<[f32; 3]>,
        contact: &mut impl Constraint,
    ) {
        let full_rate = (SMOOTHING_STRAIN / self.numerics.cycle_duration()) as f32;
        smooth_pressure(mesh, self.keeps_stress.then_some(full_rate));
        self.load(mesh, prescribe);
        dispatch!(self.level, simd => self.integrate(simd, mesh, contact));
        self.store(mesh);
    }

    /// Adds the pressure 3 K α ΔT of thermal expansion, for the change from the temperatures `before`.
    pub fn expand(&self, mesh: &mut Workpiece, before: &[f32], expansion: f64) {
        let per_kelvin = (3.0 * self.material.bulk_modulus() * expansion) as f32;
        for (node, before) in mesh.nodes_mut().iter_mut().zip(before) {
            let now = node.state.temperature;
            node.state.pressure += per_kelvin * self.stiffness.at(now) * (now - before);
        }
    }

    #[inline(always)]
    fn integrate<S: Simd>(&mut self, simd: S, mesh: &Workpiece, contact: &mut impl Constraint) {
        for refresh in 0..=REFRESHES_PER_CYCLE {
            self.refresh(simd, refresh > 0);
            if refresh == REFRESHES_PER_CYCLE {
                break;
            }
            contact.refresh(mesh, &self.nodes, self.numerics.steps_per_refresh);
            let before = self.nodes.kinetic_energy(simd, self.frame);
            for step in 0..self.numerics.steps_per_refresh {
                self.step(simd, contact, refresh + step > 0);
            }
            contact.tally(&mut self.nodes);
            self.kinetic_work += self.nodes.kinetic_energy(simd, self.frame) - before;
        }
    }

    /// One central-difference step of m v̇ = f, with the velocities half a step ahead of the stresses.
    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S, contact: &mut impl Constraint, is_later: bool) {
        let Self { nodes, blocks, bundles, exchange, .. } = self;
        let (rows, zero) = (&bundles.rows[..], f32x16::splat(simd, 0.0));
        bundles.copy_to_rows(&nodes.pressure, exchange);
        let (force, blocks, exchange) = (&mut *nodes.force, &mut blocks[..], &mut exchange[..]);
        bundles.sweep(
            simd,
            #[inline(always)]
            |row| [load(simd, &exchange[row])],
            #[inline(always)]
            |block, pressures| blocks[block].internal_forces(simd, pressures),
            #[inline(always)]
            |row, [x, y, z]| scatter(simd, force, &rows[row], [x, y, z, zero]),
        );
        nodes.update_velocity(is_later);
        contact.apply(simd, nodes);
        nodes.update_displacement();
        let velocity = &*nodes.velocity;
        bundles.sweep(
            simd,
            #[inline(always)]
            |row| gather(simd, velocity, &rows[row]),
            #[inline(always)]
            |block, velocities| [[blocks[block].update_stress(simd, velocities)]; 3],
            #[inline(always)]
            |row, [area_change]| area_change.store_array(&mut exchange[row]),
        );
        bundles.add_to_nodes(exchange, &mut nodes.area_change);
        nodes.update_pressure();
    }

    #[inline(always)]
    fn refresh<S: Simd>(&mut self, simd: S, flowed: bool) {
        self.look_ahead(simd);
        let (constants, fields, sums) = (&self.constants, &*self.fields, &mut *self.sums);
        let (rows, blocks) = (&self.bundles.rows[..], &mut self.blocks[..]);
        sums[..LANES * self.nodes.chunks].fill([0.0; 4]);
        with_law!(flow = &self.flow, flow => with_law!(failure = &self.failure, failure => {
            self.bundles.sweep(
                simd,
                #[inline(always)]
                |row| gather(simd, fields, &rows[row]),
                #[inline(always)]
                |block, at| blocks[block].refresh(simd, (flow, failure), constants, flowed, at),
                #[inline(always)]
                |row, gains| scatter(simd, sums, &rows[row], gains),
            )
        }));
        for &index in &self.boundary {
            self.sums[index][1] *= self.boundary_mass;
        }
        self.update_nodes(simd);
        for &index in &self.prescribed {
            self.nodes.inverse_mass[index] = [0.0; 4];
        }
    }

    /// Slows the nodes that are too fast, and sets `fields` for the middle of the coming steps.
    #[inline(always)]
    fn look_ahead<S: Simd>(&mut self, simd: S) {
        let (nodes, steps) = (&mut self.nodes, (self.numerics.steps_per_refresh / 2) as f32);
        let fastest = f32x16::splat(simd, (SPEED_LIMIT * self.numerics.step_travel) as f32);
        for chunk in 0..nodes.chunks {
            let [u, v, w, unused] = load_nodes(simd, &nodes.velocity, chunk);
            let share = fastest / (u * u + v * v).sqrt().max(fastest);
            let (u, v) = (u * share, v * share);
            store_nodes(&mut nodes.velocity, chunk, [u, v, w, unused]);
            let [x, y, temperature, _] = load_nodes(simd, &self.start, chunk);
            let [dx, dy, ..] = load_nodes(simd, &nodes.displacement, chunk);
            let (x, y) = (x + (dx + u * steps), y + (dy + v * steps));
            let pressure = load(simd, chunk_of(&mut nodes.pressure, chunk));
            store_nodes(&mut self.fields, chunk, [x, y, pressure, temperature]);
        }
    }

    /// Gives the nodes their masses, stiffnesses, strengths and heat, from `sums`.
    #[inline(always)]
    fn update_nodes<S: Simd>(&mut self, simd: S) {
        // The true density as a mass per area, MPa/mm². Mass is scaled up, never down.
        let true_mass = (self.material.density * 1e-12 / self.numerics.time_step.powi(2)) as f32;
        let bulk_modulus = self.material.bulk_modulus() as f32;
        let (nodes, mut plastic_work) = (&mut self.nodes, f32x16::splat(simd, 0.0));
        let mut strongest = f32x16::splat(simd, 0.0);
        for chunk in 0..nodes.chunks {
            let [area, mass, flow_work, strength] = load_nodes(simd, &self.sums, chunk);
            let mass = mass.max(area * true_mass);
            mass.store_array(chunk_of(&mut nodes.mass, chunk));
            store_nodes(&mut nodes.inverse_mass, chunk, [mass.max(1e-30).recip(); 4]);
            let modulus = load(simd, chunk_of(&mut self.node_stiffness, chunk)) * bulk_modulus;
            let stiffness = modulus / (area.max(load_nodes(simd, &self.start, chunk)[3]) * 3.0);
            stiffness.store_array(chunk_of(&mut nodes.stiffness, chunk));
            let shear_strength = strength / (area * 3f32.sqrt()).max(1e-30);
            strongest = strongest.max(shear_strength);
            shear_strength.store_array(chunk_of(&mut nodes.shear_strength, chunk));
            let heat = chunk_of(&mut nodes.heat, chunk);
            (load(simd, heat) + flow_work * self.material.heat_fraction as f32).store_array(heat);
            plastic_work += flow_work;
        }
        nodes.limit_pressure(PRESSURE_LIMIT * strongest.reduce_max());
        self.plastic_work += f64::from(plastic_work.to_array().iter().sum::<f32>());
    }

    fn load(&mut self, mesh: &Workpiece, prescribe: impl Fn(DVec2) -> Option<[f32; 3]>) {
        let (nodes, count) = (&mut self.nodes, mesh.nodes().len());
        nodes.chunks = count.div_ceil(LANES);
        self.prescribed.clear();
        self.boundary = mesh.boundary().map(|[node, _]| node).collect();
        for (index, node) in mesh.nodes().iter().enumerate() {
            let prescribed = prescribe(node.position).inspect(|_| self.prescribed.push(index));
            let [x, y, z] = prescribed.unwrap_or(node.state.velocity);
            nodes.velocity[index] = [x, y, z, 0.0];
            nodes.pressure[index] = node.state.pressure;
            let (Vec2 { x, y }, size) = (node.position.as_vec2(), node.size as f32);
            self.start[index] = [x, y, node.state.temperature, LEAST_NODE_AREA * size * size];
            self.node_stiffness[index] = self.stiffness.at(node.state.temperature);
        }
        let end = LANES * nodes.chunks;
        nodes.velocity[count..end].fill([0.0; 4]);
        nodes.displacement[..end].fill([0.0; 4]);
        nodes.heat[..end].fill(0.0);
        self.bundles = Bundles::new(mesh);
        self.exchange.resize(self.bundles.rows.len(), [0.0; LANES]);
        self.blocks.resize_with(self.bundles.blocks.len(), Block::default);
        let third = self.material.shear_modulus() as f32 / 3.0;
        for (block, triangles) in self.blocks.iter_mut().zip(&self.bundles.blocks) {
            block.load(triangles, mesh, &self.node_stiffness[..], third);
        }
    }

    fn store(&mut self, mesh: &mut Workpiece) {
        let per_step = 1.0 / self.numerics.steps_per_cycle() as f32;
        for (index, node) in mesh.nodes_mut().iter_mut().enumerate() {
            let ([dx, dy, dz, _], [x, y, z, _]) =
                (self.nodes.displacement[index], self.nodes.velocity[index]);
            node.position += DVec2::new(dx.into(), dy.into());
            node.state.velocity = [x, y, z];
            node.state.mean_velocity =
                node.state.mean_velocity.lerp(Vec3::new(dx, dy, dz) * per_step, VELOCITY_SMOOTHING);
            node.state.pressure = self.nodes.pressure[index];
        }
        for (block, triangles) in self.blocks.iter_mut().zip(&self.bundles.blocks) {
            block.store(triangles, mesh.cells_mut());
        }
    }
}

/// Moves each node's pressure halfway to the mean of its triangles. Equal-order elements have
/// checkerboard pressures that no motion corrects, and remeshing would let them pile up.
/// A triangle whose plastic strain rate is below `full_rate` counts only in proportion.
fn smooth_pressure(mesh: &mut Workpiece, full_rate: Option<f32>) {
    let mut sums = vec![[0f32; 2]; mesh.nodes().len()];
    for (triangle, corners) in mesh.triangles().iter().enumerate() {
        let share = full_rate.map(|full| (mesh.cells()[triangle].strain_rate / full).min(1.0));
        let area = mesh.area(triangle).max(1e-20) as f32;
        let pressure =
            corners.iter().map(|&node| mesh.nodes()[node].state.pressure).sum::<f32>() / 3.0;
        for &node in corners {
            let own = || mesh.nodes()[node].state.pressure;
            let pressure = share.map_or(pressure, |share| own() + share * (pressure - own()));
            sums[node] = [sums[node][0] + area * pressure, sums[node][1] + area];
        }
    }
    for (node, [weighted, area]) in mesh.nodes_mut().iter_mut().zip(sums) {
        node.state.pressure += 0.5 * (weighted / area - node.state.pressure);
    }
}
