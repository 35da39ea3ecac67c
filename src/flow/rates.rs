//! The constant bounds on rates that a flow implies.

use super::rows;
use crate::model::{Conjunction, Symbol};
use crate::polyhedra::{Constraints, Polyhedron};

/// Whether a flow depends on the value of some variable.
pub fn is_affine(flow: &Conjunction) -> bool {
    flow.iter().any(|constraint| constraint.expression.symbols().any(|symbol| !symbol.is_primed()))
}

/// All rates that the flow allows at some point of `domain`; `None` if there is none.
///
/// The set is convex, so it contains the mean rate of every delay that stays in the domain.
/// For a flow that is not affine it is exact.
pub fn rates(flow: &Conjunction, domain: &Constraints) -> Option<Polyhedron> {
    let dimension = domain.dimension();
    if !is_affine(flow) {
        return rows::of(dimension, flow).minimize();
    }
    let mut both = domain.renamed(2 * dimension, |variable| dimension + variable);
    let place = |symbol: Symbol| symbol.real().index() + if symbol.is_primed() { 0 } else { dimension };
    flow.iter().for_each(|constraint| rows::push(&mut both, constraint, place));
    both.project(|variable| variable < dimension)?.resized(dimension).minimize()
}
