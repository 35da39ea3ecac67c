//! Convex sets as polygons in the plane of two expressions. The arithmetic is exact, so lines and points survive.

use itertools::Itertools;

use crate::model::{Constraint, Linear, Symbol};
use crate::number::Rational;
use crate::polyhedra::{Constraints, Relation};

type Corner = [Rational; 2];

/// `c + a x + b y >= 0`, as `[c, a, b]`.
type HalfPlane = [Rational; 3];

/// The closure of the projection of a convex set.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Shadow(Vec<HalfPlane>);

impl Shadow {
    /// `None` if the set is plainly empty.
    pub fn of<'a>(rows: impl Iterator<Item = &'a Constraint> + Clone, axes: &[Linear; 2]) -> Option<Shadow> {
        let expressions = rows.clone().map(|row| &row.expression).chain(axes);
        let symbols: Vec<Symbol> = expressions.flat_map(Linear::symbols).sorted().dedup().collect();
        let column = |(symbol, _): &(Symbol, Rational)| 2 + symbols.partition_point(|known| known < symbol);
        let (mut set, minus_one) = (Constraints::new(2 + symbols.len()), -Rational::ONE);
        for Constraint { expression, relation } in rows {
            set.push_terms(
                expression.terms().iter().map(|term| (column(term), &term.1)),
                expression.constant(),
                *relation,
            );
        }
        for (axis, expression) in axes.iter().enumerate() {
            let terms = expression.terms().iter().map(|term| (column(term), &term.1));
            set.push_terms(terms.chain([(axis, &minus_one)]), expression.constant(), Relation::Eq);
        }
        let plane = set.project(|variable| variable < 2)?.as_inequalities();
        Some(Shadow(plane.iter().map(|(row, _)| [0, 1, 2].map(|at| Rational::from(row.get(at)))).collect()))
    }

    pub fn is_everything(&self) -> bool {
        self.0.is_empty()
    }

    /// The corners of the part inside a rectangle, in order (Sutherland and Hodgman).
    fn clip(&self, [left, bottom]: &Corner, [right, top]: &Corner) -> Vec<Corner> {
        let mut corners: Vec<Corner> =
            [(left, bottom), (right, bottom), (right, top), (left, top)].map(|(x, y)| [x.clone(), y.clone()]).into();
        for [c, a, b] in &self.0 {
            crate::budget::spend(100 * corners.len());
            let heights: Vec<Rational> = corners.iter().map(|[x, y]| c + a * x + b * y).collect();
            let mut kept = Vec::new();
            for (from, to) in (0..corners.len()).map(|at| (at, (at + 1) % corners.len())) {
                kept.extend((heights[from].signum() >= 0).then(|| corners[from].clone()));
                if heights[from].signum() * heights[to].signum() < 0 {
                    let share = &heights[from] / (&heights[from] - &heights[to]);
                    kept.push(
                        [0, 1].map(|axis| &corners[from][axis] + &share * (&corners[to][axis] - &corners[from][axis])),
                    );
                }
            }
            corners = kept.into_iter().unique().collect();
        }
        corners
    }

    /// For each axis, the coordinates of the corners; infinite where the set is unbounded.
    pub fn extent(&self) -> [Vec<f64>; 2] {
        let sizes = self.0.iter().map(|[c, a, b]| (c.abs() / a.abs().max(b.abs()).max(Rational::ONE)).ceil());
        let size = sizes.fold(Rational::ONE, Ord::max);
        let (far, near) = (&size * Rational::from(1_i64 << 40), size.to_f64() * 1e7);
        let corners = self.clip(&[-&far, -&far], &[far.clone(), far]);
        [0, 1].map(|axis| {
            let values = corners.iter().map(|corner| corner[axis].to_f64());
            values.map(|value| if value.abs() > near { value * f64::INFINITY } else { value }).collect()
        })
    }

    /// The corners of the part inside a view.
    pub fn polygon(&self, low: [f64; 2], high: [f64; 2]) -> Vec<(f64, f64)> {
        let exact = |corner: [f64; 2]| corner.map(|value| Rational::from_f64(value).unwrap_or_default());
        self.clip(&exact(low), &exact(high)).iter().map(|[x, y]| (x.to_f64(), y.to_f64())).collect()
    }
}
