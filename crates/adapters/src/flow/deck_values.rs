//! The steady flow model as a template gets it: `sections`, and `model` for what they share.

use glam::DVec2;
use minijinja::value::Serde;
use minijinja::{Value, context};
use orthocut_model::{Cut, Edge, JohnsonCook, Resolution};

use super::estimate::Estimate;
use super::forces::{SectionScale, Sections};
use super::grid::{Grid, Part, Shape};
use super::profile::Profile;
use super::{Section, sections};
use crate::Case;
use crate::external::{Frame, Model};
use crate::slab::mm_per_second;
use crate::template::Rows;

/// The scaled density times the speed squared is this share of the flow stress. It adds about 2 % to Fc.
const INERTIA: f64 = 0.025;
/// Contact starts this share of an element from the tool's surface, which lies as far inside the real one.
const GAP: f64 = 0.1;
/// The smallest element at the edge, and so the smallest edge radius, as a share of the usual element.
const FINEST: f64 = 0.35;
/// The chip starts at this share of its estimated thickness, since a chip that thins overhangs its root.
const FIRST_CHIP: f64 = 0.85;
/// The mesh follows the back of a chip that does not harden this many chip thicknesses upwards.
const FOLLOWED_BACK: f64 = 0.12;
/// The numbers of a section's nodes, elements and groups start at a multiple of this.
const NUMBERS: usize = 100_000;
const SAMPLES: u32 = 200;

pub(crate) fn model(case: &Case, cut: &Cut) -> Model {
    let cut = &Cut { material: cut.material.with_bounded_hardening(), ..cut.clone() };
    let plans: Vec<Plan> = (sections(cut).into_iter())
        .map(|section| Plan::new(cut, section, case.resolution))
        .collect();
    let (material, speed, size) =
        (&cut.material, mm_per_second(cut.process.speed()), plans[0].size);
    // Each section is enlarged until all have the same elements, and so the same time step.
    let enlargements: Vec<f64> = plans.iter().map(|plan| size / plan.size).collect();
    let travels = plans.iter().zip(&enlargements).map(|(plan, times)| plan.travel() * times);
    let duration = case.length.unwrap_or(travels.fold(0.0, f64::max)) / speed;
    let wanted = case.mass_scale * INERTIA * material.flow_stress(1.0, 0.0, cut.temperature);
    let density = (wanted / (speed * speed)).max(material.density * 1e-12);
    let stiffness = material.bulk_modulus() + 4.0 / 3.0 * material.shear_modulus();

    let (mut values, mut scales, mut left) = (Vec::new(), Vec::new(), 0.0);
    for (index, (plan, &times)) in plans.iter().zip(&enlargements).enumerate() {
        let placed = Placed::new(plan, NUMBERS * (index + 1), times, &mut left);
        values.push(placed.values(speed));
        scales.push(SectionScale {
            uncut: plan.section.uncut,
            inclination: plan.section.inclination,
            width: placed.thickness() * times,
            yield_force: material.flow_stress(0.0, 0.0, cut.temperature) * plan.scale,
        });
    }
    let law = material.johnson_cook.map(|law| from_start(law, material.melting, cut.temperature));
    let limit = law.zip(material.hardening_limit).map(|(law, at)| law.a + law.b * at.powf(law.n));
    let model = context! {
        law => Serde(law),
        stress_limit => limit,
        density,
        duration,
        samples => SAMPLES,
        element_size => size,
        gap => GAP * size,
        step => size * (density / stiffness).sqrt(),
    };
    Model {
        values: context! { model, sections => values },
        frame: Frame::Sections(Sections { process: cut.process, scales }),
        files: Vec::new(),
        source: None,
    }
}

/// The law with the work's temperature as its reference, since the solver starts the work at the reference.
/// The two laws agree there, halfway to melting, and at melting.
fn from_start(law: JohnsonCook, melting: f64, start: f64) -> JohnsonCook {
    let strength = |temperature: f64| {
        let homologous =
            (temperature - law.reference_temperature) / (melting - law.reference_temperature);
        1.0 - homologous.max(0.0).powf(law.m)
    };
    let (first, halfway) = (strength(start), strength(0.5 * (start + melting)));
    let m = -(1.0 - halfway / first).max(1e-9).log2();
    JohnsonCook { a: law.a * first, b: law.b * first, m, reference_temperature: start, ..law }
}

