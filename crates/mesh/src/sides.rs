//! The three sides of a triangle at once, in single precision, for the passes that look at every triangle.

use glam::{Vec3, Vec3A, Vec3Swizzles};

use crate::mesh::{Blend, Mesh};

/// Lane k holds the side from corner k to the next corner.
pub(crate) struct Sides {
    pub x: Vec3A,
    pub y: Vec3A,
    /// The size at corner k.
    pub sizes: Vec3A,
}

impl Sides {
    /// `points` are as [`Mesh::points`].
    #[inline]
    pub fn of(points: &[Vec3], [a, b, c]: [usize; 3]) -> Self {
        let (a, b, c) = (points[a], points[b], points[c]);
        let (x, y) = (Vec3A::new(a.x, b.x, c.x), Vec3A::new(a.y, b.y, c.y));
        Self { x: x.yzx() - x, y: y.yzx() - y, sizes: Vec3A::new(a.z, b.z, c.z) }
    }

    #[inline]
    pub fn squared_lengths(&self) -> Vec3A {
        self.x * self.x + self.y * self.y
    }

    /// The dot product of the two other sides. Over minus twice the area, it is the cotangent opposite a side.
    #[inline]
    pub fn opposite_products(&self) -> Vec3A {
        self.x.yzx() * self.x.zxy() + self.y.yzx() * self.y.zxy()
    }

    #[inline]
    pub fn twice_area(&self) -> f32 {
        self.x.x * self.y.y - self.y.x * self.x.y
    }
}

impl<N: Blend, C: Blend> Mesh<N, C> {
    /// Each node's x, y and size.
    pub(crate) fn points(&self) -> Vec<Vec3> {
        self.nodes.iter().map(|node| node.position.extend(node.size).as_vec3()).collect()
    }
}
