//! The vertices, rays and lines of a polyhedron, for printing and drawing.
//!
//! A box in `n` variables has `2^n` vertices, so project first.

use std::cmp::Ordering;

use super::Polyhedron;
use super::cone::Cone;
use crate::number::{Int, Rational};

/// The closure of a polyhedron is the hull of the vertices, plus the cone of the rays, plus the span of the lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Generators {
    /// Never empty. In two dimensions they go anticlockwise from the least; otherwise they ascend.
    pub vertices: Vec<Vec<Rational>>,
    pub rays: Vec<Vec<Rational>>,
    pub lines: Vec<Vec<Rational>>,
}

/// Which of two other vertices of a polygon comes first, going anticlockwise from `origin`.
fn turn(origin: &[Rational], a: &[Rational], b: &[Rational]) -> Ordering {
    ((&a[1] - &origin[1]) * (&b[0] - &origin[0])).cmp(&((&a[0] - &origin[0]) * (&b[1] - &origin[1])))
}

impl Polyhedron {
    /// The generators of the closure, none of them redundant. Exact.
    pub fn generators(&self) -> Generators {
        let cone = Cone::over(self);
        let coordinates = |cells: &Vec<Int>| -> Vec<Rational> {
            let divisor = if cells[0].is_zero() { &Int::ONE } else { &cells[0] };
            cells[1..].iter().map(|cell| Rational::new(cell.clone(), divisor.clone())).collect()
        };
        let sorted = |is_vertex: bool| {
            let chosen = cone.rays().filter(|cells| cells[0].is_zero() != is_vertex);
            itertools::sorted(chosen.map(coordinates)).collect::<Vec<_>>()
        };
        let mut vertices = sorted(true);
        if let (2, [least, others @ ..]) = (self.dimension(), &mut vertices[..]) {
            others.sort_by(|a, b| turn(least, a, b));
        }
        Generators { vertices, rays: sorted(false), lines: cone.lines().map(coordinates).collect() }
    }
}