/// A section at its true size.
struct Plan {
    section: Section,
    estimate: Estimate,
    /// The larger of the uncut thickness and the edge radius, mm.
    scale: f64,
    /// Of the elements in the shear zone, mm.
    size: f64,
    layers: usize,
}

impl Plan {
    fn new(cut: &Cut, section: Section, resolution: Resolution) -> Self {
        let (uncut, radius) = (section.uncut, section.edge.radius);
        let rows: f64 = match resolution {
            Resolution::Coarse => 4.0,
            Resolution::Normal => 6.0,
            Resolution::Fine => 9.0,
        };
        let (estimate, scale) = (Estimate::new(cut, &section), uncut.max(radius));
        // A thick chip has a wide shear zone, and a thin one is as large as the edge makes it.
        let size = (uncut * scale).sqrt() / rows * (estimate.ratio / 1.5).powf(0.4);
        let layers = (1.5 * rows * (uncut / scale).sqrt()).round().max(0.75 * rows) as usize + 1;
        Self { section, estimate, scale, size, layers }
    }

    /// Far enough for the first chip to leave the mesh, and for the next to be steady, mm.
    fn travel(&self) -> f64 {
        let flushing = (1.0 + 3.2 * self.estimate.ratio.powi(2)) * self.section.uncut;
        (4.0 * self.scale + flushing) / self.section.inclination.to_radians().cos()
    }
}

/// A section's mesh in the deck. Each point of the section is a pair of nodes along the edge.
struct Placed<'a> {
    plan: &'a Plan,
    grid: Grid,
    tool: Vec<DVec2>,
    first_number: usize,
    enlargement: f64,
    /// Along x, from the section's own coordinates.
    shift: f64,
}

impl<'a> Placed<'a> {
    /// It starts at `left` along x, which then moves past it.
    fn new(plan: &'a Plan, first_number: usize, enlargement: f64, left: &mut f64) -> Self {
        let Plan { section, estimate, scale, size, layers } = plan;
        let radius = section.edge.radius.max(FINEST * size);
        let profile = Profile::new(&Edge { radius, ..section.edge });
        let chip = FIRST_CHIP * estimate.ratio * section.uncut;
        let length = (1.4 + 0.6 * estimate.friction.min(1.0)) * chip + 0.5 * section.edge.radius;
        let reach = 2.0 * length.max(*scale);
        let grid = Grid::new(&Shape {
            tool: &profile.contour(reach),
            uncut: section.uncut,
            scale: *scale,
            chip,
            length,
            followed: section.uncut + FOLLOWED_BACK * estimate.hardening.powf(1.7) * chip,
            size: *size,
            finest: (0.5 * radius).clamp(FINEST * size, *size),
            layers: *layers,
        });
        let tool = profile.inner_surface(GAP * size, reach);
        let along = || grid.points.iter().chain(&tool).map(|point| point.x * enlargement);
        let shift = *left - along().fold(f64::INFINITY, f64::min);
        *left = shift + along().fold(0.0, f64::max);
        Self { plan, grid, tool, first_number, enlargement, shift }
    }

    /// Along the edge, in the deck. The solver finds a surface's upstream side from the flow across each
    /// face, so an oblique flow must take longer to cross the section than to pass an element.
    fn thickness(&self) -> f64 {
        let sideways = self.plan.section.inclination.to_radians().tan().abs();
        self.plan.size * self.enlargement * (0.3 / sideways).min(1.5)
    }

    /// The node of a point at the lower z. That at the higher z has the next number.
    fn node(&self, point: usize) -> usize {
        self.first_number + 2 * point + 1
    }

