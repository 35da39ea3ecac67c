//! Reachability analysis of hybrid automata in exact arithmetic.
#![allow(dead_code, unused_imports)]

mod budget;
mod check;
mod evidence;
mod formats;
mod model;
mod number;
mod polyhedra;
