//! The vertices, rays and lines of a polyhedron, for printing and drawing.
//!
//! The double description method (Motzkin) on the cone of the points `(1, x)`: start from the whole space and
//! cut by one constraint at a time, joining each pair of adjacent rays that it separates. A box in `n`
//! variables has `2^n` vertices, so project first.

use std::cmp::Ordering;

use super::{Form, Polyhedron, Relation};
use crate::budget;
use crate::number::{Int, Rational, Row};

/// The closure of a polyhedron is the hull of the vertices, plus the cone of the rays, plus the span of the lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Generators {
    /// Never empty. In two dimensions they go anticlockwise from the least; otherwise they ascend.
    pub vertices: Vec<Vec<Rational>>,
    pub rays: Vec<Vec<Rational>>,
    pub lines: Vec<Vec<Rational>>,
}

struct Ray {
    cells: Vec<Int>,
    /// A bit for each constraint so far on whose boundary the ray lies.
    tight: Vec<u64>,
}

struct Cone {
    lines: Vec<Vec<Int>>,
    rays: Vec<Ray>,
    /// The bits of all constraints so far.
    seen: Vec<u64>,
}

fn dot(row: Row<'_>, cells: &[Int]) -> Int {
    row.nonzero(0).fold(Int::ZERO, |sum, column| sum + row.get(column) * &cells[column])
}

/// The combination at which a row vanishes, given its values at both. `a` has a positive weight if `at_b > 0`.
fn cancel(a: &[Int], at_a: &Int, b: &[Int], at_b: &Int) -> Vec<Int> {
    budget::spend(4 * a.len());
    let cells: Vec<Int> = a.iter().zip(b).map(|(a, b)| a * at_b - b * at_a).collect();
    let common = cells.iter().fold(Int::ZERO, |common, cell| common.gcd(cell));
    cells.iter().map(|cell| cell / &common).collect()
}

impl Cone {
    fn cut(&mut self, index: usize, row: Row<'_>, equality: bool) {
        let (word, bit) = (index / 64, 1 << (index % 64));
        if let Some(at) = self.lines.iter().position(|line| !dot(row, line).is_zero()) {
            // Sliding along this line puts everything else on the boundary.
            let mut pivot = self.lines.remove(at);
            if dot(row, &pivot).signum() < 0 {
                pivot = pivot.iter().map(|cell| -cell).collect();
            }
            let slope = dot(row, &pivot);
            for cells in self.lines.iter_mut().chain(self.rays.iter_mut().map(|ray| &mut ray.cells)) {
                *cells = cancel(cells, &dot(row, cells), &pivot, &slope);
            }
            self.rays.iter_mut().for_each(|ray| ray.tight[word] |= bit);
            self.rays.extend((!equality).then(|| Ray { cells: pivot, tight: self.seen.clone() }));
        } else {
            let values: Vec<Int> = self.rays.iter().map(|ray| dot(row, &ray.cells)).collect();
            let with_sign = |sign| values.iter().enumerate().filter(move |(_, value)| value.signum() == sign);
            let mut rays = Vec::new();
            for ((outside, below), (inside, above)) in itertools::iproduct!(with_sign(-1), with_sign(1)) {
                let (a, b) = (&self.rays[outside], &self.rays[inside]);
                let mut tight: Vec<u64> = a.tight.iter().zip(&b.tight).map(|(a, b)| a & b).collect();
                if self.is_edge(&tight) {
                    tight[word] |= bit;
                    rays.push(Ray { cells: cancel(&a.cells, below, &b.cells, above), tight });
                }
            }
            for (mut ray, value) in self.rays.drain(..).zip(values) {
                ray.tight[word] |= if value.is_zero() { bit } else { 0 };
                rays.extend((value.is_zero() || value.signum() > 0 && !equality).then_some(ray));
            }
            self.rays = rays;
        }
        self.seen[word] |= bit;
    }

    /// Whether only two rays lie on all these boundaries.
    fn is_edge(&self, tight: &[u64]) -> bool {
        budget::spend(1 + self.rays.len() / 4);
        let lies_on_all = |ray: &&Ray| ray.tight.iter().zip(tight).all(|(own, wanted)| wanted & !own == 0);
        self.rays.iter().filter(lies_on_all).nth(2).is_none()
    }
}

/// Which of two other vertices of a polygon comes first, going anticlockwise from `origin`.
fn turn(origin: &[Rational], a: &[Rational], b: &[Rational]) -> Ordering {
    ((&a[1] - &origin[1]) * (&b[0] - &origin[0])).cmp(&((&a[0] - &origin[0]) * (&b[1] - &origin[1])))
}

impl Polyhedron {
    /// The generators of the closure, none of them redundant. Exact.
    pub fn generators(&self) -> Generators {
        let width = self.dimension() + 1;
        let axis = |axis: usize| (0..width).map(|column| Int::from(i32::from(column == axis))).collect();
        let mut cone = Cone { lines: (0..width).map(axis).collect(), rays: vec![], seen: vec![0; self.len() / 64 + 1] };
        cone.cut(self.len(), Form::new([], Rational::ONE).row(), false);
        for (index, (row, relation)) in self.iter().enumerate() {
            cone.cut(index, row, relation == Relation::Eq);
        }
        let coordinates = |cells: &Vec<Int>| -> Vec<Rational> {
            let divisor = if cells[0].is_zero() { &Int::ONE } else { &cells[0] };
            cells[1..].iter().map(|cell| Rational::new(cell.clone(), divisor.clone())).collect()
        };
        let sorted = |is_vertex: bool| {
            let chosen = cone.rays.iter().map(|ray| &ray.cells).filter(|cells| cells[0].is_zero() != is_vertex);
            itertools::sorted(chosen.map(coordinates)).collect::<Vec<_>>()
        };
        let mut vertices = sorted(true);
        if let (2, [least, others @ ..]) = (self.dimension(), &mut vertices[..]) {
            others.sort_by(|a, b| turn(least, a, b));
        }
        Generators { vertices, rays: sorted(false), lines: cone.lines.iter().map(coordinates).collect() }
    }
}
