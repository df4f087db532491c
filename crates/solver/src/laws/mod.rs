//! The laws of the material.

pub(crate) mod johnson_cook;
