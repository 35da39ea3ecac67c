//! Search over sets of locations, so that automata that do not matter are never multiplied out.

mod actions;
mod backward;
mod cases;
mod facts;
mod intervals;
mod modes;
mod pairs;
mod refine;
mod retrace;
mod slots;

pub use refine::explore_backward;
pub use retrace::Retrace;
