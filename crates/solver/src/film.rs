//! Pictures of the cut.

use orthocut_model::{ChipFields, ChipPicture, Frame};

use crate::body::Body;
use crate::state::CellState;

/// When a film has more frames than this, every other one goes. So a long cut needs no more memory.
const MOST_FRAMES: usize = 64;

/// Evenly spaced frames, or other records, of a cut whose length is not known beforehand.
pub(crate) struct Film<T> {
    pub frames: Vec<T>,
    offers: usize,
    halvings: u32,
}

impl<T> Film<T> {
    pub fn new() -> Self {
        Self { frames: Vec::new(), offers: 0, halvings: 0 }
    }

    /// The frame that was taken nearest to a share of the way from the first offer to the last.
    pub fn at(&self, share: f64) -> Option<&T> {
        let offer = share * self.offers.saturating_sub(1) as f64;
        let nearest = (offer / f64::from(1 << self.halvings)).round() as usize;
        self.frames.get(nearest.min(self.frames.len().saturating_sub(2)))
    }

    /// Takes the frame if it is due.
    pub fn offer(&mut self, frame: impl FnOnce() -> T) {
        if self.offers.is_multiple_of(1 << self.halvings) {
            self.frames.push(frame());
        }
        self.offers += 1;
        if self.frames.len() > MOST_FRAMES {
            self.frames = std::mem::take(&mut self.frames).into_iter().step_by(2).collect();
            self.halvings += 1;
        }
    }
}

pub(crate) fn frame(body @ Body { mesh, numerics, .. }: &Body) -> Frame {
    let nodes = || mesh.nodes().iter().map(|node| node.state);
    let ChipFields { temperature, stress, strain_rate } = fields(body);
    let speed = numerics.speed(1.0) as f32;
    Frame {
        time: body.steps() as f64 * numerics.time_step,
        picture: strain_picture(body),
        temperature,
        pressure: nodes().map(|node| node.pressure).collect(),
        velocity: nodes().map(|node| (node.mean_velocity * speed).to_array()).collect(),
        stress,
        strain_rate,
        damage: mesh.cells().iter().map(|cell| cell.damage).collect(),
    }
}

pub(crate) fn picture(body: &Body) -> ChipPicture {
    ChipPicture { fields: Some(fields(body)), ..strain_picture(body) }
}

fn fields(Body { mesh, .. }: &Body) -> ChipFields {
    ChipFields {
        temperature: mesh.nodes().iter().map(|node| node.state.temperature).collect(),
        stress: mesh.cells().iter().map(CellState::mises).collect(),
        strain_rate: mesh.cells().iter().map(|cell| cell.strain_rate).collect(),
    }
}

fn strain_picture(Body { mesh, tool, cut, .. }: &Body) -> ChipPicture {
    let reach = mesh.nodes().iter().map(|node| node.position.length()).fold(0.0, f64::max);
    ChipPicture {
        uncut_thickness: cut.thickness() as f32,
        nodes: mesh.nodes().iter().map(|node| node.position.as_vec2().to_array()).collect(),
        triangles: mesh.triangles().iter().map(|corners| corners.map(|node| node as u32)).collect(),
        strain: mesh.cells().iter().map(|cell| cell.strain).collect(),
        tool: tool.outline(2.0 * reach).iter().map(|point| point.as_vec2().to_array()).collect(),
        fields: None,
        tool_field: None,
    }
}
