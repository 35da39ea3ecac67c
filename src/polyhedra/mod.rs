//! Convex polyhedra with strict and non-strict constraints, their unions, and exact linear programs.

mod halfspace;

pub use halfspace::Relation;
