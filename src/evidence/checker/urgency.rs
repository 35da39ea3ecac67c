//! Where an urgent jump stops time.

use std::sync::Arc;

use itertools::Itertools;

use super::arithmetic::eliminate_primed;
use crate::model::{Conjunction, Constraint, Effect, Jump, Symbol};

/// The states, as a union, from which a jump can be taken into `invariant`.
pub fn enabled(jump: &Jump, effect: &Effect, invariant: &Conjunction) -> Vec<Conjunction> {
    let after = |symbol: Symbol| match symbol.real() {
        real if effect.writes.contains(&real) => Symbol::Primed(real),
        real => Symbol::Value(real),
    };
    let arrival = invariant.iter().map(|row| Constraint { expression: row.expression.rename(after), ..**row });
    let arrival: Conjunction = arrival.map(Arc::new).collect();
    let ways = jump.guard.iter().cartesian_product(&effect.update);
    ways.filter_map(|(guard, update)| eliminate_primed([&guard[..], update, &arrival].concat())).collect()
}
