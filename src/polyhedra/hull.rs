//! Convex sets that enclose two others.

use super::{Bound, Constraints, Form, Lp, Polyhedron, Relation};
use crate::number::{Int, Rational, Row};

/// Adds the tightest lower bound on a direction that holds in all sets, if there is one.
fn bound_direction(result: &mut Constraints, direction: Row<'_>, sign: i32, sets: &mut [Lp]) {
    let mut least: Option<Bound> = None;
    for set in sets {
        let Some(bound) = set.infimum(direction, sign) else { return };
        least = least.filter(|least| least.is_below(&bound)).or(Some(bound));
    }
    least.into_iter().for_each(|bound| result.push_lower_bound(direction, sign, &bound));
}

fn non_empty(constraints: Option<Constraints>) -> Polyhedron {
    constraints.and_then(Constraints::minimize).expect("an enclosure of a non-empty set")
}

impl Polyhedron {
    /// The smallest polyhedron that contains both.
    ///
    /// Its points are `y + z` with `y` in `w * self` and `z` in `(1 - w) * other` (Balas), and the
    /// rest is projected away. One more variable, a margin that strict rows must keep, makes both
    /// operands closed; the result is where that margin can be positive.
    pub fn hull(&self, other: &Polyhedron) -> Polyhedron {
        let dimension = self.dimension();
        let (margin, part, weight) = (dimension, dimension + 1, 2 * dimension + 2);
        let mut lifted = Constraints::new(weight + 1);
        for (operand, is_first) in [(self, true), (other, false)] {
            for (row, relation) in operand.with_margin().iter() {
                // The first operand's rows read `y` and `w`; the second's are the whole minus that.
                let index = lifted.rows.push_mapped(row, |column| if column == 0 { weight + 1 } else { part + column });
                lifted.relations.push(relation);
                if !is_first {
                    lifted.rows.negate(index, 0..weight + 2);
                    lifted.rows.add_multiple(index, &Int::ONE, row);
                }
            }
        }
        if !(self.is_closed() && other.is_closed()) {
            lifted.push(Form::variable(margin).row(), Relation::Gt);
        }
        let hidden: Vec<usize> = (margin..=weight).collect();
        non_empty(lifted.eliminate(&hidden).map(|hull| hull.resized(dimension)))
    }

    /// The closed set, one dimension up, in which every strict row is at least a margin from 0 to 1.
    fn with_margin(&self) -> Constraints {
        let margin = self.dimension();
        let mut lifted = self.resized(margin + 1);
        for index in (0..self.len()).filter(|index| self.relations[*index] == Relation::Gt) {
            lifted.rows.set(index, margin + 1, Int::from(-1));
        }
        lifted.push(Form::variable(margin).row(), Relation::Ge);
        lifted.push(Form::new([(margin, -Rational::ONE)], Rational::ONE).row(), Relation::Ge);
        lifted.closed()
    }

    /// Encloses both sets, using only directions that already bound one of them.
    pub fn enclose_by_constraints(&self, other: &Polyhedron) -> Polyhedron {
        let mut directions = self.and(other).as_inequalities();
        (0..directions.len()).for_each(|index| directions.rows.set(index, 0, Int::ZERO));
        directions.relations.fill(Relation::Ge);
        Polyhedron::enclose_by_directions(&mut [self.lp(), other.lp()], &directions)
    }

    /// Encloses the sets by lower bounds on the rows of `directions`, and upper bounds too on its equalities.
    pub fn enclose_by_directions(sets: &mut [Lp], directions: &Constraints) -> Polyhedron {
        let mut result = Constraints::with_capacity(directions.dimension(), directions.len());
        for (direction, relation) in directions.iter() {
            bound_direction(&mut result, direction, 1, sets);
            if relation == Relation::Eq {
                bound_direction(&mut result, direction, -1, sets);
            }
        }
        non_empty(Some(result))
    }

    /// The smallest box that contains both.
    pub fn enclose_by_box(&self, other: &Polyhedron) -> Polyhedron {
        let axes = Constraints::point(&vec![Rational::ZERO; self.dimension()]);
        Polyhedron::enclose_by_directions(&mut [self.lp(), other.lp()], &axes)
    }

    /// The equalities that hold in both (Karr).
    pub fn affine_hull(&self, other: &Polyhedron) -> Polyhedron {
        let flat = |set: &Polyhedron| Polyhedron::of_minimal(set.filtered(|_, relation| relation == Relation::Eq));
        if self.equalities() == 0 || other.equalities() == 0 {
            return Polyhedron::universe(self.dimension());
        }
        let (own, others) = (flat(self), flat(other));
        if own.includes(&others) {
            return own;
        }
        flat(&own.hull(&others))
    }

    /// Encloses both sets by those rows of this one, and of `thresholds`, that hold in both.
    /// Repeated with fixed thresholds and with the same rows, it stops growing.
    pub fn widen(&self, other: &Polyhedron, thresholds: &Constraints) -> Polyhedron {
        let (mut old, mut new) = (self.lp(), other.lp());
        let mut kept = self.as_inequalities().filtered(|row, relation| new.entails(row, 1, relation));
        for (row, relation) in thresholds.as_inequalities().iter() {
            if new.entails(row, 1, relation) && old.entails(row, 1, relation) {
                kept.push(row, relation);
            }
        }
        non_empty(Some(kept))
    }
}
