//! Reachability without enumeration: the network becomes a circuit, and a SAT solver searches its paths.

mod circuit;
mod induction;
mod initial;
mod sum;
mod system;
mod terms;
#[cfg(test)]
mod tests;
mod unrolling;

pub use induction::{Conclusion, Lemmas, decide};
pub use initial::initial_locations;
