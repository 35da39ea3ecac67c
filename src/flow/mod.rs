//! Time successors.

mod elapse;
mod rates;
pub mod rows;

pub use elapse::{Dynamics, Piece};
pub use rates::{is_affine, rates};
