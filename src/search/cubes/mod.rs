//! Search over sets of locations, so that automata that do not matter are never multiplied out.

mod actions;
mod backward;
mod blame;
mod cases;
mod costs;
mod facts;
mod ground;
mod intervals;
mod lift;
mod modes;
mod pairs;
mod precision;
mod refine;
mod retrace;
mod shelf;
mod slots;
mod squares;
mod template;
mod trail;

pub use refine::{explore_backward, explore_backward_with_squares, has_speeds};
pub use retrace::Retrace;
