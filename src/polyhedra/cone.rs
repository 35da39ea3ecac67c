//! The generators of a polyhedral cone.
//!
//! The double description method (Motzkin): start from the whole space and cut by one constraint at
//! a time, joining each pair of adjacent rays that it separates.

use super::{Constraints, Relation};
use crate::budget;
use crate::number::{Int, Row};

struct Ray {
    cells: Vec<Int>,
    /// A bit for each constraint so far on whose boundary the ray lies.
    tight: Vec<u64>,
}

pub(super) struct Cone {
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
    /// The solutions of homogeneous rows; a row with `true` is an equality.
    fn solving(width: usize, rows: &[(Row<'_>, bool)]) -> Cone {
        let axis = |axis: usize| (0..width).map(|column| Int::from(i32::from(column == axis))).collect();
        let mut cone = Cone { lines: (0..width).map(axis).collect(), rays: vec![], seen: vec![0; rows.len() / 64 + 1] };
        rows.iter().enumerate().for_each(|(index, (row, equality))| cone.cut(index, *row, *equality));
        cone
    }

    /// The cone of the points `(1, x)` for `x` in the closure of a non-empty set.
    pub fn over(set: &Constraints) -> Cone {
        let forwards = [(Row::Words(&[1]), false)];
        let rows = forwards.into_iter().chain(set.iter().map(|(row, relation)| (row, relation == Relation::Eq)));
        Cone::solving(set.dimension() + 1, &rows.collect::<Vec<_>>())
    }

    /// The constraints of the closed hull of the sets that these cones stand over: the generators of the dual.
    pub fn hull(dimension: usize, cones: &[Cone]) -> Constraints {
        let lines = cones.iter().flat_map(Cone::lines).map(|line| (Row::Wide(line), true));
        let rays = cones.iter().flat_map(Cone::rays).map(|ray| (Row::Wide(ray), false));
        let dual = Cone::solving(dimension + 1, &lines.chain(rays).collect::<Vec<_>>());
        let mut hull = Constraints::new(dimension);
        dual.lines().for_each(|line| hull.push(Row::Wide(line), Relation::Eq));
        dual.rays().for_each(|ray| hull.push(Row::Wide(ray), Relation::Ge));
        hull
    }

    pub fn lines(&self) -> impl Iterator<Item = &Vec<Int>> {
        self.lines.iter()
    }

    pub fn rays(&self) -> impl Iterator<Item = &Vec<Int>> {
        self.rays.iter().map(|ray| &ray.cells)
    }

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