    fn nodes<'b>(&self, points: impl IntoIterator<Item = &'b usize>) -> Value {
        Rows::whole(points.into_iter().map(|&point| [self.node(point), self.node(point) + 1]))
    }

    /// A number and four nodes for each piece of a line.
    fn faces(&self, line: &[usize]) -> Value {
        Rows::whole(line.windows(2).map(|pair| {
            let [first, second] = [pair[0], pair[1]].map(|point| self.node(point));
            [first, first, first + 1, second + 1, second]
        }))
    }

    fn values(&self, speed: f64) -> Value {
        let (grid, Plan { section, estimate, .. }) = (&self.grid, self.plan);
        let (count, thickness) = (grid.points.len(), self.thickness());
        let tool: Vec<usize> = (count..count + self.tool.len()).collect();
        let driver = self.node(count + self.tool.len());
        let place = |at: DVec2, z: f64| {
            vec![at.x * self.enlargement + self.shift, at.y * self.enlargement, z * thickness]
        };
        let nodes = grid.points.iter().chain(&self.tool).enumerate().flat_map(|(point, &at)| {
            let sides = if point < count { [0.0, 1.0] } else { [-1.0, 2.0] };
            [0, 1].map(|side| (vec![self.node(point) + side], place(at, sides[side])))
        });
        let bricks = [Part::Closed, Part::Open, Part::Inlet].map(|part| {
            let quads = (self.first_number + 1..).zip(&grid.quads).filter(|quad| quad.1.1 == part);
            Rows::whole(quads.map(|(number, (corners, _))| {
                let nodes = (0..8).map(|corner| self.node(corners[corner % 4]) + corner / 4);
                [number].into_iter().chain(nodes).collect::<Vec<usize>>()
            }))
        });
        let spine = |&(point, along): &(usize, DVec2)| {
            (vec![self.node(point)], along.perp().to_array().to_vec())
        };
        // Left to itself, the far side of an oblique flow would part from the near one.
        let twins = grid
            .spines
            .iter()
            .map(|spine| self.node(spine.0))
            .map(|near| ([near; 2], vec![near + 1]));
        let links = grid.links.iter().flat_map(|(ends, between)| {
            [0, 1].map(|side| {
                let node = |&point: &usize| self.node(point) + side;
                (ends.each_ref().map(node), between.iter().map(node).collect::<Vec<usize>>())
            })
        });
        let all_but = |left_out: Vec<usize>| -> Vec<usize> {
            (0..count).filter(|point| !left_out.contains(point)).collect()
        };
        let (touching, chip_end) = grid.tool_side.split_at(grid.tool_side.len() - 1);

        let (sin, cos) = section.inclination.to_radians().sin_cos();
        let up_rake = DVec2::from_angle(section.edge.rake.to_radians()).perp() * cos;
        context! {
            number => self.first_number,
            enlargement => self.enlargement,
            thickness,
            friction => estimate.friction,
            work_per_kelvin => estimate.work_per_kelvin,
            velocity => Serde([-speed * cos, 0.0, -speed * sin + 0.0]),
            chip_velocity => Serde((up_rake.extend(-sin) * speed / estimate.ratio).to_array()),
            nodes => Rows::value(nodes.chain([(vec![driver], place(self.tool[0], 0.5))])),
            driver,
            bricks => Vec::from(bricks),
            tool_nodes => self.nodes(&tool),
            tool_faces => self.faces(&tool),
            sides => vec![self.faces(&grid.tool_side), self.faces(&grid.free_side)],
            touching => vec![self.nodes(touching), self.nodes(chip_end)],
            driven => self.nodes(&grid.driven),
            pairs => self.nodes(&all_but(grid.driven.clone())),
            chip => self.nodes(&grid.chip),
            work => self.nodes(&all_but(grid.chip.clone())),
            fixed => self.nodes(&all_but(grid.spines.iter().map(|spine| spine.0).collect())),
            spines => Rows::value(grid.spines.iter().map(spine)),
            links => Serde(twins.chain(links).collect::<Vec<([usize; 2], Vec<usize>)>>()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_preheated_work_keeps_its_strength_at_every_temperature() {
        let law = JohnsonCook {
            a: 997.9,
            b: 653.1,
            n: 0.45,
            c: 0.0198,
            m: 0.7,
            reference_rate: 1.0,
            reference_temperature: 20.0,
        };
        let strength = |law: JohnsonCook, temperature: f64| {
            let share =
                (temperature - law.reference_temperature) / (1600.0 - law.reference_temperature);
            (law.a + law.b) * (1.0 - share.powf(law.m))
        };
        for start in [20.0, 400.0] {
            let moved = from_start(law, 1600.0, start);
            for temperature in [400.0, 600.0, 900.0, 1300.0] {
                let ratio = strength(moved, temperature) / strength(law, temperature);
                assert!((ratio - 1.0).abs() < 0.02, "{start} {temperature}: {ratio}");
            }
        }
    }
}
