//! A non-empty convex polyhedron in minimal form.

use std::ops::Deref;

use super::{Bound, Constraints, Form, Lp, Relation};

/// Its rows, and the exact maps on them, are those of [`Constraints`].
#[derive(Clone, Debug)]
pub struct Polyhedron(Constraints);

impl Deref for Polyhedron {
    type Target = Constraints;

    fn deref(&self) -> &Constraints {
        &self.0
    }
}

impl From<Polyhedron> for Constraints {
    fn from(polyhedron: Polyhedron) -> Constraints {
        polyhedron.0
    }
}

/// Equality of sets.
impl PartialEq for Polyhedron {
    fn eq(&self, other: &Polyhedron) -> bool {
        self.includes(other) && other.includes(self)
    }
}

impl Polyhedron {
    pub(super) fn of_minimal(constraints: Constraints) -> Polyhedron {
        Polyhedron(constraints)
    }

    pub fn universe(dimension: usize) -> Polyhedron {
        Polyhedron(Constraints::new(dimension))
    }

    pub fn constraints(&self) -> &Constraints {
        &self.0
    }

    /// A solver for this set. Keep it if there is more than one question.
    pub fn lp(&self) -> Lp {
        Lp::of_reduced(&self.0).expect("a polyhedron is not empty")
    }

    pub fn intersection(&self, other: &Constraints) -> Option<Polyhedron> {
        self.and(other).minimize()
    }

    pub fn includes(&self, other: &Polyhedron) -> bool {
        other.lp().is_inside(self)
    }

    /// The infimum and supremum of a function; `None` is unbounded.
    pub fn range(&self, form: &Form) -> (Option<Bound>, Option<Bound>) {
        let mut lp = self.lp();
        (lp.minimize(form), lp.maximize(form))
    }

    /// Frees all variables but these; the dimension stays. Exact.
    pub fn projection(&self, keep: impl Fn(usize) -> bool) -> Polyhedron {
        self.0.clone().project(keep).and_then(Constraints::minimize).expect("a projection of a non-empty set")
    }

    pub fn is_closed(&self) -> bool {
        !self.relations.contains(&Relation::Gt)
    }

    pub fn is_point(&self) -> bool {
        self.equalities() == self.dimension()
    }
}
