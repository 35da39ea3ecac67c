//! Engines for networks with no real variable: induction on a SAT solver, and Markov decision processes.

mod machine;
mod packing;
mod program;
#[cfg(test)]
mod random;
mod store;
#[cfg(test)]
mod tests;

use machine::Machine;
