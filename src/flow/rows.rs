//! Between the model's constraints and the rows of polyhedra. Variable `v` of a polyhedron is real `v`.

use std::borrow::Borrow;
use std::sync::Arc;

use crate::model::{Conjunction, Constraint, Formula, Linear, RealId, Symbol};
use crate::number::Row;
use crate::polyhedra::{Constraints, Form};

/// Adds a constraint, with `variable` giving the place of each symbol.
pub fn push(rows: &mut Constraints, constraint: &Constraint, variable: impl Fn(Symbol) -> usize + Copy) {
    let terms = constraint.expression.terms().iter().map(|(symbol, coefficient)| (variable(*symbol), coefficient));
    rows.push_terms(terms, constraint.expression.constant(), constraint.relation);
}

/// Constraints on values alone, or on rates alone.
pub fn of(dimension: usize, constraints: &[impl Borrow<Constraint>]) -> Constraints {
    let mut rows = Constraints::with_capacity(dimension, constraints.len());
    constraints.iter().for_each(|constraint| push(&mut rows, constraint.borrow(), |symbol| symbol.real().index()));
    rows
}

/// An expression over values alone.
pub fn form(linear: &Linear) -> Form {
    let terms = linear.terms().iter().map(|(symbol, coefficient)| (symbol.real().index(), coefficient.clone()));
    Form::new(terms, linear.constant().clone())
}

pub fn linear(row: Row<'_>) -> Linear {
    let term = |column: usize| (Symbol::Value(RealId::new(column - 1)), row.get(column).into());
    Linear::new(row.nonzero(1).map(term), row.get(0).into())
}

pub fn conjunction(rows: &Constraints) -> Conjunction {
    rows.iter().map(|(row, relation)| Arc::new(Constraint { expression: linear(row), relation })).collect()
}

pub fn formula(rows: &Constraints) -> Formula {
    Formula::all(conjunction(rows).into_iter().map(|row| Arc::unwrap_or_clone(row).into()))
}
