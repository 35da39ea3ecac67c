//! Reachability analysis of hybrid automata in exact arithmetic.
#![allow(dead_code, unused_imports)]

mod budget;
mod check;
mod cli;
mod discrete;
mod evidence;
mod flow;
mod formats;
mod model;
mod number;
mod polyhedra;
mod report;
mod search;
mod simulate;

#[doc(hidden)]
pub use cli::main as command_line;
